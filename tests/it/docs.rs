//! Runs the code blocks of the README and of `docs/`.
//!
//! | Block | Must |
//! |---|---|
//! | `carp` | compile |
//! | `carp fragment`, `cut fragment` | parse |
//! | `carp error` | be refused |
//! | `cut` | verify against the last `carp` block above it, at the cost that its comment gives |

use std::fs;
use std::path::{Path, PathBuf};

use carpc::base::diagnostic::{Diagnostic, FileId, Sources, render};
use carpc::compile;
use carpc::language::elaborate::{self, Narrowing};
use carpc::language::syntax;
use carpc::optimize::search::Options;
use carpc::output::report;
use carpc::plan;
use itertools::Itertools;

struct Block {
    place: String,
    info: String,
    code: String,
}

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let docs = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let is_page = |path: &PathBuf| path.exists() && path.extension().is_some_and(|end| end == "md");
    docs.chain([root.join("README.md")]).filter(is_page).sorted().collect()
}

fn blocks(page: &Path) -> Vec<Block> {
    let text = fs::read_to_string(page).unwrap();
    let mut lines = text.lines().zip(1..);
    let mut blocks = Vec::new();
    while let Some((line, number)) = lines.next() {
        if let Some(info) = line.trim_start().strip_prefix("```") {
            let code = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
            let code = code.map(|line| format!("{line}\n")).collect();
            let place = format!("{}:{number}", page.display());
            blocks.push(Block { place, info: info.trim().into(), code });
        }
    }
    blocks
}

fn rendered(diagnostics: &[Diagnostic], sources: &Sources) -> String {
    diagnostics.iter().map(|diagnostic| render(diagnostic, sources, false)).join("")
}

fn compiles(code: &str) -> Result<(), String> {
    let mut sources = Sources::default();
    let root = sources.add("block.carp", code);
    let (design, diagnostics) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
    let design = design.ok_or_else(|| rendered(&diagnostics, &sources))?;
    let options = Options { effort: 0.05, ..Options::default() };
    let compiled = compile::run(&design, &options, &()).map_err(|all| rendered(&all, &sources))?;
    if compiled.dropped.is_empty() { Ok(()) } else { Err(rendered(&compiled.dropped, &sources)) }
}

fn parses(code: &str, errors: impl Fn(&str, FileId) -> Vec<Diagnostic>) -> Result<(), String> {
    let mut sources = Sources::default();
    let errors = errors(code, sources.add("block", code));
    if errors.is_empty() { Ok(()) } else { Err(rendered(&errors, &sources)) }
}

fn verifies(design: &str, code: &str) -> Result<(), String> {
    let mut sources = Sources::default();
    let (root, plan) = (sources.add("block.carp", design), sources.add("block.cut", code));
    let (replayed, diagnostics) = compile::replay(&mut sources, root, plan, &());
    let (design, replay) = replayed.ok_or_else(|| rendered(&diagnostics, &sources))?;
    let cost = format!("// {}\n", report::cost_line(design.unit, &replay.cost));
    if code.starts_with("// material") && !code.starts_with(&cost) { Err(cost) } else { Ok(()) }
}

#[test]
fn every_code_block_holds() {
    let mut failures = Vec::new();
    let mut count = 0;
    for page in pages() {
        let mut design = String::new();
        for Block { place, info, code } in blocks(&page) {
            let outcome = match info.split_whitespace().collect_vec()[..] {
                ["carp"] => {
                    design = code;
                    compiles(&design)
                }
                ["carp", "fragment"] => {
                    parses(&code, |text, file| syntax::parse(text, file).errors)
                }
                ["carp", "error"] => match compiles(&code) {
                    Ok(()) => Err("it compiles".into()),
                    // A fault of carpc's own is no refusal.
                    Err(said) if said.contains("unverified-plan") => Err(said),
                    Err(_) => Ok(()),
                },
                ["cut"] => verifies(&design, &code),
                ["cut", "fragment"] => parses(&format!("format 1\n{code}"), |text, file| {
                    plan::parse(text, file).err().unwrap_or_default()
                }),
                ["carp" | "cut", ..] => Err(format!("`{info}` is not a kind of block")),
                _ => continue,
            };
            count += 1;
            failures.extend(outcome.err().map(|why| format!("{place}\n{why}")));
        }
    }
    assert!(count > 0, "no block was found");
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_link_to_a_file_leads_somewhere() {
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|prose| prose.split('`').step_by(2));
        for rest in prose.flat_map(|prose| prose.split("](").skip(1)) {
            let target = rest.split([')', '#']).next().unwrap();
            if !target.contains("://") && !page.parent().unwrap().join(target).exists() {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}
