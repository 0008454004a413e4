//! The dimensioned drawing of one part: a view of each worked side, and a note on each feature.

mod callout;
mod ordinates;
mod ruler;
mod view;
mod workings;

use indexmap::IndexMap;
use itertools::Itertools;

use self::callout::{Callout, Look};
use self::ruler::Ruler;
use self::view::View;
use super::booklet::{Booklet, Detail};
use super::drawing::{Figure, Font, Ink, flow};
use super::model::Carvings;
use super::words;
use crate::base::geometry::{Side, Size, third_axis};

/// How to read the drawings of parts.
pub const LEGEND: &str = "Each part is drawn before any banding, with the sides that are marked on it. \
Sizes along a scale are all measured from its 0, and holes are placed by their centres. Dashed lines \
are hidden, and a zigzag stands for plain wood that is left out.";

/// Its rows, from the top. A page may end between any two.
pub fn draw(
    booklet: &Booklet,
    detail: &Detail,
    carvings: &mut Carvings,
    width: f64,
) -> Vec<Figure> {
    let unit = booklet.design.unit;
    let carving = carvings.of(&detail.shape);
    let callouts = callout::all(detail, &carving, unit);
    let mut views = views(&callouts, detail.shape.size);
    views.iter_mut().for_each(|view| view.show = detail.show);

    let mut rulers = IndexMap::new();
    let mut figures = Vec::new();
    for (index, view) in views.iter().enumerate() {
        let axis = view.axes[0];
        let ruler = rulers.entry(axis).or_insert_with(|| {
            let alike = views.iter().filter(|other| other.axes[0] == axis);
            let heights = alike.map(|other| detail.shape.size[other.axes[1]].to_nm()).collect_vec();
            Ruler::new(&carving, axis, &heights, width - view::MARGINS, index == 0)
        });
        figures.push(view.draw(&carving, ruler, unit, &views[..index]));
    }

    let mut rows = flow(figures, width + 0.1, 12.0);
    rows.extend(callouts.iter().enumerate().map(|(index, callout)| note(index, callout, width)));
    for line in detail.other_marks().iter().flat_map(|note| Font::Size.wrap(note, width)) {
        let mut row = Figure::new(width);
        row.paragraph(0.0, width + 1.0, &line, Font::Size);
        rows.push(row);
    }
    rows
}

/// `cherry, 29 × 1 1/2 × 1 1/2 in`.
pub fn blank(booklet: &Booklet, detail: &Detail) -> String {
    let size = words::taped(booklet.design.unit, &detail.pieces[0].0.size);
    format!("{}, {size}", booklet.design.materials[detail.material].name)
}

/// The fewest views that show every callout, the largest first.
fn views(callouts: &[Callout], size: Size) -> Vec<View> {
    let sights = || {
        let callouts = callouts.iter().enumerate();
        callouts.flat_map(|(index, callout)| callout.sights.iter().map(move |sight| (index, sight)))
    };
    let worked = sights().filter_map(|(_, sight)| match sight.look {
        Look::At(side) => Some(side),
        Look::Along(_) => None,
    });
    let worked = worked.collect_vec();

    let usual = [Side::End, Side::Near, Side::Face];
    let side = |look: Look| match look {
        Look::At(side) => side,
        Look::Along(axis) if worked.contains(&usual[axis]) => usual[axis],
        Look::Along(axis) => {
            *worked.iter().find(|side| side.axis() == axis).unwrap_or(&usual[axis])
        }
    };

    // The broad side is always drawn, so that the part can be known by it.
    let broad = (0..3).rev().min_by_key(|&axis| size[axis]).unwrap_or(2);
    let is_square =
        |axis| size[axis] == size[broad] && sights().any(|it| side(it.1.look).axis() == axis);
    let mut views: IndexMap<Side, View> = IndexMap::new();
    if !(0..3).any(is_square) {
        views.insert(side(Look::Along(broad)), View::new(side(Look::Along(broad)), size));
    }

    for (index, sight) in sights() {
        let side = side(sight.look);
        let view = views.entry(side).or_insert_with(|| View::new(side, size));
        view.add(sight, &letter(index));
    }

    let mut views = views.into_values().collect_vec();
    views.sort_unstable_by_key(|view| {
        let [along, across] = view.axes;
        (
            size[third_axis(along, across)],
            std::cmp::Reverse(view.side.axis()),
            view.side != usual[view.side.axis()],
        )
    });
    views
}

fn letter(index: usize) -> String {
    words::letters(index).to_lowercase()
}

fn note(index: usize, callout: &Callout, width: f64) -> Figure {
    const INDENT: f64 = 20.0;
    let mut row = Figure::new(width);
    let centre = [7.5, Font::Body.leading() / 2.0];
    row.disc(centre, view::TAG / 2.0, Ink::Paper);
    row.centred(centre, letter(index), Font::Name, false);
    row.paragraph(INDENT, width - INDENT, &callout.text(), Font::Body);
    row
}
