//! Small changes to an arrangement: a few pieces of stock are laid out again, and the rest are kept.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::laying::Laying;
use super::steering::Steering;
use super::{rows, trees};
use crate::design::MaterialId;
use crate::optimize::bop::{Atom, Term};
use crate::optimize::packing::{Bag, PackerKind};
use crate::optimize::schedule::Pattern;
use crate::optimize::search::Random;
use crate::optimize::search::worker::Worker;
use crate::optimize::search::worker::packing::{self, PackingRequest};

/// One change in so many goes to each of the packers' two methods, which are far slower than a move.
const ODDS_OF_A_PACKER: u32 = 40;
/// How many aligned arrangements are asked for: of a few pieces of stock, and of a whole material.
const ALIGNED_OF_A_FEW: usize = 3;
const ALIGNED_OF_ALL: usize = 4;
/// How many pieces of stock are taken, drawn evenly from these.
const PIECES_TAKEN: [u32; 5] = [1, 2, 2, 2, 3];
/// The chances that they keep their thinnest kerf, and that all their copies change with them.
const KEEP_KERF: f64 = 0.5;
const CHANGE_ALL_COPIES: f64 = 0.7;
/// In the ways to lay a pattern out: the most pieces that count, and the worth of a second dimension.
const MOST_PIECES_COUNTED: usize = 12;
const TILED_WAYS: usize = 4;

/// A few pieces of stock, taken out of a term so many times over.
struct Taken {
    pieces: Term,
    copies: u32,
    rest: Term,
}

/// Arrangements of the same bag that differ from `term` in up to three patterns.
pub fn of(worker: &mut Worker, steering: &mut Steering, term: &Term) -> Vec<Term> {
    let space = worker.space();
    let Some(material) = material_to_change(worker, term) else { return Vec::new() };
    let Taken { pieces, copies, rest } = take_some(worker.random(), term, material);
    let Some(thinnest) = pieces.thinnest_kerf() else { return Vec::new() };
    let keeps_kerf = worker.random().random_bool(KEEP_KERF);
    let kerf = if keeps_kerf { thinnest } else { space.stock.kerfs(material)[0] };

    let bag = pieces.bag();
    let request = PackingRequest::quick(material, &bag, kerf, &rest);
    let laying =
        Laying { material, kerf, price: pieces.price(), copies, rest: &rest, is_known: true };
    let changed = match worker.random().random_range(0..ODDS_OF_A_PACKER) {
        0 => request.aligned(worker, ALIGNED_OF_A_FEW),
        1 => request.tight_unrecorded(worker),
        _ => rearranged(worker, steering, &pieces, &bag, laying).into_iter().collect(),
    };

    changed.into_iter().map(|new| new.times(copies).and(&rest)).collect()
}

/// The term with one of its materials packed afresh, so that equal cuts line up.
pub fn lined_up(worker: &mut Worker, term: &Term) -> Vec<Term> {
    let Some(material) = material_to_change(worker, term) else { return Vec::new() };
    let (own, rest) = term.split(material);
    let bag = own.bag();

    let quick =
        PackingRequest::quick(material, &bag, worker.space().stock.kerfs(material)[0], &rest);
    let aligned = quick.with_at_least(2 * quick.work).aligned(worker, ALIGNED_OF_ALL);
    aligned.into_iter().map(|term| term.and(&rest)).collect()
}

/// Moves items about among `pieces`, which hold `bag`, as rows or as guillotine trees.
fn rearranged(
    worker: &mut Worker,
    steering: &mut Steering,
    pieces: &Term,
    bag: &Bag,
    laying: Laying,
) -> Option<Term> {
    let space = worker.space();
    let packers = space.stock.packers(&space.catalogue, laying.material, packing::items(bag));

    if packers.choose(worker.random()) == Some(&PackerKind::Lumber) {
        let read = |board: &Pattern| rows::read(space, board.layout.placements.iter().copied());
        rows::lay(worker, pieces.each_piece().map(read).collect(), laying)
    } else {
        let tiler = trees::tiler(space, laying.kerf);
        let first_axis = worker.random().random_range(0..2);
        let read = |sheet: &Pattern| tiler.read(sheet.layout.placements.clone(), first_axis);
        trees::lay(worker, steering, pieces.each_piece().map(read).collect(), laying)
    }
}

/// One of the term's materials, the likelier the more ways it has to be laid out.
fn material_to_change(worker: &mut Worker, term: &Term) -> Option<MaterialId> {
    let catalogue = &worker.space().catalogue;
    let ways = |Atom { pattern, .. }: &Atom| {
        let is_tiled = packing::items(&pattern.bag).any(|item| !catalogue.kind(item).fills_section);
        let ways = pattern.bag.len() + pattern.layout.placements.len().min(MOST_PIECES_COUNTED);
        if is_tiled { ways * TILED_WAYS } else { ways }
    };
    term.atoms().choose_weighted(worker.random(), ways).ok().map(|atom| atom.pattern.material)
}

fn take_some(random: &mut Random, term: &Term, material: MaterialId) -> Taken {
    let atoms = term.atoms();
    let own = atoms.iter().positions(|atom| atom.pattern.material == material).collect_vec();

    let mut counts = vec![0; atoms.len()];
    for _ in 0..*PIECES_TAKEN.choose(random).unwrap_or(&1) {
        let left = own.iter().copied().filter(|&at| counts[at] < atoms[at].copies).collect_vec();
        if let Some(&at) = left.choose(random) {
            counts[at] += 1;
        }
    }

    let most = own.iter().filter_map(|&at| atoms[at].copies.checked_div(counts[at])).min();
    let copies = if random.random_bool(CHANGE_ALL_COPIES) { most.unwrap_or(1) } else { 1 };

    let counted = || atoms.iter().zip(&counts);
    let pieces =
        counted().filter(|&(_, &count)| count > 0).map(|(atom, &count)| atom.with_copies(count));
    let rest = counted().map(|(atom, count)| atom.with_copies(atom.copies - count * copies));
    Taken { pieces: pieces.collect(), copies, rest: rest.collect() }
}
