//! The joints of a model that could be made another way, and its parts at their full extent.

mod butts;

use itertools::{Itertools, iproduct};

use super::block::{Block, MM, SLACK};
use super::part::{self, Part, PartId};
use super::repeats::Scope;
use super::tape::Tape;
use super::woods::Wood;
use crate::base::geometry::{Axis, Feature, Side, dot};
use crate::base::units::Length;
use crate::design::MaterialKind;

/// A strip of sheet is jointed on its edge, as a board is, if it is so many times as long as wide.
const SLENDER: i64 = 4;

/// The variant in which the first part runs through.
pub const BUTTED: &str = "a_through";

/// A place where parts meet, as the model has it.
#[derive(Clone, Debug)]
pub struct Joint {
    /// The one that runs through, or is cut into, comes first.
    pub parts: Vec<PartId>,
    /// The variant that the model has.
    pub drawn: &'static str,
    pub is_corner: bool,
    undoing: Vec<(PartId, Undoing)>,
}

/// What gives a part back the wood that a joint took from it.
#[derive(Clone, Copy, Debug)]
enum Undoing {
    Fill(Feature),
    Square(Side),
    Extend(Side, Length),
}

struct Finder<'a> {
    parts: &'a [Part<'a>],
    blocks: Vec<Block>,
    woods: &'a [Wood],
}

/// The parts at their full extent through `joints`.
pub fn opened<'a>(parts: &[Part<'a>], joints: &[Joint], tape: Tape) -> Vec<Part<'a>> {
    let mut parts = parts.to_vec();
    let all = || joints.iter().flat_map(|joint| &joint.undoing);
    for &(id, undoing) in all() {
        let board = &mut parts[id].board;
        match undoing {
            Undoing::Fill(feature) => board.features.retain(|own| *own != feature),
            Undoing::Square(side) => board.profile = board.profile.clone().squared(side),
            Undoing::Extend(..) => {}
        }
    }
    for &(id, undoing) in all() {
        if let Undoing::Extend(side, by) = undoing {
            parts[id].extend(side, by, tape);
        }
    }
    parts
}

/// The joints within the first copy of each scope.
pub fn joints(parts: &[Part], woods: &[Wood], scopes: &[Scope]) -> Vec<Joint> {
    let mut homes = vec![None; parts.len()];
    for (number, scope) in scopes.iter().enumerate() {
        let own = scope.copies[0].parts.iter().filter(|&&id| parts[id].remarks.is_empty());
        own.for_each(|&id| homes[id] = Some((number, parts[id].pose.tilt)));
    }
    let home = |id: PartId| homes[id].map(|(scope, _)| scope);

    let neighbours = part::neighbours(parts, SLACK.to_nm());
    let pairs = neighbours
        .iter()
        .enumerate()
        .flat_map(|(id, near)| near.iter().map(move |&other| [id, other]));
    let pairs = pairs.filter(|&[a, b]| home(a).is_some() && home(a) == home(b)).collect_vec();
    let square = || pairs.iter().copied().filter(|&[a, b]| homes[a] == homes[b]);
    let finder = Finder { parts, blocks: parts.iter().map(Part::block).collect(), woods };

    let mut joints = finder.butts(square());
    joints.extend(pairs.iter().filter(|[a, b]| a < b).filter_map(|&pair| finder.mitered(pair)));
    joints.extend(square().filter_map(|pair| finder.let_in(pair)));
    joints
}

impl Finder<'_> {
    fn is_sheet(&self, id: PartId) -> bool {
        self.woods[self.parts[id].wood].kind == MaterialKind::Sheet
    }

    /// Which of a part's own axes lies along `axis`.
    fn own_axis(&self, id: PartId, axis: Axis) -> Axis {
        self.parts[id].pose.turn.inverse().axis(axis)
    }

    /// Whether a joint may cut the part short along `axis`.
    fn has_ends(&self, id: PartId, axis: Axis) -> bool {
        self.own_axis(id, axis) <= usize::from(self.is_sheet(id))
    }

    /// Whether the part is slight enough along `axis` for another to be jointed through it.
    fn has_flanks(&self, id: PartId, axis: Axis) -> bool {
        let [length, width, _] = self.parts[id].board.size;
        match self.own_axis(id, axis) {
            0 => false,
            1 => !self.is_sheet(id) || width * SLENDER <= length,
            _ => true,
        }
    }

    /// Whether the part is plain wood all through a box.
    fn is_plain_in(&self, id: PartId, block: &Block) -> bool {
        let part = &self.parts[id];
        let own = block
            .moved(self.blocks[id].low.map(|at| -at))
            .turned(part.pose.turn.inverse(), self.blocks[id].size());
        let corners = iproduct!([own.low, own.high], [own.low, own.high], [own.low, own.high]);
        let corners = corners.map(|(x, y, z)| [x[0], y[1], z[2]].map(Length::to_nm)).collect_vec();

        let slants = part.board.profile.planes(part.board.size);
        iproduct!(&slants, &corners).all(|(slant, &at)| slant.height(at) <= SLACK.to_nm())
            && part.board.cuts().all(|cut| cut.shared(&own).is_none())
    }

    /// Two slanted sides that lie on each other, and end at the same long point.
    fn mitered(&self, pair: [PartId; 2]) -> Option<Joint> {
        let [ours, theirs] = pair.map(|id| {
            let (part, frame) = (&self.parts[id], self.parts[id].frame());
            let sides = Side::ALL.into_iter().take(if self.is_sheet(id) { 4 } else { 2 });
            let slants = sides.filter_map(|side| {
                Some((side, frame.plane(&part.board.profile.plane(side, part.board.size)?)))
            });
            slants.filter(|_| part.board.features.is_empty()).collect_vec()
        });

        let ((own, plane), (other, _)) = iproduct!(ours, theirs).find(|((_, a), (_, b))| {
            dot(a.normal, b.normal) < -0.999_999
                && self.parts[pair[1]].blank().heights(a).0.abs() < 0.05 * MM
        })?;
        let [first, second] = pair.map(|id| {
            let blank = self.parts[id].blank();
            Block::around(blank.solid.corners().filter(|&at| plane.height(at).abs() < 0.1 * MM))
        });
        let is_one_face = Side::ALL
            .iter()
            .all(|&side| (first.limit(side) - second.limit(side)).abs() < Length::MM / 10);
        let [ahead, back] = [(pair[0], own), (pair[1], other)]
            .map(|(id, side)| self.parts[id].frame().outward(side));

        let undoing = vec![(pair[0], Undoing::Square(own)), (pair[1], Undoing::Square(other))];
        (is_one_face && dot(ahead, back) > -0.99).then(|| Joint {
            parts: pair.into(),
            drawn: "mitered",
            is_corner: true,
            undoing,
        })
    }

    /// A channel that the end of the second part fills, or a channel in each that makes a lap.
    fn let_in(&self, [host, guest]: [PartId; 2]) -> Option<Joint> {
        let shared = self.blocks[host].shared(&self.blocks[guest])?;
        let cuts_there = |id: PartId| {
            let part = &self.parts[id];
            let placed = part
                .board
                .features
                .iter()
                .zip(part.board.cuts())
                .map(|(&it, cut)| (it, part.placed(cut)));
            placed.filter(|(_, cut)| cut.shared(&shared).is_some()).collect_vec()
        };

        let (drawn, undoing) = match (&cuts_there(host)[..], &cuts_there(guest)[..]) {
            (&[(feature @ Feature::Channel(channel), cut)], []) if cut.matches(&shared) => {
                let is_ended =
                    self.has_ends(guest, self.parts[host].pose.turn.axis(channel.into.axis()));
                (is_ended && self.is_plain_in(guest, &shared))
                    .then(|| ("housed", vec![(host, Undoing::Fill(feature))]))?
            }
            (&[(first, a)], &[(second, b)]) if host < guest => {
                let is_half = |cut: &Block| {
                    shared.contains(cut)
                        && (2.0 * cut.volume() / shared.volume() - 1.0).abs() < 1e-3
                };
                let is_lap = is_half(&a) && is_half(&b) && a.shared(&b).is_none();
                is_lap.then(|| {
                    ("lapped", vec![(host, Undoing::Fill(first)), (guest, Undoing::Fill(second))])
                })?
            }
            _ => return None,
        };

        let is_at_an_end = |id: PartId| {
            let axis = self.parts[id].pose.turn.axis(0);
            [false, true]
                .iter()
                .any(|&high| shared.reaches(Side::new(axis, high), &self.blocks[id]))
        };
        Some(Joint {
            parts: vec![host, guest],
            drawn,
            is_corner: is_at_an_end(host) && is_at_an_end(guest),
            undoing,
        })
    }
}
