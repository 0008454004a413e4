//! What a plan costs, and the objectives that a front is over.

use super::{Length, Money, Time};

/// One of the things that a plan can be better or worse at. Less is better in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Objective {
    Material,
    Time,
    Precision,
    Stability,
    Compromises,
    /// The worth of all the stock that is opened, whether it is bought or on hand.
    Wood,
}

impl Objective {
    /// What the steps of a plan add up to.
    pub const OF_CUTTING: [Self; 3] = [Self::Material, Self::Time, Self::Precision];
    pub const DEFAULT: [Self; 5] =
        [Self::Material, Self::Time, Self::Precision, Self::Compromises, Self::Wood];
    pub const ALL: [Self; 6] = [
        Self::Material,
        Self::Time,
        Self::Precision,
        Self::Stability,
        Self::Compromises,
        Self::Wood,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Material => "material",
            Self::Time => "time",
            Self::Precision => "precision",
            Self::Stability => "stability",
            Self::Compromises => "compromises",
            Self::Wood => "wood",
        }
    }
}

/// The price of a plan in each objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cost {
    pub material: Money,
    pub time: Time,
    /// The summed error of the cuts.
    pub precision: Length,
    /// The largest deflection, where it was measured.
    pub stability: Option<Length>,
    /// How many joints are weaker than drawn or split a part, and how many sets are lopsided.
    pub compromises: u32,
    /// The worth of the stock on hand that is opened.
    pub on_hand: Money,
}

impl Cost {
    /// The cost in one objective, in that objective's smallest unit.
    pub fn of(&self, objective: Objective) -> i64 {
        match objective {
            Objective::Material => self.material.0,
            Objective::Time => self.time.0,
            Objective::Precision => self.precision.0,
            Objective::Stability => self.stability.unwrap_or_default().0,
            Objective::Compromises => self.compromises.into(),
            Objective::Wood => self.wood().0,
        }
    }

    /// The worth of all the stock that is opened.
    pub fn wood(&self) -> Money {
        self.material + self.on_hand
    }

    /// Whether this is at least as good as `other` in each of `objectives`.
    pub fn matches_or_beats(&self, other: &Self, objectives: &[Objective]) -> bool {
        objectives.iter().all(|&objective| self.of(objective) <= other.of(objective))
    }

    /// Material plus time at an hourly rate.
    pub fn total(&self, hourly_rate: Money) -> Money {
        let hour = i128::from(Time::seconds(3600).0);
        let labour = i128::from(self.time.0) * i128::from(hourly_rate.0) / hour;
        Money(i64::try_from(labour).unwrap_or(i64::MAX).saturating_add(self.material.0))
    }
}
