//! Nests the tokens by their brackets, and keeps the comments and line breaks that the style keeps.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::spelling::spelt;
use super::width;
use crate::language::syntax::tree::{Item, ItemKind};
use crate::language::syntax::{Token, lex};

/// An item of a block or a value of a list, with its comment; or a comment alone.
#[derive(Default)]
pub struct Entry<'a> {
    /// How many line breaks the author put before it.
    pub breaks: usize,
    pub pieces: Vec<Piece<'a>>,
    pub comment: Option<Cow<'a, str>>,
}

pub struct Piece<'a> {
    pub gap: Gap,
    /// For a bracket, the opening one.
    pub token: Token,
    pub text: Cow<'a, str>,
    pub inside: Option<Box<Inside<'a>>>,
}

/// What comes before a piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    None,
    Space,
    /// A space, or a line break if the line is too long.
    Soft,
    Break,
}

pub struct Inside<'a> {
    /// The comment after the opening bracket.
    pub comment: Option<Cow<'a, str>>,
    pub entries: Vec<Entry<'a>>,
    pub last_comma: LastComma,
    /// The columns that it takes on one line, brackets and all, if it may go on one.
    pub width: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LastComma {
    Never,
    IfBroken,
    /// `(a,)` is a list, and `(a)` is not.
    Always,
}

impl Entry<'_> {
    /// Whether this starts with a keyword, and so has a line to itself.
    pub fn is_declaration(&self) -> bool {
        self.pieces
            .first()
            .is_some_and(|first| first.token.starts_item() || first.token == Token::If)
    }
}

/// The columns that the pieces take on one line, after the gap before the first.
pub fn flat_width(pieces: &[Piece]) -> Option<usize> {
    let mut total = 0;
    for (index, piece) in pieces.iter().enumerate() {
        total += match piece.gap {
            _ if piece.token == Token::Comment => return None,
            _ if index == 0 => 0,
            Gap::None => 0,
            Gap::Space | Gap::Soft => 1,
            Gap::Break => return None,
        };
        total += piece
            .inside
            .as_ref()
            .map_or_else(|| Some(width(&piece.text)), |inside| inside.width)?;
    }
    Some(total)
}

/// The entries of a text with no syntax error.
pub fn read(text: &str, items: Vec<Item>) -> Vec<Entry<'_>> {
    let mut item_starts = FxHashSet::default();
    note_starts(items, &mut item_starts);
    let mut words = Vec::new();
    let mut breaks = 1;
    for (token, range) in lex(text) {
        if token == Token::LineBreak {
            breaks += 1;
        } else {
            let starts_item = item_starts.contains(&range.start);
            let start = range.start as u32;
            let end = range.end as u32;
            words.push(Word { token, start, end, breaks: breaks.min(2) as u8, starts_item });
            breaks = 0_usize;
        }
    }

    Reader { text, words: &words, at: 0 }.entries(false).0
}

fn note_starts(items: Vec<Item>, starts: &mut FxHashSet<usize>) {
    for item in items {
        starts.insert(item.span.start as usize);
        let blocks = match item.kind {
            ItemKind::Declare { body, .. }
            | ItemKind::Define { body, .. }
            | ItemKind::Stock { body, .. }
            | ItemKind::Part { body: Some(body), .. }
            | ItemKind::For { body, .. } => vec![body],
            ItemKind::If { branches, otherwise } => {
                branches.into_iter().map(|(_, body)| body).chain(otherwise).collect()
            }
            _ => Vec::new(),
        };
        blocks.into_iter().for_each(|block| note_starts(block.items, starts));
    }
}

#[derive(Clone, Copy)]
struct Word {
    token: Token,
    start: u32,
    end: u32,
    breaks: u8,
    starts_item: bool,
}

struct Reader<'a, 'words> {
    text: &'a str,
    words: &'words [Word],
    at: usize,
}

impl<'a> Reader<'a, '_> {
    fn peek(&self) -> Option<Word> {
        self.words.get(self.at).copied()
    }

    fn take(&mut self) -> Cow<'a, str> {
        let word = self.words[self.at];
        self.at += 1;
        spelt(word.token, &self.text[word.start as usize..word.end as usize])
    }

    /// The comment that ends the line at hand.
    fn trailing_comment(&mut self) -> Option<Cow<'a, str>> {
        self.peek().filter(|word| word.token == Token::Comment && word.breaks == 0)?;
        Some(self.take())
    }

    /// Reads up to the closing bracket, and says whether a comma came last.
    fn entries(&mut self, is_list: bool) -> (Vec<Entry<'a>>, bool) {
        let (mut entries, mut has_last_comma, mut breaks) = (Vec::<Entry>::new(), false, 0);
        while let Some(word) = self.peek().filter(|word| !is_closer(word.token)) {
            breaks = breaks.max(word.breaks.into());
            let mut entry = Entry { breaks, ..Entry::default() };
            match word.token {
                Token::Comma => {
                    (self.at, has_last_comma) = (self.at + 1, true);
                    continue;
                }
                Token::Comment => match entries.last_mut() {
                    Some(last) if breaks == 0 && last.comment.is_none() => {
                        last.comment = Some(self.take());
                        continue;
                    }
                    _ => entry.comment = Some(self.take()),
                },
                _ => (entry.pieces, has_last_comma) = (self.pieces(is_list), false),
            }

            entries.push(entry);
            breaks = 0;
        }

        (entries, has_last_comma)
    }

    /// How many words the entry goes on by, up to and with one that is no comment.
    fn goes_on(&self, is_list: bool) -> Option<usize> {
        let mut ahead = self.words[self.at..]
            .iter()
            .enumerate()
            .filter(|(_, word)| word.token != Token::Comment);
        let ends = |word: &Word| word.starts_item || is_closer(word.token);
        let (index, next) = ahead.next().filter(|(_, next)| !ends(next))?;
        // The commas in `part a, b: oak` are the only ones that end nothing.
        let separates = next.token == Token::Comma
            && (is_list || ahead.next().is_none_or(|(_, after)| ends(after)));
        (!separates).then_some(index + 1)
    }

    fn pieces(&mut self, is_list: bool) -> Vec<Piece<'a>> {
        let mut pieces: Vec<Piece> = Vec::new();
        // The last token that is no comment, and whether it is an operator between two values.
        let mut last = Token::LineBreak;
        let mut was_binary = false;
        let mut operators = Vec::new();
        let mut count = Some(1);
        while let Some(words) = count {
            for _ in 0..words {
                let Word { token, breaks, .. } = self.words[self.at];
                let is_binary = ends_value(last) && precedence(token).is_some();
                let after_comment = pieces.last().is_some_and(|last| last.token == Token::Comment);
                let may_break = is_binary || matches!(last, Token::Assign | Token::Comma);
                let mut gap = spacing(last, was_binary, token);
                if self.is_in_fraction() {
                    gap = Gap::None;
                } else if token == Token::Comment {
                    gap = if breaks > 0 { Gap::Break } else { Gap::Space };
                } else if after_comment || (breaks > 0 && may_break) {
                    gap = Gap::Break;
                } else if let Some(operator) =
                    pieces.last_mut().filter(|_| breaks > 0 && was_binary)
                {
                    // An operator starts the next line, where it is seen.
                    operator.gap = Gap::Break;
                }

                if is_binary && gap != Gap::None {
                    operators.push(pieces.len());
                }

                let text = self.take();
                let inside = self.inside(token, last);
                pieces.push(Piece { gap, token, text, inside });
                if token != Token::Comment {
                    (last, was_binary) = (token, is_binary);
                }
            }

            count = self.goes_on(is_list);
        }

        let loosest = operators.iter().filter_map(|&index| precedence(pieces[index].token)).min();
        for index in operators {
            let piece = &mut pieces[index];
            if piece.gap == Gap::Space && precedence(piece.token) == loosest {
                piece.gap = Gap::Soft;
            }
        }

        pieces.shrink_to_fit();
        pieces
    }

    /// Whether the word at hand is the stroke or the bottom of `1/4`, which stays as it was typed
    /// unless it follows a division, where it would mislead.
    fn is_in_fraction(&self) -> bool {
        let is_fraction = |top: usize| {
            let Some([a, stroke, b]) = self.words.get(top..top + 3) else { return false };
            let mut before = self.words[..top].iter().rev().map(|word| word.token);
            let is_digits = |word: &Word| {
                self.text[word.start as usize..word.end as usize]
                    .bytes()
                    .all(|byte| byte.is_ascii_digit())
            };
            (stroke.token == Token::Over && a.end + 1 == b.start && is_digits(a) && is_digits(b))
                && !matches!(
                    before.find(|&token| token != Token::Comment),
                    Some(Token::Over | Token::Remainder)
                )
        };
        (1..=2).filter_map(|back| self.at.checked_sub(back)).any(is_fraction)
    }

    /// Reads on through the closing bracket, if `opener` is an opening one.
    fn inside(&mut self, opener: Token, before: Token) -> Option<Box<Inside<'a>>> {
        if !matches!(opener, Token::OpenRound | Token::OpenSquare | Token::OpenBrace) {
            return None;
        }

        let is_block = opener == Token::OpenBrace;
        let comment = self.trailing_comment();
        let (entries, has_last_comma) = self.entries(!is_block);
        self.at += 1;
        let values = entries.iter().filter(|entry| !entry.pieces.is_empty()).count();
        let last_comma = match opener {
            Token::OpenRound if before == Token::Name || values > 1 => LastComma::IfBroken,
            Token::OpenRound if has_last_comma => LastComma::Always,
            _ => LastComma::Never,
        };

        let each = entries.iter().map(|entry| {
            let is_apart = entry.breaks > 0 || (is_block && values > 1 && entry.is_declaration());
            flat_width(&entry.pieces).filter(|_| !is_apart && entry.comment.is_none())
        });
        let marks = 2 * values.max(1)
            + usize::from(last_comma == LastComma::Always)
            + if is_block && values > 0 { 2 } else { 0 };
        let width =
            each.sum::<Option<usize>>().filter(|_| comment.is_none()).map(|sum| sum + marks);
        Some(Box::new(Inside { comment, entries, last_comma, width }))
    }
}

fn spacing(last: Token, was_binary: bool, token: Token) -> Gap {
    use Token::*;
    match (last, token) {
        (LineBreak | Dot | Range, _) | (_, Dot | Range | Comma | Colon | OpenSquare) => Gap::None,
        (Name, OpenRound) => Gap::None,
        (Minus, _) if !was_binary => Gap::None,
        _ => Gap::Space,
    }
}

fn is_closer(token: Token) -> bool {
    matches!(token, Token::CloseRound | Token::CloseSquare | Token::CloseBrace)
}

/// An opening bracket stands for all up to its partner.
fn ends_value(token: Token) -> bool {
    use Token::*;
    matches!(token, Name | Literal | Text | True | False | OpenRound | OpenSquare | OpenBrace)
}

fn precedence(token: Token) -> Option<u8> {
    match token {
        Token::Or => Some(0),
        Token::And => Some(1),
        Token::Comparison => Some(2),
        Token::Plus | Token::Minus => Some(3),
        Token::Times | Token::Over | Token::Remainder => Some(4),
        _ => None,
    }
}
