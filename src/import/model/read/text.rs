//! What the formats that are lines of text share.

use std::borrow::Cow;

use super::format::without_mark;

/// Reads UTF-8, UTF-16 with its mark, or else Windows-1252.
pub fn decoded(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(without_mark(bytes)) {
        Ok(text) => text.into(),
        Err(_) => encoding_rs::WINDOWS_1252.decode(bytes).0,
    }
}

/// The number, the first word and the rest of each line that has any.
pub fn statements(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let end = if text.contains('\n') { '\n' } else { '\r' };
    let lines =
        (1..).zip(text.split(end).map(str::trim_ascii)).filter(|(_, line)| !line.is_empty());
    lines.map(|(number, line)| {
        let first = line.bytes().position(|byte| byte.is_ascii_whitespace());
        let (keyword, rest) = line.split_at(first.unwrap_or(line.len()));
        (number, keyword, rest.trim_ascii_start())
    })
}

/// The first words of the text, as numbers. A program in a German locale may write `1,5`.
pub fn numbers<const COUNT: usize>(text: &str) -> Option<[f64; COUNT]> {
    let mut words = text.split_ascii_whitespace();
    let mut numbers = [0.0; COUNT];
    for number in &mut numbers {
        let word = words.next()?;
        *number = word.parse().or_else(|_| word.replace(',', ".").parse()).ok()?;
    }
    Some(numbers)
}

/// Millimetres to the unit of that name.
pub fn unit(name: &str) -> Option<f64> {
    Some(match name.to_ascii_lowercase().replace("metre", "meter").trim_end_matches('s') {
        "micron" => 0.001,
        "millimeter" => 1.0,
        "centimeter" => 10.0,
        "meter" => 1000.0,
        "inch" | "inche" => 25.4,
        "foot" | "feet" => 304.8,
        "yard" => 914.4,
        _ => return None,
    })
}
