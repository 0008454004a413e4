//! `meeting` and `join`, which speak of the joints that will be found between placed parts.

use itertools::Itertools;

use super::Elaborator;
use super::action::parameters;
use super::item::Within;
use crate::base::diagnostic::{Diagnostic, Span, listed};
use crate::base::geometry::Side;
use crate::design::placement::{Joint, Wish};
use crate::design::{PartId, QuestionId, Table};
use crate::language::elaborate::codes;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::fault::{Outcome, bad_value, fail};
use crate::language::syntax::tree::{Argument, Expr};

/// The most screws, dowels, tails or fingers in one joint.
const MOST_IN_A_JOINT: i64 = 100;

/// A name for the connector that will be found where some parts meet.
#[derive(Debug)]
pub struct Meeting {
    pub connector: QuestionId,
    /// The parts that may be its `a`, its `b` and perhaps its `c`.
    pub roles: Vec<Vec<PartId>>,
    /// What a `join` asks for.
    pub wish: Option<Table<Wish>>,
    /// The variant that a `meeting` says is as drawn, and where it says so.
    pub drawn: Option<(Joint, Span)>,
    pub span: Span,
}

/// A part's name, as it stands for all that its loops declare.
pub fn without_indices(name: &str) -> String {
    name.split(['[', ']']).step_by(2).collect()
}

/// The error for a word that is the name of no joint.
pub fn unknown_joint(word: &str, span: Span) -> Diagnostic {
    let error = Diagnostic::error(&codes::UNKNOWN_NAME, format!("there is no joint `{word}`"))
        .label(span, "not a variant of placed parts");
    match Joint::meant_by(word).map(Joint::name) {
        Some(meant) => error.help(format!("did you mean `{meant}`?")).fix(span, meant),
        None => {
            let known = Joint::FOR_TWO.map(Joint::name);
            error.help(format!("it can be {}", listed(known, "or"))).suggest(span, word, known)
        }
    }
}

fn joint(word: &Expr, members: usize) -> Outcome<Joint> {
    let Some(name) = word.as_name() else {
        let help = "put two parts first, and then the variants, as in `join(leg, apron, tenoned)`";
        return fail(bad_value(word.span, "expected the name of a variant", help));
    };
    let third = Some(Joint::Through(2)).filter(|it| members > 2 && it.name() == name.text);
    Joint::named(&name.text).or(third).ok_or_else(|| unknown_joint(&name.text, name.span).into())
}

fn wish(joints: &[Joint], fields: &Fields) -> Outcome<Wish> {
    Ok(Wish {
        joints: joints.to_vec(),
        depth: fields.maybe("depth", Given::size)?,
        play: fields.maybe("play", Given::distance)?,
        count: fields.maybe("count", |it| Ok(it.whole(1..=MOST_IN_A_JOINT)? as u32))?,
        from: fields.maybe("from", |it| it.word(&[Side::Face, Side::Underside], Side::name))?,
    })
}

/// The arguments that are the words of variants, and the others.
fn words_apart<'a>(
    arguments: &'a [Argument],
    name: &str,
    first: usize,
) -> (Vec<&'a Expr>, Vec<Argument>) {
    let is_word = |(position, argument): &(usize, &Argument)| {
        argument.name.as_ref().map_or(*position >= first, |own| own.text == name)
    };
    let all = arguments.iter().enumerate();
    let words = all.clone().filter(is_word).map(|(_, argument)| &argument.value);
    (words.collect(), all.filter(|it| !is_word(it)).map(|(_, it)| it.clone()).collect())
}

impl Elaborator<'_> {
    pub fn meeting(
        &mut self,
        connector: QuestionId,
        arguments: &[Argument],
        span: Span,
    ) -> Outcome<()> {
        let (words, others) = words_apart(arguments, "drawn", usize::MAX);
        let fields =
            self.arguments(Fields::new("`meeting`", span, parameters("meeting")), &others)?;
        let roles = self.roles(&fields)?;

        let drawn = words.last().map(|word| Outcome::Ok((joint(word, roles.len())?, word.span)));
        let drawn = drawn.transpose()?;
        self.draft.placement.meetings.push(Meeting { connector, roles, wish: None, drawn, span });
        Ok(())
    }

    pub fn join(&mut self, arguments: &[Argument], span: Span, within: &Within) -> Outcome<()> {
        let (words, others) = words_apart(arguments, "variant", 2);
        let fields = self.arguments(Fields::new("`join`", span, parameters("join")), &others)?;
        let roles = self.roles(&fields)?;

        let joints: Vec<Joint> = words.iter().map(|word| joint(word, 2)).try_collect()?;
        let joints = joints.into_iter().unique().collect_vec();
        if joints.is_empty() {
            let help = "name one or more after the parts, as in `join(leg, apron, tenoned)`";
            return fail(bad_value(span, "this `join` has no variant", help));
        }
        let wish = Some(self.work.tabulate(&fields, |fields| wish(&joints, fields))?);

        let connector = match within {
            Within::Connector(connector) => *connector,
            _ => self.draft.ask_for_join(&roles, span)?,
        };
        self.draft.placement.meetings.push(Meeting { connector, roles, wish, drawn: None, span });
        Ok(())
    }

    fn roles(&mut self, fields: &Fields) -> Outcome<Vec<Vec<PartId>>> {
        let roles = [Some(fields.need("a")?), Some(fields.need("b")?), fields.get("c")];
        let parts = |role| Ok(self.targets(role)?.into_iter().map(|(part, _)| part).collect());
        roles.into_iter().flatten().map(parts).collect()
    }
}

impl Draft {
    /// A connector that is named after the first part of each role, as `leg+apron`.
    fn ask_for_join(&mut self, roles: &[Vec<PartId>], span: Span) -> Outcome<QuestionId> {
        let name = roles.iter().map(|role| without_indices(&self.parts[role[0]].name)).join("+");
        let uses = self.placement.join_names.entry(name.clone()).or_default();
        *uses += 1;

        let name = if *uses == 1 { name } else { format!("{name}~{uses}") };
        self.ask(name, span)
    }

    /// Fails if a connector both names a meeting and says what to cut.
    pub fn check_meetings(&self) -> Outcome<()> {
        let is_written = |one: &&Meeting| {
            let asked = &self.questions[one.connector];
            !asked.options.is_empty() || !asked.parts.is_empty()
        };
        let Some(meeting) = self.placement.meetings.iter().find(is_written) else { return Ok(()) };
        let message = "a connector that names a meeting has no variants or edits of its own";
        fail(bad_value(meeting.span, message, "remove either the `meeting` or the rest"))
    }
}
