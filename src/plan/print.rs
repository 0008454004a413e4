//! From a plan to the text of a `.cut` file.

use std::fmt::{self, Display, Formatter};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::advice::Saw;
use super::clause::{self, Clause};
use super::line::follows;
use super::{
    Blade, Buy, ChannelCut, Cut, FORMAT, Guide, Measure, Piece, Plan, Stacking, Step, WorkingCut,
};
use crate::base::units::{Angle, Length, Unit};
use crate::design::{Design, ToolKind};

/// The plan's text, which parses back to the same plan.
pub fn print(design: &Design, plan: &Plan) -> String {
    print_with_notes(design, plan, &Notes::default())
}

/// Comments that take more than the plan to work out.
#[derive(Default)]
pub struct Notes<'a> {
    /// By the name of the connector.
    pub choices: FxHashMap<&'a str, String>,
    /// By the index of the step.
    pub steps: FxHashMap<usize, String>,
}

pub fn print_with_notes(design: &Design, plan: &Plan, notes: &Notes) -> String {
    Printer { design, plan, notes }.to_string()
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
    notes: &'a Notes<'a>,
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
            let note = self.notes.choices.get(name.as_str()).map(|note| format!("  // {note}"));
            writeln!(f, "choose {name} = {value}{}", note.unwrap_or_default())?;
        }

        let mut saw = Saw::default();
        let mut was_buying = None;
        for (index, step) in self.plan.steps.iter().enumerate() {
            let is_buying = matches!(step, Step::Buy(_));
            if was_buying.replace(is_buying) != Some(is_buying)
                || matches!(step, Step::Setup { .. })
            {
                writeln!(f)?;
            }

            if let Step::Setup { tool: name, settings } = step {
                let tool = self.design.tools.iter().find(|tool| tool.name == *name);
                saw = Saw { tool, settings: *settings };
            }

            let unit = self.design.unit;
            let mut line = Sentence { f, unit, readings: Vec::new(), advice: Vec::new() };
            line.step(step, saw)?;
            line.advice.extend(self.notes.steps.get(&index).cloned());
            line.end()?;
        }
        Ok(())
    }
}

/// One line, with what its comment will say.
struct Sentence<'a, 'b> {
    f: &'a mut Formatter<'b>,
    unit: Unit,
    /// Each length to be read off a tape.
    readings: Vec<Length>,
    advice: Vec<String>,
}

impl Sentence<'_, '_> {
    /// The exact text of a length that someone must measure.
    fn measure(&mut self, length: Length) -> String {
        self.readings.push(length);
        self.unit.exact(length)
    }

    /// The exact text of a size that fittings set, in whichever system has it as a round figure.
    fn size(&self, length: Length) -> String {
        self.unit.foreign(&[length]).unwrap_or(self.unit).exact(length)
    }

    /// [`Self::measure`] for a length that may be a fitting's.
    fn measure_size(&mut self, length: Length) -> String {
        match self.unit.foreign(&[length]) {
            Some(_) => self.size(length),
            None => self.measure(length),
        }
    }

    /// The exact text of an angle, unless it is square.
    fn angle(&mut self, angle: Angle) -> Option<String> {
        let tenth = Angle::DEGREE.0 / 10;
        let rounded = Angle((angle.0.abs() + tenth / 2) / tenth * tenth * angle.0.signum());
        self.advice.extend((rounded != angle).then(|| format!("~{rounded}")));
        (angle != Angle::ZERO).then(|| angle.to_string())
    }

    fn end(mut self) -> fmt::Result {
        if self.readings.iter().all(|&length| self.unit.is_on_rule(length)) {
            self.readings.clear();
        }
        let marks = self.readings.iter().map(|&length| self.unit.reading(length));
        match marks.chain(self.advice).join(", ").as_str() {
            "" => writeln!(self.f),
            comment => writeln!(self.f, "  // {comment}"),
        }
    }

    fn step(&mut self, step: &Step, saw: Saw) -> fmt::Result {
        match step {
            Step::Buy(buy) => self.buy(buy),
            Step::Setup { tool, .. } => self.setup(tool, saw),
            Step::Cut(cut) => self.cut(cut, saw),
            Step::Channel(cut) => self.channel(cut, saw),
            Step::Drill(hole) => {
                let at =
                    hole.at.map(|(side, at)| format!("{} from {}", self.measure(at), side.name()));
                write!(self.f, "drill {}: into {}, {}", hole.piece, hole.into.name(), at.join(", "))
            }
            Step::Work(cut) => self.working(cut),
            Step::Mill(milling) => {
                let line = milling.line(|length| self.unit.exact(length));
                self.f.write_str(&line)
            }
            Step::Label { piece, part } => write!(self.f, "label {piece} -> {part}"),
        }
    }

    fn buy(&mut self, Buy { pieces, material, length, width, price, offer }: &Buy) -> fmt::Result {
        let size = stock_size(self.unit, *length, *width);
        let is_next = |pair: &[String]| follows(&pair[0], &pair[1]);

        let names = match &pieces[..] {
            [first, _, _, .., last] if pieces.windows(2).all(is_next) => {
                format!("{first} to {last}")
            }
            _ => pieces.join(", "),
        };

        write!(self.f, "buy {names}: {material} {size} at {price}")?;
        offer.map_or(Ok(()), |offer| write!(self.f, " offer {offer}"))
    }

    fn setup(&mut self, tool: &str, saw: Saw) -> fmt::Result {
        let settings = saw.settings;
        let fields = [
            settings.guide.map(|guide| match guide {
                Guide::Stop(at) => ("stop", self.measure(at)),
                Guide::Fence(at) => ("fence", self.measure(at)),
            }),
            self.angle(settings.miter).map(|angle| ("miter", angle)),
            self.angle(settings.bevel).map(|angle| ("bevel", angle)),
            settings.depth.map(|depth| ("depth", self.measure_size(depth))),
            settings.bit.map(|bit| ("bit", self.size(bit))),
        ];

        let ways = [saw.swing(), saw.tilt(), saw.level()];
        self.advice.extend(ways.into_iter().flatten().map(String::from));
        let mut fields = fields.iter().flatten().map(|(name, value)| format!("{name} = {value}"));
        match fields.join(", ").as_str() {
            "" => write!(self.f, "setup {tool}"),
            fields => write!(self.f, "setup {tool} {{ {fields} }}"),
        }
    }

    fn channel(&mut self, cut: &ChannelCut, saw: Saw) -> fmt::Result {
        let kind = cut.kind.name();
        let piece = &cut.piece;
        let [into, from] = [cut.pose.up.name(), cut.pose.from.name()];
        // Nobody measures along the middle of a slanted channel. Its note gives the marks.
        let is_slanted = saw.settings.miter != Angle::ZERO;
        let [at, width] = [cut.at, cut.width]
            .map(|length| if is_slanted { self.unit.exact(length) } else { self.measure(length) });
        write!(self.f, "{kind} {piece}: into {into}, {at} from {from}, {width} wide")
    }

    fn working(&mut self, WorkingCut { piece, marking }: &WorkingCut) -> fmt::Result {
        let clauses = clause::of(marking).into_iter().map(|clause| match clause {
            Clause::Side(word, side) => format!("{word} {}", side.name()),
            Clause::Stretch(from, at) => {
                format!("{} from {}", at.map(|at| self.measure(at)).join(" to "), from.name())
            }
            Clause::Centre(from, at) => format!("{} from {}", self.measure_size(at), from.name()),
            // A bit is bought by its size, and not measured.
            Clause::Size(word, size) if word == "wide" => format!("{} wide", self.size(size)),
            Clause::Size(word, size) => format!("{} {word}", self.measure_size(size)),
            Clause::Count(word, count) => format!("{count} {word}"),
            Clause::Angle(angle) => angle.to_string(),
        });
        let clauses = clauses.collect_vec().join(", ");
        write!(self.f, "{} {piece}: {clauses}", clause::verb(marking.form))
    }

    fn cut(&mut self, cut: &Cut, saw: Saw) -> fmt::Result {
        let joint = if cut.stacking == Stacking::Abreast { " beside " } else { " on " };
        let stack = cut.pieces.iter().map(|one| &one.piece).format(joint);
        write!(self.f, "cut {stack}: {} up, ", cut.pose.up.name())?;
        let from = cut.pose.from.name();
        let is_rip = matches!(saw.settings.guide, Some(Guide::Fence(_)));
        let back = (cut.pose.up.axis() != cut.pose.from.axis()).then(|| cut.pose.fence().name());
        if let Some(back) = back.filter(|_| saw.has_fence() && !is_rip) {
            write!(self.f, "{back} to fence, ")?;
        }

        match cut.measure {
            Measure::Guided if is_rip => write!(self.f, "{from} to fence")?,
            Measure::Guided => write!(self.f, "{from} to stop")?,
            Measure::Mark { at, blade } => {
                let at = self.measure(at);
                write!(self.f, "mark {at} from {from}")?;
                let is_slanted = saw.settings.miter != Angle::ZERO;
                if let Some(back) = back.filter(|_| is_slanted && !saw.has_fence()) {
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
