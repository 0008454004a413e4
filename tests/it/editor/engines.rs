//! The editors' grammars, held to the compiler's own lexers.
//!
//! Each engine has a driver that prints, for every character, the letter of its class: `k` keyword,
//! `n` number, `s` string, `c` comment, `!` error, and `.` anything else.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use carpc::language::syntax;
use carpc::plan;
use itertools::{Itertools, izip};

use super::{designs, root};

const DESIGN_GRAMMARS: [&str; 4] = [
    "vscode/syntaxes/carpentry.tmLanguage.json",
    "tree-sitter/carpentry/grammar.js",
    "tree-sitter/carpentry/queries/highlights.scm",
    "vim/syntax/carpentry.vim",
];
const PLAN_GRAMMARS: [&str; 4] = [
    "vscode/syntaxes/carpentry-cut.tmLanguage.json",
    "tree-sitter/carpentry_cut/grammar.js",
    "tree-sitter/carpentry_cut/queries/highlights.scm",
    "vim/syntax/carpentry_cut.vim",
];

fn read(path: &str) -> String {
    fs::read_to_string(root().join("editors").join(path)).unwrap()
}

/// Whether a grammar lists the word as a keyword, in the way of its kind of file.
fn lists(grammar: &str, word: &str) -> bool {
    let text = read(grammar);
    if grammar.ends_with(".vim") {
        let lists = text.lines().filter(|line| line.starts_with("syntax keyword"));
        lists.flat_map(|line| line.split(' ').skip(3)).contains(word)
    } else if grammar.ends_with(".json") {
        text.split(['(', '|', ')']).contains(word)
    } else {
        text.contains(&format!("\"{word}\""))
    }
}

#[test]
fn every_keyword_is_in_each_grammar_and_in_what_the_engines_read() {
    let languages = [
        (syntax::KEYWORDS.map(|(word, _)| word).to_vec(), DESIGN_GRAMMARS, "tests/awkward.carp"),
        (plan::KEYWORDS.to_vec(), PLAN_GRAMMARS, "tests/awkward.cut"),
    ];
    for (keywords, grammars, sample) in languages {
        let text = read(sample);
        for (grammar, word) in grammars.iter().cartesian_product(&keywords) {
            assert!(lists(grammar, word), "editors/{grammar} lacks `{word}`");
            assert!(!lists(grammar, "sawhorse"));
            let mut words = text.split(|one: char| !one.is_alphabetic());
            assert!(words.contains(word), "editors/{sample} lacks `{word}`");
        }
    }
}

/// One letter for each byte.
fn design_letters(text: &str) -> Vec<u8> {
    let mut letters = vec![b'.'; text.len()];
    for (token, bytes) in syntax::lex(text) {
        letters[bytes].fill(match token {
            syntax::Token::Literal => b'n',
            syntax::Token::Text => b's',
            syntax::Token::Comment => b'c',
            _ if token.is_keyword() => b'k',
            _ => b'.',
        });
    }
    letters
}

fn plan_letters(line: &str) -> Vec<u8> {
    use plan::Token::{
        Angle, Channel, Glue, Joint, Keyword, Length, Plane, Price, Side, Verb, Whole,
    };
    let mut letters = vec![b'.'; line.len()];
    letters[line.find("//").unwrap_or(line.len())..].fill(b'c');
    for (token, bytes) in plan::lex(line) {
        letters[bytes].fill(match token {
            Keyword(_) | Side(_) | Channel(_) | Verb(_) | Joint | Plane | Glue => b'k',
            Length(_) | Angle(_) | Whole(_) | Price(_) => b'n',
            _ => b'.',
        });
    }
    letters
}

/// Runs a driver over every example, library file and emitted plan.
fn agrees_with_the_lexers(mut driver: Command) {
    let scratch = tempfile::tempdir().unwrap();
    let mut files: Vec<PathBuf> = ["examples", "stdlib", "tests/frozen", "editors/tests"]
        .into_iter()
        .flat_map(designs)
        .chain([root().join("editors/tests/awkward.cut")])
        .collect();
    for (name, _) in crate::examples::all() {
        let plan = scratch.path().join(format!("{name}.cut"));
        let mut carpc = Command::new(env!("CARGO_BIN_EXE_carpc"));
        carpc.arg(root().join(format!("examples/{name}.carp"))).args(["--effort", "0.01", "-o"]);
        assert!(carpc.arg(&plan).output().unwrap().status.success());
        files.push(plan);
    }
    let output = driver.current_dir(root().join("editors")).args(&files).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    let mut printed = printed.lines();
    let mut faults = Vec::new();
    for file in files {
        let is_plan = file.extension().is_some_and(|extension| extension == "cut");
        for line in fs::read_to_string(&file).unwrap().lines() {
            let letters = if is_plan { plan_letters(line) } else { design_letters(line) };
            let wanted: String = line.char_indices().map(|(at, _)| letters[at] as char).collect();
            let found = printed.next().expect("the driver stopped early");
            let is_right = |(one, a, b): (char, char, char)| one.is_whitespace() || a == b;
            let mut characters = izip!(line.chars(), wanted.chars(), found.chars());
            if !line.is_empty() && (found.len() != wanted.len() || !characters.all(is_right)) {
                faults.push(format!("{}\n{line}\n{wanted} wanted\n{found} found", file.display()));
            }
        }
    }
    assert!(
        faults.is_empty(),
        "{} lines, such as\n{}",
        faults.len(),
        faults.iter().take(8).join("\n")
    );
}

#[test]
#[ignore = "needs Node.js; run .ci/checks/editors.sh"]
fn textmate() {
    let mut node = Command::new("node");
    node.arg("vscode/highlight.js");
    agrees_with_the_lexers(node);
}

#[test]
#[ignore = "needs Node.js and a C compiler; run .ci/checks/editors.sh"]
fn tree_sitter() {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--locked", "--manifest-path", "tests/.tree-sitter/Cargo.toml"]);
    cargo.arg("--target-dir").arg(root().join("target/tree-sitter")).arg("--");
    agrees_with_the_lexers(cargo);
}

#[test]
#[ignore = "needs Vim 9; run .ci/checks/editors.sh"]
fn vim() {
    let mut vim = Command::new("vim");
    vim.args(["-Nes", "-u", "tests/vimrc.vim", "-i", "NONE", "-S", "tests/highlight.vim"]);
    agrees_with_the_lexers(vim);
}

#[test]
#[ignore = "needs Vim 9; run .ci/checks/editors.sh"]
fn vim_indents_as_the_formatter_does() {
    for design in ["examples", "stdlib"].into_iter().flat_map(designs) {
        let mut vim = Command::new("vim");
        vim.current_dir(root().join("editors")).args([
            "-es",
            "-u",
            "tests/vimrc.vim",
            "-i",
            "NONE",
        ]);
        let steps = ["%left", "normal! gg=G", "%print", "qall!"];
        let output = vim.args(steps.iter().flat_map(|step| ["-c", step])).arg(&design).output();
        let indented = String::from_utf8(output.unwrap().stdout).unwrap();
        let text = fs::read_to_string(&design).unwrap();
        for (found, wanted) in indented.lines().zip_eq(text.lines()) {
            assert_eq!(found.trim_end(), wanted, "{}", design.display());
        }
    }
}
