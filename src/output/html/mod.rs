//! The report: one file with the front and its plans, which needs no network.
//!
//! The picked plan is in the page, so that it reads without scripts. The others wait in templates.

mod art;
mod building;
mod front;
mod lists;
mod plan;
mod solids;

use itertools::Itertools;

use super::drawing::Hue;
use super::markup::Markup;
use super::{Subject, svg};

/// Once the report has this many bytes, further plans go without drawings and steps.
const BUDGET: usize = 12 << 20;
const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";
const STYLE: &str = include_str!("report.css");
/// The last shows the first plan, so the others must be listening by then.
const SCRIPTS: [&str; 4] = [
    include_str!("steps.js"),
    include_str!("model.js"),
    include_str!("front.js"),
    include_str!("plans.js"),
];

pub fn html(subject: Subject) -> String {
    let mut page = Markup::default();
    page.trusted("<!doctype html>\n");
    page.with("html", &[("lang", &"en")], |page| {
        page.nest("head", |page| head(page, subject));
        page.nest("body", |page| body(page, subject));
    });
    page.finish()
}

fn head(page: &mut Markup, subject: Subject) {
    page.void("meta", &[("charset", &"utf-8")]);
    page.void("meta", &[("name", &"viewport"), ("content", &"width=device-width,initial-scale=1")]);
    page.void("meta", &[("http-equiv", &"Content-Security-Policy"), ("content", &POLICY)]);
    page.void("link", &[("rel", &"icon"), ("href", &"data:,")]);
    page.leaf("title", format!("{}: cutting plans", subject.title));

    page.nest("style", |page| {
        page.trusted(STYLE);
        page.trusted(&svg::styles());
        Hue::all()
            .for_each(|hue| page.trusted(&format!(".tool{}{{--tool:{}}}\n", hue.0, hue.colour())));
    });
}

fn body(page: &mut Markup, subject: Subject) {
    let compiled = subject.compiled;
    page.with("svg.definitions", &[("aria-hidden", &true)], svg::definitions);
    front::header(page, subject);
    let best = compiled.objectives.iter().map(|&objective| compiled.least(objective));
    let order = [subject.picked, compiled.recommended()].into_iter().chain(best);

    let mut shared = plan::Shared::default();
    for index in order.chain(0..compiled.front.len()).unique() {
        let is_whole = page.bytes() + shared.models.bytes() < BUDGET;
        let element = if index == subject.picked { "main" } else { "template" };
        page.with(element, &[("data-plan", &index)], |page| {
            plan::article(page, subject, index, is_whole.then_some(&mut shared));
        });
        page.trusted("\n");
    }

    // The style sheet moves it up on a wide screen.
    page.with("div", &[("id", &"choosing")], |page| front::section(page, subject));
    data(page, "front-data", &front::data(subject));
    data(page, "model-data", &shared.models.data());
    for script in SCRIPTS {
        page.with("script", &[("type", &"module")], |page| page.trusted(script));
    }
}

fn data(page: &mut Markup, id: &str, value: &serde_json::Value) {
    // With no `<` in it, no name can end the element.
    let json = value.to_string().replace('<', "\\u003c");
    page.with("script", &[("type", &"application/json"), ("id", &id)], |page| page.trusted(&json));
}

/// A table. A heading is a text and an element, such as `th.number`.
fn table(page: &mut Markup, headings: &[(&str, &str)], rows: impl FnOnce(&mut Markup)) {
    page.nest("div.scroll", |page| {
        page.nest("table", |page| {
            page.nest("thead", |page| {
                page.nest("tr", |page| headings.iter().for_each(|(text, th)| page.leaf(th, text)));
            });
            page.nest("tbody", rows);
        });
    });
}
