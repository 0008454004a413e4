//! Where a unit goes that is joined to nothing: a door, a drawer, or a frame that waits for its rails.

use itertools::Itertools;

use super::contact::{SLACK, heading};
use super::measure::{Datum, ascending, between, toward};
use super::order::{Manner, Move};
use super::placed::Bench;
use super::sentence::Sentence;
use crate::base::geometry::Point;
use crate::output::model::reversed;

/// The nearest piece that a unit would run into, and how far off it is.
type Neighbour = Option<(usize, f64)>;

impl Bench<'_> {
    pub fn free_standing(&self, sentence: &mut Sentence, it: &Move) {
        let network = self.network;
        let pieces = &it.unit.pieces;
        let is_loose = it.manner == Manner::Loose;
        let is_hung = is_loose && network.is_hung(&it.unit);
        let is_drawer = pieces.len() > 1 && pieces.iter().all(|&it| network.mover(it).is_some());
        let verb = match (is_loose, is_hung, is_drawer) {
            (false, ..) => "stand ",
            (_, true, _) => "hang ",
            (_, _, true) => "slide in ",
            _ => "place ",
        };

        self.lie(sentence.words(verb).subject(), &it.unit);
        if let Some(side) = network.hinged_side(pieces).filter(|_| is_hung) {
            sentence.words(format!(", hinged at the {side}"));
        }

        let axes = network.place(pieces[0]).into_iter().flat_map(|place| place.frame.axes);
        let axes =
            axes.map(ascending).sorted_unstable_by_key(|&it| heading(it).map(|it| -it.abs()));
        let sides = |axis: Point| [reversed(axis), axis].map(|way| self.neighbour(pieces, way));
        let axes = axes.map(|axis| (axis, sides(axis))).collect_vec();

        // What is in an opening is measured from the parts beside that, and not from an overhang.
        let openings = axes
            .iter()
            .filter(|(axis, sides)| axis[2].abs() < 0.5 && sides.iter().all(Option::is_some));
        let mut around =
            openings.flat_map(|(_, sides)| sides).flatten().map(|it| it.0).collect_vec();
        if around.is_empty() {
            around.extend(self.is_there.iter().positions(|&is_there| is_there));
        }
        sentence.clauses(axes.iter().map(|&(axis, sides)| self.along(it, axis, sides, &around)));
    }

    fn neighbour(&self, pieces: &[usize], direction: Point) -> Neighbour {
        let solids = &self.network.solids;
        let gaps = pieces.iter().flat_map(|&piece| {
            let front = solids.reach(&[piece], direction)[1];
            let there = solids
                .obstacles(piece, direction)
                .to_vec()
                .into_iter()
                .filter(|&it| self.is_there[it]);
            there.map(move |other| (other, solids.reach(&[other], direction)[0] - front))
        });
        gaps.min_by(|a, b| a.1.total_cmp(&b.1)).filter(|&(_, gap)| gap > -SLACK)
    }

    fn along(&self, it: &Move, axis: Point, sides: [Neighbour; 2], around: &[usize]) -> Sentence {
        let solids = &self.network.solids;
        let reach = solids.reach(&it.unit.pieces, axis);
        let name = |piece: usize| self.namer.pieces(&[piece]);
        let ends = match sides {
            [Some((below, before)), Some((above, after))] => {
                [(reach[0] - before, below), (reach[1] + after, above)]
                    .map(|(at, piece)| Datum { at, name: Some(name(piece)) })
            }
            [Some((piece, gap)), None] | [None, Some((piece, gap))]
                if it.manner == Manner::Apart =>
            {
                let side = toward(if sides[0].is_some() { axis } else { reversed(axis) });
                let mut clause = Sentence::default();
                clause.distance(gap).words(format!(" clear of the {side} of {}", name(piece)));
                return clause;
            }
            _ => solids.reach(around, axis).map(|at| Datum { at, name: None }),
        };
        between(axis, reach, ends, self.is_in_row(axis))
    }
}
