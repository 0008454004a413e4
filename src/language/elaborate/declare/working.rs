//! The edits that mark out a working: `mortise`, `tenon`, `taper` and the rest.

use super::edit::{first_square_to, origins};
use crate::base::geometry::{Axis, Extent, Form, Marking, PocketHole, Side, third_axis};
use crate::base::units::{Angle, Length};
use crate::design::{Band, PartId};
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Outcome, fail};

/// The common system of shelf pins.
const PITCH: Length = Length::mm(32);
const SHELF_PIN: Length = Length::mm(5);

/// The cup of the common concealed hinge.
const CUP_DIAMETER: Length = Length::mm(35);
const CUP_DEPTH: Length = Length::mm(12);

const MOST_HOLES: i64 = 200;
const MOST_TAILS: i64 = 100;

const ENDS: [Side; 2] = [Side::Start, Side::End];
const RIM: [Side; 4] = [Side::Start, Side::End, Side::Near, Side::Far];
const LONG_SIDES: [Side; 4] = [Side::Near, Side::Far, Side::Underside, Side::Face];

const THICKNESS: Axis = 2;

/// One call of an edit.
struct Call<'a> {
    part: PartId,
    target: &'a Given,
    fields: &'a Fields<'a>,
}

pub fn marking(verb: &str, part: PartId, target: &Given, fields: &Fields) -> Outcome<Marking> {
    let call = Call { part, target, fields };
    match verb {
        "mortise" => call.mortise(),
        "tenon" => call.tenon(),
        "notch" => call.notch(),
        "cutout" => call.cutout(),
        "taper" => call.taper(),
        "arc" => call.arc(),
        "round_corner" => call.round_corner(),
        "pocket_hole" => call.pocket_hole(),
        "hole_row" => call.hole_row(),
        "hinge_cup" => call.hinge_cup(),
        _ => call.interlocking(verb),
    }
}

/// A channel that runs only `between` two places.
pub fn stopped(into: Side, band: Band, depth: Length, between: &Given) -> Outcome<Marking> {
    let along = first_square_to(&[into, band.from]);
    let extents =
        [deep(into, depth), stretch(band.from, band.at, band.width), range(along, between)?];
    Ok(Marking::new(Form::Groove { into }, extents))
}

pub fn angled_hole(
    into: Side,
    at: [(Side, Length); 2],
    [diameter, depth]: [Length; 2],
    (toward, angle): (Side, Angle),
) -> Marking {
    let toward = if angle < Angle::ZERO { toward.opposite() } else { toward };
    let [first, second] = at.map(|(from, centre)| around(from, centre, diameter));
    let form = Form::AngledHole { into, toward, angle: angle.abs() };
    Marking::new(form, [deep(into, depth), first, second])
}

fn deep(into: Side, depth: Length) -> (Axis, Extent) {
    (into.axis(), Extent::Deep { into, depth })
}

fn stretch(from: Side, at: Length, width: Length) -> (Axis, Extent) {
    (from.axis(), Extent::Between { from, at: [at, at + width] })
}

fn around(from: Side, centre: Length, width: Length) -> (Axis, Extent) {
    (from.axis(), Extent::around(from, centre, width))
}

/// A range such as `2in..14in`, from one side.
fn range(from: Side, given: &Given) -> Outcome<(Axis, Extent)> {
    let Value::Range(range) = &given.value else {
        return fail(given.wrong("a range, such as `2in..14in`"));
    };
    let [first, last] =
        [range.from, range.to].map(|end| given.with(&Value::Quantity(end)).length());
    let at = [first?, last?];
    given.check(at[0] < at[1], "a range that rises")?;
    Ok((from.axis(), Extent::Between { from, at }))
}

impl Call<'_> {
    fn size(&self, name: &str) -> Outcome<Length> {
        self.fields.need(name)?.size()
    }

    fn size_or(&self, name: &str, usual: Length) -> Outcome<Length> {
        Ok(self.fields.maybe(name, Given::size)?.unwrap_or(usual))
    }

    /// The side that a field names, which must be square to `taken`.
    fn side(&self, name: &str, taken: &[Side]) -> Outcome<Option<Side>> {
        self.fields.maybe(name, |given| given.origin(self.part, taken))
    }

    fn depth(&self, into: Side) -> Outcome<(Axis, Extent)> {
        let depth = self.fields.maybe("depth", Given::size)?;
        Ok(depth.map_or((into.axis(), Extent::Whole), |depth| deep(into, depth)))
    }

    /// The rectangle that `at` and `size` mark on a side. What `at` leaves out is in the middle.
    fn rectangle(&self, into: Side, form: &str) -> Outcome<[(Axis, Extent); 2]> {
        let from = origins(self.part, into, self.fields)?;
        let size: [Length; 2] = self.fields.need("size")?.tuple(form, Given::size)?;

        let mut extents = [0, 1].map(|index| (from[index].axis(), Extent::Centred(size[index])));
        if let Some(at) = self.fields.get("at") {
            at.check(at.items().len() <= 2, "one distance or two")?;
            for (index, distance) in at.items().iter().enumerate() {
                extents[index] = stretch(from[index], distance.length()?, size[index]);
            }
        }
        Ok(extents)
    }

    /// The square round a hole whose centre is `at`.
    fn centre(&self, into: Side, diameter: Length) -> Outcome<[(Axis, Extent); 2]> {
        let from = origins(self.part, into, self.fields)?;
        let at: [Length; 2] =
            self.fields.need("at")?.tuple("(from one side, from the other)", Given::length)?;
        Ok([0, 1].map(|index| around(from[index], at[index], diameter)))
    }

    fn mortise(&self) -> Outcome<Marking> {
        let into = self.target.side(&Side::ALL)?;
        let [first, second] = self.rectangle(into, "(length, width)")?;
        Ok(Marking::new(Form::Mortise { into }, [self.depth(into)?, first, second]))
    }

    fn tenon(&self) -> Outcome<Marking> {
        let end = self.target.side(&RIM)?;
        let [first, second] = self.rectangle(end, "(width, thickness)")?;
        Ok(Marking::new(Form::Tenon { end }, [deep(end, self.size("length")?), first, second]))
    }

    fn notch(&self) -> Outcome<Marking> {
        let into = self.target.side(&RIM)?;
        let taken = [into, Side::Face];
        let from = self.side("from", &taken)?.unwrap_or(first_square_to(&taken));
        let at = self.fields.maybe("at", Given::length)?.unwrap_or_default();

        let extents = [deep(into, self.size("depth")?), stretch(from, at, self.size("width")?)];
        Ok(Marking::new(Form::Notch { through: THICKNESS }, extents))
    }

    fn cutout(&self) -> Outcome<Marking> {
        let into = self.target.side(&[Side::Face, Side::Underside])?;
        let extents = self.rectangle(into, "(length, width)")?;
        let size: [Length; 2] = self.fields.need("size")?.tuple("", Given::size)?;

        let radius = self.fields.maybe("radius", |given| {
            let radius = given.distance()?;
            given
                .check(radius * 2 <= size[0].min(size[1]), "at most half of the cut-out's width")?;
            Ok(radius)
        })?;
        let form = Form::Cutout { through: THICKNESS, radius: radius.unwrap_or_default() };
        Ok(Marking::new(form, extents))
    }

    fn taper(&self) -> Outcome<Marking> {
        let side = self.target.side(&LONG_SIDES)?;
        let foot = self.side("foot", &[Side::Near, Side::Face])?.unwrap_or(Side::End);
        let starts = self.fields.maybe("starts", Given::distance)?.unwrap_or_default();

        let along = Extent::Beyond { from: foot.opposite(), at: starts };
        let across = Extent::Beyond { from: side.opposite(), at: self.size("to")? };
        Ok(Marking::new(Form::Taper { side, foot }, [(foot.axis(), along), (side.axis(), across)]))
    }

    fn arc(&self) -> Outcome<Marking> {
        let side = self.target.side(&Side::ALL)?;
        let along = first_square_to(&[side]);
        let through = third_axis(side.axis(), along.axis());

        let given = self.fields.need("rise")?;
        let rise = given.length()?;
        given.check(
            rise != Length::ZERO,
            "more than zero to hollow the side, or less to crown it",
        )?;
        let form = match rise > Length::ZERO {
            true => Form::Arc { side, through },
            false => Form::Crown { side, through },
        };
        if rise < Length::ZERO {
            self.fields.refuse(&["between"], "a crown", "it runs the whole length of its side")?;
        }

        let between = self.fields.maybe("between", |between| range(along, between))?;
        Ok(Marking::new(form, between.into_iter().chain([deep(side, rise.abs())])))
    }

    fn round_corner(&self) -> Outcome<Marking> {
        let end = self.target.side(&RIM)?;
        let edge = self.fields.need("edge")?.origin(self.part, &[end, Side::Face])?;
        let radius = self.size("radius")?;
        Ok(Marking::new(Form::round([end, edge]), [deep(end, radius), deep(edge, radius)]))
    }

    fn pocket_hole(&self) -> Outcome<Marking> {
        let into = self.target.side(&LONG_SIDES)?;
        let toward = self.fields.need("toward")?.origin(self.part, &[into])?;
        let taken = [into, toward];
        let from = self.side("from", &taken)?.unwrap_or(first_square_to(&taken));

        let across = around(from, self.fields.need("at")?.length()?, PocketHole::BIT);
        Ok(Marking::new(Form::Pocket { into, toward }, [across, deep(toward, PocketHole::BIT)]))
    }

    fn hole_row(&self) -> Outcome<Marking> {
        let into = self.target.side(&Side::ALL)?;
        let diameter = self.size_or("diameter", SHELF_PIN)?;
        let pitch = self.size_or("pitch", PITCH)?;
        let count = self.fields.need("count")?.whole(1..=MOST_HOLES)?;
        if let Some(given) = self.fields.get("pitch").or(self.fields.get("diameter")) {
            given.check(
                diameter < pitch,
                "such that the holes are farther apart than they are wide",
            )?;
        }

        let [(along, mut row), across] = self.centre(into, diameter)?;
        if let Extent::Between { at: [_, last], .. } = &mut row {
            *last += pitch * (count - 1);
        }
        let form = Form::Row { into, along, count: count as u32 };
        Ok(Marking::new(form, [deep(into, self.size("depth")?), (along, row), across]))
    }

    fn hinge_cup(&self) -> Outcome<Marking> {
        let into = self.target.side(&[Side::Face, Side::Underside])?;
        let [first, second] = self.centre(into, self.size_or("diameter", CUP_DIAMETER)?)?;
        let depth = deep(into, self.size_or("depth", CUP_DEPTH)?);
        Ok(Marking::new(Form::Cup { into }, [depth, first, second]))
    }

    /// Tails, pins and fingers.
    fn interlocking(&self, verb: &str) -> Outcome<Marking> {
        let end = self.target.side(&ENDS)?;
        let least = if verb == "box_fingers" { 2 } else { 1 };
        let count = self.fields.need("count")?.whole(least..=MOST_TAILS)? as u32;

        let form = match verb {
            "dovetail_tails" => Form::Tails { end, across: 1, count },
            "dovetail_pins" => Form::Pins { end, inside: Side::Face, count },
            _ => {
                let is_outer = self.fields.maybe("first", Given::truth)?.unwrap_or(true);
                Form::Fingers { end, across: 1, count, is_outer }
            }
        };
        Ok(Marking::new(form, [deep(end, self.size("depth")?)]))
    }
}
