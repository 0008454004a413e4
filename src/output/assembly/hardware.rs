//! Counts each piece of hardware at one step, and at only one.

use itertools::Itertools;

use super::network::{Network, Tie};
use super::units::{Origin, Unit};
use crate::design::{Hardware, PartId};
use crate::output::report::Fastened;

/// The hardware that no step has used yet. Counts are for one of each sub-assembly.
pub struct Bin<'a> {
    network: &'a Network<'a>,
    /// For each fastening.
    is_used: Vec<bool>,
    /// For each piece, whether what is listed as being on it has been.
    is_fitted: Vec<bool>,
    /// The fastenings that are hardware on parts, such as hinges.
    on_parts: Vec<usize>,
}

impl<'a> Bin<'a> {
    pub fn new(network: &'a Network<'a>) -> Self {
        let is_extra = |index: &usize| network.extras.values().any(|extras| extras.contains(index));
        let listed =
            network.fastenings.iter().positions(|it| it.joints == 0 && !it.parts.is_empty());
        Self {
            network,
            is_used: vec![false; network.fastenings.len()],
            is_fitted: vec![false; network.pieces.len()],
            on_parts: listed.filter(|index| !is_extra(index)).collect(),
        }
    }

    fn take(&mut self, fastening: usize, copies: u64) -> Vec<Hardware> {
        if std::mem::replace(&mut self.is_used[fastening], true) {
            return Vec::new();
        }
        let all = [&fastening]
            .into_iter()
            .chain(self.network.extras.get(&fastening).into_iter().flatten());
        let hardware = all.flat_map(|&index| self.network.fastenings[index].hardware);
        hardware.map(|it| Hardware { count: it.count.div_ceil(copies), ..it.clone() }).collect()
    }

    pub fn for_joint(&mut self, tie: &Tie) -> Vec<Hardware> {
        tie.fastening.map(|it| self.take(it, self.network.copies(tie.own))).unwrap_or_default()
    }

    /// What is listed as being on the pieces themselves.
    pub fn for_pieces(&mut self, pieces: &[usize]) -> Vec<Hardware> {
        let network = self.network;
        let pieces =
            pieces.iter().filter(|&&piece| !std::mem::replace(&mut self.is_fitted[piece], true));
        let pieces = pieces
            .map(|&piece| (piece, &network.pieces[piece]))
            .filter(|(_, it)| it.blank[0] == 0)
            .collect_vec();
        let count = |&part| u64::from(network.design.shaping(part, network.choice).drawing.count);

        let shares =
            self.on_parts.iter().map(|&index| &network.fastenings[index]).flat_map(|listed| {
                let own = pieces.iter().filter(|(_, piece)| listed.parts.contains(&piece.part));
                let own: u64 =
                    own.map(|&(index, piece)| u64::from(piece.count) / network.copies(index)).sum();
                let all: u64 = listed.parts.iter().map(count).sum();
                let hardware = listed.hardware.iter().filter(move |_| own > 0);
                hardware.map(move |it| Hardware {
                    count: it.count.saturating_mul(own).div_ceil(all),
                    ..it.clone()
                })
            });
        shares.collect()
    }

    /// All that is left of a unit's hardware.
    pub fn rest_of(&mut self, unit: &Unit) -> Vec<Hardware> {
        let network = self.network;
        let parts: Vec<PartId> =
            unit.pieces.iter().map(|&piece| network.pieces[piece].part).collect();
        let owns = |owner: &str| match &unit.origin {
            _ if unit.pieces.len() == network.pieces.len() => true,
            Origin::Named(name) => owner
                .strip_prefix(name)
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.')),
            _ => false,
        };
        let is_within = |it: &Fastened| match it.parts {
            [] => owns(it.owner),
            own => it.joints > 0 && own.iter().all(|part| parts.binary_search(part).is_ok()),
        };

        let copies = unit.pieces.iter().map(|&piece| network.copies(piece)).min().unwrap_or(1);
        let mut hardware = self.for_pieces(&unit.pieces);
        hardware.extend(
            network.fastenings.iter().positions(is_within).flat_map(|it| self.take(it, copies)),
        );
        hardware
    }

    /// `glue, 8 × dowel 8 × 40 mm`, with equal hardware added up.
    pub fn words(&self, is_glued: bool, hardware: Vec<Hardware>) -> String {
        let mut totals: Vec<Hardware> = Vec::new();
        for one in hardware {
            match totals
                .iter_mut()
                .find(|total| (&total.name, &total.size) == (&one.name, &one.size))
            {
                Some(total) => total.count = total.count.saturating_add(one.count),
                None => totals.push(one),
            }
        }
        let all = self.network.fastenings.first().map(|like| Fastened {
            is_glued,
            hardware: &totals,
            ..*like
        });
        all.map(|all| all.words(self.network.design.unit)).unwrap_or_default()
    }
}
