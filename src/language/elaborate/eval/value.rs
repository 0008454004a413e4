//! What expressions evaluate to.

use std::rc::Rc;

use itertools::Itertools;

use super::fields::Field;
use crate::base::geometry::Side;
use crate::base::units::{Angle, Length, Unit};
use crate::design::{MaterialId, PartId, QuestionId, Table};
use crate::language::elaborate::declare::site::Placing;
use crate::language::elaborate::editor::Describer;
use crate::language::elaborate::scope::Names;
use crate::language::syntax::Ratio;
use crate::language::syntax::literal::{Dimension, Literal};
use crate::language::syntax::tree::{Block, Name, Parameter};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Quantity(Literal),
    Truth(bool),
    Text(Rc<str>),
    /// One of the language's own words, such as `lumber`, `near` or `none`.
    Word(&'static str),
    /// `x`, `y` or `z` in the room, as the side of a box that looks that way.
    Direction(Side),
    List(Rc<List>),
    Range(Rc<Range>),
    /// What a loop declared under one name, as an index into the elaborator's families.
    Family(usize),
    Material(MaterialId),
    /// Some offers of one material, by their index.
    Stock(Rc<[usize]>),
    Tool(usize),
    Part(PartId),
    Side(PartId, Side),
    Connector(QuestionId),
    Joint(Rc<Definition>),
    Assembly(Rc<Definition>),
    Instance(Rc<Instance>),
    /// Depends on a `choice`. No entry is itself open.
    Open(Rc<Table<Value>>),
}

#[derive(Debug, PartialEq)]
pub struct List {
    pub items: Vec<Value>,
    /// How many values it holds at every level, which bounds the work of walking it.
    pub weight: usize,
    pub depth: usize,
}

#[derive(Debug, PartialEq)]
pub struct Range {
    pub from: Literal,
    pub to: Literal,
    pub step: Option<Literal>,
}

/// A joint or an assembly.
#[derive(Debug)]
pub struct Definition {
    pub name: Name,
    /// Its name in backticks.
    pub title: String,
    pub parameters: Vec<Parameter>,
    pub body: Block,
    /// The file whose names its body sees.
    pub module: usize,
}

/// One use of an assembly, with all that its body declared.
#[derive(Debug)]
pub struct Instance {
    pub members: Names,
    pub parts: std::ops::Range<PartId>,
    pub questions: std::ops::Range<QuestionId>,
    pub origin: Rc<Origin>,
}

/// How an assembly was used, which is kept so that its mirror image can be made.
#[derive(Debug)]
pub struct Origin {
    pub assembly: Rc<Definition>,
    pub fields: Vec<Field>,
    /// Those of the assemblies around it, and then its own.
    pub placings: Rc<[Placing]>,
}

impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl PartialEq for Instance {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

pub const NONE: Value = Value::Word("none");

impl Value {
    pub fn quantity(amount: Ratio, dimension: Dimension) -> Self {
        Self::Quantity(Literal { amount, dimension, unit: None })
    }

    pub fn whole(number: i64) -> Self {
        Self::quantity(Ratio::whole(number), Dimension::Number)
    }

    pub fn length(length: Length, unit: Unit) -> Self {
        let amount = Ratio::new(length.0.into(), Length::MM.0.into()).unwrap_or(Ratio::ZERO);
        Self::Quantity(Literal { amount, dimension: Dimension::Length, unit: Some(unit) })
    }

    pub fn list(items: Vec<Self>) -> Self {
        let weight = items.iter().map(Self::weight).sum::<usize>() + 1;
        let depth = items.iter().map(Self::depth).max().unwrap_or(0) + 1;
        Self::List(Rc::new(List { items, weight, depth }))
    }

    pub fn weight(&self) -> usize {
        match self {
            Self::List(list) => list.weight,
            Self::Open(table) => table.entries().iter().map(Self::weight).sum(),
            _ => 1,
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Self::List(list) => list.depth,
            Self::Open(table) => table.entries().iter().map(Self::depth).max().unwrap_or(0),
            _ => 0,
        }
    }

    /// The one value of a table in which nothing is open, or else the table as a value.
    pub fn from_table(table: Table<Self>) -> Self {
        let table = table.simplified();
        table.as_fixed().cloned().unwrap_or_else(|| Self::Open(Rc::new(table)))
    }

    /// Adds the questions that the value depends on, each with its number of options.
    pub fn add_axes(&self, axes: &mut Vec<(QuestionId, usize)>) {
        match self {
            Self::Open(table) => axes.extend(table.axes()),
            Self::List(list) => list.items.iter().for_each(|item| item.add_axes(axes)),
            _ => {}
        }
    }

    /// The value in the design that `answer` picks.
    pub fn settled(&self, answer: &dyn Fn(QuestionId) -> usize) -> Self {
        match self {
            Self::Open(table) => table.get(answer).clone(),
            Self::List(list) => {
                Self::list(list.items.iter().map(|one| one.settled(answer)).collect())
            }
            _ => self.clone(),
        }
    }

    /// The unit that a length is written in, or the first length of a list or a choice.
    pub fn unit(&self) -> Option<Unit> {
        match self {
            Self::Quantity(quantity) => quantity.unit,
            Self::List(list) => list.items.first()?.unit(),
            Self::Open(table) => table.entries().first()?.unit(),
            _ => None,
        }
    }

    /// Its type, as an error names it.
    pub fn describe(&self) -> String {
        let words = match self {
            Self::Quantity(quantity) => describe(quantity.dimension),
            Self::Truth(_) => "`true` or `false`",
            Self::Text(_) => "text",
            Self::Word(word) => return format!("the word `{word}`"),
            Self::Direction(_) => "a direction",
            Self::List(list) => return format!("a list of {}", list.items.len()),
            Self::Range(_) => "a range",
            Self::Family(_) => "all that a loop declared",
            Self::Material(_) => "a material",
            Self::Stock(_) => "stock",
            Self::Tool(_) => "a tool",
            Self::Part(_) => "a part",
            Self::Side(..) => "a side of a part",
            Self::Connector(_) => "a connector",
            Self::Joint(_) => "a joint",
            Self::Assembly(_) => "an assembly",
            Self::Instance(_) => "a part made of an assembly",
            Self::Open(_) => "a value that depends on a choice",
        };
        words.to_owned()
    }
}

pub fn describe(dimension: Dimension) -> &'static str {
    ["a number", "a length", "an area", "an angle", "a time", "a weight"][dimension as usize]
}

/// A quantity as it would be written.
pub fn written(quantity: Literal) -> String {
    let amount = quantity.amount;
    match quantity.dimension {
        Dimension::Number => amount.to_string(),
        Dimension::Length => {
            let length = Length(amount.truncated(Length::MM.0).unwrap_or_default());
            quantity.unit.unwrap_or_default().exact(length)
        }
        Dimension::Area => format!("{amount}mm * 1mm"),
        Dimension::Angle => quantity.angle().unwrap_or(Angle::ZERO).to_string(),
        Dimension::Time => format!("{amount}s"),
        Dimension::Weight => format!("{amount}kg"),
    }
}

impl Describer<'_> {
    /// A value as it would be written, cut short if it is long.
    pub fn show(&self, value: &Value) -> String {
        let several = |values: &[Value], between| {
            let nested =
                |one: &Value| if one.depth() > 1 { "(…)".into() } else { self.show(one) };
            let more = (values.len() > 12).then(|| "…".to_owned());
            values.iter().take(12).map(nested).chain(more).join(between)
        };

        match value {
            Value::Quantity(quantity) => written(*quantity),
            Value::Truth(truth) => truth.to_string(),
            Value::Text(text) => format!("\"{text}\""),
            Value::Word(word) => (*word).to_owned(),
            Value::Direction(side) => ["-x", "x", "-y", "y", "-z", "z"][*side as usize].to_owned(),
            Value::List(list) => format!("({})", several(&list.items, ", ")),
            Value::Range(range) => {
                let step = range.step.map(|step| format!(" by {}", written(step)));
                format!(
                    "{}..{}{}",
                    written(range.from),
                    written(range.to),
                    step.unwrap_or_default()
                )
            }
            Value::Material(material) => self.draft.materials[*material].name.clone(),
            Value::Tool(tool) => self.shop.tools[*tool].name.clone(),
            Value::Part(part) => self.draft.parts[*part].name.clone(),
            Value::Side(part, side) => format!("{}.{}", self.draft.parts[*part].name, side.name()),
            Value::Connector(question) => self.draft.questions[*question].name.clone(),
            Value::Joint(definition) | Value::Assembly(definition) => definition.name.text.clone(),
            Value::Open(table) => several(table.entries(), " or "),
            Value::Family(_) | Value::Stock(_) | Value::Instance(_) => value.describe(),
        }
    }
}
