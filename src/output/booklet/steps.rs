//! The steps, grouped by set-up and numbered.

use indexmap::IndexMap;
use itertools::Itertools;

use super::Booklet;
use super::fold::{Batch, Folder};
use super::phrase::name;
use super::sawing::{Names, Sawing};
use crate::base::sort::Sorted;
use crate::design::ToolId;
use crate::output::report::counted;
use crate::output::words;
use crate::plan::{Body, ChannelCut, Drilling, Step, WorkingCut};

/// In a plan of more steps than this, equal cuts are brought together even if they are not in a row.
const MOST_STEPS: usize = 600;

/// A set-up, and all that is done with it.
pub struct Stage {
    /// `None` before the first set-up.
    pub tool: Option<ToolId>,
    pub title: String,
    pub settings: String,
    /// What to take care over in all of its rows. It may be empty.
    pub caution: String,
    pub rows: Vec<Row>,
}

/// One thing to tick off.
pub struct Row {
    /// From 1, through the whole plan.
    pub number: usize,
    pub what: String,
    /// `6 cuts alike.`, where it stands for several.
    pub count: Option<String>,
    /// How the piece lies, and where the tool goes.
    pub lie: String,
    /// Whether the row before has the same `lie`.
    pub is_as_before: bool,
    /// What to take care over. It may be empty.
    pub caution: String,
    /// What comes of it, in lines.
    pub results: Vec<String>,
    /// The indices of the plan's steps that it stands for.
    pub steps: Vec<usize>,
    /// Each layout that it is in, with the indices of its strokes in ascending order.
    pub strokes: Vec<(usize, Vec<usize>)>,
}

impl Stage {
    fn without_tool(title: &str, rows: Vec<Row>) -> Self {
        let title = title.into();
        Self { tool: None, title, settings: String::new(), caution: String::new(), rows }
    }
}

impl Booklet<'_> {
    pub fn stages(&self) -> Vec<Stage> {
        let steps = &self.plan.steps;
        let (purchases, work): (Vec<_>, Vec<_>) =
            (0..steps.len()).partition(|&index| matches!(steps[index], Step::Buy(_)));
        let names = &Names::new(self);
        let folder = Folder { booklet: self, names, may_reorder: work.len() > MOST_STEPS };

        let is_setup = |index: usize| matches!(steps[index], Step::Setup { .. });
        let setups = work
            .chunk_by(|&step, &next| {
                !is_setup(next) && self.is_gluing(step) == self.is_gluing(next)
            })
            .map(|group| {
                let (setup, done) = group.split_at(usize::from(is_setup(group[0])));
                let kinds = done.chunk_by(|&a, &b| self.is_feature(a) == self.is_feature(b));
                let rows = kinds.flat_map(|steps| match self.is_feature(steps[0]) {
                    true => self.feature_rows(steps),
                    false => folder.fold(steps).iter().map(|row| self.row(row, names)).collect(),
                });
                let rows = rows.collect();
                match setup.first() {
                    Some(&setup) => self.stage(setup, rows),
                    None if self.is_gluing(group[0]) => Stage::without_tool("Gluing up", rows),
                    None => Stage::without_tool("No sawing", rows),
                }
            });

        let mut stages = self.inspection(&purchases, names).into_iter().chain(setups).collect_vec();
        for (index, row) in stages.iter_mut().flat_map(|stage| &mut stage.rows).enumerate() {
            row.number = index + 1;
        }
        stages
    }

    /// Looking over the stock that has trim or defects, if any has.
    fn inspection(&self, purchases: &[usize], names: &Names) -> Option<Stage> {
        let flawed = purchases.iter().filter(|&&step| !self.cautions.at(step).is_empty());
        let mut alike: IndexMap<_, Batch> = IndexMap::new();
        for &step in flawed {
            alike.entry(self.cautions.at(step)).or_default().push(vec![step]);
        }
        let rows = alike.into_values().map(|batch| self.row(&[batch], names)).collect_vec();
        (!rows.is_empty()).then(|| Stage::without_tool("Before you cut", rows))
    }

    fn stage(&self, setup: usize, mut rows: Vec<Row>) -> Stage {
        for index in 1..rows.len() {
            let is_cut = !rows[index].results.is_empty() && !self.is_feature(rows[index].steps[0]);
            rows[index].is_as_before = is_cut && rows[index].lie == rows[index - 1].lie;
        }

        let saw = self.saw(setup);
        Stage {
            tool: self.replay.steps[setup].tool,
            title: saw.tool.map(|tool| words::sentence(&words::tool(tool))).unwrap_or_default(),
            settings: self.settings(saw),
            caution: words::sentences(self.cautions.at(setup)),
            rows,
        }
    }

    /// It is numbered once its place is known.
    fn row(&self, batches: &[Batch], names: &Names) -> Row {
        let steps = batches.iter().flatten().flatten().copied().collect_vec();
        let first = steps[0];
        let alike =
            |noun| (steps.len() > 1).then(|| format!("{} alike.", counted(steps.len(), noun)));

        let (what, count, results) = match &self.plan.steps[first] {
            Step::Cut(cut) => {
                let sawing = Sawing { booklet: self, names, batches, cut };
                (sawing.heading(), alike("cut"), sawing.results())
            }
            Step::Mill(milling) => {
                let (what, results) = self.milling_row(&milling.work, &steps);
                (what, None, results)
            }
            Step::Label { .. } => (self.labelling(batches, names), None, Vec::new()),
            // Features have rows of their own, so this is a purchase.
            _ => (format!("Look over {}", self.worked(&steps)), None, Vec::new()),
        };

        Row {
            number: 0,
            what,
            count,
            lie: self.lie(first),
            is_as_before: false,
            caution: words::sentences(self.cautions.at(first)),
            results,
            strokes: self.strokes(&steps),
            steps,
        }
    }

    /// The pieces that some steps are done to, other than by sawing through: `leg #1–#4`.
    pub(super) fn worked(&self, steps: &[usize]) -> String {
        let pieces = steps.iter().flat_map(|&step| match &self.plan.steps[step] {
            Step::Channel(ChannelCut { piece, .. })
            | Step::Drill(Drilling { piece, .. })
            | Step::Work(WorkingCut { piece, .. })
            | Step::Label { piece, .. } => vec![name(piece)],
            Step::Buy(buy) => buy.pieces.clone(),
            Step::Cut(_) | Step::Setup { .. } | Step::Mill(_) => Vec::new(),
        });
        let names = words::names(pieces.collect_vec().iter().map(String::as_str));
        words::all_of(names.split(", ").map(String::from))
    }

    /// `Label b1–b4 as post and b5 as rail`.
    fn labelling(&self, batches: &[Batch], names: &Names) -> String {
        let labels = batches.iter().filter_map(|batch| {
            let steps = batch.concat();
            let Step::Label { part, .. } = &self.plan.steps[steps[0]] else { return None };
            let part = if steps.len() == 1 { name(part) } else { names.of(part) };
            Some(format!("{} as {part}", self.worked(&steps)))
        });
        format!("Label {}", words::all_of(labels))
    }

    pub(super) fn strokes(&self, steps: &[usize]) -> Vec<(usize, Vec<usize>)> {
        let places = steps.iter().flat_map(|&step| &self.places[step]);
        let places = places.map(|place| (self.layout_of[place.stock], place.stroke));
        let places = places.stable_sorted().dedup().collect_vec();
        let layouts = places.chunk_by(|a, b| a.0 == b.0);
        layouts.map(|run| (run[0].0, run.iter().map(|&(_, stroke)| stroke).collect())).collect()
    }

    /// What the drawings call a row's cuts: `A3`, or `A1–A4, B2`. Other work has its parts' `Fig. 2`.
    pub fn cut_names(&self, row: &Row) -> String {
        let details = self.worked_details(&row.steps);
        if !details.is_empty() {
            return format!("Fig. {}", words::ranges("", details.iter().map(|it| it.number)));
        }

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
