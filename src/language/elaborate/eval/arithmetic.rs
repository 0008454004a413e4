//! Operators on values that are not open.

use super::fields::Given;
use super::value::{Value, describe};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::language::elaborate::codes;
use crate::language::elaborate::fault::{Outcome, bad_value, fail, past_limit};
use crate::language::syntax::Ratio;
use crate::language::syntax::literal::{Dimension, KILOMETRE, Literal, past_kilometre};
use crate::language::syntax::tree::Operator;

/// A quantity of the same kind as `like`, unless the arithmetic overflowed.
pub fn quantity(amount: Option<Ratio>, like: Literal, span: Span) -> Outcome<Value> {
    let within = |amount: &Ratio, most: Ratio| (most.negated()..=most).contains(amount);
    let is_length = like.dimension == Dimension::Length;
    let most = if is_length { KILOMETRE } else { Ratio::whole(1_000_000_000_000_000) };
    match amount.filter(|amount| within(amount, most)) {
        Some(amount) => Ok(Value::Quantity(Literal { amount, ..like })),
        None if is_length => fail(past_kilometre(span)),
        None => fail(past_limit(span, "15 digits in a number", "check the arithmetic")),
    }
}

/// Quantities that all measure the same thing: that which the first with a unit measures.
pub fn alike(all: &[Given]) -> Outcome<Vec<Literal>> {
    let dimensions = all.iter().filter_map(|one| match one.value {
        Value::Quantity(quantity) => Some(quantity.dimension),
        _ => None,
    });
    let dimension = dimensions.into_iter().find(|found| *found != Dimension::Number);
    all.iter().map(|one| one.quantity(dimension.unwrap_or(Dimension::Number))).collect()
}

/// [`alike`] for the two sides of an operator.
fn pair(left: &Given, right: &Given) -> Outcome<[Literal; 2]> {
    let with_unit = |given: &Given| match given.value {
        Value::Quantity(one) => Some(one.dimension).filter(|found| *found != Dimension::Number),
        _ => None,
    };
    match with_unit(left).or(with_unit(right)) {
        Some(dimension) => Ok([left.quantity(dimension)?, right.quantity(dimension)?]),
        None => Ok([left.any_quantity()?, right.any_quantity()?]),
    }
}

pub fn negate(operand: &Given) -> Outcome<Value> {
    if let Value::Direction(side) = operand.value {
        return Ok(Value::Direction(side.opposite()));
    }
    let quantity = operand.any_quantity()?;
    Ok(Value::Quantity(Literal { amount: quantity.amount.negated(), ..quantity }))
}

pub fn binary(left: &Given, operator: Operator, right: &Given) -> Outcome<Value> {
    let span = left.span.to(right.span);
    match operator {
        Operator::And => return Ok(Value::Truth(left.truth()? & right.truth()?)),
        Operator::Or => return Ok(Value::Truth(left.truth()? | right.truth()?)),
        Operator::Equal => return equal(left, right).map(Value::Truth),
        Operator::Unequal => return equal(left, right).map(|same| Value::Truth(!same)),
        Operator::Times | Operator::Over => return product(left, operator, right),
        _ => {}
    }

    let both = pair(left, right)?;
    let a = both[0].amount;
    let b = both[1].amount;
    let amount = match operator {
        Operator::Less => return Ok(Value::Truth(a < b)),
        Operator::AtMost => return Ok(Value::Truth(a <= b)),
        Operator::Greater => return Ok(Value::Truth(a > b)),
        Operator::AtLeast => return Ok(Value::Truth(a >= b)),
        Operator::Plus => a.plus(b),
        Operator::Minus => a.plus(b.negated()),
        _ => {
            let times = a.over(divisor(right)?).map(|times| Ratio::whole(-times.floor()));
            times.and_then(|times| b.times(times)?.plus(a))
        }
    };
    quantity(amount, both[0], span)
}

fn divisor(given: &Given) -> Outcome<Ratio> {
    match given.any_quantity()?.amount {
        Ratio::ZERO => {
            fail(bad_value(given.span, "cannot divide by zero", "this comes to zero; check it"))
        }
        amount => Ok(amount),
    }
}

fn product(left: &Given, operator: Operator, right: &Given) -> Outcome<Value> {
    use Dimension::{Area, Length, Number};
    let a = left.any_quantity()?;
    let b = right.any_quantity()?;
    let span = left.span.to(right.span);
    let is_times = operator == Operator::Times;

    let dimension = match (a.dimension, b.dimension) {
        (kept, Number) => kept,
        (Number, kept) if is_times => kept,
        (Length, Length) if is_times => Area,
        (top, bottom) if top == bottom && !is_times => Number,
        (Area, Length) if !is_times => Length,
        (first, second) => {
            let verb = if is_times { "multiply" } else { "divide" };
            let message = format!("cannot {verb} {} by {}", describe(first), describe(second));
            let help = match first {
                Number => "a fraction of a unit has no spaces in it, as in `3/4in`",
                _ => "one of the two should be a plain number",
            };
            return fail(
                Diagnostic::error(&codes::WRONG_TYPE, message).label(span, "here").help(help),
            );
        }
    };

    let amount = if is_times { a.amount.times(b.amount) } else { a.amount.over(divisor(right)?) };
    let unit = a.unit.or(b.unit).filter(|_| dimension != Number);
    quantity(amount, Literal { dimension, unit, ..a }, span)
}

fn equal(left: &Given, right: &Given) -> Outcome<bool> {
    match (&left.value, &right.value) {
        (Value::Quantity(_), Value::Quantity(_)) => {
            pair(left, right).map(|both| both[0].amount == both[1].amount)
        }
        (Value::List(a), Value::List(b)) => {
            let mut pairs = a.items.iter().zip(&b.items);
            pairs.try_fold(a.items.len() == b.items.len(), |same, (a, b)| {
                Ok(same && equal(&left.with(a), &right.with(b))?)
            })
        }
        (a, b) => Ok(a == b),
    }
}
