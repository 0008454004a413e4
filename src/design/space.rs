//! Parts, and the decisions that shape them.

use super::MaterialId;
use crate::base::diagnostic::Span;
use crate::base::geometry::{Shape, Side};

/// An index into [`super::Design::parts`].
pub type PartId = usize;

/// One design of the space: for each decision, the index of the option taken.
pub type Assignment = Vec<u16>;

/// One thing left open: a connector, several tied together, a material or a dimension.
#[derive(Clone, Debug)]
pub struct Decision {
    /// One name, or several if connectors are tied.
    pub names: Vec<String>,
    /// For each option, what each of `names` takes. Never empty; the first is as drawn.
    pub options: Vec<Vec<String>>,
    pub span: Span,
}

/// How one decision answers one connector or `choice`.
#[derive(Clone, Debug, Default)]
pub struct Answers {
    pub decision: usize,
    /// Which of the decision's names is the question's.
    pub column: usize,
    /// For each of the decision's options, the question's own, counted in the order written.
    pub options: Vec<u16>,
    /// For each of the question's own options, open or not, the rigidity that it gives.
    pub rigidities: Vec<Option<f64>>,
    /// Where the question is declared.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Part {
    /// Unique in the design.
    pub name: String,
    pub span: Span,
    /// The indices of the decisions that can change its blanks, in ascending order.
    pub decisions: Vec<usize>,
}

/// What is sawn for a part in one design. A part that a joint splits has several.
#[derive(Clone, Debug, PartialEq)]
pub struct Blank {
    pub material: MaterialId,
    /// With its length on x, its width on y and its thickness on z.
    pub shape: Shape,
    /// Whether its length must run along the stock's length.
    pub follows_grain: bool,
    /// The side that must be the stock's face.
    pub show: Option<Side>,
    pub count: u32,
}

/// Parts cut one after another from the same stock, so that the grain runs on across them.
///
/// Each is one blank, with a count of one, and all are of one material. They lie unturned relative
/// to each other, end to start along the grain, with their near edges in line.
#[derive(Clone, Debug)]
pub struct GrainRun {
    pub parts: Vec<PartId>,
    pub span: Span,
}
