//! A plan as it is taken to the saw: how to read it, its steps, and sizes to check the pieces by.

use std::cmp::Reverse;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_width::UnicodeWidthStr;

use super::summary::{as_sold, stock_noun};
use super::{
    Cautions, Fastened, Kinds, SlantedChannel, Supplies, banding, cost_line, counted, effects,
    fastenings, good_side, rough_orders, showing,
};
use crate::base::geometry::Size;
use crate::base::sort::Sorted;
use crate::base::units::Unit;
use crate::compile::Verified;
use crate::design::Design;
use crate::plan::{self, Made, Notes, Replay, Step};

const LEGEND: &str = "\
// Lay each board or sheet face up, with its start on your left: the edge towards you is near.
// Mark those three sides, and copy the marks to each piece that you cut from it.
// Measure from long points. After `->` come the measured side, then the rest; `@` names a part.
// `blade beyond` leaves the measured side its full size; `blade before` takes the kerf out of it.";

/// Further places that need the same are only counted.
const MOST_NAMED: usize = 6;

/// The text of a `.cut` file.
pub fn cut_file(design: &Design, verified @ Verified { plan, replay }: &Verified) -> String {
    let cost = cost_line(design.unit, &replay.cost);
    let notes =
        Notes { choices: effects(design, &replay.choice), steps: remarks(design, verified) };
    let steps = plan::print_with_notes(design, plan, &notes);
    let parts = list("Parts, as sawn, to their long points:", parts(design, replay));
    let offcuts = list("Left over:", offcuts(design, replay));
    let rough = rough_orders(design, replay).into_iter();
    let rough = rough.map(|order| format!("// Buy {}.\n", order.line(design))).join("");
    let good_side = good_side(design, &replay.choice).map(|note| format!("// {note}\n"));
    let legend = format!("{LEGEND}\n{}", good_side.unwrap_or_default());
    let fittings = supplies(design, replay) + &assembly(design, &replay.choice);
    format!("// {cost}\n{rough}{legend}{steps}{parts}{offcuts}{fittings}")
}

/// By the index of the step: how to ask for the stock or mark a slanted channel, then the cautions.
fn remarks(
    design: &Design,
    verified @ Verified { plan, replay }: &Verified,
) -> FxHashMap<usize, String> {
    let cautions = Cautions::new(design, verified);
    let mut remarks = FxHashMap::default();
    let mut bought = 0;

    for (index, step) in plan.steps.iter().enumerate() {
        let mut clauses = Vec::new();
        if let Step::Buy(buy) = step {
            let count = buy.pieces.len();
            bought += count;
            if let Some(last) = replay.stock[..bought].last() {
                let material = &design.materials[last.material];
                clauses.extend((count > 3).then(|| counted(count, stock_noun(material.kind))));
                clauses.extend(as_sold(design.unit, material, last.size));
            }
        }
        if let Some(channel) = SlantedChannel::at(plan, replay, index) {
            clauses.push(channel.directions(|length| design.unit.reading(length)).join("; "));
        }
        clauses.extend_from_slice(cautions.at(index));

        if !clauses.is_empty() {
            remarks.insert(index, clauses.join(", "));
        }
    }
    remarks
}

/// What it is, its material and its size.
type Row<'a> = (String, &'a str, String);

fn list(heading: &str, rows: Vec<Row>) -> String {
    let Some(widest_name) = rows.iter().map(|(name, ..)| name.width()).max() else {
        return String::new();
    };

    let widest_material = rows.iter().map(|(_, material, _)| material.width()).max().unwrap_or(0);
    let padded = |text: &str, width: usize| text.to_owned() + &" ".repeat(width - text.width());
    let lines = rows.iter().map(|(name, material, size)| {
        let name = padded(name, widest_name);
        let material = padded(material, widest_material);
        format!("{name}  {material}  {size}")
    });
    section(heading, lines.collect())
}

fn parts<'a>(design: &'a Design, replay: &Replay) -> Vec<Row<'a>> {
    let all = replay.stock.iter().flat_map(|bought| {
        bought.parts.iter().map(|made| (made, &design.materials[bought.material].name))
    });
    let all = all.stable_sorted_by_key(|(made, _)| (made.part, made.number)).collect_vec();

    let drawn = |made: &Made| design.shaping(made.part, &replay.choice).drawing;
    let row = |alike: &[(&Made, &'a String)]| {
        let ((first, material), (last, _)) = (alike[0], alike[alike.len() - 1]);
        let numbers = match first.number.zip(last.number) {
            None => String::new(),
            Some((first, last)) if first == last => format!("#{first}"),
            Some((first, last)) => format!("#{first}-{last}"),
        };
        let is_milled = first.size[2] != design.materials[drawn(first).material].thickness;
        let thickness = is_milled.then(|| format!(" x {}", design.unit.on_tape(first.size[2])));
        let size = face(design.unit, first.size)
            + &thickness.unwrap_or_default()
            + showing(design, first, &replay.choice)
            + &banding(design, first, &replay.choice);
        (format!("@{}{numbers}", first.name), material.as_str(), size)
    };

    let kinds = Kinds::new(design, &replay.choice);
    let is_alike = |a: &Made, b: &Made| {
        (a.part, a.size, kinds.of(a)) == (b.part, b.size, kinds.of(b))
            && banding(design, a, &replay.choice) == banding(design, b, &replay.choice)
    };
    all.chunk_by(|(a, _), (b, _)| is_alike(a, b)).map(row).collect()
}

/// Each joint that takes glue or hardware, and what else there is to fit.
fn assembly(design: &Design, choice: &[u16]) -> String {
    let row = |one: Fastened| {
        let parts = || one.parts.iter().map(|&part| &design.parts[part].name).join(" + ");
        let place = match one.connector {
            Some(connector) => connector.to_owned(),
            None if one.parts.is_empty() => one.owner.to_owned(),
            None => parts(),
        };
        let needs = Some(one.words(design.unit).replace('×', "x")).filter(|it| !it.is_empty());
        (needs.unwrap_or_else(|| "dry".to_owned()), place)
    };

    // Places that need the same share a line.
    let mut places = IndexMap::<String, IndexMap<String, usize>>::new();
    for (needs, place) in fastenings(design, choice).into_iter().map(row) {
        *places.entry(needs).or_default().entry(place).or_default() += 1;
    }
    let lines = places.into_iter().map(|(needs, places)| {
        let more = places.len().checked_sub(MOST_NAMED + 1).map(|it| format!("{} more", it + 1));
        let named = places.into_iter().take(MOST_NAMED).map(|(place, times)| match times {
            _ if place.is_empty() => "the whole".to_owned(),
            1 => place,
            _ => format!("{place} ({times} places)"),
        });
        format!("{needs}: {}", named.chain(more).join(", "))
    });

    let time = design.assembly_time(choice);
    section(
        &format!("Gluing and fastening take {time} of the time. Each place needs:"),
        lines.collect(),
    )
}

fn supplies(design: &Design, replay: &Replay) -> String {
    let supplies = Supplies::new(design, &replay.choice);
    let sum = supplies.in_all(replay.cost.material).map(|sum| format!("// {sum}\n"));
    section("Also to buy:", supplies.columns()) + &sum.unwrap_or_default()
}

fn section(heading: &str, lines: Vec<String>) -> String {
    let body = lines.iter().map(|line| format!("//   {line}\n")).join("");
    if lines.is_empty() { body } else { format!("\n// {heading}\n{body}") }
}

/// The pieces that the plan names and does not use.
fn offcuts<'a>(design: &'a Design, replay: &Replay) -> Vec<Row<'a>> {
    let named = replay.stock.iter().flat_map(|bought| {
        bought.offcuts.iter().filter_map(|offcut| {
            Some(((bought.material, Reverse(offcut.body.size())), offcut.name.as_deref()?))
        })
    });

    let named = named.stable_sorted_by_key(|&(kind, _)| kind).collect_vec();
    let rows = named.chunk_by(|a, b| a.0 == b.0).map(|alike| {
        let ((material, Reverse(size)), first) = alike[0];
        let names = match alike {
            [_] | [_, _] => alike.iter().map(|&(_, name)| name).join(", "),
            _ => format!("{first} and {} more", alike.len() - 1),
        };
        (names, design.materials[material].name.as_str(), face(design.unit, size))
    });
    rows.collect()
}

fn face(unit: Unit, [length, width, _]: Size) -> String {
    [length, width].map(|side| unit.on_tape(unit.without_noise(side))).join(" x ")
}
