//! Finding designs: in folders, by their ending, and by patterns that a shell has left alone.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};

use carpc::base::diagnostic::Diagnostic;
use walkdir::{DirEntry, WalkDir};

use super::files::cannot_read;

/// Whatever the case of its ending, which Windows and macOS do not mind.
pub fn is_design(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("carp"))
}

pub fn is_plan(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cut"))
}

/// All that is under a folder, in the order of names. It leaves out what is hidden or `skipped`,
/// and does not enter linked folders.
pub fn walk(
    folder: &Path,
    most_depth: usize,
    skipped: &'static [&str],
) -> impl Iterator<Item = walkdir::Result<DirEntry>> + use<> {
    let is_wanted = move |entry: &DirEntry| {
        let name = entry.file_name().to_string_lossy();
        !name.starts_with('.') && !skipped.contains(&&*name)
    };
    let walk = WalkDir::new(folder).min_depth(1).max_depth(most_depth).sort_by_file_name();
    walk.into_iter().filter_entry(is_wanted)
}

/// The file itself, or every design under a folder.
pub fn designs(path: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
    if !path.is_dir() {
        return Ok(vec![path.into()]);
    }

    let mut found = Vec::new();
    for entry in walk(path, usize::MAX, &[]) {
        let entry = entry.map_err(|error| {
            let place = error.path().unwrap_or(path).to_owned();
            cannot_read(&place, &error.into())
        })?;
        if !entry.file_type().is_dir() && is_design(entry.path()) {
            found.push(entry.into_path());
        }
    }
    Ok(found)
}

/// The paths that an argument with `*` or `?` stands for, since the shells of Windows leave that
/// to the program. A flag, a setting, the name of a file or a pattern with no match stays as it is.
pub fn expanded(argument: OsString) -> Vec<OsString> {
    let text = argument.to_string_lossy();
    let path = Path::new(&argument);
    if !has_wildcard(&argument) || text.starts_with('-') || text.contains('=') || path.exists() {
        return vec![argument];
    }

    let mut found = vec![PathBuf::new()];
    for component in path.components() {
        found = found.iter().flat_map(|folder| within(folder, component.as_os_str())).collect();
    }
    found.retain(|path| path.exists());

    if found.is_empty() { vec![argument] } else { found.into_iter().map(Into::into).collect() }
}

fn has_wildcard(text: &OsStr) -> bool {
    text.to_string_lossy().contains(['*', '?'])
}

/// What one step of a pattern names in `folder`.
fn within(folder: &Path, pattern: &OsStr) -> Vec<PathBuf> {
    if !has_wildcard(pattern) {
        return vec![folder.join(pattern)];
    }
    let letters = |name: &OsStr| name.to_string_lossy().to_lowercase().chars().collect::<Vec<_>>();
    let pattern = letters(pattern);
    let listed = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = walk(listed, 1, &[]).flatten();
    let matching = entries.filter(|entry| matches(&pattern, &letters(entry.file_name())));
    matching.map(|entry| folder.join(entry.file_name())).collect()
}

fn matches(pattern: &[char], name: &[char]) -> bool {
    // For each length, whether the pattern so far matches that much of the name.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;

    for &wanted in pattern {
        if wanted == '*' {
            (1..reached.len()).for_each(|length| reached[length] |= reached[length - 1]);
        } else {
            let steps = name.iter().zip(&reached);
            let steps = steps.map(|(&letter, &was)| was && (wanted == '?' || wanted == letter));
            reached = [false].into_iter().chain(steps).collect();
        }
    }

    reached[name.len()]
}
