//! HTML and SVG, written so that text cannot become markup.

use std::fmt::{self, Display, Write};

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Markup(String);

/// Text that is safe in an element or in a quoted attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            // XML has no way to write these.
            '\0'..='\x08' | '\x0b'..='\x1f' | '\u{fffe}' | '\u{ffff}' => f.write_char('\u{fffd}'),
            _ => f.write_char(character),
        })
    }
}

pub type Attributes<'a> = &'a [(&'a str, &'a dyn Display)];

impl Markup {
    /// Opens `element`, which is a name and perhaps a class: `td.number`.
    fn open<'a>(&mut self, element: &'a str, attributes: Attributes) -> &'a str {
        let (name, class) = element.split_once('.').unwrap_or((element, ""));
        self.0.extend(["<", name]);
        let class: Attributes = if class.is_empty() { &[] } else { &[("class", &class)] };
        for (name, value) in class.iter().chain(attributes) {
            self.0 += &format!(" {name}=\"{}\"", Escaped(&value.to_string()));
        }
        name
    }

    /// An element around whatever `inner` writes.
    pub fn with(&mut self, element: &str, attributes: Attributes, inner: impl FnOnce(&mut Self)) {
        let name = self.open(element, attributes);
        self.0.push('>');
        inner(self);
        self.0.extend(["</", name, ">"]);
    }

    pub fn nest(&mut self, element: &str, inner: impl FnOnce(&mut Self)) {
        self.with(element, &[], inner);
    }

    /// An element with nothing in it.
    pub fn void(&mut self, element: &str, attributes: Attributes) {
        self.open(element, attributes);
        self.0 += "/>";
    }

    /// An element around some text.
    pub fn leaf(&mut self, element: &str, text: impl Display) {
        self.nest(element, |markup| markup.text(text));
    }

    pub fn text(&mut self, text: impl Display) {
        self.0 += &Escaped(&text.to_string()).to_string();
    }

    /// Markup, a style sheet or a script of our own, with none of a user's text in it.
    pub fn trusted(&mut self, source: &str) {
        self.0 += source;
    }

    pub fn append(&mut self, other: &Self) {
        self.0 += &other.0;
    }

    pub fn bytes(&self) -> usize {
        self.0.len()
    }

    pub fn finish(self) -> String {
        self.0 + "\n"
    }
}
