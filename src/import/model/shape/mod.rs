//! From a body's triangles to a blank, and what is cut into it.
//!
//! Each likely way to lay the blank is read in full, and the plainest reading that accounts for the
//! body's volume is kept. No reading takes away wood that the body has.

mod axes;
mod cavities;
mod curves;
mod grid;
mod leaning;
mod rounds;
mod surface;

use std::f64::consts::PI;

use itertools::Itertools;

use self::axes::{Axes, Laid};
use self::cavities::Search;
use self::curves::Curve;
use self::surface::{FLAT, Face, Surface};
use super::block::{Block, MM};
use super::board::Board;
use super::cuts;
use super::profile::Profile;
use super::read::Body;
use crate::base::geometry::{Feature, Form, Plane, Side, Working};
use crate::base::units::{Angle, Length};
use crate::design::placement::{Frame, Region};

/// More slanted faces than this round a blank are a curve.
const MOST_SLANTS: usize = 16;

/// Past so many faces a body is read in only its likeliest way, and past so many only measured.
const MOST_TO_COMPARE: usize = 150;
const MOST_TO_READ: usize = 20_000;

/// A body that is thicker than this is no board.
pub const THICKEST: f64 = 160.0 * MM;

/// A body of many faces that is shorter than this is hardware, and needs no best blank.
const SHORTEST_TURNING: f64 = 80.0 * MM;

/// The share of a body's volume that a reading may miss, and still be whole.
const UNSEEN: f64 = 0.0005;

/// A body as a part.
#[derive(Clone, Debug)]
pub struct Reading {
    pub board: Board,
    pub frame: Frame,
    /// Whether the board is all that the body is.
    pub is_whole: bool,
    /// The farthest that a corner was moved to make a face square.
    pub squared_by: f64,
    /// Of the body itself.
    pub volume: f64,
    pub area: f64,
    /// The share of its surface that is square to the blank.
    pub square_share: f64,
}

pub fn read(body: &Body) -> Reading {
    let points = body.mesh.points.iter().map(|point| point.map(|at| at * MM)).collect();
    let surface = Surface::new(points, &body.mesh.triangles);
    let likely = axes::likely(&surface);
    let extents = axes::extents(&surface, &axes::longest_first(&surface, &likely[0]));
    let is_hollow = extents[2] > THICKEST && 2.0 * surface.volume() < extents.iter().product();
    let is_legible = !body.is_rough && !is_hollow && surface.faces.len() <= MOST_TO_READ;
    let laid = |axes: &Axes| reading(&surface, axes::longest_first(&surface, axes), is_legible);

    let first = laid(&likely[0]);
    let is_simple = surface.faces.len() <= MOST_TO_COMPARE;
    if first.is_square() || (!is_simple && extents[0] < SHORTEST_TURNING) {
        return first;
    }

    // The others are read only where their boxes are small enough to be chosen.
    let bulk = |axes: &Axes| axes::extents(&surface, axes).iter().product::<f64>();
    let rivals = likely[1..].iter().filter(|axes| is_simple || axes::are_square_to_the_file(axes));
    let least = (!first.is_whole).then(|| axes::of_least_box(&surface)).flatten();
    let rivals = rivals.chain(&least).filter(|axes| bulk(axes) < 1.25 * first.bulk());
    let best = rivals.map(laid).fold(first.clone(), Reading::or_plainer);

    // A stick can lie on either side, and one may read better.
    let [length, width, thickness] = best.frame.axes;
    let [_, wide, thick] = best.board.size;
    if is_simple && wide < if best.is_whole { thick + Length::MM / 4 } else { thick * 3 } {
        let on_edge = reading(&surface, [length, thickness, width.map(|it| -it)], is_legible);
        return best.or_plainer(on_edge);
    }
    best
}

impl Reading {
    /// The volume of the blank's box.
    pub fn bulk(&self) -> f64 {
        Block::of_size(self.board.size).volume()
    }

    /// Whether it is a box with square sides and things cut into it, which no other reading betters.
    fn is_square(&self) -> bool {
        let is_taper =
            |it: &Feature| matches!(it, Feature::Working(Working { form: Form::Taper { .. }, .. }));
        self.is_whole
            && self.square_share > 0.5
            && self.board.profile == Profile::SQUARE
            && !self.board.features.iter().any(is_taper)
    }

    /// The wood that it needs, with something added for what is awkward to make or to read.
    fn cost(&self) -> f64 {
        let turned = if axes::are_square_to_the_file(&self.frame.axes) { 0.0 } else { 0.05 };
        if !self.is_whole {
            return self.bulk() * (1.5 + turned - self.square_share / 20.0);
        }
        let slanting = match &self.board.profile {
            Profile::Sides { miter, bevel } => {
                let is_slight = |angle: &Angle| (1..3 * Angle::DEGREE.0).contains(&angle.0.abs());
                let slight = if miter.iter().chain(bevel).any(is_slight) { 0.1 } else { 0.0 };
                slight + 0.005 * bevel.iter().filter(|bevel| **bevel != Angle::ZERO).count() as f64
            }
            Profile::Outline(_) => 0.02,
        };
        let sides = 0.02 * self.board.profile.planes(self.board.size).len() as f64;
        let features = 0.01 * self.board.features.len() as f64;
        self.bulk() * (1.0 + turned + slanting + sides + features - self.square_share / 10.0)
    }

    fn or_plainer(self, other: Self) -> Self {
        if other.cost() < self.cost() * 0.9999 { other } else { self }
    }
}

fn reading(surface: &Surface, axes: Axes, is_legible: bool) -> Reading {
    let mut laid = Laid::new(surface, axes);
    if is_legible {
        // The facets of a curve fall a little short of it.
        let crests = curves::find(&laid.surface).iter().flat_map(Curve::crests).collect_vec();
        laid = laid.holding(crests);
    }
    let board =
        if is_legible { board(&laid) } else { Board::plain(laid.size.map(Length::nearest)) };
    Reading {
        is_whole: is_legible && accounts_for(&board, &laid.surface),
        board,
        frame: laid.frame,
        squared_by: laid.squared_by,
        volume: surface.volume(),
        area: surface.area(),
        square_share: axes::square_share(&laid.surface, &Frame::WORLD.axes),
    }
}

fn board(laid: &Laid) -> Board {
    let surface = &laid.surface;
    let size = laid.size.map(Length::nearest);
    let mut walls = surface.faces.iter().map(|face| surface.squareness(face)).collect_vec();
    let mut is_leaning = walls.iter().map(Option::is_none).collect_vec();

    let curves = curves::find(surface);
    let mut features = Vec::new();
    let mut fillets = Vec::new();
    for curve in &curves {
        let own = rounds::features(curve, laid);
        fillets.extend((own.is_empty() && rounds::is_fillet(curve)).then_some(curve));
        features.extend(own);
        curve.faces.iter().for_each(|&face| (walls[face], is_leaning[face]) = (None, false));
    }

    let leaning = surface.faces.iter().zip(is_leaning).filter(|it| it.1).map(|it| it.0);
    let (slants, inner) = outer_and_inner(leaning, surface);
    let tapers = slants.iter().filter_map(|slant| leaning::taper(slant, laid)).collect_vec();
    let is_tapered = |slant: &Plane| {
        leaning::taper(slant, laid).is_some_and(|it| leaning::is_even(&it, &tapers))
    };
    let profile =
        Profile::of(size, &slants.iter().copied().filter(|it| !is_tapered(it)).collect_vec());
    features.extend(
        tapers.iter().filter(|it| leaning::is_even(it, &tapers)).map(|it| Feature::Working(*it)),
    );

    let dovetails =
        [Side::Start, Side::End].into_iter().filter_map(|end| leaning::dovetail(&inner, laid, end));
    let dovetails = dovetails.map(Feature::Working).collect_vec();
    let explained = dovetails.iter().map(|it| cuts::block_of(it, size)).collect_vec();
    features.extend(dovetails);
    features.extend(leaning::slanted_channels(&inner, laid));
    features.extend(
        Search { laid, walls: &walls, fillets: &fillets, slants: &slants, explained: &explained }
            .features(),
    );

    features.sort_unstable();
    features.dedup();
    Board { size, profile, features }
}

/// The planes that have all of the body behind them, and the other faces.
fn outer_and_inner<'a>(
    faces: impl Iterator<Item = &'a Face>,
    surface: &Surface,
) -> (Vec<Plane>, Vec<&'a Face>) {
    let is_outer =
        |face: &&Face| surface.points.iter().all(|&at| face.plane.height(at) <= 2.0 * FLAT);
    let (outer, inner): (Vec<_>, Vec<_>) = faces.take(MOST_TO_COMPARE).partition(is_outer);
    let is_curve = outer.len() > MOST_SLANTS;
    (outer.into_iter().filter(|_| !is_curve).map(|face| face.plane).collect(), inner)
}

/// Whether the board has the body's volume, as nearly as the facets of its curves allow.
fn accounts_for(board: &Board, surface: &Surface) -> bool {
    let volume = surface.volume();
    let mut made: f64 = board.carved(&Frame::WORLD).iter().map(Region::volume).sum();
    let mut allowed = UNSEEN * volume + surface.area() * FLAT / 4.0;
    for (feature, block) in board.features.iter().zip(board.cuts()) {
        match feature {
            Feature::Hole(_) => {
                made -= block.volume() * PI / 4.0;
                // The bore of a counterbore is counted twice.
                allowed += block.volume() * 0.15;
            }
            Feature::Working(Working {
                form: Form::Taper { .. } | Form::Tenon { .. } | Form::Notch { .. },
                ..
            }) => {}
            Feature::Working(Working { form: Form::Tails { .. } | Form::Pins { .. }, .. }) => {
                allowed += block.volume() * 0.4
            }
            Feature::Working(Working {
                form: Form::Mortise { .. } | Form::Groove { .. }, ..
            }) => allowed += block.volume() * 0.1,
            Feature::Working(_) => allowed += block.volume() * 0.02,
            Feature::Channel(_) => {}
        }
    }
    (made - volume).abs() <= allowed
}
