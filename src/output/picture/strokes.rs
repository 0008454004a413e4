//! Lines on the page, joined up so that none is drawn twice and dashes stay even.

use indexmap::IndexMap;
use itertools::Itertools;

use crate::base::sort::Sort;
use crate::output::drawing::{Spot, distance};

/// A line that is shorter than this would not show.
const SPECK: f64 = 0.12;

/// The fewest paths that cover `lines`, less any line that lies wholly on one of `under`.
pub fn joined(lines: impl IntoIterator<Item = [Spot; 2]>, under: &[Vec<Spot>]) -> Vec<Vec<Spot>> {
    let mut tracks: IndexMap<[i64; 3], Vec<[Spot; 2]>> = IndexMap::new();
    for line in lines.into_iter().filter(|&[from, to]| distance(from, to) > SPECK) {
        let (track, line) = track(line);
        tracks.entry(track).or_default().push(line);
    }

    let mut paths = Vec::new();
    for ([x, y, _], mut lines) in tracks {
        let along = |at: Spot| (at[0] * x as f64 + at[1] * y as f64) / GRAIN;
        lines.stable_sort_by(|a, b| along(a[0]).total_cmp(&along(b[0])));
        paths.extend(lines.into_iter().coalesce(|one, next| {
            match (along(next[0]) <= along(one[1]) + SPECK, along(next[1]) > along(one[1])) {
                (true, true) => Ok([one[0], next[1]]),
                (true, false) => Ok(one),
                (false, _) => Err((one, next)),
            }
        }));
    }

    let is_on = |path: &Vec<Spot>, at: Spot| {
        let mut sides = path.iter().tuple_windows();
        sides.any(|(&from, &to)| distance(from, at) + distance(at, to) < distance(from, to) + 1e-4)
    };
    paths.retain(|line| !under.iter().any(|path| line.iter().all(|&at| is_on(path, at))));
    chained(paths)
}

/// The steps in which a line's direction is told from another's.
const GRAIN: f64 = 2_000.0;

/// What is the same for all lines on one straight track, and the line facing along that track.
fn track([from, to]: [Spot; 2]) -> ([i64; 3], [Spot; 2]) {
    let [x, y] = [0, 1].map(|axis| (to[axis] - from[axis]) / distance(from, to));
    let way = [x, y].map(|along| (along * GRAIN).round() as i64);
    let offset = ((from[0] * y - from[1] * x) * 10.0).round() as i64;
    match way < [0, 0] {
        true => ([-way[0], -way[1], -offset], [to, from]),
        false => ([way[0], way[1], offset], [from, to]),
    }
}

/// Lines that meet end to end, as paths.
fn chained(lines: Vec<[Spot; 2]>) -> Vec<Vec<Spot>> {
    let place = |at: Spot| at.map(|along| (along * 20.0).round() as i64);
    let mut ends: IndexMap<[i64; 2], Vec<(usize, usize)>> = IndexMap::new();
    for (index, line) in lines.iter().enumerate() {
        (0..2).for_each(|end| ends.entry(place(line[end])).or_default().push((index, end)));
    }

    let mut is_used = vec![false; lines.len()];
    let mut paths = Vec::new();
    for (first, line) in lines.iter().enumerate() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut path = line.to_vec();
        for _ in 0..2 {
            while let Some(&(next, end)) =
                ends[&place(path[path.len() - 1])].iter().find(|(next, _)| !is_used[*next])
            {
                is_used[next] = true;
                path.push(lines[next][1 - end]);
            }
            path.reverse();
        }
        paths.push(path);
    }
    paths
}
