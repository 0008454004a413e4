//! A placed design as a Wavefront model, in metres with y up, as viewers expect.

use itertools::Itertools;

use super::Subject;
use super::model::{self, Carvings, Standing, mean};
use super::words::decimal;

/// `None` if the design places nothing.
pub fn obj(subject: Subject) -> Option<String> {
    let design = subject.design;
    design.scene.poses.first_key_value()?;
    let choice = &subject.compiled.front[subject.picked].replay.choice;
    let pieces = model::pieces(design, choice, &mut Carvings::default());
    let mut text = "# Made by carpc. Metres, with y up.\n".to_owned();
    let mut written = 0;

    for (piece, place) in model::placed(&pieces) {
        let name = design.parts[piece.part].name.replace(is_reserved, "_");
        let [index, blanks] = piece.blank;
        let number = if blanks > 1 { format!(".{}", index + 1) } else { String::new() };
        text += &format!("o {name}{number}\n");
        written += shell(&mut text, place, written);
    }
    Some(text)
}

/// Writes one closed surface after `written` corners, and says how many it adds.
fn shell(text: &mut String, place: &Standing, written: usize) -> usize {
    let mesh = &place.carving.mesh;
    let mut corners = place.corners().collect_vec();
    let mut faces = Vec::new();
    for (ring, facet) in mesh.rings.iter().zip(&mesh.facets).filter(|(ring, _)| !ring.is_empty()) {
        if ring.len() <= facet.corners.len() {
            faces.push(ring.clone());
            continue;
        }
        // A reader would make triangles of no area from corners that lie in line.
        let hub = corners.len();
        corners.push(mean(ring.iter().map(|&corner| corners[corner])));
        faces.extend(ring.iter().circular_tuple_windows().map(|(&from, &to)| vec![from, to, hub]));
    }

    for &[x, y, z] in &corners {
        let [x, y, z] = [x, z, -y].map(|nm| decimal(nm / 1e9, 7));
        *text += &format!("v {x} {y} {z}\n");
    }
    for face in faces {
        *text += &format!("f {}\n", face.iter().map(|corner| written + corner + 1).join(" "));
    }
    corners.len()
}

fn is_reserved(character: char) -> bool {
    character.is_whitespace() || character.is_control() || "#\\".contains(character)
}
