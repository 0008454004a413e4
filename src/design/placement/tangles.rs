//! Decisions that cannot be taken apart, because some of their options clash.
//!
//! Three panels that meet at a corner leave a hole if each runs through the next. Such decisions
//! are merged into one whose options are the combinations that fit, so that every point of the
//! design space is a whole piece of furniture.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::Clash;
use crate::base::sort::{Sort, Sorted};

/// The most combinations that one merged decision may have.
const MOST_OPTIONS: usize = 4_096;

/// How many options are tried in looking for combinations.
const PATIENCE: usize = 200_000;

/// Decisions that are taken together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tangle {
    pub decisions: Vec<usize>,
    /// For each combination that fits, the option of each decision, with the earliest first.
    pub rows: Vec<Vec<usize>>,
    /// Whether this is one decision held at one option, since there were too many combinations.
    pub is_held: bool,
}

/// Groups the decisions that `clashes` name, given how many options each has. Fails with a clash
/// that cannot be avoided.
pub fn untangle(counts: &[usize], clashes: &[Clash]) -> Result<Vec<Tangle>, Clash> {
    let mut tangles = Vec::new();
    let certain = |decision: usize| (counts[decision] == 1).then_some(0);
    if let Some(clash) = clashes.iter().find(|clash| clash.iter().all(|one| counts[one.0] == 1)) {
        return Err(clash.clone());
    }

    let mut open = linked(given(clashes, certain));
    while let Some(clashes) = open.pop() {
        let decisions =
            clashes.iter().flatten().map(|one| one.0).stable_sorted().dedup().collect_vec();
        let (rows, is_whole) = combinations(&decisions, counts, &clashes);
        let Some(first) = rows.first() else { return Err(clashes[0].clone()) };
        if is_whole {
            tangles.push(Tangle { decisions, rows, is_held: false });
            continue;
        }

        // Hold the decisions that tie the most together, until the rest fall apart.
        let uses = clashes.iter().flatten().map(|one| one.0).counts();
        let busiest =
            (0..decisions.len()).stable_sorted_by_key(|&place| (uses[&decisions[place]], place));
        let held: BTreeMap<_, _> = busiest
            .rev()
            .take(decisions.len().div_ceil(32))
            .map(|place| (decisions[place], first[place]))
            .collect();

        open.extend(linked(given(&clashes, |decision| held.get(&decision).copied())));
        tangles.extend(held.into_iter().map(|(decision, option)| Tangle {
            decisions: vec![decision],
            rows: vec![vec![option]],
            is_held: true,
        }));
    }

    tangles.stable_sort_by_key(|tangle| tangle.decisions[0]);
    Ok(tangles)
}

/// What is left of `clashes` once some decisions are `taken`.
fn given(clashes: &[Clash], taken: impl Fn(usize) -> Option<usize>) -> Vec<Clash> {
    let possible =
        |clash: &&Clash| clash.iter().all(|one| taken(one.0).is_none_or(|it| it == one.1));
    let rest = |clash: &Clash| clash.iter().copied().filter(|one| taken(one.0).is_none()).collect();
    clashes.iter().filter(possible).map(rest).collect()
}

/// The clashes, in groups that share no decision.
fn linked(clashes: Vec<Clash>) -> Vec<Vec<Clash>> {
    let mut naming = BTreeMap::<usize, Vec<usize>>::new();
    for (number, clash) in clashes.iter().enumerate() {
        clash.iter().for_each(|one| naming.entry(one.0).or_default().push(number));
    }

    let mut waiting = clashes.into_iter().map(Some).collect_vec();
    let mut groups = Vec::new();
    while let Some((_, mut reached)) = naming.pop_first() {
        let mut group = Vec::new();
        while let Some(number) = reached.pop() {
            if let Some(clash) = waiting[number].take() {
                reached.extend(clash.iter().filter_map(|one| naming.remove(&one.0)).flatten());
                group.push(clash);
            }
        }
        groups.push(group);
    }
    groups
}

/// The combinations that avoid every clash, in order, and whether those are all of them.
fn combinations(
    decisions: &[usize],
    counts: &[usize],
    clashes: &[Clash],
) -> (Vec<Vec<usize>>, bool) {
    let place = |decision: usize| decisions.partition_point(|&earlier| earlier < decision);
    let mut ending_at = vec![Vec::new(); decisions.len()];
    for clash in clashes {
        let clash = clash.iter().map(|&(decision, option)| (place(decision), option)).collect_vec();
        let last = clash.iter().map(|one| one.0).max().unwrap_or(0);
        ending_at[last].push(clash);
    }

    let most_rows = MOST_OPTIONS.min(PATIENCE / decisions.len()).max(1);
    let mut rows = Vec::new();
    let mut row = vec![0];
    for _ in 0..PATIENCE {
        let clashes = |clash: &Clash| clash.iter().all(|&(place, option)| row[place] == option);
        if !ending_at[row.len() - 1].iter().any(clashes) {
            if row.len() < decisions.len() {
                row.push(0);
                continue;
            }
            if rows.len() == most_rows {
                break;
            }
            rows.push(row.clone());
        }

        loop {
            let Some(option) = row.pop() else { return (rows, true) };
            if option + 1 < counts[decisions[row.len()]] {
                row.push(option + 1);
                break;
            }
        }
    }

    (rows, false)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_panels_have_six_ways_to_meet() {
        let cycles = [0, 1].map(|way| vec![(0, way), (1, way), (3, way)]);
        let tangles = untangle(&[2; 4], &cycles).unwrap();
        assert_eq!((tangles.len(), &tangles[0].decisions), (1, &vec![0, 1, 3]));
        assert_eq!((tangles[0].rows.len(), &tangles[0].rows[0]), (6, &vec![0, 0, 1]));
    }

    #[test]
    fn a_decision_that_ties_too_many_together_is_held() {
        let clashes = (1..=20).map(|spoke| vec![(0, 1), (spoke, 1)]).collect_vec();
        let held = Tangle { decisions: vec![0], rows: vec![vec![0]], is_held: true };
        assert_eq!(untangle(&[2; 21], &clashes), Ok(vec![held]));
    }

    #[test]
    fn a_clash_that_cannot_be_avoided_is_returned() {
        let clashes = [vec![(0, 0), (1, 0)], vec![(0, 0), (1, 1)]];
        assert!(untangle(&[1, 2], &clashes).is_err());
    }
}
