//! Packing with fractions of patterns and of designs, by column generation.

use indexmap::IndexSet;
use itertools::Itertools;
use rustc_hash::FxBuildHasher;

use super::cover::Cover;
use super::elimination::Elimination;
use super::job::{BoardPattern, KindId, LumberJob, Pieces, worth};
use super::knapsack::{Candidate, Knapsack};
use super::space::DesignSpace;
use super::work;
use crate::design::Assignment;
use crate::optimize::packing::counts::PLENTY;
use crate::optimize::packing::meter::Ticks;
use crate::optimize::packing::simplex::{Entries, GAIN, Simplex};

/// The least and the most to buy of each board.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Limits {
    pub low: Vec<u32>,
    pub high: Vec<u32>,
}

/// The cheapest mix of patterns and designs that was found.
pub struct Mix {
    pub patterns: Vec<(BoardPattern, f64)>,
    /// The greatest share first.
    pub designs: Vec<(Assignment, f64)>,
    /// Whether it makes all the pieces.
    pub is_whole: bool,
    pub cover: Cover,
}

/// A space to be packed, and the columns that have been found for it.
pub struct Relaxation<'a> {
    job: &'a LumberJob<'a>,
    space: &'a DesignSpace,
    elimination: Elimination<'a>,
    /// The kinds, each of which has a row, and the most that a pattern may hold.
    most: Pieces,
    pub patterns: IndexSet<BoardPattern, FxBuildHasher>,
    designs: IndexSet<(Assignment, Pieces), FxBuildHasher>,
}

#[derive(Clone, Copy)]
enum Column {
    BoardPattern(usize),
    Design(usize),
    /// A board that is bought and not cut.
    Spare,
}

/// One linear program. Its rows are the kinds, then that one design is made, then the limits.
struct Program {
    simplex: Simplex,
    columns: Vec<Column>,
    /// For each kind of the job.
    rows: Vec<usize>,
    design_row: usize,
    /// For each board, its cost and its entries in the rows of its limits.
    boards: Vec<(f64, Entries)>,
}

impl Limits {
    pub fn up_to(high: &[u32]) -> Self {
        Self { low: vec![0; high.len()], high: high.to_vec() }
    }
}

impl<'a> Relaxation<'a> {
    pub fn new(job: &'a LumberJob, space: &'a DesignSpace) -> Self {
        let designs = space.varying(&space.start).map(|pieces| (space.start.clone(), pieces));
        Self {
            job,
            space,
            elimination: Elimination::new(job, space),
            most: space.most(),
            patterns: IndexSet::default(),
            designs: designs.into_iter().collect(),
        }
    }

    /// Whether the budget is likely to see the first solve through.
    pub fn is_affordable(&self) -> bool {
        let limited = self.job.boards.iter().filter(|board| board.count != PLENTY).count();
        let rows = (self.most.len() + limited) as u64;
        rows <= 500 && rows * rows * (rows + 100) * 20 <= self.job.meter.left()
    }

    /// The cover by length alone, and the design that needs the least length.
    pub fn by_length(&self) -> (Cover, Assignment) {
        let values = self.job.kinds.iter().map(|kind| kind.least.to_nm()).collect_vec();
        let (varying, choice) = self.elimination.least(self.job, &values);
        let worths = self.job.boards.iter().map(|board| board.room.to_nm()).collect();
        (Cover { need: varying + worth(&values, &self.space.fixed), values, worths }, choice)
    }

    pub fn solve(&mut self, limits: &Limits, until: Ticks) -> Mix {
        let job = self.job;
        let mut program = Program::new(self, limits);
        let cover = loop {
            program.simplex.solve(&job.meter, until);
            let is_last = job.meter.past(until);
            if !is_last && self.recall(&mut program, limits) {
                continue;
            }
            let before = program.columns.len();
            let cover = self.generate(&mut program, limits, is_last);
            if is_last || program.columns.len() == before {
                break cover;
            }
        };

        let mut patterns = Vec::new();
        let mut designs = Vec::new();
        for (column, amount) in program.simplex.used() {
            match program.columns[column] {
                Column::BoardPattern(index) => {
                    patterns.push((self.patterns[index].clone(), amount))
                }
                Column::Design(index) => designs.push((self.designs[index].0.clone(), amount)),
                Column::Spare => {}
            }
        }

        designs.sort_by(|(_, one), (_, other)| other.total_cmp(one));
        Mix { patterns, designs, is_whole: program.simplex.covers_all(), cover }
    }

    /// Adds the known columns that gain most, and says whether there were any.
    fn recall(&self, program: &mut Program, limits: &Limits) -> bool {
        let values = program.values(self);
        let floors = program.floors();
        let patterns =
            self.patterns.iter().enumerate().filter(|(_, one)| limits.high[one.board] > 0);
        let patterns = patterns.map(|(index, BoardPattern { board, pieces })| {
            (worth(&values, pieces) - floors[*board], Column::BoardPattern(index))
        });
        let designs = self.designs.iter().enumerate().map(|(index, (_, pieces))| {
            (program.design_gain(&values, pieces), Column::Design(index))
        });
        self.job.meter.spend(work::recall_columns(self.patterns.len(), self.designs.len()));

        let gainful = patterns.chain(designs).filter(|&(gain, _)| gain > 4.0 * GAIN);
        let best = gainful
            .k_largest_by(4 + self.most.len() / 4, |(one, _), (other, _)| one.total_cmp(other));
        best.map(|(_, column)| program.add(self, column)).count() > 0
    }

    /// Adds new columns that gain, and gives the cover that the duals make. That is at its
    /// strongest only if none was added or this is the last round.
    fn generate(&mut self, program: &mut Program, limits: &Limits, is_last: bool) -> Cover {
        let job = self.job;
        let values = program.values(self);
        let floors = program.floors();
        let before = program.columns.len();
        let (varying, choice) = self.elimination.least(job, &values);

        if let Some(pieces) = self.space.varying(&choice)
            && program.design_gain(&values, &pieces) > 4.0 * GAIN
            && let (index, true) = self.designs.insert_full((choice, pieces))
        {
            program.add(self, Column::Design(index));
        }

        let is_long = |kind: KindId| job.kinds[kind].length >= job.hold;
        let needs_hold = self.most.last().is_some_and(|&(kind, _)| !is_long(kind));
        let candidates =
            self.most.iter().map(|&(kind, count)| Candidate { kind, count, value: values[kind] });
        let candidates =
            candidates.filter(|one| one.value > 0.0 || (needs_hold && is_long(one.kind)));

        let mut knapsack = Knapsack::new(job, candidates.collect());
        let mut worths = vec![0.0; job.boards.len()];
        for is_thorough in [false, true] {
            for (id, board) in job.boards.iter().enumerate() {
                let floor = floors[id].max(0.0) + 4.0 * GAIN;
                let filled = match (is_thorough, limits.high[id] > 0) {
                    (true, _) => knapsack.solve(board, 0.0),
                    (false, true) => {
                        knapsack.fill(board, &[], floor, 300 * self.most.len() as Ticks)
                    }
                    (false, false) => continue,
                };

                worths[id] = filled.ceiling;
                if filled.value > floor
                    && limits.high[id] > 0
                    && let (index, true) =
                        self.patterns.insert_full(BoardPattern { board: id, pieces: filled.pieces })
                {
                    program.add(self, Column::BoardPattern(index));
                }
            }

            if program.columns.len() > before && !is_last {
                break;
            }
        }

        Cover { need: varying + worth(&values, &self.space.fixed), values, worths }
    }
}

impl Program {
    fn new(Relaxation { job, space, most, .. }: &Relaxation, limits: &Limits) -> Self {
        let mut rows = vec![0; job.kinds.len()];
        most.iter().enumerate().for_each(|(row, &(kind, _))| rows[kind] = row);
        let mut needs = vec![0.0; most.len()];
        space.fixed.iter().for_each(|&(kind, count)| needs[rows[kind]] = count.into());
        needs.push(1.0);
        let dearest = job.boards.iter().map(|board| board.price.0).fold(1, i64::max) as f64;
        let longest = job.boards.iter().map(|board| board.length.0).fold(1, i64::max) as f64;

        let mut boards = Vec::new();
        for (board, (&low, &high)) in job.boards.iter().zip(limits.low.iter().zip(&limits.high)) {
            let mut entries = Entries::new();
            for (binds, sign, limit) in
                [(low > 0, 1.0, low), (high > 0 && high != PLENTY, -1.0, high)]
            {
                if binds {
                    entries.push((needs.len(), sign));
                    needs.push(sign * f64::from(limit));
                }
            }
            // Even a free board is not to be wasted.
            let cost = (board.price.0 as f64 / dearest).max(1e-6 * board.length.to_nm() / longest);
            boards.push((cost, entries));
        }

        job.meter.spend(work::new_program(needs.len()));
        let mut simplex = Simplex::new(&needs);
        let mut columns = Vec::new();
        for ((cost, entries), _) in boards.iter().zip(&limits.low).filter(|&(_, &low)| low > 0) {
            simplex.add(*cost, entries.clone());
            columns.push(Column::Spare);
        }

        Self { simplex, columns, rows, design_row: most.len(), boards }
    }

    /// What each kind of the job is worth.
    fn values(&self, relaxation: &Relaxation) -> Vec<f64> {
        let mut values = vec![0.0; self.rows.len()];
        for (&(kind, _), &dual) in relaxation.most.iter().zip(&self.simplex.duals) {
            values[kind] = dual.max(0.0);
        }
        values
    }

    /// For each board, what a pattern must be worth to gain.
    fn floors(&self) -> Vec<f64> {
        self.boards.iter().map(|(cost, entries)| -self.simplex.gain(*cost, entries)).collect()
    }

    fn design_gain(&self, values: &[f64], pieces: &Pieces) -> f64 {
        self.simplex.duals[self.design_row] - worth(values, pieces)
    }

    fn add(&mut self, relaxation: &Relaxation, column: Column) {
        let ((cost, mut entries), pieces, sign) = match column {
            Column::BoardPattern(index) => {
                let BoardPattern { board, pieces } = &relaxation.patterns[index];
                (self.boards[*board].clone(), pieces, 1.0)
            }
            Column::Design(index) => (
                (0.0, [(self.design_row, 1.0)].into_iter().collect()),
                &relaxation.designs[index].1,
                -1.0,
            ),
            Column::Spare => return,
        };

        entries
            .extend(pieces.iter().map(|&(kind, count)| (self.rows[kind], sign * f64::from(count))));
        relaxation.job.meter.spend(work::ADD_COLUMN);
        self.simplex.add(cost, entries);
        self.columns.push(column);
    }
}
