//! The settings at which each size of equal parts has been cut so far.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::design::{Dimension, ToolId};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Setting {
    Mark,
    /// A stop or a fence, after so many changes to its tool.
    Guide {
        tool: ToolId,
        changes: u32,
    },
}

pub struct Matching {
    changes: Vec<u32>,
    used: FxHashMap<Dimension, SmallVec<[Setting; 2]>>,
}

impl Matching {
    pub fn new(tools: usize) -> Self {
        Self { changes: vec![0; tools], used: FxHashMap::default() }
    }

    pub fn note_change(&mut self, tool: ToolId) {
        self.changes[tool] += 1;
    }

    /// Notes a cut of `dimension`, and says whether that brings in a setting besides its first.
    pub fn is_further_setting(&mut self, dimension: Dimension, tool: ToolId, guided: bool) -> bool {
        let setting = if guided {
            Setting::Guide { tool, changes: self.changes[tool] }
        } else {
            Setting::Mark
        };
        let used = self.used.entry(dimension).or_default();
        let is_new = !used.contains(&setting);
        used.extend(is_new.then_some(setting));
        is_new && used.len() > 1
    }
}
