//! The names that a file gives to its bodies and groups.

const LONGEST: usize = 100;

/// What programs call a thing until someone names it.
const MADE_UP: &str = "array body box brep clone common component compound cube cut cylinder extrude \
    fusion geom group instance körper link linkgroup mesh mirror node object part shape solid";

/// And what FreeCAD calls the steps in the making of a body.
const FEATURES: &str = "additivebox boolean chamfer fillet groove hole linearpattern loft mirrored \
    multitransform pad pocket polarpattern revolution";

/// A name from the file, short and fit to show.
pub fn tidy(name: &str) -> Option<String> {
    let short: String = name.chars().take(LONGEST).collect();
    let words = short.split(|one: char| one.is_whitespace() || one.is_control());
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    (!name.is_empty()).then_some(name)
}

/// Whether it is a name such as `Body1`, `Cube.003`, `Part 7 <2>` or `Link001_i4`.
pub fn is_made_up(name: &str) -> bool {
    let stem = stem(name);
    stem.is_empty() || MADE_UP.split(' ').any(|word| word == stem) || is_a_feature(name)
}

pub fn is_a_feature(name: &str) -> bool {
    let stem = stem(name);
    FEATURES.split(' ').any(|word| word == stem)
}

fn stem(name: &str) -> String {
    let is_numbering = |one: char| !one.is_alphabetic();
    let name = name.trim_end_matches(is_numbering);
    name.strip_suffix("_i").unwrap_or(name).trim_end_matches(is_numbering).to_lowercase()
}
