//! Whether a blank is still one solid, of its full size, once its channels and holes are cut.

use itertools::{Itertools, iproduct};

use super::{Inspection, cavity};
use crate::base::diagnostic::{Diagnostic, Span, listed};
use crate::base::geometry::{Feature, Form, Plane, Shape, Side, dot};
use crate::base::sort::Sorted;
use crate::base::units::Length;
use crate::design::placement::{Edit, Frame, Index, Region, TOUCH};
use crate::design::{Change, PartId, QuestionId, Shaped, codes};

/// A blank that is carved into more convex chunks than this is not looked at further.
const MOST_CHUNKS: usize = 2_000;

/// How far a face is pushed out, to see what lies against it.
const REACH: f64 = 4.0 * TOUCH;

/// What some features do to a blank between them.
struct Damage {
    /// The side that they take off, unless they cut the blank apart.
    lost_side: Option<Side>,
    features: Vec<Feature>,
}

/// An edit that makes a feature.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Cause {
    connector: Option<QuestionId>,
    span: Span,
}

impl Inspection<'_> {
    pub(super) fn check_whole(self, part: PartId, blank: &Shaped) -> Result<(), Diagnostic> {
        let Some(Damage { lost_side, features }) = damage(&blank.shape) else { return Ok(()) };
        let causes = features.iter().flat_map(|feature| {
            self.causes(part, blank, feature).into_iter().map(move |cause| (cause, feature.noun()))
        });
        let causes = causes.unique().stable_sorted_by_key(|(cause, _)| cause.span).collect_vec();

        let connectors = causes.iter().filter_map(|(cause, _)| cause.connector).unique();
        let connectors = connectors.map(|asked| self.connector_name(asked)).collect_vec();
        let by_whom = match connectors[..] {
            [] => String::new(),
            _ => format!(" by {}", listed(connectors, "and")),
        };
        let name = self.name(part);
        let message = match lost_side {
            Some(side) => format!("`{name}.{}` is cut right off{by_whom}", side.name()),
            None => format!("`{name}` is cut in two{by_whom}"),
        };

        let mut error = Diagnostic::error(&codes::SEVERED, message);
        for (index, (cause, noun)) in causes.iter().enumerate() {
            let remark = match index {
                0 if causes.len() == 1 => format!("this {noun} goes right through"),
                0 => format!("this {noun}"),
                _ => format!("meets this {noun}"),
            };
            error = error.label(cause.span, remark);
        }
        Err(error
            .label(self.design.parts[part].span, "this part")
            .help("make the cuts shallower or move them apart, or use thicker wood"))
    }

    fn connector_name(&self, question: QuestionId) -> &str {
        let answers = &self.design.questions[question];
        &self.design.decisions[answers.decision].names[answers.column]
    }

    /// The edits that cut into the same side as `feature`, at the same place.
    fn causes(self, part: PartId, blank: &Shaped, feature: &Feature) -> Vec<Cause> {
        let answer = self.answer();
        let recipe = self.recipe(part);
        let size = recipe.drawing.get(answer).size;
        let is_channel = |into: Side, across: usize, [low, high]: [Length; 2]| {
            let Feature::Channel(own) = feature else { return false };
            let [from, to] = own.span.map(|wall| wall + blank.origin[own.across]);
            (own.into, own.across) == (into, across) && low < to && from < high
        };

        let written = recipe.made_edits(&answer).filter(|edit| match edit.change.get(answer) {
            Change::Channel { into, band, .. } => {
                is_channel(*into, band.from.axis(), band.within(size))
            }
            Change::Work(marking) => {
                let drawn = marking.on(size, blank.origin, blank.shape.size);
                matches!(feature, Feature::Working(own) if drawn.within(blank.shape.size) == Some(*own))
            }
            change => {
                matches!(feature, Feature::Hole(hole) if change.drills(hole, blank.origin, size))
            }
        });
        let written = written
            .map(|edit| Cause { connector: edit.when.map(|(asked, _)| asked), span: edit.span });

        let found = recipe.found_edits(&answer).filter_map(|(join, edit)| {
            let is_cause = match (edit, feature) {
                (Edit::Channel { channel, .. }, _) => {
                    is_channel(channel.into, channel.across, channel.span)
                }
                (Edit::Feature(Feature::Working(found)), Feature::Working(own)) => {
                    found.form == own.form
                }
                (Edit::Feature(Feature::Working(found)), Feature::Channel(own)) => {
                    found.form == Form::Groove { into: own.into }
                }
                _ => false,
            };
            let (asked, _) = join.when?;
            let span = self.design.questions[asked].span;
            is_cause.then_some(Cause { connector: Some(asked), span })
        });
        written.chain(found).collect()
    }
}

fn damage(shape: &Shape) -> Option<Damage> {
    if cavity::spares_a_core(shape, Length::nearest(TOUCH)) {
        return None;
    }
    let blank = Region::of(shape, &Frame::WORLD);
    let cavities = shape.features.iter().flat_map(|feature| {
        cavity::of(feature, shape, &blank).into_iter().map(|one| (*feature, one))
    });
    let cavities = cavities.collect_vec();

    let mut chunks = vec![blank.clone()];
    for (_, cavity) in &cavities {
        chunks = chunks.iter().flat_map(|chunk| chunk.without(cavity)).collect();
        if chunks.len() > MOST_CHUNKS {
            return None;
        }
    }
    let blamed = |is_to_blame: &dyn Fn(&Region) -> bool| {
        let blamed = cavities.iter().filter(|(_, cavity)| is_to_blame(cavity));
        blamed.map(|(feature, _)| *feature).collect_vec()
    };

    let [held, loose] = first_solid_and_rest(&chunks);
    if held.is_empty() || !loose.is_empty() {
        let borders = |cavity: &Region, wood: &[&Region]| {
            wood.is_empty() || wood.iter().any(|chunk| adjoins(cavity, chunk))
        };
        let features = blamed(&|cavity| borders(cavity, &held) && borders(cavity, &loose));
        return Some(Damage { lost_side: None, features });
    }

    // One channel may take a whole side, to thin a part or to blunt a point. Two do so by mistake.
    Side::ALL.into_iter().find_map(|side| {
        let outward = Frame::WORLD.outward(side);
        let (_, full) = blank.solid.reach(outward);
        let reaches = |wood: &Region| wood.solid.reach(outward).1 >= full - TOUCH;
        let takes_it_alone = |(_, cavity): &(_, Region)| !blank.without(cavity).iter().any(reaches);
        let is_a_face = blank.has_face(&Plane { normal: outward, offset: full });

        let is_lost = is_a_face && !chunks.iter().any(reaches);
        (is_lost && !cavities.iter().any(takes_it_alone))
            .then(|| Damage { lost_side: Some(side), features: blamed(&reaches) })
    })
}

/// The chunks that hang together with the first, and those that do not.
fn first_solid_and_rest(chunks: &[Region]) -> [Vec<&Region>; 2] {
    let index = Index::new(chunks.iter().map(|chunk| &chunk.solid));
    let mut is_held = (0..chunks.len()).map(|chunk| chunk == 0).collect_vec();
    let mut waiting = (0..chunks.len()).take(1).collect_vec();
    while let Some(chunk) = waiting.pop() {
        for other in index.near(&chunks[chunk].solid, REACH) {
            if !is_held[other] && adjoins(&chunks[chunk], &chunks[other]) {
                is_held[other] = true;
                waiting.push(other);
            }
        }
    }

    [true, false].map(|wanted| {
        chunks.iter().zip(&is_held).filter(|(_, is)| **is == wanted).map(|(it, _)| it).collect()
    })
}

/// Whether two regions share some of a face. To meet along a line is not enough.
fn adjoins(one: &Region, other: &Region) -> bool {
    let is_back_to_back = |(ours, theirs): &(&Plane, &Plane)| {
        dot(ours.normal, theirs.normal) < -1.0 + 1e-9
            && (ours.offset + theirs.offset).abs() <= TOUCH
    };
    iproduct!(one.planes(), other.planes()).filter(is_back_to_back).any(|(ours, theirs)| {
        let pushed_out = |face: &Plane| if face == ours { face.raised(REACH) } else { *face };
        let reached = other.clone().inside(one.planes().iter().map(pushed_out));
        reached.is_some_and(|reached| reached.has_face(theirs))
    })
}
