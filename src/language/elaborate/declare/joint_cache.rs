//! Repeats what a joint of the library did for parts of the same sizes, without running it again.

use std::collections::VecDeque;

use smallvec::SmallVec;

use super::Elaborator;
use super::question::Variant;
use crate::base::diagnostic::Span;
use crate::base::units::{Length, Unit};
use crate::design::{Edit, MaterialId, PartId, QuestionId};
use crate::language::elaborate::eval::fields::Fields;
use crate::language::elaborate::eval::value::{Definition, Value};
use crate::language::elaborate::fault::Outcome;
use crate::language::elaborate::library;

/// How many are kept.
const RECENT: usize = 32;

pub type JointCache = VecDeque<CachedCall>;

/// All that a call can depend on but its parts' lengths. Parts are numbered in the order given.
#[derive(PartialEq)]
struct Case {
    joint: Span,
    arguments: SmallVec<[(usize, Value); 4]>,
    sections: SmallVec<[(MaterialId, [Length; 2], Unit); 3]>,
}

pub struct CachedCall {
    case: Case,
    /// Of its parts, if the joint read any.
    lengths: Option<SmallVec<[Length; 3]>>,
    variants: Vec<Variant>,
    /// Each with its part. Parts are numbered as in the case, in fixings too.
    edits: Vec<(usize, Edit)>,
}

impl Elaborator<'_> {
    /// Gives a connector the variants of a call, by `run` unless it is cached.
    pub fn call_cached(
        &mut self,
        connector: QuestionId,
        joint: &Definition,
        fields: &Fields,
        run: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        // An editor wants to hear of every name that is read.
        let is_plain = !self.notes.are_kept()
            && self.draft.questions[connector].options.is_empty()
            && !library::holds(self.sources, fields.span);
        let Some((case, parts)) = is_plain.then(|| self.case(joint, fields)).flatten() else {
            return run(self);
        };

        let lengths =
            parts.iter().map(|&part| self.draft.recipes[part].drawing.entries()[0].size[0]);
        let lengths: SmallVec<_> = lengths.collect();
        let applies = |one: &CachedCall| {
            one.lengths.as_ref().is_none_or(|own| *own == lengths) && one.case == case
        };

        if let Some(cached) =
            self.joint_cache.iter().position(applies).and_then(|at| self.joint_cache.remove(at))
        {
            let variant = |one: &Variant| Variant { span: fields.span, ..one.clone() };
            self.draft.questions[connector].options = cached.variants.iter().map(variant).collect();
            for (part, edit) in &cached.edits {
                let owner = Some((connector, edit.when.map(|(_, variant)| variant)));
                let fixing = edit.fixing.map(|it| it.with_partner(parts[it.partner()]));
                let edit = Edit { span: fields.span, fixing, ..edit.clone() };
                self.add_edit(parts[*part], owner, edit, true)?;
            }
            self.joint_cache.push_front(cached);
            return Ok(());
        }

        let joint_edits = self.draft.constraints.joint_edits.len();
        let reads = self.work.length_reads();
        let refusals = self.draft.constraints.refusals.len();
        let shared = self.draft.fittings.in_every_variant.len();
        run(self)?;

        let edits = self.draft.constraints.joint_edits[joint_edits..].iter().map(|made| {
            let edit = &self.draft.recipes[made.part].edits[made.edit];
            let number = |wanted| parts.iter().position(|&part| part == wanted);
            let fixing = match edit.fixing {
                Some(fixing) => Some(fixing.with_partner(number(fixing.partner())?)),
                None => None,
            };
            Some((number(made.part)?, Edit { fixing, ..edit.clone() }))
        });

        if let Some(edits) = edits.collect()
            && self.draft.constraints.refusals.len() == refusals
            && self.draft.fittings.in_every_variant.len() == shared
        {
            let lengths = (self.work.length_reads() > reads).then_some(lengths);
            let variants = self.draft.questions[connector].options.clone();
            self.joint_cache.truncate(RECENT - 1);
            self.joint_cache.push_front(CachedCall { case, lengths, variants, edits });
        }
        Ok(())
    }

    /// The case and its parts, if the call runs only the library and no choice bears on it.
    fn case(&self, joint: &Definition, fields: &Fields) -> Option<(Case, SmallVec<[PartId; 3]>)> {
        let mut parts = SmallVec::<[PartId; 3]>::new();
        let mut number = |part| {
            parts.iter().position(|&known| known == part).unwrap_or_else(|| {
                parts.push(part);
                parts.len() - 1
            })
        };

        let is_standard = |joint: &Definition| library::holds(self.sources, joint.name.span);
        let arguments = fields.all.iter().map(|field| {
            let value = match &field.given.value {
                Value::Part(part) => Value::Part(number(*part)),
                Value::Side(part, side) => Value::Side(number(*part), *side),
                Value::Joint(fixing) if is_standard(fixing) => field.given.value.clone(),
                Value::Quantity(_) => field.given.value.clone(),
                _ => return None,
            };
            Some((field.slot, value))
        });

        let arguments = arguments.collect::<Option<_>>().filter(|_| is_standard(joint))?;
        let sections = parts.iter().map(|&part| {
            let drawing = self.draft.recipes[part].drawing.as_fixed()?;
            Some((
                drawing.material,
                [drawing.size[1], drawing.size[2]],
                self.draft.part_units[part],
            ))
        });
        let sections = sections.collect::<Option<_>>()?;
        Some((Case { joint: joint.name.span, arguments, sections }, parts))
    }
}
