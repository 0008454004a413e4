//! The limits on a design's size, and on the work of reading it.

use itertools::Itertools;

use super::Elaborator;
use super::fault::{Fault, Outcome, fail, past_limit};
use super::fields::Fields;
use super::value::Value;
use crate::base::diagnostic::Span;
use crate::design::{QuestionId, Table};
use crate::language::syntax::MAX_DEPTH;

pub const MAX_PIECES: u64 = 1_000_000;
pub const MAX_CONNECTORS: usize = 10_000;
/// Of one `choice` or connector, and of the table of one value over several choices.
pub const MAX_OPTIONS: usize = 10_000;
/// Steps that any design may take. Its source and its parts earn it more.
const FREE_STEPS: usize = 2_000_000;
const STEPS_FOR_A_PART: usize = 100;

// What things cost. An item, an expression and a turn of a loop cost one step each.
pub const STEPS_FOR_AN_EDIT: usize = 10;
pub const STEPS_FOR_A_STOCK: usize = 20;
pub const STEPS_FOR_AN_OVERRIDE: usize = 10;

#[derive(Default)]
pub struct Work {
    pub source_bytes: usize,
    pub parts: usize,
    pub pieces: u64,
    /// How often the length of a part has been read.
    pub length_reads: usize,
    steps: usize,
    depth: usize,
    /// Whether a limit has been passed, after which nothing more is read.
    pub is_halted: bool,
}

impl Work {
    /// About how long the design has taken to read, in steps.
    pub fn effort(&self) -> usize {
        self.steps + self.source_bytes / 4
    }
}

pub fn too_many_pieces(span: Span) -> Fault {
    past_limit(span, "1,000,000 pieces", "check each `count` and `for`, or split the job").into()
}

impl Elaborator<'_> {
    pub(super) fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        self.work.steps = self.work.steps.saturating_add(steps);
        let earned = self.work.source_bytes + STEPS_FOR_A_PART * self.work.parts;
        if self.work.is_halted {
            Err(Fault::Known)
        } else if self.work.steps > FREE_STEPS + earned {
            let help =
                "look for a loop or a chain of calls that repeats far more often than was meant";
            fail(past_limit(span, "2,000,000 steps that make no part", help))
        } else {
            Ok(())
        }
    }

    /// Fails if so many levels more would be too deep.
    pub(super) fn check_depth(&self, levels: usize, span: Span) -> Outcome<()> {
        if self.work.depth + levels <= MAX_DEPTH {
            return Ok(());
        }
        let help = "each block, assembly, joint, `use`, bracket and operator counts";
        fail(past_limit(span, "nesting 256 deep", help))
    }

    /// Runs `inner` one level deeper in blocks, calls and files.
    pub(super) fn nested<T>(
        &mut self,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.check_depth(1, span)?;
        self.work.depth += 1;
        let outcome = inner(self);
        self.work.depth -= 1;
        outcome
    }

    /// The questions that `values` depend on. Pays for a table over them.
    pub(super) fn axes<'v>(
        &mut self,
        values: impl IntoIterator<Item = &'v Value>,
        span: Span,
    ) -> Outcome<Vec<(QuestionId, usize)>> {
        let mut axes = Vec::new();
        let mut weight = 0;
        for value in values {
            value.add_axes(&mut axes);
            weight += value.weight();
        }
        let axes = axes.into_iter().sorted_unstable().dedup().collect_vec();
        self.afford(&axes, weight, span).map(|()| axes)
    }

    /// Pays for a table over `axes`, and for `weight` steps more.
    pub(super) fn afford(
        &mut self,
        axes: &[(QuestionId, usize)],
        weight: usize,
        span: Span,
    ) -> Outcome<()> {
        let size = axes.iter().fold(1usize, |size, (_, options)| size.saturating_mul(*options));
        if size > MAX_OPTIONS {
            let help = "too many choices bear on this one value; use fewer, or coarser steps";
            return fail(past_limit(span, "10,000 options for one value", help));
        }
        self.spend(weight + size - 1, span)
    }

    /// What `read` makes of the fields in each design.
    pub(super) fn tabulate<T: PartialEq>(
        &mut self,
        fields: &Fields,
        read: impl Fn(&Self, &Fields) -> Outcome<T>,
    ) -> Outcome<Table<T>> {
        let axes = self.axes(fields.all.iter().map(|field| &field.given.value), fields.span)?;
        if axes.is_empty() {
            return read(self, fields).map(Table::fixed);
        }
        Table::build(axes, |answer| read(self, &fields.settled(answer))).map(Table::simplified)
    }
}
