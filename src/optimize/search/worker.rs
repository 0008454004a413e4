//! One task's bench: it packs and prices, and reads but never changes what the search knows.

use std::sync::Arc;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Watcher;
use super::front::{Entry, Front, Variant};
use super::parameters::Parameters;
use super::tiling::Reckoner;
use super::walk::Leaning;
use crate::base::units::{Cost, Length, Money};
use crate::design::{Assignment, MaterialId};
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::bop::{Graph, Term};
use crate::optimize::packing::{
    Arrangement, Bag, Budget, ItemId, Layout, Offer, PackerKind, Supply,
};
use crate::optimize::schedule::{Pattern, Policies, Scheduler};
use crate::optimize::space::{Easing, Space};

/// The work, for each of its items, of taking a layout apart under one policy.
const TAKING_APART: u64 = 8;

pub type Random = Xoshiro256PlusPlus;

/// What the search knows at the start of a batch of tasks.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub space: &'a Space<'a>,
    pub graph: &'a Graph,
    pub front: &'a Front,
    /// Every arrangement ever priced. None is offered again, even if it has been pruned.
    pub offered: &'a FxHashSet<u64>,
    pub parameters: &'a Parameters,
    pub watcher: &'a dyn Watcher,
}

/// What a task found.
#[derive(Default)]
pub struct Outcome {
    pub entries: Vec<Entry>,
    pub offered: FxHashSet<u64>,
    pub scheduled: u64,
    pub work: u64,
    pub packed: Vec<Packing>,
    /// A material for which no arrangement was found, and whether none exists.
    pub shortage: Option<(MaterialId, bool)>,
    /// A design that a packer proposes, with its arrangement of one material.
    pub fitted: Option<(Assignment, Term)>,
}

/// One try at packing all of a material's bag tightly.
#[derive(Clone, Copy, Debug)]
pub struct Packing {
    pub bag: Fingerprint,
    pub kerf: Length,
    pub bound: Money,
    pub work: u64,
}

/// A bag of one material to be packed beside the atoms of `rest`, which take their share of the stock.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub material: MaterialId,
    pub bag: &'a Bag,
    pub kerf: Length,
    pub rest: &'a Term,
    pub work: u64,
}

pub struct Worker<'a> {
    pub context: Context<'a>,
    pub random: Random,
    pub outcome: Outcome,
    /// What the walk in hand is after, and the policies of the plan that it has reached.
    pub leaning: Leaning,
    pub policies: Policies,
    pub reckoner: Reckoner,
    fresh: FxHashMap<u64, Arc<Pattern>>,
    /// The fresh patterns that have been taken apart under every policy.
    studied: FxHashSet<u64>,
}

/// Names an arrangement of a design, as far as its costs can tell.
pub fn offer_key(term: &Term, design: &Variant) -> u64 {
    let deflection = design.stability.map_or(0, |deflection| deflection.0 as u64);
    bag::mix(bag::mix(term.key(), deflection), design.compromises.into())
}

impl<'a> Worker<'a> {
    pub fn new(context: Context<'a>, seed: u64) -> Self {
        Self {
            context,
            random: Random::seed_from_u64(seed),
            outcome: Outcome::default(),
            leaning: Leaning::default(),
            policies: Policies::default(),
            reckoner: Reckoner::default(),
            fresh: FxHashMap::default(),
            studied: FxHashSet::default(),
        }
    }

    pub fn scheduler(&self) -> Scheduler<'a> {
        Scheduler { shop: &self.context.space.stock.shop, catalogue: &self.context.space.catalogue }
    }

    /// The pattern of a layout, which the tools may not be able to saw.
    pub fn any_pattern(&mut self, layout: Layout, kerf: Length) -> Arc<Pattern> {
        let key = Pattern::key_of(&layout);
        let scheduler = self.scheduler();
        self.context.graph.pattern(key).cloned().unwrap_or_else(|| {
            let make = || {
                self.outcome.work += 5 + TAKING_APART * layout.placements.len() as u64;
                Arc::new(Pattern::new(layout, kerf, scheduler.shop, scheduler.catalogue))
            };
            self.fresh.entry(key).or_insert_with(make).clone()
        })
    }

    /// The pattern of a layout, unless the tools cannot saw it.
    pub fn pattern(&mut self, layout: Layout, kerf: Length) -> Option<Arc<Pattern>> {
        Some(self.any_pattern(layout, kerf)).filter(|pattern| self.scheduler().can_saw(pattern))
    }

    /// The term of an arrangement. A layout that the tools cannot saw is spread over more stock.
    pub fn term(&mut self, arrangement: Arrangement, kerf: Length) -> Option<Term> {
        let mut atoms = Vec::new();
        for (layout, copies) in arrangement {
            let (stock, items) =
                (layout.stock, layout.placements.iter().map(|one| one.item).collect::<Vec<_>>());
            if let Some(pattern) = self.pattern(layout, kerf) {
                atoms.push((pattern, copies));
                continue;
            }

            let space = self.context.space;
            if let [item] = items[..] {
                atoms.push((
                    self.pattern(space.stock.alone(&space.catalogue, item).ok()?.0, kerf)?,
                    copies,
                ));
                continue;
            }

            for half in items.chunks(items.len().div_ceil(2)) {
                let bag = bag::gather(half.iter().map(|&item| (item, 1)));
                let work = self.context.parameters.glance(bag.len());
                let job = Job {
                    material: space.design.stock[stock].material,
                    bag: &bag,
                    kerf,
                    rest: &Term::default(),
                    work,
                };
                let term = self.tight(job, None).into_iter().next()?;
                atoms.extend(
                    term.atoms().iter().map(|(pattern, times)| (pattern.clone(), times * copies)),
                );
            }
        }

        Some(atoms.into_iter().collect())
    }

    /// The offers of `material` for these items, as far as `rest` leaves any.
    pub fn offers_left(
        &self,
        material: MaterialId,
        items: impl Iterator<Item = ItemId> + Clone,
        rest: &Term,
        easing: Easing,
    ) -> Vec<Offer> {
        let space = self.context.space;
        let mut offers = space.stock.offers_for(&space.catalogue, material, items, easing);
        for offer in &mut offers {
            offer.count = offer.count.map(|count| count.saturating_sub(rest.uses(offer.stock)));
        }
        offers.retain(|offer| offer.count != Some(0));
        offers
    }

    /// Runs `pack` with each packer that suits the job.
    fn each_packer<R>(
        &mut self,
        job: Job,
        easing: Easing,
        pack: impl FnMut(PackerKind, &Supply, Budget) -> R,
    ) -> Vec<R> {
        let items = job.bag.iter().map(|&(item, _)| item);
        self.each_packer_with(job, &self.offers_left(job.material, items, job.rest, easing), pack)
    }

    /// The same, with these offers in place of those that the job leaves.
    pub(super) fn each_packer_with<R>(
        &mut self,
        job: Job,
        offers: &[Offer],
        mut pack: impl FnMut(PackerKind, &Supply, Budget) -> R,
    ) -> Vec<R> {
        let Context { space, watcher, .. } = self.context;
        let packers =
            space.stock.packers(&space.catalogue, job.material, job.bag.iter().map(|one| one.0));
        let halt = || watcher.halted();

        let budget = Budget {
            work: job.work / packers.len() as u64,
            seed: self.random.random(),
            halt: &halt,
        };

        let how = |packer| (job.material, packer, job.kerf);
        packers
            .iter()
            .map(|&packer| {
                space.stock.supply(&space.catalogue, how(packer), offers, |supply| {
                    pack(packer, supply, budget)
                })
            })
            .collect()
    }

    /// The cheapest arrangements to be found, the very cheapest first.
    pub fn tight(&mut self, job: Job, start: Option<&Term>) -> Vec<Term> {
        let space = self.context.space;
        let (untrimmed, others): (Bag, Bag) = job
            .bag
            .iter()
            .partition(|&&(item, _)| space.stock.may_go_untrimmed(&space.catalogue, item));
        if untrimmed.is_empty() {
            return self.tight_within(job, start, Easing::Allowances);
        }

        // Parts that can be whole boards are tried both as such, and among the others.
        let noted = self.outcome.packed.len();
        let mut terms = self.tight_within(job, None, Easing::Allowances);
        terms.extend(self.apart_from_others(Job { bag: &untrimmed, ..job }, &others));
        terms.extend(start.cloned());
        terms.sort_by_key(Term::price);

        // Neither try alone proves anything of the bag.
        self.outcome.packed.truncate(noted + 1);
        self.outcome.packed[noted..].iter_mut().for_each(|packing| packing.bound = Money::ZERO);
        self.outcome.shortage = terms.is_empty().then_some((job.material, false));
        terms
    }

    /// The job's items on untrimmed stock of their own, and `others` on what stock is left.
    fn apart_from_others(&mut self, job: Job, others: &Bag) -> Option<Term> {
        let apart = self.tight_within(job, None, Easing::Trims).into_iter().next()?;
        if others.is_empty() {
            return Some(apart);
        }
        let job = Job { bag: others, rest: &apart.and(job.rest), ..job };
        Some(self.tight_within(job, None, Easing::Allowances).first()?.and(&apart))
    }

    fn tight_within(&mut self, job: Job, start: Option<&Term>, easing: Easing) -> Vec<Term> {
        let space = self.context.space;
        let is_only_packer = space
            .stock
            .packers(&space.catalogue, job.material, job.bag.iter().map(|one| one.0))
            .len()
            == 1;

        let suits = |start: &&Term| {
            is_only_packer && start.atoms().iter().all(|atom| atom.0.kerf >= job.kerf)
        };
        let start = start.filter(suits).map(Term::arrangement);
        let packed = self.each_packer(job, easing, |packer, supply, budget| {
            packer.get().tight(supply, job.bag, start.as_ref(), budget)
        });
        self.outcome.work += packed.iter().map(|one| one.work).sum::<u64>();

        let bound = packed[0].bound;
        if job.rest.materials().all(|other| other != job.material) {
            let bound = bound.unwrap_or(Money(i64::MAX / 1024));
            self.outcome.packed.push(Packing {
                bag: bag::fingerprint(job.bag),
                kerf: job.kerf,
                bound,
                work: job.work,
            });
        }

        let arrangements = packed.into_iter().flat_map(|one| one.arrangements.into_iter().take(3));
        let mut terms: Vec<Term> =
            arrangements.filter_map(|one| self.term(one, job.kerf)).collect();
        terms.retain(|term| term.and(job.rest).is_in_stock(space.design));
        terms.sort_by_key(Term::price);
        if terms.is_empty() {
            self.outcome.shortage = Some((job.material, bound.is_none()));
        }
        terms
    }

    /// Arrangements whose equal cuts line up.
    pub fn aligned(&mut self, job: Job, wanted: usize) -> Vec<Term> {
        let stack = self.context.space.stock.stack(job.material);
        let found = self.each_packer(job, Easing::Allowances, |packer, supply, budget| {
            packer.get().aligned(supply, job.bag, stack, wanted, budget)
        });
        self.outcome.work += job.work;
        found.into_iter().flatten().filter_map(|one| self.term(one, job.kerf)).collect()
    }

    /// The plans of an arrangement, unless it is known, over the stock, or bound to be dominated.
    pub fn price(&mut self, term: Term, design: &Arc<Variant>) -> Vec<Entry> {
        let key = offer_key(&term, design);
        self.outcome.work += 1 + term.atoms().len() as u64 / 4;
        if self.context.offered.contains(&key) || !self.outcome.offered.insert(key) {
            return Vec::new();
        }

        let (time, precision) = self.scheduler().floor(&term.patterns());
        let floor = Cost { time, precision, ..design.uncut(self.context.space, &term) };
        if self.context.front.dominates(&floor) {
            return Vec::new();
        }

        self.price_anyway(term, design)
    }

    pub fn price_anyway(&mut self, term: Term, design: &Arc<Variant>) -> Vec<Entry> {
        if !term.is_in_stock(self.context.space.design) {
            return Vec::new();
        }

        self.outcome.offered.insert(offer_key(&term, design));
        let tried = self.scheduler().schedules(&term.patterns(), self.context.parameters.orders);
        let patterns = term.atoms().iter().map(|atom| &atom.0);
        let new = patterns
            .filter(|one| self.fresh.contains_key(&one.key) && self.studied.insert(one.key));
        let items: u64 = new.map(|pattern| pattern.layout.placements.len() as u64).sum();
        self.outcome.work += 5 + tried.operations / 2 + TAKING_APART * items * tried.policies;
        self.outcome.scheduled += 1;

        let term = Arc::new(term);
        tried
            .found
            .into_iter()
            .map(|schedule| Entry::new(self.context.space, design, &term, schedule))
            .collect()
    }

    /// The plan of an arrangement under the policies in hand alone.
    pub fn glimpse(&mut self, term: Arc<Term>, design: &Arc<Variant>) -> Option<Entry> {
        term.is_in_stock(self.context.space.design).then_some(())?;
        let tried = self.scheduler().schedule(&term.patterns(), self.policies);
        self.outcome.work += 3 + tried.operations / 2;
        Some(Entry::new(self.context.space, design, &term, *tried.found.first()?))
    }
}
