//! The design IR: what to make, from what, with which tools, and what is left open.

mod banding;
pub mod codes;
mod contact;
mod edging;
mod fastening;
mod features;
mod finished;
mod hand;
mod inspection;
mod joins;
mod milling;
mod mirror;
pub mod placement;
mod practice;
mod price_list;
mod provenance;
mod recipe;
mod scene;
mod shaping;
mod shop;
mod space;
pub mod stability;
mod table;
mod workings;

pub use banding::Banding;
pub use contact::Contact;
pub use edging::{BandedEdge, Edging, Edgings};
pub use fastening::{Fastening, Fittings, Hardware, Holding, Joining};
pub use hand::Hand;
pub use inspection::misfit;
pub use joins::Join;
pub use milling::{Gluing, Rough, Volume, gluing_time};
pub use mirror::{MIRRORED_AXIS, mirrored_side};
pub use practice::{Dimension, Margins, Practice, Shortcut};
pub use price_list::{Pack, PriceLine, PriceList};
pub use provenance::{PartProvenance, Provenance, Tracer};
pub use recipe::{Band, Change, Corner, Drawing, Edit, Fixing, Recipe};
pub use scene::{BUTT_RIGIDITY, Load, Placed, Scene, Support, Targets};
pub use shaping::{Shaped, Shaping, contradiction};
pub use shop::{
    Defect, Material, MaterialId, MaterialKind, Stock, StockId, Tool, ToolId, ToolKind,
};
pub use space::{Answers, Assignment, Blank, Decision, GrainRun, Part, PartId};
pub use table::{QuestionId, Table};

use smallvec::SmallVec;

use self::inspection::Inspection;
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Unit;

/// A design with its names, types and units resolved.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub materials: Vec<Material>,
    pub stock: Vec<Stock>,
    pub tools: Vec<Tool>,
    pub parts: Vec<Part>,
    /// One for each part.
    pub recipes: Vec<Recipe>,
    /// For each connector and `choice` as it was written, how the decisions answer it.
    pub questions: Vec<Answers>,
    /// What is left open, after pins, ties, `--fix` and `--as-drawn`.
    pub decisions: Vec<Decision>,
    pub runs: Vec<GrainRun>,
    pub scene: Scene,
    pub fittings: Fittings,
    pub practice: Practice,
    /// The unit that the parts are written in. Lengths print in it, and the tape is marked in it.
    pub unit: Unit,
    /// Each `param` that was set from outside, with the text of its value.
    pub overrides: Vec<(String, String)>,
    pub provenance: Provenance,
}

impl Design {
    /// The design as drawn: the first option of every decision.
    pub fn as_drawn(&self) -> Assignment {
        vec![0; self.decisions.len()]
    }

    /// What to saw for one part. Only the entries of `choice` in [`Part::decisions`] are read.
    /// Fails where the choice leaves nothing of the part, or does not leave it whole.
    pub fn blanks(&self, part: PartId, choice: &[u16]) -> Result<Vec<Blank>, Diagnostic> {
        let shaping = self.shaping(part, choice);
        let &Drawing { material, follows_grain, show, count, .. } = shaping.drawing;
        let blank = |Shaped { shape, .. }| Blank { material, shape, follows_grain, show, count };

        let blanks = self.shaped(part, shaping, choice)?;
        Inspection::new(self, choice).check_blanks(part, &blanks)?;
        Ok(blanks.into_iter().map(blank).collect())
    }

    /// What the written connectors, and then the found ones, leave of a part.
    fn shaped(
        &self,
        part: PartId,
        shaping: Shaping,
        choice: &[u16],
    ) -> Result<Vec<Shaped>, Diagnostic> {
        let answer = |question| self.answer(question, choice);
        let changes: SmallVec<[_; 8]> = self.recipes[part].changes(&answer).collect();
        shaping.join(shaping.apply(&changes)?, &self.recipes[part], &answer)
    }

    /// A part as it is declared in one design, ready for any edits.
    pub fn shaping(&self, part: PartId, choice: &[u16]) -> Shaping<'_> {
        let drawing = self.recipes[part].drawing.get(|question| self.answer(question, choice));
        let material = &self.materials[drawing.material];
        Shaping { part: &self.parts[part], drawing, material, unit: self.unit }
    }

    /// The option, in the order written, that a connector or a `choice` takes in one design.
    pub fn answer(&self, question: QuestionId, choice: &[u16]) -> usize {
        let Answers { decision, options, .. } = &self.questions[question];
        usize::from(match options[..] {
            [only] => only,
            _ => options[usize::from(choice[*decision])],
        })
    }

    /// Each connector or open value, with the name of what `choice` takes for it.
    pub fn labels(&self, choice: &[u16]) -> Vec<(String, String)> {
        let taken = self.decisions.iter().zip(choice).flat_map(|(decision, &option)| {
            decision
                .names
                .iter()
                .cloned()
                .zip(decision.options[usize::from(option)].iter().cloned())
        });
        taken.collect()
    }
}
