//! Tells sub-assemblies that are the same, wherever they stand, so that each is told once.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::network::Network;
use super::units::Unit;
use crate::base::geometry::{Point, Turn};
use crate::design::MaterialId;
use crate::output::model::{Finished, ShapeKey, bounds};

/// Equal for sub-assemblies that could stand in for each other. A mirror image has another.
#[derive(PartialEq, Eq, Hash)]
pub struct Likeness {
    placed: Vec<Posed>,
    /// Each by its name within the sub-assembly.
    unplaced: Vec<(String, MaterialId, u32, ShapeKey)>,
    joints: Vec<(Option<String>, bool, usize)>,
}

/// A piece's kind, and in twentieths of a millimetre its box and its balance.
type Posed = (usize, [[i64; 3]; 3]);

/// A number for each piece, which is the same for those that are alike once they are turned.
pub fn kinds(pieces: &[Finished]) -> Vec<usize> {
    let mut known = FxHashMap::default();
    let kind = |(index, piece): (usize, &Finished)| {
        let key = |turn| (piece.material, ShapeKey::new(&piece.shape.turned(turn)));
        let found = Turn::all().find_map(|turn| known.get(&key(turn)).copied());
        *known.entry(key(Turn::NONE)).or_insert(found.unwrap_or(index))
    };
    pieces.iter().enumerate().map(kind).collect()
}

impl Network<'_> {
    /// The names of the unit's pieces begin with `prefix`.
    pub fn likeness(&self, unit: &Unit, prefix: &str) -> Likeness {
        let unplaced =
            unit.pieces.iter().filter(|&&piece| self.place(piece).is_none()).map(|&index| {
                let name = self.full_name(index);
                let piece = &self.pieces[index];
                (
                    name.strip_prefix(prefix).unwrap_or(name).into(),
                    piece.material,
                    piece.count,
                    ShapeKey::new(&piece.shape),
                )
            });

        let ties = unit.pieces.iter().flat_map(|&piece| self.ties(piece));
        let joints = ties.filter(|tie| unit.has(tie.other)).filter_map(|tie| {
            let fastened = &self.fastenings[tie.fastening?];
            // Which of two parts is `a` depends only on the order of the design's lines.
            let variant = fastened.variant.filter(|variant| !variant.ends_with("_through"));
            Some((variant.map(String::from), fastened.is_glued, fastened.hardware.len()))
        });
        Likeness {
            placed: self.posed(unit),
            unplaced: unplaced.collect(),
            joints: joints.sorted_unstable().collect(),
        }
    }

    /// The placed pieces as seen from one of the largest, in whichever way lists them first.
    fn posed(&self, unit: &Unit) -> Vec<Posed> {
        let placed =
            unit.pieces.iter().filter_map(|&index| Some((self.kinds[index], self.place(index)?)));
        let placed = placed.collect_vec();
        let anchors =
            placed.iter().max_set_by_key(|(kind, _)| (self.pieces[*kind].shape.size, *kind));

        let views = anchors.into_iter().take(8).flat_map(|(_, anchor)| {
            let seen = |at: Point| {
                let [at, middle] = [at, anchor.centre()].map(|it| anchor.frame.local_point(it));
                std::array::from_fn(|axis| at[axis] - middle[axis])
            };
            let pieces = placed.iter().map(|(kind, place)| {
                let [low, high] =
                    bounds(place.carving.blank.corners().map(|at| seen(place.frame.point(at))));
                (*kind, [low, high], seen(place.frame.point(place.carving.balance)))
            });
            let pieces = pieces.collect_vec();

            Turn::all().map(move |turn| {
                let posed = pieces.iter().map(|&(kind, corners, balance)| {
                    let [low, high] = bounds(corners.map(|at| turn.direction(at)));
                    let snapped =
                        |at: Point| at.map(|along| (along / 50_000.0 + 0.123).round() as i64);
                    (kind, [low, high, turn.direction(balance)].map(snapped))
                });
                posed.sorted_unstable().collect_vec()
            })
        });
        views.min().unwrap_or_default()
    }
}
