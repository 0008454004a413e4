//! Asks for the joints of one placed design.

use itertools::Itertools;

use super::wishes::Asked;
use crate::base::diagnostic::Diagnostic;
use crate::base::units::Unit;
use crate::design::placement::{
    self, Clash, Edit, Kit, Meeting, Member, MemberId, Named, Piece, Request, Variant, Written,
};
use crate::design::{Change, MaterialKind, PartId, QuestionId, Shaping};
use crate::language::elaborate::codes;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::{Fault, Outcome};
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
    /// What is asked of each meeting that the design names.
    pub named: Vec<Asked>,
    pub kit: Kit,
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
        let mut member =
            Member::new(piece, *self.placement.scene.poses[&part].get(answer), is_sheet);
        member.show = recipe.drawing.get(answer).show;
        Ok(member)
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
        let named = self.placement.meetings.iter().zip(&layout.named).map(|(one, asked)| Named {
            roles: one.roles.iter().map(roles).collect(),
            wish: asked.wish.as_ref().map(|wish| wish.get(answer).clone()),
            is_pinned: asked.is_pinned,
        });
        let levels = self.placement.levels.iter();
        let levels =
            levels.filter_map(|it| Some((layout.member(it.part)?, *it.height.get(answer))));

        let request = Request {
            members,
            written: connectors,
            named: named.collect(),
            levels: levels.collect(),
            kit: layout.kit,
            unit: *unit,
            most_meetings: MAX_CONNECTORS,
        };

        match placement::find(request) {
            Ok(placement::Joinery { fitted, mut meetings, clashes, doubts }) => {
                let variants = meetings.iter_mut().flat_map(|meeting| &mut meeting.variants);
                variants.for_each(Variant::shed);
                let doubts = doubts.into_iter().take(MOST_FAULTS);
                let warnings = doubts.map(|doubt| self.warning(doubt, layout, &written)).collect();
                Ok(Jointed { fitted, meetings, written, clashes, warnings })
            }
            Err(faults) => {
                let worded =
                    faults.into_iter().map(|fault| self.worded(fault, layout, &written, answer));
                Err(worded.take(MOST_FAULTS).map(Fault::from).collect())
            }
        }
    }
}
