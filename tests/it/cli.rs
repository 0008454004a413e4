//! The binary, run as a user runs it.

mod commands;
mod files;
mod plans;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tempfile::TempDir;

/// Long boards are cheaper, but only short ones come at the right length with no cut.
const RAILS: &str = "\
tool chop { kind = miter_saw, kerf = 3mm }
material pine { kind = lumber, thickness = 38mm, width = 89mm }
stock pine { length = 2400mm, price = 6 }
stock pine { length = 700mm, price = 4 }
param span = 700mm
part rail: pine { length = span, count = 3 }
";

/// A folder to work in, with `rails.carp` in it.
pub struct Folder(TempDir);

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("rails.carp", RAILS);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_carpc"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command.env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
        command
    }

    /// Runs carpc, which must end with `status`.
    #[track_caller]
    pub fn run(&self, arguments: &str, status: i32) -> Run {
        let run = Run::from(self.command(arguments).output().unwrap());
        assert_eq!(run.status, status, "carpc {arguments}\n{}{}", run.out, run.err);
        run
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        Self { status: output.status.code().unwrap(), out, err }
    }
}
