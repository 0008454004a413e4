//! The parts that have more than square cuts. Those that are alike share one drawing.

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::Booklet;
use crate::base::geometry::{Axis, Point, Shape, Side, Turn};
use crate::base::sort::Sorted;
use crate::design::placement::Frame;
use crate::design::{BandedEdge, Blank, Design, Edging, MaterialId, PartId};
use crate::output::model::ShapeKey;
use crate::output::report::side_noun;
use crate::output::words;
use crate::plan::{Made, Replay};

/// One drawing, whose sides have the names that they are marked with on most of its pieces.
pub struct Detail<'a> {
    /// From 1.
    pub number: usize,
    pub material: MaterialId,
    pub shape: Shape,
    /// Each band, with the side that it is on and its two ends.
    pub bands: Vec<(Edging, Side, [Point; 2])>,
    pub show: Option<Side>,
    pub appearance: Appearance,
    /// Each piece, and the turn that lays the design's blank as it is drawn.
    pub pieces: Vec<(&'a Made, Turn)>,
}

#[derive(Default)]
pub struct Details<'a> {
    pub all: Vec<Detail<'a>>,
    /// For a part's piece of that number, its drawing and its place among that drawing's pieces.
    places: FxHashMap<(PartId, Option<u32>), [usize; 2]>,
}

/// A blank, and the pieces of it that lie one way in their stock.
struct Lying<'a> {
    blank: Blank,
    bands: Vec<BandedEdge>,
    show: Option<Side>,
    turn: Turn,
    pieces: Vec<&'a Made>,
}

/// All that a drawing shows of a blank.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Appearance {
    material: MaterialId,
    shape: ShapeKey,
    grain: Option<Axis>,
    bands: Vec<(Side, Edging)>,
    show: Option<Side>,
}

impl<'a> Lying<'a> {
    fn appearance(&self, turn: Turn) -> Appearance {
        let bands = self.bands.iter().map(|band| (turn.side(band.side), band.edging.clone()));
        Appearance {
            material: self.blank.material,
            shape: ShapeKey::new(&self.blank.shape.turned(turn)),
            grain: self.blank.follows_grain.then(|| turn.axis(0)),
            bands: bands.stable_sorted().collect(),
            show: self.show.map(|side| turn.side(side)),
        }
    }

    /// With no number and no pieces yet.
    fn drawn(&self) -> Detail<'a> {
        let Self { blank, turn, .. } = self;
        let frame = Frame::laid(*turn, blank.shape.size);
        let bands = self.bands.iter().map(|BandedEdge { side, edging, line }| {
            (edging.clone(), turn.side(*side), line.map(|[x, y]| frame.point([x, y, 0.0])))
        });
        Detail {
            number: 0,
            material: blank.material,
            shape: blank.shape.turned(*turn),
            bands: bands.collect(),
            show: self.show.map(|side| turn.side(side)),
            appearance: self.appearance(*turn),
            pieces: Vec::new(),
        }
    }
}

impl<'a> Details<'a> {
    pub fn new(design: &Design, replay: &'a Replay) -> Self {
        let mut all: Vec<Detail> = Vec::new();
        let mut known = FxHashMap::default();
        let commonest = |lying: &Lying| std::cmp::Reverse(lying.pieces.len());
        for lying in lyings(design, replay).into_iter().stable_sorted_by_key(commonest) {
            let mut turns = [lying.turn].into_iter().chain(Turn::all());
            let drawn = turns.find_map(|turn| Some((*known.get(&lying.appearance(turn))?, turn)));
            let (index, turn) = drawn.unwrap_or_else(|| {
                known.insert(lying.appearance(lying.turn), all.len());
                all.push(lying.drawn());
                (all.len() - 1, lying.turn)
            });
            all[index].pieces.extend(lying.pieces.iter().map(|&made| (made, turn)));
        }

        let order = |(made, _): &(&Made, Turn)| (made.part, made.number);
        all.iter_mut().for_each(|detail| detail.pieces.sort_unstable_by_key(order));
        all.sort_unstable_by_key(|detail| order(&detail.pieces[0]));

        let mut places = FxHashMap::default();
        for (index, detail) in all.iter_mut().enumerate() {
            detail.number = index + 1;
            places.extend(
                detail.pieces.iter().zip(0..).map(|(piece, at)| (order(piece), [index, at])),
            );
        }
        Self { all, places }
    }

    pub fn of(&self, made: &Made) -> Option<&Detail<'a>> {
        self.places.get(&(made.part, made.number)).map(|&[index, _]| &self.all[index])
    }

    /// Takes a side of the design's blank to the name that it has in the piece's drawing, or else
    /// to the one that it is marked with.
    pub fn turn(&self, made: &Made) -> Turn {
        let place = self.places.get(&(made.part, made.number));
        place.map_or(made.turn, |&[index, at]| self.all[index].pieces[at].1)
    }
}

fn lyings<'a>(design: &Design, replay: &'a Replay) -> Vec<Lying<'a>> {
    let pieces = replay.stock.iter().flat_map(|bought| &bought.parts);
    let pieces = pieces.stable_sorted_by_key(|made| (made.part, made.number)).collect_vec();

    let mut lyings = Vec::new();
    for pieces in pieces.chunk_by(|one, next| one.part == next.part) {
        let mut pieces = pieces.iter().copied().peekable();
        let Some(part) = pieces.peek().map(|made| made.part) else { continue };
        let show = design.shaping(part, &replay.choice).drawing.show;
        let mut bands = design.banded_blanks(part, &replay.choice).into_iter();
        for blank in design.blanks(part, &replay.choice).unwrap_or_default() {
            let bands = bands.next().unwrap_or_default();
            let mut turns: IndexMap<Turn, Vec<&Made>> = IndexMap::new();
            for made in pieces.by_ref().take(blank.count as usize) {
                turns.entry(made.turn).or_default().push(made);
            }
            if !(blank.shape.slants.is_empty() && blank.shape.features.is_empty()) {
                let lying = |(turn, pieces)| Lying {
                    blank: blank.clone(),
                    bands: bands.clone(),
                    show,
                    turn,
                    pieces,
                };
                lyings.extend(turns.into_iter().map(lying));
            }
        }
    }
    lyings
}

impl Detail<'_> {
    /// `Fig. 3`.
    pub fn name(&self) -> String {
        format!("Fig. {}", self.number)
    }

    /// How to read the drawing on the pieces that lie another way in their stock.
    pub fn other_marks(&self) -> Vec<String> {
        let mut others: IndexMap<Turn, Vec<String>> = IndexMap::new();
        for &(made, turn) in self.pieces.iter().filter(|(made, turn)| made.turn != *turn) {
            let name = words::piece(&made.name, made.number);
            others.entry(turn.inverse().then(made.turn)).or_default().push(name);
        }

        let note = |(turn, names): (Turn, Vec<String>)| {
            let sides = [Side::Start, Side::Near, Side::Face].into_iter();
            let moved = sides.filter(|&side| turn.side(side) != side);
            let marks = moved.map(|side| {
                format!("this {} is marked {}", side_noun(side), turn.side(side).name())
            });
            format!(
                "On {}, {}.",
                words::names(names.iter().map(String::as_str)),
                words::all_of(marks)
            )
        };
        others.into_iter().map(note).collect()
    }
}

impl Booklet<'_> {
    /// `2 × left and right`.
    pub fn detail_heading(&self, detail: &Detail) -> String {
        let calls = detail.pieces.iter().map(|(made, _)| self.call(made));
        let mut counts: IndexMap<&str, usize> = IndexMap::new();
        calls.for_each(|call| *counts.entry(call).or_default() += 1);
        words::some_of(counts.into_iter().map(|(call, count)| words::times(count, call)), 12)
    }

    /// The drawings of the parts that some steps work, other than by sawing through.
    pub fn worked_details(&self, steps: &[usize]) -> Vec<&Detail<'_>> {
        let works = steps.iter().map(|&step| &self.replay.steps[step]);
        let parts = works.filter(|work| work.tool.is_some()).filter_map(|work| work.part);
        let details = parts.filter_map(|part| self.details.of(self.replay.part(part)));
        details.unique_by(|detail| detail.number).stable_sorted_by_key(|it| it.number).collect()
    }
}
