//! Channels and holes.

use insta::assert_snapshot;

use super::Case;

const DADO: &str = "dado @side: into face, 300mm from start, 20mm wide";
const RABBET: &str = "rabbet @side: into face, 0mm from far, 10mm wide";

#[test]
fn channels_are_where_the_design_has_them() {
    let case = Case::new(
        "tool saw { kind = table_saw, kerf = 3mm }
         part side: ply { length = 2000mm, width = 1000mm }
         dado(side.face, at = 300mm, width = 20mm, depth = 6mm)
         rabbet(side.face, from = far, width = 10mm, depth = 6mm)",
        &format!("buy s1: ply 2m x 1m at 30\nlabel s1 -> @side\nsetup saw {{ depth = 6mm }}\n{DADO}\n{RABBET}"),
    )
    .takes(&[("300mm from start", "1680mm from end")])
    .takes(&[("0mm from far, 10mm", "-2mm from far, 12mm")])
    .takes(&[("from start", "from end"), ("from far", "from near")])
    .takes(&[("kerf = 3mm", "kerf = 3mm, max_width = 600mm, max_rip = 320mm")])
    .refuses("beyond-tool", &[("kerf = 3mm", "kerf = 3mm, max_width = 600mm, max_rip = 319mm")])
    .refuses("bad-pose", &[("300mm from start", "300mm from underside")])
    .refuses("wrong-feature", &[("from far", "from near")])
    .refuses("wrong-feature", &[("into face, 0mm", "into underside, 0mm")])
    .refuses("wrong-feature", &[("20mm wide", "21mm wide")])
    .refuses("wrong-feature", &[("{ depth = 6mm }", "{ depth = 7mm }")])
    .refuses("wrong-feature", &[("{ depth = 6mm }", "{ depth = 6mm, miter = 1deg }")])
    .refuses("wrong-feature", &[(RABBET, "")])
    .refuses("wrong-piece", &[("label s1 -> @side", "")])
    .refuses("wrong-piece", &[("dado @side", "dado s1")])
    .refuses("wrong-setup", &[("{ depth = 6mm }", "")])
    .refuses("wrong-setup", &[("{ depth = 6mm }", "{ depth = 6mm, stop = 300mm }")])
    .refuses("wrong-tool", &[("table_saw", "drill")])
    .refuses("beyond-tool", &[("kerf = 3mm", "kerf = 3mm, max_depth = 5mm")])
    .refuses("beyond-tool", &[("kerf = 3mm", "kerf = 21mm")])
    .refuses("beyond-tool", &[("table_saw", "track_saw, max_width = 1400mm")]);
    assert_snapshot!(case.refusals);
}

#[test]
fn a_skewed_channel_leans_the_right_way() {
    Case::new(
        "tool saw { kind = table_saw, kerf = 3mm }
         part rail: pine { length = 2000mm }
         dado(rail.face, at = 300mm, width = 20mm, depth = 6mm, angle = 30deg)",
        "buy b1: pine 2m at 6
         label b1 -> @rail
         setup saw { depth = 6mm, miter = 30deg }
         dado @rail: into face, 300mm from start, 20mm wide",
    )
    .takes(&[("300mm from start", "1680mm from end")])
    // A track saw cuts from above, where a table saw cuts from below.
    .takes(&[("miter = 30deg", "miter = -30deg"), ("table_saw", "track_saw")])
    .refuses("wrong-feature", &[("table_saw", "track_saw")])
    .refuses("wrong-feature", &[("miter = 30deg", "miter = -30deg")]);
}

#[test]
fn a_lap_in_an_edge_needs_a_table_saw() {
    Case::new(
        "tool saw { kind = table_saw, kerf = 3mm }
         part rail: pine { length = 2000mm }
         lap(rail.near, at = 300mm, width = 40mm)",
        "buy b1: pine 2m at 6
         label b1 -> @rail
         setup saw { depth = 50mm }
         lap @rail: into near, 300mm from start, 40mm wide",
    )
    .takes(&[("into near", "into far")])
    .refuses("wrong-feature", &[("into near", "into face")])
    .refuses("wrong-feature", &[("depth = 50mm", "depth = 20mm")])
    .refuses("wrong-feature", &[("lap @rail: into near, 300mm from start, 40mm wide", "")])
    .refuses("wrong-tool", &[("table_saw", "track_saw")]);
}

#[test]
fn holes_are_where_the_design_has_them() {
    let case = Case::new(
        "tool drill { kind = drill }
         part leg: pine { length = 2000mm }
         hole(leg.face, at = (50mm, 30mm), diameter = 8mm, depth = 40mm)",
        "buy b1: pine 2m at 6
         label b1 -> @leg
         setup drill { depth = 40mm, bit = 8mm }
         drill @leg: into face, 50mm from start, 30mm from near",
    )
    .takes(&[("50mm from start, 30mm from near", "70mm from far, 1950mm from end")])
    .takes(&[("into face", "into underside")])
    .refuses("wrong-feature", &[("bit = 8mm", "bit = 9mm")])
    .refuses("wrong-feature", &[("{ depth = 40mm", "{ depth = 39mm")])
    .refuses("wrong-feature", &[("50mm from", "51mm from")])
    .refuses("wrong-feature", &[("drill @leg: into face, 50mm from start, 30mm from near", "")])
    .refuses("wrong-setup", &[(", bit = 8mm", "")])
    .refuses("wrong-tool", &[("bit = 8mm", "bit = 8mm, bevel = 5deg")])
    .refuses("bad-pose", &[("from near", "from end")]);
    assert_snapshot!(case.refusals);
}
