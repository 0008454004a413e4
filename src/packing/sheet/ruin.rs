//! Ruin and recreate: take a few pieces out, put all that are loose back, keep the better.

use super::bench::{Bench, Sheet};
use super::effort::Effort;
use super::job::{Job, KindId};
use super::pattern::{self, Pattern};
use super::tree::{Content, NodeId};

/// How many rounds check each piece as it goes in, after a round that defects or reach refused.
const CAUTION: u32 = 60;

/// What a search is after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aim {
    /// To get every piece in.
    Room,
    /// Few cuts and large offcuts, with every piece kept in.
    Tidiness,
}

pub struct Search<'a> {
    pub bench: Bench<'a>,
    aim: Aim,
    /// What it costs to leave out one of each kind. It grows while that kind is left out.
    weights: Vec<f64>,
    /// The area of an average piece.
    unit: f64,
    queue: Vec<(f64, KindId)>,
    caution: u32,
}

impl<'a> Search<'a> {
    pub fn new(mut bench: Bench<'a>, aim: Aim) -> Self {
        bench.keep();
        let job = bench.job;
        let placed = bench.sheets.iter().flat_map(|sheet| sheet.tree.pieces().map(|it| it.1));
        let areas = placed.chain(bench.loose.iter().copied()).map(|kind| job.kind(kind).area);
        let (count, total) = areas.fold((0.0, 0.0), |sum, area| (sum.0 + 1.0, sum.1 + area));
        let unit = if count > 0.0 { total / count } else { 1.0 };
        let weights = job.kinds.iter().map(|kind| kind.area / unit).collect();
        Self { bench, aim, weights, unit, queue: Vec::new(), caution: CAUTION }
    }

    /// The area of the loose pieces.
    pub fn shortfall(&self) -> f64 {
        self.bench.loose.iter().map(|&kind| self.bench.job.kind(kind).area).sum()
    }

    fn burden(&self) -> f64 {
        self.bench.loose.iter().map(|&kind| self.weights[kind as usize]).sum()
    }

    fn fault(&self, sheet: &Sheet) -> f64 {
        let job = self.bench.job;
        match self.aim {
            Aim::Room => {
                let whole = job.panels[sheet.panel].area;
                let free = whole - sheet.filled;
                -0.3 * free * free / (whole * self.unit)
            }
            Aim::Tidiness => pattern::untidiness(job, sheet.panel, &sheet.tree),
        }
    }

    /// One round, which begins with `prelude`. If it is kept, gives the change in the sheets' faults.
    pub fn round(
        &mut self,
        effort: &mut Effort,
        prelude: impl FnOnce(&mut Bench, &mut Effort),
    ) -> Option<f64> {
        let heat = if self.aim == Aim::Room { 0.02 } else { 0.15 };
        let allowed = self.burden() - heat * libm::log(1.0 - effort.fraction());
        self.bench.careful = self.caution > 0;
        self.caution = self.caution.saturating_sub(1);
        effort.spend(150);
        prelude(&mut self.bench, effort);
        self.ruin(effort);
        let most = if self.aim == Aim::Room { allowed + 0.1 } else { 0.0 };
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
        for &kind in &self.bench.loose {
            self.weights[kind as usize] += 0.0003 * self.bench.job.kind(kind).area / self.unit;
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
        let sheets = self.bench.sheets.len();
        let mut sheet = effort.pick(sheets);
        for _ in 0..2 + effort.pick(4) {
            if effort.fraction() < 0.5 {
                sheet = effort.pick(sheets);
            }
            let Some(tree) = self.bench.sheets.get(sheet).map(|sheet| &sheet.tree) else { return };
            let node = effort.pick(tree.span()) as NodeId;
            if !tree.is_empty() && tree.content(node) != Content::Vacant {
                self.bench.take_out(sheet, node, effort);
            }
        }
    }

    /// Puts loose pieces in, the weightiest first. Gives up once more than `most` is left out.
    fn recreate(&mut self, most: f64, effort: &mut Effort) -> bool {
        let noise = effort.fraction();
        self.queue.clear();
        for kind in self.bench.loose.drain(..) {
            let urgency = self.weights[kind as usize] * (1.0 - noise * effort.fraction());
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
    let mut search = Search::new(Bench::of(job, &patterns), Aim::Tidiness);
    let (mut best, mut excess) = (patterns, 0.0);
    while !effort.is_over() {
        excess += search.round(effort, |_, _| ()).unwrap_or(0.0);
        if excess < -1e-6 {
            (best, excess) = (search.bench.patterns(), 0.0);
            effort.spend(60 * best.len() as u64);
        }
    }
    best
}
