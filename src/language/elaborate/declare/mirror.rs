//! `mirror`, on a line of its own and as what a part is made of.
//!
//! A mirrored part is described as its original is, and only marked. Its place is reflected at once,
//! which leaves its frame left-handed until the finisher reflects the part itself.

use std::rc::Rc;

use itertools::Itertools;

use super::Elaborator;
use super::action::parameters;
use super::site::{Placing, direction};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::design::{Part, PartId, Recipe, Table};
use crate::language::elaborate::codes;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::{Definition, Instance, Value};
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail};
use crate::language::elaborate::fittings::{Image, Mirror, Renumbering};
use crate::language::elaborate::work::too_many_pieces;
use crate::language::syntax::tree::{Argument, Block, Expr, ExprKind, Name};

/// The arguments of `mirror(…)`, if that is what a part is made of.
pub fn mirror_call(made_of: &Expr) -> Option<&[Argument]> {
    match &made_of.kind {
        ExprKind::Call(name, arguments) if name.text == "mirror" => Some(arguments),
        _ => None,
    }
}

fn parts_of(given: &Given) -> Outcome<Vec<PartId>> {
    match &given.value {
        Value::Part(part) => Ok(vec![*part]),
        Value::Instance(instance) => Ok(instance.parts.clone().collect()),
        _ => fail(given.wrong("a part, or a part made of an assembly")),
    }
}

impl Elaborator<'_> {
    /// Turns parts to the other hand. Each that is named stays where it stands.
    pub fn mirror_in_place(&mut self, fields: &Fields) -> Outcome<()> {
        let within = self.scopes.position().placings.clone();
        let named = std::slice::from_ref(fields.need("part")?);
        for one in self.evaluator().flattened(named)? {
            self.reflect(&parts_of(&one)?, fields, None, &within)?;
        }
        Ok(())
    }

    /// The parts that `part names: mirror(arguments) { body }` declares.
    pub fn mirror_images(
        &mut self,
        names: &[Name],
        arguments: &[Argument],
        span: Span,
        body: Option<&Block>,
    ) -> Outcome<Vec<Value>> {
        let call =
            self.arguments(Fields::new("`mirror`", span, parameters("mirror")), arguments)?;
        let original = call.need("part")?;
        if let Value::Assembly(assembly) = &original.value {
            return self.other_hands(names, assembly, &call, body);
        }

        let own = self.instance_fields("a mirror image", &["at"], span, body)?;
        self.check_place_of_image(&parts_of(original)?, &call, own.get("at"))?;

        let within = self.scopes.position().placings.clone();
        let image = |name: &Name| {
            let value = match &original.value {
                Value::Instance(instance) => self.copy_instance(name, instance, span)?,
                _ => self.copy_part(name, original.part()?)?,
            };
            self.reflect(&parts_of(&original.with(&value))?, &call, own.get("at"), &within)?;
            Ok(value)
        };
        names.iter().map(image).collect()
    }

    /// Uses of an assembly, each mirrored in its own frame unless the call says where the mirror is.
    fn other_hands(
        &mut self,
        names: &[Name],
        assembly: &Rc<Definition>,
        call: &Fields,
        body: Option<&Block>,
    ) -> Outcome<Vec<Value>> {
        let values = self.instances(names, assembly, call.span, body)?;
        for value in &values {
            let Value::Instance(instance) = value else { continue };
            let within = match call.get("about") {
                Some(_) => self.scopes.position().placings.clone(),
                None => instance.origin.placings.clone(),
            };
            self.reflect(&instance.parts.clone().collect_vec(), call, None, &within)?;
        }
        Ok(values)
    }

    fn check_place_of_image(
        &self,
        originals: &[PartId],
        call: &Fields,
        at: Option<&Given>,
    ) -> Outcome<()> {
        let poses = &self.draft.placement.scene.poses;
        let is_placed = originals.iter().any(|part| poses.contains_key(part));
        match (is_placed, call.get("about"), at) {
            (true, None, None) => fail(bad_value(
                call.span,
                "this mirror image would stand in its original",
                "say where the mirror is, as in `mirror(left, about = 300mm)`, or add `{ at = (x, y, z) }`",
            )),
            (true, Some(_), Some(at)) => {
                fail(bad_value(at.span, "`about` has placed it already", "remove `at` or `about`"))
            }
            (false, Some(place), _) | (false, _, Some(place)) => fail(
                Diagnostic::error(&codes::NOT_PLACED, "the original is not placed")
                    .label(place.span, "so its mirror image cannot be")
                    .help("give the original an `at = (x, y, z)`, or remove this"),
            ),
            _ => Ok(()),
        }
    }

    fn copy_part(&mut self, name: &Name, original: PartId) -> Outcome<Value> {
        let drawing = self.draft.recipes[original].drawing.clone();
        let pieces = drawing.entries().iter().map(|drawn| u64::from(drawn.count)).max();
        self.work.count_parts(1);
        self.work.count_pieces(pieces.unwrap_or(1));
        if self.work.has_too_many_pieces() {
            return Err(too_many_pieces(name.span));
        }

        let full_name = self.scopes.full_name(name);
        self.work.spend(drawing.entries().len() + full_name.len() / 4, name.span)?;
        let part = self.draft.parts.len();
        self.draft.parts.push(Part { name: full_name, span: name.span, decisions: Vec::new() });
        self.draft.part_units.push(self.draft.part_units[original]);
        self.draft.recipes.push(Recipe { drawing, edits: Vec::new(), joins: Vec::new() });

        self.draft.add_image(Image { original, part, questions: Renumbering::default() });
        Ok(Value::Part(part))
    }

    /// Uses the assembly again as it was used, with each connector and choice tied to its twin.
    fn copy_instance(&mut self, name: &Name, original: &Instance, span: Span) -> Outcome<Value> {
        let assembly = &original.origin.assembly;
        let allowed = assembly.field_names();
        let all = original.origin.fields.clone();
        let fields = Fields { all, ..Fields::new(&assembly.title, span, &allowed) };

        let value = self.use_assembly(std::slice::from_ref(name), assembly, &fields)?.pop();
        let Some(Value::Instance(copy)) = value else { return Err(Fault::Known) };

        let questions = Renumbering::new(original.questions.clone(), copy.questions.start);
        for (original, part) in original.parts.clone().zip(copy.parts.clone()) {
            self.draft.add_image(Image { original, part, questions: questions.clone() });
        }
        for pair in original.questions.clone().zip(copy.questions.clone()) {
            self.draft.constraints.ties.push((vec![pair.0, pair.1], span));
        }
        Ok(Value::Instance(copy))
    }

    /// Gives `parts` the other hand, and reflects the placed ones together. The call's plane and `at`
    /// are in the frame of the assemblies that they are `within`.
    fn reflect(
        &mut self,
        parts: &[PartId],
        call: &Fields,
        at: Option<&Given>,
        within: &[Placing],
    ) -> Outcome<()> {
        let mut given = call.clone();
        let corner = |at: &Given| at.tuple("(x, y, z)", Given::length);
        given.all.retain(|field| field.slot > 0);

        let plane = self.work.tabulate(&given, |fields| {
            let across = fields.maybe("across", direction)?;
            Ok((across.map_or(0, |way| way.axis()), fields.maybe("about", Given::length)?))
        })?;
        let axes = self.work.axes(at.map(|at| &at.value), call.span)?;
        let at = Table::build(axes, |answer| {
            at.map(|at| corner(&at.with(&at.value.settled(answer)))).transpose()
        })?;

        let mirror = Mirror { within, plane, at };
        let axes = self.draft.axes_of_mirror(&mirror, parts);
        self.work.afford(&axes, 0, call.span)?;
        let designs: usize = axes.iter().map(|(_, options)| options).product();
        self.work.spend(parts.len().saturating_mul(designs), call.span)?;

        self.draft.reflect(parts, &mirror, axes);
        Ok(())
    }
}
