//! `carpc explain`: what an error code means.

use carpc::base::diagnostic::{Code, closest};
use carpc::base::sort::Sorted;
use itertools::Itertools;

use super::{Console, Outcome, usage};
use crate::disk::codes;

#[derive(clap::Args)]
pub struct Args {
    /// The code in an error's brackets, such as wrong-shape
    code: Option<String>,
}

/// The codes of every stage.
const STAGES: &[&[Code]] = &[
    carpc::base::diagnostic::codes::ALL,
    carpc::language::syntax::codes::ALL,
    carpc::language::elaborate::codes::ALL,
    carpc::design::codes::ALL,
    carpc::optimize::space::codes::ALL,
    carpc::plan::codes::ALL,
    carpc::compile::codes::ALL,
    carpc::import::codes::ALL,
    carpc::import::model::read::codes::ALL,
    carpc::import::model::codes::ALL,
    codes::ALL,
];

fn all() -> impl Iterator<Item = &'static Code> {
    STAGES.iter().copied().flatten().stable_sorted_by_key(|code| code.name)
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let Some(written) = &args.code else {
        let width = all().map(|code| code.name.len()).max().unwrap_or(0);
        let line = |code: &Code| format!("{:width$}  {}\n", code.name, first_sentence(code));
        return console.print(all().map(line).join(""));
    };

    // As it may be pasted: `error[wrong-shape]`.
    let name = written.rsplit('[').next().unwrap_or(written).trim_end_matches([']', ':']);
    match all().find(|code| code.name.eq_ignore_ascii_case(name)) {
        Some(code) => console.print(explanation(code) + "\n"),
        None => Err(usage(match closest(name, all().map(|code| code.name)) {
            Some(meant) => format!("there is no code `{name}`; did you mean `{meant}`?"),
            None => format!("there is no code `{name}`; `carpc explain` lists them"),
        })),
    }
}

/// The doc comment, less the space after each `///`, and with fenced examples indented instead.
fn explanation(code: &Code) -> String {
    let lines = code.explanation.lines().map(|line| line.strip_prefix(' ').unwrap_or(line));
    let mut is_fenced = false;
    let mut lines = lines.filter_map(|line| {
        let is_fence = line.starts_with("```");
        is_fenced ^= is_fence;
        let indent = if is_fenced && !line.is_empty() { "    " } else { "" };
        (!is_fence).then(|| format!("{indent}{line}"))
    });
    lines.join("\n")
}

fn first_sentence(code: &Code) -> String {
    let text = explanation(code);
    let paragraph = text.lines().take_while(|line| !line.is_empty()).join(" ");
    paragraph.split_inclusive(". ").next().unwrap_or_default().trim_end().into()
}
