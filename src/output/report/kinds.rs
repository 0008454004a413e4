//! Which finished pieces could stand in for each other, and so may share a row of a list.

use crate::design::Design;
use crate::optimize::bag::Catalogue;
use crate::optimize::packing::ItemId;
use crate::plan::Made;

/// The blanks of each part, in the order that their pieces are numbered.
pub struct Kinds(Vec<Vec<Numbered>>);

struct Numbered {
    last_number: u32,
    kind: ItemId,
}

impl Kinds {
    pub fn new(design: &Design, choice: &[u16]) -> Self {
        let mut catalogue = Catalogue::default();
        let blanks_of = |part| {
            let mut last_number = 0;
            let blanks = design.blanks(part, choice).unwrap_or_default().into_iter();
            let numbered = blanks.map(|blank| {
                let kind = catalogue.blank(&blank, &design.materials[blank.material]);
                last_number += blank.count;
                Numbered { last_number, kind }
            });
            numbered.collect()
        };
        Self((0..design.parts.len()).map(blanks_of).collect())
    }

    /// Equal for pieces of one material, shape and features. A mirror image is of another kind.
    pub fn of(&self, made: &Made) -> Option<ItemId> {
        let blanks = &self.0[made.part];
        let number = made.number.unwrap_or(1);
        let blank = blanks.get(blanks.partition_point(|blank| blank.last_number < number))?;
        Some(blank.kind)
    }
}
