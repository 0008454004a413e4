//! What Zed needs of its extension. `.ci/checks/editors.sh` compiles the part that is in Rust.

use std::fs;

use super::root;

const LANGUAGES: [&str; 2] = ["carpentry", "carpentry-cut"];

fn read(path: &str) -> String {
    fs::read_to_string(root().join("editors").join(path)).unwrap()
}

/// The value of each line that sets `key`, without its quotes.
fn values<'a>(toml: &'a str, key: &str) -> Vec<&'a str> {
    let settings = toml.lines().filter_map(|line| line.split_once(" = "));
    settings.filter(|(name, _)| *name == key).map(|(_, value)| value.trim_matches('"')).collect()
}

#[test]
fn its_queries_are_plain_copies_of_the_grammars_own() {
    for language in LANGUAGES {
        let copy = format!("zed/languages/{language}/highlights.scm");
        let original = format!("tree-sitter/{}/queries/highlights.scm", language.replace('-', "_"));
        assert!(!root().join("editors").join(&copy).is_symlink(), "Windows breaks {copy}");
        assert!(read(&copy) == read(&original), "in editors/, copy {original} to {copy}");
    }
}

#[test]
fn each_language_has_a_grammar_to_fetch_and_the_server() {
    let manifest = read("zed/extension.toml");
    assert_eq!(values(&manifest, "rev"), ["main"; 2]);
    for path in values(&manifest, "path") {
        assert!(root().join(path).join("src/parser.c").is_file(), "{path}");
    }

    for language in LANGUAGES {
        let config = read(&format!("zed/languages/{language}/config.toml"));
        let [name, grammar] = ["name", "grammar"].map(|key| values(&config, key)[0]);
        assert!(manifest.contains(&format!("[grammars.{grammar}]")), "{grammar}");
        assert!(values(&manifest, "languages")[0].contains(&format!("\"{name}\"")), "{name}");
    }
}
