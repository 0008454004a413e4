//! The drawing model: lines and words on a page, with y down, in units of a screen's pixel.

use itertools::Itertools;

use super::{Font, Ink};
use crate::output::words;

pub type Spot = [f64; 2];

#[derive(Clone, Debug)]
pub enum Mark {
    Path {
        points: Vec<Spot>,
        is_closed: bool,
        ink: Ink,
    },
    /// Many paths in one ink. Closed ones are filled as one area, with no seam between them.
    Paths {
        paths: Vec<Vec<Spot>>,
        is_closed: bool,
        ink: Ink,
    },
    Disc {
        centre: Spot,
        radius: f64,
        ink: Ink,
    },
    /// `at` is on the baseline. Upright text reads from the bottom to the top.
    Text {
        at: Spot,
        text: String,
        font: Font,
        is_centred: bool,
        is_upright: bool,
    },
}

#[derive(Clone, Debug)]
pub struct Figure {
    pub width: f64,
    pub height: f64,
    /// From the back to the front, each with the index of the stroke that it shows, if any.
    pub marks: Vec<(Option<usize>, Mark)>,
    /// The stroke that new marks belong to.
    pub stroke: Option<usize>,
}

/// A rectangle that is square to the page.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub low: Spot,
    pub high: Spot,
}

impl Rect {
    pub fn around(centre: Spot, size: Spot) -> Self {
        let corner = |sign: f64| [0, 1].map(|axis| centre[axis] + sign * size[axis] / 2.0);
        Self { low: corner(-1.0), high: corner(1.0) }
    }

    pub fn holding(points: &[Spot]) -> Self {
        let corner = |start, pick: fn(f64, f64) -> f64| {
            [0, 1].map(|axis| points.iter().map(|at| at[axis]).fold(start, pick))
        };
        Self { low: corner(f64::MAX, f64::min), high: corner(f64::MIN, f64::max) }
    }

    pub fn centre(&self) -> Spot {
        between(self.low, self.high, 0.5)
    }

    pub fn size(&self) -> Spot {
        [0, 1].map(|axis| self.high[axis] - self.low[axis])
    }

    pub fn grown(&self, by: f64) -> Self {
        Self { low: self.low.map(|at| at - by), high: self.high.map(|at| at + by) }
    }

    pub fn corners(&self) -> [Spot; 4] {
        [self.low, [self.high[0], self.low[1]], self.high, [self.low[0], self.high[1]]]
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] < other.high[axis] && other.low[axis] < self.high[axis])
    }

    /// Whether the line between two spots passes through it.
    pub fn is_crossed(&self, [from, to]: [Spot; 2]) -> bool {
        let sides = self.corners().map(|corner| turn(from, to, corner));
        self.overlaps(&Self::holding(&[from, to]))
            && sides.iter().any(|&side| side >= 0.0)
            && sides.iter().any(|&side| side <= 0.0)
    }

    /// Whether it lies within a convex polygon.
    pub fn is_within(&self, polygon: &[Spot]) -> bool {
        let edges = polygon.iter().zip(polygon.iter().cycle().skip(1));
        let mut sides = edges.flat_map(|(&a, &b)| self.corners().map(|at| turn(a, b, at) > 0.0));
        sides.next().is_some_and(|first| sides.all(|side| side == first))
    }
}

fn turn(from: Spot, to: Spot, at: Spot) -> f64 {
    (to[0] - from[0]) * (at[1] - from[1]) - (to[1] - from[1]) * (at[0] - from[0])
}

pub fn between(from: Spot, to: Spot, share: f64) -> Spot {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

pub fn distance(from: Spot, to: Spot) -> f64 {
    libm::hypot(to[0] - from[0], to[1] - from[1])
}

impl Figure {
    pub fn new(width: f64) -> Self {
        Self { width, height: 0.0, marks: Vec::new(), stroke: None }
    }

    fn add(&mut self, mark: Mark) {
        self.marks.push((self.stroke, mark));
    }

    pub fn polygon(&mut self, points: impl Into<Vec<Spot>>, ink: Ink) {
        self.add(Mark::Path { points: points.into(), is_closed: true, ink });
    }

    pub fn line(&mut self, points: impl Into<Vec<Spot>>, ink: Ink) {
        self.add(Mark::Path { points: points.into(), is_closed: false, ink });
    }

    pub fn area(&mut self, paths: Vec<Vec<Spot>>, ink: Ink) {
        if !paths.is_empty() {
            self.add(Mark::Paths { paths, is_closed: true, ink });
        }
    }

    pub fn lines(&mut self, paths: Vec<Vec<Spot>>, ink: Ink) {
        if !paths.is_empty() {
            self.add(Mark::Paths { paths, is_closed: false, ink });
        }
    }

    pub fn disc(&mut self, centre: Spot, radius: f64, ink: Ink) {
        self.add(Mark::Disc { centre, radius, ink });
    }

    /// Text that starts at `left`, halfway up its capitals.
    pub fn text(&mut self, left: Spot, text: impl Into<String>, font: Font) {
        let at = [left[0], left[1] + font.drop()];
        self.add(Mark::Text { at, text: text.into(), font, is_centred: false, is_upright: false });
    }

    pub fn centred(&mut self, centre: Spot, text: impl Into<String>, font: Font, is_upright: bool) {
        let mut at = centre;
        at[usize::from(!is_upright)] += font.drop();
        self.add(Mark::Text { at, text: text.into(), font, is_centred: true, is_upright });
    }

    /// Adds lines of text at the bottom, from `left` and no wider than `width`.
    pub fn paragraph(&mut self, left: f64, width: f64, text: &str, font: Font) {
        for line in font.wrap(text, width) {
            self.text([left, self.height + font.leading() / 2.0], line, font);
            self.height += font.leading();
        }
    }

    /// A paragraph of body text, with its [marked](words::marked) names in bold.
    pub fn prose(&mut self, left: f64, width: f64, text: &str) {
        let font = |is_name| if is_name { Font::Strong } else { Font::Body };
        let fonts = words::stretches(text)
            .flat_map(|(text, is_name)| text.chars().map(move |_| font(is_name)));
        let plain: String = words::stretches(text).map(|(text, _)| text).collect();
        let glyphs = plain.chars().zip(fonts).collect_vec();

        // It is broken as if in one font, in as much less room as its names take more.
        let mut rest = &glyphs[..];
        while !rest.is_empty() {
            let mut used = 0.0;
            let fitting = rest.iter().take_while(|&&(character, font)| {
                used += font.advance(character);
                used <= width
            });
            let room =
                fitting.map(|&(character, _)| Font::Body.advance(character)).sum::<f64>() + 0.01;
            let line = Font::Body.wrap(&rest.iter().map(|it| it.0).collect::<String>(), room);
            let (line, after) =
                rest.split_at(line.first().map_or(rest.len(), |it| it.chars().count()));

            let mut at = [left, self.height + Font::Body.leading() / 2.0];
            for run in line.chunk_by(|one, next| one.1 == next.1) {
                let (text, font) = (run.iter().map(|it| it.0).collect::<String>(), run[0].1);
                self.text(at, &text, font);
                at[0] += font.width(&text);
            }
            self.height += Font::Body.leading();
            rest = &after[after.iter().take_while(|it| it.0 == ' ').count()..];
        }
    }

    /// Draws `other` with its corner at `corner`.
    pub fn place(&mut self, other: Self, corner: Spot) {
        self.height = self.height.max(corner[1] + other.height);
        let shift = |at: &mut Spot| *at = [at[0] + corner[0], at[1] + corner[1]];
        for (stroke, mut mark) in other.marks {
            match &mut mark {
                Mark::Path { points, .. } => points.iter_mut().for_each(shift),
                Mark::Paths { paths, .. } => paths.iter_mut().flatten().for_each(shift),
                Mark::Disc { centre: at, .. } | Mark::Text { at, .. } => shift(at),
            }
            self.marks.push((stroke, mark));
        }
    }

    /// Adds `other` at the bottom, `left` in from the side.
    pub fn stack(&mut self, other: Self, left: f64) {
        self.place(other, [left, self.height]);
    }
}

/// Lays figures out like words, and gives the lines.
pub fn flow(items: impl IntoIterator<Item = Figure>, width: f64, gap: f64) -> Vec<Figure> {
    let (mut lines, mut left): (Vec<Figure>, f64) = (Vec::new(), f64::MAX);
    for item in items {
        if left + item.width > width {
            lines.push(Figure::new(width));
            left = 0.0;
        }
        let corner = [left, 0.0];
        left += item.width + gap;
        if let Some(line) = lines.last_mut() {
            line.place(item, corner);
        }
    }
    lines
}
