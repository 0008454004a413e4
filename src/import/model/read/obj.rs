//! Wavefront OBJ: faces in named objects and groups, with the colours of their materials beside it.

use memchr::memmem;
use rustc_hash::FxHashMap;

use super::Source;
use super::fault::Fault;
use super::limit::Limit;
use super::polygon;
use super::scene::{self, PLAIN, Place, Scene, Shape, Y_UP, Z_UP};
use super::space::{Point, Transform, times};
use super::surface::{self, Facet, Mender, Soup};
use super::text::{self, numbers};

const MOST_LIBRARIES: usize = 8;

pub fn read(source: &Source) -> Result<Scene, Fault> {
    Limit::Triangles.check(memmem::find_iter(source.bytes, b"\nf ").count())?;

    let text = text::decoded(source.bytes);
    if text.contains('\0') {
        return Err(Fault::damaged("it is not text"));
    }
    let joined = text.contains('\\').then(|| text.replace("\\\r\n", " ").replace("\\\n", " "));

    let mut reader = Reader::new(source);
    for (line, keyword, rest) in text::statements(joined.as_ref().map_or(&text, |joined| joined)) {
        reader.statement(keyword, rest).map_err(|fault| match fault {
            Fault::Damaged(what) => Fault::Damaged(format!("{what}, at line {line}")),
            other => other,
        })?;
    }
    reader.end_object()?;

    if reader.points.is_empty() {
        return Err(Fault::damaged("it has no vertices"));
    }
    Ok(reader.scene)
}

struct Reader<'a> {
    source: &'a Source<'a>,
    scene: Scene,
    /// Whether carpc wrote it, with each part as convex chunks.
    is_ours: bool,
    mender: Mender,
    libraries: usize,
    colours: FxHashMap<String, [u8; 3]>,
    points: Vec<Point>,
    triangles: usize,

    /// The keyword, `o` or `g`, that came first and so holds the other.
    outer_keyword: Option<&'a str>,
    outer: &'a str,
    inner: &'a str,
    look: u32,
    /// The faces under these names so far, with their looks.
    faces: Vec<(Vec<u32>, u32)>,
}

impl<'a> Reader<'a> {
    fn new(source: &'a Source) -> Self {
        Self {
            source,
            scene: Scene::new(None, None),
            is_ours: false,
            mender: Mender::default(),
            libraries: 0,
            colours: FxHashMap::default(),
            points: Vec::new(),
            triangles: 0,
            outer_keyword: None,
            outer: "",
            inner: "",
            look: PLAIN,
            faces: Vec::new(),
        }
    }

    fn statement(&mut self, keyword: &'a str, rest: &'a str) -> Result<(), Fault> {
        match keyword {
            "v" => self.points.push(
                numbers(rest)
                    .ok_or_else(|| Fault::damaged("a vertex does not have three numbers"))?,
            ),
            "f" => self.face(rest)?,
            "o" | "g" => self.name(keyword, rest)?,
            "usemtl" => self.look = self.scene.look(rest, self.colours.get(rest).copied()),
            "mtllib" => self.library(rest),
            "#" if self.points.is_empty() => self.remark(rest),
            "surf" => {
                let remedy = "export it again as a polygon mesh, or as STEP";
                return Err(Fault::Unsupported("has NURBS surfaces".into(), remedy));
            }
            _ => {}
        }
        Ok(())
    }

    /// Some programs say in a comment what the format cannot.
    fn remark(&mut self, remark: &str) {
        if remark.starts_with("Made by carpc. Metres") {
            self.is_ours = true;
            self.scene.unit = Some(1000.0);
            self.scene.up = Some(Y_UP);
        } else if let Some(unit) = remark.strip_prefix("File units = ") {
            self.scene.unit = text::unit(unit);
        } else if remark.starts_with("Blender") {
            self.scene.up = Some(Y_UP);
        } else if remark.starts_with("Created by FreeCAD") {
            self.scene.up = Some(Z_UP);
        }
    }

    /// A library that is missing costs only the colours.
    fn library(&mut self, path: &str) {
        self.libraries += 1;
        let bytes = (self.libraries <= MOST_LIBRARIES).then(|| self.source.side_file(path));
        let Some(bytes) = bytes.flatten() else { return };

        let mut material = "";
        for (_, keyword, rest) in text::statements(&text::decoded(&bytes)) {
            if keyword == "newmtl" {
                material = rest;
            } else if let ("Kd", Some(shares)) = (keyword, numbers(rest)) {
                self.colours.insert(material.to_owned(), scene::colour(shares));
            }
        }
    }

    fn name(&mut self, keyword: &'a str, name: &'a str) -> Result<(), Fault> {
        let name = if ["default", "(null)", "off"].contains(&name) { "" } else { name };
        let is_outer = *self.outer_keyword.get_or_insert(keyword) == keyword;
        let names = if is_outer { (name, "") } else { (self.outer, name) };
        if names != (self.outer, self.inner) {
            self.end_object()?;
            (self.outer, self.inner) = names;
        }
        Ok(())
    }

    fn face(&mut self, corners: &str) -> Result<(), Fault> {
        let count = self.points.len() as i64;
        let corner = |word: &str| {
            let number: i64 = word.split('/').next()?.parse().ok()?;
            let index = if number < 0 { count + number } else { number - 1 };
            (0..count).contains(&index).then_some(index as u32)
        };
        let words = corners.split_ascii_whitespace().take_while(|word| !word.starts_with('#'));
        let ring: Option<Vec<_>> = words.map(corner).collect();
        let ring = ring
            .filter(|ring| ring.len() >= 3)
            .ok_or_else(|| Fault::damaged("a face lacks a corner"))?;

        self.triangles += ring.len() - 2;
        self.faces.push((ring, self.look));
        Limit::Triangles.check(self.triangles)
    }

    fn ring(&self, corners: &[u32]) -> Vec<Point> {
        corners.iter().map(|&corner| self.points[corner as usize]).collect()
    }

    fn end_object(&mut self) -> Result<(), Fault> {
        let faces = std::mem::take(&mut self.faces);
        if faces.is_empty() {
            return Ok(());
        }

        let facets = faces.iter().flat_map(|(corners, tag)| {
            let triangles = polygon::triangles(&self.ring(corners)).into_iter();
            triangles.map(|triangle| Facet { corners: triangle.map(|at| corners[at]), tag: *tag })
        });
        let soup = Soup::of(&self.points, &facets.collect::<Vec<_>>());
        let shape = if self.is_ours { self.one_part(soup, &faces)? } else { soup.into() };

        let shape = self.scene.store(shape)?;
        let mut place = Place::TOP;
        for name in path(self.outer, self.inner) {
            place = self.scene.enter(place, name, &Transform::SAME)?;
        }
        self.scene.put(place, shape, PLAIN)
    }

    /// Makes one body of the chunks of a part, with no walls inside it if that can be done.
    fn one_part(&mut self, chunks: Soup, faces: &[(Vec<u32>, u32)]) -> Result<Shape, Fault> {
        let parted = surface::part(&chunks)?;
        if parted.closed.len() < 2 || !parted.open.is_empty() {
            return Ok(chunks.into());
        }

        let in_mm =
            |corners: &[u32]| self.ring(corners).into_iter().map(|at| times(at, 1000.0)).collect();
        let rings: Vec<_> = faces.iter().map(|(corners, _)| in_mm(corners)).collect();
        let fused = surface::fuse(&rings, faces[0].1, &mut self.mender);
        let mut soup = Soup::default();
        match fused {
            Some(fused) => soup = fused.moved(&Transform::scaling([0.001; 3])),
            None => parted.closed.iter().for_each(|chunk| soup.append(chunk)),
        }
        Ok(Shape { soup, is_whole: true, is_rough: false })
    }
}

/// The names that say something, outermost first.
fn path<'a>(outer: &'a str, inner: &'a str) -> Vec<&'a str> {
    let is_numbered_mesh = |name: &str| {
        let number = name.strip_prefix("Mesh").or(name.strip_prefix("mesh"));
        number.is_some_and(|number| number.parse::<u32>().is_ok())
    };

    // SketchUp lists the groups from the inside out, as in `g Mesh7 Leg Table Model`.
    let words: Vec<_> = outer.split_ascii_whitespace().collect();
    if let [mesh, groups @ .., "Model"] = &words[..]
        && is_numbered_mesh(mesh)
    {
        return groups.iter().rev().copied().collect();
    }

    // Blender names a group after its object, and Onshape numbers each face.
    let says_nothing = is_numbered_mesh(inner) || (!outer.is_empty() && inner.starts_with(outer));
    if says_nothing { vec![outer] } else { vec![outer, inner] }
}
