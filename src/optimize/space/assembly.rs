//! How long each design takes to put together, from sums that are made once.

use crate::base::units::Time;
use crate::design::{Design, Fastening};

pub struct AssemblyTimes<'a> {
    design: &'a Design,
    /// Of what is in every design.
    fixed: Time,
    /// For each decision and option, of the variants that it takes.
    by_option: Vec<Vec<Time>>,
    /// Those that a `choice` bears on, which are looked up each time.
    varying: Vec<&'a Fastening>,
}

impl<'a> AssemblyTimes<'a> {
    pub fn new(design: &'a Design) -> Self {
        let by_option = design.decisions.iter().map(|it| vec![Time::ZERO; it.options.len()]);
        let mut times =
            Self { design, fixed: Time::ZERO, by_option: by_option.collect(), varying: Vec::new() };
        design.fittings.fastenings.iter().for_each(|fastening| times.add(fastening));
        times
    }

    fn add(&mut self, fastening: &'a Fastening) {
        let times = fastening.joining.map(|it| it.as_ref().map_or(Time::ZERO, |it| it.time));
        match (times.simplified().as_fixed(), fastening.when) {
            (None, _) => self.varying.push(fastening),
            (Some(&time), None) => self.fixed += time,
            (Some(&time), Some((connector, variant))) => {
                let answers = &self.design.questions[connector];
                let options = self.by_option[answers.decision].iter_mut().zip(&answers.options);
                let taking = options.filter(|(_, taken)| usize::from(**taken) == variant);
                taking.for_each(|(sum, _)| *sum += time);
            }
        }
    }

    pub fn of(&self, choice: &[u16]) -> Time {
        let answer = |question| self.design.answer(question, choice);
        let varying = self.varying.iter().filter_map(|it| Some(it.joining(answer)?.time));
        let chosen = (0..choice.len()).map(|decision| self.of_option(decision, choice[decision]));
        self.fixed + chosen.chain(varying).sum()
    }

    /// What one option adds, whatever else is chosen.
    pub fn of_option(&self, decision: usize, option: u16) -> Time {
        self.by_option[decision][usize::from(option)]
    }
}
