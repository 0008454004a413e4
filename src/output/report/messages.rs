//! Diagnostics for other programs.

use serde_json::{Value, json};

use crate::base::diagnostic::{self, Diagnostic, Sources, Span};

/// The diagnostic as one line of JSON.
pub fn diagnostic_json(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let placed = |span: Span, key: &str, text: &str| {
        let source = sources.get(span.file);
        let [start, end] = [span.start, span.end].map(|at| position(&source.text, at as usize));
        json!({ "file": source.path.to_string_lossy(), "start": start, "end": end, key: text })
    };

    let labels =
        diagnostic.labels.iter().map(|label| placed(label.span, "message", &label.message));
    let value = json!({
        "severity": if diagnostic.is_error() { "error" } else { "warning" },
        "code": diagnostic.code.name,
        "message": diagnostic.message,
        "labels": labels.collect::<Value>(),
        "help": diagnostic.help,
        "fix": diagnostic.fix.as_ref().map(|fix| placed(fix.span, "replacement", &fix.replacement)),
        "rendered": diagnostic::render(diagnostic, sources, false),
    });
    format!("{value}\n")
}

/// Lines and columns count from 1, and a column is a character.
fn position(text: &str, offset: usize) -> Value {
    let before = &text[..text.floor_char_boundary(offset)];
    let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
    json!({ "line": before.matches('\n').count() + 1, "column": column })
}
