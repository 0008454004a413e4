//! What the fuzz targets share.

use std::io::Write;
use std::path::Path;

use carpc::base::diagnostic::{self, Diagnostic, Sources};
use carpc::output::report;

/// The text of a file, as the command line would read it.
pub fn text(bytes: &[u8]) -> Option<String> {
    diagnostic::decode(Path::new("input"), bytes).ok()
}

/// Holds a stage's diagnostics to what every reader of them relies on.
pub fn check(has_result: bool, diagnostics: &[Diagnostic], sources: &Sources) {
    assert_eq!(has_result, !diagnostics.iter().any(Diagnostic::is_error), "{diagnostics:?}");
    for one in diagnostics {
        let spans = one.labels.iter().map(|label| label.span);
        for span in spans.chain(one.fix.iter().map(|fix| fix.span)) {
            assert!(sources.get(span.file).text.get(span.range()).is_some(), "{one:?}");
        }
        let shown = diagnostic::render(one, sources, false);
        assert!(shown.len() < 50_000, "a flood: {shown}");
        assert!(!shown.contains('\u{1b}'), "a terminal code: {shown:?}");
        assert_eq!(report::diagnostic_json(one, sources).lines().count(), 1);
    }
}

/// An archive of the files that form feeds divide `bytes` into. Its checksums would stop a fuzzer.
pub fn zip(names: &[&str], bytes: &[u8]) -> Result<Vec<u8>, rawzip::Error> {
    let mut packed = Vec::new();
    let mut archive = rawzip::ZipArchiveWriter::new(&mut packed);
    for (name, contents) in names.iter().zip(bytes.split(|&byte| byte == 0x0c)) {
        let (mut entry, config) = archive.new_file(name).start()?;
        let mut writer = config.wrap(&mut entry);
        writer.write_all(contents)?;
        let (_, descriptor) = writer.finish()?;
        entry.finish(descriptor)?;
    }
    archive.finish()?;
    Ok(packed)
}
