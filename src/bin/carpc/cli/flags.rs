//! The flags that say which designs to search, how, and which plan to give.

use std::num::NonZeroUsize;
use std::time::Duration;

use carpc::base::units::{Money, Objective};
use carpc::compile::Compiled;
use carpc::language::elaborate::Narrowing;
use carpc::optimize::search::{Method, Options};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use itertools::Itertools;

use super::{Outcome, usage};

/// More threads than any machine has would only exhaust it.
const MOST_JOBS: i64 = 1024;

#[derive(Args)]
#[command(next_help_heading = "Design")]
pub struct DesignFlags {
    /// Keep every joint and open value as drawn
    #[arg(long)]
    as_drawn: bool,

    /// Keep one variant of a connector, or one option of an open value
    #[arg(long, value_name = "CONNECTOR=VARIANT", value_parser = assignment)]
    fix: Vec<(String, String)>,

    /// Give a param another value
    #[arg(long, value_name = "PARAM=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
}

impl DesignFlags {
    pub fn narrowing(&self) -> Narrowing {
        let (fix, set) = (self.fix.clone(), self.set.clone());
        Narrowing { as_drawn: self.as_drawn, fix, set, ..Narrowing::default() }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Plan")]
pub struct PlanFlags {
    /// Which plan to give: the best in one objective, the least total whatever it gives up, or row N
    /// of the table [default: the recommended plan]
    #[arg(long, value_name = "OBJECTIVE|total|N", value_parser = pick)]
    pick: Option<Pick>,

    /// The price of an hour, for the total of material and time
    #[arg(long, value_name = "PRICE", default_value_t = Options::default().rate, value_parser = rate)]
    rate: Money,

    /// The costs that the front is over
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = objective_parser())]
    #[arg(default_value = "material,time,precision,compromises,wood")]
    objectives: Vec<Objective>,

    /// How to search
    #[arg(long, value_enum, value_name = "METHOD", default_value_t, help_heading = "Search")]
    search: Search,

    /// From 0, many designs, to 1, many arrangements of each
    #[arg(long, default_value_t = Options::default().alpha, value_parser = alpha)]
    #[arg(help_heading = "Search")]
    alpha: f64,

    /// A multiple of the usual work [default: 1]
    #[arg(long, value_parser = effort, help_heading = "Search")]
    effort: Option<f64>,

    /// The seed of the search's random numbers
    #[arg(long, default_value_t = Options::default().seed, help_heading = "Search")]
    seed: u64,

    /// How many threads to use, which never changes the result [default: one for each core]
    #[arg(long, short, value_name = "N", help_heading = "Search")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=MOST_JOBS))]
    jobs: Option<u16>,

    /// Give the best plans found in this time; without --effort, use all of it
    #[arg(long, value_name = "SECONDS", value_parser = seconds, help_heading = "Search")]
    pub time_limit: Option<Duration>,

    /// Never shrink the graph, to measure what that buys
    #[arg(long, hide = true)]
    no_contraction: bool,

    /// Never reuse an arrangement, to measure what that buys
    #[arg(long, hide = true)]
    no_sharing: bool,
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Search {
    /// Designs and arrangements together, sharing work
    #[default]
    Icee,
    /// Each design on its own, as a baseline
    Nested,
    /// Every design and every arrangement, for small designs only
    Exhaustive,
}

#[derive(Clone, Copy)]
enum Pick {
    Least(Objective),
    Total,
    Row(NonZeroUsize),
}

impl PlanFlags {
    pub fn options(&self) -> Options {
        let mut objectives = self.objectives.clone();
        if let Some(Pick::Least(objective)) = self.pick {
            objectives.push(objective);
        }

        Options {
            method: match self.search {
                Search::Icee => Method::Icee,
                Search::Nested => Method::Nested,
                Search::Exhaustive => Method::Exhaustive,
            },
            objectives: objectives.into_iter().unique().collect(),
            alpha: self.alpha,
            effort: self.effort.unwrap_or(Options::default().effort),
            seed: self.seed,
            until_halted: self.time_limit.is_some() && self.effort.is_none(),
            rate: self.rate,
            contraction: !self.no_contraction,
            sharing: !self.no_sharing,
        }
    }

    /// Sizes the pool of threads. Only the first call counts.
    pub fn start_threads(&self) {
        if let Some(jobs) = self.jobs {
            let _ = rayon::ThreadPoolBuilder::new().num_threads(jobs.into()).build_global();
        }
    }

    /// The index of the plan to give.
    pub fn picked(&self, compiled: &Compiled) -> Outcome<usize> {
        match self.pick {
            None => Ok(compiled.recommended()),
            Some(Pick::Least(objective)) => Ok(compiled.least(objective)),
            Some(Pick::Total) => Ok(compiled.adviser().least_total()),
            Some(Pick::Row(row)) if row.get() <= compiled.front.len() => Ok(row.get() - 1),
            Some(Pick::Row(row)) => {
                let front = carpc::output::report::counted(compiled.front.len(), "plan");
                Err(usage(format!("there is no plan {row} to pick: the front has {front}")))
            }
        }
    }
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        None | Some(("", _) | (_, "")) => Err("expected a name, `=` and a value"),
        Some((name, value)) => Ok((name.into(), value.into())),
    }
}

fn objective(name: &str) -> Option<Objective> {
    Objective::ALL.into_iter().find(|objective| objective.name() == name)
}

fn objective_parser() -> impl TypedValueParser<Value = Objective> {
    PossibleValuesParser::new(Objective::ALL.map(Objective::name))
        .try_map(|name| objective(&name).ok_or("not an objective"))
}

fn pick(text: &str) -> Result<Pick, &'static str> {
    let total = (text == "total").then_some(Pick::Total);
    let row = text.parse().ok().map(Pick::Row);
    objective(text).map(Pick::Least).or(total).or(row).ok_or(
        "expected total, material, time, precision, stability, compromises, wood or a row's number, from 1",
    )
}

fn number(text: &str, least: f64, most: f64) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number| (least..=most).contains(number));
    number.ok_or_else(|| format!("expected a number from {least} to {most}"))
}

fn rate(text: &str) -> Result<Money, String> {
    Ok(Money((number(text, 0.0, 1e9)? * Money::ONE.0 as f64).round() as i64))
}

fn alpha(text: &str) -> Result<f64, String> {
    number(text, 0.0, 1.0)
}

fn effort(text: &str) -> Result<f64, String> {
    number(text, 0.001, 1e6)
}

fn seconds(text: &str) -> Result<Duration, String> {
    number(text, 0.0, 1e7).map(Duration::from_secs_f64)
}
