//! What a design says of placement, loads and supports.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Elaborator;
use super::meeting::Meeting;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::{Side, Turn};
use crate::base::units::Length;
use crate::design::placement::Frame;
use crate::design::{Drawing, Load, PartId, QuestionId, Scene, Support, Table, Targets};
use crate::language::elaborate::codes;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Outcome, bad_value, fail};
use crate::language::syntax::literal::Dimension;

pub const PLACING_FIELDS: [&str; 4] = ["at", "along", "across", "turn"];

const NEWTONS_TO_A_KILOGRAM: f64 = 9.80665;

#[derive(Debug, Default)]
pub struct Placement {
    pub scene: Scene,
    pub meetings: Vec<Meeting>,
    pub levels: Vec<Level>,
    /// How many `join`s have been given each name.
    pub join_names: FxHashMap<String, usize>,
}

/// A part that has an end cut to lie flat at some height.
#[derive(Clone, Debug)]
pub struct Level {
    pub part: PartId,
    pub height: Table<Length>,
    pub span: Span,
}

/// The placement fields of a part or of an assembly.
#[derive(Clone, Debug)]
pub struct Placing {
    /// Which way a part's box is laid, and where it then goes.
    position: Table<(Turn, Frame)>,
    span: Span,
}

impl Placing {
    pub fn axes(&self) -> &[(QuestionId, usize)] {
        self.position.axes()
    }

    /// The frame of an assembly, in that of the one around it.
    pub fn frame(&self, answer: &dyn Fn(QuestionId) -> usize) -> &Frame {
        &self.position.get(answer).1
    }
}

/// A direction, as the side of a box that looks that way.
pub fn direction(given: &Given) -> Outcome<Side> {
    match given.value {
        Value::Direction(side) => Ok(side),
        _ => fail(given.wrong("`x`, `y` or `z`, with or without a minus")),
    }
}

/// A length runs along x, and a width across y, unless the other has taken that way.
fn laid(fields: &Fields) -> Outcome<Turn> {
    let other = |taken: Side, first: Side, second: Side| {
        if taken.axis() == first.axis() { second } else { first }
    };

    match (fields.maybe("along", direction)?, fields.maybe("across", direction)?) {
        (Some(along), Some(across)) if along.axis() == across.axis() => {
            let help = "`along` is the way that the length runs, and `across` the way of the width";
            fail(bad_value(fields.need("across")?.span, "`along` and `across` must differ", help))
        }
        (Some(along), Some(across)) => Ok(Turn::new(along, across)),
        (Some(along), None) => Ok(Turn::new(along, other(along, Side::Far, Side::End))),
        (None, Some(across)) => Ok(Turn::new(other(across, Side::End, Side::Far), across)),
        (None, None) => Ok(Turn::NONE),
    }
}

impl Elaborator<'_> {
    pub fn placing(&mut self, fields: &Fields) -> Outcome<Option<Placing>> {
        let Some(first) = PLACING_FIELDS.iter().find_map(|name| fields.get(name)) else {
            return Ok(None);
        };

        let mut own = fields.clone();
        // An assembly may call its own parameters `along` and `across`.
        let names: &[&str] = if fields.allowed == crate::language::elaborate::PART_FIELDS {
            &PLACING_FIELDS
        } else {
            &["at", "turn"]
        };
        own.all.retain(|field| names.contains(&fields.allowed[field.slot]));

        let position = self.work.tabulate(&own, |fields| {
            let at = fields.maybe("at", |at| at.tuple("(x, y, z)", Given::length))?;
            let turn = fields
                .maybe("turn", |turn| turn.tuple("(about x, about y, about z)", Given::angle))?;
            Ok((laid(fields)?, Frame::new(at.unwrap_or_default(), turn.unwrap_or_default())))
        })?;
        Ok(Some(Placing { position, span: first.span }))
    }

    /// Puts the part that is about to be added where it and the assemblies around it say.
    pub fn place(&mut self, placing: &Placing, drawing: &Table<Drawing>) -> Outcome<()> {
        if drawing.entries().iter().any(|one| u64::from(one.count) > self.scopes.position().copies)
        {
            let help = "give each piece a place of its own with `for`";
            return fail(bad_value(placing.span, "a placed part cannot have a `count`", help));
        }

        let within = self.scopes.position().placings.clone();
        let sizes = drawing.map(|drawing| drawing.size).simplified();
        let axes = within.iter().chain([placing]).flat_map(|one| one.position.axes());
        let axes = axes.chain(sizes.axes()).copied().sorted_unstable().dedup().collect_vec();
        self.work.afford(&axes, within.len(), placing.span)?;

        let pose = Table::build(axes, |answer| {
            let (turn, frame) = placing.position.get(answer);
            let own = Frame::laid(*turn, *sizes.get(answer)).within(frame);
            let outer = within.iter().rev().map(|one| &one.position.get(answer).1);
            Outcome::Ok(outer.fold(own, |inner, outer| inner.within(outer)))
        })?;

        self.draft.placement.scene.poses.insert(self.draft.parts.len(), pose.simplified());
        Ok(())
    }

    pub fn targets(&mut self, given: &Given) -> Outcome<Targets> {
        let mut targets = Vec::new();
        for one in self.evaluator().flattened(std::slice::from_ref(given))? {
            match &one.value {
                Value::Part(part) => targets.push((*part, None)),
                Value::Side(part, side) => targets.push((*part, Some(*side))),
                Value::Instance(instance) => {
                    self.work.spend(instance.parts.len(), one.span)?;
                    let placed = self.draft.placement.scene.poses.range(instance.parts.clone());
                    targets.extend(placed.map(|(&part, _)| (part, None)));
                }
                _ => return fail(one.wrong("a part, a side of one, or a list of them")),
            }
        }

        let poses = &self.draft.placement.scene.poses;
        let message = match targets.iter().find(|(part, _)| !poses.contains_key(part)) {
            Some((part, _)) => format!("`{}` is not placed", self.draft.parts[*part].name),
            None if targets.is_empty() => "there is no placed part here".to_owned(),
            None => return Ok(targets),
        };

        fail(
            Diagnostic::error(&codes::NOT_PLACED, message)
                .label(given.span, "this needs parts that have a place")
                .help("give the part an `at = (x, y, z)`"),
        )
    }

    pub fn load(&mut self, fields: &Fields) -> Outcome<()> {
        let on = self.targets(fields.need("on")?)?;
        let force = fields.need("force")?;
        let newtons = force.quantity(Dimension::Weight)?.amount.to_f64() * NEWTONS_TO_A_KILOGRAM;
        force.check(newtons > 0.0, "more than zero")?;
        let toward = fields.maybe("toward", direction)?.unwrap_or(Side::Underside);
        self.draft.placement.scene.loads.push(Load { on, newtons, toward, span: fields.span });
        Ok(())
    }

    pub fn support(&mut self, fields: &Fields) -> Outcome<()> {
        let on = self.targets(fields.need("on")?)?;
        let is_fixed = fields.maybe("fixed", Given::truth)?.unwrap_or(false);
        self.draft.placement.scene.supports.push(Support { on, is_fixed, span: fields.span });
        Ok(())
    }

    /// `cut_level`, and `cut_to_floor`, which has no height.
    pub fn cut_level(&mut self, fields: &Fields) -> Outcome<()> {
        let parts = self.targets(fields.need("part")?)?;
        let height =
            self.work.tabulate(fields, |fields| match fields.allowed.contains(&"height") {
                true => fields.need("height")?.length(),
                false => Ok(Length::ZERO),
            })?;

        let level = |(part, _)| Level { part, height: height.clone(), span: fields.span };
        self.draft.placement.levels.extend(parts.into_iter().map(level));
        Ok(())
    }
}

impl Placement {
    /// Has the mirror image of a part cut level wherever its original is.
    pub fn copy_levels(&mut self, original: PartId, part: PartId) {
        let own = self.levels.iter().filter(|level| level.part == original);
        let copies = own.map(|level| Level { part, ..level.clone() }).collect_vec();
        self.levels.extend(copies.into_iter().filter(|_| self.scene.poses.contains_key(&part)));
    }
}
