//! The ends of items, and how near two of them can come.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::base::geometry::{Plane, Point, Shape, Side, Size, Solid};
use crate::base::units::Length;

/// An index into [`Ends`].
pub type EndId = usize;

pub const SQUARE: EndId = 0;

/// Floating-point noise is smaller than this many nanometres.
const NOISE: f64 = 0.01;

/// A face of an end. It stands out by `height + slope · (y, z)` from the end's long point.
#[derive(Clone, Copy)]
struct Face {
    height: f64,
    slope: [f64; 2],
}

/// A start or an end. Its x runs outward from the long point, so that the two are alike.
struct End {
    faces: SmallVec<[Face; 2]>,
    corners: SmallVec<[Point; 6]>,
}

/// How two ends meet. Gaps are between bounding boxes, so a negative one is a nest.
#[derive(Clone, Copy)]
pub struct Meeting {
    /// The least gap, even if it takes a square cut of its own to part them.
    pub gap: Length,
    /// The least gap at which a cut along a face of one parts them.
    pub easy_gap: Length,
    /// Whether one cut makes a face of each.
    pub shared: bool,
}

/// The different ends of one job.
pub struct Ends {
    all: Vec<End>,
    known: FxHashMap<SmallVec<[[i64; 3]; 2]>, EndId>,
    section: [f64; 2],
    kerf: Length,
}

impl Face {
    const SQUARE: Self = Self { height: 0.0, slope: [0.0; 2] };

    fn at(&self, [y, z]: [f64; 2]) -> f64 {
        self.height + self.slope[0] * y + self.slope[1] * z
    }

    fn is_parallel_to(&self, facing: &Self) -> bool {
        (0..2).all(|axis| (self.slope[axis] + facing.slope[axis]).abs() < 1e-9)
    }

    /// The gap at which a cut along this face clears `other`.
    fn clearing(&self, other: &End, kerf: Length) -> Length {
        let [across, up] = self.slope;
        let reach = other.corners.iter().map(|&[x, y, z]| x + self.at([y, z]));
        let blade = kerf.to_nm() * (1.0 + across * across + up * up).sqrt();
        Length((reach.fold(f64::MIN, f64::max) + blade - NOISE).ceil() as i64)
    }
}

impl Ends {
    pub fn new(size: Size, kerf: Length) -> Self {
        let section = [size[1].to_nm(), size[2].to_nm()];
        let mut ends = Self { all: Vec::new(), known: FxHashMap::default(), section, kerf };
        ends.intern(smallvec![], Length::MM);
        ends
    }

    /// The start and the end of a shape that lies along the board.
    ///
    /// A shape whose slants meet inside the section counts as its bounding box: its neighbours
    /// could reach each other past it.
    pub fn of(&mut self, shape: &Shape) -> [EndId; 2] {
        let length = shape.size[0];
        let faces = [Side::Start, Side::End].map(|side| {
            let long_point = if side.is_high() { length.to_nm() } else { 0.0 };
            let facing = shape.slants.iter().filter(|slant| slant.normal[0] * side.sign() > 1e-9);
            let face = |&Plane { normal: [x, y, z], offset }: &Plane| Face {
                height: (offset - x * long_point) / x.abs(),
                slope: [-y / x.abs(), -z / x.abs()],
            };
            facing.map(face).collect::<SmallVec<[Face; 2]>>()
        });

        let [width, thickness] = self.section;
        let edges = [[0.0, 0.0], [width, 0.0], [0.0, thickness], [width, thickness]];
        let fills_section = edges.into_iter().all(|edge| {
            let height = |end: &[Face]| end.iter().map(|face| face.at(edge)).fold(0.0, f64::min);
            length.to_nm() + height(&faces[0]) + height(&faces[1]) >= -Solid::ON_PLANE
        });
        if fills_section { faces.map(|end| self.intern(end, length)) } else { [SQUARE; 2] }
    }

    fn intern(&mut self, mut faces: SmallVec<[Face; 2]>, length: Length) -> EndId {
        let [width, thickness] = self.section;
        let rounded = |face: &Face| {
            let heights = [face.height, face.slope[0] * width, face.slope[1] * thickness];
            heights.map(|height| (height / NOISE).round() as i64)
        };
        faces.sort_by_key(rounded);

        *self.known.entry(faces.iter().map(rounded).collect()).or_insert_with(|| {
            let back = -(length + Length::MM).to_nm();
            let block = Solid::between([back, 0.0, 0.0], [0.0, width, thickness]);
            let solid = faces.iter().fold(block, |solid, face| {
                let outward = [1.0, -face.slope[0], -face.slope[1]];
                solid.clipped(&Plane::through([face.height, 0.0, 0.0], outward)).unwrap_or(solid)
            });
            let corners: SmallVec<[Point; 6]> =
                solid.corners().filter(|at| at[0] > back + 1.0).collect();
            if corners.iter().filter(|at| at[0] > -Solid::ON_PLANE).count() >= 3 {
                faces.push(Face::SQUARE);
            }
            self.all.push(End { faces, corners });
            self.all.len() - 1
        })
    }

    pub fn meeting(&self, one: EndId, other: EndId) -> Meeting {
        let one = &self.all[one];
        let other = &self.all[other];
        let mut best = (Length(i64::MAX), true);
        for (cut, cleared) in [(one, other), (other, one)] {
            for face in &cut.faces {
                let alone = !cleared.faces.iter().any(|facing| face.is_parallel_to(facing));
                best = best.min((face.clearing(cleared, self.kerf), alone));
            }
        }

        let (easy_gap, alone) = best;
        Meeting { gap: easy_gap.min(self.kerf), easy_gap, shared: !alone }
    }

    /// For each end, a length such that no two ends nest by more than the sum of theirs.
    pub fn shares(&self) -> Vec<Length> {
        const MOST_TO_COMPARE: usize = 32;
        let count = self.all.len();
        let deepest = |end: EndId| {
            if count <= MOST_TO_COMPARE {
                let nests = (0..count).map(|other| self.kerf - self.meeting(end, other).gap);
                return nests.max().unwrap_or_default();
            }
            Length(
                self.all[end].corners.iter().fold(0.0, |depth, at| f64::max(depth, -at[0])).ceil()
                    as i64,
            )
        };
        (0..count).map(|end| (deepest(end) + Length(1)) / 2).collect()
    }

    /// How many cuts make this end.
    pub fn cuts(&self, end: EndId) -> usize {
        self.all[end].faces.len()
    }
}
