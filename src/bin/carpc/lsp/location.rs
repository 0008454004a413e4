//! Between paths and the protocol's addresses.

use std::path::{Path, PathBuf};
use std::{env, fs};

use carpc::base::diagnostic::Source;
use carpc::base::diagnostic::plain_path;
use carpc::language::elaborate::library::is_library;
use lsp_types::Uri;
use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};
use serde_json::Value;

use crate::disk::files;

/// What may stand nowhere in a file's address, though some editors leave it there.
const ILLEGAL: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'[')
    .add(b']')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const IN_PATH: &AsciiSet = &ILLEGAL.add(b'%').add(b'#').add(b'?');

pub fn mended(address: &str) -> String {
    utf8_percent_encode(address, ILLEGAL).to_string()
}

/// The address in a message, if it is one.
pub fn parsed(address: &Value) -> Option<Uri> {
    mended(address.as_str()?).parse().ok()
}

/// A buffer that is no file, such as `untitled:1`, has its address for a path.
pub fn path(uri: &Uri) -> PathBuf {
    let Some(rest) = after(uri.as_str(), "file:") else { return uri.as_str().into() };
    // No host and `localhost` both mean this machine. Any other stays, as a share's path has it.
    let mut local = ["//localhost", "//"].into_iter().filter_map(|host| after(rest, host));
    let rest = local.find(|path| path.starts_with('/')).unwrap_or(rest);
    let decoded = percent_decode_str(rest).decode_utf8_lossy();
    let has_drive = cfg!(windows) && decoded.get(2..3) == Some(":");
    plain_path(Path::new(&decoded[usize::from(has_drive)..]))
}

/// What follows a scheme or a host, whose case does not count.
fn after<'a>(address: &'a str, start: &str) -> Option<&'a str> {
    let (head, rest) = address.split_at_checked(start.len())?;
    head.eq_ignore_ascii_case(start).then_some(rest)
}

/// Where an editor can open a source.
pub fn uri(source: &Source) -> Option<Uri> {
    let path =
        if is_library(&source.path) { library_copy(source)? } else { plain_path(&source.path) };
    let path = path.to_str().filter(|_| path.is_absolute())?;
    let path = if cfg!(windows) { path.replace('\\', "/") } else { path.to_owned() };
    let lead = if path.starts_with("//") {
        ""
    } else if path.starts_with('/') {
        "//"
    } else {
        "///"
    };
    format!("file:{lead}{}", utf8_percent_encode(&path, IN_PATH)).parse().ok()
}

/// The standard library is inside the binary, so editors are shown a read-only copy.
fn library_copy(source: &Source) -> Option<PathBuf> {
    let copy = library_folder()?.join(source.path.iter().skip(1).collect::<PathBuf>());
    if !fs::read(&copy).is_ok_and(|bytes| bytes == source.text.as_bytes()) {
        fs::create_dir_all(copy.parent()?).ok()?;
        let _ = fs::remove_file(&copy);
        files::create(&copy, source.text.as_bytes()).ok()?;
        let mut permissions = fs::metadata(&copy).ok()?.permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&copy, permissions).ok()?;
    }
    Some(copy)
}

pub fn is_in_library(path: &Path) -> bool {
    is_library(path) || library_folder().is_some_and(|folder| path.starts_with(folder))
}

fn library_folder() -> Option<PathBuf> {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    let usual = env::home_dir().map(|home| home.join(".cache"));
    let cache = named.map(PathBuf::from).chain(usual).find(|folder| folder.is_absolute())?;
    Some(cache.join("carpc").join(env!("CARGO_PKG_VERSION")).join("std"))
}
