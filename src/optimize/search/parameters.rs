//! The search's parameters, by the paper's formulas with floors under them, and its budgets.
//!
//! Work is counted in steps of about a microsecond of one core, never by the clock.

use super::Options;
use crate::base::units::Objective;

pub const CROSSOVER: f64 = 0.95;
pub const MUTATION: f64 = 0.8;
/// `w`: the weight of a class's impact against how little it has been explored.
pub const IMPACT_WEIGHT: f64 = 0.7;
/// `P_rate`: a class that scores less is removed.
pub const PRUNING_RATE: f64 = 0.3;
/// `t_p` and `mt_p`: the generations that an extraction may go without gain, and in all.
pub const STALE_GENERATIONS: u32 = 20;
pub const MOST_GENERATIONS: u32 = 200;

/// The work for one design, and then for a space of them.
const WORK_FOR_ONE: UsualWork = UsualWork { exploring: 300_000.0, packing: 1_600_000.0 };
const WORK_FOR_MANY: UsualWork = UsualWork { exploring: 1_500_000.0, packing: 800_000.0 };
/// A bag of no more has so few arrangements that a search should miss none.
pub const FEW_PIECES: u64 = 6;
const PIECES_FOR_FULL_WORK: f64 = 10.0;
const STALE_ROUNDS: f64 = 20.0;
const MOST_ROUNDS: f64 = 200.0;
/// How many rounds the work is spread over.
const USUAL_ROUNDS: f64 = 24.0;

struct UsualWork {
    exploring: f64,
    /// For saving material alone.
    packing: f64,
}

#[derive(Clone, Debug)]
pub struct Parameters {
    pub effort: f64,
    /// `K_d`
    pub first_designs: usize,
    /// `K_nd`
    pub new_designs: usize,
    /// The share of a round's work that may go to new designs.
    pub design_share: f64,
    /// `N_pop`
    pub population: usize,
    /// `K_f`
    pub arrangements: u64,
    /// `K_m`
    pub deepened: usize,
    /// `P`
    pub orders: usize,
    /// `t_d`
    pub stale_rounds: u32,
    /// `mt_d`
    pub rounds: u32,
    pub round_work: u64,
    /// The share of a walk's hopeful steps that are priced under every policy.
    pub curiosity: f64,
    /// The work for designs, arrangements and extraction.
    pub work: u64,
    /// The work for saving material alone.
    pub packing_work: u64,
    /// Whether the order of cuts matters to any objective.
    pub weighs_cuts: bool,
    pub until_halted: bool,
}

/// The work of a first, quick packing of so many kinds of item.
pub fn quick_packing_work(kinds: usize) -> u64 {
    100 + 40 * kinds as u64
}

impl Parameters {
    /// For a space of `designs` designs, each of about `pieces` pieces.
    pub fn new(options: &Options, designs: u64, pieces: u64) -> Self {
        let alpha = options.alpha;
        let effort = options.effort;
        let beta = (44.0 * libm::pow(alpha, 7.0) + 2.0) as u64;
        let first_designs =
            (1usize << (libm::ceil(libm::log10(designs as f64)) as u32).min(5)).max(8);
        let weighs_cuts = [Objective::Time, Objective::Precision]
            .iter()
            .any(|one| options.objectives.contains(one));
        let scaled = |usual: f64| (usual * effort) as u64;
        let usual = if designs > 1 { WORK_FOR_MANY } else { WORK_FOR_ONE };

        // A few pieces have few arrangements.
        let work =
            usual.exploring * (pieces as f64 / PIECES_FOR_FULL_WORK).powi(3).clamp(0.04, 1.0);
        Self {
            effort,
            first_designs,
            new_designs: (((1.0 - alpha) * first_designs as f64) as usize).max(2),
            design_share: 1.0 - alpha * alpha,
            population: (4 * first_designs).min(64),
            arrangements: beta * pieces.min(64),
            deepened: 10,
            orders: (2 * (beta as usize - 2)).max(4),
            stale_rounds: scaled(STALE_ROUNDS).clamp(2, u32::MAX.into()) as u32,
            rounds: scaled(MOST_ROUNDS).clamp(4, u32::MAX.into()) as u32,
            round_work: (work / USUAL_ROUNDS * effort.min(libm::sqrt(effort))) as u64,
            curiosity: if pieces <= FEW_PIECES { 1.0 } else { 0.1 },
            work: scaled(work),
            packing_work: scaled(usual.packing),
            weighs_cuts,
            until_halted: options.until_halted,
        }
    }

    /// The most work to spend on packing one bag of so many pieces tightly.
    pub fn patience(&self, pieces: u64) -> u64 {
        if self.until_halted {
            return u64::MAX;
        }
        let pieces = pieces.min(1000) as f64;
        let alone = if self.weighs_cuts { 1.0 } else { 8.0 };
        ((1000.0 * pieces + 150.0 * pieces * pieces) * alone * self.effort) as u64
    }
}
