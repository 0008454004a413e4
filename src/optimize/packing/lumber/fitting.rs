//! Whether pieces fit a board.

use super::chain::{Members, Nest, PLAIN};
use super::job::{Board, KindId, LumberJob, Pieces};
use super::work;
use crate::base::units::Length;
use crate::optimize::packing::counts::merged;

/// How many ways of sharing pieces among a board's clear stretches are tried.
const MOST_TRIES: u32 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Fits,
    /// They fit, but leave nothing long enough to hold. Adding a long piece may mend that.
    NoHold,
    /// No way to fit them was found, though there may be one.
    Doubtful,
    Overfull,
}

/// The pieces in one clear stretch of a board, and where the first starts.
pub struct Stretch {
    pub start: Length,
    /// The last may end no later than this.
    pub end: Length,
    pub pieces: Pieces,
}

/// A search for a way to share pieces among the clear stretches of a board.
struct Sharing<'a> {
    job: &'a LumberJob<'a>,
    clear: Vec<[Length; 2]>,
    left: Pieces,
    filled: Vec<Stretch>,
    tries: u32,
    doubtful: bool,
}

impl LumberJob<'_> {
    /// The slanted ones of `pieces`, by family.
    pub fn members(&self, pieces: &[(KindId, u32)]) -> Members {
        let families = pieces.iter().map(|&(kind, count)| (self.kinds[kind].family, count));
        merged(families.filter(|&(family, _)| family != PLAIN))
    }

    /// The length of `pieces` end to end with nothing nested.
    fn loose_span(&self, pieces: &[(KindId, u32)]) -> Length {
        let each = pieces
            .iter()
            .map(|&(kind, count)| (self.kinds[kind].length + self.kerf) * i64::from(count));
        each.sum::<Length>() - self.kerf
    }

    fn nest(&self, pieces: &[(KindId, u32)]) -> Nest {
        if pieces.iter().all(|&(kind, _)| self.kinds[kind].family == PLAIN) {
            return Nest { saving: Length::ZERO, is_best: true };
        }
        self.chains.nest(&self.members(pieces), &self.meter)
    }

    /// The length of `pieces` end to end in the best order known.
    pub fn span(&self, pieces: &[(KindId, u32)]) -> Length {
        self.loose_span(pieces) - self.nest(pieces).saving
    }

    /// How far along `board` these pieces may reach and leave something to hold.
    pub fn reach(&self, board: &Board, pieces: &[(KindId, u32)]) -> Length {
        let holds = pieces.iter().any(|&(kind, _)| {
            let kind = &self.kinds[kind];
            kind.length >= self.hold || (kind.length == board.length && kind.family == PLAIN)
        });
        if holds { board.length } else { board.length - self.hold - self.kerf }
    }

    pub fn fits(&self, board: &Board, pieces: &[(KindId, u32)]) -> bool {
        self.verdict_within(board, pieces, self.reach(board, pieces)) == Verdict::Fits
    }

    /// `pieces` may be in any order.
    pub fn verdict(&self, board: &Board, pieces: &[(KindId, u32)]) -> Verdict {
        let reach = self.reach(board, pieces);
        match self.verdict_within(board, pieces, reach) {
            Verdict::Overfull if reach < board.length => {
                match self.verdict_within(board, pieces, board.length) {
                    Verdict::Fits => Verdict::NoHold,
                    verdict => verdict,
                }
            }
            verdict => verdict,
        }
    }

    fn verdict_within(&self, board: &Board, pieces: &[(KindId, u32)], reach: Length) -> Verdict {
        self.meter.spend(work::verdict(pieces.len()));
        let loose = self.loose_span(pieces);
        if board.clear.iter().any(|&[start, end]| start + loose <= end.min(reach)) {
            return Verdict::Fits;
        }

        let [[start, end]] = board.clear[..] else {
            return self
                .shared_out(board, pieces, reach)
                .map_or_else(|verdict| verdict, |_| Verdict::Fits);
        };

        let length = end.min(reach) - start;
        if self.least(pieces) > (length + self.kerf).to_nm() {
            return Verdict::Overfull;
        }

        match self.nest(pieces) {
            nest if loose - nest.saving <= length => Verdict::Fits,
            nest if nest.is_best => Verdict::Overfull,
            _ => Verdict::Doubtful,
        }
    }

    /// Which of `pieces` go in which clear stretch of `board`, if they fit within `reach`.
    pub fn shared_out(
        &self,
        board: &Board,
        pieces: &[(KindId, u32)],
        reach: Length,
    ) -> Result<Vec<Stretch>, Verdict> {
        let clear = board.clear.iter().map(|&[start, end]| [start, end.min(reach)]);
        let mut sharing = Sharing {
            job: self,
            clear: clear.filter(|[start, end]| start < end).collect(),
            left: merged(pieces.iter().copied()),
            filled: Vec::new(),
            tries: 0,
            doubtful: false,
        };

        self.meter.spend(work::START_SHARING);
        if sharing.open(0, Length::ZERO) {
            return Ok(sharing.filled);
        }

        // One stretch may take them all, however long the search for it would have been.
        let loose = self.loose_span(pieces);
        match sharing.clear.iter().find(|&&[start, end]| start + loose <= end) {
            Some(&[start, end]) => Ok(vec![Stretch { start, end, pieces: sharing.left }]),
            None if sharing.doubtful => Err(Verdict::Doubtful),
            None => Err(Verdict::Overfull),
        }
    }
}

impl Sharing<'_> {
    /// Whether what is left fits from `stretch` on, starting no earlier than `from`.
    fn open(&mut self, stretch: usize, from: Length) -> bool {
        let Some(&(longest, _)) = self.left.iter().find(|&&(_, count)| count > 0) else {
            return true;
        };

        let lengths = self.clear[stretch..].iter().map(|&[start, end]| end - start);
        let room: Length = lengths.clone().map(|length| length + self.job.kerf).sum();
        if lengths.max() < Some(self.job.kinds[longest].length)
            || self.job.least(&self.left) > room.to_nm()
        {
            return false;
        }

        let [start, end] = self.clear[stretch];
        self.fill(stretch, &mut Stretch { start: start.max(from), end, pieces: Pieces::new() }, 0)
    }

    fn fill(&mut self, stretch: usize, current: &mut Stretch, next: usize) -> bool {
        let job = self.job;
        job.meter.spend(work::FILL_STRETCH);
        let Some(&(kind, left)) = self.left.get(next) else {
            self.tries += 1;
            let nest = job.nest(&current.pieces);
            let end = current.start + job.loose_span(&current.pieces) - nest.saving;
            if end > current.end && !current.pieces.is_empty() {
                self.doubtful |= !nest.is_best;
                return false;
            }
            self.filled.push(Stretch { pieces: current.pieces.clone(), ..*current });
            let done = self.open(stretch + 1, end + job.kerf);
            if !done {
                self.filled.pop();
            }
            return done;
        };

        let length = current.end - current.start;
        let room = (length + job.kerf).to_nm() - job.least(&current.pieces);
        let fit = (room / job.kinds[kind].least.to_nm()) as u32;
        let most = if job.kinds[kind].length > length { 0 } else { left.min(fit) };
        let fewest = if stretch + 1 == self.clear.len() { left } else { 0 };
        for count in (fewest..=most).rev() {
            if self.tries >= MOST_TRIES {
                self.doubtful = true;
                break;
            }
            let before = current.pieces.len();
            current.pieces.extend((count > 0).then_some((kind, count)));
            self.left[next].1 = left - count;
            let done = self.fill(stretch, current, next + 1);
            self.left[next].1 = left;
            current.pieces.truncate(before);
            if done {
                return true;
            }
        }
        false
    }
}
