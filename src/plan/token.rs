//! The lexer of the cutting language.

use std::ops::Range;

use logos::{Filter, Lexer, Logos};

use super::clause::VERBS;
use crate::base::geometry::{ChannelKind, Side};
use crate::base::units::{Angle, Length, Money};
use crate::language::syntax::literal::{self, Flaw, Literal};
use crate::language::syntax::word_length;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\r]+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub enum Token<'text> {
    /// Words, parts, numbers and rare characters are told apart by [`other`].
    #[regex(r"[^ \t\r\n]", other, priority = 0)]
    Stray,
    Name(&'text str),
    /// The right of a `set` or a `choose`, which the design reads.
    Value(&'text str),
    /// `@leg#2`.
    Part((&'text str, Option<u32>)),
    Length(Length),
    Angle(Angle),
    Whole(u32),
    Price(Money),
    Flawed(Flaw),
    Side(Side),
    Channel(ChannelKind),
    /// What begins the line of a working.
    Verb(&'text str),
    Joint,
    Plane,
    Glue,
    Keyword(Keyword),

    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    /// Also what word processors put for it.
    #[regex("[-−–]>|→")]
    Arrow,
}

macro_rules! keywords {
    ($($variant:ident $text:literal)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword {
            $($variant),+
        }

        /// The words that cannot name a piece of stock.
        pub const KEYWORDS: &[&str] = &[
            $($text,)+ "dado", "rabbet", "lap", "start", "end", "near", "far", "underside", "face",
        ];

        fn keyword(word: &str) -> Option<Keyword> {
            match word {
                $($text => Some(Keyword::$variant),)+
                _ => None,
            }
        }
    };
}

keywords! {
    Format "format" Set "set" Choose "choose" Buy "buy" X "x" At "at"
    Offer "offer" Setup "setup" Stop "stop" Fence "fence" Miter "miter" Bevel "bevel"
    Depth "depth" Bit "bit" Cut "cut" On "on" Beside "beside" Up "up"
    To "to" Mark "mark" From "from" Along "along" Blade "blade" Beyond "beyond"
    Before "before" Waste "waste" Wide "wide" Drill "drill" Into "into" Label "label"
}

/// The tokens of one line, each with its bytes.
pub fn lex(line: &str) -> Vec<(Token<'_>, Range<usize>)> {
    let mut tokens: Vec<(Token, Range<usize>)> = Vec::new();
    for (token, range) in Token::lexer(line).spanned() {
        let token = match (token.unwrap_or(Token::Stray), &tokens[..]) {
            (first @ Token::Keyword(Keyword::Set | Keyword::Choose), []) => {
                return assignment(line, (first, range));
            }
            // These came after the first release, so anywhere else they are names.
            (Token::Name("groove"), []) => Token::Channel(ChannelKind::Groove),
            (Token::Name("joint"), []) => Token::Joint,
            (Token::Name("plane"), []) => Token::Plane,
            (Token::Name("glue"), []) => Token::Glue,
            (Token::Name(verb), []) if VERBS.contains(&verb) => Token::Verb(verb),
            // The design names its tools and materials, and may use any word.
            (
                Token::Keyword(_) | Token::Side(_) | Token::Channel(_),
                [(Token::Keyword(Keyword::Setup), _)]
                | [(Token::Keyword(Keyword::Buy), _), .., (Token::Colon, _)],
            ) => Token::Name(&line[range.clone()]),
            (token, _) => token,
        };
        tokens.push((token, range));
    }
    tokens
}

/// Splits `choose name = value`, whose two sides are in the design's language.
fn assignment<'text>(
    line: &'text str,
    keyword: (Token<'text>, Range<usize>),
) -> Vec<(Token<'text>, Range<usize>)> {
    let start = keyword.1.end;
    let end = line.find("//").unwrap_or(line.len());
    let trimmed = |range: Range<usize>, token: fn(&'text str) -> Token<'text>| {
        let text = line[range.clone()].trim_start_matches(is_blank);
        let start = range.end - text.len();
        let text = text.trim_end_matches(is_blank);
        (!text.is_empty()).then(|| (token(text), start..start + text.len()))
    };

    let equals = line[..end].find('=');
    let name = trimmed(start..equals.unwrap_or(end), Token::Name);
    let value = equals.and_then(|at| trimmed(at + 1..end, Token::Value));
    let equals = equals.map(|at| (Token::Equals, at..at + 1));
    [Some(keyword), name, equals, value].into_iter().flatten().collect()
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}' | '\u{feff}')
}

fn other<'text>(lexer: &mut Lexer<'text, Token<'text>>) -> Filter<Token<'text>> {
    let text = &lexer.source()[lexer.span().start..];
    let taken = lexer.span().len();
    if text.starts_with(is_blank) {
        return Filter::Skip;
    }
    let found = word(text).or_else(|| part(text)).or_else(|| quantity(text));
    let (token, length) = found.unwrap_or((Token::Stray, taken));
    lexer.bump(length - taken);
    Filter::Emit(token)
}

fn word(text: &str) -> Option<(Token<'_>, usize)> {
    let word = path(text)?;
    let channels = [ChannelKind::Dado, ChannelKind::Rabbet, ChannelKind::Lap];
    let token = (keyword(word).map(Token::Keyword))
        .or_else(|| Side::ALL.into_iter().find(|side| side.name() == word).map(Token::Side))
        .or_else(|| channels.into_iter().find(|kind| kind.name() == word).map(Token::Channel));
    Some((token.unwrap_or(Token::Name(word)), word.len()))
}

fn part(text: &str) -> Option<(Token<'_>, usize)> {
    let name = path(text.strip_prefix('@')?)?;
    let length = 1 + name.len();
    let Some(rest) = text[length..].strip_prefix('#') else {
        return Some((Token::Part((name, None)), length));
    };
    let number = digits(rest);
    Some((Token::Part((name, Some(number.parse().ok()?))), length + 1 + number.len()))
}

/// The name that starts `text`, such as `leg[1][2].foot`.
fn path(text: &str) -> Option<&str> {
    let member = |rest: &str| Some(word_length(rest)).filter(|&length| length > 0);
    let index = |rest: &str| {
        let unsigned = rest.strip_prefix('-').unwrap_or(rest);
        let after = unsigned[digits(unsigned).len()..].strip_prefix(']')?;
        Some(rest.len() - after.len())
    };

    let mut length = member(text)?;
    while let Some(more) = (text[length..].strip_prefix('.').and_then(member))
        .or_else(|| text[length..].strip_prefix('[').and_then(index))
    {
        length += 1 + more;
    }

    Some(&text[..length])
}

fn digits(text: &str) -> &str {
    &text[..text.bytes().take_while(u8::is_ascii_digit).count()]
}

fn quantity(text: &str) -> Option<(Token<'_>, usize)> {
    let unsigned = text.strip_prefix(['-', '−', '–']).unwrap_or(text);
    let sign_length = text.len() - unsigned.len();
    let sign = if sign_length > 0 { -1 } else { 1 };
    let (length, literal) = literal::starts(unsigned).then(|| literal::scan(unsigned))?;

    let token = |literal: Literal| {
        let whole = literal.whole().and_then(|whole| u32::try_from(whole * sign).ok());
        (literal.length().map(|length| Token::Length(length * sign)))
            .or_else(|| literal.angle().map(|angle| Token::Angle(angle * sign)))
            .or_else(|| whole.map(Token::Whole))
            .or_else(|| literal.money().map(|price| Token::Price(price * sign)))
            .unwrap_or(Token::Stray)
    };

    let token = match literal {
        Err(Flaw::Unit(at)) => Token::Flawed(Flaw::Unit(sign_length + at)),
        literal => literal.map_or_else(Token::Flawed, token),
    };
    Some((token, sign_length + length))
}
