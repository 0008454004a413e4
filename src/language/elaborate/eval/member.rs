//! What follows a dot, and what goes in square brackets.

use itertools::Itertools;

use super::Evaluator;
use super::expression::Sought;
use super::fields::Given;
use super::hint::unknown_field;
use super::value::Value;
use crate::base::diagnostic::Span;
use crate::base::geometry::Side;
use crate::design::PartId;
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, fail};
use crate::language::elaborate::scope::{Binding, Kind};
use crate::language::syntax::tree::{Expr, Name};

/// What a part and each of its sides has, besides the six sides.
pub const PART_MEMBERS: [&str; 8] =
    ["length", "width", "thickness", "material", "part", "extent", "opposite", "beside"];

impl Evaluator<'_> {
    pub fn member(&mut self, base: &Expr, name: &Name, sought: Sought) -> Outcome<Value> {
        let base =
            self.seek(base, if sought == Sought::Setting { sought } else { Sought::Value })?;
        self.member_of(&base, name, sought)
    }

    fn member_of(&mut self, base: &Given, name: &Name, sought: Sought) -> Outcome<Value> {
        match &base.value {
            &Value::Part(part) => self.part_member(part, Side::Start, name),
            &Value::Side(part, side) => self.part_member(part, side, name),
            Value::Instance(instance) => {
                let Some(namesakes) = instance.members.get(&name.text) else {
                    let known = instance.members.keys().map(String::as_str).sorted_unstable();
                    return fail(unknown_field("this assembly", name, known));
                };
                let is_meant =
                    |one: &&Binding| (one.kind == Kind::Connector) == (sought == Sought::Connector);
                let binding = namesakes.iter().find(is_meant).unwrap_or(&namesakes[0]);
                self.read(name, binding.clone())
            }
            Value::Family(_) | Value::List(_) => {
                let all = self.sequence(base)?.values;
                let members = all.map(|(_, one)| self.member_of(&base.with(&one), name, sought));
                let members = members.collect::<Outcome<Vec<_>>>()?;
                self.work.spend(members.len(), name.span).map(|()| Value::list(members))
            }
            Value::Open(table) => {
                let members =
                    table.entries().iter().map(|one| self.member_of(&base.with(one), name, sought));
                let members = members.collect::<Outcome<Vec<_>>>()?;
                let mut positions = 0..;
                let positions = table.map(|_| positions.next().unwrap_or_default());
                let axes = self.work.axes(members.iter().chain([&base.value]), name.span)?;
                let pick = |answer: &dyn Fn(usize) -> usize| {
                    Ok(members[*positions.get(answer)].settled(answer))
                };
                crate::design::Table::build(axes, pick).map(Value::from_table)
            }
            Value::Material(_) | Value::Stock(_) | Value::Tool(_) => self.setting(base, name),
            other => fail(unknown_field(&other.describe(), name, std::iter::empty())),
        }
    }

    /// A part counts as its start, where a side is needed.
    fn part_member(&mut self, part: PartId, side: Side, name: &Name) -> Outcome<Value> {
        if let Some(&side) = Side::ALL.iter().find(|side| side.name() == name.text) {
            return Ok(Value::Side(part, side));
        }

        self.work.spend(self.draft.recipes[part].drawing.entries().len(), name.span)?;
        let is_length = name.text == "length" || (name.text == "extent" && side.axis() == 0);
        if is_length {
            self.work.count_length_read();
        }
        let drawing = &self.draft.recipes[part].drawing;
        let unit = self.draft.part_units[part];
        let size =
            |axis: usize| Value::from_table(drawing.map(|one| Value::length(one.size[axis], unit)));

        Ok(match name.text.as_str() {
            "length" => size(0),
            "width" => size(1),
            "thickness" => size(2),
            "extent" => size(side.axis()),
            "material" => Value::from_table(drawing.map(|one| Value::Material(one.material))),
            "part" => Value::Part(part),
            "opposite" => Value::Side(part, side.opposite()),
            "beside" => Value::Side(part, if side.axis() == 0 { Side::Near } else { Side::Start }),
            _ => {
                let known = Side::ALL.map(Side::name).into_iter().chain(PART_MEMBERS);
                return fail(unknown_field("a part", name, known));
            }
        })
    }

    pub fn element(
        &mut self,
        base: &Expr,
        keys: &[Expr],
        sought: Sought,
        span: Span,
    ) -> Outcome<Value> {
        // In the loop that declares it, `shelf` is one part, yet `shelf[i - 1]` is an earlier one.
        let has_elements = |one: &Binding| {
            matches!(one.value, Some(Value::Family(_) | Value::List(_) | Value::Material(_)))
                && (one.kind != Kind::Connector || sought == Sought::Connector)
        };

        let base = match base.as_name().and_then(|name| self.look_up(name, has_elements)) {
            Some(value) => Given { value: value?, span: base.span },
            None => self.seek(base, sought)?,
        };
        let mut keys = self.seek_all(keys, Sought::Value)?;
        if let Value::Material(material) = base.value {
            return self.stock_of_size(material, &keys, span);
        }
        if let Some(extra) = keys.get(1) {
            return fail(bad_value(extra.span, "only stock has two indices", "write `leg[1][2]`"));
        }

        let is_open = |given: &Given| matches!(given.value, Value::Open(_));
        if !is_open(&base) && !is_open(&keys[0]) {
            return self.pick(&base, &keys[0]);
        }

        keys.push(base);
        self.lift(&keys, span, |this, both| {
            let picked = this.pick(&both[1], &both[0])?;
            match picked {
                Value::Open(_) => fail(both[0].with(&picked).wrong("a fixed index")),
                _ => Ok(picked),
            }
        })
    }

    fn pick(&self, base: &Given, key: &Given) -> Outcome<Value> {
        let index = key.whole(-i64::MAX..=i64::MAX)?;
        let (found, bounds) = match &base.value {
            Value::List(list) => {
                let found = usize::try_from(index - 1).ok().and_then(|at| list.items.get(at));
                (
                    found.cloned().map(Some),
                    (!list.items.is_empty()).then_some((1, list.items.len() as i64)),
                )
            }
            Value::Family(family) => {
                let family = self.scopes.family(*family);
                let bounds = family.keys().next().copied().zip(family.keys().next_back().copied());
                (family.get(&index).map(|member| member.value.clone()), bounds)
            }
            _ => return fail(base.wrong("a list, a material or a name from a loop")),
        };

        let help = match bounds {
            Some((first, last)) => format!("the indices here run from {first} to {last}"),
            None => "this list is empty".to_owned(),
        };
        found
            .ok_or_else(|| bad_value(key.span, format!("there is nothing at index {index}"), help))?
            .ok_or(Fault::Known)
    }

    /// Everything in some lists and families, at every level.
    pub fn flattened(&mut self, all: &[Given]) -> Outcome<Vec<Given>> {
        let mut flat = Vec::new();
        for given in all {
            self.work.spend(1, given.span)?;
            match given.value {
                Value::List(_) | Value::Family(_) => {
                    let inner = self.sequence(given)?.values.map(|(_, one)| given.with(&one));
                    flat.extend(self.flattened(&inner.collect_vec())?);
                }
                _ => flat.push(given.clone()),
            }
        }
        Ok(flat)
    }
}
