//! The text of the design.

use itertools::Itertools;

use super::band::Band;
use super::banding::Bands;
use super::entry::{Order, order};
use super::material::{Material, Part};
use super::stock::Offer;
use crate::base::sort::Sorted;
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind::{Lumber, Sheet};
use crate::import::library::HARDWOODS;
use crate::import::names::{MARK, Names};
use crate::import::number::Size;
use crate::import::wood;

/// How much of a cell goes into a comment.
const MAX_COMMENT_CHARS: usize = 200;

/// A material with its name in the design and the stock to write for it.
pub struct Declared<'a> {
    pub name: String,
    pub material: &'a Material<'a>,
    pub offers: Vec<Offer>,
}

pub fn declare<'a>(materials: &'a [Material<'a>]) -> Vec<Declared<'a>> {
    let mut names = Names::default();
    for known in materials.iter().filter_map(|material| material.known) {
        names.fresh(&known.material.name, "");
    }

    if let Some(rough) = materials.iter().find_map(|material| material.rough) {
        for other in HARDWOODS.iter().filter(|other| other.library == rough.library) {
            names.fresh(other.name, "");
        }
    }

    let declared = materials.iter().map(|material| {
        let name = match (material.known, material.rough) {
            (Some(known), _) => known.material.name.clone(),
            (None, Some(rough)) => rough.name.into(),
            (None, None) => own_name(material, &mut names),
        };
        Declared { name, material, offers: material.offers(false) }
    });
    declared.collect()
}

/// The wood and its size, so that the shopping list says what to buy: `walnut_1x4`, `osb_18mm`.
fn own_name(material: &Material, names: &mut Names) -> String {
    let noun = if material.kind == Sheet { "panel" } else { "board" };
    let key = &material.stock.first().unwrap_or(&material.parts[0].entry).wood.key;
    let key =
        [key, &material.parts[0].entry.wood.key, noun].into_iter().find(|key| !key.is_empty());
    let nominal = |size: Size| wood::nominal(size.length).filter(|_| size.unit == Unit::Inch);
    let size = match (material.thickness, material.width) {
        (Some(thickness), Some(width)) => match nominal(thickness).zip(nominal(width)) {
            Some((thickness, width)) => format!("{thickness}x{width}"),
            None => {
                format!("{}x{width}", thickness.to_string().trim_end_matches(width.unit.suffix()))
            }
        },
        (thickness, width) => thickness.or(width).map(|size| size.to_string()).unwrap_or_default(),
    };

    let key: String = key.unwrap_or(noun).chars().take(30).collect();
    names.fresh(&format!("{key} {size}"), noun)
}

/// `remarks` go among the parts in the order of the list. `needs_saw` adds a saw that has no limits.
pub fn design(materials: &[Declared], remarks: &[(Order, String)], needs_saw: bool) -> String {
    let libraries = materials.iter().filter_map(|Declared { material, .. }| {
        material.known.map(|known| known.library).or(material.rough.map(|rough| rough.library))
    });
    let libraries =
        libraries.chain(needs_saw.then_some("std.shops.garage")).stable_sorted().dedup();
    let mut blocks = vec![libraries.map(|library| format!("use {library}\n")).collect::<String>()];
    if needs_saw {
        blocks.push(format!("// Some of the cuts are past the tools of the garage shop.\ntool big_saw {{ kind = band_saw, kerf = 2mm }} {MARK}: your saw\n"));
    }

    let (plain, edited): (Vec<_>, Vec<_>) =
        materials.iter().map(material).partition(|block| block.lines().count() <= 1);
    blocks.push(plain.concat());
    blocks.extend(edited);
    let parts = materials.iter().flat_map(|declared| {
        let has_grain = declared.material.has_grain();
        declared.material.parts.iter().map(move |part| (part, declared, has_grain))
    });
    let mut names = Names::default();
    let parts = parts.stable_sorted_by_key(|(part, ..)| order(part.entry.span));
    let parts = parts.map(|(one, material, has_grain)| {
        (order(one.entry.span), part(one, material, has_grain, &mut names))
    });
    let remarks = remarks.iter().map(|(line, remark)| (*line, comment(remark)));
    blocks.push(parts.merge(remarks).map(|(_, text)| text).collect());
    blocks.into_iter().filter(|block| !block.is_empty()).join("\n")
}

fn comment(text: &str) -> String {
    let shown: String = text.chars().take(MAX_COMMENT_CHARS).collect();
    let more = if shown.len() < text.len() { "…" } else { "" };
    format!("// {shown}{more}").trim_end().to_owned() + "\n"
}

/// The end of a line, which names the fields that hold placeholders.
fn marked(fields: &[(&str, bool)]) -> String {
    let mut names = fields.iter().filter(|(_, is_real)| !is_real).map(|(name, _)| name).peekable();
    if names.peek().is_some() { format!(" {MARK}: {}\n", names.join(" and ")) } else { "\n".into() }
}

fn material(Declared { name, material, offers }: &Declared) -> String {
    let written = &material.parts[0].entry.wood.name;
    let thickness = material.some_thickness();
    let has_grain = material.has_grain();

    let mut text = String::new();
    if material.rough.is_some() {
        text += &comment(&format!(
            "\"{written}\" is the library's {name}: rough lumber, to be milled and glued up."
        ));
    } else if let Some(known) = material.known {
        let what =
            if written.is_empty() { "Unnamed wood".into() } else { format!("\"{written}\"") };
        let size = material
            .width
            .map_or(format!("{thickness} thick"), |width| format!("{thickness} by {width}"));
        if written != name {
            text += &comment(&format!("{what} is the library's {name}, {size}."));
        }
        if has_grain && !known.material.grain {
            text += &format!("{name}.grain = true\n");
        }
    } else {
        let fields = match material.some_width() {
            Some(width) => format!("kind = lumber, thickness = {thickness}, width = {width}"),
            None => format!("kind = sheet, thickness = {thickness}, grain = {has_grain}"),
        };
        let has_width = material.kind != Lumber || material.width.is_some();
        let end = marked(&[("thickness", material.thickness.is_some()), ("width", has_width)]);
        text += &format!("material {name} {{ {fields} }}{end}");
    }

    for offer in offers {
        let width =
            offer.width.map(|width| format!(", width = {}", in_feet(width))).unwrap_or_default();
        let count = offer.count.map(|count| format!(", count = {count}")).unwrap_or_default();
        let end = marked(&[("size", offer.has_real_size), ("price", offer.has_real_price)]);
        text += &format!(
            "stock {name} {{ length = {}{width}, price = {}{count} }}{end}",
            in_feet(offer.length),
            offer.price
        );
    }
    text
}

/// As a US yard gives its sizes.
fn in_feet(size: Size) -> String {
    let foot = Length::inches(12).0;
    match size.unit == Unit::Inch && size.length.0 % foot == 0 {
        true => format!("{}ft", size.length.0 / foot),
        false => size.to_string(),
    }
}

fn part(part: &Part, declared: &Declared, has_grain: bool, names: &mut Names) -> String {
    let Part { entry, width, thickness } = part;
    let material = declared.material;
    let count = entry.count.filter(|&count| count > 1 && entry.names.len() == 1);
    let fields = [
        Some(format!("length = {}", entry.length)),
        width.map(|width| format!("width = {width}")),
        thickness.filter(|_| material.rough.is_some()).map(|size| format!("thickness = {size}")),
        count.map(|count| format!("count = {count}")),
        material.glues(part).then(|| "glued = true".into()),
        (has_grain && material.frees(part)).then(|| "grain = false".into()),
        entry.show.map(|side| format!("show = {side}")),
    ];

    let fields = fields.into_iter().flatten().chain(banding(&entry.bands)).join(", ");
    let names = entry.names.iter().map(|label| names.fresh(label, "part")).join(", ");
    let end = marked(&[("thickness of the banding", entry.bands.are_sized())]);
    let notes = entry.notes.iter().map(|note| comment(note)).join("");
    format!("{notes}part {names}: {} {{ {fields} }}{end}", declared.name)
}

fn banding(bands: &Bands) -> Vec<String> {
    let value = |Band { thickness, kind }: &Band| match (thickness, kind.as_str()) {
        (Some(thickness), "") => thickness.to_string(),
        (Some(thickness), kind) => format!("({thickness}, \"{kind}\")"),
        (None, "") => "(0mm, \"band\")".into(),
        (None, kind) => format!("(0mm, \"{kind}\")"),
    };

    match bands.sides().map(|(_, band)| band).all_equal_value() {
        Ok(band) if bands.sides().count() == 4 => vec![format!("banding = {}", value(band))],
        Ok(band) if bands.sides().count() > 1 => {
            let sides = bands.sides().map(|(side, _)| side).join(", ");
            vec![format!("banding = {}", value(band)), format!("banded = ({sides})")]
        }
        _ => {
            bands.sides().map(|(side, band)| format!("{side}_banding = {}", value(band))).collect()
        }
    }
}
