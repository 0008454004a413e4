//! One line as the grammar reads it. A line says more than a step needs, and must agree with itself.

use unicode_normalization::UnicodeNormalization;

use super::clause::Clause;
use super::{Buy, Cut, CutPiece, Guide, Measure, MillWork, Piece, Pose, Settings, Stacking, Step};
use crate::base::geometry::Side;
use crate::base::units::{Angle, Length};

/// A range repeats its stem, so a long one would make a short line fill the memory.
const LONGEST_STEM: usize = 32;

pub enum Line {
    Format(u32),
    Set(String, String),
    Choose(String, String),
    Setup(String, Vec<Setting>),
    /// The first and last of the names that the purchase still lacks.
    BuyRange([String; 2], Buy),
    Cut(Sawing),
    /// Its verb, its part and its clauses.
    Work(String, Piece, Vec<Clause>),
    /// Its pieces, and its work or what is wrong with that.
    Mill(Vec<Listed>, Result<MillWork, String>),
    Step(Step),
}

pub enum Listed {
    One(Piece),
    /// The first and the last, as in `r1 to r12`.
    Range([String; 2]),
}

#[derive(Clone, Copy)]
pub enum Setting {
    Stop(Length),
    Fence(Length),
    Miter(Angle),
    Bevel(Angle),
    Depth(Length),
    Bit(Length),
}

/// What is left on the measured side of the blade, and on the other.
pub type Sides = [Option<Piece>; 2];

pub struct Sawing {
    pub stacking: Stacking,
    pub pieces: Vec<Piece>,
    pub up: Side,
    pub against: Against,
    pub sides: Vec<Sides>,
}

pub enum Against {
    RipFence(Side),
    Crosscut { fence: Option<Side>, along: Option<Side>, from: Side, measure: Measure },
}

/// The name with its accents composed, as the design has it however it was typed.
pub fn composed(name: &str) -> String {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}

/// `b12` as `b` and 12. A number with a zero in front is not one that a range counts through.
fn numbered(name: &str) -> Option<(&str, u32)> {
    let stem = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let digits = Some(&name[stem.len()..]).filter(|digits| !digits.starts_with('0'))?;
    Some((stem, digits.parse().ok()?)).filter(|_| stem.len() <= LONGEST_STEM)
}

/// Whether a range counts from `one` straight to `next`.
pub fn follows(one: &str, next: &str) -> bool {
    let wanted = numbered(one).map(|(stem, number)| (stem, number.wrapping_add(1)));
    wanted.is_some() && wanted == numbered(next)
}

/// The names in `b1 to b12`, if there are at most `most`.
pub fn range([first, last]: &[String; 2], most: usize) -> Result<Vec<String>, String> {
    match numbered(first).zip(numbered(last)) {
        Some(((stem, low), (same, high))) if stem == same && low <= high => {
            if (high - low) as usize >= most {
                return Err("a plan buys at most 1,000,000 pieces".into());
            }
            Ok((low..=high).map(|number| format!("{stem}{number}")).collect())
        }
        _ => Err("a range counts up from one short name to another, as in `b1 to b12`".into()),
    }
}

/// Each piece of a list, if there are at most `most`.
pub fn pieces(listed: Vec<Listed>, most: usize) -> Result<Vec<Piece>, String> {
    let mut pieces = Vec::new();
    for one in listed {
        match one {
            Listed::One(piece) => pieces.push(piece),
            Listed::Range(ends) => {
                let names = range(&ends, most.saturating_sub(pieces.len()))?;
                pieces.extend(names.into_iter().map(Piece::Stock));
            }
        }
    }
    Ok(pieces)
}

pub fn settings(written: &[Setting]) -> Result<Settings, String> {
    let (mut guide, mut miter, mut bevel, mut depth, mut bit) = Default::default();
    for &setting in written {
        let (is_repeated, what) = match setting {
            Setting::Stop(at) => (fill(&mut guide, Guide::Stop(at)), "stop or fence"),
            Setting::Fence(at) => (fill(&mut guide, Guide::Fence(at)), "stop or fence"),
            Setting::Miter(angle) => (fill(&mut miter, angle), "miter"),
            Setting::Bevel(angle) => (fill(&mut bevel, angle), "bevel"),
            Setting::Depth(length) => (fill(&mut depth, length), "depth"),
            Setting::Bit(length) => (fill(&mut bit, length), "bit"),
        };
        if is_repeated {
            return Err(format!("a set-up has only one {what}"));
        }
    }

    let miter = miter.unwrap_or_default();
    let bevel = bevel.unwrap_or_default();
    Ok(Settings { guide, miter, bevel, depth, bit })
}

/// Whether the slot was already full.
fn fill<T>(slot: &mut Option<T>, value: T) -> bool {
    slot.replace(value).is_some()
}

impl Sawing {
    /// The cut, at a saw whose stop or fence is `guide`.
    pub fn into_cut(self, guide: Option<Guide>) -> Result<Cut, String> {
        let Self { stacking, pieces, up, against, sides } = self;
        let (from, measure, at_the_back) = match (against, guide) {
            (Against::RipFence(_), Some(Guide::Stop(_))) => {
                return Err("a stop is set, so say which side goes `to stop`".into());
            }
            (Against::RipFence(from), _) => (from, Measure::Guided, [None; 2]),
            (Against::Crosscut { measure: Measure::Guided, .. }, Some(Guide::Fence(_))) => {
                return Err("a rip fence is set, so no side goes `to stop`".into());
            }
            (Against::Crosscut { fence, along, from, measure }, _) => {
                (from, measure, [fence, along])
            }
        };

        let pose = Pose { up, from };
        if up.axis() != from.axis()
            && let Some(said) = at_the_back.into_iter().flatten().find(|&side| side != pose.fence())
        {
            let [up, from, fence, said] = [up, from, pose.fence(), said].map(Side::name);
            return Err(format!(
                "with `{up}` up and `{from}` on the left, `{fence}` is at the back, not `{said}`"
            ));
        }

        if pieces.len() != sides.len() {
            return Err("each piece of a stack needs its own two sides, with `;` between".into());
        }

        let pieces = pieces.into_iter().zip(sides);
        let pieces = pieces.map(|(piece, [measured, rest])| CutPiece { piece, measured, rest });
        Ok(Cut { pose, measure, stacking, pieces: pieces.collect() })
    }
}
