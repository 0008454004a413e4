//! What can be seen of some solids from one direction, with all that is hidden taken out exactly.

use itertools::Itertools;

use crate::base::geometry::{Plane, Point, dot, step};
use crate::base::sort::Sort;
use crate::design::placement::{Frame, TOUCH};
use crate::output::model::{Carving, Facet, Flush, bounds};

/// Towards the viewer, whose x is to the right and whose y is up.
const EYE: Point = [0.0, 0.0, 1.0];
/// A face that looks at the viewer by less than this is seen edge on.
const EDGE_ON: f64 = 1e-6;
/// How far a face reaches past its sides when it hides lines, so that none shows through a seam.
const LAP: f64 = 1_000.0;

pub type Line = [Point; 2];

/// Solids in the viewer's frame.
pub struct Sight<'a> {
    bodies: Vec<Body<'a>>,
}

struct Body<'a> {
    carving: &'a Carving,
    frame: Frame,
    bounds: [Point; 2],
    /// Its faces that look at the viewer.
    screens: Vec<Screen>,
}

struct Screen {
    facet: Facet,
    bounds: [Point; 2],
    /// They bound all that it hides. The first is its own.
    shadow: Vec<Plane>,
}

/// Lines, parted into what is in sight and what is behind something.
#[derive(Default)]
pub struct Lines {
    pub seen: Vec<Line>,
    pub hidden: Vec<Line>,
}

/// Whether something in the box `front` could hide something in the box `back`.
fn may_hide(front: &[Point; 2], back: &[Point; 2]) -> bool {
    front[1][2] > back[0][2]
        && (0..2).all(|axis| {
            front[0][axis] <= back[1][axis] + LAP && back[0][axis] <= front[1][axis] + LAP
        })
}

impl Screen {
    fn new(facet: Facet) -> Self {
        let shadow = [facet.plane().raised(-TOUCH)].into_iter().chain(facet.walls(EYE)).collect();
        Self { bounds: bounds(facet.corners.iter().copied()), shadow, facet }
    }

    /// The stretch of a line that it hides, as shares of the line's length.
    fn covers(&self, [from, to]: Line) -> Option<[f64; 2]> {
        let mut stretch = [0.0_f64, 1.0];
        for plane in &self.shadow {
            let [here, there] = [from, to].map(|at| plane.height(at) - LAP);
            match (here > 0.0, there > 0.0) {
                (true, true) => return None,
                (true, false) => stretch[0] = stretch[0].max(here / (here - there)),
                (false, true) => stretch[1] = stretch[1].min(here / (here - there)),
                (false, false) => {}
            }
        }
        (stretch[0] < stretch[1]).then_some(stretch)
    }
}

impl<'a> Sight<'a> {
    /// Each carving comes with the motion that takes it into the viewer's frame.
    pub fn new(carvings: impl IntoIterator<Item = (&'a Carving, Frame)>) -> Self {
        let body = |(carving, frame): (&'a Carving, Frame)| {
            let facets = carving.mesh.facets.iter();
            let facing = facets.filter(|facet| frame.direction(facet.normal)[2] > EDGE_ON);
            let screens = facing.map(|facet| Screen::new(facet.moved(&frame))).collect();
            let bounds = bounds(carving.mesh.corners.iter().map(|&at| frame.point(at)));
            Body { carving, frame, bounds, screens }
        };
        Self { bodies: carvings.into_iter().map(body).collect() }
    }

    pub fn bounds(&self) -> [Point; 2] {
        bounds(self.bodies.iter().flat_map(|body| body.bounds))
    }

    pub fn bodies(&self) -> usize {
        self.bodies.len()
    }

    /// What is in sight of a line that belongs to no body.
    pub fn trace(&self, line: Line) -> Vec<Line> {
        let mut lines = Lines::default();
        lines.add(line, &self.bodies.iter().flat_map(|body| &body.screens).collect_vec());
        lines.seen
    }

    /// The faces that may hide some of one body.
    fn before(&self, body: &Body) -> Vec<&Screen> {
        let others = self.bodies.iter().filter(|other| may_hide(&other.bounds, &body.bounds));
        let screens = others.flat_map(|other| &other.screens);
        screens.filter(|screen| may_hide(&screen.bounds, &body.bounds)).collect()
    }

    /// What is in sight of the faces of one body, in convex pieces.
    pub fn faces(&self, index: usize) -> Vec<Facet> {
        let body = &self.bodies[index];
        let before = self.before(body);
        let left = |own: &Screen| {
            let screens = before.iter().filter(|screen| may_hide(&screen.bounds, &own.bounds));
            screens.fold(vec![own.facet.clone()], |left, screen| {
                left.into_iter().flat_map(|it| it.without(&screen.shadow, Flush::Never)).collect()
            })
        };
        body.screens.iter().flat_map(left).collect()
    }

    /// The edges of one body, and the mouths of its holes that are wider than `least_hole`.
    pub fn lines(&self, index: usize, least_hole: f64) -> Lines {
        let body @ Body { carving, frame, .. } = &self.bodies[index];
        let before = self.before(body);
        let is_facing = |normal: Point| dot(frame.direction(normal), EYE) > EDGE_ON;
        let is_away = |normal: Point| dot(frame.direction(normal), EYE) < -EDGE_ON;
        let mut lines = Lines::default();

        for edge in &carving.mesh.edges {
            let [one, other] = edge.normals;
            let is_contour = is_facing(one) != is_facing(other) || !is_facing(one) && !is_away(one);
            let line = edge.ends.map(|at| frame.point(at));
            match (edge.is_smooth && !is_contour, is_away(one) && is_away(other)) {
                (true, _) => {}
                (false, true) => lines.hidden.push(line),
                (false, false) => lines.add(line, &before),
            }
        }

        let bores = carving.bores.iter().filter(|bore| bore.diameter > least_hole);
        for mouth in bores.flat_map(|bore| &bore.mouths).filter(|mouth| is_facing(mouth.normal)) {
            mouth.moved(frame).sides().for_each(|line| lines.add(line, &before));
        }
        lines
    }
}

impl Lines {
    fn add(&mut self, line @ [from, to]: Line, screens: &[&Screen]) {
        let around = bounds(line);
        let screens = screens.iter().filter(|screen| may_hide(&screen.bounds, &around));
        let mut covered = screens.filter_map(|screen| screen.covers(line)).collect_vec();
        covered.stable_sort_by(|a, b| a[0].total_cmp(&b[0]));

        let part = |shares: [f64; 2]| shares.map(|share| step(from, step(to, from, -1.0), share));
        let mut reached = 0.0;
        for [start, end] in covered.into_iter().chain([[1.0, 1.0]]) {
            if start > reached {
                self.seen.push(part([reached, start]));
            }
            if end > reached.max(start) {
                self.hidden.push(part([reached.max(start), end]));
            }
            reached = reached.max(end);
        }
    }
}
