//! Folds the repeats of a long plan, so that a thousand equal cuts are one step.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Booklet;
use super::phrase::{self, Phrase};
use crate::output::words;
use crate::plan::{Cut, Piece, Step};
use crate::report::counted;

/// Steps in a row, each of which cuts the same part from what the last one left.
struct Run<'a> {
    steps: &'a [usize],
    /// The boards or sheets that are cut together.
    stock: SmallVec<[usize; 1]>,
}

/// What runs share if one instruction does for all of them.
#[derive(PartialEq, Eq, Hash)]
struct Likeness<'a> {
    lie: String,
    /// The layout and the stroke of each cut.
    strokes: Vec<(usize, usize)>,
    /// What is left over, each less the name of its stock; or the part that is labelled.
    names: Vec<&'a str>,
}

pub struct Folder<'a> {
    booklet: &'a Booklet<'a>,
    /// What each part is called. Parts that later steps ask for by number are left out, since a
    /// folded step does not say which piece is which.
    calls: FxHashMap<&'a str, &'a str>,
}

impl<'a> Folder<'a> {
    pub fn new(booklet: &'a Booklet) -> Self {
        let all = booklet.replay.stock.iter().flat_map(|bought| &bought.parts);
        let mut calls: FxHashMap<_, _> =
            all.clone().map(|made| (made.name.as_str(), booklet.call(made))).collect();
        for made in all.filter(|made| !made.features.is_empty()) {
            calls.remove(made.name.as_str());
        }
        Self { booklet, calls }
    }

    /// The steps of one set-up, with those that are alike done together.
    pub fn fold(&self, done: &[usize]) -> Vec<(Phrase, Vec<usize>)> {
        let runs = done.chunk_by(|&step, &next| self.repeats(step, next)).map(|steps| {
            let kerfs = self.booklet.replay.steps[steps[0]].kerfs.iter();
            Run { steps, stock: kerfs.map(|kerf| kerf.stock).collect() }
        });
        let mut rows: Vec<Vec<Run>> = Vec::new();
        let (mut row_of, mut last_row) = (FxHashMap::default(), FxHashMap::default());
        for run in runs {
            // A run may move up to an earlier row, but not past other work on its own stock.
            let part = self.booklet.replay.steps[run.steps[0]].part.map(|part| part.stock);
            let stock = run.stock.iter().copied().chain(part);
            let after = stock.filter_map(|stock| last_row.get(&stock)).max().copied();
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
            let first = self.booklet.phrase(steps[0]);
            let phrase = match self.cut_at(steps[0]) {
                _ if steps.len() == 1 => first,
                Some(cut) => self.cuts(&runs, cut, first.lie),
                None => Phrase { what: self.others(&steps), ..first },
            };
            (phrase, steps)
        };
        rows.into_iter().map(row).collect()
    }

    fn cut_at(&self, step: usize) -> Option<&'a Cut> {
        match &self.booklet.plan.steps[step] {
            Step::Cut(cut) => Some(cut),
            _ => None,
        }
    }

    /// What a side of a cut is called, if it is a part that need not be told from its fellows.
    fn call(&self, side: Option<&Piece>) -> Option<&'a str> {
        match side? {
            Piece::Part { name, .. } => self.calls.get(name.as_str()).copied(),
            Piece::Stock(_) => None,
        }
    }

    fn repeats(&self, step: usize, next: usize) -> bool {
        let is_as_safe = self.booklet.cautions.get(&step) == self.booklet.cautions.get(&next);
        let (Some(cut), Some(next)) = (self.cut_at(step), self.cut_at(next)) else { return false };
        let rests = cut.pieces.iter().map(|one| one.rest.as_ref());
        (cut.pose, cut.measure, cut.stacking) == (next.pose, next.measure, next.stacking)
            && is_as_safe
            && rests.eq(next.pieces.iter().map(|one| Some(&one.piece)))
            && cut.pieces.iter().zip(&next.pieces).all(|(one, other)| {
                let [call, next_call] = [one, other].map(|it| self.call(it.measured.as_ref()));
                call.is_some() && call == next_call && !self.is_numbered(other.rest.as_ref())
            })
    }

    fn is_numbered(&self, side: Option<&Piece>) -> bool {
        matches!(side, Some(Piece::Part { .. })) && self.call(side).is_none()
    }

    fn likeness(&self, run: &Run) -> Option<Likeness<'a>> {
        let (booklet, last) = (self.booklet, *run.steps.last()?);
        let mut likeness = Likeness { lie: String::new(), strokes: Vec::new(), names: Vec::new() };
        match &booklet.plan.steps[last] {
            Step::Cut(cut) => {
                likeness.lie = booklet.lie(cut, last);
                let places = run.steps.iter().flat_map(|&step| &booklet.places[step]);
                likeness.strokes =
                    places.map(|at| (booklet.layout_of[at.stock], at.stroke)).collect();
                for (one, &stock) in cut.pieces.iter().zip(&run.stock) {
                    for side in [&one.measured, &one.rest].into_iter().flatten() {
                        likeness.names.push(match side {
                            Piece::Stock(name) => {
                                name.strip_prefix(&booklet.replay.stock[stock].name)?
                            }
                            part => self.call(Some(part))?,
                        });
                    }
                }
            }
            Step::Label { part, .. } => likeness.names.push(self.call(Some(part))?),
            Step::Channel(channel) => {
                likeness.lie = booklet.phrase(last).lie;
                likeness.names.push(channel.kind.name());
            }
            _ => likeness.lie = booklet.phrase(last).lie,
        }
        Some(likeness)
    }

    fn cuts(&self, runs: &[Run], cut: &Cut, lie: String) -> Phrase {
        let (first, steps) = (&runs[0], runs.iter().flat_map(|run| run.steps));
        let sides = steps.filter_map(|&step| self.cut_at(step)).flat_map(|cut| &cut.pieces);
        let sides = sides.flat_map(|one| [&one.measured, &one.rest]);
        let parts = sides.filter_map(|side| self.call(side.as_ref())).sorted().dedup_with_count();
        let parts = phrase::all_of(parts.map(|(count, name)| words::times(count, name)));
        let stock: FxHashSet<_> = runs.iter().flat_map(|run| run.stock.iter().copied()).collect();
        let is_alone = stock.len() == 1;
        let (verb, names) =
            (phrase::verb(&self.booklet.replay.steps[first.steps[0]]), self.booklet.names(stock));
        let what = match parts.is_empty() {
            true => format!("{verb} {names}"),
            false => format!("{verb} {parts} from {names}"),
        };
        let each = match (runs.len(), cut.pieces.len()) {
            (1, _) => String::new(),
            (_, 1) => " in each".into(),
            (_, stack) => format!(" in each stack of {stack}"),
        };
        let (cuts, start) = (counted(first.steps.len(), "cut"), phrase::name(&cut.pieces[0].piece));
        let mut rest = format!("Make {cuts}{each}, starting with {start}.");
        let last = first.steps.last().and_then(|&step| self.cut_at(step)).unwrap_or(cut);
        let sides = [(&last.pieces[0].measured, "measured side"), (&last.pieces[0].rest, "rest")];
        for (piece, side) in sides {
            if let Some(Piece::Stock(name)) = piece {
                rest +=
                    &format!(" The {side}: {name}{}.", if is_alone { "" } else { ", and so on" });
            }
        }
        Phrase { what, lie, rest }
    }

    /// What to do for equal labels, channels or holes.
    fn others(&self, steps: &[usize]) -> String {
        let plan = self.booklet.plan;
        let pieces = steps.iter().filter_map(|&step| match &plan.steps[step] {
            Step::Channel(channel) => Some(phrase::name(&channel.piece)),
            Step::Drill(hole) => Some(phrase::name(&hole.piece)),
            Step::Label { piece, .. } => Some(phrase::name(piece)),
            _ => None,
        });
        let pieces = words::names(pieces.collect_vec().iter().map(String::as_str));
        match &plan.steps[steps[0]] {
            Step::Channel(channel) => format!("Cut a {} in {pieces}", channel.kind.name()),
            Step::Label { part, .. } => {
                format!("Label {pieces} as {}", self.call(Some(part)).unwrap_or_default())
            }
            _ => format!("Drill {pieces}"),
        }
    }
}
