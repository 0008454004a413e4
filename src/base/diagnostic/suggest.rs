//! Spelling suggestions.

use itertools::Itertools;

use super::{Diagnostic, Span};

/// The candidate that `written` is most likely a misspelling of. Ties go to one that a letter is left out
/// of, and then to the first in the alphabet, so the order of the candidates does not matter.
pub fn closest<'a>(
    written: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let written = written.to_lowercase();
    let allowed = (written.chars().count() / 3).max(1);
    let near = |candidate: &&str| {
        candidate.len() < 100 && candidate.len().abs_diff(written.len()) <= 2 * allowed
    };
    let distance = |candidate: &str| strsim::osa_distance(&written, &candidate.to_lowercase());
    let scored = candidates.into_iter().filter(near).map(|name| (distance(name), name));
    let resembles =
        |&(edits, name): &(usize, &str)| edits <= allowed && edits < name.chars().count();
    let best = scored
        .filter(resembles)
        .min_by_key(|&(edits, name)| (edits, name.len() <= written.len(), name));
    best.map(|(_, name)| name)
}

/// Names in backticks, as "`a`, `b` or `c`", cut short if there are many.
pub fn listed<'a>(names: impl IntoIterator<Item = &'a str>, conjunction: &str) -> String {
    const SHOWN: usize = 20;
    let mut names = names.into_iter().map(|name| format!("`{name}`"));
    let mut shown = names.by_ref().take(SHOWN).collect_vec();
    let last = match names.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} {conjunction} {last}", shown.join(", ")) }
}

impl Diagnostic {
    /// Offers the closest candidate in place of the text at `span`, if any is close. That help
    /// replaces any other.
    pub fn suggest<'a>(
        self,
        span: Span,
        written: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        match closest(written, candidates) {
            Some(meant) => self.help(format!("did you mean `{meant}`?")).fix(span, meant),
            None => self,
        }
    }
}
