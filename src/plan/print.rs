//! From a plan to the text of a `.cut` file.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;

use super::{Blade, Buy, Cut, FORMAT, Guide, Measure, Piece, Plan, Settings, Stacking, Step};
use crate::design::{Design, ToolKind};
use crate::units::{Angle, Length, Unit};

/// The plan's text, which parses back to the same plan.
pub fn print(design: &Design, plan: &Plan) -> String {
    Printer { design, plan }.to_string()
}

/// `96in`, or `96in x 48in` for a sheet.
pub fn stock_size(unit: Unit, length: Length, width: Option<Length>) -> String {
    [Some(length), width].into_iter().flatten().map(|side| unit.exact(side)).join(" x ")
}

/// Whether pieces are held against a fence at this kind of tool.
pub fn has_fence(kind: ToolKind) -> bool {
    matches!(kind, ToolKind::MiterSaw | ToolKind::TableSaw | ToolKind::PanelSaw)
}

impl Display for Piece {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stock(name) => f.write_str(name),
            Self::Part { name, number: None } => write!(f, "@{name}"),
            Self::Part { name, number: Some(number) } => write!(f, "@{name}#{number}"),
        }
    }
}

struct Printer<'a> {
    design: &'a Design,
    plan: &'a Plan,
}

/// The set-up that a cut is worded for.
#[derive(Clone, Copy, Default)]
struct Saw {
    has_fence: bool,
    settings: Settings,
}

impl Display for Printer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "format {FORMAT}")?;
        if !(self.plan.overrides.is_empty() && self.plan.choices.is_empty()) {
            writeln!(f)?;
        }
        for (name, value) in &self.plan.overrides {
            let mut lines = value.lines().filter_map(|line| line.split("//").next());
            writeln!(f, "set {name} = {}", lines.join(" ").trim())?;
        }
        for (name, value) in &self.plan.choices {
            writeln!(f, "choose {name} = {value}")?;
        }
        let (mut saw, mut was_buying) = (Saw::default(), None);
        for step in &self.plan.steps {
            let is_buying = matches!(step, Step::Buy(_));
            if was_buying.replace(is_buying) != Some(is_buying)
                || matches!(step, Step::Setup { .. })
            {
                writeln!(f)?;
            }
            if let Step::Setup { tool: name, settings } = step {
                let tool = self.design.tools.iter().find(|tool| tool.name == *name);
                let has_fence = tool.is_some_and(|tool| has_fence(tool.kind));
                saw = Saw { has_fence, settings: *settings };
            }
            let mut line = Sentence { f, unit: self.design.unit, readings: Vec::new() };
            line.step(step, saw)?;
            line.end()?;
        }
        Ok(())
    }
}

/// One line, with the tape readings that its comment will give.
struct Sentence<'a, 'b> {
    f: &'a mut Formatter<'b>,
    unit: Unit,
    readings: Vec<(Length, bool)>,
}

impl Sentence<'_, '_> {
    /// The exact text of a length that someone must measure.
    fn measure(&mut self, length: Length) -> String {
        self.readings.push((length, length.round_to(self.unit.tape()) == length));
        self.unit.exact(length)
    }

    fn end(self) -> fmt::Result {
        if self.readings.iter().any(|&(_, is_on_a_mark)| !is_on_a_mark) {
            let marks = self.readings.iter().map(|&(length, _)| self.unit.on_tape(length));
            write!(self.f, "  // {}", marks.format(", "))?;
        }
        writeln!(self.f)
    }

    fn step(&mut self, step: &Step, saw: Saw) -> fmt::Result {
        match step {
            Step::Buy(buy) => self.buy(buy),
            Step::Setup { tool, settings } => self.setup(tool, settings),
            Step::Cut(cut) => self.cut(cut, saw),
            Step::Channel(cut) => {
                let (kind, piece) = (cut.kind.name(), &cut.piece);
                let [up, from] = [cut.pose.up.name(), cut.pose.from.name()];
                let [at, width] = [cut.at, cut.width].map(|length| self.measure(length));
                write!(self.f, "{kind} {piece}: {up} up, {at} from {from}, {width} wide")
            }
            Step::Drill(hole) => {
                let at =
                    hole.at.map(|(side, at)| format!("{} from {}", self.measure(at), side.name()));
                write!(self.f, "drill {}: into {}, {}", hole.piece, hole.into.name(), at.join(", "))
            }
            Step::Label { piece, part } => write!(self.f, "label {piece} -> {part}"),
        }
    }

    fn buy(&mut self, Buy { pieces, material, length, width, price, offer }: &Buy) -> fmt::Result {
        let size = stock_size(self.unit, *length, *width);
        write!(self.f, "buy {}: {material} {size} at {price}", pieces.iter().format(", "))?;
        offer.map_or(Ok(()), |offer| write!(self.f, " offer {offer}"))
    }

    fn setup(&mut self, tool: &str, settings: &Settings) -> fmt::Result {
        let angle = |name, angle: Angle| (angle != Angle::ZERO).then(|| (name, angle.to_string()));
        let fields = [
            settings.guide.map(|guide| match guide {
                Guide::Stop(at) => ("stop", self.measure(at)),
                Guide::Fence(at) => ("fence", self.measure(at)),
            }),
            angle("miter", settings.miter),
            angle("bevel", settings.bevel),
            settings.depth.map(|depth| ("depth", self.measure(depth))),
            settings.bit.map(|bit| ("bit", self.unit.exact(bit))),
        ];
        let mut fields = fields.iter().flatten().map(|(name, value)| format!("{name} = {value}"));
        match fields.join(", ").as_str() {
            "" => write!(self.f, "setup {tool}"),
            fields => write!(self.f, "setup {tool} {{ {fields} }}"),
        }
    }

    fn cut(&mut self, cut: &Cut, saw: Saw) -> fmt::Result {
        let joint = if cut.stacking == Stacking::Abreast { " beside " } else { " on " };
        let stack = cut.pieces.iter().map(|one| &one.piece).format(joint);
        write!(self.f, "cut {stack}: {} up, ", cut.pose.up.name())?;
        let from = cut.pose.from.name();
        let is_rip = matches!(saw.settings.guide, Some(Guide::Fence(_)));
        let back = (cut.pose.up.axis() != cut.pose.from.axis()).then(|| cut.pose.fence().name());
        if let Some(back) = back.filter(|_| saw.has_fence && !is_rip) {
            write!(self.f, "{back} to fence, ")?;
        }
        match cut.measure {
            Measure::Guided if is_rip => write!(self.f, "{from} to fence")?,
            Measure::Guided => write!(self.f, "{from} to stop")?,
            Measure::Mark { at, blade } => {
                let at = self.measure(at);
                write!(self.f, "mark {at} from {from}")?;
                let is_slanted = saw.settings.miter != Angle::ZERO;
                if let Some(back) = back.filter(|_| is_slanted && !saw.has_fence) {
                    write!(self.f, " along {back}")?;
                }
                let blade = if blade == Blade::Beyond { "beyond" } else { "before" };
                write!(self.f, ", blade {blade}")?;
            }
        }
        for (index, one) in cut.pieces.iter().enumerate() {
            let [measured, rest] = [&one.measured, &one.rest]
                .map(|side| side.as_ref().map_or(&"waste" as &dyn Display, |piece| piece));
            write!(self.f, "{} {measured}, {rest}", if index == 0 { " ->" } else { ";" })?;
        }
        Ok(())
    }
}
