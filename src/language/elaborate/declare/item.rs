//! Runs items in order, each where it is allowed.

use std::rc::Rc;

use super::Elaborator;
use super::question::{VARIANT_FIELDS, Variant};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::design::QuestionId;
use crate::language::elaborate::codes;
use crate::language::elaborate::eval::expression::Sought;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::hint;
use crate::language::elaborate::eval::value::{Definition, Value};
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail, past_limit};
use crate::language::elaborate::library;
use crate::language::elaborate::scope::Binding;
use crate::language::elaborate::scope::Kind;
use crate::language::elaborate::work::MAX_PIECES;
use crate::language::syntax::tree::{
    Binder, Block, Declarer, Definer, Expr, ExprKind, Item, ItemKind, Name,
};
use crate::language::syntax::{self, parse_expression};

const MAX_PARAMETERS: usize = 100;

/// What the items at hand belong to.
pub enum Within<'a, 'b> {
    /// A file or an assembly.
    Design,
    Fields(&'a mut Fields<'b>),
    Connector(QuestionId),
    Variant(QuestionId, &'a mut Variant),
}

pub fn misplaced(span: Span, what: &str, home: &str) -> Fault {
    Diagnostic::error(&codes::MISPLACED, format!("{what} cannot go here"))
        .label(span, "out of place")
        .help(format!("it belongs {home}"))
        .into()
}

/// The `pine` of `pine[8ft].stock`.
fn first_name(expr: &Expr) -> Option<&Name> {
    match &expr.kind {
        ExprKind::Member(base, _) | ExprKind::Index(base, _) => first_name(base),
        _ => expr.as_name(),
    }
}

/// A loop that goes wrong more often than this is not run to its end.
const MOST_FAULTS_IN_A_LOOP: usize = 100;

impl Elaborator<'_> {
    /// Declares a name. If its value failed, the name is kept, so that its uses give no more errors.
    pub fn declare(&mut self, name: &Name, kind: Kind, value: Outcome<Value>) -> Outcome<()> {
        let binding = Binding { kind, span: name.span, value: value.as_ref().ok().cloned() };
        binding.value.iter().for_each(|value| self.notes.note(name.span, value));
        let bound = self.scopes.declare(&name.text, binding);
        value.and(bound)
    }

    pub fn items(&mut self, items: &[Item], within: &mut Within) {
        for item in items {
            if self.work.is_halted() {
                return;
            }
            if let Err(fault) = self.item(item, within) {
                self.fault(fault);
                // What else a joint of the library would find follows from this.
                if self.scopes.position().is_joint && library::holds(self.sources, item.span) {
                    return;
                }
                if let Within::Fields(fields) = within {
                    fields.is_spoilt = true;
                }
            }
        }
    }

    pub fn block(&mut self, block: &Block, within: &mut Within) -> Outcome<()> {
        self.nested(block.span, |this| {
            this.items(&block.items, within);
            Ok(())
        })
    }

    /// Runs a block whose `let`s end with it.
    pub fn scoped(&mut self, block: &Block, within: &mut Within) -> Outcome<()> {
        self.scopes.open(None);
        let outcome = self.block(block, within);
        self.scopes.close();
        outcome
    }

    pub fn fields<'f>(&mut self, mut fields: Fields<'f>, body: &Block) -> Outcome<Fields<'f>> {
        self.scoped(body, &mut Within::Fields(&mut fields))?;
        Ok(fields)
    }

    fn item(&mut self, item: &Item, within: &mut Within) -> Outcome<()> {
        self.work.spend(1, item.span)?;
        if self.work.is_dry_run()
            && matches!(within, Within::Design)
            && let Some(outcome) = self.count_item(item)
        {
            return outcome;
        }

        self.check_place(item, within)?;
        match &item.kind {
            ItemKind::UseLibrary(_) | ItemKind::UseFile(_) => self.use_item(item),
            ItemKind::Bind { binder, name, value } => self.bind_item(*binder, name, value),
            ItemKind::Declare { declarer, name, body } => match declarer {
                Declarer::Material => self.material(name, body),
                Declarer::Tool => self.tool(name, body),
                Declarer::Connector => self.written_connector(name, body),
                Declarer::Variant => self.variant(name, body, within),
            },
            ItemKind::Define { .. } => self.define(&item.kind),
            ItemKind::Stock { material, body } => self.stock(material, body, item.span),
            ItemKind::Part { names, made_of, body } => {
                self.part_item(names, made_of, body.as_ref())
            }
            ItemKind::For { variable, values, body } => self.repeat(variable, values, body, within),
            ItemKind::If { branches, otherwise } => {
                self.branch(branches, otherwise.as_ref(), within)
            }
            ItemKind::Assign { target, value } => self.assign(target, value, within),
            ItemKind::Do(call) => self.act(call, within),
            ItemKind::Error => Err(Fault::Known),
        }
    }

    fn check_place(&self, item: &Item, within: &Within) -> Outcome<()> {
        let in_design = matches!(within, Within::Design) && !self.scopes.position().is_joint;
        let at_top = in_design && self.scopes.is_at_top();
        let (is_fine, home) = match &item.kind {
            ItemKind::UseLibrary(_)
            | ItemKind::UseFile(_)
            | ItemKind::Bind { binder: Binder::Param, .. }
            | ItemKind::Declare { declarer: Declarer::Material | Declarer::Tool, .. }
            | ItemKind::Define { .. } => (at_top, "at the top level of a file"),
            ItemKind::Bind { binder: Binder::Choice | Binder::Connector, .. }
            | ItemKind::Declare { declarer: Declarer::Connector, .. }
            | ItemKind::Stock { .. }
            | ItemKind::Part { .. } => {
                (in_design, "in a file or an assembly, outside other braces")
            }
            _ => return Ok(()),
        };

        if is_fine {
            return Ok(());
        }

        let keyword = self.sources.text(item.span).split(|one: char| !one.is_alphabetic()).next();
        let keyword = keyword.unwrap_or_default();
        let span = Span { end: item.span.start + keyword.len() as u32, ..item.span };
        Err(misplaced(span, &format!("`{keyword}`"), home))
    }

    fn use_item(&mut self, item: &Item) -> Outcome<()> {
        let outcome = match &item.kind {
            ItemKind::UseLibrary(path) => self.use_library(path, item.span),
            ItemKind::UseFile(path) => self.use_file(path),
            _ => Ok(()),
        };
        if outcome.is_err() {
            self.log.note_lost_names();
        }
        outcome
    }

    fn bind_item(&mut self, binder: Binder, name: &Name, value: &Expr) -> Outcome<()> {
        if let Err(fault) = self.check_point(value, false) {
            return self.declare(name, Kind::Let, Err(fault));
        }
        if binder != Binder::Connector && !library::holds(self.sources, name.span) {
            self.provenance.note_value(&name.text, name.span, value.span);
        }

        let (kind, value) = match binder {
            Binder::Let => (Kind::Let, self.evaluator().evaluate(value).map(|given| given.value)),
            Binder::Param => (Kind::Param, self.param(name, value)),
            Binder::Choice => (Kind::Choice, self.choice(name, value)),
            Binder::Connector => (Kind::Connector, self.called_connector(name, value)),
        };
        self.declare(name, kind, value)
    }

    /// The value that `--set` gives a param, or else its own.
    fn param(&mut self, name: &Name, default: &Expr) -> Outcome<Value> {
        self.draft.params.push(name.text.clone());
        let default = self.evaluator().evaluate(default)?;
        let Some((_, text)) = self.narrowing.set.iter().rfind(|(set, _)| *set == name.text) else {
            return Ok(default.value);
        };

        let file = self.sources.add(format!("<--set {}>", name.text), text);
        let set = self.evaluator().evaluate(&parse_expression(text, file)?)?;
        self.provenance.note_value(&name.text, name.span, set.span);
        let [own, new] = [&default, &set].map(|given| given.with(&given.value.settled(&|_| 0)));

        let checked = match own.value {
            Value::Quantity(quantity) => new.quantity(quantity.dimension).map(|_| ()),
            _ if std::mem::discriminant(&own.value) == std::mem::discriminant(&new.value) => Ok(()),
            _ => fail(new.wrong(&own.value.describe())),
        };

        checked.map(|()| set.value).map_err(|fault| match fault {
            Fault::New(error) => error
                .label(default.span, format!("`{}` is {}", name.text, own.value.describe()))
                .into(),
            known => known,
        })
    }

    fn define(&mut self, item: &ItemKind) -> Outcome<()> {
        let ItemKind::Define { definer, name, parameters, body } = item.clone() else {
            return Ok(());
        };

        let module = self.scopes.position().module;
        if let Some(extra) = parameters.get(MAX_PARAMETERS) {
            return fail(past_limit(extra.name.span, "100 parameters", "pass some as a list"));
        }

        let title = format!("`{}`", name.text);
        let definition =
            Rc::new(Definition { name: name.clone(), title, parameters, body, module });

        match definer {
            Definer::Joint => self.declare(&name, Kind::Joint, Ok(Value::Joint(definition))),
            Definer::Assembly => {
                self.counter.note_assembly();
                let checked = super::assembly::check_parameters(&definition);
                self.declare(&name, Kind::Assembly, checked.map(|()| Value::Assembly(definition)))
            }
        }
    }

    fn repeat(
        &mut self,
        variable: &Name,
        values: &Expr,
        body: &Block,
        within: &mut Within,
    ) -> Outcome<()> {
        let given = self.evaluator().evaluate(values)?;
        let sequence = self.evaluator().sequence(&given)?;
        if sequence.length as u64 > MAX_PIECES {
            let what = "1,000,000 pieces or turns of a loop";
            return fail(past_limit(values.span, what, "check the range and its step"));
        }

        let errors = self.log.faults();
        for (turn, value) in sequence.values {
            self.work.spend(1, values.span)?;
            self.scopes.open(Some(turn));
            let outcome = self
                .declare(variable, Kind::Let, Ok(value))
                .and_then(|()| self.block(body, within));
            self.scopes.close();
            outcome?;
            if self.log.faults() > errors + MOST_FAULTS_IN_A_LOOP {
                self.work.halt();
            }
        }
        Ok(())
    }

    fn branch(
        &mut self,
        branches: &[(Expr, Block)],
        otherwise: Option<&Block>,
        within: &mut Within,
    ) -> Outcome<()> {
        for (condition, body) in branches {
            let condition = self.evaluator().evaluate(condition)?;
            if let Value::Open(_) = condition.value {
                let help = "a choice can change sizes and materials: write `length = if … { … } else { … }`";
                return fail(bad_value(
                    condition.span,
                    "a choice cannot decide which items there are",
                    help,
                ));
            }
            if condition.truth()? {
                return self.block(body, within);
            }
        }

        otherwise.map_or(Ok(()), |body| self.block(body, within))
    }

    fn assign(&mut self, target: &Expr, value: &Expr, within: &mut Within) -> Outcome<()> {
        match (&target.kind, within) {
            (ExprKind::Name(name), Within::Fields(fields)) => {
                let slot = fields.slot(name)?;
                self.check_point(value, matches!(&*name.text, "length" | "width"))?;
                let given = self.field_value(&name.text, value)?;
                fields.add(slot, name.span, given)
            }
            (ExprKind::Name(name), Within::Variant(_, variant)) => {
                Fields::new("a variant", variant.span, &VARIANT_FIELDS).slot(name)?;
                let given = self.evaluator().evaluate(value)?;
                if matches!(&*name.text, "glued" | "time") {
                    return variant.hold(&name.text, &given);
                }
                let rigidity = given.number()?;
                variant.rigidity = Some(rigidity);
                given.check(rigidity > 0.0 && rigidity <= 1.0, "more than 0 and at most 1")
            }
            (ExprKind::Name(name), Within::Design) => {
                let error = Diagnostic::error(
                    &codes::MISPLACED,
                    format!("`{}` cannot be set here", name.text),
                )
                .label(name.span, "outside any braces");
                let text = &name.text;
                let option = self.sources.text(value.span);
                let kind = self.scopes.bindings(text).next().map(|binding| binding.kind);
                let help = match kind {
                    Some(Kind::Connector | Kind::Choice) => {
                        format!("to settle it, write `pin({text}, {option})`")
                    }
                    Some(Kind::Let | Kind::Param) => {
                        "a name keeps its value; change it where it is declared".to_owned()
                    }
                    _ => {
                        let error = error.help(format!("to name a value, write `let {text} = …`"));
                        let start = Span { end: name.span.start, ..name.span };
                        return self.declare(name, Kind::Let, fail(error.fix(start, "let ")));
                    }
                };
                fail(error.help(help))
            }
            (ExprKind::Member(base, name), Within::Design) => {
                // No price keeps a part from being made.
                if let Some(changed) = first_name(base).filter(|_| name.text != "price") {
                    self.provenance.note_override(&changed.text, target.span.to(value.span));
                }
                self.override_setting(base, name, value)
            }
            (ExprKind::Member(..), _) => {
                Err(misplaced(target.span, "an override", "at the top level of a file"))
            }
            _ => Err(misplaced(
                target.span,
                "this field",
                "in the braces of a part, a material, a stock or a tool",
            )),
        }
    }

    pub fn field_value(&mut self, field: &str, value: &Expr) -> Outcome<Given> {
        let given = self.evaluator().seek(value, Sought::for_field(field));
        given.map_err(|fault| hint::with_words(fault, field))
    }

    /// Refuses `1.200mm`, which is 1200mm to much of Europe.
    fn check_point(&self, value: &Expr, is_size: bool) -> Outcome<()> {
        let text = self.sources.text(value.span);
        let Some((digits, unit)) = text.split_at_checked(5) else { return Ok(()) };
        let is_doubtful =
            matches!(digits.as_bytes(), [b'1'..=b'9', b'.', b'0'..=b'9', b'0'..=b'9', b'0'..=b'9'])
                && unit.trim_start() == "mm"
                && (is_size || digits.ends_with('0'));
        if !is_doubtful {
            return Ok(());
        }

        let decimal = match digits.trim_end_matches('0').trim_end_matches('.') {
            short if short == digits => format!("{digits}0"),
            short => short.to_owned(),
        };

        fail(
            Diagnostic::error(&syntax::codes::BAD_NUMBER, "this point could mark thousands")
                .label(value.span, "metres or millimetres?")
                .help(format!("write `{}mm` or `{decimal}mm`", digits.replace('.', ""))),
        )
    }
}
