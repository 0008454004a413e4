//! Ruin and recreate: take a few pieces out, put all that are loose back, keep the better.

use super::bench::{Bench, Sheet};
use super::effort::Effort;
use super::job::{Job, KindId};
use super::pattern::{self, Pattern};
use super::tree::{Content, NodeId, ROOT};

/// How many rounds check each piece as it goes in, after a round that defects or reach refused.
const CAUTION: u32 = 60;

/// A piece weighs its area to this power, as small ones are easier to find room for later.
const WEIGHT_POWER: f64 = 1.3;

/// The share of its area that a piece gains in weight for each round that it is left out.
const AGEING: f64 = 1e-4;

/// The chance that one more sheet is looked at, in case it is emptier and so better to ruin.
const CHOOSINESS: f64 = 0.92;

/// What a search is after.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Aim {
    /// To get every piece in.
    Room,
    /// Few cuts and large offcuts, with every piece kept in.
    Tidiness,
    /// The most weight in the sheets.
    Value,
}

pub struct Search<'a> {
    pub bench: Bench<'a>,
    aim: Aim,
    /// What it costs to leave out one of each kind.
    weights: Vec<f64>,
    /// The area of an average piece.
    unit: f64,
    queue: Vec<(f64, KindId)>,
    caution: u32,
}

impl<'a> Search<'a> {
    pub fn for_room(bench: Bench<'a>) -> Self {
        let mut search = Self::new(bench, Aim::Room, Vec::new());
        let weight = |area: f64| libm::pow(area / search.unit, WEIGHT_POWER);
        search.weights = search.bench.job.kinds.iter().map(|kind| weight(kind.area)).collect();
        search
    }

    pub fn for_value(bench: Bench<'a>, values: Vec<f64>) -> Self {
        Self::new(bench, Aim::Value, values)
    }

    fn new(mut bench: Bench<'a>, aim: Aim, weights: Vec<f64>) -> Self {
        bench.keep();
        let placed = bench.sheets.iter().flat_map(|sheet| sheet.tree.pieces().map(|it| it.1));
        let areas = placed.chain(bench.loose.iter().copied()).map(|it| bench.job.kind(it).area);
        let (count, total) = areas.fold((0.0, 0.0), |sum, area| (sum.0 + 1.0, sum.1 + area));
        let unit = if count > 0.0 { total / count } else { 1.0 };
        Self { bench, aim, weights, unit, queue: Vec::new(), caution: 1 }
    }

    /// The area of the loose pieces.
    pub fn shortfall(&self) -> f64 {
        self.bench.loose.iter().map(|&kind| self.bench.job.kind(kind).area).sum()
    }

    fn burden(&self) -> f64 {
        self.bench.loose.iter().map(|&kind| self.weights[kind as usize]).sum()
    }

    fn fault(&self, sheet: &Sheet) -> f64 {
        match self.aim {
            // Room is of most use gathered in one sheet, and there in one space.
            Aim::Room => {
                let whole = self.bench.job.panels[sheet.panel].area;
                let free = sheet.free / whole;
                let largest = sheet.largest / whole;
                let gathered = 0.03 * free * free + 0.055 * largest * largest.sqrt();
                -gathered * whole / self.unit
            }
            Aim::Tidiness => pattern::untidiness(self.bench.job, sheet.panel, &sheet.tree),
            Aim::Value => 0.0,
        }
    }

    /// One round, which begins with `prelude`. If it is kept, gives the change in the sheets' faults.
    pub fn round(
        &mut self,
        effort: &mut Effort,
        prelude: impl FnOnce(&mut Bench, &mut Effort),
    ) -> Option<f64> {
        let luck = -libm::log(1.0 - effort.fraction());
        // How much worse the round may end, and the most weight that could then be left out.
        let (allowed, most) = match (self.aim, self.burden()) {
            (Aim::Room, burden) => (burden + 0.01 * luck, burden + 0.01 * luck + 0.04),
            (Aim::Tidiness, _) => (0.15 * luck, 0.0),
            (Aim::Value, burden) => (burden + 1e-9, burden + 1e-9),
        };

        self.bench.careful = self.caution > 0;
        self.caution = self.caution.saturating_sub(1);
        effort.spend(150);
        prelude(&mut self.bench, effort);
        self.ruin(effort);
        let change = self.recreate(most, effort).then(|| {
            self.bench.changes().map(|(old, new)| self.fault(new) - self.fault(old)).sum::<f64>()
        });
        let finished = self.aim == Aim::Room && self.bench.loose.is_empty();
        let kept = change
            .filter(|change| finished || self.burden() + change <= allowed)
            .filter(|_| self.is_sound(effort));

        if kept.is_some() {
            self.bench.keep();
        } else {
            self.bench.undo();
        }

        for &kind in self.bench.loose.iter().filter(|_| self.aim == Aim::Room) {
            self.weights[kind as usize] += AGEING * self.bench.job.kind(kind).area / self.unit;
        }
        kept
    }

    fn is_sound(&mut self, effort: &mut Effort) -> bool {
        let sound = self.bench.changes().all(|(_, sheet)| sheet.is_sound(self.bench.job, effort));
        if !sound {
            self.caution = CAUTION;
        }
        sound
    }

    fn ruin(&mut self, effort: &mut Effort) {
        let count = self.bench.sheets.len();
        let is_gentle = self.aim != Aim::Room;
        if count == 0 {
            return;
        }

        let mut victim = effort.pick(count);
        let cuts = if is_gentle { 1 + effort.pick(4) } else { 2 + effort.pick(7) };
        for _ in 0..cuts {
            let sheets = &self.bench.sheets;
            if !is_gentle || effort.fraction() < 0.5 {
                victim = effort.pick(count);
            }

            while !is_gentle && effort.fraction() < CHOOSINESS {
                let other = effort.pick(count);
                if sheets[other].free > sheets[victim].free {
                    victim = other;
                }
                effort.spend(6);
            }

            let tree = &sheets[victim].tree;
            let spared = |node: NodeId| match tree.content(node) {
                Content::Vacant => 1.0,
                Content::Row(_) if node == ROOT => 0.5,
                Content::Row(_) => 0.3,
                Content::Piece(..) => 0.0,
            };

            while !tree.is_empty() {
                let node = effort.pick(tree.span()) as NodeId;
                if effort.fraction() >= spared(node) {
                    self.bench.take_out(victim, node, effort);
                    break;
                }
            }
        }
    }

    /// Puts loose pieces in, the most urgent first. Gives up once more than `most` is left out.
    fn recreate(&mut self, most: f64, effort: &mut Effort) -> bool {
        let noise = effort.fraction();
        let by_size = effort.fraction();
        self.queue.clear();

        let mut last = None;
        for kind in self.bench.loose.drain(..) {
            let weight = self.weights[kind as usize];
            let size = self.bench.job.kind(kind).area / self.unit;
            let mut shaken = |most: f64| 1.0 - most * noise * effort.fraction();
            let urgency = match (self.aim, last) {
                (Aim::Value, Some((urgency, before))) if before == kind => urgency,
                (Aim::Value, _) => {
                    weight / size * (1.0 - by_size + by_size * size.sqrt()) * shaken(0.5)
                }
                (Aim::Room, _) => (weight + 2.0 * size) * shaken(0.5),
                (Aim::Tidiness, _) => size * shaken(1.0),
            };
            last = Some((urgency, kind));
            self.queue.push((urgency, kind));
        }

        self.queue.sort_unstable_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
        effort.spend(25 * self.queue.len() as u64);
        let mut burden = 0.0;
        for &(_, kind) in &self.queue {
            if self.bench.loose.last() == Some(&kind) || !self.bench.put_in(kind, 0, effort) {
                self.bench.loose.push(kind);
                burden += self.weights[kind as usize];
                if burden > most {
                    return false;
                }
            }
        }
        true
    }
}

/// The same pieces in the same sheets or fewer, with fewer cuts and larger offcuts.
pub fn tidy(job: &Job, patterns: Vec<Pattern>, effort: &mut Effort) -> Vec<Pattern> {
    let mut search =
        Search::new(Bench::of(job, &patterns), Aim::Tidiness, vec![1.0; job.kinds.len()]);
    let mut best = patterns;
    let mut excess = 0.0;
    while !effort.is_over() {
        excess += search.round(effort, |_, _| ()).unwrap_or(0.0);
        if excess < -1e-6 {
            (best, excess) = (search.bench.patterns(), 0.0);
            effort.spend(60 * best.len() as u64);
        }
    }
    best
}
