//! glTF 2.0 and GLB: a tree of nodes that show meshes, in metres with y up.

mod data;
mod schema;

use rustc_hash::FxHashMap;

use self::data::Data;
use self::schema::{Attributes, Document, Heading, Material, Node, Primitive};
use super::Source;
use super::body::Reason;
use super::fault::Fault;
use super::limit::Limit;
use super::name::{is_made_up, tidy};
use super::scene::{self, PLAIN, Place, Scene, Y_UP};
use super::space::Transform;
use super::surface::{Facet, Soup};

const TRIANGLES: u8 = 4;
const STRIP: u8 = 5;
const FAN: u8 = 6;

pub fn read(source: &Source) -> Result<Scene, Fault> {
    let (json, own_buffer) = data::chunks(source.bytes)?;
    let document = parsed(json)?;
    check_compression(&document)?;

    let mut scene = Scene::new(Some(1000.0), Some(Y_UP));
    let looks = document.materials.iter().map(|material| look(material, &mut scene)).collect();
    let data = Data::load(&document, own_buffer, source)?;

    let mut reader =
        Reader { document: &document, data, scene, looks, shapes: FxHashMap::default() };
    for root in roots(&document) {
        reader.show(root, Place::TOP)?;
    }
    Ok(reader.scene)
}

fn parsed(json: &[u8]) -> Result<Document, Fault> {
    // Each object becomes a record that is much larger than its text.
    Limit::Nodes.check(memchr::memchr_iter(b'{', json).count() / 10)?;

    let is_old =
        || serde_json::from_slice(json).is_ok_and(|it: Heading| it.asset.version.starts_with('1'));
    match serde_json::from_slice::<Document>(json) {
        Ok(document) if document.asset.is_some() => Ok(document),
        Ok(_) => Err(Fault::Mistaken("some other JSON")),
        Err(error) if error.is_eof() => Err(Fault::cut_short()),
        Err(_) if is_old() => Err(data::too_old()),
        Err(error) => Err(Fault::damaged(format!(
            "its JSON is wrong at line {}, column {}",
            error.line(),
            error.column()
        ))),
    }
}

fn check_compression(document: &Document) -> Result<(), Fault> {
    let needs = |word: &str| {
        document.extensions_required.iter().any(|name| name.contains(&word.to_lowercase()))
    };
    ["Draco", "meshopt"].into_iter().find(|word| needs(word)).map_or(Ok(()), |method| {
        Err(Fault::Unsupported(
            format!("is compressed with {method}"),
            "export it again with compression turned off: Blender has that under Data, and Onshape calls it Compress",
        ))
    })
}

fn dangling() -> Fault {
    Fault::damaged("it refers to something that is not in it")
}

/// The nodes of the scene, or with no scene those that are nobody's children.
fn roots(document: &Document) -> Vec<usize> {
    if let Some(scene) = document.scenes.get(document.scene) {
        return scene.nodes.clone();
    }
    let children: rustc_hash::FxHashSet<_> =
        document.nodes.iter().flat_map(|node| &node.children).collect();
    (0..document.nodes.len()).filter(|node| !children.contains(node)).collect()
}

fn look(material: &Material, scene: &mut Scene) -> u32 {
    let to_srgb = |light: f64| {
        if light <= 0.003_130_8 {
            12.92 * light
        } else {
            1.055 * libm::pow(light, 1.0 / 2.4) - 0.055
        }
    };
    let colour = material.finish.as_ref().and_then(|finish| finish.colour);

    // Onshape names a material by the numbers of its colour, and writes them as they show.
    match material.name.as_deref().unwrap_or_default() {
        name if name.contains('_') && !name.contains(char::is_alphabetic) => {
            scene.look("", colour.map(|[r, g, b, _]| scene::colour([r, g, b])))
        }
        name => scene.look(name, colour.map(|[r, g, b, _]| scene::colour([r, g, b].map(to_srgb)))),
    }
}

fn transform(node: &Node) -> Transform {
    let Some(matrix) = &node.matrix else {
        return Transform::from_parts(
            node.scale.unwrap_or([1.0; 3]),
            node.rotation,
            node.translation,
        );
    };
    let [x, y, z, origin] = [0, 4, 8, 12].map(|first| [0, 1, 2].map(|row| matrix[first + row]));
    Transform { axes: [x, y, z], origin }
}

struct Reader<'a> {
    document: &'a Document,
    data: Data<'a>,
    scene: Scene,
    /// For each material.
    looks: Vec<u32>,
    /// For each mesh that has been read.
    shapes: FxHashMap<usize, usize>,
}

impl Reader<'_> {
    fn show(&mut self, node: usize, from: Place) -> Result<(), Fault> {
        let node = self.document.nodes.get(node).ok_or_else(dangling)?;
        let name = self.name(node);
        let place = self.scene.enter(from, &name, &transform(node))?;
        if node.extensions.visibility.as_ref().is_some_and(|it| it.visible == Some(false)) {
            self.scene.leave_out(&name, Reason::Hidden);
            return Ok(());
        }

        if let Some(mesh) = node.mesh {
            let shape = self.shape(mesh)?;
            let copies = node.extensions.instancing.as_ref().map(|it| self.copies(&it.attributes));
            for copy in copies.transpose()?.unwrap_or_else(|| vec![Transform::SAME]) {
                let place = self.scene.enter(place, "", &copy)?;
                self.scene.put(place, shape, PLAIN)?;
            }
        }
        node.children.iter().try_for_each(|&child| self.show(child, place))
    }

    /// The node's own name, unless only its mesh was named by a person.
    fn name(&self, node: &Node) -> String {
        let of_mesh = node.mesh.and_then(|mesh| self.document.meshes.get(mesh)?.name.as_deref());
        let of_mesh =
            of_mesh.and_then(tidy).filter(|name| !name.ends_with("_mesh") && !is_made_up(name));
        let own = node.name.as_deref().map(|name| name.trim_start_matches("occurrence of "));

        match own.filter(|name| !name.starts_with("=>")).and_then(tidy) {
            Some(own) if !is_made_up(&own) => own,
            own => of_mesh.or(own).unwrap_or_default(),
        }
    }

    fn copies(&self, attributes: &Attributes) -> Result<Vec<Transform>, Fault> {
        let moves = attributes.translation.map(|at| self.data.table::<3>(at)).transpose()?;
        let turns = attributes.rotation.map(|at| self.data.table::<4>(at)).transpose()?;
        let scales = attributes.scale.map(|at| self.data.table::<3>(at)).transpose()?;

        let counts = moves
            .iter()
            .chain(&scales)
            .map(|it| it.count())
            .chain(turns.iter().map(|it| it.count()));
        let count = counts.max().unwrap_or(1);
        Limit::Instances.check(count)?;

        let copy = |at: usize| {
            Ok(Transform::from_parts(
                scales.as_ref().map_or(Ok([1.0; 3]), |it| it.row(at))?,
                turns.as_ref().map_or(Ok([0.0; 4]), |it| it.row(at))?,
                moves.as_ref().map_or(Ok([0.0; 3]), |it| it.row(at))?,
            ))
        };
        (0..count).map(copy).collect()
    }

    /// All the primitives of a mesh make one shape, since each may be only one face.
    fn shape(&mut self, mesh: usize) -> Result<usize, Fault> {
        if let Some(&shape) = self.shapes.get(&mesh) {
            return Ok(shape);
        }

        let mut soup = Soup::default();
        for primitive in &self.document.meshes.get(mesh).ok_or_else(dangling)?.primitives {
            self.add(primitive, &mut soup)?;
        }
        let shape = self.scene.store(soup.into())?;
        self.shapes.insert(mesh, shape);
        Ok(shape)
    }

    fn add(&self, primitive: &Primitive, soup: &mut Soup) -> Result<(), Fault> {
        let mode = primitive.mode.unwrap_or(TRIANGLES);
        let (Some(positions), TRIANGLES..=FAN) = (primitive.attributes.position, mode) else {
            return Ok(());
        };
        let positions = self.data.table::<3>(positions)?;
        let indices = primitive.indices.map(|at| self.data.table::<1>(at)).transpose()?;

        let listed = indices.as_ref().map_or(positions.count(), |indices| indices.count());
        let count = if mode == TRIANGLES { listed / 3 } else { listed.saturating_sub(2) };
        Limit::Triangles.check(soup.facets.len() + count)?;

        let tag = primitive.material.and_then(|at| self.looks.get(at).copied()).unwrap_or(PLAIN);
        let mut numbers = FxHashMap::default();
        for at in 0..count {
            let places = match mode {
                TRIANGLES => [3 * at, 3 * at + 1, 3 * at + 2],
                STRIP => [at, at + 1 + at % 2, at + 2 - at % 2],
                _ => [0, at + 1, at + 2],
            };

            let mut corners = [0; 3];
            for (corner, place) in corners.iter_mut().zip(places) {
                let index = indices
                    .as_ref()
                    .map_or(Ok(place), |it| it.row(place).map(|[at]| at as usize))?;
                *corner = *numbers.entry(index).or_insert(soup.points.len() as u32);
                if *corner as usize == soup.points.len() {
                    soup.points.push(positions.row(index)?);
                }
            }
            soup.facets.push(Facet { corners, tag });
        }
        Ok(())
    }
}
