//! The wood that a feature takes out of its blank.

use std::f64::consts::PI;

use crate::base::geometry::{Feature, Form, Hole, Hollow, Plane, Shape, step};
use crate::base::units::Length;
use crate::design::placement::{Frame, Region, trench};

/// A hole is taken for a prism of so many sides, with corners on the axes.
const FACETS: u8 = 8;

/// What `feature` takes from `blank`, which is the solid of `shape`. Empty if that is nothing, or
/// too little to bear on whether the blank holds together.
pub fn of(feature: &Feature, shape: &Shape, blank: &Region) -> Vec<Region> {
    let within = |hollow: Hollow| blank.clone().inside(hollow);
    match feature {
        Feature::Channel(channel) => {
            Vec::from_iter(trench(channel, shape.size, &Frame::WORLD, blank))
        }
        Feature::Hole(hole) if is_wide(hole, shape) => Vec::from_iter(within(bore(hole).collect())),
        Feature::Working(working) if can_sever(working.form) => {
            working.hollows().into_iter().filter_map(within).collect()
        }
        Feature::Hole(_) | Feature::Working(_) => Vec::new(),
    }
}

/// The rest are small holes, or only shape a corner or the end itself.
fn can_sever(form: Form) -> bool {
    !form.is_bored()
        && !matches!(
            form,
            Form::Crown { .. }
                | Form::Round { .. }
                | Form::Tails { .. }
                | Form::Pins { .. }
                | Form::Fingers { .. }
        )
}

/// Whether no feature of a plain block reaches its core, which all that is left then stands on.
/// This settles most blanks without carving them.
pub fn spares_a_core(shape: &Shape, thinnest: Length) -> bool {
    let mut deepest = [Length::ZERO; 6];
    for feature in &shape.features {
        let (into, depth) = match feature {
            Feature::Channel(channel) => (channel.into, channel.depth),
            Feature::Hole(hole) if is_wide(hole, shape) => (hole.into, hole.depth),
            Feature::Working(working) if can_sever(working.form) => return false,
            Feature::Hole(_) | Feature::Working(_) => continue,
        };
        deepest[into as usize] = deepest[into as usize].max(depth);
    }

    let taken = [0, 1, 2].map(|axis| deepest[2 * axis] + deepest[2 * axis + 1]);
    let mut worked = (0..3).filter(|&axis| taken[axis] > Length::ZERO);
    match (worked.next(), worked.next()) {
        (None, _) => true,
        (Some(axis), None) => shape.slants.is_empty() && taken[axis] + thinnest < shape.size[axis],
        _ => false,
    }
}

/// Whether a hole takes more than half of the blank's section.
fn is_wide(hole: &Hole, shape: &Shape) -> bool {
    (0..3).any(|axis| axis != hole.into.axis() && hole.diameter * 2 > shape.size[axis])
}

fn bore(hole: &Hole) -> impl Iterator<Item = Plane> {
    let axis = hole.into.axis();
    let mouth = hole.centre.map(Length::to_nm);
    let floor = mouth[axis] - hole.into.sign() * hole.depth.to_nm();

    let half_facet = PI / f64::from(FACETS);
    let apothem = hole.diameter.to_nm() / 2.0 * libm::cos(half_facet);
    let walls = (0..FACETS).map(move |facet| {
        let bearing = half_facet * f64::from(2 * facet + 1);
        let mut outward = [0.0; 3];
        outward[(axis + 1) % 3] = libm::cos(bearing);
        outward[(axis + 2) % 3] = libm::sin(bearing);
        Plane::through(step(mouth, outward, apothem), outward)
    });
    std::iter::once(Plane::square(hole.into.opposite(), floor)).chain(walls)
}
