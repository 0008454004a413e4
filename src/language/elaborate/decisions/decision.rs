//! Turns questions into decisions: applies pins, rule-outs, `--fix`, ties and `--as-drawn`.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::base::diagnostic::{Diagnostic, Span, closest, listed};
use crate::base::sort::Sorted;
use crate::design::{Answers, Decision, QuestionId};
use crate::language::elaborate::codes;
use crate::language::elaborate::declare::question::{Question, Restriction, Variant};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Outcome, fail, past_limit};
use crate::language::elaborate::finish::Finisher;
use crate::language::elaborate::work::MAX_OPTIONS;
use crate::language::syntax::literal;

/// Questions that are answered together.
#[derive(Default)]
pub struct Group {
    pub questions: Vec<QuestionId>,
    /// Each way to answer them: an option for each question.
    pub rows: Vec<Vec<u16>>,
}

/// Every question is in one group. A group that was merged into another is left empty.
pub struct Groups {
    pub all: Vec<Group>,
    /// For each question, its group and its column there.
    pub homes: Vec<(usize, usize)>,
}

impl Groups {
    /// Joins the groups of two questions, keeping the rows whose options for them `agree`.
    fn join(
        &mut self,
        a: QuestionId,
        b: QuestionId,
        agree: impl Fn(u16, u16) -> bool,
    ) -> Option<usize> {
        let ((into, a_column), (from, b_column)) = (self.homes[a], self.homes[b]);
        if into == from {
            self.all[into].rows.retain(|row| agree(row[a_column], row[b_column]));
            return Some(into);
        }

        let other = std::mem::take(&mut self.all[from]);
        let group = &mut self.all[into];
        let pairs = group.rows.iter().cartesian_product(&other.rows);
        let pairs = pairs.filter(|(left, right)| agree(left[a_column], right[b_column]));
        group.rows =
            pairs.take(MAX_OPTIONS + 1).map(|(left, right)| [&left[..], right].concat()).collect();
        for question in other.questions {
            self.homes[question] = (into, group.questions.len());
            group.questions.push(question);
        }

        (group.rows.len() <= MAX_OPTIONS).then_some(into)
    }
}

impl Finisher<'_> {
    pub fn decide(&mut self) -> Outcome<(Vec<Decision>, Vec<Answers>)> {
        self.add_fixes();
        let restrictions = std::mem::take(&mut self.draft.constraints.restrictions);
        let group = |(question, asked): (usize, &Question)| Group {
            questions: vec![question],
            rows: (0..asked.options.len() as u16).map(|option| vec![option]).collect(),
        };
        let all = self.draft.questions.iter().enumerate().map(group).collect_vec();

        let mut groups = Groups { homes: (0..all.len()).map(|group| (group, 0)).collect(), all };
        let mut pinned = vec![false; self.draft.questions.len()];
        for restriction in &restrictions {
            pinned[restriction.question] |= restriction.keeps;
            let outcome =
                self.draft.apply(restriction, &restrictions, &mut groups.all[restriction.question]);
            outcome.unwrap_or_else(|fault| self.fault(fault));
        }

        for (questions, span) in std::mem::take(&mut self.draft.constraints.ties) {
            self.apply_tie(&questions, span, &mut groups).unwrap_or_else(|fault| self.fault(fault));
        }

        for Group { questions, rows } in &mut groups.all {
            let is_on_request = |(&asked, &option): (&usize, &u16)| {
                self.draft.questions[asked].options[usize::from(option)].is_on_request
            };
            if !questions.iter().any(|&asked| pinned[asked]) {
                rows.retain(|row| !questions.iter().zip(row).any(is_on_request));
            }
        }

        self.avoid_clashes(&mut groups)?;
        self.decisions(groups)
    }

    fn add_fixes(&mut self) {
        for (name, option) in &self.narrowing.fix {
            let file = self.sources.add("<--fix>", format!("{name}={option}"));
            let part = |start: usize, length: usize| Span {
                file,
                start: start as u32,
                end: (start + length) as u32,
            };

            let name_span = part(0, name.len());
            let span = part(name.len() + 1, option.len());
            let Some(question) = self.draft.questions.iter().position(|asked| asked.name == *name)
            else {
                let known = self.draft.questions.iter().map(|asked| asked.name.as_str());
                self.report(unknown_outside("connector or choice", name, name_span, known));
                continue;
            };

            let value = match literal::starts(option).then(|| literal::scan(option)) {
                Some((taken, Ok(literal))) if taken == option.len() => {
                    Some(Value::Quantity(literal))
                }
                _ => None,
            };

            let options = vec![(option.clone(), value, span)];
            self.draft.constraints.restrictions.push(Restriction {
                question,
                options,
                keeps: true,
                span,
            });
        }
    }

    /// Tied options match by name if one question has all the names of the other, or else in order.
    fn apply_tie(
        &mut self,
        questions: &[QuestionId],
        span: Span,
        groups: &mut Groups,
    ) -> Outcome<()> {
        for &other in questions.iter().skip(1) {
            let [first, second] = [questions[0], other].map(|asked| &self.draft.questions[asked]);
            let positions: FxHashMap<&str, u16> =
                second.options.iter().map(|one| one.name.as_str()).zip(0..).collect();

            let namesakes = first
                .options
                .iter()
                .map(|one| positions.get(one.name.as_str()).copied())
                .collect_vec();

            let a_count = first.options.len();
            let b_count = second.options.len();
            let shared = namesakes.iter().flatten().count();
            let is_choice = first.options.iter().any(|one| one.value.is_some());
            let by_name =
                shared == a_count.min(b_count) || a_count != b_count || (is_choice && shared > 0);
            let agree = |a: u16, b: u16| {
                if by_name { namesakes[usize::from(a)] == Some(b) } else { a == b }
            };
            let sizes =
                [questions[0], other].map(|asked| groups.all[groups.homes[asked].0].rows.len());
            self.work.spend(sizes[0] * sizes[1] / 50 + a_count + b_count, span)?;

            let group = groups.join(questions[0], other, agree).ok_or_else(|| too_tangled(span))?;
            if groups.all[group].rows.is_empty() && !sizes.contains(&0) {
                let label =
                    format!("it shares none with `{}`", self.draft.questions[questions[0]].name);
                return fail(
                    no_option(&self.draft.questions[other], span)
                        .label(self.draft.questions[other].span, label),
                );
            }
        }
        Ok(())
    }

    fn decisions(&self, groups: Groups) -> Outcome<(Vec<Decision>, Vec<Answers>)> {
        let mut answers = vec![Answers::default(); self.draft.questions.len()];
        let mut decisions = Vec::new();
        let groups = groups.all.into_iter().filter(|group| !group.questions.is_empty());
        for Group { questions, mut rows } in
            groups.stable_sorted_by_key(|group| group.questions.iter().min().copied())
        {
            let first = &self.draft.questions[questions[0]];
            if rows.is_empty() {
                return if self.log.faults() > 0 {
                    Err(crate::language::elaborate::fault::Fault::Known)
                } else {
                    fail(no_option(first, first.span))
                };
            }

            if self.narrowing.as_drawn {
                rows.truncate(1);
            }

            for (column, &asked) in questions.iter().enumerate() {
                answers[asked] = Answers {
                    decision: decisions.len(),
                    column,
                    options: rows.iter().map(|row| row[column]).collect(),
                    rigidities: self.draft.questions[asked]
                        .options
                        .iter()
                        .map(|it| it.rigidity)
                        .collect(),
                    span: self.draft.questions[asked].span,
                };
            }

            let name = |(&asked, &option): (&usize, &u16)| {
                self.draft.questions[asked].options[usize::from(option)].name.clone()
            };

            decisions.push(Decision {
                names: questions
                    .iter()
                    .map(|&asked| self.draft.questions[asked].name.clone())
                    .collect(),
                options: rows
                    .iter()
                    .map(|row| questions.iter().zip(row).map(name).collect())
                    .collect(),
                span: first.span,
            });
        }

        Ok((decisions, answers))
    }
}

impl Draft {
    fn apply(
        &self,
        restriction: &Restriction,
        all: &[Restriction],
        group: &mut Group,
    ) -> Outcome<()> {
        let asked = &self.questions[restriction.question];
        let mut named = Vec::new();
        for (name, value, span) in &restriction.options {
            let is_it = |option: &Variant| match (&option.value, value) {
                (Some(Value::Quantity(a)), Some(Value::Quantity(b)))
                    if a.dimension == b.dimension =>
                {
                    a.amount == b.amount || option.name == *name
                }
                _ => option.name == *name,
            };
            let Some(option) = asked.options.iter().position(is_it) else {
                let known = asked.options.iter().map(|option| option.name.as_str());
                let error = Diagnostic::error(
                    &codes::UNKNOWN_NAME,
                    format!("`{}` has no option `{name}`", asked.name),
                )
                .label(*span, "not one of its options")
                .help(format!("it can be {}", listed(known.clone(), "or")));
                return fail(if value.is_some() {
                    error
                } else {
                    error.suggest(*span, name, known)
                });
            };

            named.push(option as u16);
        }

        let stays = |row: &Vec<u16>| named.contains(&row[0]) == restriction.keeps;
        if !group.rows.iter().any(stays) {
            let earlier = all.iter().take_while(|other| !std::ptr::eq(*other, restriction));
            let earlier = earlier.filter(|other| other.question == restriction.question);
            let error = no_option(asked, restriction.span);
            return fail(
                earlier
                    .take(4)
                    .fold(error, |error, other| error.label(other.span, "this rules out others")),
            );
        }

        group.rows.retain(stays);
        Ok(())
    }
}

/// The error for a name on the command line that the design lacks.
pub fn unknown_outside<'a>(
    what: &str,
    name: &str,
    span: Span,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Diagnostic {
    let help = match (closest(name, known.clone()), known.clone().next()) {
        (Some(meant), _) => format!("did you mean `{meant}`?"),
        (None, Some(_)) => format!("it has {}", listed(known, "and")),
        (None, None) => "it has none at all".to_owned(),
    };
    Diagnostic::error(&codes::UNKNOWN_NAME, format!("the design has no {what} `{name}`"))
        .label(span, "not declared")
        .help(help)
}

fn no_option(asked: &Question, span: Span) -> Diagnostic {
    Diagnostic::error(&codes::NO_OPTION, format!("`{}` is left with no option", asked.name))
        .label(span, "nothing is left after this")
        .help("remove a `pin`, a `rule_out`, a `tie` or a `--fix`")
}

fn too_tangled(span: Span) -> Diagnostic {
    past_limit(span, "10,000 options for connectors that depend on each other", "pin some of them")
}
