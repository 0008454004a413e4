//! The wording of syntax errors.

use itertools::Itertools;

use super::layout::Located;
use super::parse::Builder;
use super::{Token, codes, lex};
use crate::base::diagnostic::{Diagnostic, Span, closest, listed};

/// How each item is written, by its keyword.
const FORMS: [(&str, &str); 14] = [
    ("use", "`use std.joints` or `use \"./shop.carp\"`"),
    ("let", "`let depth = 12in`"),
    ("param", "`param width = 30in`"),
    ("choice", "`choice depth = 11in..12in by 1/8in`"),
    ("material", "`material oak { kind = lumber, thickness = 20mm, width = 90mm }`"),
    ("stock", "`stock oak { length = 8ft, price = 31.50 }`"),
    ("tool", "`tool chop { kind = miter_saw, kerf = 1/8in }`"),
    ("part", "`part left, right: oak { length = 18in }`"),
    ("connector", "`connector top_left = corner(left.end, top.start)`"),
    ("variant", "`variant butt { shorten(rail.end, leg.width) }`"),
    ("joint", "`joint butt(a, b) { variant … }`"),
    ("assembly", "`assembly cabinet(width) { part … }`"),
    ("for", "`for i in 1..4 { … }`"),
    ("if", "`if width > 30in { … } else { … }`"),
];

pub fn decimal_comma(text: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(&codes::BAD_NUMBER, "a number cannot have a comma in it")
        .label(span, "a comma separates fields");
    let groups = text.split(',').skip(1);
    let digits = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count();
    let (decimal, plain) = (text.replace('.', "").replace(',', "."), text.replace(',', ""));

    match (groups.clone().all(|group| digits(group) == 3), groups.count() == 1) {
        (false, true) => error.help(format!("write `{decimal}`")).fix(span, decimal),
        (true, true) if !text.contains('.') => {
            error.help(format!("write `{plain}` or `{decimal}`"))
        }
        _ => error.help(format!("write `{plain}`")).fix(span, plain),
    }
}

/// The error for a token that the grammar has no place for. `expected` is as LALRPOP gives it.
pub fn unexpected(
    build: &Builder,
    (start, token, end): Located,
    expected: &[String],
) -> Diagnostic {
    let text = build.slice(start, end);
    let span = build.span(start, end);
    let expected: Vec<&str> = expected.iter().map(|one| one.trim_matches('"')).collect();
    let wanted = wanted(&expected);
    let found = match token {
        Token::LineBreak => "the end of the line".to_owned(),
        _ if token.is_keyword() => format!("the keyword `{text}`"),
        Token::Stray if text.starts_with(|one: char| !one.is_ascii_graphic()) => {
            format!("`{text}` (U+{:04X})", text.chars().next().map_or(0, u32::from))
        }
        _ => format!("`{text}`"),
    };
    let error = Diagnostic::error(&codes::SYNTAX, format!("expected {wanted}, found {found}"))
        .label(span, format!("expected {wanted}"));

    let line_start = build.source[..start as usize].rfind('\n').map_or(0, |at| at + 1);
    let line_start =
        build.source.ceil_char_boundary(line_start.max(start.saturating_sub(300) as usize));
    let before = &build.source[line_start..start as usize];
    let earlier: Vec<_> = lex(before).collect();
    let after = &build.source[end as usize..];
    let replace = |error: Diagnostic, help: &str, by: &str| error.help(help).fix(span, by);
    let is_naming = |token: Token| token.starts_item() && !matches!(token, Token::Use | Token::For);
    let meant_keyword = earlier.first().filter(|(token, _)| *token == Token::Name);
    let meant_keyword =
        meant_keyword.and_then(|(_, at)| Some((at, keyword_like(&before[at.clone()])?)));
    match (earlier.as_slice(), token, text) {
        (_, _, "#") => replace(error, "a comment starts with `//`", "//"),
        (_, Token::Over, _) if after.starts_with('*') => error.help("a comment starts with `//`"),
        (_, _, ";" | "，") => replace(error, "separate with a comma or a line break", ","),
        (_, _, "$" | "€" | "£" | "¥") => replace(error, "write a price as a plain number", ""),
        (_, _, "×" | "x" | "X") if matches!(earlier.last(), Some((Token::Literal, _))) => {
            error.help("give each size a field, as in `length = 600mm, width = 400mm`")
        }
        (_, _, "&" | "|" | "!") => error.help("write `and`, `or` and `not` as words"),
        (_, Token::OpenSquare, _) if expected.contains(&"number") => {
            error.help("a list goes in round brackets, as in `(1in, 2in)`")
        }
        ([.., (Token::Literal, _)], Token::Literal, _) => error.help(
            "put an operator between two numbers; one length is written as `1200mm`, `3 1/2in` or \
             `3' 6\"`",
        ),
        ([.., (Token::Name, _)], Token::Colon, _) if expected.contains(&"=") => {
            replace(error, "a field is written `name = value`", " =")
        }
        ([(Token::Name, _)], Token::Name | Token::Text, _)
            if let Some((first, keyword)) = meant_keyword =>
        {
            let at = build.span((line_start + first.start) as u32, (line_start + first.end) as u32);
            Diagnostic::error(
                &codes::SYNTAX,
                format!("`{}` is not a keyword", &before[first.clone()]),
            )
            .label(at, "an item starts with a keyword")
            .help(format!("did you mean `{keyword}`?"))
            .fix(at, keyword)
        }
        ([(Token::Name, _)] | [.., (Token::OpenBrace | Token::Comma, _), (Token::Name, _)], ..)
            if expected.contains(&"=") =>
        {
            error.help("a field is written `name = value`")
        }
        ([.., (Token::Literal, _), (Token::Dot, dot)], ..) => {
            let at = (line_start + dot.start) as u32;
            error.help("a unit has no dot after it").fix(build.span(at, at + 1), "")
        }
        ([.., (Token::Literal, _), (Token::Comma, _)], Token::Literal | Token::Minus, _) => {
            error.help("several values go in round brackets, as in `miter = (45deg, 0deg)`")
        }
        ([.., (Token::OpenBrace, _)], Token::Literal, _) => {
            error.help(format!("say what it is, as in `length = {text}`"))
        }
        ([.., (Token::CloseBrace, _)], Token::Name | Token::Times, _)
            if text.starts_with(['x', '*']) =>
        {
            error.help("say how many inside the braces, as in `count = 4`")
        }
        (_, Token::Literal, _) if wanted == "a name" => {
            error.help("a name starts with a letter, as in `pine_2x4` or `shelf_1`")
        }
        (_, Token::Text, _) if wanted == "a name" => {
            let name = text
                .split(|one: char| !one.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .join("_");
            replace(error, &format!("a name has no quotes and no spaces: `{name}`"), &name)
        }
        ([.., (Token::Name, _)], Token::Assign, _) if expected.contains(&":") => {
            replace(error, "a colon goes between a part and its material", ":")
        }
        ([.., (Token::Name, _)], Token::OpenBrace, _) if expected.contains(&":") => {
            error.help("say what it is made of, as in `part leg: pine_2x4 { … }`")
        }
        _ if token.is_keyword() && wanted == "a name" => {
            error.help(format!("a keyword cannot be a name; try `{text}_1`"))
        }
        (
            [
                ..,
                (Token::Let | Token::Param | Token::Choice | Token::Connector, _),
                (Token::Name, _),
            ],
            ..,
        ) if expected.contains(&"=")
            && matches!(token, Token::Name | Token::Literal)
            && !has_its_sign(after) =>
        {
            let gap = (line_start + before.trim_end().len()) as u32;
            error.help("put `=` between the name and its value").fix(build.span(gap, start), " = ")
        }
        ([.., (first, _), (Token::Name, _)], Token::Minus | Token::Name, _)
            if is_naming(*first) || expected.contains(&":") =>
        {
            let is_material = token == Token::Name && after.trim_start().starts_with('{');
            let gap = (line_start + before.trim_end().len()) as u32;
            let gap = build.span(gap, if token == Token::Minus { end } else { start });
            match is_material && expected.contains(&":") {
                true => error.help("a colon goes between a part and its material").fix(gap, ": "),
                false => error.help("join the words of a name with `_`").fix(gap, "_"),
            }
        }
        _ if wanted.starts_with("`,` or") && after.trim_start().starts_with('=') => {
            let gap = (line_start + before.trim_end().len()) as u32;
            error
                .help("separate fields with a comma or a line break")
                .fix(build.span(gap, gap), ",")
        }
        _ => {
            let form = |word: &str| FORMS.iter().find(|(keyword, _)| *keyword == word);
            let forms = earlier.iter().rev().filter(|(token, _)| token.is_keyword());
            match forms.filter_map(|(_, range)| form(&before[range.clone()])).next() {
                Some((keyword, form)) => error.help(format!("`{keyword}` is written like {form}")),
                None => error
                    .help("a line holds a field such as `length = 24in`, a call or a declaration"),
            }
        }
    }
}

/// Whether the `=` or the `{` of a declaration is still to come, in the `rest` of its line.
fn has_its_sign(rest: &str) -> bool {
    let mut marks = rest.chars().take(300).filter(|mark| ['=', '{', '(', '\n'].contains(mark));
    matches!(marks.next(), Some('=' | '{'))
}

fn keyword_like(word: &str) -> Option<&'static str> {
    match word {
        "import" | "include" => Some("use"),
        "var" | "const" | "set" => Some("let"),
        "board" | "panel" | "piece" | "cut" => Some("part"),
        _ => closest(word, FORMS.map(|(keyword, _)| keyword)),
    }
}

fn wanted(expected: &[&str]) -> String {
    let can_be = |token| expected.contains(&token);
    let closer = [")", "]", "}"].into_iter().find(|closer| can_be(closer));
    if can_be("number") {
        "a value".to_owned()
    } else if can_be("part") {
        "a declaration or a field".to_owned()
    } else if can_be("name") {
        "a name".to_owned()
    } else if can_be("=") && can_be("line break") {
        "`=`".to_owned()
    } else if can_be("line break") {
        "`,` or a line break".to_owned()
    } else if let Some(closer) = closer.filter(|_| can_be(",")) {
        format!("`,` or `{closer}`")
    } else if can_be("{") && can_be(".") {
        "`{`".to_owned()
    } else {
        listed(expected.iter().copied(), "or")
    }
}
