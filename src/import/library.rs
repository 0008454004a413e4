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

/// A species of rough lumber, or one thickness of it.
pub struct Hardwood {
    /// What to `use`.
    pub library: &'static str,
    pub unit: Unit,
    pub name: &'static str,
}

pub static HARDWOODS: LazyLock<Vec<Hardwood>> = LazyLock::new(|| {
    let libraries = LIBRARIES.into_iter().filter(|(name, _)| name.starts_with("std.hardwood"));
    let read = |(library, text)| {
        declared(text).map(move |name| Hardwood { library, unit: unit(library), name })
    };
    libraries.flat_map(read).collect()
});

fn unit(library: &str) -> Unit {
    if library.ends_with(".us") { Unit::Inch } else { Unit::Millimetre }
}

/// The names of a library's materials.
fn declared(text: &str) -> impl Iterator<Item = &str> {
    let pairs = lex(text).tuple_windows().filter(|((keyword, _), _)| *keyword == Token::Material);
    pairs.map(|(_, (_, name))| &text[name])
}

/// A design keeps only the materials that it uses, so this elaborates one with a part of each.
fn read((library, text): (&'static str, &str)) -> Vec<Known> {
    let parts =
        declared(text).map(|name| format!("part {name}: {name} {{ length = 1mm, width = 1mm }}\n"));
    let mut sources = Sources::default();
    let root = sources.add("<import>", format!("use {library}\n{}", parts.format("")));
    let design =
        elaborate::load(&mut sources, root, &(), &Narrowing::default()).0.unwrap_or_default();
    let unit = unit(library);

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

/// Whether this is the very name of one thickness of rough lumber, such as `cherry_4_4`.
pub fn is_rough_board(name: &str) -> bool {
    name.ends_with(char::is_numeric)
        && name.contains('_')
        && HARDWOODS.iter().any(|one| one.name == name)
}
