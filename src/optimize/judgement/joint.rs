//! What each variant of a connector does, read from its edits alone. So written connectors, a
//! user's own joints and those found between placed parts are all judged alike.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;

use crate::base::geometry::{Axis, ChannelKind, Feature, Form, Plane, Size, Working};
use crate::base::units::Length;
use crate::design::placement::{self, Edit};
use crate::design::{BUTT_RIGIDITY, Band, Change, Design, PartId, QuestionId};
use crate::optimize::bag;

/// Lengths are compared in steps of about 0.01 mm. This is a prime, so that no size on a tape
/// falls between two steps, where a rounding error would decide.
const STEP: f64 = 9973.0;
/// Directions are compared as places at the end of a lever this long, in nanometres.
const LEVER: f64 = 1e8;

/// Stands for a multiset, and is the same for its mirror image.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Likeness(u64);

impl Likeness {
    pub fn of_all<T: Hash>(items: impl IntoIterator<Item = T>) -> Self {
        items.into_iter().fold(Self::default(), Self::with)
    }

    fn with(self, item: impl Hash) -> Self {
        Self(self.0.wrapping_add(bag::mix(FxBuildHasher.hash_one(item), 1)))
    }
}

/// A connector that has more than one variant, whether or not they are all left open.
pub struct Joint {
    pub question: QuestionId,
    pub members: Vec<Member>,
    rigidities: Vec<f64>,
}

/// A part that some variant of a joint edits.
pub struct Member {
    pub part: PartId,
    /// The part's size and all that the joint may do to it, whichever argument it is.
    pub role: Likeness,
    /// One for each variant.
    work: Vec<Work>,
}

/// What one variant does to one part.
#[derive(Clone, Copy, Default)]
struct Work {
    likeness: Likeness,
    splits: bool,
    shortens: bool,
    slants: bool,
    drills: bool,
    /// Whether it cuts a mortise, dovetails or fingers.
    interlocks: bool,
    channel: Option<ChannelKind>,
    /// Whether it cuts a channel for a joint that was found between placed parts.
    lets_in: bool,
}

/// One edit, with no word of which end, edge or face is which.
#[derive(Hash)]
enum Mark {
    Shorten { axis: Axis, by: i64 },
    Miter(i64),
    Bevel(i64),
    Split { place: [i64; 2] },
    Channel { place: [i64; 2], depth: Option<i64> },
    Hole { along: Option<i64>, diameter: i64 },
    Working { noun: &'static str, places: [[i64; 2]; 2] },
    Plane { lean: i64, from_centre: i64 },
}

/// The design's joints, in the order of their questions.
pub fn joints(design: &Design) -> Vec<Joint> {
    let mut work = BTreeMap::<QuestionId, BTreeMap<PartId, Vec<Work>>>::new();
    for (part, recipe) in design.recipes.iter().enumerate() {
        let size = recipe.drawing.entries()[0].size;
        let mut note = |when: Option<(QuestionId, usize)>, add: &dyn Fn(&mut Work)| {
            let Some((question, variant)) = when else { return };
            let variants = design.questions[question].rigidities.len();
            let own = work.entry(question).or_default().entry(part);
            add(&mut own.or_insert_with(|| vec![Work::default(); variants])[variant]);
        };

        for edit in &recipe.edits {
            note(edit.when, &|work| work.add_written(edit.change.entries()[0], size));
        }
        for join in &recipe.joins {
            for edit in &join.edits.entries()[0] {
                note(join.when, &|work| work.add_found(edit, size));
            }
        }
    }

    let joints = work.into_iter().map(|(question, work)| Joint::new(design, question, work));
    joints.filter(|joint| joint.variants() > 1).collect()
}

impl Joint {
    fn new(design: &Design, question: QuestionId, work: BTreeMap<PartId, Vec<Work>>) -> Self {
        // A found housing goes in whichever part is declared first, which tells like parts apart
        // only if it is drawn so.
        let answers = &design.questions[question];
        let is_telling = |variant: usize| {
            variant == usize::from(answers.options[0])
                || work.values().all(|all| !all[variant].lets_in)
        };
        let telling: Vec<usize> =
            (0..answers.rigidities.len()).filter(|&it| is_telling(it)).collect();

        let members: Vec<Member> = work
            .into_iter()
            .map(|(part, work)| Member::new(design, part, work, &telling))
            .collect();
        let given = design.questions[question].rigidities.iter().enumerate();
        let rigidities = given.map(|(variant, given)| {
            given.unwrap_or_else(|| rigidity(members.iter().map(|member| member.work[variant])))
        });
        Self { question, rigidities: rigidities.collect(), members }
    }

    pub fn variants(&self) -> usize {
        self.rigidities.len()
    }

    pub fn rigidity(&self, variant: usize) -> f64 {
        self.rigidities[variant]
    }

    /// Equal for joints that offer the same variants between like parts.
    pub fn kind(&self) -> Likeness {
        Likeness::of_all(self.members.iter().map(|member| member.role))
    }

    /// Equal for joints of one kind that are made alike, whatever their variants are called.
    pub fn making(&self, variant: usize) -> Likeness {
        Likeness::of_all(self.members.iter().map(|member| (member.role, member.making(variant))))
    }

    /// The parts that `variant` splits and `drawn` leaves whole.
    pub fn newly_split(&self, variant: usize, drawn: usize) -> impl Iterator<Item = PartId> {
        let is_split = move |one: &&Member| one.work[variant].splits && !one.work[drawn].splits;
        self.members.iter().filter(is_split).map(|member| member.part)
    }
}

/// For a variant that gives no rigidity, that of the library's joint which it is most like.
fn rigidity(work: impl Iterator<Item = Work> + Clone) -> f64 {
    let any = |does: fn(Work) -> bool| work.clone().any(does);
    if any(|work| work.interlocks) {
        placement::Joint::Tenoned.rigidity()
    } else if any(|work| work.channel == Some(ChannelKind::Lap)) {
        placement::Joint::Lapped.rigidity()
    } else if any(|work| work.channel.is_some() || work.drills) {
        placement::Joint::Housed.rigidity()
    } else if any(|work| work.slants) && !any(|work| work.shortens) {
        placement::Joint::Mitered.rigidity()
    } else {
        BUTT_RIGIDITY
    }
}

impl Member {
    /// Its role is read from the variants in `telling`.
    fn new(design: &Design, part: PartId, work: Vec<Work>, telling: &[usize]) -> Self {
        let drawing = &design.recipes[part].drawing.entries()[0];
        // A piece of furniture has a left and a right, but its top is no mirror of its bottom.
        let stance = design.scene.poses.get(&part).map(|pose| {
            let frame = &pose.entries()[0];
            let [_, _, height] = frame.point(centre(drawing.size));
            let [_, _, rise] = frame.axes[0];
            [height, rise.abs() * LEVER].map(steps)
        });

        let blank = (drawing.material, drawing.size.map(rounded), stance);
        let role =
            Likeness::of_all(telling.iter().map(|&variant| work[variant].likeness)).with(blank);
        Self { part, role, work }
    }

    pub fn making(&self, variant: usize) -> Likeness {
        self.work[variant].likeness
    }
}

impl Work {
    fn add(&mut self, mark: Mark) {
        self.likeness = self.likeness.with(mark);
    }

    fn add_written(&mut self, change: Change, size: Size) {
        let place_of = |band: Band| place(band.within(size), size[band.from.axis()]);
        match change {
            Change::Shorten { by: Length::ZERO, .. } => {}
            Change::Shorten { side, by } => {
                self.shortens = true;
                self.add(Mark::Shorten { axis: side.axis(), by: rounded(by) });
            }
            Change::Miter { angle, .. } => {
                self.slants = true;
                self.add(Mark::Miter(angle.abs().0));
            }
            Change::Bevel { angle, .. } => {
                self.slants = true;
                self.add(Mark::Bevel(angle.abs().0));
            }
            Change::Split(band) => {
                self.splits = true;
                self.add(Mark::Split { place: place_of(band) });
            }
            Change::Channel { kind, band, depth, .. } => {
                self.channel = self.channel.max(Some(kind));
                self.add(Mark::Channel { place: place_of(band), depth: depth.map(rounded) });
            }
            Change::Hole { at, diameter, .. } => {
                self.drills = true;
                let along = at.iter().find(|(from, _)| from.axis() == 0);
                let along = along.map(|&(_, at)| rounded(at.min(size[0] - at)));
                self.add(Mark::Hole { along, diameter: rounded(diameter) });
            }
            Change::Work(marking) => {
                self.drills = true;
                self.interlocks |= matches!(
                    marking.form,
                    Form::Mortise { .. } | Form::Tails { .. } | Form::Fingers { .. }
                );
                self.add_working(&marking.as_drawn(size), size);
            }
        }
    }

    fn add_working(&mut self, working: &Working, size: Size) {
        self.add(Mark::Working {
            noun: working.form.noun(),
            places: [0, 1].map(|axis| place([working.low[axis], working.high[axis]], size[axis])),
        });
    }

    /// A found joint always has a rigidity, so only its splits need to be told from the rest.
    fn add_found(&mut self, edit: &Edit, size: Size) {
        let mark = |plane: &Plane| Mark::Plane {
            lean: steps(plane.normal[0].abs() * LEVER),
            from_centre: steps(plane.height(centre(size))),
        };

        match edit {
            Edit::Extend(..) => {}
            Edit::Cut(plane) => self.add(mark(plane)),
            Edit::Split(planes) => {
                self.splits = true;
                planes.iter().for_each(|plane| self.add(mark(plane)));
            }
            Edit::Channel { channel, .. } => {
                self.lets_in = true;
                self.add(Mark::Channel {
                    place: place(channel.span, size[channel.across]),
                    depth: Some(rounded(channel.depth)),
                });
            }
            Edit::Feature(Feature::Hole(hole)) => {
                let along = hole.centre[0].min(size[0] - hole.centre[0]);
                self.add(Mark::Hole {
                    along: Some(rounded(along)),
                    diameter: rounded(hole.diameter),
                });
            }
            Edit::Feature(Feature::Working(working)) => self.add_working(working, size),
            Edit::Feature(Feature::Channel(_)) => {}
        }
    }
}

/// How far a stretch is from the nearer end of its part, and how wide it is.
fn place([low, high]: [Length; 2], whole: Length) -> [i64; 2] {
    [low.min(whole - high), high - low].map(rounded)
}

fn centre(size: Size) -> [f64; 3] {
    size.map(|side| side.to_nm() / 2.0)
}

fn rounded(length: Length) -> i64 {
    steps(length.to_nm())
}

fn steps(nanometres: f64) -> i64 {
    (nanometres / STEP).round() as i64
}
