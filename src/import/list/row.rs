//! Rows and cells, each with its place in the file.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use itertools::Itertools;

use crate::base::diagnostic::{FileId, Span};
use crate::import::text;

#[derive(Clone, Debug)]
pub struct Cell {
    /// Counted from 0.
    pub column: usize,
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub line: usize,
    pub span: Span,
    /// Those that are not blank. There is at least one.
    pub cells: Vec<Cell>,
    /// How many cells it has, blank ones included.
    pub width: usize,
    /// A quoted cell that seems to have swallowed the rows below it.
    pub runaway: Option<Span>,
}

impl Row {
    pub fn cell(&self, column: usize) -> Option<&Cell> {
        let found = self.cells.binary_search_by_key(&column, |cell| cell.column);
        found.ok().map(|index| &self.cells[index])
    }

    /// The text of its one cell, if it has no other.
    pub fn alone(&self) -> Option<&str> {
        self.cells.iter().exactly_one().ok().map(|cell| cell.text.as_str())
    }

    pub fn written(&self) -> String {
        self.cells.iter().map(|cell| &cell.text).join(", ")
    }

    /// Whether it starts with `#`, other than as in `#2 pine` or a spreadsheet's `#REF!`.
    pub fn is_comment(&self) -> bool {
        let Some(rest) = self.cells[0].text.strip_prefix('#') else { return false };
        let is_error = !rest.contains(|one: char| one.is_lowercase() || one == ' ')
            && (rest.ends_with(['!', '?']) || rest.starts_with('N'));
        !is_error && !rest.starts_with(|one: char| one.is_ascii_digit())
    }

    /// Whether it is a comment in words, as against a header whose first title is `#`.
    pub fn is_prose(&self) -> bool {
        self.is_comment() && self.cells[0].text != "#"
    }
}

/// The rows of a text that are not blank.
pub struct Rows<'a> {
    file: FileId,
    text: &'a str,
    separator: char,
    reader: Reader,
    unquoted: Vec<u8>,
    at: usize,
    line: usize,
    /// How many cells the last row had.
    width: usize,
}

impl<'a> Rows<'a> {
    pub fn new(file: FileId, text: &'a str, separator: u8) -> Self {
        let reader = ReaderBuilder::new().delimiter(separator).build();
        let unquoted = vec![0; text.len() + 1];
        Self { file, text, separator: separator.into(), reader, unquoted, at: 0, line: 1, width: 0 }
    }

    fn skip(&mut self, blanks: &[char]) {
        let rest = &self.text[self.at..];
        self.advance(rest.len() - rest.trim_start_matches(blanks).len());
    }

    fn advance(&mut self, bytes: usize) {
        let passed = &self.text.as_bytes()[self.at..self.at + bytes];
        self.line += passed.iter().filter(|&&byte| byte == b'\n').count();
        self.at += bytes;
    }

    fn span(&self, start: usize) -> Span {
        let raw = &self.text[start..self.at];
        let raw = raw.strip_suffix(self.separator).unwrap_or(raw).trim_end();
        Span { file: self.file, start: start as u32, end: (start + raw.len()) as u32 }
    }

    /// Reads a cell from the text before `end`, and says whether it is the last of its row.
    fn cell(&mut self, column: usize, end: usize) -> (Cell, bool) {
        // A quote counts only as a cell's first character, and people put a space before it.
        self.skip(&[' ', '\u{a0}']);
        let start = self.at;
        let mut length = 0;
        let is_last = loop {
            let input = &self.text.as_bytes()[self.at..end];
            let (result, read, written) =
                self.reader.read_field(input, &mut self.unquoted[length..]);
            self.advance(read);
            length += written;
            match result {
                ReadFieldResult::InputEmpty if !input.is_empty() => {}
                ReadFieldResult::Field { record_end } => break record_end,
                _ => break true,
            }
        };

        let text = text::tidy(&String::from_utf8_lossy(&self.unquoted[..length]));
        (Cell { column, span: self.span(start), text }, is_last)
    }

    /// A cell may hold line breaks, but not as many separators as a row has, and it must close.
    fn runs_away(&self, cell: &Cell) -> bool {
        let raw = &self.text[cell.span.range()];
        let separators = raw.matches(self.separator).count();
        let is_open = raw.starts_with('"') && raw.matches('"').count() % 2 == 1;
        let holds_row = raw.contains('\n') && separators + 1 >= self.width.max(2);
        holds_row || (is_open && (separators > 0 || raw.contains('\n')))
    }

    fn row(&mut self) -> Row {
        let start = self.at;
        let line = self.line;
        let rest = &self.text[self.at..];

        // A quote in a comment opens nothing.
        let line_end = rest.starts_with('#').then(|| rest.find('\n')).flatten();
        let end = start + line_end.map_or(rest.len(), |at| at + 1);
        let mut cells = Vec::new();
        let mut width = 0;
        let mut runaway = None;
        self.reader.reset();

        loop {
            let (cell, is_last) = self.cell(width, end);
            runaway = runaway.or(self.runs_away(&cell).then_some(cell.span));
            cells.extend((!cell.text.is_empty()).then_some(cell));
            width += 1;
            if is_last {
                return Row { line, span: self.span(start), cells, width, runaway };
            }
        }
    }
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        loop {
            self.skip(&[' ', '\u{a0}', '\u{feff}', '\n']);
            if self.at == self.text.len() {
                return None;
            }
            let row = self.row();
            let is_fence = row.cells.len() == 1 && row.cells[0].text.starts_with("```");
            if !is_fence && !row.cells.iter().all(|cell| text::is_dash(&cell.text)) {
                self.width = if row.width > 1 { row.width } else { self.width };
                return Some(row);
            }
        }
    }
}
