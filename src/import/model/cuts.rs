//! What a woodworker calls a box of wood that is taken out of a blank.

use itertools::Itertools;

use super::block::{Block, SLACK, others};
use crate::base::geometry::{Axis, Channel, ChannelKind, Feature, Form, Side, Size, Working};
use crate::base::units::{Angle, Length};

/// A part up to this wide can stand on edge to be lapped, up to this deep. Others are notched.
const WIDEST_ON_EDGE: Length = Length::mm(200);
const DEEPEST_LAP: Length = Length::mm(50);

/// An opening this wide is sawn out, and a narrower one is a mortise.
const NARROWEST_CUTOUT: Length = Length::mm(30);

/// The feature that clears `cavity`, if it is open to a side. Its corners have `radius`.
pub fn of_cavity(cavity: Block, size: Size, radius: Length) -> Option<Feature> {
    let (whole, extent) = (Block::of_size(size), cavity.size());
    let through = (0..3).filter(|&axis| cavity.spans(axis, &whole)).at_most_one().ok()?;
    let is_open = |side: &Side| Some(side.axis()) != through && cavity.reaches(*side, &whole);
    let open = Side::ALL.into_iter().filter(is_open).collect_vec();
    // A step along an edge is cut from the face, unless it is much deeper that way.
    let depth = |side: &Side| extent[side.axis()] / if side.axis() == 2 { 2 } else { 1 };
    let into = open.iter().copied().min_by_key(depth);

    let form = match (through, into) {
        (None, None) => return None,
        (Some(2), None)
            if radius > Length::ZERO || extent[0].min(extent[1]) >= NARROWEST_CUTOUT =>
        {
            Form::Cutout { through: 2, radius }
        }
        (Some(axis), None) => Form::Mortise { into: Side::new(axis, false) },
        (Some(2), Some(into))
            if into.axis() == 0 || size[1] > WIDEST_ON_EDGE || extent[1] > DEEPEST_LAP =>
        {
            Form::Notch { through: 2 }
        }
        (Some(along), Some(into)) => return Some(channel(cavity, size, into, along, open.len())),
        (None, Some(into)) => {
            let [a, b] = others(into.axis()).map(|axis| extent[axis]);
            let is_long = a.max(b) > a.min(b) * 8 && extent[into.axis()] <= a.min(b) * 2;
            if open.len() == 1 && !is_long { Form::Mortise { into } } else { Form::Groove { into } }
        }
    };
    Some(Feature::Working(Working { form, low: cavity.low, high: cavity.high }))
}

fn channel(cavity: Block, size: Size, into: Side, along: Axis, open_sides: usize) -> Feature {
    let across = 3 - into.axis() - along;
    let depth = cavity.size()[into.axis()];
    let is_half = (depth * 2 - size[into.axis()]).abs() <= SLACK;
    let kind = match along {
        1 | 2 if is_half && size[1] <= WIDEST_ON_EDGE && cavity.size()[across] > depth => {
            ChannelKind::Lap
        }
        _ if open_sides > 1 => ChannelKind::Rabbet,
        0 => ChannelKind::Groove,
        _ => ChannelKind::Dado,
    };
    let span = [cavity.low[across], cavity.high[across]];
    Feature::Channel(Channel { kind, into, across, span, depth, skew: Angle::ZERO })
}

/// The box that a feature lies in. A tenon's is all of its end.
pub fn block_of(feature: &Feature, size: Size) -> Block {
    let whole = Block::of_size(size);
    let deep = |block: Block, into: Side, depth: Length| {
        block.with_limit(into.opposite(), whole.limit(into) - depth * into.sign() as i64)
    };

    match *feature {
        Feature::Channel(channel) => {
            let drift = channel.drift(size[channel.along()] / 2).abs();
            let mut block = deep(whole, channel.into, channel.depth);
            block.low[channel.across] = channel.span[0] - drift;
            block.high[channel.across] = channel.span[1] + drift;
            block
        }
        Feature::Hole(hole) => {
            let [low, high] =
                [-1, 1].map(|sign| hole.centre.map(|at| at + hole.diameter * sign / 2));
            deep(Block { low, high }.with_span(hole.into.axis(), &whole), hole.into, hole.depth)
        }
        Feature::Working(Working { form: Form::Tenon { end }, low, high }) => {
            whole.with_span(end.axis(), &Block { low, high })
        }
        Feature::Working(Working { low, high, .. }) => Block { low, high },
    }
}

/// The features as the language will take them together.
pub fn reconciled(mut features: Vec<Feature>, size: Size) -> Vec<Feature> {
    for end in [Side::Start, Side::End] {
        if let Some((fingers, slots)) = fingers(&features, size, end) {
            features.retain(|feature| !slots.contains(feature));
            features.push(fingers);
        }
    }

    for number in 0..features.len() {
        let own = block_of(&features[number], size);
        let meets = |other: &Feature| match *other {
            Feature::Working(Working { form: Form::Groove { .. }, .. }) => false,
            Feature::Working(Working { low, high, .. }) => {
                *other != features[number] && own.shared(&Block { low, high }).is_some()
            }
            _ => false,
        };
        if let Some(groove) =
            as_groove(&features[number], size).filter(|_| features.iter().any(meets))
        {
            features[number] = groove;
        }
    }
    features
}

/// A blind mortise as a stopped groove, which may run into anything. A mortise must have all its walls.
pub fn as_groove(feature: &Feature, size: Size) -> Option<Feature> {
    match *feature {
        Feature::Working(working @ Working { form: Form::Mortise { into }, .. })
            if !working.spans(into.axis(), size) =>
        {
            Some(Feature::Working(Working { form: Form::Groove { into }, ..working }))
        }
        _ => None,
    }
}

/// A box joint, with the notches that it stands for.
fn fingers(features: &[Feature], size: Size, end: Side) -> Option<(Feature, Vec<Feature>)> {
    let whole = Block::of_size(size);
    let is_slot = |feature: &&Feature| {
        let block = block_of(feature, size);
        block.reaches(end, &whole) && block.spans(2, &whole) && block.size()[0] * 3 < size[0]
    };
    let slots = features.iter().filter(is_slot).copied().collect_vec();
    let blocks = slots
        .iter()
        .map(|slot| block_of(slot, size))
        .sorted_unstable_by_key(|it| it.low[1])
        .collect_vec();

    let first = *blocks.first()?;
    let is_outer = first.low[1] > SLACK;
    let count = blocks.len() + usize::from(is_outer);
    let bands = 2 * count as i64 - 1;
    let is_in_step = blocks.iter().zip(0..).all(|(block, place)| {
        let mut expected = first;
        expected.low[1] = size[1] * (2 * place + i64::from(is_outer)) / bands;
        expected.high[1] = expected.low[1] + size[1] / bands;
        block.matches(&expected)
    });

    let Block { low, high } = whole.with_span(0, &first);
    let form = Form::Fingers { end, across: 1, count: count as u32, is_outer };
    (count >= 3 && is_in_step).then_some((Feature::Working(Working { form, low, high }), slots))
}
