//! What each part is called: what the model calls it, or else what it looks like.

use itertools::Itertools;

use super::block::Block;
use super::part::{self, Part, UPRIGHT};
use crate::base::units::Length;
use crate::import::text::{self, is_among};

/// What programs call a body that nobody has named.
const NAMELESS: &str = "body, part, solid, cube, box, cuboid, cylinder, mesh, object, component, group, shape, compound, extrude, extrusion, pad, pocket, cut, fusion, fillet, chamfer, array, clone, link, linkgroup, copy, mirror, mirrored, instance, node, scene, root, default, unnamed, untitled, none, assembly, occurrence, of, open, cascade, step, translator, corps, korper, wurfel, quader, bauteil, cuerpo, piece";

/// Words that a program puts before a name that it copies.
const PREFIXES: &str = "link, linkgroup, array, clone, copy, occurrence, of";

/// A part is a panel if it is wider than this.
const WIDEST_STICK: Length = Length::mm(150);

/// A name less its serial numbers, unless it says nothing.
pub fn stem(name: &str) -> Option<String> {
    let plain = text::plain(name).replace('_', " ");
    let words = text::words(&plain).skip_while(|word| is_among(word, PREFIXES)).map(|word| {
        let bare = word.trim_end_matches(|it: char| it.is_ascii_digit());
        if bare.contains(|it: char| it.is_ascii_digit()) { word } else { bare }
    });
    let words = words.filter(|word| !word.is_empty()).collect_vec();
    (!words.iter().all(|word| is_among(&text::folded(word), NAMELESS))).then(|| words.join("_"))
}

pub fn name(parts: &mut [Part]) {
    let whole = part::bounds(parts.iter().filter(|part| !part.is_set_aside()));
    let sharing = parts.iter().map(|part| &part.body.groups).counts();
    let equals = parts.iter().map(|part| (part.board.size, part.pose.turn)).counts();

    let stems = parts.iter().map(|part| {
        // A group of one body is how some programs name it.
        let groups = &part.body.groups;
        let own_group = groups.last().filter(|_| sharing[groups] == 1);
        let given = part.body.name.iter().chain(own_group).find_map(|name| stem(name));
        given.unwrap_or_else(|| {
            role(part, &whole, equals[&(part.board.size, part.pose.turn)]).to_owned()
        })
    });
    for (stem, part) in stems.collect_vec().into_iter().zip(parts) {
        part.stem = stem;
    }
}

/// `equals` is how many parts have its size and lie its way.
fn role(part: &Part, whole: &Block, equals: usize) -> &'static str {
    let own = part.bounds();
    let near = |axis: usize| whole.size()[axis] / 20 + part.board.size[2];
    let is_first = |axis: usize| own.low[axis] - whole.low[axis] < near(axis);
    let is_last = |axis: usize| whole.high[axis] - own.high[axis] < near(axis);
    let [along, _, through] = [0, 1, 2].map(|axis| part.pose.turn.axis(axis));
    let is_panel = part.board.size[1] > WIDEST_STICK
        || part.board.size[1] > (part.board.size[2] * 5).max(WIDEST_STICK * 2 / 3);

    match (is_panel, through) {
        (false, _) if along == 2 && is_first(2) => "leg",
        _ if part.pose.tilt != UPRIGHT => {
            if is_panel {
                "panel"
            } else {
                "brace"
            }
        }
        (true, 2) if equals > 2 => "shelf",
        (true, 2) if is_last(2) => "top",
        (true, 2) if is_first(2) => "bottom",
        (true, 2) => "shelf",
        (true, 0) => {
            if is_first(0) || is_last(0) {
                "side"
            } else {
                "divider"
            }
        }
        (true, _) if is_last(1) && equals == 1 => "back",
        (true, _) if is_first(1) && equals == 1 => "front",
        (true, _) => "panel",
        _ if along == 2 => "post",
        (_, 2) if equals > 4 => "slat",
        _ => "rail",
    }
}
