//! The picked plan for paper.

mod building;
mod labels;
mod pages;
mod paint;
mod sections;

use std::io;

use itertools::Itertools;

use super::Subject;
use super::drawing::Font;
use crate::base::units::Unit;

/// Points to a unit of a figure, which makes the smallest label 8 points high.
const SCALE: f64 = 0.727;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Paper {
    A4,
    Letter,
}

impl Paper {
    /// The paper that goes with a design's unit.
    pub fn usual(unit: Unit) -> Self {
        if unit == Unit::Inch { Self::Letter } else { Self::A4 }
    }

    /// Its width and height, in a figure's units.
    fn size(self) -> [f64; 2] {
        match self {
            Self::A4 => [210.0, 297.0],
            Self::Letter => [215.9, 279.4],
        }
        .map(millimetres)
    }
}

/// A length on paper, in a figure's units.
fn millimetres(length: f64) -> f64 {
    length * 72.0 / 25.4 / SCALE
}

pub fn pdf(subject: Subject, paper: Paper) -> io::Result<Vec<u8>> {
    let booklet = subject.booklet();
    let mut pages = pages::Pages::new(paper);
    sections::write(&mut pages, subject, &booklet);
    let mut pages = pages.finish(subject.title);
    pages.extend(labels::pages(&booklet, subject.title, paper));
    paint::document(subject.title, &pages)
}

/// The characters of the picked plan's names that the PDF's font lacks.
pub fn unprintable(subject: Subject) -> Vec<char> {
    let design = subject.design;
    let verified = &subject.compiled.front[subject.picked];
    let parts = design.parts.iter().map(|part| &part.name);
    let materials = verified.replay.stock.iter().map(|bought| bought.material).unique();
    let tools = verified.replay.steps.iter().filter_map(|work| work.tool).unique();
    let names = (parts.chain(materials.map(|material| &design.materials[material].name)))
        .chain(tools.map(|tool| &design.tools[tool].name))
        .chain(verified.plan.choices.iter().flat_map(|(name, chosen)| [name, chosen]));
    let characters = names.map(String::as_str).chain([subject.title]).flat_map(str::chars).unique();
    let is_missing = |character| [Font::Body, Font::Strong].map(|font| font.glyph(character));
    characters.filter(|&character| is_missing(character).contains(&None)).collect()
}
