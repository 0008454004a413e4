//! What the search passes about: a design of the space, and a plan for it that is all but written.

use std::sync::Arc;

use crate::base::units::{Cost, Length, Time};
use crate::design::{Assignment, Design};
use crate::optimize::bag::{self, Fingerprint};
use crate::optimize::bop::Term;
use crate::optimize::schedule::Schedule;
use crate::optimize::space::Space;

/// Stands for the deflection of a frame that does not stand at all.
const COLLAPSE: Length = Length::mm(1_000_000);

/// One design of the space.
#[derive(Clone, Debug)]
pub struct DesignPoint {
    pub choice: Assignment,
    pub bag: Fingerprint,
    /// Measured only if it is an objective.
    pub stability: Option<Length>,
    pub compromises: u32,
    /// How long it takes to put together, however it is cut.
    pub assembly: Time,
}

/// A design, an arrangement of its bag and a schedule for that.
#[derive(Clone, Debug)]
pub struct Entry {
    pub design: Arc<DesignPoint>,
    pub term: Arc<Term>,
    pub schedule: Schedule,
    pub cost: Cost,
}

/// In how many decisions a design differs from the design as drawn.
pub fn changes(choice: &[u16]) -> usize {
    choice.iter().filter(|&&option| option != 0).count()
}

/// A design's value in the objective of stability.
pub fn deflection(design: &Design, choice: &Assignment) -> Length {
    design.deflection(choice).unwrap_or(COLLAPSE)
}

impl DesignPoint {
    pub fn new(
        space: &Space,
        choice: Assignment,
        bag: Fingerprint,
        stability: Option<Length>,
    ) -> Self {
        let assembly = space.assembly.of(&choice);
        Self { compromises: space.judge.count(&choice), assembly, choice, bag, stability }
    }

    /// Which of two designs with one bag to prefer; less is better.
    pub fn rank(&self) -> impl Ord + use<> {
        (self.stability, self.compromises, self.assembly, changes(&self.choice))
    }

    /// What an arrangement of this design costs, if its cuts take so long and err by so much.
    pub fn cost(&self, space: &Space, term: &Term, time: Time, precision: Length) -> Cost {
        let (milling_time, milling_error) = space.mill.cost(self.bag, || term.bag());
        Cost {
            material: term.price(),
            time: time + self.assembly + milling_time,
            precision: precision + milling_error,
            stability: self.stability,
            compromises: self.compromises,
            on_hand: term.on_hand(&space.on_hand),
        }
    }
}

impl Entry {
    pub fn new(
        space: &Space,
        design: &Arc<DesignPoint>,
        term: &Arc<Term>,
        schedule: Schedule,
    ) -> Self {
        let cost = design.cost(space, term, schedule.time, schedule.precision);
        Self { design: design.clone(), term: term.clone(), schedule, cost }
    }

    /// Holds what the moves have kept up piece by piece to a fresh count, in debug builds.
    pub fn debug_check(&self, design: &Design) {
        let term = &self.term;
        debug_assert_eq!(
            bag::fingerprint(&term.bag()),
            self.design.bag,
            "a move lost or made a part"
        );
        debug_assert_eq!(term.fingerprint(), self.design.bag, "fingerprints must add as bags do");
        debug_assert_eq!(
            self.cost.material,
            term.each_piece().map(|piece| design.stock[piece.layout.stock].price).sum(),
            "a plan must cost what its stock does"
        );
        debug_assert!(term.is_in_stock(design), "a plan takes more stock than there is");
    }
}
