//! Completion.

use std::ops::Range;

use carpc::base::geometry::Side;
use carpc::base::sort::Sorted;
use carpc::design::{ToolKind, placement};
use carpc::language::elaborate::library::LIBRARIES;
use carpc::language::elaborate::{
    ACTIONS, FUNCTIONS, INSTANCE_FIELDS, Kind, MATERIAL_FIELDS, PART_FIELDS, PART_MEMBERS,
    STOCK_FIELDS, Symbol, TOOL_FIELDS, VARIANT_FIELDS, words,
};
use carpc::language::syntax::{KEYWORDS, Token};
use itertools::Itertools;
use lsp_types::{
    CompletionItem, CompletionItemKind as Icon, CompletionTextEdit, Documentation, TextEdit,
};

use super::context::{Context, Word};
use super::glossary::{self, Topic};
use super::hover;
use super::navigate::keyword;
use super::snapshot::{Files, ROOT, Snapshot, span};

const VARIABLES: [Kind; 4] = [Kind::Let, Kind::Param, Kind::Choice, Kind::Parameter];

/// In the order to show them.
pub fn completions(
    snapshot: &Snapshot,
    offset: usize,
    files: &Files,
) -> Option<Vec<CompletionItem>> {
    let text = snapshot.texts.text();
    let context = Context::at(text, offset).filter(|_| !snapshot.is_plan)?;
    // With a name where one is about to be typed, the line parses and its other names resolve.
    let patched = context.word.is_empty().then(|| {
        let text = format!("{}_ {}", &text[..offset], &text[offset..]);
        Snapshot::new(&snapshot.texts.path(ROOT), None, &text, false, files)
    });

    let mut offers = Offers {
        snapshot: patched.as_ref().unwrap_or(snapshot),
        context: &context,
        items: Vec::new(),
    };

    let range = snapshot.texts.range(span(&offers.fill()));
    let items = offers.items.into_iter().unique_by(|item| item.label.clone()).enumerate();
    let finished = items.map(|(rank, mut item)| {
        let new_text = item.insert_text.take().unwrap_or_else(|| item.label.clone());
        item.text_edit = Some(CompletionTextEdit::Edit(TextEdit { range, new_text }));
        CompletionItem { sort_text: Some(format!("{rank:05}")), ..item }
    });
    Some(finished.collect())
}

struct Offers<'a> {
    snapshot: &'a Snapshot,
    context: &'a Context<'a>,
    items: Vec<CompletionItem>,
}

impl<'a> Offers<'a> {
    /// Gives the bytes that an offer replaces.
    fn fill(&mut self) -> Range<usize> {
        use Token::*;
        let entry = &self.context.level.entry;
        let word = self.context.word.clone();
        let tokens: Vec<_> = entry.iter().map(|word| word.token).collect();
        match tokens[..] {
            [Use, ..] => {
                self.plain(LIBRARIES.map(|(name, _)| name), Icon::MODULE, None);
                return entry.get(1).map_or(word.start, |first| first.bytes.start)..word.end;
            }
            [.., Dot] => self.members(&entry[..entry.len() - 1]),
            [] if self.context.is_in_block() => self.item(),
            [Stock] => self.symbols(&[Kind::Material]),
            [Part, .., Colon] => self.substances(),
            [For, Name] => self.plain(["in"], Icon::KEYWORD, None),
            [Connector, Name, Assign] => {
                self.symbols(&[Kind::Joint]);
                self.actions(|name| matches!(name, "meeting" | "join"));
            }
            [.., OpenBrace] => self.plain(["else"], Icon::KEYWORD, None),
            // A new name is being made up, or a value has just ended.
            [only] if only.starts_item() => {}
            [.., Name | Literal | Text | OpenRound | OpenSquare] => {}
            _ => self.value(),
        }
        word
    }

    fn add(&mut self, label: &str, icon: Icon, detail: Option<String>) -> &mut CompletionItem {
        self.items.push_mut(CompletionItem {
            label: label.into(),
            kind: Some(icon),
            detail,
            ..CompletionItem::default()
        })
    }

    fn plain<'n>(
        &mut self,
        labels: impl IntoIterator<Item = &'n str>,
        icon: Icon,
        topic: Option<Topic>,
    ) {
        for label in labels {
            self.add(
                label,
                icon,
                topic.and_then(|topic| glossary::meaning(topic, label)).map(str::to_owned),
            );
        }
    }

    /// Those not yet `given`, each with its `=` unless one follows.
    fn fields<'n>(
        &mut self,
        names: impl IntoIterator<Item = &'n str>,
        given: &[&str],
        topic: Option<Topic>,
    ) {
        let first = self.items.len();
        self.plain(names.into_iter().filter(|name| !given.contains(name)), Icon::FIELD, topic);
        if !self.snapshot.texts.text()[self.context.word.end..]
            .trim_start_matches(' ')
            .starts_with('=')
        {
            self.items[first..]
                .iter_mut()
                .for_each(|item| item.insert_text = Some(format!("{} = ", item.label)));
        }
    }

    fn actions(&mut self, wanted: impl Fn(&str) -> bool) {
        let names = ACTIONS.map(|(name, _)| name).into_iter().filter(|name| wanted(name));
        self.plain(names, Icon::FUNCTION, Some(Topic::Call));
    }

    /// The names of some kinds that are declared by now, the file's own first.
    fn in_sight(&self, kinds: &[Kind]) -> Vec<&'a Symbol> {
        let at = self.context.word.start as u32;
        let is_ready =
            |one: &Symbol| one.span.file != ROOT || one.item.end <= at || one.kind == Kind::Joint;
        let all = self.snapshot.index.in_sight(ROOT, at);
        let all = all.filter(|one| kinds.contains(&one.kind) && is_ready(one));
        all.stable_sorted_by_key(|one| (one.scope.is_none(), one.span.file != ROOT)).collect()
    }

    fn symbols(&mut self, kinds: &[Kind]) {
        self.in_sight(kinds).into_iter().for_each(|symbol| self.symbol(symbol));
    }

    fn symbol(&mut self, symbol: &Symbol) {
        let icon = match symbol.kind {
            Kind::Material | Kind::Tool => Icon::STRUCT,
            Kind::Joint => Icon::FUNCTION,
            Kind::Assembly => Icon::CLASS,
            Kind::Connector | Kind::Choice => Icon::ENUM,
            _ => Icon::VARIABLE,
        };
        let account = hover::account(self.snapshot, symbol);
        let item = self.add(&symbol.name, icon, Some(keyword(symbol.kind).into()));
        item.documentation = Some(Documentation::MarkupContent(account));
    }

    /// What a part can be made of.
    fn substances(&mut self) {
        self.symbols(&[Kind::Assembly, Kind::Material]);
        let holds_material = |one: &&Symbol| {
            one.facts.is_empty() || one.members.iter().any(|member| member == "stock")
        };
        self.in_sight(&VARIABLES)
            .into_iter()
            .filter(holds_material)
            .for_each(|one| self.symbol(one));
    }

    fn symbol_of(&self, word: &Range<usize>) -> Option<&'a Symbol> {
        hover::symbol_of(self.snapshot, word)
    }

    fn members(&mut self, base: &[Word]) {
        let is_indexed = base.last().is_some_and(|last| last.token == Token::OpenSquare);
        let Some(name) = base.iter().rfind(|word| word.token != Token::OpenSquare) else { return };
        let is_member =
            base.iter().any(|word| word.token == Token::Dot && word.bytes.end == name.bytes.start);

        let symbol = if is_member {
            self.snapshot.symbol_at(name.bytes.start).map(|(_, symbol)| symbol)
        } else {
            self.symbol_of(&name.bytes)
        };

        let kind = symbol.map(|symbol| symbol.kind);
        match (self.context.text(name), symbol) {
            (text, _) if text == "stock" || (is_indexed && kind == Some(Kind::Material)) => {
                self.plain(STOCK_FIELDS, Icon::FIELD, Some(Topic::Stock));
            }
            ("material", _) => self.plain(MATERIAL_FIELDS, Icon::FIELD, Some(Topic::Material)),
            (_, Some(symbol)) if !symbol.members.is_empty() => {
                self.plain(
                    symbol.members.iter().map(String::as_str),
                    Icon::FIELD,
                    Some(Topic::after_dot(kind)),
                );
            }
            // What never ran, such as the parameter of a new joint, is most likely a part.
            (_, symbol)
                if name.token == Token::Name
                    && symbol.is_none_or(|one| one.facts.is_empty() || is_indexed) =>
            {
                let members = Side::ALL.map(Side::name).into_iter().chain(PART_MEMBERS);
                self.plain(members, Icon::FIELD, Some(Topic::Member));
            }
            _ => {}
        }
    }

    /// What can start an item.
    fn item(&mut self) {
        let declaration = self.context.declaration();
        let given = declaration.map(|(_, block)| self.context.given(block)).unwrap_or_default();
        let keyword = declaration.map(|(head, _)| head[0].token);
        let topic = keyword.and_then(Topic::of_block);
        let is_edit = |name: &str| !matches!(name, "defect" | "meeting");

        match keyword {
            Some(Token::Material) => self.fields(MATERIAL_FIELDS, &given, topic),
            Some(Token::Tool) => self.fields(TOOL_FIELDS, &given, topic),
            Some(Token::Stock) => {
                self.fields(STOCK_FIELDS, &given, topic);
                self.actions(|name| name == "defect");
            }
            Some(Token::Part) => {
                let made_of = declaration
                    .and_then(|(head, _)| self.symbol_of(&head.iter().nth_back(1)?.bytes));
                match made_of.filter(|symbol| symbol.kind == Kind::Assembly) {
                    Some(assembly) => {
                        self.fields(assembly.parameters.iter().map(String::as_str), &given, None);
                        self.fields(INSTANCE_FIELDS, &given, topic);
                    }
                    None => self.fields(PART_FIELDS, &given, topic),
                }
            }
            Some(Token::Variant | Token::Connector | Token::Joint) => {
                self.plain(
                    (keyword != Some(Token::Variant)).then_some("variant"),
                    Icon::KEYWORD,
                    None,
                );
                self.actions(is_edit);
                self.fields(VARIANT_FIELDS, &given, topic);
                self.symbols(&[Kind::Joint]);
                self.plain(["let", "for", "if"], Icon::KEYWORD, None);
            }
            _ => {
                let starts = KEYWORDS.into_iter().filter(|(_, token)| match token {
                    Token::Part
                    | Token::Connector
                    | Token::Let
                    | Token::Choice
                    | Token::For
                    | Token::If => true,
                    token => token.starts_item() && *token != Token::Variant && keyword.is_none(),
                });
                self.plain(starts.map(|(word, _)| word), Icon::KEYWORD, None);
                self.actions(is_edit);
                self.symbols(if keyword.is_none() { &[Kind::Tool, Kind::Material] } else { &[] });
            }
        }
    }

    fn value(&mut self) {
        let context = self.context;
        let level = &self.context.level;
        let call = context.call().map(|name| context.text(name));
        let is_first = level.earlier.is_empty();
        let block = context.declaration().map(|(head, _)| head[0].token);

        match (call, context.field()) {
            (Some("pin" | "rule_out"), _) if !is_first => {
                let subject = level.subject.as_ref().and_then(|name| self.symbol_of(name));
                let options = subject.into_iter().flat_map(|symbol| &symbol.options);
                self.plain(options.map(String::as_str), Icon::ENUM_MEMBER, None);
            }
            (Some("join"), None) if level.earlier.len() >= 2 => {
                self.plain(
                    placement::Joint::FOR_TWO.map(placement::Joint::name),
                    Icon::ENUM_MEMBER,
                    None,
                );
                self.fields(["depth", "play", "count", "from"], &context.given(level), None);
            }
            (Some("meeting"), Some("drawn")) => self.plain(
                placement::Joint::FOR_TWO.map(placement::Joint::name),
                Icon::ENUM_MEMBER,
                None,
            ),
            (Some("pin" | "rule_out" | "tie"), _) => {
                self.symbols(&[Kind::Connector, Kind::Choice, Kind::Part])
            }
            (_, Some("kind")) if block == Some(Token::Material) => {
                self.plain(["lumber", "sheet"], Icon::ENUM_MEMBER, None)
            }
            (_, Some("kind")) => {
                self.plain(ToolKind::ALL.map(ToolKind::name), Icon::ENUM_MEMBER, None)
            }
            (_, Some("fixing")) => {
                let takes_ends = |joint: &&Symbol| {
                    joint.parameters.first().is_some_and(|first| first == "against")
                };
                self.in_sight(&[Kind::Joint])
                    .into_iter()
                    .filter(takes_ends)
                    .for_each(|one| self.symbol(one));
                self.symbols(&[Kind::Joint]);
            }
            _ => {
                self.symbols(&[&VARIABLES[..], &[Kind::Part]].concat());
                if let Some(name) = context.call().filter(|_| level.entry.is_empty()) {
                    let (parameters, is_named) =
                        hover::parameters(self.snapshot, name).unwrap_or_default();
                    let given = context.given(level);
                    let unfilled = parameters.iter().skip(level.earlier.len() - given.len());
                    self.fields(unfilled.map(String::as_str).filter(|_| is_named), &given, None);
                }
                self.plain(FUNCTIONS.map(|(name, ..)| name), Icon::FUNCTION, Some(Topic::Call));
                self.plain(
                    words().chain(["true", "false"]),
                    Icon::ENUM_MEMBER,
                    Some(Topic::Member),
                );
                self.symbols(&[Kind::Material, Kind::Tool, Kind::Connector]);
            }
        }
    }
}
