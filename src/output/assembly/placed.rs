//! Where a placed unit goes, in words.

use itertools::Itertools;

use super::contact::{SLACK, heading};
use super::measure::{Datum, ascending, between, toward};
use super::names::Namer;
use super::network::{Network, Tie};
use super::order::{Manner, Move};
use super::sentence::{Placing, Sentence};
use super::units::Unit;
use crate::base::geometry::{Point, dot};
use crate::base::units::{Angle, Length};
use crate::output::model::{reach, reversed};
use crate::output::words;

/// Axes that miss by less than this many radians are square or parallel.
const SQUARE: f64 = 1e-3;

/// What is together, and what its pieces are called.
#[derive(Clone, Copy)]
pub struct Bench<'a> {
    pub network: &'a Network<'a>,
    pub namer: &'a Namer<'a>,
    /// Without the unit that is being added.
    pub is_there: &'a [bool],
    /// What was there as the step began, and so is fixed.
    pub is_set: &'a [bool],
    /// The direction of the row that the unit is one of, if it is in one.
    pub row: Option<Point>,
}

impl Bench<'_> {
    /// Where a move goes. The pieces that it is measured from are among what
    /// `was_there` before its batch if they can be, so that a row of planks reads alike.
    pub fn placed<'t>(&self, it: &'t Move, ties: Vec<Tie<'t>>, was_there: &[bool]) -> Placing<'t> {
        let mut sentence = Sentence::default();
        let mut hosts = Vec::new();
        let earlier = ties.iter().filter(|tie| was_there[tie.other]).copied().collect_vec();
        let named = if earlier.is_empty() { &ties } else { &earlier };
        let slots =
            ties.iter().filter(|tie| tie.is_let_in()).map(|tie| tie.other).unique().collect_vec();
        match self.seat(it, named).filter(|_| it.manner != Manner::Loose) {
            Some(_)
                if slots.len() > 1 && (it.manner == Manner::Slid || self.runs_home(it, &ties)) =>
            {
                self.slid(&mut sentence, it, &slots);
                hosts = slots;
            }
            Some(seat) => {
                hosts = seat.iter().map(|tie| tie.other).unique().collect();
                self.joined(&mut sentence, it, &seat, &hosts);

                // What it touches in passing is left out, but not the other of two that it is between.
                let ways = |tie: &Tie| tie.normal().zip(seat[0].normal());
                let is_spanning =
                    |tie: &Tie| ways(tie).is_some_and(|(one, other)| dot(one, other) < -0.9);
                let others = named
                    .iter()
                    .filter(|tie| tie.is_let_in() || self.network.is_firm(tie) || is_spanning(tie))
                    .map(|tie| tie.other)
                    .filter(|it| !hosts.contains(it))
                    .unique()
                    .collect_vec();
                if !others.is_empty() {
                    sentence.words(format!(". It also meets {}", self.namer.pieces(&others)));
                }
            }
            None => self.free_standing(&mut sentence, it),
        }
        Placing { unit: &it.unit, sentence, ties, hosts }
    }

    /// The ties that place a unit: the most that close the same way, and if it can be, its own way.
    fn seat<'t>(&self, it: &Move, ties: &[Tie<'t>]) -> Option<Vec<Tie<'t>>> {
        let closing = |tie: &Tie| tie.normal().map(heading);
        let groups = ties.iter().map(closing).unique();
        let groups =
            groups.map(|way| ties.iter().filter(|tie| closing(tie) == way).copied().collect_vec());
        let merit = |group: &Vec<Tie>| {
            let is_ahead =
                it.direction.zip(group[0].normal()).is_some_and(|(out, way)| dot(out, way) < -0.9);
            let is_firm = group.iter().any(|tie| self.network.is_firm(tie));
            std::cmp::Reverse((is_firm, is_ahead, group.len()))
        };
        let mut seat = groups.min_by_key(merit)?;

        // A back in its rabbets lies on all of them, whichever wall of each is the larger.
        let is_ahead = |tie: &Tie| it.direction.is_some_and(|out| tie.opens(out));
        if ties.iter().all(|tie| is_ahead(tie) && tie.is_let_in()) && ties.len() > 2 {
            seat = ties.to_vec();
        }
        Some(seat)
    }

    fn joined(&self, sentence: &mut Sentence, it: &Move, seat: &[Tie], hosts: &[usize]) {
        let network = self.network;
        let own = seat[0].normal().unwrap_or_default();
        let is_one_way =
            seat.iter().all(|tie| tie.normal().is_some_and(|way| dot(way, own) > 0.999));
        let normal = it.direction.filter(|_| !is_one_way).map_or(own, reversed);

        let section = |piece: usize| {
            let [low, high] = network.solids.reach(&[piece], normal);
            network.bulk(&[piece]) / (high - low)
        };
        let is_let_in = seat.iter().any(Tie::is_let_in);
        let is_entering = !is_one_way || section(seat[0].own) < section(seat[0].other);
        let (verb, preposition) = match (it.manner, is_let_in) {
            (Manner::Slid, true) => ("slide", if is_entering { "along" } else { "over" }),
            (Manner::Slid, false) => ("slide", if normal[2] < -0.7 { "on" } else { "against" }),
            (_, true) => ("fit", if is_entering { "into" } else { "onto" }),
            (_, false) => ("set", if normal[2] < -0.7 { "on" } else { "against" }),
        };

        sentence.words(format!("{verb} ")).subject();
        self.lie(sentence, &it.unit);
        if let Some(from) = it.direction.filter(|_| it.manner == Manner::Slid) {
            sentence.words(format!(" in from the {},", toward(from)));
        }
        let side =
            hosts.iter().map(|&host| network.side_name(host, reversed(normal))).all_equal_value();
        let side = side.unwrap_or_else(|_| format!("{} side", toward(reversed(normal))));
        let side = if hosts.len() > 1 { words::plural(&side) } else { side };
        sentence.words(format!(
            " {preposition} the {side} of {}",
            self.namer.among(hosts, self.is_there)
        ));
        sentence.clauses(self.measures(seat, hosts, normal));
        if it.unit.is_piece() {
            self.marks(sentence, seat, hosts, normal);
        }
    }

    /// Whether a panel goes along all of its grooves, up to their stops.
    fn runs_home(&self, it: &Move, ties: &[Tie]) -> bool {
        let is_along = |tie: &Tie| it.direction.is_some_and(|way| tie.opens(way));
        let mut slots = ties.iter().filter(|tie| tie.is_let_in());
        slots.all(|tie| self.network.panel(tie) == Some(tie.own) && is_along(tie))
    }

    /// Of a unit that goes along the grooves, dados or rabbets of `hosts`.
    fn slid(&self, sentence: &mut Sentence, it: &Move, hosts: &[usize]) {
        let Self { network, namer, .. } = *self;
        let from = it.direction.unwrap_or_default();
        self.lie(sentence.words("slide ").subject(), &it.unit);
        sentence.words(format!(
            " from the {} into {}",
            toward(from),
            namer.among(hosts, self.is_there)
        ));

        // Three sides or more leave nothing to measure.
        let axes = network.place(hosts[0]).into_iter().flat_map(|place| place.frame.axes);
        let spans = |axis: Point| {
            hosts
                .iter()
                .map(|&it| (network.solids.reach(&[it], axis)[0] / SLACK).round() as i64)
                .all_equal()
        };
        let axes = axes.map(ascending).filter(|&axis| hosts.len() < 3 && spans(axis));
        sentence.clauses(axes.map(|axis| {
            let ends = network.solids.reach(hosts, axis).map(|at| Datum { at, name: None });
            between(axis, network.solids.reach(&it.unit.pieces, axis), ends, self.is_in_row(axis))
        }));
    }

    pub fn lie(&self, sentence: &mut Sentence, unit: &Unit) {
        if let Some(lie) = unit.is_piece().then(|| self.network.lie(unit.pieces[0])).flatten() {
            sentence.words(format!(" ({lie})"));
        }
    }

    /// The axes of a piece that lie in a joint.
    fn axes_across(&self, piece: usize, normal: Point) -> Vec<Point> {
        let axes = self.network.place(piece).into_iter().flat_map(|place| place.frame.axes);
        axes.filter(|&axis| dot(axis, normal).abs() < 0.1).map(ascending).collect()
    }

    pub fn is_in_row(&self, axis: Point) -> bool {
        self.row.is_some_and(|row| dot(row, axis).abs() > 0.9)
    }

    /// Whether the joints leave a unit no choice of place along `axis`.
    fn is_held(&self, own: &[usize], axis: Point) -> bool {
        let network = self.network;
        let is_stopped = |way: Point| {
            let stops =
                |tie: &Tie| tie.is_let_in() && network.solids.runs_into(tie.own, tie.other, way);
            let mut ties = own.iter().flat_map(|&piece| network.ties(piece));
            ties.any(|tie| self.is_there[tie.other] && (tie.is_pinned() || stops(&tie)))
        };
        is_stopped(axis) && is_stopped(reversed(axis))
    }

    fn measures(&self, seat: &[Tie], hosts: &[usize], normal: Point) -> Vec<Sentence> {
        let network = self.network;
        let own = seat.iter().map(|tie| tie.own).unique().collect_vec();
        let Some(frame) = network.place(own[0]).map(|place| place.frame) else { return Vec::new() };
        let axes = self.axes_across(hosts[0], normal);
        let is_square =
            |axis: Point| frame.axes.iter().any(|&it| dot(it, axis).abs() > 1.0 - SQUARE * SQUARE);

        let (square, leaning): (Vec<_>, Vec<_>) =
            axes.into_iter().partition(|&axis| is_square(axis));
        let measures = square.into_iter().filter_map(|axis| {
            let reach @ [low, high] = network.solids.reach(&own, axis);
            let ends = network.ends(self.namer, hosts, (axis, reach), self.is_there);
            // A joint that places the unit needs no measuring, unless there may be others like it.
            let is_panel = network.panel(&seat[0]).is_some();
            let is_only =
                ends[1].at - ends[0].at < 2.5 * (high - low) || hosts.len() > 1 || is_panel;
            let clause = between(axis, reach, ends, self.is_in_row(axis));
            let is_needed = clause.is_flush() || !is_only || !self.is_held(&own, axis);
            is_needed.then_some(clause)
        });
        let mut measures = measures.collect_vec();

        let host = network.place(hosts[0]).map_or(frame, |host| host.frame);
        let lengthwise = dot(host.axes[0], frame.axes[0]).abs();
        if (SQUARE..1.0 - SQUARE * SQUARE).contains(&lengthwise) {
            let angle = words::degrees(Angle::from_radians(libm::acos(lengthwise)));
            measures.push(Sentence::default().words(format!("at {angle}")).clone());
        }
        measures.extend(leaning.first().map(|&axis| self.crossing(&seat[0], axis, normal)));
        measures
    }

    /// A piece that leans has no side to measure to, so the joint itself is marked: on the host
    /// along `axis`, and on the piece unless the joint is its end.
    fn crossing(&self, tie: &Tie, axis: Point, normal: Point) -> Sentence {
        let mut clause = Sentence::default();
        let patch = tie.contact().map_or(&[][..], |contact| &contact.patch);
        let own = self.network.place(tie.own).map(|place| ascending(place.frame.axes[0]));
        let own = own.filter(|&length| dot(length, normal).abs() < 0.1).map(|axis| (tie.own, axis));

        let leads = ["so that the joint begins ", " and "];
        for (lead, (piece, axis)) in
            leads.into_iter().zip([(tie.other, axis)].into_iter().chain(own))
        {
            let [first, last] = self.network.solids.reach(&[piece], axis);
            let [low, high] = reach(patch.iter().copied(), axis);
            let is_low = self.is_in_row(axis) || low - first <= last - high;
            let (gap, way) =
                if is_low { (low - first, reversed(axis)) } else { (last - high, axis) };

            clause.words(lead);
            if gap < SLACK {
                clause.words("at")
            } else {
                clause.distance(gap).words(" from")
            };
            match piece == tie.own {
                true => clause.words(format!(" its own {}", self.network.side_name(piece, way))),
                false => {
                    clause.words(format!(" the {} of {}", toward(way), self.namer.pieces(&[piece])))
                }
            };
        }
        clause
    }

    /// A second side has nothing to place the shelves that butt against it, and so is marked for them.
    fn marks(&self, sentence: &mut Sentence, seat: &[Tie], hosts: &[usize], normal: Point) {
        let network = self.network;
        let Some(&axis) = self.axes_across(seat[0].own, normal).first() else { return };
        let [low, high] = network.solids.reach(&[seat[0].own], axis);

        let is_end_on = |tie: &&Tie| {
            network.place(tie.other).is_some_and(|it| dot(it.frame.axes[2], normal).abs() < 0.1)
        };
        let is_square = |tie: &&Tie| {
            self.axes_across(tie.other, normal).iter().any(|&it| dot(it, axis).abs() > 0.9999)
        };
        let free = seat
            .iter()
            .filter(|tie| tie.own == seat[0].own && !tie.is_let_in() && !tie.is_pinned())
            .filter(|tie| !self.is_set[tie.other]);
        let reaches = free
            .filter(is_end_on)
            .filter(is_square)
            .map(|tie| network.solids.reach(&[tie.other], axis));
        let [first, last] = network.solids.reach(hosts, axis);
        let inner =
            reaches.filter(|it| it[0] > first.max(low) + SLACK && it[1] < last.min(high) - SLACK);
        let marks = inner
            .map(|it| ((it[0] - low) / 100.0).round() as i64 * 100)
            .sorted_unstable()
            .dedup()
            .collect_vec();

        if !marks.is_empty() && marks.len() <= 12 {
            let marks = marks.iter().map(|&at| words::taped(network.design.unit, &[Length(at)]));
            let from = toward(reversed(axis));
            sentence.words(format!(
                ". Mark it first for those between, {} from its {from}",
                words::all_of(marks)
            ));
        }
    }
}
