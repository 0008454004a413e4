//! Evaluates expressions.

use std::rc::Rc;

use itertools::Itertools;

use super::Evaluator;
use super::arithmetic;
use super::fields::Given;
use super::value::{Definition, Range, Value};
use crate::base::diagnostic::Span;
use crate::base::geometry::Side;
use crate::design::{Table, ToolKind};
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail, past_limit};
use crate::language::elaborate::library;
use crate::language::elaborate::scope::{Binding, Kind};
use crate::language::elaborate::work::MAX_PIECES;
use crate::language::syntax::literal::Dimension;
use crate::language::syntax::tree::{Expr, ExprKind, Name, Operator};
use crate::language::syntax::{self, MAX_DEPTH};

/// The language's own words. Each can be hidden by a name, except in the fields that expect it.
pub fn words() -> impl Iterator<Item = &'static str> {
    let others = ["lumber", "sheet", "none", "x", "y", "z"];
    Side::ALL.map(Side::name).into_iter().chain(ToolKind::ALL.map(ToolKind::name)).chain(others)
}

fn word(text: &str) -> Option<Value> {
    match ["x", "y", "z"].iter().position(|axis| *axis == text) {
        Some(axis) => Some(Value::Direction(Side::new(axis, true))),
        None => words().find(|word| *word == text).map(Value::Word),
    }
}

/// What the place of an expression calls for, which settles a name that stands for several things.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sought {
    Value,
    /// One of the language's [`words`].
    Word,
    /// A material or an assembly.
    Substance,
    Connector,
    /// A tool or a material, to override.
    Setting,
}

impl Sought {
    pub fn for_field(name: &str) -> Self {
        match name {
            "kind" | "tools" | "banded" | "show" | "along" | "across" | "toward" | "from" => {
                Self::Word
            }
            _ => Self::Value,
        }
    }

    pub fn suits(self, kind: Kind) -> bool {
        match (self, kind) {
            (Self::Value, Kind::Part)
            | (Self::Word, Kind::Tool)
            | (Self::Setting, Kind::Tool | Kind::Material)
            | (Self::Substance, Kind::Material | Kind::Assembly)
            | (Self::Connector, Kind::Connector) => true,
            (Self::Setting, _) => false,
            _ => kind.is_variable(),
        }
    }
}

impl Evaluator<'_> {
    /// The joint that a call of `name` means, if any. A part may have the same name.
    pub fn joint_named(&mut self, name: &Name) -> Option<Rc<Definition>> {
        let is_joint = |binding: &&Binding| matches!(binding.value, Some(Value::Joint(_)));
        let binding = self.scopes.bindings(&name.text).find(is_joint)?.clone();
        match self.read(name, binding) {
            Ok(Value::Joint(joint)) => Some(joint),
            _ => None,
        }
    }

    /// The value of the innermost binding that is `wanted`, or else of the innermost of all.
    pub fn look_up(
        &mut self,
        name: &Name,
        wanted: impl Fn(&Binding) -> bool,
    ) -> Option<Outcome<Value>> {
        let binding = self.scopes.bindings(&name.text).find_or_first(|one| wanted(one))?.clone();
        Some(self.read(name, binding))
    }

    pub fn read(&mut self, name: &Name, binding: Binding) -> Outcome<Value> {
        self.notes.refer(name.span, binding.span);
        if binding.kind.is_variable() && !library::holds(self.sources, name.span) {
            self.provenance.note_use(name.span, binding.span);
        }
        binding.value.ok_or(Fault::Known)
    }

    pub fn evaluate(&mut self, expr: &Expr) -> Outcome<Given> {
        self.seek(expr, Sought::Value)
    }

    pub fn seek(&mut self, expr: &Expr, sought: Sought) -> Outcome<Given> {
        let span = expr.span;
        self.work.spend(1, span)?;
        self.work.check_depth(usize::from(expr.depth) - 1, span)?;

        let value = match &expr.kind {
            ExprKind::Literal(literal) => Ok(Value::Quantity(*literal)),
            ExprKind::Truth(truth) => Ok(Value::Truth(*truth)),
            ExprKind::Text(text) => {
                self.work.spend(text.len() / 64, span).map(|()| Value::Text(text.as_str().into()))
            }
            ExprKind::Name(name) => self.name(name, sought),
            ExprKind::Group(inner) => self.seek(inner, sought).map(|inner| inner.value),
            ExprKind::List(items) => self.list(items, sought, span),
            ExprKind::Member(base, name) => self.member(base, name, sought),
            ExprKind::Index(base, keys) => self.element(base, keys, sought, span),
            ExprKind::Call(name, arguments) => self.function(name, arguments, span),
            ExprKind::Negate(inner) => self.unary(inner, sought, arithmetic::negate),
            ExprKind::Not(inner) => {
                self.unary(inner, sought, |one| Ok(Value::Truth(!one.truth()?)))
            }
            ExprKind::Binary(left, operator, right) => self.binary(left, *operator, right),
            ExprKind::Range { .. } => self.range(expr),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, [then, otherwise], sought)
            }
            ExprKind::Error => Err(Fault::Known),
        };
        value.map(|value| Given { value, span })
    }

    pub fn seek_all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        sought: Sought,
    ) -> Outcome<Vec<Given>> {
        let mut all = Vec::new();
        for expr in exprs {
            all.push(self.seek(expr, sought)?);
        }
        Ok(all)
    }

    /// What `work` makes of the operands, in each design if any is open.
    pub fn lift(
        &mut self,
        operands: &[Given],
        span: Span,
        work: impl Fn(&Self, &[Given]) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let axes = self.work.axes(operands.iter().map(|operand| &operand.value), span)?;
        if axes.is_empty() {
            return work(self, operands);
        }
        let table = Table::build(axes, |answer| {
            let settled = operands.iter().map(|one| one.with(&one.value.settled(answer)));
            work(self, &settled.collect::<Vec<_>>())
        });
        table.map(Value::from_table)
    }

    fn name(&mut self, name: &Name, sought: Sought) -> Outcome<Value> {
        if sought == Sought::Word {
            // `along = x` means the direction even in `for x in …`, but a variable may hold a word.
            let is_word = |one: &Binding| {
                matches!(one.value, Some(Value::Word(_) | Value::Direction(_) | Value::Side(..)))
            };
            if let Some(word) =
                word(&name.text).filter(|_| !self.scopes.bindings(&name.text).any(is_word))
            {
                return Ok(word);
            }
        }

        let found = self.look_up(name, |binding| sought.suits(binding.kind));
        let found =
            found.or_else(|| word(&name.text).filter(|_| sought != Sought::Setting).map(Ok));
        found.unwrap_or_else(|| Err(self.unknown_name(name, sought)))
    }

    fn list(&mut self, items: &[Expr], sought: Sought, span: Span) -> Outcome<Value> {
        let items = self.seek_all(items, sought)?;
        let list = Value::list(items.into_iter().map(|item| item.value).collect());
        if list.depth() > MAX_DEPTH || list.weight() as u64 > MAX_PIECES {
            let what = "1,000,000 values in a list, nested 256 deep";
            return fail(past_limit(span, what, "look for a list that is built from itself"));
        }
        Ok(list)
    }

    fn unary(
        &mut self,
        inner: &Expr,
        sought: Sought,
        work: fn(&Given) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let operand = self.seek(inner, sought)?;
        self.lift(&[operand], inner.span, |_, operands| work(&operands[0]))
    }

    fn binary(&mut self, left: &Expr, operator: Operator, right: &Expr) -> Outcome<Value> {
        let first = self.evaluate(left)?;
        match (&first.value, operator) {
            (Value::Truth(false), Operator::And) | (Value::Truth(true), Operator::Or) => {
                Ok(first.value)
            }
            _ => {
                let operands = [first, self.evaluate(right)?];
                self.lift(&operands, left.span.to(right.span), |_, both| {
                    arithmetic::binary(&both[0], operator, &both[1])
                })
            }
        }
    }

    fn range(&mut self, range: &Expr) -> Outcome<Value> {
        let bounds = self.seek_all(range.kind.children(), Sought::Value)?;
        self.lift(&bounds, range.span, |_, bounds| {
            let like = arithmetic::alike(bounds)?;
            if let Some(step) = bounds.get(2) {
                step.check(like[2].amount != syntax::Ratio::ZERO, "a step that is not zero")?;
            }
            Ok(Value::Range(Rc::new(Range {
                from: like[0],
                to: like[1],
                step: like.get(2).copied(),
            })))
        })
    }

    fn conditional(
        &mut self,
        condition: &Expr,
        branches: [&Expr; 2],
        sought: Sought,
    ) -> Outcome<Value> {
        let condition = self.evaluate(condition)?;
        let branch = |condition: &Given| condition.truth().map(|truth| usize::from(!truth));
        if !matches!(condition.value, Value::Open(_)) {
            return self.seek(branches[branch(&condition)?], sought).map(|taken| taken.value);
        }
        let span = condition.span;
        let mut operands = self.seek_all(branches, sought)?;
        operands.push(condition);
        self.lift(&operands, span, |_, operands| Ok(operands[branch(&operands[2])?].value.clone()))
    }

    /// The values of a list, a range or a family, each with the index that a loop gives its turn.
    pub fn sequence(&self, given: &Given) -> Outcome<Sequence> {
        match &given.value {
            Value::Range(range) => steps(range, given.span),
            Value::Family(family) => {
                let members = self.scopes.family(*family).iter();
                let members = members.map(|(&index, member)| Some((index, member.value.clone()?)));
                members.collect::<Option<Vec<_>>>().map(Sequence::of).ok_or(Fault::Known)
            }
            Value::List(list) => Ok(Sequence::of((1..).zip(list.items.iter().cloned()).collect())),
            _ => fail(
                given
                    .wrong("a list or a range")
                    .help("write `(a, b, c)`, `1..4` or `1in..2in by 1/4in`"),
            ),
        }
    }
}

/// Values with their indices, made only as they are needed.
pub struct Sequence {
    pub length: usize,
    pub values: Box<dyn Iterator<Item = (i64, Value)>>,
}

impl Sequence {
    fn of(values: Vec<(i64, Value)>) -> Self {
        Self { length: values.len(), values: Box::new(values.into_iter()) }
    }
}

fn steps(range: &Range, span: Span) -> Outcome<Sequence> {
    let from = range.from;
    let step = match range.step {
        Some(step) => step.amount,
        None if from.dimension == Dimension::Number => syntax::Ratio::ONE,
        None => {
            return fail(bad_value(
                span,
                "this range needs a step",
                "add one, as in `11in..12in by 1/8in`",
            ));
        }
    };

    let gaps = range.to.amount.plus(from.amount.negated()).and_then(|whole| whole.over(step));
    let length = gaps.map_or(i64::MAX, |gaps| gaps.floor().saturating_add(1).max(0));
    let counts_itself = from.whole().is_some() && step.to_whole().is_some();

    let values = (0..length).map_while(move |turn| {
        let amount = step.times(syntax::Ratio::whole(turn))?.plus(from.amount)?;
        let index = if counts_itself { amount.floor() } else { turn + 1 };
        Some((index, Value::Quantity(syntax::literal::Literal { amount, ..from })))
    });
    Ok(Sequence { length: usize::try_from(length).unwrap_or(usize::MAX), values: Box::new(values) })
}
