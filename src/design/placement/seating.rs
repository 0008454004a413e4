//! How a tenon sits in its mortise and a panel in its groove, and what room each may leave.

use itertools::Itertools;

use super::block::Block;
use super::frame::Frame;
use super::grooving::Stretch;
use super::index::Index;
use super::piece::Piece;
use super::region::{Region, TOUCH};
use crate::base::geometry::{ChannelKind, Feature, Form, Plane, Side, Working, dot};
use crate::base::sort::Sort;
use crate::base::units::Length;

/// The most that a mortise is deeper than its tenon, to leave room for glue: 1/8 in.
const MORTISE_PLAY: Length = Length(Length::INCH.0 / 8);

/// The most that a tenon or a panel is thinner than what it goes into.
const LOOSEST: Length = Length(Length::MM.0 / 2);

/// A piece, and the frame of its part.
#[derive(Clone, Copy)]
pub struct Posed<'a> {
    pub piece: &'a Piece,
    pub frame: &'a Frame,
}

/// The size of a tenon or of a mortise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gauge {
    pub thickness: Length,
    pub width: Length,
    pub depth: Length,
}

/// A tenon that does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Misfit {
    pub end: Side,
    pub tenon: Gauge,
    /// `None` if it runs into solid wood.
    pub mortise: Option<Gauge>,
}

/// A mortise, a groove or a rabbet, where it is in the assembled piece.
pub struct Socket {
    pub region: Region,
    pub is_rabbet: bool,
    is_mortise: bool,
    into: Side,
    block: Block,
    frame: Frame,
}

impl Gauge {
    fn new(block: &Block, side: Side) -> Self {
        let mut section = [1, 2].map(|later| block.extent((side.axis() + later) % 3));
        section.stable_sort_by_key(|&size| size);
        Self { thickness: section[0], width: section[1], depth: block.extent(side.axis()) }
    }

    pub fn of(working: &Working) -> Self {
        Self::new(&working.into(), working.form.side())
    }

    /// Whether a tenon of this size goes into `mortise`, and does not rattle there. A square
    /// tenon may leave the round ends of a routed mortise empty.
    pub fn fits(self, mortise: Self) -> bool {
        let slack = |room: Length, size: Length| room - size + Length::nearest(TOUCH);
        (Length::ZERO..=LOOSEST).contains(&slack(mortise.thickness, self.thickness))
            && (Length::ZERO..=mortise.thickness + LOOSEST)
                .contains(&slack(mortise.width, self.width))
            && slack(mortise.depth, self.depth) >= Length::ZERO
    }
}

impl Posed<'_> {
    pub fn sockets(self) -> Vec<Socket> {
        let frame = self.frame.shifted(self.piece.origin);
        let socket = |feature: &Feature| {
            let (Stretch { into, block }, is_mortise) = match feature {
                Feature::Working(working @ Working { form: Form::Mortise { into }, .. }) => {
                    (Stretch { into: *into, block: working.into() }, true)
                }
                Feature::Channel(channel) if channel.kind == ChannelKind::Dado => return None,
                other => (Stretch::of(other, self.piece.shape.size)?, false),
            };
            let is_rabbet =
                matches!(feature, Feature::Channel(it) if it.kind == ChannelKind::Rabbet);
            Some(Socket { region: block.region(&frame), is_rabbet, is_mortise, into, block, frame })
        };
        self.piece.shape.features.iter().filter_map(socket).collect()
    }

    fn has_tenons(self) -> bool {
        self.piece.shape.workings().any(|it| matches!(it.form, Form::Tenon { .. }))
    }

    /// The first of its tenons that goes into `host`, and does not fit there.
    fn misfit(self, host: Posed) -> Option<Misfit> {
        let blank = host.piece.region(host.frame);
        self.piece.shape.workings().find_map(|working| {
            let Form::Tenon { end } = working.form else { return None };
            let region = Block::from(working).region(&self.frame.shifted(self.piece.origin));
            let inside = region.overlap(&blank)?;

            let room = [self, host].map(|one| one.piece.trenches(one.frame));
            let binds = !inside.without_all(room.iter().flatten()).is_empty();
            let sockets =
                host.sockets().into_iter().filter(|it| it.region.overlap(&region).is_some());
            let socket = sockets.max_by_key(|socket| socket.is_mortise);

            let tenon = Gauge::of(working);
            // A tenon may stand out of a mortise that goes right through.
            let section = Gauge { depth: Length::ZERO, ..tenon };
            let rattles =
                socket.as_ref().is_some_and(|it| it.is_mortise && !section.fits(it.gauge()));
            (binds || rattles).then(|| Misfit { end, tenon, mortise: socket.map(|it| it.gauge()) })
        })
    }
}

impl Socket {
    fn gauge(&self) -> Gauge {
        Gauge::new(&self.block, self.into)
    }

    fn wall(&self, side: Side) -> Plane {
        self.frame.plane(&Plane::square(side, self.block.limit(side).to_nm()))
    }

    /// Whether the two are mortises that one loose tenon fills.
    fn faces(&self, other: &Self) -> bool {
        if !self.is_mortise || !other.is_mortise {
            return false;
        }
        let theirs = other.block.carried(&other.frame, &self.frame).snapped(&self.block);
        dot(self.frame.outward(self.into), other.frame.outward(other.into)) < -1.0 + 1e-9
            && theirs.limit(self.into.opposite()) == self.block.limit(self.into)
            && theirs.as_long_as(&self.block, self.into.axis()) == self.block
    }

    /// Whether `wood` holds a panel that is as thick as this groove is wide, and goes at least half
    /// way into it.
    fn holds<'a>(&self, wood: impl IntoIterator<Item = &'a Region>) -> bool {
        let depth = self.block.extent(self.into.axis());
        let deep = self.wall(self.into).raised(-depth.to_nm() / 2.0 + 4.0 * TOUCH);
        let guests =
            wood.into_iter().filter_map(|chunk| chunk.overlap(&self.region)?.clipped(&deep));
        let guests = guests.collect_vec();

        let touches = |side: Side| {
            guests.iter().any(|guest| guest.heights(&self.wall(side)).1 >= -LOOSEST.to_nm())
        };
        let across = (0..3).filter(|&axis| axis != self.into.axis());
        let across = across.min_by_key(|&axis| self.block.extent(axis));
        across.is_some_and(|axis| touches(Side::new(axis, false)) && touches(Side::new(axis, true)))
    }

    /// The room in it that is meant to be left, given the `others` and the `wood` that are near.
    fn play<'a>(
        &self,
        others: impl IntoIterator<Item = &'a Self>,
        wood: impl IntoIterator<Item = &'a Region>,
    ) -> Vec<Region> {
        if !self.is_mortise {
            return Vec::from_iter(self.holds(wood).then(|| self.region.clone()));
        }
        if others.into_iter().any(|other| self.faces(other)) {
            return vec![self.region.clone()];
        }
        vec![self.block.layer(self.into.opposite(), MORTISE_PLAY).region(&self.frame)]
    }
}

/// The room that `sockets` are meant to have left in them. `wood` gives what is near a region.
pub fn play<'a>(sockets: &[Socket], wood: impl Fn(&Region) -> Vec<&'a Region>) -> Vec<Region> {
    let index = Index::new(sockets.iter().map(|socket| &socket.region.solid));
    let play = |socket: &Socket| {
        let others = index.near(&socket.region.solid, 2.0 * TOUCH).into_iter();
        socket.play(others.map(|other| &sockets[other]), wood(&socket.region))
    };
    sockets.iter().flat_map(play).collect()
}

/// The first tenon of any of `pieces` that does not fit another, with the numbers of the two.
pub fn first_misfit(pieces: &[(usize, Posed)]) -> Option<([usize; 2], Misfit)> {
    pieces.iter().find(|(_, piece)| piece.has_tenons())?;
    let blanks = pieces.iter().map(|(_, it)| it.piece.region(it.frame)).collect_vec();
    let index = Index::new(blanks.iter().map(|blank| &blank.solid));

    let mut tenoned = pieces.iter().zip(&blanks).filter(|((_, piece), _)| piece.has_tenons());
    tenoned.find_map(|(&(own, piece), blank)| {
        let near = index.near(&blank.solid, -TOUCH).into_iter().map(|other| pieces[other]);
        let mut others = near.filter(|&(other, _)| other != own);
        others.find_map(|(other, host)| Some(([own, other], piece.misfit(host)?)))
    })
}
