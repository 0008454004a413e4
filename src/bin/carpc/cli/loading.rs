//! Reading a design for a command, which reports on the console whatever is wrong with it.

use std::path::Path;

use carpc::base::diagnostic::{FileId, Sources};
use carpc::design::Design;
use carpc::language::elaborate::{self, Narrowing};

use super::{Console, Failure, Outcome};
use crate::disk::files::{Disk, not_a_design};

impl Disk {
    /// Reads a file into `sources`.
    pub(super) fn open(
        &self,
        path: &Path,
        sources: &mut Sources,
        console: &Console,
    ) -> Outcome<FileId> {
        Ok(sources.add(path, self.text(path).map_err(|error| console.refuse(error))?))
    }

    /// Reads and elaborates a design, and reports its errors and warnings.
    pub(super) fn design(
        &self,
        path: &Path,
        narrowing: &Narrowing,
        sources: &mut Sources,
        console: &Console,
    ) -> Outcome<Design> {
        let root = self.open(path, sources, console)?;
        let (design, diagnostics) = elaborate::load(sources, root, self, narrowing);
        if let Some(error) = not_a_design(path).filter(|_| design.is_none()) {
            return Err(console.refuse(error));
        }
        console.report(&diagnostics, sources);
        design.ok_or(Failure::Reported)
    }
}
