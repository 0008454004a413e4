//! What each part is cut from.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::block::Block;
use super::board::Board;
use super::part::Part;
use super::tape::{Tape, at_least};
use crate::base::geometry::{Feature, Form, Side, Turn};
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

/// The parts of one look and one thickness.
struct Lot {
    named: Named,
    thickness: Length,
    /// What the library has of it. The boards are narrowest first.
    boards: Vec<&'static Known>,
    sheet: Option<&'static Known>,
    has_panels: bool,
}

impl Lot {
    fn new(
        look: &Look,
        thickness: Length,
        mut widths: impl Iterator<Item = Length>,
        tape: Tape,
    ) -> Self {
        let named = read(&look.name, tape);
        let boards = stocked(&named, Lumber, thickness, tape).collect();
        let sheet = stocked(&named, Sheet, thickness, tape).next();
        let lot = Self { named, thickness, boards, sheet, has_panels: false };
        Self { has_panels: widths.any(|width| lot.is_panel(width)), ..lot }
    }

    fn board(&self, width: Length) -> Option<&'static Known> {
        let exact = self.boards.iter().find(|it| it.material.width == Some(width));
        exact.or_else(|| self.boards.iter().find(|it| it.material.width >= Some(width))).copied()
    }

    fn is_stocked(&self, width: Length) -> bool {
        self.board(width).is_some_and(|it| it.material.width == Some(width))
    }

    fn is_panel(&self, width: Length) -> bool {
        let is_thin = self.thickness < THINNEST_BOARD && width > WIDEST_STRIP;
        let has_only_sheets =
            self.sheet.is_some() && self.board(width).is_none() && width > self.thickness * 3;
        !self.is_stocked(width) && (width > WIDEST_BOARD || is_thin || has_only_sheets)
    }

    fn kind(&self, board: &Board) -> MaterialKind {
        let needs_grain = |it: &Feature| matches!(it, Feature::Working(it) if matches!(it.form, Form::Tenon { .. } | Form::Tails { .. } | Form::Pins { .. }));
        let is_offcut = self.has_panels
            && self.thickness <= THICKEST_SHEET
            && !self.named.is_solid()
            && !self.is_stocked(board.size[1])
            && !board.features.iter().any(needs_grain);
        if self.named.kind == Some(Sheet) || self.is_panel(board.size[1]) || is_offcut {
            Sheet
        } else {
            Lumber
        }
    }
}

/// Gives each part its wood.
pub fn assign(parts: &mut [Part], tape: Tape) -> Vec<Wood> {
    lay_short_blocks(parts);
    let looks = looks(parts, tape);
    let mut lots = IndexMap::<_, Vec<usize>>::new();
    for (id, look) in looks.iter().enumerate() {
        lots.entry((look, parts[id].board.size[2])).or_default().push(id);
    }

    // The largest lot of a thickness has the first claim on the library's wood.
    let bulk = |ids: &[usize]| {
        ids.iter().map(|&id| Block::of_size(parts[id].board.size).volume()).sum::<f64>()
    };
    let lots = lots.into_iter().map(|(key, ids)| (bulk(&ids), key, ids));
    let lots = lots.stable_sorted_by(|a, b| b.0.total_cmp(&a.0)).collect_vec();
    let rivals = lots.iter().map(|(_, (_, thickness), _)| *thickness).counts();
    let mut claims = FxHashMap::<&str, &Look>::default();
    let mut woods = IndexMap::new();

    for (_, (look, thickness), ids) in lots {
        let lot = Lot::new(look, thickness, ids.iter().map(|&id| parts[id].board.size[1]), tape);
        let species =
            SPECIES.into_iter().find(|it| *it == look.name && thickness >= THINNEST_MILLED);
        let finish = look.finish.clone().filter(|_| rivals[&thickness] > 1);

        for id in ids {
            let (kind, width) = (lot.kind(&parts[id].board), parts[id].board.size[1]);
            let known = if kind == Sheet { lot.sheet } else { lot.board(width) }.filter(|known| {
                let first = *claims.entry(&known.material.name).or_insert(look);
                first.finish == look.finish || first.finish.is_none() || look.finish.is_none()
            });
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

            let entry = woods.entry((name, name.is_none().then_some(look), thickness, width));
            parts[id].wood = entry.index();
            let (name, finish, has_grain) =
                (look.name.clone(), finish.clone(), lot.named.is_timber());
            entry.or_insert(Wood { source, kind, thickness, width, has_grain, name, finish });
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
