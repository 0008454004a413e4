//! A cut list, and after a form feed a stock list; or, if it starts with `<`, the files of a
//! workbook with form feeds between them. The last byte picks the flags.

#![no_main]

use std::path::Path;

use carpc::base::diagnostic::{self, Sources};
use carpc::import::{self, File, Options};
use carpc::language::elaborate::{self, Narrowing};
use carpc::language::format::format;
use carpc_fuzz::{check, zip};

const XLSX: [&str; 6] = [
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/1",
    "xl/2",
];

/// A line feed, which ends most lists, gives `--unit mm` alone.
fn options(byte: u8) -> Options {
    let pick =
        |shift: u8, values: [&'static str; 4]| values[usize::from((byte ^ b'\n') >> shift & 3)];
    Options {
        unit: pick(0, ["mm", "in", "m", ""]).parse().ok(),
        decimal: pick(2, ["", "point", "comma", ""]).parse().ok(),
        thickness: pick(4, ["", "18mm", "3/4in", ""]).parse().ok(),
        columns: pick(6, ["", "length=2", "quantity=", "width=size"]).parse().into_iter().collect(),
        ignored: pick(5, ["", "", "3", "notes"]).parse().into_iter().collect(),
        ..Options::default()
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&last, bytes)) = bytes.split_last() else { return };
    let names: &[&str] = if bytes.contains(&0x0c) { &XLSX } else { &["content.xml"] };
    let workbook = bytes.starts_with(b"<").then(|| zip(names, bytes).ok()).flatten();
    let lists: Vec<&[u8]> = match &workbook {
        Some(workbook) => vec![workbook],
        None => bytes.splitn(2, |&byte| byte == 0x0c).collect(),
    };
    let mut files = lists.into_iter().map(|bytes| File { path: Path::new("list.csv"), bytes });
    let Some(parts) = files.next() else { return };
    let mut sources = Sources::default();
    let (text, diagnostics) = import::run(parts, files.next(), &options(last), &mut sources);
    check(text.is_some(), &diagnostics, &sources);
    // Any other code would be about a design that the importer wrote itself.
    let own = [import::codes::ALL, diagnostic::codes::ALL].concat();
    assert!(diagnostics.iter().all(|one| own.contains(one.code)), "{diagnostics:?}");
    let Some(text) = text else { return };
    let root = sources.add("list.carp", &text);
    let (design, diagnostics) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
    assert!(design.is_some() && diagnostics.is_empty(), "{text}\n{diagnostics:?}");
    assert_eq!(format(&text, root), Ok(text));
});
