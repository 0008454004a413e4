//! `allow(…)`, which lifts rules of good practice.

use crate::base::diagnostic::{Diagnostic, closest, listed};
use crate::design::{Design, Shortcut};
use crate::language::elaborate::codes;
use crate::language::elaborate::fault::{Outcome, fail};
use crate::language::syntax::tree::Expr;

/// The shortcut that an argument of `allow` names. The design's own names play no part in it.
pub fn shortcut(argument: &Expr) -> Outcome<Shortcut> {
    let written = argument.as_name().map_or("", |name| name.text.as_str());
    if let Some(known) = Shortcut::ALL.into_iter().find(|known| known.name() == written) {
        return Ok(known);
    }

    let names = Shortcut::ALL.map(Shortcut::name);
    let error = Diagnostic::error(&codes::WRONG_TYPE, "this is not a shortcut that can be allowed")
        .label(argument.span, format!("expected {}", listed(names, "or")));
    fail(match closest(written, names) {
        Some(meant) => error.help(format!("did you mean `{meant}`?")).fix(argument.span, meant),
        None => error.help("write something like `allow(factory_edges)`"),
    })
}

/// Tells the design's practice which materials are banded, and so need their edges trimmed.
pub fn note_banding(design: &mut Design) {
    for drawing in design.recipes.iter().flat_map(|recipe| recipe.drawing.entries()) {
        if drawing.has_edging() {
            design.practice.note_banding(drawing.material);
        }
    }
}
