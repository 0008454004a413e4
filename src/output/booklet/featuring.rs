//! Gathers the features of one set-up: a part's holes are one step, and parts worked alike share it.

use indexmap::IndexMap;
use itertools::Itertools;

use super::steps::Row;
use super::{Booklet, working};
use crate::output::words;
use crate::plan::{Piece, Step};

/// More lines would be hard to keep one's place in, and might not fit on a page.
const MOST_LINES: usize = 12;

/// Longer lists of parts go under a step's words, where there is more room.
const LONGEST_HEADING: usize = 60;

/// The part that a step cuts a feature in, and what that is called.
fn feature(step: &Step) -> Option<(&Piece, &'static str)> {
    match step {
        Step::Channel(cut) => Some((&cut.piece, cut.kind.name())),
        Step::Drill(hole) => Some((&hole.piece, "hole")),
        Step::Work(cut) => Some((&cut.piece, cut.marking.form.noun())),
        _ => None,
    }
}

impl Booklet<'_> {
    pub(super) fn is_feature(&self, step: usize) -> bool {
        feature(&self.plan.steps[step]).is_some()
    }

    /// The rows for some steps of one set-up, all of which cut features.
    pub(super) fn feature_rows(&self, steps: &[usize]) -> Vec<Row> {
        let mut by_piece: IndexMap<_, Vec<usize>> = IndexMap::new();
        for &step in steps {
            by_piece.entry(feature(&self.plan.steps[step])).or_default().push(step);
        }

        let mut alike: IndexMap<_, Vec<&[usize]>> = IndexMap::new();
        for (feature, own) in &by_piece {
            for own in own.chunks(MOST_LINES) {
                let said = own.iter().map(|&step| (self.lie(step), self.cautions.at(step)));
                let key = (feature.map(|(_, noun)| noun), said.sorted_unstable().collect_vec());
                alike.entry(key).or_default().push(own);
            }
        }
        alike.values().map(|pieces| self.feature_row(pieces)).collect()
    }

    /// `pieces` has the steps of each.
    fn feature_row(&self, pieces: &[&[usize]]) -> Row {
        let first = pieces[0];
        let names = self.worked(&pieces.iter().map(|steps| steps[0]).collect_vec());
        let is_long = pieces.len() > 1 && names.len() > LONGEST_HEADING;
        let parts = if is_long { format!("{} parts", pieces.len()) } else { names.clone() };
        let what = match &self.plan.steps[first[0]] {
            Step::Channel(cut) if first.len() > 1 => format!("Cut {}s in {parts}", cut.kind.name()),
            Step::Channel(cut) => format!("Cut a {} in {parts}", cut.kind.name()),
            Step::Work(cut) => working::heading(cut.marking.form, first.len() > 1, &parts),
            _ => format!("Drill {parts}"),
        };

        let mut lines = first.iter().map(|&step| self.lie(step)).collect_vec();
        let lie = match lines.len() {
            1 => lines.remove(0),
            count => {
                let whose = if pieces.len() > 1 { "on each part" } else { "in all" };
                let shared = take_shared_ending(&mut lines);
                format!("{count} {whose}, as below.{shared}")
            }
        };

        lines.extend(is_long.then(|| format!("They are {names}.")));

        let cautions = first.iter().flat_map(|&step| self.cautions.at(step)).unique();
        let steps = pieces.concat();
        Row {
            number: 0,
            what,
            count: (pieces.len() > 1 && !is_long).then(|| format!("{} parts alike.", pieces.len())),
            lie,
            is_as_before: false,
            caution: words::sentences(cautions),
            results: lines,
            strokes: self.strokes(&steps),
            steps,
        }
    }
}

/// Takes off a last sentence that all the lines have, and gives it with the space before it.
fn take_shared_ending(lines: &mut [String]) -> String {
    let ending = lines[0].rfind(". ").map(|stop| lines[0][stop + 1..].to_owned());
    let Some(ending) = ending.filter(|it| lines.iter().all(|line| line.ends_with(it))) else {
        return String::new();
    };
    lines.iter_mut().for_each(|line| line.truncate(line.len() - ending.len()));
    ending
}
