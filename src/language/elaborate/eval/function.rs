//! The functions that give a value.

use super::Evaluator;
use super::arithmetic::{alike, quantity};
use super::expression::Sought;
use super::fields::Given;
use super::value::Value;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::units::Length;
use crate::language::elaborate::codes;
use crate::language::elaborate::declare::action;
use crate::language::elaborate::fault::{Outcome, fail};
use crate::language::syntax::Ratio;
use crate::language::syntax::literal::{Dimension, Literal};
use crate::language::syntax::tree::{Argument, Name};

/// Each function's name, its arguments as they are written, and the least and most of them.
pub const FUNCTIONS: [(&str, &str, [usize; 2]); 16] = [
    ("min", "a, b, …", [1, usize::MAX]),
    ("max", "a, b, …", [1, usize::MAX]),
    ("sum", "a, b, …", [1, usize::MAX]),
    ("len", "list", [1, 1]),
    ("abs", "value", [1, 1]),
    ("round", "value, step", [1, 2]),
    ("floor", "value, step", [1, 2]),
    ("ceil", "value, step", [1, 2]),
    ("sqrt", "value", [1, 1]),
    ("hypot", "a, b", [2, 2]),
    ("sin", "angle", [1, 1]),
    ("cos", "angle", [1, 1]),
    ("tan", "angle", [1, 1]),
    ("asin", "ratio", [1, 1]),
    ("acos", "ratio", [1, 1]),
    ("atan", "rise, run", [1, 2]),
];

impl Evaluator<'_> {
    pub fn function(&mut self, name: &Name, arguments: &[Argument], span: Span) -> Outcome<Value> {
        let Some(&(known, form, [least, most])) = FUNCTIONS.iter().find(|row| row.0 == name.text)
        else {
            if self.joint_named(name).is_none() && !action::names().any(|one| one == name.text) {
                return Err(self.unknown_call(name, false));
            }
            let help = "put an edit on a line of its own, and a joint after `connector name =`";
            return fail(
                Diagnostic::error(&codes::MISPLACED, format!("`{}` gives no value", name.text))
                    .label(span, "a value is needed here")
                    .help(help),
            );
        };

        if !(least..=most).contains(&arguments.len())
            || arguments.iter().any(|one| one.name.is_some())
        {
            return fail(
                Diagnostic::error(
                    &codes::WRONG_TYPE,
                    format!("these are not the arguments of `{known}`"),
                )
                .label(span, "here")
                .help(format!("write `{known}({form})`, without the names")),
            );
        }

        let operands = self.seek_all(arguments.iter().map(|one| &one.value), Sought::Value)?;
        if known == "len" {
            let length = match &operands[0].value {
                Value::List(list) => list.items.len(),
                Value::Family(family) => self.scopes.family(*family).len(),
                _ => self.sequence(&operands[0])?.length,
            };
            return Ok(Value::whole(length as i64));
        }

        self.lift(&operands, span, |_, operands| apply(known, operands, span))
    }
}

fn apply(name: &str, operands: &[Given], span: Span) -> Outcome<Value> {
    let first = &operands[0];
    let plain = |value: f64, dimension| {
        quantity(Ratio::near(value), Literal { amount: Ratio::ZERO, dimension, unit: None }, span)
    };
    let radians = || {
        Ok::<_, crate::language::elaborate::fault::Fault>(
            first.quantity(Dimension::Angle)?.amount.to_f64().to_radians(),
        )
    };

    match name {
        "min" | "max" | "sum" => {
            let all = alike(&operands.iter().flat_map(Given::items).collect::<Vec<_>>())?;
            first.check(!all.is_empty(), "a list with something in it")?;
            let mut amounts = all.iter().map(|one| one.amount);
            let amount = match name {
                "min" => amounts.min(),
                "max" => amounts.max(),
                _ => amounts.try_fold(Ratio::ZERO, Ratio::plus),
            };
            quantity(amount, all[0], span)
        }
        "abs" => {
            let one = first.any_quantity()?;
            quantity(Some(one.amount.max(one.amount.negated())), one, span)
        }
        "sqrt" => {
            let one = first.any_quantity()?;
            let dimension = match one.dimension {
                Dimension::Area => Dimension::Length,
                Dimension::Number => Dimension::Number,
                _ => return fail(first.wrong("a number or an area")),
            };
            first.check(one.amount >= Ratio::ZERO, "zero or more")?;
            quantity(root(libm::sqrt(one.amount.to_f64())), Literal { dimension, ..one }, span)
        }
        "hypot" => {
            let both = alike(operands)?;
            quantity(
                root(libm::hypot(both[0].amount.to_f64(), both[1].amount.to_f64())),
                both[0],
                span,
            )
        }
        "sin" => plain(libm::sin(radians()?), Dimension::Number),
        "cos" => plain(libm::cos(radians()?), Dimension::Number),
        "tan" => {
            first.check(libm::cos(radians()?).abs() > 1e-12, "anything but a right angle")?;
            plain(libm::tan(radians()?), Dimension::Number)
        }
        "asin" | "acos" => {
            first.scaled(-1..=1, 1)?;
            let inverse = if name == "asin" { libm::asin } else { libm::acos };
            plain(inverse(first.number()?).to_degrees(), Dimension::Angle)
        }
        "atan" if operands.len() == 1 => {
            plain(libm::atan(first.number()?).to_degrees(), Dimension::Angle)
        }
        "atan" => {
            let both = alike(operands)?;
            plain(
                libm::atan2(both[0].amount.to_f64(), both[1].amount.to_f64()).to_degrees(),
                Dimension::Angle,
            )
        }
        _ => to_step(name, operands, span),
    }
}

/// A root to nine places, which is as many as a float holds of a length. So 3-4-5 stays exact.
fn root(value: f64) -> Option<Ratio> {
    Ratio::new((value * 1e9).round() as i128, 1_000_000_000)
}

/// Without a step, a length goes to the marks of a tape in its own unit, and all else to wholes.
fn to_step(name: &str, operands: &[Given], span: Span) -> Outcome<Value> {
    let both = alike(operands)?;
    let step = match (both.get(1), both[0].dimension) {
        (Some(step), _) => Some(step.amount),
        (None, Dimension::Length) => {
            Ratio::new(both[0].unit.unwrap_or_default().tape().0.into(), Length::MM.0.into())
        }
        (None, _) => Some(Ratio::ONE),
    };

    operands[operands.len() - 1].check(step > Some(Ratio::ZERO), "more than zero")?;
    let amount = step.and_then(|step| {
        let steps = both[0].amount.over(step)?;
        step.times(Ratio::whole(match name {
            "floor" => steps.floor(),
            "ceil" => -steps.negated().floor(),
            _ => steps.rounded(1)?,
        }))
    });
    quantity(amount, both[0], span)
}
