//! The names that a file gives to its bodies and groups.

const LONGEST: usize = 100;

/// What programs call a thing until someone names it.
const MADE_UP: &str = "array body boolean box brep chamfer clone common component compound cube cut \
    cylinder extrude fillet fusion geom groove group hole instance körper linearpattern link linkgroup \
    loft mesh mirrored multitransform node object pad part pocket polarpattern product revolution \
    shape solid";

/// A name from the file, short and fit to show.
pub fn tidy(name: &str) -> Option<String> {
    let short: String = name.chars().take(LONGEST).collect();
    let words = short.split(|one: char| one.is_whitespace() || one.is_control());
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    (!name.is_empty()).then_some(name)
}

/// Whether it is a name such as `Body1`, `Cube.003` or `Part 7 <2>`.
pub fn is_made_up(name: &str) -> bool {
    let stem = name.trim_end_matches(|one: char| !one.is_alphabetic()).to_lowercase();
    stem.is_empty() || MADE_UP.split(' ').any(|word| word == stem)
}
