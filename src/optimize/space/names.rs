//! Puts the parts' names back on the items of a design.

use itertools::Itertools;

use super::forms::Space;
use crate::design::{Blank, PartId};
use crate::optimize::milling::Worklist;
use crate::optimize::schedule::Names;
use crate::plan::Piece;

impl Space<'_> {
    /// The pieces that each item stands for in a design that can be made, and the work that turns
    /// those which are billets into parts.
    pub fn names(&mut self, choice: &[u16]) -> (Names, Worklist) {
        let mut names = Names::default();
        let mut worklist = Worklist::default();
        for unit in 0..self.units.len() {
            let form = self.form(unit, choice);
            if !self.forms[form].jobs.is_empty() {
                self.list_jobs(unit, form, choice, &mut worklist);
                continue;
            }

            let run = self.units[unit].run.and(self.forms[form].bag.first().map(|&(item, _)| item));
            for (member, part) in self.units[unit].parts.clone().into_iter().enumerate() {
                for (blank, pieces) in self.pieces(part, choice) {
                    let item = run.unwrap_or_else(|| self.item(&blank));
                    names.entry((item, member)).or_default().extend(pieces);
                }
            }
        }

        worklist.name_blocks(&self.mill, &mut names);
        (names, worklist)
    }

    fn list_jobs(&self, unit: usize, form: usize, choice: &[u16], worklist: &mut Worklist) {
        let blanks = self.units[unit].parts.iter().flat_map(|&part| self.pieces(part, choice));
        let mut pieces = blanks.flat_map(|(_, pieces)| pieces);
        for &(job, times) in &self.forms[form].jobs {
            for _ in 0..times {
                worklist.add(job, pieces.by_ref().take(self.mill.pieces(job)).collect());
            }
        }
    }

    /// Each blank of a part, with the names of its pieces.
    fn pieces(&self, part: PartId, choice: &[u16]) -> Vec<(Blank, Vec<Piece>)> {
        let blanks = self.design.blanks(part, choice).unwrap_or_default();
        let is_alone = blanks.iter().map(|blank| blank.count).sum::<u32>() == 1;
        let name = &self.design.parts[part].name;
        let piece =
            |number| Piece::Part { name: name.clone(), number: (!is_alone).then_some(number) };

        let mut numbers = 1..;
        let named = blanks.into_iter().map(|blank| {
            let pieces = numbers.by_ref().take(blank.count as usize).map(piece).collect_vec();
            (blank, pieces)
        });
        named.collect()
    }
}
