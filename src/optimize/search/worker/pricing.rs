//! The one way from an arrangement to its plans: its cuts are put in order, and costed.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::Context;
use super::patterns::PatternCache;
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::schedule::Policies;
use crate::optimize::search::entry::{DesignPoint, Entry};

/// The work of calling the scheduler, under one policy and under all.
const QUICK_CALL_WORK: u64 = 3;
const FULL_CALL_WORK: u64 = 5;
/// How many of the scheduler's operations make one step of work.
const OPERATIONS_A_STEP: u64 = 2;
/// How many atoms are looked up and bounded in one step of work.
const ATOMS_A_STEP: u64 = 4;

/// Names an arrangement of a design, as far as its costs can tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct OfferKey(u64);

/// How far to go in ordering an arrangement's cuts.
#[derive(Clone, Copy)]
pub enum Depth {
    /// One schedule, under these policies. The arrangement may still be priced in full later.
    Quick(Policies),
    /// In full, unless it has been offered before or is bound to be dominated.
    IfPromising,
    /// Under every policy that is worth trying.
    Full,
}

/// Prices arrangements, and remembers which.
pub struct Pricer<'a> {
    context: Context<'a>,
    offered: FxHashSet<OfferKey>,
    scheduled: u64,
    work: u64,
}

impl OfferKey {
    pub fn new(term: &Term, design: &DesignPoint) -> Self {
        let deflection = design.stability.map_or(0, |deflection| deflection.0 as u64);
        let costs = [deflection, design.compromises.into(), design.assembly.0 as u64];
        Self(costs.into_iter().fold(term.key(), bag::mix))
    }
}

impl<'a> Pricer<'a> {
    pub fn new(context: Context<'a>) -> Self {
        Self { context, offered: FxHashSet::default(), scheduled: 0, work: 0 }
    }

    pub fn price(
        &mut self,
        term: Term,
        design: &Arc<DesignPoint>,
        depth: Depth,
        patterns: &mut PatternCache,
    ) -> Vec<Entry> {
        let space = self.context.space;
        let is_passed_over = matches!(depth, Depth::IfPromising) && !self.screen(&term, design);
        if is_passed_over || !term.is_in_stock(space.design) {
            return Vec::new();
        }

        let scheduler = self.context.scheduler();
        let tried = if let Depth::Quick(policies) = depth {
            self.work += QUICK_CALL_WORK;
            scheduler.schedule(&term.patterns(), policies)
        } else {
            self.work += FULL_CALL_WORK;
            self.scheduled += 1;
            self.offered.insert(OfferKey::new(&term, design));
            let tried = scheduler.schedules(&term.patterns(), self.context.parameters.orders);
            patterns.study(&term, tried.policies);
            tried
        };
        self.work += tried.operations / OPERATIONS_A_STEP;

        let term = Arc::new(term);
        tried.found.into_iter().map(|schedule| Entry::new(space, design, &term, schedule)).collect()
    }

    /// Whether an arrangement is new, and might reach the front. From now on it is not new.
    fn screen(&mut self, term: &Term, design: &DesignPoint) -> bool {
        let Context { space, front, offered, .. } = self.context;
        self.work += 1 + term.atoms().len() as u64 / ATOMS_A_STEP;

        let key = OfferKey::new(term, design);
        if offered.contains(&key) || !self.offered.insert(key) {
            return false;
        }

        let (time, precision) = self.context.scheduler().floor(&term.patterns());
        !front.dominates(&design.cost(space, term, time, precision))
    }

    pub fn scheduled(&self) -> u64 {
        self.scheduled
    }

    pub fn spent(&self) -> u64 {
        self.work
    }

    pub fn into_offered(self) -> FxHashSet<OfferKey> {
        self.offered
    }
}
