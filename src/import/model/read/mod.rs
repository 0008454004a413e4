//! Every format of 3D model, read into one list of closed bodies.
//!
//! A reader puts the file's stored shapes and their instances into a `scene`. Formats with exact
//! faces are first cut into triangles by `brep`. Then `gather` places each instance, and has
//! `surface` part its triangles into closed bodies.

mod body;
mod brep;
pub mod codes;
mod fault;
mod format;
mod freecad;
mod gather;
mod gltf;
mod history;
mod limit;
mod name;
mod obj;
mod polygon;
mod scene;
mod space;
mod step;
mod stl;
mod surface;
mod text;
mod three_mf;
mod xml;

pub use self::body::{Body, LeftOut, Mesh, Model, Reason};
pub use self::format::{Format, foreign};
pub use self::limit::MAX_BYTES;

use self::fault::Fault;
use self::limit::Limit;
use crate::base::diagnostic::Diagnostic;

/// A model's file, and what is known of it from outside.
pub struct Source<'a> {
    /// For messages.
    pub name: &'a str,
    pub format: Format,
    pub bytes: &'a [u8],
    /// Millimetres to one unit of the file. It serves only formats that have no unit of their own.
    pub unit: Option<f64>,
    /// Gives a file that the model names. The path is relative, and never leaves the model's folder.
    pub beside: &'a dyn Fn(&str) -> Option<Vec<u8>>,
}

impl Source<'_> {
    /// `None` for a URL, a path that leaves the model's folder, or a file that is not there.
    fn side_file(&self, path: &str) -> Option<Vec<u8>> {
        let path = path.replace('\\', "/");
        let path = path.trim_start_matches("./");
        let is_plain = |step: &str| {
            !step.trim_matches(['.', ' ']).is_empty()
                && !step.contains(|one: char| one == ':' || one.is_control())
        };
        path.split('/').all(is_plain).then(|| (self.beside)(path)).flatten()
    }
}

pub fn read(source: &Source) -> Result<Model, Diagnostic> {
    model(source).map_err(|fault| fault.diagnostic(source))
}

fn model(source: &Source) -> Result<Model, Fault> {
    Limit::Bytes.check(source.bytes.len())?;
    source.format.check(source.bytes)?;

    let scene = match source.format {
        Format::Stl => stl::read(source.bytes)?,
        Format::Obj => obj::read(source)?,
        Format::Gltf => gltf::read(source)?,
        Format::ThreeMf => three_mf::read(source.bytes)?,
        Format::Step => step::read(source.bytes)?,
        Format::FreeCad => freecad::read(source)?,
    };

    gather::model(scene, source.unit.filter(|_| !source.format.has_unit()))
}
