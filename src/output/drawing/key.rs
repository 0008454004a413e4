//! What each part is called in a drawing, and the key for those with no room for a full label.

use itertools::Itertools;

use super::canvas::Label;
use super::{Figure, Font, Hue, Ink, Rect, badge, banding, flow};
use crate::design::MaterialKind;
use crate::output::booklet::{Booklet, CuttingDiagram};
use crate::output::words;
use crate::plan::Body;

const ROW: f64 = 17.0;

/// Equal pieces of one part.
pub struct Kind {
    pub name: String,
    /// What a billet is called in the steps, which it goes by in place of a letter.
    pub tag: Option<String>,
    pub size: String,
    pub pieces: Vec<Body>,
}

pub struct Key {
    pub kinds: Vec<Kind>,
    /// The kinds that have a letter, in its order.
    lettered: Vec<usize>,
}

impl Kind {
    /// `leg`, or `r3: leg` for a billet.
    pub fn title(&self) -> String {
        self.tag.iter().chain([&self.name]).join(": ")
    }

    /// The ways to give its name and its size in full.
    pub fn labels(&self) -> Vec<Label> {
        let title = self.title();
        let name = (title.clone(), Font::Name);
        let size = (self.size.clone(), Font::Size);
        let in_line = (format!("{} · {}", title, self.size), Font::Size);
        let mut labels = vec![vec![name, size.clone()], vec![in_line]];

        // The name of a part of an assembly breaks well after the assembly's.
        if let Some((assembly, part)) = title.rsplit_once('.') {
            labels.push(vec![
                (format!("{assembly}."), Font::Name),
                (part.into(), Font::Name),
                size,
            ]);
        }
        labels
    }
}

impl Key {
    pub fn new(booklet: &Booklet, layout: &CuttingDiagram) -> Self {
        let bought = layout.bought;
        let parts = bought.sawn_parts().collect_vec();
        let piles = booklet.tally(parts.iter().copied()).into_iter().map(|pile| Kind {
            name: pile.name.into(),
            tag: None,
            size: booklet.size(bought, pile.first.size),
            pieces: pile.pieces.iter().map(|&piece| parts[piece].body.clone()).collect(),
        });
        let billets = bought.billets.iter().map(|billet| Kind {
            name: booklet.made_from(bought, billet),
            tag: Some(billet.name.clone()),
            size: booklet.size(bought, billet.body.size()),
            pieces: vec![billet.body.clone()],
        });
        Self { kinds: piles.chain(billets).collect(), lettered: Vec::new() }
    }

    /// The letter that a kind has, or would be given next.
    pub fn letter(&self, kind: usize) -> String {
        let index = self.lettered.iter().rposition(|&lettered| lettered == kind);
        let letter = || words::letters(index.unwrap_or(self.lettered.len())).to_lowercase();
        self.kinds[kind].tag.clone().unwrap_or_else(letter)
    }

    /// Puts a kind in the key, and gives its letter.
    pub fn enter(&mut self, kind: usize) -> String {
        if !self.lettered.contains(&kind) {
            self.lettered.push(kind);
        }
        self.letter(kind)
    }

    pub fn lines(
        &self,
        booklet: &Booklet,
        layout: &CuttingDiagram,
        width: f64,
        is_upright: bool,
    ) -> Vec<Figure> {
        let parts = self.lettered.iter().enumerate().map(|(index, &kind)| {
            let Kind { name, tag, size, pieces } = &self.kinds[kind];
            let letter = tag.clone().unwrap_or_else(|| words::letters(index).to_lowercase());
            let text = format!("{}, {size}", words::times(pieces.len(), name));
            let mut entry = entry(Font::Name.width(&letter), &text, Font::Size, width);
            entry.text([0.0, ROW / 2.0], letter, Font::Name);
            entry
        });

        let material = booklet.material(layout.bought);
        let has_grain = material.grain || material.kind == MaterialKind::Lumber;
        let tools = layout.cuts().iter().map(|stroke| stroke.tool).unique().map(|tool| {
            let name = words::tool(&booklet.design.tools[tool]);
            let mut entry = entry(badge::HEIGHT, &name, Font::Note, width);
            badge::draw(&mut entry, [badge::HEIGHT / 2.0, ROW / 2.0], "", Hue::of(tool));
            entry
        });

        let has_defects = !layout.bought.defects(booklet.design).is_empty();
        let areas = [
            (true, Ink::Waste, "waste"),
            (!layout.keeps.is_empty(), Ink::Keep, "keep"),
            (has_defects, Ink::Defect, "defect"),
        ];

        let areas = areas.into_iter().filter(|(is_there, ..)| *is_there).map(|(_, ink, name)| {
            let mut entry = entry(14.0, name, Font::Note, width);
            entry.polygon(Rect::around([7.5, ROW / 2.0], [13.0, 10.0]).corners(), ink);
            entry
        });

        let bands = banding::legend(booklet, layout.bought).into_iter().map(|(name, ink)| {
            let mut entry = entry(26.0, &name, Font::Note, width);
            entry.line([[1.0, ROW / 2.0], [26.0, ROW / 2.0]], ink);
            entry
        });

        let legend =
            tools.chain(bands).chain(areas).chain(has_grain.then(|| grain(is_upright, width)));
        [flow(parts, width, 18.0), flow(legend, width, 14.0)].concat()
    }
}

/// Some text, after room for a sign.
fn entry(sign: f64, text: &str, font: Font, width: f64) -> Figure {
    let left = sign + 5.0;
    let mut entry = Figure::new(width.min(left + font.width(text) + 0.1));
    entry.height = (ROW - font.leading()) / 2.0;
    entry.paragraph(left, entry.width - left, text, font);
    entry.height += (ROW - font.leading()) / 2.0;
    entry
}

fn grain(is_upright: bool, width: f64) -> Figure {
    let reach = if is_upright { 7.0 } else { 13.0 };
    let middle = if is_upright { 4.0 } else { reach };
    let mut entry = entry(2.0 * middle, "grain", Font::Note, width);
    let spot = |along: f64, across: f64| match is_upright {
        true => [middle + across, ROW / 2.0 + along],
        false => [middle + along, ROW / 2.0 + across],
    };
    entry.line([spot(-reach, 0.0), spot(reach, 0.0)], Ink::Leader);

    for sign in [-1.0, 1.0] {
        let tip = sign * reach;
        let base = sign * (reach - 4.5);
        entry.polygon([spot(tip, 0.0), spot(base, -2.5), spot(base, 2.5)], Ink::Dot);
    }
    entry
}
