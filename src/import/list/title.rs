//! What the words above a table say of it: that it is stock, of what wood it is, or its unit.

use itertools::Itertools;

use super::naming;
use super::row::Row;
use crate::base::units::Unit;
use crate::import::options::ListUnit;
use crate::import::text::{self, is_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Parts,
    /// What there is to cut from.
    Stock,
    Shopping,
    Hardware,
    /// `Sheets` or `Lumber`: stock, or the parts that are made of it.
    Unclear,
}

/// A title has the first of these roles that it has a word for.
const ROLES: [(Role, &str); 5] = [
    (Role::Shopping, "shopping, buy, purchase, purchases, einkaufsliste"),
    (
        Role::Stock,
        "stock, stocks, inventory, offcuts, remnants, available, hand, lager, lagerbestand, bestand, \
         voorraad, estoque, existencias, magazyn, склад",
    ),
    (
        Role::Hardware,
        "hardware, fasteners, fixings, fittings, beschlage, quincaillerie, herrajes, ferragens",
    ),
    (
        Role::Parts,
        "parts, part, pieces, panels, items, cuts, cut, cutting, cutlist, blanks, teile, zuschnitt, \
         zuschnittliste, stuckliste, debit, piezas, despiece, pecas, детали",
    ),
    (Role::Unclear, "sheets, boards, lumber, timber, materials, platten, chapas"),
];
const FILLERS: &str = "list, table, of, on, to, my, the, and, in, sheet, material, size, sizes, raw, \
                       needed, required, supplies, full, complete, wood";
/// Words before or after the material in a heading.
const AROUND_MATERIAL: &str = "from, of, cut, cuts, list, part, parts, pieces, material, stock";

/// A title has a role only if it says no more: `Stock sheets`, but not `3/4 stock`.
pub fn role(title: &str) -> Option<Role> {
    let folded = text::folded(unnumbered(title));
    let words = || folded.split(' ');
    let is_known =
        |word| is_among(word, FILLERS) || ROLES.iter().any(|(_, all)| is_among(word, all));
    let role = ROLES.iter().find(|(_, all)| words().any(|word| is_among(word, all)));
    role.map(|(role, _)| *role).filter(|_| words().all(is_known))
}

/// Without the `2.` of a numbered heading.
fn unnumbered(title: &str) -> &str {
    let is_number = |word: &str| {
        word.ends_with(['.', ')']) && word.starts_with(|one: char| one.is_ascii_digit())
    };
    title.split_once(' ').filter(|(first, _)| is_number(first)).map_or(title, |(_, rest)| rest)
}

/// The material that a title names for the rows below it.
pub fn material(title: &str) -> Option<String> {
    let is_around =
        |word: &&str| is_among(&text::folded(word), AROUND_MATERIAL) || text::is_dash(word);
    let mut words = unnumbered(title).split(' ').skip_while(is_around).collect_vec();
    while words.pop_if(|word| is_around(word)).is_some() {}
    let name = words.join(" ").trim_end_matches(':').to_owned();

    let wood = naming::wood(&name, Unit::Millimetre, None);
    let is_material = match wood.thickness {
        // `3/4 stock`, but not a bare size or `Part 3`.
        Some(_) if wood.key.is_empty() && wood.width.is_none() => {
            name.len() < title.len() && name.contains(['/', '"', 'm'])
        }
        // `Sheet 3` is no sheet of 3 mm.
        Some(_) if wood.width.is_none() && !wood.is_telling() => {
            wood.is_known() && !name.ends_with(char::is_numeric)
        }
        Some(_) => wood.is_known(),
        None => wood.is_plain() && wood.is_telling(),
    };
    is_material.then_some(name)
}

/// The material that a row names if it has nothing else.
pub fn heading(row: &Row) -> Option<String> {
    row.alone().filter(|_| !row.is_comment()).and_then(material)
}

/// The unit in `All sizes in mm`.
pub fn unit(title: &str) -> Option<ListUnit> {
    let folded = text::folded(title);
    let words = || folded.split(' ');
    let is_of_sizes = words().any(|word| {
        is_among(
            word,
            "dimensions, size, sizes, measurements, lengths, unit, units, masse, medidas, cotes",
        )
    });
    let units = words().filter(|&word| word != "in" && word != "m").filter_map(ListUnit::read);
    units.dedup().exactly_one().ok().filter(|_| is_of_sizes && !folded.contains(char::is_numeric))
}
