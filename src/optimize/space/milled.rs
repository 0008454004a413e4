//! The billets that are packed in place of a part that is milled or glued up.

use itertools::Itertools;

use super::faults::Subject;
use super::forms::Space;
use super::vet::Fault;
use crate::base::diagnostic::Diagnostic;
use crate::base::geometry::{Shape, Size};
use crate::design::{Blank, Gluing};
use crate::optimize::bag;
use crate::optimize::milling::{Allowances, Gang, Hindrance, JobId, Method, OpenStrips, Planner};
use crate::optimize::packing::{Bag, ItemId};

/// Jobs, and how often each is done, in the order of the pieces that they make.
pub type Jobs = Vec<(JobId, u32)>;

/// How one unit is to be made in one design.
#[derive(Clone, Copy)]
struct Wish<'a> {
    /// One of its blanks, for what they share.
    blank: &'a Blank,
    gluing: Gluing,
    /// Which of the open methods to try first.
    option: usize,
}

impl Space<'_> {
    /// The jobs that make a unit's `blanks`, or none if saws are enough.
    pub(super) fn jobs(
        &mut self,
        unit: usize,
        blanks: &[Blank],
        choice: &[u16],
    ) -> Result<Jobs, Diagnostic> {
        let design = self.design;
        let (part, run) = (self.units[unit].parts[0], self.units[unit].run);
        let gluing = design.shaping(part, choice).drawing.gluing;
        let is_milled = |blank: &Blank| {
            Planner::is_needed(&design.materials[blank.material], gluing, blank.shape.size)
        };
        let Some(blank) = blanks.iter().find(|blank| is_milled(blank)) else {
            return Ok(Jobs::new());
        };

        let wish = Wish { blank, gluing, option: OpenStrips::option(design, part, choice) };
        let gangs = match run {
            Some(run) => vec![(self.mill.gang_of_run(run, blanks), 1)],
            None => {
                blanks.iter().flat_map(|blank| self.gangs(unit, Wish { blank, ..wish })).collect()
            }
        };

        let jobs = gangs.into_iter().map(|(gang, times)| Ok((self.job(gang, wish)?, times)));
        jobs.collect::<Result<_, Hindrance>>().map_err(|hindrance| {
            let subject = Subject {
                part: &design.parts[part],
                run: run.map(|run| design.runs[run].span),
                material: blank.material,
                size: blank.shape.size,
                may_turn: false,
            };
            self.stock.hindered(&subject, &hindrance)
        })
    }

    pub(super) fn billets(&self, jobs: &Jobs) -> Bag {
        let billets = jobs.iter().flat_map(|&(job, times)| {
            self.mill.billets(job).iter().map(move |&item| (item, times))
        });
        bag::gather(billets)
    }

    /// The pieces of a blank, shared evenly among billets that are long enough to mill.
    fn gangs(&mut self, unit: usize, Wish { blank, gluing, .. }: Wish) -> Vec<(Gang, u32)> {
        let [usual, _] = Allowances::in_order(self.design.unit);
        let planner = Planner::new(self.design, blank.material, gluing, usual);
        let least = planner.gang_size(blank.shape.size[0], self.mill.gap(blank.material));

        let gang = self.mill.gang_of(blank, self.units[unit].equals);
        let gangs = (blank.count / least).max(1);
        let (each, odd) = (blank.count / gangs, blank.count % gangs);
        let sizes = [(each + 1, odd), (each, gangs - odd)].into_iter();
        sizes
            .filter(|&(_, times)| times > 0)
            .map(|(size, times)| (gang.times(size), times))
            .collect()
    }

    /// The job of the first method that works, from the one that is wished for on.
    fn job(&mut self, gang: Gang, wish: Wish) -> Result<JobId, Hindrance> {
        let size = self.mill.size(gang);
        let must_be_straight = !self.mill.is_ripped_to_width(gang);
        let mut hindrances = Vec::new();
        let mut tried = Vec::new();
        let mut last_resorts = Vec::new();

        for allowances in Allowances::in_order(self.design.unit) {
            let planner = Planner::new(self.design, wish.blank.material, wish.gluing, allowances);
            match planner.methods(size, must_be_straight) {
                Ok(mut methods) => {
                    let first = wish.option % methods.open.len();
                    methods.open.rotate_left(first);
                    tried.extend(methods.open.into_iter().map(|it| (it, allowances)));
                    last_resorts
                        .extend(methods.last_resorts.into_iter().map(|it| (it, allowances)));
                }
                Err(hindrance) => hindrances.push(hindrance),
            }
        }

        for (method, allowances) in tried.into_iter().chain(last_resorts) {
            match self.job_by(gang, &method, allowances, wish.blank) {
                Ok(job) => return Ok(job),
                Err(hindrance) => hindrances.push(hindrance),
            }
        }
        Err(hindrances.into_iter().next().unwrap_or(Hindrance::NoRoom(size)))
    }

    fn job_by(
        &mut self,
        gang: Gang,
        method: &Method,
        allowances: Allowances,
        like: &Blank,
    ) -> Result<JobId, Hindrance> {
        let sizes = method.billet_sizes().unique();
        let plain: Vec<(Size, ItemId)> = sizes
            .map(|size| Ok((size, self.plain_billet(size, like)?)))
            .try_collect::<_, _, Hindrance>()?;

        let catalogue = &mut self.catalogue;
        self.mill.job(gang, method, allowances, |size| {
            let (_, item) = plain.iter().find(|(known, _)| *known == size).unwrap_or(&plain[0]);
            catalogue.twin(*item)
        })
    }

    /// The item for a block of `size`, if that can be roughed out.
    fn plain_billet(&mut self, size: Size, like: &Blank) -> Result<ItemId, Hindrance> {
        let item = self.item(&Blank { shape: Shape::block(size), count: 1, show: None, ..*like });
        match self.verdict(item) {
            Ok(()) => Ok(item),
            Err(Fault::Refused(refusal)) => Err(Hindrance::Refused(refusal)),
            Err(Fault::Misfit | Fault::NoLayout) => Err(Hindrance::NoRoom(size)),
        }
    }
}
