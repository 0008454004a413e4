//! Prepares tokens for the grammar: drops comments and the line breaks that separate nothing, and
//! balances the brackets, so that one missing bracket is one error.

use super::parse::Builder;
use super::{MAX_DEPTH, Token, codes, lex};
use crate::diagnostic::Diagnostic;

/// A token between its first and last byte.
pub type Located = (u32, Token, u32);

struct Open {
    bracket: Located,
    closer: Token,
    /// The indent of its line.
    indent: u32,
}

struct Layout<'a, 'text> {
    build: &'a mut Builder<'text>,
    tokens: Vec<Located>,
    open: Vec<Open>,
    /// How many more `{` than `}` the file has that are still to be accounted for.
    missing_braces: usize,
}

pub fn lay_out(build: &mut Builder) -> Vec<Located> {
    let all: Vec<Located> = lex(build.source)
        .filter(|(token, _)| *token != Token::Comment)
        .map(|(token, range)| (range.start as u32, token, range.end as u32))
        .collect();
    let count = |wanted| all.iter().filter(|(_, token, _)| *token == wanted).count();
    let missing_braces = count(Token::OpenBrace).saturating_sub(count(Token::CloseBrace));
    let tokens = Vec::with_capacity(all.len());
    let mut layout = Layout { build, tokens, open: Vec::new(), missing_braces };
    let (mut line_start, mut indent) = (Some(0), 0);
    for (index, &(start, token, end)) in all.iter().enumerate() {
        if token == Token::LineBreak {
            line_start = Some(end);
            continue;
        }
        if let Some(line_start) = line_start.take() {
            indent = start - line_start;
            let is_field = matches!(all.get(index + 1), Some((_, Token::Assign, _)));
            layout.begin_line(token, indent, is_field);
        }
        layout.push((start, token, end), indent);
        if layout.open.len() > MAX_DEPTH {
            layout.build.too_deep(start, end);
            return Vec::new();
        }
        if layout.build.has_given_up() {
            break;
        }
    }
    layout.close_while(|_| true);
    layout.tokens
}

impl Layout<'_, '_> {
    fn last(&self) -> Located {
        self.tokens.last().copied().unwrap_or((0, Token::LineBreak, 0))
    }

    fn is_in_list(&self) -> bool {
        self.open.last().is_some_and(|open| open.closer != Token::CloseBrace)
    }

    fn begin_line(&mut self, first: Token, indent: u32, is_field: bool) {
        use Token::*;
        if first.starts_item() {
            let is_short = self.missing_braces > 0;
            self.close_while(|open| {
                open.closer != CloseBrace || (is_short && open.indent >= indent)
            });
        }
        let is_operator = |token| {
            matches!(token, Plus | Minus | Times | Over | Remainder | Comparison)
                || matches!(token, And | Or | Range | By | Assign | Colon)
        };
        let (_, last, end) = self.last();
        let is_new_item = first.starts_item() || is_field;
        let runs_on = matches!(last, LineBreak | Comma | OpenBrace | Else)
            || matches!(first, Comma | OpenBrace | CloseBrace | Else)
            || is_operator(first)
            || (is_operator(last) && !is_new_item);
        if !runs_on && !self.is_in_list() {
            self.tokens.push((end, LineBreak, end));
        }
    }

    fn push(&mut self, located: Located, indent: u32) {
        let (start, token, end) = located;
        let mut open = |closer| self.open.push(Open { bracket: located, closer, indent });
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
                self.open.pop();
            }
            Token::Literal if !self.is_in_list() && self.join_comma(start, end) => return,
            _ => {}
        }
        self.tokens.push(located);
    }

    /// Makes one token of `2,4m`, since no item starts with a number.
    fn join_comma(&mut self, start: u32, end: u32) -> bool {
        let [.., (first, Token::Literal, middle), (_, Token::Comma, _)] = self.tokens[..] else {
            return false;
        };
        let is_digit = self.build.source.as_bytes()[middle as usize - 1].is_ascii_digit();
        let is_joined = is_digit && middle + 1 == start;
        if is_joined {
            self.tokens.truncate(self.tokens.len() - 2);
            self.tokens.push((first, Token::Literal, end));
        }
        is_joined
    }

    /// Reports and closes the innermost brackets.
    fn close_while(&mut self, is_unclosed: impl Fn(&Open) -> bool) {
        while let Some(open) = self.open.pop_if(|open| is_unclosed(open)) {
            let ((start, _, end), (.., at)) = (open.bracket, self.last());
            let closer = match open.closer {
                Token::CloseRound => ")",
                Token::CloseSquare => "]",
                _ => "}",
            };
            self.missing_braces = self.missing_braces.saturating_sub(usize::from(closer == "}"));
            let message = format!("this `{}` is never closed", self.build.slice(start, end));
            let error = Diagnostic::error(&codes::UNBALANCED, message)
                .label(self.build.span(start, end), "opened here")
                .label(self.build.span(at, at), format!("expected `{closer}` by here"))
                .help(format!("add `{closer}`"))
                .fix(self.build.span(at, at), closer);
            self.build.report(error);
            self.tokens.push((at, open.closer, at));
        }
    }
}
