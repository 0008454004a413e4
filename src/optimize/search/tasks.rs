//! The units of work that run side by side. Each has its own seed, so threads change nothing.

use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::front::{Entry, Front, Variant};
use super::walk::{Neighbour, hoped_for};
use super::worker::{Context, Job, Outcome, Worker};
use crate::base::units::{Length, Money};
use crate::design::{Assignment, MaterialId};
use crate::optimize::bag;
use crate::optimize::bop::Term;
use crate::optimize::packing::{Bag, Budget, Freedom};
use crate::optimize::space::Easing;

pub enum Task {
    /// First arrangements for a new design. `known` are arrangements of other designs to draw on.
    Arrange {
        design: Arc<Variant>,
        bag: Bag,
        known: Vec<Arc<Term>>,
        work: u64,
    },
    /// Packs one material of a plan again, for less.
    Tighten {
        entry: Entry,
        material: MaterialId,
        kerf: Length,
        work: u64,
    },
    /// Packs an arrangement again, for less of the wood on hand.
    Spare {
        design: Arc<Variant>,
        term: Arc<Term>,
        work: u64,
    },
    /// New arrangements near a plan's.
    Deepen {
        entry: Entry,
        nearby: Vec<Neighbour>,
        work: u64,
    },
    /// Every arrangement of a small bag, if so many steps can list them.
    List {
        design: Arc<Variant>,
        bag: Bag,
        steps: u64,
    },
    Price {
        design: Arc<Variant>,
        term: Term,
    },
    /// Seeks joints with which one material costs less than `below`.
    Fit {
        material: MaterialId,
        freedom: Freedom,
        start: Assignment,
        below: Money,
        kerf: Length,
        work: u64,
    },
}

impl Task {
    /// Whether its work counts as packing.
    pub fn saves_material(&self) -> bool {
        matches!(self, Self::Tighten { .. } | Self::Spare { .. } | Self::Fit { .. })
    }

    /// About how much work it is.
    pub fn work(&self) -> u64 {
        match *self {
            Self::List { .. } | Self::Price { .. } => 0,
            Self::Arrange { work, .. }
            | Self::Tighten { work, .. }
            | Self::Spare { work, .. }
            | Self::Deepen { work, .. }
            | Self::Fit { work, .. } => work,
        }
    }

    pub fn run(&self, context: Context, seed: u64) -> Outcome {
        let mut worker = Worker::new(context, seed);
        let is_needed = context.front.entries.is_empty();
        if is_needed || !context.watcher.halted() {
            worker.outcome.entries = match self {
                Self::Arrange { design, bag, known, work } => {
                    worker.arrange(design, bag, known, *work)
                }
                Self::Tighten { entry, material, kerf, work } => {
                    worker.tighten(entry, *material, *kerf, *work)
                }
                Self::Spare { design, term, work } => worker.spare(design, term, *work),
                Self::Deepen { entry, nearby, work } => {
                    worker.deepen(vec![entry.clone()], nearby, *work)
                }
                Self::List { design, bag, steps } => worker.list(design, bag, *steps),
                Self::Price { design, term } => worker.price(term.clone(), design),
                Self::Fit { material, freedom, start, below, kerf, work } => {
                    worker.fit(*material, freedom, start, *below, *kerf, *work);
                    Vec::new()
                }
            };
        }

        worker.outcome
    }
}

impl Worker<'_> {
    fn arrange(
        &mut self,
        design: &Arc<Variant>,
        bag: &Bag,
        known: &[Arc<Term>],
        work: u64,
    ) -> Vec<Entry> {
        let mut term = Term::default();
        for (material, own) in self.context.space.by_material(bag) {
            let known: Vec<Term> = known.iter().map(|term| term.split(material).0).collect();
            let same =
                known.iter().find(|term| term.fingerprint() == bag::fingerprint(&own)).cloned();
            let Some(packed) = same.or_else(|| self.pack_new(material, &own, known.first(), work))
            else {
                return Vec::new();
            };
            term = term.and(&packed);
        }

        let term = self.spared(&term, work).unwrap_or(term);
        let Context { front, parameters, .. } = self.context;
        let others = if parameters.weighs_cuts { self.with_full_boards(&term) } else { Vec::new() };
        self.outcome.shortage = None;
        let mut first = self.price_anyway(term, design);
        first.extend(others.into_iter().flat_map(|term| self.price(term, design)));

        if parameters.weighs_cuts
            && !front.entries.is_empty()
            && first.iter().any(|entry| !front.covers(&hoped_for(entry.cost)))
        {
            return self.deepen(first, &[], self.outcome.work);
        }
        first
    }

    /// Keeps the atoms of `like` that the bag still holds, and packs only the difference.
    fn pack_new(
        &mut self,
        material: MaterialId,
        bag: &Bag,
        like: Option<&Term>,
        work: u64,
    ) -> Option<Term> {
        let kerfs = self.context.space.stock.kerfs(material);
        let glance = |bag: &Bag| self.context.parameters.glance(bag.len());
        let whole = Job {
            material,
            bag,
            kerf: kerfs[0],
            rest: &Term::default(),
            work: work.max(glance(bag)),
        };

        let mut left = bag.clone();
        let mut kept = Vec::new();
        for (pattern, copies) in like.iter().flat_map(|like| like.atoms()) {
            let held =
                |item| left.binary_search_by_key(&item, |one| one.0).map_or(0, |at| left[at].1);
            let times =
                pattern.bag.iter().map(|&(item, count)| held(item) / count).fold(*copies, u32::min);
            if times > 0 {
                left = bag::difference(
                    &left,
                    &bag::gather(pattern.bag.iter().map(|&(item, count)| (item, count * times))),
                );
                kept.push((pattern.clone(), times));
            }
        }

        let kept: Term = kept.into_iter().collect();
        let difference = Job { bag: &left, rest: &kept, work: glance(&left), ..whole };
        let derived = match (kept.atoms(), &left[..]) {
            ([], _) => None,
            (_, []) => Some(kept.clone()),
            _ => self.tight(difference, None).first().map(|new| new.and(&kept)),
        };

        if derived.as_ref().zip(like).is_some_and(|(derived, like)| derived.price() <= like.price())
        {
            return derived;
        }

        let mut packed = kerfs.iter().filter_map(|&kerf| {
            self.tight(Job { kerf, ..whole }, derived.as_ref()).into_iter().next()
        });
        packed.next().or(derived.clone())
    }

    fn spare(&mut self, design: &Arc<Variant>, term: &Term, work: u64) -> Vec<Entry> {
        let Some(spared) = self.spared(term, work) else { return Vec::new() };
        let plans = self.price(spared, design);
        // A fresh packing has had none of the care that went into the plan that it displaces.
        match self.context.parameters.weighs_cuts {
            true => self.deepen(plans, &[], self.context.parameters.round_work),
            false => plans,
        }
    }

    fn list(&mut self, design: &Arc<Variant>, bag: &Bag, steps: u64) -> Vec<Entry> {
        let mut left = steps;
        let terms = self.every_arrangement(bag, &mut left);
        self.outcome.work += steps - left;
        let mut found = Front::new(&self.context.front.objectives);
        let watcher = self.context.watcher;
        for term in terms.into_iter().flatten().take_while(|_| !watcher.halted()) {
            self.price(term, design).iter().for_each(|entry| found.offer(entry));
        }
        found.entries
    }

    fn tighten(
        &mut self,
        entry: &Entry,
        material: MaterialId,
        kerf: Length,
        work: u64,
    ) -> Vec<Entry> {
        let (start, rest) = entry.term.split(material);
        let terms =
            self.tight(Job { material, bag: &start.bag(), kerf, rest: &rest, work }, Some(&start));
        let spared = terms.first().and_then(|cheapest| self.spared(cheapest, work / 4));
        self.outcome.shortage = None;
        let terms = spared.into_iter().chain(terms);
        terms.flat_map(|term| self.price(term.and(&rest), &entry.design)).collect()
    }

    fn fit(
        &mut self,
        material: MaterialId,
        freedom: &Freedom,
        start: &[u16],
        below: Money,
        kerf: Length,
        work: u64,
    ) {
        let Context { space, watcher, .. } = self.context;
        let items = freedom
            .parts
            .iter()
            .flat_map(|part| part.bags.iter().flatten().flatten().map(|one| one.0));

        let Some(&packer) =
            space.stock.packers(&space.catalogue, material, items.clone()).choose(&mut self.random)
        else {
            return;
        };

        let halt = || watcher.halted();
        let budget = Budget { work, seed: self.random.random(), halt: &halt };
        let offers = space.stock.offers_for(&space.catalogue, material, items, Easing::Allowances);
        let found =
            space.stock.supply(&space.catalogue, (material, packer, kerf), &offers, |supply| {
                packer.get().fit(supply, freedom, start, below, budget)
            });
        self.outcome.work += if found.is_some() { work / 4 } else { work };
        self.outcome.fitted =
            found.and_then(|(choice, arrangement)| Some((choice, self.term(arrangement, kerf)?)));
    }
}
