//! Opens the joints of a design that compiles, and closes again each that spoils it.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::open::{self, BUTTED, Joint};
use super::prove::{Closed, MOST_ROUNDS, Proven};
use super::repeats::Scope;
use super::tangles;
use super::trial::{Made, Trial};
use super::write::connectors::{self, Connector};
use super::write::{self, Draft, Subject};

/// Past so many connectors, counting those of each copy, the rest stay as they are drawn.
const MOST_CONNECTORS: usize = 4000;

impl Closed<'_> {
    /// The design with joints open, if any can be. `made` is what its parts must come to as drawn.
    pub fn opened(&self, scopes: &[Scope], made: &[Option<Made>]) -> Option<Proven> {
        let homes = write::homes(scopes, self.parts.len());
        let copies =
            |connector: &Connector| scopes[homes[connector.joints[0].parts[0]]].copies.len();
        let connectors = connectors::gathered(
            open::joints(&self.parts, &self.woods, scopes),
            &self.parts,
            &homes,
        );
        let mut connectors = tangles::untangled(connectors, &self.parts, self.tape);
        let mut count = 0;
        connectors.retain(|connector| {
            count += copies(connector) * connector.joints.len();
            count <= MOST_CONNECTORS
        });

        for _ in 0..MOST_ROUNDS {
            let joints: Vec<Joint> =
                connectors.iter().flat_map(|it| it.joints.iter().cloned()).collect();
            let parts = open::opened(&self.parts, joints.first().map(|_| &joints)?, self.tape);
            let script = write::script(Draft {
                parts: &parts,
                connectors: &connectors,
                ..self.draft(scopes)
            });

            // A lap or a housing is not cut as a notch is, so the shop may have no tool for it.
            let is_recut = connectors.iter().any(|it| it.joints[0].drawn != BUTTED);
            let trial = if is_recut { Trial::new(&script).surveyed() } else { Trial::new(&script) };
            let Some(revised) = revised(&connectors, &trial, made) else {
                let open_joints = connectors.iter().map(|it| copies(it) * it.joints.len()).sum();
                return Some(Proven { script, open_joints });
            };
            connectors = revised;
        }
        None
    }
}

/// The connectors to try next, unless these are right.
fn revised(
    connectors: &[Connector],
    trial: &Trial,
    made: &[Option<Made>],
) -> Option<Vec<Connector>> {
    let of_part = connectors
        .iter()
        .enumerate()
        .flat_map(|(number, it)| it.parts().map(move |id| (id, number)));
    let of_part = of_part.unique().into_group_map();

    let mut closed = FxHashSet::default();
    let mut suspects = trial
        .unnamed_meetings()
        .filter(|ids| ids.iter().any(|id| of_part.contains_key(id)))
        .collect_vec();
    for diagnostic in trial.diagnostics() {
        let named = trial.subjects(diagnostic).into_iter().find_map(|subject| match subject {
            Subject::Connector(number) => Some(*number),
            _ => None,
        });
        closed.extend(named);
        suspects
            .extend((named.is_none() && diagnostic.is_error()).then(|| trial.blamed(diagnostic)));
    }

    let mut revised = connectors.to_vec();
    let mut is_respelt = false;
    for (number, connector) in revised.iter_mut().enumerate() {
        let Some(variants) = trial.variants(number) else { continue };
        let drawn = connector.joints[0].drawn;
        if variants[0] != drawn && !connector.names_drawn {
            (connector.names_drawn, is_respelt) = (true, true);
        } else if variants[0] != drawn || variants.len() == 1 {
            closed.insert(number);
        }
    }

    let has_errors = trial.errors().next().is_some();
    if closed.is_empty() && suspects.is_empty() && !is_respelt && !has_errors {
        let is_changed = |(now, before): (Option<Made>, &Option<Made>)| {
            before.is_some_and(|it| now.is_none_or(|now| !now.is_like(&it)))
        };
        let changed = trial.made().into_iter().zip(made).positions(is_changed).collect_vec();
        changed.first()?;
        suspects.extend(changed.into_iter().map(|id| vec![id]));
    }

    // Of the connectors that the most suspects are in, the last is given up.
    for ids in suspects {
        let counts = ids.iter().filter_map(|id| of_part.get(id)).flatten().copied().counts();
        if !counts.keys().any(|number| closed.contains(number)) {
            closed.extend(
                counts.into_iter().max_by_key(|&(number, count)| (count, number)).map(|it| it.0),
            );
        }
    }

    let is_stuck = closed.is_empty() && !is_respelt;
    let kept =
        revised.into_iter().enumerate().filter(|(number, _)| !is_stuck && !closed.contains(number));
    Some(kept.map(|(_, connector)| connector).collect())
}
