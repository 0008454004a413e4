//! What formatting may not change. The fuzzer holds it to the same.

use carpc::base::diagnostic::FileId;
use carpc::language::syntax::{Token, lex, parse};

/// The syntax tree without its spans.
pub fn meaning(text: &str) -> String {
    let parsed = parse(text, FileId(0));
    assert_eq!(parsed.errors, [], "in\n{text}");
    let tree = format!("{:?}", parsed.items);
    let mut stretches = tree.split("Span { ");
    let first = stretches.next().unwrap().to_owned();
    stretches.fold(first, |all, stretch| all + stretch.split_once('}').unwrap().1)
}

/// Each comment, with how many names and numbers come before it.
pub fn comments(text: &str) -> Vec<(usize, &str)> {
    let mut words = 0;
    let comments = lex(text).filter_map(|(token, at)| {
        words += usize::from(matches!(token, Token::Name | Token::Literal));
        (token == Token::Comment).then(|| (words, text[at].trim_end()))
    });
    comments.collect()
}
