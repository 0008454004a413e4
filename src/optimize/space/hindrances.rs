//! Says why a part cannot be milled or glued up, and what to change.
//!
//! A plan by hand may leave less over size, so none of these claims that there is no plan.

use super::codes;
use super::faults::{Subject, shown};
use super::stock::StockCatalogue;
use super::vet::Fault;
use crate::base::diagnostic::Diagnostic;
use crate::design::{Material, ToolKind};
use crate::optimize::milling::Hindrance;

impl StockCatalogue<'_> {
    pub(super) fn hindered(&self, subject: &Subject, hindrance: &Hindrance) -> Diagnostic {
        let design = self.shop.design;
        let material = &design.materials[subject.material];
        let show = |length| shown(design.unit, length);
        let (name, wood) = (subject.name(), &material.name);
        let no_way = |remark: String| {
            let message = format!("found no way to make {name} of {wood}");
            Diagnostic::error(&codes::NO_LAYOUT, message).label(subject.span(), remark)
        };
        let milled_at_most =
            |widest| format!("the widest piece that can be had and milled is {}", show(widest));

        match *hindrance {
            Hindrance::Refused(ref refusal) => {
                self.explain(subject, &Fault::Refused(refusal.clone()))
            }
            Hindrance::NoMachine(kind) => no_machine(subject, material, kind),
            Hindrance::Beyond { tool, field, needed, limit } => {
                let tool = &design.tools[tool];
                Diagnostic::error(&codes::NO_TOOL, format!("`{}` cannot mill {name}", tool.name))
                    .label(subject.span(), format!("this comes to {} there", show(needed)))
                    .label(tool.span, format!("its `{field}` is {}", show(limit)))
                    .help(format!(
                        "change the part, or say what yours takes: `{}.{field} = …`",
                        tool.name
                    ))
            }
            Hindrance::TooLong { length } => {
                no_way(format!("it is roughed out {} long, and no board has that", show(length)))
                    .help(more_boards(material, "lengths", self.stock_line(subject.material, None)))
            }
            Hindrance::NoRoom([length, width, _]) => {
                let size = format!("{} by {}", show(length), show(width));
                no_way(format!(
                    "it is roughed out at {size}, and no board has that much clear wood"
                ))
                .help(more_boards(
                    material,
                    "widths",
                    self.stock_line(subject.material, None),
                ))
            }
            Hindrance::TooWide { widest } => no_way(milled_at_most(widest))
                .help("make it narrower, or let it be glued up with `glued = true`"),
            Hindrance::TooWideAndThick { widest } => no_way(milled_at_most(widest))
                .help("its layers can lie neither flat nor on edge, so make it of several parts"),
            Hindrance::TooFewStrips { fewest } => {
                no_way(format!("it takes at least {fewest} strips"))
                    .help("raise `strips`, or leave it out to have it chosen")
            }
            Hindrance::TooManyLayers => no_way("it would have too many layers".into())
                .help("use thicker lumber, or ask for fewer `strips`"),
        }
    }
}

fn no_machine(subject: &Subject, material: &Material, kind: ToolKind) -> Diagnostic {
    let kind = kind.name();
    let why = match material.rough {
        Some(_) => format!("{} is rough lumber", material.name),
        None => format!("it is not as thick as one or more whole pieces of {}", material.name),
    };
    let help = match material.rough {
        Some(_) => "a jointer and a planer: `tool jointer { kind = jointer }`, ",
        None => "one: ",
    };

    Diagnostic::error(&codes::NO_TOOL, format!("{} needs a {kind}", subject.name()))
        .label(subject.span(), why)
        .help(format!(
            "add {help}`tool planer {{ kind = planer }}`; or `use std.shops.garage`, which has both"
        ))
}

/// `field` says which boards can be bought of lumber that is sold by volume.
fn more_boards(material: &Material, field: &str, stock_line: String) -> String {
    match material.rough.and_then(|rough| rough.sold_by) {
        Some(_) => format!("say what the yard has: `{}.{field} = (…)`", material.name),
        None => format!("add a bigger board: {stock_line}"),
    }
}
