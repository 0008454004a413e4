//! The fields and the edits of one part.

use itertools::Itertools;

use crate::base::geometry::{Axis, Channel, ChannelKind, Feature, Form, Hole, Side, Size, Working};
use crate::base::units::{Angle, Length};
use crate::import::model::block::others;
use crate::import::model::board::Board;
use crate::import::model::profile::Profile;
use crate::import::model::tape::Tape;

/// So many equal holes in a line are a row.
const ROW: std::ops::RangeInclusive<usize> = 4..=200;

/// The cup of a concealed hinge.
const CUP: Length = Length::mm(35);

/// One line of the design, and the features that it makes.
pub struct Edit {
    pub text: String,
    pub features: Vec<Feature>,
}

/// The fields that give a blank's shape. `width` is its material's, if that has one.
pub fn fields(board: &Board, width: Option<Length>, tape: Tape) -> Vec<String> {
    let angles = |name: &str, all: &[Angle]| {
        all.iter()
            .any(|it| *it != Angle::ZERO)
            .then(|| format!("{name} = ({})", all.iter().join(", ")))
    };

    let fields = match &board.profile {
        Profile::Sides { miter, bevel } => vec![
            Some(format!("length = {}", tape.text(board.size[0]))),
            (width != Some(board.size[1])).then(|| format!("width = {}", tape.text(board.size[1]))),
            angles("miter", miter),
            angles("bevel", &bevel[..2]),
            angles("edge_bevel", &bevel[2..]),
        ],
        Profile::Outline(corners) => vec![
            Some(format!(
                "outline = {}",
                list(corners.iter().map(|(at, _)| tuple(at, tape)).collect())
            )),
            angles("edge_bevel", &corners.iter().map(|(_, bevel)| *bevel).collect_vec()),
        ],
    };
    fields.into_iter().flatten().collect()
}

pub fn tuple(lengths: &[Length], tape: Tape) -> String {
    format!("({})", lengths.iter().map(|&length| tape.text(length)).join(", "))
}

/// A list, on several lines if it is long.
pub fn list(items: Vec<String>) -> String {
    const WIDEST: usize = 80;
    let longest = items.iter().map(String::len).max().unwrap_or_default() + 2;
    if longest * items.len() <= WIDEST {
        return format!("({})", items.join(", "));
    }
    let lines = items.chunks((WIDEST / longest).max(1)).map(|line| line.join(", "));
    format!("(\n{},\n)", lines.format(",\n"))
}

pub fn edits(name: &str, board: &Board, tape: Tape) -> Vec<Edit> {
    let speller = Speller { name, size: board.size, tape, board };
    let single = board.features.iter().filter_map(|&feature| {
        let text = match feature {
            Feature::Channel(channel) => speller.channel(channel),
            Feature::Working(working) => speller.working(working)?,
            Feature::Hole(_) => return None,
        };
        Some(Edit { text, features: vec![feature] })
    });
    single.chain(speller.holes()).collect()
}

struct Speller<'a> {
    name: &'a str,
    board: &'a Board,
    size: Size,
    tape: Tape,
}

fn low(axis: Axis) -> &'static str {
    Side::new(axis, false).name()
}

impl Speller<'_> {
    fn call(
        &self,
        verb: &str,
        side: Side,
        arguments: impl IntoIterator<Item = Option<String>>,
    ) -> String {
        format!(
            "{verb}({}.{}, {})",
            self.name,
            side.name(),
            arguments.into_iter().flatten().join(", ")
        )
    }

    fn length(&self, name: &str, length: Length) -> Option<String> {
        Some(format!("{name} = {}", self.tape.text(length)))
    }

    fn pair(&self, name: &str, of: Size, side: Side) -> Option<String> {
        Some(format!("{name} = {}", tuple(&others(side.axis()).map(|axis| of[axis]), self.tape)))
    }

    /// A depth, unless it is right through.
    fn depth(&self, into: Side, depth: Length) -> Option<String> {
        self.length("depth", depth).filter(|_| depth < self.size[into.axis()])
    }

    fn between(&self, working: &Working, axis: Axis) -> Option<String> {
        let [from, to] = [working.low, working.high].map(|corner| self.tape.text(corner[axis]));
        (!working.spans(axis, self.size)).then(|| format!("between = {from}..{to}"))
    }

    fn channel(&self, Channel { kind, into, across, span, depth, skew }: Channel) -> String {
        let [width, depth] = [("width", span[1] - span[0]), ("depth", depth)]
            .map(|(name, it)| self.length(name, it));
        if kind == ChannelKind::Rabbet {
            let from = Side::new(across, span[0] > Length::ZERO);
            return self.call(
                "rabbet",
                into,
                [Some(format!("from = {}", from.name())), width, depth],
            );
        }

        let usual = others(into.axis())[usize::from(kind == ChannelKind::Groove)];
        let from = (across != usual).then(|| format!("from = {}", low(across)));
        let angle = (skew != Angle::ZERO).then(|| format!("angle = {skew}"));
        self.call(kind.name(), into, [self.length("at", span[0]), width, depth, from, angle])
    }

    fn working(&self, working: Working) -> Option<String> {
        let extent = [0, 1, 2].map(|axis| working.extent(axis));
        let side = working.form.side();
        let deep = |name: &str| self.length(name, extent[side.axis()]);
        let [at, size] =
            [("at", working.low), ("size", extent)].map(|(name, of)| self.pair(name, of, side));
        let counted = |verb: &str, count: u32, more: Option<String>| {
            self.call(verb, side, [deep("depth"), Some(format!("count = {count}")), more])
        };

        Some(match working.form {
            Form::Mortise { .. } => {
                self.call("mortise", side, [at, size, self.depth(side, extent[side.axis()])])
            }
            Form::Groove { .. } => self.stopped(&working),
            Form::Notch { .. } => self.notch(&working)?,
            Form::Cutout { radius, .. } => {
                let radius = self.tape.tidy(radius).min(extent[0].min(extent[1]) / 2);
                self.call(
                    "cutout",
                    side,
                    [at, size, self.length("radius", radius).filter(|_| radius > Length::ZERO)],
                )
            }
            Form::Tenon { .. } => {
                let is_centred =
                    |axis: Axis| working.low[axis] + working.high[axis] == self.size[axis];
                self.call(
                    "tenon",
                    side,
                    [
                        deep("length"),
                        size,
                        at.filter(|_| !others(side.axis()).into_iter().all(is_centred)),
                    ],
                )
            }
            Form::Taper { foot, .. } => self.taper(&working, foot),
            Form::Arc { .. } => self.call(
                "arc",
                side,
                [deep("rise"), self.between(&working, others(side.axis())[0])],
            ),
            Form::Crown { .. } => {
                self.call("arc", side, [self.length("rise", -extent[side.axis()])])
            }
            Form::Round { corner: [end, edge] } => self.call(
                "round_corner",
                end,
                [
                    Some(format!("edge = {}", edge.name())),
                    self.length("radius", extent[0].min(extent[1])),
                ],
            ),
            Form::Tails { count, .. } => counted("dovetail_tails", count, None),
            Form::Pins { count, .. } => counted("dovetail_pins", count, None),
            Form::Fingers { count, is_outer, .. } => {
                counted("box_fingers", count, (!is_outer).then(|| "first = false".into()))
            }
            _ => return None,
        })
    }

    fn stopped(&self, working: &Working) -> String {
        let into = working.form.side();
        let [first, second] = others(into.axis());
        let (verb, across, along) = match working.extent(first) >= working.extent(second) {
            true => ("groove", second, first),
            false => ("dado", first, second),
        };

        let sizes = [
            ("at", working.low[across]),
            ("width", working.extent(across)),
            ("depth", working.extent(into.axis())),
        ];
        self.call(
            verb,
            into,
            sizes
                .map(|(name, it)| self.length(name, it))
                .into_iter()
                .chain([self.between(working, along)]),
        )
    }

    fn notch(&self, working: &Working) -> Option<String> {
        let open = Side::ALL[..4]
            .iter()
            .copied()
            .filter(|&side| working.margin(side, self.size) <= Length::ZERO);
        let side = open.min_by_key(|side| working.extent(side.axis()))?;
        let across = 1 - side.axis();
        let sizes = [
            ("at", working.low[across]),
            ("width", working.extent(across)),
            ("depth", working.extent(side.axis())),
        ];
        Some(self.call("notch", side, sizes.map(|(name, it)| self.length(name, it))))
    }

    fn taper(&self, working: &Working, foot: Side) -> String {
        let side = working.form.side();
        let facing = Form::Taper { side: side.opposite(), foot };
        let is_paired = self
            .board
            .features
            .iter()
            .any(|it| matches!(it, Feature::Working(it) if it.form == facing));

        let starts = self.size[0] - working.extent(0);
        let to =
            self.size[side.axis()] - working.extent(side.axis()) * if is_paired { 2 } else { 1 };
        let foot = (foot != Side::End).then(|| format!("foot = {}", foot.name()));
        self.call("taper", side, [self.length("starts", starts), self.length("to", to), foot])
    }

    fn holes(&self) -> Vec<Edit> {
        let line = |hole: &Hole| {
            (hole.into, hole.diameter, hole.depth, hole.centre[others(hole.into.axis())[1]])
        };
        let along = |hole: &Hole| hole.centre[others(hole.into.axis())[0]];
        let holes = self
            .board
            .features
            .iter()
            .filter_map(|it| if let Feature::Hole(hole) = it { Some(*hole) } else { None });
        let holes = holes.sorted_unstable_by_key(|hole| (line(hole), along(hole))).collect_vec();

        let mut edits = Vec::new();
        let mut rest = &holes[..];
        while let [first, later @ ..] = rest {
            let pitch = later.first().map_or(Length::ZERO, |next| along(next) - along(first));
            let is_in_row = |(place, hole): &(usize, &Hole)| {
                line(hole) == line(first) && along(hole) == along(first) + pitch * *place as i64
            };
            let count = rest.iter().enumerate().take_while(is_in_row).take(*ROW.end()).count();
            let count = if ROW.contains(&count) && pitch > first.diameter { count } else { 1 };

            let features = rest[..count].iter().copied().map(Feature::Hole).collect();
            edits.push(Edit { text: self.hole(first, count, pitch), features });
            rest = &rest[count..];
        }
        edits
    }

    fn hole(
        &self,
        &Hole { into, centre, diameter, depth }: &Hole,
        count: usize,
        pitch: Length,
    ) -> String {
        let [at, bit, blind] = [
            self.pair("at", centre, into),
            self.length("diameter", diameter),
            self.depth(into, depth),
        ];
        match count {
            1 if diameter == CUP && into.axis() == 2 && blind.is_some() => {
                self.call("hinge_cup", into, [at, blind])
            }
            1 => self.call("hole", into, [at, bit, blind]),
            _ => {
                let count = Some(format!("count = {count}"));
                self.call(
                    "hole_row",
                    into,
                    [at, count, self.length("pitch", pitch), bit, self.length("depth", depth)],
                )
            }
        }
    }
}
