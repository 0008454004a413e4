//! The hardware and the banding that one design needs, joint by joint and as totals to buy.

use indexmap::IndexMap;
use itertools::Itertools;

use super::edging::{as_sold, edging};
use crate::base::units::{Length, Money, Time, Unit};
use crate::design::{Design, Edging, Hardware, PartId};

/// A joint, two parts that touch, or hardware that the design lists.
pub struct Fastened<'a> {
    pub connector: Option<&'a str>,
    pub variant: Option<&'a str>,
    pub parts: &'a [PartId],
    /// For hardware that an assembly lists, the name of that use of it. Otherwise empty.
    pub owner: &'a str,
    /// How many joints it stands for. Zero where there is only hardware to fit.
    pub joints: u64,
    pub is_glued: bool,
    /// For all of its joints, as is the time.
    pub hardware: &'a [Hardware],
    pub time: Time,
}

/// All of one band that goes on boards of one thickness.
pub struct BandingTotal {
    pub edging: Edging,
    /// The thickness of the parts, which the band must be wider than.
    pub covers: Length,
    pub edges: u64,
    /// Of the finished edges.
    pub length: Length,
    /// With some to trim off each edge, in whole metres or feet.
    pub to_buy: Length,
    pub price: Option<Money>,
}

/// A line of the shopping list.
pub struct Supply {
    /// `12`, or `14 m`.
    pub amount: String,
    /// `dowel 8 × 40 mm`.
    pub what: String,
    /// Of the whole line, if the design gives one.
    pub price: Option<Money>,
}

/// What there is to buy besides the stock.
pub struct Supplies {
    pub hardware: Vec<Supply>,
    pub banding: Vec<Supply>,
}

pub fn fastenings<'a>(design: &'a Design, choice: &[u16]) -> Vec<Fastened<'a>> {
    let fastened = design.joinings(choice).map(|(fastening, joining)| {
        let names = fastening.when.map(|(connector, _)| {
            let place = &design.questions[connector];
            let decision = &design.decisions[place.decision];
            let option = &decision.options[usize::from(choice[place.decision])];
            (decision.names[place.column].as_str(), option[place.column].as_str())
        });
        Fastened {
            connector: names.map(|(connector, _)| connector),
            variant: names.map(|(_, variant)| variant),
            parts: &fastening.parts,
            owner: &fastening.owner,
            joints: joining.joints,
            is_glued: joining.is_glued,
            hardware: &joining.hardware,
            time: joining.time,
        }
    });
    fastened.collect()
}

impl Fastened<'_> {
    /// `glue, 2 × dowel 8 × 40 mm`. Empty for a dry joint.
    pub fn words(&self, unit: Unit) -> String {
        let hardware = self.hardware.iter().map(|it| format!("{} × {}", it.count, named(unit, it)));
        self.is_glued.then(|| "glue".to_owned()).into_iter().chain(hardware).join(", ")
    }
}

fn named(unit: Unit, Hardware { name, size, .. }: &Hardware) -> String {
    format!("{name} {}", as_sold(unit, size)).trim_end().to_owned()
}

/// Each thing once, by name and then by size, with the price of them all.
pub fn hardware_totals(design: &Design, choice: &[u16]) -> Vec<(Hardware, Option<Money>)> {
    let mut totals = IndexMap::<_, Hardware>::new();
    for one in design.joinings(choice).flat_map(|(_, joining)| &joining.hardware) {
        let total = totals.entry((&one.name, &one.size, one.price));
        let total = total.or_insert_with(|| Hardware { count: 0, ..one.clone() });
        total.count = total.count.saturating_add(one.count);
    }

    totals.sort_unstable_keys();
    let priced = |total: Hardware| {
        let price = design.fittings.prices.hardware_price(&total);
        (total, price)
    };
    totals.into_values().map(priced).collect()
}

/// What is trimmed off the two ends of each band, and the length that banding is sold by.
fn overhang_and_step(unit: Unit) -> [Length; 2] {
    match unit {
        Unit::Inch => [2, 12].map(Length::inches),
        _ => [50, 1000].map(Length::mm),
    }
}

/// The thickest band first.
pub fn banding_totals(design: &Design, choice: &[u16]) -> Vec<BandingTotal> {
    let mut sums = IndexMap::<(Edging, Length), [i64; 2]>::new();
    for part in 0..design.parts.len() {
        let drawing = design.shaping(part, choice).drawing;
        let count = i64::from(drawing.count);
        for edge in design.banded_blanks(part, choice).into_iter().flatten() {
            let more = edge.length().0.saturating_mul(count);
            let [edges, length] = sums.entry((edge.edging, drawing.size[2])).or_default();
            *edges += count;
            *length = length.saturating_add(more);
        }
    }
    sums.sort_unstable_by(|one, _, other, _| other.cmp(one));

    let [overhang, step] = overhang_and_step(design.unit);
    let total = |((edging, covers), [edges, length]): ((Edging, Length), [i64; 2])| {
        let steps = length.saturating_add(overhang.0 * edges).saturating_add(step.0 - 1) / step.0;
        let to_buy = step * steps;
        let price = design.fittings.prices.banding_price(&edging, to_buy);
        let edges = edges.unsigned_abs();
        BandingTotal { edging, covers, edges, length: Length(length), to_buy, price }
    };
    sums.into_iter().map(total).collect()
}

impl Supplies {
    pub fn new(design: &Design, choice: &[u16]) -> Self {
        let unit = design.unit;
        let hardware = hardware_totals(design, choice).into_iter().map(|(total, price)| Supply {
            amount: total.count.to_string(),
            what: named(unit, &total),
            price,
        });

        let [_, step] = overhang_and_step(unit);
        let by = if unit == Unit::Inch { "ft" } else { "m" };
        let banding = banding_totals(design, choice).into_iter().map(|total| {
            let [band, covers] = [edging(unit, &total.edging), as_sold(unit, &[total.covers])];
            Supply {
                amount: format!("{} {by}", total.to_buy.0 / step.0),
                what: format!("banding {band}, for {covers} edges"),
                price: total.price,
            }
        });
        Self { hardware: hardware.collect(), banding: banding.collect() }
    }

    pub fn lines(&self) -> impl Iterator<Item = &Supply> + Clone {
        self.hardware.iter().chain(&self.banding)
    }

    pub fn is_empty(&self) -> bool {
        self.lines().next().is_none()
    }

    /// Of the lines that have one. It is no part of a plan's `material`.
    pub fn price(&self) -> Money {
        Money(self.lines().filter_map(|line| Some(line.price?.0)).fold(0, i64::saturating_add))
    }

    /// What is spent with the stock, if any line has a price.
    pub fn in_all(&self, material: Money) -> Option<String> {
        let sum = Money(material.0.saturating_add(self.price().0));
        let unpriced = self.lines().any(|line| line.price.is_none());
        let but = if unpriced { ", less what has no price" } else { "" };
        (self.price() > Money::ZERO)
            .then(|| format!("With the stock, {sum} is to be spent in all{but}."))
    }

    /// The lines of a list in plain text, in columns.
    pub(super) fn columns(&self) -> Vec<String> {
        let price = |line: &Supply| line.price.map(|it| format!("{it}  ")).unwrap_or_default();
        let prices = self.lines().map(|line| price(line).len()).max().unwrap_or(0);
        let amounts = self.lines().map(|line| line.amount.len()).max().unwrap_or(0);
        let row = |line: &Supply| {
            let what = line.what.replace('×', "x");
            format!("{:>prices$}{:>amounts$}  {what}", price(line), line.amount)
        };
        self.lines().map(row).collect()
    }
}
