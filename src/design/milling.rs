//! Rough lumber, and parts that are milled or glued up before they are sawn to size.

use super::{Design, Drawing, Material, MaterialId, Tool};
use crate::base::geometry::Size;
use crate::base::units::{Length, Time};

/// To lay out the clamps, rehearse a glue-up and scrape it afterwards.
const GLUE_UP_TIME: Time = Time::seconds(300);
/// For each joint of a glue-up, and again for each metre of that joint.
const GLUE_LINE_TIME: Time = Time::seconds(90);

/// What sets rough lumber apart. Its material's thickness is as sawn, and its stock has the widths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rough {
    /// The greatest thickness that it can be milled to.
    pub finished: Length,
    /// `None` if there is only the stock that the design lists.
    pub sold_by: Option<Volume>,
}

/// A unit that rough lumber is sold in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Volume {
    BoardFoot,
    CubicMetre,
}

/// Whether a part may be made of several pieces of lumber.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Gluing {
    #[default]
    Never,
    /// Where it is too wide or too thick for one.
    AsNeeded,
    /// Also where one would do, if there are too few boards as wide. Only the search says this.
    Freely,
    /// Of just so many, two or more.
    Strips(u32),
}

impl Volume {
    /// How many of this unit are in a block of `size`.
    pub fn of(self, size: Size) -> f64 {
        let (side, cubes) = match self {
            Self::BoardFoot => (Length::INCH, 144.0),
            Self::CubicMetre => (Length::mm(1000), 1.0),
        };
        size.iter().map(|length| length.to_nm() / side.to_nm()).product::<f64>() / cubes
    }
}

impl Material {
    /// The greatest thickness of a part that is made of one piece.
    pub fn thickest(&self) -> Length {
        self.rough.map_or(self.thickness, |rough| rough.finished)
    }
}

impl Drawing {
    /// Whether saws alone may not be enough to make it of `material`.
    pub fn may_be_milled(&self, material: &Material) -> bool {
        material.rough.is_some()
            || self.size[2] != material.thickness
            || self.gluing != Gluing::Never
    }
}

impl Design {
    /// Whether some part may be milled or glued up from `material`.
    pub fn mills(&self, material: MaterialId) -> bool {
        let drawings = self.recipes.iter().flat_map(|recipe| recipe.drawing.entries());
        let mut own = drawings.filter(|drawing| drawing.material == material);
        own.any(|drawing| drawing.may_be_milled(&self.materials[material]))
    }

    /// The same design with each part that may be glued up free to be, unless it has none.
    pub fn gluing_freely(&self) -> Option<Self> {
        let mut free = self.has_milling().then(|| self.clone())?;
        let drawings = free.recipes.iter_mut().flat_map(|recipe| recipe.drawing.entries_mut());
        let freed = drawings.filter(|drawing| drawing.gluing == Gluing::AsNeeded);
        (freed.map(|drawing| drawing.gluing = Gluing::Freely).count() > 0).then_some(free)
    }

    pub fn has_milling(&self) -> bool {
        let mut drawings = self.recipes.iter().flat_map(|recipe| recipe.drawing.entries());
        drawings.any(|drawing| drawing.may_be_milled(&self.materials[drawing.material]))
    }
}

impl Tool {
    /// How many passes a jointer or a planer needs to take off so much.
    pub fn passes(&self, removed: Length) -> i64 {
        self.max_pass.map_or(1, |most| (removed.0 + most.0 - 1) / most.0).max(1)
    }

    /// To joint or plane so much off one piece of `length`, at a `pace` that is a percentage.
    pub fn milling_time(&self, length: Length, removed: Length, pace: u32) -> Time {
        let feed = i128::from(self.feed_time.0) * i128::from(length.0 / Length::MM.0) / 1000;
        let pass = (i128::from(self.cut_time.0) + feed) * i128::from(pace) / 100;
        let all = pass * i128::from(self.passes(removed));
        self.load_time + Time(i64::try_from(all).unwrap_or(i64::MAX).min(i64::from(u32::MAX)))
    }
}

/// To glue up so many pieces of `length`. The wait for the glue to cure is no work.
pub fn gluing_time(pieces: usize, length: Length) -> Time {
    let joint = GLUE_LINE_TIME + GLUE_LINE_TIME * (length.0 / Length::MM.0) / 1000;
    GLUE_UP_TIME + joint * (pieces as i64 - 1)
}
