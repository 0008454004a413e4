//! A sheet, with labels within its parts and numbers on its cuts, or as near as there is room.

use itertools::Itertools;

use super::canvas::{Canvas, Label, View, label_size};
use super::figure::{between, distance};
use super::room::{self, Room};
use super::{Drawing, Font, Frame, Ink, Rect, Spot, badge};
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::output::booklet::{Booklet, CuttingDiagram};
use crate::output::words;

/// Around the sheet, for its sizes and for numbers that find no room on it.
const MARGIN: f64 = 20.0;

pub fn draw(booklet: &Booklet, layout: &CuttingDiagram, frame: Frame) -> Drawing {
    let [length, width, _] = layout.bought.size.map(Length::to_nm);
    let is_upright = frame.is_upright && length > width;
    let [across, down] = if is_upright { [width, length] } else { [length, width] };
    let across = if frame.is_upright { across } else { booklet.span(layout.bought) };
    let scale = ((frame.width - 2.0 * MARGIN) / across).min(frame.height / down);
    let view = View { axes: [0, 1], corner: [MARGIN; 2], scale, size: [length, width], is_upright };
    let page = Rect { low: [0.0; 2], high: [frame.width, view.bounds().high[1] + MARGIN + 2.0] };
    let mut sheet = Sheet { canvas: Canvas::new(booklet, layout, frame.width), view, page };
    sheet.canvas.wood(&view);
    sheet.sides();

    let unlabelled = sheet.labels();
    sheet.point_out(&unlabelled);
    sheet.numbers();
    for keep in &layout.keeps {
        let labels = sheet.canvas.keep_labels(keep);
        sheet.canvas.write_within(&labels, &view.rect(keep.spans).corners());
    }

    sheet.canvas.finish(&view, page.high[1])
}

struct Sheet<'a> {
    canvas: Canvas<'a>,
    view: View,
    page: Rect,
}

impl Sheet<'_> {
    /// Names the two sides that are marked, each with its length.
    fn sides(&mut self) {
        let bounds = self.view.bounds();
        let size = self.canvas.layout.bought.size;
        let [near, start] = [("near edge", size[0]), ("start", size[1])].map(|(name, length)| {
            let length = words::nominal(self.canvas.booklet.design.unit, &[length]);
            vec![(format!("{name} · {length}"), Font::Note)]
        });
        let (left, level, y) = match self.view.is_upright {
            true => (near, start, bounds.low[1] - 11.0),
            false => (start, near, bounds.high[1] + 11.0),
        };
        let middle = |label: &Label, axis: usize| {
            bounds.centre()[axis].max(bounds.low[axis] + label_size(label)[0] / 2.0)
        };
        self.page.high[1] = self.page.high[1].max(bounds.low[1] + label_size(&left)[0] + 2.0);
        self.canvas.write(&left, [bounds.low[0] - 11.0, middle(&left, 1)], true);
        self.canvas.write(&level, [middle(&level, 0), y], false);
    }

    /// Labels each part that has room for at least a letter, and gives the others with their kinds.
    fn labels(&mut self) -> Vec<(usize, Vec<Spot>)> {
        let mut unlabelled = Vec::new();
        for index in 0..self.canvas.key.kinds.len() {
            let kind = &self.canvas.key.kinds[index];
            let labels = kind.labels();
            let pieces = kind.pieces.clone();
            for piece in pieces {
                let outline = self.view.outline(&piece);
                if !(self.canvas.write_within(&labels, &outline)
                    || self.canvas.letter_within(index, &outline))
                {
                    self.canvas.key.enter(index);
                    unlabelled.push((index, outline));
                }
            }
        }
        unlabelled
    }

    /// Gives the smallest parts a letter on a leader, once for equal parts that lie together.
    fn point_out(&mut self, parts: &[(usize, Vec<Spot>)]) {
        parts.iter().for_each(|(_, outline)| self.canvas.lines.take(Rect::holding(outline)));
        for run in parts.chunk_by(|(part, _), (next, _)| part == next) {
            let letter = vec![(self.canvas.key.letter(run[0].0), Font::Name)];
            let size = label_size(&letter).map(|side| side + 4.0);
            let mut known = Room::default();
            for (_, outline) in run {
                let bounds = Rect::holding(outline);
                let sum = |axis: usize| outline.iter().map(|at| at[axis]).sum::<f64>();
                let anchor = [0, 1].map(|axis| sum(axis) / outline.len() as f64);

                if known.is_free(&bounds.grown(2.5), None) {
                    self.canvas.crowding += 1;
                    let Some((centre, _)) = self.aside(&[anchor], size) else { continue };
                    self.canvas.figure.line([centre, anchor], Ink::Leader);
                    self.canvas.figure.disc(anchor, 1.3, Ink::Dot);
                    self.canvas.top.polygon(Rect::around(centre, size).corners(), Ink::Paper);
                    self.canvas.write(&letter, centre, false);
                    self.canvas.words.take(Rect::around(centre, size).grown(1.0));
                    self.canvas.words.rule([centre, anchor], None);
                }

                known.take(bounds);
            }
        }
    }

    /// Short cuts have the least choice, so they go first.
    fn numbers(&mut self) {
        let strokes = self.canvas.layout.cuts();
        let lines = strokes.iter().map(|stroke| stroke.line.map(|at| self.view.spot(at)));
        let lines = lines.collect_vec();
        let length = |index: usize| distance(lines[index][0], lines[index][1]);
        let wanted = self.canvas.worth_numbering(&self.view, badge::HEIGHT);
        self.canvas.crowding += lines.len() - wanted.len();

        for index in wanted.into_iter().stable_sorted_by(|&a, &b| length(a).total_cmp(&length(b))) {
            let line = lines[index];
            let size = badge::size(&(index + 1).to_string());
            let is_clear = |at: &Spot| {
                let rect = Rect::around(*at, size);
                self.canvas.words.is_free(&rect.grown(0.5), None)
                    && self.canvas.lines.is_free(&rect, Some(index))
            };

            if let Some(centre) = room::along(line, badge::HEIGHT / 2.0 + 1.0).find(is_clear) {
                self.canvas.number(index, centre, centre);
                continue;
            }

            self.canvas.crowding += 1;
            let anchors = [0.5, 0.25, 0.75].map(|share| between(line[0], line[1], share));
            if let Some((centre, anchor)) = self.aside(&anchors, size) {
                self.canvas.number(index, centre, anchor);
            }
        }
    }

    /// The nearest free spot for something of `size` that points at one of `anchors`, and which.
    fn aside(&self, anchors: &[Spot], size: Spot) -> Option<(Spot, Spot)> {
        let spots = room::around([0.0; 2]).cartesian_product(anchors);
        let spots = spots.map(|([x, y], &anchor)| ([anchor[0] + x, anchor[1] + y], anchor));
        let Canvas { words, lines, .. } = &self.canvas;
        let rect = |centre: Spot| Rect::around(centre, size).grown(0.5);
        let mut open = spots.filter(|&(centre, anchor)| {
            rect(centre).is_within(&self.page.corners())
                && words.is_free(&rect(centre), None)
                && words.is_passable([centre, anchor])
        });

        let first = open.next()?;
        let mut open = [first].into_iter().chain(open);
        open.find(|&(centre, _)| lines.is_free(&rect(centre), None)).or(Some(first))
    }
}
