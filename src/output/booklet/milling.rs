//! Jointing, planing and gluing up, in plain words.

use itertools::Itertools;

use super::Booklet;
use super::phrase::name;
use crate::base::geometry::Side;
use crate::base::units::Length;
use crate::design::Design;
use crate::output::report::{glued_parts, rough_orders, side_noun};
use crate::output::words::{self, all_of};
use crate::plan::{Billet, Bought, Layup, Made, MillWork, Milling, Replay, Step, Surfacing};

/// What to ask for of the lumber that is sold by volume, a paragraph for each thickness.
pub fn yard_notes(design: &Design, replay: &Replay) -> Vec<String> {
    let notes = rough_orders(design, replay).into_iter().map(|order| {
        format!(
            "Ask for {} of {}, or {} to allow for defects, in boards {}.",
            order.amount(),
            design.materials[order.material].name,
            order.amount_with_spare(),
            order.least_board(|length| words::taped(design.unit, &[length])),
        )
    });

    let mut notes = notes.collect_vec();
    let caveat = "Rough boards come in random sizes, so yours will differ from these. List each \
        in the design as stock for a layout on them. The steps after the roughing out will be \
        much the same.";
    notes.extend((!notes.is_empty()).then(|| caveat.into()));
    notes
}

impl<'a> Booklet<'a> {
    /// A part's length and width, and its thickness unless that is its material's.
    pub fn part_sides<'m>(&self, bought: &Bought, made: &'m Made) -> &'m [Length] {
        let is_planed = made.size[2] != self.material(bought).thickness;
        &made.size[..if is_planed { 3 } else { 2 }]
    }

    /// The parts that come of a billet of `bought`: `leg`, or `6 × button`.
    pub fn made_from(&self, bought: &Bought, billet: &Billet) -> String {
        let parts = match billet.glue_up {
            Some(index) => self.replay.stock[index].parts.iter().collect_vec(),
            None => bought.parts.iter().filter(|made| billet.holds(made)).collect(),
        };
        let calls = parts.into_iter().map(|made| self.call(made)).dedup_with_count();
        calls.map(|(count, call)| words::times(count, call)).join(", ")
    }

    fn milling(&self, step: usize) -> Option<&'a Milling> {
        match &self.plan.steps[step] {
            Step::Mill(milling) => Some(milling),
            _ => None,
        }
    }

    pub(super) fn is_gluing(&self, step: usize) -> bool {
        self.milling(step).is_some_and(|milling| matches!(milling.work, MillWork::Glue { .. }))
    }

    /// The heading of a row of `steps` that do the same `work`, and what comes of them.
    pub(super) fn milling_row(&self, work: &MillWork, steps: &[usize]) -> (String, Vec<String>) {
        let all = steps.iter().filter_map(|&step| self.milling(step));
        let pieces = all.clone().flat_map(|milling| &milling.pieces).map(name).collect_vec();
        let pieces = words::names(pieces.iter().map(String::as_str));
        let pieces = all_of(pieces.split(", ").map(String::from));

        let what = match *work {
            MillWork::Surface(Surfacing::Joint { side, .. }) => {
                let verb = if side.axis() == 2 { "Flatten" } else { "Straighten" };
                format!("{verb} the {} of {pieces}", side_noun(side))
            }
            MillWork::Surface(Surfacing::Plane { side, to }) => {
                let way = if side.axis() == 2 { "thick" } else { "wide" };
                format!("Plane {pieces} to {} {way}", self.reading(to))
            }
            MillWork::Glue { .. } => format!("Glue up {pieces}"),
        };
        (what, all.filter_map(|milling| self.glue_up_line(milling)).collect())
    }

    /// `r1, r2 and r3 make g1 (21 × 18 1/4 × 3/4 in), for top.`
    fn glue_up_line(&self, milling: &Milling) -> Option<String> {
        let MillWork::Glue { name: glued, .. } = &milling.work else { return None };
        let glue_up = self.replay.stock.iter().find(|bought| bought.name == *glued)?;

        let strips = all_of(milling.pieces.iter().map(name));
        let size = words::taped(self.design.unit, &glue_up.size);
        let parts = glued_parts(self.replay, glued, words::piece);
        Some(format!("{strips} make {glued} ({size}), for {parts}."))
    }

    /// How the pieces are held, for the plan's step `index`.
    pub(super) fn milling_lie(&self, milling: &Milling, index: usize) -> Vec<String> {
        match milling.work {
            MillWork::Surface(Surfacing::Joint { side, by }) => {
                let (pose, aim) = match side.axis() {
                    2 => (format!("{} down", side_noun(side)), "lies flat"),
                    _ => {
                        (format!("{} down, flat side to the fence", side_noun(side)), "is straight")
                    }
                };
                vec![pose, format!("stop when it {aim}, which takes about {}", self.reading(by))]
            }
            MillWork::Surface(Surfacing::Plane { side, .. }) => self.planing(side, index),
            MillWork::Glue { layup, .. } => {
                let lie = match layup {
                    Layup::EdgeToEdge => "faces up, edge to edge, with the first named nearest you",
                    Layup::FaceToFace => "one on another, with the first named at the bottom",
                    Layup::OnEdge => {
                        "on their near edges, face to face, the first named nearest you"
                    }
                };
                vec![
                    lie.into(),
                    "line up their starts, and mark the glue-up as you would a board".into(),
                ]
            }
        }
    }

    fn planing(&self, side: Side, index: usize) -> Vec<String> {
        let bite = self.saw(index).tool.and_then(|tool| tool.max_pass);
        let bite = bite.map(|most| format!(", at most {} a pass", self.reading(most)));
        let pose = format!("{} down{}", side_noun(side.opposite()), bite.unwrap_or_default());

        let last = "give them all the last pass at one setting".to_owned();
        let turning = "once both faces are clean, turn them over between passes".to_owned();
        [pose].into_iter().chain((side.axis() == 2).then_some(turning)).chain([last]).collect()
    }
}
