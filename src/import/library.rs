//! The standard library's wood, as the elaborator reads it.

use std::sync::LazyLock;

use itertools::Itertools;

use crate::base::diagnostic::Sources;
use crate::base::units::{Length, Unit};
use crate::design::Material;
use crate::language::elaborate::library::LIBRARIES;
use crate::language::elaborate::{self, Narrowing};
use crate::language::syntax::{Token, lex};

pub struct Known {
    /// What to `use`.
    pub library: &'static str,
    pub unit: Unit,
    pub material: Material,
    /// The length and width of each size of its stock.
    pub sizes: Vec<[Length; 2]>,
}

impl Known {
    pub fn family(&self) -> &str {
        self.material.name.split('_').next().unwrap_or_default()
    }
}

pub static KNOWN: LazyLock<Vec<Known>> = LazyLock::new(|| {
    let is_wood = |name: &str| name.starts_with("std.lumber") || name.starts_with("std.sheets");
    LIBRARIES.into_iter().filter(|(name, _)| is_wood(name)).flat_map(read).collect()
});

/// A design keeps only the materials that it uses, so this elaborates one with a part of each.
fn read((library, text): (&'static str, &str)) -> Vec<Known> {
    let declared =
        lex(text).tuple_windows().filter(|((keyword, _), _)| *keyword == Token::Material);
    let parts = declared.map(|(_, (_, name))| {
        format!("part {0}: {0} {{ length = 1mm, width = 1mm }}\n", &text[name])
    });
    let mut sources = Sources::default();
    let root = sources.add("<import>", format!("use {library}\n{}", parts.format("")));
    let design =
        elaborate::load(&mut sources, root, &(), &Narrowing::default()).0.unwrap_or_default();
    let unit = if library.ends_with(".us") { Unit::Inch } else { Unit::Millimetre };

    let known = |(id, material)| {
        let stock = design.stock.iter().filter(|stock| stock.material == id);
        Known {
            library,
            unit,
            material,
            sizes: stock.map(|stock| [stock.size[0], stock.size[1]]).collect(),
        }
    };
    design.materials.iter().cloned().enumerate().map(known).collect()
}

/// The material of this very name, in any case and with spaces for underscores.
pub fn named(name: &str) -> Option<&'static Known> {
    let name = name.to_lowercase().replace(' ', "_");
    KNOWN.iter().find(|known| known.material.name == name)
}
