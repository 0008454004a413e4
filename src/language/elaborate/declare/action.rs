//! Calls that stand on a line of their own.

use super::Elaborator;
use super::item::{Within, misplaced};
use super::question::Refusal;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::design::{GrainRun, QuestionId};
use crate::language::elaborate::codes;
use crate::language::elaborate::eval::expression::Sought;
use crate::language::elaborate::eval::fields::{Field, Fields};
use crate::language::elaborate::eval::function::FUNCTIONS;
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Fault, Outcome, fail};
use crate::language::syntax::tree::{Argument, Expr, ExprKind, Name};

/// Each built-in call with its parameters. A last one of `…` stands for any number more.
pub const ACTIONS: [(&str, &[&str]); 41] = [
    ("shorten", &["side", "amount"]),
    ("miter", &["end", "angle"]),
    ("bevel", &["side", "angle"]),
    ("split", &["side", "at", "width"]),
    ("dado", &["side", "at", "width", "depth", "from", "angle", "between"]),
    ("rabbet", &["side", "from", "width", "depth", "between"]),
    ("lap", &["side", "at", "width", "depth", "from", "angle"]),
    ("hole", &["side", "at", "diameter", "depth", "from", "angle", "toward"]),
    ("groove", &["side", "at", "width", "depth", "from", "between"]),
    ("mortise", &["side", "at", "size", "depth", "from"]),
    ("tenon", &["end", "length", "size", "at", "from"]),
    ("notch", &["side", "at", "width", "depth", "from"]),
    ("cutout", &["side", "at", "size", "radius", "from"]),
    ("taper", &["side", "starts", "to", "foot"]),
    ("arc", &["side", "rise", "between"]),
    ("round_corner", &["end", "edge", "radius"]),
    ("pocket_hole", &["side", "toward", "at", "from"]),
    ("hole_row", &["side", "at", "count", "pitch", "diameter", "depth", "from"]),
    ("hinge_cup", &["side", "at", "diameter", "depth", "from"]),
    ("dovetail_tails", &["end", "depth", "count"]),
    ("dovetail_pins", &["end", "depth", "count"]),
    ("box_fingers", &["end", "depth", "count", "first"]),
    ("require", &["condition", "message"]),
    ("defect", &["along", "across"]),
    ("load", &["on", "force", "toward"]),
    ("support", &["on", "fixed"]),
    ("meeting", &["a", "b", "c", "drawn"]),
    ("join", &["a", "b", "variant", "depth", "play", "count", "from"]),
    ("cut_to_floor", &["part"]),
    ("cut_level", &["part", "height"]),
    ("mirror", &["part", "across", "about"]),
    ("hardware", &["name", "count", "size", "price", "time", "on"]),
    ("fasten", &["a", "b", "with", "count", "size", "glued"]),
    ("loose", &["a", "b"]),
    ("supply", &["name", "size", "price", "per", "time"]),
    ("joint_times", &["glue", "align", "hardware"]),
    ("pin", &["connector", "variant", "…"]),
    ("rule_out", &["connector", "variant", "…"]),
    ("tie", &["connector", "connector", "…"]),
    ("grain_run", &["part", "part", "…"]),
    ("allow", &["shortcut", "…"]),
];

/// How many of the first [`ACTIONS`] are edits.
const EDITS: usize = 22;

pub fn names() -> impl Iterator<Item = &'static str> {
    ACTIONS.iter().map(|(name, _)| *name)
}

pub fn parameters(action: &str) -> &'static [&'static str] {
    ACTIONS.iter().find(|(name, _)| *name == action).map_or(&[], |(_, parameters)| parameters)
}

impl Elaborator<'_> {
    pub fn act(&mut self, call: &Expr, within: &mut Within) -> Outcome<()> {
        let ExprKind::Call(name, arguments) = &call.kind else {
            let text = self.sources.text(call.span);
            return fail(
                Diagnostic::error(
                    &crate::language::syntax::codes::SYNTAX,
                    format!("`{text}` alone does nothing"),
                )
                .label(call.span, "expected `=` or `(` after this")
                .help("a field is written `name = value`, and a call `name(…)`"),
            );
        };

        let span = call.span;
        if let Some(joint) =
            self.evaluator().joint_named(name).filter(|_| !matches!(within, Within::Fields(_)))
        {
            return self.call_joint(&joint, arguments, span, within);
        }

        let Some(&(action, parameters)) = ACTIONS.iter().find(|(known, _)| *known == name.text)
        else {
            return Err(
                match FUNCTIONS.iter().any(|row| row.0 == name.text)
                    || self.evaluator().joint_named(name).is_some()
                {
                    true => misplaced(span, &format!("`{}`", name.text), "after an `=`"),
                    false => self.evaluator().unknown_call(name, true),
                },
            );
        };
        self.built_in(action, parameters, arguments, span, within)
    }

    fn built_in(
        &mut self,
        action: &str,
        parameters: &[&str],
        arguments: &[Argument],
        span: Span,
        within: &mut Within,
    ) -> Outcome<()> {
        let owner = format!("`{action}`");
        let home = match (action, &*within) {
            ("require", _) | ("meeting" | "join", Within::Connector(_)) => None,
            ("defect", Within::Fields(fields)) if fields.owner == super::shop::STOCK => None,
            ("defect", _) => Some("in the braces of a `stock`"),
            ("meeting", _) => Some("after `connector name =`"),
            (_, Within::Fields(_)) => Some("outside these braces"),
            (_, Within::Design) => None,
            ("load" | "support" | "pin" | "rule_out" | "tie" | "grain_run" | "allow", _) => {
                Some("outside any connector")
            }
            ("join" | "cut_to_floor" | "cut_level", _) => Some("outside any connector"),
            ("mirror" | "fasten" | "loose" | "supply" | "joint_times", _) => {
                Some("outside any connector")
            }
            _ => None,
        };

        if let Some(home) = home {
            return Err(misplaced(span, &owner, home));
        }

        match (action, &*within) {
            ("join", within) => return self.join(arguments, span, within),
            ("meeting", &Within::Connector(connector)) => {
                return self.meeting(connector, arguments, span);
            }
            _ => {}
        }

        if parameters.last() == Some(&"…") {
            let least = if matches!(action, "pin" | "rule_out") { 2 } else { 1 };
            if arguments.len() < least || arguments.iter().any(|one| one.name.is_some()) {
                return fail(
                    Diagnostic::error(
                        &codes::WRONG_TYPE,
                        format!("these are not the arguments of {owner}"),
                    )
                    .label(span, "here")
                    .help(format!("write `{action}({})`", parameters.join(", "))),
                );
            }
            let values: Vec<_> = arguments.iter().map(|one| &one.value).collect();
            return match action {
                "tie" => self.tie(&values, span),
                "allow" => values.iter().try_for_each(|value| {
                    super::practice::shortcut(value)
                        .map(|shortcut| self.draft.practice.allow(shortcut))
                }),
                "grain_run" => self.grain_run(&values, span),
                _ => self.restrict(&values, action == "pin", span),
            };
        }

        let fields = self.arguments(Fields::new(&owner, span, parameters), arguments)?;
        match (action, within) {
            ("require", Within::Variant(connector, variant)) => {
                self.require_of_variant(&fields, *connector, &variant.name)
            }
            ("require", _) => self.require(&fields),
            ("load", _) => self.load(&fields),
            ("support", _) => self.support(&fields),
            ("mirror", _) => self.mirror_in_place(&fields),
            ("hardware", within) => self.hardware(&fields, within),
            ("fasten", _) => self.fasten(&fields),
            ("loose", _) => self.loose(&fields),
            ("supply", _) => self.supply(&fields),
            ("joint_times", _) => self.joint_times(&fields),
            ("cut_to_floor" | "cut_level", _) => self.cut_level(&fields),
            ("defect", Within::Fields(stock)) => {
                let both = [Some(fields.need("along")?), fields.get("across")];
                let value =
                    Value::list(both.into_iter().flatten().map(|one| one.value.clone()).collect());
                let given = crate::language::elaborate::eval::fields::Given { value, span };
                stock.all.push(Field { slot: stock.allowed.len(), name_span: span, given });
                Ok(())
            }
            (_, within) => self.edit(action, fields, within),
        }
    }

    fn require(&mut self, fields: &Fields) -> Outcome<()> {
        let (condition, message) = (fields.need("condition")?, fields.need("message")?);
        let Value::Text(text) = &message.value else {
            return fail(message.wrong("text in quotes"));
        };

        let holds = self.work.tabulate(fields, |fields| fields.need("condition")?.truth())?;
        if holds.as_fixed() == Some(&true) {
            return Ok(());
        }

        let label = if holds.as_fixed().is_some() {
            "this is false"
        } else {
            "this is false for some choices"
        };

        fail(
            Diagnostic::error(&codes::REQUIREMENT, &**text)
                .label(condition.span, label)
                .help("change the design so that this holds"),
        )
    }

    /// Holds a failure back until it is known whether the design keeps the variant.
    fn require_of_variant(
        &mut self,
        fields: &Fields,
        connector: QuestionId,
        name: &str,
    ) -> Outcome<()> {
        let error = match self.require(fields) {
            Err(Fault::New(error)) if *error.code == codes::REQUIREMENT => *error,
            other => return other,
        };
        let help = format!("change the design so that this holds, or rule out `{name}`");
        let error = self.reporter().in_own_text(error.help(help));
        let error = self.log.at_its_call(error);

        let variant = self.draft.questions[connector].options.len() as u16;
        self.draft.constraints.refusals.push(Refusal { connector, variant, error });
        Ok(())
    }

    fn grain_run(&mut self, parts: &[&Expr], span: Span) -> Outcome<()> {
        let parts = self.evaluator().seek_all(parts.iter().copied(), Sought::Value)?;
        let parts = self
            .evaluator()
            .flattened(&parts)?
            .iter()
            .map(|one| one.part())
            .collect::<Outcome<_>>()?;
        self.draft.runs.push(GrainRun { parts, span });
        Ok(())
    }

    /// The connector that a call such as `corner(a, b)` makes.
    pub fn called_connector(&mut self, name: &Name, call: &Expr) -> Outcome<Value> {
        match &call.kind {
            ExprKind::Call(edit, _)
                if names().take(EDITS).any(|one| one == edit.text)
                    && self.evaluator().joint_named(edit).is_none() =>
            {
                fail(
                    Diagnostic::error(&codes::WRONG_TYPE, format!("`{}` is an edit, not a joint", edit.text))
                        .label(edit.span, "changes one part")
                        .help("use a joint such as `corner(a.end, b.start)` and `pin` the variant that you want, or put the edit on a line of its own"),
                )
            }
            ExprKind::Call(..) => self.connector(name, |this, within| this.act(call, within)),
            ExprKind::Error => Err(Fault::Known),
            _ => fail(
                Diagnostic::error(&codes::WRONG_TYPE, "expected a joint and its arguments")
                    .label(call.span, "not a call")
                    .help("write something like `corner(top.end, right.start)`"),
            ),
        }
    }
}
