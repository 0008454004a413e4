//! The files for the shop. `.ci/checks` also opens them in a browser and in other people's readers.

mod assembly;
mod details;
mod dxf;
mod files;
mod paper;
mod report;
mod shapes;
mod watch;

use carpc::base::diagnostic::{FileId, Sources};
use carpc::compile::{self, Compiled, Verified};
use carpc::design::Design;
use carpc::language::elaborate::{self, Narrowing};
use carpc::optimize::search::Options;
use carpc::output::Subject;
use carpc::plan;

const SAMPLER: &str = include_str!("output/sampler.carp");
const PINE: &str = "\
tool chop { kind = miter_saw, kerf = 3mm }
material pine { kind = lumber, thickness = 38mm, width = 89mm }
stock pine { length = 2400mm, price = 6 }
";

struct Job {
    design: Design,
    compiled: Compiled,
}

impl Job {
    fn new(source: &str) -> Self {
        let mut sources = Sources::default();
        let root = sources.add("design.carp", source);
        let (design, errors) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
        Self::of(design.unwrap_or_else(|| panic!("{errors:?}")))
    }

    fn of(design: Design) -> Self {
        let options = Options { effort: 0.02, ..Options::default() };
        Self { compiled: compile::run(&design, &options, &()).unwrap(), design }
    }

    /// With a written plan in place of those that the search found.
    fn following(mut self, text: &str) -> Self {
        let (plan, _) = plan::parse(text, FileId(0)).unwrap();
        let replay = plan::verify(&self.design, &plan).unwrap();
        self.compiled.front = vec![Verified { plan, replay }];
        self
    }

    fn subject(&self) -> Subject<'_> {
        let Self { design, compiled } = self;
        Subject { title: "job", design, compiled, picked: compiled.recommended() }
    }
}

/// The picked plan's part of the report.
fn main(job: &Job) -> String {
    let html = carpc::output::html(job.subject());
    html[html.find("<main").unwrap()..html.find("</main>").unwrap()].into()
}

fn steps(job: &Job) -> Vec<String> {
    texts(&main(job), "<li class=\"step\"", "</li>")
}

/// The text of each element that opens with `start` and closes with `end`, with its tags as spaces.
fn texts(markup: &str, start: &str, end: &str) -> Vec<String> {
    let text = |rest: &str| {
        let tagged = rest.split(end).next().unwrap().split('<');
        let texts = tagged.filter_map(|piece| Some(piece.split_once('>')?.1));
        texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ")
    };
    markup.split(start).skip(1).map(text).collect()
}
