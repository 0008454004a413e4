//! Gives each mirror image what its original has, and then reflects the parts that are mirrored.

use std::ops::Range;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{all_axes, table_over};
use crate::base::geometry::step;
use crate::design::placement::Frame;
use crate::design::{
    Drawing, Edit, Fixing, MIRRORED_AXIS, PartId, QuestionId, Table, mirrored_side,
};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::Outcome;
use crate::language::elaborate::finish::Finisher;

/// So many edits are compared in one step of work.
const COMPARISONS_A_STEP: usize = 64;

#[derive(Default)]
pub struct Hands {
    mirrored: FxHashSet<PartId>,
    images: Vec<Image>,
    /// The edits that a connector makes in all its variants, each by its part and its index.
    of_connectors: FxHashSet<(PartId, usize)>,
    /// For a part of an assembly that has a `count`, how many of that there are.
    copies: FxHashMap<PartId, u64>,
}

/// A part that is declared as the mirror image of another.
pub struct Image {
    pub original: PartId,
    pub part: PartId,
    pub questions: Renumbering,
}

/// From the questions of one use of an assembly to those of a later one.
#[derive(Clone, Default)]
pub struct Renumbering {
    from: Range<QuestionId>,
    to: QuestionId,
}

impl Renumbering {
    pub fn new(from: Range<QuestionId>, to: QuestionId) -> Self {
        Self { from, to }
    }

    fn of(&self, asked: QuestionId) -> QuestionId {
        if self.from.contains(&asked) { asked - self.from.start + self.to } else { asked }
    }

    fn table<T: Clone + PartialEq>(&self, table: &Table<T>) -> Table<T> {
        let axes = table.axes().iter().map(|&(asked, options)| (self.of(asked), options));
        table_over(axes.sorted_unstable().dedup().collect(), |answer| {
            table.get(|asked| answer(self.of(asked))).clone()
        })
    }
}

impl Hands {
    pub fn is_mirrored(&self, part: PartId) -> bool {
        self.mirrored.contains(&part)
    }

    pub(super) fn change(&mut self, part: PartId) {
        if !self.mirrored.remove(&part) {
            self.mirrored.insert(part);
        }
    }

    pub fn note_connector_edit(&mut self, part: PartId, edit: usize) {
        self.of_connectors.insert((part, edit));
    }

    /// An inner assembly says so first, and its word stands.
    pub fn note_copies(&mut self, parts: Range<PartId>, copies: u64) {
        for part in parts.filter(|_| copies > 1) {
            self.copies.entry(part).or_insert(copies);
        }
    }

    pub(super) fn copies(&self, part: PartId) -> u64 {
        self.copies.get(&part).copied().unwrap_or(1)
    }

    /// Those of a part's `edits` that no connector makes.
    pub(super) fn own<'e>(&self, part: PartId, edits: &'e [Edit]) -> Vec<&'e Edit> {
        let is_own = |(index, edit): &(usize, &Edit)| {
            edit.when.is_none() && !self.of_connectors.contains(&(part, *index))
        };
        edits.iter().enumerate().filter(is_own).map(|(_, edit)| edit).collect()
    }
}

impl Draft {
    /// Gives a new part the place and the hand of its original.
    pub fn add_image(&mut self, image: Image) {
        let poses = &mut self.placement.scene.poses;
        if let Some(pose) = poses.get(&image.original) {
            poses.insert(image.part, image.questions.table(pose));
        }
        if self.hands.is_mirrored(image.part) != self.hands.is_mirrored(image.original) {
            self.hands.change(image.part);
        }
        self.hands.images.push(image);
    }

    /// Reflects each mirrored part, and all that names its sides.
    pub fn mirror_parts(&mut self) {
        let Self { hands, recipes, placement, .. } = self;
        let side_of = |part, side| if hands.is_mirrored(part) { mirrored_side(side) } else { side };

        for (part, recipe) in recipes.iter_mut().enumerate() {
            for edit in &mut recipe.edits {
                if let Some(Fixing::Through { butting, end }) = &mut edit.fixing {
                    *end = side_of(*butting, *end);
                }
            }
            if !hands.is_mirrored(part) {
                continue;
            }

            recipe.drawing.entries_mut().iter_mut().for_each(Drawing::mirror);
            let changes = recipe.edits.iter_mut().flat_map(|edit| edit.change.entries_mut());
            changes.for_each(|change| *change = change.mirrored());
            if let Some(pose) = placement.scene.poses.get_mut(&part) {
                *pose = table_over(all_axes([pose.axes(), recipe.drawing.axes()]), |answer| {
                    right_handed(*pose.get(answer), recipe.drawing.get(answer))
                });
            }
        }

        let loaded = placement.scene.loads.iter_mut().map(|load| &mut load.on);
        let supported = placement.scene.supports.iter_mut().map(|support| &mut support.on);
        for (part, side) in loaded.chain(supported).flatten() {
            *side = side.map(|side| side_of(*part, side));
        }
    }
}

/// The frame in which a reflected part fills the box that it filled in a left-handed one.
fn right_handed(mut frame: Frame, drawing: &Drawing) -> Frame {
    let across = frame.axes[MIRRORED_AXIS];
    frame.origin = step(frame.origin, across, drawing.size[MIRRORED_AXIS].to_nm());
    frame.axes[MIRRORED_AXIS] = step([0.0; 3], across, -1.0);
    frame
}

impl Finisher<'_> {
    /// Copies the edits and the hardware of each original, wherever they are written. What its image
    /// has been given already is not given twice.
    pub fn complete_images(&mut self) -> Outcome<()> {
        let images = std::mem::take(&mut self.draft.hands.images);
        images.iter().try_for_each(|image| self.copy_edits(image))?;
        images.iter().for_each(|it| self.draft.placement.copy_levels(it.original, it.part));

        let listings = &mut self.draft.fittings.listings;
        let pairs = listings.iter().enumerate().flat_map(|(index, listing)| {
            listing.on.iter().flatten().map(move |&part| (part, index))
        });
        let mut listed = pairs.into_group_map();
        for Image { original, part, questions } in &images {
            let own = listed.get(part).cloned().unwrap_or_default();
            for index in listed.get(original).cloned().unwrap_or_default() {
                let hardware = questions.table(&listings[index].hardware);
                if own.iter().all(|&known| listings[known].hardware != hardware) {
                    listings[index].on.get_or_insert_default().push(*part);
                    listed.entry(*part).or_default().push(index);
                }
            }
        }
        Ok(())
    }

    fn copy_edits(&mut self, Image { original, part, questions }: &Image) -> Outcome<()> {
        let Draft { hands, recipes, parts, .. } = &mut *self.draft;
        let [wanted, known] = [*original, *part].map(|it| hands.own(it, &recipes[it].edits));
        let steps = wanted.len() * (1 + known.len() / COMPARISONS_A_STEP);
        self.work.spend(steps, parts[*part].span)?;

        let copies = wanted.iter().map(|&edit| Edit {
            change: questions.table(&edit.change),
            fixing: None,
            ..edit.clone()
        });
        let is_new = |copy: &Edit| known.iter().all(|edit| edit.change != copy.change);
        let copies = copies.filter(is_new).collect_vec();
        recipes[*part].edits.extend(copies);
        Ok(())
    }
}
