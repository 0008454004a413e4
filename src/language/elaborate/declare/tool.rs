//! Tools, and which of them cut which material how fast.

use itertools::Itertools;

use super::Elaborator;
use super::shop::Record;
use super::shop::Shop;
use crate::base::diagnostic::Span;
use crate::base::units::Angle;
use crate::design::{Tool, ToolKind};
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail, past_limit};
use crate::language::elaborate::scope::Kind;
use crate::language::syntax::tree::{Block, Name};

pub const TOOL_FIELDS: [&str; 25] = [
    "kind",
    "kerf",
    "stack",
    "max_width",
    "max_depth",
    "max_miter",
    "max_bevel",
    "max_stop",
    "min_hold",
    "min_rip",
    "max_rip",
    "max_panel",
    "dado_width",
    "grooves",
    "min_length",
    "min_depth",
    "max_pass",
    "setup_time",
    "cut_time",
    "feed_time",
    "load_time",
    "mark_time",
    "match_time",
    "error",
    "available",
];

/// Every material has a pace for every tool, so their number is kept small.
const MAX_TOOLS: usize = 100;

pub struct ToolRecord {
    pub name: String,
    pub record: Record,
    pub module: usize,
    /// Where the design last overrides one of its fields.
    pub overridden: Option<Span>,
}

/// The tools that a material names, or `None` for all, with a percentage for each.
type Paces = Vec<(Option<Value>, u32)>;

pub fn paces(material: &Fields) -> Outcome<Paces> {
    let mut tools = vec![None];
    if let Some(named) = material.get("tools") {
        let is_tool = |one: &&Given| matches!(one.value, Value::Tool(_));
        for kind in named.items().iter().filter(|one| !is_tool(one)) {
            kind.word(&ToolKind::ALL, ToolKind::name)?;
        }
        tools = named.items().into_iter().map(|one| Some(one.value)).collect();
    }

    let mut percentages = vec![100];
    if let Some(pace) = material.get("pace") {
        percentages = pace.items().iter().map(|one| one.scaled(0..=100, 100)).try_collect()?;
        pace.check(
            [1, tools.len()].contains(&percentages.len()),
            "one number, or one for each of `tools`",
        )?;
    }

    Ok(tools.into_iter().zip(percentages.into_iter().map(|one| one as u32).cycle()).collect())
}

fn kind(fields: &Fields) -> Outcome<ToolKind> {
    fields.need("kind")?.word(&ToolKind::ALL, ToolKind::name)
}

/// Table saws, track saws and routers cut channels unless they say not, and a panel saw if it says so.
fn grooves(fields: &Fields, kind: ToolKind) -> Outcome<bool> {
    let is_usual = matches!(kind, ToolKind::TableSaw | ToolKind::TrackSaw | ToolKind::Router);
    let Some(given) = fields.get("grooves") else { return Ok(is_usual) };
    let grooves = given.truth()?;
    let allowed = "`false`, but for a router or a table, track or panel saw";
    given.check(!grooves || is_usual || kind == ToolKind::PanelSaw, allowed).map(|()| grooves)
}

/// One angle for both ways, or the left and the right.
fn swing(given: &Given) -> Outcome<[Angle; 2]> {
    let read = |one: &Given| {
        let angle = one.angle()?;
        one.check((Angle::ZERO..=Angle::degrees(90)).contains(&angle), "from 0deg to 90deg")
            .map(|()| angle)
    };
    match given.value {
        Value::List(_) => given.tuple("(left, right)", read),
        _ => read(given).map(|angle| [angle; 2]),
    }
}

impl Elaborator<'_> {
    pub fn tool(&mut self, name: &Name, body: &Block) -> Outcome<()> {
        let fields = self.fields(Fields::new("a tool", name.span, &TOOL_FIELDS), body);
        let tool = fields.and_then(|mut fields| {
            let kind = kind(&fields)?;
            // The defaults come first among the tools, and a kerf is never guessed.
            let defaults =
                self.shop.tools.iter().take_while(|tool| Some(tool.module) == self.shop.defaults);
            for default in defaults
                .filter(|tool| tool.name == kind.name())
                .flat_map(|tool| &tool.record.fields.all)
            {
                let is_left_out = fields.all.iter().all(|field| field.slot != default.slot);
                fields.all.extend(
                    (is_left_out && TOOL_FIELDS[default.slot] != "kerf").then(|| default.clone()),
                );
            }
            let module = self.scopes.position().module;
            let tool = ToolRecord {
                name: name.text.clone(),
                record: Record::new(fields),
                module,
                overridden: None,
            };
            self.shop.lower_tool(&tool)?;
            if self
                .shop
                .tools
                .iter()
                .filter(|tool| ![self.shop.defaults, self.shop.garage].contains(&Some(tool.module)))
                .count()
                >= MAX_TOOLS
            {
                return fail(past_limit(
                    name.span,
                    "100 tools",
                    "leave out those that this job does not need",
                ));
            }
            self.shop.tools.push(tool);
            Ok(Value::Tool(self.shop.tools.len() - 1))
        });
        self.declare(name, Kind::Tool, tool)
    }
}

impl Shop {
    /// The tool, unless it is not `available`.
    pub fn lower_tool(&self, tool: &ToolRecord) -> Outcome<Option<Tool>> {
        let fields = &tool.record.fields;
        let kind = kind(fields)?;
        let limit = |name| fields.maybe(name, Given::size);
        let least = |name| Ok::<_, Fault>(fields.maybe(name, Given::distance)?.unwrap_or_default());
        let time = |name| fields.need(name)?.time();

        let lowered = Tool {
            name: tool.name.clone(),
            span: fields.span,
            kind,
            kerf: if kind.is_saw() { fields.need("kerf")?.distance()? } else { least("kerf")? },
            stack: fields.maybe("stack", |stack| stack.whole(1..=1000))?.unwrap_or(1) as u32,
            max_width: limit("max_width")?,
            max_depth: limit("max_depth")?,
            max_miter: fields.maybe("max_miter", swing)?,
            max_bevel: fields.maybe("max_bevel", swing)?,
            max_stop: fields.maybe("max_stop", Given::distance)?,
            min_hold: least("min_hold")?,
            min_rip: least("min_rip")?,
            max_rip: limit("max_rip")?,
            max_panel: limit("max_panel")?,
            dado_width: limit("dado_width")?,
            grooves: grooves(fields, kind)?,
            min_length: least("min_length")?,
            min_depth: least("min_depth")?,
            max_pass: limit("max_pass")?,
            setup_time: time("setup_time")?,
            cut_time: time("cut_time")?,
            feed_time: time("feed_time")?,
            load_time: time("load_time")?,
            mark_time: time("mark_time")?,
            match_time: fields.maybe("match_time", Given::time)?.unwrap_or_default(),
            error: fields.need("error")?.distance()?,
        };
        Ok(fields.maybe("available", Given::truth)?.unwrap_or(true).then_some(lowered))
    }

    /// The design's tools. A later one takes the place of an earlier one of the same name.
    pub fn tools(&self) -> Outcome<Vec<Tool>> {
        let shop = self;
        let declared = shop.tools.iter().filter(|tool| Some(tool.module) != shop.defaults);
        let (garage, own): (Vec<_>, Vec<_>) =
            declared.partition(|tool| Some(tool.module) == shop.garage);
        let has_garage = own.is_empty() || shop.wants_garage;
        if let Some((tool, span)) =
            garage.iter().find_map(|tool| Some((tool, tool.overridden?))).filter(|_| !has_garage)
        {
            let message = format!(
                "`{}` is in the garage shop, but this design has tools of its own",
                tool.name
            );
            return fail(bad_value(span, message, "add `use std.shops.garage` to have both"));
        }

        let all = garage.into_iter().filter(|_| has_garage).chain(own);
        let latest = all.collect_vec().into_iter().rev().unique_by(|tool| &tool.name).collect_vec();
        let lowered = latest.into_iter().rev().filter_map(|tool| self.lower_tool(tool).transpose());
        let mut tools: Vec<Tool> = lowered.try_collect()?;

        // A jig is of no use without the tool that it guides.
        let kinds = tools.iter().map(|tool| tool.kind).collect_vec();
        tools.retain(|tool| tool.kind.host().is_none_or(|host| kinds.contains(&host)));
        Ok(tools)
    }

    /// For each of `tools`, its pace in a material. A tool's name counts before its kind.
    pub fn pace(&self, material: &Fields, tools: &[Tool]) -> Outcome<Vec<Option<u32>>> {
        let paces = paces(material)?;
        let pace = |tool: &Tool| {
            let by_name = paces.iter().find(|(named, _)| matches!(named, Some(Value::Tool(index)) if self.tools[*index].name == tool.name));
            let kind = Value::Word(tool.kind.name());
            let by_kind = || {
                paces.iter().find(|(named, _)| named.as_ref().is_none_or(|named| *named == kind))
            };
            by_name.or_else(by_kind).map(|(_, percentage)| *percentage)
        };
        Ok(tools.iter().map(pace).collect())
    }
}
