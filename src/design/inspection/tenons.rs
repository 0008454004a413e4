//! Whether each tenon goes into its mortise, and does not rattle there.

use itertools::Itertools;

use super::Inspection;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::Form;
use crate::base::sort::Sorted;
use crate::base::units::Unit;
use crate::design::placement::{Frame, Gauge, Misfit, Piece, Posed, first_misfit};
use crate::design::{Change, Part, PartId, codes};

/// A tenon or a mortise that a variant writes out.
struct Written {
    part: PartId,
    form: Form,
    gauge: Gauge,
    is_through: bool,
    span: Span,
}

impl Inspection<'_> {
    /// Parts with no place can only be held to their sizes: a tenon needs a mortise that it fits,
    /// if its variant cuts any in another part.
    pub(super) fn check_written_tenons(self) -> Result<(), Diagnostic> {
        let mut all = Vec::new();
        for (part, recipe) in self.design.recipes.iter().enumerate() {
            let size = recipe.drawing.get(self.answer()).size;
            for edit in &recipe.edits {
                let (Some((asked, is)), Change::Work(marking)) =
                    (edit.when, edit.change.get(self.answer()))
                else {
                    continue;
                };
                let is_open = self.design.questions[asked].options.contains(&(is as u16));
                if is_open && matches!(marking.form, Form::Tenon { .. } | Form::Mortise { .. }) {
                    let (working, form) = (marking.as_drawn(size), marking.form);
                    let is_through = working.spans(form.side().axis(), size);
                    let gauge = Gauge::of(&working);
                    all.push((
                        (asked, is),
                        Written { part, form, gauge, is_through, span: edit.span },
                    ));
                }
            }
        }

        let by_variant = all.into_iter().stable_sorted_by_key(|(when, _)| *when).collect_vec();
        by_variant.chunk_by(|a, b| a.0 == b.0).try_for_each(|variant| {
            self.check_variant(&variant.iter().map(|(_, written)| written).collect_vec())
        })
    }

    fn check_variant(self, written: &[&Written]) -> Result<(), Diagnostic> {
        for tenon in written {
            let Form::Tenon { end } = tenon.form else { continue };
            let is_mortise = |it: &&&Written| matches!(it.form, Form::Mortise { .. });
            let mut mortises = written.iter().filter(is_mortise).filter(|it| it.part != tenon.part);
            let takes_it = |it: &&Written| {
                let depth = if it.is_through { tenon.gauge.depth } else { it.gauge.depth };
                tenon.gauge.fits(Gauge { depth, ..it.gauge })
            };

            if let Some(first) = mortises.clone().next().filter(|_| !mortises.any(takes_it)) {
                let parts = [tenon.part, first.part].map(|part| &self.design.parts[part]);
                let fault = Misfit { end, tenon: tenon.gauge, mortise: Some(first.gauge) };
                return Err(misfit(parts, tenon.span, &fault, self.design.unit));
            }
        }
        Ok(())
    }

    pub(super) fn check_placed_tenons(
        self,
        placed: &[(PartId, Piece, &Frame)],
    ) -> Result<(), Diagnostic> {
        let posed = placed.iter().map(|(part, piece, frame)| (*part, Posed { piece, frame }));
        let Some((parts, fault)) = first_misfit(&posed.collect_vec()) else { return Ok(()) };

        let span = self.span_of(parts[0], Form::Tenon { end: fault.end });
        Err(misfit(parts.map(|part| &self.design.parts[part]), span, &fault, self.design.unit))
    }
}

/// The error for a tenon of the first part, written at `span`, that does not fit the second.
pub fn misfit([tenoned, host]: [&Part; 2], span: Span, fault: &Misfit, unit: Unit) -> Diagnostic {
    let sizes =
        |gauge: Gauge| [gauge.thickness, gauge.width, gauge.depth].map(|it| unit.on_tape(it));
    let [thickness, width, length] = sizes(fault.tenon);
    let room = fault.mortise.map_or("this has no mortise there".to_owned(), |mortise| {
        let [thickness, width, depth] = sizes(mortise);
        format!("its mortise is {thickness} by {width}, and {depth} deep")
    });
    let help = match fault.mortise {
        Some(mortise) if fault.tenon.fits(mortise) => "the two are out of line: check each `at`",
        Some(_) => "give the two one section, and make the mortise a little deeper",
        None => "cut a mortise for it, or leave both to `join(a, b, tenoned)`",
    };

    let message = format!(
        "the tenon on `{}.{}` does not fit `{}`",
        tenoned.name,
        fault.end.name(),
        host.name
    );
    Diagnostic::error(&codes::MISFIT, message)
        .label(span, format!("it is {thickness} by {width}, and {length} long"))
        .label(host.span, room)
        .help(help)
}
