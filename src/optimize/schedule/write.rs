//! Writes a schedule out as steps, with the names of the parts put back.

mod on_bench;

use std::collections::VecDeque;

use itertools::Itertools;
use rustc_hash::FxHashMap;

pub use self::on_bench::{OnBench, steps_on_bench, time_on_bench};
use super::agenda::{Batch, Entry};
use super::order::{Action, Order, Slot};
use super::pattern::Pattern;
use super::policy::Policies;
use super::scheduler::Scheduler;
use super::sequence::{Run, sequence};
use super::way::Gauge;
use crate::design::{Design, MaterialKind, StockId};
use crate::optimize::packing::ItemId;
use crate::plan::{
    Blade, Buy, ChannelCut, Cut, CutPiece, Drilling, Measure, Piece, Stacking, Step, WorkingCut,
};

/// Without `i`, `l` and `o`, which read as digits when pencilled on a piece.
const LETTERS: &[u8] = b"abcdefghjkmnpqrstuvwxyz";

/// The parts that each item stands for, by member if it is a grain run.
pub type Names = FxHashMap<(ItemId, usize), VecDeque<Piece>>;

/// One piece of stock, and the names of what comes from it.
struct Board {
    name: String,
    blanks: Vec<Piece>,
    /// The number in the name of each piece so far, by slot.
    pieces: FxHashMap<u32, usize>,
}

/// One operation on one piece of stock.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BoardOperation {
    batch: usize,
    copy: usize,
    operation: usize,
}

struct Writer<'a> {
    batches: &'a [Batch<'a>],
    /// By batch, then by copy.
    boards: Vec<Vec<Board>>,
    steps: Vec<Step>,
}

impl Scheduler<'_> {
    /// The steps of an arrangement under `policies`. `None` if it cannot be sawn, or holds other
    /// items than `names` has.
    pub fn write(
        &self,
        arrangement: &[(&Pattern, u32)],
        policies: Policies,
        mut names: Names,
    ) -> Option<Vec<Step>> {
        let design = self.shop.design;
        let orders = self.orders(arrangement, policies)?;
        let batches = Batch::all(&orders, arrangement);

        let mut writer = Writer {
            batches: &batches,
            boards: batches.iter().map(|_| Vec::new()).collect(),
            steps: Vec::new(),
        };

        let mut bought = [0; 2];
        let stock_of = |&batch: &usize| {
            let (pattern, _) = arrangement[batch];
            pattern.layout.stock
        };
        let shopping_order = |batch: &usize| {
            let stock = &design.stock[stock_of(batch)];
            (stock.material, std::cmp::Reverse(stock.size), stock_of(batch))
        };

        for (stock, alike) in &(0..batches.len()).sorted_by_key(shopping_order).chunk_by(stock_of) {
            let kind = design.materials[design.stock[stock].material].kind;
            let mut pieces = Vec::new();
            for batch in alike {
                for _ in 0..batches[batch].copies {
                    bought[kind as usize] += 1;
                    let letter = if kind == MaterialKind::Lumber { 'b' } else { 's' };
                    let name = format!("{letter}{}", bought[kind as usize]);
                    pieces.push(name.clone());
                    writer.boards[batch].push(Board::new(name, batches[batch].order, &mut names)?);
                }
            }
            writer.steps.push(Step::Buy(buy(design, stock, pieces)));
        }

        Some(writer.saw_all(design))
    }
}

fn buy(design: &Design, id: StockId, pieces: Vec<String>) -> Buy {
    let stock = &design.stock[id];
    let material = &design.materials[stock.material];
    let listed_alike = |&other: &StockId| {
        let other = &design.stock[other];
        (other.material, other.size, other.price) == (stock.material, stock.size, stock.price)
    };
    let alike: Vec<StockId> = (0..design.stock.len()).filter(listed_alike).collect();

    let differs = |&other: &StockId| {
        let other = &design.stock[other];
        other.trim != stock.trim
            || other.defects != stock.defects
            || other.is_exact != stock.is_exact
    };

    let offer = alike.iter().position(|&other| other == id).filter(|_| alike.iter().any(differs));
    Buy {
        pieces,
        material: material.name.clone(),
        length: stock.size[0],
        width: material.width.is_none().then_some(stock.size[1]),
        price: stock.price,
        offer: offer.map(|index| index as u32 + 1),
    }
}

impl Board {
    fn new(name: String, order: &Order, names: &mut Names) -> Option<Self> {
        let blanks = order.blanks.iter().map(|blank| names.get_mut(blank)?.pop_front());
        Some(Self { name, blanks: blanks.collect::<Option<_>>()?, pieces: FxHashMap::default() })
    }

    /// Pieces are lettered as they come off the saw: `b1a`, `b1b`, and after `b1z`, `b1aa`.
    fn piece(&mut self, slot: Slot) -> Option<Piece> {
        let index = match slot {
            Slot::Waste => return None,
            Slot::Blank(blank) => return Some(self.blanks[blank as usize].clone()),
            Slot::Piece(index) => index,
        };

        let next = self.pieces.len();
        let mut number = *self.pieces.entry(index).or_insert(next);
        let mut name = self.name.clone();
        while number > 0 {
            name.insert(self.name.len(), char::from(LETTERS[(number - 1) % LETTERS.len()]));
            number = (number - 1) / LETTERS.len();
        }

        Some(Piece::Stock(name))
    }
}

impl Writer<'_> {
    /// The steps so far, and those that saw every board.
    fn saw_all(mut self, design: &Design) -> Vec<Step> {
        self.label_whole_stock();
        let mut runs = Vec::new();
        sequence(design, self.batches, Some(&mut runs));

        for run in &runs {
            let setup = run.setup.map(|(tool, settings)| Step::Setup {
                tool: design.tools[tool].name.clone(),
                settings,
            });
            self.steps.extend(setup);
            self.run(run);
        }

        self.steps
    }

    fn label_whole_stock(&mut self) {
        for (Batch { order, .. }, boards) in self.batches.iter().zip(&self.boards) {
            if !order
                .operations
                .iter()
                .any(|operation| matches!(operation.action, Action::Cut { .. }))
            {
                let label = |board: &Board| Step::Label {
                    piece: Piece::Stock(board.name.clone()),
                    part: board.blanks[0].clone(),
                };
                self.steps.extend(boards.iter().map(label));
            }
        }
    }

    fn run(&mut self, run: &Run) {
        let copies = |&Entry { batch, operation, copies, .. }: &Entry| {
            (0..copies as usize).map(|copy| BoardOperation { batch, copy, operation }).collect_vec()
        };

        if run.waves.iter().all(|wave| wave[0].way.stack == 1) {
            // With nothing to stack, each board is cut as far as it goes before the next is picked up.
            // Equal workings come together, since one marking out does for them all.
            let batches = self.batches;
            let marking = |piece: &BoardOperation| match &batches[piece.batch].order.operations
                [piece.operation]
                .action
            {
                Action::Work(marking) => Some(marking),
                _ => None,
            };
            let pieces = run.waves.iter().flatten().flat_map(copies);
            for piece in pieces.sorted_unstable_by_key(|piece| (marking(piece), *piece)) {
                self.step(&[piece], run.guided);
            }
            return;
        }

        for wave in &run.waves {
            // A pile is named from the top down, so the longer pieces come last.
            let pieces = wave.iter().sorted_by_key(|entry| entry.way.along).flat_map(copies);
            for stack in pieces.collect_vec().chunks(wave[0].way.stack as usize) {
                self.step(stack, run.guided);
            }
        }
    }

    /// One step on a stack of pieces.
    fn step(&mut self, stack: &[BoardOperation], guided: bool) {
        let mut pieces = Vec::new();
        for &BoardOperation { batch, copy, operation } in stack {
            let board = &mut self.boards[batch][copy];
            let operation = &self.batches[batch].order.operations[operation];
            let Some(piece) = board.piece(operation.piece) else { continue };
            let pose = operation.way.grip.pose;
            let distance = operation.way.distance;

            match operation.action {
                Action::Cut { measured, rest } => {
                    pieces.push(CutPiece {
                        piece,
                        measured: board.piece(measured),
                        rest: board.piece(rest),
                    });
                }
                Action::Channel { kind, width } => {
                    self.steps.push(Step::Channel(ChannelCut {
                        kind,
                        piece,
                        pose,
                        at: distance,
                        width,
                    }));
                }
                Action::Work(marking) => self.steps.push(Step::Work(WorkingCut { piece, marking })),
                Action::Drill { from, at } => {
                    self.steps.push(Step::Drill(Drilling {
                        piece,
                        into: pose.up,
                        at: [(pose.from, distance), (from, at)],
                    }));
                }
            }
        }

        if pieces.is_empty() {
            return;
        }

        let way = &self.batches[stack[0].batch].order.operations[stack[0].operation].way;
        let measure = match way.gauge {
            _ if guided => Measure::Guided,
            Gauge::Mark(blade) => Measure::Mark { at: way.distance, blade },
            _ => Measure::Mark { at: way.distance, blade: Blade::Beyond },
        };

        let stacking = if pieces.len() > 1 { way.stacking } else { Stacking::Piled };
        self.steps.push(Step::Cut(Cut { pose: way.grip.pose, measure, stacking, pieces }));
    }
}
