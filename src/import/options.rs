//! What the user can say about a list that the list does not say itself.

use std::str::FromStr;

use encoding_rs::Encoding;

use super::number::{Notation, Size};
use super::text::is_among;
use crate::base::diagnostic::listed;
use crate::base::units::{Length, Unit};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// For sizes that have none in their cell or their header.
    pub unit: Option<ListUnit>,
    pub decimal: Option<Mark>,
    pub columns: Vec<Mapping>,
    /// For rows that give none.
    pub thickness: Option<Size>,
    /// For a file with no byte-order mark.
    pub encoding: Option<&'static Encoding>,
}

/// A unit that a list's sizes can be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListUnit {
    Millimetre,
    Centimetre,
    Metre,
    Inch,
    Foot,
}

impl ListUnit {
    /// From any of its spellings, in lower case.
    pub(super) fn read(word: &str) -> Option<Self> {
        let spellings = [
            (Self::Millimetre, "mm, millimeter, millimeters, millimetre, millimetres, мм"),
            (Self::Centimetre, "cm, centimeter, centimeters, centimetre, centimetres, см"),
            (Self::Metre, "m, meter, meters, metre, metres"),
            (Self::Inch, "in, \", ins, inch, inches, zoll, po"),
            (Self::Foot, "ft, ', foot, feet"),
        ];
        spellings.into_iter().find(|(_, all)| is_among(word, all)).map(|(unit, _)| unit)
    }

    pub(super) fn size(self) -> Length {
        match self {
            Self::Metre => Length::mm(1000),
            Self::Foot => Length::inches(12),
            _ => self.printed().size(),
        }
    }

    /// The unit that such sizes are written in, in the design.
    pub(super) fn printed(self) -> Unit {
        match self {
            Self::Millimetre | Self::Metre => Unit::Millimetre,
            Self::Centimetre => Unit::Centimetre,
            Self::Inch | Self::Foot => Unit::Inch,
        }
    }
}

impl FromStr for ListUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Self::read(&text.to_lowercase()).ok_or("the units are mm, cm, m, in and ft")
    }
}

/// What stands between the whole of a number and its decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mark {
    Point,
    Comma,
}

impl FromStr for Mark {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.to_lowercase().as_str() {
            "point" | "dot" | "period" | "." => Ok(Self::Point),
            "comma" | "," => Ok(Self::Comma),
            _ => Err("the decimal mark is `point` or `comma`"),
        }
    }
}

impl FromStr for Size {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Notation::default().size(text, None, true).map_err(|_| "write it as `18mm` or `3/4in`")
    }
}

/// What a column can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Name,
    Quantity,
    Length,
    Width,
    Thickness,
    Material,
    Type,
    Enabled,
    Grain,
    Unit,
    Price,
}

impl Field {
    pub const ALL: [Self; 11] = [
        Self::Name,
        Self::Quantity,
        Self::Length,
        Self::Width,
        Self::Thickness,
        Self::Material,
        Self::Type,
        Self::Enabled,
        Self::Grain,
        Self::Unit,
        Self::Price,
    ];
    pub const SIZES: [Self; 3] = [Self::Length, Self::Width, Self::Thickness];

    pub fn name(self) -> &'static str {
        [
            "name",
            "quantity",
            "length",
            "width",
            "thickness",
            "material",
            "type",
            "enabled",
            "grain",
            "unit",
            "price",
        ][self as usize]
    }
}

/// Which column holds a field, written `length=Long side`, `length=2` or `length=`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mapping {
    pub field: Field,
    pub column: Column,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    Titled(String),
    /// Counted from 0.
    At(usize),
    None,
}

impl FromStr for Mapping {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, title) = text.split_once('=').ok_or("write it as `length=HEADER`")?;
        let field = Field::ALL.into_iter().find(|one| name.trim().eq_ignore_ascii_case(one.name()));
        let field = field.ok_or_else(|| {
            format!("the fields are {}", listed(Field::ALL.map(Field::name), "and"))
        })?;

        let column = match (title.trim(), title.trim().parse::<usize>()) {
            ("", _) => Column::None,
            (_, Ok(0)) => return Err("columns are counted from 1".into()),
            (_, Ok(position)) => Column::At(position - 1),
            (title, _) => Column::Titled(title.into()),
        };
        Ok(Self { field, column })
    }
}
