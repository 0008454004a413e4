//! What a reader finds: stored shapes, and the places where they show.

use indexmap::IndexSet;

use super::body::{LeftOut, Reason};
use super::fault::Fault;
use super::limit::Limit;
use super::name::{is_made_up, tidy};
use super::space::Transform;
use super::surface::Soup;
use crate::base::geometry::Axis;

pub const Y_UP: Axis = 1;
pub const Z_UP: Axis = 2;

/// What a face or a body is made of, or painted with.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Look {
    pub material: Option<String>,
    pub colour: Option<[u8; 3]>,
}

/// The number of the look that says nothing.
pub const PLAIN: u32 = 0;

/// Stored triangles, each tagged with the number of its look.
#[derive(Default)]
pub struct Shape {
    pub soup: Soup,
    /// Whether it is one body, even if its surface is in several pieces.
    pub is_whole: bool,
    pub is_rough: bool,
}

impl From<Soup> for Shape {
    fn from(soup: Soup) -> Self {
        Self { soup, ..Self::default() }
    }
}

/// A node in the tree of groups.
#[derive(Clone, Copy)]
pub struct Place {
    pub transform: Transform,
    /// The last name on the way here.
    name: Option<usize>,
    depth: usize,
}

impl Place {
    pub const TOP: Self = Self { transform: Transform::SAME, name: None, depth: 0 };
}

pub struct Instance {
    pub place: Place,
    pub shape: usize,
    /// For the faces that have none of their own.
    pub look: u32,
}

struct Name {
    text: String,
    above: Option<usize>,
    /// How many instances are under it.
    held: usize,
}

pub struct Scene {
    /// Millimetres to one unit.
    pub unit: Option<f64>,
    /// Whether the reader has turned that unit into millimetres itself.
    pub is_in_millimetres: bool,
    pub up: Option<Axis>,
    pub shapes: Vec<Shape>,
    pub instances: Vec<Instance>,
    pub looks: IndexSet<Look>,
    pub left_out: Vec<LeftOut>,
    /// Whether the program may have left earlier steps of a body among the solids.
    pub has_history: bool,
    names: Vec<Name>,
    nodes: usize,
    stored_triangles: usize,
    placed_triangles: usize,
}

impl Scene {
    pub fn new(unit: Option<f64>, up: Option<Axis>) -> Self {
        Self {
            unit,
            is_in_millimetres: false,
            up,
            shapes: Vec::new(),
            instances: Vec::new(),
            looks: IndexSet::from([Look::default()]),
            left_out: Vec::new(),
            has_history: false,
            names: Vec::new(),
            nodes: 0,
            stored_triangles: 0,
            placed_triangles: 0,
        }
    }

    pub fn look(&mut self, material: &str, colour: Option<[u8; 3]>) -> u32 {
        self.looks.insert_full(Look { material: tidy(material), colour }).0 as u32
    }

    pub fn store(&mut self, shape: Shape) -> Result<usize, Fault> {
        let Soup { points, facets } = &shape.soup;
        self.stored_triangles += facets.len();
        Limit::Triangles.check(self.stored_triangles)?;

        if facets.iter().flat_map(|facet| facet.corners).any(|at| at as usize >= points.len()) {
            return Err(Fault::damaged("a face has a corner that is not in the file"));
        }
        if !points.iter().flatten().all(|at| at.abs() < 1e15) {
            return Err(Fault::damaged("a corner's position is not a number"));
        }

        self.shapes.push(shape);
        Ok(self.shapes.len() - 1)
    }

    /// Goes one step down the tree. An empty name adds nothing to the path.
    pub fn enter(&mut self, from: Place, name: &str, by: &Transform) -> Result<Place, Fault> {
        self.nodes += 1;
        Limit::Nodes.check(self.nodes)?;
        Limit::Depth.check(from.depth + 1)?;

        let name = tidy(name).map_or(from.name, |text| {
            self.names.push(Name { text, above: from.name, held: 0 });
            Some(self.names.len() - 1)
        });
        Ok(Place { transform: from.transform.after(by), name, depth: from.depth + 1 })
    }

    /// Shows a stored shape. It takes the last name on the way to its place.
    pub fn put(&mut self, place: Place, shape: usize, look: u32) -> Result<(), Fault> {
        self.placed_triangles += self.shapes[shape].soup.facets.len();
        Limit::Triangles.check(self.placed_triangles)?;

        let mut next = place.name;
        while let Some(name) = next {
            self.names[name].held += 1;
            next = self.names[name].above;
        }

        self.instances.push(Instance { place, shape, look });
        Limit::Instances.check(self.instances.len())
    }

    pub fn leave_out(&mut self, name: &str, reason: Reason) {
        self.left_out.push(LeftOut { name: tidy(name), reason });
    }

    /// The names on the way to a place, outermost first. A `Body1` that is all that `Leg` holds
    /// is called `Leg`.
    pub fn path(&self, place: Place) -> Vec<String> {
        let upward = std::iter::successors(place.name, |&name| self.names[name].above);
        let upward: Vec<_> = upward.map(|name| &self.names[name]).collect();

        let mut alone = upward.iter().take_while(|name| name.held == 1);
        let own = alone.position(|name| !is_made_up(&name.text)).unwrap_or(0);
        let mut path: Vec<_> = upward[own..].iter().rev().map(|name| name.text.clone()).collect();
        path.dedup();
        path
    }
}

/// A colour from red, green and blue between 0 and 1.
pub fn colour(shares: [f64; 3]) -> [u8; 3] {
    shares.map(|share| (share * 255.0).round() as u8)
}
