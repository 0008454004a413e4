//! A line on each of the language's own names.

use carpc::language::elaborate::Kind;
use carpc::language::syntax::Token;

/// Where a name stands, which settles what it means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Material,
    Stock,
    Tool,
    Part,
    Variant,
    /// After a part's name and a dot.
    Member,
    Call,
}

impl Topic {
    pub fn of_block(keyword: Token) -> Option<Self> {
        match keyword {
            Token::Material => Some(Self::Material),
            Token::Stock => Some(Self::Stock),
            Token::Tool => Some(Self::Tool),
            Token::Part => Some(Self::Part),
            Token::Variant | Token::Connector | Token::Joint => Some(Self::Variant),
            _ => None,
        }
    }

    pub fn after_dot(base: Option<Kind>) -> Self {
        match base {
            Some(Kind::Material) => Self::Material,
            Some(Kind::Tool) => Self::Tool,
            _ => Self::Member,
        }
    }
}

pub fn meaning(topic: Topic, name: &str) -> Option<&'static str> {
    let entries = [MATERIAL, STOCK, TOOL, PART, VARIANT, MEMBER, CALL][topic as usize];
    entries.lines().find_map(|entry| entry.strip_prefix(name)?.strip_prefix(": "))
}

const MATERIAL: &str = "\
kind: lumber or sheet
thickness: the actual thickness; of rough lumber, the most that it finishes at
rough: the thickness as sawn, of lumber that must be milled
from: the rough lumber of a species, of which each part takes the thinnest that will do
board_foot: the price of a board foot of rough lumber
cubic_metre: the price of a cubic metre of rough lumber
widths: the widths of rough board that the yard has
lengths: the lengths of rough board that the yard has
width: the actual width of lumber
grain: whether a sheet has a grain along its length
tools: which tools may cut it, by kind or by name
pace: how many times as long a pass takes
modulus: its stiffness in gigapascals
clean_edges: whether a sheet's factory edge is good enough to keep
stock: every size that it comes in";

const STOCK: &str = "\
length: along the grain
width: of a sheet or a rough board
price: for each piece; 0 for what you own
count: how many exist; any number if left out
trim: the margin at its ends or edges that no part may use
exact: whether it is just this size, with sound ends; true for your own stock";

const TOOL: &str = "\
kind: which saw, machine or jig it is
kerf: what the blade takes
stack: how many pieces it may cut at once
max_width: the longest cut across a piece
max_depth: the deepest cut
max_miter: the greatest swing: one angle, or (left, right)
max_bevel: the greatest tilt: one angle, or (left, right)
max_stop: the farthest that a stop block sits from the blade
min_hold: how long one side of a crosscut must be, to keep a hand clear
min_rip: the nearest that the fence goes
max_rip: the farthest that the fence goes, or a band saw's throat
max_panel: the widest piece that can be fed along the fence
dado_width: what one pass clears in a dado; a router's widest bit
grooves: whether it cuts channels; a panel saw does only if it says so
min_length: the shortest piece that a jointer or a planer takes
min_depth: the thinnest that a planer may leave a piece
max_pass: the most that a jointer or a planer takes off in one pass
setup_time: the time for a set-up
cut_time: the time for a cut
feed_time: the time for a metre of cut
load_time: the time to handle a piece
mark_time: the time to measure and mark
match_time: for matching a size that equal parts got at another setting
error: how far a cut may stray
available: false takes the tool out of the shop";

const PART: &str = "\
length: overall, to the long points
width: narrower than its lumber, the part is ripped
thickness: thinner than its lumber, the part is planed; thicker, it is laminated
glued: whether it may be glued up; true for rough lumber
strips: how many strips or layers it is glued up from
count: how many, all cut alike
miter: (start, end), from square; positive makes the far edge the short one
bevel: (start, end), from square; positive makes the face the short one
edge_bevel: (near, far); positive makes the face the narrow one
outline: the corners of a convex shape, each as (x, y)
grain: false lets the part turn on a sheet that has a grain
banding: edge banding, which comes off the cut size: a thickness, or a thickness and a kind
banded: which of start, end, near and far are banded
start_banding: the band on the start, in place of banding
end_banding: the band on the end, in place of banding
near_banding: the band on the near edge, in place of banding
far_banding: the band on the far edge, in place of banding
show: face or underside: the side that must come from the good side of the stock
at: where it is placed, as (x, y, z)
along: the direction of its length
across: the direction of its width
turn: how far it is turned about x, y and z";

const VARIANT: &str = "\
rigidity: how stiff the joint is, above 0 and at most 1 for solid wood
glued: false for a joint that goes together dry
time: how long the joint takes to put together, hardware aside";

const MEMBER: &str = "\
start: the end that lengths are measured from
end: the end opposite the start
near: the edge that widths are measured from
far: the edge opposite the near one
face: the top of a part that lies flat
underside: the side opposite the face
length: the part's length as declared, before any edit
width: the part's width as declared
thickness: the part's finished thickness
material: what the part is made of
part: the part that a side belongs to
extent: the part's size from this side to the opposite one
opposite: the opposite side
beside: near for an end, and start for any other side";

const CALL: &str = "\
shorten: moves an end or an edge in
miter: sets the miter of an end
bevel: sets the bevel of an end or an edge
split: takes out a band, which leaves two pieces to saw
dado: cuts a trench across a side
rabbet: cuts a step along a side
lap: cuts away half the depth
hole: drills into a side, square or at an angle
groove: cuts a trench along a side, right through or stopped
mortise: cuts a socket with four walls
tenon: cuts an end back to leave a tongue
notch: saws a step out of an end or an edge
cutout: saws an opening right through
taper: thins a part towards its foot
arc: hollows a side, or crowns it
round_corner: rounds off a corner
pocket_hole: drills at 15deg for a screw that leaves by an end or an edge
hole_row: drills equal holes in a line, as for shelf pins
hinge_cup: bores the cup for a concealed hinge
dovetail_tails: cuts the tails of a through dovetail
dovetail_pins: cuts the pins of a through dovetail
box_fingers: cuts the fingers of a box joint
require: stops with the message unless the condition holds
defect: keeps parts off a knot or a damaged corner
load: puts a weight on parts, for stability
support: says what the piece stands on or hangs from, for stability
meeting: names the connector that is found where placed parts meet
join: says how placed parts are joined wherever they meet or touch, such as `tenoned` or `grooved`
cut_to_floor: makes the lower end of a placed part stand flat at z = 0
cut_level: makes an end of a placed part lie flat at some height
mirror: gives a part or an assembly the other hand
hardware: lists screws, hinges and the like, to buy and to fit
fasten: says how placed parts that touch are fixed together
loose: says that placed parts touch but are not fixed, as a door or a drawer
supply: gives the price or the fitting time of hardware, or the price of banding
joint_times: sets the estimates for gluing, lining up and fitting
pin: keeps only these variants or options
rule_out: drops these variants or options
tie: makes all take the same variant
grain_run: has parts cut one after another from the same piece
allow: lifts rules of good practice, for rough work
min: the least
max: the greatest
sum: the sum
len: how many items a list, a range or a loop has
abs: the size, without its sign
round: the nearest multiple of the step, or mark of a tape
floor: the multiple of the step, or mark of a tape, at or below
ceil: the multiple of the step, or mark of a tape, at or above
sqrt: the root of a number or an area
hypot: the long side of a right triangle
sin: the sine
cos: the cosine
tan: the tangent
asin: the angle with this sine
acos: the angle with this cosine
atan: the angle of a slope";

#[cfg(test)]
mod tests {
    use carpc::language::elaborate::*;

    use super::{Topic, meaning};

    #[test]
    fn every_field_and_call_has_a_meaning() {
        let names: [(Topic, &[&str]); 7] = [
            (Topic::Material, &MATERIAL_FIELDS),
            (Topic::Stock, &STOCK_FIELDS),
            (Topic::Tool, &TOOL_FIELDS),
            (Topic::Part, &PART_FIELDS),
            (Topic::Member, &PART_MEMBERS),
            (Topic::Call, &ACTIONS.map(|row| row.0)),
            (Topic::Call, &FUNCTIONS.map(|row| row.0)),
        ];

        for (topic, names) in names {
            for name in names {
                assert!(
                    meaning(topic, name).is_some(),
                    "add `{name}` to the glossary of {topic:?}"
                );
            }
        }
    }
}
