//! Gathers the steps of one set-up, so that identical ones are one step with a count.
//!
//! Steps that each cut what the last one left make a *run*. Runs that do the same to different
//! boards make a *batch*, which takes one line. Batches of the same cut make one step on paper.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Booklet;
use super::sawing::Names;
use crate::design::MaterialId;
use crate::plan::{MillWork, Milling, Piece, Step, Surfacing};

/// More would be hard to keep one's place in, and might not fit on a page.
const MOST_BATCHES: usize = 12;

/// Indices of the plan's steps.
pub type Run = Vec<usize>;
pub type Batch = Vec<Run>;

/// What steps share if they are the same work, whichever pieces they are done to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Operation<'a> {
    lie: String,
    cautions: &'a [String],
    pass: Option<Surfacing>,
    /// For each piece of a stack.
    yields: Vec<Yield>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Yield {
    material: MaterialId,
    /// Of the measured side, unless that is waste.
    size: Option<String>,
}

/// What runs share if one line does for all of them.
#[derive(PartialEq, Eq, Hash)]
struct Likeness<'a> {
    operation: Operation<'a>,
    /// The layout and the stroke of each cut.
    strokes: Vec<(usize, usize)>,
    /// The parts that are made, and other pieces less the name of their stock.
    names: Vec<String>,
}

pub struct Folder<'a> {
    pub booklet: &'a Booklet<'a>,
    pub names: &'a Names<'a>,
    /// Whether a run may be done early, with an earlier one like it. Only a long plan is worth it.
    pub may_reorder: bool,
}

impl<'a> Folder<'a> {
    /// The batches of each step on paper.
    pub fn fold(&self, steps: &[usize]) -> Vec<Vec<Batch>> {
        let batches = self.batches(self.runs(steps));
        let alike = batches.into_iter().chunk_by(|batch| self.operation(batch[0][0]));
        let rows = alike.into_iter().flat_map(|(_, batches)| {
            batches.collect_vec().chunks(MOST_BATCHES).map(<[_]>::to_vec).collect_vec()
        });
        rows.collect()
    }

    fn runs(&self, steps: &[usize]) -> Vec<Run> {
        let continues = |&step: &usize, &next: &usize| {
            let plan = &self.booklet.plan.steps;
            let (Step::Cut(cut), Step::Cut(next_cut)) = (&plan[step], &plan[next]) else {
                return false;
            };
            let rests = cut.pieces.iter().map(|one| one.rest.as_ref());
            rests.eq(next_cut.pieces.iter().map(|one| Some(&one.piece)))
                && self.operation(step) == self.operation(next)
        };
        steps.chunk_by(continues).map(<[_]>::to_vec).collect()
    }

    fn batches(&self, runs: Vec<Run>) -> Vec<Batch> {
        let mut batches: Vec<Batch> = Vec::new();
        let mut latest_like = FxHashMap::default();
        let mut latest_on_stock = FxHashMap::default();

        for run in runs {
            let work = &self.booklet.replay.steps[run[0]];
            let sawn = work.kerfs.iter().map(|kerf| kerf.stock).collect_vec();
            // No run may pass the sawing of its own stock.
            let stock = sawn.iter().copied().chain(work.part.map(|part| part.stock));
            let last_sawn = stock.filter_map(|stock| latest_on_stock.get(&stock)).max().copied();
            let is_open = |&batch: &usize| {
                Some(batch) > last_sawn && (self.may_reorder || batch + 1 == batches.len())
            };

            let likeness = self.likeness(&run);
            let batch =
                latest_like.get(&likeness).copied().filter(is_open).unwrap_or(batches.len());
            if batch == batches.len() {
                batches.push(Batch::new());
                latest_like.insert(likeness, batch);
            }
            latest_on_stock.extend(sawn.into_iter().map(|stock| (stock, batch)));
            batches[batch].push(run);
        }
        batches
    }

    fn operation(&self, step: usize) -> Operation<'a> {
        let booklet = self.booklet;
        let lie = booklet.lie(step);
        let mut operation =
            Operation { lie, cautions: booklet.cautions.at(step), pass: None, yields: Vec::new() };

        match &booklet.plan.steps[step] {
            Step::Mill(Milling { work: MillWork::Surface(pass), .. }) => {
                operation.pass = Some(*pass)
            }
            Step::Cut(cut) => {
                for (sides, kerf) in cut.pieces.iter().zip(&booklet.replay.steps[step].kerfs) {
                    operation.yields.push(Yield {
                        material: booklet.replay.stock[kerf.stock].material,
                        size: sides.measured.as_ref().and_then(|_| booklet.measured_size(kerf)),
                    });
                }
            }
            _ => {}
        }
        operation
    }

    fn likeness(&self, run: &Run) -> Likeness<'a> {
        let booklet = self.booklet;
        let mut likeness =
            Likeness { operation: self.operation(run[0]), strokes: Vec::new(), names: Vec::new() };

        for &step in run {
            match &booklet.plan.steps[step] {
                Step::Cut(cut) => {
                    let places = booklet.places[step].iter();
                    likeness
                        .strokes
                        .extend(places.map(|at| (booklet.layout_of[at.stock], at.stroke)));
                    for (sides, kerf) in cut.pieces.iter().zip(&booklet.replay.steps[step].kerfs) {
                        let stock = &booklet.replay.stock[kerf.stock].name;
                        let results = [&sides.measured, &sides.rest].into_iter().flatten();
                        likeness.names.extend(results.map(|piece| self.generic_name(piece, stock)));
                    }
                }
                Step::Label { part, .. } => likeness.names.push(self.names.of(part)),
                _ => {}
            }
        }
        likeness
    }

    /// The same for `b1a` of `b1` as for `b2a` of `b2`.
    fn generic_name(&self, piece: &Piece, stock: &str) -> String {
        match piece {
            Piece::Stock(name) => name.strip_prefix(stock).unwrap_or(name).into(),
            Piece::Part { .. } => format!("@{}", self.names.of(piece)),
        }
    }
}
