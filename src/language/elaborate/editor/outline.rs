//! Fills the index from the text alone, so that it covers what failed or never ran.

use rustc_hash::FxHashMap;

use super::Notes;
use super::index::{Index, Symbol};
use crate::base::diagnostic::{FileId, Span};
use crate::language::elaborate::eval::expression::{Sought, words};
use crate::language::elaborate::scope::Kind;
use crate::language::syntax::tree::{
    Argument, Binder, Block, Declarer, Definer, Expr, ExprKind, Item, ItemKind, Name,
};

type Declared = FxHashMap<String, Vec<(Kind, Span)>>;

/// What the text says of names, across files.
#[derive(Default)]
pub struct Outline {
    pub index: Index,
    /// The top-level names of each file.
    files: FxHashMap<FileId, Declared>,
    /// What each joint, assembly and connector declares, by the span of its name.
    insides: FxHashMap<Span, Declared>,
    /// The assembly of each part that is made of one, and the joint of each connector.
    origins: FxHashMap<Span, Span>,
}

struct Scope {
    names: Declared,
    span: Option<Span>,
    is_loop: bool,
}

struct Walk<'a> {
    outline: &'a mut Outline,
    imports: Vec<FileId>,
    scopes: Vec<Scope>,
}

impl Notes {
    pub fn outline_file(
        &mut self,
        file: FileId,
        imports: impl FnOnce() -> Vec<FileId>,
        items: &[Item],
    ) {
        let Some(outline) = &mut self.outline else { return };
        let imports = imports();
        outline.index.imports.insert(file, imports.clone());
        let mut walk = Walk { outline, imports, scopes: Vec::new() };
        let names = walk.scope(None, false, |walk| walk.items(items, None));
        outline.files.insert(file, names);
    }

    /// Notes what a name meant when it was run, which is surer than what the text alone says.
    pub fn refer(&mut self, span: Span, declaration: Span) {
        if let Some(outline) = self.outline.as_mut().filter(|_| span != declaration) {
            outline.index.references.insert(span, declaration);
        }
    }
}

impl Walk<'_> {
    fn scope(
        &mut self,
        span: Option<Span>,
        is_loop: bool,
        inside: impl FnOnce(&mut Self),
    ) -> Declared {
        self.scopes.push(Scope { names: Declared::default(), span, is_loop });
        inside(self);
        self.scopes.pop().map(|scope| scope.names).unwrap_or_default()
    }

    /// The fields of `body` may be the parameters of `owner`.
    fn block(&mut self, body: &Block, owner: Option<Span>) -> Declared {
        self.scope(Some(body.span), false, |walk| walk.items(&body.items, owner))
    }

    fn declare(&mut self, name: &Name, kind: Kind, item: Span) {
        let outlives_loops = kind.has_family() || kind == Kind::Variant;
        let Some(scope) =
            self.scopes.iter_mut().rev().find(|scope| !(scope.is_loop && outlives_loops))
        else {
            return;
        };

        let namesakes = scope.names.entry(name.text.clone()).or_default();
        let index = &mut self.outline.index;
        if let Some(&(_, first)) = namesakes.iter().find(|(known, _)| *known == kind) {
            index.references.insert(name.span, first);
            return;
        }

        namesakes.push((kind, name.span));
        let [facts, members, options, parameters] = Default::default();
        let (name, span, scope) = (name.text.clone(), name.span, scope.span);
        index.symbols.insert(
            span,
            Symbol { name, kind, span, item, scope, facts, members, options, parameters },
        );
    }

    fn items(&mut self, items: &[Item], owner: Option<Span>) {
        items.iter().for_each(|item| self.item(item, owner));
        // A definition's body sees the whole of its file.
        if self.scopes.len() == 1 {
            items.iter().for_each(|item| self.definition(item));
        }
    }

    fn item(&mut self, item: &Item, owner: Option<Span>) {
        match &item.kind {
            ItemKind::Bind { binder, name, value } => {
                let sought =
                    if *binder == Binder::Choice { Sought::Substance } else { Sought::Value };
                let origin = self.expr(value, sought).filter(|_| *binder == Binder::Connector);
                self.outline.origins.extend(origin.map(|joint| (name.span, joint)));
                self.declare(
                    name,
                    [Kind::Let, Kind::Param, Kind::Choice, Kind::Connector][*binder as usize],
                    item.span,
                );
            }
            ItemKind::Declare { declarer, name, body } => {
                let inside = self.block(body, None);
                self.outline
                    .insides
                    .extend((*declarer == Declarer::Connector).then_some((name.span, inside)));
                self.declare(
                    name,
                    [Kind::Material, Kind::Tool, Kind::Connector, Kind::Variant]
                        [*declarer as usize],
                    item.span,
                );
            }
            ItemKind::Define { definer, name, .. } => {
                self.declare(
                    name,
                    if *definer == Definer::Joint { Kind::Joint } else { Kind::Assembly },
                    item.span,
                );
                self.definition(item);
            }
            ItemKind::Stock { material, body } => {
                self.expr(material, Sought::Substance);
                self.block(body, None);
            }
            ItemKind::Part { names, made_of, body } => {
                let origin = self.expr(made_of, Sought::Substance);
                body.iter().for_each(|body| drop(self.block(body, origin)));
                for name in names {
                    self.outline.origins.extend(origin.map(|origin| (name.span, origin)));
                    self.declare(name, Kind::Part, item.span);
                }
            }
            ItemKind::For { variable, values, body } => {
                self.expr(values, Sought::Value);
                self.scope(Some(body.span), true, |walk| {
                    walk.declare(variable, Kind::Let, variable.span);
                    walk.items(&body.items, owner);
                });
            }
            ItemKind::If { branches, otherwise } => {
                for (condition, body) in branches {
                    self.expr(condition, Sought::Value);
                    self.items(&body.items, owner);
                }
                otherwise.iter().for_each(|body| self.items(&body.items, owner));
            }
            ItemKind::Assign { target, value } => match &target.kind {
                ExprKind::Name(name) => self.named_value(Some(name), value, owner),
                _ => {
                    self.expr(target, Sought::Setting);
                    self.expr(value, Sought::Value);
                }
            },
            ItemKind::Do(call) => self.exprs([call], Sought::Value),
            ItemKind::UseLibrary(_) | ItemKind::UseFile(_) | ItemKind::Error => {}
        }
    }

    /// Walks a body where it is defined, for what follows it, and again at the end of its file.
    fn definition(&mut self, item: &Item) {
        let ItemKind::Define { name, parameters, body, .. } = &item.kind else { return };
        let inside = self.scope(Some(item.span), false, |walk| {
            for parameter in parameters {
                if let Some(default) = &parameter.default {
                    walk.expr(default, Sought::for_field(&parameter.name.text));
                }
                walk.declare(&parameter.name, Kind::Parameter, parameter.name.span);
            }
            walk.items(&body.items, None);
        });

        self.outline.insides.insert(name.span, inside);
        if let Some(symbol) = self.outline.index.symbols.get_mut(&name.span) {
            symbol.parameters =
                parameters.iter().map(|parameter| parameter.name.text.clone()).collect();
        }
    }

    fn named_value(&mut self, name: Option<&Name>, value: &Expr, owner: Option<Span>) {
        if let Some(name) = name {
            self.inside(owner, name, |kind| kind == Kind::Parameter);
        }
        self.expr(value, name.map_or(Sought::Value, |name| Sought::for_field(&name.text)));
    }

    /// Notes the names in an expression, and gives the declaration that the whole of it names.
    fn expr(&mut self, expr: &Expr, sought: Sought) -> Option<Span> {
        match &expr.kind {
            ExprKind::Name(name)
                if sought == Sought::Word && words().any(|word| word == name.text) =>
            {
                None
            }
            ExprKind::Name(name) => self.name(name, |kind| sought.suits(kind), true),
            ExprKind::Member(base, name) => {
                let base =
                    self.expr(base, if sought == Sought::Setting { sought } else { Sought::Value });
                let origin = base.and_then(|base| self.outline.origins.get(&base).copied());
                self.inside(origin, name, |kind| sought.suits(kind))
                    .or_else(|| self.inside(origin, name, |_| true))
            }
            ExprKind::Index(base, keys) => {
                self.exprs(keys, Sought::Value);
                self.expr(base, sought)
            }
            ExprKind::Call(name, arguments) => self.call(name, arguments),
            other => {
                let sought =
                    if matches!(other, ExprKind::Binary(..)) { Sought::Value } else { sought };
                self.exprs(other.children(), sought);
                None
            }
        }
    }

    fn exprs<'e>(&mut self, all: impl IntoIterator<Item = &'e Expr>, sought: Sought) {
        for expr in all {
            self.expr(expr, sought);
        }
    }

    fn call(&mut self, name: &Name, arguments: &[Argument]) -> Option<Span> {
        let is_built_in = crate::language::elaborate::declare::action::names()
            .chain(crate::language::elaborate::FUNCTIONS.map(|row| row.0))
            .any(|one| one == name.text);

        let joint = self.name(
            name,
            |kind| kind == Kind::Joint || (kind.is_variable() && !is_built_in),
            false,
        );

        match (name.text.as_str(), arguments) {
            ("tie", _) => self.exprs(arguments.iter().map(|one| &one.value), Sought::Connector),
            ("pin" | "rule_out", [first, options @ ..]) => {
                let narrowed = self.expr(&first.value, Sought::Connector);
                let home =
                    narrowed.map(|span| self.outline.origins.get(&span).copied().unwrap_or(span));
                let is_choice = narrowed
                    .and_then(|span| self.outline.index.resolve(span))
                    .is_some_and(|one| one.kind == Kind::Choice);
                for Argument { value, .. } in options {
                    match value.as_name().filter(|_| !is_choice) {
                        Some(variant) => self.inside(home, variant, |kind| kind == Kind::Variant),
                        None => self.expr(value, Sought::Substance),
                    };
                }
            }
            // A mirror image has the members of its original.
            ("mirror", [first, rest @ ..]) if joint.is_none() => {
                rest.iter().for_each(|one| self.named_value(one.name.as_ref(), &one.value, None));
                let original = self.expr(&first.value, Sought::Value)?;
                return Some(self.outline.origins.get(&original).copied().unwrap_or(original));
            }
            _ => arguments
                .iter()
                .for_each(|one| self.named_value(one.name.as_ref(), &one.value, joint)),
        }
        joint
    }

    fn name(&mut self, name: &Name, suits: impl Fn(Kind) -> bool, takes_any: bool) -> Option<Span> {
        let imported = self.imports.iter().rev().filter_map(|file| self.outline.files.get(file));
        let scopes = self.scopes.iter().rev().map(|scope| &scope.names).chain(imported);
        let mut all = scopes
            .filter_map(|names| names.get(&name.text))
            .flatten()
            .filter(|(kind, _)| *kind != Kind::Variant);
        let found =
            all.clone().find(|(kind, _)| suits(*kind)).or_else(|| all.next().filter(|_| takes_any));
        self.refer(name, found?.1)
    }

    /// Looks for a name among what a joint, an assembly or a connector declares.
    fn inside(
        &mut self,
        owner: Option<Span>,
        name: &Name,
        suits: impl Fn(Kind) -> bool,
    ) -> Option<Span> {
        let namesakes = self.outline.insides.get(&owner?)?.get(&name.text)?;
        self.refer(name, namesakes.iter().find(|(kind, _)| suits(*kind))?.1)
    }

    fn refer(&mut self, name: &Name, declaration: Span) -> Option<Span> {
        Some(*self.outline.index.references.entry(name.span).or_insert(declaration))
    }
}
