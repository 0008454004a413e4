//! Where in a design the cursor is, judged from the tokens before it, since the text may not parse.

use std::ops::Range;

use carpc::language::syntax::{Token, lex};

#[derive(Clone)]
pub struct Word {
    pub token: Token,
    pub bytes: Range<usize>,
}

/// The file, or a bracket that is open at the cursor.
#[derive(Default)]
pub struct Level {
    pub bracket: Option<Token>,
    /// The items or values that are complete. Each has its closed brackets as one word.
    pub earlier: Vec<Vec<Word>>,
    /// The words of the one at hand.
    pub entry: Vec<Word>,
    /// The last name in the first value, at any depth: the connector in `pin(sink.floor, …)`.
    pub subject: Option<Range<usize>>,
}

pub struct Context<'a> {
    text: &'a str,
    outer: Vec<Level>,
    pub level: Level,
    /// The bytes of the word that the cursor is in, or none at the cursor.
    pub word: Range<usize>,
}

impl<'a> Context<'a> {
    /// None in a comment, a number or text.
    pub fn at(text: &'a str, offset: usize) -> Option<Self> {
        let mut context =
            Self { text, outer: Vec::new(), level: Level::default(), word: offset..offset };
        for (token, bytes) in lex(text).take_while(|(_, bytes)| bytes.start <= offset) {
            match token {
                _ if bytes.end < offset => context.step(Word { token, bytes }),
                _ if token == Token::Name || token.is_keyword() => context.word = bytes,
                _ if bytes.start == offset => {}
                Token::Comment | Token::Literal | Token::Text => return None,
                _ => context.step(Word { token, bytes }),
            }
        }

        Some(context)
    }

    pub fn text(&self, word: &Word) -> &'a str {
        &self.text[word.bytes.clone()]
    }

    fn step(&mut self, word: Word) {
        use Token::*;
        let is_list = |level: &Level| matches!(level.bracket, Some(OpenRound | OpenSquare));
        if word.token.starts_item() {
            while is_list(&self.level) {
                self.close();
            }
            self.end_entry();
        }

        let entry = &self.level.entry;
        let is_naming_parts = entry.first().is_some_and(|first| first.token == Part)
            && entry.iter().all(|word| word.token != Colon);
        let runs_on = entry
            .last()
            .is_some_and(|last| matches!(last.token, Assign | Plus | Minus | Times | Over | Colon));

        match word.token {
            Comment => {}
            LineBreak if runs_on || is_list(&self.level) => {}
            Comma if is_naming_parts => {}
            LineBreak | Comma => self.end_entry(),
            OpenRound | OpenSquare | OpenBrace => {
                let inner = Level { bracket: Some(word.token), ..Level::default() };
                self.level.entry.push(word);
                self.outer.push(std::mem::replace(&mut self.level, inner));
            }
            CloseRound | CloseSquare if !is_list(&self.level) => {}
            CloseRound | CloseSquare => self.close(),
            CloseBrace => {
                while is_list(&self.level) {
                    self.close();
                }
                self.close();
            }
            token => {
                if token == Name && self.level.earlier.is_empty() {
                    self.level.subject = Some(word.bytes.clone());
                }
                self.level.entry.push(word);
            }
        }
    }

    fn end_entry(&mut self) {
        let entry = std::mem::take(&mut self.level.entry);
        self.level.earlier.extend((!entry.is_empty()).then_some(entry));
    }

    fn close(&mut self) {
        let Some(outer) = self.outer.pop() else { return };
        let inner = std::mem::replace(&mut self.level, outer);
        if inner.bracket == Some(Token::OpenRound) && self.level.earlier.is_empty() {
            self.level.subject = inner.subject;
        }
    }

    /// The name of the call whose brackets the cursor is directly in.
    pub fn call(&self) -> Option<&Word> {
        let [.., name, _] = &self.outer.last()?.entry[..] else { return None };
        (self.level.bracket == Some(Token::OpenRound) && name.token == Token::Name).then_some(name)
    }

    /// The words that open the nearest declaration around the cursor, and its block.
    pub fn declaration(&self) -> Option<(&[Word], &Level)> {
        let inner = self.outer.iter().skip(1).chain([&self.level]).collect::<Vec<_>>();
        self.outer.iter().zip(inner).rev().find_map(|(outer, inner)| {
            let keyword = outer.entry.first()?.token;
            let is_block = inner.bracket == Some(Token::OpenBrace);
            let is_value = outer.entry.iter().any(|word| word.token == Token::Assign);
            (is_block && !is_value && keyword.starts_item() && keyword != Token::For)
                .then_some((&outer.entry[..], inner))
        })
    }

    /// The name before the `=` of the field or argument that the cursor is in the value of.
    pub fn field(&self) -> Option<&'a str> {
        let levels = [&self.level]
            .into_iter()
            .chain(self.outer.last().filter(|_| self.call().is_none() && !self.is_in_block()));
        levels.into_iter().find_map(|level| {
            let equals = level.entry.iter().position(|word| word.token == Token::Assign)?;
            let is_declaration = level.entry[0].token.starts_item();
            level.entry[..equals].last().filter(|_| !is_declaration).map(|name| self.text(name))
        })
    }

    /// Whether the cursor is among items, and not in a list.
    pub fn is_in_block(&self) -> bool {
        let is_value = |outer: &Level| {
            outer.bracket.is_some_and(|bracket| bracket != Token::OpenBrace)
                || outer.entry.iter().any(|word| word.token == Token::Assign)
        };
        self.level.bracket.is_none_or(|bracket| bracket == Token::OpenBrace)
            && !self.outer.last().is_some_and(is_value)
    }

    /// The fields or arguments that `level` has given by name.
    pub fn given(&self, level: &Level) -> Vec<&'a str> {
        let named = level
            .earlier
            .iter()
            .filter(|entry| entry.get(1).is_some_and(|word| word.token == Token::Assign));
        named.map(|entry| self.text(&entry[0])).collect()
    }
}
