//! Where a design's values come from, so that many faults can be laid to the one line behind them.

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Design, Material, MaterialId};
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::{self, Cause, Diagnostic, FileId, Label, Span};
use crate::base::geometry::Axis;
use crate::base::sort::Sort;

/// The most values that are followed back from one fault.
const MOST_FOLLOWED: usize = 64;

/// What the design's own text says. The library's is never to blame.
#[derive(Clone, Debug, Default)]
pub struct Provenance {
    /// For each use of a `let`, a `param` or a parameter, where it is declared.
    uses: FxHashMap<Span, Span>,
    /// For each of those declarations, its name and the expression of its value or its default.
    values: FxHashMap<Span, (String, Span)>,
    parts: Vec<PartProvenance>,
    /// Each override, with the name of its material or tool.
    overrides: Vec<(String, Span)>,
    library: Vec<FileId>,
}

#[derive(Clone, Debug)]
pub struct PartProvenance {
    pub name: String,
    /// As drawn, and counted among all the materials that are declared.
    pub material: MaterialId,
    /// The expressions of its length and its width.
    pub sizes: [Option<Span>; 2],
    /// Each parameter of the assemblies around it that is given, with its argument.
    pub arguments: Vec<(Span, Span)>,
}

impl Provenance {
    pub fn note_use(&mut self, name: Span, declaration: Span) {
        self.uses.insert(name, declaration);
    }

    pub fn note_value(&mut self, name: &str, declaration: Span, value: Span) {
        self.values.entry(declaration).or_insert_with(|| (name.to_owned(), value)).1 = value;
    }

    pub fn note_part(&mut self, part: PartProvenance) {
        self.parts.push(part);
    }

    pub fn note_override(&mut self, name: &str, line: Span) {
        self.overrides.push((name.to_owned(), line));
    }

    pub fn note_library(&mut self, files: impl Iterator<Item = FileId>) {
        self.library = files.collect();
    }

    pub fn tracer(&self) -> Tracer<'_> {
        let uses = self.uses.iter().map(|(name, declared)| (*name, *declared));
        let parts = self.parts.iter().map(|part| (part.name.as_str(), part));
        Tracer { provenance: self, uses: uses.sorted_unstable().collect(), parts: parts.collect() }
    }
}

/// Follows faults back to what they may come from.
pub struct Tracer<'a> {
    provenance: &'a Provenance,
    /// In the order of the text.
    uses: Vec<(Span, Span)>,
    parts: FxHashMap<&'a str, &'a PartProvenance>,
}

impl Tracer<'_> {
    /// The values that the text at `span` is worked out from.
    pub fn behind(&self, span: Span) -> Vec<Cause> {
        self.followed(span, &[])
    }

    /// The values that one size of the part named `name` is worked out from.
    pub fn values_in_size(&self, name: &str, axis: Axis) -> Vec<Cause> {
        let Some(part) = self.parts.get(name) else { return Vec::new() };
        part.sizes[axis].map_or(Vec::new(), |size| self.followed(size, &part.arguments))
    }

    /// Those values, and the size itself unless it only names one.
    pub fn behind_size(&self, name: &str, axis: Axis) -> Vec<Cause> {
        let size = self.parts.get(name).and_then(|part| part.sizes[axis]);
        let size = size.filter(|size| !self.provenance.uses.contains_key(size));

        let mut causes = self.values_in_size(name, axis);
        causes.extend(size.map(|size| Cause::value(size, "they all have this size".into())));
        causes
    }

    /// The design's own declarations that a diagnostic points at, besides its first place.
    pub fn limits(&self, diagnostic: &Diagnostic) -> Vec<Cause> {
        let own = diagnostic.labels.iter().skip(1).filter(|label| self.is_own(label.span));
        let limit = |label: &Label| {
            Cause::limit(
                Label { span: label.span, message: "they all run up against this".into() },
                diagnostic,
            )
        };
        own.map(limit).collect()
    }

    /// The lines that override the material or the tool `name`.
    pub fn overrides(&self, name: &str, diagnostic: &Diagnostic) -> Vec<Cause> {
        let own = self.provenance.overrides.iter().filter(|(changed, _)| changed == name);
        let label = |span| Label { span, message: format!("`{name}` is changed here") };
        own.take(MOST_FOLLOWED).map(|(_, line)| Cause::limit(label(*line), diagnostic)).collect()
    }

    /// What the design itself says of a material.
    pub fn behind_material(&self, material: &Material, diagnostic: &Diagnostic) -> Vec<Cause> {
        let mut causes = self.overrides(&material.name, diagnostic);
        if self.is_own(material.span) {
            let label = Label { span: material.span, message: "they are all made of this".into() };
            causes.push(Cause::limit(label, diagnostic));
        }
        causes
    }

    pub fn material_of(&self, part: &str) -> Option<MaterialId> {
        self.parts.get(part).map(|part| part.material)
    }

    fn is_own(&self, span: Span) -> bool {
        !self.provenance.library.contains(&span.file)
    }

    /// Values that are written outright come first, since a slip is likeliest there.
    fn followed(&self, span: Span, arguments: &[(Span, Span)]) -> Vec<Cause> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut waiting: VecDeque<Span> = self.declarations_used(span).collect();

        while let Some(declared) = waiting.pop_front().filter(|_| seen.len() < MOST_FOLLOWED) {
            if !seen.insert(declared) {
                continue;
            }
            let given = arguments.iter().find(|(parameter, _)| *parameter == declared);
            let (value, remark) = match (given, self.provenance.values.get(&declared)) {
                (Some((_, argument)), _) => (*argument, "they all follow from this".to_owned()),
                (None, Some((name, value))) => (*value, format!("they all follow from `{name}`")),
                (None, None) => continue,
            };

            let before = waiting.len();
            waiting.extend(self.declarations_used(value));
            let is_worked_out = waiting.len() > before;
            found.push((is_worked_out, Cause::value(value, remark)));
        }
        found.stable_sort_by_key(|(is_worked_out, _)| *is_worked_out);
        found.into_iter().map(|(_, cause)| cause).collect()
    }

    fn declarations_used(&self, span: Span) -> impl Iterator<Item = Span> + '_ {
        let first = self.uses.partition_point(|(name, _)| *name < Span { end: 0, ..span });
        let uses = self.uses[first..].iter().take(MOST_FOLLOWED);
        let within =
            uses.take_while(move |(name, _)| name.file == span.file && name.end <= span.end);
        within.map(|(_, declared)| *declared)
    }
}

impl Design {
    /// Reasons why parts cannot be made, with those that have one cause made one.
    pub fn folded(&self, faults: Vec<Diagnostic>) -> Vec<Diagnostic> {
        if faults.len() < 2 {
            return faults;
        }
        let tracer = self.provenance.tracer();
        let ids: FxHashMap<_, _> = self.parts.iter().map(|it| it.name.as_str()).zip(0..).collect();
        let as_drawn = self.as_drawn();

        let causes = |fault: &Diagnostic| {
            let Some((&name, &part)) = fault.subject().and_then(|name| ids.get_key_value(name))
            else {
                return Vec::new();
            };
            let shaping = self.shaping(part, &as_drawn);
            let stock = self.stock.iter().filter(|it| it.material == shaping.drawing.material);
            let is_too_big = |&axis: &Axis| {
                stock.clone().all(|stock| shaping.drawing.size[axis] > stock.size[axis])
            };
            let tools =
                self.tools.iter().filter(|it| fault.labels.iter().any(|at| at.span == it.span));

            let mut causes = Vec::new();
            causes
                .extend((0..2).filter(is_too_big).flat_map(|axis| tracer.behind_size(name, axis)));
            causes.extend(tracer.limits(fault));
            causes.extend(tools.flat_map(|tool| tracer.overrides(&tool.name, fault)));
            causes.extend(tracer.overrides(&shaping.material.name, fault));
            causes.extend(fault.help.as_ref().map(|help| Cause::remedy(&(fault.gist() + help), 3)));
            causes
        };
        let groups = diagnostic::by_cause(faults, causes);
        groups.iter().take(MAX_ERRORS).map(diagnostic::Group::folded).collect()
    }
}
