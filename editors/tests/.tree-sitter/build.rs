//! Generates each parser from its `grammar.js`, in place, and compiles it as editors do.

use std::error::Error;
use std::path::Path;

use tree_sitter_generate::{OptLevel, generate_parser_in_directory};

/// The newest that Neovim 0.7 and later all load.
const ABI_VERSION: usize = 14;

fn main() -> Result<(), Box<dyn Error>> {
    let grammars = Path::new("../../tree-sitter").canonicalize()?;
    println!("cargo::rerun-if-changed={}", grammars.join("common.js").display());
    for name in ["carpentry", "carpentry_cut"] {
        let folder = grammars.join(name);
        println!("cargo::rerun-if-changed={}", folder.join("grammar.js").display());
        generate_parser_in_directory(
            &folder,
            None::<&Path>,
            None::<&Path>,
            ABI_VERSION,
            None,
            None,
            true,
            OptLevel::default(),
            &mut Vec::new(),
        )?;
        let source = folder.join("src");
        cc::Build::new().include(&source).file(source.join("parser.c")).compile(name);
    }
    Ok(())
}
