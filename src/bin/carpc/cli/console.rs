//! Standard output and standard error, which may be a terminal, a closed pipe or a full disk.

use std::io::{self, BufWriter, ErrorKind, IsTerminal, StdoutLock, Write};

use anstream::{AutoStream, ColorChoice};
use carpc::base::diagnostic::{self, Diagnostic, Sources};
use carpc::output::report;
use clap::ValueEnum;

use crate::disk::codes;
use crate::disk::files::reason;

/// Why a command stopped early.
pub enum Failure {
    /// The input is at fault, and the user has been told how.
    Reported,
    Usage(clap::Error),
    /// The reader has all that it wants.
    ClosedPipe,
}

pub type Outcome<T = ()> = Result<T, Failure>;

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    /// One object a line, and nothing else on standard error
    Json,
}

pub struct Console {
    format: MessageFormat,
    /// Whether standard error takes colour.
    pub colour: bool,
}

impl Console {
    pub fn new(format: MessageFormat) -> Self {
        Self { format, colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never }
    }

    /// Whether a person is watching standard error.
    pub fn is_watched(&self) -> bool {
        self.format == MessageFormat::Human && io::stderr().is_terminal()
    }

    /// Writes a result to standard output.
    pub fn print(&self, bytes: impl AsRef<[u8]>) -> Outcome {
        self.stream(|out| out.write_all(bytes.as_ref()))
    }

    /// [`Self::print`] for a command whose result is its exit status, and which must therefore go
    /// on when the reader leaves.
    pub fn print_regardless(&self, text: String) -> Outcome {
        match self.print(text) {
            Err(Failure::ClosedPipe) => Ok(()),
            outcome => outcome,
        }
    }

    pub fn stream(
        &self,
        write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>,
    ) -> Outcome {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        write(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => {
                let message = format!("cannot write to standard output: {}", reason(&error));
                self.refuse(Diagnostic::error(&codes::CANNOT_WRITE, message))
            }
        })
    }

    /// Tells a person something, on standard error. `text` ends in a line break.
    pub fn note(&self, text: &str) {
        if self.format == MessageFormat::Human {
            say(text);
        }
    }

    pub fn report(&self, diagnostics: &[Diagnostic], sources: &Sources) {
        for diagnostic in diagnostics {
            say(&match self.format {
                MessageFormat::Human => diagnostic::render(diagnostic, sources, self.colour) + "\n",
                MessageFormat::Json => report::diagnostic_json(diagnostic, sources),
            });
        }
    }

    pub fn fail(&self, diagnostics: &[Diagnostic], sources: &Sources) -> Failure {
        self.report(diagnostics, sources);
        Failure::Reported
    }

    /// Fails with an error that points at no text.
    pub fn refuse(&self, error: Diagnostic) -> Failure {
        self.fail(&[error], &Sources::default())
    }
}

/// If standard error itself fails, there is nobody left to tell.
fn say(text: &str) {
    let _ = anstream::stderr().write_all(text.as_bytes());
}
