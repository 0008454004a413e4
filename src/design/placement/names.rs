//! Matches meetings to the names that a design gives them.

use itertools::Itertools;

use super::Named;
use super::member::MemberId;

/// For each member, the named meetings that it may be in, each with a place that it may take there.
pub struct Names {
    roles: Vec<Vec<(usize, usize)>>,
    sizes: Vec<usize>,
}

impl Names {
    pub fn new(named: &[Named], members: usize) -> Self {
        let mut roles = vec![Vec::new(); members];
        for (number, one) in named.iter().enumerate() {
            for (place, ids) in one.roles.iter().enumerate() {
                ids.iter().for_each(|&id| roles[id].push((number, place)));
            }
        }
        Self { roles, sizes: named.iter().map(|one| one.roles.len()).collect() }
    }

    /// The first name that fits the meeting of `parts`, and the parts in the order that it gives.
    pub fn of(&self, parts: Vec<MemberId>) -> (Option<usize>, Vec<MemberId>) {
        let numbers = self.roles[parts[0]].iter().map(|role| role.0).dedup();
        let mut numbers = numbers.filter(|&number| self.sizes[number] == parts.len());
        let named = numbers.find_map(|number| {
            let fits = |(place, &id): (usize, &MemberId)| {
                self.roles[id].binary_search(&(number, place)).is_ok()
            };
            let mut orders = parts.iter().copied().permutations(parts.len());
            Some((Some(number), orders.find(|order| order.iter().enumerate().all(fits))?))
        });
        named.unwrap_or((None, parts))
    }
}
