//! An item as a solid, in one of the ways that it may lie.

use std::cell::OnceCell;

use itertools::Itertools;

use crate::base::geometry::{Plane, Point, Side, Size, Solid, Turn, dot};
use crate::base::units::Length;
use crate::optimize::packing::guillotine::Extent;
use crate::optimize::packing::{Item, ItemId, Placement};

/// The four sides of a box that a saw cuts along.
pub const SIDES: [Side; 4] = [Side::Start, Side::End, Side::Near, Side::Far];

/// One way that an item may lie, with the low corner of its box at the origin.
pub struct Lie {
    pub item: ItemId,
    pub size: Size,
    pub turn: Turn,
    solid: Solid,
    slants: Vec<Plane>,
    silhouette: OnceCell<Vec<Point>>,
}

/// A position on the face of the stock, as a point of its underside.
pub fn point(at: Extent) -> Point {
    [at[0] as f64, at[1] as f64, 0.0]
}

impl Lie {
    pub fn all(id: ItemId, item: &Item) -> Vec<Self> {
        let lie = |&turn: &Turn| {
            let shape = item.shape.turned(turn);
            Self {
                item: id,
                size: shape.size,
                turn,
                solid: shape.solid(),
                slants: shape.slants,
                silhouette: OnceCell::new(),
            }
        };
        item.turns.iter().map(lie).collect()
    }

    pub fn placed(&self, at: Extent) -> Placement {
        Placement { at: at.map(Length), item: self.item, turn: self.turn }
    }

    /// Its box, grown by a kerf.
    pub fn grown(&self, kerf: Length) -> Extent {
        [0, 1].map(|axis| (self.size[axis] + kerf).0)
    }

    /// The least and greatest of `direction · p`.
    pub fn reach(&self, direction: Point) -> (f64, f64) {
        self.solid.reach(direction)
    }

    /// The mean of `direction · p` over its corners.
    pub fn middle(&self, direction: Point) -> f64 {
        let corners = self.solid.corners();
        corners.clone().map(|corner| dot(corner, direction)).sum::<f64>() / corners.len() as f64
    }

    /// Its slanted faces when it lies at `at`.
    pub fn slants(&self, at: Extent) -> impl Iterator<Item = Plane> {
        self.slants.iter().map(move |slant| slant.moved(point(at)))
    }

    /// The cuts that free it when it lies at `at`: its slanted faces, and the sides of its box.
    pub fn faces(&self, at: Extent) -> impl Iterator<Item = Plane> {
        let square = move |side: Side| {
            let beyond = if side.is_high() { self.size[side.axis()].0 } else { 0 };
            Plane::square(side, (at[side.axis()] + beyond) as f64)
        };
        self.slants(at).chain(SIDES.map(square))
    }

    /// The outward normals of its outline as seen from above, and of its box.
    pub fn silhouette(&self) -> &[Point] {
        self.silhouette.get_or_init(|| {
            let corners = self.solid.corners().map(|[x, y, _]| [x, y, 0.0]).collect_vec();
            let edges = corners.iter().cartesian_product(&corners).filter_map(|(from, to)| {
                let outward = [to[1] - from[1], from[0] - to[0], 0.0];
                let is_slanted = outward[..2].iter().all(|part| part.abs() > Solid::ON_PLANE);
                is_slanted.then(|| Plane::through(*from, outward))
            });
            let outer = edges.filter(|edge| self.reach(edge.normal).1 <= edge.offset + 1.0);

            let mut normals = SIDES.map(|side| Plane::square(side, 0.0).normal).to_vec();
            for edge in outer {
                if normals.iter().all(|&known| dot(known, edge.normal) < 1.0 - 1e-14) {
                    normals.push(edge.normal);
                }
            }
            normals
        })
    }
}
