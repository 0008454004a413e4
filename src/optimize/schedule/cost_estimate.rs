//! A quick reckoning of what cuts cost together, with no thought for their order.
//!
//! Equal cuts are taken to share a set-up and a stack, as they can in a plan. It only steers the search.

use rustc_hash::FxHashMap;

use super::way::{Gauge, Station, Way};
use crate::base::units::Length;
use crate::design::Tool;

/// What cuts can share: a tool, its angles, or a distance at those angles.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shared {
    Tool(usize),
    Station(Station),
    Distance(Station, Gauge, Length),
}

/// The cost of something shared, by how many cuts share it.
#[derive(Clone, Copy)]
struct Tariff {
    stack: f64,
    /// Marking costs so much a step, up to the cost of setting a guide.
    mark: f64,
    guide: f64,
    /// The time and the error that a stack of cuts pays once.
    step: [f64; 2],
}

/// What one cut adds to an estimate.
#[derive(Clone, Copy)]
pub struct Charge {
    /// The time and the error that it shares with nothing.
    pub own: [f64; 2],
    /// The tariffs of its tool, its angles and its distance.
    pub tariffs: [usize; 3],
}

#[derive(Default)]
pub struct CutCostEstimate {
    shared: FxHashMap<Shared, usize>,
    tariffs: Vec<Tariff>,
    /// The cuts under each tariff.
    cuts: Vec<f64>,
}

impl Tariff {
    fn costs(&self, cuts: f64) -> [f64; 2] {
        let steps = if self.stack > 1.0 { (cuts / self.stack).ceil() } else { cuts };
        [steps * self.step[0] + (steps * self.mark).min(self.guide), steps * self.step[1]]
    }
}

impl CutCostEstimate {
    fn tariff(&mut self, shared: Shared, tariff: Tariff) -> usize {
        *self.shared.entry(shared).or_insert_with(|| {
            self.tariffs.push(tariff);
            self.cuts.push(0.0);
            self.tariffs.len() - 1
        })
    }

    pub fn charge(&mut self, way: &Way, tool: &Tool) -> Charge {
        let half_setup = tool.setup_time.0 as f64 / 2.0;
        let once = Tariff { stack: 1.0, mark: half_setup * 2.0, guide: half_setup, step: [0.0; 2] };
        let (mark, guide) = match way.gauge {
            Gauge::Mark(_) => (tool.mark_time.0 as f64, f64::MAX),
            Gauge::StopOrMark => (tool.mark_time.0 as f64, half_setup),
            Gauge::Fence => (once.mark, half_setup),
        };

        let load = tool.load_time.0 as f64;
        let error = way.error.0 as f64;
        let pass = way.time(tool, 1).0 as f64 - load;
        let (own, step) = if tool.stack > 1 {
            ([load, 0.0], [pass, error])
        } else {
            ([load + pass, error], [0.0; 2])
        };

        let distance = Tariff { stack: way.stack.into(), mark, guide, step };
        let tariffs = [
            self.tariff(Shared::Tool(way.station.tool), once),
            self.tariff(Shared::Station(way.station), once),
            self.tariff(Shared::Distance(way.station, way.gauge, way.distance), distance),
        ];
        Charge { own, tariffs }
    }

    /// The time and the error that so many more cuts under a tariff would add.
    pub fn extra(&self, tariff: usize, cuts: f64) -> [f64; 2] {
        let [before, after] =
            [0.0, cuts].map(|more| self.tariffs[tariff].costs(self.cuts[tariff] + more));
        [after[0] - before[0], after[1] - before[1]]
    }

    /// Adds so many cuts, or takes them away, and gives what that changes.
    pub fn add(&mut self, tariff: usize, cuts: f64) -> [f64; 2] {
        let extra = self.extra(tariff, cuts);
        self.cuts[tariff] += cuts;
        extra
    }

    pub fn clear(&mut self) {
        self.cuts.fill(0.0);
    }
}
