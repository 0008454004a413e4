//! The placed parts of each design, for the 3D view.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::design::{Assignment, Design, MaterialId, PartId};

/// The view's unit, in nanometres.
const STEP: f64 = 10_000.0;

#[derive(PartialEq, Eq, Hash)]
struct Blank {
    part: PartId,
    material: MaterialId,
    /// The corners of each face, anticlockwise from outside.
    faces: Vec<Vec<[i64; 3]>>,
}

/// Designs differ in few of their blanks, so each distinct one is kept once.
#[derive(Default)]
pub struct Models {
    blanks: IndexSet<Blank>,
    data: Vec<Value>,
    models: Vec<Vec<usize>>,
    known: FxHashMap<Assignment, Option<usize>>,
    corners: usize,
}

impl Models {
    /// The index of a design's model, unless nothing is placed.
    pub fn of(&mut self, design: &Design, choice: &Assignment) -> Option<usize> {
        if let Some(&model) = self.known.get(choice) {
            return model;
        }

        let blanks = design.placed(choice).into_iter().map(|placed| {
            let corner = |at: [f64; 3]| at.map(|along| (along / STEP).round() as i64);
            let faces = placed.solids.iter().flat_map(|solid| solid.polygons());
            let faces = faces.map(|face| face.into_iter().map(corner).collect()).collect();
            self.add(design, Blank { part: placed.part, material: placed.material, faces })
        });

        let blanks = blanks.collect_vec();
        let model = (!blanks.is_empty()).then_some(self.models.len());
        self.models.extend(model.map(|_| blanks));
        self.known.insert(choice.clone(), model);
        model
    }

    fn add(&mut self, design: &Design, blank: Blank) -> usize {
        let (index, is_new) = self.blanks.insert_full(blank);
        if is_new {
            let Blank { part, material, faces } = &self.blanks[index];
            let part = &design.parts[*part];
            self.corners += faces.iter().map(Vec::len).sum::<usize>();
            self.data.push(json!({
                "name": part.name,
                "material": material,
                "decisions": part.decisions,
                "faces": faces,
            }));
        }
        index
    }

    /// About how much of the report they take.
    pub fn bytes(&self) -> usize {
        self.corners * 20
    }

    pub fn data(self) -> Value {
        json!({ "blanks": self.data, "models": self.models })
    }
}
