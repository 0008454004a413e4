//! Where the placed parts are, and how far they bend under their loads.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::{Design, MaterialId, MaterialKind, PartId, Shaping, Table, codes};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::{Side, Solid};
use crate::base::units::Length;
use crate::design::placement::{Frame, Piece};
use crate::design::stability::{self, Body, Place, Structure};

/// The rigidity of parts that touch with no connector, and of a variant that gives none.
pub const BUTT_RIGIDITY: f64 = 0.25;

/// How many times softer lumber is across its grain than along it.
const ACROSS_THE_GRAIN: f64 = 16.0;

/// What a design says of its parts' places. Empty if none is placed.
#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// The frame of each placed part's drawn box.
    pub poses: BTreeMap<PartId, Table<Frame>>,
    /// For two parts, the lower first, how stiff the connector between them is.
    pub rigidities: BTreeMap<[PartId; 2], Table<f64>>,
    pub loads: Vec<Load>,
    pub supports: Vec<Support>,
}

/// Parts, or sides of them.
pub type Targets = Vec<(PartId, Option<Side>)>;

#[derive(Clone, Debug)]
pub struct Load {
    pub on: Targets,
    pub newtons: f64,
    /// The side of a box that looks the way that it pushes.
    pub toward: Side,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Support {
    pub on: Targets,
    pub is_fixed: bool,
    pub span: Span,
}

/// One blank at its finished size, where it is in the assembled piece.
#[derive(Clone, Debug)]
pub struct Placed {
    pub part: PartId,
    pub material: MaterialId,
    /// The frame of its part, whose first axis runs along its length.
    pub frame: Frame,
    /// Its wood, less its channels, in convex chunks. Holes are not taken out.
    pub solids: Vec<Solid>,
}

/// A placed blank, before it is carved.
struct Posed {
    part: PartId,
    material: MaterialId,
    frame: Frame,
    piece: Piece,
}

impl Design {
    /// The placed parts of one design. A part that a joint splits gives several.
    pub fn placed(&self, choice: &[u16]) -> Vec<Placed> {
        let carve = |Posed { part, material, frame, piece }| {
            let solids = piece.carved(&frame).into_iter().map(|region| region.solid).collect();
            Placed { part, material, frame, solids }
        };
        self.posed(choice).into_iter().map(carve).collect()
    }

    fn posed(&self, choice: &[u16]) -> Vec<Posed> {
        let answer = |question| self.answer(question, choice);
        let mut posed = Vec::new();
        for (&part, pose) in &self.scene.poses {
            let shaping = self.shaping(part, choice);
            let drawing = &shaping.drawing.finished();
            let material = drawing.material;
            let frame = *pose.get(answer);
            let blanks = self.shaped(part, Shaping { drawing, ..shaping }, choice);
            let pieces = blanks.unwrap_or_default().into_iter().map(Piece::from);
            posed.extend(pieces.map(|piece| Posed { part, material, frame, piece }));
        }
        posed
    }

    /// Fails unless the design is placed and loaded, and stands as it is drawn.
    pub fn has_stability(&self) -> Result<(), Diagnostic> {
        let error = |message: &str| Diagnostic::error(&codes::NO_STABILITY, message);
        let Some(first) = self.scene.poses.keys().next() else {
            return Err(error("stability needs placed parts")
                .label(self.parts.first().map_or(Span::default(), |part| part.span), "not placed")
                .help("give each part an `at = (x, y, z)`, and add a `load`"));
        };

        let Some(load) = self.scene.loads.first() else {
            let part = &self.parts[*first];
            return Err(error("stability needs a load")
                .label(part.span, "nothing presses on this or on any other part")
                .help(format!("add one, as in `load({}, 50kg)`", part.name)));
        };

        let drawings =
            self.scene.poses.keys().flat_map(|&part| self.recipes[part].drawing.entries());
        let mut materials = drawings.map(|drawing| &self.materials[drawing.material]);
        if let Some(material) = materials.find(|material| material.modulus.is_none()) {
            return Err(error(&format!("stability needs the stiffness of `{}`", material.name))
                .label(material.span, "has no `modulus`")
                .help("add it in gigapascals: pine is about `modulus = 9`"));
        }

        match self.deflection(&self.as_drawn()) {
            Some(_) => Ok(()),
            None => Err(error("the design does not stand under its loads")
                .label(load.span, "nothing resists this load, or another")
                .help("check that each loaded part touches others that reach the floor, or add a `support`")),
        }
    }

    /// The largest deflection under the declared loads, if there are any and the design stands.
    pub fn deflection(&self, choice: &[u16]) -> Option<Length> {
        self.scene.loads.first()?;
        let posed = self.posed(choice);
        let mut structure = Structure::default();
        for Posed { material, frame, piece, .. } in &posed {
            let material = &self.materials[*material];
            let along = material.modulus?;
            let softer = if material.kind == MaterialKind::Lumber { ACROSS_THE_GRAIN } else { 1.0 };
            let shape = piece.shape.clone();
            let frame = frame.shifted(piece.origin);
            structure.bodies.push(Body { shape, frame, modulus: [along, along / softer] });
        }

        for Load { on, newtons, toward, .. } in &self.scene.loads {
            // What presses on a long side is spread along the part.
            let ends = on.iter().map(|&(part, side)| (part, side.filter(|one| one.axis() == 0)));
            for (targets, place) in places(&posed, ends) {
                let mut force = [0.0; 3];
                force[toward.axis()] = toward.sign() * newtons * targets as f64 / on.len() as f64;
                structure.loads.push(stability::Load { on: place, force });
            }
        }

        for Support { on, is_fixed, .. } in &self.scene.supports {
            let places = places(&posed, on.iter().copied());
            structure
                .supports
                .extend(places.map(|(_, at)| stability::Support { at, fixed: *is_fixed }));
        }

        stability::deflection(&structure, |a, b| {
            let rigidity = self.scene.rigidities.get(&[posed[a].part, posed[b].part]);
            rigidity.map_or(BUTT_RIGIDITY, |one| *one.get(|asked| self.answer(asked, choice)))
        })
    }
}

/// The blanks that the targets mean, by side, with how many targets each place stands for.
fn places(
    posed: &[Posed],
    targets: impl Iterator<Item = (PartId, Option<Side>)>,
) -> impl Iterator<Item = (usize, Place)> {
    let mut places = BTreeMap::<Option<Side>, (usize, Vec<usize>)>::new();
    for (part, side) in targets {
        let own = posed.partition_point(|one| one.part < part)
            ..posed.partition_point(|one| one.part <= part);
        // Of a split part, only the outermost pieces have the side.
        let reach =
            |&body: &usize| side.map(|side| posed[body].piece.position(side) * side.sign() as i64);
        let (count, bodies) = places.entry(side).or_default();
        *count += 1;
        bodies.extend(own.max_set_by_key(reach));
    }

    places.into_iter().map(|(side, (count, bodies))| (count, Place { bodies, side }))
}
