//! The design as far as it has been read.

use rustc_hash::FxHashMap;

use super::declare::question::Constraints;
use super::declare::question::Question;
use super::declare::site::Placement;
use super::fittings::{DraftFittings, Hands};
use crate::base::units::Unit;
use crate::design::{GrainRun, Material, MaterialId, Part, Practice, Recipe};

/// Plain lists, which the items add to and the finisher turns into a design.
#[derive(Default)]
pub struct Draft {
    /// All that are declared, used or not.
    pub materials: Vec<Material>,
    /// For each material that stands for several thicknesses of rough lumber, those.
    pub species: FxHashMap<MaterialId, Vec<MaterialId>>,
    pub parts: Vec<Part>,
    /// One for each part, as are the units that their lengths are written in.
    pub recipes: Vec<Recipe>,
    pub part_units: Vec<Unit>,
    pub runs: Vec<GrainRun>,
    pub practice: Practice,
    pub params: Vec<String>,
    pub questions: Vec<Question>,
    pub constraints: Constraints,
    pub placement: Placement,
    pub fittings: DraftFittings,
    pub hands: Hands,
}
