//! The formats that are read, and the signs of those that are not.

use super::codes;
use super::fault::Fault;
use crate::base::diagnostic::Diagnostic;
use crate::import::archive;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Step,
    Stl,
    Obj,
    /// As text or as GLB.
    Gltf,
    ThreeMf,
    FreeCad,
}

impl Format {
    pub const ALL: [Self; 6] =
        [Self::Step, Self::Stl, Self::Obj, Self::Gltf, Self::ThreeMf, Self::FreeCad];

    pub fn of(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "step" | "stp" => Self::Step,
            "stl" => Self::Stl,
            "obj" => Self::Obj,
            "gltf" | "glb" => Self::Gltf,
            "3mf" => Self::ThreeMf,
            "fcstd" => Self::FreeCad,
            _ => return None,
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Step => "STEP",
            Self::Stl => "STL",
            Self::Obj => "OBJ",
            Self::Gltf => "glTF",
            Self::ThreeMf => "3MF",
            Self::FreeCad => "a FreeCAD document",
        }
    }

    /// Whether the format itself says what its numbers measure.
    pub fn has_unit(self) -> bool {
        !matches!(self, Self::Stl | Self::Obj)
    }

    /// Refuses bytes that are plainly something else.
    pub(super) fn check(self, bytes: &[u8]) -> Result<(), Fault> {
        let text = without_mark(bytes).trim_ascii_start();
        let starts = |with: &str| {
            text.get(..with.len()).is_some_and(|start| start.eq_ignore_ascii_case(with.as_bytes()))
        };

        let signs: [(bool, &str, &[Self]); 8] = [
            (text.is_empty(), "an empty file", &[]),
            (starts("version https://git-lfs"), "a Git LFS pointer", &[]),
            (starts("<!doctype html") || starts("<html"), "a web page", &[]),
            (starts("%PDF-"), "a PDF", &[]),
            (starts("ISO-10303-21;"), "a STEP file", &[Self::Step]),
            (bytes.starts_with(b"glTF\x02\0"), "a GLB file", &[Self::Gltf]),
            (starts("solid ") || bytes.starts_with(b"STLB"), "an STL file", &[Self::Stl]),
            (archive::is_zip(bytes), "a zip archive", &[Self::ThreeMf, Self::FreeCad]),
        ];
        let wrong =
            signs.into_iter().find(|(is_seen, _, suits)| *is_seen && !suits.contains(&self));
        wrong.map_or(Ok(()), |(_, what, _)| Err(Fault::Mistaken(what)))
    }
}

/// Without the byte-order mark that some editors put first.
pub(super) fn without_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes)
}

/// For the extension of a 3D format that is not read, says how to export one that is.
pub fn foreign(extension: &str) -> Option<Diagnostic> {
    let (whose, remedy) = match extension.to_ascii_lowercase().as_str() {
        "skp" => {
            ("SketchUp's", "export it from SketchUp as STL, or from SketchUp Pro as OBJ or GLB")
        }
        "f3d" | "f3z" => ("Fusion's", "in Fusion, choose File > Export, and STEP as the type"),
        "blend" => ("Blender's", "in Blender, choose File > Export > glTF 2.0"),
        "slvs" => ("SolveSpace's", "in SolveSpace, choose File > Export Surfaces, for STEP"),
        "scad" => {
            ("OpenSCAD's", "render it with a gap of 0.01 mm between boards, and export it as STL")
        }
        "3dm" | "sldprt" | "sldasm" | "ipt" | "iam" | "x_t" | "x_b" | "sat" | "iges" | "igs"
        | "brep" | "dwg" | "shapr" => ("these", "export it from the drawing program as STEP"),
        "dae" | "fbx" | "3ds" | "ply" | "usdz" | "kmz" | "amf" | "wrl" | "x3d" => {
            ("these", "export it from the drawing program as glTF, OBJ or STL")
        }
        _ => return None,
    };
    let whose = if whose == "these" { String::new() } else { format!("{whose} ") };
    let message = format!("{whose}`.{extension}` files cannot be imported as they are");
    Some(Diagnostic::error(&codes::UNSUPPORTED_MODEL, message).help(remedy))
}
