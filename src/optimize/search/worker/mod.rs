//! What one task works with. It reads, and never changes, what the search knows.

pub mod packing;
pub mod patterns;
pub mod pricing;

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use self::packing::{Attempt, AttemptLog};
use self::patterns::PatternCache;
use self::pricing::{Depth, OfferKey, Pricer};
use super::entry::{DesignPoint, Entry};
use super::parameters::Parameters;
use super::pareto::front::ParetoFront;
use super::{Random, Watcher};
use crate::optimize::bop::{Graph, Term};
use crate::optimize::schedule::Scheduler;
use crate::optimize::space::Space;

/// What the search knows at the start of a batch of tasks.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub space: &'a Space<'a>,
    pub graph: &'a Graph,
    pub front: &'a ParetoFront,
    /// Every arrangement ever priced. None is offered again, even if it has been pruned.
    pub offered: &'a FxHashSet<OfferKey>,
    pub parameters: &'a Parameters,
    pub watcher: &'a dyn Watcher,
}

/// One task's luck, its count of work, and its access to patterns and prices.
pub struct Worker<'a> {
    context: Context<'a>,
    random: Random,
    patterns: PatternCache<'a>,
    pricer: Pricer<'a>,
    attempts: AttemptLog,
    /// Beside what `patterns` and `pricer` count for themselves.
    work: u64,
}

/// What a task did on the way to its plans.
pub struct Receipt {
    pub work: u64,
    pub offered: FxHashSet<OfferKey>,
    pub scheduled: u64,
    pub attempts: Vec<Attempt>,
}

impl<'a> Context<'a> {
    pub fn scheduler(&self) -> Scheduler<'a> {
        Scheduler { shop: &self.space.stock.shop, catalogue: &self.space.catalogue }
    }
}

impl<'a> Worker<'a> {
    pub fn new(context: Context<'a>, seed: u64) -> Self {
        Self {
            context,
            random: Random::seed_from_u64(seed),
            patterns: PatternCache::new(context.graph, context.scheduler()),
            pricer: Pricer::new(context),
            attempts: AttemptLog::default(),
            work: 0,
        }
    }

    pub fn context(&self) -> Context<'a> {
        self.context
    }

    pub fn space(&self) -> &'a Space<'a> {
        self.context.space
    }

    pub fn parameters(&self) -> &'a Parameters {
        self.context.parameters
    }

    pub fn random(&mut self) -> &mut Random {
        &mut self.random
    }

    /// A draw from the exponential distribution whose mean is 1.
    pub fn exponential(&mut self) -> f64 {
        -libm::log(1.0 - self.random.random::<f64>())
    }

    pub fn patterns(&mut self) -> &mut PatternCache<'a> {
        &mut self.patterns
    }

    pub fn attempts(&mut self) -> &mut AttemptLog {
        &mut self.attempts
    }

    /// The plans of an arrangement: none if it is over the stock or cannot be sawn.
    pub fn price(&mut self, term: Term, design: &Arc<DesignPoint>, depth: Depth) -> Vec<Entry> {
        self.pricer.price(term, design, depth, &mut self.patterns)
    }

    /// How many arrangements have been priced in full.
    pub fn scheduled(&self) -> u64 {
        self.pricer.scheduled()
    }

    pub fn spend(&mut self, work: u64) {
        self.work += work;
    }

    pub fn spent(&self) -> u64 {
        self.work + self.patterns.spent() + self.pricer.spent()
    }

    pub fn finish(self) -> Receipt {
        Receipt {
            work: self.spent(),
            scheduled: self.scheduled(),
            offered: self.pricer.into_offered(),
            attempts: self.attempts.into_attempts(),
        }
    }
}
