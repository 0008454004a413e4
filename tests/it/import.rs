//! Cut lists, read as designs.

mod banding;
mod cells;
mod columns;
mod layouts;
mod materials;
mod refusals;
mod tables;
mod workbooks;

use std::path::Path;

use carpc::base::diagnostic::{Diagnostic, Sources, render};
use carpc::compile;
use carpc::design::{Design, MaterialKind};
use carpc::import::{self, File, Options};
use carpc::language::elaborate::{self, Narrowing};
use carpc::optimize::search;
use itertools::Itertools;

struct Imported {
    text: Option<String>,
    diagnostics: Vec<Diagnostic>,
    sources: Sources,
}

/// `flags` are as on the command line, with `; ` between them and no dashes.
fn import_with(list: impl AsRef<[u8]>, stock: Option<&str>, flags: &str) -> Imported {
    let mut options = Options::default();
    for flag in flags.split("; ").filter(|flag| !flag.is_empty()) {
        match flag.split_once(' ').unwrap() {
            ("unit", unit) => options.unit = Some(unit.parse().unwrap()),
            ("decimal", mark) => options.decimal = Some(mark.parse().unwrap()),
            ("column", mapping) => options.columns.push(mapping.parse().unwrap()),
            ("ignore", column) => options.ignored.push(column.parse().unwrap()),
            ("sheet", name) => options.sheets.push(name.into()),
            ("thickness", size) => options.thickness = Some(size.parse().unwrap()),
            ("encoding", name) => {
                options.encoding = encoding_rs::Encoding::for_label(name.as_bytes())
            }
            _ => panic!("no flag {flag}"),
        }
    }
    let list = File { path: Path::new("list.csv"), bytes: list.as_ref() };
    let stock = stock.map(|text| File { path: Path::new("stock.csv"), bytes: text.as_bytes() });
    let mut sources = Sources::default();
    let (text, diagnostics) = import::run(list, stock, &options, &mut sources);
    Imported { text, diagnostics, sources }
}

fn import(list: impl AsRef<[u8]>, flags: &str) -> Imported {
    import_with(list, None, flags)
}

impl Imported {
    fn messages(&self) -> String {
        self.diagnostics.iter().map(|one| render(one, &self.sources, false)).collect()
    }

    #[track_caller]
    fn text(&self) -> &str {
        self.text.as_deref().unwrap_or_else(|| panic!("{}", self.messages()))
    }

    #[track_caller]
    fn design(&self) -> Design {
        let mut sources = Sources::default();
        let root = sources.add("list.carp", self.text());
        assert_eq!(carpc::language::format::format(self.text(), root).unwrap(), self.text());
        let (design, diagnostics) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
        assert_eq!(diagnostics, [], "{}", self.text());
        design.unwrap()
    }

    /// Each part as the compiler has it: `2 side 720mm 540mm 18mm sheet mdf_18`.
    #[track_caller]
    fn parts(&self) -> Vec<String> {
        let design = self.design();
        let part = |id: usize| {
            let blank = &design.blanks(id, &[]).unwrap()[0];
            let material = &design.materials[blank.material];
            let kind = if material.kind == MaterialKind::Sheet { "sheet" } else { "lumber" };
            let size = blank.shape.size.map(|length| design.unit.exact(length)).join(" x ");
            format!("{} {}: {size} {kind} {}", blank.count, design.parts[id].name, material.name)
        };
        (0..design.parts.len()).map(part).collect()
    }

    /// The design's lines of parts, each on one line and with single spaces.
    #[track_caller]
    fn lines(&self) -> Vec<String> {
        self.design();
        let parts = self.text().split("\npart ").skip(1);
        parts
            .map(|part| part.split_inclusive('}').take(1).flat_map(str::split_whitespace).join(" "))
            .collect()
    }

    #[track_caller]
    fn compiles(self) -> Self {
        let options = search::Options { effort: 0.02, ..search::Options::default() };
        let compiled = compile::run(&self.design(), &options, &());
        assert!(compiled.is_ok(), "{}\n{:?}", self.text(), compiled.err());
        self
    }

    /// The code and the line of the first error, and its help.
    #[track_caller]
    fn refusal(&self) -> (&str, usize, &str) {
        assert_eq!(self.text, None);
        let error = self.diagnostics.iter().find(|one| one.is_error()).unwrap();
        let line = error.labels.first().map_or(0, |label| self.sources.line(label.span));
        (error.code.name, line, error.help.as_deref().unwrap_or_default())
    }

    #[track_caller]
    fn warns(self, message: &str) -> Self {
        let all = self.diagnostics.iter().map(|one| &one.message).join("\n");
        assert!(all.contains(message), "{all}");
        self
    }

    fn transcript(self) -> String {
        format!("{}\n{}", self.messages(), self.compiles().text())
    }
}
