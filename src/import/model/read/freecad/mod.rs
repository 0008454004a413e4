//! FreeCAD's own documents: what shows in the window, from the shapes that are stored with it.

mod document;
mod geometry;
mod object;
mod shape;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use self::document::Document;
use self::object::{Object, Role, Target};
use self::shape::Placed;
use super::body::Reason;
use super::fault::Fault;
use super::limit::{Limit, Meter};
use super::name::is_made_up;
use super::scene::{PLAIN, Place, Scene, Z_UP};
use super::space::Transform;
use super::{Source, text};

pub fn read(source: &Source) -> Result<Scene, Fault> {
    let document = Rc::new(Document::open(source.bytes.into(), Limit::Unpacked.most())?);
    let main = File { path: "".into(), document };

    let mut reader = Reader {
        source,
        scene: Scene::new(Some(1.0), Some(Z_UP)),
        meter: Meter::default(),
        bytes: source.bytes.len(),
        files: FxHashMap::from_iter([(Rc::clone(&main.path), main.clone())]),
        solids: FxHashMap::default(),
    };
    reader.scene.has_history = true;
    for name in main.document.roots() {
        reader.show_member(&main, name, Place::TOP, None)?;
    }
    Ok(reader.scene)
}

/// Those of one object. `None` if its shape was not saved.
type Solids = Option<Rc<[Placed]>>;

#[derive(Clone)]
struct File<'a> {
    /// From the folder of the first document, whose own is empty.
    path: Rc<str>,
    document: Rc<Document<'a>>,
}

struct Reader<'a> {
    source: &'a Source<'a>,
    scene: Scene,
    meter: Meter,
    /// Of all the documents that have been opened.
    bytes: usize,
    files: FxHashMap<Rc<str>, File<'a>>,
    /// By the document, and the name of the file in it.
    solids: FxHashMap<(Rc<str>, String), Solids>,
}

impl<'a> Reader<'a> {
    /// Shows an object in its own place. `shows` overrules what the object says of itself.
    fn show_member(
        &mut self,
        file: &File<'a>,
        name: &str,
        from: Place,
        shows: Option<bool>,
    ) -> Result<(), Fault> {
        self.meter.spend(10)?;
        let Some(object) = file.document.objects.get(name) else { return Ok(()) };
        if matches!(object.role, Role::Nothing) {
            return Ok(());
        }

        let place = self.scene.enter(from, &object.label, &object.placement)?;
        if shows.unwrap_or(object.is_visible) || matches!(object.role, Role::Folder) {
            return self.show(file, object, place);
        }
        if !file.document.is_used(name) {
            self.scene.leave_out(&object.label, Reason::Hidden);
        }
        Ok(())
    }

    /// Shows what an object holds. `place` stands in for its own placement.
    fn show(&mut self, file: &File<'a>, object: &Object, place: Place) -> Result<(), Fault> {
        let mut members = object.members.iter().enumerate();
        match &object.role {
            Role::Nothing => Ok(()),
            Role::Shape(stored) => {
                self.show_shape(file, object, stored.as_deref().unwrap_or_default(), place)
            }
            Role::Mesh(stored) => self.show_shape(file, object, stored, place),
            Role::Folder => {
                members.try_for_each(|(_, name)| self.show_member(file, name, place, None))
            }
            Role::Part => {
                self.meter.spend(10 * object.members.len())?;
                let mut own = members.filter(|(_, name)| !file.document.is_in_a_folder(name));
                own.try_for_each(|(_, name)| self.show_member(file, name, place, None))
            }
            Role::Link(target) if object.members.is_empty() => {
                self.show_link(file, object, target, place)
            }
            Role::Link(_) | Role::LinkGroup => {
                let place = self.scene.enter(place, "", &object.scale)?;
                members.try_for_each(|(at, name)| {
                    self.show_member(file, name, place, Some(object.shows(at)))
                })
            }
        }
    }

    fn show_link(
        &mut self,
        file: &File<'a>,
        link: &Object,
        target: &Target,
        place: Place,
    ) -> Result<(), Fault> {
        let copies = link.copies.as_ref().map(|lists| file.document.copies(lists)).transpose()?;
        let file = self.linked_file(file, &target.file)?;
        let find = |name: &str| file.document.objects.get(name);
        let Some(mut object) = find(&target.name) else {
            self.scene.leave_out(&link.label, Reason::NoShape);
            return Ok(());
        };

        self.meter.spend(target.within.len())?;
        let mut inward = if link.adds_placements { object.placement } else { Transform::SAME };
        for child in
            target.within.split_inclusive('.').map_while(|name| find(name.strip_suffix('.')?))
        {
            inward = inward.after(&child.placement);
            object = child;
        }

        for (at, copy) in copies.unwrap_or_else(|| vec![Transform::SAME]).iter().enumerate() {
            // A link that someone has named keeps its name. Any other takes its target's.
            let name = if is_made_up(&link.label) { &object.label } else { "" };
            let place = self.scene.enter(place, name, &link.scale.after(copy).after(&inward))?;
            if link.copies.is_none() || link.shows(at) {
                self.show(&file, object, place)?;
            }
        }
        Ok(())
    }

    fn linked_file(&mut self, from: &File<'a>, path: &str) -> Result<File<'a>, Fault> {
        if path.is_empty() {
            return Ok(from.clone());
        }
        let folder = from.path.rfind('/').map_or("", |last| &from.path[..=last]);
        let path: Rc<str> = format!("{folder}{path}").into();
        if let Some(known) = self.files.get(&path) {
            return Ok(known.clone());
        }

        let bytes = self.source.side_file(&path).ok_or_else(|| Fault::missing_file(&path))?;
        self.bytes += bytes.len();
        Limit::Bytes.check(self.bytes)?;

        let document =
            Document::open(bytes.into(), Limit::Unpacked.most().saturating_sub(self.unpacked()))?;
        let file = File { path: Rc::clone(&path), document: Rc::new(document) };
        self.files.insert(path, file.clone());
        Ok(file)
    }

    fn unpacked(&self) -> usize {
        self.files.values().map(|file| file.document.unpacked()).sum()
    }

    fn show_shape(
        &mut self,
        file: &File,
        object: &Object,
        stored: &str,
        place: Place,
    ) -> Result<(), Fault> {
        let key = (Rc::clone(&file.path), stored.to_owned());
        let solids = match self.solids.get(&key) {
            Some(solids) => solids.clone(),
            None => self.load(&file.document, object, stored)?,
        };
        self.solids.insert(key, solids.clone());

        let Some(solids) = solids else {
            self.scene.leave_out(&object.label, Reason::NoShape);
            return Ok(());
        };
        let material = object.material.as_ref().and_then(|name| file.document.objects.get(name));
        let look = if solids.is_empty() {
            PLAIN
        } else {
            self.scene.look(material.map_or("", |it| &it.label), object.colour)
        };
        for (shape, transform) in solids.iter() {
            let place = self.scene.enter(place, "", transform)?;
            self.scene.put(place, *shape, look)?;
        }
        Ok(())
    }

    /// The solids of an object, without its own placement.
    fn load(
        &mut self,
        document: &Document,
        object: &Object,
        stored: &str,
    ) -> Result<Solids, Fault> {
        if matches!(object.role, Role::Mesh(_)) {
            return Ok(Some(
                [(self.scene.store(document.mesh(stored)?.into())?, Transform::SAME)].into(),
            ));
        }

        let bytes = document.file(stored)?;
        Limit::Unpacked.check(self.unpacked())?;
        if bytes.trim_ascii().is_empty() {
            return Ok(None);
        }
        if stored.ends_with(".bin") {
            return Err(Fault::Unsupported(
                "stores its shapes in binary".into(),
                "export it as STEP, or turn off FreeCAD's parameter Document/SaveBinaryBrep and save it again",
            ));
        }

        // A stored shape has the object's placement in it.
        let back = object.placement.inverse();
        let solids = shape::solids(&text::decoded(&bytes), &mut self.scene, &self.meter)?;
        Ok(Some(
            solids.into_iter().map(|(shape, transform)| (shape, back.after(&transform))).collect(),
        ))
    }
}
