//! The front as a table for a terminal.

use anstyle::{AnsiColor, Style};
use indexmap::IndexMap;
use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::summary::stock_noun;
use super::trade_offs::difference;
use super::{
    Purchase, Supplies, TradeOffs, changes, counted, design_space, fine, purchases, rough_orders,
};
use crate::base::sort::Sorted;
use crate::base::units::{Cost, Money, Objective};
use crate::compile::Compiled;
use crate::design::{Design, MaterialKind};
use crate::plan::Replay;

/// A longer front is thinned to about this many rows.
const MOST_ROWS: usize = 16;
/// A longer list in a cell is summed up instead.
const WIDEST_LIST: usize = 44;

struct Column {
    heading: &'static str,
    is_number: bool,
    cells: Vec<String>,
}

/// The table with the plan at index `picked` marked, and below it what stands out.
pub fn table(design: &Design, compiled: &Compiled, picked: usize, colour: bool) -> String {
    let rows = rows_shown(compiled, picked);
    let detail = shopping_detail(design, compiled, &rows);
    let trade_offs = TradeOffs::new(design, compiled);
    let columns = columns(design, compiled, &trade_offs, &rows, detail);
    let widths = columns.iter().map(|column| {
        column.cells.iter().map(|cell| cell.width()).fold(column.heading.width(), usize::max)
    });
    let widths = widths.collect_vec();
    let line = |mark: &str, style: Style, cell: &dyn Fn(&Column) -> String| {
        let mut cells = columns.iter().zip(&widths).map(|(column, width)| {
            let text = cell(column);
            let gap = " ".repeat(width - text.width());
            if column.is_number { gap + &text } else { text + &gap }
        });
        let style = if colour { style } else { Style::new() };
        format!("{style}{mark} {}{style:#}", cells.join("  ").trim_end())
    };

    let front = counted(compiled.front.len(), "plan");
    let mut lines = vec![format!("{}; {front} on the front", design_space(&compiled.survey))];
    lines.push(String::new());
    lines.push(line(" ", Style::new().bold(), &|column| column.heading.into()));

    for (row, &index) in rows.iter().enumerate() {
        let (mark, style) = match index == picked {
            true => (">", AnsiColor::Green.on_default()),
            false => (" ", Style::new()),
        };
        lines.push(line(mark, style, &|column| column.cells[row].clone()));
    }

    lines.push(String::new());
    if rows.len() < compiled.front.len() {
        let hidden = counted(compiled.front.len() - rows.len(), "plan");
        lines
            .push(format!("Left out, as gaining too little: {hidden}. `--emit json` gives all.\n"));
    }

    lines.extend(trade_off_notes(&trade_offs, &rows));
    lines.extend(details(design, &compiled.front[picked].replay, picked + 1, detail > 0));
    lines.extend(rough_note(design, &compiled.front[picked].replay, picked + 1));
    lines.extend(fittings(design, &compiled.front[picked].replay, picked + 1));
    lines.push(pick_note(compiled, picked));
    lines.extend(as_drawn_note(design, compiled, picked));
    lines.push(bound_note(compiled));
    lines.join("\n") + "\n"
}

fn rows_shown(compiled: &Compiled, picked: usize) -> Vec<usize> {
    let shown = compiled.shown(picked);
    let adviser = compiled.adviser();
    let spread = shown.iter().copied().step_by(shown.len().div_ceil(MOST_ROWS));
    let essential = adviser.essential().into_iter().filter(|index| shown.contains(index));
    spread.chain(essential).chain([picked]).stable_sorted().dedup().collect()
}

fn columns(
    design: &Design,
    compiled: &Compiled,
    trade_offs: &TradeOffs,
    rows: &[usize],
    detail: usize,
) -> Vec<Column> {
    let column = |heading, is_number, cell: &dyn Fn(&Replay) -> Option<String>| {
        let cells = rows.iter().map(|&index| cell(&compiled.front[index].replay)).collect_vec();
        let is_used = cells.iter().any(Option::is_some);
        let cells = cells.into_iter().map(Option::unwrap_or_default).collect();
        is_used.then_some(Column { heading, is_number, cells })
    };

    let total = |replay: &Replay| replay.cost.total(compiled.rate);
    let drawn = best_as_drawn(compiled).map(|cost| cost.total(compiled.rate));
    let saving = |replay: &Replay| Some(cents(drawn? - total(replay))).filter(|gain| gain.0 > 0);
    let numbers = rows.iter().map(|index| (index + 1).to_string()).collect();
    let losses = rows.iter().map(|&index| trade_offs.qualities(index)).collect_vec();
    let has_losses = losses.iter().any(|cell| !cell.is_empty());
    let on_hand = |replay: &Replay| Some(cents(replay.cost.on_hand)).filter(|worth| worth.0 > 0);

    let columns = [
        Some(Column { heading: "plan", is_number: true, cells: numbers }),
        column("material", true, &|replay| Some(replay.cost.material.to_string())),
        column("time", true, &|replay| Some(replay.cost.time.to_string())),
        column("precision", true, &|replay| Some(fine(design.unit, replay.cost.precision))),
        column("stability", true, &|replay| Some(fine(design.unit, replay.cost.stability?))),
        column("total", true, &|replay| Some(cents(total(replay)).to_string())),
        column("saves", true, &|replay| Some(saving(replay)?.to_string())),
        column("on hand", true, &|replay| Some(on_hand(replay)?.to_string())),
        has_losses.then_some(Column { heading: "gives up", is_number: false, cells: losses }),
        column("buy", false, &|replay| shopping(design, replay).into_iter().nth(detail)),
        column("not as drawn", false, &|replay| changed(design, replay)),
    ];
    columns.into_iter().flatten().collect()
}

fn cents(money: Money) -> Money {
    let cent = Money::cents(1).0;
    Money::cents(money.0.saturating_add(cent / 2).div_euclid(cent))
}

/// Ways to say what a plan buys, from the fullest to the shortest.
fn shopping(design: &Design, replay: &Replay) -> [String; 3] {
    let lines = purchases(replay);
    let count = |lines: &[Purchase]| lines.iter().map(|line| line.count).sum::<usize>();
    let mut by_size =
        lines.iter().map(|line| format!("{} x {}", line.count, line.describe(design)));
    let mut by_material = lines
        .chunk_by(|a, b| a.material == b.material)
        .map(|alike| format!("{} x {}", count(alike), design.materials[alike[0].material].name));
    let kinds = [MaterialKind::Lumber, MaterialKind::Sheet].into_iter();
    let mut by_kind = kinds.filter_map(|kind| {
        let of_kind = lines.iter().filter(|line| design.materials[line.material].kind == kind);
        Some(counted(of_kind.map(|line| line.count).sum1::<usize>()?, stock_noun(kind)))
    });
    [by_size.join(", "), by_material.join(", "), by_kind.join(", ")]
}

/// The fullest of those ways that fits in every row.
fn shopping_detail(design: &Design, compiled: &Compiled, rows: &[usize]) -> usize {
    let lists = rows.iter().map(|&index| shopping(design, &compiled.front[index].replay));
    let too_long =
        |lists: [String; 3]| lists[..2].iter().filter(|list| list.width() > WIDEST_LIST).count();
    lists.map(too_long).max().unwrap_or(0)
}

/// What the marked plan buys and changes, where its row has no room to say so in full.
fn details(design: &Design, replay: &Replay, number: usize, is_summed_up: bool) -> Vec<String> {
    let width = replay.cost.material.to_string().len();
    let bought = purchases(replay).into_iter().filter(|_| is_summed_up).map(|line| {
        let price = Money(line.price.0.saturating_mul(line.count as i64));
        format!("{price:>width$}  {} x {}", line.count, line.describe(design))
    });
    let mut changes = named_changes(design, replay);
    if changes.join(", ").width() <= WIDEST_LIST {
        changes.clear();
    }

    let list = |(verb, items): (&str, Vec<String>)| {
        let shown = items.iter().take(MOST_ROWS).map(|item| format!("  {item}\n")).join("");
        let more =
            (items.len() > MOST_ROWS).then(|| format!("  and {} more\n", items.len() - MOST_ROWS));
        (!items.is_empty())
            .then(|| format!("Plan {number} {verb}:\n{shown}{}", more.unwrap_or_default()))
    };
    [("buys", bought.collect()), ("changes", changes)].into_iter().filter_map(list).collect()
}

/// What to ask for of lumber that is sold by volume, whose boards will not be those of the plan.
fn rough_note(design: &Design, replay: &Replay, number: usize) -> Option<String> {
    let orders = rough_orders(design, replay);
    let lines = orders.iter().map(|order| format!("  {}\n", order.line(design))).join("");
    let advice = "Once you have the boards, list each as `stock` for a layout on them.";
    (!orders.is_empty())
        .then(|| format!("Plan {number} takes, of rough lumber:\n{lines}{advice}\n"))
}

/// The hardware and the banding of the marked plan, and how long it takes to put together.
fn fittings(design: &Design, replay: &Replay, number: usize) -> Vec<String> {
    let supplies = Supplies::new(design, &replay.choice);
    let list = supplies.columns().iter().map(|line| format!("  {line}\n")).join("");
    let list = (!supplies.is_empty()).then(|| format!("Plan {number} also needs:\n{list}"));

    let time = Some(design.assembly_time(&replay.choice)).filter(|time| time.0 > 0);
    let time =
        time.map(|time| format!("Gluing and fastening take {time} of plan {number}'s time."));
    [list, supplies.in_all(replay.cost.material), time].into_iter().flatten().collect()
}

fn named_changes(design: &Design, replay: &Replay) -> Vec<String> {
    let changes = changes(design, &replay.choice).into_iter();
    changes.map(|change| format!("{} = {}", change.name, change.chosen)).collect()
}

fn changed(design: &Design, replay: &Replay) -> Option<String> {
    let changes = changes(design, &replay.choice);
    let chosen = changes.iter().map(|change| &change.chosen).stable_sorted().dedup_with_count();
    let mut tallied = chosen.map(|(count, chosen)| format!("{count} x {chosen}"));
    let lists = [named_changes(design, replay).join(", "), tallied.join(", ")];
    let list = lists.into_iter().find(|list| list.width() <= WIDEST_LIST);
    (!changes.is_empty()).then(|| list.unwrap_or_else(|| counted(changes.len(), "change")))
}

/// What each compromised plan of the table gives up and saves.
fn trade_off_notes(trade_offs: &TradeOffs, rows: &[usize]) -> Option<String> {
    let mut first_with = IndexMap::new();
    let mut notes = String::new();
    for &index in rows {
        let losses = trade_offs.losses(index);
        if losses.is_empty() {
            continue;
        }
        let lines = losses.iter().map(|loss| format!("  {}: {}\n", loss.quality, loss.detail));
        let lines: String = lines.collect();
        let lead = trade_offs.lead(index);
        notes += &match *first_with.entry(lines.clone()).or_insert(index) {
            first if first == index => format!("{lead}:\n{lines}"),
            first => format!("{lead} the same as plan {}.\n", first + 1),
        };
    }

    (!notes.is_empty()).then_some(notes)
}

fn pick_note(compiled: &Compiled, picked: usize) -> String {
    let rate = compiled.rate;
    if compiled.front.len() == 1 {
        return format!("The total counts time at {rate} an hour.");
    }

    let best = compiled.recommended();
    let cheapest = compiled.adviser().least_total();
    let least = format!("Plan {} has the least total, with time at {rate} an hour", cheapest + 1);
    if best != cheapest {
        let [own, other] = [best, cheapest].map(|index| &compiled.front[index].replay.cost);
        let objection = match other.compromises > own.compromises {
            true => "saves too little for what it gives up",
            false => "opens more of the wood on hand",
        };
        let advice = format!("Plan {} is recommended. `--pick total` takes the other.", best + 1);
        return format!("{least}, but {objection}.\n{advice}");
    }
    if best == picked { format!("{least}. `--pick N` gives another.") } else { format!("{least}.") }
}

fn best_as_drawn(compiled: &Compiled) -> Option<Cost> {
    compiled.as_drawn.iter().copied().min_by_key(|cost| (cost.total(compiled.rate), *cost))
}

fn as_drawn_note(design: &Design, compiled: &Compiled, picked: usize) -> Option<String> {
    if design.decisions.iter().all(|decision| decision.options.len() == 1) {
        return None;
    }
    let Some(drawn) = best_as_drawn(compiled) else {
        return Some("No plan was found for the design as drawn.".into());
    };

    let replay = &compiled.front[picked].replay;
    if changes(design, &replay.choice).is_empty() {
        return Some(format!("Plan {} is the design as drawn.", picked + 1));
    }

    let difference = difference(design.unit, &replay.cost, &drawn);
    Some(format!("Against the best plan as drawn, plan {} {difference}.", picked + 1))
}

fn bound_note(compiled: &Compiled) -> String {
    let least = compiled.front[compiled.least(Objective::Material)].replay.cost.material;
    if least <= compiled.material_bound {
        return format!("{least} in material is the least possible.");
    }

    let bound = compiled.careful_bound;
    if least <= bound {
        return format!("{least} in material is the least that good practice allows.");
    }
    if bound <= Money::ZERO {
        return format!("{least} in material is the least found.");
    }
    let shown = Money(bound.0 - bound.0 % Money::cents(1).0);
    let gap = ((least - bound).to_f64() / bound.to_f64() * 1000.0).ceil() / 10.0;
    let plan = if bound > compiled.material_bound { "careful plan" } else { "plan" };
    format!("{least} in material is {gap:.1}% above {shown}, which no {plan} can go below.")
}
