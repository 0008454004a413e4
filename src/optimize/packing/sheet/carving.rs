//! Packing items as the solids that they are, where boxes and rows leave a cheaper plan unfound: a
//! flaw in a corner that is cut off, or slanted parts of unlike sizes that nest.
//!
//! A pass puts each item into a room that earlier cuts have left, and then cuts along its faces,
//! which leaves new rooms. Passes are quick and differ by chance. Each lays out a few pieces of
//! stock again, and is kept if it costs less.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::effort::Effort;
use super::job::{Panel, SheetJob};
use super::lie::{Lie, point};
use super::reach;
use super::room::Room;
use super::work;
use crate::base::geometry::{Point, dot};
use crate::base::units::Money;
use crate::optimize::packing::counts::{PRICELESS, gather, one_by_one, pieces};
use crate::optimize::packing::guillotine::{Extent, Rectangle};
use crate::optimize::packing::{Arrangement, Bag, ItemId, Layout, Placement};

/// The most pieces that are laid out again at once, and the most pieces of stock that they leave.
pub const MOST_PIECES: usize = 24;
const MOST_PANELS: usize = 4;

/// The most pieces that are given a first arrangement.
const MOST_AT_FIRST: u64 = 2_000;

/// The greatest chance that a pass leaves any one choice to luck.
const MOST_DARING: f64 = 0.5;

/// The ways that a pass may push its items: back along the length, or across the width.
const PUSHES: [Point; 3] = [[1.0, 0.001, 0.0], [0.001, 1.0, 0.0], [0.5, 1.0, 0.0]];

/// Rounding may add this share to an area.
const ROUNDING: f64 = 1e-5;

/// An item as a pass sees it.
struct Solids {
    lies: Vec<Lie>,
    /// At half thickness, in the way that it lies on the least.
    area: f64,
}

pub struct Carver<'a> {
    job: &'a SheetJob<'a>,
    solids: FxHashMap<ItemId, Solids>,
}

/// One try at laying out some items.
struct Pass<'a> {
    job: &'a SheetJob<'a>,
    /// How many of each panel are left.
    stock: Vec<u32>,
    /// What further panels must cost less than, together.
    allowance: Money,
    layouts: Vec<Layout>,
    /// Each with the layout that it is in, the smallest first.
    rooms: Vec<(Room<'a>, usize)>,
    /// A room under this area holds nothing.
    least_area: f64,
    push: Point,
    daring: f64,
}

impl<'a> Carver<'a> {
    pub fn new(job: &'a SheetJob<'a>) -> Self {
        Self { job, solids: FxHashMap::default() }
    }

    /// Whether boxes may miss a layout of the job that solids would find.
    pub fn suits(job: &SheetJob) -> bool {
        job.has_slants() || job.panels.iter().any(|panel| !panel.offer.defects.is_empty())
    }

    /// Some arrangement of `bag` within the stock.
    pub fn first(&mut self, bag: &Bag, effort: &mut Effort) -> Option<Arrangement> {
        if pieces(bag) > MOST_AT_FIRST {
            return None;
        }
        let items = one_by_one(bag).collect_vec();

        loop {
            if let Some(layouts) = self.pass(&items, self.job.stock(), PRICELESS, effort) {
                return Some(gather(layouts.into_iter().map(|layout| (layout, 1))));
            }
            if effort.meter.is_spent() {
                return None;
            }
        }
    }

    /// The cheapest arrangement to be found from `best`, stopping at `floor`.
    pub fn improve(
        &mut self,
        mut best: Arrangement,
        floor: Money,
        effort: &mut Effort,
    ) -> Arrangement {
        while self.job.supply.price(&best) > floor && !effort.meter.is_spent() {
            effort.meter.spend(work::choose_layouts(best.len()));
            if let Some(cheaper) = self.lay_some_again(&best, effort) {
                best = cheaper;
            }
        }
        best
    }

    /// `best` with a few of its layouts exchanged for cheaper ones, as many times over as can be.
    fn lay_some_again(&mut self, best: &Arrangement, effort: &mut Effort) -> Option<Arrangement> {
        let taken = take_some(best, effort);
        let going = || best.iter().zip(&taken).map(|((layout, _), &taken)| (layout, taken));
        let staying = |times: u32| {
            best.iter()
                .zip(&taken)
                .map(move |((layout, count), taken)| (layout, count - taken * times))
        };

        let freed = self.job.supply.price_of(going());
        if freed == Money::ZERO {
            return None;
        }

        let each = going().flat_map(|(layout, taken)| std::iter::repeat_n(layout, taken as usize));
        let items = each.flat_map(|layout| &layout.placements).map(|it| it.item).collect_vec();
        let stock =
            self.job.panels.iter().map(|panel| panel.count.saturating_sub(uses(panel, staying(1))));
        let coming = self.pass(&items, stock.collect(), freed, effort)?;

        let exchanged =
            |times| staying(times).chain(coming.iter().map(move |layout| (layout, times)));
        let is_in_stock =
            |&times: &u32| self.job.panels.iter().all(|it| uses(it, exchanged(times)) <= it.count);
        let most = best.iter().zip(&taken).filter_map(|((_, count), &it)| count.checked_div(it));
        let times = most.min().filter(is_in_stock).unwrap_or(1);
        Some(gather(exchanged(times).map(|(layout, count)| (layout.clone(), count))))
    }

    /// Layouts of `items`, as a rule the largest first, in `stock` that costs less than `below`.
    fn pass(
        &mut self,
        items: &[ItemId],
        stock: Vec<u32>,
        below: Money,
        effort: &mut Effort,
    ) -> Option<Vec<Layout>> {
        items.iter().for_each(|&item| self.study(item, effort));
        effort.meter.spend(work::start_pass(items.len()));

        let daring = MOST_DARING * effort.fraction() * effort.fraction();
        let mut queue = items.iter().map(|item| &self.solids[item]).collect_vec();
        queue
            .sort_by_cached_key(|it| -(it.area * (1.0 + 8.0 * daring * effort.fraction())) as i128);

        let mut pass = Pass {
            job: self.job,
            stock,
            allowance: below,
            layouts: Vec::new(),
            rooms: Vec::new(),
            least_area: queue.iter().map(|solids| solids.area).fold(f64::MAX, f64::min),
            push: PUSHES[effort.pick(PUSHES.len())],
            daring,
        };
        let is_done = queue.into_iter().all(|it| pass.put_in(it, effort) || pass.open(it, effort));
        pass.layouts.iter_mut().for_each(|layout| layout.placements.sort_unstable());

        let is_sound = is_done && pass.layouts.iter().all(|it| self.is_in_reach(it, effort));
        is_sound.then_some(pass.layouts)
    }

    /// Whether the saws reach every cut of a layout. Only the scheduler knows that of slanted ones.
    fn is_in_reach(&self, layout: &Layout, effort: &mut Effort) -> bool {
        let supply = &self.job.supply;
        let offer = supply.offers.iter().find(|offer| offer.stock == layout.stock);
        let Some((reach, offer)) = supply.reach.zip(offer) else { return true };

        let block = |placement: &Placement| {
            let shape = &supply.items[placement.item as usize].shape;
            let [length, width, _] = placement.turn.size(shape.size);
            let low = placement.at.map(|at| at.0);
            shape.slants.is_empty().then(|| Rectangle::at(low, [length.0, width.0]))
        };
        let blocks: Option<Vec<_>> = layout.placements.iter().map(block).collect();
        let Some(mut blocks) = blocks else { return true };

        let whole = Rectangle::at([0, 0], [offer.size[0].0, offer.size[1].0]);
        reach::comes_apart(reach, supply.kerf.0, whole, &mut blocks, &effort.meter)
    }

    fn study(&mut self, id: ItemId, effort: &mut Effort) {
        let item = &self.job.supply.items[id as usize];
        self.solids.entry(id).or_insert_with(|| {
            effort.meter.spend(work::new_lies(item.turns.len()));
            let areas = item.turns.iter().map(|&turn| item.shape.turned(turn).middle_area());
            let area = areas.fold(f64::MAX, f64::min) * (1.0 - ROUNDING);
            Solids { lies: Lie::all(id, item), area }
        });
    }
}

/// How many of each layout to lay out again.
fn take_some(arrangement: &Arrangement, effort: &mut Effort) -> Vec<u32> {
    let mut taken = vec![0; arrangement.len()];
    let mut pieces = 0;
    for _ in 0..=effort.pick(2 * MOST_PANELS).min(MOST_PANELS - 1) {
        let index = effort.pick(arrangement.len());
        let (layout, count) = &arrangement[index];
        if taken[index] < *count && pieces + layout.placements.len() <= MOST_PIECES {
            taken[index] += 1;
            pieces += layout.placements.len();
        }
    }
    taken
}

/// How many of a panel some layouts take.
fn uses<'a>(panel: &Panel, layouts: impl Iterator<Item = (&'a Layout, u32)>) -> u32 {
    let own = layouts.filter(|(layout, _)| layout.stock == panel.offer.stock);
    own.fold(0, |all, (_, count)| all.saturating_add(count))
}

impl<'a> Pass<'a> {
    fn dares(&self, effort: &mut Effort) -> bool {
        effort.fraction() < self.daring
    }

    /// Puts an item in a room that is there, as a rule the smallest that takes it.
    fn put_in(&mut self, solids: &Solids, effort: &mut Effort) -> bool {
        let count = self.rooms.len();
        let first = if self.dares(effort) { effort.pick(count) } else { 0 };
        for index in (first..count).chain(0..first) {
            if let Some((lie, at)) = self.place(solids, &self.rooms[index].0, effort) {
                let (room, layout) = self.rooms.remove(index);
                self.cut_out(lie, at, room, layout, effort);
                return true;
            }
        }
        false
    }

    /// Puts an item in a new panel, taken at random from those that can be afforded.
    fn open(&mut self, solids: &Solids, effort: &mut Effort) -> bool {
        let panels = &self.job.panels;
        let affordable = (0..panels.len())
            .filter(|&panel| self.stock[panel] > 0 && panels[panel].price < self.allowance);

        for panel in affordable.sorted_by_cached_key(|_| effort.pick(usize::from(u16::MAX))) {
            let offer = panels[panel].offer;
            let room = Room::whole(offer);
            if let Some((lie, at)) = self.place(solids, &room, effort) {
                self.stock[panel] -= 1;
                self.allowance -= offer.price;
                self.layouts.push(Layout { stock: offer.stock, placements: Vec::new() });
                self.cut_out(lie, at, room, self.layouts.len() - 1, effort);
                return true;
            }
        }
        false
    }

    /// Where in `room` an item goes: as a rule, as far as it can be pushed.
    fn place<'s>(
        &self,
        solids: &'s Solids,
        room: &Room,
        effort: &mut Effort,
    ) -> Option<(&'s Lie, Extent)> {
        effort.meter.spend(work::SEE_ROOM);
        if room.area() < solids.area {
            return None;
        }

        let mut places = Vec::new();
        for lie in &solids.lies {
            places.extend(room.places(lie, &effort.meter).into_iter().map(|at| (lie, at)));
        }

        if self.dares(effort) {
            return places.get(effort.pick(places.len())).copied();
        }
        let height =
            |(lie, at): &(&Lie, Extent)| lie.middle(self.push) + dot(self.push, point(*at));
        places.into_iter().min_by(|one, other| height(one).total_cmp(&height(other)))
    }

    /// Frees an item from `room`, as a rule first by the cut that leaves the most.
    fn cut_out(
        &mut self,
        lie: &Lie,
        at: Extent,
        mut room: Room<'a>,
        layout: usize,
        effort: &mut Effort,
    ) {
        self.layouts[layout].placements.push(lie.placed(at));

        let mut faces = lie.faces(at).collect_vec();
        loop {
            effort.meter.spend(work::cut_along(faces.len()));
            let offcuts = faces.iter().map(|face| room.beyond(face, self.job.supply.kerf));
            let useful = offcuts.enumerate().filter(|(_, it)| it.area() >= self.least_area);
            let mut useful = useful.collect_vec();
            useful.sort_by(|(_, one), (_, other)| other.area().total_cmp(&one.area()));

            let is_by_luck = self.dares(effort) || self.dares(effort);
            let rank = if is_by_luck { effort.pick(useful.len()) } else { 0 };
            let Some((face, offcut)) = useful.into_iter().nth(rank) else { return };

            room = room.inside(&faces.swap_remove(face));
            let place = self.rooms.partition_point(|(other, _)| other.area() < offcut.area());
            self.rooms.insert(place, (offcut, layout));
        }
    }
}
