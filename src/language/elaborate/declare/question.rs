//! What a design leaves open, connectors and choices, and what it says to narrow them.

use std::rc::Rc;

use itertools::Itertools;

use super::Elaborator;
use super::item::{Within, misplaced};
use crate::base::diagnostic::{Diagnostic, Span};
use crate::design::{Hardware, Holding, PartId, QuestionId, Table};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::expression::Sought;
use crate::language::elaborate::eval::fields::Given;
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Fault, Outcome, bad_value, duplicate, fail, past_limit};
use crate::language::elaborate::scope::Kind;
use crate::language::elaborate::work::{MAX_CONNECTORS, MAX_OPTIONS};
use crate::language::syntax::literal::Dimension;
use crate::language::syntax::tree::{Block, Expr, ExprKind, Name, Operator};

pub const VARIANT_FIELDS: [&str; 3] = ["rigidity", "glued", "time"];

/// A connector or a `choice`.
#[derive(Debug)]
pub struct Question {
    pub name: String,
    pub span: Span,
    /// The first is as drawn.
    pub options: Vec<Variant>,
    /// The parts that a connector edits, perhaps with repeats.
    pub parts: Vec<PartId>,
}

/// One option of a connector or a choice.
#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    /// Where it is written, or where the design calls the library's joint that has it.
    pub span: Span,
    /// Where its name is written.
    pub name_span: Span,
    /// How stiff the joint is, from 0, a hinge, to 1, solid wood.
    pub rigidity: Option<f64>,
    /// Whether it is left out unless a pin or `--fix` names it.
    pub is_on_request: bool,
    /// Its `glued` and its `time`. The hardware is kept apart, since a choice may bear on that.
    pub holding: Holding,
    pub hardware: Vec<Table<Hardware>>,
    /// For a choice.
    pub value: Option<Value>,
}

impl Variant {
    pub fn new(name: impl Into<String>, span: Span) -> Self {
        Self {
            name: name.into(),
            span,
            name_span: span,
            rigidity: None,
            is_on_request: false,
            holding: Holding::default(),
            hardware: Vec::new(),
            value: None,
        }
    }
}

/// A `pin`, a `rule_out` or a `--fix`.
#[derive(Debug)]
pub struct Restriction {
    pub question: QuestionId,
    /// Each by its name, or else by its value.
    pub options: Vec<(String, Option<Value>, Span)>,
    pub keeps: bool,
    pub span: Span,
}

/// A `require` in a variant that is not met. It is an error unless that variant is ruled out.
#[derive(Debug)]
pub struct Refusal {
    pub connector: QuestionId,
    pub variant: u16,
    pub error: Diagnostic,
}

#[derive(Debug, Default)]
pub struct Constraints {
    pub refusals: Vec<Refusal>,
    pub joint_edits: Vec<crate::language::elaborate::decisions::joint_edit::JointEdit>,
    pub restrictions: Vec<Restriction>,
    pub ties: Vec<(Vec<QuestionId>, Span)>,
    /// Options of different questions that may not all be taken at once.
    pub clashes: Vec<Vec<(QuestionId, usize)>>,
}

impl Draft {
    /// Adds a connector or a choice that has no options yet.
    pub fn ask(&mut self, name: String, span: Span) -> Outcome<QuestionId> {
        if self.questions.len() >= MAX_CONNECTORS {
            return fail(past_limit(
                span,
                "10,000 connectors and choices",
                "split it into smaller jobs",
            ));
        }
        self.questions.push(Question { name, span, options: Vec::new(), parts: Vec::new() });
        Ok(self.questions.len() - 1)
    }
}

impl Elaborator<'_> {
    pub fn connector(
        &mut self,
        name: &Name,
        body: impl FnOnce(&mut Self, &mut Within) -> Outcome<()>,
    ) -> Outcome<Value> {
        let connector = self.draft.ask(self.scopes.full_name(name), name.span)?;
        self.draft.fittings.note_connector(connector, self.scopes.position().copies);
        let faults = self.log.faults();
        let meetings = self.draft.placement.meetings.len();
        body(self, &mut Within::Connector(connector))?;
        if self.log.faults() > faults {
            return Err(Fault::Known);
        }

        if self.draft.questions[connector].options.is_empty()
            && self.draft.placement.meetings.len() == meetings
        {
            let help =
                "give it at least one, as in `variant butt { shorten(rail.end, leg.width) }`";
            return fail(bad_value(name.span, format!("`{}` has no variant", name.text), help));
        }

        Ok(Value::Connector(connector))
    }

    pub fn written_connector(&mut self, name: &Name, body: &Block) -> Outcome<()> {
        let connector = self.connector(name, |this, within| this.scoped(body, within));
        self.declare(name, Kind::Connector, connector)
    }

    pub fn variant(&mut self, name: &Name, body: &Block, within: &mut Within) -> Outcome<()> {
        let &mut Within::Connector(connector) = within else {
            if let (Within::Design, true, Some(call)) =
                (within, self.scopes.position().is_joint, self.log.calls().last())
            {
                let site = self.log.in_design(self.sources, call.site);
                return fail(
                    Diagnostic::error(
                        &crate::language::elaborate::codes::MISPLACED,
                        "a joint with variants needs a connector",
                    )
                    .label(site, "has no name to choose a variant by")
                    .help(format!("write `connector name = {}`", self.sources.text(site))),
                );
            }
            let home = "directly in a connector, or in a joint that follows `connector name =`";
            return Err(misplaced(name.span, "a variant", home));
        };

        let earlier = self.draft.questions[connector].options.len();
        self.work.spend(earlier, name.span)?;
        if let Some(first) =
            self.draft.questions[connector].options.iter().find(|one| one.name == name.text)
        {
            return fail(duplicate(&name.text, name.span, first.name_span));
        }

        let mut variant = Variant {
            name_span: name.span,
            ..Variant::new(&name.text, self.log.in_design(self.sources, name.span))
        };
        let outcome = self.scoped(body, &mut Within::Variant(connector, &mut variant));
        self.draft.questions[connector].options.push(variant);
        outcome
    }

    pub fn choice(&mut self, name: &Name, options: &Expr) -> Outcome<Value> {
        if let ExprKind::Binary(_, Operator::Or, _) = options.kind {
            let meant = format!("({})", self.sources.text(options.span).replace(" or ", ", "));
            let error =
                bad_value(options.span, "a choice lists its options", format!("write `{meant}`"));
            return fail(error.fix(options.span, meant));
        }

        let given = self.evaluator().seek(options, Sought::Substance)?;
        let sequence = self.evaluator().sequence(&given)?;
        if sequence.length > MAX_OPTIONS {
            return fail(past_limit(
                options.span,
                "10,000 options for one value",
                "use a coarser step",
            ));
        }

        self.work.spend(sequence.length * 4, options.span)?;
        let values = sequence.values.map(|(_, value)| given.with(&value)).collect_vec();
        given.check(
            !values.is_empty(),
            "at least one option; a range that falls needs a negative step",
        )?;

        match values[0].value {
            Value::Quantity(_) => {
                drop(crate::language::elaborate::eval::arithmetic::alike(&values)?)
            }
            Value::Material(_) | Value::Truth(_) => {}
            _ => return fail(values[0].wrong("materials, lengths, angles or numbers")),
        }

        let can_be_named = |one: &Given| match &one.value {
            Value::Quantity(quantity) => matches!(
                quantity.dimension,
                Dimension::Number | Dimension::Length | Dimension::Angle
            ),
            other => std::mem::discriminant(other) == std::mem::discriminant(&values[0].value),
        };

        if let Some(odd) = values.iter().find(|one| !can_be_named(one)) {
            return fail(odd.wrong("only materials, only lengths, only angles or only numbers"));
        }

        let variant = |one: &Given| Variant {
            value: Some(one.value.clone()),
            ..Variant::new(self.describer().show(&one.value), options.span)
        };
        let variants = values.iter().map(variant).collect_vec();
        if let Some(twice) = variants.iter().map(|variant| &variant.name).duplicates().next() {
            return fail(duplicate(twice, options.span, options.span).help("remove one"));
        }

        let question = self.draft.ask(self.scopes.full_name(name), name.span)?;
        self.draft.questions[question].options = variants;
        let values = values.into_iter().map(|one| one.value).collect();
        Ok(Value::Open(Rc::new(Table::of_options(question, values))))
    }

    fn questions_in(&mut self, exprs: &[&Expr]) -> Outcome<Vec<QuestionId>> {
        let all = self.evaluator().seek_all(exprs.iter().copied(), Sought::Connector)?;
        let all = self.evaluator().flattened(&all)?;
        let question = |one: &Given| {
            let asked = match &one.value {
                Value::Connector(connector) => Some(*connector),
                // A value that is worked out from a choice is not that choice.
                Value::Open(table) => table.questions().exactly_one().ok().filter(|&asked| {
                    self.draft.questions[asked].options[0].value.as_ref() == table.entries().first()
                }),
                _ => None,
            };
            asked.ok_or_else(|| one.wrong("a connector or a choice").help("give its name").into())
        };
        all.iter().map(question).collect()
    }

    /// `pin` and `rule_out`, whose first argument is what to narrow and whose others are options.
    pub fn restrict(&mut self, arguments: &[&Expr], keeps: bool, span: Span) -> Outcome<()> {
        for question in self.questions_in(&arguments[..1])? {
            let is_choice =
                self.draft.questions[question].options.iter().any(|one| one.value.is_some());
            let mut options = Vec::new();
            for option in &arguments[1..] {
                self.work.spend(self.draft.questions[question].options.len(), option.span)?;
                options.push(match option.as_name() {
                    Some(name) if !is_choice => {
                        let variant = self.draft.questions[question]
                            .options
                            .iter()
                            .find(|one| one.name == name.text);
                        self.notes.refer(
                            name.span,
                            variant.map_or(name.span, |variant| variant.name_span),
                        );
                        (name.text.clone(), None, name.span)
                    }
                    _ => {
                        let value = self.evaluator().seek(option, Sought::Substance)?.value;
                        (self.describer().show(&value), Some(value), option.span)
                    }
                });
            }

            self.draft.constraints.restrictions.push(Restriction {
                question,
                options,
                keeps,
                span,
            });
        }
        Ok(())
    }

    pub fn tie(&mut self, arguments: &[&Expr], span: Span) -> Outcome<()> {
        let questions = self.questions_in(arguments)?;
        self.draft.constraints.ties.push((questions, span));
        Ok(())
    }
}
