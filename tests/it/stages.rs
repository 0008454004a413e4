//! Data flows one way: each module uses only those above it in the architecture's table.

use std::fs;
use std::path::Path;

fn source_under(path: &Path) -> String {
    if path.is_dir() {
        fs::read_dir(path).unwrap().map(|entry| source_under(&entry.unwrap().path())).collect()
    } else {
        fs::read_to_string(path).unwrap_or_default()
    }
}

#[test]
fn no_stage_uses_a_later_one() {
    let rows = include_str!("../../docs/architecture.md")
        .lines()
        .skip_while(|line| !line.starts_with("| Module"))
        .take_while(|line| line.starts_with('|'));
    let modules: Vec<&str> =
        rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2)).collect();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    for entry in fs::read_dir(&root).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main", "cli"].contains(&name) {
            continue;
        }
        let place = modules.iter().position(|module| *module == name);
        let place = place.unwrap_or_else(|| panic!("the table lacks `{name}`"));
        let source = source_under(&path);
        let grouped =
            source.split("use crate::{").skip(1).filter_map(|rest| rest.split('}').next());
        let grouped: Vec<&str> = grouped.flat_map(|list| list.split(',')).map(str::trim).collect();
        for later in &modules[place + 1..] {
            let is_used = source.contains(&format!("crate::{later}")) || grouped.contains(later);
            assert!(!is_used, "`{name}` uses `{later}`");
        }
    }
}
