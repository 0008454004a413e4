//! The files of 3D models, as far as their closed bodies.

mod exact;
mod faults;
pub mod made;
mod meshes;
mod mutations;
mod scenes;

use std::collections::HashMap;

use carpc::base::diagnostic::Diagnostic;
use carpc::import::model::read::{self, Body, Format, Model, Reason, Source};

type Point = [f64; 3];

/// A box, by its least corner and its size.
type Board = [Point; 2];

/// A side, a shelf that is flush with its end, and a twin of the side that shares a whole face.
const BOARDS: [Board; 3] = [
    [[0.0, 0.0, 0.0], [18.0, 300.0, 700.0]],
    [[18.0, 0.0, 0.0], [500.0, 300.0, 18.0]],
    [[-18.0, 0.0, 0.0], [18.0, 300.0, 700.0]],
];

fn fixture(name: &str) -> Vec<u8> {
    let folder =
        std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/model_files/files");
    std::fs::read(folder.join(name)).unwrap()
}

fn attempt(
    name: &str,
    bytes: &[u8],
    unit: Option<f64>,
    beside: &dyn Fn(&str) -> Option<Vec<u8>>,
) -> Result<Model, Diagnostic> {
    let format = Format::of(name.rsplit('.').next().unwrap()).unwrap();
    read::read(&Source { name, format, bytes, unit, beside })
}

/// Reads a file in millimetres, and holds each body to being one closed surface, wound outward.
#[track_caller]
fn model(name: &str, bytes: impl AsRef<[u8]>) -> Model {
    let model = attempt(name, bytes.as_ref(), Some(1.0), &|_| None).unwrap();
    for body in &model.bodies {
        assert!(
            sides(body).iter().all(|(_, &uses)| uses == [1, 1]),
            "{:?} is not closed",
            body.name
        );
        assert!(body.mesh.volume() > 0.0);
    }
    model
}

/// How often each side is walked from its lesser end, and from its greater.
fn sides(body: &Body) -> HashMap<[u32; 2], [usize; 2]> {
    let mut uses = HashMap::<_, [usize; 2]>::new();
    for &[a, b, c] in &body.mesh.triangles {
        for [from, to] in [[a, b], [b, c], [c, a]] {
            uses.entry([from.min(to), from.max(to)]).or_default()[usize::from(from > to)] += 1;
        }
    }
    uses
}

/// The error's code, message and help, on one line.
#[track_caller]
fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    worded(attempt(name, bytes.as_ref(), Some(1.0), &|_| None).unwrap_err())
}

fn worded(error: Diagnostic) -> String {
    format!("{}: {}; {}", error.code.name, error.message, error.help.unwrap())
}

/// The box around each body, to a tenth of a millimetre.
fn boxes(model: &Model) -> Vec<Board> {
    let boxes = model.bodies.iter().map(|body| {
        let [low, high] = body.mesh.bounds();
        let size = [0, 1, 2].map(|axis| high[axis] - low[axis]);
        [low, size].map(|point| point.map(|at| (at * 10.0).round() / 10.0))
    });
    boxes.collect()
}

/// Each body's groups and name, as `group/name`.
fn paths(model: &Model) -> Vec<String> {
    let path = |body: &Body| body.groups.iter().chain(&body.name).cloned().collect::<Vec<_>>();
    model.bodies.iter().map(|body| path(body).join("/")).collect()
}

fn left_out(model: &Model) -> Vec<(&str, Reason)> {
    model.left_out.iter().map(|one| (one.name.as_deref().unwrap_or(""), one.reason)).collect()
}
