//! Says why a part cannot be made, and what to change.

use super::codes;
use super::stock::StockCatalogue;
use super::vet::Fault;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::Size;
use crate::base::units::{Length, Unit};
use crate::design::{MaterialId, MaterialKind, Part};
use crate::optimize::packing::Offer;
use crate::optimize::schedule::{Limit, Refusal};

/// What could not be made: a part, or a grain run named for its first part.
pub struct Subject<'a> {
    pub part: &'a Part,
    pub run: Option<Span>,
    pub material: MaterialId,
    pub size: Size,
    /// Whether it may lie across a sheet.
    pub may_turn: bool,
}

impl Subject<'_> {
    pub(super) fn name(&self) -> String {
        let name = &self.part.name;
        if self.run.is_some() {
            format!("the grain run from `{name}`")
        } else {
            format!("`{name}`")
        }
    }

    pub(super) fn span(&self) -> Span {
        self.run.unwrap_or(self.part.span)
    }
}

/// Exact where that is short, and otherwise as the tape shows it.
pub(super) fn shown(unit: Unit, length: Length) -> String {
    let exact = unit.exact(length);
    let decimals = exact.split('.').nth(1).map_or(0, |rest| rest.len() - unit.suffix().len());
    if decimals <= 3 { exact } else { unit.on_tape(length) }
}

fn usable(offer: &Offer) -> [Length; 2] {
    [0, 1].map(|axis| (offer.size[axis] - offer.trim[axis] * 2).max(Length::ZERO))
}

impl StockCatalogue<'_> {
    pub(super) fn explain(&self, subject: &Subject, fault: &Fault) -> Diagnostic {
        match fault {
            Fault::Misfit => self.misfit(subject),
            Fault::NoLayout => self.no_layout(subject),
            Fault::Refused(refusal) => self.refused(subject, refusal),
        }
    }

    pub(super) fn stock_line(&self, material: MaterialId, size: Option<Size>) -> String {
        let material = &self.shop.design.materials[material];
        let unit = self.shop.design.unit;
        let step = if unit == Unit::Inch { Length::inches(12) } else { Length::mm(100) };
        let side = |axis: usize| {
            size.map_or("…".into(), |size| unit.exact(step * (size[axis].0 / step.0 + 1)))
        };

        let width =
            if material.width.is_none() { format!(", width = {}", side(1)) } else { String::new() };
        format!("`stock {} {{ length = {}{width}, price = … }}`", material.name, side(0))
    }

    fn no_layout(&self, subject: &Subject) -> Diagnostic {
        let design = self.shop.design;
        let material = &design.materials[subject.material];
        let [length, width, _] = subject.size.map(|side| shown(design.unit, side));
        let message = format!(
            "found no way to get {} out of the {}; it may not fit",
            subject.name(),
            material.name
        );

        let offers = self.offers(subject.material).iter();
        let largest = offers.max_by_key(|offer| usable(offer));
        let bigger = self.stock_line(subject.material, Some(subject.size));
        Diagnostic::error(&codes::NO_LAYOUT, message)
            .label(subject.span(), format!("laid out at {length} by {width}"))
            .label(
                largest.map_or(material.span, |offer| design.stock[offer.stock].span),
                "the largest that there is",
            )
            .help(format!("add clear stock with room to spare: {bigger}"))
    }

    fn misfit(&self, subject: &Subject) -> Diagnostic {
        let design = self.shop.design;
        let material = &design.materials[subject.material];
        let name = subject.name();
        let wood = &material.name;
        let show = |length| shown(design.unit, length);
        let [length, width, _] = subject.size;
        let offers = self.offers(subject.material);
        let fits = |size: [Length; 2]| {
            offers.iter().find(|offer| (0..2).all(|axis| size[axis] <= usable(offer)[axis]))
        };

        let Some(largest) = offers.iter().max_by_key(|offer| usable(offer)) else {
            return Diagnostic::error(
                &crate::language::elaborate::codes::NO_STOCK,
                format!("there is no {wood} to cut {name} from"),
            )
            .label(subject.span(), format!("made of {wood}"))
            .label(material.span, "this material has no stock")
            .help(format!("say what can be bought: {}", self.stock_line(subject.material, None)));
        };

        let too_big = |message: String| Diagnostic::error(&codes::PART_TOO_BIG, message);
        let span_of = |offer: &Offer| design.stock[offer.stock].span;
        let bigger = self.stock_line(subject.material, Some(subject.size));
        let trimmed = if largest.trim[0] > Length::ZERO { " once trimmed" } else { "" };
        let by = |[length, width]: [Length; 2]| format!("{} by {}", show(length), show(width));
        let turned = fits([width, length]).filter(|_| subject.may_turn);
        if let Some(offer) = fits([length, width]).or(turned) {
            return too_big(format!("{name} does not fit between the defects of any {wood}"))
                .label(subject.span(), format!("{} of clear wood needed", by([length, width])))
                .label(span_of(offer), "big enough, but for its defects")
                .help(format!("add clear stock: {bigger}"));
        }

        if material.kind == MaterialKind::Lumber && width > largest.size[1] {
            return too_big(format!("{name} is wider than a {wood} board"))
                .label(subject.span(), format!("{} needed", show(width)))
                .label(material.span, format!("the boards are {} wide", show(largest.size[1])))
                .help("make it of wider lumber, or of a sheet");
        }

        if material.kind == MaterialKind::Lumber {
            return too_big(format!("{name} is longer than any {wood} board"))
                .label(subject.span(), format!("{} needed", show(length)))
                .label(
                    span_of(largest),
                    format!("the longest is {}{trimmed}", show(usable(largest)[0])),
                )
                .help(format!("add a longer board: {bigger}"));
        }

        if let Some(offer) =
            fits([width, length]).filter(|_| material.grain && subject.run.is_none())
        {
            return too_big(format!("{name} fits no {wood} sheet along the grain"))
                .label(
                    subject.span(),
                    format!("{} along the grain and {} across it", show(length), show(width)),
                )
                .label(span_of(offer), format!("this is {}{trimmed}", by(usable(offer))))
                .help(
                    "it would fit if turned: swap its length and width, or give it `grain = false`",
                );
        }

        too_big(format!("{name} is bigger than any {wood} sheet"))
            .label(subject.span(), format!("{} needed", by([length, width])))
            .label(span_of(largest), format!("the largest is {}{trimmed}", by(usable(largest))))
            .help(format!("add a bigger sheet: {bigger}"))
    }

    fn refused(&self, subject: &Subject, refusal: &Refusal) -> Diagnostic {
        let design = self.shop.design;
        let work = refusal.work;
        let wood = &design.materials[subject.material].name;
        let message = format!("{} needs a {work} that no tool can make", subject.name());
        let mut diagnostic = Diagnostic::error(&codes::NO_TOOL, message)
            .label(subject.span(), format!("this part, in {wood}"));
        for (id, tool) in design.tools.iter().enumerate() {
            let limits =
                refusal.limits.iter().filter(|(tool, _)| *tool == id).map(|(_, limit)| limit);
            let mut reasons: Vec<String> =
                limits.clone().filter_map(|limit| reason(design.unit, limit)).take(2).collect();
            if reasons.is_empty() && limits.count() > 0 {
                reasons.push("cannot hold the piece for this cut".into());
            }
            if !reasons.is_empty() {
                diagnostic = diagnostic.label(
                    tool.span,
                    format!("`{}` {}", tool.name, reasons.join("; turned another way, it ")),
                );
            }
        }
        let tool = match work {
            "cut" | "notch" | "cut-out" => "my_jigsaw { kind = jigsaw, kerf = 1.5mm }",
            "hole" | "row of holes" | "hinge cup" | "slanting hole" => "my_drill { kind = drill }",
            "mortise" | "stopped groove" => "my_router { kind = router }",
            "pocket hole" => "my_jig { kind = pocket_jig }",
            "set of tails" | "set of pins" => "my_jig { kind = dovetail_jig }",
            "set of fingers" => "my_jig { kind = box_joint_jig }",
            "taper" | "hollow arc" | "crown" | "round corner" => {
                "my_band_saw { kind = band_saw, kerf = 1mm }"
            }
            _ => "my_table_saw { kind = table_saw, kerf = 3mm }",
        };
        let host = if tool.starts_with("my_jig ") { " and the tool that it guides" } else { "" };
        diagnostic.help(format!(
            "change the part, or add a tool that may cut {wood}: `tool {tool}`{host}; \
             if it is your first, `use std.shops.garage` keeps the usual ones beside it"
        ))
    }

    /// `is_proven` is false where the search only failed to find a way.
    pub fn shortage(&self, material: MaterialId, is_proven: bool) -> Diagnostic {
        let design = self.shop.design;
        let wood = &design.materials[material].name;
        // A plan by hand may leave less over size for milling.
        let message = if is_proven && !design.mills(material) {
            format!("there is not enough {wood} for all the parts")
        } else {
            format!("found no way to get all the parts out of the {wood}; there may not be enough")
        };

        let mut diagnostic = Diagnostic::error(&codes::NOT_ENOUGH_STOCK, message);
        let limited = design
            .stock
            .iter()
            .filter(|stock| stock.material == material)
            .filter_map(|stock| Some((stock.span, stock.count?)));

        for (span, count) in limited.take(5) {
            diagnostic = diagnostic.label(span, format!("only {count} of these"));
        }

        if diagnostic.labels.is_empty() {
            diagnostic = diagnostic.label(design.materials[material].span, "this material");
        }

        diagnostic.help(format!(
            "raise a `count`, or add stock to buy: {}",
            self.stock_line(material, None)
        ))
    }
}

fn reason(unit: Unit, limit: &Limit) -> Option<String> {
    let show = |length| shown(unit, length);
    Some(match *limit {
        Limit::Miter { needed, most } => format!("swings to {most}, and {needed} is needed"),
        Limit::Bevel { needed, most } => format!("tilts to {most}, and {needed} is needed"),
        Limit::Width { needed, most } => {
            format!("cuts {} across, and {} is needed", show(most), show(needed))
        }
        Limit::Depth { needed, most } => {
            format!("cuts {} deep, and {} is needed", show(most), show(needed))
        }
        Limit::Hold { least } => format!("needs {} on one side to hold", show(least)),
        Limit::NarrowRip { least } => format!("rips nothing under {}", show(least)),
        Limit::WideRip { most } => format!("rips nothing over {}", show(most)),
        Limit::Panel { most } => format!("takes nothing wider than {}", show(most)),
        Limit::Kerf { needed, least } => {
            format!("cuts a slot {} wide, and {} is needed", show(least), show(needed))
        }
        Limit::Pose => return None,
    })
}
