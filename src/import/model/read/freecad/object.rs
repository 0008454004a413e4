//! One object of a FreeCAD document, from its properties.

use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::import::model::read::name::tidy;
use crate::import::model::read::space::Transform;
use crate::import::model::read::xml::{attribute, children};

/// The properties that name what a feature takes the place of.
const INPUTS: [&str; 6] = ["Base", "Tool", "Shapes", "Links", "BaseFeature", "Tools"];

/// Those that name what it is a copy of, or is cut from.
const ORIGINS: [&str; 3] = ["Base", "Objects", "Source"];

/// Types and modules of objects that are never part of the piece.
const NO_PARTS: [&str; 15] = [
    "App::Line",
    "App::Origin",
    "App::Plane",
    "App::Point",
    "Assembly::Joint",
    "Drawing::",
    "Fem::",
    "Part::Part2D",
    "PartDesign::Coord",
    "PartDesign::Line",
    "PartDesign::Plane",
    "PartDesign::Point",
    "Path",
    "Sketcher::",
    "TechDraw::",
];

/// What a link shows.
#[derive(Debug)]
pub struct Target {
    /// Empty for the same document.
    pub file: String,
    pub name: String,
    /// The way down from it to one of its children, as in `Part.Body.`.
    pub within: String,
}

#[derive(Debug)]
pub enum Role {
    /// With the name of the file that holds its solids, if there is one.
    Shape(Option<String>),
    Mesh(String),
    /// It only sorts the tree. Its members show or not, whatever it does.
    Folder,
    /// It places its members, which each say whether they show.
    Part,
    /// It places its members, and says itself which of them show.
    LinkGroup,
    Link(Target),
    Nothing,
}

#[derive(Debug)]
pub struct Object {
    pub label: String,
    pub role: Role,
    pub placement: Transform,
    pub scale: Transform,
    pub is_visible: bool,
    pub members: Vec<String>,
    /// For the members or the copies, the first first. Those past its end show.
    pub shown: Vec<bool>,
    /// Whether a link keeps its target's own placement.
    pub adds_placements: bool,
    /// The files that list the placements and the scales of an array's copies.
    pub copies: Option<[String; 2]>,
    pub inputs: Vec<String>,
    pub origin: Option<String>,
    /// The object that names its material.
    pub material: Option<String>,
    pub colour: Option<[u8; 3]>,
}

/// The element that holds the value of each property.
pub struct Properties<'a, 'input>(FxHashMap<&'a str, Node<'a, 'input>>);

impl<'a, 'input> Properties<'a, 'input> {
    pub fn of(owner: Node<'a, 'input>) -> Self {
        let all = children(owner, "Properties").flat_map(|all| children(all, "Property"));
        Self(
            all.filter_map(|one| Some((attribute(one, "name")?, one.first_element_child()?)))
                .collect(),
        )
    }

    pub fn get(&self, property: &str, field: &str) -> Option<&'a str> {
        attribute(*self.0.get(property)?, field).filter(|text| !text.is_empty())
    }

    pub fn flag(&self, property: &str) -> Option<bool> {
        self.get(property, "value").map(|value| value == "true")
    }

    fn number(&self, property: &str, field: &str) -> Option<f64> {
        self.get(property, field)?.parse().ok()
    }

    fn file(&self, property: &str) -> Option<String> {
        self.get(property, "file").map(str::to_owned)
    }

    /// The objects of this document that a property names.
    fn links(&self, property: &str) -> Vec<String> {
        let all = self.0.get(property).into_iter().flat_map(Node::descendants);
        let names = all.filter_map(|node| match node.tag_name().name() {
            "Link" | "LinkSub" => attribute(node, "value").or(attribute(node, "obj")),
            "XLink" if attribute(node, "file").is_none_or(str::is_empty) => attribute(node, "name"),
            _ => None,
        });
        names.filter(|name| !name.is_empty()).map(str::to_owned).collect()
    }

    fn target(&self, property: &str) -> Option<Target> {
        let name = self.get(property, "name").or(self.get(property, "value"))?.to_owned();
        let listed = || attribute(children(*self.0.get(property)?, "Sub").next()?, "value");
        let within = self.get(property, "sub").or_else(listed).unwrap_or_default().to_owned();
        Some(Target { file: self.file(property).unwrap_or_default(), name, within })
    }

    fn placement(&self) -> Transform {
        let property = if self.0.contains_key("Placement") { "Placement" } else { "LinkPlacement" };
        let number = |field| self.number(property, field).unwrap_or(0.0);
        Transform::from_parts(
            [1.0; 3],
            ["Q0", "Q1", "Q2", "Q3"].map(number),
            ["Px", "Py", "Pz"].map(number),
        )
    }

    fn scale(&self) -> Transform {
        let along = |field| {
            self.number("ScaleVector", field).or(self.number("Scale", "value")).unwrap_or(1.0)
        };
        Transform::scaling(["valueX", "valueY", "valueZ"].map(along))
    }

    fn role(&self, kind: &str) -> Role {
        let has = |property: &str| self.0.contains_key(property);
        let [module, class] =
            ["module", "class"].map(|field| self.get("Proxy", field).unwrap_or_default());

        // Of Assembly3's objects, only an assembly and its group of parts hold anything to show.
        let is_constraint =
            module.contains("asm3") && !["Assembly", "AsmPartGroup"].contains(&class);
        if is_constraint
            || NO_PARTS.iter().any(|start| kind.starts_with(start) || module.starts_with(start))
        {
            return Role::Nothing;
        }

        // Draft's arrays of links store no shape of their own.
        let is_link_array = has("PlacementList") && has("ExpandArray") && has("LinkTransform");
        let target =
            self.target("LinkedObject").or_else(|| self.target("Base").filter(|_| is_link_array));
        match (target, self.file("Shape"), self.file("Mesh")) {
            _ if has("Origin") && has("Group") && kind != "PartDesign::Body" && !has("Tip") => {
                Role::Part
            }
            (Some(target), _, _) => Role::Link(target),
            _ if has("VisibilityList") && !has("Base") && (has("ElementList") || has("Group")) => {
                Role::LinkGroup
            }
            // Arch's levels and building parts move their members when they are moved.
            _ if has("Group") && (class == "BuildingPart" || !has("Shape")) => Role::Folder,
            (_, _, Some(file)) => Role::Mesh(file),
            (_, file, _) if has("Shape") || kind.starts_with("Part::") => Role::Shape(file),
            _ => Role::Nothing,
        }
    }
}

impl Object {
    pub fn new(name: &str, kind: &str, properties: &Properties) -> Self {
        let label = properties.get("Label", "value").unwrap_or(name);
        // The Woodworking add-on starts a label with the kind of its object.
        let label = label
            .split_once(", ")
            .filter(|(first, _)| name.starts_with(first))
            .map_or(label, |(_, rest)| rest);

        // Assembly3 hides its group of parts only to show the assembly's own copy of them.
        let is_assembly3 =
            properties.get("Proxy", "module").is_some_and(|module| module.contains("asm3"));
        let is_its_parts = is_assembly3 && properties.get("Proxy", "class") == Some("AsmPartGroup");
        let shown =
            properties.get("VisibilityList", "value").filter(|_| !is_assembly3 || is_its_parts);

        let count = ["ElementCount", "Count"].iter().find_map(|it| properties.number(it, "value"));
        let copies =
            ["PlacementList", "ScaleList"].map(|list| properties.file(list).unwrap_or_default());
        let role = properties.role(kind);
        let is_placed = !matches!(role, Role::Folder);
        Self {
            label: tidy(label).filter(|_| !is_its_parts).unwrap_or_default(),
            placement: if is_placed { properties.placement() } else { Transform::SAME },
            scale: if matches!(role, Role::Link(_)) { properties.scale() } else { Transform::SAME },
            role,
            is_visible: properties.flag("Visibility").unwrap_or(true),
            members: ["Group", "ElementList", "Model"]
                .iter()
                .flat_map(|it| properties.links(it))
                .collect(),
            shown: shown.unwrap_or_default().bytes().rev().map(|bit| bit == b'1').collect(),
            adds_placements: properties.flag("LinkTransform").unwrap_or(false),
            copies: count.is_some_and(|count| count > 0.0).then_some(copies),
            inputs: INPUTS.iter().flat_map(|it| properties.links(it)).collect(),
            origin: ORIGINS.iter().flat_map(|it| properties.links(it)).next(),
            material: properties.links("Material").pop(),
            colour: None,
        }
    }

    pub fn shows(&self, member: usize) -> bool {
        self.shown.get(member).copied().unwrap_or(true)
    }
}
