//! Which tools can make each working, how they are set for it, and how much cutting it takes.
//! `docs/features.md` gives the same in words.

use super::Settings;
use crate::base::geometry::{Axis, Form, PocketHole, Side, Size, Working, third_axis};
use crate::base::units::{Angle, Length, Unit};
use crate::design::{Tool, ToolKind};

/// A router goes this much deeper with each pass.
const ROUTER_STEP: Length = Length(Length::INCH.0 / 4);
/// The largest bit for boring out a mortise.
const LARGEST_AUGER: Length = Length::INCH;
/// Paring a bored mortise's walls, as a number of passes of the drill for each hole.
const PARING: i64 = 8;
/// Squaring one corner with a chisel, as a number of passes.
const SQUARING: i64 = 2;
/// Planing or sanding a sawn curve or taper fair, as a number of passes of the saw.
const FAIRING: i64 = 3;

/// How one tool makes one working.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Method {
    pub settings: Settings,
    pub passes: u32,
    /// How far the blade or the bit travels in each pass.
    pub run: Length,
}

/// Why a tool cannot make a working.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unable {
    /// It is not that kind of tool, or the piece cannot lie as it would have to.
    Kind,
    /// `field` is the limit that `needed` is past.
    Past {
        field: Field,
        needed: Length,
        limit: Length,
    },
    Tilt {
        needed: Angle,
        most: Angle,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    MaxDepth,
    MaxWidth,
    MaxRip,
    /// The narrowest bit.
    Kerf,
    /// The widest bit.
    DadoWidth,
}

impl Field {
    pub fn name(self) -> &'static str {
        ["max_depth", "max_width", "max_rip", "kerf", "dado_width"][self as usize]
    }
}

/// The widest bit on the tape that a tool has for a hollow of this width.
pub fn bit_for(tool: &Tool, width: Length, unit: Unit) -> Length {
    let widest = match tool.kind {
        ToolKind::Drill => width.min(LARGEST_AUGER),
        _ => tool.dado_width.map_or(width, |widest| width.min(widest)),
    };
    let on_tape = unit.tape() * (widest.0 / unit.tape().0);
    if on_tape >= tool.kerf && on_tape > Length::ZERO { on_tape } else { widest }
}

/// Refuses a router's bit that it does not have, or that is too wide for the hollow.
pub fn check_bit(tool: &Tool, bit: Length, width: Length) -> Result<(), Unable> {
    if bit < tool.kerf || width < tool.kerf {
        return Err(Unable::Past { field: Field::Kerf, needed: bit.min(width), limit: tool.kerf });
    }
    at_most(Field::DadoWidth, bit, tool.dado_width.filter(|_| tool.kind == ToolKind::Router))
}

/// How many passes a router takes to reach a depth.
pub fn router_levels(depth: Length) -> i64 {
    covering(depth, ROUTER_STEP)
}

/// How many times `each` it takes to cover `length`.
pub fn covering(length: Length, each: Length) -> i64 {
    (length.0 + each.0.max(1) - 1) / each.0.max(1)
}

fn at_most(field: Field, needed: Length, limit: Option<Length>) -> Result<(), Unable> {
    match limit {
        Some(limit) if needed > limit => Err(Unable::Past { field, needed, limit }),
        _ => Ok(()),
    }
}

/// One tool at one working of a blank.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    pub tool: &'a Tool,
    pub working: &'a Working,
    pub size: Size,
    pub unit: Unit,
    /// The bit for a hollow, or `None` for the widest that suits.
    pub bit: Option<Length>,
}

fn method(depth: Option<Length>, bit: Option<Length>, passes: i64, run: Length) -> Method {
    let settings = Settings { depth, bit, ..Settings::default() };
    Method { settings, passes: u32::try_from(passes).unwrap_or(u32::MAX), run }
}

impl Job<'_> {
    pub fn method(&self) -> Result<Method, Unable> {
        use ToolKind::{
            BandSaw, BoxJointJig, DovetailJig, Drill, Jigsaw, PocketJig, Router, TableSaw,
            TaperSled,
        };

        let method = match (self.working.form, self.tool.kind) {
            (Form::Mortise { .. } | Form::Groove { .. }, Router) => self.routed()?,
            (Form::Mortise { .. }, Drill) => self.bored_out(),
            (Form::Notch { through } | Form::Cutout { through, .. }, Router) => {
                self.trammed(through)?
            }
            (Form::Notch { through }, BandSaw | Jigsaw)
            | (Form::Cutout { through, .. }, Jigsaw) => {
                self.sawn(through, 1, self.outline(through))?
            }
            (Form::Tenon { end }, TableSaw | Router | BandSaw) => self.tenon(end)?,
            (Form::Taper { side, foot }, TaperSled | BandSaw) => self.taper(side, foot)?,
            (Form::Arc { through, .. } | Form::Crown { through, .. }, BandSaw | Jigsaw) => {
                self.sawn(through, 1 + FAIRING, self.longest_but(through))?
            }
            (form @ Form::Round { .. }, BandSaw | Jigsaw) => {
                let through = form.side().axis();
                self.sawn(through, 1 + FAIRING, self.longest_but(through) * 11 / 7)?
            }
            (Form::Row { .. } | Form::Cup { .. } | Form::AngledHole { .. }, Drill) => {
                self.drilled()?
            }
            (Form::Pocket { into, .. }, PocketJig) => {
                let thickness = self.size[into.axis()];
                method(Some(thickness), None, 1, thickness * 2 - PocketHole::grip(thickness))
            }
            (Form::Tails { count, .. }, DovetailJig) => self.comb(count + 1, None)?,
            (Form::Pins { count, .. }, DovetailJig) => self.comb(3 * count, None)?,
            (Form::Fingers { count, is_outer, .. }, BoxJointJig) => {
                self.comb(count - u32::from(is_outer), self.working.finger().map(Length::nearest))?
            }
            _ => return Err(Unable::Kind),
        };

        at_most(Field::MaxDepth, method.settings.depth.unwrap_or_default(), self.tool.max_depth)?;
        Ok(method)
    }

    fn depth(&self) -> Length {
        self.working.extent(self.working.form.side().axis())
    }

    /// The width and the length of its box, as seen along `axis`.
    fn mouth(&self, axis: Axis) -> [Length; 2] {
        let [a, b] = [1, 2].map(|later| self.working.extent((axis + later) % 3));
        [a.min(b), a.max(b)]
    }

    fn longest_but(&self, axis: Axis) -> Length {
        self.mouth(axis)[1]
    }

    /// The sides of its box that have wood beyond them, apart from those on `axis`.
    fn walls(&self, axis: Axis) -> impl Iterator<Item = Side> + Clone {
        let is_wall = move |side: &Side| {
            side.axis() != axis && self.working.margin(*side, self.size) > Length::ZERO
        };
        Side::ALL.into_iter().filter(is_wall)
    }

    /// How many corners a round bit leaves to be squared.
    fn corners(&self, axis: Axis) -> i64 {
        let on = |later| self.walls(axis).filter(|side| side.axis() == (axis + later) % 3).count();
        (on(1) * on(2)) as i64
    }

    /// The length of the walls of a notch or a cut-out.
    fn outline(&self, through: Axis) -> Length {
        let walls = self.walls(through);
        let lengths = walls.map(|wall| self.working.extent(third_axis(through, wall.axis())));
        lengths.fold(Length::ZERO, |sum, length| sum + length)
    }

    fn bit(&self, width: Length) -> Result<Length, Unable> {
        let bit = self.bit.filter(|&bit| bit <= width);
        let bit = bit.unwrap_or_else(|| bit_for(self.tool, width, self.unit));
        check_bit(self.tool, bit, width).map(|()| bit)
    }

    /// The depth to set for a hollow. One that goes right through can be met from both sides.
    fn plunge(&self, axis: Axis) -> Length {
        let depth = self.working.extent(axis);
        let is_out_of_reach = self.tool.max_depth.is_some_and(|most| depth > most);
        match is_out_of_reach && self.working.spans(axis, self.size) {
            true => self.unit.tape() * covering(depth / 2, self.unit.tape()),
            false => depth,
        }
    }

    fn routed(&self) -> Result<Method, Unable> {
        let axis = self.working.form.side().axis();
        let [width, length] = self.mouth(axis);
        let bit = self.bit(width)?;
        let passes = covering(width, bit) * router_levels(self.depth());
        let chiselled = self.corners(axis) * SQUARING;
        // A corner takes no longer for being at the end of a long groove.
        let chiselled = covering(length.min(Length::mm(100)) * chiselled, length);
        Ok(method(Some(self.plunge(axis)), Some(bit), passes + chiselled, length))
    }

    fn bored_out(&self) -> Method {
        let [width, length] = self.mouth(self.working.form.side().axis());
        let bit = self.bit.filter(|&bit| bit <= width);
        let bit = bit.unwrap_or_else(|| bit_for(self.tool, width, self.unit));
        let holes = covering(width, bit) * covering(length, bit);
        method(Some(self.depth()), Some(bit), holes * (1 + PARING), self.depth())
    }

    /// A router that follows a fence round the outline, with a fence to move for each wall.
    fn trammed(&self, through: Axis) -> Result<Method, Unable> {
        let bit = self.bit(self.mouth(through)[0])?;
        let walls = self.walls(through).count() as i64;
        let passes = walls * (router_levels(self.working.extent(through)) + SQUARING * 2);
        Ok(method(
            Some(self.plunge(through)),
            Some(bit),
            passes,
            self.outline(through) / walls.max(1),
        ))
    }

    /// At a band saw or with a jigsaw, whose blade goes along `through`.
    fn sawn(&self, through: Axis, passes: i64, run: Length) -> Result<Method, Unable> {
        let [a, b] = [1, 2].map(|later| self.size[(through + later) % 3]);
        let is_flat = self.size[through] <= a.min(b);
        if self.tool.kind == ToolKind::Jigsaw && !is_flat {
            return Err(Unable::Kind);
        }

        at_most(Field::MaxDepth, self.size[through], self.tool.max_depth)?;
        if self.tool.kind == ToolKind::BandSaw {
            at_most(Field::MaxRip, a.min(b), self.tool.max_rip)?;
        }
        Ok(method(None, None, passes, run))
    }

    fn tenon(&self, end: Side) -> Result<Method, Unable> {
        let shoulders = self.walls(end.axis());
        let depth = |side: Side| self.working.margin(side, self.size);
        let breadth = |side: Side| self.size[third_axis(end.axis(), side.axis())];
        // The cheeks are the broad sides, and the tool is set for them first.
        let cheek = shoulders.clone().max_by_key(|&side| (breadth(side), depth(side)));
        let cheek = cheek.ok_or(Unable::Kind)?;
        let deepest = shoulders.clone().map(depth).max().unwrap_or_default();
        let count = shoulders.clone().count() as i64;

        if self.tool.kind == ToolKind::BandSaw {
            let through = third_axis(end.axis(), cheek.axis());
            return self.sawn(through, count * (2 + FAIRING), self.depth());
        }
        at_most(Field::MaxDepth, deepest, self.tool.max_depth)?;
        if self.tool.kind == ToolKind::TableSaw {
            at_most(Field::MaxWidth, breadth(cheek), self.tool.max_width)?;
            let bite = self.tool.dado_width.unwrap_or_default().max(self.tool.kerf);
            let bite = if bite > Length::ZERO { bite } else { self.depth() };
            // One more pass on each side brings it to a fit.
            let passes = count * (covering(self.depth(), bite) + 1);
            return Ok(method(Some(depth(cheek)), None, passes, breadth(cheek)));
        }

        let bit = self.bit(self.depth().max(self.tool.kerf))?;
        let levels: i64 = shoulders.map(|side| router_levels(depth(side)) + 1).sum();
        let passes = levels * covering(self.depth(), bit);
        Ok(method(Some(depth(cheek)), Some(bit), passes, breadth(cheek)))
    }

    fn taper(&self, side: Side, foot: Side) -> Result<Method, Unable> {
        let through = third_axis(side.axis(), foot.axis());
        let run = self.working.extent(foot.axis());
        if self.tool.kind == ToolKind::BandSaw {
            return self.sawn(through, 1 + FAIRING, run);
        }

        at_most(Field::MaxDepth, self.size[through], self.tool.max_depth)?;
        at_most(Field::MaxWidth, run, self.tool.max_width)?;
        Ok(method(Some(self.depth()), None, 1, run))
    }

    fn drilled(&self) -> Result<Method, Unable> {
        let passes = match self.working.form {
            Form::Row { count, .. } => i64::from(count),
            Form::AngledHole { angle, .. } => {
                let most = self.tool.max_bevel.map(|[left, right]| left.max(right));
                if let Some(most) = most.filter(|&most| angle > most) {
                    return Err(Unable::Tilt { needed: angle, most });
                }
                // It takes a guide block, and a square start.
                4
            }
            // A wide bit is fed slowly.
            _ => 3,
        };
        Ok(method(Some(self.depth()), self.working.diameter(), passes, self.depth()))
    }

    /// At a jig that spaces so many passes along an end.
    fn comb(&self, passes: u32, bit: Option<Length>) -> Result<Method, Unable> {
        let [thickness, width] = self.mouth(self.working.form.side().axis());
        at_most(Field::MaxDepth, thickness, self.tool.max_depth)?;
        at_most(Field::MaxWidth, width, self.tool.max_width)?;
        Ok(method(Some(self.depth()), bit, i64::from(passes), thickness))
    }
}
