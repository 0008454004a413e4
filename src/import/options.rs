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
    /// The columns to pass over, whatever they hold.
    pub ignored: Vec<Column>,
    /// The sheets of a workbook to read. All of them, if there is none.
    pub sheets: Vec<String>,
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
            (
                Self::Millimetre,
                "mm, millimeter, millimeters, millimetre, millimetres, milimetros, мм, 毫米",
            ),
            (Self::Centimetre, "cm, centimeter, centimeters, centimetre, centimetres, см"),
            (Self::Metre, "m, meter, meters, metre, metres"),
            (Self::Inch, "in, \", ins, inch, inches, zoll, po, pouces, pulgadas"),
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
    /// Several sizes in one cell.
    Size,
    Colour,
    Note,
    /// Which face shows.
    Show,
    /// The banding of all edges in one cell.
    Banding,
    /// The band of one edge: the two along the length, and the two along the width.
    L1,
    L2,
    W1,
    W2,
}

impl Field {
    /// In the order of their declaration.
    const NAMED: [(Self, &str); 20] = [
        (Self::Name, "name"),
        (Self::Quantity, "quantity"),
        (Self::Length, "length"),
        (Self::Width, "width"),
        (Self::Thickness, "thickness"),
        (Self::Material, "material"),
        (Self::Type, "type"),
        (Self::Enabled, "enabled"),
        (Self::Grain, "grain"),
        (Self::Unit, "unit"),
        (Self::Price, "price"),
        (Self::Size, "size"),
        (Self::Colour, "colour"),
        (Self::Note, "note"),
        (Self::Show, "show"),
        (Self::Banding, "banding"),
        (Self::L1, "l1"),
        (Self::L2, "l2"),
        (Self::W1, "w1"),
        (Self::W2, "w2"),
    ];
    pub const COUNT: usize = Self::NAMED.len();
    pub const SIZES: [Self; 3] = [Self::Length, Self::Width, Self::Thickness];
    pub const EDGES: [Self; 4] = [Self::L1, Self::L2, Self::W1, Self::W2];

    pub fn all() -> impl Iterator<Item = Self> {
        Self::NAMED.into_iter().map(|(field, _)| field)
    }

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].1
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
        let name = name.trim().to_lowercase().replace("color", "colour");
        let field = Field::all().find(|one| one.name() == name).ok_or_else(|| {
            format!("the fields are {}", listed(Field::all().map(Field::name), "and"))
        })?;
        Ok(Self { field, column: title.parse()? })
    }
}

impl FromStr for Column {
    type Err = &'static str;

    fn from_str(title: &str) -> Result<Self, Self::Err> {
        match (title.trim(), title.trim().parse::<usize>()) {
            ("", _) => Ok(Self::None),
            (_, Ok(0)) => Err("columns are counted from 1"),
            (_, Ok(position)) => Ok(Self::At(position - 1)),
            (title, _) => Ok(Self::Titled(title.into())),
        }
    }
}
