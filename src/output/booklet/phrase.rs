//! One step in plain words.

use itertools::Itertools;

use super::Booklet;
use crate::design::ToolKind;
use crate::output::words::{self, sentence, side};
use crate::plan::{
    Blade, ChannelCut, Cut, CutPiece, Drilling, Guide, Kerf, Measure, Piece, Stacking, Step, Work,
    has_fence,
};
use crate::units::{Angle, Length};

#[derive(Default)]
pub struct Phrase {
    /// A few words, to find the place again.
    pub what: String,
    pub lie: String,
    pub rest: String,
}

pub fn name(piece: &Piece) -> String {
    match piece {
        Piece::Stock(name) => name.clone(),
        Piece::Part { name, number } => words::piece(name, *number),
    }
}

/// `a`, `a and b`, `a, b and c`.
pub fn all_of(things: impl IntoIterator<Item = String>) -> String {
    let mut things = things.into_iter().collect_vec();
    let last = things.pop().unwrap_or_default();
    if things.is_empty() { last } else { format!("{} and {last}", things.join(", ")) }
}

pub fn verb(work: &Work) -> &'static str {
    if matches!(work.settings.guide, Some(Guide::Fence(_))) { "Rip" } else { "Cut" }
}

impl Booklet<'_> {
    fn taped(&self, length: Length) -> String {
        words::taped(self.design.unit, &[length])
    }

    fn tool_kind(&self, work: &Work) -> Option<ToolKind> {
        work.tool.map(|tool| self.design.tools[tool].kind)
    }

    /// How the step at `index` sets its tool for the steps in `done`.
    pub(super) fn settings(&self, index: usize, done: &[usize]) -> String {
        let Step::Setup { settings, .. } = &self.plan.steps[index] else { return String::new() };
        let kind = self.tool_kind(&self.replay.steps[index]);
        let back = if kind.is_some_and(has_fence) { "the fence" } else { "the marked edge" };
        let is_through = done.iter().any(|&step| matches!(self.plan.steps[step], Step::Cut(_)));
        let lean = |name: &str, angle: Angle, [positive, negative]: [&str; 2]| {
            let (way, effect) =
                if angle > Angle::ZERO { ("right", positive) } else { ("left", negative) };
            let degrees = words::degrees(angle);
            let way = if kind == Some(ToolKind::MiterSaw) { format!(" {way}") } else { "".into() };
            (angle != Angle::ZERO)
                .then(|| format!("{name} {degrees}{way}: the measured side is longer {effect}."))
        };
        let (away, at) = (format!("away from {back}"), format!("at {back}"));
        let miter = match is_through {
            true => lean("Miter", settings.miter, [&away, &at]),
            false => (settings.miter != Angle::ZERO)
                .then(|| format!("At {} from square, as drawn.", words::degrees(settings.miter))),
        };
        let is_square = settings.miter == Angle::ZERO && settings.bevel == Angle::ZERO;
        let phrases = [
            settings.guide.map(|guide| match guide {
                Guide::Stop(at) => format!("Stop at {}.", self.taped(at)),
                Guide::Fence(at) => format!("Rip fence at {}.", self.taped(at)),
            }),
            miter,
            lean("Bevel", settings.bevel, ["on top", "underneath"]),
            settings.bit.map(|bit| format!("{} bit.", words::nominal(self.design.unit, &[bit]))),
            settings.depth.map(|depth| format!("{} deep.", self.taped(depth))),
            (is_square && kind != Some(ToolKind::Drill)).then(|| "Blade square.".into()),
        ];
        phrases.into_iter().flatten().join(" ")
    }

    pub(super) fn phrase(&self, index: usize) -> Phrase {
        match &self.plan.steps[index] {
            Step::Cut(cut) => self.cut(cut, index),
            Step::Channel(ChannelCut { kind, piece, pose, at, width }) => Phrase {
                what: format!("Cut a {} in {}", kind.name(), name(piece)),
                rest: String::new(),
                lie: format!(
                    "Into the {}, {} wide, {} the {}.",
                    side(pose.up),
                    self.taped(*width),
                    match *at > Length::ZERO {
                        true => format!("with its nearer wall {} from", self.taped(*at)),
                        false => "at".into(),
                    },
                    side(pose.from),
                ),
            },
            Step::Drill(Drilling { piece, into, at }) => {
                let at = at.map(|(from, at)| format!("{} from the {}", self.taped(at), side(from)));
                Phrase {
                    what: format!("Drill {}", name(piece)),
                    rest: String::new(),
                    lie: format!("Into the {}, {}.", side(*into), all_of(at)),
                }
            }
            Step::Label { piece, part } => Phrase {
                what: format!("Label {} as {}", name(piece), name(part)),
                rest: String::new(),
                lie: "It needs no sawing.".into(),
            },
            Step::Buy(_) | Step::Setup { .. } => Phrase::default(),
        }
    }

    fn cut(&self, cut: &Cut, index: usize) -> Phrase {
        let work = &self.replay.steps[index];
        let sides = cut.pieces.iter().flat_map(|one| [&one.measured, &one.rest]).flatten();
        let parts = sides.clone().filter(|piece| matches!(piece, Piece::Part { .. }));
        let (parts, stack) = (all_of(parts.map(name)), cut.pieces.iter().map(|one| &one.piece));
        let (verb, stack) = (verb(work), all_of(stack.map(name)));
        let what = match parts.is_empty() {
            false => format!("{verb} {parts} from {stack}"),
            true if sides.count() <= cut.pieces.len() => match verb {
                "Rip" => format!("Rip {stack} to width"),
                _ => format!("Trim {stack}"),
            },
            true => format!("{verb} {stack} in two"),
        };
        let results = |is_measured: bool| {
            let one = |(sides, kerf): (&CutPiece, &Kerf)| {
                let piece = if is_measured { &sides.measured } else { &sides.rest };
                piece.as_ref().map_or("waste".into(), |piece| self.result(piece, kerf, is_measured))
            };
            all_of(cut.pieces.iter().zip(&work.kerfs).map(one))
        };
        let measured = match (cut.measure, work.settings.guide) {
            (Measure::Guided, Some(Guide::Stop(_))) => "At the stop",
            (Measure::Guided, _) => "At the fence",
            (Measure::Mark { .. }, _) => "Measured side",
        };
        let (lie, first, rest) = (self.lie(cut, index), results(true), results(false));
        Phrase { what, lie, rest: format!("{measured}: {first}. The rest: {rest}.") }
    }

    /// One side of a cut, with the size to check it by.
    fn result(&self, piece: &Piece, kerf: &Kerf, is_measured: bool) -> String {
        let facing = if is_measured { kerf.plane } else { kerf.plane.flipped() };
        let Some(body) = kerf.piece.inside(&facing.raised(-kerf.width.to_nm() / 2.0)) else {
            return name(piece);
        };
        // A slanted piece's size is worked out, so it may miss a mark by a rounding error.
        let size = body.size().map(|side| {
            let mark = side.round_to(self.design.unit.tape());
            if (mark - side).abs() < Length::MM / 200 { mark } else { side }
        });
        format!("{} ({})", name(piece), self.size(&self.replay.stock[kerf.stock], size))
    }

    /// How the pieces lie, and where the blade goes.
    pub(super) fn lie(&self, cut: &Cut, index: usize) -> String {
        let (work, caution) = (&self.replay.steps[index], self.cautions.get(&index));
        let caution = caution.map(|text| format!(" {}.", sentence(text))).unwrap_or_default();
        let [up, from, back] = [cut.pose.up, cut.pose.from, cut.pose.fence()].map(side);
        let kind = self.tool_kind(work);
        let (fenced, is_rip) = (kind.is_some_and(has_fence), verb(work) == "Rip");
        let stacking = (cut.pieces.len() > 1).then(|| match cut.stacking {
            Stacking::Piled => "piled".to_owned(),
            Stacking::Abreast => "side by side".to_owned(),
        });
        let fence = fenced.then(|| format!("{} to the fence", if is_rip { from } else { back }));
        let stop = cut.measure == Measure::Guided && !is_rip;
        let idle = (cut.measure != Measure::Guided && work.settings.guide.is_some())
            .then(|| "stop out of the way".into());
        let stop = stop.then(|| format!("{from} to the stop")).or(idle);
        let lie = [stacking, Some(format!("{up} up")), fence, stop];
        let lie = sentence(&lie.into_iter().flatten().join(", "));
        let Measure::Mark { at, blade } = cut.measure else { return format!("{lie}.{caution}") };
        let mut mark = format!("Mark {} from the {from}", self.taped(at));
        if work.settings.miter != Angle::ZERO {
            mark += &format!(" along the {back}");
            let other = self.second_mark(cut, work, at).filter(|_| !fenced);
            let front = side(cut.pose.fence().opposite());
            mark.extend(other.map(|at| format!(" and {} along the {front}", self.taped(at))));
        }
        if work.settings.bevel != Angle::ZERO {
            let rides = matches!(kind, Some(ToolKind::TrackSaw | ToolKind::Jigsaw));
            mark += if rides { ", on top" } else { ", at the bottom" };
        }
        let kerf = if blade == Blade::Beyond { cut.pose.from.opposite() } else { cut.pose.from };
        format!("{lie}. {mark}, and saw on the {} side of the line.{caution}", kerf.name())
    }

    /// Where a slanted line leaves a rectangle by the edge opposite its first mark, if it does.
    fn second_mark(&self, cut: &Cut, work: &Work, first: Length) -> Option<Length> {
        let [kerf] = &work.kerfs[..] else { return None };
        let [along, across] =
            [cut.pose.from, cut.pose.fence()].map(|side| kerf.piece.extent()[side.axis()]);
        let at = first.to_nm() + across * work.settings.miter.tan();
        (kerf.piece.is_block() && (0.0..=along).contains(&at)).then(|| Length::nearest(at))
    }
}
