//! A change of joints as a move of the search: old forms come out, and new ones are loose.

use itertools::Itertools;

use super::effort::Effort;
use super::job::KindId;
use super::joints::Joints;
use super::partial::PartialSolution;
use super::work;
use crate::design::Assignment;

/// The share of rounds that change the design.
const RATE: f64 = 0.4;

/// How often one change is followed by another on one of the same parts.
const CHAIN: f64 = 0.4;

pub struct Variation<'a> {
    joints: &'a Joints<'a>,
    pub choice: Assignment,
    /// The decisions changed in this round, with what they were.
    changed: Vec<(usize, u16)>,
}

impl<'a> Variation<'a> {
    pub fn new(joints: &'a Joints<'a>, choice: Assignment) -> Self {
        Self { joints, choice, changed: Vec::new() }
    }

    pub fn undo(&mut self) {
        for (decision, option) in self.changed.drain(..).rev() {
            self.choice[decision] = option;
        }
    }

    /// Perhaps changes some decisions, and makes the solution hold the new design's pieces.
    pub fn vary(&mut self, partial: &mut PartialSolution, effort: &mut Effort) {
        self.changed.clear();
        let joints = self.joints;
        if joints.open.is_empty() || effort.fraction() >= RATE {
            return;
        }

        let mut decisions = vec![joints.open[effort.pick(joints.open.len())]];
        while effort.fraction() < CHAIN {
            let parts = &joints.shaped[decisions[effort.pick(decisions.len())]];
            let others = &joints.freedom.parts[parts[effort.pick(parts.len())]].decisions;
            decisions.push(others[effort.pick(others.len())]);
        }

        let parts = decisions.iter().flat_map(|&it| &joints.shaped[it]).sorted().dedup();
        let parts = parts.collect_vec();
        let forms = |choice: &[u16]| -> Option<Vec<_>> {
            parts.iter().map(|&&part| joints.form(part, choice)).collect()
        };
        let before = forms(&self.choice);

        for decision in decisions {
            let was = self.choice[decision];
            let options = joints.freedom.options[decision];
            let other = usize::from(was) + 1 + effort.pick(usize::from(options) - 1);
            self.choice[decision] = (other % usize::from(options)) as u16;
            self.changed.push((decision, was));
        }

        effort.meter.spend(work::change_design(parts.len()));
        let (Some(before), Some(after)) = (before, forms(&self.choice)) else { return self.undo() };
        for &(kind, count) in after.into_iter().flatten() {
            partial.loose.extend(std::iter::repeat_n(kind, count as usize));
        }

        for &(kind, count) in before.into_iter().flatten() {
            (0..count).for_each(|_| discard(partial, kind, effort));
        }
    }
}

/// Takes one piece of a kind out of the solution: a loose one if there is one.
fn discard(partial: &mut PartialSolution, kind: KindId, effort: &mut Effort) {
    if !partial.loose.contains(&kind) {
        let count = partial.sheets.len();
        let from = effort.pick(partial.sheets.len());
        let found = (from..count).chain(0..from).find_map(|sheet| {
            let tree = &partial.sheets[sheet].tree;
            effort.meter.spend(work::seek_piece(tree.span()));
            tree.pieces().find(|&(_, other)| other == kind).map(|(node, _)| (sheet, node))
        });
        if let Some((sheet, node)) = found {
            partial.take_out(sheet, node, effort);
        }
    }

    if let Some(index) = partial.loose.iter().rposition(|&loose| loose == kind) {
        partial.loose.swap_remove(index);
    }
}
