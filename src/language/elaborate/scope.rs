//! Names, and what they stand for where.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Elaborator;
use super::fault::{Fault, Outcome, duplicate, fail};
use super::value::Value;
use crate::base::diagnostic::{FileId, Span};
use crate::language::syntax::tree::Name;

/// What declared a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Also a loop's variable.
    Let,
    Param,
    Choice,
    /// Of a joint or an assembly.
    Parameter,
    Material,
    Tool,
    Part,
    Connector,
    Variant,
    Joint,
    Assembly,
}

impl Kind {
    /// Whether the name could hold a value of any type.
    pub(super) fn is_variable(self) -> bool {
        matches!(self, Self::Let | Self::Param | Self::Choice | Self::Parameter)
    }

    /// Whether what a loop declares of this kind can be named outside it, with an index.
    pub(super) fn has_family(self) -> bool {
        matches!(self, Self::Part | Self::Connector | Self::Choice)
    }

    /// Things of different kinds can share a name if its place always tells which is meant.
    fn clashes(self, other: Self) -> bool {
        let is_apart = |kind| matches!(kind, Self::Joint | Self::Tool);
        let either_is_variable = self.is_variable() || other.is_variable();
        self == other || (either_is_variable && !is_apart(self) && !is_apart(other))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub kind: Kind,
    pub span: Span,
    /// `None` if its declaration had an error.
    pub value: Option<Value>,
}

pub type Names = FxHashMap<String, SmallVec<[Binding; 1]>>;

/// The names of one file.
pub struct Module {
    pub file: FileId,
    pub names: Names,
    /// The modules whose names it sees, directly or not. Later ones hide earlier ones.
    pub imports: Vec<usize>,
}

/// The names of one call, or of one turn of a loop.
pub struct Frame {
    pub names: Names,
    /// In a loop, the index that the parts and connectors of this turn get.
    pub turn: Option<i64>,
}

/// What each turn of a loop declared under one name.
pub type Family = BTreeMap<i64, Binding>;

impl Elaborator<'_> {
    /// The scopes in sight, innermost first.
    pub(super) fn scopes(&self) -> impl Iterator<Item = &Names> + Clone {
        let module = &self.modules[self.position.module];
        let frames = self.frames[self.position.first_frame..].iter().rev();
        let imports = module.imports.iter().rev().map(|&import| &self.modules[import].names);
        frames.map(|frame| &frame.names).chain([&module.names]).chain(imports)
    }

    pub(super) fn bindings(&self, name: &str) -> impl Iterator<Item = &Binding> + Clone {
        self.scopes().filter_map(move |names| names.get(name)).flatten()
    }

    /// The value of the innermost binding that is `wanted`, or else of the innermost of all.
    pub(super) fn look_up(
        &mut self,
        name: &Name,
        wanted: impl Fn(&Binding) -> bool,
    ) -> Option<Outcome<Value>> {
        let binding = self.bindings(&name.text).find_or_first(|one| wanted(one))?.clone();
        Some(self.read(name, binding))
    }

    pub(super) fn read(&mut self, name: &Name, binding: Binding) -> Outcome<Value> {
        self.refer(name.span, binding.span);
        if binding.kind.is_variable() && !self.is_in_library(name.span) {
            self.provenance.note_use(name.span, binding.span);
        }
        binding.value.ok_or(Fault::Known)
    }

    /// Declares a name. If its value failed, the name is kept, so that its uses give no more errors.
    pub(super) fn declare(
        &mut self,
        name: &Name,
        kind: Kind,
        value: Outcome<Value>,
    ) -> Outcome<()> {
        let binding = Binding { kind, span: name.span, value: value.as_ref().ok().cloned() };
        binding.value.iter().for_each(|value| self.note(name.span, value));
        let bound = self.bind(self.frames.len(), &name.text, binding);
        value.and(bound)
    }

    /// The names that `depth` frames end in.
    fn names_at(&mut self, depth: usize) -> &mut Names {
        match depth > self.position.first_frame {
            true => &mut self.frames[depth - 1].names,
            false => &mut self.modules[self.position.module].names,
        }
    }

    /// Binds a name. A part or a connector in a loop also joins its family outside the loop.
    fn bind(&mut self, depth: usize, name: &str, binding: Binding) -> Outcome<()> {
        let namesakes = self.names_at(depth).entry(name.to_owned()).or_default();
        if let Some(first) = namesakes.iter().find(|first| first.kind.clashes(binding.kind)) {
            return fail(duplicate(name, binding.span, first.span));
        }

        namesakes.push(binding.clone());
        let frame = self.frames[self.position.first_frame..depth].last();
        let Some(turn) = frame.and_then(|frame| frame.turn).filter(|_| binding.kind.has_family())
        else {
            return Ok(());
        };
        let family = self.family(depth - 1, name, &binding)?;
        match self.families[family].insert(turn, binding.clone()) {
            Some(first) => fail(duplicate(&format!("{name}[{turn}]"), binding.span, first.span)),
            None => Ok(()),
        }
    }

    fn family(&mut self, depth: usize, name: &str, member: &Binding) -> Outcome<usize> {
        let namesakes = self.names_at(depth).get(name).into_iter().flatten();
        let known =
            namesakes.filter(|one| one.kind == member.kind).find_map(|one| match one.value {
                Some(Value::Family(family)) => Some(family),
                _ => None,
            });

        if let Some(family) = known {
            return Ok(family);
        }

        let family = self.families.len();
        self.families.push(Family::new());
        let binding = Binding { value: Some(Value::Family(family)), ..*member };
        self.bind(depth, name, binding).map(|()| family)
    }

    /// The name that something declared here has in the whole design, such as `sink.shelf[2]`.
    pub(super) fn full_name(&self, name: &Name) -> String {
        let turns = self.frames[self.position.first_frame..].iter().filter_map(|frame| frame.turn);
        let indices = turns.format_with("", |turn, write| write(&format_args!("[{turn}]")));
        format!("{}{}{indices}", self.position.prefix, name.text)
    }
}
