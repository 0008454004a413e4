//! The lexer.

use std::ops::Range;

use logos::{Lexer, Logos};
use unicode_normalization::char::is_combining_mark;

use super::literal;

/// The kind of a token. Its text is in the source.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r]+")]
pub enum Token {
    /// Words, numbers, strings and rare characters are told apart by [`other`].
    #[regex(r"[^ \t\r\n]", other, priority = 0)]
    Name,
    /// A number, with its unit if it has one. It may be flawed: see [`literal::scan`].
    #[regex(r"\.[0-9]", other)]
    Literal,
    /// With its quotes, of which the last may be missing.
    Text,
    #[regex(r"//[^\r\n]*", allow_greedy = true)]
    Comment,
    #[token("\n")]
    LineBreak,
    /// A character that has no meaning.
    Stray,

    Use,
    Let,
    Param,
    Choice,
    Material,
    Stock,
    Tool,
    Part,
    Connector,
    Variant,
    Joint,
    Assembly,
    For,
    In,
    By,
    If,
    Else,
    And,
    Or,
    Not,
    True,
    False,

    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(".")]
    Dot,
    #[token("..")]
    Range,
    #[token("=")]
    Assign,
    #[token("+")]
    Plus,
    /// Also the minus sign and the en dash that word processors put for it.
    #[regex("[-−–]")]
    Minus,
    #[token("*")]
    Times,
    #[token("/")]
    Over,
    #[token("%")]
    Remainder,
    #[regex("==|!=|<=?|>=?")]
    Comparison,
}

/// The words that cannot be names.
pub const KEYWORDS: [(&str, Token); 22] = [
    ("use", Token::Use),
    ("let", Token::Let),
    ("param", Token::Param),
    ("choice", Token::Choice),
    ("material", Token::Material),
    ("stock", Token::Stock),
    ("tool", Token::Tool),
    ("part", Token::Part),
    ("connector", Token::Connector),
    ("variant", Token::Variant),
    ("joint", Token::Joint),
    ("assembly", Token::Assembly),
    ("for", Token::For),
    ("if", Token::If),
    ("in", Token::In),
    ("by", Token::By),
    ("else", Token::Else),
    ("and", Token::And),
    ("or", Token::Or),
    ("not", Token::Not),
    ("true", Token::True),
    ("false", Token::False),
];

impl Token {
    pub fn is_keyword(self) -> bool {
        (Self::Use as u8..=Self::False as u8).contains(&(self as u8))
    }

    /// Whether this is a keyword that only ever starts an item.
    pub fn starts_item(self) -> bool {
        (Self::Use as u8..=Self::For as u8).contains(&(self as u8))
    }
}

/// Every token of `text` with its bytes, comments and line breaks included. Only spaces are left
/// out. A keyword straight after a dot is a name, as in `pine.stock`.
pub fn lex(text: &str) -> impl Iterator<Item = (Token, Range<usize>)> {
    let mut previous = Token::LineBreak;
    Token::lexer(text).spanned().map(move |(token, range)| {
        previous = match token.unwrap_or(Token::Stray) {
            keyword if keyword.is_keyword() && previous == Token::Dot => Token::Name,
            token => token,
        };
        (previous, range)
    })
}

/// How many bytes the word that starts `text` takes. Its letters may be of any script.
pub fn word_length(text: &str) -> usize {
    let ascii =
        text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return if text.starts_with(|first: char| first.is_ascii_digit()) { 0 } else { ascii };
    }

    let is_letter = |one: char| one == '_' || one.is_alphabetic();
    let goes_on = |one: char| {
        one.is_alphanumeric() || one == '_' || is_combining_mark(one) || one == '\u{200c}'
    };
    match text.starts_with(is_letter) {
        true => text.find(|one| !goes_on(one)).unwrap_or(text.len()),
        false => 0,
    }
}

/// Whether `text` can name something.
pub fn is_name(text: &str) -> bool {
    !text.is_empty() && word_length(text) == text.len() && word(text) == Token::Name
}

fn word(text: &str) -> Token {
    KEYWORDS.iter().find(|(keyword, _)| *keyword == text).map_or(Token::Name, |(_, token)| *token)
}

pub(super) const QUOTES: [char; 4] = ['"', '“', '”', '„'];

fn other(lexer: &mut Lexer<Token>) -> logos::Filter<Token> {
    let text = &lexer.source()[lexer.span().start..];
    let taken = lexer.span().len();
    let is_blank = |one: char| one.is_whitespace() || matches!(one, '\u{200b}' | '\u{feff}');

    let (token, length) = match word_length(text) {
        0 if literal::starts(text) => (Token::Literal, literal::length(text)),
        0 if text.starts_with(QUOTES) => {
            let mut inside = text.char_indices().skip(1);
            let end = inside.find_map(|(at, one)| match one {
                '\r' | '\n' => Some(at),
                _ => QUOTES.contains(&one).then(|| at + one.len_utf8()),
            });
            (Token::Text, end.unwrap_or(text.len()))
        }
        0 if text.starts_with(is_blank) => return logos::Filter::Skip,
        0 => (Token::Stray, taken),
        length => (word(&text[..length]), length),
    };

    lexer.bump(length - taken);
    logos::Filter::Emit(token)
}
