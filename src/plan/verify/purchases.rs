//! Buying stock.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::{TOLERANCE, did_you_mean};
use crate::base::diagnostic::{Diagnostic, listed};
use crate::base::sort::Sort;
use crate::base::units::Length;
use crate::design::{Design, MaterialId, Stock, StockId};
use crate::plan::{Buy, codes, stock_size};

/// What is on offer, and how much of it has been bought.
pub struct Purchases<'a> {
    design: &'a Design,
    offers: FxHashMap<&'a str, (MaterialId, Vec<StockId>)>,
    taken: Vec<u32>,
}

impl<'a> Purchases<'a> {
    pub fn new(design: &'a Design) -> Self {
        let materials = design.materials.iter().enumerate();
        let mut offers: FxHashMap<_, _> =
            materials.map(|(id, material)| (material.name.as_str(), (id, Vec::new()))).collect();
        for (id, stock) in design.stock.iter().enumerate() {
            if let Some((_, ids)) = offers.get_mut(design.materials[stock.material].name.as_str()) {
                ids.push(id);
            }
        }
        Self { design, offers, taken: vec![0; design.stock.len()] }
    }

    /// The offer that each of the pieces comes from.
    pub fn sell(&mut self, buy: &Buy) -> Result<Vec<StockId>, Diagnostic> {
        let stock = &self.design.stock;
        let offers = self.meant(buy)?;
        let mut take = || {
            let is_left = |&id: &StockId| stock[id].count.is_none_or(|all| self.taken[id] < all);
            let id = offers.iter().copied().find(is_left)?;
            self.taken[id] += 1;
            Some(id)
        };

        buy.pieces.iter().map(|_| take()).collect::<Option<_>>().ok_or_else(|| {
            let count: u64 = offers.iter().filter_map(|&id| stock[id].count).map(u64::from).sum();
            let message = format!("there is not enough {} of this size", buy.material);
            Diagnostic::error(&codes::NOT_ON_OFFER, message)
                .label(stock[offers[0]].span, format!("only {count} to be had"))
        })
    }

    /// The offers that `buy` describes, which are alike in every way.
    fn meant(&self, buy: &Buy) -> Result<Vec<StockId>, Diagnostic> {
        let stock = &self.design.stock;
        let sized = self.of_size(buy)?;
        let mut offers =
            sized.iter().copied().filter(|&id| stock[id].price == buy.price).collect_vec();
        if offers.is_empty() {
            let message = format!("this {} does not cost {}", buy.material, buy.price);
            let offer = &stock[sized[0]];
            return Err(Diagnostic::error(&codes::WRONG_PRICE, message)
                .label(offer.span, format!("offered at {}", offer.price)));
        }

        let alike = |a: &Stock, b: &Stock| a.trim == b.trim && a.defects == b.defects;
        let model = match buy.offer {
            Some(number) => number.checked_sub(1).and_then(|at| offers.get(at as usize).copied()),
            None => {
                let mut existing = offers.iter().copied().filter(|&id| stock[id].count != Some(0));
                let first = existing.next().unwrap_or(offers[0]);
                existing.all(|id| alike(&stock[id], &stock[first])).then_some(first)
            }
        };

        let Some(model) = model else {
            let message = format!("it is not clear which {} is meant", buy.material);
            let help = format!("end the line with `offer N`, from 1 to {}", offers.len());
            let error = Diagnostic::error(&codes::NOT_ON_OFFER, message).help(help);
            return Err(offers.iter().zip(1..5).fold(error, |error, (&id, number)| {
                error.label(stock[id].span, format!("offer {number}"))
            }));
        };

        // A plan of format 1 need not tell exact stock from the library's of the same size.
        let is_as_exact = |id: StockId| stock[id].is_exact == stock[model].is_exact;
        offers.retain(|&id| alike(&stock[id], &stock[model]));
        offers.stable_sort_by_key(|&id| !is_as_exact(id));
        Ok(offers)
    }

    fn of_size(&self, buy: &Buy) -> Result<Vec<StockId>, Diagnostic> {
        let design = self.design;
        let Some((material, offers)) = self.offers.get(buy.material.as_str()) else {
            let message = format!("the design uses no material `{}`", buy.material);
            let known = design.materials.iter().map(|material| &material.name);
            let error = Diagnostic::error(&codes::NOT_ON_OFFER, message);
            return Err(did_you_mean(error, &buy.material, known));
        };

        let has_width = design.materials[*material].width.is_none();
        let same = |a: Length, b: Length| (a.to_nm() - b.to_nm()).abs() <= TOLERANCE;
        let fits = |&id: &StockId| {
            let [length, width, _] = design.stock[id].size;
            same(buy.length, length) && buy.width.map_or(!has_width, |given| same(given, width))
        };
        let mut sized = offers.iter().copied().filter(fits).collect_vec();
        let is_exact = |&id: &StockId| {
            let [length, width, _] = design.stock[id].size;
            buy.length == length && buy.width.is_none_or(|given| given == width)
        };
        if sized.iter().any(is_exact) {
            sized.retain(is_exact);
        }
        if !sized.is_empty() {
            return Ok(sized);
        }

        let size = stock_size(design.unit, buy.length, buy.width);
        let message = format!("no {} of {size} is on offer", buy.material);
        let error = Diagnostic::error(&codes::NOT_ON_OFFER, message);
        let sizes = offers.iter().map(|&id| design.stock[id].size);
        let sizes =
            sizes.map(|size| stock_size(design.unit, size[0], has_width.then_some(size[1])));
        let sizes = sizes.unique().collect_vec();
        Err(match listed(sizes.iter().map(String::as_str), "or") {
            none if none.is_empty() => error,
            sizes => error.help(format!("it comes in {sizes}")),
        })
    }
}
