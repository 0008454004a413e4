//! Materials and stock, and the overrides of them and of tools.

use itertools::Itertools;

use super::Elaborator;
use super::rough;
use super::tool::ToolRecord;
use crate::base::diagnostic::{Diagnostic, Sources, Span, listed};
use crate::base::units::{Length, Money};
use crate::design::{Defect, Material, MaterialId, MaterialKind, Stock};
use crate::language::elaborate::codes;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::Evaluator;
use crate::language::elaborate::eval::expression::Sought;
use crate::language::elaborate::eval::fields::{Field, Fields, Given};
use crate::language::elaborate::eval::hint::unknown_field;
use crate::language::elaborate::eval::value::{NONE, Value};
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail};
use crate::language::elaborate::library;
use crate::language::elaborate::scope::Kind;
use crate::language::elaborate::work::{STEPS_FOR_A_STOCK, STEPS_FOR_AN_OVERRIDE};
use crate::language::syntax::tree::{Block, Expr, Name};

pub const MATERIAL_FIELDS: [&str; 14] = [
    "kind",
    "thickness",
    "width",
    "grain",
    "rough",
    "from",
    "tools",
    "pace",
    "modulus",
    "clean_edges",
    "board_foot",
    "cubic_metre",
    "widths",
    "lengths",
];
pub const STOCK_FIELDS: [&str; 6] = ["length", "width", "price", "count", "trim", "exact"];

pub const STOCK: &str = "stock";

/// The fields of a material, a stock or a tool, kept so that they can be read and overridden.
pub struct Record {
    pub fields: Fields<'static>,
    /// Each field whose value has been relied on, and where.
    reads: Vec<(&'static str, Span)>,
}

impl Record {
    pub fn new(fields: Fields<'static>) -> Self {
        Self { fields, reads: Vec::new() }
    }

    fn note_read(&mut self, field: &'static str, span: Span) {
        if self.reads.iter().all(|(read, _)| *read != field) {
            self.reads.push((field, span));
        }
    }

    /// Notes that a part is made of this material.
    pub fn note_use(&mut self, span: Span) {
        MATERIAL_FIELDS[..6].iter().for_each(|field| self.note_read(field, span));
    }

    fn set(&mut self, name: &Name, given: &Given) -> Outcome<()> {
        let slot = self.fields.slot(name)?;
        if let Some((_, span)) = self.reads.iter().find(|(read, _)| *read == name.text) {
            return fail(
                Diagnostic::error(
                    &codes::LATE_OVERRIDE,
                    format!("`{}` is overridden after it was used", name.text),
                )
                .label(name.span, "overridden here")
                .label(*span, "the old value was used here")
                .help("move the override above its first use"),
            );
        }

        self.fields.all.retain(|field| field.slot != slot);
        self.fields.all.insert(0, Field { slot, name_span: name.span, given: given.clone() });
        Ok(())
    }
}

#[derive(Default)]
pub struct Shop {
    pub materials: Vec<Record>,
    pub stock: Vec<(MaterialId, Record)>,
    /// For each material, the indices of its stock.
    pub offers: Vec<Vec<usize>>,
    pub tools: Vec<ToolRecord>,
    /// The modules of the tools' defaults and of the garage shop.
    pub defaults: Option<usize>,
    pub garage: Option<usize>,
    /// Whether the garage shop is used by name, so that it stays beside other tools.
    pub wants_garage: bool,
}

impl Elaborator<'_> {
    pub fn material(&mut self, name: &Name, body: &Block) -> Outcome<()> {
        let fields = self.fields(Fields::new("a material", name.span, &MATERIAL_FIELDS), body);
        let material = fields.and_then(|fields| {
            let material = material(&name.text, &fields)?;
            self.draft.note_species(self.draft.materials.len(), &fields)?;
            self.draft.materials.push(material);
            self.shop.materials.push(Record::new(fields));
            self.shop.offers.push(Vec::new());
            Ok(Value::Material(self.draft.materials.len() - 1))
        });
        self.declare(name, Kind::Material, material)
    }

    pub fn stock(&mut self, material: &Expr, body: &Block, span: Span) -> Outcome<()> {
        let given = self.evaluator().seek(material, Sought::Substance)?;
        let Value::Material(material) = given.value else { return fail(given.wrong("a material")) };
        let fields = self.fields(Fields::new(STOCK, span, &STOCK_FIELDS), body)?;
        self.work.spend(STEPS_FOR_A_STOCK, span)?;
        self.draft.lower_stock(self.sources, material, &fields)?;
        self.shop.offers[material].push(self.shop.stock.len());
        self.shop.stock.push((material, Record::new(fields)));
        Ok(())
    }

    pub fn override_setting(&mut self, base: &Expr, name: &Name, value: &Expr) -> Outcome<()> {
        let base = self.evaluator().seek(base, Sought::Setting)?;
        let record_reads = self.shop.reads_of(&base.value);
        let given = self.field_value(&name.text, value)?;

        // `pine[8ft].price = pine[8ft].price * 1.1` relies on the old value only to replace it.
        for (index, count) in record_reads.into_iter().enumerate() {
            self.shop
                .record(&base.value, index)
                .into_iter()
                .for_each(|record| record.reads.truncate(count));
        }

        match &base.value {
            &Value::Material(index)
                if STOCK_FIELDS[2..].contains(&name.text.as_str()) || name.text == "length" =>
            {
                self.draft.refuse_if_rough(index, name.span)?;
                let shown = self.describer().show(&base.value);
                let help = format!(
                    "write `{shown}[8ft].{0}` for one size of its stock, or `{shown}.stock.{0}` for all",
                    name.text
                );
                fail(unknown_field("a material", name, std::iter::empty()).help(help))
            }
            &Value::Material(index) => {
                self.shop.materials[index].set(name, &given)?;
                self.draft.materials[index] = material(
                    &self.draft.materials[index].name,
                    &self.shop.materials[index].fields,
                )?;
                self.draft.note_species(index, &self.shop.materials[index].fields)
            }
            Value::Stock(offers) => offers.iter().try_for_each(|&offer| {
                self.work.spend(STEPS_FOR_AN_OVERRIDE, name.span)?;
                self.shop.stock[offer].1.set(name, &given)?;
                let (material, record) = &self.shop.stock[offer];
                self.draft.lower_stock(self.sources, *material, &record.fields).map(|_| ())
            }),
            &Value::Tool(tool) => {
                self.shop.tools[tool].record.set(name, &given)?;
                self.shop.tools[tool].overridden = Some(base.span);
                self.shop.lower_tool(&self.shop.tools[tool]).map(|_| ())
            }
            _ => {
                fail(base.wrong("a material, a stock or a tool").help(
                    "a part is changed where it is declared, or by an edit such as `shorten`",
                ))
            }
        }
    }
}

impl Draft {
    pub fn lower_stock(
        &self,
        sources: &Sources,
        material: MaterialId,
        fields: &Fields,
    ) -> Outcome<Stock> {
        self.check_has_stock(material, fields)?;
        let Material { kind, thickness, width, rough, .. } = self.materials[material];
        if width.is_some() {
            fields.refuse(
                &["width"],
                "a stock of lumber",
                "its width is the material's; declare another material",
            )?;
        }

        let length = fields.need("length")?.size()?;
        let size = [length, width.map_or_else(|| fields.need("width")?.size(), Ok)?, thickness];
        let trim = fields.maybe("trim", |given| {
            let trim = given.distance()?;
            let least = if kind == MaterialKind::Lumber { length } else { length.min(size[1]) };
            given.check(trim * 2 < least, "less than half of the stock").map(|()| trim)
        })?;

        let defects = fields.all.iter().filter(|field| field.slot == STOCK_FIELDS.len());
        let is_own = !library::holds(sources, fields.span);

        // A rough board that is only measured is one that is on hand, and there is no other like it.
        let price = match rough {
            Some(_) => fields.maybe("price", Given::money)?.unwrap_or_default(),
            None => fields.need("price")?.money()?,
        };
        let is_one_of_a_kind = rough.is_some() && price == Money::ZERO;

        Ok(Stock {
            material,
            span: fields.span,
            size,
            price,
            count: fields
                .maybe("count", |count| count.whole(0..=1_000_000_000))?
                .map(|count| count as u32)
                .or(is_one_of_a_kind.then_some(1)),
            trim: trim.unwrap_or_default(),
            is_exact: fields.maybe("exact", Given::truth)?.unwrap_or(is_own),
            defects: defects.map(|field| defect(&field.given, [size[0], size[1]])).try_collect()?,
        })
    }
}

impl Evaluator<'_> {
    /// `pine[8ft]` or `birch[8ft, 4ft]`.
    pub fn stock_of_size(
        &mut self,
        material: MaterialId,
        keys: &[Given],
        span: Span,
    ) -> Outcome<Value> {
        let wanted: Vec<Length> = keys.iter().map(Given::length).try_collect()?;
        self.work.spend(self.shop.offers[material].len(), span)?;
        let sizes = |offer: usize| {
            ["length", "width"]
                .map(|name| self.shop.stock[offer].1.fields.get(name))
                .into_iter()
                .flatten()
        };

        let is_it = |offer: &usize| {
            sizes(*offer).filter_map(|size| size.length().ok()).collect_vec().starts_with(&wanted)
        };
        let offers = &self.shop.offers[material];
        let found = offers.iter().copied().filter(is_it).collect_vec();
        if found.is_empty() {
            let known = offers
                .iter()
                .map(|&offer| {
                    format!(
                        "[{}]",
                        sizes(offer).map(|size| self.describer().show(&size.value)).join(", ")
                    )
                })
                .collect_vec();
            let name = &self.draft.materials[material].name;
            let help = match known.is_empty() {
                true => format!("add some with `stock {name} {{ … }}`"),
                false => format!("it has {}", listed(known.iter().map(String::as_str), "and")),
            };
            return fail(bad_value(span, format!("`{name}` has no stock of this size"), help));
        }

        Ok(Value::Stock(found.into()))
    }

    /// A field of a material, a stock or a tool.
    pub fn setting(&mut self, base: &Given, name: &Name) -> Outcome<Value> {
        let record = match &base.value {
            Value::Material(material) if name.text == STOCK => {
                if self.shop.offers[*material].is_empty() {
                    self.draft.refuse_if_rough(*material, name.span)?;
                }
                self.work.spend(self.shop.offers[*material].len(), name.span)?;
                return Ok(Value::Stock(self.shop.offers[*material].as_slice().into()));
            }
            Value::Material(material) => &mut self.shop.materials[*material],
            Value::Tool(tool) => &mut self.shop.tools[*tool].record,
            Value::Stock(offers) if offers.len() == 1 => &mut self.shop.stock[offers[0]].1,
            _ => {
                return fail(
                    base.wrong("one size of stock").help("pick it by its size, as in `pine[8ft]`"),
                );
            }
        };

        let slot = record.fields.slot(name)?;
        if !self.work.is_dry_run() {
            record.note_read(record.fields.allowed[slot], name.span);
        }

        Ok(record.fields.get(&name.text).map_or(NONE, |given| given.value.clone()))
    }
}

impl Shop {
    /// The record at `index` among those that a value stands for.
    fn record(&mut self, value: &Value, index: usize) -> Option<&mut Record> {
        match value {
            Value::Material(material) if index == 0 => self.materials.get_mut(*material),
            Value::Tool(tool) if index == 0 => Some(&mut self.tools[*tool].record),
            Value::Stock(offers) => offers.get(index).map(|&offer| &mut self.stock[offer].1),
            _ => None,
        }
    }

    fn reads_of(&mut self, value: &Value) -> Vec<usize> {
        (0..)
            .map_while(|index| self.record(value, index).map(|record| record.reads.len()))
            .collect()
    }
}

/// A material, but for which tools may cut it: that waits until all are known.
fn material(name: &str, fields: &Fields) -> Outcome<Material> {
    let kinds = [MaterialKind::Lumber, MaterialKind::Sheet];
    let kind = fields.need("kind")?.word(&kinds, |kind| ["lumber", "sheet"][kind as usize])?;
    let thickness = fields.need("thickness")?.size()?;

    let width = match kind {
        MaterialKind::Lumber if rough::has_random_widths(fields) => None,
        MaterialKind::Lumber => Some(fields.need("width")?.size()?),
        MaterialKind::Sheet => fields
            .refuse(&["width"], "a sheet material", "give the width on its `stock`")
            .map(|()| None)?,
    };

    let grain =
        fields.maybe("grain", Given::truth)?.unwrap_or(false) || kind == MaterialKind::Lumber;
    let modulus = fields.maybe("modulus", |given| {
        let modulus = given.number()?;
        given
            .check(
                modulus > 0.0 && modulus <= 2000.0,
                "in gigapascals, more than 0 and at most 2000",
            )
            .map(|()| modulus)
    })?;

    let has_clean_edges = fields.maybe("clean_edges", Given::truth)?.unwrap_or(true);
    super::tool::paces(fields)?;
    if fields.is_spoilt {
        return Err(Fault::Known);
    }

    let material = Material {
        name: name.to_owned(),
        span: fields.span,
        kind,
        thickness,
        width,
        rough: None,
        grain,
        has_clean_edges,
        modulus,
        pace: Vec::new(),
    };
    rough::roughened(material, fields)
}

fn defect(given: &Given, size: [Length; 2]) -> Outcome<Defect> {
    let mut bounds = size.map(|size| [Length::ZERO, size]);
    for (stretch, bound) in given.items().iter().zip(&mut bounds) {
        let Value::Range(range) = &stretch.value else {
            return fail(stretch.wrong("a range, such as `900mm..950mm`"));
        };
        let [from, to] =
            [range.from, range.to].map(|end| stretch.with(&Value::Quantity(end)).length());
        let from = from?;
        let to = to?;
        stretch.check(
            from < to && from < bound[1] && to > bound[0],
            "a range that rises, and that lies on the stock",
        )?;
        *bound = [from.max(bound[0]), to.min(bound[1])];
    }

    Ok(Defect { x: bounds[0], y: bounds[1] })
}
