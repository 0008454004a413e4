//! Prepares tokens for the grammar: drops comments and the line breaks that separate nothing, and
//! balances the brackets, so that one missing bracket is one error.

use std::collections::VecDeque;
use std::iter::Peekable;
use std::ops::Range;

use super::parse::Builder;
use super::{MAX_DEPTH, Token, codes, lex};
use crate::base::diagnostic::Diagnostic;

/// In bytes.
const MAX_NAME: usize = 1000;

/// A token between its first and last byte.
pub type Located = (u32, Token, u32);

struct Open {
    bracket: Located,
    closer: Token,
    /// The indent of its line.
    indent: u32,
    /// The length of the chain that it is in.
    chain: usize,
}

/// Gives tokens as the grammar asks for them, so that a file past a limit is not read to its end.
pub struct Layout<'text, Lexer: Iterator> {
    pub build: Builder<'text>,
    lexer: Peekable<Lexer>,
    /// The last two are kept back, since what follows may change them.
    tokens: VecDeque<Located>,
    open: Vec<Open>,
    /// Where the line starts, until its first token is read.
    line_start: Option<u32>,
    indent: u32,
    /// How many words of the item at hand the grammar must hold until the item ends.
    chain: usize,
    /// How many more `{` than `}` the file has that are still to be accounted for, once counted.
    missing_braces: Option<usize>,
    braces_added: usize,
}

pub fn lay_out(build: Builder<'_>) -> Layout<'_, impl Iterator<Item = (Token, Range<usize>)>> {
    let lexer = lex(build.source).filter(|(token, _)| *token != Token::Comment).peekable();
    let (tokens, open, indent, chain, missing_braces, braces_added) = Default::default();
    Layout {
        build,
        lexer,
        tokens,
        open,
        line_start: Some(0),
        indent,
        chain,
        missing_braces,
        braces_added,
    }
}

impl<Lexer: Iterator<Item = (Token, Range<usize>)>> Iterator for Layout<'_, Lexer> {
    type Item = Located;

    fn next(&mut self) -> Option<Located> {
        while self.tokens.len() <= 2 && !self.build.has_given_up() {
            let Some((token, at)) = self.lexer.next() else {
                self.close_while(|_| true);
                break;
            };
            self.read((at.start as u32, token, at.end as u32));
        }
        self.tokens.pop_front().filter(|_| !self.build.has_given_up())
    }
}

impl<Lexer: Iterator<Item = (Token, Range<usize>)>> Layout<'_, Lexer> {
    fn read(&mut self, (start, token, end): Located) {
        if token == Token::LineBreak {
            self.line_start = Some(end);
            return;
        }

        if let Some(line_start) = self.line_start.take() {
            self.indent = start - line_start;
            let is_field = matches!(self.lexer.peek(), Some((Token::Assign, _)));
            self.begin_line(token, is_field);
        }

        self.push((start, token, end));
        if self.open.len() > MAX_DEPTH || self.chain > MAX_DEPTH {
            self.build.too_deep(start, end);
        } else if token == Token::Name && (end - start) as usize > MAX_NAME {
            let message = "this name is longer than the limit of 1,000 bytes";
            self.build.refuse(self.build.span(start, end), message, "shorten it");
        }
    }

    fn latest(&self) -> Located {
        self.tokens.back().copied().unwrap_or((0, Token::LineBreak, 0))
    }

    fn end_chain(&mut self) {
        self.chain = self.open.last().map_or(0, |open| open.chain);
    }

    fn lacks_a_brace(&mut self) -> bool {
        let count = |wanted| lex(self.build.source).filter(|(token, _)| *token == wanted).count();
        let missing = || count(Token::OpenBrace).saturating_sub(count(Token::CloseBrace));
        *self.missing_braces.get_or_insert_with(missing) > self.braces_added
    }

    fn is_in_list(&self) -> bool {
        self.open.last().is_some_and(|open| open.closer != Token::CloseBrace)
    }

    fn begin_line(&mut self, first: Token, is_field: bool) {
        use Token::*;
        if first.starts_item() {
            let indent = self.indent;
            let brace = self.open.iter().rfind(|open| open.closer == CloseBrace);
            let is_short = brace.is_some_and(|open| open.indent >= indent) && self.lacks_a_brace();
            self.close_while(|open| {
                open.closer != CloseBrace || (is_short && open.indent >= indent)
            });
        }

        let is_operator = |token| {
            matches!(token, Plus | Minus | Times | Over | Remainder | Comparison)
                || matches!(token, And | Or | Range | By | Assign | Colon)
        };
        let (_, last, end) = self.latest();
        let is_new_item = first.starts_item() || is_field;
        let runs_on = matches!(last, LineBreak | Comma | OpenBrace | Else)
            || matches!(first, Comma | OpenBrace | CloseBrace | Else)
            || is_operator(first)
            || (is_operator(last) && !is_new_item);
        if !runs_on && !self.is_in_list() {
            self.tokens.push_back((end, LineBreak, end));
            self.end_chain();
        }
    }

    fn push(&mut self, located: Located) {
        let (start, token, end) = located;
        let indent = self.indent;
        let chain = self.chain;
        let mut open = |closer| self.open.push(Open { bracket: located, closer, indent, chain });
        match token {
            Token::OpenRound => open(Token::CloseRound),
            Token::OpenSquare => open(Token::CloseSquare),
            Token::OpenBrace => open(Token::CloseBrace),
            Token::CloseRound | Token::CloseSquare | Token::CloseBrace => {
                if !self.open.iter().any(|open| open.closer == token) {
                    let span = self.build.span(start, end);
                    let message = format!("this `{}` closes nothing", self.build.slice(start, end));
                    let error = Diagnostic::error(&codes::UNBALANCED, message);
                    let help = "remove it, or add the opening bracket";
                    return self.build.report(error.label(span, "has no partner").help(help));
                }
                self.close_while(|open| open.closer != token);
                self.end_chain();
                self.open.pop();
            }
            Token::Comma => self.end_chain(),
            Token::Minus | Token::Not | Token::Else => self.chain += 1,
            // A quote that is never closed swallows brackets, so it is the error to report.
            Token::Text => drop(self.build.text(start, end)),
            Token::Literal if !self.is_in_list() && self.join_comma(start, end) => return,
            _ => {}
        }

        self.tokens.push_back(located);
    }

    /// Makes one token of `2,4m`, since no item starts with a number.
    fn join_comma(&mut self, start: u32, end: u32) -> bool {
        let mut back = self.tokens.iter().rev().copied();
        let (Some((_, Token::Comma, _)), Some((first, Token::Literal, middle))) =
            (back.next(), back.next())
        else {
            return false;
        };

        let is_digit = self.build.source.as_bytes()[middle as usize - 1].is_ascii_digit();
        let is_joined = is_digit && middle + 1 == start;
        if is_joined {
            self.tokens.truncate(self.tokens.len() - 2);
            self.tokens.push_back((first, Token::Literal, end));
        }
        is_joined
    }

    /// Reports and closes the innermost brackets.
    fn close_while(&mut self, is_unclosed: impl Fn(&Open) -> bool) {
        while let Some(open) = self.open.pop_if(|open| is_unclosed(open)) {
            let ((start, _, end), (.., at)) = (open.bracket, self.latest());
            let closer = match open.closer {
                Token::CloseRound => ")",
                Token::CloseSquare => "]",
                _ => "}",
            };

            self.braces_added += usize::from(closer == "}");
            let message = format!("this `{}` is never closed", self.build.slice(start, end));
            let error = Diagnostic::error(&codes::UNBALANCED, message)
                .label(self.build.span(start, end), "opened here")
                .label(self.build.span(at, at), format!("expected `{closer}` by here"))
                .help(format!("add `{closer}`"))
                .fix(self.build.span(at, at), closer);

            self.build.report(error);
            self.tokens.push_back((at, open.closer, at));
        }
    }
}
