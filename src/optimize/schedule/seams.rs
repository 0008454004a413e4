//! The through cuts that a piece offers, in the order that a style tries them.

use smallvec::SmallVec;

use super::policy::Style;
use super::stance::{FLUSH, Workpiece};
use crate::base::geometry::{Axis, Plane, Point, Shape, Side, Solid, dot};
use crate::base::units::Length;

/// A blank as it lies in its stock, moved to the origin.
#[derive(Clone, Debug)]
pub struct Outline {
    pub shape: Shape,
    size: Point,
    /// `None` for a plain block.
    solid: Option<Solid>,
    /// For each side of its box, whether the blank has a face there and not just an edge.
    faces: [bool; 6],
}

/// A blank within a piece.
#[derive(Clone, Copy, Debug)]
pub struct Held<'a> {
    pub index: u32,
    pub outline: &'a Outline,
    pub at: Point,
}

/// A plane along which a piece might be cut.
#[derive(Clone, Copy, Debug)]
pub struct Seam {
    /// Its normal points out of the blanks that it finishes.
    pub face: Plane,
    /// The axis that it cuts across, unless it is a diagonal of a sheet.
    pub axis: Option<Axis>,
    /// Where it lies on that axis.
    position: f64,
    /// How many blanks have a face on it.
    finishes: u32,
    /// Whether all the blanks are on one side.
    trims: bool,
    is_square: bool,
}

impl Outline {
    pub fn new(shape: Shape) -> Self {
        let size = shape.size.map(Length::to_nm);
        let solid = (!shape.slants.is_empty()).then(|| shape.solid());
        let faces = Side::ALL.map(|side| {
            let bound = if side.is_high() { size[side.axis()] } else { 0.0 };
            let on_side = |at: &Point| (at[side.axis()] - bound).abs() < FLUSH;
            solid.as_ref().is_none_or(|solid| solid.corners().filter(on_side).count() >= 3)
        });
        Self { shape, size, solid, faces }
    }

    /// Whether it has a flat, square side at both ends of `axis`.
    pub fn is_square_across(&self, axis: Axis) -> bool {
        [false, true].into_iter().all(|high| self.faces[Side::new(axis, high) as usize])
    }
}

impl Held<'_> {
    /// The least and greatest of `direction · p`.
    pub fn reach(&self, direction: Point) -> (f64, f64) {
        let Outline { size, solid, .. } = self.outline;
        let (low, high) = match solid {
            Some(solid) => solid.reach(direction),
            None => (
                dot(direction.map(|d| d.min(0.0)), *size),
                dot(direction.map(|d| d.max(0.0)), *size),
            ),
        };
        let origin = dot(direction, self.at);
        (origin + low, origin + high)
    }

    pub fn bound(&self, side: Side) -> f64 {
        self.at[side.axis()] + if side.is_high() { self.outline.size[side.axis()] } else { 0.0 }
    }
}

impl Seam {
    /// The widest kerf that spares every blank, unless the seam runs through one.
    pub fn room(&self, held: &[Held]) -> Option<f64> {
        held.iter().try_fold(f64::MAX, |room, blank| {
            let (low, high) = blank.reach(self.face.normal);
            if high <= self.face.offset + FLUSH {
                Some(room)
            } else {
                (low >= self.face.offset - FLUSH).then(|| room.min(low - self.face.offset))
            }
        })
    }

    pub fn square_to(&self) -> Option<Axis> {
        self.axis.filter(|_| self.is_square)
    }

    pub fn finishes_nothing(&self) -> bool {
        self.finishes == 0
    }

    /// Whether it is the low side of some blanks, with others before it.
    pub fn is_backward(&self, beyond: &[Held]) -> bool {
        self.is_square && !self.faces_high() && !beyond.is_empty()
    }

    fn faces_high(&self) -> bool {
        self.axis.is_some_and(|axis| self.face.normal[axis] > 0.0)
    }
}

/// The square seams across `axis`: the two sides of each group of blanks that overlap along it.
fn square_seams(piece: &Workpiece, held: &[Held], axis: Axis, seams: &mut Vec<Seam>) {
    let sides = [Side::new(axis, false), Side::new(axis, true)];
    let mut sorted: SmallVec<[&Held; 16]> = held.iter().collect();
    sorted.sort_by(|a, b| a.at[axis].total_cmp(&b.at[axis]));

    let mut first = 0;
    while first < sorted.len() {
        let mut end = first + 1;
        let mut high = sorted[first].bound(sides[1]);
        while end < sorted.len() && sorted[end].at[axis] < high - FLUSH {
            high = high.max(sorted[end].bound(sides[1]));
            end += 1;
        }

        for (side, position, trims) in
            [(sides[0], sorted[first].at[axis], first == 0), (sides[1], high, end == sorted.len())]
        {
            if (piece.bound(side) - position) * side.sign() > FLUSH {
                let has_face = |blank: &&&Held| {
                    blank.outline.faces[side as usize]
                        && (blank.bound(side) - position).abs() < FLUSH
                };
                let finishes = sorted[first..end].iter().filter(has_face).count() as u32;
                let face = Plane::square(side, position);
                seams.push(Seam {
                    face,
                    axis: Some(axis),
                    position,
                    finishes,
                    trims,
                    is_square: true,
                });
            }
        }

        first = end;
    }
}

/// The slanted faces still to be sawn, whether or not they go through.
fn slanted_seams(piece: &Workpiece, held: &[Held], is_lumber: bool, seams: &mut Vec<Seam>) {
    for blank in held {
        for slant in &blank.outline.shape.slants {
            let face = slant.moved(blank.at);
            if piece.solid.reach(face.normal).1 <= face.offset + FLUSH {
                continue;
            }
            let [x, y, _] = face.normal.map(f64::abs);
            let axis =
                if y < 1e-9 || (is_lumber && x > 0.05) { Some(0) } else { (x < 1e-9).then_some(1) };
            // A little inside the blank's box, so that it sorts between the blank's two ends and
            // before the start of a neighbour that nests with it.
            let along = axis.unwrap_or(0);
            let position =
                blank.at[along] + if face.normal[along] > 0.0 { 2.0 * FLUSH } else { FLUSH };
            seams.push(Seam { face, axis, position, finishes: 1, trims: false, is_square: false });
        }
    }
}

/// Every seam of a piece, the best first. `halve` puts first those nearest the middle.
pub fn seams(
    piece: &Workpiece,
    held: &[Held],
    is_lumber: bool,
    style: Style,
    halve: bool,
) -> Vec<Seam> {
    let mut seams = Vec::new();
    square_seams(piece, held, 0, &mut seams);
    square_seams(piece, held, 1, &mut seams);
    slanted_seams(piece, held, is_lumber, &mut seams);
    let most_finished =
        |axis| seams.iter().filter(|seam| seam.axis == Some(axis)).map(|seam| seam.finishes).max();

    let lead = match style {
        Style::RipsFirst => 1,
        Style::CrosscutsFirst => 0,
        // On a tie, the shorter cut is quicker and leaves the squarer offcut.
        _ => usize::from((most_finished(1), piece.extent(1)) > (most_finished(0), piece.extent(0))),
    };

    let ends =
        [false, true].map(|high| held.iter().map(move |blank| blank.bound(Side::new(lead, high))));
    let [lows, highs] = ends;
    let middle = (lows.fold(f64::MAX, f64::min) + highs.fold(f64::MIN, f64::max)) / 2.0;

    let rank = |seam: &Seam| {
        let shared_trim =
            seam.trims && seam.finishes > 1 && (!seam.faces_high() || style == Style::TrimsFirst);
        let stage = match seam.axis {
            _ if seam.finishes == 0 => 5,
            _ if shared_trim => 0,
            None => 4,
            Some(_) if style == Style::SquareFirst && !seam.is_square => 3,
            Some(axis) => 1 + u8::from(axis != lead),
        };
        let from_middle =
            (seam.position - middle).abs() + if seam.faces_high() { 0.0 } else { piece.high[lead] };
        (stage, if halve && stage == 1 { from_middle } else { seam.position } as i64)
    };

    seams.sort_by_key(rank);
    seams
}
