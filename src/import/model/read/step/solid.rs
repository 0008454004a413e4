//! STEP's solids: shells, faces, loops and edges.

use rustc_hash::FxHashMap;

use super::geometry::Geometry;
use super::record::{Id, malformed};
use super::style::Styles;
use crate::import::model::read::brep::{Curve, Face, Solid, Surface};
use crate::import::model::read::fault::Fault;
use crate::import::model::read::scene::Shape;
use crate::import::model::read::space::{Point, Transform};

pub const KINDS: [&str; 4] =
    ["MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS", "FACETED_BREP", "SHELL_BASED_SURFACE_MODEL"];

pub fn shape(geometry: Geometry, styles: &Styles, id: Id) -> Result<Shape, Fault> {
    let file = geometry.file;
    let mut reader = Reader { geometry, styles, edges: FxHashMap::default(), is_rough: false };
    let mut solid = Solid::new(file.meter);

    if file.header.contains("SolveSpace") {
        reader.each_face(id, &mut |face| {
            solid.foresee(face);
            Ok(())
        })?;
    }
    reader.each_face(id, &mut |face| solid.add(face))?;

    let shape = solid.finish();
    Ok(Shape { is_rough: shape.is_rough || reader.is_rough, ..shape })
}

type Visit<'a> = dyn FnMut(&Face) -> Result<(), Fault> + 'a;

struct Reader<'a> {
    geometry: Geometry<'a>,
    styles: &'a Styles,
    edges: FxHashMap<Id, Vec<Point>>,
    /// Whether an edge of an unknown kind was taken as straight.
    is_rough: bool,
}

impl Reader<'_> {
    fn each_face(&mut self, solid: Id, visit: &mut Visit) -> Result<(), Fault> {
        for shell in self.geometry.file.get(solid)?.fields().all_references() {
            let (shell, is_reversed) = self.oriented(shell)?;
            for face in self.geometry.file.get(shell)?.fields().references(1) {
                self.face(face, is_reversed, visit)?;
            }
        }
        Ok(())
    }

    /// What an `ORIENTED_…` record stands for, and whether it reverses it.
    fn oriented(&self, id: Id) -> Result<(Id, bool), Fault> {
        if !self.geometry.file.kind(id).starts_with("ORIENTED_") {
            return Ok((id, false));
        }
        let record = self.geometry.file.get(id)?;
        let fields = record.fields().last(2);
        Ok((fields.reference(0)?, fields.is_false(1)))
    }

    fn face(&mut self, id: Id, is_in_a_void: bool, visit: &mut Visit) -> Result<(), Fault> {
        let (id, is_turned) = self.oriented(id)?;
        let record = self.geometry.file.get(id)?;
        let fields = record.fields();
        let surface =
            fields.get(2).reference().map_or(Ok(Surface::Plane), |id| self.geometry.surface(id))?;
        let is_against_surface = fields.is_false(3);

        let mut edges = Vec::new();
        for bound in fields.references(1) {
            let bound = self.geometry.file.get(bound)?;
            let mut ring = self.ring(bound.fields().reference(1)?)?;
            if bound.fields().is_false(2) != is_against_surface {
                ring.reverse();
                ring.iter_mut().for_each(|edge| edge.reverse());
            }
            edges.append(&mut ring);
        }

        let is_reversed = is_against_surface ^ is_turned ^ is_in_a_void;
        visit(&Face {
            surface: &surface,
            placement: Transform::SAME,
            edges,
            is_reversed,
            look: self.styles.look(id),
        })
    }

    fn ring(&mut self, id: Id) -> Result<Vec<Vec<Point>>, Fault> {
        let record = self.geometry.file.get(id)?;
        let members: Vec<_> = record.fields().references(1).collect();
        match record.kind() {
            "EDGE_LOOP" => members.into_iter().map(|edge| self.directed_edge(edge)).collect(),
            "POLY_LOOP" => {
                let closed = members.iter().chain(members.first());
                Ok(vec![closed.map(|&point| self.geometry.point(point)).collect::<Result<_, _>>()?])
            }
            "VERTEX_LOOP" => Ok(Vec::new()),
            _ => Err(malformed(id)),
        }
    }

    fn directed_edge(&mut self, id: Id) -> Result<Vec<Point>, Fault> {
        let (id, is_reversed) = self.oriented(id)?;
        let mut corners = match self.edges.get(&id) {
            Some(corners) => corners.clone(),
            None => {
                let corners = self.edge(id)?;
                self.edges.insert(id, corners.clone());
                corners
            }
        };
        self.geometry.file.meter.spend(4 * corners.len())?;
        if is_reversed {
            corners.reverse();
        }
        Ok(corners)
    }

    fn edge(&mut self, id: Id) -> Result<Vec<Point>, Fault> {
        let (file, meter) = (self.geometry.file, self.geometry.file.meter);
        let record = file.get(id)?;
        let fields = record.fields();
        let vertex = |at: usize| {
            self.geometry.point(file.get(fields.reference(at)?)?.fields().reference(1)?)
        };
        let mut ends = [vertex(1)?, vertex(2)?];

        let curve = fields.reference(3)?;
        if file.kind(curve) == "LINE" {
            return Ok(ends.to_vec());
        }
        let (curve, is_reversed) = match self.geometry.curve(curve)? {
            Some((Curve::Line { .. }, _)) => return Ok(ends.to_vec()),
            Some((curve, is_reversed)) => (curve, is_reversed != fields.is_false(4)),
            None => {
                self.is_rough = true;
                return Ok(ends.to_vec());
            }
        };

        if is_reversed {
            ends.reverse();
        }
        let mut corners = curve.edge(curve.stretch(ends, meter)?, ends, meter)?;
        if is_reversed {
            corners.reverse();
        }
        Ok(corners)
    }
}
