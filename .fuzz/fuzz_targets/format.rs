//! Formatting keeps the meaning and the comments of any design, and settles at once.

#![no_main]

#[path = "../../tests/it/editor/essence.rs"]
mod essence;

use carpc::base::diagnostic::Sources;
use carpc::language::format::format;
use carpc_fuzz::{check, text};

use self::essence::{comments, meaning};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = text(bytes) else { return };
    let mut sources = Sources::default();
    let file = sources.add("design.carp", &text);
    let once = match format(&text, file) {
        Ok(once) => once,
        Err(errors) => return check(false, &errors, &sources),
    };
    assert!(meaning(&once) == meaning(&text), "another meaning in\n{once}");
    assert_eq!(comments(&once), comments(&text));
    assert_eq!(format(&once, file), Ok(once));
});
