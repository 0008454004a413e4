//! How placed pieces lie against each other, and which is in the way of which.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::geometry::{Plane, Point, Side, Solid, cross, dot, step};
use crate::design::placement::{Frame, Index, Region};
use crate::output::model::{
    Facet, Finished, Flush, Standing, bounds, magnitude, mean, reach, reversed,
};

/// Faces a tenth of a millimetre apart touch, and an overlap of no more than that stops nothing.
pub const SLACK: f64 = 100_000.0;
/// Ten square millimetres.
const LEAST_AREA: f64 = 1e13;
/// A face that leans less than this towards a direction lies along it.
const GRAZING: f64 = 1e-3;

/// Where one piece meets another.
#[derive(Clone)]
pub struct Contact {
    /// The way that the first moves to close the joint.
    pub normal: Point,
    /// The way that it presses on the whole. Zero if the faces balance, as the walls of a groove do.
    pub bearing: Point,
    /// The corners of all that the two share.
    pub patch: Vec<Point>,
    /// Of the faces that touch.
    pub area: f64,
    pub is_let_in: bool,
}

/// A straight move, which begins so far `from` where a piece ends up.
#[derive(Clone, Copy)]
struct Stretch {
    from: Point,
    direction: Point,
    length: f64,
}

/// A direction, rounded.
type Heading = [i64; 3];

/// Lists that are worked out when they are first asked for.
type Remembered<Key, Item> = RefCell<FxHashMap<Key, Rc<[Item]>>>;

/// The placed pieces as solids, each by its index among all the pieces.
pub struct Solids<'a> {
    pieces: &'a [Finished],
    facets: Vec<Vec<Facet>>,
    /// For a piece and a direction, all that it would run into.
    obstacles: Remembered<(usize, Heading), usize>,
    /// For a direction, each piece's box in a frame whose z points that way.
    boxes: Remembered<Heading, [Point; 2]>,
}

/// Equal for directions that differ only by rounding.
pub fn heading(direction: Point) -> Heading {
    direction.map(|along| (along * 1e5).round() as i64)
}

pub fn unit(vector: Point) -> Point {
    let length = magnitude(vector);
    vector.map(|along| if length > 0.0 { along / length } else { 0.0 })
}

/// Both ways along each of a frame's axes.
pub fn axes(frame: &Frame) -> [Point; 6] {
    Side::ALL.map(|side| frame.outward(side))
}

impl<'a> Solids<'a> {
    pub fn new(pieces: &'a [Finished]) -> Self {
        let facets = |piece: &Finished| {
            let moved = |at: &Standing| {
                at.carving.mesh.facets.iter().map(|it| it.moved(&at.frame)).collect()
            };
            piece.place.as_ref().map(moved).unwrap_or_default()
        };
        let facets = pieces.iter().map(facets).collect();
        Self { pieces, facets, obstacles: RefCell::default(), boxes: RefCell::default() }
    }

    /// Each pair that touches, the earlier piece first.
    pub fn contacts(&self) -> Vec<([usize; 2], Contact)> {
        let placed = self.pieces.iter().enumerate().filter_map(|(index, piece)| {
            let place = piece.place.as_ref()?;
            Some((index, place, Region::of(&piece.shape, &place.frame)))
        });
        let placed = placed.collect_vec();
        let solids: Vec<&Solid> = placed.iter().map(|(.., region)| &region.solid).collect();
        let index = Index::new(solids.iter().copied());

        let pairs = (0..placed.len()).flat_map(|one| {
            let near = index.near(solids[one], SLACK).into_iter();
            near.filter(move |&other| one < other).map(move |other| [one, other])
        });
        let contacts = pairs.filter_map(|pair| {
            let [one, other] = pair.map(|index| &placed[index]);
            let pair = [one.0, other.0];
            let contact = self.contact(pair, [one.1, other.1], one.2.overlap(&other.2))?;

            // Two tenons that meet inside a leg are joined to the leg, and not to each other.
            let thirds = index.near(&one.2.solid, -SLACK).into_iter().map(|third| &placed[third]);
            let mut thirds = thirds.filter(|third| !pair.contains(&third.0));
            let is_buried =
                thirds.any(|third| contact.patch.iter().all(|&at| third.2.contains(at)));
            (!is_buried).then_some((pair, contact))
        });
        contacts.collect()
    }

    /// `shared` is what the two blanks have in common.
    fn contact(
        &self,
        [one, other]: [usize; 2],
        places: [&Standing; 2],
        shared: Option<Region>,
    ) -> Option<Contact> {
        let faces = self.facets[one].iter().cartesian_product(&self.facets[other]);
        let faces = faces.filter(|(own, its)| {
            dot(own.normal, its.normal) < -0.9999
                && own.plane().height(its.corners[0]).abs() < SLACK
        });
        let touches = faces.filter_map(|(own, its)| {
            own.within(&its.walls(its.normal).collect_vec(), Flush::Never)
        });
        let touches = touches.collect_vec();
        let area: f64 = touches.iter().map(Facet::area).sum();
        if area < LEAST_AREA && shared.is_none() {
            return None;
        }

        let pressure = touches.iter().fold([0.0; 3], |sum, it| step(sum, it.normal, it.area()));
        let bearing = if magnitude(pressure) > area * 1e-3 { unit(pressure) } else { [0.0; 3] };
        let mut patch = touches.iter().flat_map(|it| it.corners.iter().copied()).collect_vec();
        patch.extend(shared.iter().flat_map(|region| region.solid.corners()));

        // It closes the way that it bears, as far as the joint lets it.
        let towards = unit(step(places[1].centre(), places[0].centre(), -1.0));
        let wanted = step(towards, bearing, 10.0);
        let ways =
            touches.iter().map(|it| it.normal).chain(places.iter().flat_map(|it| axes(&it.frame)));
        let mut ways = ways.unique_by(|&way| heading(way)).collect_vec();
        ways.sort_unstable_by_key(|&way| (-(dot(way, wanted) * 1e6) as i64, heading(way)));
        let opens = |way: &&Point| shared.is_none() || !self.runs_into(one, other, reversed(**way));
        let normal = *ways.iter().find(opens).or(ways.first())?;

        Some(Contact { normal, bearing, patch, area, is_let_in: shared.is_some() })
    }

    /// Whether `moved` would hit `fixed` on its way out along `direction`.
    pub fn runs_into(&self, moved: usize, fixed: usize, direction: Point) -> bool {
        self.sweeps(moved, fixed, Stretch { from: [0.0; 3], direction, length: f64::MAX })
    }

    fn sweeps(
        &self,
        moved: usize,
        fixed: usize,
        Stretch { from, direction, length }: Stretch,
    ) -> bool {
        let mut leading =
            self.facets[moved].iter().filter(|it| dot(it.normal, direction) > GRAZING);
        let facing = self.facets[fixed].iter().filter(|it| dot(it.normal, direction) < -GRAZING);
        leading.any(|face| {
            let walls = face.walls(direction).map(|wall| wall.raised(-SLACK));
            let ends = [
                face.plane().flipped().raised(SLACK),
                face.plane().raised(length * dot(face.normal, direction)),
            ];
            let swept: Vec<Plane> = walls.chain(ends).map(|plane| plane.moved(from)).collect();
            facing.clone().any(|other| other.within(&swept, Flush::Never).is_some())
        })
    }

    /// Whether a piece can be lifted clear along `direction`, and then carried off some other way
    /// past all that `is_there`, as a runner can from the inside of a frame.
    pub fn has_way_round(&self, piece: usize, direction: Point, is_there: &[bool]) -> bool {
        let Some(place) = &self.pieces[piece].place else { return false };
        let [low, high] = self.reach(&[piece], direction);
        let lift = Stretch { from: [0.0; 3], direction, length: 1.5 * (high - low) };
        let obstacles = self.obstacles(piece, direction);
        if obstacles.iter().any(|&other| is_there[other] && self.sweeps(piece, other, lift)) {
            return false;
        }

        let from = direction.map(|along| along * lift.length);
        let others =
            is_there.iter().positions(|&is_there| is_there).filter(|&other| other != piece);
        let mut ways =
            axes(&place.frame).into_iter().filter(|&way| dot(way, direction).abs() < 0.5);
        ways.any(|direction| {
            let carry = Stretch { from, direction, length: f64::MAX };
            !others.clone().any(|other| self.sweeps(piece, other, carry))
        })
    }

    /// All that one piece would run into along `direction`.
    pub fn obstacles(&self, piece: usize, direction: Point) -> Rc<[usize]> {
        let find = || {
            let boxes = self.boxes(direction);
            let [low, high] = boxes[piece];
            let is_ahead = |other: &[Point; 2]| {
                let is_in_line = |axis: usize| {
                    other[0][axis] < high[axis] - SLACK && low[axis] + SLACK < other[1][axis]
                };
                is_in_line(0) && is_in_line(1) && other[1][2] > low[2]
            };
            let ahead = boxes.iter().positions(is_ahead);
            ahead
                .filter(|&other| other != piece && self.runs_into(piece, other, direction))
                .collect()
        };
        self.obstacles.borrow_mut().entry((piece, heading(direction))).or_insert_with(find).clone()
    }

    fn boxes(&self, direction: Point) -> Rc<[[Point; 2]]> {
        let find = || {
            let squarest =
                (0..3).min_by(|&a, &b| direction[a].abs().total_cmp(&direction[b].abs()));
            let first = unit(cross(direction, Frame::WORLD.axes[squarest.unwrap_or(0)]));
            let frame =
                Frame { axes: [first, cross(direction, first), direction], origin: [0.0; 3] };
            let corners = |piece: &'a Finished| piece.place.iter().flat_map(Standing::corners);
            self.pieces
                .iter()
                .map(|piece| bounds(corners(piece).map(|at| frame.local_point(at))))
                .collect()
        };
        self.boxes.borrow_mut().entry(heading(direction)).or_insert_with(find).clone()
    }

    /// How far some pieces reach along `direction`, at least and at most.
    pub fn reach(&self, pieces: &[usize], direction: Point) -> [f64; 2] {
        let places = pieces.iter().filter_map(|&piece| self.pieces[piece].place.as_ref());
        reach(places.flat_map(Standing::corners), direction)
    }
}

impl Contact {
    pub fn centre(&self) -> Point {
        mean(bounds(self.patch.iter().copied()))
    }
}
