//! The subcommands.

use std::fs;
use std::path::Path;

use insta::assert_snapshot;
use itertools::Itertools;
use serde_json::{Value, json};

use super::{Folder, RAILS};

#[test]
fn a_new_design_compiles_and_replaces_nothing() {
    let folder = Folder::new();
    folder.run("new frame", 0);
    assert!(folder.run("check frame.carp", 0).out.starts_with("ok: 4 parts, 81 designs, "));
    folder.write("frame.carp", folder.read("frame.carp").replace("// stock", "stock"));
    assert!(folder.run("frame.carp --set wide=30in --effort 0.2", 0).out.contains("40in at 0.00"));
    assert!(folder.run("new rails.carp", 1).err.contains("exists"));
    assert_eq!(folder.read("rails.carp"), RAILS);
}

#[test]
fn check_finds_what_cannot_be_made() {
    let folder = Folder::new();
    assert_eq!(folder.run("check rails.carp", 0).out, "ok: 1 part, 1 design, 1 distinct bag\n");
    let run = folder.run("check rails.carp --set span=3m", 1);
    assert!(run.out.is_empty() && run.err.contains("`rail`"), "{}", run.err);
}

#[test]
fn stored_plans_are_compared_or_only_verified() {
    let folder = Folder::new();
    folder.write("shop/library.carp", "let gap = 3mm");
    folder.write(".hidden/broken.carp", "part");
    let mut log = String::new();
    let mut run = |arguments: &str, status| {
        log += &format!("$ carpc {arguments}\n{}", folder.run(arguments, status).out);
    };
    run("test", 1);
    run("test --accept", 0);
    folder.write("rails.cut", format!("// Checked.\n{}", folder.read("rails.cut")));
    run("test rails.carp", 0);
    folder.write("rails.carp", format!("{RAILS}stock pine {{ length = 2200mm, price = 5 }}"));
    run("test --verify-only", 0);
    run("test", 1);
    folder.write("rails.carp", RAILS.replace("span = 700mm", "span = 690mm"));
    run("test --verify-only", 1);
    run("test shop", 1);
    run("test missing.carp", 1);
    assert_snapshot!(log.replace('\\', "/"));
}

#[test]
fn diagnostics_come_as_json() {
    let folder = Folder::new();
    folder.write("bad.carp", format!("{RAILS}part côté: pinee {{ length = 1m }}"));
    let err = folder.run("check bad.carp --message-format json", 1).err;
    let error: Value = serde_json::from_str(&err).unwrap();
    let [start, end] = [12, 17].map(|column| json!({ "line": 7, "column": column }));
    let fix = json!({ "file": "bad.carp", "start": start, "end": end, "replacement": "pine" });
    assert_eq!((&error["severity"], &error["fix"]), (&json!("error"), &fix));
    assert_eq!(error["rendered"].as_str().unwrap().trim(), folder.run("bad.carp", 1).err.trim());
    assert_eq!(folder.run("--message-format json rails.carp", 0).err, "");
}

/// The name of each code that is declared in a `codes.rs` under `folder`.
fn declared_codes(folder: &Path) -> Vec<String> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let codes = paths.flat_map(|path| match path.is_dir() {
        true => declared_codes(&path),
        false if path.ends_with("codes.rs") => {
            let text = fs::read_to_string(path).unwrap();
            let lines = text.lines().filter(|line| !line.trim().starts_with("//"));
            lines.filter_map(|line| Some(line.split('"').nth(1)?.to_owned())).collect()
        }
        false => Vec::new(),
    });
    codes.sorted().collect()
}

#[test]
fn every_code_is_explained_with_an_example() {
    let folder = Folder::new();
    let list = folder.run("explain", 0).out;
    let codes = list.lines().map(|line| line.split(' ').next().unwrap()).collect_vec();
    assert_eq!(codes, declared_codes(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")));
    assert!(codes.iter().all_unique());
    for code in codes {
        let text = folder.run(&format!("explain error[{code}]"), 0).out;
        assert!(text.contains("\n\n    "), "`{code}` has no example");
    }
    assert!(folder.run("explain wrong-shap", 2).err.contains("did you mean `wrong-shape`"));
}

#[test]
fn completions_the_manual_and_the_docs_know_the_flags() {
    let folder = Folder::new();
    let help = folder.run("--help", 0).out;
    let words = help.split(|one: char| one != '-' && !one.is_ascii_lowercase());
    let flags = words.filter(|word| word.starts_with("--")).unique().collect_vec();
    assert!(flags.contains(&"--time-limit"));
    let [completions, manual] =
        ["completions bash", "man"].map(|command| folder.run(command, 0).out);
    let (manual, docs) = (manual.replace('\\', ""), include_str!("../../../docs/cli.md"));
    assert!(manual.contains("--verify-only"));
    for flag in flags {
        assert!(completions.contains(flag) && manual.contains(flag), "{flag}");
        assert!(docs.contains(flag) || ["--help", "--version"].contains(&flag), "{flag}");
    }
}

#[test]
fn the_csv_of_a_plan_imports_as_the_same_parts() {
    let parts = [
        "part door: melamine_18 { length = 600mm, width = 400mm, count = 2, near_banding = (2mm, \"ABS\") }",
        "part lid: birch_12 { length = 300mm, width = 500mm, show = underside }",
    ];
    let folder = Folder::new();
    folder.write("box.carp", format!("use std.sheets.metric\n{}\n", parts.join("\n")));
    folder.run("box.carp --effort 0.02 -o box.csv", 0);

    let design = folder.run("import box.csv", 0).out;
    let design = design.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(parts.iter().all(|part| design.contains(part)), "{design}");
}

#[test]
fn an_imported_list_compiles_and_replaces_nothing() {
    let folder = Folder::new();
    folder.write("list.csv", "Part;Long side;Qty;Material\nRail;1.100;4;Ash 20x70\n");
    folder.write("stock.csv", "Material;Length;Price\nAsh 20x70;2400;9,50\n");
    let import = "import list.csv --stock stock.csv --column length=2 --unit mm";
    let refused = folder.run(import, 1);
    assert!(refused.out.is_empty() && refused.err.contains("list.csv:2:6"), "{}", refused.err);
    folder.run(&format!("{import} --decimal comma -o rails.carp"), 1);
    folder.run(&format!("{import} --decimal comma -o list.carp"), 0);
    assert!(folder.run("list.carp --effort 0.05", 0).out.contains("material 19.00"));
    folder.run("import list.csv --unit yd", 2);
}
