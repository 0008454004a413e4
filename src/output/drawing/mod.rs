//! A layout to scale, with every part named and sized and every cut numbered.

pub mod badge;
mod banding;
mod bevels;
mod board;
mod canvas;
mod figure;
mod font;
mod ink;
mod key;
mod room;
mod sheet;

pub use figure::{Figure, Mark, Rect, Spot, between, distance, flow};
pub use font::{Font, font_file};
pub use ink::{Colour, HATCH_PITCH, Hue, Ink, Shade};
pub use room::{Room, around, spread};

use super::booklet::{Booklet, CuttingDiagram};
use crate::design::MaterialKind;

/// The room that a drawing has.
#[derive(Clone, Copy)]
pub struct Frame {
    pub width: f64,
    /// The most that the stock itself may take.
    pub height: f64,
    /// Whether a sheet has its length down the page.
    pub is_upright: bool,
}

impl Frame {
    pub const WIDE: Self = Self { width: 720.0, height: 520.0, is_upright: false };
    /// A phone.
    pub const NARROW: Self = Self { width: 340.0, height: 620.0, is_upright: true };
}

pub struct Drawing {
    pub figure: Figure,
    /// The lines below it: edge views, and a key to the tools and to what had no room for a label.
    pub notes: Vec<Figure>,
    /// How many labels and numbers were moved aside or left out.
    pub crowding: usize,
    pub is_upright: bool,
}

pub fn draw(booklet: &Booklet, layout: &CuttingDiagram, frame: Frame) -> Drawing {
    match booklet.material(layout.bought).kind {
        MaterialKind::Lumber => board::draw(booklet, layout, frame),
        MaterialKind::Sheet => sheet::draw(booklet, layout, frame),
    }
}

impl Drawing {
    pub fn whole(mut self) -> Figure {
        self.notes.into_iter().for_each(|line| self.figure.stack(line, 0.0));
        self.figure
    }
}

/// A layout's letter, what it is cut from, and the names of its boards or sheets.
pub fn caption(booklet: &Booklet, layout: &CuttingDiagram, width: f64) -> Figure {
    let mut figure = Figure::new(width);
    let letter = Font::Heading.width(&layout.letter) + 10.0;
    figure.text([0.0, 15.0], &layout.letter, Font::Heading);
    figure.height = 7.0;
    let heading = booklet.heading(layout);
    let names = booklet.names(layout.stock.iter().copied());
    let after = letter + Font::Strong.width(&heading) + 12.0;
    figure.paragraph(letter, width - letter, &heading, Font::Strong);

    if after + Font::Body.width(&names) <= width {
        figure.text([after, figure.height - Font::Strong.leading() / 2.0], names, Font::Body);
    } else {
        figure.paragraph(letter, width - letter, &names, Font::Size);
    }

    figure.height += 3.0;
    figure
}

pub fn captioned(booklet: &Booklet, layout: &CuttingDiagram, frame: Frame) -> Figure {
    let mut figure = caption(booklet, layout, frame.width);
    figure.stack(draw(booklet, layout, frame).whole(), 0.0);
    figure
}
