//! The steps, grouped by set-up and numbered.

use itertools::Itertools;

use super::Booklet;
use super::fold::Folder;
use super::phrase::Phrase;
use crate::design::ToolId;
use crate::output::words;
use crate::plan::{Body, Step};

/// In a plan of more steps than this, repeats are folded into one.
const MOST_STEPS: usize = 600;

/// A set-up, and all that is done with it.
pub struct Stage {
    /// `None` before the first set-up.
    pub tool: Option<ToolId>,
    pub title: String,
    pub settings: String,
    pub rows: Vec<Row>,
}

/// One thing to tick off.
pub struct Row {
    /// From 1, through the whole plan.
    pub number: usize,
    pub what: String,
    /// How the piece lies, and where the tool goes.
    pub lie: String,
    /// Whether the row before has the same `lie`.
    pub is_as_before: bool,
    /// What comes of it.
    pub rest: String,
    /// The indices of the plan's steps that it stands for.
    pub steps: Vec<usize>,
    /// Each layout that it is in, with the indices of its strokes in ascending order.
    pub strokes: Vec<(usize, Vec<usize>)>,
}

impl Booklet<'_> {
    pub fn stages(&self) -> Vec<Stage> {
        let steps = &self.plan.steps;
        let work = (0..steps.len()).filter(|&index| !matches!(steps[index], Step::Buy(_)));
        let work = work.collect_vec();
        let is_setup = |index: usize| matches!(steps[index], Step::Setup { .. });
        let folder = (work.len() > MOST_STEPS).then(|| Folder::new(self));
        let (mut stages, mut number) = (Vec::new(), 0);
        for group in work.chunk_by(|_, &next| !is_setup(next)) {
            let (tool, done) = match is_setup(group[0]) {
                true => (self.replay.steps[group[0]].tool, &group[1..]),
                false => (None, group),
            };
            let phrases = match &folder {
                Some(folder) => folder.fold(done),
                None => done.iter().map(|&step| (self.phrase(step), vec![step])).collect(),
            };
            let mut last = None;
            let rows = phrases.into_iter().map(|(Phrase { what, lie, rest }, steps)| {
                number += 1;
                let is_as_before =
                    last.replace(lie.clone()).as_ref() == Some(&lie) && !rest.is_empty();
                Row { number, what, lie, is_as_before, rest, strokes: self.strokes(&steps), steps }
            });
            let title = tool.map(|tool| words::sentence(&words::tool(&self.design.tools[tool])));
            stages.push(Stage {
                tool,
                title: title.unwrap_or_else(|| "No sawing".into()),
                settings: self.settings(group[0], done),
                rows: rows.collect(),
            });
        }
        stages
    }

    fn strokes(&self, steps: &[usize]) -> Vec<(usize, Vec<usize>)> {
        let places = steps.iter().flat_map(|&step| &self.places[step]);
        let places = places.map(|place| (self.layout_of[place.stock], place.stroke));
        let places = places.sorted().dedup().collect_vec();
        let layouts = places.chunk_by(|a, b| a.0 == b.0);
        layouts.map(|run| (run[0].0, run.iter().map(|&(_, stroke)| stroke).collect())).collect()
    }

    /// What the drawings call a row's cuts: `A3`, or `A1–A4, B2`.
    pub fn cut_names(&self, row: &Row) -> String {
        let mut names = row.strokes.iter().map(|(layout, strokes)| {
            words::ranges(&self.layouts[*layout].letter, strokes.iter().map(|index| index + 1))
        });
        names.join(", ")
    }

    /// The piece that a row starts with, if it is part of the stock of the row's first layout.
    pub fn piece_in_hand(&self, row: &Row) -> Option<&Body> {
        let (work, (layout, _)) = (&self.replay.steps[row.steps[0]], row.strokes.first()?);
        let kerf = work.kerfs.iter().find(|kerf| self.layout_of[kerf.stock] == *layout);
        kerf.map(|kerf| &kerf.piece).or_else(|| Some(&self.replay.part(work.part?).body))
    }
}
