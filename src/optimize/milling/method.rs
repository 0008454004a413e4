//! How some billets become one true block.

use crate::base::geometry::{Side, Size};
use crate::base::units::Length;
use crate::plan::{Layup, Surfacing};

/// A block, and what the jointer and the planer do to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    pub size: Size,
    /// In the order of [`rank`].
    pub passes: Vec<Surfacing>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Method {
    /// Only one, unless they are glued up.
    pub(super) billets: Vec<Block>,
    pub(super) glue_up: Option<(Layup, Block)>,
}

/// The order of work at the machines: all jointing, faces first, and then the planer as it is wound
/// down. A square leg so gets its thickness and its width at one setting.
pub fn rank(surfacing: Surfacing) -> impl Ord + Copy + use<> {
    let side = surfacing.side();
    let place = (side.axis() != 2, side);
    match surfacing {
        Surfacing::Joint { by, .. } => (false, Length::ZERO, place, by),
        Surfacing::Plane { to, .. } => (true, -to, place, Length::ZERO),
    }
}

impl Block {
    /// Of `wanted`, it gets the passes that take something off.
    pub fn new(size: Size, wanted: impl IntoIterator<Item = Surfacing>) -> Self {
        let takes_some = |pass: &Surfacing| pass.removed(size[pass.side().axis()]) > Length::ZERO;
        let mut passes: Vec<Surfacing> = wanted.into_iter().filter(takes_some).collect();
        passes.sort_unstable_by_key(|&pass| rank(pass));
        Self { size, passes }
    }

    /// Each pass, with the size of the piece that it is given.
    pub fn work(&self) -> impl Iterator<Item = (Surfacing, Size)> {
        self.passes.iter().scan(self.size, |size, &pass| {
            Some((pass, std::mem::replace(size, after(*size, pass))))
        })
    }

    pub fn milled(&self) -> Size {
        self.passes.iter().copied().fold(self.size, after)
    }
}

fn after(mut size: Size, pass: Surfacing) -> Size {
    let axis = pass.side().axis();
    size[axis] -= pass.removed(size[axis]);
    size
}

impl Method {
    pub(super) fn of_one(billet: Block) -> Self {
        Self { billets: vec![billet], glue_up: None }
    }

    /// The billets, which must mill to the same size on the two axes that they share, glued up and
    /// then given `passes`.
    pub(super) fn glued(billets: Vec<Block>, layup: Layup, passes: Vec<Surfacing>) -> Self {
        let [length, width, thickness] = billets[0].milled();
        let total = billets.iter().map(|one| one.milled()[layup.mating_side().axis()]).sum();
        let size = match layup {
            Layup::EdgeToEdge => [length, total, thickness],
            Layup::FaceToFace => [length, width, total],
            Layup::OnEdge => [length, total, width],
        };
        Self { billets, glue_up: Some((layup, Block::new(size, passes))) }
    }

    /// The sizes that are roughed out.
    pub fn billet_sizes(&self) -> impl Iterator<Item = Size> {
        self.billets.iter().map(|billet| billet.size)
    }

    /// The size of its billet, if it has just one and leaves the far edge of that to the saw.
    pub(super) fn ripped_billet(&self) -> Option<Size> {
        let [billet] = &self.billets[..] else { return None };
        billet.passes.iter().all(|pass| pass.side() != Side::Far).then_some(billet.size)
    }

    /// The billets, and then the glue-up.
    pub(super) fn blocks(&self) -> impl Iterator<Item = &Block> {
        self.billets.iter().chain(self.glue_up.iter().map(|(_, block)| block))
    }

    /// The size of the block that the parts are sawn from.
    pub(super) fn milled(&self) -> Size {
        self.glue_up.as_ref().map_or(&self.billets[0], |(_, block)| block).milled()
    }
}
