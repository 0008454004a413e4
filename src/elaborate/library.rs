//! The standard library, which is part of the binary.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::syntax::{Token, lex};

/// Each library's name and text.
pub const LIBRARIES: [(&str, &str); 8] = [
    ("std.joints", include_str!("../../stdlib/joints.carp")),
    ("std.lumber.us", include_str!("../../stdlib/lumber/us.carp")),
    ("std.lumber.metric", include_str!("../../stdlib/lumber/metric.carp")),
    ("std.sheets.us", include_str!("../../stdlib/sheets/us.carp")),
    ("std.sheets.metric", include_str!("../../stdlib/sheets/metric.carp")),
    ("std.metals", include_str!("../../stdlib/metals.carp")),
    GARAGE,
    ("std.shops.stacking", include_str!("../../stdlib/shops/stacking.carp")),
];

/// The shop of a design that names no tool.
pub(super) const GARAGE: (&str, &str) =
    ("std.shops.garage", include_str!("../../stdlib/shops/garage.carp"));

/// One tool of each kind, whose times and errors are the defaults. It cannot be used by name.
pub(super) const DEFAULTS: (&str, &str) =
    ("std.defaults", include_str!("../../stdlib/defaults.carp"));

const FOLDER: &str = "<std>";

/// The path that a library has among the sources, such as `<std>/lumber/us.carp`.
pub(super) fn path(name: &str) -> PathBuf {
    format!("{FOLDER}{}.carp", name.trim_start_matches("std").replace('.', "/")).into()
}

/// Whether a source is one of the standard library's, and so is on no disk.
pub fn is_library(path: &Path) -> bool {
    path.starts_with(FOLDER)
}

/// The first library that declares `name`.
pub(super) fn declaring(name: &str) -> Option<&'static str> {
    LIBRARIES.iter().find(|(_, text)| declaration(text, 0, name).is_some()).map(|found| found.0)
}

/// Where an unindented line of `text` first declares `name`, after the byte `from`.
pub(super) fn declaration(text: &str, from: usize, name: &str) -> Option<Range<usize>> {
    let mut is_declaring = false;
    let tokens = lex(&text[from..]).map(|(token, at)| (token, from + at.start..from + at.end));
    for (token, at) in tokens {
        if is_declaring && token == Token::Name && text[at.clone()] == *name {
            return Some(at);
        }
        is_declaring = match token {
            Token::Name | Token::Comma => is_declaring,
            Token::Use | Token::Stock | Token::For => false,
            _ => token.starts_item() && (at.start == 0 || text[..at.start].ends_with('\n')),
        };
    }
    None
}
