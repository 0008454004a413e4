//! Leaves out the rough rips that only take off a sliver, which the final rip takes anyway.

use rustc_hash::FxHashMap;

use crate::base::geometry::Side;
use crate::base::units::Length;
use crate::design::Design;
use crate::plan::{Blade, Cut, CutPiece, Measure, Piece, Step};

/// No more than this is left on.
const WIDEST_SLIVER: Length = Length::mm(32);

/// The steps that rough out some billets.
pub struct Roughing<'a> {
    steps: &'a [Step],
    /// The cut that uses up each piece.
    cuts: FxHashMap<&'a str, &'a Cut>,
    /// The widest that each billet may come out. It is zero for one that must be as planned.
    billets: &'a FxHashMap<String, Length>,
    /// Of a piece that every saw can cut to length.
    widest: Length,
}

fn name(piece: &Piece) -> Option<&str> {
    match piece {
        Piece::Stock(name) => Some(name),
        Piece::Part { .. } => None,
    }
}

/// For a cut in one piece that lies flat, how far from the near edge it rips, if it does.
fn rip_mark(cut: &Cut) -> Option<Length> {
    match (cut.pose.from, cut.measure) {
        (Side::Near, Measure::Mark { at, blade: Blade::Beyond }) => Some(at),
        _ => None,
    }
}

fn is_plain(cut: &Cut) -> bool {
    cut.pieces.len() == 1 && cut.pose.up.axis() == 2
}

impl<'a> Roughing<'a> {
    pub fn new(design: &Design, steps: &'a [Step], billets: &'a FxHashMap<String, Length>) -> Self {
        let mut cuts = FxHashMap::default();
        for step in steps {
            let Step::Cut(cut) = step else { continue };
            cuts.extend(cut.pieces.iter().filter_map(|one| Some((name(&one.piece)?, cut))));
        }

        let saws = design.tools.iter().filter(|tool| tool.kind.is_saw());
        let widest = saws.filter_map(|tool| tool.max_width).min().unwrap_or(Length(i64::MAX));
        Self { steps, cuts, billets, widest }
    }

    /// The steps, with a `label` for each rip that is not needed.
    pub fn without_slivers(&self) -> Vec<Step> {
        // No piece is wider than this has it. Boards of surfaced lumber are not in it.
        let mut widths: FxHashMap<&str, Length> = FxHashMap::default();
        let steps = self.steps.iter().map(|step| match step {
            Step::Buy(buy) => {
                let boards = buy.pieces.iter().filter_map(|it| Some((it.as_str(), buy.width?)));
                widths.extend(boards);
                step.clone()
            }
            Step::Cut(cut) => self.follow(cut, &mut widths).unwrap_or_else(|| step.clone()),
            _ => step.clone(),
        });
        steps.collect()
    }

    /// Notes the widths of what a cut leaves, and gives a `label` to take its place if it can go.
    fn follow(&self, cut: &'a Cut, widths: &mut FxHashMap<&'a str, Length>) -> Option<Step> {
        let CutPiece { piece, measured, rest } = cut.pieces.first().filter(|_| is_plain(cut))?;
        let width = widths.remove(name(piece)?)?;
        let mark = rip_mark(cut);

        let is_needless = rest.is_none()
            && mark.is_some_and(|at| width - at <= WIDEST_SLIVER)
            && self.may_be(measured.as_ref(), width);
        let sides = match mark.filter(|_| !is_needless) {
            Some(at) => [(measured, at), (rest, width - at)],
            None => [(measured, width), (rest, width)],
        };
        widths
            .extend(sides.into_iter().filter_map(|(it, width)| Some((name(it.as_ref()?)?, width))));

        let part = measured.clone().filter(|_| is_needless)?;
        Some(Step::Label { piece: piece.clone(), part })
    }

    /// Whether all that comes of a piece is as good if it has more at its far edge, up to `width`.
    fn may_be(&self, piece: Option<&Piece>, width: Length) -> bool {
        let mut pending = vec![(piece, width)];
        while let Some((piece, width)) = pending.pop() {
            let Some(piece) = piece else { continue };
            let Some(name) = name(piece).filter(|_| width <= self.widest) else { return false };
            if self.billets.get(name).is_some_and(|&most| width > most) {
                return false;
            }

            let Some(&cut) = self.cuts.get(name) else { continue };
            let CutPiece { measured, rest, .. } = &cut.pieces[0];
            match rip_mark(cut) {
                _ if !is_plain(cut) => return false,
                Some(at) => pending.push((rest.as_ref(), width - at)),
                None if cut.pose.from.axis() == 0 => {
                    pending.extend([measured, rest].map(|side| (side.as_ref(), width)));
                }
                None => return false,
            }
        }
        true
    }
}

/// Takes out each `label` that only renames a piece, and each set-up that this leaves idle. Gives
/// the names of the boards that stand in for pieces, by the names of those.
pub fn drop_renamings(steps: &mut Vec<Step>) -> FxHashMap<String, String> {
    let mut kept: Vec<Step> = Vec::with_capacity(steps.len());
    let mut made_in = FxHashMap::default();
    let mut boards: FxHashMap<String, String> = FxHashMap::default();

    for mut step in steps.drain(..) {
        match &mut step {
            Step::Label { piece: Piece::Stock(old), part: Piece::Stock(new) } => {
                let Some(index) = made_in.remove(old) else {
                    boards.insert(new.clone(), boards.get(old).unwrap_or(old).clone());
                    continue;
                };
                rename_result(&mut kept[index], old, new);
                made_in.insert(new.clone(), index);
                continue;
            }
            Step::Setup { .. } => drop(kept.pop_if(|last| matches!(last, Step::Setup { .. }))),
            Step::Cut(cut) => {
                for CutPiece { piece, measured, rest } in &mut cut.pieces {
                    if let Some(board) = name(piece).and_then(|name| boards.get(name)) {
                        *piece = Piece::Stock(board.clone());
                    }
                    let results = measured.iter().chain(&*rest).filter_map(name);
                    made_in.extend(results.map(|name| (name.to_owned(), kept.len())));
                }
            }
            _ => {}
        }

        let in_use = || kept.iter().rev().find(|step| matches!(step, Step::Setup { .. }));
        if !(matches!(step, Step::Setup { .. }) && in_use() == Some(&step)) {
            kept.push(step);
        }
    }

    kept.pop_if(|last| matches!(last, Step::Setup { .. }));
    *steps = kept;
    boards
}

fn rename_result(step: &mut Step, old: &str, new: &str) {
    let Step::Cut(cut) = step else { return };
    let results =
        cut.pieces.iter_mut().flat_map(|one| [&mut one.measured, &mut one.rest]).flatten();
    results.filter(|piece| name(piece) == Some(old)).for_each(|it| *it = Piece::Stock(new.into()));
}
