//! The steps of one sub-assembly: what goes together in one glue-up, and the hardware after it.

use itertools::Itertools;

use super::hardware::Bin;
use super::names::Namer;
use super::network::Network;
use super::order::{Manner, Move, Order};
use super::placed::Bench;
use super::sentence::{self, Line};
use super::units::Unit;
use super::{AssemblyStep, contact, scene, written};
use crate::base::geometry::{Point, Turn, dot, step};
use crate::design::Hardware;
use crate::output::words;

/// The most sorts of unit that are added at one step.
const MOST_BATCHES: usize = 6;

const LOCKED: &str = "None of these can go in after the others. Start every joint, and close them all \
together, a little at a time.";

pub struct Stepper<'a, 'n> {
    pub network: &'a Network<'a>,
    pub turns: &'a [Turn],
    pub bin: &'a mut Bin<'n>,
}

impl Stepper<'_, '_> {
    pub fn steps(&mut self, namer: &Namer, unit: &Unit, order: &Order) -> Vec<AssemblyStep> {
        let mut steps = Vec::new();
        let mut before = vec![&order.base];
        for batches in self.glue_ups(&order.batches) {
            steps.push(self.step(namer, &before, batches));
            before.extend(batches.iter().flatten().map(|it| &it.unit));
        }

        let strays = order.strays.iter().filter(|unit| unit.is_piece()).collect_vec();
        if !strays.is_empty() && !steps.is_empty() {
            let names = namer.groups(&strays).into_iter().map(|(name, _)| words::marked(&name));
            let line =
                format!("The design gives no joint or place for {}.", words::some_of(names, 20));
            steps.push(AssemblyStep::plain("Add the rest".into(), vec![line]));
        }
        self.fit_hardware(unit, &mut steps);
        steps
    }

    /// What no joint has used goes in with the part that it is for, or else at the end.
    fn fit_hardware(&mut self, unit: &Unit, steps: &mut Vec<AssemblyStep>) {
        const USES: [(&str, &str); 3] =
            [("shelf", "shelf"), ("slide", "drawer"), ("hinge", "door")];
        let mut hardware = self.bin.rest_of(unit);
        if steps.is_empty() && !hardware.is_empty() {
            steps.push(AssemblyStep::plain("Fit the hardware".into(), Vec::new()));
        }

        let count = steps.len();
        for (index, step) in steps.iter_mut().enumerate() {
            let uses = USES
                .iter()
                .filter(|(_, part)| step.title.starts_with("Fit") && step.title.contains(part));
            let is_wanted = |it: &mut Hardware| {
                index + 1 == count || uses.clone().any(|(word, _)| it.name.contains(word))
            };
            let own = hardware.extract_if(.., is_wanted).collect_vec();
            step.lines
                .extend((!own.is_empty()).then(|| format!("Fit {}.", self.bin.words(false, own))));
        }
    }

    /// What goes on the same way, or closes a frame, has to be clamped at once.
    fn glue_ups<'b>(&self, batches: &'b [Vec<Move>]) -> Vec<&'b [Vec<Move>]> {
        let network = self.network;
        let is_small = batches.iter().flatten().count() < 5;
        let goes_with = |batch: &Vec<Move>, next: &Vec<Move>| {
            let [one, other] = [&batch[0], &next[0]];
            let ties = |it: &Move| {
                it.unit
                    .pieces
                    .iter()
                    .flat_map(|&piece| network.ties(piece))
                    .collect_vec()
                    .into_iter()
            };
            let is_closing = ties(other).any(|tie| {
                tie.variant().is_some() && batch.iter().any(|it| it.unit.has(tie.other))
            });
            let is_in_line =
                one.direction.zip(other.direction).is_none_or(|(a, b)| dot(a, b).abs() > 0.99);
            let is_fixed = ![one, other].iter().any(|it| it.manner == Manner::Loose);

            // Neither a top nor trim is fixed while the frame is still in clamps.
            let is_laid_on = !ties(other).any(|tie| tie.is_let_in() || tie.is_pinned());
            let is_top =
                is_laid_on && !is_closing && other.direction.is_some_and(|way| way[2] > 0.7);
            let is_framing =
                |it: &Move| ties(it).any(|tie| tie.is_let_in() || network.is_firm(&tie));
            let waits =
                one.manner != Manner::Apart && (is_top || is_framing(one) && !is_framing(other));
            is_fixed && !waits && (is_in_line || is_closing && is_small)
        };
        batches
            .chunk_by(goes_with)
            .flat_map(|run| run.chunks(run.len().div_ceil(run.len().div_ceil(MOST_BATCHES))))
            .collect()
    }

    fn step(&mut self, namer: &Namer, before: &[&Unit], batches: &[Vec<Move>]) -> AssemblyStep {
        let network = self.network;
        let mut is_there = vec![false; network.pieces.len()];
        before.iter().flat_map(|unit| &unit.pieces).for_each(|&piece| is_there[piece] = true);

        let is_set = is_there.clone();

        let is_first = before.len() == 1;
        let lie = before[0].is_piece().then(|| network.lie(before[0].pieces[0])).flatten();
        let start = lie
            .filter(|_| is_first)
            .map(|lie| format!("Start with {} ({lie}).", namer.units(before)));
        let mut hosts = Vec::new();
        let lines = batches
            .iter()
            .flat_map(|batch| self.lines(namer, batch, (&is_set, &mut is_there), &mut hosts));
        let mut lines =
            start.into_iter().chain(sentence::paragraphs(lines.collect())).collect_vec();

        let moves = batches.iter().flatten().collect_vec();
        let added = moves.iter().map(|it| &it.unit).collect_vec();
        let is_loose = moves[0].manner == Manner::Loose;
        let named = |units: &[&Unit]| words::some_of(namer.in_brief(units), 6);
        let title = match (is_loose, is_first && before[0].is_piece()) {
            (true, _) => format!("Fit {}", named(&added)),
            (false, true) => format!("Join {}", named(&[before, &added].concat())),
            (false, false) if is_first => format!("Add {} to {}", named(&added), named(before)),
            (false, false) => format!("Add {}", named(&added)),
        };
        if is_loose {
            let pieces = added.iter().filter(|unit| unit.is_piece()).map(|unit| unit.pieces[0]);
            let hardware = self.bin.for_pieces(&pieces.collect_vec());
            let hardware = self.bin.words(false, hardware);
            let hardware = (!hardware.is_empty()).then(|| format!(" Use {hardware}."));
            lines.push(format!("No glue.{}", hardware.unwrap_or_default()));
        }

        AssemblyStep {
            caution: self.caution(namer, &moves),
            picture: scene::exploded(namer, before, &moves, &hosts, is_first),
            ..AssemblyStep::plain(title, lines)
        }
    }

    /// Where each of a batch goes. It is then there, and the pieces measured from are among `hosts`.
    fn lines(
        &mut self,
        namer: &Namer,
        batch: &[Move],
        (is_set, is_there): (&[bool], &mut [bool]),
        hosts: &mut Vec<usize>,
    ) -> Vec<Line> {
        let network = self.network;
        let was_there = is_there.to_vec();
        let row = self.row(batch);
        let mut placings = Vec::new();
        for it in batch {
            let ties = it.unit.pieces.iter().flat_map(|&piece| network.ties(piece));
            let ties = ties.filter(|tie| is_there[tie.other] && network.holds(tie));
            let (met, written): (Vec<_>, Vec<_>) = ties.partition(|tie| tie.contact().is_some());

            if !met.is_empty() || written.is_empty() && network.place(it.unit.pieces[0]).is_some() {
                let is_there = if met.is_empty() { &was_there } else { &*is_there };
                let placing =
                    Bench { network, namer, is_there, is_set, row }.placed(it, met, &was_there);
                hosts.extend(&placing.hosts);
                placings.push(placing);
            }
            placings.extend(
                written
                    .into_iter()
                    .filter_map(|tie| written::placing(namer, self.turns, &it.unit, tie)),
            );
            it.unit.pieces.iter().for_each(|&piece| is_there[piece] = true);
        }
        sentence::lines(network, namer, placings, self.bin)
    }

    /// The direction in which three or more units stand in line, as slats do, or two loose shelves.
    fn row(&self, batch: &[Move]) -> Option<Point> {
        let centres = batch.iter().map(|it| Some(self.network.place(it.unit.pieces[0])?.centre()));
        let centres: Vec<Point> = centres.collect::<Option<_>>()?;
        let ways =
            centres[1..].iter().map(|&at| contact::unit(step(at, centres[0], -1.0))).collect_vec();
        let is_in_line = ways.iter().all(|&way| dot(way, ways[0]).abs() > 0.98);
        let is_stack =
            batch[0].manner == Manner::Loose && ways.first().is_some_and(|way| way[2].abs() > 0.98);
        (is_in_line && (ways.len() > 1 || is_stack)).then(|| ways[0])
    }

    fn caution(&self, namer: &Namer, moves: &[&Move]) -> String {
        if moves.iter().any(|it| it.manner == Manner::Locked) {
            return LOCKED.into();
        }

        // Where a part with a count stands for both stiles, the order alone does not say this.
        let ties =
            moves.iter().flat_map(|it| &it.unit.pieces).flat_map(|&piece| self.network.ties(piece));
        let sites = ties
            .filter_map(|tie| Some(tie.sites()?.into_iter().zip([tie.own, tie.other])))
            .flatten();
        let panels = sites
            .filter(|(site, _)| site.is_entering && site.sides.len() > 2)
            .map(|(_, piece)| piece);
        match &panels.unique().collect_vec()[..] {
            [] => String::new(),
            panels => {
                format!(
                    "Put {} in before the last piece closes the frame.",
                    words::all_of(namer.plain(panels))
                )
            }
        }
    }
}

impl AssemblyStep {
    /// It is numbered once its place is known.
    fn plain(title: String, lines: Vec<String>) -> Self {
        Self { number: 0, title, lines, caution: String::new(), picture: None }
    }
}
