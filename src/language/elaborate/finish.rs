//! Checks what needs the whole design, and hands it over.

use std::cmp::Reverse;

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Narrowing;
use super::codes;
use super::decisions::decision::unknown_outside;
use super::declare::rough::yard_boards;
use super::declare::shop::Shop;
use super::draft::Draft;
use super::fault::{Fault, Outcome, duplicate, fail, past_limit};
use super::report::Log;
use super::report::Reporter;
use super::scope::Scopes;
use super::work::Work;
use super::work::{MAX_PIECES, too_many_pieces};
use crate::base::diagnostic::{Diagnostic, Sources, Span};
use crate::base::geometry::Side;
use crate::base::sort::Sorted;
use crate::base::units::{Angle, Unit};
use crate::design::{Change, Design, GrainRun, PartId, contradiction};

/// Turns the draft into a design. It reads no more text, and declares nothing.
pub struct Finisher<'a> {
    pub(super) sources: &'a mut Sources,
    pub(super) narrowing: &'a Narrowing,
    pub(super) scopes: &'a Scopes,
    pub(super) shop: &'a Shop,
    pub(super) draft: &'a mut Draft,
    pub(super) log: &'a mut Log,
    pub(super) work: &'a mut Work,
}

impl Finisher<'_> {
    pub fn fault(&mut self, fault: Fault) {
        Reporter::new(self.log, self.work, self.scopes, self.sources).fault(fault);
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        Reporter::new(self.log, self.work, self.scopes, self.sources).report(diagnostic);
    }

    pub fn finish(&mut self) -> Outcome<Design> {
        self.check_sets();
        self.draft.check_names()?;
        self.complete_images()?;
        self.line_up_fixings()?;
        self.find_connectors()?;
        let pinned = self.pinned();
        let (decisions, questions) = self.decide()?;

        let mut design = Design {
            tools: self.shop.tools()?,
            unit: self.draft.unit(),
            overrides: self
                .narrowing
                .set
                .iter()
                .rev()
                .unique_by(|(name, _)| name)
                .cloned()
                .stable_sorted()
                .collect(),
            parts: std::mem::take(&mut self.draft.parts),
            recipes: std::mem::take(&mut self.draft.recipes),
            runs: std::mem::take(&mut self.draft.runs),
            scene: std::mem::take(&mut self.draft.placement.scene),
            practice: std::mem::take(&mut self.draft.practice),
            decisions,
            questions,
            ..Design::default()
        };

        self.add_materials(&mut design)?;
        super::declare::practice::note_banding(&mut design);
        for (part, recipe) in design.parts.iter_mut().zip(&design.recipes) {
            let open = recipe
                .questions()
                .map(|asked| &design.questions[asked])
                .filter(|one| one.options.len() > 1);
            part.decisions = open.map(|one| one.decision).sorted_unstable().dedup().collect();
        }

        self.add_fittings(&mut design)?;
        self.warn_of_twins(&design);
        self.warn_of_splits(&design, &pinned);

        self.check_refusals(&design)?;
        self.check_joint_edits(&design);
        check_splits(&design)?;
        let mut in_runs = FxHashSet::default();
        let runs = design.runs.iter().map(|run| check_run(&design, run, &mut in_runs));
        let parts = (0..design.parts.len()).map(|part| check_part(&design, part));
        let as_drawn = design.as_drawn();
        let fixings =
            design.scene.poses.keys().map(|&part| design.inspect_fixings(part, &as_drawn));
        let fixings = fixings.chain([design.inspect_joints(&as_drawn)]);
        let errors = parts.chain(runs).chain(fixings).filter_map(Result::err).take(1000);
        errors.for_each(|error| self.report(error));
        if self.log.faults() > 0 { Err(Fault::Known) } else { Ok(design) }
    }

    fn check_sets(&mut self) {
        for (name, value) in &self.narrowing.set {
            if !self.draft.params.contains(name) {
                let file = self.sources.add("<--set>", format!("{name}={value}"));
                let span = Span { file, start: 0, end: name.len() as u32 };
                self.report(unknown_outside(
                    "param",
                    name,
                    span,
                    self.draft.params.iter().map(String::as_str),
                ));
            }
        }
    }

    /// Fails if the design keeps a variant whose `require` is not met.
    fn check_refusals(&mut self, design: &Design) -> Outcome<()> {
        let mut outcome = Ok(());
        for refusal in std::mem::take(&mut self.draft.constraints.refusals) {
            if design.questions[refusal.connector].options.contains(&refusal.variant) {
                self.report(refusal.error);
                outcome = Err(Fault::Known);
            }
        }
        outcome
    }

    /// Keeps only the materials that parts are made of, with their stock.
    fn add_materials(&mut self, design: &mut Design) -> Outcome<()> {
        let mut is_used = vec![false; self.draft.materials.len()];
        let drawings = design.recipes.iter().flat_map(|recipe| recipe.drawing.entries());
        drawings.for_each(|drawing| is_used[drawing.material] = true);
        let used = is_used.into_iter().positions(|is_used| is_used).collect_vec();
        for drawing in design.recipes.iter_mut().flat_map(|recipe| recipe.drawing.entries_mut()) {
            drawing.material = used.partition_point(|&material| material < drawing.material);
        }

        for (index, &declared) in used.iter().enumerate() {
            let mut material = self.draft.materials[declared].clone();
            material.pace = self.shop.pace(&self.shop.materials[declared].fields, &design.tools)?;
            let before = design.stock.len();

            for &offer in &self.shop.offers[declared] {
                let stock = self.draft.lower_stock(
                    self.sources,
                    declared,
                    &self.shop.stock[offer].1.fields,
                )?;
                design.stock.extend(
                    (stock.count != Some(0))
                        .then_some(crate::design::Stock { material: index, ..stock }),
                );
            }

            let fields = &self.shop.materials[declared].fields;
            design.stock.extend(yard_boards(index, &material, fields)?);

            if design.stock.len() == before && !self.work.is_halted() {
                let uses_it = |part: &PartId| {
                    design.recipes[*part].drawing.entries().iter().any(|one| one.material == index)
                };
                let part = &design.parts[(0..design.parts.len()).find(uses_it).unwrap_or_default()];
                let width = if material.width.is_some() { "" } else { "width = …, " };
                self.report(
                    Diagnostic::error(
                        &codes::NO_STOCK,
                        format!("there is no stock of `{}`", material.name),
                    )
                    .label(part.span, format!("`{}` is made of it", part.name))
                    .help(format!(
                        "say what can be had: `stock {} {{ length = …, {width}price = … }}`",
                        material.name
                    )),
                );
            }

            design.materials.push(material);
        }

        unique(design.materials.iter().map(|material| (material.name.as_str(), material.span)))
    }
}

impl Draft {
    /// The unit that most parts are written in.
    pub fn unit(&self) -> Unit {
        let mut votes = [0; 3];
        self.part_units.iter().for_each(|&unit| votes[unit as usize] += 1);
        let first = self.part_units.iter().min_by_key(|&&unit| Reverse(votes[unit as usize]));
        first.copied().unwrap_or_default()
    }

    /// Each file has names of its own, but a plan names the parts and connectors of them all.
    fn check_names(&self) -> Outcome<()> {
        unique(self.parts.iter().map(|part| (part.name.as_str(), part.span)))?;
        unique(self.questions.iter().map(|asked| (asked.name.as_str(), asked.span)))
    }
}

fn unique<'a>(names: impl Iterator<Item = (&'a str, Span)>) -> Outcome<()> {
    let mut seen = FxHashMap::with_capacity_and_hasher(names.size_hint().0, FxBuildHasher);
    for (name, span) in names {
        if let Some(first) = seen.insert(name, span) {
            return fail(duplicate(name, span, first));
        }
    }
    Ok(())
}

/// Holds parts to the limits as if every joint that can split them did.
fn check_splits(design: &Design) -> Outcome<()> {
    const MAX_BLANKS: u64 = 1000;
    let mut pieces = 0;
    for (part, recipe) in design.parts.iter().zip(&design.recipes) {
        let mut stretches = [1, 1];
        for edit in &recipe.edits {
            if let Change::Split(band) = edit.change.entries()[0] {
                stretches[band.from.axis()] += 1;
            }
        }

        let blanks = stretches[0] * stretches[1];
        if blanks > MAX_BLANKS {
            let help = "declare the pieces as parts of their own";
            return fail(past_limit(part.span, "1,000 pieces split from one part", help));
        }

        let counts = recipe.drawing.entries().iter().map(|drawing| u64::from(drawing.count));
        pieces += blanks * counts.max().unwrap_or(1);
        if pieces > MAX_PIECES {
            return Err(too_many_pieces(part.span));
        }
    }
    Ok(())
}

/// Fails if a part has only one shape and that is impossible, or if its connectors never agree.
fn check_part(design: &Design, part: PartId) -> Result<(), Diagnostic> {
    let edits = &design.recipes[part].edits;
    // A part that nothing changes was checked where it was declared.
    let recipe = &design.recipes[part];
    if edits.is_empty() && recipe.joins.is_empty() && recipe.drawing.as_fixed().is_some() {
        return Ok(());
    }
    if design.parts[part].decisions.is_empty() {
        return design.blanks(part, &[]).map(|_| ());
    }

    // Each angle that is set, by the slot that it goes in and the connector that sets it.
    let setters = edits.iter().filter_map(|edit| {
        let (slot, angle) = edit.change.as_fixed()?.angle_set()?;
        Some(((slot, edit.when.map(|(asked, _)| asked)), (edit.when, angle, edit.span)))
    });

    let mut allowed: [Option<Vec<(Angle, Span)>>; 6] = Default::default();
    for ((slot, asked), setters) in
        &setters.stable_sorted_by_key(|(key, _)| *key).chunk_by(|(key, _)| *key)
    {
        let options = asked.map_or(&[0][..], |asked| &design.questions[asked].options);
        let setters = setters.map(|(_, setter)| setter).collect_vec();
        let set_by = |&option: &u16| {
            let setter = setters
                .iter()
                .find(|(when, ..)| when.is_none_or(|(_, is)| is == usize::from(option)));
            setter.map(|&(_, angle, span)| (angle, span))
        };

        // A connector with a variant that leaves the angle alone contradicts nothing.
        let Some(own) = options.iter().map(set_by).collect::<Option<Vec<_>>>() else { continue };
        let others = allowed[slot].get_or_insert_with(|| own.clone());
        let first = others[0];
        others.retain(|(angle, _)| own.iter().any(|(mine, _)| mine == angle));
        if others.is_empty() {
            return Err(contradiction(&design.parts[part], slot, [own[0], first]));
        }
    }
    Ok(())
}

fn check_run(
    design: &Design,
    run: &GrainRun,
    in_runs: &mut FxHashSet<PartId>,
) -> Result<(), Diagnostic> {
    let materials =
        |part: PartId| design.recipes[part].drawing.map(|drawing| drawing.material).simplified();
    let thicknesses =
        |part: PartId| design.recipes[part].drawing.map(|drawing| drawing.size[2]).simplified();
    for &part in &run.parts {
        let recipe = &design.recipes[part];
        let is_taken = |when: Option<(usize, usize)>| {
            when.is_none_or(|(asked, is)| design.questions[asked].options.contains(&(is as u16)))
        };
        let is_split = recipe.edits.iter().any(|edit| {
            matches!(edit.change.entries()[0], Change::Split(_)) && is_taken(edit.when)
        }) || recipe.joins.iter().any(|join| join.splits() && is_taken(join.when));

        let (why, help) = if !in_runs.insert(part) {
            ("is in a run already", "name each part once")
        } else if recipe.drawing.entries().iter().any(|drawing| drawing.count != 1) {
            ("has a count of more than one", "give each piece a name, or declare them with `for`")
        } else if materials(part) != materials(run.parts[0]) {
            ("is of another material than the first", "make all the parts of a run of one material")
        } else if !shows_with(design, part, run.parts[0]) {
            (
                "does not show the same face as the first",
                "give them all one `show`, and one width if that is `underside`",
            )
        } else if thicknesses(part) != thicknesses(run.parts[0]) {
            ("is not as thick as the first", "they are milled as one piece, so make them alike")
        } else if is_split {
            ("can be split by a joint", "rule out the variant that splits it")
        } else {
            continue;
        };

        let part = &design.parts[part];
        return Err(Diagnostic::error(
            &codes::GRAIN_RUN,
            format!("`{}` cannot be in this grain run", part.name),
        )
        .label(run.span, "the run")
        .label(part.span, format!("this part {why}"))
        .help(help));
    }
    Ok(())
}

/// Whether two parts of a run can lie the same way up. Turned over, only equal ones stay in line.
fn shows_with(design: &Design, part: PartId, first: PartId) -> bool {
    let lie = |part: PartId| {
        let lies = design.recipes[part]
            .drawing
            .map(|drawing| (drawing.show == Some(Side::Underside)).then_some(drawing.size[1]));
        lies.simplified()
    };
    lie(part) == lie(first)
}
