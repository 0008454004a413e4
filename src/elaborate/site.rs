//! Records what a design says of placement, loads and supports, to be checked once all is read.

use std::rc::Rc;

use super::Elaborator;
use super::fault::{Outcome, fail};
use super::fields::{Fields, Given};
use super::value::Value;
use crate::design::{PartId, QuestionId, Table};
use crate::diagnostic::Span;
use crate::geometry::{Side, Size};
use crate::syntax::literal::Dimension;
use crate::units::Angle;

pub const PLACING_FIELDS: [&str; 4] = ["at", "along", "across", "turn"];

const NEWTONS_TO_A_KILOGRAM: f64 = 9.80665;

#[derive(Debug, Default)]
pub struct Placement {
    pub sites: Vec<Site>,
    pub meetings: Vec<Meeting>,
    pub loads: Vec<Load>,
    pub supports: Vec<Support>,
}

/// A part that is placed, or that lies in an assembly that is.
#[derive(Debug)]
pub struct Site {
    pub part: PartId,
    pub placing: Option<Placing>,
    /// Of the assemblies around it, outermost first.
    pub within: Rc<[Placing]>,
}

#[derive(Clone, Debug)]
pub struct Placing {
    pub position: Table<Stance>,
    pub span: Span,
}

/// The placement fields. A direction is the side of a box that looks that way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stance {
    pub at: Option<Size>,
    pub along: Option<Side>,
    pub across: Option<Side>,
    pub turn: Option<[Angle; 3]>,
}

/// A name for the connector that will be found where some parts meet.
#[derive(Debug)]
pub struct Meeting {
    pub connector: QuestionId,
    pub parts: Vec<PartId>,
    pub span: Span,
}

/// Parts, or sides of them.
pub type Targets = Vec<(PartId, Option<Side>)>;

#[derive(Debug)]
pub struct Load {
    pub on: Targets,
    pub newtons: f64,
    pub toward: Option<Side>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Support {
    pub on: Targets,
    pub is_fixed: Option<bool>,
    pub span: Span,
}

fn direction(given: &Given) -> Outcome<Side> {
    match given.value {
        Value::Direction(side) => Ok(side),
        _ => fail(given.wrong("`x`, `y` or `z`, with or without a minus")),
    }
}

impl Elaborator<'_> {
    pub(super) fn placing(&mut self, fields: &Fields) -> Outcome<Option<Placing>> {
        let Some(first) = PLACING_FIELDS.iter().find_map(|name| fields.get(name)) else {
            return Ok(None);
        };
        let mut own = fields.clone();
        own.all.retain(|field| PLACING_FIELDS.contains(&fields.allowed[field.slot]));
        let position = self.tabulate(&own, |_, fields| {
            Ok(Stance {
                at: fields.maybe("at", |at| at.tuple("(x, y, z)", Given::length))?,
                along: fields.maybe("along", direction)?,
                across: fields.maybe("across", direction)?,
                turn: fields.maybe("turn", |turn| {
                    turn.tuple("(about x, about y, about z)", Given::angle)
                })?,
            })
        })?;
        Ok(Some(Placing { position, span: first.span }))
    }

    fn targets(&mut self, given: &Given) -> Outcome<Targets> {
        let mut targets = Vec::new();
        for one in self.flattened(std::slice::from_ref(given))? {
            match &one.value {
                Value::Part(part) => targets.push((*part, None)),
                Value::Side(part, side) => targets.push((*part, Some(*side))),
                Value::Instance(instance) => {
                    self.spend(instance.parts.len(), one.span)?;
                    targets.extend(instance.parts.clone().map(|part| (part, None)));
                }
                _ => return fail(one.wrong("a part, a side of one, or a list of them")),
            }
        }
        Ok(targets)
    }

    pub(super) fn load(&mut self, fields: &Fields) -> Outcome<()> {
        let on = self.targets(fields.need("on")?)?;
        let force = fields.need("force")?;
        let newtons = force.quantity(Dimension::Weight)?.amount.to_f64() * NEWTONS_TO_A_KILOGRAM;
        force.check(newtons > 0.0, "more than zero")?;
        let toward = fields.maybe("toward", direction)?;
        self.placement.loads.push(Load { on, newtons, toward, span: fields.span });
        Ok(())
    }

    pub(super) fn support(&mut self, fields: &Fields) -> Outcome<()> {
        let on = self.targets(fields.need("on")?)?;
        let is_fixed = fields.maybe("fixed", Given::truth)?;
        self.placement.supports.push(Support { on, is_fixed, span: fields.span });
        Ok(())
    }

    pub(super) fn meeting(&mut self, connector: QuestionId, fields: &Fields) -> Outcome<()> {
        let named = [Some(fields.need("a")?), Some(fields.need("b")?), fields.get("c")];
        let parts = named.into_iter().flatten().map(Given::part).collect::<Outcome<_>>()?;
        self.placement.meetings.push(Meeting { connector, parts, span: fields.span });
        Ok(())
    }
}
