//! Plans to take to the shop: the report, print, drawings and data files.
//!
//! All come from the verifier's replay, so that they show what a plan really does. A
//! `booklet::Booklet` puts one plan into layouts and plain words, `drawing` turns a layout into a
//! figure with every label placed, and each format only spells those out. `model` has the
//! finished shapes, which `detail` draws one by one, `picture` draws together, and `assembly` puts
//! in an order.

mod assembly;
mod booklet;
mod csv;
mod detail;
mod drawing;
mod dxf;
mod html;
mod markup;
mod model;
mod obj;
mod pdf;
mod picture;
pub mod report;
mod svg;
mod words;

pub use self::csv::csv;
pub use dxf::dxf;
pub use html::html;
pub use obj::obj;
pub use pdf::{Paper, pdf, unprintable};
pub use svg::svg;

use crate::compile::Compiled;
use crate::design::Design;

/// What an output is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// What to call the design.
    pub title: &'a str,
    pub design: &'a Design,
    pub compiled: &'a Compiled,
    /// An index into the front.
    pub picked: usize,
}

impl<'a> Subject<'a> {
    fn booklet(&self) -> booklet::Booklet<'a> {
        booklet::Booklet::new(self.design, &self.compiled.front[self.picked])
    }
}
