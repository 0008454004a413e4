//! The sheets of an `.xlsx` or `.ods` file, each as CSV with a line for each of its rows.

mod grid;
mod ods;
mod xlsx;

use roxmltree::Node;

pub use self::grid::SEPARATOR;
use crate::base::diagnostic::{self, Diagnostic, MAX_SOURCE_BYTES};
use crate::import::archive::{self, Archive, Fault};
use crate::import::options::Mark;
use crate::import::{File, codes};

const MAX_UNPACKED_BYTES: usize = 32 << 20;
const MAX_SHEETS: usize = 200;
/// How an `.xls` file starts, and an `.xlsx` that has a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// A sheet that is not hidden.
pub struct Sheet {
    pub name: String,
    pub text: String,
    /// The first row that is hidden and not blank.
    hidden_row: Option<usize>,
}

impl Sheet {
    pub fn warning(&self, file: File) -> Option<Diagnostic> {
        let message = format!(
            "`{}[{}]` has hidden rows, from row {} on, which are read like the others",
            file.name(),
            self.name,
            self.hidden_row?
        );
        Some(
            Diagnostic::warning(&codes::CHECK_READING, message)
                .help("to leave a row out, put `#` before it"),
        )
    }
}

pub fn is_one(bytes: &[u8]) -> bool {
    archive::is_zip(bytes) || bytes.starts_with(COMPOUND_FILE)
}

/// Numbers are written with `mark`.
pub fn read(file: File, mark: Mark) -> Result<Vec<Sheet>, Diagnostic> {
    let name = file.name();
    let refusal = |what: &str| {
        Diagnostic::error(&codes::BAD_WORKBOOK, format!("`{name}` {what}"))
            .help("save it again as .xlsx, .ods or CSV, with no password")
    };
    if file.bytes.starts_with(COMPOUND_FILE) {
        return Err(refusal("is an old Excel file, or has a password"));
    }

    sheets(file.bytes, mark).map_err(|fault| match fault {
        Fault::Damaged(why) => refusal(&format!("cannot be read as a workbook: {why}")),
        Fault::Locked => refusal("has a password, or is packed in an unusual way"),
        Fault::TooLarge => Diagnostic::error(&diagnostic::codes::LIMIT, format!("`{name}` is too large"))
            .help("a workbook may have 200 sheets and 16 MB of cells, and unpack to 32 MB: save the cut list alone, as CSV"),
    })
}

fn sheets(bytes: &[u8], mark: Mark) -> Result<Vec<Sheet>, Fault> {
    if bytes.len() > MAX_SOURCE_BYTES {
        return Err(Fault::TooLarge);
    }

    let archive = Archive::open(bytes, MAX_UNPACKED_BYTES)?;
    let mut book = grid::Book::new(mark);
    match archive.read("content.xml")? {
        Some(content) => ods::read(&content, &mut book)?,
        None => xlsx::read(&archive, &mut book)?,
    }
    Ok(book.sheets())
}

/// Programs differ in their prefixes, and the two kinds of `.xlsx` in their namespaces.
fn attribute<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == name).map(|attribute| attribute.value())
}

fn children<'a, 'x>(node: Node<'a, 'x>, name: &'static str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}
