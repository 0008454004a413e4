//! Lines up the holes for dowels and screws with the ends that they lead into.
//!
//! The library drills the part that runs through as if the other were flush with its near edge, or
//! in a frame with its underside. Where both are placed, the drawing knows better. Where they are
//! not, [`super::hands`] does.

use std::ops::Range;

use itertools::Itertools;

use crate::base::geometry::{Point, Side, Size, dot, step};
use crate::base::units::Length;
use crate::design::placement::Frame;
use crate::design::{Change, Edit, Fixing, PartId, Table};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Fault, Outcome};
use crate::language::elaborate::finish::Finisher;
use crate::language::elaborate::scope::Scopes;

/// The two holes that one fixing puts in the part that runs through.
pub struct HolePair {
    pub through: PartId,
    /// Which of that part's edits they are.
    pub edits: Range<usize>,
    pub butting: PartId,
    /// The end or the edge of `butting` that they lead into.
    pub end: Side,
}

/// A placed part's box.
struct Body<'a> {
    frame: &'a Frame,
    size: Size,
}

impl Finisher<'_> {
    /// Hands are settled on the parts as they are described, and holes follow the drawing once
    /// those are mirrored.
    pub fn line_up_fixings(&mut self) -> Outcome<()> {
        let pairs = |draft: &Draft, are_placed: bool| {
            let is_placed = |part| draft.placement.scene.poses.contains_key(&part);
            let all = draft.hole_pairs();
            all.filter(|it| (is_placed(it.through) && is_placed(it.butting)) == are_placed)
                .collect_vec()
        };

        self.draft.settle_hands(&pairs(self.draft, false))?;
        self.draft.mirror_parts();
        pairs(self.draft, true).iter().try_for_each(|pair| self.follow_drawing(pair))
    }

    fn follow_drawing(&mut self, pair: &HolePair) -> Outcome<()> {
        let parts = [pair.through, pair.butting];
        let holes: Vec<Edit> = self.draft.recipes[pair.through].edits[pair.edits.clone()].to_vec();
        let poses = parts.map(|part| self.draft.placement.scene.poses[&part].clone());
        let sizes =
            parts.map(|part| self.draft.recipes[part].drawing.map(|it| it.size).simplified());

        let axes = holes.iter().map(|hole| hole.change.axes());
        let axes = axes.chain(poses.iter().map(Table::axes)).chain(sizes.iter().map(Table::axes));
        let axes = axes.flatten().copied().sorted_unstable().dedup().collect_vec();
        self.work.afford(&axes, 0, holes[0].span)?;

        let lined_up = Table::build(axes, |answer| {
            let [through, butting] = [0, 1].map(|which| Body {
                frame: poses[which].get(answer),
                size: *sizes[which].get(answer),
            });
            let written = [0, 1].map(|which| *holes[which].change.get(answer));
            Ok::<_, Fault>(lined_up(written, &through, &butting, pair.end).unwrap_or(written))
        })?;
        let edits = &mut self.draft.recipes[pair.through].edits[pair.edits.clone()];
        for (which, edit) in edits.iter_mut().enumerate() {
            edit.change = lined_up.map(|both| both[which]).simplified();
        }
        Ok(())
    }
}

impl Draft {
    fn hole_pairs(&self) -> impl Iterator<Item = HolePair> + '_ {
        self.recipes.iter().enumerate().flat_map(|(through, recipe)| {
            let holes = recipe.edits.iter().enumerate().filter_map(move |(index, edit)| {
                let Fixing::Through { butting, end } = edit.fixing? else { return None };
                Some(HolePair { through, edits: index..index + 2, butting, end })
            });
            holes.tuples().map(|(first, _second)| first)
        })
    }
}

/// What a hole that the library drills in `side` of `part` is for. Each of its fixings has the
/// parameters `against` and `butting`.
pub fn fixing(scopes: &Scopes, part: PartId, side: Side) -> Option<Fixing> {
    let given = |name| match scopes.bindings(name).next()?.value {
        Some(Value::Side(part, side)) => Some((part, side)),
        _ => None,
    };
    let (through, _) = given("against")?;
    let (butting, end) = given("butting").filter(|(_, end)| end.axis() < 2)?;
    Some(match (part, side) == (butting, end) {
        true => Fixing::InEnd { through },
        false => Fixing::Through { butting, end },
    })
}

/// Two holes in `through`, as far apart as they were, but on the centre line of `end` and in the
/// side that looks at it. `None` if no side is square to that end.
fn lined_up(holes: [Change; 2], through: &Body, butting: &Body, end: Side) -> Option<[Change; 2]> {
    let toward = butting.frame.outward(end);
    let looks_at_it = |side: &Side| dot(through.frame.outward(*side), toward) < -1.0 + 1e-9;
    let facing = Side::ALL.into_iter().find(looks_at_it)?;

    let [first, second] = [holes[0].centre(through.size)?, holes[1].centre(through.size)?];
    let apart = (0..3).map(|axis| (second[axis] - first[axis]).abs()).max()?.to_nm();
    let middle = butting.frame.point(butting.size.map(|size| size.to_nm() / 2.0));
    let along_end = butting.frame.axes[1 - end.axis()];

    let moved = |hole: Change, centre: Point| {
        let Change::Hole { into, diameter, depth, .. } = hole else { return hole };
        // A hole that goes right through is the same from either side.
        let into = if depth.is_none() && into.axis() == facing.axis() { into } else { facing };
        let at = [1, 2].map(|later| {
            let axis = (into.axis() + later) % 3;
            (Side::new(axis, false), Length::nearest(centre[axis]))
        });
        Change::Hole { into, at, diameter, depth }
    };
    let centre = |share: f64| through.frame.local_point(step(middle, along_end, share * apart));
    Some([moved(holes[0], centre(-0.5)), moved(holes[1], centre(0.5))])
}
