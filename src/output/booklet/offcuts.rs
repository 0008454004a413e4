//! The offcuts worth keeping.

use std::cmp::Reverse;

use indexmap::IndexMap;
use itertools::Itertools;

use super::Booklet;
use crate::base::geometry::Side;
use crate::base::units::{Length, Unit};
use crate::design::{Design, MaterialKind, Stock};
use crate::output::words;
use crate::plan::{Body, Bought};

const LEAST_LENGTH: Length = Length::mm(300);
/// Of a piece of a sheet.
const LEAST_WIDTH: Length = Length::mm(100);
/// Of a strip ripped from lumber.
const LEAST_STRIP: Length = Length::mm(25);
/// How far a corner may be from where it should, in nanometres.
const SLACK: f64 = 1000.0;

pub const KEEP_NOTE: &str =
    "Sizes are of sound, square wood: first cut away any slanted end, trim or defect.";

/// For x and for y, where a block starts and ends.
type Spans = [[f64; 2]; 2];

/// The sound, square part of an offcut.
#[derive(Clone, Copy)]
pub struct Keep {
    pub spans: Spans,
    /// Never rounded up, so that it promises no more than there is.
    pub size: [Length; 2],
    pub is_full_width: bool,
}

/// Equal offcuts of one material.
pub struct Spare {
    pub count: usize,
    pub material: String,
    pub size: String,
    /// The boards or sheets that leave them.
    pub from: String,
    /// What to paste into a design. A strip of lumber is no longer of its material, so has none.
    pub line: Option<String>,
}

pub fn keeps(design: &Design, bought: &Bought) -> Vec<Keep> {
    let is_sheet = design.materials[bought.material].kind == MaterialKind::Sheet;
    let has_one_width = design.materials[bought.material].width.is_some();
    let keep = |spans: Spans| {
        let size = spans.map(|[low, high]| promised(design.unit, high - low));
        let is_full_width =
            has_one_width && spans[1][1] - spans[1][0] + SLACK >= bought.size[1].to_nm();
        let is_useful = match is_sheet {
            true => size[0].max(size[1]) >= LEAST_LENGTH && size[0].min(size[1]) >= LEAST_WIDTH,
            false => size[0] >= LEAST_LENGTH && (is_full_width || size[1] >= LEAST_STRIP),
        };
        is_useful.then_some(Keep { spans, size, is_full_width })
    };

    let bodies = bought.offcuts.iter().filter(|_| !bought.is_glue_up()).map(|offcut| &offcut.body);
    let blocks =
        bodies.filter(|body| body.extent()[2] + SLACK >= bought.size[2].to_nm()).filter_map(square);
    blocks
        .flat_map(|spans| sound(spans, &design.stock[bought.offer], is_sheet))
        .filter_map(keep)
        .collect()
}

/// A length as it is if a rule shows it, and otherwise the mark of the tape below it.
fn promised(unit: Unit, nanometres: f64) -> Length {
    let length = unit.without_noise(Length::nearest(nanometres));
    if unit.is_on_rule(length) && length.to_nm() <= nanometres + SLACK {
        return length;
    }
    unit.tape() * ((nanometres + SLACK) / unit.tape().to_nm()) as i64
}

fn area(spans: &Spans) -> f64 {
    spans.iter().map(|[low, high]| (high - low).max(0.0)).product()
}

/// The largest block in `body` that has its whole length or its whole width.
fn square(body: &Body) -> Option<Spans> {
    let (low, high) = body.bounds();
    let whole = [0, 1].map(|axis| [low[axis], high[axis]]);
    if body.is_block() {
        return Some(whole);
    }

    let corners = body.corners();
    let shortened = |axis: usize| {
        let mut spans = whole;
        for (is_high, is_up) in [false, true].into_iter().cartesian_product([false, true]) {
            let sides = [Side::new(1 - axis, is_high), Side::new(2, is_up)];
            let on_edge = corners.iter().filter(|at| {
                sides.iter().all(|&side| (at[side.axis()] - body.limit(side)).abs() <= SLACK)
            });
            let (first, last) = on_edge.map(|at| at[axis]).minmax().into_option()?;
            spans[axis] = [spans[axis][0].max(first), spans[axis][1].min(last)];
        }
        Some(spans)
    };
    [0, 1].into_iter().filter_map(shortened).max_by(|a, b| area(a).total_cmp(&area(b)))
}

/// The blocks that are left of one without the stock's trim and defects.
fn sound(mut spans: Spans, stock: &Stock, is_sheet: bool) -> Vec<Spans> {
    let axes = if is_sheet { 2 } else { 1 };
    for (span, side) in spans.iter_mut().zip(stock.size).take(axes) {
        *span = [span[0].max(stock.trim.to_nm()), span[1].min((side - stock.trim).to_nm())];
    }

    stock.defects.iter().fold(vec![spans], |blocks, defect| {
        let defect = [defect.x, defect.y].map(|span| span.map(Length::to_nm));
        let beside = |spans: Spans| {
            if (0..2).any(|i| defect[i][1] <= spans[i][0] || spans[i][1] <= defect[i][0]) {
                return vec![spans];
            }
            let side = |axis: usize, end: usize| {
                let mut clear = spans;
                clear[axis][end] = defect[axis][1 - end];
                clear
            };
            let larger = |pair: &Vec<Spans>| pair.iter().map(area).fold(0.0, f64::max);
            let pairs = (0..axes).map(|axis| vec![side(axis, 1), side(axis, 0)]);
            pairs.max_by(|a, b| larger(a).total_cmp(&larger(b))).unwrap_or_default()
        };
        blocks.into_iter().flat_map(beside).filter(|spans| area(spans) > 0.0).collect()
    })
}

impl Keep {
    /// The sides that say what it is: a full-width board needs only its length.
    pub fn sides(&self) -> &[Length] {
        &self.size[..if self.is_full_width { 1 } else { 2 }]
    }
}

impl Booklet<'_> {
    /// By material, and then largest first.
    pub fn spares(&self) -> Vec<Spare> {
        let mut found: IndexMap<_, Vec<usize>> = IndexMap::new();
        for layout in &self.layouts {
            for keep in &layout.keeps {
                let key = (layout.bought.material, Reverse(keep.sides()));
                found.entry(key).or_default().extend(&layout.stock);
            }
        }

        found.sort_keys();
        let unit = self.design.unit;
        let spares = found.into_iter().map(|((material, Reverse(sides)), stock)| {
            let material = &self.design.materials[material];
            let count = stock.len();
            let fields = ["length", "width"].iter().zip(sides);
            let mut fields = fields.map(|(name, &side)| format!("{name} = {}", unit.exact(side)));
            let name = &material.name;
            let fields = fields.join(", ");
            let is_stock = material.width.is_none() || sides.len() == 1;
            Spare {
                count,
                material: name.clone(),
                size: words::taped(unit, sides),
                from: self.names(stock.into_iter().unique()),
                line: is_stock
                    .then(|| format!("stock {name} {{ {fields}, price = 0, count = {count} }}")),
            }
        });
        spares.collect()
    }
}
