//! What drawings of boards and of sheets share: the wood itself, and labels that fit within parts.

use itertools::Itertools;

use super::figure::{between, distance};
use super::key::Key;
use super::room::Room;
use super::{Drawing, Figure, Font, Hue, Ink, Rect, Spot, badge, bevels};
use crate::base::geometry::Side;
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::output::booklet::{Action, Booklet, CuttingDiagram, Keep};
use crate::output::words;
use crate::plan::{Body, Mouth};

/// From one line of a label to the next.
pub const LINE: f64 = 12.5;

/// Where two axes of the stock fall on the page.
#[derive(Clone, Copy)]
pub struct View {
    pub axes: [usize; 2],
    pub corner: Spot,
    pub scale: f64,
    /// Of the stock along the two axes, in nanometres.
    pub size: [f64; 2],
    /// Turned a quarter clockwise, so that the start is at the top.
    pub is_upright: bool,
}

impl View {
    pub fn spot(&self, [along, across]: [f64; 2]) -> Spot {
        let at = if self.is_upright { [across, along] } else { [along, self.size[1] - across] };
        [0, 1].map(|axis| self.corner[axis] + at[axis] * self.scale)
    }

    pub fn rect(&self, [along, across]: [[f64; 2]; 2]) -> Rect {
        Rect::holding(&[0, 1].map(|end| self.spot([along[end], across[end]])))
    }

    pub fn bounds(&self) -> Rect {
        self.rect(self.size.map(|side| [0.0, side]))
    }

    pub fn outline(&self, body: &Body) -> Vec<Spot> {
        body.outline(self.axes).into_iter().map(|at| self.spot(at)).collect()
    }

    /// The side of the stock that faces the viewer.
    fn front(&self) -> Side {
        if self.axes[1] == 1 { Side::Face } else { Side::Near }
    }
}

/// Lines of text, to be centred one above another.
pub type Label = Vec<(String, Font)>;

pub fn label_size(label: &Label) -> Spot {
    let width = label.iter().map(|(text, font)| font.width(text)).fold(0.0, f64::max);
    [width, LINE * label.len() as f64 - 2.0]
}

pub struct Canvas<'a> {
    pub booklet: &'a Booklet<'a>,
    pub layout: &'a CuttingDiagram<'a>,
    pub figure: Figure,
    /// Labels and numbers, which go over all the rest.
    pub top: Figure,
    /// Where there is text, which nothing may cover.
    pub words: Room,
    /// Where there are lines and small things, which are better left in sight.
    pub lines: Room,
    pub key: Key,
    pub crowding: usize,
}

impl<'a> Canvas<'a> {
    pub fn new(booklet: &'a Booklet<'a>, layout: &'a CuttingDiagram<'a>, width: f64) -> Self {
        let figure = Figure::new(width);
        let top = Figure::new(width);
        let words = Room::default();
        let lines = Room::default();
        let key = Key::new(booklet, layout);
        Self { booklet, layout, figure, top, words, lines, key, crowding: 0 }
    }

    /// Draws the stock, what becomes of it, and the strokes.
    pub fn wood(&mut self, view: &View) {
        let bought = self.layout.bought;
        let is_face = view.front() == Side::Face;
        self.figure.polygon(view.bounds().corners(), Ink::Waste);

        if is_face {
            for keep in &self.layout.keeps {
                self.figure.polygon(view.rect(keep.spans).corners(), Ink::Keep);
            }
            for defect in bought.defects(self.booklet.design) {
                let rect = view.rect([defect.x, defect.y].map(|span| span.map(Length::to_nm)));
                self.figure.polygon(rect.corners(), Ink::Defect);
                self.lines.take(rect);
            }
        }

        // In an edge view the nearest parts hide the others.
        let depth = |body: &Body| body.limit(Side::Near) as i64;
        for billet in &bought.billets {
            self.figure.polygon(view.outline(&billet.body), Ink::Part);
        }
        for made in bought.sawn_parts().stable_sorted_by_key(|made| -depth(&made.body)) {
            self.figure.polygon(view.outline(&made.body), Ink::Part);
            if is_face && !made.body.is_block() {
                self.arrises(view, &made.body);
            }
        }

        if is_face {
            self.bands(view);
        }

        for (index, stroke) in self.layout.strokes.iter().enumerate() {
            let hue = Hue::of(stroke.tool);
            self.figure.stroke = Some(index);
            match stroke.action {
                Action::Through(_) if is_face => {
                    let line = stroke.line.map(|at| view.spot(at));
                    self.figure.line(line, Ink::Cut(hue));
                    self.lines.rule(line, Some(index));
                }
                Action::Through(kerf) => {
                    let section = kerf.section();
                    let near = section.iter().map(|at| at[1]).fold(f64::MAX, f64::min);
                    let seen = section.iter().filter(|at| at[1] - near < 1000.0);
                    let seen = seen.map(|at| view.spot([at[0], at[2]])).collect_vec();
                    if seen.len() == 2 {
                        self.figure.line(seen, Ink::Cut(hue));
                    }
                }
                Action::Hollow(_, recess) => {
                    let Some(outline) = stroke.hollow(view.axes) else { continue };
                    let outline = outline.into_iter().map(|at| view.spot(at)).collect_vec();
                    for (&from, &to) in outline.iter().circular_tuple_windows() {
                        self.lines.rule([from, to], Some(index));
                    }
                    let is_channel = matches!(recess.mouth, Mouth::Channel { .. });
                    let is_seen = recess.into == view.front()
                        || is_channel && recess.into != view.front().opposite();
                    let ink = if is_seen { Ink::Hollow(hue) } else { Ink::HiddenHollow(hue) };
                    self.figure.polygon(outline, ink);
                }
            }
        }

        self.figure.stroke = None;
    }

    /// The edges where a bevel meets the face and the underside.
    fn arrises(&mut self, view: &View, body: &Body) {
        let outline = view.outline(body);
        for (side, ink) in [(Side::Face, Ink::Edge), (Side::Underside, Ink::Hidden)] {
            let is_on_it = |at: &[f64; 3]| (at[2] - body.limit(side)).abs() < 1000.0;
            let Some(face) = body.faces().into_iter().find(|face| face.iter().all(is_on_it)) else {
                continue;
            };
            let corners = face.iter().map(|at| view.spot([at[0], at[1]])).collect_vec();
            let is_inside = |at: Spot| Rect::around(at, [1.5; 2]).is_within(&outline);
            for (&from, &to) in corners.iter().circular_tuple_windows() {
                if is_inside(between(from, to, 0.5)) {
                    self.figure.line([from, to], ink);
                    self.lines.rule([from, to], None);
                }
            }
        }
    }

    pub fn write(&mut self, label: &Label, centre: Spot, is_upright: bool) {
        let [width, height] = label_size(label);
        let size = if is_upright { [height, width] } else { [width, height] };
        self.words.take(Rect::around(centre, size).grown(1.0));
        for (index, (text, font)) in label.iter().enumerate() {
            let mut at = centre;
            at[usize::from(!is_upright)] += LINE * (index as f64 - (label.len() - 1) as f64 / 2.0);
            self.top.centred(at, text, *font, is_upright);
        }
    }

    /// Where `label` fits within a convex outline, clear of all else, and whether it must stand up.
    pub fn fit(&self, label: &Label, outline: &[Spot]) -> Option<(Spot, bool)> {
        const SHIFTS: [f64; 9] = [0.0, -0.1, 0.1, -0.2, 0.2, -0.3, 0.3, -0.4, 0.4];
        let ([width, height], bounds) = (label_size(label), Rect::holding(outline));
        let middle = bounds.centre();
        let room = bounds.size();
        let long = width + (width / 8.0).clamp(3.0, 7.0);
        let ways = [([long, height + 1.0], false), ([height + 1.0, long], true)];
        let ways = ways.into_iter().filter(|(size, _)| size[0] < room[0] && size[1] < room[1]);
        let shifts = SHIFTS.into_iter().cartesian_product(SHIFTS);
        ways.cartesian_product(shifts).find_map(|((size, is_upright), (down, across))| {
            let centre = [middle[0] + across * room[0], middle[1] + down * room[1]];
            let rect = Rect::around(centre, size);
            let is_clear = || self.words.is_free(&rect, None) && self.lines.is_free(&rect, None);
            (rect.is_within(outline) && is_clear()).then_some((centre, is_upright))
        })
    }

    /// Writes the first of `labels` that fits within `outline`.
    pub fn write_within(&mut self, labels: &[Label], outline: &[Spot]) -> bool {
        let fits = labels.iter().filter_map(|label| Some((label, self.fit(label, outline)?)));
        let best = fits.min_by_key(|(_, (_, is_upright))| *is_upright);
        best.map(|(label, (centre, is_upright))| self.write(label, centre, is_upright)).is_some()
    }

    /// Writes a kind's letter in the key within `outline`, with its size if there is room.
    pub fn letter_within(&mut self, kind: usize, outline: &[Spot]) -> bool {
        let letter = self.key.letter(kind);
        let size = self.key.kinds[kind].size.clone();
        let in_line = vec![(format!("{letter} · {size}"), Font::Size)];
        let alone = vec![(letter, Font::Name)];
        let is_done =
            self.write_within(&[vec![alone[0].clone(), (size, Font::Size)], in_line], outline) || {
                // A letter on its side is easily misread.
                let fit = self.fit(&alone, outline).filter(|&(_, is_upright)| !is_upright);
                fit.map(|(centre, _)| self.write(&alone, centre, false)).is_some()
            };

        if is_done {
            self.key.enter(kind);
        }
        is_done
    }

    /// The ways to label an offcut, from the fullest.
    pub fn keep_labels(&self, keep: &Keep) -> [Label; 3] {
        let size = words::taped(self.booklet.design.unit, keep.sides());
        let note = |text: &str| (text.to_owned(), Font::Note);
        [vec![note("keep"), note(&size)], vec![note(&format!("keep {size}"))], vec![note(&size)]]
    }

    /// A stroke's number at `centre`, with a pointer to `anchor` if that is somewhere else.
    pub fn number(&mut self, index: usize, centre: Spot, anchor: Spot) {
        let text = (index + 1).to_string();
        let hue = Hue::of(self.layout.strokes[index].tool);
        if distance(centre, anchor) > badge::HEIGHT / 2.0 {
            self.figure.stroke = Some(index);
            self.figure.line([centre, anchor], Ink::Pointer(hue));
            self.figure.disc(anchor, 2.0, Ink::Badge(hue));
            self.figure.stroke = None;
            self.words.rule([centre, anchor], None);
        }

        self.words.take(Rect::around(centre, badge::size(&text)));
        self.top.stroke = Some(index);
        badge::draw(&mut self.top, centre, &text, hue);
        self.top.stroke = None;
    }

    /// The strokes to number. Of many close, parallel cuts in order, the first and last will do.
    pub fn worth_numbering(&self, view: &View, least_gap: f64) -> Vec<usize> {
        let lines = self.layout.cuts().iter().map(|stroke| {
            let bounds = Rect::holding(&stroke.line.map(|at| view.spot(at)));
            (bounds.centre(), bounds.size())
        });
        let lines = lines.collect_vec();
        let pace = |index: usize| {
            let ((from, size), (to, next_size)) = (lines.get(index)?, lines.get(index + 1)?);
            let is_close = distance(*size, *next_size) < 0.1 && distance(*from, *to) < least_gap;
            is_close.then(|| [to[0] - from[0], to[1] - from[1]])
        };

        let is_even = |index: usize| {
            let paces = index.checked_sub(1).and_then(pace).zip(pace(index));
            paces.is_some_and(|(before, after)| distance(before, after) < 0.1)
        };

        // One number between two others is no crowd.
        let is_implied = |index: usize| {
            is_even(index) && (is_even(index + 1) || index.checked_sub(1).is_some_and(is_even))
        };
        (0..lines.len()).filter(|&index| !is_implied(index)).collect()
    }

    pub fn finish(mut self, view: &View, height: f64) -> Drawing {
        let width = self.figure.width;
        let numbered = self.top.marks.iter().filter_map(|(stroke, _)| *stroke).unique().count();
        self.figure.place(self.top, [0.0; 2]);
        self.figure.height = height;
        let mut notes = self.key.lines(self.booklet, self.layout, width, view.is_upright);
        if numbered < self.layout.cuts().len() {
            let mut note = Figure::new(width);
            note.paragraph(0.0, width, "Where cuts crowd, not all are numbered.", Font::Note);
            notes.push(note);
        }

        notes.extend(bevels::sections(self.layout, width));
        Drawing { figure: self.figure, notes, crowding: self.crowding, is_upright: view.is_upright }
    }
}
