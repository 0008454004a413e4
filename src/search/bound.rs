//! The least that material can cost.

use rayon::prelude::*;

use super::Watcher;
use crate::design::MaterialId;
use crate::diagnostic::Diagnostic;
use crate::packing::{Budget, Freedom};
use crate::space::Space;
use crate::units::Money;

/// For each material, a price that no plan of `only`, or else of any design, is under.
pub fn by_material(
    space: &mut Space,
    only: Option<&[u16]>,
    work: u64,
    watcher: &dyn Watcher,
) -> Result<Vec<Money>, Diagnostic> {
    let freedoms = space.freedom_for_bound(only);
    of_freedoms(space, &freedoms, work, watcher)
}

fn of_freedoms(
    space: &Space,
    freedoms: &[(MaterialId, Freedom)],
    work: u64,
    watcher: &dyn Watcher,
) -> Result<Vec<Money>, Diagnostic> {
    let halt = || watcher.halted();
    let budget = Budget { work: work / freedoms.len().max(1) as u64, seed: 0, halt: &halt };
    let found: Vec<_> = freedoms
        .par_iter()
        .map(|(material, freedom)| space.yard.bound(&space.catalogue, *material, freedom, budget))
        .collect();
    let mut bounds = vec![Money::ZERO; space.design.materials.len()];
    for (&(material, _), bound) in freedoms.iter().zip(found) {
        bounds[material] = bound.ok_or_else(|| space.yard.shortage(material, true))?;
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
        space.yard.offers(material).iter().any(|offer| offer.count.is_some())
    });
    of_freedoms(space, &freedoms, 5_000, &()).map(drop)
}
