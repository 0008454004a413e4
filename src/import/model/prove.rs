//! Writes the design until it compiles: first with its parts as they are, and then with as many of
//! their joints open as leave those parts the same.

use itertools::{Itertools, iproduct};
use rustc_hash::FxHashSet;

use super::block::Block;
use super::board::Board;
use super::part::{self, Part, PartId, Remark, Tidied};
use super::repeats::{self, Scope};
use super::tape::Tape;
use super::trial::{Made, Trial};
use super::woods::{self, Source, Wood};
use super::write::shop::TOOLS;
use super::write::{self, Draft, Script, Subject};
use super::{cuts, settle};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Feature, Side};
use crate::base::units::Length;
use crate::design::placement::{Frame, Region};
use crate::optimize::space::codes::NO_TOOL;

/// How many times a design is compiled at each stage.
pub const MOST_ROUNDS: usize = 14;

/// A part whose volume differs by this share has been altered.
const ALTERED: f64 = 0.004;

/// An end that stops this short of another part does not touch it.
const HAIR: Length = Length(50_000);

/// A design whose parts are as the model has them.
pub struct Closed<'a> {
    pub parts: Vec<Part<'a>>,
    pub woods: Vec<Wood>,
    pub tape: Tape,
    /// The tools that it needs beyond the garage shop's.
    pub tools: Vec<&'static str>,
}

/// A design that compiles.
pub struct Proven {
    pub script: Script,
    /// How many places there are where its parts may be joined another way.
    pub open_joints: usize,
}

impl Closed<'_> {
    pub fn prove(&mut self, cuts_freely: bool, tidied: &mut Tidied) -> Result<Proven, Diagnostic> {
        let mut is_trimmed = false;
        let mut rounds = 1..;
        let (scopes, made) = loop {
            settle::settle(&mut self.parts, self.tape, cuts_freely, tidied);
            settle::ground(&mut self.parts, self.tape);
            let scopes = repeats::scopes(&self.parts);
            let script = write::script(self.draft(&scopes));
            let trial = Trial::new(&script).surveyed();

            let is_last = rounds.next() > Some(MOST_ROUNDS);
            if let Some(first) = trial.errors().next() {
                if is_last || !self.mend(&trial) {
                    return Err(Diagnostic { labels: Vec::new(), fix: None, ..first.clone() });
                }
                continue;
            }

            // The compiler cuts parts to fit where it finds that they meet, which the model has not asked for.
            let made = trial.made();
            let altered = self.altered(&made);
            if !is_last && self.set_aside_joined(&trial, &altered) {
                continue;
            }
            if is_last || altered.is_empty() || std::mem::replace(&mut is_trimmed, true) {
                break (scopes, made);
            }
            for (&id, end) in iproduct!(&altered, [Side::Start, Side::End]) {
                self.parts[id].extend(end, -HAIR, self.tape);
                tidied.note(id, HAIR.to_nm());
            }
        };

        self.drop_idle_tools(&scopes);
        let closed = || Proven { script: write::script(self.draft(&scopes)), open_joints: 0 };
        Ok(self.opened(&scopes, &made).unwrap_or_else(closed))
    }

    pub fn draft<'a>(&'a self, scopes: &'a [Scope]) -> Draft<'a> {
        Draft {
            parts: &self.parts,
            woods: &self.woods,
            scopes,
            connectors: &[],
            tools: &self.tools,
            tape: self.tape,
        }
    }

    /// The parts that do not come out with the volume that they are written with, in order.
    fn altered(&self, made: &[Option<Made>]) -> Vec<PartId> {
        let is_altered = |(part, made): (&Part, &Option<Made>)| {
            let written: f64 = part.board.carved(&Frame::WORLD).iter().map(Region::volume).sum();
            !part.is_set_aside()
                && made.is_none_or(|made| (made.volume / written - 1.0).abs() > ALTERED)
        };
        self.parts.iter().zip(made).positions(is_altered).collect()
    }

    /// Parts the members of each joint that was found and alters one. Says whether there were any.
    fn set_aside_joined(&mut self, trial: &Trial, altered: &[PartId]) -> bool {
        let alters = |ids: &Vec<PartId>| ids.iter().any(|id| altered.binary_search(id).is_ok());
        let joined = trial.unnamed_meetings().filter(alters).collect_vec();
        let mut whole = part::bounds(&self.parts);
        for mut ids in joined.iter().cloned() {
            ids.sort_unstable_by_key(|&id| {
                Block::of_size(self.parts[id].board.size).volume() as u128
            });
            if let [id, other, ..] = ids[..]
                && ids.iter().all(|&id| !self.parts[id].is_set_aside())
            {
                settle::set_aside(&mut self.parts[id], other, &mut whole, self.tape);
            }
        }
        !joined.is_empty()
    }

    fn drop_idle_tools(&mut self, scopes: &[Scope]) {
        for tool in self.tools.clone().into_iter().rev() {
            let others = self.tools.iter().copied().filter(|it| *it != tool).collect_vec();
            let script = write::script(Draft { tools: &others, ..self.draft(scopes) });
            if Trial::new(&script).surveyed().errors().next().is_none() {
                self.tools = others;
            }
        }
    }

    /// Gives up the least that each error asks for. Says whether there was anything to give up.
    fn mend(&mut self, trial: &Trial) -> bool {
        if self.tools.is_empty() && trial.errors().any(|error| *error.code == NO_TOOL) {
            self.tools = TOOLS.into();
            return true;
        }

        let mut mended = FxHashSet::default();
        for error in trial.errors() {
            let blamed = trial.blamed(error);
            let edit = trial.subjects(error).into_iter().find_map(|subject| match subject {
                Subject::Edit(_, features) => Some(features),
                _ => None,
            });

            match (edit, &blamed[..]) {
                (_, [id, ..]) if mended.contains(id) => {}
                (None, &[id, other, ..]) if error.message.contains("overlap") => {
                    let mut whole = part::bounds(&self.parts);
                    settle::set_aside(&mut self.parts[id], other, &mut whole, self.tape);
                    mended.insert(id);
                }
                (None, &[id, ..])
                    if matches!(self.woods[self.parts[id].wood].source, Source::Rough(_)) =>
                {
                    mended.extend(woods::buy_to_size(
                        self.parts[id].wood,
                        &mut self.woods,
                        &self.parts,
                    ));
                }
                (_, &[id, ..]) => mended.extend(self.simplify(id, edit.map(Vec::as_slice))),
                (_, []) => {}
            }
        }
        !mended.is_empty()
    }

    /// Takes some features from a part and its equals, or else all of them, or else its slants.
    /// Gives the parts that were changed.
    fn simplify(&mut self, id: PartId, features: Option<&[Feature]>) -> Vec<PartId> {
        let old = self.parts[id].board.clone();
        let mut new = old.clone();
        let (lost, kept): (Vec<_>, Vec<_>) =
            old.features.iter().partition(|it| features.is_none_or(|all| all.contains(it)));
        new.features = kept;
        let mut remarks =
            lost.iter().map(|it: &Feature| Remark::Lacks(it.noun())).unique().collect_vec();
        if let (Some(_), [mortise]) = (features, &lost[..])
            && let Some(groove) = cuts::as_groove(mortise, old.size)
        {
            new.features.push(groove);
            remarks.clear();
        } else if lost.is_empty() {
            (new, remarks) = (Board::plain(old.size), vec![Remark::Lacks("slanted side")]);
        }

        let equals =
            self.parts.iter().positions(|part| part.board == old && old != new).collect_vec();
        for &id in &equals {
            self.parts[id].board = new.clone();
            self.parts[id].remarks.extend(&remarks);
        }
        equals
    }
}
