//! One plan of the report.

use itertools::Itertools;

use super::art::Art;
use super::solids::Models;
use super::{building, lists};
use crate::output::Subject;
use crate::output::assembly::Assembly;
use crate::output::booklet::{Booklet, CuttingDiagram, Row, Stage};
use crate::output::drawing::{self, Figure, Frame, Hue};
use crate::output::markup::Markup;
use crate::output::model::{self, Carvings};
use crate::output::report::{self, counted, fine};
use crate::output::words::{self, decimal};

/// What the plans of one report have in common, so that it is made or written once.
#[derive(Default)]
pub struct Shared {
    art: Art,
    carvings: Carvings,
    pub models: Models,
}

/// Without `shared`, it gives only the costs, the shopping list and the joints.
pub fn article(page: &mut Markup, subject: Subject, index: usize, mut shared: Option<&mut Shared>) {
    let design = subject.design;
    let verified = &subject.compiled.front[index];
    let choice = &verified.replay.choice;
    let booklet = shared.is_some().then(|| Booklet::new(design, verified));

    let mut pieces = Vec::new();
    let mut model = None;
    if let Some((shared, booklet)) = shared.as_mut().zip(booklet.as_ref()) {
        shared.art.begin_plan();
        pieces = model::pieces(design, choice, &mut shared.carvings);
        model = shared.models.of(design, choice, &pieces);
        building::portrait(page, &mut shared.art, booklet, &pieces);
    }
    summary(page, subject, index);

    page.nest("div.columns", |page| {
        page.nest("div", |page| {
            lists::shopping(page, design, &verified.replay);
            match &booklet {
                Some(booklet) if model.is_none() => lists::parts(page, booklet),
                _ => model.into_iter().for_each(|model| view(page, model)),
            }
            booklet.iter().filter(|_| model.is_some()).for_each(|it| lists::spares(page, it));
        });
        page.nest("div", |page| {
            lists::joints(page, design, &verified.replay);
            let last = if model.is_some() { lists::parts } else { lists::spares };
            booklet.iter().for_each(|booklet| last(page, booklet));
        });
    });

    let (Some(booklet), Some(Shared { art, carvings, .. })) = (&booklet, shared) else {
        let advice = "This job is too large for one report to draw every plan. For this one, add";
        return page.leaf("p.card", format!("{advice} --pick {} to the command.", index + 1));
    };

    page.nest("section.drawings", |page| {
        page.leaf("h2", "Drawings");
        page.leaf("p.aside", words::LEGEND);
        report::good_side(design, choice).inspect(|advice| page.leaf("p", advice));
        for (index, layout) in booklet.layouts.iter().enumerate() {
            page.with("figure.layout card", &[("data-layout", &index)], |page| {
                caption(page, booklet, layout);
                art.write(page, versions(booklet, layout));
            });
        }
    });

    page.nest("section.work", |page| {
        page.nest("div.bar", |page| {
            page.leaf("h2", "Steps");
            page.leaf("span.progress aside scripted", "");
            page.leaf("button.clear scripted", "Clear ticks");
        });
        page.leaf("p.aside", format!("{} Choose a step to see its cut.", words::STEPS_LEGEND));
        page.nest("div.bench", |page| {
            page.nest("div", |page| {
                booklet.stages().iter().for_each(|it| stage(page, booklet, it))
            });
            page.leaf("aside.scripted", "");
        });
    });

    building::details(page, art, booklet, carvings);
    Assembly::new(booklet, &pieces)
        .inspect(|assembly| building::assembly(page, art, choice, assembly));
}

fn summary(page: &mut Markup, subject: Subject, index: usize) {
    let unit = subject.design.unit;
    let verified = &subject.compiled.front[index];
    let replay = &verified.replay;
    let cost = verified.replay.cost;
    page.leaf("h2", format!("Plan {}", index + 1));

    page.nest("p.aside", |page| {
        let parts = replay.stock.iter().map(|bought| bought.parts.len()).sum::<usize>();
        page.text(format!(
            "{} in {}. ",
            counted(parts, "part"),
            counted(replay.cut_count(), "cut")
        ));
        for (name, value) in &verified.plan.overrides {
            page.text(format!("With {name} = {value}. "));
        }
        page.leaf("span.verdict", "");
    });

    let costs = [
        ("Material", Some(cost.material.to_string())),
        ("Time", Some(cost.time.to_string())),
        ("Precision", Some(fine(unit, cost.precision))),
        ("Stability", cost.stability.map(|deflection| fine(unit, deflection))),
    ];

    page.nest("dl.costs", |page| {
        for (name, value) in costs.into_iter().filter_map(|(name, value)| Some((name, value?))) {
            page.nest("div", |page| {
                page.leaf("dt", name);
                page.leaf("dd", value);
            });
        }
    });
}

fn view(page: &mut Markup, model: usize) {
    page.with("section.model card scripted", &[("data-model", &model)], |page| {
        page.leaf("h3", "In 3D");
        let attributes: [(_, &dyn std::fmt::Display); 2] = [
            ("tabindex", &0),
            ("aria-label", &"The design. Drag, or use the arrow keys, to turn it."),
        ];
        page.with("canvas", &attributes, |_| {});
        page.nest("label.bar", |page| {
            page.text("Explode");
            page.void("input", &[("type", &"range"), ("value", &0)]);
        });
        page.leaf("p.aside", "Drag to turn. Parts at joints that are not as drawn are orange.");
    });
}

fn caption(page: &mut Markup, booklet: &Booklet, layout: &CuttingDiagram) {
    page.nest("figcaption", |page| {
        page.nest("h3", |page| {
            page.leaf("span.letter", &layout.letter);
            page.text(format!(" {}", booklet.heading(layout)));
        });
        page.leaf("p.aside", booklet.names(layout.stock.iter().copied()));
        page.nest("ul", |page| {
            for pile in booklet.tally(&layout.bought.parts) {
                page.nest("li", |page| {
                    page.leaf("span.long", words::times(pile.pieces.len(), pile.name));
                    page.leaf("span.size", booklet.size(layout.bought, pile.first.size));
                });
            }
        });
    });
}

/// A layout, for a wide screen and for a narrow one.
fn versions(booklet: &Booklet, layout: &CuttingDiagram) -> [(String, Figure); 2] {
    [("wide", Frame::WIDE), ("narrow", Frame::NARROW)].map(|(width, frame)| {
        let drawing = drawing::draw(booklet, layout, frame);
        let upright = if drawing.is_upright { " upright" } else { "" };
        (format!("{width}{upright}"), drawing.whole())
    })
}

fn stage(page: &mut Markup, booklet: &Booklet, stage: &Stage) {
    let tool = stage.tool.map(|tool| format!(" tool{}", Hue::of(tool).0)).unwrap_or_default();
    page.nest(&format!("section.stage{tool}"), |page| {
        page.nest("h3", |page| {
            page.text(format!("{} ", stage.title));
            page.leaf("span", words::unbroken(&stage.settings));
            caution(page, &stage.caution);
        });
        page.nest("ol", |page| stage.rows.iter().for_each(|row| step(page, booklet, row)));
    });
}

fn step(page: &mut Markup, booklet: &Booklet, row: &Row) {
    let strokes = row.strokes.iter();
    let mut strokes =
        strokes.map(|(layout, strokes)| format!("{layout},{}", strokes.iter().join(",")));

    // The piece in hand, as shares of its stock's length and width.
    let piece = booklet.piece_in_hand(row).zip(row.strokes.first()).map(|(body, (layout, _))| {
        let (size, (low, high)) = (booklet.layouts[*layout].bought.size, body.bounds());
        let shares = [low, high].map(|at| [0, 1].map(|axis| at[axis] / size[axis].to_nm()));
        shares.as_flattened().iter().map(|&share| decimal(share, 4)).join(",")
    });

    let strokes = strokes.join(" ");
    let piece = piece.unwrap_or_default();
    let details = booklet.worked_details(&row.steps).iter().map(|it| it.number).join(" ");
    let attributes: [(_, &dyn std::fmt::Display); 3] =
        [("data-strokes", &strokes), ("data-piece", &piece), ("data-details", &details)];
    page.with("li.step", &attributes, |page| {
        page.nest("label", |page| {
            page.void("input", &[("type", &"checkbox")]);
            page.text(row.number);
        });
        page.nest("button", |page| {
            if !(row.strokes.is_empty() && details.is_empty()) {
                page.leaf("i", booklet.cut_names(row));
            }
            page.leaf("b", words::unbroken(&row.what));
            page.nest("span", |page| {
                if let Some(count) = &row.count {
                    page.leaf("strong", format!("{count} "));
                }
                let element = if row.is_as_before { "span.again" } else { "span" };
                page.leaf(element, words::unbroken(&row.lie));
            });
            caution(page, &row.caution);
            row.results.iter().for_each(|line| page.leaf("span", words::unbroken(line)));
        });
    });
}

fn caution(page: &mut Markup, text: &str) {
    if !text.is_empty() {
        page.leaf("span.caution", words::unbroken(text));
    }
}
