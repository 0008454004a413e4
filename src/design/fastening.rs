//! What holds a piece together, and how long it takes to put together.

use std::sync::Arc;

use super::{Design, PartId, PriceList, QuestionId, Table};
use crate::base::units::{Length, Money, Time};

/// So many of one thing that is bought and fitted: screws, dowels, hinges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hardware {
    pub name: Arc<str>,
    /// As it is sold, such as a diameter and a length. It may be empty.
    pub size: Vec<Length>,
    pub count: u64,
    /// For each. Where these two are not given, the price list may have them.
    pub price: Option<Money>,
    pub time: Option<Time>,
}

/// What a variant says of how its joint is held.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Holding {
    pub is_glued: bool,
    /// To put the joint together, hardware aside, in place of the usual estimate.
    pub time: Option<Time>,
    pub hardware: Vec<Hardware>,
}

/// The work at one place, over all the copies of its parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Joining {
    /// Zero where there is only hardware to fit.
    pub joints: u64,
    pub is_glued: bool,
    pub hardware: Vec<Hardware>,
    pub time: Time,
}

/// A variant of a connector, two placed parts that touch, or hardware that a design lists.
#[derive(Clone, Debug)]
pub struct Fastening {
    /// The connector and the variant, or `None` if it is in every design.
    pub when: Option<(QuestionId, usize)>,
    pub parts: Vec<PartId>,
    /// For hardware that an assembly lists, the name of that use of it.
    pub owner: Arc<str>,
    /// `None` where a `choice` moves the parts apart.
    pub joining: Table<Option<Joining>>,
}

/// All of a design that is not sawn.
#[derive(Clone, Debug, Default)]
pub struct Fittings {
    pub fastenings: Vec<Fastening>,
    pub prices: PriceList,
}

impl Hardware {
    pub fn new(name: &str, size: &[Length], count: u64) -> Self {
        Self { name: name.into(), size: size.to_vec(), count, price: None, time: None }
    }
}

impl Default for Holding {
    fn default() -> Self {
        Self { is_glued: true, time: None, hardware: Vec::new() }
    }
}

impl Fastening {
    /// What it takes in the design that `answer` picks, if it is in that design.
    pub fn joining(&self, answer: impl Fn(QuestionId) -> usize) -> Option<&Joining> {
        let is_chosen = self.when.is_none_or(|(asked, option)| answer(asked) == option);
        is_chosen.then(|| self.joining.get(answer).as_ref()).flatten()
    }
}

impl Design {
    pub fn joinings(&self, choice: &[u16]) -> impl Iterator<Item = (&Fastening, &Joining)> {
        self.fittings.fastenings.iter().filter_map(move |fastening| {
            Some((fastening, fastening.joining(|question| self.answer(question, choice))?))
        })
    }

    /// How long one design takes to glue and to fasten.
    pub fn assembly_time(&self, choice: &[u16]) -> Time {
        let times = self.joinings(choice).map(|(_, joining)| joining.time.0);
        Time(times.fold(0, i64::saturating_add))
    }
}
