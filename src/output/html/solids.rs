//! The placed parts of each design, for the 3D view.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use crate::base::geometry::Point;
use crate::design::{Assignment, Design, MaterialId, PartId};
use crate::output::model::{self, Facet, Finished, Standing};

/// The view's unit, in nanometres.
const STEP: f64 = 10_000.0;

#[derive(PartialEq, Eq, Hash)]
struct Blank {
    part: PartId,
    material: MaterialId,
    /// The corners of each face, anticlockwise from outside.
    faces: Vec<Vec<[i64; 3]>>,
    /// Which of the faces stand for curves.
    curves: Vec<usize>,
    /// The mouths of its round holes.
    holes: Vec<Vec<[i64; 3]>>,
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
    pub fn of(
        &mut self,
        design: &Design,
        choice: &Assignment,
        pieces: &[Finished],
    ) -> Option<usize> {
        if let Some(&model) = self.known.get(choice) {
            return model;
        }

        let blanks = model::placed(pieces).map(|(piece, Standing { carving, frame })| {
            let corner = |&at: &Point| frame.point(at).map(|along| (along / STEP).round() as i64);
            let polygon = |facet: &Facet| facet.corners.iter().map(corner).collect();
            let blank = Blank {
                part: piece.part,
                material: piece.material,
                faces: carving.mesh.facets.iter().map(polygon).collect(),
                curves: carving.mesh.curved.iter().positions(|&is_curved| is_curved).collect(),
                holes: carving.bores.iter().flat_map(|bore| &bore.mouths).map(polygon).collect(),
            };
            self.add(design, blank)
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
            let Blank { part, material, faces, curves, holes } = &self.blanks[index];
            let part = &design.parts[*part];
            self.corners += faces.iter().chain(holes).map(Vec::len).sum::<usize>();
            self.data.push(json!({
                "name": part.name,
                "material": material,
                "decisions": part.decisions,
                "faces": faces,
                "curves": curves,
                "holes": holes,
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
