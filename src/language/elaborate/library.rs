//! The standard library, which is part of the binary.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::base::diagnostic::{Sources, Span};
use crate::language::syntax::{Token, lex, word_length};

/// Each library's name and text.
pub const LIBRARIES: [(&str, &str); 12] = [
    ("std.joints", include_str!("../../../stdlib/joints.carp")),
    ("std.cabinets", include_str!("../../../stdlib/cabinets.carp")),
    ("std.joints.furniture", include_str!("../../../stdlib/joints/furniture.carp")),
    ("std.lumber.us", include_str!("../../../stdlib/lumber/us.carp")),
    ("std.lumber.metric", include_str!("../../../stdlib/lumber/metric.carp")),
    ("std.sheets.us", include_str!("../../../stdlib/sheets/us.carp")),
    ("std.sheets.metric", include_str!("../../../stdlib/sheets/metric.carp")),
    ("std.hardwood.us", include_str!("../../../stdlib/hardwood/us.carp")),
    ("std.hardwood.metric", include_str!("../../../stdlib/hardwood/metric.carp")),
    ("std.metals", include_str!("../../../stdlib/metals.carp")),
    GARAGE,
    ("std.shops.stacking", include_str!("../../../stdlib/shops/stacking.carp")),
];

/// The shop of a design that names no tool.
pub(super) const GARAGE: (&str, &str) =
    ("std.shops.garage", include_str!("../../../stdlib/shops/garage.carp"));

/// One tool of each kind, whose times and errors are the defaults. It cannot be used by name.
pub(super) const DEFAULTS: (&str, &str) =
    ("std.defaults", include_str!("../../../stdlib/defaults.carp"));

const FOLDER: &str = "<std>";

/// The path that a library has among the sources, such as `<std>/lumber/us.carp`.
pub fn path(name: &str) -> PathBuf {
    format!("{FOLDER}{}.carp", name.trim_start_matches("std").replace('.', "/")).into()
}

/// Whether a source is one of the standard library's, and so is on no disk.
pub fn is_library(path: &Path) -> bool {
    path.as_os_str().as_encoded_bytes().starts_with(FOLDER.as_bytes())
}

/// Whether a span is in the standard library.
pub fn holds(sources: &Sources, span: Span) -> bool {
    is_library(&sources.get(span.file).path)
}

/// Each material, joint and assembly of the libraries, with its library.
pub(super) fn names() -> impl Iterator<Item = (&'static str, &'static str)> {
    LIBRARIES.into_iter().flat_map(|(library, text)| {
        let heads = text.lines().filter_map(|line| {
            ["material ", "joint ", "assembly "]
                .into_iter()
                .find_map(|head| line.strip_prefix(head))
        });
        heads.map(move |head| (&head[..word_length(head)], library))
    })
}

/// The first library that declares `name`.
pub(super) fn declaring(name: &str) -> Option<&'static str> {
    names().find(|(known, _)| *known == name).map(|(_, library)| library)
}

/// Where an unindented line of `text` first declares `name`, after the byte `from`.
pub(super) fn declaration(text: &str, from: usize, name: &str) -> Option<Range<usize>> {
    let mut start = from + text[from..].find('\n')? + 1;
    text[start..].split_inclusive('\n').find_map(|line| {
        let offset = start;
        start += line.len();
        let mut tokens = lex(Some(line).filter(|line| line.contains(name))?);
        let (keyword, at) = tokens.next()?;
        let declares = keyword.starts_item()
            && at.start == 0
            && !matches!(keyword, Token::Use | Token::Stock | Token::For);
        let mut names =
            tokens.take_while(|(token, _)| declares && matches!(token, Token::Name | Token::Comma));
        let (_, at) = names.find(|(_, at)| line[at.clone()] == *name)?;
        Some(offset + at.start..offset + at.end)
    })
}
