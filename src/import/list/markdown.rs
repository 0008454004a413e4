//! The tables of a Markdown page, each with the headings above it.
//!
//! A full parser would not do: it takes `700*300*18` for emphasis, and drops a row's spare cells.

use super::page::Page;
use super::row::{Cell, Row};
use crate::base::diagnostic::{FileId, Span};
use crate::import::text;

/// A line of words that is no longer may be the caption of the table below it.
const MAX_CAPTION_CHARS: usize = 80;

/// Whether a text has a table with a rule under its header, or with a bar before every row.
pub fn is_markdown(text: &str) -> bool {
    let mut barred = text.lines().map(str::trim).filter(|line| line.contains('|')).peekable();
    let is_fenced = |line: &str| line.starts_with('|') && line.ends_with('|');
    barred.peek().is_some() && (barred.clone().any(is_rule) || barred.all(is_fenced))
}

fn is_rule(line: &str) -> bool {
    let is_ruled =
        |cell: &str| cell.contains('-') && cell.chars().all(|one| "-:+ \t".contains(one));
    line.trim_matches('|').split('|').all(is_ruled)
}

pub fn pages(file: FileId, text: &str) -> Vec<Page> {
    let mut pages: Vec<Page> = Vec::new();
    let mut headings: Vec<(usize, String)> = Vec::new();
    let mut caption = None;
    let mut is_in_table = false;
    let mut at = 0;

    for (index, whole) in text.split_inclusive('\n').enumerate() {
        let line = whole.trim();
        let start = at + whole.len() - whole.trim_start().len();
        at += whole.len();
        let level = line.len() - line.trim_start_matches('#').len();
        let is_heading = level > 0 && line[level..].starts_with(' ');

        if line.is_empty() || (is_in_table && is_rule(line)) {
            continue;
        }
        if is_heading || !line.contains('|') {
            is_in_table = false;
            caption =
                Some(inline(line)).filter(|line| !is_heading && line.len() <= MAX_CAPTION_CHARS);
            if is_heading {
                headings.retain(|(above, _)| *above < level);
                headings.push((level, inline(&line[level..])));
            }
            continue;
        }

        // Rows may have blank lines between them, but a rule starts another table.
        let has_rule = text[at..].lines().next().is_some_and(|next| is_rule(next.trim()));
        let follows_gap = text[..start].trim_end_matches([' ', '\t']).ends_with("\n\n");
        if !is_in_table || (has_rule && follows_gap) {
            let titles = headings.iter().map(|(_, title)| title.clone()).chain(caption.take());
            pages.push(Page { sheet: None, titles: titles.collect(), rows: Vec::new() });
            is_in_table = true;
        }
        if let Some(page) = pages.last_mut() {
            page.rows.extend(row(file, index + 1, start, line));
        }
    }
    pages
}

/// `None` if it is blank. A row that is struck out is as one that is commented out.
fn row(file: FileId, number: usize, start: usize, line: &str) -> Option<Row> {
    let span = |from: usize, to: usize| Span {
        file,
        start: (start + from) as u32,
        end: (start + to) as u32,
    };
    let bars = line.match_indices('|').map(|(at, _)| at).filter(|&at| !line[..at].ends_with('\\'));
    let ends = bars.chain((!line.ends_with('|')).then_some(line.len())).filter(|&at| at > 0);

    let mut cells = Vec::new();
    let mut from = usize::from(line.starts_with('|'));
    let mut width = 0;
    for to in ends {
        let raw = &line[from..to];
        let mut text = inline(raw);
        if let Some(struck) = text.strip_prefix("~~").and_then(|rest| rest.strip_suffix("~~")) {
            text = if cells.is_empty() { format!("# {struck}") } else { struck.into() };
        }

        let first = from + raw.len() - raw.trim_start().len();
        let span = span(first, first + raw.trim().len());
        cells.extend((!text.is_empty()).then_some(Cell { column: width, span, text }));
        (from, width) = (to + 1, width + 1);
    }

    let is_blank = cells.iter().all(|cell| text::is_dash(&cell.text));
    (!is_blank).then(|| Row {
        line: number,
        span: span(0, line.len()),
        cells,
        width,
        runaway: None,
    })
}

/// The text without its marks of emphasis and code, and with a link's words alone.
fn inline(raw: &str) -> String {
    let marks = [
        ("**", ""),
        ("`", ""),
        ("<br>", " "),
        ("<br/>", " "),
        ("<br />", " "),
        ("&nbsp;", " "),
        ("&quot;", "\""),
        ("&times;", "×"),
        ("&amp;", "&"),
        ("\\|", "|"),
        ("\\\"", "\""),
        ("\\_", "_"),
        ("\\*", "*"),
        ("\\#", "#"),
    ];
    let mut text = raw.trim().to_owned();
    for (mark, plain) in marks {
        if text.contains(mark) {
            text = text.replace(mark, plain);
        }
    }

    let link = text.split_once("](").and_then(|(before, rest)| {
        let (before, words) = before.rsplit_once('[')?;
        Some(format!("{before}{words}{}", rest.split_once(')')?.1))
    });
    let text = link.unwrap_or(text);
    let stressed =
        ["__", "_", "*"].into_iter().find_map(|mark| text.strip_prefix(mark)?.strip_suffix(mark));
    text::tidy(stressed.unwrap_or(&text))
}
