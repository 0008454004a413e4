//! A board: numbers in a row above it, labels within or below it, and its edge if that says more.

use itertools::Itertools;

use super::canvas::{Canvas, LINE, Label, View, label_size};
use super::figure::between;
use super::room::spread;
use super::{Drawing, Font, Frame, Ink, Rect, Spot, badge};
use crate::base::sort::{Sort, Sorted};
use crate::base::units::Length;
use crate::output::booklet::{Action, Booklet, CuttingDiagram};
use crate::output::words;

const LEFT: f64 = 30.0;
const RIGHT: f64 = 8.0;
/// The most that a board's width may take on the page.
const WIDEST: f64 = 110.0;
/// Between a row of numbers or labels and the board.
const REACH: f64 = 10.0;
const LABEL_GAP: f64 = 9.0;

/// Equal parts, end to end, that share one label below the board.
struct Group {
    kind: usize,
    count: usize,
    bounds: Rect,
    label: Label,
}

pub fn draw(booklet: &Booklet, layout: &CuttingDiagram, frame: Frame) -> Drawing {
    let [length, width, thickness] = layout.bought.size.map(Length::to_nm);
    let span = if frame.is_upright { length } else { booklet.span(layout.bought) };
    let scale = ((frame.width - LEFT - RIGHT) / span).min(WIDEST / width);
    let size = [length, width];
    let mut view = View { axes: [0, 1], corner: [LEFT, 0.0], scale, size, is_upright: false };
    let mut canvas = Canvas::new(booklet, layout, frame.width);
    let numbers = numbers(&canvas, &view);
    let tiers = numbers.iter().map(|&(.., tier)| tier + 1).max().unwrap_or(0);
    view.corner[1] = (badge::HEIGHT + 3.0) * tiers as f64 + REACH - 2.0;
    canvas.wood(&view);

    let bounds = view.bounds();
    canvas.write(
        &vec![("start".into(), Font::Note)],
        [LEFT / 2.0 - 2.0, bounds.centre()[1]],
        false,
    );

    for (index, x, tier) in numbers {
        let y = bounds.low[1] - REACH - (badge::HEIGHT + 3.0) * (tier as f64 + 0.5) + 2.0;
        canvas.number(index, [x, y], anchor(layout, &view, index));
    }

    let groups = groups(&mut canvas, &view);
    let mut bottom = labels_below(&mut canvas, groups, bounds.high[1]);
    if shows_edge(layout) {
        let size = [length, thickness];
        let edge = View { axes: [0, 2], corner: [LEFT, bottom + 6.0], size, ..view };
        canvas.wood(&edge);
        let at = [LEFT / 2.0 - 2.0, edge.bounds().centre()[1]];
        canvas.write(&vec![("edge".into(), Font::Note)], at, false);
        bottom = edge.bounds().high[1];
    }

    canvas.finish(&view, bottom + 7.0)
}

fn shows_edge(layout: &CuttingDiagram) -> bool {
    let is_bevel =
        |action| matches!(action, Action::Through(kerf) if kerf.plane.normal[2].abs() > 1e-6);
    layout.cuts().iter().any(|stroke| is_bevel(stroke.action))
}

/// What a stroke's number points at: the top of a crosscut, the middle of one in a ripped
/// strip, or a spot along a rip.
fn anchor(layout: &CuttingDiagram, view: &View, index: usize) -> Spot {
    let [from, to] = layout.strokes[index].line.map(|at| view.spot(at));
    let [across, down] = Rect::holding(&[from, to]).size();
    if across > 4.0 * down {
        let [left, right] = if from[0] < to[0] { [from, to] } else { [to, from] };
        between(left, right, 0.12)
    } else if from[1].min(to[1]) - view.corner[1] > 3.0 {
        between(from, to, 0.5)
    } else if from[1] < to[1] {
        from
    } else {
        to
    }
}

/// Each stroke to number, with its place across the page and its row, counted up from the board.
fn numbers(canvas: &Canvas, view: &View) -> Vec<(usize, f64, usize)> {
    const MOST_TIERS: usize = 4;
    let room = canvas.figure.width;
    let width = |index: usize| badge::size(&(index + 1).to_string())[0] + 1.5;
    let tiers = |strokes: &[usize]| strokes.iter().map(|&index| width(index)).sum::<f64>() / room;
    let mut strokes = (0..canvas.layout.cuts().len()).collect_vec();
    if tiers(&strokes) > 0.7 {
        strokes = canvas.worth_numbering(view, 2.0 * badge::HEIGHT);
    }

    let stride = (tiers(&strokes) / MOST_TIERS as f64).ceil().max(1.0) as usize;
    let wanted = strokes.into_iter().step_by(stride);
    let wanted = wanted.map(|index| (index, anchor(canvas.layout, view, index)[0]));
    let wanted = wanted.stable_sorted_by(|a, b| a.1.total_cmp(&b.1)).collect_vec();
    let places = in_tiers(&wanted.iter().map(|&(index, x)| (x, width(index))).collect_vec(), room);
    wanted.into_iter().zip(places).map(|((index, _), (x, tier))| (index, x, tier)).collect()
}

/// Spreads things, in order, over as few rows as hold them. Gives each one's middle and row.
fn in_tiers(wanted: &[(f64, f64)], room: f64) -> Vec<(f64, usize)> {
    let row = |tier, tiers| wanted.iter().copied().skip(tier).step_by(tiers).collect_vec();
    let fits = |row: Vec<(f64, f64)>| row.iter().map(|&(_, width)| width).sum::<f64>() <= room;
    let holds = |&tiers: &usize| (0..tiers).all(|tier| fits(row(tier, tiers)));
    let tiers = (1..wanted.len()).find(holds).unwrap_or(wanted.len()).max(1);
    let rows = (0..tiers).map(|tier| spread(&row(tier, tiers), room)).collect_vec();
    (0..wanted.len()).map(|index| (rows[index % tiers][index / tiers], index % tiers)).collect()
}

/// Labels the parts and offcuts that have room, and gives the other parts from left to right.
fn groups(canvas: &mut Canvas, view: &View) -> Vec<Group> {
    let mut groups = Vec::new();
    for index in 0..canvas.key.kinds.len() {
        let kind = &canvas.key.kinds[index];
        let labels = kind.labels();
        let pieces = kind.pieces.clone();
        let has_tag = kind.tag.is_some();
        for piece in pieces {
            let outline = view.outline(&piece);
            let bounds = Rect::holding(&outline);
            // Leaders to strips that lie side by side would be hard to follow.
            let is_strip = bounds.size()[1] < view.bounds().size()[1] / 2.0;
            if !(canvas.write_within(&labels, &outline)
                || (is_strip || has_tag) && canvas.letter_within(index, &outline))
            {
                groups.push(Group { kind: index, count: 1, bounds, label: Label::new() });
            }
        }
    }

    for keep in &canvas.layout.keeps {
        canvas.write_within(&canvas.keep_labels(keep), &view.rect(keep.spans).corners());
    }

    // Rows of ripped parts are grouped apart from each other.
    let order = |group: &Group| [1, 0].map(|axis| (group.bounds.low[axis] * 10.0).round() as i64);
    groups.stable_sort_by_key(order);

    groups.dedup_by(|next, one| {
        let gap = next.bounds.low[0] - one.bounds.high[0];
        let joins = one.kind == next.kind && order(one)[0] == order(next)[0] && gap < 12.0;
        if joins {
            one.bounds = Rect::holding(&[one.bounds.corners(), next.bounds.corners()].concat());
            one.count += 1;
        }
        joins
    });

    groups
        .into_iter()
        .stable_sorted_by(|a, b| a.bounds.centre()[0].total_cmp(&b.bounds.centre()[0]))
        .collect()
}

/// Writes a label for each group below `top`, and gives where they end.
fn labels_below(canvas: &mut Canvas, mut groups: Vec<Group>, top: f64) -> f64 {
    let room = canvas.figure.width;
    for group in &mut groups {
        let kind = &canvas.key.kinds[group.kind];
        let name = words::times(group.count, &kind.title());
        group.label = vec![(name, Font::Name), (kind.size.clone(), Font::Size)];
    }

    let width = |group: &Group| label_size(&group.label)[0] + LABEL_GAP;
    // The labels that most outgrow their parts give way to letters, until one row holds them all.
    let excess = |index: usize| width(&groups[index]) - groups[index].bounds.size()[0];
    let order = (0..groups.len()).stable_sorted_by(|&a, &b| excess(b).total_cmp(&excess(a)));
    let mut total = groups.iter().map(width).sum::<f64>();
    let mut lettered = Vec::new();

    for index in order.collect_vec() {
        if total > room {
            let group = &groups[index];
            total -= width(group) - Font::Name.width(&words::times(group.count, "mm")) - LABEL_GAP;
            lettered.push(index);
        }
    }

    for index in lettered.into_iter().stable_sorted() {
        let letter = canvas.key.enter(groups[index].kind);
        groups[index].label = vec![(words::times(groups[index].count, &letter), Font::Name)];
    }

    let wanted = groups.iter().map(|group| (group.bounds.centre()[0], width(group))).collect_vec();
    let lines = groups.iter().map(|group| group.label.len()).max().unwrap_or(0);
    let mut bottom = top;
    for (group, (x, tier)) in groups.iter().zip(in_tiers(&wanted, room)) {
        let above = top + REACH + 3.0 + (LINE * lines as f64 + 4.0) * tier as f64;
        let height = label_size(&group.label)[1];
        let (bounds, [middle, level]) = (group.bounds, group.bounds.centre());

        if bounds.size()[0] > 12.0 && top - bounds.high[1] < 0.5 {
            let [left, right] = [bounds.low[0] + 2.0, bounds.high[0] - 2.0];
            let bracket = [[left, 2.0], [left, 5.0], [right, 5.0], [right, 2.0]];
            canvas.figure.line(bracket.map(|[x, down]| [x, top + down]), Ink::Leader);
            canvas.figure.line([[middle, top + 5.0], [x, above - 2.0]], Ink::Leader);
        } else {
            canvas
                .figure
                .line([[middle, level], [middle, top + 3.0], [x, above - 2.0]], Ink::Leader);
            canvas.figure.disc([middle, level], 1.3, Ink::Dot);
        }

        canvas.write(&group.label, [x, above + height / 2.0], false);
        bottom = bottom.max(above + height);
    }
    bottom
}
