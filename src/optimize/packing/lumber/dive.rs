//! From fractions of patterns to whole ones: cut some, solve again for the rest, and so on.

use rand::RngExt;

use super::exact::{self, Outcome};
use super::greedy::Greedy;
use super::job::{BoardPattern, KindId, LumberJob, Packing, Pieces, piece_count};
use super::relaxation::{Limits, Relaxation};
use super::space::DesignSpace;
use super::work;
use crate::base::units::Money;
use crate::optimize::packing::Random;
use crate::optimize::packing::counts::merged;
use crate::optimize::packing::meter::Ticks;

/// So few pieces are worth a try at packing exactly.
const FEW: usize = 40;
const EXACT_TRY: Ticks = 200_000;

/// The search for each board, in the greedy packings of what is left.
const TICKS_A_BOARD: Ticks = 1_000;

/// A packing under way.
pub struct Dive<'a> {
    job: &'a LumberJob<'a>,
    left: Pieces,
    stock: &'a [u32],
    cut: Packing,
}

impl<'a> Dive<'a> {
    pub fn new(job: &'a LumberJob, demand: Pieces, stock: &'a [u32]) -> Self {
        Self { job, left: demand, stock, cut: Packing::new() }
    }

    /// The cheapest packing under `below` on the way down from `mix`. The dive ends early at one
    /// that costs no more than `enough`. The more `daring`, from 0 to 1, the more it strays.
    pub fn run(
        mut self,
        mix: &[(BoardPattern, f64)],
        [enough, mut below]: [Money; 2],
        daring: f64,
        until: Ticks,
        random: &mut Random,
    ) -> Option<Packing> {
        let job = self.job;
        let mut best = None;
        let mut known: Vec<BoardPattern> = mix.iter().map(|(pattern, _)| pattern.clone()).collect();
        for (pattern, amount) in mix {
            let spared = u32::from(random.random_bool(daring));
            self.take(pattern, ((amount + 1e-4) as u32).saturating_sub(spared));
        }

        loop {
            let stock = job.stock_after(self.stock, &self.cut);
            let paid = job.price(&self.cut);
            let mut offer = |rest: Packing, below: &mut Money| {
                let packing: Packing = merged(self.cut.iter().cloned().chain(rest));
                if job.price(&packing) < *below {
                    *below = job.price(&packing);
                    best = Some(packing);
                }
            };

            if let Some(rest) = Greedy::new(job, &self.left, &stock).pass(TICKS_A_BOARD, random) {
                offer(rest, &mut below);
            }
            if self.left.is_empty() || below <= enough || job.meter.past(until) {
                return best;
            }

            let space = DesignSpace::of_pieces(self.left.clone());
            let mut relaxation = Relaxation::new(job, &space);
            job.meter.spend(work::trim_patterns(known.len()));
            relaxation.patterns.extend(known.iter().filter_map(|pattern| self.trimmed(pattern)));
            let limits = Limits::up_to(&stock);
            let mix = relaxation.solve(&limits, until);
            if !mix.is_whole
                || mix.cover.least_price(job, &limits).is_none_or(|rest| rest >= below - paid)
            {
                return best;
            }

            if piece_count(&self.left) <= FEW && job.price_of(self.stock) < below {
                let (by_length, _) = relaxation.by_length();
                let soon = until.min(job.meter.now() + EXACT_TRY);
                match exact::pack(job, &self.left, &stock, [&by_length, &mix.cover], soon) {
                    Outcome::Packed(rest) => {
                        offer(rest, &mut below);
                        return best;
                    }
                    Outcome::Impossible => return best,
                    Outcome::Unknown => {}
                }
            }

            known = relaxation.patterns.into_iter().collect();
            if !self.round(&mix.patterns, daring, random) {
                return best;
            }
        }
    }

    /// Cuts the whole part of each pattern, or failing that one of the largest fractions.
    fn round(&mut self, mix: &[(BoardPattern, f64)], daring: f64, random: &mut Random) -> bool {
        let before = self.cut.len();
        mix.iter().for_each(|(pattern, amount)| self.take(pattern, (amount + 1e-4) as u32));
        if self.cut.len() == before {
            let shaken = mix
                .iter()
                .map(|(pattern, amount)| (amount + daring * random.random::<f64>(), pattern));
            if let Some((_, pattern)) = shaken.max_by(|(one, _), (other, _)| one.total_cmp(other)) {
                self.take(pattern, 1);
            }
        }

        self.cut.len() > before
    }

    fn count_left(&self, kind: KindId) -> u32 {
        count_of(&self.left, kind)
    }

    /// A pattern less the pieces that are no longer needed.
    fn trimmed(&self, BoardPattern { board, pieces }: &BoardPattern) -> Option<BoardPattern> {
        let needed = pieces.iter().map(|&(kind, count)| (kind, count.min(self.count_left(kind))));
        let needed: Pieces = needed.filter(|&(_, count)| count > 0).collect();
        let fits = needed == *pieces
            || (!needed.is_empty() && self.job.fits(&self.job.boards[*board], &needed));
        fits.then_some(BoardPattern { board: *board, pieces: needed })
    }

    /// Cuts a pattern up to so many times, as far as the pieces are needed and the boards last.
    fn take(&mut self, pattern: &BoardPattern, times: u32) {
        if times == 0 {
            return;
        }

        let needed = pattern.pieces.iter().map(|&(kind, count)| self.count_left(kind) / count);
        let times = needed
            .fold(times, u32::min)
            .min(self.job.stock_after(self.stock, &self.cut)[pattern.board]);

        if times > 0 {
            for (kind, left) in &mut self.left {
                *left -= count_of(&pattern.pieces, *kind) * times;
            }
            self.left.retain(|&mut (_, left)| left > 0);
            self.cut.push((pattern.clone(), times));
        }
    }
}

fn count_of(pieces: &Pieces, kind: KindId) -> u32 {
    let Ok(at) = pieces.binary_search_by_key(&kind, |&(kind, _)| kind) else { return 0 };
    let (_, count) = pieces[at];
    count
}
