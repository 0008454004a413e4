//! The parts that the design wants, and which of them have been made.

use rustc_hash::FxHashMap;

use super::fit::{Template, Turns};
use super::{Fault, Place, TOLERANCE, did_you_mean};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Feature, Plane, Side, Turn};
use crate::design::{Design, MaterialKind, PartId};
use crate::plan::{Body, Bought, Made, Mouth, PartIndex, Piece, Recess, Worked, codes};

/// How many missing or unfinished parts are named before the rest are left out.
const MOST_REPORTED: usize = 10;

pub struct Parts<'a> {
    design: &'a Design,
    names: FxHashMap<&'a str, PartId>,
    templates: Vec<Template>,
    /// One for each piece of each part, in order.
    slots: Vec<Slot>,
    /// Where each part's slots begin, and where the last part's end.
    starts: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Slot {
    template: usize,
    made: Option<(PartIndex, Turns)>,
}

impl<'a> Parts<'a> {
    pub fn new(design: &'a Design, choice: &[u16]) -> Result<Self, Diagnostic> {
        let mut templates = Vec::new();
        let mut slots = Vec::new();
        let mut starts = vec![0];
        for part in 0..design.parts.len() {
            for blank in design.blanks(part, choice)? {
                let slot = Slot { template: templates.len(), made: None };
                slots.extend(std::iter::repeat_n(slot, blank.count as usize));
                templates.push(Template::new(design, blank));
            }
            starts.push(slots.len());
        }

        let names = design.parts.iter().enumerate().map(|(id, part)| (part.name.as_str(), id));
        Ok(Self { design, names: names.collect(), templates, slots, starts })
    }

    /// The part and the slot that `piece` names.
    fn find(&self, piece: &Piece) -> Result<(PartId, usize), Diagnostic> {
        let Piece::Part { name, number } = piece else {
            return Err(Diagnostic::error(&codes::WRONG_PIECE, format!("`{piece}` is not a part"))
                .help("a part's name starts with `@`, and it gets that name when fully sawn"));
        };

        let Some(&part) = self.names.get(name.as_str()) else {
            let error =
                Diagnostic::error(&codes::EXTRA_PART, format!("the design has no part `{name}`"));
            return Err(did_you_mean(error, name, self.design.parts.iter().map(|part| &part.name)));
        };

        let count = self.starts[part + 1] - self.starts[part];
        match number.map(|number| number as usize) {
            None if count == 1 => Ok((part, self.starts[part])),
            Some(number) if (1..=count).contains(&number) => {
                Ok((part, self.starts[part] + number - 1))
            }
            _ => {
                let message = format!("the design has no `{piece}`");
                let error = Diagnostic::error(&codes::EXTRA_PART, message)
                    .label(self.design.parts[part].span, format!("{count} wanted"));
                let names = [1, count.max(1)].map(|number| self.piece(part, number - 1));
                Err(match count {
                    0 => error,
                    1 => error.help(format!("write `{}`", names[0])),
                    _ => error.help(format!("they are `{}` to `{}`", names[0], names[1])),
                })
            }
        }
    }

    fn piece(&self, part: PartId, index: usize) -> Piece {
        let is_alone = self.starts[part + 1] - self.starts[part] == 1;
        let number = (!is_alone).then_some(index as u32 + 1);
        Piece::Part { name: self.design.parts[part].name.clone(), number }
    }

    /// Takes `body`, which was last known as `id`, for the part `piece`.
    pub fn accept(
        &mut self,
        piece: &Piece,
        (id, body): (String, Body),
        (stock, bought): (usize, &mut Bought),
        step: usize,
    ) -> Result<PartIndex, Diagnostic> {
        let design = self.design;
        let (part, slot) = self.find(piece)?;
        let template = &self.templates[self.slots[slot].template];
        if self.slots[slot].made.is_some() {
            return Err(Diagnostic::error(&codes::EXTRA_PART, format!("`{piece}` is made twice")));
        }

        if template.blank.material != bought.material {
            let [wanted, found] =
                [template.blank.material, bought.material].map(|id| &design.materials[id].name);
            let message = format!("`{piece}` is cut from {found}");
            return Err(Diagnostic::error(&codes::WRONG_MATERIAL, message)
                .label(design.parts[part].span, format!("it is to be {wanted}")));
        }

        let turns = template.fits(&body);
        let Some(turn) = turns.iter().next() else {
            return Err(template.misfit(design, &design.parts[part], piece, &body));
        };

        check_sound(design, piece, &body, bought)?;
        let index = PartIndex { stock, part: bought.parts.len() };
        let count = self.starts[part + 1] - self.starts[part];

        bought.parts.push(Made {
            part,
            name: design.parts[part].name.clone(),
            number: (count > 1).then_some((slot - self.starts[part]) as u32 + 1),
            piece: id,
            size: template.blank.shape.size,
            turn,
            body,
            features: Vec::new(),
            workings: Vec::new(),
            step,
        });

        self.slots[slot].made = Some((index, turns));
        Ok(index)
    }

    /// Where the finished blank `piece` is.
    pub fn finished(&self, piece: &Piece) -> Result<PartIndex, Diagnostic> {
        let (index, _) = self.slots[self.find(piece)?.1].made.ok_or_else(|| {
            Diagnostic::error(&codes::WRONG_PIECE, format!("`{piece}` has not been sawn yet"))
        })?;
        Ok(index)
    }

    /// The place of a part's first piece, and the ways that it may lie there.
    pub fn first(&self, part: PartId) -> Option<(PartIndex, Turns)> {
        self.slots[self.starts[part]..self.starts[part + 1]].first()?.made
    }

    /// Adds a channel or a hole, which also tells more of how the blank lies.
    pub fn hollow(
        &mut self,
        piece: &Piece,
        made: &mut Made,
        recess: Recess,
    ) -> Result<(), Diagnostic> {
        let (part, slot) = self.find(piece)?;
        let Slot { template, made: state } = &mut self.slots[slot];
        let template = &self.templates[*template];

        if let Some((_, turns)) = state {
            let is_wanted =
                |turn| template.hollows.made_by(&recess, &made.body, turn).next().is_some();
            *turns = turns.filtered(is_wanted);
            if !turns.is_empty() {
                made.features.push(recess);
                return Ok(());
            }
        }

        let what = match recess.mouth {
            Mouth::Channel { kind, .. } => kind.name(),
            Mouth::Hole { .. } => "hole",
        };
        let remark = match template.blank.shape.features.len() {
            0 => "it has no channel or hole",
            _ if template.blank.show.is_some() => "its own differ, or would be on the wrong face",
            _ => "its channels and holes differ in place, width or depth",
        };
        Err(Diagnostic::error(&codes::WRONG_FEATURE, format!("`{piece}` has no such {what}"))
            .label(self.design.parts[part].span, remark))
    }

    /// Adds a working, which also tells more of how the blank lies.
    pub fn work(
        &mut self,
        piece: &Piece,
        made: &mut Made,
        worked: Worked,
    ) -> Result<(), Diagnostic> {
        let (part, slot) = self.find(piece)?;
        let Slot { template, made: state } = &mut self.slots[slot];
        let template = &self.templates[*template];

        if let Some((_, turns)) = state {
            *turns = turns.filtered(|turn| template.worked(&worked.working, turn).next().is_some());
            if !turns.is_empty() {
                made.workings.push(worked);
                return Ok(());
            }
        }

        let noun = worked.working.form.noun();
        let remark = match template.blank.shape.workings().any(|one| one.form.noun() == noun) {
            true if template.blank.show.is_some() => {
                "its own differs, or would be on the wrong face"
            }
            true => "its own differs in place or size",
            false => "it has none",
        };
        Err(Diagnostic::error(&codes::WRONG_FEATURE, format!("`{piece}` has no such {noun}"))
            .label(self.design.parts[part].span, remark))
    }

    /// Checks that every part is made and has all of its features.
    pub fn finish(&mut self, stock: &mut [Bought]) -> Vec<Fault> {
        let mut faults = Vec::new();
        for part in 0..self.design.parts.len() {
            let mut slots = self.starts[part]..self.starts[part + 1];
            faults.extend(slots.find_map(|slot| self.settle(slot, part, stock).err()));
            if faults.len() == MOST_REPORTED {
                break;
            }
        }
        faults
    }

    fn settle(&mut self, slot: usize, part: PartId, stock: &mut [Bought]) -> Result<(), Fault> {
        let span = self.design.parts[part].span;
        let name = |parts: &Self| parts.piece(part, slot - parts.starts[part]);
        let Some((index, turns)) = self.slots[slot].made else {
            let all = &self.slots[self.starts[part]..self.starts[part + 1]];
            let made = all.iter().filter(|slot| slot.made.is_some()).count();
            let message = format!("`{}` is never made", name(self));
            let error = Diagnostic::error(&codes::MISSING_PART, message)
                .label(span, format!("{} wanted, {made} made", all.len()));
            return Err(Place::End.fault(error));
        };

        let template = &self.templates[self.slots[slot].template];
        if template.blank.shape.features.is_empty() {
            return Ok(());
        }

        let made = &mut stock[index.stock].parts[index.part];
        let lacking = |turn: Turn| {
            let mut left: Vec<_> = template.blank.shape.features.iter().map(Some).collect();
            for recess in &made.features {
                template.hollows.made_by(recess, &made.body, turn).for_each(|at| left[at] = None);
            }
            for Worked { working, .. } in &made.workings {
                template.worked(working, turn).for_each(|at| left[at] = None);
            }
            left.into_iter().flatten().next()
        };

        let complete = turns.filtered(|turn| lacking(turn).is_none());
        let Some(turn) = complete.iter().next() else {
            let what = turns.iter().find_map(lacking).map_or("feature", Feature::noun);
            let message = format!("`{}` lacks a {what}", name(self));
            let wanted = template.blank.shape.features.len();
            let cut = made.features.len() + made.workings.len();
            let error = Diagnostic::error(&codes::WRONG_FEATURE, message)
                .label(span, format!("features: {wanted} wanted, {cut} made"));
            return Err(Place::Step(made.step).fault(error));
        };

        made.turn = turn;
        self.slots[slot].made = Some((index, complete));
        Ok(())
    }
}

/// Refuses a part that reaches into its stock's trim or a defect.
pub fn check_sound(
    design: &Design,
    piece: &Piece,
    body: &Body,
    of: &Bought,
) -> Result<(), Diagnostic> {
    // Its pieces were checked as they were glued.
    if of.is_glue_up() {
        return Ok(());
    }

    let offer = &design.stock[of.offer];
    let unsound = |what: &str, remark: String| {
        let message = format!("`{piece}` reaches into {what} of `{}`", of.name);
        Err(Diagnostic::error(&codes::UNSOUND_WOOD, message).label(offer.span, remark))
    };
    let is_sheet = design.materials[of.material].kind == MaterialKind::Sheet;
    let ((low, high), margin) = (body.bounds(), offer.trim.to_nm() - TOLERANCE);
    let in_trim = |axis: usize| low[axis] < margin || high[axis] > of.size[axis].to_nm() - margin;
    if in_trim(0) || (is_sheet && in_trim(1)) {
        return unsound("the trim", format!("its trim is {}", design.unit.exact(offer.trim)));
    }

    for defect in &offer.defects {
        let walls = [Side::Start, Side::End, Side::Near, Side::Far].into_iter();
        let mut walls = walls.zip(defect.x.into_iter().chain(defect.y));
        let overlap = walls.try_fold(body.clone(), |body, (side, at)| {
            body.inside(&Plane::square(side, at.to_nm()).raised(-TOLERANCE))
        });
        if overlap.is_some() {
            let [from, to] = defect.x.map(|at| design.unit.exact(at));
            return unsound("a defect", format!("it has one from {from} to {to}"));
        }
    }
    Ok(())
}
