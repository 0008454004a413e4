//! Counts the pieces that items would make before any is made, so that too many are refused at once.
//!
//! The count runs loops, conditions and assemblies, and nothing else. Whatever depends on a part or
//! a choice is passed over, so it is never too high. It stops for good at the first error.

use std::mem::{swap, take};

use rustc_hash::FxHashMap;

use super::Elaborator;
use super::item::Within;
use crate::base::diagnostic::Span;
use crate::language::elaborate::eval::expression::Sought;
use crate::language::elaborate::eval::value::{Definition, Value};
use crate::language::elaborate::fault::{Fault, Outcome};
use crate::language::elaborate::scope::Kind;
use crate::language::elaborate::work::{Work, too_many_pieces};
use crate::language::syntax::tree::{Binder, Block, Declarer, Expr, Item, ItemKind, Name};

/// So many bytes of plain parts may be too many pieces, with no loop among them.
const LONG_SOURCE: usize = 1 << 20;

pub struct PieceCounter {
    has_assemblies: bool,
    /// Its own account of steps, or while it runs the elaborator's.
    work: Work,
    /// For each assembly, the arguments that it last had and the pieces that it then made.
    known: FxHashMap<Span, (Vec<(usize, Value)>, u64)>,
    /// Where the limit was passed.
    excess: Option<Span>,
}

impl PieceCounter {
    pub fn new() -> Self {
        Self {
            has_assemblies: false,
            work: Work::for_dry_run(),
            known: FxHashMap::default(),
            excess: None,
        }
    }

    pub fn note_assembly(&mut self) {
        self.has_assemblies = true;
    }
}

/// Whether an item of a file leaves alone all that later items can count with.
pub fn can_look_past(item: &Item) -> bool {
    matches!(
        item.kind,
        ItemKind::For { .. }
            | ItemKind::If { .. }
            | ItemKind::Part { .. }
            | ItemKind::Do(_)
            | ItemKind::Bind { binder: Binder::Connector, .. }
            | ItemKind::Declare { declarer: Declarer::Connector, .. }
    )
}

impl Elaborator<'_> {
    /// Fails if some items of a file would take the design past the limit on pieces.
    pub fn foresee(&mut self, items: &[Item]) -> Outcome<()> {
        // A short list of plain parts is made as quickly as it is counted.
        let repeats = |item: &Item| matches!(item.kind, ItemKind::For { .. } | ItemKind::If { .. });
        let may_be_many = self.counter.has_assemblies
            || self.work.source_bytes() > LONG_SOURCE
            || items.iter().any(repeats);
        if !may_be_many || !items.iter().all(can_look_past) || self.work.is_halted() {
            return Ok(());
        }

        self.counter.work.catch_up_with(&self.work);
        swap(&mut self.work, &mut self.counter.work);
        let notes = take(&mut self.notes);
        let faults = self.log.faults();

        self.scopes.open(None);
        self.items(items, &mut Within::Design);
        self.scopes.close();

        self.notes = notes;
        self.log.forget_faults_after(faults);
        swap(&mut self.work, &mut self.counter.work);
        self.counter.excess.take().map_or(Ok(()), |span| Err(too_many_pieces(span)))
    }

    /// Counts an item, unless it is one to run as usual.
    pub fn count_item(&mut self, item: &Item) -> Option<Outcome<()>> {
        Some(match &item.kind {
            ItemKind::For { .. }
            | ItemKind::If { .. }
            | ItemKind::Bind { binder: Binder::Let, .. } => return None,
            ItemKind::Part { names, made_of, body } => {
                self.count_part(names, made_of, body.as_ref())
            }
            ItemKind::Bind { binder: Binder::Choice, name, .. } => {
                self.declare(name, Kind::Let, Err(Fault::Known))
            }
            // An override may change what follows it.
            ItemKind::Assign { .. } => {
                self.work.halt();
                Ok(())
            }
            _ => Ok(()),
        })
    }

    fn count_part(&mut self, names: &[Name], made_of: &Expr, body: Option<&Block>) -> Outcome<()> {
        let copies = names.len() as u64;
        if let Ok(Value::Assembly(assembly)) =
            self.evaluator().seek(made_of, Sought::Substance).map(|made| made.value)
        {
            return self.count_assembly(&assembly, copies, made_of.span, body);
        }

        self.work.count_parts(names.len());
        let fields = body.map_or(&[][..], |body| &body.items).iter();
        let mut fields = fields.map_while(|item| match &item.kind {
            ItemKind::Assign { target, value } => Some((target.as_name()?, value)),
            _ => None,
        });
        match fields.find(|(name, _)| name.text == "count") {
            Some((_, count)) => {
                let each =
                    self.evaluator().evaluate(count).and_then(|count| count.whole(1..=i64::MAX));
                self.tally(copies.saturating_mul(each.unwrap_or(1) as u64), count.span)
            }
            None => self.tally(copies, names[0].span),
        }
    }

    fn count_assembly(
        &mut self,
        assembly: &Definition,
        copies: u64,
        span: Span,
        body: Option<&Block>,
    ) -> Outcome<()> {
        let allowed = assembly.field_names();
        let fields = self.instance_fields(&assembly.title, &allowed, span, body)?;
        let count = fields.maybe("count", |count| count.whole(1..=i64::MAX))?.unwrap_or(1);
        let arguments = fields.all.iter().filter(|field| field.slot < assembly.parameters.len());
        let arguments: Vec<_> = arguments.map(|one| (one.slot, one.given.value.clone())).collect();
        self.work.spend(arguments.iter().map(|(_, value)| value.weight()).sum(), span)?;

        let each = match self.counter.known.get(&assembly.name.span) {
            Some((known, pieces)) if *known == arguments => *pieces,
            _ => {
                let before = self.work.pieces();
                self.enter(assembly, &fields, self.scopes.position().clone(), &mut Within::Design)?;
                let pieces = self.work.take_back_pieces(before);
                self.counter.known.insert(assembly.name.span, (arguments, pieces));
                pieces
            }
        };

        self.work.count_parts(usize::from(each > 0));
        self.tally(each.saturating_mul(copies).saturating_mul(count as u64), span)
    }

    fn tally(&mut self, pieces: u64, span: Span) -> Outcome<()> {
        self.work.count_pieces(pieces);
        if self.work.has_too_many_pieces() && !self.work.is_halted() {
            self.counter.excess = Some(span);
            self.work.halt();
        }
        Ok(())
    }
}
