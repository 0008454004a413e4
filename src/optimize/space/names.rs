//! Puts the parts' names back on the items of a design.

use super::forms::Space;
use crate::optimize::schedule::Names;
use crate::plan::Piece;

impl Space<'_> {
    /// The pieces that each item stands for in a design that can be made.
    pub fn names(&mut self, choice: &[u16]) -> Names {
        let mut names = Names::default();
        for unit in 0..self.units.len() {
            let form = self.form(unit, choice);
            let run = self.units[unit].run.and(self.forms[form].bag.first().map(|&(item, _)| item));
            for (member, part) in self.units[unit].parts.clone().into_iter().enumerate() {
                let blanks = self.design.blanks(part, choice).unwrap_or_default();
                let is_alone = blanks.iter().map(|blank| blank.count).sum::<u32>() == 1;
                let mut numbers = 1..;
                for blank in &blanks {
                    let item = run.unwrap_or_else(|| self.item(blank));
                    let name = &self.design.parts[part].name;
                    let piece = |number| Piece::Part {
                        name: name.clone(),
                        number: (!is_alone).then_some(number),
                    };
                    names
                        .entry((item, member))
                        .or_default()
                        .extend(numbers.by_ref().take(blank.count as usize).map(piece));
                }
            }
        }
        names
    }
}
