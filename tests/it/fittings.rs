//! Hardware and glue, banding, mirror images and show faces.

mod banding;
mod hands;
mod hardware;
mod show;

use carpc::compile::{Compiled, Verified};
use carpc::design::{Design, PartId};
use carpc::output::{Subject, report};
use serde_json::Value;

use crate::language::{Loaded, load};
use crate::placement::{YARD, compiled, quickly};

fn loaded(parts: &str) -> Loaded {
    load(format!("{YARD}{parts}"))
}

/// A design that has neither an error nor a warning.
#[track_caller]
fn design(parts: &str) -> Design {
    loaded(parts).sound()
}

#[track_caller]
fn part(design: &Design, name: &str) -> PartId {
    design.parts.iter().position(|part| part.name == name).unwrap()
}

/// What is said of each design, which must be something.
fn complaints(designs: &[&str]) -> String {
    let said = designs.iter().map(|parts| loaded(parts).rendered());
    said.inspect(|said| assert_ne!(said, "")).collect()
}

struct Job {
    design: Design,
    compiled: Compiled,
}

impl Job {
    #[track_caller]
    fn new(parts: &str) -> Self {
        let design = design(parts);
        Self { compiled: compiled(&design, &quickly()), design }
    }

    fn subject(&self) -> Subject<'_> {
        let Self { design, compiled } = self;
        Subject { title: "job", design, compiled, picked: compiled.recommended() }
    }

    fn best(&self) -> &Verified {
        &self.compiled.front[self.compiled.recommended()]
    }

    fn cut_file(&self) -> String {
        report::cut_file(&self.design, self.best())
    }

    /// The recommended plan.
    fn json(&self) -> Value {
        let mut bytes = Vec::new();
        report::write_json(&mut bytes, &self.design, &self.compiled, 0).unwrap();
        let mut front: Value = serde_json::from_slice(&bytes).unwrap();
        front["plans"][self.compiled.recommended()].take()
    }
}
