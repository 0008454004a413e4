//! The edits that change a part: `shorten`, `miter`, `dado` and the rest.

use super::Elaborator;
use super::item::Within;
use super::working;
use crate::base::diagnostic::listed;
use crate::base::geometry::{ChannelKind, Side};
use crate::base::units::{Angle, Length};
use crate::design::{Band, Change, Edit, PartId, QuestionId};
use crate::language::elaborate::decisions::joint_edit::JointEdit;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Outcome, bad_value, fail};
use crate::language::elaborate::library;
use crate::language::elaborate::placed::fixing::fixing;
use crate::language::elaborate::work::STEPS_FOR_AN_EDIT;

impl Given {
    pub fn part(&self) -> Outcome<PartId> {
        match self.value {
            Value::Part(part) | Value::Side(part, _) => Ok(part),
            Value::Instance(_) => {
                fail(self.wrong("a part").help("name one of its parts, as in `cabinet.top`"))
            }
            _ => fail(self.wrong("a part")),
        }
    }

    /// One of the `allowed` sides of a part.
    pub(super) fn side(&self, allowed: &[Side]) -> Outcome<Side> {
        let names = || listed(allowed.iter().map(|side| side.name()), "or");
        match self.value {
            Value::Side(_, side) if allowed.contains(&side) => Ok(side),
            Value::Side(_, side) => {
                let message = format!("this cannot be done at a part's `{}`", side.name());
                fail(bad_value(self.span, message, format!("use its {}", names())))
            }
            Value::Part(_) => fail(
                self.wrong("a side of a part")
                    .help(format!("follow the name with a dot and {}", names())),
            ),
            _ => fail(
                self.wrong("a side of a part").help("name one, as in `rail.end` or `rail.face`"),
            ),
        }
    }

    /// A side of `part` to measure from, on none of the axes `taken`. The part itself is its start.
    pub(super) fn origin(&self, part: PartId, taken: &[Side]) -> Outcome<Side> {
        let side = match self.value {
            Value::Part(owner) if owner == part => Side::Start,
            Value::Side(owner, side) if owner == part => side,
            _ => self.word(&Side::ALL, Side::name)?,
        };

        let is_square = taken.iter().all(|other| other.axis() != side.axis());
        self.check(
            is_square,
            "a side that is square to the one being cut, and to any other measured from",
        )
        .map(|()| side)
    }
}

impl Elaborator<'_> {
    pub fn edit(&mut self, verb: &str, fields: Fields, within: &mut Within) -> Outcome<()> {
        let target = fields.need(fields.allowed[0])?;
        if let Value::List(_) | Value::Family(_) = target.value {
            return self
                .evaluator()
                .flattened(std::slice::from_ref(target))?
                .into_iter()
                .try_for_each(|one| {
                    let mut fields = fields.clone();
                    let target = fields.all.iter_mut().filter(|field| field.slot == 0);
                    target.for_each(|field| field.given = one.clone());
                    self.edit(verb, fields, within)
                });
        }

        match verb {
            "split" => {}
            "shorten" | "miter" | "bevel" => {
                target.side(&Side::ALL).or_else(|_| target.side(&Side::ALL[..2]))?;
            }
            _ => drop(target.side(&Side::ALL)?),
        }

        let part = target.part()?;
        let change = self.work.tabulate(&fields, |fields| change(verb, part, fields))?;
        let owner = match *within {
            Within::Variant(connector, _) => {
                Some((connector, Some(self.draft.questions[connector].options.len())))
            }
            Within::Connector(connector) => Some((connector, None)),
            _ => None,
        };

        let span = self.log.in_design(self.sources, fields.span);
        let is_standard = library::holds(self.sources, fields.span);
        let fixing = match change.entries()[0] {
            Change::Hole { into, .. } if is_standard => fixing(&self.scopes, part, into),
            _ => None,
        };
        self.add_edit(part, owner, Edit { when: None, change, span, fixing }, is_standard)
    }

    /// `owner` is the connector that makes the edit, with the variant unless all do.
    pub fn add_edit(
        &mut self,
        part: PartId,
        owner: Option<(QuestionId, Option<usize>)>,
        edit: Edit,
        is_standard: bool,
    ) -> Outcome<()> {
        if let Some((connector, variant)) = owner {
            let parts = &mut self.draft.questions[connector].parts;
            parts
                .extend((!parts.iter().rev().take(16).any(|&known| known == part)).then_some(part));
            let edit = self.draft.recipes[part].edits.len();
            if variant.is_none() {
                self.draft.hands.note_connector_edit(part, edit);
            }
            self.draft.constraints.joint_edits.extend(is_standard.then_some(JointEdit {
                part,
                edit,
                connector,
            }));
        }

        let when = owner.and_then(|(connector, variant)| Some((connector, variant?)));
        self.work.spend(STEPS_FOR_AN_EDIT, edit.span)?;
        self.draft.recipes[part].edits.push(Edit { when, ..edit });
        Ok(())
    }
}

fn change(verb: &str, part: PartId, fields: &Fields) -> Outcome<Change> {
    let target = fields.need(fields.allowed[0])?;
    let rim = &Side::ALL[..4];
    let angle = || fields.need("angle")?.slant();

    match verb {
        "shorten" => {
            Ok(Change::Shorten { side: target.side(rim)?, by: fields.need("amount")?.length()? })
        }
        "miter" => Ok(Change::Miter { end: target.side(&rim[..2])?, angle: angle()? }),
        "bevel" => Ok(Change::Bevel { side: target.side(rim)?, angle: angle()? }),
        "split" => Ok(Change::Split(Band {
            from: if let Value::Part(_) = target.value { Side::Start } else { target.side(rim)? },
            at: fields.need("at")?.length()?,
            width: fields.need("width")?.distance()?,
        })),
        "dado" => channel(ChannelKind::Dado, part, target, fields),
        "rabbet" => channel(ChannelKind::Rabbet, part, target, fields),
        "lap" => channel(ChannelKind::Lap, part, target, fields),
        "groove" => channel(ChannelKind::Groove, part, target, fields),
        "hole" => hole(part, target, fields),
        _ => working::marking(verb, part, target, fields).map(Change::Work),
    }
}

/// The first of the start, the near edge and the underside that is square to all of `taken`.
pub(super) fn first_square_to(taken: &[Side]) -> Side {
    let is_free = |axis: &usize| taken.iter().all(|side| side.axis() != *axis);
    Side::new((0..3).find(is_free).unwrap_or_default(), false)
}

/// The two sides that a place on the side `into` is measured from.
pub(super) fn origins(part: PartId, into: Side, fields: &Fields) -> Outcome<[Side; 2]> {
    let mut sides = vec![into];
    if let Some(from) = fields.get("from") {
        from.check(from.items().len() <= 2, "one side or two")?;
        for side in from.items() {
            sides.push(side.origin(part, &sides)?);
        }
    }

    while sides.len() < 3 {
        sides.push(first_square_to(&sides));
    }
    Ok([sides[1], sides[2]])
}

fn channel(kind: ChannelKind, part: PartId, target: &Given, fields: &Fields) -> Outcome<Change> {
    let into = target.side(&Side::ALL)?;
    let needed: &[&str] = match kind {
        ChannelKind::Dado | ChannelKind::Groove => &["at", "depth"],
        ChannelKind::Rabbet => &["from", "depth"],
        ChannelKind::Lap => &[],
    };

    needed.iter().try_for_each(|name| fields.need(name).map(|_| ()))?;
    // A groove runs the long way of its side, and the others across it.
    let across = first_square_to(&[into]);
    let usual = if kind == ChannelKind::Groove { first_square_to(&[into, across]) } else { across };
    let band = Band {
        from: fields.maybe("from", |from| from.origin(part, &[into]))?.unwrap_or(usual),
        at: fields.maybe("at", Given::length)?.unwrap_or(Length::ZERO),
        width: fields.need("width")?.size()?,
    };

    if let Some(between) = fields.get("between") {
        fields.refuse(&["angle"], "a stopped channel", "take out `angle` or `between`")?;
        let depth = fields.need("depth")?.size()?;
        return working::stopped(into, band, depth, between).map(Change::Work);
    }

    let skew = fields.maybe("angle", Given::slant)?.unwrap_or_default();
    Ok(Change::Channel { kind, into, band, depth: fields.maybe("depth", Given::size)?, skew })
}

fn hole(part: PartId, target: &Given, fields: &Fields) -> Outcome<Change> {
    let into = target.side(&Side::ALL)?;
    let sides = origins(part, into, fields)?;
    let [first, second] =
        fields.need("at")?.tuple("(from one side, from the other)", Given::length)?;
    let at = [(sides[0], first), (sides[1], second)];
    let diameter = fields.need("diameter")?.size()?;

    let angle = fields.maybe("angle", Given::slant)?.unwrap_or_default();
    if angle != Angle::ZERO {
        let toward = fields.need("toward")?.origin(part, &[into])?;
        let depth = fields.need("depth")?.size()?;
        return Ok(Change::Work(working::angled_hole(
            into,
            at,
            [diameter, depth],
            (toward, angle),
        )));
    }
    Ok(Change::Hole { into, at, diameter, depth: fields.maybe("depth", Given::size)? })
}
