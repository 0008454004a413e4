//! Prices that no arrangement is under.

use itertools::Itertools;

use super::effort::Effort;
use super::job::{Demand, KindId, SheetJob};
use super::joints::Joints;
use super::measures::{self, Measure};
use super::tree::{Content, CutTree, ROOT, Spot};
use super::{exact, pattern, relaxed, work};
use crate::base::units::Money;
use crate::optimize::packing::counts::pieces;
use crate::optimize::packing::meter::{STEP, Ticks};

/// The most pieces of which the largest few may decide the price.
const FEW: u64 = 40;

/// The most work that goes to the exact bound.
const EXACT: Ticks = 150_000 * STEP;

/// The most designs that are bounded one by one.
const DESIGNS: usize = 256;

/// A job as the bounds see it.
pub struct Bounds<'a> {
    job: SheetJob<'a>,
    /// For each kind, which panels it can be cut from.
    suited: Vec<Vec<bool>>,
    /// Whether every cut between items is square to an axis.
    is_square: bool,
}

impl<'a> Bounds<'a> {
    /// Bounds on any plan, however well it nests slanted items.
    pub fn on_plans(job: &SheetJob<'a>) -> Self {
        let (cores, is_square) = relaxed::with_cores(job);
        Self::new(job, cores, is_square)
    }

    /// Bounds on layouts of the job's boxes.
    pub fn on_boxes(job: &SheetJob<'a>) -> Self {
        Self::new(job, job.clone(), true)
    }

    fn new(boxes: &SheetJob, mut job: SheetJob<'a>, is_square: bool) -> Self {
        job.supply.reach = None;
        let suits = |panel: usize, kind: KindId| {
            let alone = |(index, pose): (usize, &super::job::Pose)| {
                let mut tree = CutTree::new();
                let piece = tree.add(Content::Piece(kind, index as u8), pose.size);
                tree.insert(Spot::End(ROOT), piece);
                pattern::lies_on(&job, panel, &tree)
            };
            let is_plain = !is_square || !job.is_awkward(panel);
            boxes.suits(panel, kind)
                && (is_plain || job.kind(kind).poses.iter().enumerate().any(alone))
        };

        let panels = |kind| (0..job.panels.len()).map(|panel| suits(panel, kind)).collect();
        let suited = (0..job.kinds.len() as KindId).map(panels).collect();
        if is_square {
            relaxed::shrink_panels(&mut job);
        }

        Self { job, suited, is_square }
    }

    /// Whether the exact bound has anything to say of the demand.
    pub fn is_few(demand: &Demand) -> bool {
        pieces(demand) <= FEW
    }

    fn can_make(&self, demand: &Demand) -> bool {
        demand.iter().all(|&(kind, _)| self.suited[kind as usize].contains(&true))
    }

    fn measures(&self, like: &Demand, effort: &mut Effort) -> Vec<Measure> {
        let mut all = measures::areas(&self.job, &self.suited);
        all.extend(measures::products(&self.job, like, effort));
        effort.meter.spend(work::new_measures(all.len(), self.job.kinds.len()));
        all
    }

    /// The bound by measures, which is quick. `None` if the stock is not enough.
    pub fn measured(&self, demand: &Demand, effort: &mut Effort) -> Option<Money> {
        self.can_make(demand).then_some(())?;
        let measures = self.measures(demand, effort);
        let mut prices = measures.iter().map(|it| it.price(&self.job, it.total(demand)));
        prices.try_fold(Money::ZERO, |most, price| Some(most.max(price?)))
    }

    /// The bound by trying every layout of the largest pieces. `None` if the stock is not enough.
    pub fn exact(&self, demand: &Demand, effort: &mut Effort) -> Option<Money> {
        if !self.is_square || !Self::is_few(demand) {
            return Some(Money::ZERO);
        }
        effort.within(EXACT, |effort| exact::bound(&self.job, demand, effort))
    }

    /// The bound over every design. `None` if the stock is enough for none.
    pub fn over(&self, joints: &Joints, effort: &mut Effort) -> Option<Money> {
        let overall = effort.within(effort.meter.left() / 4, |effort| self.relaxed(joints, effort));
        let affordable = (effort.meter.left() / (100 * STEP)).clamp(1, DESIGNS as u64);
        let Some(demands) = joints.demands(affordable as usize) else { return overall };
        let share = effort.meter.left() / (4 * demands.len().max(1) as u64);
        let measured = demands.iter().filter_map(|demand| {
            Some((effort.within(share, |effort| self.measured(demand, effort))?, demand))
        });
        let measured = measured.sorted().collect_vec();

        let mut least = None;
        for (index, &(price, demand)) in measured.iter().enumerate() {
            if least.is_some_and(|least| least <= price.max(overall.unwrap_or(price))) {
                break;
            }
            let share = effort.meter.left() / (measured.len() - index) as u64;
            let exact = effort.within(share, |effort| self.exact(demand, effort));
            least = least.into_iter().chain(exact.map(|exact| exact.max(price))).min();
        }

        Some(least?.max(overall?))
    }

    /// Each measure's price for the least that any design can measure.
    fn relaxed(&self, joints: &Joints, effort: &mut Effort) -> Option<Money> {
        let smallest = joints.smallest(&self.job);
        let measures = effort.within(effort.meter.left() / 3, |it| self.measures(&smallest, it));
        let share = effort.meter.left() / measures.len() as u64;
        measures.iter().try_fold(Money::ZERO, |most, measure| {
            let value = |form: &Demand| self.can_make(form).then(|| measure.total(form));
            let total = effort.within(share, |effort| joints.least(value, effort))?;
            Some(most.max(measure.price(&self.job, total)?))
        })
    }
}
