//! The least that material can cost.

use rayon::prelude::*;

use super::{Options, Watcher};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Money;
use crate::design::MaterialId;
use crate::optimize::packing::{Budget, Freedom};
use crate::optimize::space::{Among, Space};

/// The work of bounding a whole space at the usual effort. It grows with effort only so far.
const USUAL_WORK: f64 = 100_000.0;
const MOST_EFFORT: f64 = 10.0;
/// The work of seeing whether stock plainly runs out.
const CHECKING_WORK: u64 = 5_000;

/// Prices that no careful plan is under.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub by_material: Vec<Money>,
    /// More than their sum where parts have a choice of material.
    pub total: Money,
}

impl Bounds {
    pub fn new(by_material: Vec<Money>) -> Self {
        Self { total: by_material.iter().copied().sum(), by_material }
    }
}

/// The work of bounding a whole space.
pub fn work(options: &Options) -> u64 {
    (USUAL_WORK * options.effort.min(MOST_EFFORT)) as u64
}

pub fn of_design(
    space: &mut Space,
    choice: &[u16],
    work: u64,
    watcher: &dyn Watcher,
) -> Result<Bounds, Diagnostic> {
    let freedoms = space.freedom_for_bound(Some(choice));
    of_freedoms(space, &freedoms, Among::CarefulPlans, work, watcher).map(Bounds::new)
}

pub fn of_all(space: &mut Space, work: u64, watcher: &dyn Watcher) -> Result<Bounds, Diagnostic> {
    of_every_design(space, Among::CarefulPlans, work, watcher)
}

/// A price that no plan at all is under, given that no careful one is under `careful`.
pub fn with_any_shortcut(
    space: &mut Space,
    careful: Money,
    work: u64,
    watcher: &dyn Watcher,
) -> Money {
    if !space.stock.is_held_back_by_practice() {
        return careful;
    }
    let bounds = of_every_design(space, Among::AllPlans, work, watcher);
    bounds.map_or(Money::ZERO, |bounds| bounds.total.min(careful))
}

fn of_every_design(
    space: &mut Space,
    among: Among,
    work: u64,
    watcher: &dyn Watcher,
) -> Result<Bounds, Diagnostic> {
    let picks = space.freedoms_by_materials();
    let space = &*space;
    let work = work / picks.len() as u64;
    let each: Vec<_> = picks
        .par_iter()
        .map(|pick| of_freedoms(space, pick, among, work, watcher).map(Bounds::new))
        .collect();

    let lesser = |a: Result<Bounds, _>, b: Result<Bounds, _>| match (a, b) {
        (Ok(a), Ok(b)) => Ok(Bounds {
            by_material: a.by_material.iter().zip(b.by_material).map(|(&a, b)| a.min(b)).collect(),
            total: a.total.min(b.total),
        }),
        (Err(_), Ok(only)) => Ok(only),
        (first, _) => first,
    };
    each.into_iter().reduce(lesser).unwrap_or_else(|| Ok(Bounds::default()))
}

fn of_freedoms(
    space: &Space,
    freedoms: &[(MaterialId, Freedom)],
    among: Among,
    work: u64,
    watcher: &dyn Watcher,
) -> Result<Vec<Money>, Diagnostic> {
    let halt = || watcher.halted();
    let budget = Budget { work: work / freedoms.len().max(1) as u64, seed: 0, halt: &halt };
    let found: Vec<_> = freedoms
        .par_iter()
        .map(|(material, freedom)| {
            space.stock.bound(&space.catalogue, *material, freedom, among, budget)
        })
        .collect();

    let mut bounds = vec![Money::ZERO; space.design.materials.len()];
    for (&(material, _), bound) in freedoms.iter().zip(found) {
        bounds[material] = bound.ok_or_else(|| space.stock.shortage(material, true))?;
    }
    Ok(bounds)
}

/// Refuses a design whose stock plainly runs out.
pub fn check_stock(space: &mut Space) -> Result<(), Diagnostic> {
    if space.design.stock.iter().all(|stock| stock.count.is_none()) {
        return Ok(());
    }
    let mut freedoms = space.freedom_for_bound(None);
    freedoms.retain(|&(material, _)| {
        space.stock.offers(material).iter().any(|offer| offer.count.is_some())
    });
    of_freedoms(space, &freedoms, Among::AllPlans, CHECKING_WORK, &()).map(drop)
}
