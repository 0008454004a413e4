//! Takes the noise of trigonometry out of a blank, so that equal parts come out equal.

use crate::base::geometry::{Feature, Shape, Side, Slope};
use crate::base::units::{Angle, Length, Unit};

/// The farthest that rounding carries a size from the figure that it stands for.
const NOISE: Length = Length(200);

/// The round figure that `length` is all but equal to, if there is one.
fn meant(length: Length, unit: Unit) -> Option<Length> {
    let step = if unit == Unit::Inch { Length::INCH / 64 } else { Length::MM / 100 };
    Some(length.round_to(step)).filter(|&round| (round - length).abs() <= NOISE)
}

/// The slopes of the two ends, if the blank has no other slant.
fn slopes(shape: &Shape) -> Option<[Slope; 2]> {
    let mut slopes = [Slope::default(); 2];
    for slant in &shape.slants {
        let [along, across, up] = slant.normal;
        let end = Side::new(0, along > 0.0);
        let angle = |lean: f64| Angle::from_radians(libm::atan2(lean, along.abs()));
        let slope = Slope { miter: angle(across), bevel: angle(up) };
        let off = (slope.plane(end, shape.size)?.offset - slant.offset).abs();
        let is_first = std::mem::replace(&mut slopes[end as usize], slope) == Slope::default();
        if along.abs() < 0.01 || off > NOISE.to_nm() || !is_first {
            return None;
        }
    }

    Some(slopes)
}

/// The blank with its sizes moved by at most a twenty-thousandth of an inch.
pub fn rounded(shape: Shape, unit: Unit) -> Shape {
    let Some(slopes) = slopes(&shape) else { return shape };
    let grain = if unit == Unit::Inch { Length::INCH / 10_000 } else { Length::MM / 1_000 };
    let round = |length: Length, is_slanted: bool| {
        meant(length, unit).unwrap_or(if is_slanted { length.round_to(grain) } else { length })
    };
    let is_slanted = !shape.slants.is_empty();
    let size = [round(shape.size[0], is_slanted), shape.size[1], shape.size[2]];

    let features = shape.features.into_iter().map(|feature| match feature {
        Feature::Channel(mut channel) => {
            let before = shape.size[channel.across];
            let after = size[channel.across];
            channel.span = channel.span.map(|wall| match wall == before {
                true => after,
                false => round(wall, is_slanted || channel.skew != Angle::ZERO),
            });
            Feature::Channel(channel)
        }
        Feature::Hole(mut hole) => {
            if hole.into == Side::End {
                hole.centre[0] = size[0];
            }
            Feature::Hole(hole)
        }
        Feature::Working(mut working) => {
            // What is worked at the end stays with it.
            if working.high[0] == shape.size[0] {
                working.high[0] = size[0];
            }
            Feature::Working(working)
        }
    });
    Shape { features: features.collect(), ..Shape::with_ends(size, slopes) }
}
