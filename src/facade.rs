//! The library's stable surface: text in, text and plain numbers out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::base::diagnostic::{self, Diagnostic, FileId, Loader, Sources};
use crate::base::units;
use crate::compile::{self, Compiled, Verified};
use crate::design::Design;
use crate::language::elaborate::{self, Narrowing};
use crate::optimize::search::Options;
use crate::output::report;

/// A design, and how to compile it. It reads no file and no clock, and the same settings always
/// give the same plans.
///
/// ```
/// let design = "
///     material pine { kind = lumber, thickness = 38mm, width = 89mm }
///     stock pine { length = 2400mm, price = 6 }
///     param span = 600mm
///     part rail: pine { length = span, count = 4 }
/// ";
/// let compiler = carpc::Compiler::new(design).set("span", "590mm");
///
/// let front = compiler.compile()?;
/// let plan = front.recommended();
/// assert_eq!(plan.cost().material, 6.0);
/// assert!(plan.text().contains("buy b1: pine 2400mm at 6.00"));
///
/// // A plan from anywhere can be replayed and priced.
/// assert_eq!(compiler.verify(&plan.text())?, plan.cost());
/// # Ok::<(), carpc::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Compiler {
    design: String,
    files: Files,
    narrowing: Narrowing,
    options: Options,
}

#[derive(Clone, Debug, Default)]
struct Files(BTreeMap<PathBuf, String>);

impl Loader for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let text = self.0.get(&plain(path)).ok_or(io::ErrorKind::NotFound)?;
        Ok(text.clone().into())
    }
}

/// The path without a leading `./`.
fn plain(path: &Path) -> PathBuf {
    path.strip_prefix(".").unwrap_or(path).into()
}

impl Compiler {
    /// A compiler for the text of a `.carp` file.
    pub fn new(design: impl Into<String>) -> Self {
        let (files, narrowing, options) = Default::default();
        Self { design: design.into(), files, narrowing, options }
    }

    /// Provides a file for the design to `use`, by its path from the design.
    pub fn file(mut self, path: impl AsRef<Path>, text: impl Into<String>) -> Self {
        self.files.0.insert(plain(path.as_ref()), text.into());
        self
    }

    /// Gives a `param` another value, written as in a design.
    pub fn set(mut self, param: impl Into<String>, value: impl Into<String>) -> Self {
        self.narrowing.set.push((param.into(), value.into()));
        self
    }

    /// Keeps one variant of a connector, or one option of an open value.
    pub fn fix(mut self, connector: impl Into<String>, variant: impl Into<String>) -> Self {
        self.narrowing.fix.push((connector.into(), variant.into()));
        self
    }

    /// Keeps every joint and open value as drawn.
    pub fn as_drawn(mut self) -> Self {
        self.narrowing.as_drawn = true;
        self
    }

    /// Seeds the search's random numbers.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Searches for the front, and verifies each of its plans.
    pub fn compile(&self) -> Result<Front, Error> {
        let mut sources = Sources::default();
        let root = add(&mut sources, "design.carp", &self.design)?;
        let (design, diagnostics) =
            elaborate::load(&mut sources, root, &self.files, &self.narrowing);
        let design = design.ok_or_else(|| Error::new(&diagnostics, &sources))?;
        let compiled = compile::run(&design, &self.options, &())
            .map_err(|errors| Error::new(&errors, &sources))?;
        let bent = compiled.front[compiled.recommended()].bent(&design);
        let warnings = [&diagnostics, &compiled.survey.warnings, &compiled.dropped, &bent]
            .into_iter()
            .flatten();
        let warnings = warnings.map(|warning| diagnostic::render(warning, &sources, false));
        Ok(Front { warnings: warnings.collect(), design, compiled })
    }

    /// Replays the text of a `.cut` file and prices it. The plan's own `set` and `choose` lines
    /// say which design it makes.
    pub fn verify(&self, plan: &str) -> Result<Cost, Error> {
        let mut sources = Sources::default();
        let root = add(&mut sources, "design.carp", &self.design)?;
        let plan = sources.add("plan.cut", plan);
        let (replayed, diagnostics) = compile::replay(&mut sources, root, plan, &self.files);
        let (_, replay) = replayed.ok_or_else(|| Error::new(&diagnostics, &sources))?;
        Ok(Cost::new(&replay.cost))
    }
}

fn add(sources: &mut Sources, name: &str, text: &str) -> Result<FileId, Error> {
    let text = diagnostic::decode(Path::new(name), text.as_bytes());
    let text = text.map_err(|error| Error::new(&[error], sources))?;
    Ok(sources.add(name, text))
}

/// The plans that no other plan found matches or beats in every cost: material, time, precision,
/// compromises in the design, and the wood that is opened.
#[derive(Clone, Debug)]
pub struct Front {
    design: Design,
    compiled: Compiled,
    warnings: Vec<String>,
}

impl Front {
    /// Every plan, from the least material up. There is at least one.
    pub fn plans(&self) -> impl ExactSizeIterator<Item = Plan<'_>> {
        self.compiled.front.iter().map(|verified| Plan { design: &self.design, verified })
    }

    /// The plan with the least material plus time, at 40 an hour, except that a compromise in the
    /// design must save a tenth of that, and no more wood on hand is opened than is needed.
    pub fn recommended(&self) -> Plan<'_> {
        Plan { design: &self.design, verified: &self.compiled.front[self.compiled.recommended()] }
    }

    /// Writes these plans as `carpc --emit json` does.
    pub fn write_json(&self, mut out: impl io::Write) -> io::Result<()> {
        report::write_json(&mut out, &self.design, &self.compiled, self.compiled.recommended())
    }

    /// Each warning, as the command line shows it.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// One verified plan of a [`Front`].
#[derive(Clone, Copy, Debug)]
pub struct Plan<'a> {
    design: &'a Design,
    verified: &'a Verified,
}

impl Plan<'_> {
    /// Its price, by the verifier.
    pub fn cost(&self) -> Cost {
        Cost::new(&self.verified.replay.cost)
    }

    /// The text of its `.cut` file.
    pub fn text(&self) -> String {
        report::cut_file(self.design, self.verified)
    }
}

/// What a plan costs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cost {
    /// In the currency of the design's prices.
    pub material: f64,
    /// In seconds.
    pub time: f64,
    /// The summed error of the cuts, in millimetres.
    pub precision: f64,
}

impl Cost {
    fn new(cost: &units::Cost) -> Self {
        let material = cost.material.to_f64();
        let time = cost.time.to_seconds();
        Self { material, time, precision: cost.precision.to_mm() }
    }
}

/// What is wrong with a design or a plan. It displays as the command line shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    codes: Vec<&'static str>,
    rendered: String,
}

impl Error {
    fn new(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        let errors = || diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        Self {
            codes: errors().map(|error| error.code.name).collect(),
            rendered: errors().map(|error| diagnostic::render(error, sources, false)).collect(),
        }
    }

    /// The stable code of each error, which `carpc explain` describes.
    pub fn codes(&self) -> &[&'static str] {
        &self.codes
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.rendered.trim_end())
    }
}

impl std::error::Error for Error {}
