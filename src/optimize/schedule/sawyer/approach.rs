//! How one seam is best cut: from which side, on which saw, and whether to size or a little over.

use super::{MOST_PEELED, Sawyer};
use crate::base::geometry::{Axis, Side};
use crate::base::units::{Length, Unit};
use crate::design::Shortcut;
use crate::optimize::schedule::lapse::{Datums, Lapse};
use crate::optimize::schedule::loaded::{Loaded, Parting};
use crate::optimize::schedule::seams::{Held, Seam};
use crate::optimize::schedule::shop::SquareCut;
use crate::optimize::schedule::stance::FLUSH;
use crate::optimize::schedule::way::Way;
use crate::optimize::schedule::way_finder::CutTask;

pub struct Approach<'a> {
    pub parting: Parting<'a>,
    pub way: Way,
    /// Whether the measured side is the one inside the seam.
    pub measures_blank: bool,
    /// How much is left on, for a later cut to take to size.
    pub spare: Length,
    pub care: Care,
}

/// How well a cut keeps to good practice, the best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Care {
    Full,
    /// A size is left to a mark though a guide could repeat it, or to be what remains.
    Loose,
    /// The line is marked for the blanks past it, and those before it are sized by the way.
    Backward,
    Lapse(Lapse),
}

/// What is left on a piece that is to be sawn again, where there is room for it.
fn ample_spare(unit: Unit) -> Length {
    if unit == Unit::Inch { Length::INCH / 4 } else { Length::mm(6) }
}

impl Sawyer<'_> {
    /// `None` if the seam runs through a blank, or no saw may cut it as the piece now is.
    pub(super) fn approach<'h>(
        &mut self,
        loaded: &Loaded<'h>,
        seam: &Seam,
    ) -> Option<Approach<'h>> {
        let room = seam.room(&loaded.held)?;
        let parting = loaded.parted(seam);
        let task = CutTask {
            material: self.material,
            piece: &loaded.piece,
            face: seam.face,
            room,
            datums: self.datums(loaded, seam, &parting),
            must_match: self.sizes_an_equal(loaded, seam, &parting),
        };
        let Some((way, measures_blank)) = self.shop.best_way(&task, self.policy.tools) else {
            self.refusal.get_or_insert_with(|| self.shop.refusal(&task));
            return None;
        };
        if way.lapse != Lapse::None && !self.is_permitted(&task, way.lapse, seam, &parting) {
            self.declined_a_lapse = true;
            return None;
        }

        let is_loose = (task.must_match && !way.gauge.can_repeat())
            || self.leaves_a_remainder(loaded, seam, &parting);
        let care = match way.lapse {
            Lapse::None if is_loose => Care::Loose,
            Lapse::None if seam.is_backward(&parting.beyond) => Care::Backward,
            Lapse::None => Care::Full,
            lapse => Care::Lapse(lapse),
        };
        let to_size = Approach { parting, way, measures_blank, spare: Length::ZERO, care };
        if care != Care::Loose {
            return Some(to_size);
        }

        Some(match self.oversize(loaded, seam, &task, &to_size) {
            Some((way, spare)) => {
                Approach { way, measures_blank: true, spare, care: Care::Full, ..to_size }
            }
            None => to_size,
        })
    }

    fn datums(&self, loaded: &Loaded, seam: &Seam, Parting { inside, beyond }: &Parting) -> Datums {
        let normal = seam.face.normal;
        let is_touched = |side: Side| inside.iter().any(|blank| loaded.touches(blank, side));

        let opposite = seam.axis.map(|axis| Side::new(axis, normal[axis] < 0.0));
        // A blank that merely reaches the stock's far end has no sawn datum there.
        let is_sawn = |side: Side| !side.is_high() || beyond.is_empty() || inside.len() == 1;
        let best = opposite.filter(|&side| is_touched(side) && is_sawn(side));
        // A first miter is marked from its own end, since a board is seldom quite its stated length.
        let starts_slanted =
            beyond.is_empty() && seam.axis == Some(0) && normal[0] < 0.0 && normal[0] > -1.0;
        let mut datums = Datums::new(best.or(starts_slanted.then_some(Side::Start)));
        if !self.shop.design.is_nominal(self.stock) {
            return datums;
        }

        let stock = self.shop.design.stock[self.stock].size;
        for &side in &self.shop.ragged_sides {
            let as_it_came = if side.is_high() { stock[side.axis()].to_nm() } else { 0.0 };
            if (loaded.piece.bound(side) - as_it_came).abs() < FLUSH {
                datums.keep_off_fences(side);
            }
        }
        for side in [Side::End, Side::Far] {
            let is_factory_side = loaded.piece.bound(side) > stock[side.axis()].to_nm() - FLUSH;
            if is_factory_side && !is_touched(side) {
                datums.shun(side);
            }
        }
        match seam.square_to() {
            Some(axis) if normal[axis] > 0.0 || !beyond.is_empty() => {
                datums.shun(Side::new(axis, true));
            }
            Some(_) => datums.let_any_side_follow_fence(),
            None => {}
        }
        datums
    }

    /// Whether the seam sizes a blank that has an equal elsewhere, at a size that a guide can repeat.
    fn sizes_an_equal(&self, loaded: &Loaded, seam: &Seam, parting: &Parting) -> bool {
        let is_wanted = !self.shop.design.practice.allows(Shortcut::UnmatchedCuts);
        let Some(axis) = seam.square_to().filter(|_| is_wanted) else { return false };
        let datum = Side::new(axis, seam.face.normal[axis] < 0.0);
        let sized = parting.finished(seam).filter(|blank| loaded.touches(blank, datum));

        sized.clone().any(|blank| {
            let size = blank.outline.shape.size;
            let equals = self.blanks[blank.index as usize].equals as usize;
            let in_this_cut = || sized.clone().filter(|one| one.outline.shape.size == size).count();
            equals > 1 && self.can_be_guided(blank, axis) && in_this_cut() < equals
        })
    }

    /// Whether a stop or a fence would give a blank its size, if it came a little over.
    fn can_be_guided(&self, blank: &Held, axis: Axis) -> bool {
        let [length, width, _] = blank.outline.shape.size;
        let mut size = [length, width];
        let low = size[axis];
        size[axis] += ample_spare(self.shop.design.unit);

        let kerf =
            self.shop.saws(self.material).map(|(_, tool)| tool.kerf).max().unwrap_or_default();
        self.shop.can_repeat(SquareCut { material: self.material, kerf, size, axis, low })
    }

    /// Whether the seam ends a row, whose last blank would then be only what the others leave.
    fn leaves_a_remainder(&self, loaded: &Loaded, seam: &Seam, parting: &Parting) -> bool {
        let matters = self.shop.design.is_nominal(self.stock) && loaded.held.len() <= MOST_PEELED;
        let Some(axis) = seam.square_to().filter(|&axis| matters && seam.face.normal[axis] > 0.0)
        else {
            return false;
        };
        let first = parting.inside.iter().map(|blank| blank.at[axis]).fold(f64::MAX, f64::min);
        parting.finished(seam).any(|blank| blank.at[axis] > first + FLUSH)
    }

    fn is_permitted(&self, task: &CutTask, lapse: Lapse, seam: &Seam, parting: &Parting) -> bool {
        let permits = |blank: &Held| self.permit(blank) >= lapse;
        if !lapse.is_rough() {
            return parting.inside.iter().chain(&parting.beyond).any(permits);
        }

        let with_any_kerf =
            self.shop.best_way(&CutTask { room: f64::MAX, ..*task }, self.policy.tools);
        let only_saves_a_kerf = with_any_kerf.is_some_and(|(way, _)| !way.lapse.is_rough());
        let permits_as_slant = |blank: &Held| {
            // A cut past a slant's point leaves no side on its blank.
            permits(blank) || (seam.finishes_nothing() && self.permit(blank).is_rough())
        };
        !only_saves_a_kerf && parting.finished(seam).all(permits_as_slant)
    }

    /// The cut that parts the piece a little past the seam, and how far past, if there is room.
    fn oversize(
        &self,
        loaded: &Loaded,
        seam: &Seam,
        task: &CutTask,
        to_size: &Approach,
    ) -> Option<(Way, Length)> {
        let axis = seam.square_to().filter(|&axis| seam.face.normal[axis] > 0.0)?;
        let unit = self.shop.design.unit;
        let kerf = self.shop.design.tools[to_size.way.station.tool].kerf;
        // A row's own seams may need spare wood in their turn.
        let ends_a_row = self.leaves_a_remainder(loaded, seam, &to_size.parting);
        let ample = ample_spare(unit) * if ends_a_row { 3 } else { 1 };

        let beyond = &to_size.parting.beyond;
        let (room, spare) = if beyond.is_empty() {
            // With only waste past it, the cut is worth making twice if it takes a real piece off.
            let waste = Length::nearest(loaded.piece.high[axis] - seam.face.offset);
            (f64::MAX, Some(ample).filter(|_| waste > ample * 3)?)
        } else {
            let slack = if self.may_slide(beyond) { loaded.slack(beyond, axis) } else { 0.0 };
            let room = task.room + slack;
            // Half is kept for the seams further on.
            let free = Length::nearest(room) - kerf;
            let marks = (free / 2).min(ample).0 / unit.tape().0;
            (room, Some(unit.tape() * marks.max(1)).filter(|&spare| spare <= free)?)
        };

        // The cut need not be exact, so it may as well be at a mark of the tape.
        let distance = Length::nearest(seam.face.offset - loaded.piece.low[axis]) + spare;
        let past_a_mark = Length(distance.0 % unit.tape().0);
        let spare = if spare - past_a_mark >= unit.tape() { spare - past_a_mark } else { spare };

        let task = CutTask {
            face: seam.face.raised(spare.to_nm()),
            room: room - spare.to_nm(),
            must_match: false,
            ..*task
        };
        let (way, measures_blank) = self.shop.best_way(&task, self.policy.tools)?;
        (measures_blank && way.lapse == Lapse::None).then_some((way, spare))
    }
}
