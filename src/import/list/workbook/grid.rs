//! Writes a workbook's cells as text, within a limit: a small file can repeat a cell without end.

use super::{MAX_SHEETS, Sheet};
use crate::base::diagnostic::MAX_SOURCE_BYTES;
use crate::import::archive::Fault;
use crate::import::options::{ListUnit, Mark};
use crate::import::text;

pub const SEPARATOR: u8 = b';';
/// Enough for 1/64 in.
const PLACES: usize = 6;

/// The sheets so far. Cells go to the last, in the order of reading.
pub struct Book {
    sheets: Vec<Sheet>,
    mark: Mark,
    /// How many bytes more it may write.
    room: usize,
    /// Where the last sheet's text has got to, counted from 0.
    row: usize,
    column: usize,
    is_filled: bool,
}

impl Book {
    pub fn new(mark: Mark) -> Self {
        Self {
            sheets: Vec::new(),
            mark,
            room: MAX_SOURCE_BYTES,
            row: 0,
            column: 0,
            is_filled: false,
        }
    }

    pub fn sheets(self) -> Vec<Sheet> {
        self.sheets
    }

    pub fn start(&mut self, name: &str) -> Result<(), Fault> {
        let name = text::tidy(name).chars().take(100).collect();
        self.sheets.push(Sheet { name, text: String::new(), hidden_row: None });
        (self.row, self.column, self.is_filled) = (0, 0, false);
        if self.sheets.len() > MAX_SHEETS { Err(Fault::TooLarge) } else { Ok(()) }
    }

    /// Counts work that may write nothing.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Fault> {
        self.room = self.room.checked_sub(bytes).ok_or(Fault::TooLarge)?;
        Ok(())
    }

    pub fn put(
        &mut self,
        [row, column]: [usize; 2],
        cell: &str,
        is_hidden: bool,
    ) -> Result<(), Fault> {
        if cell.is_empty() {
            return Ok(());
        }
        if (row, column) < (self.row, self.column + usize::from(self.is_filled)) {
            return Err(Fault::Damaged("its cells are out of order".into()));
        }

        let lines = row - self.row;
        let gaps = if lines > 0 { column } else { column - self.column };
        self.spend(lines.saturating_add(gaps).saturating_add(cell.len() + 1))?;
        (self.row, self.column, self.is_filled) = (row, column, true);
        let Some(sheet) = self.sheets.last_mut() else { return Ok(()) };
        sheet.hidden_row = sheet.hidden_row.or(is_hidden.then_some(row + 1));

        let separator = char::from(SEPARATOR);
        sheet
            .text
            .extend(std::iter::repeat_n('\n', lines).chain(std::iter::repeat_n(separator, gaps)));
        let cell = cell.replace(char::is_control, " ");
        if cell.contains(separator) || cell.trim_start().starts_with('"') {
            sheet.text += &format!("\"{}\"", cell.replace('"', "\"\""));
        } else {
            sheet.text += &cell;
        }
        Ok(())
    }

    /// A number as a cell's text, with the unit that its format shows after it.
    pub fn number(&self, value: &str, shown_after: &str) -> String {
        let Some(value) = value.trim().parse::<f64>().ok().filter(|value| value.abs() < 1e15)
        else {
            return value.into();
        };

        let digits = format!("{value:.PLACES$}");
        let mut digits = digits.trim_end_matches('0').trim_end_matches('.').to_owned();
        // Three decimals could be taken for thousands.
        if digits.split_once('.').is_some_and(|(_, places)| places.len() == 3) {
            digits.push('0');
        }
        if self.mark == Mark::Comma {
            digits = digits.replace('.', ",");
        }

        let unit = text::plain(shown_after.trim());
        if ListUnit::read(&unit).is_some() { format!("{digits} {unit}") } else { digits }
    }
}
