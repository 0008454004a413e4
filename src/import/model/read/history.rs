//! Finds the earlier steps of a body, which FreeCAD can leave beside it as solids of their own.
//!
//! Each feature adds wood or takes some away, so of two steps one lies within the other, and they
//! share much of their outside. A dowel sunk in a board shares none.

use super::body::{Body, LeftOut, Mesh, Model, Reason};
use super::name::{is_a_feature, is_made_up};
use super::space::{Point, area_normal, length, mean, step, unit};

/// In millimetres. It allows for the cutting of curves into triangles.
const NEAR: f64 = 0.1;
const SAMPLES: usize = 32;

/// Pairs of bodies, and triangles, that are looked at before the rest are kept as they are.
const MOST_WORK: usize = 30_000_000;

pub fn leave_out_earlier_steps(model: &mut Model) {
    let bodies = &mut model.bodies;
    let mut steps = nested_steps(bodies);
    if steps.is_empty() {
        return;
    }

    // The finished body keeps a name that someone gave to any of its steps.
    let is_named = |body: &Body| body.name.as_deref().is_some_and(|name| !is_made_up(name));
    let mut is_earlier = vec![false; bodies.len()];
    steps.sort_unstable_by_key(|&[earlier, _]| progress(bodies, earlier));
    for [earlier, later] in steps {
        is_earlier[earlier] = true;
        if is_named(&bodies[earlier]) && !is_named(&bodies[later]) {
            bodies[later].name = bodies[earlier].name.clone();
        }
    }
    for last in last_features(bodies, &is_earlier) {
        is_earlier[last] = true;
    }

    for (body, is_earlier) in std::mem::take(bodies).into_iter().zip(is_earlier) {
        if is_earlier {
            model.left_out.push(LeftOut { name: body.name, reason: Reason::Superseded });
        } else {
            bodies.push(body);
        }
    }
}

/// Nearly every feature adds faces. Among plain boxes and wedges, the pad came first.
fn progress(bodies: &[Body], at: usize) -> (usize, bool, usize) {
    const OF_A_BOX: usize = 12;

    let is_a_pad = bodies[at].name.as_deref().is_some_and(|name| name.starts_with("Pad"));
    (bodies[at].mesh.triangles.len().max(OF_A_BOX), !is_a_pad, at)
}

/// Pairs of an earlier step and a later one.
fn nested_steps(bodies: &[Body]) -> Vec<[usize; 2]> {
    let boxes: Vec<_> = bodies.iter().map(|body| body.mesh.bounds()).collect();
    let volumes: Vec<_> = bodies.iter().map(|body| body.mesh.volume()).collect();

    let mut work = 0;
    let mut steps = Vec::new();
    for (inner, outer) in itertools::iproduct!(0..bodies.len(), 0..bodies.len()) {
        work += 1;
        if work > MOST_WORK {
            break;
        }
        if inner == outer
            || !could_be_steps(boxes[inner], boxes[outer], volumes[inner] / volumes[outer])
        {
            continue;
        }

        let [within, around] = [inner, outer].map(|at| &bodies[at].mesh);
        work += 4 * SAMPLES * (within.triangles.len() + around.triangles.len());
        if lies_within(within, around) {
            let is_earlier = progress(bodies, inner) < progress(bodies, outer);
            steps.push(if is_earlier { [inner, outer] } else { [outer, inner] });
        }
    }
    steps
}

/// Features are written after their body, where it was before it was moved. The last of them is
/// then the body's twin, in another place.
fn last_features(bodies: &[Body], is_earlier: &[bool]) -> Vec<usize> {
    let mut owner = None;
    let mut twins = Vec::new();
    for (at, body) in bodies.iter().enumerate().filter(|&(at, _)| !is_earlier[at]) {
        let size = (body.mesh.triangles.len(), body.mesh.volume());
        if !body.name.as_deref().is_some_and(is_a_feature) {
            owner = Some(size);
        } else if owner
            .take()
            .is_some_and(|(faces, volume)| faces == size.0 && (volume / size.1 - 1.0).abs() < 1e-6)
        {
            twins.push(at);
        }
    }
    twins
}

fn could_be_steps([low, high]: [Point; 2], [least, most]: [Point; 2], share: f64) -> bool {
    let margins = || (0..3).flat_map(|axis| [low[axis] - least[axis], most[axis] - high[axis]]);
    margins().all(|margin| margin > -NEAR)
        && share < 1.001
        && (share > 0.5 || margins().filter(|&margin| margin < NEAR).count() >= 4)
}

/// Tries points that are spread evenly just under the surface of `inner`.
fn lies_within(inner: &Mesh, outer: &Mesh) -> bool {
    let faces = || inner.triangles.iter().map(|&triangle| inner.corners(triangle));
    let spacing = faces().map(|face| length(area_normal(&face))).sum::<f64>() / SAMPLES as f64;

    let (mut passed, mut taken, mut outside) = (0.0, 0, 0);
    for face in faces() {
        let normal = area_normal(&face);
        passed += length(normal);
        let due = ((passed / spacing).round() as usize).saturating_sub(taken);
        if due > 0 {
            outside += if outer.holds(step(mean(&face), unit(normal), -NEAR)) { 0 } else { due };
            taken += due;
        }
    }
    outside <= SAMPLES / 16
}
