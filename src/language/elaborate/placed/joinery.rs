//! Asks for the joints of one placed design, and words what is wrong with it.

use itertools::Itertools;

use crate::base::diagnostic::{Diagnostic, Span, listed};
use crate::base::units::{Length, Unit};
use crate::design::placement::{
    self, Clash, Doubt, Edit, Meeting, Member, MemberId, Piece, Request, Written,
};
use crate::design::{Change, MaterialKind, PartId, QuestionId, Shaping};
use crate::language::elaborate::codes;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::{Fault, Outcome, past_limit};
use crate::language::elaborate::work::MAX_CONNECTORS;

/// The options taken by the choices that bear on placed parts.
pub type Answer<'a> = &'a dyn Fn(QuestionId) -> usize;

/// The most faults that are reported for one design.
pub const MOST_FAULTS: usize = 10;

/// What is the same in every design. A member is a part's position in `parts`.
pub struct Layout {
    pub parts: Vec<PartId>,
    /// The written connectors that edit only placed parts.
    pub written: Vec<WrittenConnector>,
    pub unit: Unit,
}

pub struct WrittenConnector {
    pub question: QuestionId,
    pub members: Vec<MemberId>,
    /// The variants that no pin rules out.
    pub options: Vec<usize>,
}

/// The joints of one design.
pub struct Jointed {
    pub fitted: Vec<Vec<Edit>>,
    /// The written connectors, and after them the meetings found.
    pub meetings: Vec<Meeting>,
    /// Each written connector's question, and the option that each of its variants is.
    pub written: Vec<(QuestionId, Vec<usize>)>,
    pub clashes: Vec<Clash>,
    pub warnings: Vec<Diagnostic>,
}

impl Layout {
    pub fn member(&self, part: PartId) -> Option<MemberId> {
        self.parts.binary_search(&part).ok()
    }
}

impl Draft {
    /// The blanks of a part at its finished size, with no connector's edits but those of `variant`.
    fn pieces(
        &self,
        part: PartId,
        variant: Option<(QuestionId, usize)>,
        unit: Unit,
        answer: Answer,
    ) -> Result<Vec<Piece>, Diagnostic> {
        let recipe = &self.recipes[part];
        let drawing = &recipe.drawing.get(answer).finished();
        let made = recipe.edits.iter().filter(|edit| edit.when.is_none() || edit.when == variant);
        let changes = made.map(|edit| (*edit.change.get(answer), edit.span)).collect_vec();
        let material = &self.materials[drawing.material];
        let shaped =
            Shaping { part: &self.parts[part], drawing, material, unit }.apply(&changes)?;
        Ok(shaped.into_iter().map(Piece::from).collect())
    }

    fn placed_member(&self, part: PartId, unit: Unit, answer: Answer) -> Outcome<Member> {
        let recipe = &self.recipes[part];
        let named = &self.parts[part];
        let Ok([piece]) = <[Piece; 1]>::try_from(self.pieces(part, None, unit, answer)?) else {
            let mut edits = recipe.edits.iter().filter(|edit| edit.when.is_none());
            let split = edits.find(|edit| matches!(edit.change.get(answer), Change::Split(_)));
            let message = format!("`{}` is placed, so only a connector can split it", named.name);
            return Err(Diagnostic::error(&codes::MISPLACED, message)
                .label(split.map_or(named.span, |edit| edit.span), "outside any variant")
                .help("place its two pieces as two parts")
                .into());
        };

        let is_sheet =
            self.materials[recipe.drawing.get(answer).material].kind == MaterialKind::Sheet;
        Ok(Member::new(piece, *self.placement.scene.poses[&part].get(answer), is_sheet))
    }

    /// The joints of the design that `answer` picks.
    pub fn jointed(&self, layout: &Layout, answer: Answer) -> Result<Jointed, Vec<Fault>> {
        let Layout { parts, unit, .. } = layout;
        let members = parts.iter().map(|&part| self.placed_member(part, *unit, answer));
        let members = members.collect::<Outcome<_>>().map_err(|fault| vec![fault])?;

        let mut connectors = Vec::new();
        let mut written = Vec::new();
        for WrittenConnector { question, members, options } in &layout.written {
            // A variant that leaves nothing of a part is left out later, with a warning.
            let made = options.iter().filter_map(|&option| {
                let left = members
                    .iter()
                    .map(|&id| self.pieces(parts[id], Some((*question, option)), *unit, answer));
                Some((option, left.collect::<Result<Vec<_>, _>>().ok()?))
            });
            let (options, variants): (Vec<_>, Vec<_>) = made.unzip();
            if !options.is_empty() {
                written.push((*question, options));
                connectors.push(Written { parts: members.clone(), variants });
            }
        }

        let roles =
            |parts: &Vec<PartId>| parts.iter().filter_map(|&one| layout.member(one)).collect();
        let named = self.placement.meetings.iter().map(|one| one.roles.iter().map(roles).collect());

        let request = Request {
            members,
            written: connectors,
            named: named.collect(),
            tape: unit.tape(),
            most_meetings: MAX_CONNECTORS,
        };

        match placement::find(request) {
            Ok(placement::Joinery { fitted, mut meetings, clashes, doubts }) => {
                let variants = meetings.iter_mut().flat_map(|meeting| &mut meeting.variants);
                variants.for_each(|variant| variant.losses = Vec::new());
                let doubts = doubts.into_iter().take(MOST_FAULTS);
                let warnings = doubts.map(|doubt| self.warning(doubt, layout, &written)).collect();
                Ok(Jointed { fitted, meetings, written, clashes, warnings })
            }
            Err(faults) => {
                let worded = faults.into_iter().map(|fault| self.worded(fault, layout, &written));
                Err(worded.take(MOST_FAULTS).map(Fault::from).collect())
            }
        }
    }

    /// A variant of a written connector, as a message names it, and where it is written.
    fn variant_of(
        &self,
        (question, options): &(QuestionId, Vec<usize>),
        variant: usize,
    ) -> (String, Span) {
        let asked = &self.questions[*question];
        let option = &asked.options[options[variant]];
        (format!("`{} = {}`", asked.name, option.name), option.span)
    }

    fn warning(
        &self,
        doubt: Doubt,
        layout: &Layout,
        written: &[(QuestionId, Vec<usize>)],
    ) -> Diagnostic {
        match doubt {
            Doubt::Unhoused(ids) => {
                let parts = ids.iter().map(|&id| layout.parts[id]).collect_vec();
                let message =
                    format!("{} are butted, since a housing would leave a gap", self.names(&parts));
                let warning = Diagnostic::warning(&codes::GAP, message).help(
                    "a dado runs right across its part: draw the other wide enough to fill it, or so that they only touch",
                );
                self.pointing(warning, parts.iter().rev())
            }
            Doubt::StrayHoles { connector, variant, part } => {
                let (name, span) = self.variant_of(&written[connector], variant);
                let parts = [layout.parts[part]];
                let message =
                    format!("{name} drills {} where no other part is", self.names(&parts));
                let warning = Diagnostic::warning(&codes::STRAY_HOLE, message)
                    .label(span, "these holes lead nowhere")
                    .help("check each hole's `at`; a minus on the part's `across` swaps its edges and its faces");
                self.pointing(warning, &parts)
            }
        }
    }

    fn worded(
        &self,
        fault: placement::Fault,
        layout: &Layout,
        written: &[(QuestionId, Vec<usize>)],
    ) -> Diagnostic {
        let parts = |ids: &[MemberId]| ids.iter().map(|&id| layout.parts[id]).collect_vec();
        let variant_of = |connector: usize, variant| self.variant_of(&written[connector], variant);
        match fault {
            placement::Fault::Overlap(ids, [low, high]) => {
                let parts = parts(&ids);
                let text = |at: f64| layout.unit.on_tape(Length::nearest(at));
                let [low, high] = [low, high].map(|corner| corner.map(text).join(", "));
                let message = format!("{} overlap, and no joint resolves it", self.names(&parts));
                let error = Diagnostic::error(&codes::OVERLAP, message).help(format!(
                    "they share the space from ({low}) to ({high}); move one until they only touch, or until it runs right through the other"
                ));
                self.pointing(error, parts.iter().rev())
            }
            placement::Fault::StillOverlap { connector, variant, parts: ids } => {
                let (parts, (name, span)) = (parts(&ids), variant_of(connector, variant));
                let message = format!("{} still overlap with {name}", self.names(&parts));
                let error = Diagnostic::error(&codes::OVERLAP, message)
                    .label(span, "this variant does not clear them")
                    .help("check which ends it names, or remove the connector and let it be found");
                self.pointing(error, &parts)
            }
            placement::Fault::Gap { connector, variant, parts: ids } => {
                let (parts, (name, span)) = (parts(&ids), variant_of(connector, variant));
                let place = if parts.len() > 1 { "between" } else { "at" };
                let message = format!("{name} leaves a gap {place} {}", self.names(&parts));
                let error = Diagnostic::error(&codes::GAP, message)
                    .label(span, "this variant takes wood that nothing replaces")
                    .help("check which ends it names, or remove the connector and let it be found");
                self.pointing(error, &parts)
            }
            placement::Fault::TooMany(id) => too_many(self.parts[layout.parts[id]].span),
        }
    }

    /// The parts' names, as a sentence lists them.
    pub fn names(&self, parts: &[PartId]) -> String {
        listed(parts.iter().map(|&part| self.parts[part].name.as_str()), "and")
    }

    /// Labels where each part is declared.
    pub fn pointing<'p>(
        &self,
        error: Diagnostic,
        parts: impl IntoIterator<Item = &'p PartId>,
    ) -> Diagnostic {
        let parts = parts.into_iter().map(|&part| &self.parts[part]).unique_by(|part| part.span);
        parts.fold(error, |error, part| {
            error.label(part.span, format!("`{}` is placed here", part.name))
        })
    }
}

fn too_many(span: Span) -> Diagnostic {
    past_limit(span, "10,000 connectors and choices", "fewer parts must overlap; split the job")
}
