//! A plan's tables: what to buy, the joints, the parts and the offcuts.

use itertools::Itertools;

use super::table;
use crate::design::Design;
use crate::output::booklet::{self, Booklet, KEEP_NOTE, Pile};
use crate::output::markup::Markup;
use crate::output::report::Supplies;
use crate::output::words;
use crate::plan::Replay;

pub fn shopping(page: &mut Markup, design: &Design, replay: &Replay) {
    page.nest("section.shopping card", |page| {
        page.leaf("h3", "Shopping list");
        let headings =
            [("Buy", "th.number"), ("Stock", "th"), ("Each", "th.number"), ("Price", "th.number")];
        table(page, &headings, |page| {
            for order in booklet::shopping_list(design, replay) {
                page.nest("tr", |page| {
                    page.leaf("td.number", order.count);
                    page.nest("td", |page| {
                        page.text(format!("{}, ", words::unbroken(&order.material)));
                        page.leaf("b.size", &order.size);
                    });
                    page.leaf("td.number", order.price());
                    page.leaf("td.number", order.sum());
                });
            }
            page.nest("tr.sum", |page| {
                ["", "Total", ""].iter().for_each(|text| page.leaf("td", text));
                page.leaf("td.number", replay.cost.material);
            });
        });
        booklet::yard_notes(design, replay).iter().for_each(|note| page.leaf("p", note));
        supplies(page, design, replay);
    });
}

fn supplies(page: &mut Markup, design: &Design, replay: &Replay) {
    let supplies = Supplies::new(design, &replay.choice);
    if supplies.is_empty() {
        return;
    }

    let price = if supplies.lines().any(|line| line.price.is_some()) { "Price" } else { "" };
    let headings = [("Buy", "th.number"), ("Hardware and banding", "th"), (price, "th.number")];
    table(page, &headings, |page| {
        for line in supplies.lines() {
            page.nest("tr", |page| {
                page.leaf("td.number", &line.amount);
                page.leaf("td", words::unbroken(&line.what));
                page.leaf("td.number", line.price.map(|it| it.to_string()).unwrap_or_default());
            });
        }
    });
    supplies.in_all(replay.cost.material).inspect(|sum| page.leaf("p", sum));
}

pub fn joints(page: &mut Markup, design: &Design, replay: &Replay) {
    let joints = booklet::joints(design, &replay.choice);
    if joints.is_empty() {
        return;
    }

    page.nest("section.joints card", |page| {
        page.leaf("h3", "Joints and choices");
        let changed = joints.iter().filter(|joint| joint.drawn.is_some()).count();
        page.leaf(
            "p.aside",
            match changed {
                0 => "All are as drawn.".into(),
                _ => format!("Not as drawn: {changed} of {}.", joints.len()),
            },
        );
        table(page, &[("Name", "th"), ("Chosen", "th"), ("Drawn as", "th")], |page| {
            for joint in joints {
                let element = if joint.drawn.is_some() { "tr.changed" } else { "tr" };
                page.with(element, &[("data-decision", &joint.decision)], |page| {
                    page.nest("td.long", |page| {
                        page.text(joint.name);
                        page.leaf("div.aside", words::unbroken(&joint.effect));
                    });
                    page.leaf("td", joint.chosen);
                    page.leaf("td", joint.drawn.unwrap_or_default());
                });
            }
        });
    });
}

pub fn parts(page: &mut Markup, booklet: &Booklet) {
    let items = booklet.items();
    page.nest("section.parts card", |page| {
        page.leaf("h3", format!("Parts: {}", items.len()));
        let headings = [("Count", "th.number"), ("Part", "th"), ("Size", "th"), ("In", "th")];
        table(page, &headings, |page| {
            for Pile { name, first: made, pieces } in
                booklet.tally(items.iter().map(|item| item.made))
            {
                let first = &items[pieces[0]];
                let notes = [booklet.material(first.bought).name.clone(), booklet.shape(made)];
                page.nest("tr", |page| {
                    page.leaf("td.number", pieces.len());
                    page.nest("td.long", |page| {
                        page.text(name);
                        page.leaf(
                            "div.aside",
                            notes.iter().filter(|note| !note.is_empty()).join(", "),
                        );
                    });
                    let size = words::readings(
                        booklet.design.unit,
                        booklet.part_sides(items[pieces[0]].bought, made),
                    );
                    page.leaf("td", words::unbroken(&size));
                    page.leaf("td", booklet::drawings(booklet, &items, &pieces));
                });
            }
        });
    });
}

pub fn spares(page: &mut Markup, booklet: &Booklet) {
    let spares = booklet.spares();
    page.nest("section.spares card", |page| {
        page.leaf("h3", "Offcuts worth keeping");
        if spares.is_empty() {
            return page.leaf("p.aside", "None is large enough.");
        }
        page.leaf("p.aside", KEEP_NOTE);
        let headings = [("Count", "th.number"), ("Material", "th"), ("Size", "th"), ("From", "th")];
        table(page, &headings, |page| {
            for spare in &spares {
                page.nest("tr", |page| {
                    page.leaf("td.number", spare.count);
                    page.leaf("td.long", &spare.material);
                    page.leaf("td.size", &spare.size);
                    page.leaf("td", &spare.from);
                });
            }
        });
        let lines = spares.iter().filter_map(|spare| spare.line.as_ref()).join("\n");
        if !lines.is_empty() {
            page.nest("p.aside bar", |page| {
                page.text("To use them in your next design:");
                page.leaf("button.copy scripted", "Copy");
            });
            page.leaf("pre", lines);
        }
    });
}
