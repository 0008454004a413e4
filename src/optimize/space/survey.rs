//! Leaves out what cannot be made, and counts what is left.

use itertools::Itertools;
use num_bigint::BigUint;
use rustc_hash::FxHashSet;

use super::codes;
use super::forms::Space;
use crate::base::diagnostic::{Diagnostic, Severity, Span};
use crate::design::Assignment;
use crate::optimize::bag::Fingerprint;

/// The most forms of one part, and of all, that a survey looks at.
const MOST_FORMS: [u64; 2] = [4096, 12_000];
/// The most designs that are gone through to count their bags.
const MOST_DESIGNS: u64 = 600_000;
/// The most forms looked at in search of one design that can be made.
const MOST_TRIALS: u32 = 200_000;
/// Far more are collected than are shown, since many may turn out to have one cause.
const MOST_ERRORS: usize = 200;

/// The size of a design space.
#[derive(Clone, Debug)]
pub struct Survey {
    pub designs: BigUint,
    /// `None` where there are too many designs to count them.
    pub bags: Option<u64>,
    pub warnings: Vec<Diagnostic>,
}

/// Decisions that share parts, directly or not, and those parts.
#[derive(Default)]
struct Cluster {
    decisions: Vec<usize>,
    units: Vec<usize>,
}

impl Space<'_> {
    /// Closes the options that cannot be made, and finds the design nearest to as drawn that can.
    pub fn survey(&mut self) -> Result<(Survey, Assignment), Vec<Diagnostic>> {
        let mut forms_left = MOST_FORMS[1];
        let mut is_small = |space: &Self, unit: usize| {
            let forms = space.combinations(space.units[unit].decisions.iter().copied());
            forms <= 16
                || (forms <= MOST_FORMS[0].min(forms_left) && {
                    forms_left -= forms;
                    true
                })
        };

        let small: Vec<bool> = (0..self.units.len()).map(|unit| is_small(self, unit)).collect();
        let mut warnings = self.close_impossible(&small)?;
        let clusters = self.clusters();

        let mut first = self.first_open();
        for cluster in &clusters {
            self.mend(cluster, &mut first).map_err(|fault| vec![fault])?;
        }

        if self.bag(&first).is_none_or(|bag| bag.is_empty()) {
            let nothing = Diagnostic::error(&codes::NO_PARTS, "this design has no parts")
                .label(Span::default(), "nothing here is to be cut");
            return Err(vec![nothing.help("add one: `part shelf: pine_1x10 { length = 30in }`")]);
        }

        if warnings.is_empty() {
            let fault = self.first_fault(0..self.units.len(), &self.design.as_drawn());
            warnings.extend(fault.map(|fault| left_out(fault, "the design as drawn", None)));
        }

        let (designs, bags) = self.count(&clusters, &small, &first);
        Ok((Survey { designs, bags, warnings }, first))
    }

    fn first_fault(
        &mut self,
        units: impl IntoIterator<Item = usize>,
        choice: &[u16],
    ) -> Option<Diagnostic> {
        units.into_iter().find_map(|unit| {
            let form = self.form(unit, choice);
            self.forms[form].fault.as_deref().cloned()
        })
    }

    /// Closes each option under which some part cannot be made, whatever else is chosen.
    fn close_impossible(&mut self, small: &[bool]) -> Result<Vec<Diagnostic>, Vec<Diagnostic>> {
        let mut warnings = Vec::new();
        let mut errors = Vec::new();
        let mut pending: Vec<usize> =
            (0..self.units.len()).rev().filter(|&unit| small[unit]).collect();
        let mut choice = self.first_open();
        while let Some(unit) = pending.pop().filter(|_| errors.len() < MOST_ERRORS) {
            let decisions = self.units[unit].decisions.clone();
            let mut possible = FxHashSet::default();
            let mut any_fault = false;
            let mut any_form = false;
            loop {
                let is_made = self.fingerprint_of([unit], &choice).is_some();
                possible.extend(
                    decisions
                        .iter()
                        .filter(|_| is_made)
                        .map(|&decision| (decision, choice[decision])),
                );
                (any_fault, any_form) = (any_fault || !is_made, any_form || is_made);
                if self.advance(&mut choice, &decisions).is_none() {
                    break;
                }
            }

            if !any_form {
                errors.extend(self.first_fault([unit], &choice));
            }

            for &decision in decisions.iter().filter(|_| any_fault && any_form) {
                let (open, closed): (Vec<u16>, Vec<u16>) = self.open[decision]
                    .iter()
                    .partition(|&&option| possible.contains(&(decision, option)));

                for &option in &closed {
                    choice[decision] = option;
                    let written = &self.design.decisions[decision];
                    let Some(name) = written.names.first() else { continue };
                    let what = format!("`{name} = {}`", written.options[usize::from(option)][0]);
                    let span = written.span;
                    warnings.extend(
                        self.first_fault([unit], &choice)
                            .map(|fault| left_out(fault, &what, Some(span))),
                    );
                }

                if !closed.is_empty() {
                    pending.extend(
                        self.touched[decision]
                            .iter()
                            .filter(|&&other| other != unit && small[other]),
                    );
                }

                choice[decision] = open[0];
                self.open[decision] = open;
            }
        }

        match errors.is_empty() {
            true => Ok(self.design.folded(warnings)),
            false => Err(self.design.folded(errors.into_iter().unique().collect())),
        }
    }

    fn clusters(&self) -> Vec<Cluster> {
        let (mut has_unit, mut has_decision) =
            (vec![false; self.units.len()], vec![false; self.open.len()]);
        let mut clusters = Vec::new();
        for seed in 0..self.open.len() {
            if std::mem::replace(&mut has_decision[seed], true) {
                continue;
            }

            let mut cluster = Cluster { decisions: vec![seed], units: Vec::new() };
            let mut next = 0;
            while let Some(&decision) = cluster.decisions.get(next) {
                for &unit in &self.touched[decision] {
                    if !std::mem::replace(&mut has_unit[unit], true) {
                        cluster.units.push(unit);
                        let fresh = self.units[unit]
                            .decisions
                            .iter()
                            .filter(|&&other| !std::mem::replace(&mut has_decision[other], true));
                        cluster.decisions.extend(fresh);
                    }
                }
                next += 1;
            }

            clusters.push(cluster);
        }
        clusters
    }

    /// Changes the cluster's options in `choice`, by backtracking, until all its parts can be made.
    fn mend(&mut self, cluster: &Cluster, choice: &mut [u16]) -> Result<(), Diagnostic> {
        let Some(fault) = self.first_fault(cluster.units.iter().copied(), choice) else {
            return Ok(());
        };

        let place: rustc_hash::FxHashMap<usize, usize> =
            cluster.decisions.iter().copied().zip(0..).collect();
        // Each part is tried as soon as the last of its decisions is taken.
        let mut due = vec![Vec::new(); cluster.decisions.len()];
        for &unit in &cluster.units {
            due[self.units[unit]
                .decisions
                .iter()
                .map(|decision| place[decision])
                .max()
                .unwrap_or(0)]
            .push(unit);
        }

        let mut depth = 0;
        for _ in 0..MOST_TRIALS {
            if self.fingerprint_of(due[depth].iter().copied(), choice).is_some() {
                depth += 1;
                if depth == due.len() {
                    return Ok(());
                }
                continue;
            }
            while self.advance(choice, &cluster.decisions[depth..=depth]).is_none() {
                let Some(above) = depth.checked_sub(1) else { return Err(fault) };
                depth = above;
            }
        }
        Err(fault)
    }

    /// How many designs can be made, and how many distinct bags they have. A cluster too big to go
    /// through counts every combination of its open options.
    fn count(
        &mut self,
        clusters: &[Cluster],
        small: &[bool],
        first: &[u16],
    ) -> (BigUint, Option<u64>) {
        let mut designs = BigUint::from(1u8);
        let mut work_left = MOST_DESIGNS;
        let mut bags: Option<FxHashSet<Fingerprint>> = Some([0].into_iter().collect());
        let mut choice = first.to_vec();
        for cluster in clusters {
            let combinations = self.combinations(cluster.decisions.iter().copied());
            if combinations > work_left || cluster.units.iter().any(|&unit| !small[unit]) {
                designs *= cluster
                    .decisions
                    .iter()
                    .map(|&decision| BigUint::from(self.open[decision].len()))
                    .product::<BigUint>();
                bags = None;
                continue;
            }

            work_left -= combinations;
            let mut possible = 0u64;
            let mut own = FxHashSet::default();
            self.each_of(cluster, &mut choice, |_, bag| {
                possible += 1;
                own.insert(bag);
            });
            designs *= possible;

            bags = bags.and_then(|bags| {
                if bags.len() > 1 {
                    work_left = work_left.checked_sub(bags.len() as u64 * own.len() as u64)?;
                }
                Some(bags.iter().cartesian_product(&own).map(|(a, b)| a.wrapping_add(*b)).collect())
            });
        }

        (designs, bags.map(|bags| bags.len() as u64))
    }

    /// Visits each combination of a cluster's options that can be made, with its parts' fingerprint.
    fn each_of(
        &mut self,
        cluster: &Cluster,
        choice: &mut [u16],
        mut visit: impl FnMut(&[u16], Fingerprint),
    ) {
        cluster.decisions.iter().for_each(|&decision| choice[decision] = self.open[decision][0]);
        // A part is looked at again only when the first of its decisions to turn over has.
        let mut placed = FxHashSet::default();
        let mut levels: Vec<Vec<usize>> = cluster
            .decisions
            .iter()
            .map(|&decision| {
                self.touched[decision].iter().copied().filter(|&unit| placed.insert(unit)).collect()
            })
            .collect();

        levels.push(cluster.units.iter().copied().filter(|unit| !placed.contains(unit)).collect());
        let mut sums = vec![Some(0); levels.len() + 1];
        let mut changed = Some(levels.len());
        while let Some(count) = changed {
            for level in (0..count).rev() {
                sums[level] =
                    sums[level + 1].and_then(|above: u64| {
                        Some(above.wrapping_add(
                            self.fingerprint_of(levels[level].iter().copied(), choice)?,
                        ))
                    });
            }
            if let Some(bag) = sums[0] {
                visit(choice, bag);
            }
            changed = self.advance(choice, &cluster.decisions);
        }
    }

    /// Visits every design that can be made, with the fingerprint of its bag.
    pub fn each_design(&mut self, visit: impl FnMut(&[u16], Fingerprint)) {
        let all = Cluster {
            decisions: (0..self.open.len()).collect(),
            units: (0..self.units.len()).collect(),
        };
        self.each_of(&all, &mut self.first_open(), visit);
    }
}

fn left_out(mut fault: Diagnostic, what: &str, span: Option<Span>) -> Diagnostic {
    fault.severity = Severity::Warning;
    fault.message = format!("{what} is left out: {}", fault.message);
    match span {
        Some(span) => fault.label(span, "chosen here"),
        None => fault,
    }
}
