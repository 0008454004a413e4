//! What each part is cut from.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::part::Part;
use super::tape::{Tape, at_least};
use crate::base::geometry::{Side, Turn};
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::MaterialKind::{self, Lumber, Sheet};
use crate::import::library::{KNOWN, Known};
use crate::import::wood::Wood as Named;

/// A part that is wider than this is a panel.
const WIDEST_BOARD: Length = Length::mm(250);

/// Narrow parts come from the same sheet as the panels, up to this thickness.
const THICKEST_SHEET: Length = Length::mm(26);

/// A part that is thinner than this is from a sheet, unless it is a narrow strip.
const THINNEST_BOARD: Length = Length::mm(10);
const WIDEST_STRIP: Length = Length::mm(40);

/// A hardwood part that is thinner than this is veneered plywood.
const THINNEST_MILLED: Length = Length::mm(7);

/// More colours than this only tell the parts apart on the screen.
const MOST_FINISHES: usize = 4;

/// The species of `std.hardwood`, in both of its systems.
const SPECIES: [&str; 6] = ["cherry", "walnut", "maple", "oak", "ash", "poplar"];

#[derive(Clone, Copy)]
pub enum Source {
    Library(&'static Known),
    /// Milled from rough boards of a species, and glued up where it is wide.
    Rough(&'static str),
    /// The design declares it.
    Own,
}

/// One material of the design.
#[derive(Clone)]
pub struct Wood {
    pub source: Source,
    pub kind: MaterialKind,
    pub thickness: Length,
    /// Of lumber.
    pub width: Option<Length>,
    pub has_grain: bool,
    /// What the model calls it, if it names a wood.
    pub name: String,
    /// What tells it from the others of its size, where the model names no wood.
    pub finish: Option<String>,
}

/// What the model says a part is made of.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Look {
    name: String,
    finish: Option<String>,
}

fn read(name: &str, tape: Tape) -> Named {
    Named::read(name, tape.0, None)
}

/// The words of a name that are woods or kinds of sheet.
fn wood_words(name: &str, tape: Tape) -> String {
    let words = name.split(|it: char| !it.is_alphabetic()).filter(|word| word.len() > 2);
    // A panel is a part as often as a material, and a pin is no pine.
    let is_wood = |word: &&str| {
        let named = read(word, tape);
        !["pin", "panel"].contains(&word.to_lowercase().as_str()) && named.is_known()
    };
    words.filter(is_wood).join(" ").to_lowercase()
}

fn looks(parts: &[Part], tape: Tape) -> Vec<Look> {
    let mut known = FxHashMap::<&str, String>::default();
    let look = |part: &Part<'_>, name: String| {
        let colour =
            part.body.colour.map(|[red, green, blue]| format!("#{red:02x}{green:02x}{blue:02x}"));
        Look { name, finish: colour.or(part.body.material.clone()) }
    };
    let named = parts.iter().map(|part| {
        let sources = [&part.body.material, &part.body.name].into_iter().flatten();
        let mut names =
            sources.map(|text| known.entry(text).or_insert_with(|| wood_words(text, tape)).clone());
        look(part, names.find(|name| !name.is_empty()).unwrap_or_default())
    });
    let mut looks = named.collect_vec();

    let finishes = looks.iter().map(|look| look.finish.clone()).unique().count();
    let are_materials = (2..=MOST_FINISHES.min(parts.len() / 2)).contains(&finishes);
    // What one part of a colour is called goes for the others, unless they disagree.
    let named = looks.iter().filter(|look| are_materials && !look.name.is_empty()).unique();
    let by_finish = named.map(|look| (look.finish.clone(), look.name.clone())).into_group_map();
    for look in &mut looks {
        if let Some([name]) = by_finish.get(&look.finish).map(Vec::as_slice) {
            look.name.clone_from(name);
        }
    }

    looks
        .iter_mut()
        .filter(|look| !are_materials || !look.name.is_empty())
        .for_each(|look| look.finish = None);
    looks
}

/// The library's materials that a look may be, with the design's own system first.
fn stocked(
    named: &Named,
    kind: MaterialKind,
    thickness: Length,
    tape: Tape,
) -> impl Iterator<Item = &'static Known> + use<> {
    let family = named.family(kind);
    let fitting = KNOWN.iter().filter(|known| {
        known.material.kind == kind
            && known.material.thickness == thickness
            && Some(known.family()) == family
    });
    fitting.stable_sorted_by_key(|known| (known.unit != tape.0, known.material.width))
}

/// The width of the board that a part is cut from: its own, if that is a size to ask for.
fn bought(width: Length, tape: Tape) -> Length {
    let is_chosen = tape.is_round(width) || tape.0.foreign(&[width]).is_some();
    if is_chosen { width } else { at_least(width, tape.0.tape()) }
}

/// A block that is cut short from a board has its grain the short way.
fn lay_short_blocks(parts: &mut [Part]) {
    let section = |part: &Part| [part.board.size[1], part.board.size[2]];
    let is_long = |part: &&Part| {
        part.board.size[0] > part.board.size[1] * 3 && part.board.size[1] <= WIDEST_BOARD
    };
    let sections = parts.iter().filter(is_long).map(section).counts();

    for part in parts.iter_mut().filter(|part| part.board.is_plain()) {
        let [length, width, thickness] = part.board.size;
        let uses = |section: [Length; 2]| sections.get(&section).copied().unwrap_or_default();
        let ways = [(1, [length, thickness]), (2, [length, width])];
        if let Some((along, _)) =
            ways.into_iter().find(|(_, other)| uses(section(part)) == 0 && uses(*other) > 0)
        {
            let [along, across] = [along, 0].map(|axis| Side::new(part.pose.turn.axis(axis), true));
            part.lay(Turn::new(along, across));
        }

        // A square stick lies the way that needs no saying.
        if part.board.size[1] == part.board.size[2] {
            let along = part.pose.turn.side(Side::End);
            part.lay(Turn::new(along, if along.axis() == 1 { Side::End } else { Side::Far }));
        }
    }
}

/// Gives each part its wood.
pub fn assign(parts: &mut [Part], tape: Tape) -> Vec<Wood> {
    lay_short_blocks(parts);
    let looks = looks(parts, tape);
    let alike = (0..parts.len()).map(|id| ((&looks[id], parts[id].board.size[2]), id));
    let mut lots = IndexMap::<_, Vec<usize>>::new();
    alike.for_each(|(key, id)| lots.entry(key).or_default().push(id));

    // The largest lot of a thickness has the first claim on the library's wood.
    let area = |ids: &[usize]| {
        ids.iter()
            .map(|&id| parts[id].board.size[0].to_mm() * parts[id].board.size[1].to_mm())
            .sum::<f64>()
    };
    let lots =
        lots.into_iter().stable_sorted_by(|a, b| area(&b.1).total_cmp(&area(&a.1))).collect_vec();
    let rivals = lots.iter().map(|((_, thickness), _)| *thickness).counts();
    let mut claims = FxHashMap::<&str, &Look>::default();
    let mut woods = IndexMap::new();

    for ((look, thickness), ids) in lots {
        let named = read(&look.name, tape);
        let is_stocked = |width| {
            stocked(&named, Lumber, thickness, tape).any(|it| it.material.width == Some(width))
        };
        let is_panel = |width| {
            !is_stocked(width)
                && (width > WIDEST_BOARD || (thickness < THINNEST_BOARD && width > WIDEST_STRIP))
        };
        let is_sheet_size = thickness <= THICKEST_SHEET && !named.is_solid();
        let widths = ids.iter().map(|&id| parts[id].board.size[1]).collect_vec();
        let has_sheet = is_sheet_size && widths.iter().any(|&width| is_panel(width));
        let has_only_sheets = is_sheet_size
            && stocked(&named, Lumber, thickness, tape).next().is_none()
            && stocked(&named, Sheet, thickness, tape).next().is_some();

        for (&id, width) in ids.iter().zip(widths) {
            let is_sheet = named.kind == Some(Sheet)
                || is_panel(width)
                || (has_sheet && !is_stocked(width))
                || (has_only_sheets && width > thickness * 3);
            let kind = if is_sheet { Sheet } else { Lumber };
            let is_free = |known: &&'static Known| {
                let first = *claims.entry(&known.material.name).or_insert(look);
                first.finish == look.finish || first.finish.is_none() || look.finish.is_none()
            };
            let wide_enough = stocked(&named, kind, thickness, tape)
                .filter(|it| it.material.width.is_none_or(|it| it >= width));
            let known = wide_enough
                .stable_sorted_by_key(|it| it.material.width != Some(width))
                .next()
                .filter(is_free);

            let species =
                SPECIES.into_iter().find(|it| *it == look.name && thickness >= THINNEST_MILLED);
            let (source, kind, width, name) = match (known, species) {
                (Some(known), _) => (
                    Source::Library(known),
                    kind,
                    known.material.width,
                    Some(known.material.name.as_str()),
                ),
                (None, Some(species)) => (Source::Rough(species), Lumber, None, Some(species)),
                (None, None) => {
                    (Source::Own, kind, (kind == Lumber).then(|| bought(width, tape)), None)
                }
            };
            let key = (name, name.is_none().then_some(look), thickness, width);
            let entry = woods.entry(key);
            parts[id].wood = entry.index();
            entry.or_insert_with(|| Wood {
                source,
                kind,
                thickness,
                width,
                has_grain: named.is_timber(),
                name: look.name.clone(),
                finish: look.finish.clone().filter(|_| rivals[&thickness] > 1),
            });
        }
    }
    woods.into_values().collect()
}

/// Has a wood that cannot be milled bought as it is needed. Gives its parts.
pub fn buy_to_size(wood: usize, woods: &mut [Wood], parts: &[Part]) -> Vec<usize> {
    let own = parts.iter().positions(|part| part.wood == wood).collect_vec();
    let width =
        own.iter().map(|&id| parts[id].board.size[1]).max().filter(|&it| it <= WIDEST_BOARD);
    let kind = if width.is_some() { Lumber } else { Sheet };
    woods[wood] = Wood { source: Source::Own, kind, width, ..woods[wood].clone() };
    own
}
