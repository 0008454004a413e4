//! Arrangements that spend material to save time at the saw.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};

use super::chain::PLAIN;
use super::greedy::Greedy;
use super::job::{BoardId, BoardPattern, KindId, LumberJob, Packing, Pieces};
use crate::optimize::packing::counts::{PLENTY, merged};
use crate::optimize::packing::meter::Ticks;
use crate::optimize::packing::{Arrangement, Random};

/// The search for each board of a greedy packing.
const TICKS_A_BOARD: Ticks = 2_000;

/// Which pieces may share a board.
#[derive(Clone, Copy, PartialEq)]
enum Company {
    Any,
    /// Those with the same ends, which share the saw's angles.
    LikeEnds,
    /// Only equal ones, which share a stop.
    Equal,
}

/// What becomes of the pieces that do not make up a full stack.
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    Tight,
    /// They make lower stacks.
    Stacked,
}

/// One way to line up cuts.
#[derive(Clone, Copy, PartialEq)]
struct Recipe {
    /// How many times each board is to repeat.
    height: u32,
    rest: Rest,
    company: Company,
    /// Whether a piece that is as long as a board takes that board, uncut.
    whole_boards: bool,
    /// The size of board to use wherever it will do.
    favourite: Option<BoardId>,
}

/// Up to `wanted` different arrangements of `demand`, from the likeliest recipes on.
pub fn arrangements(
    job: &LumberJob,
    demand: &Pieces,
    stack: u32,
    wanted: usize,
    seed: u64,
) -> Vec<Arrangement> {
    let mut random = Random::seed_from_u64(seed);
    let tallest = demand.iter().map(|&(_, count)| count).fold(1, u32::max).min(stack.max(1));
    let first = Recipe::likeliest(job, tallest);

    let mut found = Vec::new();
    for attempt in 0..first.len() + wanted.saturating_mul(3) {
        if found.len() >= wanted || (job.meter.is_spent() && attempt > 0) {
            break;
        }

        let recipe = first
            .get(attempt)
            .copied()
            .unwrap_or_else(|| Recipe::at_random(job, tallest, &mut random));
        let until =
            job.meter.now() + job.meter.left() / (wanted - found.len() + 1).min(16) as Ticks;
        let packing = recipe.followed(job, demand, until, &mut random);
        let arrangement = packing.and_then(|packing| job.arrangement(&packing));
        found.extend(arrangement.filter(|arrangement| !found.contains(arrangement)));
    }
    found
}

impl Recipe {
    /// Those that are tried first, for stacks of up to `tallest`.
    fn likeliest(job: &LumberJob, tallest: u32) -> Vec<Self> {
        let plain = Self {
            height: 1,
            rest: Rest::Tight,
            company: Company::Any,
            whole_boards: true,
            favourite: None,
        };

        let stacked = Self { height: tallest, rest: Rest::Stacked, ..plain };
        let longest = (0..job.boards.len()).max_by_key(|&id| job.boards[id].length);
        let mut first = vec![
            stacked,
            Self { rest: Rest::Tight, ..stacked },
            Self { company: Company::Equal, ..plain },
            Self { company: Company::LikeEnds, ..stacked },
            Self { height: tallest.min(2), ..plain },
            Self { favourite: longest, ..stacked },
            Self { company: Company::Equal, ..stacked },
        ];

        first.dedup();
        first
    }

    fn at_random(job: &LumberJob, tallest: u32, random: &mut Random) -> Self {
        Self {
            height: random.random_range(1..=tallest.max(2)),
            rest: if random.random() { Rest::Tight } else { Rest::Stacked },
            company: [Company::Any, Company::Any, Company::LikeEnds, Company::Equal]
                [random.random_range(0..4)],
            whole_boards: random.random(),
            favourite: Some(random.random_range(0..=2 * job.boards.len()))
                .filter(|&id| id < job.boards.len()),
        }
    }

    /// The pieces that are packed together, each lot with the height of its stacks.
    fn lots(self, job: &LumberJob, left: Pieces) -> Vec<(Pieces, u32)> {
        let mut lots = Vec::new();
        for (kind, count) in left {
            let company = match self.company {
                Company::Any => 0,
                Company::LikeEnds => job.kinds[kind].family,
                Company::Equal => kind,
            };
            let odd = count % self.height;
            let (height, each) =
                if self.rest == Rest::Stacked { (odd, odd.min(1)) } else { (1, odd) };
            lots.extend([
                ((self.height, company), (kind, count / self.height)),
                ((height, company), (kind, each)),
            ]);
        }

        lots.retain(|&(_, (_, count))| count > 0);
        // Long pieces choose their boards first, since the short ones can make do.
        let lots = lots.into_iter().into_group_map().into_iter();
        lots.map(|((height, _), pieces)| (merged::<_, Pieces>(pieces), height)).sorted().collect()
    }

    fn followed(
        self,
        job: &LumberJob,
        demand: &Pieces,
        until: Ticks,
        random: &mut Random,
    ) -> Option<Packing> {
        let mut left = demand.clone();
        let mut stock = job.stock();
        let mut packing = Packing::new();
        if self.whole_boards {
            packing = whole_boards(job, &mut left);
            stock = job.stock_after(&stock, &packing);
        }

        let mut unstacked = Vec::new();
        for (pieces, height) in self.lots(job, left) {
            let piles =
                stock.iter().map(|&count| if count == PLENTY { PLENTY } else { count / height });
            match self.packed(job, &pieces, piles.collect(), until, random) {
                Some(mut lot) => {
                    lot.iter_mut().for_each(|(_, times)| *times *= height);
                    stock = job.stock_after(&stock, &lot);
                    packing.extend(lot);
                }
                None => {
                    unstacked.extend(pieces.into_iter().map(|(kind, count)| (kind, count * height)))
                }
            }
        }

        packing.extend(self.packed(job, &merged::<_, Pieces>(unstacked), stock, until, random)?);
        Some(packing)
    }

    /// The cheapest of a few greedy packings, with the fewest boards.
    fn packed(
        self,
        job: &LumberJob,
        pieces: &[(KindId, u32)],
        stock: Vec<u32>,
        until: Ticks,
        random: &mut Random,
    ) -> Option<Packing> {
        let only = |favourite: BoardId| {
            stock
                .iter()
                .enumerate()
                .map(|(id, &count)| count * u32::from(id == favourite))
                .collect_vec()
        };

        let passes = if pieces.len() > 1 { 12 } else { 1 };
        self.favourite.map(only).iter().chain([&stock]).find_map(|stock| {
            let mut greedy = Greedy::new(job, pieces, stock);
            let passes = (0..passes).take_while(|&pass| pass == 0 || !job.meter.past(until));
            let packings = passes.filter_map(|_| greedy.pass(TICKS_A_BOARD, random));
            packings.min_by_key(|packing| {
                (job.price(packing), job.purchase(packing).iter().sum::<u32>(), packing.len())
            })
        })
    }
}

/// Takes from `left` the pieces that a board gives with no cut, on the cheapest such boards.
fn whole_boards(job: &LumberJob, left: &mut Pieces) -> Packing {
    let mut packing = Packing::new();
    let by_price = job.boards.iter().enumerate().sorted_by_key(|(_, board)| board.price);
    for (id, board) in by_price.filter(|(_, board)| board.longest() == board.length) {
        let mut stock = board.count;
        for (kind, count) in left.iter_mut() {
            let times = stock.min(*count);
            if job.kinds[*kind].length == board.length
                && job.kinds[*kind].family == PLAIN
                && times > 0
            {
                packing.push((
                    BoardPattern { board: id, pieces: [(*kind, 1)].into_iter().collect() },
                    times,
                ));
                stock -= times;
                *count -= times;
            }
        }
    }
    packing
}
