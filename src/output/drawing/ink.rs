//! What each kind of line and area looks like. All stay distinct in black and white.

use std::fmt::{self, Display, Formatter};

use crate::design::ToolId;

/// The distance between the lines that mark waste.
pub const HATCH_PITCH: f64 = 4.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Colour(pub u32);

impl Display for Colour {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

/// Dark enough to carry white figures. Each has a shape of badge too.
const TOOLS: [u32; 14] = [
    0x1d5fb4, 0xc2410c, 0x0f766e, 0x7e22ce, 0xbe185d, 0x4d7c0f, 0x475569, 0x92400e, 0x0e7490,
    0xb91c1c, 0x4338ca, 0x166534, 0x86198f, 0x3f3f46,
];

/// The width and the dashes of each pattern of edge banding.
const EDGINGS: [(f64, Option<[f64; 2]>); 4] =
    [(2.4, None), (1.8, Some([5.0, 3.5])), (1.8, Some([1.0, 3.5])), (0.9, None)];

/// Which of the colours and shapes of badge a tool has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hue(pub usize);

impl Hue {
    pub fn of(tool: ToolId) -> Self {
        Self(tool % TOOLS.len())
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..TOOLS.len()).map(Self)
    }

    pub fn colour(self) -> Colour {
        Colour(TOOLS[self.0])
    }
}

/// How much light falls on a face in a picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shade {
    Light,
    Middle,
    Dark,
}

impl Shade {
    pub const ALL: [Self; 3] = [Self::Light, Self::Middle, Self::Dark];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// Whole stock, which is hatched wherever nothing is drawn over it.
    Waste,
    Hatch,
    Part,
    Keep,
    Defect,
    /// An edge on the side that is seen.
    Edge,
    /// An edge on the other side.
    Hidden,
    Leader,
    Dot,
    Rule,
    /// A box on the page, or behind a key's letter.
    Paper,
    Band,
    /// An edge in a picture, or in the drawing of a part.
    Outline,
    /// The way that a piece goes in.
    Guide,
    Wood(Shade),
    /// What is already together, at a step of the assembly.
    Faint(Shade),
    Cut(Hue),
    /// A channel or a hole that opens towards the viewer.
    Hollow(Hue),
    HiddenHollow(Hue),
    Pointer(Hue),
    Badge(Hue),
    /// A banded edge in a layout, in one of a few patterns.
    Edging(usize),
}

pub struct Pen {
    pub fill: Option<Colour>,
    pub stroke: Option<Colour>,
    pub width: f64,
    pub dash: Option<[f64; 2]>,
}

impl Ink {
    pub fn all() -> impl Iterator<Item = Self> {
        use Ink::*;
        let plain =
            [Waste, Hatch, Part, Keep, Defect, Edge, Hidden, Leader, Dot, Rule, Paper, Band];
        let hued = Hue::all()
            .flat_map(|hue| [Cut(hue), Hollow(hue), HiddenHollow(hue), Pointer(hue), Badge(hue)]);
        let shaded = Shade::ALL.into_iter().flat_map(|shade| [Wood(shade), Faint(shade)]);
        plain.into_iter().chain([Outline, Guide]).chain(shaded).chain(hued).chain(Self::edgings())
    }

    pub fn edgings() -> impl Iterator<Item = Self> + Clone {
        (0..EDGINGS.len()).map(Self::Edging)
    }

    pub fn pen(self) -> Pen {
        const DASH: Option<[f64; 2]> = Some([3.0, 2.0]);
        let of = |hue: Hue| Some(hue.colour().0);
        let (fill, stroke, width, dash) = match self {
            Self::Waste => (Some(0xebe9e5), Some(0x57534e), 0.8, None),
            Self::Hatch => (None, Some(0xa8a29e), 0.8, None),
            Self::Part => (Some(0xfbecd0), Some(0x6b4f2a), 0.7, None),
            Self::Keep => (Some(0xe3f2e1), Some(0x3f7040), 0.7, DASH),
            Self::Defect => (Some(0x57534e), None, 0.0, None),
            Self::Edge => (None, Some(0x6b4f2a), 0.7, None),
            Self::Hidden => (None, Some(0x6b4f2a), 0.7, DASH),
            Self::Leader => (None, Some(0x44403c), 0.7, None),
            Self::Dot => (Some(0x292524), None, 0.0, None),
            Self::Rule => (None, Some(0xc9c4be), 0.6, None),
            Self::Paper => (Some(0xffffff), Some(0x44403c), 0.7, None),
            Self::Band => (Some(0xeeece8), None, 0.0, None),
            Self::Outline => (None, Some(0x3d2c16), 0.8, None),
            Self::Guide => (None, Some(0x9a3412), 0.9, DASH),
            Self::Wood(shade) => {
                (Some([0xfbecd0, 0xf0d7a7, 0xdbba80][shade as usize]), None, 0.0, None)
            }
            Self::Faint(shade) => {
                (Some([0xffffff, 0xf8f7f5, 0xeeece8][shade as usize]), None, 0.0, None)
            }
            Self::Cut(hue) => (None, of(hue), 1.5, None),
            Self::Hollow(hue) => (Some(0xe2c999), of(hue), 0.9, None),
            Self::HiddenHollow(hue) => (None, of(hue), 0.9, DASH),
            Self::Pointer(hue) => (None, of(hue), 0.7, Some([1.5, 1.0])),
            Self::Edging(index) => (None, Some(0x1c1917), EDGINGS[index].0, EDGINGS[index].1),
            Self::Badge(hue) => (of(hue), Some(0xffffff), 0.8, None),
        };
        Pen { fill: fill.map(Colour), stroke: stroke.map(Colour), width, dash }
    }
}

/// The name of its class in a style sheet.
impl Display for Ink {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Wood(shade) => write!(f, "wood{}", *shade as usize),
            Self::Faint(shade) => write!(f, "faint{}", *shade as usize),
            Self::Cut(hue) => write!(f, "cut{}", hue.0),
            Self::Hollow(hue) => write!(f, "hollow{}", hue.0),
            Self::HiddenHollow(hue) => write!(f, "hollow-under{}", hue.0),
            Self::Pointer(hue) => write!(f, "pointer{}", hue.0),
            Self::Badge(hue) => write!(f, "badge{}", hue.0),
            Self::Edging(index) => write!(f, "edging{index}"),
            plain => f.write_str(&format!("{plain:?}").to_lowercase()),
        }
    }
}
