//! The order of assembly: sub-assemblies first, and where each part goes.
//!
//! `network` finds what is joined to what, from the solids of placed parts and the connectors of
//! others. `dismantling` takes one sub-assembly apart, and `telling` puts that in reverse into words.

mod contact;
mod dismantling;
mod freedom;
mod hardware;
mod measure;
mod movers;
mod names;
mod network;
mod order;
mod placed;
mod scene;
mod sentence;
mod sites;
mod standing;
mod steps;
mod telling;
mod twins;
mod units;
mod written;

use rustc_hash::FxHashMap;

use self::network::Network;
use super::booklet::Booklet;
use super::model::Finished;
use super::picture::Exploded;
use crate::base::geometry::Turn;

/// Past so many pieces in all, or members of one sub-assembly, no order is worked out.
const MOST_PIECES: usize = 3_000;
const MOST_MEMBERS: usize = 400;

const PLACED_LEGEND: &str = "Left, right, front and back are those of the finished piece, as you face it. \
A distance is from that side of what is there, or from the part named, to the nearer side of what is added.";
const WRITTEN_LEGEND: &str = "Sides are those of a part's drawing, or else those marked on it. \
A distance is to the nearer side of the other part. Keep edges flush, and banded ones to the front.";
const ADVICE: &str = "Try each step dry first, and check for square before the glue sets.";
const TOO_LARGE: &str =
    "This job has too many parts for an order of assembly. Group them in assemblies, or split it.";

#[derive(Default)]
pub struct Assembly {
    /// How to read it, or why there is none.
    pub legend: String,
    /// Each comes after all that goes into it.
    pub builds: Vec<Build>,
}

/// One sub-assembly and all that are equal to it, or the whole piece.
pub struct Build {
    /// Empty if it is the only one.
    pub title: String,
    /// It may be empty.
    pub note: String,
    pub steps: Vec<AssemblyStep>,
}

pub struct AssemblyStep {
    /// From 1, through the whole assembly.
    pub number: usize,
    pub title: String,
    pub lines: Vec<String>,
    /// What to take care over. It may be empty.
    pub caution: String,
    pub picture: Option<Exploded>,
}

impl Assembly {
    /// `None` if the design joins nothing, as a cut list does not.
    pub fn new(booklet: &Booklet, pieces: &[Finished]) -> Option<Self> {
        let (design, choice) = (booklet.design, &booklet.replay.choice);
        if design.scene.poses.is_empty() && design.joinings(choice).all(|(_, it)| it.joints == 0) {
            return None;
        }

        let too_large = || Some(Self { legend: TOO_LARGE.into(), builds: Vec::new() });
        if pieces.len() > MOST_PIECES {
            return too_large();
        }
        let network = Network::new(design, choice, pieces);
        let whole = network.whole();
        if whole.breadth() > MOST_MEMBERS {
            return too_large();
        }

        let builds = telling::builds(&network, &whole, &turns(booklet, pieces));
        let has = |is_placed: bool| {
            let mut ties = (0..pieces.len()).flat_map(|piece| network.ties(piece));
            ties.any(|tie| tie.contact().is_some() == is_placed)
        };
        let legends = [
            (has(true) || !has(false), PLACED_LEGEND),
            (has(false), WRITTEN_LEGEND),
            (true, ADVICE),
        ];
        let legend: Vec<_> =
            legends.into_iter().filter_map(|(is_wanted, it)| is_wanted.then_some(it)).collect();
        (!builds.is_empty()).then(|| Self { legend: legend.join(" "), builds })
    }
}

/// For each piece, from the sides of the design's blank to their names.
fn turns(booklet: &Booklet, pieces: &[Finished]) -> Vec<Turn> {
    let made = booklet.replay.stock.iter().flat_map(|bought| &bought.parts);
    let made: FxHashMap<_, _> =
        made.map(|made| ((made.part, made.number.unwrap_or(1)), made)).collect();
    let turn = |piece: &Finished| {
        let first = made.get(&(piece.part, piece.blank[0] as u32 * piece.count + 1));
        first.map_or(Turn::NONE, |made| booklet.details.turn(made))
    };
    pieces.iter().map(turn).collect()
}
