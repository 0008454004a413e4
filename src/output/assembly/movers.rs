//! Knows doors, drawers and lids by their names, in a design that does not say that they are `loose`.

use itertools::Itertools;

/// Words in a name that mark a part that opens, and those that mark what it runs on or shuts against.
const MOVING: [&str; 4] = ["door", "drawer", "lid", "flap"];
const FIXED: [&str; 12] = [
    "runner", "guide", "stop", "kicker", "divider", "slide", "cleat", "support", "shelf", "jamb",
    "frame", "rail",
];

/// The door, drawer or lid that a part belongs to, by its name: `sink.door[2]`, or `drawer` for
/// `drawer_side[1]`.
pub fn of(name: &str) -> Option<String> {
    let mut before = 0;
    for segment in name.split('.') {
        let words =
            segment.split(|it: char| !it.is_alphabetic()).map(str::to_lowercase).collect_vec();
        let is = |list: &[&str], word: &str| list.contains(&word.trim_end_matches('s'));
        let is_door_rail =
            |word: &str| word.starts_with("rail") && words.iter().any(|it| it == "door");
        let is_fixed = words.iter().any(|word| is(&FIXED, word) && !is_door_rail(word));

        if let Some(at) = words.iter().position(|word| is(&MOVING, word)).filter(|_| !is_fixed) {
            let is_whole =
                words[at + 1..].iter().all(String::is_empty) || before + segment.len() < name.len();
            let own = if is_whole { segment.to_owned() } else { words[..=at].join("_") };
            return Some(format!("{}{own}", &name[..before]));
        }
        before += segment.len() + 1;
    }
    None
}

/// What to call things that move as one: `drawer[1]`, for `drawer_box[1]` and `drawer_front[1]`.
pub fn shared<'a>(movers: impl Iterator<Item = Option<&'a str>>) -> Option<String> {
    let names = movers.flatten().unique().collect_vec();
    let first = *names.first()?;
    let segment = first.rfind('.').map_or(0, |dot| dot + 1);
    let index = first[segment..].find('[').map_or(first.len(), |at| segment + at);
    match first[segment..index].rfind('_').filter(|_| names.len() > 1) {
        Some(at) => Some(format!("{}{}", &first[..segment + at], &first[index..])),
        None => Some(first.into()),
    }
}
