//! The joints that take more than a straight cut: tenons, grooves, dovetails, screws and notches.
//!
//! For the finding of gaps each counts as the butt joint or the housing that it looks like from
//! outside. What it needs to be there inside, it lists, so that no other joint takes that away.

mod abutment;
mod corners;
mod fixings;
mod grooves;
mod notches;
mod refusal;
mod screws;
mod site;
mod sizes;
mod tenons;

use itertools::Itertools;

use self::abutment::Abutment;
pub use self::refusal::Refusal;
pub use self::screws::way_through;
use self::site::Site;
pub use self::sizes::Sizes;
use super::block::Block;
use super::{Edit, Joint, Kit, Meeting, Member, MemberId, Variant, Wish};
use crate::base::geometry::{Feature, Form};

/// A meeting whose plain variants are known, and what the design asks of it.
pub struct Order<'a> {
    pub meeting: Meeting,
    pub wish: Option<&'a Wish>,
    /// Whether its members overlap, and do not just touch.
    pub overlaps: bool,
    /// The joints that are asked for and cannot be made.
    pub refused: Vec<(Joint, Refusal)>,
}

/// One meeting of two members, about to be jointed.
struct Job<'a> {
    site: &'a Site<'a>,
    number: usize,
    group: Option<usize>,
    parts: [MemberId; 2],
    overlaps: bool,
    wish: &'a Wish,
    abutment: Result<Abutment<'a>, Refusal>,
}

/// The joints that cut sockets, which holes then keep clear of.
const MORTISED: [Joint; 2] = [Joint::Tenoned, Joint::LooseTenon];

static NO_WISH: Wish =
    Wish { joints: Vec::new(), depth: None, play: None, count: None, from: None };

/// Gives each meeting just the variants that are asked of it. One that is asked for none may gain a
/// groove or a notch, on request.
pub fn fill(members: &[Member], orders: &mut [Order], sizes: Sizes, kit: &Kit) {
    let pairs = orders.iter().enumerate().filter_map(|(number, order)| {
        let parts: [MemberId; 2] = order.meeting.parts[..].try_into().ok()?;
        Some(Pair { number, parts, abutment: Abutment::between(members, parts) })
    });
    let pairs = pairs.collect_vec();
    let mut site = survey(members, sizes, &pairs, orders, kit);

    let mut made = vec![Vec::new(); orders.len()];
    for is_mortised in [true, false] {
        for pair in &pairs {
            let job = pair.job(&site, &orders[pair.number]);
            let joints =
                job.joints(kit).into_iter().filter(|it| MORTISED.contains(it) == is_mortised);
            let plain = &orders[pair.number].meeting.variants;
            let variants = joints.map(|joint| (joint, job.variant(joint, plain))).collect_vec();

            for (id, block) in variants.iter().flat_map(|it| &it.1).flat_map(taken) {
                site.note_taken(pair.number, id, block);
            }
            made[pair.number].extend(variants);
        }
    }
    orders.iter_mut().zip(made).for_each(|(order, made)| order.take(made));
}

struct Pair<'a> {
    number: usize,
    parts: [MemberId; 2],
    abutment: Result<Abutment<'a>, Refusal>,
}

impl<'a> Pair<'a> {
    fn job(&self, site: &'a Site<'a>, order: &Order<'a>) -> Job<'a> {
        let Self { number, parts, abutment } = *self;
        let (group, overlaps) = (order.meeting.named, order.overlaps);
        Job { site, number, group, parts, overlaps, wish: order.wish.unwrap_or(&NO_WISH), abutment }
    }
}

/// Notes what each joint would like. Grooves follow from where panels sit, and mortises from grooves.
fn survey<'a>(
    members: &'a [Member],
    sizes: Sizes,
    pairs: &[Pair<'a>],
    orders: &[Order],
    kit: &Kit,
) -> Site<'a> {
    let mut site = Site::new(members, sizes);
    let mut asked = Vec::new();
    for pair in pairs {
        let (order, [a, b]) = (&orders[pair.number], pair.parts);
        order.meeting.named.into_iter().for_each(|group| site.note_group(group, pair.parts));
        let ends = [Abutment::new(members, a, b), Abutment::new(members, b, a)];
        ends.iter().flatten().filter(|at| at.is_whole()).for_each(|at| site.note_buried(at));

        let joints = pair.job(&site, order).joints(kit).into_iter();
        asked.extend(joints.filter_map(|joint| Some((pair, order, pair.abutment.ok()?, joint))));
    }

    let grooved = || asked.iter().filter(|(.., joint)| joint.is_groove());
    for (pair, order, at, joint) in grooved() {
        if let Ok((_, depth)) = pair.job(&site, order).wanted_seat(*joint) {
            site.note_seat(at, depth);
        }
    }
    for (pair, order, at, joint) in grooved() {
        if let Ok((_, groove)) = pair.job(&site, order).groove(*joint) {
            site.note_groove(at, groove);
        }
    }

    let note_sockets = |site: &mut Site<'a>| {
        for (pair, order, at, joint) in &asked {
            let socket = match joint {
                Joint::Tenoned | Joint::LooseTenon => pair.job(site, order).wanted_mortise(*joint),
                Joint::Doweled => pair.job(site, order).wanted_dowels(),
                _ => continue,
            };
            socket.into_iter().for_each(|socket| site.note_socket(pair.number, at, socket));
        }
    };
    note_sockets(&mut site);
    site.make_room();
    note_sockets(&mut site);
    site
}

/// The wood that a variant bores or mortises.
fn taken(variant: &Variant) -> Vec<(MemberId, Block)> {
    let mortises = variant.edits.iter().filter_map(|(id, edit)| match edit {
        Edit::Feature(Feature::Working(it)) if matches!(it.form, Form::Mortise { .. }) => {
            Some((*id, it.into()))
        }
        _ => None,
    });
    mortises.chain(variant.bores.iter().copied()).collect()
}

impl Job<'_> {
    fn sizes(&self) -> Sizes {
        self.site.sizes
    }

    /// Those that are asked for, or else those that the drawing may mean and the shop can make.
    fn joints(&self, kit: &Kit) -> Vec<Joint> {
        if !self.wish.joints.is_empty() {
            return self.wish.joints.clone();
        }
        let can_rout = self.abutment.is_ok_and(|at| {
            kit.narrowest_groove.is_some_and(|bit| bit <= at.stem_block.extent(at.thin()))
        });
        let grooved = (can_rout && self.is_drawn_grooved()).then_some(Joint::Grooved);
        grooved.into_iter().chain(kit.can_notch.then_some(Joint::Notched)).collect()
    }

    /// `plain` has the variants that straight cuts and channels give.
    fn variant(&self, joint: Joint, plain: &[Variant]) -> Result<Variant, Refusal> {
        let plain = || plain.iter().find(|it| it.joint == joint).cloned().ok_or(Refusal::Lie);
        match joint {
            Joint::Tenoned => self.tenoned(),
            Joint::LooseTenon => self.loose_tenon(),
            Joint::StubTenon => self.stub_tenon(),
            Joint::Doweled => self.doweled(),
            Joint::PocketScrewed => self.pocket_screwed(),
            Joint::Screwed => self.screwed(),
            Joint::Grooved | Joint::ThroughGrooved | Joint::Rabbeted => self.grooved(joint),
            Joint::Housed => {
                let housed = self.let_in().map_or_else(|| self.grooved(joint), Ok);
                housed.or_else(|refusal| plain().or(Err(refusal)))
            }
            Joint::Dovetailed => self.dovetailed(),
            Joint::BoxJointed => self.box_jointed(),
            Joint::LockedRabbet => self.locked_rabbet(),
            Joint::Notched => self.notched(),
            Joint::Butted => self.abutment.map(|at| at.butt(joint)),
            Joint::Through(_) if !self.overlaps => self.abutment.map(|_| Variant::new(joint)),
            Joint::Through(_) | Joint::Mitered | Joint::Lapped | Joint::Written => plain(),
        }
    }
}

impl Order<'_> {
    fn take(&mut self, made: Vec<(Joint, Result<Variant, Refusal>)>) {
        let on_request = self.wish.is_none();
        if !on_request {
            self.meeting.variants.clear();
        }
        for (joint, outcome) in made {
            match outcome {
                Ok(variant) => self.meeting.variants.push(Variant { on_request, ..variant }),
                Err(refusal) => self.refused.extend((!on_request).then_some((joint, refusal))),
            }
        }
    }

    /// Whether its members only happen to touch, and not as any joint that is asked for needs.
    pub fn is_incidental(&self) -> bool {
        !self.overlaps
            && self.meeting.variants.is_empty()
            && self.refused.iter().all(|(_, refusal)| *refusal == Refusal::Lie)
    }
}
