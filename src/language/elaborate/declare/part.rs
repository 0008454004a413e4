//! Parts as they are declared.

use std::cmp::Ordering;

use itertools::Itertools;

use super::Elaborator;
use super::banding::{banding, show_face};
use super::mirror::mirror_call;
use super::rough::Section;
use super::site::PLACING_FIELDS;
use crate::base::units::{Angle, Length, Unit};
use crate::design::{Corner, Drawing, MaterialKind, Part, PartProvenance, Recipe, Shaping, Table};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::expression::Sought;
use crate::language::elaborate::eval::fields::{Field, Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail};
use crate::language::elaborate::scope::Kind;
use crate::language::elaborate::work::{MAX_PIECES, too_many_pieces};
use crate::language::syntax::literal::Dimension;
use crate::language::syntax::tree::{Block, Expr, Name};

pub const PART_FIELDS: [&str; 22] = [
    "length",
    "width",
    "thickness",
    "glued",
    "strips",
    "count",
    "miter",
    "bevel",
    "edge_bevel",
    "outline",
    "grain",
    "banding",
    "banded",
    "start_banding",
    "end_banding",
    "near_banding",
    "far_banding",
    "show",
    "at",
    "along",
    "across",
    "turn",
];

/// Few enough that a solid, which has at most 128 faces, can still be sawn from its stock.
const MAX_CORNERS: usize = 64;

pub fn count(given: &Given) -> Outcome<u32> {
    if given.quantity(Dimension::Number)?.amount.floor() > MAX_PIECES as i64 {
        return Err(too_many_pieces(given.span));
    }
    given.check(given.number()? > 0.0, "1 or more; to leave a part out, put it in an `if`")?;
    Ok(given.whole(1..=MAX_PIECES as i64)? as u32)
}

impl Elaborator<'_> {
    pub fn part_item(
        &mut self,
        names: &[Name],
        made_of: &Expr,
        body: Option<&Block>,
    ) -> Outcome<()> {
        let made =
            match mirror_call(made_of) {
                Some(arguments) => self.mirror_images(names, arguments, made_of.span, body),
                None => self.evaluator().seek(made_of, Sought::Substance).and_then(|made_of| {
                    match &made_of.value {
                        Value::Assembly(assembly) => {
                            self.instances(names, assembly, made_of.span, body)
                        }
                        _ => self.plain_parts(names, &made_of, body),
                    }
                }),
            };
        let mut values = made.map_err(|fault| self.fault(fault)).unwrap_or_default().into_iter();
        for name in names {
            let declared = self.declare(name, Kind::Part, values.next().ok_or(Fault::Known));
            declared.unwrap_or_else(|fault| self.fault(fault));
        }
        Ok(())
    }

    fn plain_parts(
        &mut self,
        names: &[Name],
        material: &Given,
        body: Option<&Block>,
    ) -> Outcome<Vec<Value>> {
        let mut fields = Fields::new("a part", names[0].span, &PART_FIELDS);
        if let Some(body) = body {
            fields = self.fields(fields, body)?;
        }

        let placing = self.placing(&fields)?;
        let unit =
            fields.get("length").or(fields.get("outline")).and_then(|size| size.value.unit());
        let unit = unit.unwrap_or_default();

        // The material rides along as a field past those that can be written.
        fields.all.retain(|field| !PLACING_FIELDS.contains(&PART_FIELDS[field.slot]));
        fields.all.push(Field {
            slot: PART_FIELDS.len(),
            name_span: material.span,
            given: material.clone(),
        });

        let copies = self.scopes.position().copies;
        let is_chosen = matches!(material.value, Value::Open(_));
        let drawing =
            self.work.tabulate(&fields, |fields| self.draft.drawing(fields, copies, is_chosen))?;
        if fields.is_spoilt {
            return Err(Fault::Known);
        }

        if let Value::Material(named) = material.value {
            self.shop.materials[named].note_use(material.span);
        }
        for drawn in drawing.entries() {
            self.shop.materials[drawn.material].note_use(material.span);
        }

        let pieces =
            drawing.entries().iter().map(|drawn| u64::from(drawn.count)).max().unwrap_or(1);
        let mut parts = Vec::new();
        for name in names {
            self.work.count_parts(1);
            self.work.count_pieces(pieces);
            if self.work.has_too_many_pieces() {
                return Err(too_many_pieces(
                    fields.get("count").map_or(name.span, |count| count.span),
                ));
            }

            let part =
                Part { name: self.scopes.full_name(name), span: name.span, decisions: Vec::new() };
            self.work.spend(drawing.entries().len() + part.name.len() / 4, name.span)?;
            self.provenance.note_part(PartProvenance {
                name: part.name.clone(),
                material: drawing.entries()[0].material,
                sizes: ["length", "width"].map(|size| fields.get(size).map(|given| given.span)),
                arguments: self
                    .log
                    .calls()
                    .iter()
                    .flat_map(|call| call.arguments.clone())
                    .collect(),
            });

            self.draft.check_drawing(&part, &drawing, unit)?;
            if let Some(placing) = &placing {
                self.place(placing, &drawing)?;
            }

            parts.push(Value::Part(self.draft.parts.len()));
            self.draft.parts.push(part);
            self.draft.part_units.push(unit);

            self.draft.recipes.push(Recipe {
                drawing: drawing.clone(),
                edits: Vec::new(),
                joins: Vec::new(),
            });
        }
        Ok(parts)
    }
}

impl Draft {
    /// Fails if the part cannot be made as it is declared, whatever is chosen.
    fn check_drawing(&self, part: &Part, drawing: &Table<Drawing>, unit: Unit) -> Outcome<()> {
        let tried = drawing.entries().iter().map(|drawing| {
            Shaping { part, drawing, material: &self.materials[drawing.material], unit }.apply(&[])
        });
        let first_good_or_first = tried.find_or_first(Result::is_ok);
        first_good_or_first.transpose().map(|_| ()).map_err(Fault::from)
    }

    fn drawing(&self, fields: &Fields, copies: u64, is_chosen: bool) -> Outcome<Drawing> {
        let made_of = &fields.all[fields.all.len() - 1].given;
        let Value::Material(material) = made_of.value else {
            return fail(made_of.wrong("a material or an assembly"));
        };

        let Section { material, thickness, gluing } = self.section(material, fields, is_chosen)?;
        let substance = &self.materials[material];
        let pair = |name, form| {
            Ok::<_, Fault>(
                fields
                    .maybe(name, |pair| pair.tuple(form, Given::slant))?
                    .unwrap_or([Angle::ZERO; 2]),
            )
        };

        let (outline, [length, width], [near, far]) = match fields.get("outline") {
            Some(corners) => {
                let help =
                    "its corners give its size and its angles, and banding goes on every edge";
                fields.refuse(
                    &["length", "width", "miter", "bevel", "banded"],
                    "a part with an outline",
                    help,
                )?;
                let (outline, size) = outline(corners, fields.get("edge_bevel"))?;
                (outline, size, [Angle::ZERO; 2])
            }
            None => {
                let length = fields.need("length")?.length()?;
                let width = fields.maybe("width", Given::length)?.or(substance.width);
                let width = width.ok_or_else(|| fields.missing("width"))?;
                (Vec::new(), [length, width], pair("edge_bevel", "(near, far)")?)
            }
        };

        let [start, end] = pair("bevel", "(start, end)")?;
        let wants_grain = fields.maybe("grain", Given::truth)?.unwrap_or(true);
        let count = u64::from(fields.maybe("count", count)?.unwrap_or(1)).saturating_mul(copies);
        let (banding, band_kinds) = banding(fields)?;

        Ok(Drawing {
            material,
            size: [length, width, thickness],
            gluing,
            miter: pair("miter", "(start, end)")?,
            bevel: [start, end, near, far],
            banding,
            band_kinds,
            show: show_face(fields)?,
            outline,
            follows_grain: substance.kind == MaterialKind::Lumber
                || (substance.grain && wants_grain),
            count: u32::try_from(count).unwrap_or(u32::MAX),
        })
    }
}

/// The corners, anticlockwise and moved to touch both axes, with the size of their bounding box.
fn outline(given: &Given, bevels: Option<&Given>) -> Outcome<(Vec<Corner>, [Length; 2])> {
    let points = given.items();
    given.check(
        (3..=MAX_CORNERS).contains(&points.len()),
        "3 to 64 corners, as in `((0in, 0in), (20in, 0in), (10in, 8in))`",
    )?;
    let points: Vec<[Length; 2]> =
        points.iter().map(|point| point.tuple("(x, y)", Given::length)).try_collect()?;
    let mut angles = vec![Angle::ZERO];
    if let Some(bevels) = bevels {
        angles = bevels.items().iter().map(Given::slant).try_collect()?;
        bevels.check(
            [1, points.len()].contains(&angles.len()),
            "one angle, or one for each edge of the outline",
        )?;
    }

    // In a convex outline, every corner lies to the same side of every edge that it is not on.
    let sides =
        points.iter().enumerate().circular_tuple_windows().flat_map(|((from, a), (to, b))| {
            let others =
                points.iter().enumerate().filter(move |(index, _)| ![from, to].contains(index));
            others.map(move |(_, c)| {
                let step = |point: &[Length; 2], axis: usize| i128::from((point[axis] - a[axis]).0);
                (step(b, 0) * step(c, 1)).cmp(&(step(b, 1) * step(c, 0)))
            })
        });

    let Some(winding) = sides.into_iter().all_equal_value().ok().filter(|side| side.is_ne()) else {
        let help = "list the corners in order, each once, with no dent and no three in a line; a saw cuts right across";
        return fail(bad_value(given.span, "this outline is not convex", help));
    };

    let bound = |axis: usize| {
        points.iter().map(|point| point[axis]).minmax().into_option().unwrap_or_default()
    };
    let [(left, right), (near, far)] = [bound(0), bound(1)];
    let corner = |(point, &bevel): (&[Length; 2], &Angle)| Corner {
        at: [point[0] - left, point[1] - near],
        bevel,
    };
    let mut corners = points.iter().zip(angles.iter().cycle()).map(corner).collect_vec();
    if winding == Ordering::Less {
        let edges = corners.iter().circular_tuple_windows();
        corners = edges.map(|(from, to)| Corner { at: to.at, bevel: from.bevel }).collect();
        corners.reverse();
    }

    Ok((corners, [right - left, far - near]))
}
