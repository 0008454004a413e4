//! Reading designs and writing results.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use carpc::base::diagnostic::{self, Diagnostic, Loader, MAX_SOURCE_BYTES};
use carpc::import::model::read::Format;

use super::codes;

/// A plan has a line for each piece, so it may be far larger than its design.
const MAX_PLAN_BYTES: u64 = 256 << 20;

/// When a file was last saved, and its size; or `None` if it is not there.
pub type Stamp = Option<(Option<SystemTime>, u64)>;
pub type Stamps = BTreeMap<PathBuf, Stamp>;

pub fn stamp(path: &Path) -> Stamp {
    fs::metadata(path).ok().map(|file| (file.modified().ok(), file.len()))
}

/// Reads files for the library, and remembers which it was asked for.
#[derive(Default)]
pub struct Disk {
    asked: RefCell<Stamps>,
}

impl Loader for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.asked.borrow_mut().entry(path.into()).or_insert_with(|| stamp(path));
        read_past(File::open(path)?, MAX_SOURCE_BYTES as u64)
    }
}

impl Disk {
    /// Every file that was read or looked for, as it was just before, so that any later save shows.
    pub fn inputs(&self) -> Stamps {
        self.asked.borrow().clone()
    }

    pub fn bytes(&self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        self.read(path).map_err(|error| cannot_read(path, &error))
    }

    /// The file's text, in whatever encoding it was saved.
    pub fn text(&self, path: &Path) -> Result<String, Diagnostic> {
        diagnostic::decode(path, &self.bytes(path)?)
    }

    /// Refuses an output that is one of the inputs under any name, or that has no folder.
    pub fn check_output(&self, path: &Path) -> Result<(), Diagnostic> {
        fs::metadata(folder(path)).map_err(|error| cannot_write(path, &error))?;
        let Ok(real) = path.canonicalize() else { return Ok(()) };
        if self.inputs().keys().any(|input| input.canonicalize().is_ok_and(|input| input == real)) {
            let message = format!("`{}` is an input, so it is not overwritten", path.display());
            return Err(
                Diagnostic::error(&codes::CANNOT_WRITE, message).help("choose another name")
            );
        }
        Ok(())
    }
}

/// Another kind of file would get an error on every line, and none of them to the point.
pub fn not_a_design(path: &Path) -> Option<Diagnostic> {
    let name = path.display();
    let (kind, help) = match path.extension()?.to_ascii_lowercase().to_str()? {
        "cut" => ("a plan", format!("replay it with `carpc verify DESIGN {name}`")),
        "csv" | "tsv" | "xlsx" | "ods" => {
            ("a cut list", format!("make a design of it with `carpc import {name}`"))
        }
        other if Format::of(other).is_some() => {
            ("a 3D model", format!("make a design of it with `carpc import {name}`"))
        }
        _ => return None,
    };
    let message = format!("`{name}` is {kind}, not a design");
    Some(Diagnostic::error(&codes::CANNOT_READ, message).help(help))
}

/// One byte past the limit is enough to have a file refused.
fn read_past(file: File, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A file's bytes, or one more than `limit` of them.
pub fn bytes_up_to(path: &Path, limit: usize) -> Result<Vec<u8>, Diagnostic> {
    let read = || read_past(File::open(path)?, limit as u64);
    read().map_err(|error| cannot_read(path, &error))
}

/// A plain file in the folder of `path` or below it. No link may lead out of there.
pub fn beside(path: &Path, name: &str, limit: usize) -> Option<Vec<u8>> {
    let home = folder(path).canonicalize().ok()?;
    let file = home.join(name).canonicalize().ok()?;
    (file.starts_with(&home) && file.is_file()).then(|| bytes_up_to(&file, limit).ok())?
}

/// The text of a `.cut` file.
pub fn plan_text(path: &Path) -> Result<String, Diagnostic> {
    let read = || {
        let file = File::open(path)?;
        if file.metadata()?.len() > MAX_PLAN_BYTES {
            return Ok(None);
        }
        let bytes = read_past(file, MAX_PLAN_BYTES)?;
        Ok((bytes.len() as u64 <= MAX_PLAN_BYTES).then_some(bytes))
    };

    let bytes = read().map_err(|error| cannot_read(path, &error))?.ok_or_else(|| {
        let message = format!("`{}` is larger than the limit of 256 MB", path.display());
        Diagnostic::error(&diagnostic::codes::LIMIT, message).help("split it into smaller jobs")
    })?;
    diagnostic::decode_any(path, &bytes)
}

/// Replaces the file in one move, so that a failure leaves the old one whole.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let replace = || {
        // A link stays a link, and what it points at is replaced.
        let target = path.canonicalize().unwrap_or_else(|_| path.into());
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return fs::write(&target, bytes);
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        let draft = draft(&target, bytes)?;
        old.map_or(Ok(()), |old| draft.as_file().set_permissions(old.permissions()))?;
        draft.persist(&target).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(|error| cannot_write(path, &error))
}

/// Writes a whole new file, unless one is there.
pub fn create(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let create = || draft(path, bytes)?.persist_noclobber(path).map_err(|failure| failure.error);
    create().map(drop).map_err(|error| cannot_write(path, &error))
}

fn draft(path: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    // Opened by hand, so that it gets the usual permissions and errors name no temporary file.
    let open = |path: &Path| File::create_new(path);
    let mut draft = tempfile::Builder::new().prefix(".carpc").make_in(folder(path), open)?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The system's reason, as a fragment and without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string().to_lowercase();
    text.split(" (os error").next().unwrap_or_default().into()
}

pub fn cannot_read(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot read `{}`: {}", path.display(), reason(error));
    let error = Diagnostic::error(&codes::CANNOT_READ, message);
    let meant = path.with_extension("carp");
    match path.extension().is_none() && meant.is_file() {
        true => error.help(format!("did you mean `{}`?", meant.display())),
        false => error,
    }
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Diagnostic {
    let message = format!("cannot write `{}`: {}", path.display(), reason(error));
    Diagnostic::error(&codes::CANNOT_WRITE, message)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_saved_just_after_it_was_looked_for_counts_as_changed() -> io::Result<()> {
        let folder = tempfile::tempdir()?;
        let disk = Disk::default();
        let path = folder.path().join("shop.carp");
        assert!(disk.read(&path).is_err());
        fs::write(&path, "")?;
        disk.read(&path)?;
        assert!(stamp(&path).is_some());
        assert_eq!(disk.inputs(), Stamps::from([(path, None)]));
        Ok(())
    }
}
