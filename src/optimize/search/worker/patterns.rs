//! Gives each layout one pattern, so that its orders of cuts are worked out once.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::units::Length;
use crate::optimize::bop::{Atom, Graph, Term};
use crate::optimize::packing::Layout;
use crate::optimize::schedule::{Pattern, Scheduler};

/// The work of making a pattern, beside taking it apart.
const PATTERN_WORK: u64 = 5;
/// The work, for each of its items, of taking a layout apart under one policy.
const TAKING_APART_WORK: u64 = 8;

/// The graph's patterns, and those that one task has made.
pub struct PatternCache<'a> {
    graph: &'a Graph,
    scheduler: Scheduler<'a>,
    fresh: FxHashMap<u64, Arc<Pattern>>,
    /// The fresh patterns that have been taken apart under every policy.
    studied: FxHashSet<u64>,
    work: u64,
}

impl<'a> PatternCache<'a> {
    pub fn new(graph: &'a Graph, scheduler: Scheduler<'a>) -> Self {
        Self {
            graph,
            scheduler,
            fresh: FxHashMap::default(),
            studied: FxHashSet::default(),
            work: 0,
        }
    }

    /// The pattern of a layout, unless the tools cannot saw it.
    pub fn sawable(&mut self, layout: Layout, kerf: Length) -> Option<Arc<Pattern>> {
        Some(self.any(layout, kerf)).filter(|pattern| self.scheduler.can_saw(pattern))
    }

    /// The term that cuts each layout once. The tools may not be able to saw it.
    pub fn term(&mut self, layouts: Vec<Layout>, kerf: Length) -> Term {
        layouts.into_iter().map(|layout| Atom::once(self.any(layout, kerf))).collect()
    }

    fn any(&mut self, layout: Layout, kerf: Length) -> Arc<Pattern> {
        let key = Pattern::key_of(&layout);
        if let Some(known) = self.graph.pattern(key) {
            return known.clone();
        }

        let make = || {
            self.work += PATTERN_WORK + TAKING_APART_WORK * layout.placements.len() as u64;
            Arc::new(Pattern::new(layout, kerf, self.scheduler.shop, self.scheduler.catalogue))
        };
        self.fresh.entry(key).or_insert_with(make).clone()
    }

    /// Counts the work of taking the term's fresh patterns apart under so many policies, once each.
    pub fn study(&mut self, term: &Term, policies: u64) {
        for Atom { pattern, .. } in term.atoms() {
            if self.fresh.contains_key(&pattern.key) && self.studied.insert(pattern.key) {
                self.work += TAKING_APART_WORK * pattern.layout.placements.len() as u64 * policies;
            }
        }
    }

    pub fn spent(&self) -> u64 {
        self.work
    }
}
