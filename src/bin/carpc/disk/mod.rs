//! The file system, as the command line and the language server both use it.

pub mod codes;
pub mod files;
pub mod paths;
