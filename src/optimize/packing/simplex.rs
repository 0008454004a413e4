//! A small dense simplex method, to which columns can be added between solves.
//!
//! Bounds never rest on its accuracy: they are worked out afresh from its duals.

use smallvec::{SmallVec, smallvec};

use super::meter::{Meter, Ticks};

/// Rows and their coefficients.
pub type Entries = SmallVec<[(usize, f64); 8]>;

/// A column must gain this much to enter.
pub const GAIN: f64 = 1e-9;
const LEAST_PIVOT: f64 = 1e-7;
/// The cost of a unit of a row left uncovered. Other costs are at most one.
const PENALTY: f64 = 1e3;

/// Minimises cost, with each row at least its need.
pub struct Simplex {
    /// Each row's surplus, then each row's shortfall, then those added.
    columns: Vec<(f64, Entries)>,
    basis: Vec<usize>,
    /// Of the basis, column after column.
    inverse: Vec<f64>,
    amounts: Vec<f64>,
    pub duals: Vec<f64>,
}

impl Simplex {
    pub fn new(needs: &[f64]) -> Self {
        let rows = needs.len();
        let surplus = (0..rows).map(|row| (0.0, smallvec![(row, -1.0)]));
        let shortfall = (0..rows).map(|row| (PENALTY, smallvec![(row, 1.0)]));

        let mut simplex = Self {
            columns: surplus.chain(shortfall).collect(),
            basis: (0..rows).collect(),
            inverse: vec![0.0; rows * rows],
            amounts: Vec::new(),
            duals: vec![0.0; rows],
        };

        for (row, &need) in needs.iter().enumerate() {
            // Each need is eased by a different hair, so that ties cannot make the method cycle.
            let need = need - 1e-8 * (1.0 + (row as f64 * 0.618_033_988_7).fract());
            simplex.amounts.push(need.abs());
            simplex.inverse[row * rows + row] = need.signum();
            if need > 0.0 {
                (simplex.basis[row], simplex.duals[row]) = (rows + row, PENALTY);
            }
        }
        simplex
    }

    pub fn add(&mut self, cost: f64, entries: Entries) {
        self.columns.push((cost, entries));
    }

    /// What each unit of a column would save.
    pub fn gain(&self, cost: f64, entries: &[(usize, f64)]) -> f64 {
        entries.iter().map(|&(row, entry)| self.duals[row] * entry).sum::<f64>() - cost
    }

    /// Pivots until no column gains, or the meter is past `until`.
    pub fn solve(&mut self, meter: &Meter, until: Ticks) {
        let mut is_optimal = false;
        while !meter.past(until) && !is_optimal {
            meter.spend(work::price_columns(self.columns.len()));
            is_optimal =
                !self.most_gainful().is_some_and(|(column, gain)| self.enter(column, gain, meter));
        }
    }

    /// The column that gains the most, if any gains enough, and its gain.
    fn most_gainful(&self) -> Option<(usize, f64)> {
        let mut best = None;
        let mut most = GAIN;
        for (column, (cost, entries)) in self.columns.iter().enumerate() {
            let gain = self.gain(*cost, entries);
            if gain > most {
                best = Some(column);
                most = gain;
            }
        }
        Some((best?, most))
    }

    /// Brings a column into the basis, unless no row blocks it.
    fn enter(&mut self, column: usize, gain: f64, meter: &Meter) -> bool {
        let rows = self.basis.len();
        let mut direction = vec![0.0; rows];
        for &(row, entry) in &self.columns[column].1 {
            for (along, inverse) in direction.iter_mut().zip(&self.inverse[row * rows..]) {
                *along += entry * inverse;
            }
        }

        let ratio = |row: usize| self.amounts[row].max(0.0) / direction[row];
        let blocking = (0..rows).filter(|&row| direction[row] > LEAST_PIVOT);
        let Some(leaving) = blocking.min_by(|&one, &other| ratio(one).total_cmp(&ratio(other)))
        else {
            return false;
        };
        let amount = ratio(leaving);
        let pivot = direction[leaving];
        let eliminate = |column: &mut [f64], share: f64| {
            column.iter_mut().zip(&direction).for_each(|(entry, along)| *entry -= share * along);
            column[leaving] = share;
        };
        eliminate(&mut self.amounts, amount);
        meter.spend(work::pivot(rows));

        for (column, dual) in self.inverse.chunks_mut(rows).zip(&mut self.duals) {
            let share = column[leaving] / pivot;
            if share.abs() > 1e-14 {
                eliminate(column, share);
                *dual -= gain * share;
                meter.spend(work::eliminate(rows));
            }
        }

        self.basis[leaving] = column;
        true
    }

    /// The added columns that are in use, by the order of adding, and their amounts.
    pub fn used(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let in_use = self.basis.iter().zip(&self.amounts).filter(|&(_, &amount)| amount > 1e-6);
        in_use.filter_map(|(column, &amount)| {
            Some((column.checked_sub(2 * self.basis.len())?, amount))
        })
    }

    pub fn covers_all(&self) -> bool {
        let shortfalls = self.basis.len()..2 * self.basis.len();
        !self
            .basis
            .iter()
            .zip(&self.amounts)
            .any(|(column, &amount)| shortfalls.contains(column) && amount > 1e-6)
    }
}

/// What each step is charged.
mod work {
    use super::Ticks;

    pub fn price_columns(columns: usize) -> Ticks {
        60 + 4 * columns as Ticks
    }

    pub fn pivot(rows: usize) -> Ticks {
        12 * rows as Ticks
    }

    pub fn eliminate(rows: usize) -> Ticks {
        rows as Ticks / 3
    }
}
