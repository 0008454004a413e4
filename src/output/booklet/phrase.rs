//! How the piece lies at one step, and where the tool goes, in plain words.

use itertools::Itertools;

use super::Booklet;
use crate::base::geometry::Side;
use crate::base::units::{Angle, Length};
use crate::output::report::{SlantedChannel, side_noun};
use crate::output::words::{self, all_of};
use crate::plan::{Blade, ChannelCut, Cut, Drilling, Guide, Measure, Piece, Stacking, Step, Work};

pub fn name(piece: &Piece) -> String {
    match piece {
        Piece::Stock(name) => name.clone(),
        Piece::Part { name, number } => words::piece(name, *number),
    }
}

pub fn is_rip(work: &Work) -> bool {
    matches!(work.settings.guide, Some(Guide::Fence(_)))
}

impl Booklet<'_> {
    pub(super) fn reading(&self, length: Length) -> String {
        words::readings(self.design.unit, &[length])
    }

    /// For the plan's step `index`. It names no piece, so that equal steps have equal words.
    pub(super) fn lie(&self, index: usize) -> String {
        let clauses = match &self.plan.steps[index] {
            Step::Cut(cut) => {
                [self.pose(cut, index)].into_iter().chain(self.mark(cut, index)).collect()
            }
            Step::Channel(cut) => self.channel(cut, index),
            Step::Drill(Drilling { into, at, .. }) => {
                let at = at.map(|(from, at)| self.distance(at, from));
                vec![format!("into the {}, {}", side_noun(*into), all_of(at))]
            }
            Step::Work(cut) => self.working(&cut.marking, index),
            Step::Mill(milling) => self.milling_lie(milling, index),
            Step::Label { .. } => vec!["no sawing is needed".into()],
            Step::Buy(_) => vec!["lay it as it is drawn, and mark the wood to avoid".into()],
            Step::Setup { .. } => Vec::new(),
        };
        words::sentences(clauses)
    }

    pub(super) fn distance(&self, length: Length, from: Side) -> String {
        format!("{} from the {}", self.reading(length), side_noun(from))
    }

    fn channel(&self, cut: &ChannelCut, index: usize) -> Vec<String> {
        let into = format!("into the {}", side_noun(cut.pose.up));
        if let Some(slanted) = SlantedChannel::at(self.plan, self.replay, index) {
            let mut clauses = slanted.directions(|length| self.reading(length));
            clauses[0] = format!("{into}, {}", clauses[0]);
            return clauses;
        }

        let (width, place) = match cut.at > Length::ZERO {
            true => (
                cut.width,
                format!("with its nearer wall {}", self.distance(cut.at, cut.pose.from)),
            ),
            false => (cut.at + cut.width, format!("at the {}", side_noun(cut.pose.from))),
        };
        vec![format!("{into}, {} wide, {place}", self.reading(width))]
    }

    /// Which sides are up, on the fence and at the stop.
    fn pose(&self, cut: &Cut, index: usize) -> String {
        let work = &self.replay.steps[index];
        let [up, from, back] = [cut.pose.up, cut.pose.from, cut.pose.fence()].map(side_noun);

        let stacking = (cut.pieces.len() > 1).then(|| match cut.stacking {
            Stacking::Piled => "piled, with the first named on top".to_owned(),
            Stacking::Abreast => "side by side, with the first named at the fence".to_owned(),
        });
        let on_fence = if is_rip(work) { from } else { back };
        let fence = self.saw(index).has_fence().then(|| format!("{on_fence} to the fence"));
        let stop = match (work.settings.guide, cut.measure) {
            (Some(Guide::Stop(_)), Measure::Guided) => Some(format!("{from} to the stop")),
            (Some(Guide::Stop(_)), Measure::Mark { .. }) => Some("stop out of the way".into()),
            _ => None,
        };

        let sides = [Some(format!("{up} up")), fence, stop].into_iter().flatten().join(", ");
        stacking.into_iter().chain([sides]).join(": ")
    }

    /// Where the line is, and which side of it the blade takes.
    fn mark(&self, cut: &Cut, index: usize) -> Option<String> {
        let Measure::Mark { at, blade } = cut.measure else { return None };
        let work = &self.replay.steps[index];
        let mut mark = format!("mark {}", self.distance(at, cut.pose.from));

        if work.settings.miter != Angle::ZERO {
            let [back, front] = [cut.pose.fence(), cut.pose.fence().opposite()].map(side_noun);
            let second = second_mark(cut, work, at).filter(|_| !self.saw(index).has_fence());
            mark += &format!(" along the {back}");
            mark.extend(second.map(|at| format!(" and {} along the {front}", self.reading(at))));
        }

        let kerf = match blade {
            Blade::Beyond => "just beyond the line".into(),
            Blade::Before => format!("just before the line, on its {} side", cut.pose.from.name()),
        };
        Some(format!("{mark}, and saw {kerf}"))
    }
}

/// Where a slanted line leaves a rectangle by the edge opposite its first mark, if it does.
fn second_mark(cut: &Cut, work: &Work, first: Length) -> Option<Length> {
    let [kerf] = &work.kerfs[..] else { return None };
    let [along, across] =
        [cut.pose.from, cut.pose.fence()].map(|side| kerf.piece.extent()[side.axis()]);
    let at = first.to_nm() + across * work.settings.miter.tan();
    (kerf.piece.is_block() && (0.0..=along).contains(&at)).then(|| Length::nearest(at))
}
