//! A STEP file as numbered records, each of which is parsed when it is asked for.

use indexmap::IndexMap;
use memchr::{memchr, memchr3, memmem};
use rustc_hash::FxBuildHasher;

use super::record::{Id, Record};
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Meter;

pub struct File<'a> {
    /// The statements before the first record.
    pub header: &'a str,
    /// The text after each `#number =`.
    records: IndexMap<Id, &'a str, FxBuildHasher>,
    pub meter: &'a Meter,
}

impl<'a> File<'a> {
    pub fn new(text: &'a str, meter: &'a Meter) -> Result<Self, Fault> {
        if !skip_blanks(text).starts_with("ISO-10303-21") {
            return Err(Fault::damaged("it does not start with `ISO-10303-21`"));
        }

        let mut file = Self { header: "", records: IndexMap::default(), meter };
        let mut rest = text;
        loop {
            let (statement, after) =
                rest.split_at(statement_length(rest.as_bytes()).ok_or_else(Fault::cut_short)?);
            let statement = skip_blanks(statement);

            if let Some((number, record)) =
                statement.strip_prefix('#').and_then(|it| it.split_once('='))
            {
                let id =
                    number.trim().parse().map_err(|_| Fault::damaged("a record has no number"))?;
                meter.spend(20)?;
                file.records.insert(id, skip_blanks(record));
            } else if statement.starts_with("END-ISO-10303-21") {
                return Ok(file);
            } else if file.records.is_empty() {
                file.header = &text[..text.len() - after.len()];
            }
            rest = &after[1..];
        }
    }

    pub fn get(&self, id: Id) -> Result<Record<'a>, Fault> {
        let text = self
            .records
            .get(&id)
            .ok_or_else(|| Fault::damaged(format!("record #{id} is missing")))?;
        self.meter.spend(20 + text.len() / 2)?;
        Record::parse(id, text)
    }

    /// The name of a record's type, if it has only one.
    pub fn kind(&self, id: Id) -> &'a str {
        self.records.get(&id).map_or("", |text| keyword(text))
    }

    pub fn count(&self, is_wanted: impl Fn(&str) -> bool) -> usize {
        self.records.values().filter(|text| is_wanted(keyword(text))).count()
    }

    /// The records whose only type is wanted, in the file's order.
    pub fn all(
        &self,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Result<Record<'a>, Fault>> {
        self.records
            .iter()
            .filter(move |(_, text)| is_wanted(keyword(text)))
            .map(|(&id, _)| self.get(id))
    }
}

pub fn keyword(text: &str) -> &str {
    let is_in_a_word = |byte: u8| byte.is_ascii_alphanumeric() || b"_!".contains(&byte);
    &text[..text.bytes().position(|byte| !is_in_a_word(byte)).unwrap_or(text.len())]
}

/// Skips spaces and comments.
pub fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_ascii_start();
        let Some(comment) = text.strip_prefix("/*") else { return text };
        text = comment.split_once("*/").map_or("", |(_, after)| after);
    }
}

/// How far it is to the first `;` outside strings and comments.
fn statement_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr3(b';', b'\'', b'/', &bytes[at..])?;
        at += match &bytes[at..] {
            [b';', ..] => return Some(at),
            [b'\'', rest @ ..] => memchr(b'\'', rest)? + 2,
            [b'/', b'*', rest @ ..] => memmem::find(rest, b"*/")? + 4,
            _ => 1,
        };
    }
}
