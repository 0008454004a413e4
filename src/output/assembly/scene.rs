//! The exploded picture of one step.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::names::Namer;
use super::network::Network;
use super::order::Move;
use super::units::Unit;
use crate::base::geometry::{Point, dot, step};
use crate::output::model::{bounds, mean};
use crate::output::picture::{Exploded, Shown};

/// How far a unit is drawn out, as a share of the largest size of what is shown.
const APART: f64 = 0.24;
const MOST_NAMES: usize = 9;
/// What lies on more pieces than this is plain enough without their names.
const MOST_HOSTS: usize = 3;
const MOST_GUIDES: usize = 24;

/// `before` is what is there as the step begins. It is new too if the step is the `first`, and
/// `hosts` are the pieces that its words measure from.
pub fn exploded(
    namer: &Namer,
    before: &[&Unit],
    moves: &[&Move],
    hosts: &[usize],
    is_first: bool,
) -> Option<Exploded> {
    let network = namer.network;
    let added = || moves.iter().flat_map(|it| &it.unit.pieces).copied();
    let all = before.iter().flat_map(|unit| &unit.pieces).copied().chain(added()).collect_vec();
    let places: Vec<_> = all.iter().map(|&piece| network.place(piece)).collect::<Option<_>>()?;
    let [low, high] = bounds(places.iter().flat_map(|place| place.corners()));
    let gap = APART * step(high, low, -1.0).into_iter().fold(0.0, f64::max);

    let mut scene = Exploded::default();
    let mut offsets: FxHashMap<usize, Point> = all.iter().map(|&piece| (piece, [0.0; 3])).collect();
    let mut is_there = vec![false; network.pieces.len()];
    all[..all.len() - added().count()].iter().for_each(|&piece| is_there[piece] = true);
    for it in moves {
        let direction = it.direction.unwrap_or_default();
        let offset = offset(network, it, gap, &is_there, &offsets);
        let ties = network.ties_out(&it.unit, &is_there).filter(|tie| tie.opens(direction));
        let seats = ties.filter_map(|tie| Some((tie.contact()?.centre(), offsets[&tie.other])));
        scene.guides.extend(seats.map(|(at, host)| [step(at, offset, 1.0), step(at, host, 1.0)]));
        scene.directions.push(direction);

        for &piece in &it.unit.pieces {
            offsets.insert(piece, offset);
            is_there[piece] = true;
        }
    }
    scene.guides.truncate(MOST_GUIDES);

    let first_new = if is_first && before.iter().all(|unit| unit.is_piece()) {
        0
    } else {
        all.len() - added().count()
    };
    let shown = all.iter().zip(places).enumerate();
    let shown = shown.map(|(at, (piece, place))| Shown {
        place: place.clone(),
        offset: offsets[piece],
        is_new: at >= first_new,
    });
    scene.pieces = shown.collect();

    let hosts = hosts.iter().filter(|host| !added().contains(host)).unique();
    let mut hosts = hosts.map(|&host| Unit::piece(host)).collect_vec();
    if moves.len() == 1 && hosts.len() > MOST_HOSTS {
        hosts.clear();
    }
    let groups = [moves.iter().map(|it| &it.unit).collect_vec(), hosts.iter().collect()];
    let names = groups.iter().flat_map(|units| namer.groups(units)).take(MOST_NAMES).map(
        |(name, units)| {
            let pieces = units.iter().flat_map(|unit| &unit.pieces);
            (name, pieces.filter_map(|piece| all.iter().position(|it| it == piece)).collect())
        },
    );
    scene.names = names.collect();
    Some(scene)
}

/// A unit is drawn clear of what it goes into, which may be drawn out itself.
fn offset(
    network: &Network,
    it: &Move,
    gap: f64,
    is_there: &[bool],
    offsets: &FxHashMap<usize, Point>,
) -> Point {
    let Some(direction) = it.direction else { return [0.0; 3] };
    let hosts = network.ties_out(&it.unit, is_there).map(|tie| offsets[&tie.other]).collect_vec();
    let ahead = hosts.iter().map(|&host| dot(host, direction)).fold(0.0, f64::max);
    let aside = mean(hosts.iter().map(|&host| step(host, direction, -dot(host, direction))));

    // What slides in is drawn most of the way out.
    let [low, high] = network.solids.reach(&it.unit.pieces, direction);
    let there = is_there.iter().positions(|&is_there| is_there).collect_vec();
    let is_seated = network.ties_out(&it.unit, is_there).any(|tie| tie.opens(direction));
    let within = (network.solids.reach(&there, direction)[1] - low).clamp(0.0, high - low);
    step(aside, direction, ahead + gap + if is_seated { 0.0 } else { 0.6 * within })
}
