//! Setting up tools.

use super::{TOLERANCE, did_you_mean, measured, price};
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Angle, Length, Time, Unit};
use crate::design::{Design, Material, Tool, ToolId, ToolKind};
use crate::plan::{Guide, Settings, Work, codes, has_fence};

/// The tools, which keep their settings while others are used.
pub struct Stations<'a> {
    design: &'a Design,
    settings: Vec<Option<Settings>>,
    current: Option<Station<'a>>,
}

/// The tool in use, as it is set.
#[derive(Clone, Copy)]
pub struct Station<'a> {
    pub id: ToolId,
    pub tool: &'a Tool,
    pub settings: Settings,
    pub unit: Unit,
}

impl<'a> Stations<'a> {
    pub fn new(design: &'a Design) -> Self {
        Self { design, settings: vec![None; design.tools.len()], current: None }
    }

    pub fn set_up(&mut self, name: &str, settings: Settings) -> Result<Work, Diagnostic> {
        let tools = &self.design.tools;
        let Some(id) = tools.iter().position(|tool| tool.name == name) else {
            let error =
                Diagnostic::error(&codes::WRONG_TOOL, format!("the shop has no tool `{name}`"));
            return Err(did_you_mean(error, name, tools.iter().map(|tool| &tool.name)));
        };
        let station = Station::new(self.design, id, settings)?;
        self.current = Some(station);
        let time = price::setup(station.tool, self.settings[id].replace(settings), settings);
        Ok(station.work((time, Length::ZERO)))
    }

    pub fn station(&self) -> Result<Station<'a>, Diagnostic> {
        self.current.ok_or_else(|| {
            Diagnostic::error(&codes::WRONG_SETUP, "no tool is set up yet")
                .help("put a `setup` line before this one")
        })
    }
}

impl<'a> Station<'a> {
    /// Refuses settings that the tool does not have.
    pub fn new(design: &'a Design, id: ToolId, settings: Settings) -> Result<Self, Diagnostic> {
        let station = Self { id, tool: &design.tools[id], settings, unit: design.unit };
        station.check_kind()?;
        station.check_ranges()?;
        Ok(station)
    }

    pub fn work(&self, (time, error): (Time, Length)) -> Work {
        Work { tool: Some(self.id), settings: self.settings, time, error, ..Work::default() }
    }

    /// Whether pieces are held against a fence.
    pub fn has_fence(&self) -> bool {
        has_fence(self.tool.kind)
    }

    /// How long the tool takes in `material`, as a percentage.
    pub fn pace(&self, material: &Material) -> Result<u32, Diagnostic> {
        material.pace.get(self.id).copied().flatten().ok_or_else(|| {
            let message = format!("`{}` may not cut {}", self.tool.name, material.name);
            Diagnostic::error(&codes::WRONG_TOOL, message)
                .label(material.span, "the material says which tools may")
        })
    }

    /// An error for something that this kind of tool does not do.
    pub fn cannot(&self, what: &str) -> Diagnostic {
        Diagnostic::error(&codes::WRONG_TOOL, format!("`{}` cannot {what}", self.tool.name))
            .label(self.tool.span, format!("it is a {}", self.tool.kind.name().replace('_', " ")))
    }

    /// Holds `value`, which is `what`, to the tool's `field`.
    pub fn at_most(
        &self,
        what: &str,
        value: f64,
        field: &str,
        limit: Option<Length>,
    ) -> Result<(), Diagnostic> {
        match limit {
            Some(limit) if value > limit.to_nm() + TOLERANCE => {
                Err(self.beyond(what, value, "too much", field, limit))
            }
            _ => Ok(()),
        }
    }

    pub fn at_least(
        &self,
        what: &str,
        value: f64,
        field: &str,
        limit: Length,
    ) -> Result<(), Diagnostic> {
        if value < limit.to_nm() - TOLERANCE {
            return Err(self.beyond(what, value, "too little", field, limit));
        }
        Ok(())
    }

    fn beyond(&self, what: &str, value: f64, how: &str, field: &str, limit: Length) -> Diagnostic {
        let name = &self.tool.name;
        let value = measured(self.unit, value);
        Diagnostic::error(&codes::BEYOND_TOOL, format!("{what} is {value}, {how} for `{name}`"))
            .label(self.tool.span, format!("its `{field}` is {}", self.unit.exact(limit)))
    }

    /// Refuses a setting that this kind of tool lacks.
    fn check_kind(&self) -> Result<(), Diagnostic> {
        let Settings { guide, miter, bevel, depth, bit } = self.settings;
        let kind = self.tool.kind;
        let takes_bit = matches!(kind, ToolKind::Drill | ToolKind::Router | ToolKind::BoxJointJig);
        let sets_depth = !kind.is_saw() || kind == ToolKind::TableSaw || self.tool.grooves;
        // A router follows a straightedge at any angle.
        let is_angled = bevel != Angle::ZERO || (miter != Angle::ZERO && kind != ToolKind::Router);

        match guide {
            Some(Guide::Stop(_)) if !self.has_fence() => Err(self.cannot("take a stop")),
            Some(Guide::Fence(_)) if kind != ToolKind::TableSaw => {
                Err(self.cannot("take a rip fence"))
            }
            Some(Guide::Fence(_)) if miter != Angle::ZERO => {
                Err(Diagnostic::error(&codes::WRONG_SETUP, "a rip cannot have a miter"))
            }
            Some(Guide::Fence(_)) if bevel < Angle::ZERO => {
                let message = "the blade leans towards the rip fence, which traps the piece";
                Err(Diagnostic::error(&codes::WRONG_SETUP, message)
                    .help("turn the piece over, and make the bevel positive"))
            }
            _ if is_angled && !kind.is_saw() => Err(self.cannot("be angled")),
            _ if depth.is_some() && !sets_depth => Err(self.cannot("be set to a depth")),
            _ if bit.is_some() && !takes_bit => Err(self.cannot("take a bit")),
            _ => Ok(()),
        }
    }

    fn check_ranges(&self) -> Result<(), Diagnostic> {
        let Settings { guide, miter, bevel, depth, bit } = self.settings;
        let tool = self.tool;
        self.check_angle("miter", miter, tool.max_miter)?;

        let tilts = tool.max_bevel.map(|[left, right]| match (tool.kind, guide) {
            // The fence goes on whichever side the blade leans away from.
            (ToolKind::TableSaw, Some(Guide::Fence(_))) => [left.max(right); 2],
            // Its crosscut fence is on the operator's side, so the measured side is on the right.
            (ToolKind::TableSaw, _) => [right, left],
            _ => [left, right],
        });

        self.check_angle("bevel", bevel, tilts)?;
        if [depth, bit].into_iter().flatten().any(|length| length <= Length::ZERO) {
            let message = "a depth or a bit must be more than zero";
            return Err(Diagnostic::error(&codes::WRONG_SETUP, message));
        }
        if let Some(depth) = depth {
            self.at_most("the depth", depth.to_nm(), "max_depth", tool.max_depth)?;
        }

        match guide {
            Some(Guide::Stop(at) | Guide::Fence(at)) if at < Length::ZERO => {
                let message = "a stop or a fence cannot be on the far side of the blade";
                Err(Diagnostic::error(&codes::WRONG_SETUP, message))
            }
            Some(Guide::Stop(at)) => {
                self.at_most("the stop", at.to_nm(), "max_stop", tool.max_stop)
            }
            Some(Guide::Fence(at)) => {
                self.at_least("the rip", at.to_nm(), "min_rip", tool.min_rip)?;
                self.at_most("the rip", at.to_nm(), "max_rip", tool.max_rip)
            }
            None => Ok(()),
        }
    }

    /// `limits` are for a negative angle and for a positive one.
    fn check_angle(
        &self,
        what: &str,
        angle: Angle,
        limits: Option<[Angle; 2]>,
    ) -> Result<(), Diagnostic> {
        let limit = limits.map(|limits| limits[usize::from(angle > Angle::ZERO)]);
        let remark = match limit {
            Some(limit) if angle.abs() > limit => format!("it goes to {limit} that way"),
            _ if angle.abs() >= Angle::degrees(90) => "no saw goes as far as 90deg".into(),
            _ => return Ok(()),
        };
        let message = format!("a {what} of {angle} is too much for `{}`", self.tool.name);
        Err(Diagnostic::error(&codes::BEYOND_TOOL, message).label(self.tool.span, remark))
    }
}
