//! 3MF: meshes, components and a build, as XML in a zip archive.

use std::rc::Rc;

use memchr::memmem;
use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::fault::Fault;
use super::limit::Limit;
use super::name::tidy;
use super::scene::{PLAIN, Place, Scene, Z_UP};
use super::space::Transform;
use super::surface::{Facet, Soup};
use super::text;
use super::xml::{attribute, children};
use crate::import::archive::{self, Archive};

/// The file in the archive that holds an object, and its id there.
type Key = (String, String);

/// An object, where it is used.
struct Component {
    object: Key,
    transform: Transform,
}

struct Object {
    name: String,
    shape: Option<usize>,
    look: u32,
    components: Vec<Component>,
}

pub fn read(bytes: &[u8]) -> Result<Scene, Fault> {
    let archive = Archive::open(bytes, Limit::Unpacked.most())?;
    let root = root_path(&archive)?;

    let mut reader =
        Reader { archive, scene: Scene::new(None, Some(Z_UP)), files: FxHashMap::default() };
    for item in reader.load(&root)? {
        reader.show(&item, Place::TOP)?;
    }
    Ok(reader.scene)
}

fn root_path(archive: &Archive) -> Result<String, Fault> {
    let usual = || "/3D/3dmodel.model".to_owned();
    let Some(bytes) = archive.read("_rels/.rels")? else { return Ok(usual()) };

    let relations = archive::xml(&bytes)?;
    let is_model =
        |one: &Node| attribute(*one, "Type").is_some_and(|kind| kind.ends_with("/3dmodel"));
    let target = relations.descendants().find(is_model).and_then(|one| attribute(one, "Target"));
    Ok(target.map_or_else(usual, str::to_owned))
}

struct Reader<'a> {
    archive: Archive<'a>,
    scene: Scene,
    files: FxHashMap<String, FxHashMap<String, Rc<Object>>>,
}

/// The looks in each group of materials or colours.
type Palettes<'a> = FxHashMap<&'a str, Vec<u32>>;

impl Reader<'_> {
    /// Takes in the objects of one file, and gives its build.
    fn load(&mut self, path: &str) -> Result<Vec<Component>, Fault> {
        let bytes =
            self.archive.read(path)?.ok_or_else(|| Fault::damaged("its model is not in it"))?;
        Limit::Triangles.check(memmem::find_iter(&bytes, b"<triangle ").count())?;
        let document = archive::xml(&bytes)?;
        let model = document.root_element();

        if self.files.is_empty() {
            self.scene.unit = text::unit(attribute(model, "unit").unwrap_or("millimeter"));
        }

        let resources = || children(model, "resources").flat_map(|all| all.children());
        let palettes =
            resources().filter_map(|one| Some((attribute(one, "id")?, self.palette(one))));
        let palettes: Palettes = palettes.collect();

        let mut objects = FxHashMap::default();
        for node in resources().filter(|one| one.tag_name().name() == "object") {
            let id = attribute(node, "id").unwrap_or_default().to_owned();
            objects.insert(id, Rc::new(self.object(node, path, &palettes)?));
        }
        self.files.insert(path.to_owned(), objects);

        let items = children(model, "build").flat_map(|build| children(build, "item"));
        items.map(|item| component(item, path)).collect()
    }

    fn palette(&mut self, group: Node) -> Vec<u32> {
        let entries = children(group, "base").chain(children(group, "color"));
        let looks = entries.map(|entry| {
            let code = attribute(entry, "displaycolor").or(attribute(entry, "color"));
            let number = code.and_then(|code| u32::from_str_radix(code.get(1..7)?, 16).ok());
            let colour = number.map(u32::to_be_bytes).map(|[_, colour @ ..]| colour);
            self.scene.look(attribute(entry, "name").unwrap_or_default(), colour)
        });
        looks.collect()
    }

    fn object(&mut self, node: Node, path: &str, palettes: &Palettes) -> Result<Object, Fault> {
        let look = |node: Node, index: &str, group: Option<&str>| {
            let index: usize = attribute(node, index)?.parse().ok()?;
            palettes.get(attribute(node, "pid").or(group)?)?.get(index).copied()
        };

        let mut soup = Soup::default();
        let lists = |name| children(node, "mesh").flat_map(move |mesh| children(mesh, name));
        for vertex in lists("vertices").flat_map(|list| children(list, "vertex")) {
            soup.points.push(three(vertex, ["x", "y", "z"])?);
        }
        for triangle in lists("triangles").flat_map(|list| children(list, "triangle")) {
            let tag = look(triangle, "p1", attribute(node, "pid")).unwrap_or(PLAIN);
            soup.facets.push(Facet { corners: three(triangle, ["v1", "v2", "v3"])?, tag });
        }

        let is_support = attribute(node, "type").is_some_and(|kind| kind.ends_with("support"));
        let shows = !soup.facets.is_empty() && !is_support;
        let components = children(node, "components").flat_map(|list| children(list, "component"));
        Ok(Object {
            name: tidy(attribute(node, "name").unwrap_or_default()).unwrap_or_default(),
            shape: shows.then(|| self.scene.store(soup.into())).transpose()?,
            look: look(node, "pindex", None).unwrap_or(PLAIN),
            components: components.map(|one| component(one, path)).collect::<Result<_, _>>()?,
        })
    }

    fn show(&mut self, component: &Component, from: Place) -> Result<(), Fault> {
        let (path, id) = &component.object;
        if !self.files.contains_key(path) {
            self.load(path)?;
        }
        let object = self.files.get(path).and_then(|objects| objects.get(id)).cloned();
        let object = object.ok_or_else(|| Fault::damaged("it uses an object that is not in it"))?;

        let place = self.scene.enter(from, &object.name, &component.transform)?;
        if let Some(shape) = object.shape {
            self.scene.put(place, shape, object.look)?;
        }
        object.components.iter().try_for_each(|inner| self.show(inner, place))
    }
}

fn component(node: Node, path: &str) -> Result<Component, Fault> {
    let transform = match attribute(node, "transform").filter(|text| !text.trim().is_empty()) {
        Some(text) => {
            let numbers: [f64; 12] = text::numbers(text)
                .ok_or_else(|| Fault::damaged("a transform is not 12 numbers"))?;
            let (rows, _) = numbers.as_chunks();
            Transform { axes: [rows[0], rows[1], rows[2]], origin: rows[3] }
        }
        None => Transform::SAME,
    };
    let path = attribute(node, "path").unwrap_or(path).to_owned();
    Ok(Component {
        object: (path, attribute(node, "objectid").unwrap_or_default().to_owned()),
        transform,
    })
}

fn three<T: std::str::FromStr>(node: Node, names: [&str; 3]) -> Result<[T; 3], Fault> {
    match names.map(|name| attribute(node, name)?.trim().parse().ok()) {
        [Some(a), Some(b), Some(c)] => Ok([a, b, c]),
        _ => Err(Fault::damaged(format!("a {} lacks a number", node.tag_name().name()))),
    }
}
