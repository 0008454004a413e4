//! STEP (ISO 10303-21), in AP203, AP214 and AP242: assemblies of solids with exact faces.

mod assembly;
mod file;
mod geometry;
mod record;
mod solid;
mod style;
mod units;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::assembly::{Assembly, Child};
use self::file::File;
use self::geometry::Geometry;
use self::record::Id;
use self::style::Styles;
use self::units::Units;
use super::body::Reason;
use super::fault::Fault;
use super::limit::{Limit, Meter};
use super::name::is_made_up;
use super::scene::{PLAIN, Place, Scene, Z_UP};
use super::space::Transform;
use super::text;

pub fn read(bytes: &[u8]) -> Result<Scene, Fault> {
    let (text, meter) = (text::decoded(bytes), Meter::default());
    let file = File::new(&text, &meter)?;

    Limit::Instances.check(file.count(|kind| solid::KINDS.contains(&kind)))?;

    let is_freecad = ["FreeCAD", "Open CASCADE"].iter().any(|name| file.header.contains(name));
    let mut scene = Scene::new(None, is_freecad.then_some(Z_UP));
    scene.has_history = is_freecad;

    let styles = Styles::read(&file, &mut scene)?;
    let assembly = Assembly::read(&file)?;
    let hidden_usages = assembly.usages.iter().filter(|(shape, _)| styles.is_hidden(**shape));
    let mut reader = Reader {
        file: &file,
        assembly: &assembly,
        hidden_usages: hidden_usages.map(|(_, &usage)| usage).collect(),
        styles,
        scene,
        is_freecad,
        lacks_unit: false,
        representations: FxHashMap::default(),
        shapes: FxHashMap::default(),
    };
    reader.show_all()?;
    if reader.scene.instances.is_empty() {
        check_contents(&file)?;
    }

    let mut scene = reader.scene;
    scene.is_in_millimetres = true;
    scene.unit = scene.unit.filter(|_| !reader.lacks_unit);
    Ok(scene)
}

/// Says why a file has no solids, where that can be told.
fn check_contents(file: &File) -> Result<(), Fault> {
    let has = |start: &str| file.count(|kind| kind.starts_with(start)) > 0;
    let (what, remedy) = if has("TESSELLATED_") {
        (
            "holds meshes in place of exact solids",
            "export it again with exact faces, or as glTF, 3MF or STL",
        )
    } else if has("DOCUMENT_FILE") {
        ("keeps its parts in other files", "export the whole assembly as one file")
    } else {
        return Ok(());
    };
    Err(Fault::Unsupported(what.into(), remedy))
}

struct Representation {
    name: String,
    units: Units,
    /// Each with its name.
    solids: Vec<(Id, String)>,
    mapped: Vec<Id>,
}

struct Reader<'a> {
    file: &'a File<'a>,
    assembly: &'a Assembly,
    styles: Styles,
    hidden_usages: FxHashSet<Id>,
    scene: Scene,
    is_freecad: bool,
    lacks_unit: bool,
    representations: FxHashMap<Id, Rc<Representation>>,
    shapes: FxHashMap<Id, usize>,
}

impl<'a> Reader<'a> {
    fn show_all(&mut self) -> Result<(), Fault> {
        for root in self.assembly.roots() {
            self.show(root, Place::TOP, None, &Transform::SAME)?;
        }
        if !self.scene.instances.is_empty() || !self.scene.left_out.is_empty() {
            return Ok(());
        }

        // A bare file has solids and no products.
        for record in self
            .file
            .all(|kind| kind.ends_with("_SHAPE_REPRESENTATION") && !kind.starts_with("CONTEXT"))
        {
            let id = record?.id;
            if !self.assembly.is_held(id) {
                self.show(id, Place::TOP, None, &Transform::SAME)?;
            }
        }
        Ok(())
    }

    fn representation(&mut self, id: Id) -> Result<Rc<Representation>, Fault> {
        if let Some(known) = self.representations.get(&id) {
            return Ok(Rc::clone(known));
        }

        let record = self.file.get(id)?;
        let fields = record.inherited("REPRESENTATION");
        let (name, units) =
            (self.assembly.name(self.file, id)?, Units::of(self.file, fields.reference(2)?)?);
        let mut found = Representation { name, units, solids: Vec::new(), mapped: Vec::new() };
        for item in fields.references(1) {
            match self.file.kind(item) {
                kind if solid::KINDS.contains(&kind) => {
                    found.solids.push((item, self.file.get(item)?.fields().text(0)))
                }
                "MAPPED_ITEM" => found.mapped.push(item),
                _ => {}
            }
        }
        Ok(Rc::clone(self.representations.entry(id).or_insert(Rc::new(found))))
    }

    fn geometry(&mut self, representation: Id) -> Result<Geometry<'a>, Fault> {
        Ok(Geometry { file: self.file, units: self.representation(representation)?.units })
    }

    fn show(
        &mut self,
        id: Id,
        from: Place,
        usage: Option<Id>,
        by: &Transform,
    ) -> Result<(), Fault> {
        let representation = self.representation(id)?;

        // FreeCAD writes the label of each link, where others only number the product's name.
        let label =
            usage.filter(|_| self.is_freecad).map(|usage| self.file.get(usage)).transpose()?;
        let label = label
            .map(|usage| usage.fields().text(1))
            .filter(|label| !label.starts_with("=>") && !is_made_up(label));
        let name = label.as_ref().unwrap_or(&representation.name);

        let place = self.scene.enter(from, name, by)?;
        if self.styles.is_hidden(id)
            || usage.is_some_and(|usage| self.hidden_usages.contains(&usage))
        {
            self.scene.leave_out(name, Reason::Hidden);
            return Ok(());
        }

        for (solid, own) in &representation.solids {
            let is_own_name = !["NONE", "brep"].contains(&own.as_str());
            let place =
                self.scene.enter(place, if is_own_name { own } else { "" }, &Transform::SAME)?;
            self.show_solid(*solid, id, place)?;
        }
        for &item in &representation.mapped {
            self.show_mapped(item, id, place)?;
        }
        for child in self.assembly.children(id) {
            let by = self.placing(child, id)?;
            self.show(child.representation, place, child.usage, &by)?;
        }
        Ok(())
    }

    fn show_solid(&mut self, solid: Id, representation: Id, place: Place) -> Result<(), Fault> {
        if self.styles.is_hidden(solid) {
            let name = self.scene.path(place).pop().unwrap_or_default();
            self.scene.leave_out(&name, Reason::Hidden);
            return Ok(());
        }

        let geometry = self.geometry(representation)?;
        self.lacks_unit |= geometry.units.length.is_none();
        self.scene.unit = self.scene.unit.or(geometry.units.length);

        let shape = match self.shapes.get(&solid) {
            Some(&shape) => shape,
            None => self.scene.store(solid::shape(geometry, &self.styles, solid)?)?,
        };
        self.shapes.insert(solid, shape);

        let look = Some(self.styles.look(solid)).filter(|&look| look != PLAIN);
        self.scene.put(place, shape, look.unwrap_or_else(|| self.styles.look(representation)))
    }

    fn show_mapped(&mut self, item: Id, parent: Id, place: Place) -> Result<(), Fault> {
        let item = self.file.get(item)?;
        let map = self.file.get(item.fields().reference(1)?)?;
        let child = map.fields().reference(1)?;

        let origin = self.geometry(child)?.frame(map.fields().reference(0)?)?;
        let target = self.geometry(parent)?.frame(item.fields().reference(2)?)?;
        self.show(child, place, None, &target.after(&origin.inverse()))
    }

    /// From the child's space to the parent's. Each of the two has its own units.
    fn placing(&mut self, child: &Child, parent: Id) -> Result<Transform, Fault> {
        let Some((id, is_swapped)) = child.placing else { return Ok(Transform::SAME) };
        let record = self.file.get(id)?;
        if record.kind() != "ITEM_DEFINED_TRANSFORMATION" {
            return self.geometry(parent)?.frame(id);
        }

        let (inner, outer) = if is_swapped { (3, 2) } else { (2, 3) };
        let origin =
            self.geometry(child.representation)?.frame(record.fields().reference(inner)?)?;
        let target = self.geometry(parent)?.frame(record.fields().reference(outer)?)?;
        Ok(target.after(&origin.inverse()))
    }
}
