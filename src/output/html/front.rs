//! The top of the report: the plot's place and its data, and the table of plans.

use indexmap::IndexSet;
use serde_json::{Value, json};

use super::table;
use crate::output::Subject;
use crate::output::markup::Markup;
use crate::report::{self, counted, fine};
use crate::units::{Cost, Length, Money, Objective, Unit};

/// For each plan, which of the front's designs it makes. The design as drawn is 0.
fn designs(subject: Subject) -> (Vec<usize>, Vec<String>) {
    let drawn = subject.design.as_drawn();
    let mut known = IndexSet::from([&drawn]);
    let front = subject.compiled.front.iter();
    let designs = front.map(|plan| known.insert_full(&plan.replay.choice).0).collect();
    let names = known.iter().enumerate().map(|(index, choice)| match index {
        0 => "As drawn".into(),
        _ => {
            let changes = counted(report::changes(subject.design, choice).len(), "change");
            format!("Design {index}: {changes}")
        }
    });
    (designs, names.collect())
}

/// To the nearest hundredth.
pub fn price(money: Money) -> String {
    let cent = Money::cents(1).0;
    Money::cents(money.0.saturating_add(cent / 2).div_euclid(cent)).to_string()
}

pub fn section(page: &mut Markup, subject: Subject) {
    let compiled = subject.compiled;
    page.nest("header", |page| {
        page.leaf("h1", subject.title);
        let (space, front) = (report::design_space(&compiled.survey), compiled.front.len());
        let front = counted(front, "plan");
        page.leaf("p.aside", format!("{space}; {front} that no other found beats in every cost."));
    });
    page.nest("section.front card", |page| {
        page.nest("div.chart scripted", |page| {
            page.nest("div.controls", |page| {
                page.with("select", &[("id", &"axes"), ("aria-label", &"Axes")], |_| {});
                page.nest("label", |page| {
                    page.text("An hour costs ");
                    let rate = compiled.rate.to_f64();
                    let attributes: [(_, &dyn std::fmt::Display); 5] = [
                        ("id", &"rate"),
                        ("type", &"number"),
                        ("min", &0),
                        ("step", &"any"),
                        ("value", &rate),
                    ];
                    page.void("input", &attributes);
                });
                let slider: [(_, &dyn std::fmt::Display); 3] =
                    [("id", &"slider"), ("type", &"range"), ("aria-label", &"Hourly rate")];
                page.void("input", &slider);
            });
            page.with("svg", &[("id", &"plot"), ("aria-label", &"The costs of the plans")], |_| {});
            page.with("ul", &[("id", &"legend")], |_| {});
        });
        page.with("div", &[("id", &"plans")], |page| plans(page, subject));
    });
}

fn plans(page: &mut Markup, subject: Subject) {
    let (compiled, unit) = (subject.compiled, subject.design.unit);
    let (designs, names) = designs(subject);
    let has_stability = compiled.front.iter().any(|plan| plan.replay.cost.stability.is_some());
    let mut headings = vec![("Plan", "th"), ("Material", "th.number"), ("Time", "th.number")];
    headings.push(("Precision", "th.number"));
    headings.extend(has_stability.then_some(("Stability", "th.number")));
    headings.push(("Total", "th.number"));
    table(page, &headings, |page| {
        for (index, (plan, &design)) in compiled.front.iter().zip(&designs).enumerate() {
            let cost = plan.replay.cost;
            page.with("tr", &[("data-pick", &index), ("title", &names[design])], |page| {
                page.nest("td", |page| page.leaf("button", index + 1));
                page.leaf("td.number", cost.material);
                page.leaf("td.number", cost.time);
                page.leaf("td.number", fine(unit, cost.precision));
                if has_stability {
                    let deflection = cost.stability.map(|deflection| fine(unit, deflection));
                    page.leaf("td.number", deflection.unwrap_or_default());
                }
                page.leaf("td.number total", price(cost.total(compiled.rate)));
            });
        }
    });
}

pub fn data(subject: Subject) -> Value {
    let compiled = subject.compiled;
    let unit = if subject.design.unit == Unit::Inch { Unit::Inch } else { Unit::Millimetre };
    let length = |length: Length| length.to_nm() / unit.size().to_nm();
    let point = |cost: &Cost| {
        json!({
            "material": cost.material.to_f64(),
            "time": cost.time.to_seconds(),
            "precision": length(cost.precision),
            "stability": length(cost.stability.unwrap_or_default()),
        })
    };
    let (designs, names) = designs(subject);
    let has_choices = subject.design.decisions.iter().any(|decision| decision.options.len() > 1);
    let as_drawn = compiled.as_drawn.iter().filter(|_| has_choices);
    let is_an_axis = |&objective: &Objective| {
        objective != Objective::Stability || compiled.objectives.contains(&objective)
    };
    json!({
        "unit": unit.suffix(),
        "axes": Objective::ALL.into_iter().filter(is_an_axis).map(Objective::name).collect::<Value>(),
        "plans": compiled.front.iter().map(|plan| point(&plan.replay.cost)).collect::<Value>(),
        "designOf": designs,
        "designs": names,
        "asDrawn": as_drawn.map(point).collect::<Value>(),
    })
}
