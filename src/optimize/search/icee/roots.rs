//! The bags that designs have. Designs map to root classes from outside the graph.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::optimize::bag::Fingerprint;
use crate::optimize::search::entry::{DesignPoint, Entry};

/// In the order in which they were met.
#[derive(Default)]
pub struct Roots(IndexMap<Fingerprint, Root, FxBuildHasher>);

struct Root {
    /// The best design with this bag.
    design: Arc<DesignPoint>,
    /// Its plan of least material, while that may still matter.
    cheapest: Option<Entry>,
    /// How many walks have started from it.
    visits: u32,
}

/// What becomes of a new design, beside the best that has its bag.
pub enum Standing {
    /// It is the best from now on, and the bag's plans must be priced again as its own.
    Displaces,
    /// This design is to be arranged: the new one, or the best in its stead.
    ArrangedAs(Arc<DesignPoint>),
    /// It is less stiff than the best, and gives up no less.
    Outclassed,
}

impl Roots {
    pub fn designs(&self) -> impl Iterator<Item = &Arc<DesignPoint>> {
        self.0.values().map(|root| &root.design)
    }

    pub fn design(&self, bag: Fingerprint) -> Option<&Arc<DesignPoint>> {
        self.0.get(&bag).map(|root| &root.design)
    }

    pub fn cheapest_plans(&self) -> impl Iterator<Item = &Entry> {
        self.0.values().filter_map(|root| root.cheapest.as_ref())
    }

    pub fn cheapest_plan(&self, bag: Fingerprint) -> Option<&Entry> {
        self.0.get(&bag)?.cheapest.as_ref()
    }

    pub fn visits(&self, bag: Fingerprint) -> u32 {
        self.0.get(&bag).map_or(0, |root| root.visits)
    }

    pub fn visit(&mut self, bag: Fingerprint) {
        self.0.entry(bag).and_modify(|root| root.visits += 1);
    }

    pub fn add_design(&mut self, new: &Arc<DesignPoint>) -> Standing {
        let best = &mut self.root_of(new).design;
        if new.rank() < best.rank() {
            *best = new.clone();
            Standing::Displaces
        } else if new.compromises < best.compromises {
            // It is less stiff than the best, but gives up less.
            Standing::ArrangedAs(new.clone())
        } else if best.stability < new.stability {
            Standing::Outclassed
        } else {
            Standing::ArrangedAs(best.clone())
        }
    }

    pub fn add_plan(&mut self, plan: &Entry) {
        let root = self.root_of(&plan.design);
        let losses = |design: &DesignPoint| (design.compromises, design.assembly);
        if losses(&plan.design) < losses(&root.design) && plan.design.stability.is_none() {
            root.design = plan.design.clone();
        }
        if root.cheapest.as_ref().is_none_or(|known| plan.cost < known.cost) {
            root.cheapest = Some(plan.clone());
        }
    }

    pub fn retain_plans(&mut self, keep: impl Fn(&Entry) -> bool) {
        for root in self.0.values_mut() {
            root.cheapest.take_if(|plan| !keep(plan));
        }
    }

    fn root_of(&mut self, design: &Arc<DesignPoint>) -> &mut Root {
        let new = || Root { design: design.clone(), cheapest: None, visits: 0 };
        self.0.entry(design.bag).or_insert_with(new)
    }
}
