//! What an editor is told of names: where each is declared and used, and what it stands for.

pub mod facts;
pub mod index;
pub mod outline;

use std::collections::BTreeMap;

use self::index::Index;
use self::outline::Outline;
use super::declare::shop::Shop;
use super::draft::Draft;
use super::eval::value::Value;
use crate::base::diagnostic::{Sources, Span};

/// The outline of the names, and the values that they have had. By default, none are kept.
#[derive(Default)]
pub struct Notes {
    outline: Option<Outline>,
    noted: BTreeMap<Span, Vec<Value>>,
}

/// Puts values into words.
#[derive(Clone, Copy)]
pub struct Describer<'a> {
    pub(super) sources: &'a Sources,
    pub(super) shop: &'a Shop,
    pub(super) draft: &'a Draft,
}

impl Notes {
    pub fn for_an_editor() -> Self {
        Self { outline: Some(Outline::default()), ..Self::default() }
    }

    pub fn are_kept(&self) -> bool {
        self.outline.is_some()
    }

    pub fn into_index(self) -> Index {
        self.outline.unwrap_or_default().index
    }
}
