//! What makes two blanks the same: shape, material and features, up to the turns that grain allows.

use std::borrow::Cow;
use std::sync::LazyLock;

use itertools::Itertools;

use crate::base::geometry::{Feature, Shape, Side, Size, Solid, Turn};
use crate::base::units::Length;
use crate::design::{Blank, Material, MaterialId, MaterialKind};

static TURNS: LazyLock<Vec<Turn>> = LazyLock::new(|| Turn::all().collect());

/// A sawn solid, in whole nanometres. A plain block lists no corners.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Outline {
    size: Size,
    corners: Vec<Size>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Identity {
    material: MaterialId,
    follows_grain: bool,
    keeps_face_up: bool,
    outline: Outline,
    features: Vec<Feature>,
}

/// The blank turned over if its underside shows, so that it may always lie as it is.
pub fn good_side_up(blank: &Blank) -> Cow<'_, Blank> {
    if blank.show != Some(Side::Underside) {
        return Cow::Borrowed(blank);
    }
    let shape = blank.shape.turned(Turn::new(Side::End, Side::Near));
    Cow::Owned(Blank { shape, show: Some(Side::Face), ..*blank })
}

/// Whether a blank that has its good side up must stay so. A plain block is the same either way.
pub fn keeps_face_up(Blank { shape, show, .. }: &Blank) -> bool {
    show.is_some() && !(shape.slants.is_empty() && shape.features.is_empty())
}

/// The ways that a blank may lie in its material, which are all rotations.
pub fn allowed_turns(material: &Material, blank: &Blank) -> impl Iterator<Item = Turn> + use<> {
    let &Blank { shape: Shape { size, .. }, follows_grain, .. } = blank;
    let keeps_face_up = keeps_face_up(blank);
    let is_lumber = material.kind == MaterialKind::Lumber;
    TURNS.iter().copied().filter(move |turn| {
        let keeps_grain = turn.axis(0) == 0 || !(follows_grain || is_lumber);
        let keeps_faces = turn.axis(2) == 2 || (is_lumber && size[1] == size[2]);
        let shows_its_face = turn.side(Side::Face) == Side::Face || !keeps_face_up;
        keeps_grain && keeps_faces && shows_its_face
    })
}

fn outline(size: Size, solid: Option<&Solid>, turn: Turn) -> Outline {
    // The quarter keeps corners that fall on half a nanometre from rounding both ways.
    let whole = |at: f64| Length::nearest(at + 0.25);
    let origin = turn.position([Length::ZERO; 3], size);
    let corners = solid.into_iter().flat_map(Solid::corners).map(|corner| {
        let turned = turn.direction(corner);
        std::array::from_fn(|axis| whole(turned[axis] + origin[axis].to_nm()))
    });
    Outline { size: turn.size(size), corners: corners.sorted_unstable().collect() }
}

fn slanted_solid(shape: &Shape) -> Option<Solid> {
    (!shape.slants.is_empty()).then(|| shape.solid())
}

impl Identity {
    pub fn of(blank: &Blank, material: &Material) -> Self {
        let Blank { shape, follows_grain, .. } = blank;
        let solid = slanted_solid(shape);
        let turned = |turn: Turn| {
            let features = shape.features.iter().map(|feature| feature.turned(turn, shape.size));
            (outline(shape.size, solid.as_ref(), turn), features.sorted_unstable().collect())
        };
        let least = allowed_turns(material, blank).map(turned).min();
        let (outline, features) = least.unwrap_or_else(|| turned(Turn::NONE));
        Self {
            material: blank.material,
            follows_grain: *follows_grain,
            keeps_face_up: keeps_face_up(blank),
            outline,
            features,
        }
    }
}

/// Those of `turns` that each give a different solid.
pub fn distinct_turns(shape: &Shape, turns: impl Iterator<Item = Turn>) -> Vec<Turn> {
    let solid = slanted_solid(shape);
    let mut seen = Vec::new();
    let is_new = |&turn: &Turn| {
        let outline = outline(shape.size, solid.as_ref(), turn);
        !seen.contains(&outline) && {
            seen.push(outline);
            true
        }
    };
    turns.filter(is_new).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::diagnostic::Span;
    use crate::base::geometry::Slope;
    use crate::base::units::Angle;

    fn identity(ends: [(i64, i64); 2]) -> Identity {
        let size = [400, 89, 38].map(Length::mm);
        let slope =
            |(miter, bevel)| Slope { miter: Angle::degrees(miter), bevel: Angle::degrees(bevel) };
        let shape = Shape::with_ends(size, ends.map(slope));
        let blank = Blank { material: 0, shape, follows_grain: true, show: None, count: 1 };

        let pine = Material {
            modulus: None,
            name: "pine".into(),
            span: Span::default(),
            kind: MaterialKind::Lumber,
            thickness: size[2],
            width: Some(size[1]),
            rough: None,
            grain: true,
            has_clean_edges: true,
            pace: Vec::new(),
        };
        Identity::of(&blank, &pine)
    }

    #[test]
    fn a_part_turned_end_for_end_is_the_same_part() {
        assert_eq!(identity([(45, 0), (0, 0)]), identity([(0, 0), (-45, 0)]));
    }

    #[test]
    fn a_mirror_image_is_another_part() {
        assert_ne!(identity([(20, 10), (0, 0)]), identity([(20, -10), (0, 0)]));
    }
}
