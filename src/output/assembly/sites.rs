//! Where a connector meets parts that are not placed, as far as its variants' edits tell.

use itertools::Itertools;

use crate::base::geometry::{Form, Side, Size};
use crate::base::units::Length;
use crate::design::{Band, Change, Design, PartId, QuestionId};
use crate::output::model::Finished;

/// Where on one piece a joint is. Its sides are those of the design.
#[derive(Clone, Debug, Default)]
pub struct Site {
    /// The ends or edges that the joint is at.
    pub sides: Vec<Side>,
    /// Whether those sides stop at the other part, or go into it.
    pub is_entering: bool,
    /// The side that the other part comes from.
    pub into: Option<Side>,
    /// What is cut there for it, such as `dado`.
    pub recess: Option<&'static str>,
    /// Where the other part begins, unless that is at one of `sides`.
    pub place: Option<Band>,
    /// Whether the place is that of a hole, and so of the other part's middle.
    pub is_drilled: bool,
    /// Whether it can only be drawn straight out.
    pub is_captive: bool,
    is_split: bool,
}

impl Site {
    /// The side that looks at the other part, if that is known.
    pub fn facing(&self) -> Option<Side> {
        if self.is_entering { self.sides.first().copied() } else { self.into }
    }

    fn is_at(&mut self, side: Side) {
        if !self.sides.contains(&side) {
            self.sides.push(side);
        }
    }

    fn enters(&mut self, side: Side) {
        self.is_at(side);
        self.is_entering = true;
    }

    fn receives(&mut self, into: Side, recess: &'static str) {
        self.into.get_or_insert(into);
        self.recess.get_or_insert(recess);
    }

    fn note(&mut self, change: Change, size: Size) {
        match change {
            Change::Shorten { side, by } if by > Length::ZERO => self.enters(side),
            Change::Shorten { side, .. } | Change::Bevel { side, .. } => self.is_at(side),
            Change::Miter { end, .. } => self.is_at(end),
            Change::Split(band) => (self.place, self.is_split) = (Some(band), true),
            Change::Channel { kind, into, band, .. } => {
                self.receives(into, kind.name());
                self.is_captive |= kind.name() == "groove";
                match band.at > Length::ZERO {
                    true => self.place = Some(band),
                    false => self.is_at(band.from),
                }
            }
            Change::Hole { into, depth, .. } if into.axis() == 0 || self.sides.contains(&into) => {
                self.enters(into);
                self.is_captive |= depth.is_some();
            }
            Change::Hole { into, at: [(from, at), _], .. } => {
                self.into.get_or_insert(into);
                self.is_drilled |= self.place.is_none();
                self.place.get_or_insert(Band { from, at, width: Length::ZERO });
            }
            Change::Work(marking) => {
                match marking.form {
                    Form::Tenon { end } | Form::Pins { end, .. } => self.enters(end),
                    Form::Tails { end, .. } | Form::Fingers { end, .. } => self.is_at(end),
                    Form::Pocket { toward, .. } => return self.enters(toward),
                    Form::Mortise { into } if into.axis() == 0 => self.enters(into),
                    Form::Mortise { into } => {
                        let mortise = marking.as_drawn(size);
                        let from = Side::new(0, mortise.low[0] > size[0] - mortise.high[0]);
                        self.receives(into, "mortise");
                        self.place = Some(Band {
                            from,
                            at: mortise.margin(from, size),
                            width: mortise.extent(0),
                        });
                    }
                    Form::Groove { into } => self.receives(into, "groove"),
                    _ => return,
                }
                self.is_captive = true;
            }
        }
    }
}

/// The site of a connector on a part. A variant that leaves the part whole says nothing of where the
/// joint is, so the others are asked.
fn site(design: &Design, choice: &[u16], connector: QuestionId, part: PartId) -> Site {
    let answer = |question| design.answer(question, choice);
    let size = design.shaping(part, choice).drawing.size;
    let [mut chosen, mut others] = [Site::default(), Site::default()];
    for edit in &design.recipes[part].edits {
        let Some((_, variant)) = edit.when.filter(|&(asked, _)| asked == connector) else {
            continue;
        };
        let site = if variant == answer(connector) { &mut chosen } else { &mut others };
        site.note(*edit.change.get(answer), size);
    }

    let is_vague = chosen.place.is_none() || chosen.is_drilled;
    if chosen.sides.is_empty() && is_vague && !others.sides.is_empty() {
        (chosen.sides, chosen.place) = (others.sides, None);
    } else if chosen.sides.is_empty() && is_vague && others.place.is_some() {
        (chosen.place, chosen.is_drilled) = (others.place, others.is_drilled);
    }
    chosen.into = chosen.into.or(others.into);
    chosen
}

/// The pieces of a part that a site is on, with its place measured on each as it is sawn.
fn on_pieces(site: Site, drawn: Size, own: &[(usize, &Finished)]) -> Vec<(usize, Site)> {
    let limit = |piece: &Finished, side: Side| {
        piece.origin[side.axis()]
            + if side.is_high() { piece.shape.size[side.axis()] } else { Length::ZERO }
    };
    let Some(band) = site.place else {
        let outermost = |side: &Side| {
            own.iter().max_by_key(|(_, piece)| limit(piece, *side) * side.sign() as i64)
        };
        let piece = site.sides.first().and_then(outermost).or(own.first());
        return piece.map(|&(index, _)| (index, site.clone())).into_iter().collect();
    };

    let axis = band.from.axis();
    let [low, high] = band.within(drawn);
    if site.is_split {
        let beside = [(true, low), (false, high)].into_iter().filter_map(|(is_high, wall)| {
            let side = Side::new(axis, is_high);
            let &(index, _) =
                own.iter().min_by_key(|(_, piece)| (limit(piece, side) - wall).abs())?;
            Some((index, Site { sides: vec![side], is_entering: true, ..Site::default() }))
        });
        return beside.collect();
    }

    let wall = if band.from.is_high() { high } else { low };
    let from_its_side =
        |piece: &Finished| (limit(piece, band.from) - wall) * band.from.sign() as i64;
    let holding = own
        .iter()
        .min_by_key(|(_, piece)| (from_its_side(piece) < Length::ZERO, from_its_side(piece).abs()));
    let placed = |&(index, piece): &(usize, &Finished)| {
        (index, Site { place: Some(Band { at: from_its_side(piece), ..band }), ..site.clone() })
    };
    holding.map(placed).into_iter().collect()
}

/// The pairs of pieces that a connector joins. Of more than two, each that enters is joined to each
/// that receives.
pub fn pairs(
    design: &Design,
    choice: &[u16],
    pieces: &[Finished],
    (connector, parts): (QuestionId, &[PartId]),
) -> Vec<([usize; 2], [Site; 2])> {
    let sites = parts.iter().unique().flat_map(|&part| {
        let first = pieces.partition_point(|piece| piece.part < part);
        let own = (first..).zip(&pieces[first..]).take_while(|(_, piece)| piece.part == part);
        let drawn = design.shaping(part, choice).drawing.size;
        on_pieces(site(design, choice, connector, part), drawn, &own.collect_vec())
    });
    let (mut entering, mut receiving): (Vec<_>, Vec<_>) =
        sites.partition(|(_, site)| site.is_entering);
    if receiving.is_empty() {
        receiving.extend(entering.pop());
    } else if entering.is_empty() {
        entering = receiving.split_off(1);
    }

    let pairs = entering.iter().cartesian_product(receiving.iter().enumerate());
    let paired = pairs.map(|((one, own), (turn, (other, its)))| {
        // A rail between two stiles has an end for each.
        let mut own = own.clone();
        let turn = turn % own.sides.len().max(1);
        own.sides.rotate_left(turn);
        ([*one, *other], [own, its.clone()])
    });
    paired.collect()
}
