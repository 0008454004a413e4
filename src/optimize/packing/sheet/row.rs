//! Slanted items laid one after another along an axis, each against a through cut of the last.

use itertools::{Itertools, iproduct};

use super::effort::Effort;
use super::job::{SheetJob, area, extent, holds};
use super::lie::{Lie, point};
use super::work;
use crate::base::geometry::{Plane, Size, dot};
use crate::base::units::Length;
use crate::optimize::packing::guillotine::Extent;
use crate::optimize::packing::{ItemId, Placement};

/// The least share of its box that an item must save to join a row.
const LEAST_SAVING: f64 = 0.05;

/// Nanometres that rounding may take from a kerf.
const HAIR: f64 = 0.5;

#[derive(Clone)]
pub struct Row<'a> {
    axis: usize,
    kerf: Length,
    /// Its box, grown by a kerf.
    size: Extent,
    members: Vec<(&'a Lie, Extent)>,
    /// The cuts between them, which every later member must be beyond.
    cuts: Vec<Plane>,
    /// The area that it takes less than its members' boxes would.
    saving: f64,
}

impl<'a> Row<'a> {
    pub fn new(first: &'a Lie, axis: usize, kerf: Length) -> Self {
        let members = vec![(first, [0, 0])];
        Self { axis, kerf, size: first.grown(kerf), members, cuts: Vec::new(), saving: 0.0 }
    }

    /// The share of its members' boxes that it saves.
    pub fn thrift(&self) -> f64 {
        self.saving / (self.saving + area(self.size))
    }

    pub fn items(&self) -> impl Iterator<Item = ItemId> {
        self.members.iter().map(|(lie, _)| lie.item)
    }

    pub fn size(&self) -> Size {
        let [length, width] = self.size.map(|side| Length(side) - self.kerf);
        let (first, _) = self.members[0];
        [length, width, first.size[2]]
    }

    pub fn placements(&self) -> Vec<Placement> {
        self.members.iter().map(|&(lie, at)| lie.placed(at)).collect()
    }

    /// The faces of the last member that lead on along the row, and cut through no other.
    fn open_faces(&self) -> Vec<Plane> {
        let (last, at) = self.members[self.members.len() - 1];
        let goes_through = |cut: &Plane| {
            let is_behind = |&(lie, at): &(&Lie, Extent)| {
                lie.reach(cut.normal).1 + dot(cut.normal, point(at)) <= cut.offset + HAIR
            };
            cut.normal[self.axis] > 1e-6 && self.members.iter().all(is_behind)
        };
        last.slants(at).filter(goes_through).collect()
    }

    /// Where `lie` comes to rest beyond `cut`, so far across the row.
    fn rest(&self, lie: &Lie, cut: &Plane, across: i64) -> Extent {
        let clear = |cut: &Plane| {
            let nearest = lie.reach(cut.normal).0 + cut.normal[1 - self.axis] * across as f64;
            (cut.offset + self.kerf.to_nm() - nearest) / cut.normal[self.axis]
        };
        // Far past any panel, and far from overflow.
        let along = self.cuts.iter().chain([cut]).map(clear).fold(0.0, f64::max).min(1e15);
        extent(self.axis, along.ceil() as i64, across)
    }

    /// Adds whichever of `lies` saves the most, if one saves enough and a panel still holds the row.
    pub fn grow(&mut self, job: &SheetJob, lies: &[&'a Lie], effort: &mut Effort) -> bool {
        let faces = self.open_faces();
        let across = 1 - self.axis;
        effort.meter.spend(work::grow_row(faces.len(), lies.len(), self.members.len()));
        let tries = iproduct!(&faces, lies).flat_map(|(cut, &lie)| {
            let slack = (self.size[across] - lie.grown(self.kerf)[across]).max(0);
            [0, slack].into_iter().dedup().map(move |offset| (cut, lie, offset))
        });

        let weighed = tries.filter_map(|(cut, lie, offset)| {
            let at = self.rest(lie, cut, offset);
            let own = lie.grown(self.kerf);
            let size = [0, 1].map(|axis| self.size[axis].max(at[axis] + own[axis]));
            let saving = area(self.size) + area(own) - area(size);
            let fits = job.panels.iter().any(|panel| holds(panel.size, size));
            (fits && saving >= LEAST_SAVING * area(own)).then_some((saving, *cut, lie, at, size))
        });

        let Some((saving, cut, lie, at, size)) = weighed.min_by(|(a, ..), (b, ..)| b.total_cmp(a))
        else {
            return false;
        };

        self.size = size;
        self.saving += saving;
        self.members.push((lie, at));
        self.cuts.push(cut);
        true
    }
}
