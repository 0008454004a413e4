//! Every way to saw one face, with each saw and each stance of the piece, and which is the best.

use smallvec::SmallVec;

use super::lapse::{Datums, Lapse};
use super::limits::{self, Limit, Refusal};
use super::policy::Preference;
use super::shop::Shop;
use super::stance::{FLUSH, Stance, Workpiece, written};
use super::way::{Gauge, Grip, Station, Way, off_degree, off_tape};
use crate::base::geometry::{Plane, Side};
use crate::base::units::{Angle, Length, Time};
use crate::design::{Design, MaterialId, MaterialKind, Tool, ToolId, ToolKind};
use crate::plan::{Blade, Pose};

/// A tool's set-up is weighed as if so many cuts shared it.
const CUTS_A_SETUP: i64 = 8;

/// A face to be sawn.
#[derive(Clone, Copy, Debug)]
pub struct CutTask<'a> {
    pub material: MaterialId,
    pub piece: &'a Workpiece,
    /// Its normal points out of the blank, into the kerf.
    pub face: Plane,
    /// The widest kerf that spares the blanks beyond.
    pub room: f64,
    pub datums: Datums,
    /// Whether it gives a blank a size that others must have too.
    pub must_match: bool,
}

/// What is against a way, the weightiest first. Less is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    lapse: Lapse,
    indirect: bool,
    unwieldy: bool,
    unmatched: bool,
    /// By the measure that the policy prefers.
    dislike: i64,
    time: Time,
    steep: bool,
    bevelled: bool,
    mitered_right: bool,
    bevelled_right: bool,
    unfenced: bool,
    error: Length,
    on_edge: bool,
    distance: Length,
}

pub struct WayFinder<'a> {
    shop: &'a Shop<'a>,
    design: &'a Design,
    task: &'a CutTask<'a>,
}

impl<'a> WayFinder<'a> {
    pub fn new(shop: &'a Shop<'a>, task: &'a CutTask<'a>) -> Self {
        Self { shop, design: shop.design, task }
    }

    /// The saws that are thin enough.
    pub fn saws(&self) -> impl Iterator<Item = (ToolId, &'a Tool)> {
        let room = self.task.room + FLUSH;
        self.shop.saws(self.task.material).filter(move |(_, tool)| tool.kerf.to_nm() <= room)
    }

    /// The best way, and whether its measured side is the blank's.
    pub fn best(&self, preference: Preference) -> Option<(Way, bool)> {
        let mut best = None;
        for stance in self.stances() {
            for way in self.ways(&stance).filter_map(|(_, way)| way.ok()) {
                let rank = self.rank(&stance, &way, preference);
                if best.as_ref().is_none_or(|(least, _)| rank < *least) {
                    best = Some((rank, (way, stance.measures_blank)));
                }
            }
        }
        best.map(|(_, found)| found)
    }

    /// What stops each saw from doing it.
    pub fn refusal(&self) -> Refusal {
        let mut limits: Vec<(ToolId, Limit)> = Vec::new();
        for stance in self.stances() {
            for (tool, way) in self.ways(&stance) {
                let Err(limit) = way else { continue };
                let same_kind = |(other, known): &(ToolId, Limit)| {
                    *other == tool
                        && std::mem::discriminant(known) == std::mem::discriminant(&limit)
                };
                if !limits.iter().any(same_kind) {
                    limits.push((tool, limit));
                }
            }
        }

        Refusal { work: "cut", limits }
    }

    fn stances(&self) -> impl Iterator<Item = Stance> {
        let is_lumber = self.design.materials[self.task.material].kind == MaterialKind::Lumber;
        let is_square = self.task.face.normal.iter().any(|along| along.abs() == 1.0);
        let mut stances = SmallVec::<[Stance; 8]>::new();
        for from in [Side::Start, Side::End, Side::Near, Side::Far] {
            let on_edge = is_lumber && from.axis() == 0;
            let sides = [[Side::Face, Side::Underside], [Side::Far, Side::Near]];
            for ups in &sides[..1 + usize::from(on_edge)] {
                for &up in ups {
                    let stance = self.task.piece.stance(&self.task.face, Pose { up, from });
                    stances.extend(stance);
                    // Turning the piece over changes nothing of a square cut but its fence edge.
                    let is_steady = |lie: Stance| {
                        lie.edge_on_fence * 3 >= lie.along
                            && !self.task.datums.is_ragged(lie.pose.fence())
                    };
                    if is_square && stance.is_some_and(is_steady) {
                        break;
                    }
                }
            }
        }

        stances.into_iter()
    }

    fn ways(&self, stance: &Stance) -> impl Iterator<Item = (ToolId, Result<Way, Limit>)> {
        self.saws().flat_map(move |(id, tool)| {
            let rip = (tool.kind == ToolKind::TableSaw).then(|| (id, self.way(stance, id, true)));
            rip.into_iter().chain([(id, self.way(stance, id, false))])
        })
    }

    fn way(&self, stance: &Stance, id: ToolId, rips: bool) -> Result<Way, Limit> {
        let tool = &self.design.tools[id];
        let material = &self.design.materials[self.task.material];
        let rides_on_top = matches!(tool.kind, ToolKind::TrackSaw | ToolKind::Jigsaw);
        let mut line = stance.line[usize::from(rides_on_top)];
        if rips && !stance.measures_blank {
            line -= tool.kerf.to_nm() * stance.slope;
        }

        let distance = written(line, self.design.unit);
        let has_stop =
            limits::has_fence(tool.kind) && tool.max_stop.is_none_or(|most| distance <= most);

        let gauge = match (rips, stance.measures_blank) {
            (true, _) => Gauge::Fence,
            (false, true) if has_stop && distance > Length::ZERO => Gauge::StopOrMark,
            (false, true) => Gauge::Mark(Blade::Beyond),
            (false, false) => Gauge::Mark(Blade::Before),
        };

        let on_fence = if rips { stance.pose.from } else { stance.pose.fence() };
        if limits::has_fence(tool.kind) && self.task.datums.is_ragged(on_fence) {
            return Err(Limit::Pose);
        }

        limits::check(tool, material.kind, stance, gauge, distance)?;
        let &Stance { pose, miter, bevel, across, depth, .. } = stance;
        let (stack, stacking) = limits::stack(tool, stance);
        let unseen = off_tape(distance, self.design.unit)
            + off_degree(miter, across)
            + off_degree(bevel, depth);

        Ok(Way {
            station: Station { tool: id, miter, bevel, ..Station::default() },
            gauge,
            distance,
            grip: Grip { material: self.task.material, pose, run: across, depth },
            stack,
            stacking,
            passes: 1,
            pace: material.pace[id].unwrap_or(100),
            error: tool.error + unseen,
            along: stance.along,
            lapse: Lapse::of(self.design, self.task, tool, stance, gauge),
        })
    }

    /// Among equals, angles go to the left, which puts the long point on the
    /// fence where it is measured, and makes flipped boards share one setting.
    fn rank(&self, stance: &Stance, way: &Way, preference: Preference) -> Rank {
        let Station { tool: id, miter, bevel, .. } = way.station;
        let tool = &self.design.tools[id];
        let is_sheet = self.design.materials[self.task.material].kind == MaterialKind::Sheet;

        // Measured from the other side, a blank's size would hang on the stock's true size.
        let indirect = self.task.datums.best().is_some_and(|datum| {
            datum.axis() == stance.pose.from.axis() && datum != stance.pose.from
        }) || (way.gauge == Gauge::Fence && !stance.measures_blank);
        let unwieldy = is_sheet && tool.kind == ToolKind::MiterSaw && tool.max_width.is_none();
        let steep = miter.abs() > Angle::degrees(60) || bevel.abs() > Angle::degrees(60);
        let lying_flat =
            Way { grip: Grip { run: way.grip.run.max(way.grip.depth), ..way.grip }, ..*way };
        let marking = if limits::has_fence(tool.kind) { Time::ZERO } else { tool.mark_time };
        let time = lying_flat.time(tool, 1) + marking + tool.setup_time / CUTS_A_SETUP;

        let dislike = match preference {
            Preference::Quick => 0,
            Preference::Precise => way.error.0,
            Preference::Favour(favourite) => {
                // Nobody fetches a rail for a strip that the miter saw takes.
                let is_track_saw = self.design.tools[favourite].kind == ToolKind::TrackSaw;
                let is_handier = is_track_saw && tool.kind == ToolKind::MiterSaw;
                i64::from(id != favourite && !is_handier)
            }
        };

        Rank {
            lapse: way.lapse,
            indirect,
            unwieldy,
            unmatched: self.task.must_match && !way.gauge.can_repeat(),
            dislike,
            time,
            steep,
            bevelled: bevel != Angle::ZERO,
            mitered_right: miter > Angle::ZERO,
            bevelled_right: bevel > Angle::ZERO,
            unfenced: way.gauge != Gauge::Fence,
            error: way.error,
            on_edge: stance.pose.up.axis() != 2,
            distance: way.distance,
        }
    }
}
