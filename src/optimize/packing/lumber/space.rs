//! The designs that a job may choose among. A bag is a space of one design.

use itertools::Itertools;

use super::job::{LumberJob, Pieces};
use super::work;
use crate::design::Assignment;
use crate::optimize::packing::counts::merged;
use crate::optimize::packing::{Bag, Freedom};

/// The decisions that something depends on, and where their options fall in its table.
#[derive(Clone)]
pub struct Scope {
    /// Each decision, and how far apart its options are.
    pub strides: Vec<(usize, usize)>,
}

/// A part that is not the same in every design.
pub struct Part {
    pub scope: Scope,
    /// `None` cannot be made, or is longer than any board.
    pub forms: Vec<Option<Pieces>>,
}

#[derive(Default)]
pub struct DesignSpace {
    /// What every design has.
    pub fixed: Pieces,
    pub parts: Vec<Part>,
    pub options: Vec<u16>,
    /// For each decision, the parts that depend on it.
    pub touched: Vec<Vec<usize>>,
    /// The decisions that make a difference.
    pub open: Vec<usize>,
    /// The design to stay near to.
    pub start: Assignment,
}

impl Scope {
    /// The first decision changes fastest.
    pub fn new(decisions: impl IntoIterator<Item = usize>, options: &[u16]) -> Self {
        let strides = decisions.into_iter().scan(1usize, |next, decision| {
            let stride = *next;
            *next = stride.saturating_mul(options[decision].into());
            Some((decision, stride))
        });
        Self { strides: strides.filter(|&(decision, _)| options[decision] > 1).collect() }
    }

    pub fn index(&self, choice: &[u16]) -> usize {
        self.strides.iter().map(|&(decision, stride)| stride * usize::from(choice[decision])).sum()
    }

    pub fn decisions(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.strides.iter().map(|&(decision, _)| decision)
    }
}

impl Part {
    pub fn form(&self, choice: &[u16]) -> Option<&Pieces> {
        self.forms[self.scope.index(choice)].as_ref()
    }
}

impl DesignSpace {
    pub fn of_pieces(fixed: Pieces) -> Self {
        Self { fixed, ..Self::default() }
    }

    /// `None` if some part cannot be made in any design.
    pub fn new(job: &LumberJob, freedom: &Freedom, start: Assignment) -> Option<Self> {
        let longest = job.boards.iter().map(|board| board.longest()).max().unwrap_or_default();
        let form = |bag: &Option<Bag>| {
            let pieces = job.pieces(bag.as_ref()?.iter().copied());
            pieces.iter().all(|&(kind, _)| job.kinds[kind].length <= longest).then_some(pieces)
        };
        let mut fixed = Vec::new();
        let mut parts = Vec::new();
        let mut touched = vec![Vec::new(); freedom.options.len()];
        for part in &freedom.parts {
            job.meter.spend(work::read_forms(part.bags.len()));
            let forms = part.bags.iter().map(form).collect_vec();
            if forms.iter().all_equal() {
                fixed.extend(forms.into_iter().next()??);
                continue;
            }
            let scope = Scope::new(part.decisions.iter().copied(), &freedom.options);
            scope.decisions().for_each(|decision| touched[decision].push(parts.len()));
            parts.push(Part { scope, forms });
        }

        let open = touched.iter().positions(|parts| !parts.is_empty()).collect();
        let options = freedom.options.clone();
        Some(Self { fixed: merged(fixed), parts, options, touched, open, start })
    }

    /// The pieces of a design beyond the fixed ones, if it can be made.
    pub fn varying(&self, choice: &[u16]) -> Option<Pieces> {
        let forms = self.parts.iter().map(|part| part.form(choice)).collect::<Option<Vec<_>>>()?;
        Some(merged(forms.into_iter().flatten().copied()))
    }

    /// The pieces of a design, if it can be made.
    pub fn demand(&self, choice: &[u16]) -> Option<Pieces> {
        Some(merged(self.varying(choice)?.into_iter().chain(self.fixed.iter().copied())))
    }

    /// For each kind, a count that no design goes over.
    pub fn most(&self) -> Pieces {
        let most = |part: &Part| {
            let all = part.forms.iter().flatten().flatten().copied().sorted_unstable().rev();
            all.dedup_by(|(one, _), (next, _)| one == next).collect_vec()
        };
        merged(self.parts.iter().flat_map(most).chain(self.fixed.iter().copied()))
    }

    /// How many designs there are, at most `usize::MAX`.
    pub fn designs(&self) -> usize {
        self.combinations(&self.open)
    }

    /// How many ways there are to take some decisions, at most `usize::MAX`.
    pub fn combinations(&self, decisions: &[usize]) -> usize {
        decisions
            .iter()
            .map(|&decision| self.options[decision].into())
            .fold(1, usize::saturating_mul)
    }

    /// Steps `choice` through all designs, coming back round to where it began.
    pub fn advance(&self, choice: &mut [u16]) {
        for &decision in &self.open {
            choice[decision] = (choice[decision] + 1) % self.options[decision];
            if choice[decision] != self.start[decision] {
                return;
            }
        }
    }
}
