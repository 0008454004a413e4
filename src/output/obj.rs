//! A placed design as a Wavefront model, in metres with y up, as viewers expect.

use indexmap::IndexSet;
use itertools::Itertools;

use super::Subject;
use super::words::decimal;

/// `None` if the design places nothing.
pub fn obj(subject: Subject) -> Option<String> {
    let design = subject.design;
    let placed = design.placed(&subject.compiled.front[subject.picked].replay.choice);
    let mut text = "# Made by carpc. Metres, with y up.\n".to_owned();
    let mut written = 0;

    for blanks in placed.chunk_by(|one, next| one.part == next.part) {
        for (index, blank) in blanks.iter().enumerate() {
            let name = design.parts[blank.part].name.replace(is_reserved, "_");
            let number = if blanks.len() > 1 { format!(".{}", index + 1) } else { String::new() };
            text += &format!("o {name}{number}\n");

            // Each convex chunk has corners of its own, so that each is a closed surface.
            for solid in &blank.solids {
                let mut corners = IndexSet::new();
                let faces = solid.polygons().into_iter().map(|face| {
                    let at = face.iter().map(|corner| corner.map(|at| at.round() as i64));
                    at.map(|at| written + corners.insert_full(at).0 + 1).join(" ")
                });
                let faces = faces.collect_vec();
                for &[x, y, z] in &corners {
                    let [x, y, z] = [x, z, -y].map(|nm| decimal(nm as f64 / 1e9, 7));
                    text += &format!("v {x} {y} {z}\n");
                }
                text.extend(faces.iter().map(|face| format!("f {face}\n")));
                written += corners.len();
            }
        }
    }

    (!placed.is_empty()).then_some(text)
}

fn is_reserved(character: char) -> bool {
    character.is_whitespace() || character.is_control() || "#\\".contains(character)
}
