//! Sheets being worked on, the pieces that are in none of them, and a way to undo a change.

use super::effort::Effort;
use super::job::{Extent, Job, KindId, area, holds};
use super::pattern::{self, Pattern};
use super::tree::{Content, NodeId, ROOT, Space, Tree};

/// How often the best spot so far is passed over, so that no choice is always made.
const BLINK: f64 = 0.03;

/// How much a sheet's free area counts against a spot in it, so that full sheets fill first.
const THRIFT: f64 = 0.07;

/// How many spots a piece is tried at, where defects or reach can refuse it: while there is
/// effort left, and after.
const REFUSALS: [usize; 2] = [12, 4];

#[derive(Clone)]
pub struct Sheet {
    pub panel: usize,
    pub tree: Tree,
    /// The area that no piece covers.
    pub free: f64,
    spaces: Vec<Space>,
    /// The area of the largest space.
    pub largest: f64,
    /// The greatest length and the greatest width among the spaces.
    widest: Extent,
}

impl Sheet {
    pub fn new(job: &Job, panel: usize, tree: Tree) -> Self {
        let filled: f64 = tree.pieces().map(|(_, kind)| job.kind(kind).area).sum();
        let free = job.panels[panel].area - filled;
        let mut sheet =
            Self { panel, tree, free, spaces: Vec::new(), largest: 0.0, widest: [0, 0] };
        sheet.survey(job);
        sheet
    }

    /// Lists the spaces afresh, and gives the ticks that the change to the tree took.
    fn survey(&mut self, job: &Job) -> u64 {
        self.spaces.clear();
        self.tree.spaces(ROOT, job.panels[self.panel].size, job.least, &mut self.spaces);
        (self.largest, self.widest) = (0.0, [0, 0]);
        for space in &self.spaces {
            self.largest = self.largest.max(area(space.size));
            self.widest = [0, 1].map(|axis| self.widest[axis].max(space.size[axis]));
        }
        90 + 11 * self.tree.span() as u64
    }

    fn copy(&mut self, other: &Self) {
        self.tree.copy(&other.tree);
        self.spaces.clone_from(&other.spaces);
        (self.panel, self.free) = (other.panel, other.free);
        (self.largest, self.widest) = (other.largest, other.widest);
    }

    /// Whether defects and reach allow the sheet as it stands.
    pub fn is_sound(&self, job: &Job, effort: &mut Effort) -> bool {
        pattern::is_sound(job, self.panel, &self.tree, effort)
    }
}

/// A sheet, a space in it, and a pose.
type Move = (usize, usize, usize);

pub struct Bench<'a> {
    pub job: &'a Job<'a>,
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

impl<'a> Bench<'a> {
    pub fn new(job: &'a Job<'a>, sheets: Vec<Sheet>, loose: Vec<KindId>) -> Self {
        let touched = Vec::new();
        let originals = Vec::new();
        let loose_before = loose.clone();
        Self { job, sheets, loose, careful: true, touched, originals, loose_before }
    }

    /// A bench with every sheet of the patterns, and nothing loose.
    pub fn of(job: &'a Job<'a>, patterns: &[Pattern]) -> Self {
        let sheets = patterns.iter().flat_map(|pattern| {
            let sheet = Sheet::new(job, pattern.panel, pattern.tree.clone());
            std::iter::repeat_n(sheet, pattern.count as usize)
        });
        Self::new(job, sheets.collect(), Vec::new())
    }

    /// The sheets that are in use.
    pub fn patterns(&self) -> Vec<Pattern> {
        let used = self.sheets.iter().filter(|sheet| !sheet.tree.is_empty());
        used.map(|it| Pattern { panel: it.panel, tree: it.tree.clone(), count: 1 }).collect()
    }

    /// Each changed sheet, as it was and as it is.
    pub fn changes(&self) -> impl Iterator<Item = (&Sheet, &Sheet)> {
        self.originals.iter().zip(self.touched.iter().map(|&sheet| &self.sheets[sheet]))
    }

    pub fn keep(&mut self) {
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
        effort.spend(sheet.survey(self.job));
    }

    /// Puts a piece where it fits best among the sheets from `first` on, if it fits at all.
    pub fn put_in(&mut self, kind: KindId, first: usize, effort: &mut Effort) -> bool {
        let job = self.job;
        let mut refused = Vec::new();
        while let Some(found) = self.best_move(kind, first, &refused, effort) {
            let (index, space, pose) = found;
            let doubtful = self.careful && job.is_awkward(self.sheets[index].panel);
            let sheet = self.touch(index);
            let before = doubtful.then(|| sheet.tree.clone());
            let size = job.kind(kind).poses[pose].size;
            let piece = sheet.tree.add(Content::Piece(kind, pose as u8), size);
            sheet.tree.insert(sheet.spaces[space].spot, piece);

            match before {
                Some(before) if !sheet.is_sound(job, effort) => sheet.tree = before,
                _ => {
                    sheet.free -= job.kind(kind).area;
                    effort.spend(sheet.survey(job));
                    return true;
                }
            }

            refused.push(found);
            if refused.len() >= REFUSALS[usize::from(effort.is_over())] {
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
        let mut ticks = 30 + 2 * (self.sheets.len() - first);
        for (index, sheet) in self.sheets.iter().enumerate().skip(first) {
            if sheet.largest < kind.area {
                continue;
            }

            for (pose, size) in kind.poses.iter().map(|pose| pose.size).enumerate() {
                if !holds(sheet.widest, size) {
                    continue;
                }

                ticks += 10 + 4 * sheet.spaces.len();
                for (number, space) in sheet.spaces.iter().enumerate() {
                    if !holds(space.size, size) {
                        continue;
                    }
                    let misfit = misfit(space.size, size) + THRIFT * sheet.free;
                    if misfit < least
                        && !refused.contains(&(index, number, pose))
                        && (best.is_none() || effort.fraction() >= BLINK)
                    {
                        (best, least) = (Some((index, number, pose)), misfit);
                    }
                }
            }
        }

        effort.spend(ticks as u64);
        best
    }
}

/// How badly a box suits a space that holds it.
fn misfit(space: Extent, size: Extent) -> f64 {
    let spare = [space[0] - size[0], space[1] - size[1]];
    let lesser = |of: Extent| area([spare[0], of[1]]).min(area([of[0], spare[1]]));
    lesser(size) + 0.35 * lesser(space) + 0.07 * area(space)
}
