//! The jointer and the planer that mill one material.

use super::hindrance::Hindrance;
use super::method::Method;
use crate::base::geometry::Size;
use crate::base::units::{Length, Time};
use crate::design::{Design, MaterialId, Tool, ToolId, ToolKind};
use crate::plan::Surfacing;

#[derive(Clone, Copy)]
pub struct Machine<'a> {
    pub id: ToolId,
    pub tool: &'a Tool,
    pace: u32,
}

/// The widest of each kind that the shop has.
#[derive(Clone, Copy)]
pub struct Machines<'a> {
    pub jointer: Option<Machine<'a>>,
    pub planer: Option<Machine<'a>>,
}

impl Machine<'_> {
    pub fn time(&self, pass: Surfacing, size: Size) -> Time {
        self.tool.milling_time(size[0], pass.removed(size[pass.side().axis()]), self.pace)
    }

    fn check(&self, pass: Surfacing, size: Size) -> Result<(), Hindrance> {
        let axis = pass.side().axis();
        let left = size[axis] - pass.removed(size[axis]);
        let beyond =
            |field, needed, limit| Hindrance::Beyond { tool: self.id, field, needed, limit };
        let at_most = |field, needed: Length, limit: Option<Length>| match limit {
            Some(limit) if needed > limit => Err(beyond(field, needed, limit)),
            _ => Ok(()),
        };

        at_most("max_width", size[3 - axis], self.tool.max_width)?;
        at_most("max_depth", size[axis], self.tool.max_depth)?;
        if left < self.tool.min_depth {
            return Err(beyond("min_depth", left, self.tool.min_depth));
        }
        Ok(())
    }
}

impl<'a> Machines<'a> {
    pub fn new(design: &'a Design, material: MaterialId) -> Self {
        let widest = |kind| {
            let tools = design.tools.iter().enumerate().filter(|(_, tool)| tool.kind == kind);
            let usable = tools.filter_map(|(id, tool)| {
                Some(Machine { id, tool, pace: design.materials[material].pace[id]? })
            });
            usable.max_by_key(|machine| machine.tool.max_width.map_or(i64::MAX, |most| most.0))
        };
        Self { jointer: widest(ToolKind::Jointer), planer: widest(ToolKind::Planer) }
    }

    pub fn doing(&self, pass: Surfacing) -> Result<Machine<'a>, Hindrance> {
        let kind = pass.machine();
        let machine = if kind == ToolKind::Jointer { self.jointer } else { self.planer };
        machine.ok_or(Hindrance::NoMachine(kind))
    }

    /// The length of the shortest piece that both take.
    pub fn shortest(&self) -> Length {
        let machines = self.jointer.iter().chain(&self.planer);
        machines.map(|machine| machine.tool.min_length).max().unwrap_or_default()
    }

    /// The width of the widest piece that both take.
    pub fn widest(&self) -> Option<Length> {
        self.jointer.iter().chain(&self.planer).filter_map(|machine| machine.tool.max_width).min()
    }

    /// Whether they can do all that a method asks. Its billets are already long enough.
    pub fn check(&self, method: &Method) -> Result<(), Hindrance> {
        let mut work = method.blocks().flat_map(|block| block.work());
        work.try_for_each(|(pass, size)| self.doing(pass)?.check(pass, size))
    }
}
