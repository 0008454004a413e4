//! One record of a STEP file, and its values.

use smallvec::SmallVec;

use super::file::{keyword, skip_blanks};
use crate::import::model::read::fault::Fault;

pub type Id = u64;

const DEEPEST_LIST: usize = 16;

/// Of a string, which is only ever a name.
const MOST_BYTES: usize = 2_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    Number(f64),
    /// As written, between its quotes.
    Text(&'a str),
    /// Such as `.T.` or `.MILLI.`, without the dots.
    Word(&'a str),
    Reference(Id),
    List(Vec<Self>),
    Absent,
}

impl Value<'_> {
    pub fn number(&self) -> Option<f64> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    pub fn reference(&self) -> Option<Id> {
        if let Self::Reference(id) = self { Some(*id) } else { None }
    }

    pub fn list(&self) -> &[Self] {
        if let Self::List(values) = self { values } else { &[] }
    }
}

/// A record has one type, or several that each hold some of its values.
pub struct Record<'a> {
    pub id: Id,
    parts: SmallVec<[(&'a str, Vec<Value<'a>>); 1]>,
}

/// The values of a record, or of one of its types.
#[derive(Clone, Copy)]
pub struct Fields<'a> {
    id: Id,
    values: &'a [Value<'a>],
}

impl<'a> Record<'a> {
    pub fn parse(id: Id, text: &'a str) -> Result<Self, Fault> {
        let mut rest = text.strip_prefix('(').unwrap_or(text);
        let mut parts = SmallVec::new();
        while let kind = keyword(skip_blanks(rest))
            && !kind.is_empty()
        {
            rest = &skip_blanks(rest)[kind.len()..];
            parts.push((kind, list(&mut rest, 0).ok_or_else(|| malformed(id))?));
        }
        if parts.is_empty() { Err(malformed(id)) } else { Ok(Self { id, parts }) }
    }

    /// The name of its type, if it has only one.
    pub fn kind(&self) -> &'a str {
        if let [(kind, _)] = self.parts[..] { kind } else { "" }
    }

    pub fn fields(&self) -> Fields<'_> {
        Fields { id: self.id, values: &self.parts[0].1 }
    }

    pub fn part(&self, kind: &str) -> Option<Fields<'_>> {
        let (_, values) = self.parts.iter().find(|part| part.0 == kind)?;
        Some(Fields { id: self.id, values })
    }

    /// The values that a supertype declares, which come first in a record of one type.
    pub fn inherited(&self, kind: &str) -> Fields<'_> {
        self.part(kind).unwrap_or_else(|| self.fields())
    }
}

impl<'a> Fields<'a> {
    pub fn get(self, at: usize) -> &'a Value<'a> {
        self.values.get(at).unwrap_or(&Value::Absent)
    }

    pub fn skip(self, count: usize) -> Self {
        Self { values: self.values.get(count..).unwrap_or_default(), ..self }
    }

    /// The last few values.
    pub fn last(self, count: usize) -> Self {
        self.skip(self.values.len().saturating_sub(count))
    }

    pub fn number(self, at: usize) -> Result<f64, Fault> {
        self.get(at).number().ok_or_else(|| malformed(self.id))
    }

    pub fn reference(self, at: usize) -> Result<Id, Fault> {
        self.get(at).reference().ok_or_else(|| malformed(self.id))
    }

    /// Those in the list at `at`.
    pub fn references(self, at: usize) -> impl Iterator<Item = Id> {
        self.get(at).list().iter().filter_map(Value::reference)
    }

    /// Those among its values, and in their lists.
    pub fn all_references(self) -> impl Iterator<Item = Id> {
        self.values
            .iter()
            .flat_map(|value| value.list().iter().chain([value]))
            .filter_map(Value::reference)
    }

    pub fn numbers(self, at: usize) -> impl Iterator<Item = f64> {
        self.get(at).list().iter().filter_map(Value::number)
    }

    pub fn is_false(self, at: usize) -> bool {
        *self.get(at) == Value::Word("F")
    }

    pub fn text(self, at: usize) -> String {
        let Value::Text(text) = self.get(at) else { return String::new() };
        unescaped(
            &text[..text.floor_char_boundary(MOST_BYTES)]
                .replace(['\r', '\n'], "")
                .replace("''", "'"),
        )
    }
}

pub fn malformed(id: Id) -> Fault {
    Fault::damaged(format!("record #{id} is not as the standard has it"))
}

fn list<'a>(rest: &mut &'a str, depth: usize) -> Option<Vec<Value<'a>>> {
    *rest = skip_blanks(rest).strip_prefix('(').filter(|_| depth < DEEPEST_LIST)?;

    let mut values = Vec::new();
    loop {
        *rest = skip_blanks(rest);
        match rest.as_bytes().first()? {
            b')' => {
                *rest = &rest[1..];
                return Some(values);
            }
            b',' => *rest = &rest[1..],
            _ => values.push(value(rest, depth)?),
        }
    }
}

fn value<'a>(rest: &mut &'a str, depth: usize) -> Option<Value<'a>> {
    let text = *rest;
    let first = *text.as_bytes().first()?;
    if first == b'(' {
        return list(rest, depth + 1).map(Value::List);
    }
    if first.is_ascii_alphabetic() {
        // A typed value, such as `LENGTH_MEASURE(25.4)`.
        *rest = &text[keyword(text).len()..];
        return Some(list(rest, depth + 1)?.pop().unwrap_or(Value::Absent));
    }

    let length = match first {
        b'\'' => quoted_length(text)?,
        _ => text.bytes().position(|byte| b",)/".contains(&byte)).filter(|&length| length > 0)?,
    };
    *rest = &text[length..];
    let token = text[..length].trim_ascii_end();
    let number =
        |token: &str| token.parse().or_else(|_| token.replace(['\r', '\n'], "").parse()).ok();

    Some(match first {
        b'\'' => Value::Text(&token[1..length - 1]),
        b'#' => Value::Reference(token[1..].parse().ok()?),
        b'.' if token.ends_with('.') => Value::Word(token.trim_matches('.')),
        b'$' | b'*' | b'"' => Value::Absent,
        _ => Value::Number(number(token)?),
    })
}

/// With both its quotes. Two quotes together stand for one.
fn quoted_length(text: &str) -> Option<usize> {
    let mut length = 0;
    while text[length..].starts_with('\'') {
        length += text[length + 1..].find('\'')? + 2;
    }
    Some(length)
}

/// Reads `\X2\00E9\X0\`, `\X\E9` and `\S\i`, each of which is `é`.
fn unescaped(mut text: &str) -> String {
    let hex = |digits: &[u8]| u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok();

    let mut plain = String::new();
    while let Some((before, escape)) = text.split_once('\\') {
        plain += before;
        text = if let Some((digits, after)) =
            escape.strip_prefix("X2\\").and_then(|it| it.split_once("\\X0\\"))
        {
            plain.extend(char::decode_utf16(digits.as_bytes().chunks(4).filter_map(hex)).flatten());
            after
        } else if let Some((digits, after)) =
            escape.strip_prefix("X\\").and_then(|it| it.split_at_checked(2))
        {
            plain.extend(hex(digits.as_bytes()).map(|code| char::from(code as u8)));
            after
        } else if let Some((letter, after)) =
            escape.strip_prefix("S\\").and_then(|it| it.split_at_checked(1))
        {
            plain.extend(letter.bytes().map(|code| char::from(code | 0x80)));
            after
        } else {
            plain.push('\\');
            escape.strip_prefix('\\').unwrap_or(escape)
        };
    }
    plain + text
}
