//! What is shown of the word under the cursor, and of the call around it.

use std::ops::Range;

use carpc::language::elaborate::{ACTIONS, FUNCTIONS, Kind, Symbol, in_both_systems};
use carpc::language::syntax::literal::{self, Dimension};
use carpc::language::syntax::{Token, lex};
use itertools::Itertools;
use lsp_types::{
    Documentation, Hover, HoverContents, MarkupContent, MarkupKind, ParameterInformation,
    ParameterLabel, SignatureHelp, SignatureInformation,
};

use super::context::{Context, Word};
use super::glossary::{self, Topic};
use super::navigate::keyword;
use super::snapshot::{ROOT, Snapshot, span};

pub fn hover(snapshot: &Snapshot, offset: usize) -> Option<Hover> {
    let text = snapshot.texts.text();
    let near = lex(text).take_while(|(_, bytes)| bytes.start <= offset);
    let (token, bytes) = near
        .filter(|(token, bytes)| {
            offset <= bytes.end && matches!(token, Token::Name | Token::Literal)
        })
        .last()?;

    let contents = match snapshot.symbol_at(bytes.start) {
        _ if token == Token::Literal => {
            let length = literal::scan(&text[bytes.clone()])
                .1
                .ok()
                .filter(|one| one.dimension == Dimension::Length);
            markdown(in_both_systems(length?))
        }
        Some((_, symbol)) => account(snapshot, symbol),
        None => markdown(built_in(snapshot, &bytes)?),
    };

    let range = Some(snapshot.texts.range(span(&bytes)));
    Some(Hover { contents: HoverContents::Markup(contents), range })
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

/// A name's kind, what the compiler knows of it, and its comment.
pub fn account(snapshot: &Snapshot, symbol: &Symbol) -> MarkupContent {
    let mut facts = symbol.facts.iter();
    // A definition's one fact is its head.
    let head = facts
        .by_ref()
        .take(usize::from(matches!(symbol.kind, Kind::Joint | Kind::Assembly)))
        .next();

    let head = format!("{} {}", keyword(symbol.kind), head.unwrap_or(&symbol.name));
    let variants = snapshot.index.symbols().filter(|one| {
        one.kind == Kind::Variant && symbol.kind == Kind::Joint && one.scope == Some(symbol.item)
    });
    let variants = variants.map(|variant| &variant.name).join(", ");
    let variants = (!variants.is_empty()).then(|| format!("variants: {variants}"));
    let facts = facts.chain(&variants).map(|fact| format!("\n{fact}")).join("");
    markdown(format!("```carpentry\n{head}{facts}\n```\n{}", comment(snapshot, symbol)))
}

/// The comment at the end of a declaration's line, or else those straight above it.
fn comment(snapshot: &Snapshot, symbol: &Symbol) -> String {
    let text = &snapshot.texts.sources.get(symbol.span.file).text;
    let before = &text[..symbol.item.start as usize];
    let after = &text[symbol.item.end as usize..];
    let said =
        |line: &'_ str| line.trim_start().strip_prefix("//").map(|said| said.trim().to_owned());
    let mut above = before.rsplit('\n');
    if above.next().is_some_and(|indent| !indent.trim().is_empty()) {
        return String::new();
    }

    let lines: Vec<_> = above.map_while(said).collect();
    after.lines().next().and_then(said).unwrap_or_else(|| lines.iter().rev().join("\n"))
}

/// A field, a member, a function or an edit.
fn built_in(snapshot: &Snapshot, bytes: &Range<usize>) -> Option<String> {
    let text = snapshot.texts.text();
    let context = Context::at(text, bytes.start).filter(|_| !snapshot.is_plan)?;
    let name = &text[bytes.clone()];

    if text[bytes.end..].starts_with('(') {
        let (parameters, _) =
            parameters(snapshot, &Word { token: Token::Name, bytes: bytes.clone() })?;
        let meaning = glossary::meaning(Topic::Call, name).unwrap_or_default();
        return Some(format!("```carpentry\n{name}({})\n```\n{meaning}", parameters.join(", ")));
    }

    let topic = match &context.level.entry[..] {
        [] if context.is_in_block() => Topic::of_block(context.declaration()?.0[0].token)?,
        [.., base, Word { token: Token::Dot, .. }] => match symbol_of(snapshot, &base.bytes) {
            _ if base.token == Token::OpenSquare || context.text(base) == "stock" => {
                let topics = [Topic::Member, Topic::Stock].into_iter();
                topics.into_iter().find(|&topic| glossary::meaning(topic, name).is_some())?
            }
            symbol => Topic::after_dot(symbol.map(|symbol| symbol.kind)),
        },
        _ => Topic::Member,
    };
    glossary::meaning(topic, name).map(|meaning| format!("`{name}`: {meaning}"))
}

/// What a name stands for, even on a line that does not parse.
pub fn symbol_of<'a>(snapshot: &'a Snapshot, name: &Range<usize>) -> Option<&'a Symbol> {
    let by_name = || {
        let text = &snapshot.texts.text()[name.clone()];
        let namesakes =
            snapshot.index.in_sight(ROOT, name.start as u32).filter(|one| one.name == text);
        namesakes.max_by_key(|one| (one.scope.is_some(), one.span.file == ROOT))
    };
    let exact = snapshot.symbol_at(name.start).filter(|(found, _)| *found == span(name));
    exact.map(|(_, symbol)| symbol).or_else(by_name)
}

/// The parameters of what a name calls, and whether they can be given by name.
pub fn parameters(snapshot: &Snapshot, name: &Word) -> Option<(Vec<String>, bool)> {
    let text = &snapshot.texts.text()[name.bytes.clone()];
    if let Some(joint) = symbol_of(snapshot, &name.bytes).filter(|one| one.kind == Kind::Joint) {
        return Some((joint.parameters.clone(), true));
    }
    if let Some((_, names)) = ACTIONS.iter().find(|(action, _)| *action == text) {
        return Some((names.iter().map(|&name| name.into()).collect(), !names.contains(&"…")));
    }
    let (_, names, _) = FUNCTIONS.iter().find(|(function, ..)| *function == text)?;
    Some((names.split(", ").map(String::from).collect(), false))
}

pub fn signature(snapshot: &Snapshot, offset: usize) -> Option<SignatureHelp> {
    let text = snapshot.texts.text();
    // In a number, the call is the one that the number starts in.
    let number = lex(text).take_while(|(_, bytes)| bytes.start < offset).last();
    let number = number.filter(|(token, bytes)| *token == Token::Literal && offset <= bytes.end);
    let context = Context::at(text, number.map_or(offset, |(_, bytes)| bytes.start))?;
    let call = context.call()?;
    let ((names, _), name) = (parameters(snapshot, call)?, context.text(call));
    let named = context.field().and_then(|field| names.iter().position(|name| name == field));
    let active = named.unwrap_or(context.level.earlier.len().min(names.len().saturating_sub(1)));
    let mut label = format!("{name}(");
    let parameters = names.iter().enumerate().map(|(index, name)| {
        label += if index > 0 { ", " } else { "" };
        let start = label.encode_utf16().count() as u32;
        label += name;
        let label = ParameterLabel::LabelOffsets([start, label.encode_utf16().count() as u32]);
        ParameterInformation { label, documentation: None }
    });

    let parameters = Some(parameters.collect());
    let own = symbol_of(snapshot, &call.bytes)
        .filter(|one| one.kind == Kind::Joint)
        .map(|joint| comment(snapshot, joint));
    let documentation = own.or_else(|| glossary::meaning(Topic::Call, name).map(String::from));
    let documentation = documentation.map(|text| Documentation::MarkupContent(markdown(text)));

    let signature = SignatureInformation {
        label: label + ")",
        documentation,
        parameters,
        active_parameter: None,
    };

    Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter: Some(active as u32),
    })
}
