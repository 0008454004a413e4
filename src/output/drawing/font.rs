//! The kinds of text, and how much room each takes.

use std::fmt::{self, Display, Formatter};
use std::sync::LazyLock;

use ttf_parser::Face;
use unicode_width::UnicodeWidthChar;

use super::Colour;
use crate::output::words::is_in_a_size;

static FACES: LazyLock<[Option<Face<'static>>; 2]> =
    LazyLock::new(|| [false, true].map(|is_bold| Face::parse(font_file(is_bold), 0).ok()));

pub fn font_file(is_bold: bool) -> &'static [u8] {
    if is_bold { dejavu::sans_condensed::bold() } else { dejavu::sans_condensed::regular() }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Font {
    Title,
    Heading,
    Strong,
    Body,
    /// A part's name in a drawing.
    Name,
    Size,
    Note,
    /// The number on a badge.
    Digits,
}

impl Font {
    pub const ALL: [Self; 8] = [
        Self::Title,
        Self::Heading,
        Self::Strong,
        Self::Body,
        Self::Name,
        Self::Size,
        Self::Note,
        Self::Digits,
    ];

    pub fn size(self) -> f64 {
        match self {
            Self::Title => 28.0,
            Self::Heading => 17.0,
            Self::Strong | Self::Body => 13.0,
            Self::Name | Self::Size | Self::Note => 11.0,
            Self::Digits => 10.0,
        }
    }

    pub fn is_bold(self) -> bool {
        !matches!(self, Self::Body | Self::Size | Self::Note)
    }

    pub fn colour(self) -> Colour {
        Colour(match self {
            Self::Note => 0x57534e,
            Self::Digits => 0xffffff,
            _ => 0x1c1917,
        })
    }

    /// From one line of a paragraph to the next.
    pub fn leading(self) -> f64 {
        self.size() * 1.35
    }

    /// From the middle of a capital to its baseline.
    pub fn drop(self) -> f64 {
        self.size() * 0.36
    }

    /// The glyph for a character and its width in ems, if the font has one.
    pub fn glyph(self, character: char) -> Option<(u16, f64)> {
        let face = FACES[usize::from(self.is_bold())].as_ref()?;
        let glyph = face.glyph_index(character)?;
        Some((glyph.0, f64::from(face.glyph_hor_advance(glyph)?) / f64::from(face.units_per_em())))
    }

    pub fn width(self, text: &str) -> f64 {
        text.chars().map(|character| self.advance(character)).sum()
    }

    pub fn advance(self, character: char) -> f64 {
        // A viewer takes what the font lacks from another.
        let guess = || [0.0, 0.7, 1.05][character.width().unwrap_or(1).min(2)];
        self.glyph(character).map_or_else(guess, |(_, ems)| ems) * self.size()
    }

    /// The text, less as much of its middle as it must lose to fit `width`.
    pub fn shortened(self, text: &str, width: f64) -> String {
        if self.width(text) <= width {
            return text.into();
        }

        let end = |characters: &mut dyn Iterator<Item = char>| -> Vec<char> {
            let mut left = (width - self.advance('…')) / 2.0;
            let fits = |&character: &char| {
                left -= self.advance(character);
                left > 0.0
            };
            characters.take_while(fits).collect()
        };

        let first = end(&mut text.chars());
        let last = end(&mut text.chars().rev());
        first.into_iter().chain(['…']).chain(last.into_iter().rev()).collect()
    }

    /// Lines no wider than `width`, broken between words where they can be, and never in a size.
    pub fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let mut lines = Vec::new();
        let mut rest = text.trim();
        while !rest.is_empty() {
            let mut used = 0.0;
            let over = rest.char_indices().find(|&(at, character)| {
                used += self.advance(character);
                at > 0 && used > width
            });
            let end = over.map_or(rest.len(), |(over, _)| {
                let spaces = rest[..rest.ceil_char_boundary(over + 1)].rmatch_indices(' ');
                let spaces = spaces.map(|(at, _)| at);
                let good = spaces.clone().find(|&at| !is_in_a_size(&rest[..at], &rest[at + 1..]));
                // A long name, such as `sink.drawer[2].front`, is broken after a dot.
                let dot = || rest[..over].rfind('.').map(|at| at + 1);
                good.or_else(|| spaces.max()).or_else(dot).unwrap_or(over)
            });
            lines.push(rest[..end].to_owned());
            rest = rest[end..].trim_start();
        }
        lines
    }
}

/// The name of its class in a style sheet.
impl Display for Font {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_size_is_not_broken_across_lines() {
        let width = Font::Body.width("Mark it at 22 1/2");
        assert_eq!(
            Font::Body.wrap("Mark it at 22 1/2 in now", width),
            ["Mark it at", "22 1/2 in now"]
        );
    }

    #[test]
    fn a_long_name_is_broken_after_a_dot() {
        let width = Font::Body.width("sink.drawer.fr");
        assert_eq!(Font::Body.wrap("sink.drawer.front", width), ["sink.drawer.", "front"]);
    }

    #[test]
    fn a_word_longer_than_a_line_is_broken() {
        assert_eq!(Font::Body.wrap("ééééé", Font::Body.width("éé") + 0.1), ["éé", "éé", "é"]);
    }
}
