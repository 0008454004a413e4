//! Makes one groove of the stretches that several joints need in one side of a blank.

use itertools::Itertools;

use super::block::Block;
use crate::base::geometry::{
    Axis, Channel, ChannelKind, Feature, Form, Shape, Side, Size, Working, third_axis,
};
use crate::base::sort::Sort;
use crate::base::units::{Angle, Length};

/// A groove that may stop short of either end.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub into: Side,
    pub block: Block,
}

/// The shape with its stopped grooves joined up. One that then stops nowhere is a plain channel.
pub fn joined_up(mut shape: Shape) -> Shape {
    let mut stretches = shape.workings().filter_map(Stretch::stopped).collect_vec();
    if stretches.is_empty() {
        return shape;
    }
    shape
        .features
        .retain(|it| !matches!(it, Feature::Working(own) if Stretch::stopped(own).is_some()));

    let mut grooves: Vec<Stretch> = Vec::new();
    stretches.stable_sort_by_key(|stretch| stretch.block.low);
    for stretch in stretches {
        match grooves.iter_mut().find_map(|groove| Some((groove.with(&stretch)?, groove))) {
            Some((longer, groove)) => *groove = longer,
            None => grooves.push(stretch),
        }
    }

    let channels =
        shape.features.iter().filter_map(|feature| Stretch::through(feature, shape.size));
    let channels = channels.collect_vec();
    let is_cut = |groove: &Stretch| {
        channels.iter().any(|channel| (0..3).all(|axis| channel.block.spans(&groove.block, axis)))
    };
    let grooves = grooves.into_iter().filter(|groove| !is_cut(groove));
    let grooves =
        grooves.map(|groove| groove.past_tenons(&shape).feature(shape.size)).collect_vec();
    shape.features.extend(grooves);
    shape
}

impl Stretch {
    /// The groove that a feature is, whether it stops or not.
    pub fn of(feature: &Feature, size: Size) -> Option<Self> {
        match feature {
            Feature::Working(working) => Self::stopped(working),
            Feature::Channel(channel) if channel.kind != ChannelKind::Lap => {
                Self::through(feature, size)
            }
            _ => None,
        }
    }

    fn stopped(working: &Working) -> Option<Self> {
        let Form::Groove { into } = working.form else { return None };
        Some(Self { into, block: working.into() })
    }

    fn through(feature: &Feature, size: Size) -> Option<Self> {
        let Feature::Channel(channel) = feature else { return None };
        let mut block = Block::of_size(size).layer(channel.into, channel.depth);
        [block.low[channel.across], block.high[channel.across]] = channel.span;
        (channel.skew == Angle::ZERO).then_some(Self { into: channel.into, block })
    }

    fn runs(&self) -> impl Iterator<Item = Axis> + use<> {
        let depth = self.into.axis();
        (0..3).filter(move |&axis| axis != depth)
    }

    /// The two as one, if they have one section and no wood between them.
    fn with(&self, other: &Self) -> Option<Self> {
        let along = self.runs().find(|&along| {
            self.into == other.into
                && self.block.as_long_as(&other.block, along) == other.block
                && self.block.within(&other.block).extent(along) >= Length::ZERO
        })?;

        let mut block = self.block;
        block.low[along] = block.low[along].min(other.block.low[along]);
        block.high[along] = block.high[along].max(other.block.high[along]);
        Some(Self { block, ..*self })
    }

    /// A groove that stops beside a tenon runs out, since the wood there is sawn away.
    fn past_tenons(mut self, shape: &Shape) -> Self {
        for tenon in shape.workings() {
            let Form::Tenon { end } = tenon.form else { continue };
            let tenon = Block::from(tenon);
            let run_out = self.block.with(end, tenon.limit(end));
            let is_past_shoulder = tenon.margin(end, &self.block) <= tenon.extent(end.axis());
            if end.axis() != self.into.axis() && is_past_shoulder && !run_out.overlaps(&tenon) {
                self.block = run_out;
            }
        }
        self
    }

    fn feature(&self, size: Size) -> Feature {
        let Self { into, block } = *self;
        let whole = Block::of_size(size);
        let Some(along) = self.runs().find(|&axis| block.spans(&whole, axis)) else {
            return Feature::Working(block.working(Form::Groove { into }));
        };

        let across = third_axis(into.axis(), along);
        let span = [block.low[across], block.high[across]];
        let is_at_edge = span[0] == Length::ZERO || span[1] == size[across];
        let kind = if is_at_edge { ChannelKind::Rabbet } else { ChannelKind::Groove };
        let depth = block.extent(into.axis());
        Feature::Channel(Channel { kind, into, across, span, depth, skew: Angle::ZERO })
    }
}
