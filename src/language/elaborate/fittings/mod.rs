//! What a design says of hardware, glue and hands, and what the finisher makes of it.

mod images;
mod reflection;
mod tally;
mod touching;
mod twins;

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::sync::Arc;

use indexmap::IndexMap;
use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

pub use self::images::{Hands, Image, Renumbering};
pub use self::reflection::Mirror;
use crate::base::diagnostic::Span;
use crate::design::{Hardware, Holding, PartId, PriceList, QuestionId, Table};
use crate::language::elaborate::eval::fields::Fields;
use crate::language::elaborate::eval::value::Value;

/// Questions in ascending order, each with its number of options.
type Axes = Vec<(QuestionId, usize)>;

type Answer<'a> = &'a dyn Fn(QuestionId) -> usize;

/// A variant of a found connector, and the parts of one meeting that it stands for.
type FoundJoint = ((QuestionId, usize), Vec<PartId>);

#[derive(Default)]
pub struct DraftFittings {
    pub listings: Vec<Listing>,
    /// The hardware that a connector has outside its variants.
    pub in_every_variant: Vec<(QuestionId, Table<Hardware>)>,
    pub rules: Vec<Rule>,
    pub prices: PriceList,
    written: FxHashMap<QuestionId, Written>,
    /// How each is held, in those of the placed designs that have it.
    found: IndexMap<FoundJoint, BTreeMap<usize, Holding>, FxBuildHasher>,
    /// Which placed design the choices pick.
    designs: Option<Table<usize>>,
}

/// What is known of a connector beside its edits.
struct Written {
    /// Of the assemblies around it.
    copies: u64,
    /// The parts that are given to its joints.
    arguments: Vec<PartId>,
}

/// Hardware that is in no connector.
pub struct Listing {
    pub hardware: Table<Hardware>,
    /// The parts that each have it on every piece.
    pub on: Option<Vec<PartId>>,
    /// The use of an assembly that lists it, and how many there are of that.
    pub owner: Arc<str>,
    pub copies: u64,
}

/// A `fasten` or a `loose`.
pub struct Rule {
    pub parts: FxHashSet<PartId>,
    /// `None` for all that are not among `parts`.
    pub others: Option<FxHashSet<PartId>>,
    /// `None` if they are not fixed at all.
    pub holding: Option<Holding>,
    pub span: Span,
}

impl DraftFittings {
    pub fn note_connector(&mut self, connector: QuestionId, copies: u64) {
        self.written.insert(connector, Written { copies, arguments: Vec::new() });
    }

    pub fn note_arguments(&mut self, connector: QuestionId, fields: &Fields) {
        let parts = fields.all.iter().filter_map(|field| match field.given.value {
            Value::Part(part) | Value::Side(part, _) => Some(part),
            _ => None,
        });
        self.written.entry(connector).and_modify(|written| written.arguments.extend(parts));
    }

    pub fn note_designs(&mut self, numbers: &Table<usize>) {
        self.designs = Some(numbers.clone());
    }

    /// Says how `parts` are held by one variant of a found connector, in one placed design.
    pub fn note_found(
        &mut self,
        design: usize,
        variant: (QuestionId, usize),
        parts: Vec<PartId>,
        holding: Holding,
    ) {
        self.found.entry((variant, parts)).or_default().insert(design, holding);
    }
}

fn all_axes<'a>(tables: impl IntoIterator<Item = &'a [(QuestionId, usize)]>) -> Axes {
    tables.into_iter().flatten().copied().sorted_unstable().dedup().collect()
}

fn table_over<T: PartialEq>(axes: Axes, mut entry: impl FnMut(Answer) -> T) -> Table<T> {
    let Ok(table) = Table::build(axes, |answer| Ok::<_, Infallible>(entry(answer)));
    table.simplified()
}
