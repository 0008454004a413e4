//! What the steps that rough out, mill and glue up lumber need said beside them.

use itertools::Itertools;

use crate::base::geometry::Side;
use crate::design::Design;
use crate::plan::{Guide, Kerf, Layup, MillWork, Milling, Replay, Surfacing, Work};

/// Whether a cut is in rough lumber that has not yet been milled.
fn is_roughing_out(design: &Design, replay: &Replay, kerf: &Kerf) -> bool {
    design.materials[replay.stock[kerf.stock].material].rough.is_some() && replay.is_as_bought(kerf)
}

/// For a cut: a rough edge wanders, and so binds between a rip fence and the blade.
pub fn rough_rip_caution(design: &Design, replay: &Replay, work: &Work) -> Option<&'static str> {
    let is_rip = matches!(work.settings.guide, Some(Guide::Fence(_)));
    (is_rip && work.kerfs.iter().any(|kerf| is_roughing_out(design, replay, kerf)))
        .then_some("a rough edge can kick back, so fix the board to a straight sled")
}

pub fn milling_caution(milling: &Milling) -> Option<&'static str> {
    match milling.work {
        MillWork::Surface(Surfacing::Joint { side, .. }) if side.axis() == 2 => {
            Some("pencil each name and its marks on the end, where milling leaves them")
        }
        MillWork::Surface(Surfacing::Plane { side: Side::Near | Side::Far, .. }) => {
            Some("on edge, so feed tall pieces side by side")
        }
        MillWork::Surface(_) => None,
        MillWork::Glue { layup: Layup::EdgeToEdge, .. } => {
            Some("keep the faces flush with cauls, and let it cure before you scrape it")
        }
        MillWork::Glue { .. } => Some("keep the edges flush, and let it cure before you scrape it"),
    }
}

/// The parts that are sawn from the glue-up `name`: `top`, or `leg #1`.
pub fn glued_parts(
    replay: &Replay,
    name: &str,
    call: impl Fn(&str, Option<u32>) -> String,
) -> String {
    let glue_up = replay.stock.iter().filter(|bought| bought.name == name);
    glue_up.flat_map(|bought| &bought.parts).map(|made| call(&made.name, made.number)).join(", ")
}
