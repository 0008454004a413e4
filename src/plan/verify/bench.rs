//! The pieces on the bench, and what each kind of step does to them.

mod milling;

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::parts::Parts;
use super::purchases::Purchases;
use super::roughness::Roughness;
use super::saw::Pass;
use super::setup::{Station, Stations};
use super::{Fault, features, runs, workings};
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::Side;
use crate::base::units::Cost;
use crate::design::{Assignment, Design};
use crate::plan::{
    Body, Bought, Buy, Cut, Kerf, Offcut, PartIndex, Piece, Recess, Replay, Step, Work, Worked,
    WorkingCut, codes,
};

/// A cut must take at least this many nanometres.
const LEAST_BITE: f64 = 0.25;

pub struct Bench<'a> {
    design: &'a Design,
    purchases: Purchases<'a>,
    stations: Stations<'a>,
    parts: Parts<'a>,
    /// Every piece that has had a name, in order; `None` once it is used up.
    pieces: Vec<Option<Loose<'a>>>,
    names: FxHashMap<&'a str, usize>,
    replay: Replay,
}

/// A piece that is not yet a part.
struct Loose<'a> {
    name: &'a str,
    stock: usize,
    body: Body,
    roughness: Roughness,
}

impl<'a> Bench<'a> {
    pub fn new(design: &'a Design, choice: Assignment, steps: usize) -> Result<Self, Diagnostic> {
        Ok(Self {
            design,
            purchases: Purchases::new(design),
            stations: Stations::new(design),
            parts: Parts::new(design, &choice)?,
            pieces: Vec::with_capacity(steps),
            names: FxHashMap::with_capacity_and_hasher(steps, Default::default()),
            replay: Replay {
                cost: Cost::default(),
                choice,
                stock: Vec::new(),
                steps: Vec::with_capacity(steps),
            },
        })
    }

    pub fn follow(&mut self, step: &'a Step) -> Result<(), Diagnostic> {
        let index = self.replay.steps.len();
        let work = match step {
            Step::Buy(buy) => self.buy(buy)?,
            Step::Setup { tool, settings } => self.stations.set_up(tool, *settings)?,
            Step::Cut(cut) => self.cut(cut)?,
            Step::Channel(cut) => self.hollow(step, &cut.piece, |station, pace, body| {
                features::channel(station, pace, cut, body, index)
            })?,
            Step::Drill(drilling) => {
                self.hollow(step, &drilling.piece, |station, pace, body| {
                    features::hole(station, pace, drilling, body, index)
                })?
            }
            Step::Work(cut) => self.work(step, cut)?,
            Step::Mill(milling) => self.mill(milling)?,
            Step::Label { piece, part } => {
                let Loose { stock, body, roughness, .. } = self.take(piece)?;
                roughness.check_part(part, &body)?;
                let source = (stock, &mut self.replay.stock[stock]);
                let part = self.parts.accept(part, (piece.to_string(), body), source, index)?;
                Work { part: Some(part), ..Work::default() }
            }
        };

        let cost = &mut self.replay.cost;
        cost.time.0 = cost.time.0.saturating_add(work.time.0);
        cost.precision.0 = cost.precision.0.saturating_add(work.error.0);
        self.replay.steps.push(work);
        Ok(())
    }

    pub fn finish(mut self) -> Result<Replay, Vec<Fault>> {
        let unasked = self.unasked_glue_up();
        let stock = &mut self.replay.stock;
        let mut faults = self.parts.finish(stock);
        faults.extend(unasked);
        if faults.is_empty() {
            let check = |run| runs::check(self.design, run, &self.parts, stock);
            faults.extend(self.design.runs.iter().find_map(check));
        }
        if !faults.is_empty() {
            return Err(faults);
        }

        let assembly = self.design.assembly_time(&self.replay.choice);
        self.replay.cost.time.0 = self.replay.cost.time.0.saturating_add(assembly.0);

        for Loose { name, stock: source, body, .. } in self.pieces.into_iter().flatten() {
            stock[source].offcuts.push(Offcut { name: Some(name.into()), body });
        }

        Ok(self.replay)
    }

    fn buy(&mut self, buy: &'a Buy) -> Result<Work, Diagnostic> {
        for (name, offer) in buy.pieces.iter().zip(self.purchases.sell(buy)?) {
            let listed = &self.design.stock[offer];
            let body = Body::block(listed.size);
            let is_rough = self.design.materials[listed.material].rough.is_some();
            let roughness = Roughness::of(&body, Side::ALL.into_iter().filter(|_| is_rough));
            self.put(Loose { name, stock: self.replay.stock.len(), body, roughness })?;

            let spent = &mut self.replay.cost.material;
            spent.0 = spent.0.saturating_add(listed.price.0);
            let bought =
                Bought::new(name.clone(), offer, listed.material, listed.size, listed.price);
            self.replay.stock.push(bought);
        }

        Ok(Work::default())
    }

    fn cut(&mut self, cut: &'a Cut) -> Result<Work, Diagnostic> {
        let station = self.stations.station()?;
        let pass = Pass::new(station, cut)?;
        let stack: SmallVec<[Loose; 1]> =
            cut.pieces.iter().map(|one| self.take(&one.piece)).collect::<Result<_, _>>()?;
        let material_of = |piece: &Loose| self.replay.stock[piece.stock].material;
        if stack.iter().any(|piece| material_of(piece) != material_of(&stack[0])) {
            return Err(Diagnostic::error(&codes::BAD_STACK, "a stack must be of one material"));
        }

        let material = &self.design.materials[material_of(&stack[0])];
        let pace = station.pace(material)?;
        for (index, piece) in stack.iter().enumerate() {
            pass.check_piece(index, (piece.name, &piece.body), material)?;
        }

        let mut work = pass.price(stack.iter().map(|piece| &piece.body), pace)?;
        let half_kerf = station.tool.kerf.to_nm() / 2.0;
        for (piece, sides) in stack.into_iter().zip(&cut.pieces) {
            let wanders = pass.guides().any(|side| piece.is_rough(side));
            let Loose { name, stock, body, roughness } = piece;
            let plane = pass.plane(&body);
            let (lowest, highest) = body.heights(&plane);
            if lowest > half_kerf - LEAST_BITE || highest < LEAST_BITE - half_kerf {
                let message = format!("the blade misses `{name}`");
                return Err(Diagnostic::error(&codes::NOTHING_THERE, message));
            }

            let from = cut.pose.from;
            let halves =
                [(&sides.measured, plane, from.opposite()), (&sides.rest, plane.flipped(), from)];
            for (kept, facing, sawn) in halves {
                let half = body.inside(&facing.raised(-half_kerf));
                let crooked = half.as_ref().filter(|_| wanders);
                let roughness = crooked.map_or(roughness, |half| roughness.with(sawn, half));
                self.keep(kept.as_ref(), stock, half, roughness)?;
            }
            work.kerfs.push(Kerf { stock, plane, width: station.tool.kerf, piece: body });
        }
        Ok(work)
    }

    /// Deals with what is left on one side of a cut.
    fn keep(
        &mut self,
        piece: Option<&'a Piece>,
        stock: usize,
        body: Option<Body>,
        roughness: Roughness,
    ) -> Result<(), Diagnostic> {
        let bought = &mut self.replay.stock[stock];
        match (piece, body) {
            (None, None) => {}
            (None, Some(body)) => bought.offcuts.push(Offcut { name: None, body }),
            (Some(Piece::Stock(name)), Some(body)) => {
                self.put(Loose { name, stock, body, roughness })?
            }
            (Some(part), Some(body)) => {
                roughness.check_part(part, &body)?;
                let step = self.replay.steps.len();
                self.parts.accept(part, (part.to_string(), body), (stock, bought), step)?;
            }
            (Some(piece), None) => {
                let message = format!("nothing is left to be `{piece}`");
                return Err(Diagnostic::error(&codes::NOTHING_THERE, message)
                    .help("write `waste` for a side that the blade takes all of"));
            }
        }
        Ok(())
    }

    /// The tool for a feature, its pace, and the sawn part, which must still be square enough.
    fn take_to_tool(
        &self,
        step: &Step,
        piece: &Piece,
    ) -> Result<(Station<'a>, u32, PartIndex), Diagnostic> {
        let station = self.stations.station()?;
        let index = self.parts.finished(piece)?;
        let pace = station.pace(&self.design.materials[self.replay.stock[index.stock].material])?;
        workings::check_order(step, piece, self.replay.part(index))?;
        Ok((station, pace, index))
    }

    fn hollow(
        &mut self,
        step: &Step,
        piece: &Piece,
        cut: impl FnOnce(&Station, u32, &Body) -> Result<(Recess, Work), Diagnostic>,
    ) -> Result<Work, Diagnostic> {
        let (station, pace, index) = self.take_to_tool(step, piece)?;
        let made = &mut self.replay.stock[index.stock].parts[index.part];
        let (recess, work) = cut(&station, pace, &made.body)?;
        self.parts.hollow(piece, made, recess)?;
        Ok(Work { part: Some(index), ..work })
    }

    fn work(&mut self, step: &Step, cut: &WorkingCut) -> Result<Work, Diagnostic> {
        let WorkingCut { piece, marking } = cut;
        let (station, pace, index) = self.take_to_tool(step, piece)?;
        let made = &mut self.replay.stock[index.stock].parts[index.part];

        let size = made.turn.size(made.size);
        let worked = Worked { step: self.replay.steps.len(), working: marking.as_drawn(size) };
        self.parts.work(piece, made, worked)?;
        let work = workings::make(&station, pace, marking, size)?;
        Ok(Work { part: Some(index), ..work })
    }

    fn put(&mut self, piece: Loose<'a>) -> Result<(), Diagnostic> {
        let Entry::Vacant(entry) = self.names.entry(piece.name) else {
            let message = format!("the name `{}` is given twice", piece.name);
            return Err(Diagnostic::error(&codes::WRONG_PIECE, message)
                .help("give each piece a name of its own"));
        };
        entry.insert(self.pieces.len());
        self.pieces.push(Some(piece));
        Ok(())
    }

    fn take(&mut self, piece: &Piece) -> Result<Loose<'a>, Diagnostic> {
        let wrong = |problem: &str, help: &str| {
            Diagnostic::error(&codes::WRONG_PIECE, format!("`{piece}` {problem}")).help(help)
        };
        let Piece::Stock(name) = piece else {
            return Err(wrong("is a finished part", "give it a plain name until its last cut"));
        };
        let Some(&index) = self.names.get(name.as_str()) else {
            return Err(wrong("is not on the bench", "buy it or cut it in an earlier step"));
        };

        self.pieces[index].take().ok_or_else(|| {
            wrong("is already used up", "use one of the pieces that it was cut into")
        })
    }
}
