//! A shape with all of its features cut, ready to draw.

use std::cell::OnceCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::facet::{Facet, Flush, mean};
use super::mesh::{Cutter, Mesh};
use crate::base::geometry::{Bore, Feature, Form, Plane, Point, Shape, Size, Solid, cross, step};
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::placement::{Frame, Region, trench};

/// The sides of the prism that stands for a round hole.
const SIDES: u32 = 20;

pub struct Carving {
    /// As sawn.
    pub blank: Solid,
    /// The blank less every feature but its round holes.
    pub mesh: Mesh,
    pub bores: Vec<Bored>,
    /// A point that moves if any feature does, and so tells which way round the shape lies.
    pub balance: Point,
}

/// A round hole.
pub struct Bored {
    pub diameter: f64,
    /// The wood that it takes from the blank.
    pub solid: Solid,
    /// Where it comes out.
    pub mouths: Vec<Facet>,
    surface: OnceCell<Mesh>,
}

impl Bored {
    /// The surface of the wood that it takes.
    pub fn surface(&self) -> &Mesh {
        self.surface.get_or_init(|| Mesh::carved(&self.solid, &[]))
    }
}

/// What one feature takes.
enum Taken {
    Cut(Cutter),
    Bored(Solid, f64),
}

impl Carving {
    pub fn new(shape: &Shape) -> Self {
        let blank = shape.solid();
        let skin = Facet::all_of(&blank);
        let within_blank = |solid: &Solid| {
            skin.iter().try_fold(solid.clone(), |solid, side| solid.clipped(&side.plane()))
        };

        let mut cutters = Vec::new();
        let mut bores = Vec::new();
        let mut centres = vec![mean(blank.corners())];
        for taken in shape.features.iter().flat_map(|feature| taken(feature, shape)) {
            let (Taken::Cut(Cutter { solid, .. }) | Taken::Bored(solid, _)) = &taken;
            let Some(solid) = within_blank(solid) else { continue };
            centres.push(mean(solid.corners()));
            match taken {
                Taken::Cut(cutter) => cutters.push(cutter),
                Taken::Bored(_, diameter) => {
                    let walls = Facet::all_of(&solid).iter().map(Facet::plane).collect_vec();
                    let mouths = skin.iter().filter_map(|side| side.within(&walls, Flush::Outward));
                    bores.push(Bored {
                        diameter,
                        mouths: mouths.collect(),
                        solid,
                        surface: OnceCell::new(),
                    });
                }
            }
        }

        Self { mesh: Mesh::carved(&blank, &cutters), blank, bores, balance: mean(centres) }
    }
}

fn taken(feature: &Feature, shape: &Shape) -> Vec<Taken> {
    let drilled = |bore: Bore| Some(Taken::Bored(prism(bore, shape.size)?, bore.diameter));
    match feature {
        Feature::Channel(channel) => {
            let blank = Region::of(shape, &Frame::WORLD);
            let trench = trench(channel, shape.size, &Frame::WORLD, &blank);
            let cut = |it: Region| Taken::Cut(Cutter { solid: it.solid, is_curved: false });
            trench.map(cut).into_iter().collect()
        }
        Feature::Hole(hole) => {
            let mouth = hole.centre.map(Length::to_nm);
            let floor = step(mouth, Frame::WORLD.outward(hole.into), -hole.depth.to_nm());
            drilled(Bore { mouth, floor, diameter: hole.diameter.to_nm() }).into_iter().collect()
        }
        Feature::Working(working) if working.form.is_bored() => {
            working.bores().into_iter().filter_map(drilled).collect()
        }
        Feature::Working(working) => {
            let is_curved = matches!(
                working.form,
                Form::Arc { .. } | Form::Crown { .. } | Form::Round { .. } | Form::Cutout { .. }
            );
            let cut = |solid| Taken::Cut(Cutter { solid, is_curved });
            working.removed(shape.size).into_iter().map(cut).collect()
        }
    }
}

/// What a hole takes from a box of `size`, with enough sides to look round.
fn prism(Bore { mouth, floor, diameter }: Bore, size: Size) -> Option<Solid> {
    let run = Plane::through(floor, step(floor, mouth, -1.0));
    let squarest = (0..3).min_by(|&a, &b| run.normal[a].abs().total_cmp(&run.normal[b].abs()))?;
    let first = Plane::through(mouth, cross(run.normal, Frame::WORLD.axes[squarest])).normal;
    let second = cross(run.normal, first);

    let walls = (0..SIDES).map(|side| {
        let (sin, cos) = libm::sincos(f64::from(side) / f64::from(SIDES) * std::f64::consts::TAU);
        let outward = step(first.map(|along| along * cos), second, sin);
        Plane::through(mouth, outward).raised(diameter / 2.0)
    });
    walls.chain([run]).try_fold(Solid::block(size), |solid, plane| solid.clipped(&plane))
}

/// Equal for shapes that are alike to a hundredth of a millimetre, and lie the same way.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeKey {
    size: Size,
    corners: Vec<[i64; 3]>,
    features: Vec<Feature>,
}

impl ShapeKey {
    pub fn new(shape: &Shape) -> Self {
        let mut corners = Vec::new();
        if !shape.slants.is_empty() {
            let snapped = |at: Point| at.map(|along| (along / 10_000.0 + 0.123).round() as i64);
            corners.extend(shape.solid().corners().map(snapped).stable_sorted());
        }

        // A hole that goes right through is the same from either side.
        let plain = |feature: &Feature| match *feature {
            Feature::Hole(mut hole) if hole.depth >= shape.size[hole.into.axis()] => {
                hole.into = hole.into.min(hole.into.opposite());
                hole.centre[hole.into.axis()] = Length::ZERO;
                Feature::Hole(hole)
            }
            other => other,
        };
        let features = shape.features.iter().map(plain).stable_sorted().collect();
        Self { size: shape.size, corners, features }
    }
}

/// Each distinct shape is carved once.
#[derive(Default)]
pub struct Carvings(FxHashMap<ShapeKey, Rc<Carving>>);

impl Carvings {
    pub fn of(&mut self, shape: &Shape) -> Rc<Carving> {
        self.0.entry(ShapeKey::new(shape)).or_insert_with(|| Rc::new(Carving::new(shape))).clone()
    }
}
