//! Ends and edges that stop at another part, and could run through it instead.

use itertools::Itertools;

use super::{BUTTED, Finder, Joint, Undoing};
use crate::base::geometry::{Axis, Side};
use crate::base::units::Length;
use crate::import::model::block::{Block, SLACK, others};
use crate::import::model::part::PartId;
use crate::import::model::profile::Profile;

/// Nobody would cut a part into more pieces than this, to let others through.
const MOST_TEES: usize = 24;

/// An end or an edge of `guest` that lies wholly on `host`.
#[derive(Clone, Copy)]
struct Butt {
    host: PartId,
    guest: PartId,
    /// Which way the guest looks there.
    toward: Side,
    /// The axis along which the host would be cut, to let the guest through.
    along: Axis,
    /// The wood of the host that the guest would take.
    passage: Block,
}

impl Finder<'_> {
    /// The butt joints among `pairs`, each of which is given both ways round.
    pub(super) fn butts(&self, pairs: impl Iterator<Item = [PartId; 2]>) -> Vec<Joint> {
        let mut butts = vec![Vec::new(); self.parts.len()];
        pairs.filter_map(|pair| self.butt(pair)).for_each(|butt| butts[butt.guest].push(butt));
        self.keep_useful(&mut butts);
        self.butted(butts.into_iter().flatten().collect())
    }

    fn butt(&self, [host, guest]: [PartId; 2]) -> Option<Butt> {
        let (theirs, own) = (self.blocks[host], self.blocks[guest]);
        let toward = Side::ALL
            .into_iter()
            .find(|&side| (own.limit(side) - theirs.limit(side.opposite())).abs() <= SLACK)?;
        let axis = toward.axis();
        let passage = own.with_span(axis, &theirs);
        let tip = own
            .with_limit(toward.opposite(), own.limit(toward) - Length::MM * toward.sign() as i64);

        let ways = others(axis)
            .into_iter()
            .filter(|&along| self.has_ends(host, along) && self.has_flanks(guest, along));
        let along = ways.max_by_key(|&along| self.own_axis(guest, along))?;
        let slab = theirs.with_span(along, &own);
        let leaves_enough = [false, true].map(|high| Side::new(along, high)).iter().all(|&end| {
            let left = (theirs.limit(end) - own.limit(end)).abs();
            left <= SLACK || left >= self.parts[host].board.size[2]
        });

        let fits = self.has_ends(guest, axis)
            && self.has_flanks(host, axis)
            // A thin back is laid on, and never let in between the others.
            && self.parts[host].board.size[2] * 2 >= self.parts[guest].board.size[2]
            && theirs.contains(&passage)
            && leaves_enough
            && !slab.matches(&theirs)
            && matches!(self.parts[guest].board.profile, Profile::Sides { .. })
            && self.is_plain_in(guest, &tip)
            && self.is_plain_in(host, &slab);
        fits.then_some(Butt { host, guest, toward, along, passage })
    }

    /// Keeps the butts where the host could give way, since the guest would fill its place.
    fn keep_useful(&self, butts: &mut [Vec<Butt>]) {
        for own in butts {
            // Where a panel runs on through two neighbours, their corner must be one of theirs.
            let mut kept = Vec::<Butt>::new();
            for butt in own.drain(..) {
                let has_corner = |other: &Butt| {
                    let corner = butt.passage.with_span(other.toward.axis(), &other.passage);
                    other.toward.axis() == butt.toward.axis()
                        || [butt.host, other.host].iter().any(|&host| {
                            self.blocks[host].contains(&corner) && self.is_plain_in(host, &corner)
                        })
                };
                if kept.iter().all(has_corner) {
                    kept.push(butt);
                }
            }

            loop {
                let full = |block: Block, butt: &Butt| {
                    block.with_limit(butt.toward, butt.passage.limit(butt.toward))
                };
                let Some(full) =
                    kept.first().map(|first| kept.iter().fold(self.blocks[first.guest], full))
                else {
                    break;
                };
                let before = kept.len();
                kept.retain(|butt| {
                    full.spans(3 - butt.along - butt.toward.axis(), &self.blocks[butt.host])
                });
                if kept.len() == before {
                    break;
                }
            }
            *own = kept;
        }
    }

    /// Two guests may take the very same wood of a host, as at the corner of a cube. If they only
    /// share some of it, the later is left as it is.
    fn butted(&self, mut butts: Vec<Butt>) -> Vec<Joint> {
        butts.sort_unstable_by_key(|butt| (butt.host, butt.toward, butt.guest));
        let mut joints = Vec::new();
        for own in butts.chunk_by(|a, b| a.host == b.host) {
            let mut meetings = Vec::<Vec<Butt>>::new();
            for &butt in own {
                match meetings.iter_mut().find(|it| it[0].passage.shared(&butt.passage).is_some()) {
                    Some(shared)
                        if shared.len() == 1 && shared[0].passage.matches(&butt.passage) =>
                    {
                        shared.push(butt)
                    }
                    Some(_) => {}
                    None => meetings.push(vec![butt]),
                }
            }
            let own = meetings.iter().map(|butts| self.joint(butts)).collect_vec();
            let may_be_split = own.iter().filter(|joint| !joint.is_corner).count() <= MOST_TEES;
            joints.extend(own.into_iter().filter(|joint| joint.is_corner || may_be_split));
        }
        joints
    }

    fn joint(&self, butts: &[Butt]) -> Joint {
        let Butt { host, along, passage, .. } = butts[0];
        let extension = |butt: &Butt| {
            let side = self.parts[butt.guest].pose.turn.inverse().side(butt.toward);
            let by = self.parts[host].board.size[self.own_axis(host, butt.toward.axis())];
            (butt.guest, Undoing::Extend(side, by))
        };
        Joint {
            parts: [host].into_iter().chain(butts.iter().map(|butt| butt.guest)).collect(),
            drawn: BUTTED,
            is_corner: [false, true]
                .iter()
                .any(|&high| passage.reaches(Side::new(along, high), &self.blocks[host])),
            undoing: butts.iter().map(extension).collect(),
        }
    }
}
