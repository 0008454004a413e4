//! Lines up neighbouring declarations, and the comments at the ends of neighbouring lines.

use std::iter::repeat_n;

use super::{WIDTH, width};
use crate::language::syntax::Token;

/// With more spaces than this, the eye loses the line.
const MOST_PADDING: usize = 16;

#[derive(Default)]
pub struct Line {
    pub indent: usize,
    pub code: String,
    pub comment: String,
    /// A declaration's keyword and its `=` or `{`, with the byte at which spaces may be put in.
    pub stop: Option<((Token, Token), usize)>,
}

pub fn join(mut lines: Vec<Line>) -> String {
    let form = |line: &Line| line.stop.map(|(form, _)| (form, line.indent));
    for run in lines.chunk_by_mut(|a, b| form(a) == form(b)).filter(|run| run[0].stop.is_some()) {
        pad(run, |line| line.stop.map_or(0, |(_, at)| at));
    }

    let has_both = |line: &Line| !line.code.is_empty() && !line.comment.is_empty();
    let are_alike = |a: &Line, b: &Line| has_both(a) && has_both(b) && a.indent == b.indent;
    for run in lines.chunk_by_mut(are_alike) {
        pad(run, |line| line.code.len());
    }

    let mut text = String::new();
    for line in &lines {
        text.extend(repeat_n(' ', line.indent));
        text.extend([
            line.code.as_str(),
            if has_both(line) { "  " } else { "" },
            &line.comment,
            "\n",
        ]);
    }
    text
}

/// Brings the byte `at` of each line to one column, starting afresh where that would look bad.
fn pad(mut lines: &mut [Line], at: impl Fn(&Line) -> usize) {
    let halves = |line: &Line| {
        let (head, tail) = line.code.split_at(at(line));
        (line.indent + width(head), width(tail))
    };

    while lines.len() > 1 {
        let mut least = usize::MAX;
        let mut most = 0;
        let mut longest_tail = 0;
        let mut count = 0;
        for (head, tail) in lines.iter().map(halves) {
            let low = least.min(head);
            let high = most.max(head);
            let tail = longest_tail.max(tail);
            if count > 0 && (high - low > MOST_PADDING || high + tail > WIDTH) {
                break;
            }
            (least, most, longest_tail, count) = (low, high, tail, count + 1);
        }

        let (run, rest) = lines.split_at_mut(count);
        for line in run {
            let spaces = " ".repeat(most - halves(line).0);
            line.code.insert_str(at(line), &spaces);
        }

        lines = rest;
    }
}
