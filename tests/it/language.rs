//! The design language, from text to blanks.

mod abstraction;
mod causes;
mod errors;
mod joints;
mod shapes;
mod soundness;
mod space;
mod spelling;

use std::io;
use std::path::Path;

use carpc::base::diagnostic::{Diagnostic, Loader, Sources, decode, render};
use carpc::compile::{self, Compiled};
use carpc::design::{Blank, Design};
use carpc::language::elaborate::{self, Narrowing};
use carpc::optimize::search::{self, Options};
use itertools::Itertools;

const US: &str = "use std.lumber.us\nuse std.sheets.us\nuse std.joints\n";
const METRIC: &str = "use std.lumber.metric\nuse std.sheets.metric\nuse std.joints\n";

struct Files<'a>(&'a [(&'a str, &'a str)]);

impl Loader for Files<'_> {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = path.strip_prefix(".").unwrap_or(path);
        let found = self.0.iter().find(|(name, _)| Path::new(name) == path);
        found.map(|(_, text)| text.as_bytes().to_vec()).ok_or(io::ErrorKind::NotFound.into())
    }
}

pub struct Loaded {
    pub design: Option<Design>,
    pub diagnostics: Vec<Diagnostic>,
    sources: Sources,
}

impl Loaded {
    pub fn new(text: impl AsRef<[u8]>, files: &[(&str, &str)], narrowing: &Narrowing) -> Self {
        let mut sources = Sources::default();
        let path = Path::new("design.carp");
        let (design, diagnostics) = match decode(path, text.as_ref()) {
            Ok(text) => {
                let root = sources.add(path, text);
                elaborate::load(&mut sources, root, &Files(files), narrowing)
            }
            Err(error) => (None, vec![error]),
        };
        Self { design, diagnostics, sources }
    }

    pub fn rendered(&self) -> String {
        self.diagnostics.iter().map(|one| render(one, &self.sources, false)).join("")
    }

    #[track_caller]
    pub fn sound(self) -> Design {
        assert!(self.diagnostics.is_empty(), "{}", self.rendered());
        self.design.unwrap()
    }
}

pub fn load(text: impl AsRef<[u8]>) -> Loaded {
    Loaded::new(text, &[], &Narrowing::default())
}

#[track_caller]
fn design(prelude: &str, text: &str) -> Design {
    load(format!("{prelude}{text}")).sound()
}

#[track_caller]
fn with_variant(text: &str, connector: &str, variant: &str) -> Design {
    let fix = vec![(connector.into(), variant.into())];
    Loaded::new(text, &[], &Narrowing { fix, ..Narrowing::default() }).sound()
}

/// The blanks of a part, as drawn.
#[track_caller]
fn blanks(design: &Design, name: &str) -> Vec<Blank> {
    let part = design.parts.iter().position(|part| part.name == name).unwrap();
    design.blanks(part, &design.as_drawn()).unwrap()
}

/// Each blank as drawn, like `2 leg 30in 3 1/2in`.
fn cut_list(design: &Design) -> Vec<String> {
    let rows = design.parts.iter().flat_map(|part| {
        blanks(design, &part.name).into_iter().map(|Blank { shape, count, .. }| {
            let [length, width, _] = shape.size.map(|size| design.unit.exact(size));
            format!("{count} {} {length} x {width}", part.name)
        })
    });
    rows.collect()
}

/// How many designs there are, and how many bags.
fn counts(design: &Design) -> (u64, u64) {
    let survey = search::survey(design).unwrap();
    (survey.designs.try_into().unwrap(), survey.bags.unwrap())
}

#[track_caller]
fn compiled(design: &Design) -> Compiled {
    let options = Options { effort: 0.02, ..Options::default() };
    let compiled = compile::run(design, &options, &());
    let compiled =
        compiled.unwrap_or_else(|errors| panic!("{}: {:?}", errors[0].message, errors[0].labels));
    assert_eq!(compiled.dropped, []);
    compiled
}

/// The text of the cheapest plan.
#[track_caller]
fn plan(design: &Design) -> String {
    carpc::plan::print(design, &compiled(design).front[0].plan)
}
