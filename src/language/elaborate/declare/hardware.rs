//! Hardware, glue and their prices: `hardware`, `fasten`, `loose`, `supply` and `joint_times`.

use std::sync::Arc;

use itertools::Itertools;

use super::Elaborator;
use super::item::Within;
use super::question::Variant;
use crate::base::units::Length;
use crate::design::{Hardware, Holding, Pack, PartId, PriceLine};
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Outcome, fail, past_limit};
use crate::language::elaborate::fittings::{Listing, Rule};
use crate::language::elaborate::work::{MAX_PIECES, STEPS_FOR_AN_EDIT};
use crate::language::syntax::literal::Dimension;

const LONGEST_NAME: usize = 80;
/// Every piece of hardware is looked up in all of them.
const MOST_PRICE_LINES: usize = 1000;

/// What to ask for in a shop. It goes into lists, one to a line.
pub fn trade_name(given: &Given) -> Outcome<Arc<str>> {
    let Value::Text(text) = &given.value else {
        return fail(given.wrong("text in quotes").help("write its name, as in `\"hinge\"`"));
    };

    let name = text.split_whitespace().join(" ");
    let is_fine = (1..=LONGEST_NAME).contains(&name.chars().count());
    given.check(is_fine && !name.contains(char::is_control), "a name of 1 to 80 letters")?;
    Ok(name.into())
}

fn size(fields: &Fields) -> Outcome<Vec<Length>> {
    let Some(size) = fields.get("size") else { return Ok(Vec::new()) };
    size.check(size.items().len() <= 3, "one length, or a list of two or three")?;
    size.items().iter().map(Given::size).collect()
}

/// The hardware that the field `name` names.
fn hardware(fields: &Fields, name: &str) -> Outcome<Hardware> {
    let count = fields.maybe("count", |count| count.whole(0..=MAX_PIECES as i64))?;
    Ok(Hardware {
        name: trade_name(fields.need(name)?)?,
        size: size(fields)?,
        count: count.unwrap_or(1).unsigned_abs(),
        price: fields.maybe("price", Given::money)?,
        time: fields.maybe("time", Given::time)?,
    })
}

fn pack(given: &Given) -> Outcome<Pack> {
    match given.any_quantity()?.dimension {
        Dimension::Length => given.size().map(Pack::Roll),
        _ => given.whole(1..=MAX_PIECES as i64).map(|count| Pack::Box(count.unsigned_abs())),
    }
}

impl Variant {
    /// Sets `glued` or `time`.
    pub fn hold(&mut self, field: &str, given: &Given) -> Outcome<()> {
        match field {
            "glued" => self.holding.is_glued = given.truth()?,
            _ => self.holding.time = Some(given.time()?),
        }
        Ok(())
    }
}

impl Elaborator<'_> {
    pub fn hardware(&mut self, fields: &Fields, within: &mut Within) -> Outcome<()> {
        let hardware = self.work.tabulate(fields, |fields| hardware(fields, "name"))?;
        self.work.spend(STEPS_FOR_AN_EDIT, fields.span)?;

        match within {
            Within::Variant(_, variant) => variant.hardware.push(hardware),
            Within::Connector(connector) => {
                self.draft.fittings.in_every_variant.push((*connector, hardware));
            }
            _ => {
                let on = fields.get("on").map(|on| self.parts_in(on)).transpose()?;
                let position = self.scopes.position();
                let owner = position.prefix.trim_end_matches('.').into();
                let listing = Listing { hardware, on, owner, copies: position.copies };
                self.draft.fittings.listings.push(listing);
            }
        }
        Ok(())
    }

    fn parts_in(&mut self, given: &Given) -> Outcome<Vec<PartId>> {
        let all = self.evaluator().flattened(std::slice::from_ref(given))?;
        all.iter().map(Given::part).collect()
    }

    pub fn fasten(&mut self, fields: &Fields) -> Outcome<()> {
        let hardware = fields.get("with").map(|_| hardware(fields, "with")).transpose()?;
        if hardware.is_none() {
            let help = "say what they are, as in `with = \"screw\"`";
            fields.refuse(&["count", "size"], "a fastening without hardware", help)?;
        }

        let is_glued = fields.maybe("glued", Given::truth)?.unwrap_or(hardware.is_none());
        let hardware = hardware.into_iter().collect();
        self.add_rule(fields, Some(Holding { is_glued, time: None, hardware }))
    }

    pub fn loose(&mut self, fields: &Fields) -> Outcome<()> {
        self.add_rule(fields, None)
    }

    fn add_rule(&mut self, fields: &Fields, holding: Option<Holding>) -> Outcome<()> {
        let mut placed = |given: &Given| {
            Outcome::Ok(self.targets(given)?.into_iter().map(|(part, _)| part).collect())
        };
        let parts = placed(fields.need("a")?)?;
        let others = fields.get("b").map(placed).transpose()?;
        self.draft.fittings.rules.push(Rule { parts, others, holding, span: fields.span });
        Ok(())
    }

    pub fn supply(&mut self, fields: &Fields) -> Outcome<()> {
        if fields.get("per").is_some() || fields.get("time").is_none() {
            fields.need("price")?;
        }
        let line = PriceLine {
            name: trade_name(fields.need("name")?)?,
            size: size(fields)?,
            price: fields.maybe("price", Given::money)?,
            pack: fields.maybe("per", pack)?,
            time: fields.maybe("time", Given::time)?,
        };

        let lines = &mut self.draft.fittings.prices.lines;
        if lines.len() >= MOST_PRICE_LINES {
            let help = "leave out those that this job does not need";
            return fail(past_limit(fields.span, "1,000 `supply` lines", help));
        }
        lines.push(line);
        Ok(())
    }

    pub fn joint_times(&mut self, fields: &Fields) -> Outcome<()> {
        let prices = &mut self.draft.fittings.prices;
        let times = [&mut prices.glue_time, &mut prices.align_time, &mut prices.hardware_time];
        for (time, name) in times.into_iter().zip(fields.allowed) {
            *time = fields.maybe(name, Given::time)?.unwrap_or(*time);
        }
        Ok(())
    }
}
