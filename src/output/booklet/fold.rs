//! Folds the repeats of a long plan, so that a thousand equal cuts are one step.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Booklet;
use super::phrase::{self, Phrase};
use crate::output::words;
use crate::plan::{Cut, Piece, Step};

/// Steps in a row, each of which cuts the same part from what the last one left.
struct Run<'a> {
    steps: &'a [usize],
    /// The boards or sheets that are cut together.
    stock: SmallVec<[usize; 1]>,
}

impl Booklet<'_> {
    /// The steps of one set-up, with those that are alike done together.
    pub(super) fn folded(&self, done: &[usize]) -> Vec<(Phrase, Vec<usize>)> {
        let runs = done.chunk_by(|&step, &next| self.repeats(step, next)).map(|steps| {
            let work = &self.replay.steps[steps[0]];
            let stock = work.kerfs.iter().map(|kerf| kerf.stock);
            Run { steps, stock: stock.chain(work.part.map(|part| part.stock)).collect() }
        });
        let mut rows: Vec<Vec<Run>> = Vec::new();
        let (mut row_of, mut last_row) = (FxHashMap::default(), FxHashMap::default());
        for run in runs {
            // A run may move up to an earlier row, but not past other work on its own stock.
            let after = run.stock.iter().filter_map(|stock| last_row.get(stock)).max().copied();
            let key = self.likeness(&run);
            let earlier = key.as_ref().and_then(|key| row_of.get(key).copied());
            let row = earlier.filter(|&row| Some(row) > after).unwrap_or(rows.len());
            if row == rows.len() {
                rows.push(Vec::new());
                row_of.extend(key.map(|key| (key, row)));
            }
            last_row.extend(run.stock.iter().map(|&stock| (stock, row)));
            rows[row].push(run);
        }
        let row = |runs: Vec<Run>| {
            let steps = runs.iter().flat_map(|run| run.steps).copied().collect_vec();
            let alone = || self.phrase(steps[0]);
            (self.together(&runs).filter(|_| steps.len() > 1).unwrap_or_else(alone), steps)
        };
        rows.into_iter().map(row).collect()
    }

    fn cut_at(&self, step: usize) -> Option<&Cut> {
        match &self.plan.steps[step] {
            Step::Cut(cut) => Some(cut),
            _ => None,
        }
    }

    fn repeats(&self, step: usize, next: usize) -> bool {
        let is_as_safe = self.cautions.get(&step) == self.cautions.get(&next);
        let (Some(cut), Some(next)) = (self.cut_at(step), self.cut_at(next)) else { return false };
        let rests = cut.pieces.iter().map(|one| one.rest.as_ref());
        (cut.pose, cut.measure, cut.stacking) == (next.pose, next.measure, next.stacking)
            && is_as_safe
            && rests.eq(next.pieces.iter().map(|one| Some(&one.piece)))
            && cut.pieces.iter().zip(&next.pieces).all(|(one, other)| {
                part(&one.measured).is_some() && part(&one.measured) == part(&other.measured)
            })
    }

    /// What two runs share if one instruction does for both. Only cuts are folded.
    fn likeness(&self, run: &Run) -> Option<(String, Vec<(usize, usize)>)> {
        let cut = self.cut_at(run.steps[0])?;
        let places = run.steps.iter().flat_map(|&step| &self.places[step]);
        let places = places.map(|place| (self.layout_of[place.stock], place.stroke));
        Some((self.lie(cut, run.steps[0]), places.collect()))
    }

    fn together(&self, runs: &[Run]) -> Option<Phrase> {
        let first = &runs[0];
        let (cut, work) = (self.cut_at(first.steps[0])?, &self.replay.steps[first.steps[0]]);
        let steps = runs.iter().flat_map(|run| run.steps);
        let sides = steps.filter_map(|&step| self.cut_at(step)).flat_map(|cut| &cut.pieces);
        let parts = sides.flat_map(|one| [part(&one.measured), part(&one.rest)]).flatten();
        let parts = parts.sorted().dedup_with_count();
        let parts = phrase::all_of(parts.map(|(count, name)| words::times(count, name)));
        let stock: FxHashSet<_> = runs.iter().flat_map(|run| run.stock.iter().copied()).collect();
        let (verb, names) = (phrase::verb(work), self.names(stock));
        let what = match parts.is_empty() {
            true => format!("{verb} {names}"),
            false => format!("{verb} {parts} from {names}"),
        };
        let cuts = crate::report::counted(first.steps.len(), "cut");
        let each = match (runs.len(), cut.pieces.len()) {
            (1, _) => String::new(),
            (_, 1) => " in each".into(),
            (_, stack) => format!(" in each stack of {stack}"),
        };
        let again = if first.steps.len() > 1 { ", each from what the last leaves" } else { "" };
        let lie = self.lie(cut, first.steps[0]);
        let how = format!("{lie} Make {cuts}{each}{again}.{}", self.labelling(runs));
        Some(Phrase { what, how })
    }

    /// What to call the pieces that a row leaves, since later steps may ask for them by name.
    fn labelling(&self, runs: &[Run]) -> String {
        let last = runs[0].steps.last().and_then(|&step| self.cut_at(step));
        let named = |piece: &Option<Piece>, side: &str| match piece {
            Some(Piece::Stock(name)) => Some(format!("{side} {name}")),
            _ => None,
        };
        let sides = last.iter().flat_map(|cut| cut.pieces.first()).flat_map(|one| {
            [named(&one.measured, "the measured side is"), named(&one.rest, "the rest is")]
        });
        let sides = phrase::all_of(sides.flatten());
        let is_alone = runs.len() == 1 && runs[0].stock.len() == 1;
        match (sides.is_empty(), is_alone) {
            (true, _) => String::new(),
            (false, true) => format!(" Then {sides}."),
            (false, false) => format!(" Then {sides}, and so on."),
        }
    }
}

/// The name of the part that a side of a cut is, if it is one.
fn part(side: &Option<Piece>) -> Option<&str> {
    match side {
        Some(Piece::Part { name, .. }) => Some(name),
        _ => None,
    }
}
