//! Puts mortises, tenons, tapers and the like on the blanks of a part, and refuses those that
//! would spoil it.

use itertools::Itertools;

use super::placement::TOUCH;
use super::{Change, Shaped, Shaping, codes};
use crate::base::diagnostic::codes::LIMIT;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::geometry::{
    Bore, Channel, Extent, Feature, Form, Marking, Shape, Side, Size, Solid, Working, bounds,
    third_axis,
};
use crate::base::units::{Angle, Length};

/// The narrowest that a pin or a finger may be, in nanometres.
const SLIGHTEST_PIN: f64 = 2e6;

/// Each is checked against all the others, so their number is kept small.
const MOST_WORKINGS: usize = 200;

impl Shaping<'_> {
    pub(super) fn add_workings(
        &self,
        blanks: &mut [Shaped],
        changes: &[(Change, Span)],
    ) -> Result<(), Diagnostic> {
        let markings = changes.iter().filter_map(|&(change, span)| match change {
            Change::Work(marking) => Some((marking, span)),
            _ => None,
        });
        let markings = markings.unique_by(|(marking, _)| *marking).collect_vec();
        if markings.is_empty() {
            return Ok(());
        }
        if let Some(&(_, span)) = markings.get(MOST_WORKINGS) {
            let message = format!(
                "`{}` is past the limit of {MOST_WORKINGS} mortises, rows and the like",
                self.part.name
            );
            return Err(Diagnostic::error(&LIMIT, message)
                .label(span, "one too many")
                .help("use `hole_row` for holes in a line, or make the part of several"));
        }

        let (origin, size) = hull(blanks);
        let mut placed = vec![Vec::new(); blanks.len()];
        for &(marking, span) in &markings {
            let marking = self.shared(marking, &markings);
            let working = marking.on(self.drawing.size, origin, size).moved(origin);
            let shares = shares(&working, blanks)
                .map_err(|why| self.off_the_part(working.form.noun(), span, why))?;
            shares.into_iter().for_each(|(blank, share)| placed[blank].push((share, span)));
        }

        for (blank, placed) in blanks.iter_mut().zip(placed) {
            self.check_collisions(&placed, blank.shape.size)?;
            self.check_floors(&placed, &blank.shape)?;
            let workings = placed.into_iter().map(|(working, _)| Feature::Working(working));
            blank.shape.features.extend(workings);
        }
        Ok(())
    }

    /// Tapers on opposite sides leave the size that they name between them, in the middle.
    fn shared(&self, mut marking: Marking, all: &[(Marking, Span)]) -> Marking {
        if let Form::Taper { side, foot } = marking.form
            && all
                .iter()
                .any(|(other, _)| other.form == Form::Taper { side: side.opposite(), foot })
            && let Extent::Beyond { at, .. } = &mut marking.extents[side.axis()]
        {
            *at = (self.drawing.size[side.axis()] + *at) / 2;
        }
        marking
    }

    /// Refuses a cup or a blind mortise whose floor a channel takes from behind.
    fn check_floors(&self, placed: &[(Working, Span)], shape: &Shape) -> Result<(), Diagnostic> {
        let through = shape.features.iter().filter_map(|feature| match feature {
            Feature::Channel(channel) if channel.skew == Angle::ZERO => {
                Some(boxed(channel, shape.size))
            }
            _ => None,
        });
        let stopped = placed.iter().map(|(working, _)| *working);
        let channels = through.chain(stopped.filter(|it| matches!(it.form, Form::Groove { .. })));

        for (channel, (hollow, span)) in channels.cartesian_product(placed) {
            let (Form::Cup { into } | Form::Mortise { into }) = hollow.form else { continue };
            let overlaps = |axis: usize| {
                hollow.low[axis].max(channel.low[axis]) < hollow.high[axis].min(channel.high[axis])
            };
            let has_floor = !hollow.spans(into.axis(), shape.size);
            if has_floor && channel.form.side() == into.opposite() && (0..3).all(overlaps) {
                let noun = hollow.form.noun();
                let message = format!("a {noun} runs into a channel in `{}`", self.part.name);
                return Err(Diagnostic::error(&codes::COLLISION, message)
                    .label(*span, format!("the channel behind this {noun} takes its floor"))
                    .help("move one of them, or make it less deep"));
            }
        }
        Ok(())
    }

    fn check_collisions(&self, placed: &[(Working, Span)], size: Size) -> Result<(), Diagnostic> {
        let may_collide = |(working, _): &&(Working, Span)| {
            placed.iter().any(|(other, _)| other != working && must_be_apart(working, other))
        };
        let cleared =
            placed.iter().filter(may_collide).map(|one| (one, Cleared::new(&one.0, size)));
        let cleared = cleared.collect_vec();

        for (((a, a_span), by_a), ((b, b_span), by_b)) in cleared.iter().tuple_combinations() {
            if a != b && must_be_apart(a, b) && by_a.meets(by_b, b) {
                let [first, second] = [a, b].map(|working| working.form.noun());
                let message = format!("a {first} runs into a {second} in `{}`", self.part.name);
                return Err(Diagnostic::error(&codes::COLLISION, message)
                    .label(*a_span, format!("this {first}"))
                    .label(*b_span, format!("meets this {second}"))
                    .help("move one of them, or make it smaller or less deep"));
            }
        }
        Ok(())
    }
}

/// A square channel, as the groove that takes the same wood.
fn boxed(channel: &Channel, size: Size) -> Working {
    let Channel { into, across, span, depth, .. } = *channel;
    let walls = Extent::Between { from: Side::new(across, false), at: span };
    let extents = [(into.axis(), Extent::Deep { into, depth }), (across, walls)];
    Marking::new(Form::Groove { into }, extents).as_drawn(size)
}

/// The origin and the size of the least box that holds all of a part's blanks.
fn hull(blanks: &[Shaped]) -> (Size, Size) {
    let low: Size = std::array::from_fn(|axis| {
        blanks.iter().map(|blank| blank.origin[axis]).min().unwrap_or_default()
    });
    let size = std::array::from_fn(|axis| {
        let ends = blanks.iter().map(|blank| blank.origin[axis] + blank.shape.size[axis]);
        ends.max().unwrap_or_default() - low[axis]
    });
    (low, size)
}

/// What each blank gets of a working in the drawn box.
fn shares(working: &Working, blanks: &[Shaped]) -> Result<Vec<(usize, Working)>, &'static str> {
    let mut shares = Vec::new();
    for (index, blank) in blanks.iter().enumerate() {
        let local = working.moved(blank.origin.map(|at| -at));
        let Some(share) = local.within(blank.shape.size) else { continue };
        check_fit(&local, &blank.shape)?;
        shares.push((index, share));
    }

    match working.form {
        _ if !shares.is_empty() => Ok(shares),
        Form::Taper { .. } => Err("it must start on the part, and leave the foot smaller"),
        _ => Err("it lies past the part's side"),
    }
}

/// Says what is wrong with a working that falls on a blank, if anything is.
pub(super) fn check_fit(working: &Working, shape: &Shape) -> Result<(), &'static str> {
    let size = shape.size;
    let margin = |side: Side| working.margin(side, size);
    let own = working.form.side();
    let around = || Side::ALL.into_iter().filter(move |side| side.axis() != own.axis());
    let is_walled = around().all(|side| margin(side) > Length::ZERO);
    let is_on_it = Side::ALL.into_iter().all(|side| margin(side) >= Length::ZERO);
    let has_floor = margin(own.opposite()) > Length::ZERO;
    let require = |holds: bool, why| if holds { Ok(()) } else { Err(why) };

    match working.form {
        Form::Mortise { .. } | Form::Cutout { .. } | Form::Cup { .. } | Form::Row { .. } => {
            require(is_walled, "it breaks out of the part's side")?;
            require(is_on_it, "it is deeper than the part")?;
            require(is_clear_of_slants(working, shape), "it breaks out of a slanted side")?;
            let is_cup = matches!(working.form, Form::Cup { .. });
            require(has_floor || !is_cup, "it would come through the other side")
        }
        Form::Groove { .. } => require(has_floor, "it would cut right through"),
        Form::Notch { .. } => {
            let spanned = (0..3).filter(|&axis| working.spans(axis, size)).count();
            require(spanned == 1, "it would cut right across")?;
            require(!is_walled, "it is not open to any side")
        }
        Form::Tenon { .. } => {
            require(is_on_it && has_floor, "it is larger than the part")?;
            require(around().any(|side| margin(side) > Length::ZERO), "it has no shoulder")
        }
        Form::Taper { .. } => require(is_on_it && has_floor, "it must start on the part"),
        Form::Arc { side, through } | Form::Crown { side, through } => {
            let chord = working.extent(third_axis(side.axis(), through));
            require(is_on_it, "it runs past the part's side")?;
            require(has_floor, "it would cut right through")?;
            require(working.extent(side.axis()) * 2 <= chord, "it is more than half a circle")
        }
        Form::Round { .. } => require(is_on_it, "its radius is larger than the part"),
        Form::AngledHole { .. } => require(
            stays_inside(&working.bores()[0], own, shape),
            "it breaks out of the part's side",
        ),
        Form::Pocket { .. } => {
            let pocket = working.bores()[0];
            let is_thick_enough = working.extent(own.axis()).to_nm() >= pocket.diameter * 1.2;
            require(is_thick_enough, "the part is too thin for one")?;
            require(stays_inside(&pocket, own, shape), "it breaks out of the part's side")
        }
        Form::Tails { .. } | Form::Pins { .. } | Form::Fingers { .. } => {
            let pin = working.dovetail().map(|[pin, flare]| pin - 2.0 * flare);
            let slightest = pin.or(working.finger()).unwrap_or_default();
            require(has_floor, "it is deeper than the part is long")?;
            require(is_clear_of_slants(working, shape), "the end is not square")?;
            require(slightest >= SLIGHTEST_PIN, "there are too many for the part's width")
        }
    }
}

fn is_clear_of_slants(working: &Working, shape: &Shape) -> bool {
    let [low, high] = [working.low, working.high].map(|corner| corner.map(Length::to_nm));
    let corners = Solid::between(low, high);
    shape.slants.iter().all(|slant| corners.corners().all(|at| slant.height(at) <= TOUCH))
}

/// Whether a hole that is bored `into` a side keeps clear of the sides around that.
fn stays_inside(bore: &Bore, into: Side, shape: &Shape) -> bool {
    let radius = bore.diameter / 2.0;
    let is_on_the_part = |mut at: [f64; 3]| {
        let thickness = shape.size[into.axis()].to_nm();
        at[into.axis()] = at[into.axis()].clamp(0.0, thickness);
        let has_room = |axis: usize| radius <= at[axis].min(shape.size[axis].to_nm() - at[axis]);
        (0..3).filter(|&axis| axis != into.axis()).all(has_room)
            && shape.slants.iter().all(|slant| slant.height(at) <= -radius)
    };
    is_on_the_part(bore.mouth) && is_on_the_part(bore.floor)
}

/// Whether one working is spoilt if the other takes some of its wood or its walls.
fn must_be_apart(a: &Working, b: &Working) -> bool {
    let spoils = |hollow: Form, other: Form| match (hollow, other) {
        // A panel's groove runs into the mortises of its frame.
        (_, Form::Groove { .. }) => false,
        (Form::Mortise { .. } | Form::Cup { .. } | Form::Pocket { .. } | Form::Row { .. }, _) => {
            true
        }
        (Form::Tenon { .. }, Form::Tenon { .. }) => true,
        (Form::Tails { .. } | Form::Pins { .. } | Form::Fingers { .. }, _) => true,
        _ => false,
    };
    spoils(a.form, b.form) || spoils(b.form, a.form)
}

/// The solids that a working takes away, and the box round them.
struct Cleared {
    solids: Vec<Solid>,
    low: [f64; 3],
    high: [f64; 3],
}

impl Cleared {
    fn new(working: &Working, size: Size) -> Self {
        let solids = working.removed(size);
        let [low, high] = bounds(solids.iter().flat_map(Solid::corners));
        Self { solids, low, high }
    }

    /// Whether it shares wood with `other`, which is what `working` clears.
    fn meets(&self, other: &Self, working: &Working) -> bool {
        let is_near = |axis: usize| {
            self.low[axis].max(other.low[axis]) + TOUCH < self.high[axis].min(other.high[axis])
        };
        (0..3).all(is_near)
            && working.hollows().iter().cartesian_product(&self.solids).any(|(hollow, solid)| {
                let mut walls = hollow.iter().map(|wall| wall.raised(-TOUCH));
                walls.try_fold(solid.clone(), |shared, wall| shared.clipped(&wall)).is_some()
            })
    }
}
