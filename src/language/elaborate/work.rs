//! The limits on a design's size, and on the work of reading it.

use itertools::Itertools;

use super::eval::fields::Fields;
use super::eval::value::Value;
use super::fault::{Fault, Outcome, fail, past_limit};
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
    source_bytes: usize,
    parts: usize,
    pieces: u64,
    /// How often the length of a part has been read.
    length_reads: usize,
    steps: usize,
    depth: usize,
    /// Whether a limit has been passed, after which nothing more is read.
    is_halted: bool,
    /// Whether the items are only being counted, and nothing is made or reported.
    is_dry_run: bool,
}

impl Work {
    pub fn for_dry_run() -> Self {
        Self { is_dry_run: true, ..Self::default() }
    }

    pub fn is_dry_run(&self) -> bool {
        self.is_dry_run
    }

    /// Starts from the source and the pieces that `real` has counted so far.
    pub fn catch_up_with(&mut self, real: &Self) {
        self.source_bytes = real.source_bytes;
        self.pieces = real.pieces;
    }

    pub fn halt(&mut self) {
        self.is_halted = true;
    }

    pub fn is_halted(&self) -> bool {
        self.is_halted
    }

    pub fn count_source(&mut self, bytes: usize) {
        self.source_bytes += bytes;
    }

    pub fn source_bytes(&self) -> usize {
        self.source_bytes
    }

    pub fn count_parts(&mut self, parts: usize) {
        self.parts += parts;
    }

    pub fn count_pieces(&mut self, pieces: u64) {
        self.pieces = self.pieces.saturating_add(pieces);
    }

    pub fn pieces(&self) -> u64 {
        self.pieces
    }

    pub fn has_too_many_pieces(&self) -> bool {
        self.pieces > MAX_PIECES
    }

    /// Goes back to a count of `before`, and gives how many had been counted since.
    pub fn take_back_pieces(&mut self, before: u64) -> u64 {
        std::mem::replace(&mut self.pieces, before) - before
    }

    pub fn count_length_read(&mut self) {
        self.length_reads += 1;
    }

    pub fn length_reads(&self) -> usize {
        self.length_reads
    }

    /// Goes one level deeper in blocks, calls and files.
    pub fn descend(&mut self, span: Span) -> Outcome<()> {
        self.check_depth(1, span)?;
        self.depth += 1;
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// About how long the design has taken to read, in steps.
    pub fn effort(&self) -> usize {
        self.steps + self.source_bytes / 4
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Outcome<()> {
        self.steps = self.steps.saturating_add(steps);
        let earned = self.source_bytes + STEPS_FOR_A_PART * self.parts;
        if self.is_halted {
            Err(Fault::Known)
        } else if self.steps > FREE_STEPS + earned {
            let help =
                "look for a loop or a chain of calls that repeats far more often than was meant";
            fail(past_limit(span, "2,000,000 steps that make no part", help))
        } else {
            Ok(())
        }
    }

    /// Fails if so many levels more would be too deep.
    pub fn check_depth(&self, levels: usize, span: Span) -> Outcome<()> {
        if self.depth + levels <= MAX_DEPTH {
            return Ok(());
        }
        let help = "each block, assembly, joint, `use`, bracket and operator counts";
        fail(past_limit(span, "nesting 256 deep", help))
    }

    /// The questions that `values` depend on. Pays for a table over them.
    pub fn axes<'v>(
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
    pub fn afford(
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
    pub fn tabulate<T: PartialEq>(
        &mut self,
        fields: &Fields,
        read: impl Fn(&Fields) -> Outcome<T>,
    ) -> Outcome<Table<T>> {
        let axes = self.axes(fields.all.iter().map(|field| &field.given.value), fields.span)?;
        if axes.is_empty() {
            return read(fields).map(Table::fixed);
        }
        Table::build(axes, |answer| read(&fields.settled(answer))).map(Table::simplified)
    }
}

pub fn too_many_pieces(span: Span) -> Fault {
    past_limit(span, "1,000,000 pieces", "check each `count` and `for`, or split the job").into()
}
