//! The most valuable pattern for one board.

use super::fitting::Verdict;
use super::job::{Board, KindId, LumberJob, Pieces};
use super::work;
use crate::base::units::Length;
use crate::optimize::packing::counts::merged;
use crate::optimize::packing::meter::Ticks;

/// The finest grid of the table that guides a long search.
const MOST_CELLS: i64 = 4096;
const MOST_ENTRIES: usize = 1 << 20;
/// How long a search may go over its time while it has no pattern at all.
const GRACE: Ticks = 200_000;
/// The least time that a search has before a table is made, and after.
const LEAST_UNGUIDED: Ticks = 2_000;
const LEAST_GUIDED: Ticks = 100_000;
/// Values that differ by less than this share are equal.
const TOLERANCE: f64 = 1e-10;

/// A kind, how many may be taken, and what each is worth.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub kind: KindId,
    pub count: u32,
    pub value: f64,
}

/// The best pattern that a search found.
pub struct Filled {
    /// Empty if none is worth more than the floor.
    pub pieces: Pieces,
    pub value: f64,
    /// No pattern is worth more.
    pub ceiling: f64,
}

/// Candidates in descending order of value for their length.
pub struct Knapsack<'a> {
    job: &'a LumberJob<'a>,
    candidates: Vec<Candidate>,
    /// The least room that each takes.
    sizes: Vec<Length>,
    /// The least of the sizes from each on.
    smallest: Vec<Length>,
    table: Option<Table>,
}

/// For each first candidate and room, the most value with sizes rounded down to a grid.
struct Table {
    cell: i64,
    width: usize,
    values: Vec<f64>,
}

struct BranchAndBound<'a> {
    knapsack: &'a Knapsack<'a>,
    board: &'a Board,
    taken: Pieces,
    best: Filled,
    until: Ticks,
}

impl<'a> Knapsack<'a> {
    pub fn new(job: &'a LumberJob, mut candidates: Vec<Candidate>) -> Self {
        let density = |one: &Candidate| one.value / job.kinds[one.kind].least.to_nm();
        candidates.sort_by(|one, other| density(other).total_cmp(&density(one)));
        let sizes: Vec<Length> = candidates.iter().map(|one| job.kinds[one.kind].least).collect();
        let mut smallest = sizes.clone();
        for index in (1..smallest.len()).rev() {
            smallest[index - 1] = smallest[index - 1].min(smallest[index]);
        }
        job.meter.spend(work::new_knapsack(candidates.len()));
        Self { job, candidates, sizes, smallest, table: None }
    }

    /// The best pattern that holds `base`, if the rest is worth more than `floor`. The search
    /// stops after about `effort`, though never before it has filled the board once.
    pub fn fill(&self, board: &Board, base: &[(KindId, u32)], floor: f64, effort: Ticks) -> Filled {
        let job = self.job;
        let mut search = BranchAndBound {
            knapsack: self,
            board,
            taken: base.iter().copied().collect(),
            best: Filled { pieces: Pieces::new(), value: floor, ceiling: floor },
            until: job.meter.now() + effort,
        };

        let room = self.room(board, base);
        search.visit(0, room - Length::nearest(job.least(base)), 0.0);
        let mut best = search.best;
        debug_assert!(self.adds_up(&best, base));

        best.ceiling = best.ceiling.max(best.value) * (1.0 + 2.0 * TOLERANCE);
        best.pieces = merged(best.pieces);
        best
    }

    /// Whether the value that a search carried along is that of the pieces that it added to `base`.
    fn adds_up(&self, filled: &Filled, base: &[(KindId, u32)]) -> bool {
        let worth = |&(kind, count): &(KindId, u32)| {
            let candidate = self.candidates.iter().find(|one| one.kind == kind);
            candidate.map_or(f64::NAN, |one| one.value * f64::from(count))
        };
        let fresh: f64 = filled.pieces.iter().skip(base.len()).map(worth).sum();
        filled.pieces.is_empty() || (fresh - filled.value).abs() <= TOLERANCE * fresh.abs()
    }

    /// The room that the candidates may fill, less what must be left to hold if all are short.
    fn room(&self, board: &Board, base: &[(KindId, u32)]) -> Length {
        let job = self.job;
        let [[start, end]] = board.clear[..] else { return board.room };
        let kinds =
            self.candidates.iter().map(|one| one.kind).chain(base.iter().map(|&(kind, _)| kind));
        let longest = kinds.min().map_or(Length::ZERO, |kind| job.kinds[kind].length);
        if longest >= job.hold.min(board.length) {
            return board.room;
        }

        board.room.min(end.min(board.length - job.hold - job.kerf) - start + job.kerf)
    }

    /// Like [`Self::fill`], but a search that is not soon over starts again with a table to guide it.
    pub fn solve(&mut self, board: &Board, floor: f64) -> Filled {
        let (_, width) = self.table_shape();
        let cost = width * self.candidates.len();
        if self.table.is_none() {
            let quick = self.fill(board, &[], floor, cost as Ticks / 2 + LEAST_UNGUIDED);
            if quick.ceiling <= quick.value * (1.0 + 4.0 * TOLERANCE) {
                return quick;
            }
            self.table = Some(self.tabulated());
        }
        self.fill(board, &[], floor, 2 * cost as Ticks + LEAST_GUIDED)
    }

    /// The size of a cell, and how many make a row.
    fn table_shape(&self) -> (i64, usize) {
        let room = self.job.boards.iter().map(|board| board.room.0).max().unwrap_or(0);
        let cells = MOST_CELLS.min((MOST_ENTRIES / (self.sizes.len() + 1)) as i64).max(1);
        let exact = self.sizes.iter().fold(0, |cell, size| gcd(cell, size.0));
        let cell = if exact > 0 && room / exact <= 2 * cells { exact } else { room / cells + 1 };
        (cell, (room / cell) as usize + 1)
    }

    fn tabulated(&self) -> Table {
        let (cell, width) = self.table_shape();
        let mut values = vec![0.0; (self.candidates.len() + 1) * width];
        let mut before = vec![0.0; width];
        for (index, candidate) in self.candidates.iter().enumerate().rev() {
            let (row, after) = values[index * width..].split_at_mut(width);
            row.copy_from_slice(&after[..width]);
            let size = (self.sizes[index].0 / cell) as usize;
            let fit = (width as i64 * cell / self.sizes[index].0).min(candidate.count.into());

            let mut left = fit as usize;
            let mut lot = 1;
            while left > 0 {
                let taken = left.min(lot);
                let shift = (size * taken).min(width);
                let worth = candidate.value * taken as f64;
                before.copy_from_slice(row);
                for (with, without) in row[shift..].iter_mut().zip(&before) {
                    *with = if without + worth > *with { without + worth } else { *with };
                }
                self.job.meter.spend(work::fill_table(width));
                left -= taken;
                lot *= 2;
            }
        }

        self.job.meter.spend(work::fill_table(values.len()));
        Table { cell, width, values }
    }

    /// No choice from `first` on that fits in `room` is worth more.
    fn promise(&self, first: usize, room: Length) -> f64 {
        if self.smallest.get(first).is_none_or(|&smallest| smallest > room) {
            return 0.0;
        }
        let by_density = self.candidates[first].value * room.to_nm() / self.sizes[first].to_nm();
        self.table.as_ref().map_or(by_density, |table| {
            table.values[first * table.width + (room.0 / table.cell) as usize].min(by_density)
        })
    }
}

impl BranchAndBound<'_> {
    fn is_beaten(&self, value: f64) -> bool {
        value <= self.best.value * (1.0 + TOLERANCE)
    }

    /// Tries what has been taken, and every way to add to it from candidate `first` on.
    fn visit(&mut self, first: usize, room: Length, value: f64) {
        let Knapsack { job, candidates, sizes, .. } = self.knapsack;
        if !self.taken.is_empty() {
            match job.verdict(self.board, &self.taken) {
                Verdict::Fits if !self.is_beaten(value) => {
                    self.best.pieces.clone_from(&self.taken);
                    self.best.value = value;
                }
                Verdict::Fits | Verdict::NoHold => {}
                Verdict::Overfull => return,
                Verdict::Doubtful => {
                    return self.give_up(value + self.knapsack.promise(first, room));
                }
            }
        }

        for index in first..candidates.len() {
            job.meter.spend(work::SEE_CANDIDATE);
            if sizes[index] > room {
                continue;
            }

            let promise = value + self.knapsack.promise(index, room);
            if self.is_beaten(promise) {
                return;
            }

            let Candidate { kind, count, value: each } = candidates[index];
            let most = if count == 1 { 1 } else { (room.0 / sizes[index].0).min(count.into()) };
            for count in (1..=most).rev() {
                job.meter.spend(work::TAKE_CANDIDATE);
                if job.meter.now() > self.until && self.may_stop() {
                    return self.give_up(promise);
                }
                let room = room - sizes[index] * count;
                let value = value + each * count as f64;
                if !self.is_beaten(value + self.knapsack.promise(index + 1, room)) {
                    self.taken.push((kind, count as u32));
                    self.visit(index + 1, room, value);
                    self.taken.pop();
                }
            }
        }
    }

    /// The first way down goes on while each piece that it adds makes the best pattern yet.
    fn may_stop(&self) -> bool {
        if self.best.pieces.is_empty() {
            return self.best.value > 0.0 || self.knapsack.job.meter.now() > self.until + GRACE;
        }
        self.taken != self.best.pieces
    }

    fn give_up(&mut self, promise: f64) {
        self.best.ceiling = self.best.ceiling.max(promise);
    }
}

pub fn gcd(one: i64, other: i64) -> i64 {
    if other == 0 { one } else { gcd(other, one % other) }
}
