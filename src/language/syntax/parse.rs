//! Runs the grammar and builds its nodes.

use std::cell::Cell;
use std::rc::Rc;

use itertools::Itertools;
use lalrpop_util::ParseError;
use unicode_normalization::UnicodeNormalization;

use super::grammar::ItemsParser;
use super::layout::{Located, lay_out};
use super::mistake::{decimal_comma, unexpected};
use super::token::QUOTES;
use super::tree::{Expr, ExprKind, Item, ItemKind, Name, Operator};
use super::{MAX_DEPTH, Token, codes, literal};
use crate::base::diagnostic::MAX_ERRORS;
use crate::base::diagnostic::{self, Diagnostic, FileId, Span};
use crate::base::sort::Sorted;

/// A file's items, with a placeholder for each mistake.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub items: Vec<Item>,
    /// At most one for each line, in order.
    pub errors: Vec<Diagnostic>,
}

pub fn parse(text: &str, file: FileId) -> Parsed {
    parse_after(&[], text, file)
}

/// Parses text that should be one expression, such as the value of a `--set`.
pub fn parse_expression(text: &str, file: FileId) -> Result<Expr, Diagnostic> {
    let field = [(0, Token::Name, 0), (0, Token::Assign, 0)];
    let Parsed { items, errors } = parse_after(&field, text, file);
    match (errors.into_iter().next(), items.into_iter().exactly_one()) {
        (Some(error), _) => Err(error),
        (None, Ok(Item { kind: ItemKind::Assign { value, .. }, .. })) => Ok(value),
        _ => Err(Diagnostic::error(&codes::SYNTAX, "expected one value")
            .label(Span { file, start: 0, end: text.len() as u32 }, "this is more than one")
            .help("put a list in brackets, as in `(1in, 2in)`")),
    }
}

fn parse_after(lead: &[Located], source: &str, file: FileId) -> Parsed {
    let stop = Rc::default();
    let builder =
        || Builder { source, file, errors: Vec::new(), mistakes: 0, stop: Rc::clone(&stop) };
    let mut build = builder();
    let mut layout = lay_out(builder());
    let tokens = lead.iter().copied().chain(&mut layout);
    let items = ItemsParser::new().parse(&mut build, tokens).unwrap_or_else(|error| {
        build.recover(error);
        Vec::new()
    });

    // An error in a line's brackets explains any other on that line.
    let errors = layout.build.errors.into_iter().chain(build.errors);
    let errors = errors.stable_sorted_by_key(|(line, _)| *line).dedup_by(|a, b| a.0 == b.0);
    Parsed { items, errors: errors.map(|(_, error)| error).collect() }
}

/// What the grammar's actions call.
pub struct Builder<'text> {
    pub source: &'text str,
    file: FileId,
    /// Each with the bytes of its line.
    errors: Vec<((usize, usize), Diagnostic)>,
    mistakes: usize,
    /// Set to end the input early, once there is no use in reading more.
    stop: Rc<Cell<bool>>,
}

impl<'text> Builder<'text> {
    pub fn span(&self, start: u32, end: u32) -> Span {
        Span { file: self.file, start: start.min(end), end }
    }

    pub fn slice(&self, start: u32, end: u32) -> &'text str {
        &self.source[self.span(start, end).range()]
    }

    pub fn has_given_up(&self) -> bool {
        self.stop.get()
    }

    /// Keeps the first error of each line, since the rest mostly follow from it.
    pub fn report(&mut self, error: Diagnostic) {
        let at = error.labels.first().map_or(0, |label| label.span.start as usize);
        let is_known = self.errors.iter().any(|((start, end), _)| (*start..=*end).contains(&at));
        if !is_known && !self.has_given_up() {
            let start = self.source[..at].rfind('\n').map_or(0, |found| found + 1);
            let end = self.source[at..].find('\n').map_or(self.source.len(), |found| at + found);
            self.errors.push(((start, end), error));
        }

        self.mistakes += 1;
        if self.errors.len() > MAX_ERRORS || self.mistakes > 10 * MAX_ERRORS {
            self.stop.set(true);
        }
    }

    pub fn too_deep(&mut self, start: u32, end: u32) {
        let message = format!("this is nested deeper than the limit of {MAX_DEPTH}");
        let help = "each bracket and each operator of a chain counts; name some steps with `let`";
        self.refuse(self.span(start, end), &message, help);
    }

    /// Reports a limit, and reads no more.
    pub fn refuse(&mut self, span: Span, message: &str, help: &str) {
        let error = Diagnostic::error(&diagnostic::codes::LIMIT, message);
        self.report(error.label(span, "the limit is passed here").help(help));
        self.stop.set(true);
    }

    pub fn expr(&mut self, start: u32, kind: ExprKind, end: u32) -> Expr {
        let depth = kind.children().map(|child| child.depth).max().unwrap_or(0) + 1;
        let span = self.span(start, end);
        if usize::from(depth) > MAX_DEPTH {
            self.too_deep(start, end);
            return Expr { kind: ExprKind::Error, span, depth: 1 };
        }
        Expr { kind, span, depth }
    }

    pub fn binary(&mut self, left: Expr, operator: Operator, right: Expr) -> Expr {
        let start = left.span.start;
        let end = right.span.end;
        self.expr(start, ExprKind::Binary(Box::new(left), operator, Box::new(right)), end)
    }

    pub fn comparison(&self, start: u32, end: u32) -> Operator {
        match self.slice(start, end) {
            "==" => Operator::Equal,
            "!=" => Operator::Unequal,
            "<" => Operator::Less,
            "<=" => Operator::AtMost,
            ">" => Operator::Greater,
            _ => Operator::AtLeast,
        }
    }

    #[allow(clippy::vec_box)]
    pub fn unboxed<T>(all: Vec<Box<T>>) -> Vec<T> {
        all.into_iter().map(|one| *one).collect()
    }

    pub fn bracketed(mut all: Vec<Expr>, has_last_comma: bool) -> ExprKind {
        let is_group = all.len() == 1 && !has_last_comma;
        match all.pop_if(|_| is_group) {
            Some(only) => ExprKind::Group(Box::new(only)),
            None => ExprKind::List(all),
        }
    }

    pub fn name(&self, start: u32, end: u32) -> Name {
        let text = self.slice(start, end);
        let text = if text.is_ascii() { text.to_owned() } else { text.nfc().collect() };
        Name { text, span: self.span(start, end) }
    }

    pub fn text(&mut self, start: u32, end: u32) -> ExprKind {
        let opened = self.slice(start, end).strip_prefix(QUOTES);
        if let Some(inside) = opened.and_then(|text| text.strip_suffix(QUOTES)) {
            return ExprKind::Text(inside.to_owned());
        }
        self.report(
            Diagnostic::error(&codes::UNBALANCED, "this quote is never closed")
                .label(self.span(start, end), "runs to the end of the line")
                .help("add `\"`"),
        );
        ExprKind::Error
    }

    pub fn literal(&mut self, start: u32, end: u32) -> ExprKind {
        let text = self.slice(start, end);
        let span = self.span(start, end);
        self.report(match literal::scan(text) {
            (taken, _) if taken < text.len() => decimal_comma(text, span),
            (_, Ok(literal)) => return ExprKind::Literal(literal),
            (_, Err(flaw)) => flaw.diagnostic(span, text),
        });
        ExprKind::Error
    }

    pub fn recover(&mut self, error: ParseError<u32, Token, ()>) {
        let (found, expected) = match error {
            ParseError::UnrecognizedToken { token, expected } => (token, expected),
            ParseError::UnrecognizedEof { location, expected } => {
                ((location, Token::LineBreak, location), expected)
            }
            ParseError::ExtraToken { token } => (token, Vec::new()),
            ParseError::InvalidToken { location } => ((location, Token::Stray, location), vec![]),
            ParseError::User { .. } => ((0, Token::Stray, 0), Vec::new()),
        };
        self.report(unexpected(self, found, &expected));
    }
}
