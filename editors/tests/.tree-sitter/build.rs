//! Compiles the generated parsers, as editors do.

fn main() {
    for name in ["carpentry", "carpentry_cut"] {
        let folder = format!("../../tree-sitter/{name}/src");
        println!("cargo::rerun-if-changed={folder}");
        cc::Build::new().include(&folder).file(format!("{folder}/parser.c")).compile(name);
    }
}
