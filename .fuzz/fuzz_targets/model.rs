//! A 3D model. The last byte picks the format. For the two that are archives, the rest is the
//! files in it, with a form feed between them.

#![no_main]

use carpc::base::diagnostic::Sources;
use carpc::import::model::read::{self, Body, Format, Source};
use carpc_fuzz::{check, zip};

/// Whether each side is walked as often one way as the other.
fn is_closed(body: &Body) -> bool {
    let sides = body.mesh.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let (mut there, mut back): (Vec<_>, Vec<_>) = sides.map(|[a, b]| ([a, b], [b, a])).unzip();
    there.sort_unstable();
    back.sort_unstable();
    there == back
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&last, bytes)) = bytes.split_last() else { return };
    let format = Format::ALL[usize::from(last) % Format::ALL.len()];
    let packed = match format {
        _ if bytes.starts_with(b"PK") => None,
        Format::ThreeMf => zip(&["3D/3dmodel.model", "_rels/.rels"], bytes).ok(),
        Format::FreeCad => zip(&["Document.xml", "a.brp", "GuiDocument.xml"], bytes).ok(),
        _ => None,
    };

    let beside = |path: &str| {
        assert!(!path.contains(':') && path.split('/').all(|step| !["", ".."].contains(&step)));
        None
    };
    let bytes = packed.as_deref().unwrap_or(bytes);
    match read::read(&Source { name: "model", format, bytes, unit: Some(1.0), beside: &beside }) {
        Ok(model) => {
            assert!(!model.bodies.is_empty());
            assert!(model.bodies.iter().all(|body| is_closed(body) && body.mesh.volume() > 0.0));
        }
        Err(error) => check(false, &[error], &Sources::default()),
    }
});
