//! 3D models, imported as placed designs.

mod drawings;
mod joints;
mod refusals;
mod round_trips;

use std::path::Path;

use carpc::base::diagnostic::{Diagnostic, Sources};
use carpc::base::geometry::{Point, cross, dot, step};
use carpc::design::Design;
use carpc::import::File;
use carpc::import::model::read::Format;
use carpc::import::model::{self, Options};
use carpc::language::elaborate::{self, Narrowing};
use carpc::optimize::search;
use itertools::Itertools;

/// A named solid, as its faces.
#[derive(Clone)]
struct Body {
    name: String,
    faces: Vec<Vec<Point>>,
}

impl Body {
    /// An outline that runs anticlockwise, between two heights.
    fn prism(name: &str, outline: &[[f64; 2]], [low, high]: [f64; 2]) -> Self {
        let ring = |z: f64| outline.iter().map(move |&[x, y]| [x, y, z]);
        let walls = outline
            .iter()
            .circular_tuple_windows()
            .map(|(&[x, y], &[u, v])| vec![[x, y, low], [u, v, low], [u, v, high], [x, y, high]]);
        let faces = walls.chain([ring(high).collect(), ring(low).rev().collect()]).collect();
        Self { name: name.into(), faces }
    }

    fn block(name: &str, [x, y, z]: Point, [wide, deep, high]: Point) -> Self {
        let outline = [[x, y], [x + wide, y], [x + wide, y + deep], [x, y + deep]];
        Self::prism(name, &outline, [z, z + high])
    }

    fn rod(name: &str, [x, y]: [f64; 2], radius: f64, heights: [f64; 2]) -> Self {
        Self::prism(name, &circle([x, y], radius), heights)
    }

    fn mapped(mut self, motion: impl Fn(Point) -> Point) -> Self {
        self.faces.iter_mut().flatten().for_each(|corner| *corner = motion(*corner));
        self
    }
}

fn circle([x, y]: [f64; 2], radius: f64) -> Vec<[f64; 2]> {
    let angles = (0..24).map(|corner| f64::from(corner * 15).to_radians());
    angles.map(|angle| [x + radius * angle.cos(), y + radius * angle.sin()]).collect()
}

/// A bookcase whose top, bottom and two shelves all stop at its sides.
fn bookcase() -> Vec<Body> {
    let side = |x| Body::block("Side", [x, 0.0, 0.0], [18.0, 280.0, 900.0]);
    let shelf = |z| Body::block("Shelf", [18.0, 0.0, z], [564.0, 280.0, 18.0]);
    [0.0, 582.0].map(side).into_iter().chain([0.0, 294.0, 588.0, 882.0].map(shelf)).collect()
}

fn table() -> Vec<Body> {
    let corners = [[20.0, 20.0], [736.0, 20.0], [20.0, 436.0], [736.0, 436.0]];
    let legs = corners.map(|[x, y]| Body::block("Body1", [x, y, 0.0], [44.0, 44.0, 700.0]));
    legs.into_iter()
        .chain([Body::block("Body2", [0.0, 0.0, 700.0], [800.0, 500.0, 18.0])])
        .collect()
}

fn obj(bodies: &[Body]) -> String {
    let mut text = String::new();
    for body in bodies {
        text += &format!("o {}\n", body.name);
        for face in &body.faces {
            text.extend(face.iter().map(|[x, y, z]| format!("v {x:.6} {y:.6} {z:.6}\n")));
            text +=
                &format!("f {}\n", (1..=face.len()).rev().map(|back| format!("-{back}")).join(" "));
        }
    }
    text
}

struct Imported {
    text: String,
    warnings: Vec<Diagnostic>,
}

fn import_text(text: &str, options: &Options) -> Result<Imported, Diagnostic> {
    let file = File { path: Path::new("model.obj"), bytes: text.as_bytes() };
    let (text, warnings) = model::run(file, Format::Obj, &|_| None, options)?;
    Ok(Imported { text, warnings })
}

fn in_millimetres() -> Options {
    Options { unit: "mm".parse().ok(), ..Options::default() }
}

#[track_caller]
fn import(bodies: &[Body]) -> Imported {
    import_text(&obj(bodies), &in_millimetres()).unwrap()
}

#[track_caller]
fn load(text: &str) -> Design {
    let mut sources = Sources::default();
    let root = sources.add("design.carp", text);
    let (design, diagnostics) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
    design.unwrap_or_else(|| panic!("{diagnostics:#?}\n{text}"))
}

/// Each piece as drawn: the sides of its box from the least, and its volume, in millimetres.
fn pieces(design: &Design) -> Vec<[f64; 4]> {
    let measured = design.placed(&design.as_drawn()).into_iter().map(|piece| {
        let faces = piece.solids.iter().flat_map(|solid| solid.polygons());
        let faces = faces.map(|face| {
            face.iter().map(|&at| piece.frame.local_point(at).map(|it| it / 1e6)).collect_vec()
        });
        let faces = faces.collect_vec();

        let cones = faces.iter().flat_map(|face| {
            face[1..].iter().tuple_windows().map(|(&b, &c)| {
                dot(face[0], cross(step(b, face[0], -1.0), step(c, face[0], -1.0))) / 6.0
            })
        });
        let mut size = [0, 1, 2].map(|axis| {
            let (low, high) =
                faces.iter().flatten().map(|at| at[axis]).minmax().into_option().unwrap();
            high - low
        });
        size.sort_by(f64::total_cmp);
        [size[0], size[1], size[2], cones.sum()]
    });
    measured.collect()
}

impl Imported {
    /// How many designs it has. It must be formatted, and sound.
    #[track_caller]
    fn designs(&self) -> u64 {
        let formatted = carpc::language::format::format(&self.text, Default::default());
        assert_eq!(formatted.unwrap(), self.text);
        let design = load(&self.text);
        design.inspect(&design.as_drawn()).unwrap();
        search::survey(&design).unwrap().designs.try_into().unwrap()
    }

    /// The sizes of its pieces as drawn, such as `2 of 18 x 280 x 900`.
    #[track_caller]
    fn sizes(&self) -> Vec<String> {
        let sizes = pieces(&load(&self.text))
            .into_iter()
            .map(|piece| piece[..3].iter().map(|it| (it * 1000.0).round() / 1000.0).join(" x "));
        sizes
            .sorted()
            .dedup_with_count()
            .map(|(count, size)| format!("{count} of {size}"))
            .collect()
    }

    #[track_caller]
    fn has(&self, text: &str) -> &Self {
        let squeezed = self.text.split_whitespace().join(" ");
        assert!(squeezed.contains(text), "no `{text}` in\n{}", self.text);
        self
    }

    #[track_caller]
    fn warns(&self, code: &str, words: &str) -> &Self {
        let is_it = |it: &Diagnostic| it.code.name == code && it.message.contains(words);
        assert!(self.warnings.iter().any(is_it), "no `{words}` in {:#?}", self.warnings);
        self
    }
}
