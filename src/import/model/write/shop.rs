//! The top of the design: its libraries, and the materials, stock and tools that those lack.

use itertools::Itertools;

use crate::base::units::{Length, Money, Unit};
use crate::design::MaterialKind::Sheet;
use crate::import::model::part::Part;
use crate::import::model::tape::{Tape, at_least};
use crate::import::model::woods::{Source, Wood};
use crate::import::names::{MARK, Names};
use crate::import::wood;

/// Placeholder prices, for a cubic metre.
const SHEET_RATE: f64 = 1100.0;
const LUMBER_RATE: f64 = 1200.0;

/// What the garage shop may lack, the likeliest first.
pub const TOOLS: [&str; 3] = [
    "tool big_saw { kind = band_saw, kerf = 2mm }",
    "tool long_drill { kind = drill }",
    "tool deep_router { kind = router, kerf = 1mm, dado_width = 12mm }",
];

pub struct Shop {
    pub text: String,
    /// For each wood.
    pub names: Vec<String>,
    /// The materials whose stock is made up.
    pub placeholders: Vec<String>,
}

pub fn shop(woods: &[Wood], parts: &[Part], tools: &[&str], tape: Tape, names: &mut Names) -> Shop {
    let mut largest = vec![[Length::ZERO; 2]; woods.len()];
    for part in parts {
        largest[part.wood] = [0, 1].map(|axis| largest[part.wood][axis].max(part.board.size[axis]));
    }

    let system = if tape.0 == Unit::Inch { "us" } else { "metric" };
    let libraries = woods.iter().filter_map(|wood| match wood.source {
        Source::Library(known) => Some(known.library.to_owned()),
        Source::Rough(_) => Some(format!("std.hardwood.{system}")),
        Source::Own => None,
    });
    let libraries = libraries.chain((!tools.is_empty()).then(|| "std.shops.garage".to_owned()));
    let mut blocks =
        vec![libraries.sorted_unstable().dedup().map(|it| format!("use {it}\n")).join("")];
    if !tools.is_empty() {
        let lines = tools.iter().map(|tool| format!("{tool} {MARK}: your tool\n"));
        blocks.push(format!(
            "// Some of the work is past the tools of the garage shop.\n{}",
            lines.format("")
        ));
    }

    let mut shop = Shop { text: String::new(), names: Vec::new(), placeholders: Vec::new() };
    for (wood, largest) in woods.iter().zip(largest) {
        let name = match wood.source {
            Source::Library(known) => known.material.name.clone(),
            Source::Rough(species) => species.to_owned(),
            Source::Own => names.fresh(&own_name(wood, tape), "wood"),
        };
        let block =
            material(wood, &name, tape) + &stock(wood, &name, largest, tape).unwrap_or_default();
        shop.placeholders.extend(block.contains(MARK).then(|| name.clone()));
        shop.names.push(name);
        blocks.push(block);
    }

    shop.text = blocks.into_iter().filter(|block| !block.is_empty()).join("\n");
    shop
}

/// A size of stock, in the system that it is round in.
fn section(length: Length, tape: Tape) -> String {
    tape.0.foreign(&[length]).unwrap_or(tape.0).exact(length)
}

/// The wood and its size, so that the shopping list says what to buy.
fn own_name(wood: &Wood, tape: Tape) -> String {
    let noun = if wood.kind == Sheet { "panel" } else { "board" };
    let noun = if wood.name.is_empty() { noun } else { &wood.name };
    let nominal = |length| wood::nominal(length).filter(|_| tape.0 == Unit::Inch);
    let figure = |length| section(length, tape).trim_end_matches(tape.0.suffix()).to_owned();

    match wood.width {
        Some(width) => {
            let [a, b] = nominal(wood.thickness)
                .zip(nominal(width))
                .map_or([wood.thickness, width].map(figure), Into::into);
            format!("{noun} {a}x{b}")
        }
        None => format!("{noun} {}", section(wood.thickness, tape)),
    }
}

fn material(wood: &Wood, name: &str, tape: Tape) -> String {
    let comment = wood
        .finish
        .as_ref()
        .map(|finish| format!("// What the model draws in {finish} is {name}.\n"));
    let thickness = section(wood.thickness, tape);
    let fields = match wood.width {
        _ if !matches!(wood.source, Source::Own) => return comment.unwrap_or_default(),
        Some(width) => {
            format!("kind = lumber, thickness = {thickness}, width = {}", section(width, tape))
        }
        None => format!("kind = sheet, thickness = {thickness}, grain = {}", wood.has_grain),
    };
    format!("{}material {name} {{ {fields} }}\n", comment.unwrap_or_default())
}

/// Stock that holds the `largest` part, unless the library has some.
fn stock(wood: &Wood, name: &str, largest: [Length; 2], tape: Tape) -> Option<String> {
    let holds =
        |size: &[Length; 2]| largest[0] <= size[0] && (wood.kind != Sheet || largest[1] <= size[1]);
    match wood.source {
        Source::Library(known) if known.sizes.iter().any(holds) => return None,
        Source::Rough(_) => return None,
        _ => {}
    }

    let (usual, step) = match tape.0 {
        Unit::Inch => ([96, 48].map(Length::inches), Length::inches(24)),
        _ if wood.kind == Sheet => ([2440, 1220].map(Length::mm), Length::mm(100)),
        _ => ([2400, 1200].map(Length::mm), Length::mm(600)),
    };
    let [length, width] = [0, 1].map(|axis| match largest[axis] <= usual[axis] {
        true => usual[axis],
        false => at_least(largest[axis], step),
    });

    let (rate, breadth) = wood.width.map_or((SHEET_RATE, width), |own| (LUMBER_RATE, own));
    let cubic_metres: f64 = [length, breadth, wood.thickness.max(Length::mm(6))]
        .iter()
        .map(|it| it.to_mm() / 1000.0)
        .product();
    let price = Money::cents((rate * cubic_metres * 10.0).round().clamp(1.0, 1e7) as i64 * 10);
    let width =
        if wood.kind == Sheet { format!(", width = {}", tape.text(width)) } else { String::new() };
    Some(format!(
        "stock {name} {{ length = {}{width}, price = {price} }} {MARK}: size and price\n",
        tape.text(length)
    ))
}
