//! What hardware and banding cost, and the estimates of the time that putting together takes.

use std::sync::Arc;

use super::{Edging, Hardware, Holding, Joining};
use crate::base::units::{Length, Money, Time};

/// A joint less rigid than this has nothing to hold its parts in line while it is fixed.
const LEAST_SELF_LOCATING: f64 = 0.4;

/// Ten years. No one place takes longer, so that the sum over a whole design cannot overflow.
const LONGEST: Time = Time::seconds(315_360_000);

#[derive(Clone, Debug, Default)]
pub struct PriceList {
    pub lines: Vec<PriceLine>,
    /// To glue and clamp one joint.
    pub glue_time: Time,
    /// To line up a joint that does not hold itself in line.
    pub align_time: Time,
    /// To fit one of something that no line has a time for.
    pub hardware_time: Time,
}

#[derive(Clone, Debug)]
pub struct PriceLine {
    pub name: Arc<str>,
    /// Empty for any size.
    pub size: Vec<Length>,
    /// For one pack.
    pub price: Option<Money>,
    pub pack: Option<Pack>,
    pub time: Option<Time>,
}

/// How much is sold at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pack {
    Box(u64),
    Roll(Length),
}

impl PriceLine {
    /// A line for `screw` covers `Pocket screws` too.
    fn covers(&self, name: &str, size: &[Length]) -> bool {
        let [name, own] = [name, &self.name].map(|it| it.trim_end_matches(['s', 'S']).as_bytes());
        let Some(start) = name.len().checked_sub(own.len()) else { return false };
        name[start..].eq_ignore_ascii_case(own)
            && name[..start].last().is_none_or(|before| matches!(before, b' ' | b'-'))
            && (self.size.is_empty() || self.size == size)
    }

    fn price_of(&self, packs: u64) -> Option<Money> {
        Some(Money(multiple(self.price?.0, packs)))
    }
}

impl PriceList {
    /// The `wanted` line that names a thing most closely, and of those the last.
    fn line(
        &self,
        names: &[&str],
        size: &[Length],
        wanted: impl Fn(&PriceLine) -> bool,
    ) -> Option<&PriceLine> {
        let covers = |line: &&PriceLine| names.iter().any(|name| line.covers(name, size));
        let lines = self.lines.iter().filter(|line| wanted(line)).filter(covers);
        lines.max_by_key(|line| (line.name.split(' ').count(), line.size.len()))
    }

    /// Of all of it, in whole packs.
    pub fn hardware_price(&self, hardware: &Hardware) -> Option<Money> {
        if let Some(each) = hardware.price {
            return Some(Money(multiple(each.0, hardware.count)));
        }

        let is_priced =
            |line: &PriceLine| line.price.is_some() && !matches!(line.pack, Some(Pack::Roll(_)));
        let line = self.line(&[&hardware.name], &hardware.size, is_priced)?;
        let in_a_box = if let Some(Pack::Box(count)) = line.pack { count } else { 1 };
        line.price_of(hardware.count.div_ceil(in_a_box))
    }

    /// Of so much banding, in whole rolls.
    pub fn banding_price(&self, edging: &Edging, length: Length) -> Option<Money> {
        let is_by_length = |line: &PriceLine| matches!(line.pack, Some(Pack::Roll(_)));
        let size = [edging.thickness];
        let of_its_kind = edging.kind.as_ref().and_then(|kind| {
            let is_named = |line: &PriceLine| is_by_length(line) && &*line.name != "banding";
            self.line(&[kind, &format!("{kind} banding")], &size, is_named)
        });

        let line = of_its_kind.or_else(|| self.line(&["banding"], &size, is_by_length))?;
        let Some(Pack::Roll(roll)) = line.pack else { return None };
        line.price_of(length.0.unsigned_abs().div_ceil(roll.0.unsigned_abs()))
    }

    fn time_to_fit(&self, hardware: &Hardware) -> Time {
        let listed = || self.line(&[&hardware.name], &hardware.size, |it| it.time.is_some())?.time;
        hardware.time.or_else(listed).unwrap_or(self.hardware_time)
    }

    /// What it takes to make `copies` of a place that has so many `joints` of one `rigidity`.
    pub fn joining(&self, holding: &Holding, rigidity: f64, joints: u64, copies: u64) -> Joining {
        let glue = if holding.is_glued { self.glue_time } else { Time::ZERO };
        let align = if rigidity < LEAST_SELF_LOCATING { self.align_time } else { Time::ZERO };
        let own = holding.time.map_or(multiple((glue + align).0, joints), |time| time.0);

        let needed = holding.hardware.iter().filter(|hardware| hardware.count > 0);
        let fitting = needed.clone().map(|it| multiple(self.time_to_fit(it).0, it.count));
        let time = Time(multiple(fitting.fold(own, i64::saturating_add), copies));

        let for_all =
            |one: &Hardware| Hardware { count: one.count.saturating_mul(copies), ..one.clone() };
        Joining {
            joints: joints.saturating_mul(copies),
            is_glued: holding.is_glued && joints > 0,
            hardware: needed.map(for_all).collect(),
            time: time.min(LONGEST),
        }
    }
}

fn multiple(each: i64, count: u64) -> i64 {
    each.saturating_mul(i64::try_from(count).unwrap_or(i64::MAX))
}
