//! The design space as a packer sees it, so that joints can help a layout to fit.

use super::{Bag, ItemId};

/// The decisions left open, and what each makes of the parts of one material.
#[derive(Clone, Debug, Default)]
pub struct Freedom {
    /// How many options each decision has.
    pub options: Vec<u16>,
    pub parts: Vec<Forms>,
}

/// Every form that one part can take.
#[derive(Clone, Debug, Default)]
pub struct Forms {
    /// The decisions that it depends on.
    pub decisions: Vec<usize>,
    /// Its items for each combination of their options, the first decision changing fastest.
    /// `None` is a combination that cannot be made; an empty bag is of another material.
    pub bags: Vec<Option<Bag>>,
}

impl Freedom {
    /// The items of every form, which may repeat.
    pub fn items(&self) -> impl Iterator<Item = ItemId> + Clone {
        let bags = self.parts.iter().flat_map(|part| part.bags.iter().flatten());
        bags.flatten().map(|&(item, _)| item)
    }

    /// Where `choice` falls in the part's [`Forms::bags`].
    pub fn index(&self, part: &Forms, choice: &[u16]) -> usize {
        part.decisions.iter().rev().fold(0, |index, &decision| {
            index * usize::from(self.options[decision]) + usize::from(choice[decision])
        })
    }
}
