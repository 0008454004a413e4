//! Fills pages from the top down, and starts a new one where something does not fit.

use super::{Paper, millimetres};
use crate::output::drawing::{Figure, Font, Frame, Ink};

pub const WIDTH: f64 = Frame::WIDE.width;

pub struct Pages {
    size: [f64; 2],
    done: Vec<Figure>,
    body: Figure,
    /// Headings, which wait for what follows so that none is left alone at the foot of a page.
    waiting: Figure,
}

/// A column of a table.
#[derive(Clone, Copy)]
pub enum Column {
    Text(&'static str, f64),
    Number(&'static str, f64),
}

fn margin() -> f64 {
    millimetres(12.0)
}

impl Pages {
    pub fn new(paper: Paper) -> Self {
        let body = Figure::new(WIDTH);
        let waiting = Figure::new(WIDTH);
        Self { size: paper.size(), done: Vec::new(), body, waiting }
    }

    /// How much of a page's height can be filled.
    pub fn depth(&self) -> f64 {
        self.size[1] - 2.0 * margin() - 22.0
    }

    pub fn has_room(&self, height: f64) -> bool {
        self.body.height + self.waiting.height + height <= self.depth()
    }

    pub fn turn(&mut self) {
        if !self.body.marks.is_empty() {
            self.done.push(std::mem::replace(&mut self.body, Figure::new(WIDTH)));
        }
    }

    pub fn put(&mut self, figure: Figure) {
        if !self.has_room(figure.height) {
            self.turn();
        }
        self.body.stack(std::mem::replace(&mut self.waiting, Figure::new(WIDTH)), 0.0);
        self.body.stack(figure, 0.0);
    }

    /// Adds something that must be on the same page as the next thing.
    pub fn lead(&mut self, figure: Figure) {
        self.waiting.stack(figure, 0.0);
    }

    pub fn is_leading(&self) -> bool {
        !self.waiting.marks.is_empty()
    }

    pub fn skip(&mut self, height: f64) {
        self.body.height += height;
    }

    pub fn heading(&mut self, text: &str) {
        self.skip(18.0);
        let mut heading = paragraph(text, Font::Heading);
        heading.height += 3.0;
        self.lead(heading);
    }

    /// A table whose headings are repeated on each page.
    pub fn table(&mut self, columns: &[Column], rows: impl IntoIterator<Item = Vec<String>>) {
        let names = columns.iter().map(|(Column::Text(name, _) | Column::Number(name, _))| *name);
        let names: Vec<_> = names.map(String::from).collect();
        for (index, cells) in rows.into_iter().enumerate() {
            let row = row(columns, &cells, Font::Body);
            if index == 0 || !self.has_room(row.height) {
                self.lead(self::row(columns, &names, Font::Note));
            }
            self.put(row);
        }
    }

    /// Whole pages, each with its number.
    pub fn finish(mut self, title: &str) -> Vec<Figure> {
        self.put(Figure::new(WIDTH));
        self.turn();
        let ([width, height], count) = (self.size, self.done.len());
        let left = (width - WIDTH) / 2.0;
        let foot = height - margin() - 4.0;

        let pages = self.done.into_iter().enumerate().map(|(index, body)| {
            let mut page = Figure::new(width);
            page.place(body, [left, margin()]);
            let number = format!("{} of {count}", index + 1);
            page.text([left, foot], Font::Note.shortened(title, WIDTH / 2.0), Font::Note);
            page.text([left + WIDTH - Font::Note.width(&number), foot], number, Font::Note);
            Figure { height, ..page }
        });
        pages.collect()
    }
}

pub fn paragraph(text: &str, font: Font) -> Figure {
    let mut figure = Figure::new(WIDTH);
    figure.paragraph(0.0, WIDTH, text, font);
    figure
}

/// One row of a table, ruled below.
pub fn row(columns: &[Column], cells: &[String], font: Font) -> Figure {
    const GAP: f64 = 14.0;
    let mut row = Figure::new(WIDTH);
    let mut left = 0.0;
    for (column, text) in columns.iter().zip(cells) {
        let (Column::Text(_, width) | Column::Number(_, width)) = *column;
        let mut cell = Figure::new(width);
        let indent = match column {
            Column::Text(..) => 0.0,
            Column::Number(..) => (width - font.width(text) - 0.01).max(0.0),
        };
        cell.paragraph(indent, width - indent, text, font);
        row.place(cell, [left, 2.0]);
        left += width + GAP;
    }
    ruled(row)
}

pub fn ruled(mut figure: Figure) -> Figure {
    figure.height += 2.0;
    figure.line([[0.0, figure.height], [WIDTH, figure.height]], Ink::Rule);
    figure
}
