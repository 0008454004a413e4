//! The one style of `.carp` text.
//!
//! The author decides which fields share a line and where blank lines go. The formatter decides
//! spaces, commas, indents and alignment, and wraps what is too long. It works on tokens, so that it
//! can lose nothing, and asks the parser only where items start.

mod align;
mod outline;
mod print;
mod spelling;

use crate::base::diagnostic::{Diagnostic, FileId};
use crate::language::syntax;

/// The columns that a line may take, comments aside.
const WIDTH: usize = 100;

/// The text in the standard style, or its syntax errors. Lines end in `\n` alone, in and out.
pub fn format(text: &str, file: FileId) -> Result<String, Vec<Diagnostic>> {
    let parsed = syntax::parse(text, file);
    if !parsed.errors.is_empty() {
        return Err(parsed.errors);
    }
    Ok(align::join(print::lines(&outline::read(text, parsed.items))))
}

fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text)
}
