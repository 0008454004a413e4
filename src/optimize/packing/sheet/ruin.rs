//! Ruin and recreate: take a few pieces out, put all that are loose back, keep the better.

use super::effort::Effort;
use super::job::{KindId, SheetJob};
use super::partial::{PartialSolution, Sheet};
use super::pattern::{self, SheetPattern};
use super::tree::{Content, NodeId, ROOT};
use super::work;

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

pub struct RuinAndRecreate<'a> {
    pub partial: PartialSolution<'a>,
    aim: Aim,
    /// What it costs to leave out one of each kind.
    weights: Vec<f64>,
    /// The area of an average piece.
    unit: f64,
    queue: Vec<(f64, KindId)>,
    caution: u32,
}

impl<'a> RuinAndRecreate<'a> {
    pub fn for_room(partial: PartialSolution<'a>) -> Self {
        let mut search = Self::new(partial, Aim::Room, Vec::new());
        let weight = |area: f64| libm::pow(area / search.unit, WEIGHT_POWER);
        search.weights = search.partial.job.kinds.iter().map(|kind| weight(kind.area)).collect();
        search
    }

    pub fn for_value(partial: PartialSolution<'a>, values: Vec<f64>) -> Self {
        Self::new(partial, Aim::Value, values)
    }

    fn new(mut partial: PartialSolution<'a>, aim: Aim, weights: Vec<f64>) -> Self {
        partial.keep();
        let placed = partial.sheets.iter().flat_map(|sheet| sheet.tree.kinds());
        let areas = placed.chain(partial.loose.iter().copied()).map(|it| partial.job.kind(it).area);
        let (count, total) =
            areas.fold((0.0, 0.0), |(count, total), area| (count + 1.0, total + area));
        let unit = if count > 0.0 { total / count } else { 1.0 };
        Self { partial, aim, weights, unit, queue: Vec::new(), caution: 1 }
    }

    /// The area of the loose pieces.
    pub fn shortfall(&self) -> f64 {
        self.partial.loose.iter().map(|&kind| self.partial.job.kind(kind).area).sum()
    }

    fn burden(&self) -> f64 {
        self.partial.loose.iter().map(|&kind| self.weights[kind as usize]).sum()
    }

    fn fault(&self, sheet: &Sheet) -> f64 {
        match self.aim {
            // Room is of most use gathered in one sheet, and there in one opening.
            Aim::Room => {
                let whole = self.partial.job.panels[sheet.panel].area;
                let free = sheet.free / whole;
                let largest = sheet.largest / whole;
                let gathered = 0.03 * free * free + 0.055 * largest * largest.sqrt();
                -gathered * whole / self.unit
            }
            Aim::Tidiness => pattern::untidiness(self.partial.job, sheet.panel, &sheet.tree),
            Aim::Value => 0.0,
        }
    }

    /// One round, which begins with `prelude`. If it is kept, gives the change in the sheets' faults.
    pub fn round(
        &mut self,
        effort: &mut Effort,
        prelude: impl FnOnce(&mut PartialSolution, &mut Effort),
    ) -> Option<f64> {
        let luck = -libm::log(1.0 - effort.fraction());
        // How much worse the round may end, and the most weight that could then be left out.
        let (allowed, most) = match (self.aim, self.burden()) {
            (Aim::Room, burden) => (burden + 0.01 * luck, burden + 0.01 * luck + 0.04),
            (Aim::Tidiness, _) => (0.15 * luck, 0.0),
            (Aim::Value, burden) => (burden + 1e-9, burden + 1e-9),
        };

        self.partial.careful = self.caution > 0;
        self.caution = self.caution.saturating_sub(1);
        effort.meter.spend(work::ROUND);
        prelude(&mut self.partial, effort);
        self.ruin(effort);
        let change = self.recreate(most, effort).then(|| {
            self.partial.changes().map(|(old, new)| self.fault(new) - self.fault(old)).sum::<f64>()
        });
        let finished = self.aim == Aim::Room && self.partial.loose.is_empty();
        let kept = change
            .filter(|change| finished || self.burden() + change <= allowed)
            .filter(|_| self.is_sound(effort));

        if kept.is_some() {
            self.partial.keep();
        } else {
            self.partial.undo();
        }

        for &kind in self.partial.loose.iter().filter(|_| self.aim == Aim::Room) {
            self.weights[kind as usize] += AGEING * self.partial.job.kind(kind).area / self.unit;
        }
        kept
    }

    fn is_sound(&mut self, effort: &mut Effort) -> bool {
        let sound = self
            .partial
            .changes()
            .all(|(_, sheet)| sheet.is_sound(self.partial.job, &effort.meter));
        if !sound {
            self.caution = CAUTION;
        }
        sound
    }

    fn ruin(&mut self, effort: &mut Effort) {
        let count = self.partial.sheets.len();
        let is_gentle = self.aim != Aim::Room;
        if count == 0 {
            return;
        }

        let mut victim = effort.pick(count);
        let cuts = if is_gentle { 1 + effort.pick(4) } else { 2 + effort.pick(7) };
        for _ in 0..cuts {
            let sheets = &self.partial.sheets;
            if !is_gentle || effort.fraction() < 0.5 {
                victim = effort.pick(count);
            }

            while !is_gentle && effort.fraction() < CHOOSINESS {
                let other = effort.pick(count);
                if sheets[other].free > sheets[victim].free {
                    victim = other;
                }
                effort.meter.spend(work::COMPARE_SHEETS);
            }

            self.take_out_any(victim, effort);
        }
    }

    /// Takes a random node out of a sheet, a piece more often than a row.
    fn take_out_any(&mut self, victim: usize, effort: &mut Effort) {
        let tree = &self.partial.sheets[victim].tree;
        let spared = |node: NodeId| match tree.content(node) {
            Content::Vacant => 1.0,
            Content::Row(_) if node == ROOT => 0.5,
            Content::Row(_) => 0.3,
            Content::Piece(..) => 0.0,
        };

        while !tree.is_empty() {
            let node = effort.pick(tree.span()) as NodeId;
            if effort.fraction() >= spared(node) {
                self.partial.take_out(victim, node, effort);
                break;
            }
        }
    }

    /// Moves the loose pieces to the queue, the most urgent first.
    fn queue_loose(&mut self, effort: &mut Effort) {
        let noise = effort.fraction();
        let by_size = effort.fraction();
        self.queue.clear();

        let mut last = None;
        for kind in self.partial.loose.drain(..) {
            let weight = self.weights[kind as usize];
            let size = self.partial.job.kind(kind).area / self.unit;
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

        self.queue.sort_unstable_by(|(urgency, kind), (other_urgency, other_kind)| {
            other_urgency.total_cmp(urgency).then(kind.cmp(other_kind))
        });
        effort.meter.spend(work::sort_loose(self.queue.len()));
    }

    /// Puts loose pieces in, the most urgent first. Gives up once more than `most` is left out.
    fn recreate(&mut self, most: f64, effort: &mut Effort) -> bool {
        self.queue_loose(effort);

        let mut burden = 0.0;
        for &(_, kind) in &self.queue {
            if self.partial.loose.last() == Some(&kind) || !self.partial.put_in(kind, 0, effort) {
                self.partial.loose.push(kind);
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
pub fn tidy(job: &SheetJob, patterns: Vec<SheetPattern>, effort: &mut Effort) -> Vec<SheetPattern> {
    let mut search = RuinAndRecreate::new(
        PartialSolution::of(job, &patterns),
        Aim::Tidiness,
        vec![1.0; job.kinds.len()],
    );
    let mut best = patterns;
    let mut excess = 0.0;
    while !effort.meter.is_spent() {
        excess += search.round(effort, |_, _| ()).unwrap_or(0.0);
        if excess < -1e-6 {
            best = search.partial.patterns();
            excess = 0.0;
            effort.meter.spend(work::copy_patterns(best.len()));
        }
    }
    best
}
