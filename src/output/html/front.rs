//! The top of the report: the plot's place and its data, and the table of plans.

use indexmap::IndexSet;
use itertools::Itertools;
use serde_json::{Value, json};

use super::table;
use crate::base::units::{Cost, Length, Money, Objective, Unit};
use crate::optimize::judgement::Adviser;
use crate::output::Subject;
use crate::output::markup::Markup;
use crate::output::report::{self, TradeOffs, counted, fine};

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

pub fn header(page: &mut Markup, subject: Subject) {
    let compiled = subject.compiled;
    let shown = compiled.shown(subject.picked);

    page.nest("header", |page| {
        page.leaf("h1", subject.title);
        let space = report::design_space(&compiled.survey);
        let front = counted(compiled.front.len(), "plan");
        let left_out = match compiled.front.len() - shown.len() {
            0 => String::new(),
            hidden => format!(" Left out, as gaining too little: {}.", counted(hidden, "plan")),
        };
        let found = format!("{space}; {front} that no other found beats in every cost.");
        page.leaf("p.aside", found + &left_out);
        page.with("a.compare", &[("href", &"#choosing")], |page| page.text("Compare the plans"));
    });
}

pub fn section(page: &mut Markup, subject: Subject) {
    let compiled = subject.compiled;
    let shown = compiled.shown(subject.picked);
    let trade_offs = TradeOffs::new(subject.design, compiled);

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
        page.with("div", &[("id", &"plans")], |page| plans(page, subject, &shown, &trade_offs));
    });
    compromises(page, subject, &shown, &trade_offs);
}

/// What each compromised plan gives up and saves.
fn compromises(page: &mut Markup, subject: Subject, shown: &[usize], trade_offs: &TradeOffs) {
    let compiled = subject.compiled;
    let is_compromised = |&&index: &&usize| compiled.front[index].replay.cost.compromises > 0;
    let compromised: Vec<usize> = shown.iter().filter(is_compromised).copied().collect();
    if compromised.is_empty() {
        return;
    }

    page.nest("section.compromises card", |page| {
        page.leaf("h3", "What plans give up");
        if compiled.objectives.contains(&Objective::Compromises) {
            let rule = "A compromise is recommended only if it saves a tenth of the total.";
            page.leaf(
                "p.aside",
                format!("Plan {} is recommended. {rule}", compiled.recommended() + 1),
            );
        }
        for index in compromised {
            let losses = trade_offs.losses(index).into_iter();
            let mut losses = losses.map(|loss| format!("{} ({})", loss.quality, loss.detail));
            page.leaf("p", format!("{} {}.", trade_offs.lead(index), losses.join(" and ")));
        }
    });
}

fn plans(page: &mut Markup, subject: Subject, shown: &[usize], trade_offs: &TradeOffs) {
    let compiled = subject.compiled;
    let unit = subject.design.unit;
    let (designs, names) = designs(subject);
    let has_stability = compiled.front.iter().any(|plan| plan.replay.cost.stability.is_some());
    let mut headings = vec![("Plan", "th"), ("Material", "th.number"), ("Time", "th.number")];
    headings.push(("Precision", "th.number"));
    headings.extend(has_stability.then_some(("Stability", "th.number")));
    let has_losses = shown.iter().any(|&index| compiled.front[index].replay.cost.compromises > 0);
    headings.extend(has_losses.then_some(("Gives up", "th")));

    let has_on_hand = compiled.front.iter().any(|plan| plan.replay.cost.on_hand > Money::ZERO);
    headings.extend(has_on_hand.then_some(("On hand", "th.number")));
    headings.push(("Total", "th.number"));

    table(page, &headings, |page| {
        for &index in shown {
            let cost = compiled.front[index].replay.cost;
            page.with("tr", &[("data-pick", &index), ("title", &names[designs[index]])], |page| {
                page.nest("td", |page| page.leaf("button", index + 1));
                page.leaf("td.number", cost.material);
                page.leaf("td.number", cost.time);
                page.leaf("td.number", fine(unit, cost.precision));
                if has_stability {
                    let deflection = cost.stability.map(|deflection| fine(unit, deflection));
                    page.leaf("td.number", deflection.unwrap_or_default());
                }
                if has_losses {
                    page.leaf("td", trade_offs.qualities(index));
                }
                if has_on_hand {
                    page.leaf("td.number", price(cost.on_hand));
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
    let drawn = Adviser::new(compiled.as_drawn.clone(), &compiled.objectives, compiled.rate);
    let drawn = if has_choices { drawn.worth_a_look() } else { Vec::new() };
    let as_drawn = drawn.into_iter().map(|index| &compiled.as_drawn[index]);
    let is_an_axis = |&objective: &Objective| {
        Objective::OF_CUTTING.contains(&objective)
            || (objective == Objective::Stability && compiled.objectives.contains(&objective))
    };
    let trade_offs = TradeOffs::new(subject.design, compiled);
    let losses = (0..compiled.front.len()).map(|index| trade_offs.qualities(index));

    json!({
        "shown": compiled.shown(subject.picked),
        "givesUp": losses.collect::<Value>(),
        "unit": unit.suffix(),
        "axes": Objective::ALL.into_iter().filter(is_an_axis).map(Objective::name).collect::<Value>(),
        "plans": compiled.front.iter().map(|plan| point(&plan.replay.cost)).collect::<Value>(),
        "designOf": designs,
        "designs": names,
        "asDrawn": as_drawn.map(point).collect::<Value>(),
    })
}
