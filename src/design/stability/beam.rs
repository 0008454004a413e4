//! The stiffness of a beam and of a spring.

use nalgebra::Matrix3;

use super::Vector;
use super::solver::{Stiffness, System};

/// Wood is about this much softer in shear, and across the grain, than along it.
pub const SHEAR_RATIO: f64 = 16.0;

/// A point that moves rigidly with a node.
#[derive(Clone, Copy)]
pub struct Anchor {
    pub node: usize,
    /// From the node to the point.
    pub arm: Vector,
}

impl Anchor {
    /// The motion of the point for a motion of the node.
    pub fn lever(&self) -> Stiffness {
        let mut lever = Stiffness::identity();
        lever.fixed_view_mut::<3, 3>(0, 3).copy_from(&-self.arm.cross_matrix());
        lever
    }
}

/// A spring with these stiffnesses along and about three square axes.
pub fn spring(axes: [Vector; 3], along: [f64; 3], about: [f64; 3]) -> Stiffness {
    let sum = |rates: [f64; 3]| -> Matrix3<f64> {
        axes.iter().zip(rates).map(|(axis, rate)| axis * axis.transpose() * rate).sum()
    };
    let mut spring = Stiffness::zeros();
    spring.fixed_view_mut::<3, 3>(0, 0).copy_from(&sum(along));
    spring.fixed_view_mut::<3, 3>(3, 3).copy_from(&sum(about));
    spring
}

/// Holds a point to the ground.
pub fn ground(system: &mut System, anchor: Anchor, spring: &Stiffness) {
    let lever = anchor.lever();
    system.hold(anchor.node, lever.transpose() * spring * lever);
}

/// Joins two points that coincide.
pub fn join(system: &mut System, [a, b]: [Anchor; 2], spring: &Stiffness) {
    ground(system, a, spring);
    ground(system, b, spring);
    system.couple(a.node, b.node, -(a.lever().transpose() * spring * b.lever()));
}

/// A straight beam of rectangular section.
pub struct Beam {
    /// Along it, across its width and through its thickness.
    pub axes: [Vector; 3],
    pub size: [f64; 3],
    pub modulus: f64,
    /// The shear modulus times the torsion constant.
    pub torsion: f64,
}

impl Beam {
    /// The torsion constant of a solid rectangle.
    pub fn torsion_constant(width: f64, thickness: f64) -> f64 {
        let long = width.max(thickness);
        let short = width.min(thickness);
        let ratio = short / long;
        let fourth = ratio * ratio * ratio * ratio;
        long * short * short * short * (1.0 / 3.0 - 0.21 * ratio * (1.0 - fourth / 12.0))
    }

    /// An Euler-Bernoulli beam is exactly two rigid arms and a spring at its middle.
    pub fn add(&self, system: &mut System, [from, to]: [usize; 2]) {
        let [length, width, thickness] = self.size;
        let stretch = self.modulus * width * thickness / length;
        let bend = |depth: f64| stretch * depth * depth / 12.0;
        let shift = |depth: f64| 12.0 * bend(depth) / (length * length);
        let along = [stretch, shift(width), shift(thickness)];
        let about = [self.torsion / length, bend(thickness), bend(width)];
        let arm = self.axes[0] * (length / 2.0);
        let anchors = [Anchor { node: from, arm }, Anchor { node: to, arm: -arm }];
        join(system, anchors, &spring(self.axes, along, about));
    }
}
