//! Compiles a design that has been written, and says what in it is at fault.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::block::{MM, bounds};
use super::part::PartId;
use super::write::{Script, Subject};
use crate::base::diagnostic::{Diagnostic, FileId, Sources};
use crate::base::geometry::{Point, cross, dot, step};
use crate::design::Design;
use crate::language::elaborate::{self, Narrowing};
use crate::optimize::search;

/// How far a side may be from where it was, and what share of its volume a part may differ by.
const NEAR: f64 = 0.06 * MM;
const ALIKE: f64 = 5e-4;

pub struct Trial<'a> {
    script: &'a Script,
    root: FileId,
    /// Narrowed to the design as drawn.
    design: Option<Design>,
    diagnostics: Vec<Diagnostic>,
    /// The variants of each connector, with the one as drawn first.
    variants: FxHashMap<String, Vec<String>>,
    ids: FxHashMap<&'a str, PartId>,
}

/// A finished part, as far as it is measured.
#[derive(Clone, Copy)]
pub struct Made {
    bounds: [Point; 2],
    pub volume: f64,
}

impl Made {
    pub fn is_like(&self, other: &Self) -> bool {
        let sides = self.bounds.iter().flatten().zip(other.bounds.iter().flatten());
        sides.into_iter().all(|(a, b)| (a - b).abs() <= NEAR)
            && (self.volume / other.volume - 1.0).abs() <= ALIKE
    }
}

impl<'a> Trial<'a> {
    pub fn new(script: &'a Script) -> Self {
        let mut sources = Sources::default();
        let root = sources.add("<import>", script.text.as_str());
        let (mut design, mut diagnostics) =
            elaborate::load(&mut sources, root, &(), &Narrowing::default());

        let mut variants = FxHashMap::default();
        if let Some(design) = &mut design {
            for decision in &mut design.decisions {
                for (column, name) in decision.names.iter().enumerate() {
                    let own = decision.options.iter().map(|row| &row[column]).unique().cloned();
                    variants.insert(name.clone(), own.collect());
                }
                decision.options.truncate(1);
            }
            design.questions.iter_mut().for_each(|answers| answers.options.truncate(1));
            diagnostics.extend(design.inspect(&design.as_drawn()).err());
        }

        let ids = script.part_names.iter().map(String::as_str).zip(0..).collect();
        Self { script, root, design, diagnostics, variants, ids }
    }

    /// Also asks whether the shop can make each part.
    pub fn surveyed(mut self) -> Self {
        if let Some(design) = self.design.as_ref().filter(|_| self.errors().next().is_none()) {
            self.diagnostics.extend(search::survey(design).err().unwrap_or_default());
        }
        self
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|it| it.is_error())
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn variants(&self, connector: usize) -> Option<&[String]> {
        self.variants.get(&self.script.connector_names[connector]).map(Vec::as_slice)
    }

    /// The parts that overlap where the design names no connector.
    pub fn unnamed_meetings(&self) -> impl Iterator<Item = Vec<PartId>> {
        let found = self.variants.keys().filter(|name| name.contains('+')).sorted_unstable();
        found.map(|name| name.split('+').filter_map(|part| self.ids.get(part).copied()).collect())
    }

    /// What the lines that a diagnostic points at declare.
    pub fn subjects(&self, diagnostic: &Diagnostic) -> Vec<&'a Subject> {
        let spans =
            diagnostic.labels.iter().map(|label| label.span).filter(|span| span.file == self.root);
        spans.filter_map(|span| self.script.subject_at(span.start as usize)).collect()
    }

    /// The parts that a diagnostic names, or else those that it points at.
    pub fn blamed(&self, diagnostic: &Diagnostic) -> Vec<PartId> {
        let quoted = diagnostic.message.split('`').skip(1).step_by(2);
        let named = quoted.filter_map(|name| self.ids.get(name).copied()).collect_vec();
        let pointed = self.subjects(diagnostic).into_iter().flat_map(|subject| match subject {
            Subject::Parts(ids) | Subject::Edit(ids, _) => &ids[..],
            Subject::Connector(_) => &[],
        });
        if named.is_empty() { pointed.copied().unique().collect() } else { named }
    }

    /// Each part as drawn, unless it is not one piece.
    pub fn made(&self) -> Vec<Option<Made>> {
        let mut made = vec![None; self.script.part_names.len()];
        let Some(design) = &self.design else { return made };

        let placed = design.placed(&design.as_drawn());
        for pieces in placed.chunk_by(|a, b| a.part == b.part) {
            if let ([piece], Some(&id)) =
                (pieces, self.ids.get(design.parts[pieces[0].part].name.as_str()))
            {
                let bounds = bounds(piece.solids.iter().flat_map(|solid| solid.corners()));
                let polygons = piece.solids.iter().flat_map(|solid| solid.polygons());
                made[id] =
                    Some(Made { bounds, volume: polygons.map(|it| cone(bounds[0], &it)).sum() });
            }
        }
        made
    }
}

/// The volume between a point and a face.
fn cone(apex: Point, polygon: &[Point]) -> f64 {
    let spokes = polygon.iter().map(|&corner| step(corner, apex, -1.0)).collect_vec();
    spokes[1..].iter().tuple_windows().map(|(&b, &c)| dot(spokes[0], cross(b, c)) / 6.0).sum()
}
