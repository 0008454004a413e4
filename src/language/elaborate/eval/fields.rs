//! The fields of a block or the arguments of a call, and their conversion to the IR's types.

use std::ops::RangeInclusive;

use super::hint::unknown_field;
use super::value::{NONE, Value, describe, written};
use crate::base::diagnostic::{Diagnostic, Span, listed};
use crate::base::units::{Angle, Length, Money, Time};
use crate::design::QuestionId;
use crate::language::elaborate::codes;
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, duplicate, fail};
use crate::language::syntax::Ratio;
use crate::language::syntax::literal::{Dimension, Literal};
use crate::language::syntax::tree::Name;

/// A value, and the expression that it came from.
#[derive(Clone, Debug)]
pub struct Given {
    pub value: Value,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// An index into the names that are allowed.
    pub slot: usize,
    pub name_span: Span,
    pub given: Given,
}

#[derive(Clone, Debug)]
pub struct Fields<'a> {
    /// What they belong to, such as "a part", and where that is.
    pub owner: &'a str,
    pub span: Span,
    pub allowed: &'a [&'a str],
    pub all: Vec<Field>,
    /// Whether one was lost to an error, so that none should be reported missing.
    pub is_spoilt: bool,
}

impl<'a> Fields<'a> {
    pub fn new(owner: &'a str, span: Span, allowed: &'a [&'a str]) -> Self {
        Self { owner, span, allowed, all: Vec::new(), is_spoilt: false }
    }

    pub fn slot(&self, name: &Name) -> Outcome<usize> {
        let slot = self.allowed.iter().position(|allowed| *allowed == name.text);
        slot.ok_or_else(|| unknown_field(self.owner, name, self.allowed.iter().copied()).into())
    }

    pub fn add(&mut self, slot: usize, name_span: Span, given: Given) -> Outcome<()> {
        if let Some(first) = self.all.iter().find(|field| field.slot == slot) {
            return fail(
                duplicate(self.allowed[slot], name_span, first.name_span).help("remove one"),
            );
        }
        self.all.push(Field { slot, name_span, given });
        Ok(())
    }

    pub fn each(&self, name: &str) -> impl Iterator<Item = &Given> {
        let named =
            self.all.iter().filter(move |field| self.allowed.get(field.slot) == Some(&name));
        named.map(|field| &field.given)
    }

    /// A field that is `none` counts as left out.
    pub fn get(&self, name: &str) -> Option<&Given> {
        self.each(name).next().filter(|given| given.value != NONE)
    }

    pub fn maybe<T>(&self, name: &str, read: impl Fn(&Given) -> Outcome<T>) -> Outcome<Option<T>> {
        self.get(name).map(read).transpose()
    }

    pub fn need(&self, name: &str) -> Outcome<&Given> {
        self.get(name).ok_or_else(|| self.missing(name))
    }

    pub fn missing(&self, name: &str) -> Fault {
        if self.is_spoilt {
            return Fault::Known;
        }
        Diagnostic::error(&codes::MISSING_FIELD, format!("{} needs `{name}`", self.owner))
            .label(self.span, format!("has no `{name}`"))
            .help(format!("add `{name} = …`"))
            .into()
    }

    /// Fails if any of `names` is given.
    pub fn refuse(&self, names: &[&str], whose: &str, help: &str) -> Outcome<()> {
        match names.iter().find_map(|name| Some((name, self.get(name)?))) {
            Some((name, given)) => {
                fail(bad_value(given.span, format!("{whose} has no `{name}`"), help))
            }
            None => Ok(()),
        }
    }

    pub fn settled(&self, answer: &dyn Fn(QuestionId) -> usize) -> Self {
        let mut settled = self.clone();
        for field in &mut settled.all {
            field.given.value = field.given.value.settled(answer);
        }
        settled
    }
}

impl Given {
    pub fn with(&self, value: &Value) -> Self {
        Self { value: value.clone(), span: self.span }
    }

    pub fn wrong(&self, expected: &str) -> Diagnostic {
        let found = self.value.describe();
        let help = match self.value {
            Value::Open(_) => {
                "this must be the same in every design, so no `choice` may bear on it".into()
            }
            Value::Family(_) => {
                "pick one by its index, as in `shelf[1]`, or go through them with `for`".into()
            }
            Value::Text(ref text) if crate::language::syntax::is_name(text) => {
                "leave out the quotes".into()
            }
            _ => format!("put {expected} in its place"),
        };

        Diagnostic::error(&codes::WRONG_TYPE, format!("expected {expected}, found {found}"))
            .label(self.span, format!("this is {found}"))
            .help(help)
    }

    pub fn any_quantity(&self) -> Outcome<Literal> {
        match self.value {
            Value::Quantity(quantity) => Ok(quantity),
            _ => fail(self.wrong("a number or a quantity")),
        }
    }

    pub fn quantity(&self, wanted: Dimension) -> Outcome<Literal> {
        let found = match self.value {
            Value::Quantity(quantity) if quantity.dimension == wanted => return Ok(quantity),
            Value::Quantity(quantity) => quantity,
            _ => return fail(self.wrong(describe(wanted))),
        };

        let units: &[&str] = match (found.dimension, wanted) {
            (Dimension::Number, Dimension::Length) => &["mm", "in"],
            (Dimension::Number, Dimension::Angle) => &["deg"],
            (Dimension::Number, Dimension::Time) => &["s", "min"],
            (Dimension::Number, Dimension::Weight) => &["kg", "lb"],
            (Dimension::Area, Dimension::Length) => {
                let help = "`*` multiplies; give two sizes as `length = …, width = …`";
                return fail(self.wrong("a length").help(help));
            }
            _ => return fail(self.wrong(describe(wanted))),
        };

        let spellings: Vec<_> = units.iter().map(|unit| written(found) + unit).collect();
        let message = format!("expected {}, found a number with no unit", describe(wanted));
        fail(
            Diagnostic::error(&codes::MISSING_UNIT, message).label(self.span, "needs a unit").help(
                format!(
                    "add the unit, as in {}",
                    listed(spellings.iter().map(String::as_str), "or")
                ),
            ),
        )
    }

    /// Rounded towards zero, so that three thirds of a board never come to more than the board.
    pub fn length(&self) -> Outcome<Length> {
        let amount = self.quantity(Dimension::Length)?.amount;
        Ok(Length(amount.truncated(Length::MM.0).unwrap_or_default()))
    }

    /// A length of more than zero.
    pub fn size(&self) -> Outcome<Length> {
        let length = self.length()?;
        self.check(length > Length::ZERO, "more than zero").map(|()| length)
    }

    /// A length of zero or more.
    pub fn distance(&self) -> Outcome<Length> {
        let length = self.length()?;
        self.check(length >= Length::ZERO, "zero or more").map(|()| length)
    }

    pub fn angle(&self) -> Outcome<Angle> {
        let angle = self.quantity(Dimension::Angle)?.angle();
        let angle = angle.filter(|angle| angle.abs() <= Angle::degrees(3600));
        self.check(angle.is_some(), "at most 3600deg either way")
            .map(|()| angle.unwrap_or_default())
    }

    /// An angle from square.
    pub fn slant(&self) -> Outcome<Angle> {
        let angle = self.angle()?;
        let allowed = "less than 90deg either way; angles are measured from square, which is 0deg";
        self.check(angle.abs() < Angle::degrees(90), allowed).map(|()| angle)
    }

    /// A number in `range`, as a whole number of parts of which `scale` make one.
    pub fn scaled(&self, range: RangeInclusive<i64>, scale: i64) -> Outcome<i64> {
        let amount = self.quantity(Dimension::Number)?.amount;
        let (least, most) = range.into_inner();
        let fits = (Ratio::whole(least)..=Ratio::whole(most)).contains(&amount);
        self.check(fits, format_args!("from {least} to {most}"))?;
        Ok(amount.rounded(scale).unwrap_or_default())
    }

    pub fn number(&self) -> Outcome<f64> {
        Ok(self.quantity(Dimension::Number)?.amount.to_f64())
    }

    pub fn whole(&self, range: RangeInclusive<i64>) -> Outcome<i64> {
        self.check(self.quantity(Dimension::Number)?.whole().is_some(), "a whole number")?;
        self.scaled(range, 1)
    }

    /// At most 100,000,000, so that a million of them still add up.
    pub fn money(&self) -> Outcome<Money> {
        self.scaled(0..=100_000_000, Money::ONE.0).map(Money)
    }

    pub fn time(&self) -> Outcome<Time> {
        let seconds = self.quantity(Dimension::Time)?.amount;
        self.check((Ratio::ZERO..=Ratio::whole(36_000)).contains(&seconds), "from 0s to 10h")?;
        Ok(Time(seconds.rounded(Time::SECOND.0).unwrap_or_default()))
    }

    pub fn truth(&self) -> Outcome<bool> {
        match self.value {
            Value::Truth(truth) => Ok(truth),
            _ => fail(self.wrong("`true` or `false`")),
        }
    }

    /// The one of `options` that this word names.
    pub fn word<T: Copy>(&self, options: &[T], name: impl Fn(T) -> &'static str) -> Outcome<T> {
        let found = options.iter().find(|&&option| self.value == Value::Word(name(option)));
        let expected = || listed(options.iter().map(|&option| name(option)), "or");
        found.copied().ok_or_else(|| self.wrong(&expected()).into())
    }

    /// The items of a list. Anything else is a list of one.
    pub fn items(&self) -> Vec<Self> {
        match &self.value {
            Value::List(list) => list.items.iter().map(|item| self.with(item)).collect(),
            _ => vec![self.clone()],
        }
    }

    /// A list of exactly `N`, whose `form` is like "(start, end)".
    pub fn tuple<T: Copy + Default, const N: usize>(
        &self,
        form: &str,
        read: impl Fn(&Self) -> Outcome<T>,
    ) -> Outcome<[T; N]> {
        let items = self.items();
        if items.len() != N {
            return fail(
                self.wrong(&format!("a list of {N}"))
                    .help(format!("write `{form}`, with a value for each")),
            );
        }

        let mut tuple = [T::default(); N];
        for (slot, item) in tuple.iter_mut().zip(&items) {
            *slot = read(item)?;
        }
        Ok(tuple)
    }

    pub fn check(&self, is_fine: bool, allowed: impl std::fmt::Display) -> Outcome<()> {
        if is_fine {
            return Ok(());
        }
        let shown = self.any_quantity().map_or_else(|_| "this".to_owned(), written);
        fail(bad_value(
            self.span,
            format!("{shown} is not allowed here"),
            format!("it must be {allowed}"),
        ))
    }
}
