//! Puts channels and holes on the blanks of a part.

use super::recipe::inward;
use super::{Change, Shaped, Shaping};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::{Channel, Feature, Hole, Side};
use crate::base::units::Length;

impl Shaped {
    /// Where one side of the blank lies in the part's drawn box.
    fn reach(&self, side: Side) -> Length {
        self.origin[side.axis()] + inward(side, Length::ZERO, self.shape.size)
    }
}

impl Shaping<'_> {
    pub(super) fn add_features(
        &self,
        blanks: &mut [Shaped],
        changes: &[(Change, Span)],
    ) -> Result<(), Diagnostic> {
        let size = self.drawing.size;
        for &(change, span) in changes {
            match change {
                Change::Channel { kind, into, band, depth, skew } => {
                    let channel = Channel {
                        kind,
                        into,
                        across: band.from.axis(),
                        span: band.within(size),
                        depth: depth.unwrap_or(size[into.axis()] / 2),
                        skew: if band.from.is_high() { -skew } else { skew },
                    };
                    let added = self.add_channel(blanks, channel);
                    added.map_err(|why| self.off_the_part(kind.name(), span, why))?;
                }
                Change::Hole { into, diameter, depth, .. } => {
                    let centre = change.centre(size).unwrap_or_default();
                    let depth = depth.unwrap_or(Length(i64::MAX));
                    let added = add_hole(blanks, Hole { into, centre, diameter, depth });
                    added.map_err(|why| self.off_the_part("hole", span, why))?;
                }
                _ => {}
            }
        }

        self.add_workings(blanks, changes)?;
        for blank in blanks {
            blank.shape.features.sort();
            blank.shape.features.dedup();
        }
        Ok(())
    }

    /// Gives each blank what is left on it of a channel in the drawn box.
    fn add_channel(&self, blanks: &mut [Shaped], channel: Channel) -> Result<(), &'static str> {
        let Channel { into, across, span: [low, high], .. } = channel;
        let size = self.drawing.size;
        let along = channel.along();
        if high <= Length::ZERO || low >= size[across] {
            return Err("it lies past the part's side");
        }

        let floor = inward(into, channel.depth, size);
        for blank in blanks {
            let Shaped { origin, shape } = &*blank;
            let depth = (blank.reach(into) - floor) * into.sign() as i64;
            // The walls are placed on the centre line, which moves if the part is narrowed.
            let off_centre = origin[along] + (shape.size[along] - size[along]) / 2;
            let span = [low, high].map(|wall| wall + channel.drift(off_centre) - origin[across]);
            if depth > Length::ZERO
                && let Some(span) = (Channel { span, ..channel }).span_within(shape.size)
            {
                if depth >= shape.size[into.axis()] {
                    return Err("it would cut right through");
                }
                blank.shape.features.push(Feature::Channel(Channel { span, depth, ..channel }));
            }
        }
        Ok(())
    }
}

/// Gives a hole in the drawn box to the first blank that a drill would meet.
fn add_hole(blanks: &mut [Shaped], hole: Hole) -> Result<(), &'static str> {
    let into = hole.into;
    let radius = hole.diameter / 2;
    let holds_it = |blank: &&mut Shaped| {
        Side::ALL.into_iter().filter(|side| side.axis() != into.axis()).all(|side| {
            (blank.reach(side) - hole.centre[side.axis()]) * side.sign() as i64 >= radius
        })
    };

    let outermost = blanks
        .iter_mut()
        .filter(holds_it)
        .max_by_key(|blank| blank.reach(into) * into.sign() as i64);
    let Shaped { origin, shape } = outermost.ok_or("it breaks out of the part's side")?;
    let mut centre: [Length; 3] = std::array::from_fn(|axis| hole.centre[axis] - origin[axis]);
    centre[into.axis()] = inward(into, Length::ZERO, shape.size);
    let depth = hole.depth.min(shape.size[into.axis()]);

    let at = |height: Length| {
        let mut point = centre;
        point[into.axis()] = inward(into, height, shape.size);
        point.map(Length::to_nm)
    };

    if shape
        .slants
        .iter()
        .any(|slant| slant.height(at(Length::ZERO)).min(slant.height(at(depth))) > 0.0)
    {
        return Err("it lies past a slanted side");
    }

    shape.features.push(Feature::Hole(Hole { centre, depth, ..hole }));
    Ok(())
}
