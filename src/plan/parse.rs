//! From the text of a `.cut` file to a plan.

use std::ops::Range;

use itertools::Itertools;
use lalrpop_util::ParseError;

use super::line::{self, Line};
use super::token::{KEYWORDS, Token, lex};
use super::{
    Buy, FORMAT, Fault, Guide, Milling, Place, Plan, Step, WorkingCut, clause, codes, grammar,
};
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::codes::LIMIT;
use crate::base::diagnostic::{Diagnostic, FileId, Label, MAX_SOURCE_BYTES, Span};
use crate::base::geometry::Side;

/// No design has more pieces than this.
const MOST_BOUGHT: usize = 1_000_000;
/// Each of those may be named at the jointer and the planer several times.
const MOST_MILLED: usize = 5 * MOST_BOUGHT;

/// Where each item of a plan is written.
#[derive(Clone, Debug, Default)]
pub struct Lines {
    overrides: Vec<Span>,
    choices: Vec<Span>,
    steps: Vec<Span>,
    last: Span,
}

impl Lines {
    /// Where the plan's `set` number `index` is.
    pub fn of_override(&self, index: usize) -> Span {
        self.overrides[index]
    }

    /// The fault's diagnostic, pointing first at its line.
    pub fn locate(&self, Fault { place, mut diagnostic }: Fault) -> Diagnostic {
        let (span, message) = match place {
            Place::Choice(index) => (self.choices[index], "chosen here"),
            Place::Step(index) => (self.steps[index], "in this step"),
            Place::End => (self.last, "the plan ends here"),
        };
        diagnostic.labels.insert(0, Label { span, message: message.into() });
        diagnostic
    }
}

pub fn parse(text: &str, file: FileId) -> Result<(Plan, Lines), Vec<Diagnostic>> {
    let mut reader = Reader::default();
    let mut errors = Vec::new();
    let parser = grammar::LineParser::new();

    let mut offset = 0;
    for text in text.split('\n') {
        let start = offset;
        offset += text.len() + 1;
        let span = |range: Range<usize>| Span {
            file,
            start: (start + range.start) as u32,
            end: (start + range.end) as u32,
        };

        if text.len() > MAX_SOURCE_BYTES {
            let message = "the line is longer than the limit of 16 MB";
            return Err(vec![Diagnostic::error(&LIMIT, message).label(span(0..1), "from here")]);
        }

        let tokens = lex(text);
        let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else { continue };
        let whole = span(first.1.start..last.1.end);
        let line = parser
            .parse(tokens.iter().map(|(token, range)| (range.start, *token, range.end)))
            .map_err(|error| mistake(error, text, &span));

        if !std::mem::replace(&mut reader.has_begun, true) {
            check_format(line.as_ref().ok(), whole).map_err(|error| vec![error])?;
            reader.lines.last = whole;
            continue;
        }

        if line.is_err() {
            // The line may have been a set-up, and the cuts after it should not be blamed.
            reader.guide = None;
        }

        errors.extend(line.and_then(|line| reader.add(line, whole)).err());
        if errors.len() == MAX_ERRORS {
            break;
        }
    }

    if !reader.has_begun {
        errors.extend(check_format(None, Span { file, start: 0, end: 0 }).err());
    }
    if errors.is_empty() { Ok((reader.plan, reader.lines)) } else { Err(errors) }
}

fn check_format(line: Option<&Line>, span: Span) -> Result<(), Diagnostic> {
    let (message, help) = match line {
        Some(Line::Format(FORMAT)) => return Ok(()),
        Some(Line::Format(other)) => (
            format!("this carpc does not know format {other}"),
            format!("it reads format {FORMAT}; use a newer carpc, or compile the design again"),
        ),
        _ => ("this is not a cutting plan".into(), format!("a plan begins with `format {FORMAT}`")),
    };
    Err(Diagnostic::error(&codes::PLAN_FORMAT, message).label(span, "the first line").help(help))
}

#[derive(Default)]
struct Reader {
    plan: Plan,
    lines: Lines,
    has_begun: bool,
    guide: Option<Guide>,
    /// How many pieces the ranges have named.
    bought: usize,
    milled: usize,
}

impl Reader {
    fn add(&mut self, line: Line, span: Span) -> Result<(), Diagnostic> {
        let error = |message: String| {
            Diagnostic::error(&codes::PLAN_SYNTAX, message).label(span, "in this line")
        };
        self.lines.last = span;

        let step = match line {
            Line::Format(_) => return Err(error("a plan has only one `format`".into())),
            Line::Set(name, value) => {
                self.plan.overrides.push((name, value));
                self.lines.overrides.push(span);
                return Ok(());
            }
            Line::Choose(name, value) => {
                self.plan.choices.push((name, value));
                self.lines.choices.push(span);
                return Ok(());
            }
            Line::Setup(tool, settings) => {
                self.guide = None;
                let settings = line::settings(&settings).map_err(error)?;
                self.guide = settings.guide;
                Step::Setup { tool, settings }
            }
            Line::BuyRange(ends, buy) => {
                let pieces = line::range(&ends, MOST_BOUGHT - self.bought).map_err(error)?;
                self.bought += pieces.len();
                Step::Buy(Buy { pieces, ..buy })
            }
            Line::Cut(sawing) => Step::Cut(sawing.into_cut(self.guide).map_err(error)?),
            Line::Work(verb, piece, clauses) => {
                let marking = clause::marking(&verb, clauses).map_err(error)?;
                Step::Work(WorkingCut { piece, marking })
            }
            Line::Mill(listed, work) => {
                let most = MOST_MILLED.saturating_sub(self.milled);
                let pieces = line::pieces(listed, most).map_err(error)?;
                self.milled += pieces.len();
                Step::Mill(Milling { pieces, work: work.map_err(error)? })
            }
            Line::Step(step) => step,
        };

        self.plan.steps.push(step);
        self.lines.steps.push(span);
        Ok(())
    }
}

fn mistake(
    error: ParseError<usize, Token, &str>,
    line: &str,
    span: &dyn Fn(Range<usize>) -> Span,
) -> Diagnostic {
    let (range, token, expected) = match error {
        ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
            (start..end, Some(token), expected)
        }
        ParseError::ExtraToken { token: (start, token, end) } => (start..end, Some(token), vec![]),
        ParseError::UnrecognizedEof { location, expected } => (location..location, None, expected),
        ParseError::InvalidToken { .. } | ParseError::User { .. } => (0..0, None, vec![]),
    };
    let written = &line[range.clone()];
    let span = span(range);
    let expected = expected.iter().map(|terminal| terminal.trim_matches('"')).collect_vec();
    let expects = |terminal: &str| expected.contains(&terminal);
    let wanted = match &expected[..] {
        [] => "the end of the line".into(),
        [only] => describe(only),
        _ if expects("buy") => "a step such as `buy`, `setup` or `cut`".into(),
        _ if expects("a price") => "a price".into(),
        [some @ .., last] => {
            format!("{} or {}", some.iter().map(|one| describe(one)).join(", "), describe(last))
        }
    };
    let found = token.map_or("the end of the line".into(), |_| format!("`{written}`"));
    let error = Diagnostic::error(&codes::PLAN_SYNTAX, format!("expected {wanted}, found {found}"))
        .label(span, format!("expected {wanted}"));
    match token {
        Some(Token::Flawed(flaw)) => flaw.diagnostic(span, written),
        Some(Token::Whole(_) | Token::Price(_)) if expects("a length") => error.help(
            "a length has a unit, a point for decimals and a space before a fraction: \
             `2.4m`, `3 1/2in`",
        ),
        Some(Token::Whole(_) | Token::Price(_)) if expects("an angle") => {
            error.help(format!("an angle has a unit: `{written}deg`"))
        }
        Some(Token::Keyword(_) | Token::Side(_) | Token::Channel(_)) if expects("a part") => {
            error.help(format!("`{written}` cannot name stock; the part is `@{written}`"))
        }
        Some(Token::Name(_)) => {
            let sides = Side::ALL.map(Side::name).into_iter().filter(|_| expects("a side"));
            let words = KEYWORDS
                .iter()
                .copied()
                .chain(["joint", "plane", "glue"])
                .filter(|word| expects(word));
            let verbs = clause::VERBS.into_iter().filter(|_| expects("a working"));
            error.suggest(span, written, words.chain(sides).chain(verbs))
        }
        _ => error,
    }
}

fn describe(terminal: &str) -> String {
    if terminal.contains(' ') { terminal.into() } else { format!("`{terminal}`") }
}
