//! Names for the design, from the labels in a list.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::text;
use crate::language::syntax::is_name;

/// What marks a line with a placeholder.
pub const MARK: &str = "// EDIT";
/// A label is cut short after the word that passes so many characters.
const MAX_CHARS: usize = 40;

/// The names that are taken, each with the last number that was put after it.
#[derive(Default)]
pub struct Names(FxHashMap<String, usize>);

impl Names {
    /// A new name that is as like `label` as can be. `noun` starts one that could not stand alone.
    pub fn fresh(&mut self, label: &str, noun: &str) -> String {
        let plain: String = label.replace('×', "x").nfkc().flat_map(char::to_lowercase).collect();
        let mut length = 0;
        let words = text::words(&plain).take_while(|word| {
            let has_room = length < MAX_CHARS;
            length += word.chars().count() + 1;
            has_room
        });

        let stem: String = words.into_iter().join("_").chars().take(2 * MAX_CHARS).nfc().collect();
        let stem = [stem.clone(), format!("{noun}_{stem}")]
            .into_iter()
            .find(|name| is_name(name) && !stem.is_empty());
        let is_anonymous = stem.is_none();
        let stem = stem.unwrap_or_else(|| noun.into());

        let mut number = self.0.get(&stem).copied().unwrap_or(0);
        loop {
            number += 1;
            let name = if number == 1 && !is_anonymous {
                stem.clone()
            } else {
                format!("{stem}_{number}")
            };
            if !self.0.contains_key(&name) {
                self.0.insert(name.clone(), 1);
                self.0.insert(stem, number);
                return name;
            }
        }
    }
}
