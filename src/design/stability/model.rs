//! Builds the frame for a structure and finds how far it moves.

use super::beam::{self, Anchor};
use super::contact::{Patch, REACH, contacts};
use super::grid::Grid;
use super::solver::{Motion, Stiffness, System};
use super::{Body, MM, Place, Structure, Vector};
use crate::base::units::Length;
use crate::design::placement::Region;

/// The farthest that any point moves, or `None` if the structure does not stand under its loads.
/// `rigidity` gives the joint between two bodies, from near 0 for a hinge to 1 for solid wood.
pub fn deflection(structure: &Structure, rigidity: impl Fn(usize, usize) -> f64) -> Option<Length> {
    let Structure { bodies, loads, supports } = structure;
    let regions: Vec<_> = bodies.iter().map(|body| Region::of(&body.shape, &body.frame)).collect();
    let contacts = contacts(bodies, &regions, rigidity);
    let mut held = if supports.is_empty() { feet(bodies, &regions) } else { Vec::new() };
    for support in supports {
        let points = points_on(bodies, &support.at).into_iter();
        held.extend(points.map(|(body, point)| (body, point, support.fixed)));
    }
    let pushed: Vec<_> = loads.iter().map(|load| points_on(bodies, &load.on)).collect();

    let mut stations = vec![Vec::new(); bodies.len()];
    held.iter().for_each(|&(body, point, _)| stations[body].push(point));
    for contact in &contacts {
        let [a, b] = contact.bodies;
        for (one, other) in [(a, b), (b, a)] {
            let points = contact.points.iter();
            stations[one].extend(points.map(|&at| station(&bodies[one], &bodies[other], at)));
        }
    }
    pushed.iter().flatten().for_each(|&(body, point)| stations[body].push(point));
    let mut grids = Vec::new();
    let mut nodes = 0;
    for (body, stations) in bodies.iter().zip(&stations) {
        let grid = Grid::new(body, stations, nodes);
        nodes = grid.nodes().end;
        grids.push(grid);
    }

    let mut system = System::new(nodes);
    grids.iter().for_each(|grid| grid.add_beams(&mut system));
    for contact in &contacts {
        let [a, b] = contact.bodies;
        for &point in &contact.points {
            let anchor = |one: usize, other: usize| {
                grids[one].anchor(station(&bodies[one], &bodies[other], point), point)
            };
            beam::join(&mut system, [anchor(a, b), anchor(b, a)], &contact.spring);
        }
    }
    for (body, point, fixed) in held {
        beam::ground(&mut system, grids[body].anchor(point, point), &grip(&bodies[body], fixed));
    }
    for support in supports.iter().filter(|support| support.at.side.is_none()) {
        for &body in &support.at.bodies {
            let grip = grip(&bodies[body], support.fixed);
            grids[body].nodes().for_each(|node| system.hold(node, grip));
        }
    }
    for (load, points) in loads.iter().zip(pushed) {
        let force = Vector::from(load.force);
        for &(body, point) in &points {
            push(&mut system, grids[body].anchor(point, point), force / points.len() as f64);
        }
        if load.on.side.is_none() {
            let area = |body: usize| bodies[body].size().x * bodies[body].size().y;
            let whole: f64 = load.on.bodies.iter().map(|&body| area(body)).sum();
            for &body in &load.on.bodies {
                grids[body].spread(&mut system, force * (area(body) / whole));
            }
        }
    }
    let moved = system.solve()?.into_iter().map(|motion| motion.fixed_rows::<3>(0).norm());
    // Rounded, so that mirror images tie.
    let micron = Length::MM / 1_000;
    Some(Length::nearest((moved.fold(0.0, f64::max) * MM).min(1e15)).round_to(micron))
}

/// The points that stand for a side of some bodies. A whole body has none.
fn points_on(bodies: &[Body], place: &Place) -> Vec<(usize, Vector)> {
    let Some(side) = place.side else { return Vec::new() };
    let points = |&body: &usize| {
        Patch::side(&bodies[body], side).points().into_iter().map(move |point| (body, point))
    };
    place.bodies.iter().flat_map(points).collect()
}

/// Where the bodies touch the floor. They are free to turn there.
fn feet(bodies: &[Body], regions: &[Region]) -> Vec<(usize, Vector, bool)> {
    let floor = regions.iter().map(|region| region.solid.bounds().0[2]).fold(f64::MAX, f64::min);
    let foot = |body: usize| {
        let lowest = regions[body].solid.corners().filter(|corner| corner[2] <= floor + REACH);
        let points = Patch::around(&bodies[body], lowest).map_or(Vec::new(), |foot| foot.points());
        points.into_iter().map(move |point| (body, point, false))
    };
    (0..bodies.len()).flat_map(foot).collect()
}

/// Where `body` takes a joint at `point`. Two beams bend right up to where their axes cross.
fn station(body: &Body, other: &Body, point: Vector) -> Vector {
    let ours = body.axis(0);
    let theirs = other.axis(0);
    let cosine = ours.dot(&theirs);
    if body.is_panel() || other.is_panel() || cosine.abs() > 0.95 {
        return point;
    }

    let centre = |one: &Body| one.world(one.size() / 2.0);
    let apart = centre(other) - centre(body);
    let along = (apart.dot(&ours) - cosine * apart.dot(&theirs)) / (1.0 - cosine * cosine);
    let crossing = centre(body) + ours * along;
    let is_near = (crossing - point).dot(&ours).abs() <= other.size().y + other.size().z;
    if is_near { crossing } else { point }
}

/// A spring far stiffer than the body that it holds.
fn grip(body: &Body, fixed: bool) -> Stiffness {
    let depth = body.size().y.max(body.size().z);
    let along = 100.0 * body.stiffness(0) * depth;
    let about = if fixed { along * depth * depth } else { 0.0 };
    Stiffness::from_diagonal(&Motion::new(along, along, along, about, about, about))
}

fn push(system: &mut System, anchor: Anchor, force: Vector) {
    let force = Motion::new(force.x, force.y, force.z, 0.0, 0.0, 0.0);
    system.push(anchor.node, anchor.lever().transpose() * force);
}
