//! Whether the shop's saws can take a layout apart.

use super::work;
use crate::base::units::Length;
use crate::optimize::packing::Reach;
use crate::optimize::packing::guillotine::{Gap, Rectangle, gaps};
use crate::optimize::packing::meter::Meter;

/// How many cuts may be tried for each blank, before a layout is given up.
const TRIES: usize = 24;

/// Whether cuts that are all in reach free every blank from `piece`.
pub fn comes_apart(
    reach: Reach,
    kerf: i64,
    piece: Rectangle,
    blanks: &mut [Rectangle],
    meter: &Meter,
) -> bool {
    let most = TRIES * (blanks.len() + 4);
    let mut saw = Saw { reach, kerf, tries: most };
    let is_free = saw.frees(piece, blanks);
    meter.spend(work::ask_the_shop(most - saw.tries));
    is_free
}

struct Saw<'a> {
    reach: Reach<'a>,
    kerf: i64,
    tries: usize,
}

impl Saw<'_> {
    fn frees(&mut self, piece: Rectangle, blanks: &mut [Rectangle]) -> bool {
        if blanks.is_empty() || blanks == [piece] {
            return true;
        }

        for axis in 0..2 {
            let order = |blanks: &mut [Rectangle]| blanks.sort_unstable_by_key(|it| it.low[axis]);
            order(blanks);
            for (before, blade) in self.cuts(piece, blanks, axis) {
                if self.tries == 0 {
                    return false;
                }

                self.tries -= 1;
                let kept = (blade - piece.low[axis]).max(0);
                if !(self.reach)(piece.size().map(Length), axis, Length(kept)) {
                    continue;
                }

                let mut below = piece;
                let mut above = piece;
                (below.high[axis], above.low[axis]) = (blade, blade + self.kerf);
                let (low, high) = blanks.split_at_mut(before);
                if self.frees(below, low) && self.frees(above, high) {
                    return true;
                }

                order(blanks);
            }
        }
        false
    }

    /// Each cut along a blank's edge, as the blanks below it and the low side of the blade.
    fn cuts(&self, piece: Rectangle, blanks: &[Rectangle], axis: usize) -> Vec<(usize, i64)> {
        let gaps = gaps(blanks.iter().copied(), axis, self.kerf);
        let sides = |gap: &Gap| [(gap.before, gap.span[0]), (gap.before, gap.span[1] - self.kerf)];
        let mut cuts: Vec<_> = gaps.iter().flat_map(sides).collect();
        cuts.dedup();

        // Halving keeps the recursion shallow.
        cuts.sort_by_key(|&(before, _)| before.abs_diff(blanks.len() / 2));
        let end = blanks.iter().map(|blank| blank.high[axis]).max();
        cuts.extend(end.filter(|&end| end < piece.high[axis]).map(|end| (blanks.len(), end)));
        let start = Some(blanks[0].low[axis]).filter(|&start| start > piece.low[axis]);
        cuts.extend(start.map(|start| (0, start - self.kerf)));
        cuts
    }
}
