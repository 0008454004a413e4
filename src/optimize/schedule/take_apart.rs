//! Takes one layout apart, with no more lapses from good practice than its blanks call for.

use super::lapse::Lapse;
use super::limits::Refusal;
use super::order::Order;
use super::policy::Policy;
use super::sawyer::{Blank, Sawyer};
use super::seams::Outline;
use super::shop::Shop;
use crate::base::units::Length;
use crate::design::StockId;
use crate::optimize::bag::{Catalogue, mix};
use crate::optimize::packing::{ItemId, Layout, Placement};

impl Shop<'_> {
    /// The order of cuts that `policy` gives for `layout`, or the first work that no tool could do.
    pub fn take_apart(
        &self,
        catalogue: &Catalogue,
        layout: &Layout,
        policy: Policy,
    ) -> Result<Order, Refusal> {
        let mut blanks = self.blanks(catalogue, layout).ok_or_else(Refusal::unexplained)?;
        let stuck = match Sawyer::new(self, layout.stock, policy, &blanks).free_all() {
            Ok(order) => return Ok(order),
            Err(stuck) if !stuck.declined_a_lapse => return Err(stuck.refusal),
            Err(stuck) => stuck,
        };

        for blank in &mut blanks {
            blank.permit = self.lapse_needed(catalogue, blank.item, layout.stock);
        }
        if blanks.iter().all(|blank| blank.permit == Lapse::None) {
            return Err(stuck.refusal);
        }
        Sawyer::new(self, layout.stock, policy, &blanks).free_all().map_err(|stuck| stuck.refusal)
    }

    /// The blanks of a layout, unless one lies in a margin.
    fn blanks(&self, catalogue: &Catalogue, layout: &Layout) -> Option<Vec<Blank>> {
        let mut blanks = Vec::with_capacity(layout.placements.len());
        for placement in &layout.placements {
            let [x, y] = self.seat(catalogue, placement, layout.stock)?.map(Length::to_nm);
            let kind = catalogue.kind(placement.item);
            let first = blanks.len() as u32;
            let blank = |member, shape, offset: Length| Blank {
                item: placement.item,
                member,
                with: first..first + kind.members.len().max(1) as u32,
                outline: Outline::new(shape),
                at: [x + offset.to_nm(), y, 0.0],
                equals: kind.equals,
                permit: Lapse::None,
            };

            if kind.members.is_empty() {
                let shape = catalogue.item(placement.item).shape.turned(placement.turn);
                blanks.push(blank(0, shape, Length::ZERO));
            }
            for (index, member) in kind.members.iter().enumerate() {
                blanks.push(blank(index, member.shape.clone(), member.at));
            }
        }

        Some(blanks)
    }

    /// The mildest lapse with which an item comes out of this stock when nothing else is in the way.
    fn lapse_needed(&self, catalogue: &Catalogue, item: ItemId, stock: StockId) -> Lapse {
        let comes_out = |permit: Lapse| {
            catalogue.item(item).turns.iter().any(|&turn| {
                let at = self.design.margins(stock).low;
                let layout = Layout { stock, placements: vec![Placement { at, item, turn }] };
                let is_in_stock = self.overrun(catalogue, item, turn, stock).is_some();
                let blanks = self.blanks(catalogue, &layout).filter(|_| is_in_stock);

                blanks.is_some_and(|mut blanks| {
                    blanks.iter_mut().for_each(|blank| blank.permit = permit);
                    Sawyer::new(self, stock, Policy::default(), &blanks).free_all().is_ok()
                })
            })
        };

        self.lapses_needed.get(mix(mix(1, item.into()), stock as u64), || {
            let mut lapses = Lapse::ALL.into_iter().filter(|&one| one >= self.least_lapse(stock));
            lapses.find(|&lapse| comes_out(lapse)).unwrap_or(Lapse::Rough)
        })
    }
}
