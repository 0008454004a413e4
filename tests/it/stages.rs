//! Data flows one way: each module uses only those above it in the architecture's table.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

/// The modules of the table, such as `optimize/search`, from the top down.
fn table() -> Vec<&'static str> {
    let rows = include_str!("../../docs/architecture.md")
        .lines()
        .skip_while(|line| !line.starts_with("| Module"))
        .take_while(|line| line.starts_with('|'));
    rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect()
}

/// The place in the table of the module that holds `path`: the most specific that does.
fn place(modules: &[&str], path: &Path) -> Option<usize> {
    let holders = (0..modules.len()).filter(|&index| path.starts_with(modules[index]));
    holders.max_by_key(|&index| modules[index].len())
}

/// Each path that starts with `crate::`, as a path of folders. A `{…}` gives one for each name in it.
fn paths_used(source: &str) -> BTreeSet<PathBuf> {
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let code = code.collect::<Vec<_>>().join(" ");
    let is_in_a_path = |letter: char| letter.is_alphanumeric() || "_:".contains(letter);

    let mut used = BTreeSet::new();
    for rest in code.split("crate::").skip(1) {
        let (stem, after) = rest.split_at(rest.find(|it| !is_in_a_path(it)).unwrap_or(rest.len()));
        let group = after.strip_prefix('{').and_then(|group| group.split('}').next());
        for name in group.unwrap_or_default().split(',') {
            used.insert(format!("{stem}{}", name.trim()).replace("::", "/").into());
        }
    }
    used
}

/// What is wrong with the file at `path`, under `src`.
fn faults(modules: &[&str], path: &Path, source: &str) -> Vec<String> {
    let Some(own) = place(modules, &path.with_extension("")) else {
        let is_only_a_map =
            ["lib", "main", "mod"].iter().any(|it| path.file_stem().unwrap() == *it);
        return if is_only_a_map { Vec::new() } else { vec![format!("the table lacks {path:?}")] };
    };

    let root = Path::new(if path.starts_with("bin") { "bin/carpc" } else { "" });
    let used = paths_used(source).into_iter().filter_map(|used| place(modules, &root.join(used)));
    let later = used.filter(|&other| other > own);
    later.map(|other| format!("{path:?} uses `{}`", modules[other])).collect()
}

#[test]
fn no_stage_uses_a_later_one() {
    let modules = table();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for module in &modules {
        assert!(
            root.join(module).exists() || root.join(format!("{module}.rs")).exists(),
            "{module}"
        );
    }

    let mut all = Vec::new();
    for entry in WalkDir::new(&root) {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            let source = fs::read_to_string(&path).unwrap();
            all.extend(faults(&modules, path.strip_prefix(&root).unwrap(), &source));
        }
    }
    assert_eq!(all, [""; 0]);
}

#[test]
fn a_use_of_a_later_stage_is_found() {
    let found = |path: &str, source: &str| faults(&table(), Path::new(path), source).len();
    assert_eq!(found("plan/print.rs", "use crate::optimize::{bag, search};"), 2);
    assert_eq!(found("design/placement/mod.rs", "fn of(_: &crate::design::Design) {}"), 1);
    assert_eq!(found("bin/carpc/lsp/mod.rs", "use crate::cli::Console;"), 1);
    assert_eq!(found("bin/carpc/cli/mod.rs", "use crate::lsp::serve;"), 0);
    assert_eq!(found("stray.rs", ""), 1);
}
