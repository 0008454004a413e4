//! What a design, its shop and the command line ask of the joints that are to be found.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::joinery::MOST_FAULTS;
use crate::base::diagnostic::{Diagnostic, Span};
use crate::base::units::Length;
use crate::design::placement::{Edit, Joint, Kit, Wish};
use crate::design::{Design, PartId, QuestionId, Table, Tool, ToolKind};
use crate::language::elaborate::codes;
use crate::language::elaborate::declare::meeting::{Meeting, unknown_joint};
use crate::language::elaborate::declare::question::Restriction;
use crate::language::elaborate::fault::{Outcome, fail};
use crate::language::elaborate::finish::Finisher;

/// What is asked of the meetings of one name.
pub struct Asked {
    /// Unless they are left to the joints that any overlap has.
    pub wish: Option<Table<Wish>>,
    pub is_pinned: bool,
    pub drawn: Option<(Joint, Span)>,
    /// Where the joints are asked for.
    pub span: Span,
}

impl Asked {
    /// The variants that come first, in order.
    pub fn order(&self) -> Vec<Joint> {
        let wished = self.wish.iter().flat_map(|wish| &wish.entries()[0].joints);
        self.drawn.iter().map(|(joint, _)| joint).chain(wished).copied().collect()
    }
}

impl Finisher<'_> {
    /// For each named meeting, what its `join`, its pins and `--fix` ask.
    pub(super) fn asked(&self) -> Outcome<Vec<Asked>> {
        let pins = self.draft.constraints.restrictions.iter().filter(|one| one.keeps);
        let pins = pins.into_group_map_by(|pin| pin.question);
        let fixes: FxHashMap<&str, Joint> = self.worked_fixes().collect();

        let asked = |meeting: &Meeting| {
            let pins = pins.get(&meeting.connector).map_or(&[][..], Vec::as_slice);
            let fix = fixes.get(self.draft.questions[meeting.connector].name.as_str());
            asked(meeting, pins, fix.copied())
        };
        self.draft.placement.meetings.iter().map(asked).collect()
    }

    /// The `--fix`es that name a joint which is found only when it is asked for.
    fn worked_fixes(&self) -> impl Iterator<Item = (&str, Joint)> {
        self.narrowing.fix.iter().filter_map(|(name, option)| {
            Some((name.as_str(), Joint::named(option).filter(|joint| !joint.comes_unasked())?))
        })
    }

    /// Takes `--fix leg+apron=tenoned` for a `meeting` of those two parts.
    pub(super) fn name_fixed_meetings(&mut self) -> Outcome<()> {
        let names = self.worked_fixes().map(|(name, _)| name.to_owned()).unique().collect_vec();
        for name in names {
            let placed = |wanted: &str| {
                let mut placed = self.draft.placement.scene.poses.keys().copied();
                placed.find(|&part| self.draft.parts[part].name == wanted)
            };
            let parts = name.split_once('+').and_then(|(a, b)| Some([placed(a)?, placed(b)?]));
            let is_known = self.draft.questions.iter().any(|asked| asked.name == name);
            let Some(parts) = parts.filter(|_| !is_known) else { continue };

            let span = self.draft.parts[parts[1]].span;
            let connector = self.draft.ask(name, span)?;
            let roles = parts.map(|part| vec![part]).into();
            let meeting = Meeting { connector, roles, wish: None, drawn: None, span };
            self.draft.placement.meetings.push(meeting);
        }
        Ok(())
    }

    pub(super) fn kit(&self) -> Kit {
        if self.narrowing.plain_joints || self.draft.placement.scene.poses.is_empty() {
            return Kit::default();
        }
        // A fault in the tools is reported when the design takes them.
        let tools = self.shop.tools().unwrap_or_default();
        let of = |kinds: &'static [ToolKind]| {
            tools.iter().filter(move |tool| kinds.contains(&tool.kind))
        };
        let reach = |tool: &Tool| tool.max_depth.unwrap_or(Length(i64::MAX));

        Kit {
            narrowest_groove: of(&[ToolKind::Router]).map(|router| router.kerf).min(),
            can_notch: of(&[ToolKind::Jigsaw, ToolKind::Router]).next().is_some(),
            deepest_lap: of(&[ToolKind::TableSaw]).map(reach).max().unwrap_or_default(),
        }
    }

    /// The connectors whose variants the design or the command line has chosen.
    pub fn pinned(&self) -> FxHashSet<QuestionId> {
        let fixed: FxHashSet<&str> =
            self.narrowing.fix.iter().map(|(name, _)| name.as_str()).collect();
        let fixed =
            self.draft.questions.iter().positions(|asked| fixed.contains(asked.name.as_str()));
        let pins = self.draft.constraints.restrictions.iter().filter(|one| one.keeps);

        let meetings = self.draft.placement.meetings.iter();
        let said = meetings.filter(|one| one.wish.is_some() || one.drawn.is_some());
        pins.map(|pin| pin.question).chain(said.map(|one| one.connector)).chain(fixed).collect()
    }

    /// Warns of the parts that found joints split as drawn, where nobody has said that they may.
    pub fn warn_of_splits(&mut self, design: &Design, pinned: &FxHashSet<QuestionId>) {
        let as_drawn = design.as_drawn();
        let answer = |question| design.answer(question, &as_drawn);
        let splitter = |part: PartId| {
            design.recipes[part].joins.iter().find_map(|join| {
                let (asked, is) = join.when.filter(|(asked, _)| !pinned.contains(asked))?;
                let splits = join.edits.get(answer).iter().any(|it| matches!(it, Edit::Split(_)));
                (answer(asked) == is && splits).then_some((part, asked))
            })
        };

        let split = design.scene.poses.keys().filter_map(|&part| splitter(part));
        let split = split.unique_by(|&(part, _)| design.parts[part].span).take(MOST_FAULTS);
        for (part, asked) in split.collect_vec() {
            let is_this = |(pair, table): &(&[PartId; 2], &Table<f64>)| {
                pair.contains(&part) && table.questions().contains(&asked)
            };
            let pair = design.scene.rigidities.iter().find(is_this).map(|(pair, _)| *pair);
            let other = pair.map_or(part, |[a, b]| if a == part { b } else { a });
            let [name, through] = [part, other].map(|it| &design.parts[it].name);

            let message = format!("`{name}` is sawn in two, for `{through}` to pass");
            let warning = Diagnostic::warning(&codes::SPLIT, message)
                .label(design.parts[part].span, "no notch or lap will keep this whole")
                .help(format!("if that is meant, write `join({through}, {name}, a_through)`"));
            self.report(warning);
        }
    }
}

fn asked(meeting: &Meeting, pins: &[&Restriction], fix: Option<Joint>) -> Outcome<Asked> {
    let words = pins.iter().flat_map(|pin| &pin.options);
    if let Some((word, _, span)) =
        words.clone().find(|(word, ..)| Joint::meant_by(word).is_some_and(Joint::is_worked))
    {
        return fail(unknown_joint(word, *span));
    }

    let joints = words.filter_map(|(word, ..)| Joint::named(word)).chain(fix);
    let joints = meeting
        .drawn
        .map(|(joint, _)| joint)
        .filter(|it| !it.comes_unasked())
        .into_iter()
        .chain(joints);
    let joints = joints.unique().collect_vec();
    let is_wished = meeting.roles.len() == 2 && joints.iter().any(|joint| joint.is_worked());
    let wish = is_wished.then(|| Table::fixed(Wish { joints, ..Wish::default() }));

    let is_join = meeting.wish.is_some();
    Ok(Asked {
        wish: meeting.wish.clone().or(wish),
        is_pinned: is_join || is_wished || !pins.is_empty(),
        drawn: meeting.drawn,
        span: pins.first().filter(|_| !is_join).map_or(meeting.span, |pin| pin.span),
    })
}
