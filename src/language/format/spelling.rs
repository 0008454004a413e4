//! How single tokens are written.

use std::borrow::Cow;

use crate::language::syntax::{Token, literal};

pub fn spelt(token: Token, text: &str) -> Cow<'_, str> {
    match token {
        Token::Minus => "-".into(),
        Token::Comment => text.trim_end().into(),
        Token::Text => {
            let mut inside = text.chars();
            let _quotes = (inside.next(), inside.next_back());
            format!("\"{}\"", inside.as_str()).into()
        }
        Token::Literal if !text.bytes().all(|byte| byte.is_ascii_alphanumeric()) => quantity(text),
        _ => text.into(),
    }
}

/// With straight marks, no space before a unit, and one between numbers: `3' 6 1/2"`.
fn quantity(text: &str) -> Cow<'_, str> {
    let straight = text.replace(['”', '“', '″'], "\"").replace(['’', '‘', '′'], "'");
    let mut tidy = String::new();
    for word in straight.replace("''", "\"").split_whitespace() {
        if !tidy.is_empty() && literal::starts(word) {
            tidy.push(' ');
        }
        tidy.push_str(word);
    }
    let reads_the_same = literal::scan(&tidy) == (tidy.len(), literal::scan(text).1);
    if reads_the_same { tidy.into() } else { text.into() }
}
