//! What people already have, as designs.
//!
//! `list` reads cut lists. The modules beside it read sizes and the names of woods, and give the
//! library's materials and names for a design.

pub mod archive;
pub mod codes;
mod library;
mod list;
pub mod model;
mod names;
mod number;
mod options;
mod text;
mod wood;

use std::path::Path;

pub use self::list::run;
pub use self::number::Size;
pub use self::options::{Column, ListUnit, Mapping, Mark, Options};

/// A file as it was saved.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    pub path: &'a Path,
    pub bytes: &'a [u8],
}

impl File<'_> {
    fn name(&self) -> String {
        self.path.display().to_string()
    }
}
