//! `carpc import`: a 3D model as a placed design.

use std::path::Path;

use carpc::base::diagnostic::{Diagnostic, Sources};
use carpc::import::model::read::{self, Format};
use carpc::import::model::{self, Direction, Options};
use carpc::import::{File, ListUnit};

use super::{Console, Failure, usage};
use crate::disk::files;

#[derive(clap::Args)]
#[command(next_help_heading = "For a model")]
pub struct ModelFlags {
    /// Which way is up in the model: x, y or z, with or without a minus
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    up: Option<Direction>,

    /// Where two parts overlap, cut one to fit instead of moving it
    #[arg(long)]
    cut_overlaps: bool,
}

impl ModelFlags {
    /// The format of `path` if it is a model, and `None` if it may be a cut list.
    pub fn format(&self, path: &Path, console: &Console) -> Result<Option<Format>, Failure> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        if let Some(error) = read::foreign(&extension) {
            return Err(console.refuse(error));
        }
        let format = Format::of(&extension);
        if format.is_none() && (self.up.is_some() || self.cut_overlaps) {
            return Err(usage("--up and --cut-overlaps are for a 3D model, not a cut list"));
        }
        Ok(format)
    }

    /// The text of the design, once its warnings are shown.
    pub fn design(
        &self,
        path: &Path,
        format: Format,
        unit: Option<ListUnit>,
        console: &Console,
    ) -> Result<String, Failure> {
        let imported = || -> Result<_, Diagnostic> {
            let bytes = files::bytes_up_to(path, read::MAX_BYTES)?;
            let options = Options { unit, up: self.up, cuts_overlaps: self.cut_overlaps };
            let beside = |name: &str| files::beside(path, name, read::MAX_BYTES);
            model::run(File { path, bytes: &bytes }, format, &beside, &options)
        };
        let (design, warnings) = imported().map_err(|error| console.refuse(error))?;
        console.report(&warnings, &Sources::default());
        Ok(design)
    }
}
