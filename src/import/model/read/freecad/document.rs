//! One FreeCAD document: its objects, which of them show, and the files stored with them.

use std::borrow::Cow;

use indexmap::IndexMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::object::{Object, Properties, Role};
use crate::import::archive::{self, Archive};
use crate::import::model::read::fault::Fault;
use crate::import::model::read::limit::Limit;
use crate::import::model::read::name::is_made_up;
use crate::import::model::read::scene::PLAIN;
use crate::import::model::read::space::Transform;
use crate::import::model::read::surface::{Facet, Soup};
use crate::import::model::read::xml::{attribute, children};

pub struct Document<'a> {
    archive: Archive<'a>,
    pub objects: IndexMap<String, Object>,
    /// The objects that are members of any other.
    held: FxHashSet<String>,
    /// Those that are members of a folder. The part around the folder lists them too.
    in_folders: FxHashSet<String>,
    /// Those that others are made from, or link to.
    used: FxHashSet<String>,
}

impl<'a> Document<'a> {
    pub fn open(bytes: Cow<'a, [u8]>, most_unpacked: usize) -> Result<Self, Fault> {
        let archive = Archive::holding(bytes, most_unpacked)?;
        let xml = archive
            .read("Document.xml")?
            .ok_or_else(|| Fault::damaged("it has no Document.xml"))?;
        let mut objects = objects(&xml)?;

        let named = |list: fn(&Object) -> Vec<String>| {
            objects.values().flat_map(list).collect::<FxHashSet<_>>()
        };
        let held = named(|object| object.members.clone());
        let in_folders = named(|object| {
            if matches!(object.role, Role::Folder) { object.members.clone() } else { Vec::new() }
        });
        let inputs = named(|object| {
            if matches!(object.role, Role::Nothing) { Vec::new() } else { object.inputs.clone() }
        });
        let linked = named(|object| {
            if let Role::Link(target) = &object.role {
                vec![target.name.clone()]
            } else {
                Vec::new()
            }
        });

        match archive.read("GuiDocument.xml")? {
            Some(xml) => take_views(&xml, &archive, &mut objects)?,
            // It is the window that hides what a feature is made from, and this never had one.
            None => objects
                .iter_mut()
                .for_each(|(name, object)| object.is_visible &= !inputs.contains(name)),
        }

        let origins = objects.values().filter_map(|object| object.origin.clone());
        let used = inputs.into_iter().chain(linked).chain(origins).collect();
        inherit_labels(&mut objects);
        Ok(Self { archive, objects, held, in_folders, used })
    }

    pub fn roots(&self) -> impl Iterator<Item = &str> {
        self.objects.keys().filter(|name| !self.held.contains(*name)).map(String::as_str)
    }

    pub fn is_in_a_folder(&self, name: &str) -> bool {
        self.in_folders.contains(name)
    }

    pub fn is_used(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    pub fn unpacked(&self) -> usize {
        self.archive.unpacked()
    }

    /// Empty if it is not there.
    pub fn file(&self, name: &str) -> Result<Vec<u8>, Fault> {
        Ok(self.archive.read(name)?.unwrap_or_default())
    }

    /// Where the copies of an array go.
    pub fn copies(&self, [placements, scales]: &[String; 2]) -> Result<Vec<Transform>, Fault> {
        let numbers = |file: &str| {
            let bytes = self.file(file)?;
            let (numbers, _) = bytes.get(4..).unwrap_or_default().as_chunks();
            Ok::<Vec<_>, Fault>(numbers.iter().copied().map(f64::from_le_bytes).collect())
        };
        let (placements, scales) = (numbers(placements)?, numbers(scales)?);
        let ((placements, _), (scales, _)) = (placements.as_chunks::<7>(), scales.as_chunks::<3>());
        Limit::Instances.check(placements.len())?;

        let copies = placements.iter().enumerate().map(|(at, &[x, y, z, turn @ ..])| {
            Transform::from_parts(scales.get(at).copied().unwrap_or([1.0; 3]), turn, [x, y, z])
        });
        Ok(copies.collect())
    }

    /// The triangles of an object of the Mesh workbench.
    pub fn mesh(&self, file: &str) -> Result<Soup, Fault> {
        const HEADER: usize = 264;

        let bytes = self.file(file)?;
        let (words, _) = bytes.get(HEADER..).unwrap_or_default().as_chunks::<4>();
        let lists = words.split_first_chunk().and_then(|(counts, rest)| {
            let [points, facets] = counts.map(|count| u32::from_le_bytes(count) as usize);
            let (points, rest) = rest.split_at_checked(points.checked_mul(3)?)?;
            Some((points, rest.get(..facets.checked_mul(6)?)?))
        });
        let (points, facets) = lists.ok_or_else(|| Fault::damaged("a stored mesh is damaged"))?;

        let points = points
            .as_chunks::<3>()
            .0
            .iter()
            .map(|point| point.map(|at| f64::from(f32::from_le_bytes(at))));
        let facets = facets
            .as_chunks::<6>()
            .0
            .iter()
            .map(|&[a, b, c, ..]| Facet { corners: [a, b, c].map(u32::from_le_bytes), tag: PLAIN });
        Ok(Soup { points: points.collect(), facets: facets.collect() })
    }
}

fn objects(xml: &[u8]) -> Result<IndexMap<String, Object>, Fault> {
    let xml = archive::xml(xml)?;
    let listed = |list| children(xml.root_element(), list).flat_map(|all| children(all, "Object"));
    let kinds =
        listed("Objects").filter_map(|one| attribute(one, "name").zip(attribute(one, "type")));
    let kinds: FxHashMap<_, _> = kinds.collect();
    Limit::Nodes.check(kinds.len())?;

    let objects = listed("ObjectData").filter_map(|one| {
        let name = attribute(one, "name")?;
        Some((name.to_owned(), Object::new(name, kinds.get(name)?, &Properties::of(one))))
    });
    Ok(objects.collect())
}

/// Calls `Cut003` or `Array` after the board that it was made from.
fn inherit_labels(objects: &mut IndexMap<String, Object>) {
    for at in 0..objects.len() {
        let object = &objects[at];
        if matches!(object.role, Role::Shape(_)) && is_made_up(&object.label) {
            let line = std::iter::successors(Some(object), |it| objects.get(it.origin.as_ref()?));
            let mut shapes =
                line.take(Limit::Depth.most()).filter(|it| matches!(it.role, Role::Shape(_)));
            if let Some(named) = shapes.find(|it| !is_made_up(&it.label)) {
                objects[at].label = named.label.clone();
            }
        }
    }
}

/// Takes from the window's own file which objects show, and their colours.
fn take_views(
    xml: &[u8],
    archive: &Archive,
    objects: &mut IndexMap<String, Object>,
) -> Result<(), Fault> {
    let xml = archive::xml(xml)?;
    for view in children(xml.root_element(), "ViewProviderData")
        .flat_map(|all| children(all, "ViewProvider"))
    {
        let Some(object) = attribute(view, "name").and_then(|name| objects.get_mut(name)) else {
            continue;
        };
        let properties = Properties::of(view);
        object.is_visible = properties.flag("Visibility").unwrap_or(object.is_visible);

        // From version 1.0 it is the second colour of the first appearance in a list.
        let list =
            properties.get("ShapeAppearance", "file").map(|file| archive.read(file)).transpose()?;
        let listed = list
            .flatten()
            .and_then(|list| Some(u32::from_le_bytes(*list.get(8..)?.first_chunk()?)));
        let packed = listed.or_else(|| properties.get("ShapeColor", "value")?.parse().ok());
        object.colour = packed.map(u32::to_be_bytes).map(|[colour @ .., _]| colour);
    }
    Ok(())
}
