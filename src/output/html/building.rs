//! The parts of a plan that show the piece itself: its picture, the drawing of each part, and its
//! assembly.

use super::art::{Art, Motif};
use crate::design::Assignment;
use crate::output::assembly::{Assembly, AssemblyStep};
use crate::output::booklet::Booklet;
use crate::output::drawing::{Figure, Frame};
use crate::output::markup::Markup;
use crate::output::model::{Carvings, Finished};
use crate::output::{detail, picture, words};

const SCREENS: [(&str, Frame); 2] = [("wide", Frame::WIDE), ("narrow", Frame::NARROW)];

pub fn portrait(page: &mut Markup, art: &mut Art, booklet: &Booklet, pieces: &[Finished]) {
    let unit = booklet.design.unit;
    let Some(size) = picture::overall(unit, pieces) else { return };
    let draw = |(screen, frame): (&str, Frame)| {
        Some((screen.into(), picture::portrait(unit, pieces, Frame { height: 340.0, ..frame })?))
    };

    page.nest("section.portrait card", |page| {
        let motif = Motif::Portrait(booklet.replay.choice.clone());
        art.write_once(page, motif, || SCREENS.into_iter().map(draw).collect());
        page.leaf("p.aside", words::unbroken(&words::sentences([size])));
    });
}

pub fn details(page: &mut Markup, art: &mut Art, booklet: &Booklet, carvings: &mut Carvings) {
    if booklet.details.all.is_empty() {
        return;
    }

    page.nest("section.details", |page| {
        page.leaf("h2", "Part drawings");
        page.leaf("p.aside", detail::LEGEND);
        for detail in &booklet.details.all {
            let draw = |(screen, frame): (&str, Frame)| {
                let mut figure = Figure::new(frame.width);
                let rows = detail::draw(booklet, detail, carvings, frame.width);
                rows.into_iter().for_each(|row| figure.stack(row, 0.0));
                (screen.into(), figure)
            };

            page.with("section.detail card", &[("data-detail", &detail.number)], |page| {
                page.nest("div", |page| {
                    page.nest("h3", |page| {
                        page.leaf("span.letter", words::unbroken(&detail.name()));
                        page.text(format!(" {}", booklet.detail_heading(detail)));
                    });
                    page.leaf("p.aside", words::unbroken(&detail::blank(booklet, detail)));
                });
                let motif = Motif::Detail(detail.appearance.clone(), detail.other_marks());
                art.write_once(page, motif, || Some(SCREENS.map(draw).into()));
            });
        }
    });
}

pub fn assembly(page: &mut Markup, art: &mut Art, choice: &Assignment, assembly: &Assembly) {
    page.nest("section.assembly", |page| {
        page.leaf("h2", "Assembly");
        page.leaf("p.aside", &assembly.legend);
        for build in &assembly.builds {
            page.nest("section.build stage", |page| {
                if !build.title.is_empty() {
                    page.nest("h3", |page| {
                        page.text(format!("{} ", build.title));
                        page.leaf("span.aside", &build.note);
                    });
                }
                page.nest("ol", |page| {
                    build.steps.iter().for_each(|it| step(page, art, choice, it))
                });
            });
        }
    });
}

fn step(page: &mut Markup, art: &mut Art, choice: &Assignment, step: &AssemblyStep) {
    page.nest("li.step joining", |page| {
        page.nest("label", |page| {
            page.void("input", &[("type", &"checkbox")]);
            page.text(step.number);
        });
        page.nest("div.words", |page| {
            page.leaf("b", words::unbroken(&step.title));
            step.lines.iter().for_each(|line| page.nest("p", |page| prose(page, line)));
            if !step.caution.is_empty() {
                page.leaf("p.caution", &step.caution);
            }
        });
        if let Some(picture) = &step.picture {
            let motif = Motif::Step(choice.clone(), step.number);
            art.write_once(page, motif, || Some(vec![("exploded".into(), picture.figure())]));
        }
    });
}

fn prose(page: &mut Markup, text: &str) {
    for (text, is_name) in words::stretches(&words::unbroken(text)) {
        if is_name { page.leaf("strong", text) } else { page.text(text) }
    }
}
