//! What a compromised plan gives up and saves, in words.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;

use super::fine;
use crate::base::units::{Cost, Time, Unit};
use crate::compile::Compiled;
use crate::design::{Design, QuestionId};
use crate::optimize::judgement::{Compromise, Judge};

/// A longer list of names is cut short.
const MOST_NAMED: usize = 4;
/// Further lopsided sets of joints are only counted.
const MOST_SETS: usize = 2;

/// One quality that a plan gives up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    /// `strength`, `whole parts` or `symmetry`.
    pub quality: &'static str,
    /// Such as `foot and head are butted, not housed`.
    pub detail: String,
}

/// Weighs the plans of a front against the best of those that give up least.
pub struct TradeOffs<'a> {
    design: &'a Design,
    compiled: &'a Compiled,
    judge: Judge<'a>,
    soundest: usize,
}

impl<'a> TradeOffs<'a> {
    pub fn new(design: &'a Design, compiled: &'a Compiled) -> Self {
        let soundest = compiled.adviser().least_compromised();
        Self { design, compiled, judge: Judge::new(design), soundest }
    }

    /// Empty if the plan at `index` has no compromise.
    pub fn losses(&self, index: usize) -> Vec<Loss> {
        let choice = &self.compiled.front[index].replay.choice;
        let compromises = self.judge.compromises(choice);
        let details = [
            ("strength", self.weaker(&compromises, choice)),
            ("whole parts", self.split(&compromises)),
            ("symmetry", self.lopsided(&compromises)),
        ];
        let losses = details.into_iter().map(|(quality, detail)| Loss { quality, detail });
        losses.filter(|loss| !loss.detail.is_empty()).collect()
    }

    /// Such as `strength, symmetry`.
    pub fn qualities(&self, index: usize) -> String {
        self.losses(index).iter().map(|loss| loss.quality).join(", ")
    }

    /// The sentence that leads to the [`Self::losses`] of a plan.
    pub fn lead(&self, index: usize) -> String {
        let [own, soundest] = [index, self.soundest].map(|it| &self.compiled.front[it].replay.cost);
        if own.compromises <= soundest.compromises {
            return format!("Plan {} gives up", index + 1);
        }
        let difference = difference(self.design.unit, own, soundest);
        format!("Against plan {}, plan {} {difference}. It gives up", self.soundest + 1, index + 1)
    }

    fn weaker(&self, compromises: &[Compromise], choice: &[u16]) -> String {
        let drawn = self.design.as_drawn();
        let mut by_change = IndexMap::<_, Vec<&str>>::new();
        for compromise in compromises {
            if let Compromise::Weaker { joint } = *compromise {
                let change = [choice, &drawn].map(|choice| self.variant_name(joint, choice));
                by_change.entry(change).or_default().push(self.name(joint));
            }
        }

        let phrase = |([chosen, drawn], names): ([&str; 2], Vec<&str>)| {
            format!("{} {chosen}, not {drawn}", subject(&names))
        };
        by_change.into_iter().map(phrase).join("; ")
    }

    fn split(&self, compromises: &[Compromise]) -> String {
        let parts = compromises.iter().flat_map(|compromise| match compromise {
            Compromise::Split { parts, .. } => &parts[..],
            _ => &[],
        });
        let names: IndexSet<&str> = parts.map(|&it| self.design.parts[it].name.as_str()).collect();
        match Vec::from_iter(names) {
            none if none.is_empty() => String::new(),
            names => format!("{} split", subject(&names)),
        }
    }

    fn lopsided(&self, compromises: &[Compromise]) -> String {
        let names = |joints: &[QuestionId]| joints.iter().map(|&it| self.name(it)).collect_vec();
        let mut phrases = compromises.iter().filter_map(|compromise| {
            let Compromise::Lopsided { odd, usual } = compromise else { return None };
            Some(format!("{} unlike {}", subject(&names(odd)), and(&names(usual))))
        });
        let first = phrases.by_ref().take(MOST_SETS).join("; ");
        match phrases.count() {
            0 => first,
            more => format!("{first}; and {more} more of the kind"),
        }
    }

    fn name(&self, joint: QuestionId) -> &'a str {
        let answers = &self.design.questions[joint];
        &self.design.decisions[answers.decision].names[answers.column]
    }

    fn variant_name(&self, joint: QuestionId, choice: &[u16]) -> &'a str {
        let answers = &self.design.questions[joint];
        let options = &self.design.decisions[answers.decision].options;
        &options[usize::from(choice[answers.decision])][answers.column]
    }
}

/// Such as `saves 0.75 in material and takes 12s longer`.
pub(super) fn difference(unit: Unit, own: &Cost, other: &Cost) -> String {
    let saving = other.material - own.material;
    let material = match saving.0.signum() {
        1 => format!("saves {saving} in material"),
        0 => "costs the same in material".into(),
        _ => format!("costs {} more in material", -saving),
    };
    let time = match other.time - own.time {
        time if time.abs() < Time::SECOND / 2 => "takes as long".into(),
        time if time > Time::ZERO => format!("takes {time} less"),
        time => format!("takes {} longer", -time),
    };
    if own.material < other.material || own.time + Time::SECOND / 2 <= other.time {
        return format!("{material} and {time}");
    }

    // It is no cheaper and no quicker, so say what it is on the front for.
    let gain = if own.on_hand < other.on_hand {
        "opens less of the wood on hand".into()
    } else if own.stability < other.stability {
        "is stiffer".into()
    } else if own.precision < other.precision {
        format!("has {} less error", fine(unit, other.precision - own.precision))
    } else {
        return format!("{material} and {time}");
    };
    format!("{material} and {time}, but {gain}")
}

/// `a is`, or `a and b are`.
fn subject(names: &[&str]) -> String {
    format!("{} {}", and(names), if names.len() == 1 { "is" } else { "are" })
}

/// `a, b and c`, or `a and 5 more`.
pub(super) fn and(names: &[&str]) -> String {
    match names {
        [first, rest @ ..] if names.len() > MOST_NAMED => {
            format!("{first} and {} more", rest.len())
        }
        [some @ .., last] if !some.is_empty() => format!("{} and {last}", some.join(", ")),
        _ => names.join(""),
    }
}
