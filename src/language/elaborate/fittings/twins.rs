//! Warns of two parts that look meant as a left and a right, but come out of one hand.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::base::diagnostic::Diagnostic;
use crate::base::units::Angle;
use crate::design::{Change, Design, Drawing, Edit, Hand, PartId, Recipe, Shaping, Shortcut};
use crate::language::elaborate::codes;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::finish::Finisher;

const HANDS: [[&str; 2]; 8] = [
    ["left", "right"],
    ["l", "r"],
    ["lh", "rh"],
    ["port", "starboard"],
    ["links", "rechts"],
    ["gauche", "droite"],
    ["izquierdo", "derecho"],
    ["sinistro", "destro"],
];

/// Parts of which two are a left and a right, whatever else they are called.
const PAIRED: [&str; 4] = ["side", "sides", "gable", "gables"];

/// Past so many, the edits of connectors are not compared.
const MOST_COMPARED: usize = 200;
const MOST_WARNINGS: usize = 10;

/// What the names of a left and its right have in common.
#[derive(PartialEq, Eq, Hash)]
struct Stem<'a> {
    assembly: &'a str,
    words: Vec<String>,
    /// For parts that are told apart by a word such as `left`, what a loop adds to both.
    index: Option<&'a str>,
}

/// One design as it is drawn, whose pairs are looked at.
struct Twins<'a> {
    design: &'a Design,
    draft: &'a Draft,
    choice: Vec<u16>,
}

impl Finisher<'_> {
    pub fn warn_of_twins(&mut self, design: &Design) {
        if design.practice.allows(Shortcut::SameHands) {
            return;
        }

        let mut namesakes = IndexMap::<Stem, Vec<PartId>>::new();
        for (id, part) in design.parts.iter().enumerate() {
            if may_have_a_hand(&design.recipes[id])
                && let Some(stem) = stem(&part.name)
            {
                namesakes.entry(stem).or_default().push(id);
            }
        }

        let twins = Twins { design, draft: self.draft, choice: design.as_drawn() };
        let pairs = namesakes.iter().filter_map(|(stem, parts)| twins.pair(stem, parts));
        let alike = pairs.filter(|&pair| twins.are_of_one_hand(pair));
        let alike = alike.unique_by(|pair| pair.map(|part| design.parts[part].span));
        let warnings = alike.take(MOST_WARNINGS).map(|pair| warning(design, pair)).collect_vec();
        warnings.into_iter().for_each(|warning| self.report(warning));
    }
}

/// A block with square faces and no features is its own mirror image, turned over.
fn may_have_a_hand(recipe: &Recipe) -> bool {
    let Drawing { bevel, outline, show, .. } = &recipe.drawing.entries()[0];
    let is_bevelled = *bevel != [Angle::ZERO; 4] || !outline.is_empty();
    !recipe.edits.is_empty() || is_bevelled || show.is_some()
}

fn stem(name: &str) -> Option<Stem<'_>> {
    let (assembly, own) = name.rsplit_once('.').unwrap_or(("", name));
    let (own, index) = own.split_once('[').unwrap_or((own, ""));

    let mut words = words(own);
    if let Some(hand) = words.iter().position(|word| HANDS.as_flattened().contains(&&**word)) {
        words[hand].clear();
        return Some(Stem { assembly, words, index: Some(index) });
    }

    words.retain(|word| word.len() > 1 && !word.starts_with(|it: char| it.is_ascii_digit()));
    let is_paired = words.last().is_some_and(|word| PAIRED.contains(&&**word));
    is_paired.then_some(Stem { assembly, words, index: None })
}

/// Of `left_side`, `LeftSide` or `side2`, in small letters.
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    for (before, letter) in std::iter::once('_').chain(name.chars()).tuple_windows() {
        let starts_a_word = before.is_lowercase() && letter.is_uppercase()
            || before.is_numeric() != letter.is_numeric();
        spaced.extend(starts_a_word.then_some('_'));
        spaced.extend(letter.to_lowercase());
    }
    spaced.split('_').filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

impl Twins<'_> {
    /// The two that may be a left and a right. They are one part, if that has a count of two.
    fn pair(&self, stem: &Stem, parts: &[PartId]) -> Option<[PartId; 2]> {
        let drawing = |part| self.design.shaping(part, &self.choice).drawing;
        let pieces = |part| u64::from(drawing(part).count) / self.draft.hands.copies(part);
        match *parts {
            [part] if stem.index.is_none() && pieces(part) == 2 => Some([part; 2]),
            [one, other] if drawing(one).material == drawing(other).material => {
                (stem.index.is_some() || pieces(one) + pieces(other) == 2).then_some([one, other])
            }
            _ => None,
        }
    }

    fn are_of_one_hand(&self, pair: [PartId; 2]) -> bool {
        let edits = |part: PartId| &self.design.recipes[part].edits;
        let is_so_with = |edits: [Vec<&Edit>; 2]| {
            let [one, other] = [0, 1].map(|which| self.hand(pair[which], &edits[which]));
            one.zip(other).is_some_and(|(one, other)| one.is_like(&other) && one.is_handed())
        };

        is_so_with(pair.map(|part| self.draft.hands.own(part, edits(part))))
            || self.are_joined_alike(pair) && is_so_with(pair.map(|part| self.made(part)))
    }

    /// Whether both meet the same parts at the same places, as the two sides of a case do and the
    /// members of a pinwheel do not. The joints of placed parts are held to the drawing already.
    fn are_joined_alike(&self, pair: [PartId; 2]) -> bool {
        let [one, other] = pair.map(|part| self.joints(part));
        pair[0] != pair[1]
            && pair.iter().all(|part| !self.design.scene.poses.contains_key(part))
            && one.len() == other.len()
            && one.len() <= MOST_COMPARED
            && one.iter().all(|joint| other.contains(joint))
    }

    /// Each feature that a connector cuts in a part, with the other parts of that connector.
    fn joints(&self, part: PartId) -> Vec<(Vec<PartId>, Change)> {
        let joints = self.made(part).into_iter().filter_map(|edit| {
            let partners = self.draft.questions[edit.when?.0].parts.iter().copied();
            let partners = partners.filter(|&other| other != part).sorted_unstable().dedup();
            Some((partners.collect(), self.change(edit)))
        });
        joints.collect()
    }

    fn made(&self, part: PartId) -> Vec<&Edit> {
        let edits = self.design.recipes[part].edits.iter();
        edits.filter(|edit| edit.is_made(|asked| self.design.answer(asked, &self.choice))).collect()
    }

    fn change(&self, edit: &Edit) -> Change {
        *edit.change.get(|asked| self.design.answer(asked, &self.choice))
    }

    fn hand(&self, part: PartId, edits: &[&Edit]) -> Option<Hand> {
        let shaping = self.design.shaping(part, &self.choice);
        let changes = edits.iter().map(|edit| (self.change(edit), edit.span)).collect_vec();
        let pieces = Shaping { drawing: &shaping.drawing.finished(), ..shaping }.apply(&changes);
        let piece = pieces.ok()?.into_iter().exactly_one().ok()?;
        Some(Hand::of(shaping.drawing, &piece.shape))
    }
}

fn warning(design: &Design, pair: [PartId; 2]) -> Diagnostic {
    let [one, other] = pair.map(|part| &design.parts[part]);
    let own_name = |name: &'_ str| name.rsplit('.').next().unwrap_or_default().to_owned();
    let (subject, remedy) = match pair[0] == pair[1] {
        true => (
            format!("both pieces of `{}`", one.name),
            format!("declare one, and add `part other: mirror({})`", own_name(&one.name)),
        ),
        false => (
            format!("`{}` and `{}`", one.name, other.name),
            format!("add `mirror({})`", own_name(&other.name)),
        ),
    };

    Diagnostic::warning(&codes::SAME_HAND, format!("{subject} come out alike"))
        .label(other.span, "no way of turning one makes a left and a right of them")
        .help(format!("{remedy}; if they are meant to be alike, add `allow(same_hands)`"))
}
