//! The colours of a STEP file's solids and faces, and which of them are hidden.

use rustc_hash::{FxHashMap, FxHashSet};

use super::file::File;
use super::record::Id;
use crate::import::model::read::fault::Fault;
use crate::import::model::read::scene::{self, PLAIN, Scene};

/// How many records lie between a styled item and its colour, at the most.
const DEEPEST: usize = 8;

/// What Fusion has on a body until it is given a material, which says nothing of the body.
const FUSION_DEFAULT: &str = "Steel - Satin";

#[derive(Default)]
pub struct Styles {
    looks: FxHashMap<Id, u32>,
    /// Solids and representations, and the placings of parts in an assembly.
    hidden: FxHashSet<Id>,
}

impl Styles {
    pub fn read(file: &File, scene: &mut Scene) -> Result<Self, Fault> {
        let mut styles = Self::default();
        for record in file
            .all(|kind| matches!(kind, "STYLED_ITEM" | "OVER_RIDING_STYLED_ITEM" | "INVISIBILITY"))
        {
            let record = record?;
            let fields = record.fields();
            if record.kind() == "INVISIBILITY" {
                fields.references(0).try_for_each(|item| styles.hide(file, item))?;
            } else if let Some(item) = fields.get(2).reference() {
                for style in fields.references(1) {
                    if let Some((name, colour)) = colour(file, style, DEEPEST)? {
                        styles.looks.insert(item, scene.look(&name, colour));
                    }
                }
            }
        }
        Ok(styles)
    }

    fn hide(&mut self, file: &File, id: Id) -> Result<(), Fault> {
        let record = file.get(id)?;
        let fields = record.fields();
        if record.kind() == "PRESENTATION_LAYER_ASSIGNMENT" {
            self.hidden.extend(fields.references(2));
        } else if record.kind().ends_with("STYLED_ITEM") {
            // A style by context is for one instance alone.
            let by_context = fields
                .references(1)
                .find(|&style| file.kind(style) == "PRESENTATION_STYLE_BY_CONTEXT");
            self.hidden.extend(match by_context {
                Some(style) => file.get(style)?.fields().get(1).reference(),
                None => fields.get(2).reference(),
            });
        } else {
            self.hidden.insert(id);
        }
        Ok(())
    }

    pub fn look(&self, item: Id) -> u32 {
        self.looks.get(&item).copied().unwrap_or(PLAIN)
    }

    pub fn is_hidden(&self, item: Id) -> bool {
        self.hidden.contains(&item)
    }
}

type Colour = (String, Option<[u8; 3]>);

/// The first colour of a surface under a style. Fusion gives it the name of the appearance.
fn colour(file: &File, id: Id, depth: usize) -> Result<Option<Colour>, Fault> {
    let kind = file.kind(id);
    let leads_there = [
        "PRESENTATION_STYLE_ASSIGNMENT",
        "SURFACE_S",
        "FILL_AREA_STYLE",
        "COLOUR_RGB",
        "DRAUGHTING_PRE_DEFINED_COLOUR",
    ];
    if depth == 0 || !leads_there.iter().any(|start| kind.starts_with(start)) {
        return Ok(None);
    }

    let record = file.get(id)?;
    let fields = record.fields();
    match kind {
        "COLOUR_RGB" => {
            let shares = [fields.number(1)?, fields.number(2)?, fields.number(3)?];
            let name = Some(fields.text(0))
                .filter(|name| !name.starts_with("Opaque(") && name != FUSION_DEFAULT);
            Ok(Some((name.unwrap_or_default(), Some(scene::colour(shares)))))
        }
        "DRAUGHTING_PRE_DEFINED_COLOUR" => {
            let by_bits = ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white"];
            let bits = by_bits.iter().position(|&name| name == fields.text(0));
            Ok(Some((
                String::new(),
                bits.map(|bits| [4, 2, 1].map(|bit| if bits & bit == 0 { 0 } else { 255 })),
            )))
        }
        _ => fields
            .all_references()
            .find_map(|inner| colour(file, inner, depth - 1).transpose())
            .transpose(),
    }
}
