//! The formatter, the language server and the editors' grammars.

mod client;
mod engines;
mod essence;
mod format;
mod promises;
mod protocol;
mod server;
mod zed;

use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Every design under one of the project's folders.
fn designs(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let entries =
        std::fs::read_dir(root().join(folder)).unwrap().map(|entry| entry.unwrap().path());
    let paths = entries.flat_map(|path| if path.is_dir() { designs(path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension == "carp")).collect()
}
