//! A label for each piece, on the grid of the usual sheets of address labels.

use super::{Paper, millimetres};
use crate::output::booklet::{Booklet, Item};
use crate::output::drawing::{Figure, Font, Ink, Rect};
use crate::output::{report, words};

/// With more pieces than this, each part gets one label, for its pile.
const MOST_LABELS: usize = 600;
const COLUMNS: usize = 3;
const PADDING: f64 = 11.0;

pub fn pages(booklet: &Booklet, title: &str, paper: Paper) -> Vec<Figure> {
    // The rows, and in millimetres a label's size and the gap between columns.
    let (rows, size, gap) = match paper {
        Paper::A4 => (8, [63.5, 33.9], 2.5),
        Paper::Letter => (10, [66.675, 25.4], 3.175),
    };

    let (size, gap, [width, height]) = (size.map(millimetres), millimetres(gap), paper.size());
    let items = booklet.items();
    let labels: Vec<_> = match items.len() > MOST_LABELS {
        true => {
            let piles = booklet.tally(items.iter().map(|item| item.made)).into_iter();
            piles.map(|pile| (&items[pile.pieces[0]], pile.pieces.len())).collect()
        }
        false => items.iter().map(|item| (item, 1)).collect(),
    };

    let left = (width - COLUMNS as f64 * (size[0] + gap) + gap) / 2.0;
    let top = (height - rows as f64 * size[1]) / 2.0;
    let page = |labels: &[(&Item, usize)]| {
        let mut page = Figure::new(width);
        for (index, &(item, count)) in labels.iter().enumerate() {
            let row = (index / COLUMNS) as f64;
            let column = (index % COLUMNS) as f64;
            let corner = [left + column * (size[0] + gap), top + row * size[1]];
            page.place(label(booklet, title, item, count, size), corner);
        }
        Figure { height, ..page }
    };
    labels.chunks(COLUMNS * rows).map(page).collect()
}

fn label(booklet: &Booklet, title: &str, item: &Item, count: usize, size: [f64; 2]) -> Figure {
    let made = item.made;
    let room = size[0] - 2.0 * PADDING;
    let (name, origin) = match count {
        1 => {
            let origin = format!("{}, drawing {}", item.bought.name, item.drawing);
            (words::piece(&made.name, made.number), origin)
        }
        _ => (words::times(count, booklet.call(made)), "pile".into()),
    };

    let detail = booklet.details.of(made).map(|it| format!(", {}", it.name()));
    let origin = origin + &detail.unwrap_or_default();
    let material = &booklet.material(item.bought).name;
    let mut text = Figure::new(room);
    if Font::Heading.width(&name) <= room {
        text.paragraph(0.0, room, &name, Font::Heading);
    } else {
        text.paragraph(0.0, room, &Font::Name.shortened(&name, 1.6 * room), Font::Name);
    }

    // What must be done to the piece comes before where it is from, which may find no room.
    let Booklet { design, replay, .. } = booklet;
    let bands = report::bands(design, made, &replay.choice).into_iter();
    let bands = bands.map(|(sides, band)| (format!("Band {sides}: {band}"), Font::Size));
    let size_line =
        (words::taped(design.unit, booklet.part_sides(item.bought, made)), Font::Strong);
    let lines = [size_line].into_iter().chain(bands).chain([
        (booklet.sawn_shape(made), Font::Size),
        (format!("{material} · {origin}"), Font::Size),
        (title.to_owned(), Font::Note),
    ]);

    for (line, font) in lines {
        if text.height + font.leading() < size[1] - 8.0 {
            text.paragraph(0.0, room, &font.shortened(&line, room), font);
        }
    }

    let mut label = Figure::new(size[0]);
    label.polygon(Rect { low: [0.0; 2], high: size }.corners(), Ink::Rule);
    let top = (size[1] - text.height) / 2.0;
    label.place(text, [PADDING, top]);
    label
}
