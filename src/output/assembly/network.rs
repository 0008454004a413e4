//! Which piece is joined to which, and by what.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::contact::{Contact, Solids};
use super::sites::{self, Site};
use super::{movers, twins};
use crate::base::geometry::{Form, Point};
use crate::design::{Design, PartId};
use crate::output::model::{Finished, Standing, reversed};
use crate::output::report::{self, Fastened};

/// Hardware that goes into both parts, so that they can only be drawn straight apart.
const PINS: [&str; 4] = ["dowel", "tenon", "biscuit", "domino"];

pub struct Network<'a> {
    pub design: &'a Design,
    pub choice: &'a [u16],
    pub pieces: &'a [Finished],
    pub solids: Solids<'a>,
    pub fastenings: Vec<Fastened<'a>>,
    /// For each fastening, those that only add hardware to its joint.
    pub extras: FxHashMap<usize, Vec<usize>>,
    /// For each piece, a number that it shares with those that could be turned to take its place.
    pub kinds: Vec<usize>,
    /// For each piece, the door or the drawer that it belongs to.
    movers: Vec<Option<String>>,
    /// For each piece, whether it is a shelf or a seat that is notched round a post.
    is_notched: Vec<bool>,
    links: Vec<Link>,
    /// For each piece, the indices of its links.
    links_of: Vec<Vec<usize>>,
}

struct Link {
    pieces: [usize; 2],
    /// `None` if the two only lie against each other.
    fastening: Option<usize>,
    meeting: Meeting,
}

enum Meeting {
    Placed(Contact),
    Written(Box<[Site; 2]>),
}

/// A link, as seen from one of its two pieces.
#[derive(Clone, Copy)]
pub struct Tie<'a> {
    pub own: usize,
    pub other: usize,
    pub fastening: Option<usize>,
    fastened: Option<&'a Fastened<'a>>,
    link: &'a Link,
}

/// For each two parts, in order, the fastening that joins them.
fn joints(fastenings: &[Fastened]) -> FxHashMap<[PartId; 2], usize> {
    let mut joints = FxHashMap::default();
    for (index, fastened) in fastenings.iter().enumerate().filter(|(_, it)| it.joints > 0) {
        for (&a, &b) in fastened.parts.iter().tuple_combinations() {
            joints.entry([a.min(b), a.max(b)]).or_insert(index);
        }
    }
    joints
}

impl<'a> Network<'a> {
    pub fn new(design: &'a Design, choice: &'a [u16], pieces: &'a [Finished]) -> Self {
        let solids = Solids::new(pieces);
        let fastenings = report::fastenings(design, choice);
        let joints = joints(&fastenings);
        let extras = fastenings.iter().enumerate().filter_map(|(index, it)| {
            let pair = <[PartId; 2]>::try_from(it.parts).ok().filter(|_| it.joints == 0)?;
            Some((*joints.get(&pair)?, index))
        });
        let extras = extras.into_group_map().into_iter().collect();
        let kinds = twins::kinds(pieces);
        let movers =
            pieces.iter().map(|piece| movers::of(&design.parts[piece.part].name)).collect();
        let links_of = vec![Vec::new(); pieces.len()];
        let mut network = Self {
            design,
            choice,
            pieces,
            solids,
            fastenings,
            extras,
            kinds,
            movers,
            is_notched: Vec::new(),
            links: Vec::new(),
            links_of,
        };

        network.links =
            network.placed_links(&joints).into_iter().chain(network.written_links()).collect();
        for (index, link) in network.links.iter().enumerate() {
            link.pieces.iter().for_each(|&piece| network.links_of[piece].push(index));
        }

        let thickness = |piece: usize| pieces[piece].shape.size[2];
        let is_round_post = |tie: Tie| {
            tie.variant() == Some("notched") && thickness(tie.own) < thickness(tie.other)
        };
        network.is_notched =
            (0..pieces.len()).map(|piece| network.ties(piece).any(is_round_post)).collect();
        network
    }

    fn placed_links(&self, joints: &FxHashMap<[PartId; 2], usize>) -> Vec<Link> {
        // Parts that only touch are taken to be glued, but nobody means that of a door.
        let movers = &self.movers;
        let is_meant =
            |fastened: &Fastened| fastened.connector.is_some() || !fastened.hardware.is_empty();
        let link = |(pieces @ [one, other], contact): ([usize; 2], Contact)| {
            let fastening = joints.get(&pieces.map(|piece| self.pieces[piece].part)).copied();
            let fastening = fastening
                .filter(|&it| is_meant(&self.fastenings[it]) || movers[one] == movers[other]);
            Link { pieces, fastening, meeting: Meeting::Placed(contact) }
        };
        self.solids.contacts().into_iter().map(link).collect()
    }

    fn written_links(&self) -> Vec<Link> {
        let Self { design, choice, pieces, .. } = *self;
        let connectors =
            design.joinings(choice).enumerate().filter_map(|(index, (fastening, _))| {
                let is_placed =
                    fastening.parts.iter().all(|part| design.scene.poses.contains_key(part));
                Some((index, (fastening.when.filter(|_| !is_placed)?.0, &fastening.parts[..])))
            });
        let links = connectors.flat_map(|(index, connector)| {
            sites::pairs(design, choice, pieces, connector).into_iter().map(
                move |(pieces, sites)| Link {
                    pieces,
                    fastening: Some(index),
                    meeting: Meeting::Written(Box::new(sites)),
                },
            )
        });
        links.collect()
    }

    pub fn mover(&self, piece: usize) -> Option<&str> {
        self.movers[piece].as_deref()
    }

    pub fn has_hinges(&self, piece: usize) -> bool {
        self.pieces[piece].shape.workings().any(|working| matches!(working.form, Form::Cup { .. }))
    }

    /// The name of its part.
    pub fn full_name(&self, piece: usize) -> &'a str {
        &self.design.parts[self.pieces[piece].part].name
    }

    pub fn place(&self, piece: usize) -> Option<&'a Standing> {
        self.pieces[piece].place.as_ref()
    }

    /// How many there are of the placed assembly that a piece is in. It is shown once.
    pub fn copies(&self, piece: usize) -> u64 {
        self.place(piece).map_or(1, |_| self.pieces[piece].count.into())
    }

    /// Of the boxes around some pieces, in cubic nanometres.
    pub fn bulk(&self, pieces: &[usize]) -> f64 {
        let volume = |&piece: &usize| {
            self.pieces[piece].shape.size.iter().map(|it| it.to_nm()).product::<f64>()
        };
        pieces.iter().map(volume).sum()
    }

    pub fn ties(&self, own: usize) -> impl Iterator<Item = Tie<'_>> {
        self.links_of[own].iter().map(move |&index| {
            let link = &self.links[index];
            let other = link.pieces[usize::from(link.pieces[0] == own)];
            let fastened = link.fastening.map(|index| &self.fastenings[index]);
            Tie { own, other, fastening: link.fastening, fastened, link }
        })
    }

    /// The piece of a tie that is a thin panel in the other's groove, and so holds nothing up.
    pub fn panel(&self, tie: &Tie) -> Option<usize> {
        let size = |piece: usize| self.pieces[piece].shape.size;
        let is_grooved = tie.is_dry() || tie.variant().is_some_and(|it| it.ends_with("grooved"));
        let is_panel = |&[one, other]: &[usize; 2]| size(one)[2] < size(other)[2];
        let pairs = [[tie.own, tie.other], [tie.other, tie.own]];
        pairs
            .into_iter()
            .find(is_panel)
            .filter(|_| is_grooved && tie.is_let_in())
            .map(|[panel, _]| panel)
    }

    /// Whether a tie is part of the frame: a joint or a screw, and not a panel or a touch of glue.
    pub fn is_firm(&self, tie: &Tie) -> bool {
        let is_made = tie.variant().is_some() || tie.is_let_in() || tie.has_hardware();
        let is_panel =
            self.is_notched[tie.own] || self.is_notched[tie.other] || self.panel(tie).is_some();
        is_made && !tie.is_dry() && !is_panel
    }

    /// Whether the two pieces of a tie stay together. One that is let into another is held by it,
    /// unless it is made to move.
    pub fn holds(&self, tie: &Tie) -> bool {
        tie.fastening.is_some() || tie.is_let_in() && self.mover(tie.own) == self.mover(tie.other)
    }
}

impl<'a> Tie<'a> {
    fn is_first(&self) -> bool {
        self.link.pieces[0] == self.own
    }

    pub fn contact(&self) -> Option<&'a Contact> {
        match &self.link.meeting {
            Meeting::Placed(contact) => Some(contact),
            Meeting::Written(_) => None,
        }
    }

    /// Its own site, and then the other's.
    pub fn sites(&self) -> Option<[&'a Site; 2]> {
        let Meeting::Written(sites) = &self.link.meeting else { return None };
        Some(if self.is_first() { [&sites[0], &sites[1]] } else { [&sites[1], &sites[0]] })
    }

    fn oriented(&self, direction: Point) -> Point {
        if self.is_first() { direction } else { reversed(direction) }
    }

    /// The way that its own piece moves to close the joint.
    pub fn normal(&self) -> Option<Point> {
        Some(self.oriented(self.contact()?.normal))
    }

    pub fn bearing(&self) -> Option<Point> {
        Some(self.oriented(self.contact()?.bearing))
    }

    pub fn is_let_in(&self) -> bool {
        match &self.link.meeting {
            Meeting::Placed(contact) => contact.is_let_in,
            Meeting::Written(sites) => {
                sites.iter().any(|site| site.recess.is_some() || site.is_captive)
            }
        }
    }

    pub fn variant(&self) -> Option<&'a str> {
        self.fastened?.variant
    }

    /// Whether neither glue nor hardware holds it, as with a panel in its grooves.
    pub fn is_dry(&self) -> bool {
        self.fastened.is_none_or(|it| !it.is_glued && it.hardware.is_empty())
    }

    pub fn has_hardware(&self) -> bool {
        self.fastened.is_some_and(|it| !it.hardware.is_empty())
    }

    pub fn is_pinned(&self) -> bool {
        let hardware = self.fastened.iter().flat_map(|it| it.hardware);
        hardware.into_iter().any(|it| PINS.iter().any(|pin| it.name.ends_with(pin)))
    }
}
