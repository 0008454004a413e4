//! Diagnostics as text for a terminal.

use anstyle::{AnsiColor, Style};
use ariadne::{Color, Config, IndexType, Report, ReportKind};

use super::{Diagnostic, Label, Sources};
use crate::base::sort::{Sort, Sorted};

const MAX_LABELS: usize = 8;
const MAX_MESSAGE_CHARS: usize = 600;
/// How many bytes of a long line are shown on each side of a label's start.
const REACH: usize = 100;
/// Labels more lines apart than this are shown as separate excerpts.
const MAX_GAP: usize = 2000;
/// The margin's line numbers start again after so many. An excerpt's heading has the true one.
const MAX_LINES: usize = 100_000;

/// The diagnostic with the lines that it points at, ending in a line break. However long those
/// lines or the names in its messages are, the text is short.
pub fn render(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let paint = |style: Style, text: &str| match colour {
        true => format!("{style}{text}{style:#}"),
        false => text.to_owned(),
    };
    let (word, ink, underline) = match diagnostic.is_error() {
        true => ("error", AnsiColor::Red, Color::Red),
        false => ("warning", AnsiColor::Yellow, Color::Yellow),
    };
    let heading = paint(ink.on_default().bold(), &format!("{word}[{}]", diagnostic.code.name));
    let message = paint(Style::new().bold(), &shortened(&diagnostic.message));

    let mut text = format!("{heading}: {message}\n");
    for excerpt in excerpts(diagnostic, sources) {
        text += &draw(&excerpt, sources, colour.then_some(underline));
    }

    if let Some(help) = &diagnostic.help {
        let heading = paint(AnsiColor::Cyan.on_default().bold(), "help");
        text += &format!("  {heading}: {}\n", shortened(help));
    }
    text
}

struct Mark<'a> {
    label: &'a Label,
    line: usize,
    is_first: bool,
}

/// The labels in groups that are near each other, with the first label's group first.
fn excerpts<'a>(diagnostic: &'a Diagnostic, sources: &Sources) -> Vec<Vec<Mark<'a>>> {
    let marks = diagnostic.labels.iter().take(MAX_LABELS).enumerate().map(|(index, label)| Mark {
        label,
        line: sources.line(label.span),
        is_first: index == 0,
    });

    let mut excerpts: Vec<Vec<Mark>> = Vec::new();
    for mark in marks.stable_sorted_by_key(|mark| mark.label.span) {
        let is_near = |last: &Mark| {
            let before = last.label.span;
            let span = mark.label.span;
            let in_view =
                mark.line > last.line || (span.start.abs_diff(before.start) as usize) < REACH;
            before.file == span.file && mark.line - last.line <= MAX_GAP && in_view
        };
        match excerpts.last_mut().filter(|excerpt| excerpt.last().is_some_and(is_near)) {
            Some(excerpt) => excerpt.push(mark),
            None => excerpts.push(vec![mark]),
        }
    }

    excerpts.stable_sort_by_key(|excerpt| !excerpt.iter().any(|mark| mark.is_first));
    excerpts
}

/// Gives ariadne only the marked lines, clipped, so that its work does not grow with the file.
fn draw(marks: &[Mark], sources: &Sources, underline: Option<Color>) -> String {
    let source = sources.get(marks[0].label.span.file);
    let name = shortened(&source.path.display().to_string());
    // ariadne numbers its margin by counting lines, and keeps a record for each.
    let skipped = marks[0].line.saturating_sub(1) / MAX_LINES * MAX_LINES;
    let mut shown = String::new();
    let mut line = skipped + 1;
    let mut labels = Vec::new();
    let mut focus = None;
    for on_line in marks.chunk_by(|a, b| a.line == b.line) {
        shown += &"\n".repeat(on_line[0].line - line);
        line = on_line[0].line;
        let starts = [0, on_line.len() - 1].map(|index| on_line[index].label.span.start as usize);
        let (from, to, [lead, tail]) = window(&source.text, starts);
        shown += lead;
        let base = shown.chars().count();
        let column = |at: u32| {
            let at = source.text.floor_char_boundary((at as usize).clamp(from, to));
            base + source.text[from..at].chars().count()
        };

        for Mark { label, is_first, .. } in on_line {
            let start = column(label.span.start);
            let range = start..column(label.span.end).max(start + 1);
            if *is_first || focus.is_none() {
                focus = Some(range.clone());
            }
            let message = if label.message.is_empty() { "here" } else { &label.message };
            let label = ariadne::Label::new((&name, range)).with_message(shortened(message));
            labels.push(match underline {
                Some(ink) => label.with_color(if *is_first { ink } else { Color::Blue }),
                None => label,
            });
        }

        shown.extend(source.text[from..to].chars().map(printable));
        // The space gives a label at the end of the line something to point at.
        shown = shown + tail + " ";
    }

    let config = Config::new().with_color(underline.is_some()).with_index_type(IndexType::Char);
    let report = Report::build(ReportKind::Error, (&name, focus.unwrap_or_default()));
    let lines = ariadne::Source::from(shown).with_display_line_offset(skipped);
    let mut bytes = Vec::new();
    let report = report.with_config(config).with_labels(labels).finish();
    if report.write((&name, lines), &mut bytes).is_err() {
        return String::new();
    }

    // The first line is ariadne's own heading.
    let drawn = String::from_utf8_lossy(&bytes);
    drawn.lines().skip(1).map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// The stretch to show of the line that holds two offsets, and an ellipsis for each clipped end.
fn window(text: &str, offsets: [usize; 2]) -> (usize, usize, [&'static str; 2]) {
    let [first, last] = offsets.map(|at| text.floor_char_boundary(at));
    let start = text[..first].rfind('\n').map_or(0, |at| at + 1);
    let end = text[last..].find('\n').map_or(text.len(), |at| last + at);
    let (from, to) = match end - start <= 2 * REACH {
        true => (start, end),
        false => (
            text.floor_char_boundary(first.saturating_sub(REACH / 2).max(start)),
            text.floor_char_boundary((last + REACH).min(end)),
        ),
    };
    (from, to, [from > start, to < end].map(|clipped| if clipped { "…" } else { "" }))
}

/// Keeps a file's control characters away from the terminal.
fn printable(character: char) -> char {
    match character {
        '\t' => '\t',
        '\r' | '\u{2028}' | '\u{2029}' => ' ',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

fn shortened(message: &str) -> String {
    let mut text = String::new();
    let mut word_length = 0;
    for character in message.chars() {
        word_length = if character.is_whitespace() { 0 } else { word_length + 1 };
        match word_length {
            0 if character == '\n' => text.push('\n'),
            0..=200 => text.push(printable(character)),
            201 => text.push('…'),
            _ => {}
        }
    }

    match text.char_indices().nth(MAX_MESSAGE_CHARS) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text,
    }
}
