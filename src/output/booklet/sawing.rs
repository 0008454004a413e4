//! What some identical cuts are for, and what comes of them, in plain words.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Booklet;
use super::fold::{Batch, Run};
use super::phrase::{is_rip, name};
use crate::base::geometry::{Plane, Side};
use crate::base::units::Angle;
use crate::design::MaterialKind;
use crate::output::report::{counted, side_noun};
use crate::output::words::{self, all_of};
use crate::plan::{Cut, CutPiece, Guide, Kerf, Measure, Piece, Step, Work};

/// A heading names at most so many parts, or pieces to cut them from. The lines below it have all.
const MOST_NAMED: usize = 4;

/// What pieces are called where many are cut at once.
pub struct Names<'a> {
    /// By the part's name, for those whose pieces need not be told apart: `slat` for `slat[3]`.
    calls: FxHashMap<&'a str, &'a str>,
}

impl<'a> Names<'a> {
    pub fn new(booklet: &'a Booklet) -> Self {
        let all = booklet.replay.stock.iter().flat_map(|bought| &bought.parts);
        let parts = all.into_group_map_by(|made| made.name.as_str());
        // Later steps ask by number for the pieces that get channels and holes.
        let plain = parts.into_iter().filter(|(_, pieces)| {
            pieces.iter().all(|made| made.features.is_empty() && made.workings.is_empty())
                && pieces.iter().map(|made| booklet.kinds.of(made)).all_equal()
        });
        Self { calls: plain.map(|(name, pieces)| (name, booklet.call(pieces[0]))).collect() }
    }

    pub fn of(&self, piece: &Piece) -> String {
        match piece {
            Piece::Part { name, .. } if let Some(&call) = self.calls.get(name.as_str()) => {
                call.into()
            }
            _ => name(piece),
        }
    }

    /// `3 × slat and leg #1`, in the order that they come off.
    fn in_order<'p>(&self, pieces: impl Iterator<Item = &'p Piece>) -> String {
        let counts = pieces.map(|piece| self.of(piece)).dedup_with_count();
        all_of(counts.map(|(count, name)| words::times(count, &name)))
    }

    /// `6 × slat and 2 × leg`, or `8 parts` if they have many names.
    fn tally(&self, parts: &[&Piece]) -> String {
        let mut counts: IndexMap<&str, usize> = IndexMap::new();
        for piece in parts {
            let (Piece::Part { name, .. } | Piece::Stock(name)) = piece;
            *counts.entry(self.calls.get(name.as_str()).copied().unwrap_or(name)).or_default() += 1;
        }
        if counts.len() > MOST_NAMED {
            return counted(parts.len(), "part");
        }
        all_of(counts.into_iter().map(|(name, count)| words::times(count, name)))
    }
}

/// The cuts of one step on paper.
pub struct Sawing<'a> {
    pub booklet: &'a Booklet<'a>,
    pub names: &'a Names<'a>,
    pub batches: &'a [Batch],
    /// The first cut, which the others are like.
    pub cut: &'a Cut,
}

impl<'a> Sawing<'a> {
    /// A few words, to find the place again.
    pub fn heading(&self) -> String {
        let sides = self.steps().flat_map(|step| self.pieces(step));
        let kept = sides.flat_map(|sides| [&sides.measured, &sides.rest]).flatten();
        let parts = kept.filter(|piece| matches!(piece, Piece::Part { .. })).collect_vec();
        let billets = self.billets();
        let verb = if self.is_rip() { "Rip" } else { "Cut" };
        let from = self.sources();

        let ends_in_waste = |run: &Run| self.pieces(run[0]).iter().all(|one| one.rest.is_none());
        let count = self.steps().count();
        match &parts[..] {
            [_, ..] if count == 1 => {
                format!("{verb} {} from {from}", all_of(parts.iter().map(|part| name(part))))
            }
            [_, ..] => format!("{verb} {} from {from}", self.names.tally(&parts)),
            [] if !billets.is_empty() => format!("Rough out {billets} from {from}"),
            [] if self.is_trim() => self.trimming(self.cut.pose.from, &from),
            [] if self.runs().all(ends_in_waste) => match self.cut.pose.from.axis() {
                _ if self.is_slanted() => self.trimming(self.cut.pose.from.opposite(), &from),
                0 if self.is_rip() => format!("Rip {from} to size"),
                0 => format!("Cut {from} to length"),
                _ => format!("{verb} {from} to width"),
            },
            [] if count == self.runs().count() => format!("{verb} {from} in two"),
            [] => {
                let noun = if self.is_rip() { "strip" } else { "piece" };
                format!("{verb} {} from {from}", counted(count * self.cut.pieces.len(), noun))
            }
        }
    }

    /// The pieces that come of it, with sizes to check them by, a line for each batch.
    pub fn results(&self) -> Vec<String> {
        let [only] = self.steps().take(2).collect_vec()[..] else {
            let lines = self.batches.iter().map(|batch| self.line(batch));
            return self.common_size().into_iter().chain(lines).collect();
        };

        let kerfs = self.kerfs(only);
        let layers = || self.cut.pieces.iter().zip(kerfs);
        let rest = all_of(layers().map(|(sides, kerf)| self.rest(sides, kerf)));
        if self.is_trim() {
            return vec![format!("It leaves {rest}.")];
        }
        let measured =
            layers().map(|(sides, kerf)| sized(&sides.measured, self.booklet.measured_size(kerf)));
        vec![format!("{}: {}. The rest: {rest}.", self.measured_side(), all_of(measured))]
    }

    /// The pieces that come of it and are milled next: `r1–r3`.
    fn billets(&self) -> String {
        let layers = self.steps().flat_map(|step| self.pieces(step).iter().zip(self.kerfs(step)));
        let names = layers.flat_map(|(sides, kerf)| {
            let kept = [&sides.measured, &sides.rest].into_iter().flatten().map(name).collect_vec();
            let billets = self.booklet.replay.stock[kerf.stock].billets.iter();
            billets.filter(move |billet| kept.contains(&billet.name))
        });
        words::names(names.map(|billet| billet.name.as_str()))
    }

    /// `Square the start of b1`: a cut that takes only waste off `side`.
    fn trimming(&self, side: Side, pieces: &str) -> String {
        let work = self.work();
        let stock = &self.booklet.replay.stock[work.kerfs[0].stock];
        let is_board = self.booklet.material(stock).kind == MaterialKind::Lumber;

        let verb = if work.settings.miter != Angle::ZERO {
            "Miter"
        } else if work.settings.bevel != Angle::ZERO {
            "Bevel"
        } else if is_board && side.axis() == 0 {
            "Square"
        } else {
            "Trim"
        };
        format!("{verb} the {} of {pieces}", side_noun(side))
    }

    /// The pieces that are picked up.
    fn sources(&self) -> String {
        let pieces = self.runs().flat_map(|run| self.pieces(run[0])).map(|one| &one.piece);
        let pieces = pieces.map(name).collect_vec();
        if pieces.len() <= MOST_NAMED {
            return all_of(pieces);
        }

        let stock = self.runs().flat_map(|run| self.kerfs(run[0])).map(|kerf| kerf.stock);
        let stock = self.booklet.names(stock.unique());
        if self.runs().all(|run| self.is_whole_stock(run)) {
            stock
        } else {
            format!("pieces of {stock}")
        }
    }

    /// `At the stop, each time: 22 in.`
    fn common_size(&self) -> Option<String> {
        let layers = self.cut.pieces.iter().zip(&self.work().kerfs);
        let kept = layers.filter(|(sides, _)| sides.measured.is_some());
        let sizes = all_of(kept.filter_map(|(_, kerf)| self.booklet.measured_size(kerf)).dedup());
        (!sizes.is_empty()).then(|| format!("{}, each time: {sizes}.", self.measured_side()))
    }

    /// `b1 gives 3 × slat, and leaves b1c (12 in).` for each piece of the batch's first stack, and
    /// then which others are cut in the same way.
    fn line(&self, batch: &Batch) -> String {
        let run = &batch[0];
        let last = run[run.len() - 1];
        let layer = |layer: usize| {
            let source = name(&self.pieces(run[0])[layer].piece);
            let rest = self.rest(&self.pieces(last)[layer], &self.kerfs(last)[layer]);
            let cut_off = run.iter().filter_map(|&step| self.pieces(step)[layer].measured.as_ref());
            match self.names.in_order(cut_off).as_str() {
                "" => format!("{source} leaves {rest}."),
                cut_off => format!("{source} gives {cut_off}, and leaves {rest}."),
            }
        };

        let mut line = (0..self.cut.pieces.len()).map(layer).join(" ");
        if self.cut.pieces.len() > 1 && self.runs().nth(1).is_some() {
            line = format!("Together: {line}");
        }
        if batch.len() > 1 {
            line += &format!(" {}", self.likewise(batch));
        }
        line
    }

    /// `Likewise b2–b9.`
    fn likewise(&self, batch: &Batch) -> String {
        let others = &batch[1..];
        if others.len() < MOST_NAMED {
            let stack =
                |run: &Run| self.pieces(run[0]).iter().map(|one| name(&one.piece)).join(" with ");
            return format!("Likewise {}.", all_of(others.iter().map(stack)));
        }

        let stock = others.iter().flat_map(|run| self.kerfs(run[0])).map(|kerf| kerf.stock);
        let stock = self.booklet.names(stock);
        let stacks = match self.cut.pieces.len() {
            1 => String::new(),
            height => format!(", {height} at a time"),
        };
        if self.is_whole_stock(&others[0]) {
            return format!("Likewise {stock}{stacks}.");
        }
        let example = name(&self.pieces(others[0][0])[0].piece);
        format!("Likewise the same piece of each of {stock}{stacks}, starting with {example}.")
    }

    /// Whether a run starts on boards or sheets that have not been cut.
    fn is_whole_stock(&self, run: &Run) -> bool {
        let mut layers = self.pieces(run[0]).iter().zip(self.kerfs(run[0]));
        layers.all(|(one, kerf)| name(&one.piece) == self.booklet.replay.stock[kerf.stock].name)
    }

    fn rest(&self, sides: &CutPiece, kerf: &Kerf) -> String {
        sized(&sides.rest, self.booklet.size_inside(kerf, kerf.plane.flipped()))
    }

    fn measured_side(&self) -> &'static str {
        match (self.cut.measure, self.work().settings.guide) {
            (Measure::Guided, Some(Guide::Stop(_))) => "At the stop",
            (Measure::Guided, _) => "At the fence",
            (Measure::Mark { .. }, _) => "Measured side",
        }
    }

    fn is_trim(&self) -> bool {
        self.cut.pieces.iter().all(|sides| sides.measured.is_none())
    }

    fn is_rip(&self) -> bool {
        is_rip(self.work())
    }

    fn is_slanted(&self) -> bool {
        let settings = self.work().settings;
        settings.miter != Angle::ZERO || settings.bevel != Angle::ZERO
    }

    /// That of the first cut.
    fn work(&self) -> &'a Work {
        &self.booklet.replay.steps[self.batches[0][0][0]]
    }

    fn runs(&self) -> impl Iterator<Item = &'a Run> + use<'a> {
        self.batches.iter().flatten()
    }

    fn steps(&self) -> impl Iterator<Item = usize> + use<'a> {
        self.runs().flatten().copied()
    }

    fn pieces(&self, step: usize) -> &'a [CutPiece] {
        match &self.booklet.plan.steps[step] {
            Step::Cut(cut) => &cut.pieces,
            _ => &[],
        }
    }

    fn kerfs(&self, step: usize) -> &'a [Kerf] {
        &self.booklet.replay.steps[step].kerfs
    }
}

/// `b1a (23 in)`, or `waste`.
fn sized(piece: &Option<Piece>, size: Option<String>) -> String {
    match (piece, size) {
        (Some(piece), Some(size)) => format!("{} ({size})", name(piece)),
        (Some(piece), None) => name(piece),
        (None, _) => "waste".into(),
    }
}

impl Booklet<'_> {
    /// The size to check the measured side of a cut by, if anything is left there.
    pub(super) fn measured_size(&self, kerf: &Kerf) -> Option<String> {
        self.size_inside(kerf, kerf.plane)
    }

    fn size_inside(&self, kerf: &Kerf, middle: Plane) -> Option<String> {
        let body = kerf.piece.inside(&middle.raised(-kerf.width.to_nm() / 2.0))?;
        Some(self.size(&self.replay.stock[kerf.stock], body.size()))
    }
}
