//! The pages that show the piece itself: its picture, the drawing of each part, and its assembly.

use super::pages::{Pages, WIDTH, paragraph, ruled};
use crate::output::assembly::{Assembly, AssemblyStep};
use crate::output::booklet::Booklet;
use crate::output::detail;
use crate::output::drawing::{Figure, Font, Frame, Ink, Rect};
use crate::output::model::{Carvings, Finished};
use crate::output::picture::{self, Exploded};
use crate::output::words;

pub fn portrait(pages: &mut Pages, booklet: &Booklet, pieces: &[Finished]) {
    let unit = booklet.design.unit;
    if let Some(size) = picture::overall(unit, pieces) {
        pages.put(paragraph(&words::sentences([size]), Font::Body));
    }
    if let Some(figure) = picture::portrait(unit, pieces, Frame { height: 430.0, ..Frame::WIDE }) {
        pages.skip(8.0);
        pages.put(figure);
        pages.skip(8.0);
    }
}

pub fn details(pages: &mut Pages, booklet: &Booklet, carvings: &mut Carvings) {
    if booklet.details.all.is_empty() {
        return;
    }

    pages.heading("Part drawings");
    pages.lead(paragraph(detail::LEGEND, Font::Note));
    for detail in &booklet.details.all {
        let mut figure = banner(
            &format!("{}  {}", detail.name(), booklet.detail_heading(detail)),
            &detail::blank(booklet, detail),
        );
        let mut rows = detail::draw(booklet, detail, carvings, WIDTH).into_iter().peekable();

        // A drawing stays whole, as far as a page holds it.
        while let Some(row) = rows.next_if(|row| figure.height + row.height < pages.depth() - 80.0)
        {
            figure.stack(row, 0.0);
        }
        pages.put(figure);
        rows.for_each(|row| pages.put(row));
    }
}

/// A shaded heading, with a remark beside it if there is room and else below.
fn banner(title: &str, remark: &str) -> Figure {
    const PADDING: f64 = 6.0;
    let room = WIDTH - 2.0 * PADDING;
    let mut words = Figure::new(room);
    words.paragraph(0.0, room, title, Font::Strong);
    let left = room - Font::Body.width(remark);
    match Font::Strong.width(title) + 20.0 < left {
        true => words.text([left, Font::Body.leading() / 2.0], remark, Font::Body),
        false => words.paragraph(0.0, room, remark, Font::Body),
    }

    let mut banner = Figure::new(WIDTH);
    banner.height = words.height + 18.0;
    banner.polygon(
        Rect { low: [0.0, 10.0], high: [WIDTH, banner.height - 2.0] }.corners(),
        Ink::Band,
    );
    banner.place(words, [PADDING, 13.0]);
    banner
}

pub fn assembly(pages: &mut Pages, assembly: &Assembly) {
    pages.heading("Assembly");
    pages.lead(paragraph(&assembly.legend, Font::Note));
    for build in &assembly.builds {
        if !build.title.is_empty() {
            pages.lead(banner(&build.title, &build.note));
        }
        for step in &build.steps {
            rows(step, pages.depth() - 120.0).into_iter().for_each(|row| pages.put(row));
        }
    }
}

/// A step's words beside its picture. Lines that would pass `depth` follow in rows of their own.
fn rows(step: &AssemblyStep, depth: f64) -> Vec<Figure> {
    const LEFT: f64 = 46.0;
    const TOP: f64 = 6.0;
    let picture = step.picture.as_ref().map(Exploded::figure);
    let room = WIDTH - LEFT - picture.as_ref().map_or(0.0, |it| it.width + 10.0);

    let mut first = Figure::new(WIDTH);
    let middle = TOP + Font::Body.leading() / 2.0;
    first.polygon(Rect::around([11.0, middle], [12.0; 2]).corners(), Ink::Paper);
    first.text([23.0, middle], step.number.to_string(), Font::Size);
    first.height = TOP;
    first.paragraph(LEFT, room, &step.title, Font::Strong);

    let caution = (!step.caution.is_empty()).then(|| words::marked(&format!("⚠ {}", step.caution)));
    let mut rows = vec![first];
    for line in step.lines.iter().chain(&caution) {
        let mut row = Figure::new(WIDTH);
        row.height = 4.0;
        row.prose(LEFT, room, line);
        match &mut rows[..] {
            [first] if first.height + row.height < depth => first.stack(row, 0.0),
            _ => rows.push(row),
        }
    }

    if let Some(picture) = picture {
        rows[0].place(picture, [WIDTH - Exploded::SIZE[0], TOP]);
    }
    let last = rows.pop().map(|mut last| {
        last.height += 3.0;
        ruled(last)
    });
    rows.extend(last);
    rows
}
