//! Between bytes and the protocol's positions, whose columns count UTF-16 code units.

use std::time::Duration;

use lsp_types::{Position, Range, TextEdit};
use similar::{DiffTag, TextDiff};

/// The byte at which each line starts.
pub struct Lines(Vec<usize>);

impl Lines {
    pub fn new(text: &str) -> Self {
        Self([0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect())
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let offset = text.floor_char_boundary(offset);
        let line = self.0.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, text[self.0[line]..offset].encode_utf16().count() as u32)
    }

    /// A position past the end of its line, or of the text, is that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.0.get(position.line as usize) else { return text.len() };
        let mut units = 0;
        let is_past = |one: char| {
            units += one.len_utf16();
            one == '\n' || units > position.character as usize
        };
        text[start..].find(is_past).map_or(text.len(), |column| start + column)
    }
}

/// With the line ends that the compiler takes. No position changes.
pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Edits of only the lines that differ, so that the cursor and the editor's marks stay put.
pub fn edits(old: &str, new: &str, line_end: &str) -> Vec<TextEdit> {
    let diff = TextDiff::configure().timeout(Duration::from_millis(200)).diff_lines(old, new);
    let lines = Lines::new(old);
    let new_lines = new.split_inclusive('\n').collect::<Vec<_>>();
    let start_of =
        |line: usize| lines.position(old, lines.0.get(line).copied().unwrap_or(old.len()));
    let changes = diff.ops().iter().filter(|change| change.tag() != DiffTag::Equal);
    let edit = |change: &similar::DiffOp| TextEdit {
        range: Range::new(start_of(change.old_range().start), start_of(change.old_range().end)),
        new_text: new_lines[change.new_range()].concat().replace('\n', line_end),
    };
    changes.map(edit).collect()
}
