//! Lays the borders of a curved face out flat, in its surface's u and v.
//!
//! A border that goes right round the surface does not close when it is laid out. Two such are
//! joined by a cut, as a label is slit to take it off a tin. The tip of a cone stands in for one.

use super::locate::Locator;
use super::ring::{Corner, Ring, area, extent, level};
use super::surface::Surface;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Meter;
use crate::import::model::read::polygon::Flat;
use crate::import::model::read::space::Point;

/// How many places for the cut are tried.
const CUTS: usize = 24;

/// A border that goes round along `axis`. It ends one period on from where it starts.
struct Girdle {
    corners: Ring,
    axis: usize,
    /// Whether the face is on the side where the other parameter is greater.
    is_below: bool,
}

pub struct Unrolled<'a> {
    surface: &'a Surface,
    closed: Vec<Ring>,
    girdles: Vec<Girdle>,
}

impl<'a> Unrolled<'a> {
    /// Each border has the face on its left, as seen from the side of the surface's normal.
    pub fn new(
        surface: &'a Surface,
        borders: &[Vec<(u32, Point)>],
        meter: &Meter,
    ) -> Result<Self, Fault> {
        let mut unrolled = Self { surface, closed: Vec::new(), girdles: Vec::new() };
        let mut locator = Locator::new(surface, meter)?;
        for border in borders {
            meter.spend(border.len() * 8 * surface.cost())?;
            let corners = border.iter().map(|&(number, point)| {
                Ok(Corner { at: locator.locate(point)?, number: Some(number) })
            });
            unrolled.add(corners.collect::<Result<_, Fault>>()?);
        }
        Ok(unrolled)
    }

    fn add(&mut self, mut ring: Ring) {
        let free_axis =
            |corner: &Corner| (0..2).find(|&axis| self.surface.is_pointed(corner.at, axis));
        if let Some(tip) = ring.iter().position(|corner| free_axis(corner).is_some()) {
            ring.rotate_left(tip);
            let marked = ring.iter().map(|corner| (*corner, free_axis(corner)));
            return self.closed.push(self.through_tips(&marked.collect::<Vec<_>>()));
        }

        ring.push(ring[0]);
        for at in 1..ring.len() {
            ring[at].at = self.nearest(ring[at].at, ring[at - 1].at);
        }

        let (first, last) = (ring[0].at, ring[ring.len() - 1].at);
        match (0..2).find(|&axis| {
            self.surface
                .period(axis)
                .is_some_and(|period| (last[axis] - first[axis]).abs() > period / 2.0)
        }) {
            Some(axis) => {
                let is_rising = last[axis] > first[axis];
                if !is_rising {
                    ring.reverse();
                }
                self.girdles.push(Girdle {
                    corners: ring,
                    axis,
                    is_below: is_rising == (axis == 0),
                });
            }
            None => {
                ring.pop();
                self.closed.push(ring);
            }
        }
    }

    /// The place that is the same as `at`, and nearest to `to`.
    fn nearest(&self, at: Flat, to: Flat) -> Flat {
        [0, 1].map(|axis| match self.surface.period(axis) {
            Some(period) => at[axis] - period * ((at[axis] - to[axis]) / period).round(),
            None => at[axis],
        })
    }

    /// Lays out a ring that starts at a tip. Each tip becomes a line, from the way in to the way out.
    fn through_tips(&self, corners: &[(Corner, Option<usize>)]) -> Ring {
        let mut laid: Vec<(Corner, Option<usize>)> = Vec::new();
        for &(mut corner, free) in corners {
            let last_plain = laid.iter().rev().find(|(_, free)| free.is_none());
            if let Some((last, _)) = last_plain {
                corner.at = self.nearest(corner.at, last.at);

                // The ring runs anticlockwise, which says how far round the tip it goes.
                if let Some(&(tip, Some(axis))) = laid.last()
                    && let Some(period) = self.surface.period(axis)
                {
                    let way = if (tip.at[1 - axis] > last.at[1 - axis]) == (axis == 0) {
                        -1.0
                    } else {
                        1.0
                    };
                    corner.at[axis] = last.at[axis]
                        + way * (way * (corner.at[axis] - last.at[axis])).rem_euclid(period);
                }
            }
            laid.push((corner, free));
        }

        let count = laid.len();
        let spread = laid.iter().enumerate().flat_map(|(at, &(corner, free))| match free {
            None => vec![corner],
            Some(axis) => Vec::from([count - 1, 1].map(|on| {
                let beside = laid[(at + on) % count].0.at;
                let mut at = self.nearest(corner.at, beside);
                at[axis] = beside[axis];
                Corner { at, ..corner }
            })),
        });
        spread.collect()
    }

    /// Whether its one outer border runs against the surface, as SolveSpace's do.
    pub fn is_clockwise(&self) -> bool {
        let is_plain = self.girdles.is_empty()
            && [0, 1].iter().all(|&axis| self.surface.period(axis).is_none());
        is_plain && self.closed.iter().map(|ring| area(ring)).sum::<f64>() < 0.0
    }

    /// The ways to lay the face out, each as rings with the outer one first.
    pub fn layouts(&self) -> impl Iterator<Item = Vec<Ring>> {
        let band = self.band();
        let outer = (0..self.closed.len())
            .max_by(|&a, &b| area(&self.closed[a]).abs().total_cmp(&area(&self.closed[b]).abs()));
        let plain = outer.filter(|_| band.is_none() && self.girdles.is_empty()).map(|outer| {
            let mut holes = self.closed.clone();
            self.with_holes(holes.swap_remove(outer), holes)
        });

        let cuts = (0..CUTS).filter_map(move |cut| {
            let (axis, [low, high]) = band.as_ref()?;
            let rings = self.with_holes(self.slit(*axis, low, high, cut), self.closed.clone());
            let [from, to] = extent(&[*rings[0].first()?, *rings[0].last()?], *axis);
            let period = self.surface.period(*axis)?;
            let is_clear = |hole: &Ring| {
                let [least, most] = extent(hole, *axis);
                to < least && most < from + period
            };
            rings[1..].iter().all(is_clear).then_some(rings)
        });
        plain.into_iter().chain(cuts)
    }

    /// The axis round which the face goes, and the rings on either side of it.
    fn band(&self) -> Option<(usize, [Ring; 2])> {
        let axis = self
            .girdles
            .first()
            .map_or(usize::from(self.surface.period(0).is_none()), |one| one.axis);
        let (period, other) = (self.surface.period(axis)?, 1 - axis);
        let tips = self.surface.tips(axis);
        let circle = |level: f64| {
            let at = |step: usize| [period * step as f64 / 48.0, level];
            (0..=48)
                .map(|step| Corner { at: [at(step)[axis], at(step)[other]], number: None })
                .collect()
        };

        let rings = match &self.girdles[..] {
            [one, two] if two.axis == axis => {
                let (low, high) = if one.is_below { (one, two) } else { (two, one) };
                let mut high = high.corners.clone();
                if let Some(round) = self.surface.period(other) {
                    // Of the two bands between them, one that passes through a tip is not meant.
                    let rise = level(&high, other) - level(&low.corners, other);
                    let turns = if tips.is_empty() {
                        (rise / round).floor()
                    } else {
                        (rise / round).round()
                    };
                    high.iter_mut().for_each(|corner| corner.at[other] -= round * turns);
                }
                [low.corners.clone(), high]
            }
            [one] => {
                let here = level(&one.corners, other);
                let tips = tips.iter().map(|&tip| self.nearest([tip; 2], [here; 2])[other]);
                let is_nearer = |a: &f64, b: &f64| (a - here).abs().total_cmp(&(b - here).abs());
                let ahead =
                    tips.clone().filter(|&tip| (tip > here) == one.is_below).min_by(is_nearer);
                [one.corners.clone(), circle(ahead.or(tips.min_by(is_nearer))?)]
            }
            // With only holes, or no border at all, it is the whole of a ball or a ring.
            [] if self.closed.iter().all(|ring| area(ring) < 0.0) => match tips[..] {
                [low, high] if self.closed.is_empty() || self.surface.period(other).is_none() => {
                    [circle(low), circle(high)]
                }
                [] => {
                    let round = self.surface.period(other)?;
                    let is_clear = |&level: &f64| {
                        self.closed
                            .iter()
                            .map(|hole| extent(hole, other))
                            .all(|[low, high]| (level - low).rem_euclid(round) > high - low)
                    };
                    let level =
                        (0..CUTS).map(|cut| round * cut as f64 / CUTS as f64).find(is_clear)?;
                    [circle(level), circle(level + round)]
                }
                _ => return None,
            },
            _ => return None,
        };
        Some((axis, rings))
    }

    /// One ring: along `low` from the cut, across, and back along `high`.
    fn slit(&self, axis: usize, low: &[Corner], high: &[Corner], cut: usize) -> Ring {
        let period = self.surface.period(axis).unwrap_or_default();
        let shifted = |mut corner: Corner, by: f64| {
            corner.at[axis] += by;
            corner
        };
        let from = |ring: &[Corner], start: usize| {
            let again = ring[1..=start].iter().map(|&corner| shifted(corner, period));
            ring[start..].iter().copied().chain(again).collect::<Ring>()
        };

        let mut ring = from(low, cut * 5 % CUTS * (low.len() - 1) / CUTS);
        let start = ring[0].at;
        let offset = |at: usize| (self.nearest(high[at].at, start)[axis] - start[axis]).abs();
        let across =
            (0..high.len() - 1).min_by(|&a, &b| offset(a).total_cmp(&offset(b))).unwrap_or(0);

        let shift = self.nearest(high[across].at, start)[axis] - high[across].at[axis];
        ring.extend(from(high, across).into_iter().rev().map(|corner| shifted(corner, shift)));
        ring
    }

    /// Brings each hole into the same turn of the surface as the outer ring.
    fn with_holes(&self, outer: Ring, mut holes: Vec<Ring>) -> Vec<Ring> {
        let middle = |ring: &[Corner]| {
            [0, 1].map(|axis| extent(ring, axis)).map(|[low, high]| (low + high) / 2.0)
        };
        let centre = middle(&outer);
        for hole in &mut holes {
            let here = middle(hole);
            let there = self.nearest(here, centre);
            for corner in hole {
                corner.at = [0, 1].map(|axis| corner.at[axis] + there[axis] - here[axis]);
            }
        }
        holes.insert(0, outer);
        holes
    }
}
