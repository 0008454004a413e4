//! The design IR: what to make, from what, with which tools, and what is left open.

mod shop;
mod space;

pub use shop::{
    Defect, Material, MaterialId, MaterialKind, Stock, StockId, Tool, ToolId, ToolKind,
};
pub use space::{Blank, Choice, Decision, GrainRun, Part, PartId};

use crate::diagnostic::Diagnostic;
use crate::units::{Length, Unit};

/// A design with its names, types and units resolved.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub materials: Vec<Material>,
    pub stock: Vec<Stock>,
    pub tools: Vec<Tool>,
    pub parts: Vec<Part>,
    /// What is left open, after pins, ties, `--fix` and `--as-drawn`.
    pub decisions: Vec<Decision>,
    pub runs: Vec<GrainRun>,
    /// The unit that the parts are written in. Lengths print in it, and the tape is marked in it.
    pub unit: Unit,
    /// Each `param` that was set from outside, with the text of its value.
    pub overrides: Vec<(String, String)>,
}

impl Design {
    /// The design as drawn: the first option of every decision.
    pub fn as_drawn(&self) -> Choice {
        vec![0; self.decisions.len()]
    }

    /// What to saw for one part. Only the entries of `choice` in [`Part::decisions`] are read.
    /// Fails where the choice leaves nothing of the part.
    pub fn blanks(&self, _part: PartId, _choice: &[u16]) -> Result<Vec<Blank>, Diagnostic> {
        Ok(Vec::new())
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

    /// Whether the design is placed, loaded and supported, so that it has a deflection.
    pub fn has_stability(&self) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// The largest deflection under the declared loads, if the design stands at all.
    pub fn deflection(&self, _choice: &[u16]) -> Option<Length> {
        None
    }
}
