//! The jobs that the designs have needed so far, and what a bag of their billets costs to finish.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::allowances::Allowances;
use super::finishing::{self, Row};
use super::hindrance::Hindrance;
use super::machines::Machines;
use super::method::Method;
use crate::base::geometry::{Plane, Side, Size};
use crate::base::units::{Length, Time};
use crate::design::{Blank, Design, MaterialId, gluing_time};
use crate::optimize::bag::{Catalogue, Fingerprint};
use crate::optimize::packing::{Bag, ItemId};
use crate::optimize::schedule::{Memo, Order, time_on_bench};

/// An index into the mill's jobs.
pub type JobId = usize;

/// Finished blanks that come from one block: some of one kind, or a grain run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gang {
    /// In the mill's own catalogue.
    item: ItemId,
    count: u32,
}

/// All the work from some billets to a gang's parts.
pub(super) struct Job {
    pub material: MaterialId,
    pub method: Method,
    /// The item that is packed for each billet of the method. No other job has these.
    pub billets: Vec<ItemId>,
    /// The widest that a billet may come out, if the table saw will take off what is over.
    pub widest_billet: Length,
    pub order: Order,
    pub pieces: usize,
}

pub struct Mill<'a> {
    pub(super) design: &'a Design,
    finished: Catalogue,
    pub(super) jobs: Vec<Job>,
    known: FxHashMap<(Gang, Method), Result<JobId, Hindrance>>,
    /// Each job, by the item of its first billet.
    by_billet: FxHashMap<ItemId, JobId>,
    costs: Memo<(Time, Length)>,
}

impl Gang {
    pub fn times(self, count: u32) -> Self {
        Self { count, ..self }
    }
}

impl<'a> Mill<'a> {
    pub fn new(design: &'a Design) -> Self {
        Self {
            design,
            finished: Catalogue::default(),
            jobs: Vec::new(),
            known: FxHashMap::default(),
            by_billet: FxHashMap::default(),
            costs: Memo::default(),
        }
    }

    /// What lies between two blanks of a gang.
    pub fn gap(&self, material: MaterialId) -> Length {
        finishing::kerf(self.design, material)
    }

    /// The gang of one `blank`, of which the design has so many `equals`.
    pub fn gang_of(&mut self, blank: &Blank, equals: u32) -> Gang {
        let material =
            finishing::as_milled(&self.design.materials[blank.material], blank.shape.size);
        let known = self.finished.items().len();
        let item = self.finished.blank(blank, &material);
        if item as usize >= known {
            self.finished.note_equals(item, equals);
        }
        Gang { item, count: 1 }
    }

    /// The gang of grain run number `run`, whose `blanks` are equally thick.
    pub fn gang_of_run(&mut self, run: usize, blanks: &[Blank]) -> Gang {
        let Blank { material, ref shape, .. } = blanks[0];
        let milled = finishing::as_milled(&self.design.materials[material], shape.size);
        let gap = self.gap(material);
        Gang { item: self.finished.run(run, blanks, &milled, gap), count: 1 }
    }

    fn row(&self, Gang { item, count }: Gang) -> Row<'_> {
        let gap = self.gap(self.finished.kind(item).material);
        Row { catalogue: &self.finished, item, count, gap }
    }

    /// Of the gang, with a length to hold it by if its last blank is too short for that.
    pub fn size(&self, gang: Gang) -> Size {
        let row = self.row(gang);
        let [length, width, thickness] = row.size();
        let hold = finishing::hold(self.design);
        let is_short = self.finished.item(gang.item).shape.size[0] < hold;
        [if is_short { length + row.gap + hold } else { length }, width, thickness]
    }

    /// Whether one rip along the whole gang gives it a far edge.
    pub fn is_ripped_to_width(&self, gang: Gang) -> bool {
        let shape = &self.finished.item(gang.item).shape;
        let edge = Plane::square(Side::Far, shape.size[1].to_nm());
        let is_on_it = |face: &Vec<_>| face.iter().all(|&at| edge.height(at).abs() < 1000.0);
        shape.solid().faces().iter().any(is_on_it)
    }

    /// The job that makes `gang` by `method`. `billet` gives a new item of a size to pack.
    pub fn job(
        &mut self,
        gang: Gang,
        method: &Method,
        allowances: Allowances,
        billet: impl FnMut(Size) -> ItemId,
    ) -> Result<JobId, Hindrance> {
        let key = (gang, method.clone());
        if let Some(known) = self.known.get(&key) {
            return known.clone();
        }

        let job = self.new_job(gang, method, allowances, billet).map(|job| {
            self.by_billet.insert(job.billets[0], self.jobs.len());
            self.jobs.push(job);
            self.jobs.len() - 1
        });
        self.known.insert(key, job.clone());
        job
    }

    fn new_job(
        &self,
        gang: Gang,
        method: &Method,
        allowances: Allowances,
        mut billet: impl FnMut(Size) -> ItemId,
    ) -> Result<Job, Hindrance> {
        let kind = self.finished.kind(gang.item);
        let machines = Machines::new(self.design, kind.material);
        machines.check(method)?;

        let is_rough = self.design.materials[kind.material].rough.is_some();
        let ripped = method.ripped_billet().filter(|_| is_rough);
        let widest_billet =
            ripped.map(|[length, ..]| machines.widest().unwrap_or(length).min(length));

        let ragged =
            [Side::Start, Side::End].into_iter().chain(ripped.map(|_| Side::Far)).collect();
        let order = self.row(gang).order(self.design, method.milled(), ragged, allowances.end)?;

        let mut items = FxHashMap::default();
        let sizes = method.billet_sizes();
        Ok(Job {
            material: kind.material,
            method: method.clone(),
            billets: sizes.map(|size| *items.entry(size).or_insert_with(|| billet(size))).collect(),
            widest_billet: widest_billet.unwrap_or_default(),
            order,
            pieces: kind.members.len().max(gang.count as usize),
        })
    }

    /// The items to pack for a job, with repeats.
    pub fn billets(&self, job: JobId) -> &[ItemId] {
        &self.jobs[job].billets
    }

    /// How many pieces of parts a job makes.
    pub fn pieces(&self, job: JobId) -> usize {
        self.jobs[job].pieces
    }

    /// The time and the error of all that follows the roughing out of a bag.
    pub fn cost(&self, fingerprint: Fingerprint, bag: impl FnOnce() -> Bag) -> (Time, Length) {
        if self.jobs.is_empty() {
            return (Time::ZERO, Length::ZERO);
        }

        self.costs.get(fingerprint, || {
            let jobs = bag().into_iter().filter_map(|(item, count)| {
                let job = &self.jobs[*self.by_billet.get(&item)?];
                let each = job.billets.iter().filter(|&&billet| billet == item).count();
                Some((job, count / each as u32))
            });
            let jobs = jobs.collect_vec();

            let milling = self.milling_cost(&jobs);
            let orders = jobs.iter().map(|&(job, times)| (&job.order, times));
            let sawing = time_on_bench(self.design, orders);
            (milling.0 + sawing.0, milling.1 + sawing.1)
        })
    }

    fn milling_cost(&self, jobs: &[(&Job, u32)]) -> (Time, Length) {
        let mut time = Time::ZERO;
        let mut steps = FxHashSet::default();
        for &(job, times) in jobs {
            let machines = Machines::new(self.design, job.material);
            let billets = job.method.billets.len();

            for (index, block) in job.method.blocks().enumerate() {
                for (pass, size) in block.work() {
                    let Ok(machine) = machines.doing(pass) else { continue };
                    time += machine.time(pass, size) * i64::from(times);
                    steps.insert((machine.id, index == billets, pass));
                }
            }
            if let Some((_, block)) = &job.method.glue_up {
                time += gluing_time(billets, block.size[0]) * i64::from(times);
            }
        }

        let tools = steps.iter().map(|&(tool, ..)| tool);
        let tool = |id| &self.design.tools[id];
        time += tools.clone().unique().map(|id: usize| tool(id).setup_time).sum();
        time += tools.clone().map(|id| tool(id).mark_time).sum();
        (time, tools.map(|id| tool(id).error).sum())
    }
}
