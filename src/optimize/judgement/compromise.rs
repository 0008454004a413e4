//! What a design gives up: strength that was drawn, whole parts, and symmetry.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::joint;
use super::matching::Families;
use super::mirrors::{JointId, Mirrors};
use crate::base::sort::{Sort, Sorted};
use crate::design::{Design, PartId, QuestionId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Compromise {
    /// The joint is less rigid than it is drawn.
    Weaker { joint: QuestionId },
    /// The joint cuts through parts that it leaves whole as it is drawn.
    Split { joint: QuestionId, parts: Vec<PartId> },
    /// The `odd` joints mirror the `usual` ones, which are the most, but are made differently.
    Lopsided { odd: Vec<QuestionId>, usual: Vec<QuestionId> },
}

/// Finds the compromises of any design of a space, and designs that have none.
pub struct Judge<'a> {
    design: &'a Design,
    mirrors: Mirrors<'a>,
    families: Families,
    /// For each joint and variant, what taking it gives up.
    losses: Vec<Vec<Option<Compromise>>>,
    /// For each decision and option, how many of its joints are weaker or split a part.
    loss_counts: Vec<Vec<u32>>,
}

impl<'a> Judge<'a> {
    pub fn new(design: &'a Design) -> Self {
        let mirrors = Mirrors::new(design, joint::joints(design));
        let losses = losses(design, &mirrors);

        let decisions = design.decisions.iter();
        let mut loss_counts = decisions.map(|one| vec![0; one.options.len()]).collect_vec();
        for (joint, losses) in mirrors.joints().iter().zip(&losses) {
            let answers = &design.questions[joint.question];
            for (count, &variant) in loss_counts[answers.decision].iter_mut().zip(&answers.options)
            {
                *count += u32::from(losses[usize::from(variant)].is_some());
            }
        }
        Self { design, families: Families::new(design, &mirrors), mirrors, losses, loss_counts }
    }

    /// How many [`Self::compromises`] there are.
    pub fn count(&self, choice: &[u16]) -> u32 {
        let options = self.loss_counts.iter().zip(choice);
        let losses: u32 = options.map(|(counts, &option)| counts[usize::from(option)]).sum();
        losses + self.uneven_sets(choice).count() as u32
    }

    pub fn compromises(&self, choice: &[u16]) -> Vec<Compromise> {
        let losses = self.losses.iter().enumerate();
        let losses = losses.filter_map(|(id, all)| all[self.mirrors.variant(id, choice)].clone());
        losses.chain(self.uneven_sets(choice).map(|set| self.lopsided(set, choice))).collect()
    }

    /// No design has more compromises.
    pub fn most(&self) -> u32 {
        let losses: u32 = self.loss_counts.iter().filter_map(|counts| counts.iter().max()).sum();
        losses + self.mirrors.sets().len() as u32
    }

    /// Whether one design of the space may have more compromises than another.
    pub fn tells_designs_apart(&self) -> bool {
        let is_open = |&joint: &JointId| !is_settled(self.design, &self.mirrors, joint);
        self.loss_counts.iter().flatten().any(|&count| count > 0)
            || self.mirrors.sets().iter().flatten().any(is_open)
    }

    /// Whether an option makes no joint weaker, and splits no part.
    pub fn is_sound(&self, decision: usize, option: u16) -> bool {
        self.loss_counts[decision][usize::from(option)] == 0
    }

    /// The decisions, with those together that must change together to keep a design even.
    pub fn families(&self) -> &[Vec<usize>] {
        self.families.all()
    }

    /// Changes the family of `lead` to match it, if that can be done with their `options`, which
    /// are tried in order.
    pub fn match_up(
        &self,
        choice: &mut [u16],
        lead: usize,
        options: impl FnMut(usize) -> Vec<u16>,
    ) -> bool {
        self.families.match_up(&self.mirrors, choice, lead, options)
    }

    fn uneven_sets(&self, choice: &[u16]) -> impl Iterator<Item = &Vec<JointId>> {
        self.mirrors.sets().iter().filter(|set| !self.mirrors.is_even(set, choice))
    }

    fn lopsided(&self, set: &[JointId], choice: &[u16]) -> Compromise {
        let mut groups = self.mirrors.by_making(set, choice);
        // Between groups of one size, the odd one is that which has left the drawing.
        let drawn = self.design.as_drawn();
        let is_changed =
            |&&id: &&JointId| self.mirrors.variant(id, choice) != self.mirrors.variant(id, &drawn);
        groups.stable_sort_by_key(|group| {
            (std::cmp::Reverse(group.len()), group.iter().filter(is_changed).count())
        });

        let questions = |groups: &[Vec<JointId>]| {
            groups
                .iter()
                .flatten()
                .map(|&id| self.mirrors.joints()[id].question)
                .stable_sorted()
                .collect()
        };
        Compromise::Lopsided { odd: questions(&groups[1..]), usual: questions(&groups[..1]) }
    }
}

fn is_settled(design: &Design, mirrors: &Mirrors, joint: JointId) -> bool {
    design.questions[mirrors.joints()[joint].question].options.iter().all_equal()
}

fn losses(design: &Design, mirrors: &Mirrors) -> Vec<Vec<Option<Compromise>>> {
    let as_drawn = design.as_drawn();
    let of_joint = |(id, joint): (JointId, &joint::Joint)| {
        let drawn = mirrors.variant(id, &as_drawn);
        let of_variant = |variant| {
            let parts = joint.newly_split(variant, drawn).collect_vec();
            if !parts.is_empty() {
                return Some(Compromise::Split { joint: joint.question, parts });
            }
            let is_weaker = joint.rigidity(variant) < joint.rigidity(drawn);
            is_weaker.then_some(Compromise::Weaker { joint: joint.question })
        };
        (0..joint.variants()).map(of_variant).collect_vec()
    };
    let mut losses = mirrors.joints().iter().enumerate().map(of_joint).collect_vec();

    // Whoever pins one corner to a miter gives up nothing by having its mirror mitered too.
    for set in mirrors.sets() {
        let pinned = set.iter().filter(|&&id| is_settled(design, mirrors, id));
        let pinned: FxHashSet<_> = pinned.map(|&id| mirrors.making(id, &as_drawn)).collect();
        for &id in set {
            for (variant, loss) in losses[id].iter_mut().enumerate() {
                loss.take_if(|_| pinned.contains(&mirrors.joints()[id].making(variant)));
            }
        }
    }
    losses
}
