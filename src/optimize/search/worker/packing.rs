//! Asks the packers for arrangements, and makes terms of their answers.

use itertools::Itertools;
use rand::RngExt;

use super::{Context, Worker};
use crate::base::sort::Sort;
use crate::base::units::{Length, Money};
use crate::design::MaterialId;
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::bop::{Atom, Term};
use crate::optimize::packing::{
    Arrangement, Bag, Budget, ItemId, Offer, Packed, PackerKind, Supply,
};
use crate::optimize::search::parameters;
use crate::optimize::space::{Easing, Space};

/// How many of each packer's tight arrangements are kept.
const MOST_ARRANGEMENTS: usize = 3;

/// A bag of one material to be packed beside the atoms of `rest`, which take their share of the stock.
#[derive(Clone, Copy)]
pub struct PackingRequest<'a> {
    pub material: MaterialId,
    pub bag: &'a Bag,
    pub kerf: Length,
    pub rest: &'a Term,
    pub work: u64,
}

/// A material for which no arrangement was found.
#[derive(Clone, Copy, Debug)]
pub struct Shortage {
    pub material: MaterialId,
    /// Whether none exists.
    pub is_proven: bool,
}

/// One try at packing all of a material's bag tightly.
#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub bag: Fingerprint,
    pub kerf: Length,
    /// No arrangement costs less. `None` if the stock cannot be enough.
    pub bound: Option<Money>,
    pub work: u64,
}

/// One task's attempts, in order.
#[derive(Default)]
pub struct AttemptLog(Vec<Attempt>);

impl AttemptLog {
    fn count(&self) -> usize {
        self.0.len()
    }

    /// Of the attempts from `first` on, keeps the work of one and the bound of none.
    fn discount_from(&mut self, first: usize) {
        self.0.truncate(first + 1);
        if let Some(attempt) = self.0.get_mut(first) {
            attempt.bound = Some(Money::ZERO);
        }
    }

    pub fn into_attempts(self) -> Vec<Attempt> {
        self.0
    }
}

/// The kinds of item in a bag.
pub fn items(bag: &Bag) -> impl Iterator<Item = ItemId> + Clone {
    bag.iter().map(|&(item, _)| item)
}

/// The offers of `material` for these items, as far as `rest` leaves any.
pub fn offers_left(
    space: &Space,
    material: MaterialId,
    items: impl Iterator<Item = ItemId> + Clone,
    rest: &Term,
    easing: Easing,
) -> Vec<Offer> {
    let mut offers = space.stock.offers_for(&space.catalogue, material, items, easing);
    for offer in &mut offers {
        offer.count = offer.count.map(|count| count.saturating_sub(rest.uses(offer.stock)));
    }
    offers.retain(|offer| offer.count != Some(0));
    offers
}

impl<'a> PackingRequest<'a> {
    /// With only the work of a first, quick packing.
    pub fn quick(material: MaterialId, bag: &'a Bag, kerf: Length, rest: &'a Term) -> Self {
        Self { material, bag, kerf, rest, work: parameters::quick_packing_work(bag.len()) }
    }

    /// With `work`, if that is more than it has.
    pub fn with_at_least(self, work: u64) -> Self {
        Self { work: self.work.max(work), ..self }
    }

    /// The cheapest arrangement to be found.
    pub fn cheapest(self, worker: &mut Worker, start: Option<&Term>) -> Result<Term, Shortage> {
        self.tight(worker, start).map(|mut terms| terms.swap_remove(0))
    }

    /// The cheapest arrangements to be found: at least one, and the very cheapest first.
    pub fn tight(self, worker: &mut Worker, start: Option<&Term>) -> Result<Vec<Term>, Shortage> {
        let space = worker.space();
        let (untrimmed, others): (Bag, Bag) = self
            .bag
            .iter()
            .partition(|&&(item, _)| space.stock.may_go_untrimmed(&space.catalogue, item));
        if untrimmed.is_empty() {
            return self.tight_within(worker, start, Easing::Allowances);
        }

        // Parts that can be whole boards are tried both as such, and among the others.
        let first = worker.attempts().count();
        let mut terms = self.tight_within(worker, None, Easing::Allowances).unwrap_or_default();
        terms.extend(PackingRequest { bag: &untrimmed, ..self }.apart_from(worker, &others));
        terms.extend(start.cloned());

        // Neither try alone proves anything of the bag.
        worker.attempts().discount_from(first);
        self.ranked(terms, false)
    }

    /// Tight arrangements of a few pieces of stock, which tell the search nothing of a whole bag.
    pub fn tight_unrecorded(self, worker: &mut Worker) -> Vec<Term> {
        let recorded = worker.attempts().count();
        let terms = self.tight(worker, None).unwrap_or_default();
        worker.attempts().0.truncate(recorded);
        terms
    }

    /// Arrangements whose equal cuts line up.
    pub fn aligned(self, worker: &mut Worker, wanted: usize) -> Vec<Term> {
        let space = worker.space();
        let stack = space.stock.stack(self.material);
        let offers = self.offers(space, Easing::Allowances);
        let found = self.each_packer(worker, &offers, |packer, supply, budget| {
            packer.get().aligned(supply, self.bag, stack, wanted, budget)
        });
        worker.spend(self.work);

        found.into_iter().flatten().filter_map(|one| sawable_term(worker, one, self.kerf)).collect()
    }

    /// Each packer's tight arrangements on these offers, in place of those that `rest` leaves.
    pub fn tight_on(
        self,
        worker: &mut Worker,
        offers: &[Offer],
        start: Option<&Arrangement>,
    ) -> Vec<Packed> {
        let packed = self.each_packer(worker, offers, |packer, supply, budget| {
            packer.get().tight(supply, self.bag, start, budget)
        });
        worker.spend(packed.iter().map(|one| one.work).sum());
        packed
    }

    /// The items on untrimmed stock of their own, and `others` on what stock is left.
    fn apart_from(self, worker: &mut Worker, others: &Bag) -> Option<Term> {
        let apart = self.tight_within(worker, None, Easing::Trims).ok()?.swap_remove(0);
        if others.is_empty() {
            return Some(apart);
        }

        let request = PackingRequest { bag: others, rest: &apart.and(self.rest), ..self };
        Some(request.tight_within(worker, None, Easing::Allowances).ok()?[0].and(&apart))
    }

    fn tight_within(
        self,
        worker: &mut Worker,
        start: Option<&Term>,
        easing: Easing,
    ) -> Result<Vec<Term>, Shortage> {
        let space = worker.space();
        let Self { material, kerf, rest, work, .. } = self;
        let packers = space.stock.packers(&space.catalogue, material, items(self.bag));
        let suits = |start: &&Term| {
            packers.len() == 1 && start.atoms().iter().all(|atom| atom.pattern.kerf >= kerf)
        };
        let start = start.filter(suits).map(Term::arrangement);
        let packed = self.tight_on(worker, &self.offers(space, easing), start.as_ref());

        let bound = packed[0].bound;
        let has_all_the_stock = rest.materials().all(|other| other != material);
        if has_all_the_stock {
            let attempt = Attempt { bag: bag::fingerprint(self.bag), kerf, bound, work };
            worker.attempts().0.push(attempt);
        }

        let terms = packed
            .into_iter()
            .flat_map(|one| one.arrangements.into_iter().take(MOST_ARRANGEMENTS))
            .filter_map(|arrangement| sawable_term(worker, arrangement, kerf))
            .filter(|term| term.and(rest).is_in_stock(space.design));
        self.ranked(terms.collect(), bound.is_none())
    }

    /// The terms in order of price, or the shortage that there being none shows.
    fn ranked(self, mut terms: Vec<Term>, is_proven: bool) -> Result<Vec<Term>, Shortage> {
        if terms.is_empty() {
            return Err(Shortage { material: self.material, is_proven });
        }
        terms.stable_sort_by_key(Term::price);
        Ok(terms)
    }

    fn offers(self, space: &Space, easing: Easing) -> Vec<Offer> {
        offers_left(space, self.material, items(self.bag), self.rest, easing)
    }

    /// Runs `pack` with each packer that suits the bag.
    fn each_packer<R>(
        self,
        worker: &mut Worker,
        offers: &[Offer],
        mut pack: impl FnMut(PackerKind, &Supply, Budget) -> R,
    ) -> Vec<R> {
        let Context { space, watcher, .. } = worker.context();
        let packers = space.stock.packers(&space.catalogue, self.material, items(self.bag));
        let halt = || watcher.halted();
        let work = self.work / packers.len() as u64;
        let budget = Budget { work, seed: worker.random().random(), halt: &halt };

        let run = |&packer: &PackerKind| {
            let how = (self.material, packer, self.kerf);
            space.stock.supply(&space.catalogue, how, offers, |supply| pack(packer, supply, budget))
        };
        packers.iter().map(run).collect()
    }
}

/// The term of an arrangement. A layout that the tools cannot saw is spread over more stock.
pub fn sawable_term(worker: &mut Worker, arrangement: Arrangement, kerf: Length) -> Option<Term> {
    let mut atoms = Vec::new();
    for (layout, copies) in arrangement {
        let material = worker.space().design.stock[layout.stock].material;
        let items = layout.placements.iter().map(|one| one.item).collect_vec();
        match worker.patterns().sawable(layout, kerf) {
            Some(pattern) => atoms.push(Atom { pattern, copies }),
            None => {
                atoms.extend(spread(worker, material, &items, kerf)?.times(copies).into_atoms())
            }
        }
    }
    Some(atoms.into_iter().collect())
}

/// Packs each half of the items on its own, or gives a lone item the stock that suits it best.
fn spread(
    worker: &mut Worker,
    material: MaterialId,
    items: &[ItemId],
    kerf: Length,
) -> Option<Term> {
    let space = worker.space();
    if let &[item] = items {
        let (layout, _) = space.stock.alone(&space.catalogue, item).ok()?;
        return worker.patterns().sawable(layout, kerf).map(Term::single);
    }

    let nothing = Term::default();
    let mut term = Term::default();
    for half in items.chunks(items.len().div_ceil(2)) {
        let bag = bag::gather(half.iter().map(|&item| (item, 1)));
        let request = PackingRequest::quick(material, &bag, kerf, &nothing);
        term = term.and(&request.cheapest(worker, None).ok()?);
    }
    Some(term)
}
