//! Holds a plan that verifies to the rules of good practice. Breaking one is a warning.

mod edges;
mod matching;
mod origins;
mod saws;

use itertools::Itertools;

pub(super) use self::matching::charge;
use self::origins::Origins;
use super::{Fault, Place};
use crate::base::diagnostic::{Code, Diagnostic};
use crate::base::sort::{Sort, Sorted};
use crate::design::{Design, PartId, Shortcut};
use crate::plan::{Plan, Replay, codes};

/// One step that a careful woodworker would do otherwise.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    pub step: usize,
    pub rule: Rule,
    /// What is wrong, with the pieces named.
    message: String,
    /// The part that it spoils, if it is about one.
    part: Option<PartId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    FactoryEdge,
    Unmeasured,
    RoughCut,
    HeavySheet,
    TippingPile,
    UnmatchedCuts,
    /// Equal parts get a size at a second setting, which may be the only way. It is no warning.
    SecondSetting,
}

impl Rule {
    /// What the person at the saw can do about it.
    pub fn caution(self) -> &'static str {
        match self {
            Self::FactoryEdge => {
                "a factory end or edge stays on, so pick stock that is sound there"
            }
            Self::Unmeasured => "this needs the stock's full stated size, so measure that first",
            Self::RoughCut => "this saw leaves a rough edge",
            Self::HeavySheet => "this is more than one person can feed, so get help",
            Self::TippingPile => "the top piece overhangs, so support it",
            Self::UnmatchedCuts | Self::SecondSetting => "match it to the earlier cut of this size",
        }
    }

    /// `None` if it is no warning.
    fn code(self) -> Option<&'static Code> {
        match self {
            Self::FactoryEdge => Some(&codes::FACTORY_EDGE),
            Self::Unmeasured => Some(&codes::UNMEASURED),
            Self::RoughCut => Some(&codes::ROUGH_CUT),
            Self::HeavySheet => Some(&codes::HEAVY_SHEET),
            Self::TippingPile => Some(&codes::TIPPING_PILE),
            Self::UnmatchedCuts => Some(&codes::UNMATCHED_CUTS),
            Self::SecondSetting => None,
        }
    }

    /// How to change a plan so that it keeps to the rule.
    fn remedy(self) -> &'static str {
        match self {
            Self::FactoryEdge => "saw a little off that side first",
            Self::Unmeasured => "leave an offcut, and measure each part from its own sawn side",
            Self::RoughCut => "use the finer saw, and allow for its kerf",
            Self::HeavySheet => "break the sheet down with the other saw first",
            Self::TippingPile => "put the larger piece underneath: a pile is named from the top",
            Self::UnmatchedCuts | Self::SecondSetting => "set a stop once, and cut them all to it",
        }
    }

    fn shortcut(self) -> Option<Shortcut> {
        match self {
            Self::FactoryEdge | Self::Unmeasured => Some(Shortcut::FactoryEdges),
            Self::RoughCut => Some(Shortcut::RoughCuts),
            Self::HeavySheet => Some(Shortcut::HeavySheets),
            Self::UnmatchedCuts | Self::SecondSetting => Some(Shortcut::UnmatchedCuts),
            Self::TippingPile => None,
        }
    }

    fn breach(self, step: usize, message: String) -> Breach {
        Breach { step, rule: self, message, part: None }
    }
}

impl Breach {
    fn of_part(self, part: PartId) -> Self {
        Self { part: Some(part), ..self }
    }
}

/// Every breach of the rules that the design does not lift, in the order of the steps.
pub fn breaches(design: &Design, plan: &Plan, replay: &Replay) -> Vec<Breach> {
    let origins = Origins::trace(plan, replay);
    let mut all = edges::breaches(design, replay, &origins);
    all.extend(saws::breaches(design, plan, replay));
    all.extend(matching::breaches(design, plan, replay, &origins));

    all.retain(|breach| breach.rule.shortcut().is_none_or(|one| !design.practice.allows(one)));
    all.stable_sort_by_key(|breach| (breach.step, breach.rule));
    all
}

/// For each rule that warns: its first breach, and a warning that counts the others.
fn firsts(breaches: &[Breach]) -> impl Iterator<Item = (&Breach, Diagnostic)> {
    let rules = breaches.iter().map(|breach| breach.rule).stable_sorted().dedup();
    rules.filter_map(|rule| {
        let mut alike = breaches.iter().filter(|breach| breach.rule == rule);
        let first = alike.next()?;
        let message = match alike.count() {
            0 => first.message.clone(),
            more => format!("{} (and {more} more like it)", first.message),
        };
        Some((first, Diagnostic::warning(rule.code()?, message)))
    })
}

/// Warnings for whoever wrote the plan, each at the step to change.
pub fn warnings(breaches: &[Breach]) -> Vec<Fault> {
    let at_its_step = |(breach, warning): (&Breach, Diagnostic)| {
        let remedy = breach.rule.remedy();
        let help = match breach.rule.shortcut() {
            Some(one) => format!("{remedy}; or add `allow({})` to the design", one.name()),
            None => remedy.to_owned(),
        };
        Place::Step(breach.step).fault(warning.help(help))
    };
    firsts(breaches).map(at_its_step).collect()
}

/// Warnings for a plan that the search made, which bends good practice only where it must.
pub fn bent(design: &Design, plan: &Plan, replay: &Replay) -> Vec<Diagnostic> {
    let at_its_part = |(breach, mut warning): (&Breach, Diagnostic)| {
        if let Some(part) = breach.part {
            warning = warning.label(design.parts[part].span, "no better way was found to cut this");
        }
        warning.help(breach.rule.caution())
    };
    firsts(&breaches(design, plan, replay)).map(at_its_part).collect()
}
