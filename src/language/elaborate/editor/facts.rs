//! What an editor shows of each name.

use itertools::Itertools;

use super::Describer;
use super::Notes;
use crate::base::diagnostic::Span;
use crate::base::geometry::Side;
use crate::base::units::{Length, Unit};
use crate::language::elaborate::MATERIAL_FIELDS;
use crate::language::elaborate::PART_MEMBERS;
use crate::language::elaborate::STOCK_FIELDS;
use crate::language::elaborate::TOOL_FIELDS;
use crate::language::elaborate::eval::fields::Fields;
use crate::language::elaborate::eval::value::{Value, written};
use crate::language::syntax::literal::{Dimension, Literal};

/// How many of the values that one name takes, in loops and calls, are shown.
const SHOWN: usize = 4;

impl Notes {
    /// Keeps the first few values of a name, if an editor is asking.
    pub fn note(&mut self, span: Span, value: &Value) {
        if self.outline.is_some() {
            let values = self.noted.entry(span).or_default();
            values.extend((values.len() <= SHOWN).then(|| value.clone()));
        }
    }

    /// Adds to the index what is known of the names whose values are `wanted`.
    pub fn add_facts(&mut self, describer: Describer, wanted: impl Fn(&Value) -> bool) {
        let Some(mut outline) = self.outline.take() else { return };
        for (span, values) in self.noted.iter().filter(|(_, values)| wanted(&values[0])) {
            let Some(span) = outline.index.resolve(*span).map(|symbol| symbol.span) else {
                continue;
            };
            let Some(symbol) = outline.index.symbols.get_mut(&span) else { continue };
            let facts = values.iter().take(SHOWN).flat_map(|value| describer.facts(value)).unique();
            symbol.facts = facts.chain((values.len() > SHOWN).then(|| "…".to_owned())).collect();
            symbol.members = describer.members(&values[0]);
            symbol.options = describer.options(&values[0]);
        }

        self.outline = Some(outline);
    }
}

impl Describer<'_> {
    fn options(&self, value: &Value) -> Vec<String> {
        let question = match value {
            Value::Connector(connector) => Some(*connector),
            Value::Open(table) => table.questions().exactly_one().ok(),
            _ => None,
        };
        let options = question.into_iter().flat_map(|asked| &self.draft.questions[asked].options);
        options.map(|option| option.name.clone()).collect()
    }

    fn members(&self, value: &Value) -> Vec<String> {
        let names: Vec<&str> = match value {
            Value::Part(_) | Value::Side(..) => {
                Side::ALL.map(Side::name).into_iter().chain(PART_MEMBERS).collect()
            }
            Value::Material(_) => MATERIAL_FIELDS.into_iter().chain(["stock"]).collect(),
            Value::Stock(_) => STOCK_FIELDS.into(),
            Value::Tool(_) => TOOL_FIELDS.into(),
            Value::Instance(instance) => {
                instance.members.keys().map(String::as_str).sorted_unstable().collect()
            }
            Value::Open(table) => return self.members(&table.entries()[0]),
            _ => Vec::new(),
        };
        names.into_iter().map(str::to_owned).collect()
    }

    fn facts(&self, value: &Value) -> Vec<String> {
        match value {
            Value::Quantity(quantity) => vec![in_both_systems(*quantity)],
            Value::Material(material) => {
                let offers = self.shop.offers[*material].iter().take(50);
                let offers = offers.map(|&offer| {
                    format!(
                        "stock: {}",
                        self.field_facts(&self.shop.stock[offer].1.fields).join(", ")
                    )
                });
                self.field_facts(&self.shop.materials[*material].fields).chain(offers).collect()
            }
            Value::Tool(tool) => self.field_facts(&self.shop.tools[*tool].record.fields).collect(),
            &Value::Part(part) => {
                let drawings = self.draft.recipes[part].drawing.entries();
                let drawn = &drawings[0];
                let unit = self.draft.part_units[part];
                let size = drawn.size.map(|size| unit.exact(size)).join(" by ");
                let other = drawn.size.map(|size| other_system(unit).on_tape(size)).join(" by ");
                let count =
                    if drawn.count > 1 { format!("{} of ", drawn.count) } else { String::new() };
                let open = if drawings.len() > 1 { ", as drawn" } else { "" };
                let (name, material) =
                    (&self.draft.parts[part].name, &self.draft.materials[drawn.material].name);
                vec![format!("{name}: {count}{material}, {size} ({other}){open}")]
            }
            Value::Connector(_) => vec![format!("variants: {}", self.options(value).join(", "))],
            Value::Instance(instance) => vec![format!("{} parts", instance.parts.len())],
            Value::Joint(definition) | Value::Assembly(definition) => {
                let head = Span { end: definition.body.span.start, ..definition.name.span };
                vec![self.sources.text(head).split_whitespace().join(" ")]
            }
            _ => vec![self.show(value)],
        }
    }

    fn field_facts(&self, fields: &Fields) -> impl Iterator<Item = String> {
        fields.allowed.iter().filter_map(|name| {
            Some(match &fields.get(name)?.value {
                Value::Quantity(quantity) => format!("{name} = {}", in_both_systems(*quantity)),
                other => format!("{name} = {}", self.show(other)),
            })
        })
    }
}

fn other_system(unit: Unit) -> Unit {
    if unit == Unit::Inch { Unit::Millimetre } else { Unit::Inch }
}

/// `24in (609.6mm)`.
pub fn in_both_systems(quantity: Literal) -> String {
    match (quantity.dimension, other_system(quantity.unit.unwrap_or_default())) {
        (Dimension::Length, other) => {
            let length = quantity.length().unwrap_or_default();
            let is_short =
                other == Unit::Millimetre && length == length.round_to(Length::MM / 1000);
            format!(
                "{} ({})",
                written(quantity),
                if is_short { other.exact(length) } else { other.on_tape(length) }
            )
        }
        _ => written(quantity),
    }
}
