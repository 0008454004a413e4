//! What the jointer, the planer and the clamps do to the pieces on the bench.

use itertools::Itertools;

use super::{Bench, Loose};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Plane, Side, Size};
use crate::base::units::{Length, Money, Time};
use crate::design::{Gluing, MaterialKind, gluing_time};
use crate::plan::verify::parts::check_sound;
use crate::plan::verify::roughness::Roughness;
use crate::plan::verify::setup::Station;
use crate::plan::verify::{Fault, Place, TOLERANCE};
use crate::plan::{Billet, Body, Bought, Layup, MillWork, Milling, Piece, Surfacing, Work, codes};

impl<'a> Bench<'a> {
    pub(super) fn mill(&mut self, milling: &'a Milling) -> Result<Work, Diagnostic> {
        match &milling.work {
            &MillWork::Surface(surfacing) => self.surface(&milling.pieces, surfacing),
            MillWork::Glue { layup, name } => self.glue(&milling.pieces, *layup, name),
        }
    }

    /// A part that is glued up though its design does not allow that.
    pub(super) fn unasked_glue_up(&self) -> Option<Fault> {
        let glue_ups = self.replay.stock.iter().filter(|bought| bought.is_glue_up());
        let mut parts = glue_ups.flat_map(|bought| bought.parts.iter().map(move |it| (bought, it)));

        parts.find_map(|(bought, made)| {
            let pieces = bought.glued_from.len();
            let remark = match self.design.shaping(made.part, &self.replay.choice).drawing.gluing {
                Gluing::Never => "it is to be one piece, unless it says `glued = true`".into(),
                Gluing::Strips(wanted) if wanted as usize != pieces => {
                    format!("it is to be {wanted}")
                }
                _ => return None,
            };
            let message = format!("`@{}` is glued up from {pieces} pieces", made.name);
            let error = Diagnostic::error(&codes::BAD_GLUE_UP, message)
                .label(self.design.parts[made.part].span, remark);
            Some(Place::Step(made.step).fault(error))
        })
    }

    fn surface(&mut self, pieces: &[Piece], surfacing: Surfacing) -> Result<Work, Diagnostic> {
        let station = self.stations.station()?;
        if station.tool.kind != surfacing.machine() {
            let is_jointing = matches!(surfacing, Surfacing::Joint { .. });
            return Err(station.cannot(if is_jointing { "joint" } else { "plane" }));
        }

        let all: Vec<Loose> = pieces.iter().map(|piece| self.take_billet(piece)).try_collect()?;
        let mut time = station.tool.mark_time;
        for piece in all {
            let material = &self.design.materials[self.replay.stock[piece.stock].material];
            let pace = station.pace(material)?;
            check_footing(&piece, surfacing)?;
            check_limits(&station, piece.body.size(), surfacing)?;

            let (body, removed) = surfaced(&piece, surfacing)?;
            time += station.tool.milling_time(body.size()[0], removed, pace);
            let slot = self.names[piece.name];
            self.pieces[slot] = Some(Loose { body, ..piece });
        }
        Ok(station.work((time, station.tool.error)))
    }

    fn glue(&mut self, pieces: &[Piece], layup: Layup, name: &'a str) -> Result<Work, Diagnostic> {
        let strips: Vec<Loose> =
            pieces.iter().map(|piece| self.take_billet(piece)).try_collect()?;
        let materials = strips.iter().map(|strip| self.replay.stock[strip.stock].material);
        if strips.len() < 2 || !materials.into_iter().all_equal() {
            return Err(bad_glue_up("a glue-up takes two or more pieces of one material".into()));
        }
        check_joints(&strips, layup)?;

        let index = self.replay.stock.len();
        for (piece, strip) in pieces.iter().zip(&strips) {
            let source = &mut self.replay.stock[strip.stock];
            check_sound(self.design, piece, &strip.body, source)?;
            let own = source.billets.iter_mut().filter(|billet| billet.name == strip.name);
            own.for_each(|billet| billet.glue_up = Some(index));
        }

        let (size, rough_sides) = glued(&strips, layup);
        let body = Body::block(size);
        self.put(Loose { name, stock: index, roughness: Roughness::of(&body, rough_sides), body })?;

        let Bought { offer, material, .. } = self.replay.stock[strips[0].stock];
        let glued_from = strips.iter().map(|strip| strip.name.into()).collect();
        let new = Bought::new(name.into(), offer, material, size, Money::ZERO);
        self.replay.stock.push(Bought { glued_from, ..new });

        let time: Time = gluing_time(strips.len(), size[0]);
        Ok(Work { time, ..Work::default() })
    }

    /// Takes a piece that can be milled, and notes it on its board the first time.
    fn take_billet(&mut self, piece: &Piece) -> Result<Loose<'a>, Diagnostic> {
        let loose = self.take(piece)?;
        let source = &mut self.replay.stock[loose.stock];
        if self.design.materials[source.material].kind == MaterialKind::Sheet {
            let message = format!("`{piece}` is from a sheet, and only lumber is milled or glued");
            return Err(Diagnostic::error(&codes::WRONG_PIECE, message));
        }
        if !loose.body.is_block() {
            let message = format!("`{piece}` has a slanted side");
            return Err(Diagnostic::error(&codes::BAD_POSE, message)
                .help("mill it and glue it while it is square"));
        }

        if !source.is_glue_up() && source.billets.iter().all(|billet| billet.name != loose.name) {
            let body = loose.body.clone();
            source.billets.push(Billet { name: loose.name.into(), body, glue_up: None });
        }
        Ok(loose)
    }
}

impl Loose<'_> {
    pub(super) fn is_rough(&self, side: Side) -> bool {
        self.roughness.shows(side, &self.body)
    }
}

fn bad_glue_up(message: String) -> Diagnostic {
    Diagnostic::error(&codes::BAD_GLUE_UP, message)
}

/// Whether the side that guides the piece is true.
fn check_footing(piece: &Loose, surfacing: Surfacing) -> Result<(), Diagnostic> {
    let side = surfacing.side();
    let name = piece.name;
    if side.axis() == 0 {
        let message = format!("the ends of `{name}` are sawn, and never jointed or planed");
        return Err(Diagnostic::error(&codes::BAD_POSE, message));
    }

    let has_no_flat_face = piece.is_rough(Side::Underside) && piece.is_rough(Side::Face);
    let (lack, help) = match surfacing {
        Surfacing::Joint { .. } if side.axis() == 1 && has_no_flat_face => {
            ("no flat face to hold against the fence".into(), "joint a face first")
        }
        Surfacing::Plane { .. } if piece.is_rough(side.opposite()) => (
            format!("no flat `{}` to lie on", side.opposite().name()),
            "a planer copies the side that is down, so joint that first",
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(&codes::NOT_MILLED, format!("`{name}` has {lack}")).help(help))
}

fn check_limits(station: &Station, size: Size, surfacing: Surfacing) -> Result<(), Diagnostic> {
    let tool = station.tool;
    let axis = surfacing.side().axis();
    let [length, across, height] = [0, 3 - axis, axis].map(|axis| size[axis].to_nm());
    let left = height - surfacing.removed(size[axis]).to_nm();

    station.at_least("the length of the piece", length, "min_length", tool.min_length)?;
    station.at_most("the width of the cut", across, "max_width", tool.max_width)?;
    station.at_most("the height of the piece", height, "max_depth", tool.max_depth)?;
    station.at_least("what is left of the piece", left.max(0.0), "min_depth", tool.min_depth)
}

/// The piece once it is jointed or planed, and how much that takes off.
fn surfaced(piece: &Loose, surfacing: Surfacing) -> Result<(Body, Length), Diagnostic> {
    let side = surfacing.side();
    let removed = surfacing.removed(piece.body.size()[side.axis()]);
    let cutter = Plane::square(side, piece.body.limit(side)).raised(-removed.to_nm());

    let problem = match piece.body.inside(&cutter) {
        Some(body) if removed > Length::ZERO => return Ok((body, removed)),
        Some(_) => "the cutter misses",
        None => "nothing is left of",
    };
    Err(Diagnostic::error(&codes::NOTHING_THERE, format!("{problem} `{}`", piece.name)))
}

/// Whether the sides that meet are true, and the pieces of a panel are equally thick.
fn check_joints(strips: &[Loose], layup: Layup) -> Result<(), Diagnostic> {
    let mating = layup.mating_side();
    for (one, next) in strips.iter().tuple_windows() {
        for (piece, side) in [(one, mating), (next, mating.opposite())] {
            if piece.is_rough(side) {
                let message =
                    format!("the `{}` of `{}` is too rough to glue", side.name(), piece.name);
                return Err(Diagnostic::error(&codes::NOT_MILLED, message)
                    .help("joint it or plane it first"));
            }
        }

        let step = (one.body.extent()[2] - next.body.extent()[2]).abs();
        if layup == Layup::EdgeToEdge && step > TOLERANCE {
            let message = format!("`{}` and `{}` are not equally thick", one.name, next.name);
            return Err(bad_glue_up(message).help("plane them to one thickness first"));
        }
    }
    Ok(())
}

/// The size of the block that all the strips fill, and which of its sides are not true.
fn glued(strips: &[Loose], layup: Layup) -> (Size, Vec<Side>) {
    let stacked = layup.mating_side().axis();
    let extents = |axis: usize| strips.iter().map(move |strip| strip.body.size()[axis]);
    let size = [0, 1, 2].map(|axis| match axis == stacked {
        true => extents(axis).sum(),
        false => extents(axis).min().unwrap_or_default(),
    });

    // Pieces slide in the clamps, so the ends never line up.
    let is_rough = |&side: &Side| match side.axis() {
        0 => true,
        axis if axis == stacked => {
            strips[if side.is_high() { strips.len() - 1 } else { 0 }].is_rough(side)
        }
        axis => {
            let is_stepped = extents(axis).any(|one| (one - size[axis]).to_nm() > TOLERANCE);
            strips.iter().any(|strip| strip.is_rough(side)) || (side.is_high() && is_stepped)
        }
    };
    let rough = Side::ALL.into_iter().filter(is_rough);

    if layup != Layup::OnEdge {
        return (size, rough.collect());
    }
    let stood_up = |side: Side| Side::new([0, 2, 1][side.axis()], side.is_high());
    ([size[0], size[2], size[1]], rough.map(stood_up).collect())
}
