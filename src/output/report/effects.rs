//! What each chosen variant does to the parts, since a name like `a_through` does not say.

use indexmap::{IndexMap, IndexSet};
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::trade_offs::and;
use crate::base::geometry::{Feature, Form, Plane, Size, Solid};
use crate::base::units::Length;
use crate::design::placement::Edit;
use crate::design::{Change, Design, QuestionId};

/// For each connector whose variant changes a part, a phrase such as `shortens top by 1 1/2in`.
pub fn effects<'a>(design: &'a Design, choice: &[u16]) -> FxHashMap<&'a str, String> {
    let answer = |question| design.answer(question, choice);
    let mut done: FxHashMap<QuestionId, IndexMap<_, IndexSet<&str>>> = FxHashMap::default();
    for (part, recipe) in design.parts.iter().zip(&design.recipes) {
        let chosen = |when: Option<(_, _)>| when.filter(|&(asked, is)| answer(asked) == is);
        let written = recipe.edits.iter().filter_map(|edit| {
            Some((chosen(edit.when)?.0, words(design, *edit.change.get(answer))?))
        });
        let found = recipe.joins.iter().flat_map(|join| {
            let size = recipe.drawing.get(answer).size;
            let verbs = join.edits.get(answer).iter().filter_map(move |it| found_verb(it, size));
            verbs.filter_map(move |verb| Some((chosen(join.when)?.0, (verb, String::new()))))
        });
        for (question, words) in written.chain(found) {
            done.entry(question).or_default().entry(words).or_default().insert(&part.name);
        }
    }

    let described = done.into_iter().map(|(question, changes)| {
        let place = &design.questions[question];
        let mut phrases = changes.iter().map(|((verb, amount), parts)| {
            format!("{verb} {}{amount}", and(&parts.iter().copied().collect_vec()))
        });
        (design.decisions[place.decision].names[place.column].as_str(), phrases.join(", "))
    });
    described.collect()
}

/// What comes before the parts' names, and after.
fn words(design: &Design, change: Change) -> Option<(String, String)> {
    let verb = match change {
        Change::Shorten { by: Length::ZERO, .. } => return None,
        Change::Shorten { side, by } => {
            let verb = match (by.0 < 0, side.axis()) {
                (false, 0) => "shortens",
                (false, _) => "narrows",
                (true, 0) => "lengthens",
                (true, _) => "widens",
            };
            return Some((verb.into(), format!(" by {}", design.unit.on_tape(by.abs()))));
        }
        Change::Miter { .. } => "miters".into(),
        Change::Bevel { .. } => "bevels".into(),
        Change::Split(_) => "splits".into(),
        Change::Channel { kind, .. } => format!("cuts a {} in", kind.name()),
        Change::Hole { .. } => "drills".into(),
        Change::Work(marking) => format!("cuts a {} in", marking.form.noun()),
    };
    Some((verb, String::new()))
}

fn found_verb(edit: &Edit, size: Size) -> Option<String> {
    Some(match edit {
        Edit::Extend(..) => return None,
        Edit::Cut(plane) => match plane.normal.map(|along| along.abs() > 1e-9) {
            [true, false, false] if is_outside(plane, size) => "lengthens".into(),
            [false, true, false] if is_outside(plane, size) => "widens".into(),
            [true, false, false] => "shortens".into(),
            [false, true, false] => "narrows".into(),
            [_, _, false] => "miters".into(),
            _ => "bevels".into(),
        },
        Edit::Split(_) => "splits".into(),
        Edit::Channel { channel, .. } => format!("cuts a {} in", channel.kind.name()),
        Edit::Feature(Feature::Hole(_)) => "drills".into(),
        Edit::Feature(Feature::Working(working)) => match working.form {
            // It may yet run through, once other joints have had their say.
            Form::Groove { .. } => "cuts a groove in".into(),
            Form::Pocket { .. } => "drills pockets in".into(),
            form => format!("cuts a {} in", form.noun()),
        },
        Edit::Feature(Feature::Channel(channel)) => format!("cuts a {} in", channel.kind.name()),
    })
}

/// Whether all of a part's drawn box is on the side of `plane` that is kept.
fn is_outside(plane: &Plane, size: Size) -> bool {
    Solid::block(size).corners().all(|corner| plane.height(corner) < 0.0)
}
