//! The habits by which a layout is taken apart. Each gives one order of cuts.

use crate::design::{MaterialKind, ToolId};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Policy {
    pub tools: Preference,
    pub style: Style,
}

/// Which tool makes a cut that several can make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Preference {
    #[default]
    Quick,
    Precise,
    /// This one wherever it can, to save setting up another.
    Favour(ToolId),
}

/// Which cut comes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    /// One blank or strip at a time from the start, the way that finishes the most edges.
    #[default]
    Peel,
    RipsFirst,
    CrosscutsFirst,
    /// Any edge that several blanks share is trimmed before they are parted.
    TrimsFirst,
    /// All square cuts before the saw is swung.
    SquareFirst,
    /// In two, so that the halves can be stacked.
    Halves,
}

/// A policy for each kind of material.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Policies([Policy; 2]);

impl Policies {
    pub fn of(self, kind: MaterialKind) -> Policy {
        self.0[kind as usize]
    }

    pub fn with(mut self, kind: MaterialKind, policy: Policy) -> Self {
        self.0[kind as usize] = policy;
        self
    }
}
