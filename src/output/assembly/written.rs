//! Where a unit goes when only its connectors tell, in the names of its parts' sides.

use super::names::Namer;
use super::network::Tie;
use super::sentence::{Placing, Sentence};
use super::sites::Site;
use super::units::Unit;
use crate::base::geometry::{Side, Turn};
use crate::output::report::side_noun;

/// One of the two pieces of a joint.
struct Party<'a> {
    site: &'a Site,
    /// From the sides of the design's blank to their names on the piece.
    turn: Turn,
    /// `None` for the unit that is being added, if that is one piece.
    name: Option<String>,
}

impl Party<'_> {
    fn side(&self, side: Side) -> &'static str {
        side_noun(self.turn.side(side))
    }

    fn name(&self, sentence: &mut Sentence) {
        match &self.name {
            Some(name) => sentence.words(name),
            None => sentence.subject(),
        };
    }

    /// `the start of shelf`.
    fn end(&self, sentence: &mut Sentence) {
        match self.site.sides[..] {
            [] => &mut *sentence,
            [side] => sentence.words(format!("the {} of ", self.side(side))),
            [side, other] if other == side.opposite() && side.axis() == 0 => {
                sentence.words("an end of ")
            }
            _ => sentence.words("an edge of "),
        };
        self.name(sentence);
    }

    /// `the dado in the face of left, 9 in from its start`.
    fn seat(&self, sentence: &mut Sentence) {
        let site = self.site;
        if let Some(recess) = site.recess {
            sentence.words(format!("the {recess} in "));
        }
        if let Some(into) = site.into {
            sentence.words(format!("the {} of ", self.side(into)));
        }
        self.name(sentence);

        match (site.place, site.sides.first()) {
            (Some(band), _) => {
                sentence
                    .words(if site.is_drilled { ", centred " } else { ", " })
                    .distance(band.at.to_nm());
                sentence.words(format!(" from its {}", self.side(band.from)));
            }
            (None, Some(&side)) if site.recess.is_none() => {
                sentence.words(format!(", flush with its {}", self.side(side)));
            }
            (None, Some(&side)) if side.axis() == 0 => {
                sentence.words(format!(", at its {}", self.side(side)));
            }
            _ => {}
        }
    }
}

/// `turns` has the names of each piece's sides.
pub fn placing<'a>(
    namer: &Namer,
    turns: &[Turn],
    unit: &'a Unit,
    tie: Tie<'a>,
) -> Option<Placing<'a>> {
    let [own, other] = tie.sites()?;
    let name = (!unit.is_piece()).then(|| namer.pieces(&[tie.own]));
    let own = Party { site: own, turn: turns[tie.own], name };
    let other =
        Party { site: other, turn: turns[tie.other], name: Some(namer.pieces(&[tie.other])) };

    let mut sentence = Sentence::default();
    if own.site.is_entering == other.site.is_entering {
        for (lead, party) in [("join ", &own), (" to ", &other)] {
            sentence.words(lead);
            if party.site.recess.is_some() {
                party.seat(&mut sentence)
            } else {
                party.end(&mut sentence)
            }
        }
    } else {
        let [entering, receiving] = if own.site.is_entering { [own, other] } else { [other, own] };
        let is_let_in = receiving.site.recess.is_some();
        entering.end(sentence.words(if is_let_in { "fit " } else { "set " }));
        receiving.seat(sentence.words(if is_let_in { " into " } else { " against " }));
    }
    Some(Placing { unit, sentence, ties: vec![tie], hosts: Vec::new() })
}
