//! Calls of joints, and parts that are made of assemblies.

use std::rc::Rc;

use super::Elaborator;
use super::item::Within;
use super::part;
use super::site::Placing;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::language::elaborate::codes;
use crate::language::elaborate::eval::fields::Fields;
use crate::language::elaborate::eval::value::{Definition, Instance, Origin, Value};
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail};
use crate::language::elaborate::library;
use crate::language::elaborate::report::Call;
use crate::language::elaborate::scope::Position;
use crate::language::elaborate::scope::{Kind, Names};
use crate::language::syntax::tree::{Argument, Block, Name};

/// The fields that a part made of an assembly has, besides the assembly's parameters.
pub const INSTANCE_FIELDS: [&str; 3] = ["count", "at", "turn"];

const STEPS_FOR_A_CALL: usize = 8;

pub fn check_parameters(assembly: &Definition) -> Outcome<()> {
    let mut names = assembly.parameters.iter().map(|parameter| &parameter.name);
    match names.find(|name| INSTANCE_FIELDS.contains(&name.text.as_str())) {
        Some(name) => {
            let message = format!("every assembly has `{}` already", name.text);
            fail(bad_value(name.span, message, "give the parameter another name"))
        }
        None => Ok(()),
    }
}

impl Definition {
    fn parameter_names(&self) -> Vec<&str> {
        self.parameters.iter().map(|parameter| parameter.name.text.as_str()).collect()
    }

    /// The fields of a part that is made of this assembly.
    pub fn field_names(&self) -> Vec<&str> {
        self.parameter_names().into_iter().chain(INSTANCE_FIELDS).collect()
    }
}

impl Elaborator<'_> {
    /// Matches a call's arguments to the names that `fields` allows, by position and then by name.
    pub fn arguments<'f>(
        &mut self,
        mut fields: Fields<'f>,
        arguments: &[Argument],
    ) -> Outcome<Fields<'f>> {
        let mut has_named = false;
        for (position, Argument { name, value }) in arguments.iter().enumerate() {
            let slot = match name {
                Some(name) => fields.slot(name)?,
                None if position < fields.allowed.len() && !has_named => position,
                None => {
                    let message = format!("{} has no place for this argument", fields.owner);
                    let help =
                        format!("it takes `({})`; named ones go last", fields.allowed.join(", "));
                    return fail(
                        Diagnostic::error(&codes::UNKNOWN_FIELD, message)
                            .label(value.span, "one too many")
                            .help(help),
                    );
                }
            };

            has_named |= name.is_some();
            let given = self.field_value(fields.allowed[slot], value)?;
            fields.add(slot, name.as_ref().map_or(value.span, |name| name.span), given)?;
        }
        Ok(fields)
    }

    pub fn call_joint(
        &mut self,
        joint: &Definition,
        arguments: &[Argument],
        span: Span,
        within: &mut Within,
    ) -> Outcome<()> {
        let allowed = joint.parameter_names();
        let fields = self.arguments(Fields::new(&joint.title, span, &allowed), arguments)?;
        let position = Position { is_joint: true, ..self.scopes.position().clone() };
        let connector =
            if let Within::Connector(connector) = within { Some(*connector) } else { None };
        if let Some(connector) = connector {
            self.draft.fittings.note_arguments(connector, &fields);
        }
        let run = |this: &mut Self| this.enter(joint, &fields, position, within).map(|_| ());
        match connector {
            Some(connector) => self.call_cached(connector, joint, &fields, run),
            None => run(self),
        }
    }

    /// Runs a joint's or an assembly's body, and gives the names that it declared.
    pub fn enter(
        &mut self,
        definition: &Definition,
        fields: &Fields,
        position: Position,
        within: &mut Within,
    ) -> Outcome<Names> {
        self.work.spend(STEPS_FOR_A_CALL + definition.parameters.len(), fields.span)?;
        if self.log.calls().iter().any(|call| call.called == definition.name.span) {
            let message = format!("a cycle: `{}` contains itself", definition.name.text);
            return fail(
                Diagnostic::error(&codes::CYCLE, message)
                    .label(fields.span, "used again here")
                    .help("use `for` to repeat something"),
            );
        }

        let mut parameters = definition.parameters.iter().zip(fields.allowed).enumerate();
        let is_given = |slot| fields.all.iter().any(|field| field.slot == slot);
        if let Some((_, (_, name))) =
            parameters.find(|(slot, (one, _))| one.default.is_none() && !is_given(*slot))
        {
            return Err(fields.missing(name));
        }

        let outer = self.scopes.enter(definition.module, position);
        self.scopes.open(None);
        let arguments = fields.all.iter().filter_map(|field| {
            Some((definition.parameters.get(field.slot)?.name.span, field.given.span))
        });
        let called = definition.name.span;
        let site = fields.span;
        self.log.begin_call(Call { called, site, arguments: arguments.collect() });

        let faults = self.log.faults();
        let outcome = self
            .bind_parameters(definition, fields)
            .and_then(|()| self.block(&definition.body, within));
        outcome.unwrap_or_else(|fault| self.fault(fault));
        self.log.end_call();
        self.scopes.leave(outer);
        let names = self.scopes.close();
        names.filter(|_| self.log.faults() == faults).ok_or(Fault::Known)
    }

    fn bind_parameters(&mut self, definition: &Definition, fields: &Fields) -> Outcome<()> {
        for (slot, parameter) in definition.parameters.iter().enumerate() {
            let field = fields.all.iter().find(|field| field.slot == slot);
            if let Some(field) = field.filter(|field| field.name_span != field.given.span) {
                self.notes.refer(field.name_span, parameter.name.span);
            }

            let given = match (field, &parameter.default) {
                (Some(field), _) => field.given.clone(),
                (None, Some(default)) => {
                    if !library::holds(self.sources, default.span) {
                        let Name { text, span } = &parameter.name;
                        self.provenance.note_value(text, *span, default.span);
                    }
                    self.field_value(&parameter.name.text, default)?
                }
                (None, None) => return Err(Fault::Known),
            };
            self.declare(&parameter.name, Kind::Parameter, Ok(given.value))?;
        }
        Ok(())
    }

    pub fn instance_fields<'f>(
        &mut self,
        owner: &'f str,
        allowed: &'f [&'f str],
        span: Span,
        body: Option<&Block>,
    ) -> Outcome<Fields<'f>> {
        let mut fields = Fields::new(owner, span, allowed);
        if let Some(body) = body {
            fields = self.fields(fields, body)?;
        }
        if fields.is_spoilt { Err(Fault::Known) } else { Ok(fields) }
    }

    /// Makes an assembly once for each of `names`.
    pub fn instances(
        &mut self,
        names: &[Name],
        assembly: &Rc<Definition>,
        span: Span,
        body: Option<&Block>,
    ) -> Outcome<Vec<Value>> {
        let allowed = assembly.field_names();
        let fields = self.instance_fields(&assembly.title, &allowed, span, body)?;
        self.use_assembly(names, assembly, &fields)
    }

    pub fn use_assembly(
        &mut self,
        names: &[Name],
        assembly: &Rc<Definition>,
        fields: &Fields,
    ) -> Outcome<Vec<Value>> {
        let count = fields.maybe("count", part::count)?.unwrap_or(1);
        let placing = self.placing(fields)?;
        let placings: Rc<[Placing]> =
            self.scopes.position().placings.iter().cloned().chain(placing).collect();
        let copies = self.scopes.position().copies.saturating_mul(count.into());
        let origin = Rc::new(Origin {
            assembly: assembly.clone(),
            fields: fields.all.clone(),
            placings: placings.clone(),
        });

        let instance = |name: &Name| {
            let prefix: Rc<str> = format!("{}.", self.scopes.full_name(name)).into();
            self.work.spend(prefix.len() / 16 + placings.len(), name.span)?;
            let position = Position {
                prefix,
                copies,
                placings: placings.clone(),
                ..self.scopes.position().clone()
            };
            let first = self.draft.parts.len();
            let first_question = self.draft.questions.len();
            let members = self.enter(assembly, fields, position, &mut Within::Design)?;

            let parts = first..self.draft.parts.len();
            let questions = first_question..self.draft.questions.len();
            self.draft.hands.note_copies(parts.clone(), copies);
            let origin = origin.clone();
            Ok(Value::Instance(Rc::new(Instance { members, parts, questions, origin })))
        };
        names.iter().map(instance).collect()
    }
}
