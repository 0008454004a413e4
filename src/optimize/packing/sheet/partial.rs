//! Sheets being worked on, the pieces that are in none of them, and a way to undo a change.

use super::effort::Effort;
use super::job::{KindId, SheetJob, area, holds};
use super::pattern::{self, SheetPattern};
use super::tree::{Content, CutTree, NodeId, Opening, ROOT};
use super::work;
use crate::optimize::packing::guillotine::Extent;
use crate::optimize::packing::meter::{Meter, Ticks};

/// How often the best spot so far is passed over, so that no choice is always made.
const BLINK: f64 = 0.03;

/// How much a sheet's free area counts against a spot in it, so that full sheets fill first.
const THRIFT: f64 = 0.07;

/// How many spots a piece is tried at, where defects or reach can refuse it.
const REFUSALS: usize = 12;
const REFUSALS_WHEN_SPENT: usize = 4;

/// The share of a sheet by which rounding may have moved its free area.
const MOST_DRIFT: f64 = 1e-6;

#[derive(Clone)]
pub struct Sheet {
    pub panel: usize,
    pub tree: CutTree,
    /// The area that no piece covers.
    pub free: f64,
    openings: Vec<Opening>,
    /// The area of the largest opening.
    pub largest: f64,
    /// The greatest length and the greatest width among the openings.
    widest: Extent,
}

impl Sheet {
    pub fn new(job: &SheetJob, panel: usize, tree: CutTree) -> Self {
        let free = job.panels[panel].area - job.area_in(&tree);
        let mut sheet =
            Self { panel, tree, free, openings: Vec::new(), largest: 0.0, widest: [0, 0] };
        sheet.survey(job);
        sheet
    }

    /// Lists the openings afresh, and gives the ticks that the change to the tree took.
    fn survey(&mut self, job: &SheetJob) -> Ticks {
        self.openings.clear();
        self.tree.openings(ROOT, job.panels[self.panel].size, job.least, &mut self.openings);

        self.largest = 0.0;
        self.widest = [0, 0];
        for opening in &self.openings {
            self.largest = self.largest.max(area(opening.size));
            self.widest = [0, 1].map(|axis| self.widest[axis].max(opening.size[axis]));
        }
        work::survey(self.tree.span())
    }

    fn copy(&mut self, other: &Self) {
        self.tree.copy(&other.tree);
        self.openings.clone_from(&other.openings);
        self.panel = other.panel;
        self.free = other.free;
        self.largest = other.largest;
        self.widest = other.widest;
    }

    /// Whether its sizes and its free area, which change piece by piece, agree with a fresh sum.
    fn is_consistent(&self, job: &SheetJob) -> bool {
        let whole = job.panels[self.panel].area;
        let drift = whole - job.area_in(&self.tree) - self.free;
        self.tree.is_consistent(ROOT) && drift.abs() <= MOST_DRIFT * whole
    }

    /// Whether defects and reach allow the sheet as it stands.
    pub fn is_sound(&self, job: &SheetJob, meter: &Meter) -> bool {
        pattern::is_sound(job, self.panel, &self.tree, meter)
    }
}

/// Where a piece might go, and how it would lie.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Move {
    sheet: usize,
    opening: usize,
    pose: usize,
}

pub struct PartialSolution<'a> {
    pub job: &'a SheetJob<'a>,
    pub sheets: Vec<Sheet>,
    pub loose: Vec<KindId>,
    /// Whether each piece is held to defects and reach as it goes in.
    pub careful: bool,
    /// The sheets changed since the last [`Self::keep`].
    touched: Vec<usize>,
    /// What each of those was, then spare allocations.
    originals: Vec<Sheet>,
    loose_before: Vec<KindId>,
}

impl<'a> PartialSolution<'a> {
    pub fn new(job: &'a SheetJob<'a>, sheets: Vec<Sheet>, loose: Vec<KindId>) -> Self {
        let touched = Vec::new();
        let originals = Vec::new();
        let loose_before = loose.clone();
        Self { job, sheets, loose, careful: true, touched, originals, loose_before }
    }

    /// Every sheet of the patterns, and nothing loose.
    pub fn of(job: &'a SheetJob<'a>, patterns: &[SheetPattern]) -> Self {
        let sheets = patterns.iter().flat_map(|pattern| {
            let sheet = Sheet::new(job, pattern.panel, pattern.tree.clone());
            std::iter::repeat_n(sheet, pattern.count as usize)
        });
        Self::new(job, sheets.collect(), Vec::new())
    }

    /// The sheets that are in use.
    pub fn patterns(&self) -> Vec<SheetPattern> {
        let used = self.sheets.iter().filter(|sheet| !sheet.tree.is_empty());
        used.map(|it| SheetPattern { panel: it.panel, tree: it.tree.clone(), count: 1 }).collect()
    }

    /// Each changed sheet, as it was and as it is.
    pub fn changes(&self) -> impl Iterator<Item = (&Sheet, &Sheet)> {
        self.originals.iter().zip(self.touched.iter().map(|&sheet| &self.sheets[sheet]))
    }

    pub fn keep(&mut self) {
        debug_assert!(self.changes().all(|(_, sheet)| sheet.is_consistent(self.job)));
        self.touched.clear();
        self.loose_before.clone_from(&self.loose);
    }

    pub fn undo(&mut self) {
        for (sheet, original) in self.touched.drain(..).zip(&mut self.originals) {
            std::mem::swap(&mut self.sheets[sheet], original);
        }
        self.loose.clone_from(&self.loose_before);
    }

    fn touch(&mut self, sheet: usize) -> &mut Sheet {
        if !self.touched.contains(&sheet) {
            match self.originals.get_mut(self.touched.len()) {
                Some(spare) => spare.copy(&self.sheets[sheet]),
                None => self.originals.push(self.sheets[sheet].clone()),
            }
            self.touched.push(sheet);
        }
        &mut self.sheets[sheet]
    }

    /// Makes loose all that is in one node of a sheet.
    pub fn take_out(&mut self, sheet: usize, node: NodeId, effort: &mut Effort) {
        self.touch(sheet);
        let sheet = &mut self.sheets[sheet];
        let before = self.loose.len();
        sheet.tree.remove(node, &mut self.loose);
        sheet.free += self.loose[before..].iter().map(|&it| self.job.kind(it).area).sum::<f64>();
        effort.meter.spend(sheet.survey(self.job));
    }

    /// Puts a piece where it fits best among the sheets from `first` on, if it fits at all.
    pub fn put_in(&mut self, kind: KindId, first: usize, effort: &mut Effort) -> bool {
        let job = self.job;
        let mut refused = Vec::new();
        while let Some(found) = self.best_move(kind, first, &refused, effort) {
            let Move { sheet: index, opening, pose } = found;
            let doubtful = self.careful && job.is_awkward(self.sheets[index].panel);
            let sheet = self.touch(index);
            let before = doubtful.then(|| sheet.tree.clone());
            let size = job.kind(kind).poses[pose].size;
            let piece = sheet.tree.add(Content::Piece(kind, pose as u8), size);
            sheet.tree.insert(sheet.openings[opening].spot, piece);

            match before {
                Some(before) if !sheet.is_sound(job, &effort.meter) => sheet.tree = before,
                _ => {
                    sheet.free -= job.kind(kind).area;
                    effort.meter.spend(sheet.survey(job));
                    return true;
                }
            }

            refused.push(found);
            let most = if effort.meter.is_spent() { REFUSALS_WHEN_SPENT } else { REFUSALS };
            if refused.len() >= most {
                break;
            }
        }
        false
    }

    fn best_move(
        &self,
        kind: KindId,
        first: usize,
        refused: &[Move],
        effort: &mut Effort,
    ) -> Option<Move> {
        let kind = self.job.kind(kind);
        let mut best = None;
        let mut least = f64::INFINITY;
        let mut ticks = work::see_sheets(self.sheets.len() - first);
        for (index, sheet) in self.sheets.iter().enumerate().skip(first) {
            if sheet.largest < kind.area {
                continue;
            }

            for (pose, size) in kind.poses.iter().map(|pose| pose.size).enumerate() {
                if !holds(sheet.widest, size) {
                    continue;
                }

                ticks += work::see_openings(sheet.openings.len());
                for (number, opening) in sheet.openings.iter().enumerate() {
                    if !holds(opening.size, size) {
                        continue;
                    }
                    let misfit = misfit(opening.size, size) + THRIFT * sheet.free;
                    let candidate = Move { sheet: index, opening: number, pose };
                    if misfit < least
                        && !refused.contains(&candidate)
                        && (best.is_none() || effort.fraction() >= BLINK)
                    {
                        best = Some(candidate);
                        least = misfit;
                    }
                }
            }
        }

        effort.meter.spend(ticks);
        best
    }
}

/// How badly a box suits an opening that holds it.
fn misfit(opening: Extent, size: Extent) -> f64 {
    let spare = [opening[0] - size[0], opening[1] - size[1]];
    let lesser = |of: Extent| area([spare[0], of[1]]).min(area([of[0], spare[1]]));
    lesser(size) + 0.35 * lesser(opening) + 0.07 * area(opening)
}
