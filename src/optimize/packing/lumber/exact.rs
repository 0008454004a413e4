//! Whether given boards hold given pieces, by trying every way to complete one board after another.

use rustc_hash::FxHashSet;

use super::chain::PLAIN;
use super::cover::Cover;
use super::fitting::Verdict;
use super::job::{
    BoardId, BoardPattern, KindId, LumberJob, Packing, Pieces, less, piece_count, worth,
};
use super::work;
use crate::optimize::packing::counts::merged;
use crate::optimize::packing::meter::Ticks;

/// More pieces than this are not tried. It also limits the depth of the recursion.
const MOST_PIECES: usize = 120;

pub enum Outcome {
    Packed(Packing),
    Impossible,
    Unknown,
}

/// An amount by each of two covers. The first is by length.
type Measures = [f64; 2];

struct ExactSearch<'a> {
    job: &'a LumberJob<'a>,
    covers: [&'a Cover; 2],
    left: Vec<(KindId, u32)>,
    stock: Vec<u32>,
    packing: Packing,
    failed: FxHashSet<(Vec<u8>, Vec<u32>)>,
    /// Whether taking a piece off a board always leaves a pattern that fits.
    may_take_off: bool,
    is_complete: bool,
    until: Ticks,
}

/// A board as it is being filled.
struct Filling {
    board: BoardId,
    pieces: Pieces,
    /// How much of its worth may go unused, with enough left for the other pieces.
    slack: Measures,
    /// For each entry of the demand, what it and the later ones could add.
    later: Vec<Measures>,
}

/// Packs `demand` in `purchase`. A board's waste by either cover is held to what can be spared.
pub fn pack(
    job: &LumberJob,
    demand: &[(KindId, u32)],
    purchase: &[u32],
    covers: [&Cover; 2],
    until: Ticks,
) -> Outcome {
    job.meter.spend(work::start_exact(demand.len()));
    let slack = covers.map(|cover| cover.slack(purchase, worth(&cover.values, demand)));
    if slack.iter().any(|&slack| slack < 0.0) {
        return Outcome::Impossible;
    }
    if piece_count(demand) > MOST_PIECES {
        return Outcome::Unknown;
    }

    let kinds = || demand.iter().map(|&(kind, _)| &job.kinds[kind]);
    let is_simple = kinds().all(|kind| kind.family == PLAIN)
        && job.boards.iter().all(|board| board.clear.len() == 1);

    let mut search = ExactSearch {
        job,
        covers,
        left: demand.to_vec(),
        stock: purchase.to_vec(),
        packing: Packing::new(),
        failed: FxHashSet::default(),
        may_take_off: is_simple || kinds().all(|kind| kind.length >= job.hold),
        is_complete: true,
        until,
    };

    match search.open(slack) {
        true => Outcome::Packed(merged(search.packing)),
        false if search.is_complete => Outcome::Impossible,
        false => Outcome::Unknown,
    }
}

impl ExactSearch<'_> {
    fn measures(&self, kind: KindId, count: u32) -> Measures {
        self.covers.map(|cover| cover.values[kind] * f64::from(count))
    }

    /// Tries each board for the longest piece that is left.
    fn open(&mut self, slack: Measures) -> bool {
        let Some(first) = self.left.iter().position(|&(_, count)| count > 0) else { return true };
        self.job.meter.spend(work::open_board(self.left.len()));
        let state = (self.left.iter().map(|&(_, count)| count as u8).collect(), self.stock.clone());
        if self.failed.contains(&state) {
            return false;
        }

        let kind = self.left[first].0;
        self.left[first].1 -= 1;
        let mut later = vec![[0.0; 2]; self.left.len() + 1];
        for (entry, &(kind, count)) in self.left.iter().enumerate().rev() {
            later[entry] = both(|by| later[entry + 1][by] + self.measures(kind, count)[by]);
        }

        let mut filling =
            Filling { board: 0, pieces: [(kind, 1)].into_iter().collect(), slack, later };
        for board in 0..self.stock.len() {
            let count = self.stock[board];
            if count > 0 {
                self.stock[board] = less(count, 1);
                filling.board = board;
                let unused = both(|by| self.covers[by].worths[board] - self.measures(kind, 1)[by]);
                if self.fill(&mut filling, first, unused) {
                    return true;
                }
                self.stock[board] = count;
            }
        }

        self.left[first].1 += 1;
        self.failed.insert(state);
        false
    }

    /// Tries each way to add pieces from entry `first` on, and then the board as it is.
    fn fill(&mut self, filling: &mut Filling, first: usize, unused: Measures) -> bool {
        let job = self.job;
        let verdict = job.verdict(&job.boards[filling.board], &filling.pieces);
        let is_late = job.meter.past(self.until);
        self.is_complete &= verdict != Verdict::Doubtful && !is_late;
        if is_late || matches!(verdict, Verdict::Overfull | Verdict::Doubtful) {
            return false;
        }

        job.meter.spend(work::fill_board(self.left.len() - first));
        for entry in first..self.left.len() {
            let (kind, count) = self.left[entry];
            if count == 0 || self.covers[0].values[kind] > unused[0] {
                continue;
            }
            if (0..2).any(|by| unused[by] - filling.later[entry][by] > filling.slack[by]) {
                break;
            }

            self.left[entry].1 -= 1;
            filling.pieces.push((kind, 1));
            if self.fill(filling, entry, both(|by| unused[by] - self.measures(kind, 1)[by])) {
                return true;
            }

            filling.pieces.pop();
            self.left[entry].1 += 1;
        }

        let slack = both(|by| filling.slack[by] - unused[by]);
        if verdict != Verdict::Fits
            || slack.iter().any(|&slack| slack < 0.0)
            || self.is_bettered(filling, unused[0])
        {
            return false;
        }

        let pieces = merged(filling.pieces.iter().copied());
        self.packing.push((BoardPattern { board: filling.board, pieces }, 1));
        let is_packed = self.open(slack);
        if !is_packed {
            self.packing.pop();
        }
        is_packed
    }

    /// Whether a piece that is left could be added, or take the place of a shorter one.
    fn is_bettered(&self, filling: &mut Filling, room: f64) -> bool {
        let job = self.job;
        let board = &job.boards[filling.board];
        let sizes = &self.covers[0].values;
        job.meter.spend(work::seek_better_filling(self.left.len()));
        let mut left = self.left.iter().rev().filter(|&&(_, count)| count > 0 && self.may_take_off);
        left.any(|&(kind, _)| {
            let pieces = &mut filling.pieces;
            if sizes[kind] <= room {
                pieces.push((kind, 1));
                let fits = job.fits(board, pieces);
                pieces.pop();
                return fits;
            }
            (1..pieces.len()).any(|at| {
                let old = &job.kinds[pieces[at].0];
                let new = &job.kinds[kind];
                let is_like = old.family == PLAIN && new.family == PLAIN && old.length >= job.hold;
                if !is_like || new.length <= old.length || (new.length - old.length).to_nm() > room
                {
                    return false;
                }
                let before = std::mem::replace(&mut pieces[at].0, kind);
                let fits = job.fits(board, pieces);
                pieces[at].0 = before;
                fits
            })
        })
    }
}

fn both(measure: impl Fn(usize) -> f64) -> Measures {
    [measure(0), measure(1)]
}
