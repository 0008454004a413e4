//! The whole front as JSON. `docs/cli.md` lists the fields, each of which is a promise.

// `object!` names each field's type after the field.
#![allow(non_camel_case_types)]

use std::io::{self, Write};

use indexmap::IndexMap;
use itertools::Itertools;
use serde::{Serialize, Serializer};

use super::supplies::{banding_totals, hardware_totals};
use super::{Loss, RoughOrder, Supplies, TradeOffs, fastenings, piece_index, rough_orders};
use crate::base::geometry::{Point, Side, Size};
use crate::base::units::{Cost, Length, Money};
use crate::compile::{Compiled, Verified};
use crate::design::{Design, Edging, Volume};
use crate::plan::{
    Body, Bought, Cut, CutPiece, FORMAT, Guide, Kerf, Made, MillWork, Milling, Mouth, Piece,
    Recess, Replay, Settings, Step, Surfacing, Work, Worked, verb,
};

/// An object whose values are worked out as they are written, so that no tree is ever built.
macro_rules! object {
    ($($key:ident: $value:expr),+ $(,)?) => {{
        #[derive(Serialize)]
        struct Object<$($key),+> {
            $($key: $key),+
        }
        Object { $($key: $value),+ }
    }};
}

/// An array that is written straight from an iterator.
struct Array<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Array<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

impl Serialize for Piece {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Writes one line of JSON. `picked` is an index into the front.
pub fn write_json(
    out: &mut impl Write,
    design: &Design,
    compiled: &Compiled,
    picked: usize,
) -> io::Result<()> {
    let designs = compiled.survey.designs.to_string();
    let rounded = || designs.parse().unwrap_or(f64::MAX).min(f64::MAX).into();
    let trade_offs = TradeOffs::new(design, compiled);
    let plans = compiled.front.iter().enumerate();

    let front = object! {
        format: FORMAT,
        objectives: Array(compiled.objectives.iter().map(|objective| objective.name())),
        unit: design.unit.suffix(),
        rate: compiled.rate.to_f64(),
        design_space: object! {
            designs: designs.parse::<u64>().map_or_else(|_| rounded(), serde_json::Value::from),
            designs_exact: &designs,
            bags: compiled.survey.bags,
        },
        material_bound: compiled.material_bound.to_f64(),
        recommended: compiled.recommended(),
        picked: picked,
        as_drawn: Array(compiled.as_drawn.iter().map(cost)),
        plans: Array(plans.map(|(index, verified)| plan(design, verified, trade_offs.losses(index)))),
    };

    serde_json::to_writer(&mut *out, &front)?;
    out.write_all(b"\n")
}

fn cost(cost: &Cost) -> impl Serialize {
    object! {
        material: cost.material.to_f64(),
        time: cost.time.to_seconds(),
        precision: cost.precision.to_mm(),
        stability: cost.stability.map(Length::to_mm),
        compromises: cost.compromises,
        wood: cost.wood().to_f64(),
    }
}

fn plan<'a>(
    design: &'a Design,
    Verified { plan, replay }: &'a Verified,
    losses: Vec<Loss>,
) -> impl Serialize {
    let map = |pairs: &'a [(String, String)]| -> IndexMap<&str, &str> {
        pairs.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
    };
    let steps = plan.steps.iter().zip(&replay.steps);

    object! {
        cost: cost(&replay.cost),
        params: map(&plan.overrides),
        choices: map(&plan.choices),
        gives_up: Array(losses.into_iter().map(|it| object! { quality: it.quality, detail: it.detail })),
        rough_lumber: rough_orders(design, replay).into_iter().map(|order| rough_order(design, &order)).collect_vec(),
        stock: Array(replay.stock.iter().map(|bought| stock(design, &replay.choice, bought))),
        steps: Array(steps.map(|(step, work)| Done { design, replay, step, work })),
        assembly: assembly(design, &replay.choice),
        supplies: supplies(design, &replay.choice),
    }
}

fn rough_order<'a>(design: &'a Design, order: &RoughOrder) -> impl Serialize + use<'a> {
    let volume = |unit| (order.sold_by == unit).then_some(order.volume);
    object! {
        material: &design.materials[order.material].name,
        board_feet: volume(Volume::BoardFoot),
        cubic_metres: volume(Volume::CubicMetre),
        price: order.price.to_f64(),
        least_length: order.least_length.to_mm(),
        least_width: order.least_width.map(Length::to_mm),
    }
}

fn assembly<'a>(design: &'a Design, choice: &'a [u16]) -> impl Serialize {
    let places = fastenings(design, choice).into_iter().map(|one| {
        object! {
            connector: one.connector,
            variant: one.variant,
            parts: Array(one.parts.iter().map(|&part| &design.parts[part].name)),
            owner: Some(one.owner).filter(|owner| !owner.is_empty()),
            joints: one.joints,
            glued: one.is_glued,
            hardware: Array(one.hardware.iter().map(|it| {
                object! { name: &*it.name, size: lengths(&it.size), count: it.count }
            })),
            time: one.time.to_seconds(),
        }
    });
    object! { time: design.assembly_time(choice).to_seconds(), places: places.collect_vec() }
}

fn supplies(design: &Design, choice: &[u16]) -> impl Serialize + use<> {
    let hardware = hardware_totals(design, choice).into_iter().map(|(total, price)| {
        object! {
            name: total.name.to_string(),
            size: lengths(&total.size),
            count: total.count,
            price: price.map(Money::to_f64),
        }
    });
    let banding = banding_totals(design, choice).into_iter().map(|total| {
        object! {
            thickness: total.edging.thickness.to_mm(),
            kind: total.edging.kind.as_deref().map(str::to_owned),
            covers: total.covers.to_mm(),
            edges: total.edges,
            length: total.length.to_mm(),
            to_buy: total.to_buy.to_mm(),
            price: total.price.map(Money::to_f64),
        }
    });

    object! {
        price: Supplies::new(design, choice).price().to_f64(),
        hardware: hardware.collect_vec(),
        banding: banding.collect_vec(),
    }
}

fn lengths(lengths: &[Length]) -> Vec<f64> {
    lengths.iter().map(|length| length.to_mm()).collect()
}

fn stock<'a>(design: &'a Design, choice: &'a [u16], bought: &'a Bought) -> impl Serialize {
    let billets = bought.billets.iter().map(|billet| {
        object! { piece: &billet.name, size: sides(billet.body.size()), corners: corners(&billet.body) }
    });
    let offcuts = bought.offcuts.iter().map(|offcut| {
        object! {
            piece: &offcut.name,
            size: sides(offcut.body.size()),
            corners: corners(&offcut.body),
        }
    });

    object! {
        id: &bought.name,
        material: &design.materials[bought.material].name,
        size: sides(bought.size),
        price: bought.price.to_f64(),
        parts: Array(bought.parts.iter().map(|made| part(design, choice, made))),
        offcuts: Array(offcuts),
        billets: Array(billets),
        glued_from: &bought.glued_from,
    }
}

fn part<'a>(design: &'a Design, choice: &'a [u16], made: &'a Made) -> impl Serialize {
    let finished = design.finished_size(made.part, choice, piece_index(made));
    let edgings = design.edging(made.part, choice, piece_index(made)).into_iter().zip(Side::ALL);
    let banding = edgings.filter_map(|(edging, side)| {
        let Edging { thickness, kind } = edging?;
        Some(object! {
            side: made.turn.side(side).name(),
            own_side: side.name(),
            thickness: thickness.to_mm(),
            kind: kind.as_deref().map(str::to_owned),
        })
    });

    object! {
        name: &made.name,
        number: made.number,
        piece: &made.piece,
        size: sides(made.size),
        finished: sides(finished.unwrap_or(made.size)),
        banding: banding.collect_vec(),
        show: design.shaping(made.part, choice).drawing.show.map(Side::name),
        corners: corners(&made.body),
        features: Array(made.features.iter().map(feature)),
        workings: Array(made.workings.iter().map(|worked| working(worked, made))),
    }
}

fn feature(recess: &Recess) -> impl Serialize {
    let (kind, corners, centre, diameter) = match recess.mouth {
        Mouth::Channel { kind, corners } => (kind.name(), Some(corners.map(point)), None, None),
        Mouth::Hole { centre, diameter } => {
            ("hole", None, Some(point(centre)), Some(diameter.to_mm()))
        }
    };

    object! {
        kind: kind,
        step: recess.step,
        into: recess.into.name(),
        depth: recess.depth.to_mm(),
        corners: corners,
        centre: centre,
        diameter: diameter,
    }
}

fn working(Worked { step, working }: &Worked, made: &Made) -> impl Serialize {
    let (origin, _) = made.body.bounds();
    let in_stock =
        |corner: Size| point(std::array::from_fn(|axis| origin[axis] + corner[axis].to_nm()));
    object! {
        kind: verb(working.form),
        step: *step,
        side: working.form.side().name(),
        low: in_stock(working.low),
        high: in_stock(working.high),
    }
}

/// A step, with what it did.
struct Done<'a> {
    design: &'a Design,
    replay: &'a Replay,
    step: &'a Step,
    work: &'a Work,
}

impl Serialize for Done<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { design, replay, step, work } = self;
        let tool = work.tool.map(|tool| &design.tools[tool].name);
        let time = work.time.to_seconds();
        let error = work.error.to_mm();
        let piece = work.part.map(|index| &replay.part(index).piece);
        let recess = |op| object! { op: op, tool: tool, time: time, error: error, piece: piece };

        match step {
            Step::Buy(buy) => object! { op: "buy", stock: &buy.pieces }.serialize(serializer),
            Step::Setup { settings: set, .. } => {
                object! { op: "setup", tool: tool, time: time, settings: settings(set) }
                    .serialize(serializer)
            }
            Step::Cut(Cut { pieces, .. }) => {
                let cuts = Array(pieces.iter().zip(&work.kerfs).map(cut));
                object! { op: "cut", tool: tool, time: time, error: error, cuts: cuts }
                    .serialize(serializer)
            }
            Step::Channel(channel) => recess(channel.kind.name()).serialize(serializer),
            Step::Drill(_) => recess("drill").serialize(serializer),
            Step::Work(cut) => recess(verb(cut.marking.form)).serialize(serializer),
            Step::Mill(milling @ Milling { pieces, work }) => {
                let (side, by, to, into) = match work {
                    MillWork::Surface(Surfacing::Joint { side, by }) => {
                        (*side, Some(by.to_mm()), None, None)
                    }
                    MillWork::Surface(Surfacing::Plane { side, to }) => {
                        (*side, None, Some(to.to_mm()), None)
                    }
                    MillWork::Glue { layup, name } => (layup.mating_side(), None, None, Some(name)),
                };
                let step = object! {
                    op: milling.verb(), tool: tool, time: time, error: error,
                    pieces: pieces, side: side.name(), by: by, to: to, into: into,
                };
                step.serialize(serializer)
            }
            Step::Label { .. } => object! { op: "label", piece: piece }.serialize(serializer),
        }
    }
}

fn settings(settings: &Settings) -> impl Serialize {
    let (stop, fence) = match settings.guide {
        Some(Guide::Stop(at)) => (Some(at.to_mm()), None),
        Some(Guide::Fence(at)) => (None, Some(at.to_mm())),
        None => (None, None),
    };

    object! {
        stop: stop,
        fence: fence,
        miter: settings.miter.to_degrees(),
        bevel: settings.bevel.to_degrees(),
        depth: settings.depth.map(Length::to_mm),
        bit: settings.bit.map(Length::to_mm),
    }
}

fn cut<'a>((sides, kerf): (&'a CutPiece, &'a Kerf)) -> impl Serialize {
    // Adding zero turns -0 into 0.
    object! {
        piece: &sides.piece,
        normal: kerf.plane.normal.map(|along| along + 0.0),
        offset: kerf.plane.offset / Length::MM.to_nm() + 0.0,
        below: &sides.measured,
        above: &sides.rest,
    }
}

fn corners(body: &Body) -> impl Serialize {
    Array(body.corners().into_iter().map(point))
}

fn point(point: Point) -> [f64; 3] {
    sides(point.map(Length::nearest))
}

fn sides(size: Size) -> [f64; 3] {
    size.map(Length::to_mm)
}
