//! The tables of OpenCASCADE's BREP text: locations, curves and surfaces.

use std::str::{FromStr, SplitAsciiWhitespace};

use crate::import::model::read::brep::{Basis, Curve, Patch, Pole, Spline, Surface};
use crate::import::model::read::space::{Point, Transform};

/// How many curves or surfaces may stand on one another.
const DEEPEST: usize = 4;

/// Every method gives `None` for text that is not as it should be.
pub struct Words<'a>(SplitAsciiWhitespace<'a>);

impl<'a> Words<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text.split_ascii_whitespace())
    }

    pub fn word(&mut self) -> Option<&'a str> {
        self.0.next()
    }

    pub fn next<T: FromStr>(&mut self) -> Option<T> {
        self.word()?.parse().ok()
    }

    pub fn skip(&mut self, count: usize) -> Option<&mut Self> {
        (self.0.by_ref().take(count).count() == count).then_some(self)
    }

    pub fn point(&mut self) -> Option<Point> {
        Some([self.next()?, self.next()?, self.next()?])
    }

    fn flag(&mut self) -> Option<bool> {
        Some(self.word()? != "0")
    }

    /// It may be left-handed.
    fn frame(&mut self) -> Option<Transform> {
        let (origin, z) = (self.point()?, self.point()?);
        Some(Transform { axes: [self.point()?, self.point()?, z], origin })
    }

    /// The first is the location numbered 0, which moves nothing.
    pub fn locations(&mut self) -> Option<Vec<Transform>> {
        let mut all = vec![Transform::SAME];
        for _ in 0..self.next::<usize>()? {
            let location = if self.word()? == "1" { self.matrix()? } else { self.product(&all)? };
            all.push(location);
        }
        Some(all)
    }

    fn matrix(&mut self) -> Option<Transform> {
        let mut row = || Some([self.next()?, self.next()?, self.next()?, self.next::<f64>()?]);
        let rows = [row()?, row()?, row()?];
        let column = |at: usize| rows.map(|row| row[at]);
        Some(Transform { axes: [0, 1, 2].map(column), origin: column(3) })
    }

    /// Earlier locations, each to a power.
    fn product(&mut self, earlier: &[Transform]) -> Option<Transform> {
        let mut product = Transform::SAME;
        while let factor @ 1.. = self.next::<usize>()? {
            let (factor, power) = (earlier.get(factor)?, self.next::<i32>()?);
            let mut square = if power < 0 { factor.inverse() } else { *factor };
            let mut left = power.unsigned_abs();
            while left > 0 {
                if left % 2 == 1 {
                    product = square.after(&product);
                }
                (square, left) = (square.after(&square), left / 2);
            }
        }
        Some(product)
    }

    pub fn curves(&mut self) -> Option<Vec<Curve>> {
        (0..self.next::<usize>()?).map(|_| self.curve(DEEPEST)).collect()
    }

    fn curve(&mut self, depth: usize) -> Option<Curve> {
        let depth = depth.checked_sub(1)?;
        Some(match self.next::<u8>()? {
            1 => Curve::Line { origin: self.point()?, direction: self.point()? },
            2 => Curve::Ellipse(self.frame()?, [self.next()?; 2]),
            3 => Curve::Ellipse(self.frame()?, [self.next()?, self.next()?]),
            4 => Curve::Parabola { frame: self.frame()?, focus: self.next()? },
            5 => Curve::Hyperbola(self.frame()?, [self.next()?, self.next()?]),
            6 => {
                let (is_rational, degree) = (self.flag()?, self.next()?);
                Curve::Spline(Spline::new(
                    Basis::bezier(degree)?,
                    self.poles(degree + 1, is_rational)?,
                )?)
            }
            7 => {
                let (is_rational, is_periodic) = (self.flag()?, self.flag()?);
                let (degree, count, knots) = (self.next()?, self.next()?, self.next()?);
                let poles = self.poles(count, is_rational)?;
                Curve::Spline(Spline::new(
                    Basis::new(degree, count, &self.knots(knots)?, is_periodic)?,
                    poles,
                )?)
            }
            8 => self.skip(2)?.curve(depth)?,
            9 => Curve::Offset {
                distance: self.next()?,
                normal: self.point()?,
                basis: Box::new(self.curve(depth)?),
            },
            _ => return None,
        })
    }

    fn poles(&mut self, count: usize, is_rational: bool) -> Option<Vec<Pole>> {
        (0..count)
            .map(|_| Some((self.point()?, if is_rational { self.next()? } else { 1.0 })))
            .collect()
    }

    fn knots(&mut self, count: usize) -> Option<Vec<(f64, usize)>> {
        (0..count).map(|_| Some((self.next()?, self.next()?))).collect()
    }

    pub fn surfaces(&mut self) -> Option<Vec<Surface>> {
        (0..self.next::<usize>()?).map(|_| self.surface(DEEPEST)).collect()
    }

    fn surface(&mut self, depth: usize) -> Option<Surface> {
        let depth = depth.checked_sub(1)?;
        Some(match self.next::<u8>()? {
            1 => self.skip(12).map(|_| Surface::Plane)?,
            2 => Surface::Cone { frame: self.frame()?, radius: self.next()?, slope: 0.0 },
            3 => Surface::Cone {
                frame: self.frame()?,
                radius: self.next()?,
                slope: libm::tan(self.next()?),
            },
            4 => Surface::Sphere { frame: self.frame()?, radius: self.next()? },
            5 => Surface::Torus { frame: self.frame()?, major: self.next()?, minor: self.next()? },
            6 => Surface::Extruded { direction: self.point()?, curve: self.curve(DEEPEST)? },
            7 => {
                let frame = Transform::frame(self.point()?, self.point()?, [0.0; 3]);
                Surface::Revolved { frame, curve: self.curve(DEEPEST)? }
            }
            8 => {
                let is_rational = self.flag()? | self.flag()?;
                let (u, v) = (self.next()?, self.next()?);
                let bases = [Basis::bezier(u)?, Basis::bezier(v)?];
                Surface::Patch(Patch::new(bases, self.poles((u + 1) * (v + 1), is_rational)?)?)
            }
            9 => Surface::Patch(self.patch()?),
            10 => self.skip(4)?.surface(depth)?,
            11 => Surface::Offset { distance: self.next()?, basis: Box::new(self.surface(depth)?) },
            _ => return None,
        })
    }

    fn patch(&mut self) -> Option<Patch> {
        let is_rational = self.flag()? | self.flag()?;
        let is_periodic = [self.flag()?, self.flag()?];
        let mut pair = || Some([self.next::<usize>()?, self.next()?]);
        let (degrees, counts, knots) = (pair()?, pair()?, pair()?);

        let poles = self.poles(counts[0].checked_mul(counts[1])?, is_rational)?;
        let mut basis = |axis: usize| {
            Basis::new(degrees[axis], counts[axis], &self.knots(knots[axis])?, is_periodic[axis])
        };
        Patch::new([basis(0)?, basis(1)?], poles)
    }
}
