//! What can be wrong with a cutting plan.

crate::codes! {
    /// The file does not begin as a plan does, or is in a newer format than this carpc reads.
    ///
    ///     format 2
    ///
    /// The first line that is not a comment must be `format 1`. In `carpc verify`, the design comes
    /// first and the plan second.
    PLAN_FORMAT = "plan-format";

    /// A line of a plan does not follow the grammar, or contradicts itself.
    ///
    ///     cut b1: face up, near to fence, start to stop -> @rail, b1a
    ///
    /// The measured side is always on the left, so with `face` up and `start` to the stop, it is
    /// `far` that lies against the fence.
    PLAN_SYNTAX = "plan-syntax";

    /// A plan chooses something that the design does not leave open, or that it ties to another
    /// choice.
    ///
    ///     choose top_right = dovetailed
    ///
    /// Name one of the connector's variants. What a plan does not choose is as drawn.
    BAD_CHOICE = "bad-choice";

    /// A plan buys stock that the design does not offer, or more of it than there is.
    ///
    ///     buy b1: pine 10ft at 6.00
    ///
    /// Buy a size that has a `stock` line, or add one. Where offers of one size and price differ in
    /// trim or defects, say which with `offer 2`.
    NOT_ON_OFFER = "not-on-offer";

    /// A plan's price for some stock is not the design's.
    ///
    ///     buy b1: pine 8ft at 0.50
    ///
    /// The price may have changed since the plan was made. Correct it, or compile the design again.
    WRONG_PRICE = "wrong-price";

    /// A step names a piece that is not on the bench, or gives a name twice.
    ///
    ///     cut b1: face up, far to fence, start to stop -> @rail#1, b1a
    ///     cut b1: face up, far to fence, start to stop -> @rail#2, b1b
    ///
    /// A cut uses its piece up, so the second step must cut `b1a`. A finished part takes channels
    /// and holes but no more cuts.
    WRONG_PIECE = "wrong-piece";

    /// A step uses a tool that the shop lacks, that cannot do such work, or that the material
    /// forbids.
    ///
    ///     setup track { stop = 600mm }
    ///
    /// Stops are for miter, table and panel saws, a rip fence is for a table saw, channels are for
    /// routers and for saws that groove, and holes are for a drill.
    WRONG_TOOL = "wrong-tool";

    /// The tool is not set up for the step.
    ///
    ///     setup chop
    ///     cut b1: face up, far to fence, start to stop -> @rail, b1a
    ///
    /// A `setup` gives all of a tool's settings. Here it needs `{ stop = 600mm }`. A rip has no
    /// miter, and its bevel is positive, so that the blade leans away from the fence.
    WRONG_SETUP = "wrong-setup";

    /// A step is past one of its tool's limits.
    ///
    ///     setup chop { bevel = 60deg }
    ///
    /// The message names the limit. Turn the piece, use another tool, or correct the limit in the
    /// design if the real saw goes farther.
    BEYOND_TOOL = "beyond-tool";

    /// A piece cannot lie at the saw as the step says.
    ///
    ///     cut s1: near up, mark 600mm from start, blade beyond -> s1a, s1b
    ///
    /// Sheets lie flat, and nothing stands on end. A piece needs a flat side down and a straight
    /// edge on the fence, and only one that is at least as long as it is wide may be ripped.
    BAD_POSE = "bad-pose";

    /// Several pieces cannot be cut at once like this.
    ///
    ///     setup chop { stop = 600mm, bevel = 45deg }
    ///     cut b1 on b2: face up, far to fence, start to stop -> @a, b1a; @b, b2a
    ///
    /// A stack is of one material and no larger than the tool's `stack`. A pile takes no bevel, and
    /// pieces side by side take no miter.
    BAD_STACK = "bad-stack";

    /// The blade or the mark misses the piece, or a step names a side of the cut where no wood is left.
    ///
    ///     buy b1: pine 1800mm at 6.00
    ///     cut b1: face up, far to fence, mark 1798mm from start, blade beyond -> @post, b1a
    ///
    /// A 3mm kerf takes all of the last 2mm, so write `waste` in place of `b1a`.
    NOTHING_THERE = "nothing-there";

    /// A plan ends before a part of the design is made.
    ///
    ///     part rail: pine { length = 600mm, count = 2 }
    ///
    /// This needs both `@rail#1` and `@rail#2`. A piece that needs no cut gets its name from
    /// `label b1 -> @rail#2`.
    MISSING_PART = "missing-part";

    /// A plan makes a part that the design does not have, or makes one twice.
    ///
    ///     cut b1: face up, far to fence, start to stop -> @rail#3, b1a
    ///
    /// Check the name and the number. A spare piece takes a plain name, without `@`.
    EXTRA_PART = "extra-part";

    /// A part is cut from another material than the design's.
    ///
    ///     buy b1: oak 600mm at 9.00
    ///     label b1 -> @pine_rail
    ///
    /// If the design leaves the material open, the plan must `choose` it.
    WRONG_MATERIAL = "wrong-material";

    /// A piece differs from its part by more than 0.01mm, or is its mirror image.
    ///
    ///     cut b1: face up, far to fence, mark 600mm from start, blade before -> @rail, b1a
    ///
    /// With `blade before` the kerf comes out of the measured side, so a 600mm rail needs
    /// `blade beyond`. For a mirror image, reverse the miter or the bevel.
    WRONG_SHAPE = "wrong-shape";

    /// A part lies across the grain, or the parts of a grain run do not follow one another.
    ///
    ///     part door: birch { length = 700mm, width = 400mm }
    ///
    /// On a sheet with grain the 700mm must lie along the sheet's length, unless the part says
    /// `grain = false`.
    WRONG_GRAIN = "wrong-grain";

    /// A part that has a show face comes out with that on another side than the face of its stock.
    ///
    ///     part rail: oak { length = 400mm, bevel = (45deg, 45deg), show = face }
    ///
    /// The good side of each board is marked as its face. Reverse the bevel, or lay the other side up.
    WRONG_FACE = "wrong-face";

    /// A part reaches into its stock's trim or one of its defects.
    ///
    ///     stock pine { length = 2400mm, price = 6, trim = 10mm }
    ///
    /// Cut the first 10mm off as waste before cutting a part from this board.
    UNSOUND_WOOD = "unsound-wood";

    /// A channel, a hole or other work is missing, or is not where the design has it.
    ///
    ///     dado @side: into face, 10in from end, 3/4in wide
    ///
    /// Sides are those of the stock, so a part that lies turned in its board has them turned too.
    /// The depth and the bit come from the `setup`.
    WRONG_FEATURE = "wrong-feature";

    /// A side of some rough lumber, or the end of a glue-up, is taken to be flat when it is not.
    ///
    ///     setup planer
    ///     plane b1: face to 3/4in
    ///
    /// Joint a face, then an edge, and plane the other face. Only then does a saw leave a true side.
    /// Each rough side must lose at least 1/32in.
    NOT_MILLED = "not-milled";

    /// Some pieces cannot be glued together, or a part is glued up that is not meant to be.
    ///
    ///     glue r1: far to near -> g1
    ///
    /// A glue-up takes two or more pieces of one material, equally thick if they lie side by side.
    /// A part of surfaced lumber is one piece, unless it says `glued = true`.
    BAD_GLUE_UP = "bad-glue-up";

    /// Joinery comes after a taper or a curve has taken the side that it rests on or is measured from.
    ///
    ///     taper @leg: into near, toward end, 5in to 27in from start, 1/2in deep
    ///     mortise @leg: into near, 1in to 4in from start, 1/2in to 3/4in from face, 1in deep
    ///
    /// Cut mortises, tenons, channels and holes while the part is still square.
    OUT_OF_ORDER = "out-of-order";

    /// A part keeps the factory end of a board, or a factory edge of a sheet that is melamine or is
    /// to be banded. Those are seldom square and sound.
    ///
    ///     buy b1: pine_2x4 8ft at 4.50
    ///     cut b1: face up, far to fence, start to stop -> @leg, b1a
    ///
    /// Square the end first, with `mark 3/8in from start, blade before`. For rough work, put
    /// `allow(factory_edges)` in the design. carpc keeps one only where nothing else fits.
    FACTORY_EDGE = "factory-edge";

    /// A part's size hangs on bought stock being its stated size, which it seldom is. The part runs
    /// to the very end of the stock, or its two sides are measured from opposite ends.
    ///
    ///     part post: pine_2x2 { length = 95 15/16in }
    ///
    /// Make the part a little shorter, offer longer stock, or measure your own and declare it. For
    /// rough work, put `allow(factory_edges)` in the design.
    UNMEASURED = "unmeasured";

    /// A band saw or a jigsaw makes a cut that a finer saw of the shop could make.
    ///
    ///     setup jigsaw
    ///     cut s1: face up, mark 24in from near, blade beyond -> @side, s1a
    ///
    /// Its edge needs more work, and is then under size. Where that does not matter, put
    /// `allow(rough_cuts)` in the design.
    ROUGH_CUT = "rough-cut";

    /// A table saw is fed more of a sheet than one person can handle, about 8ft by 30in, though
    /// another saw could break it down.
    ///
    ///     setup table { fence = 12in }
    ///     cut s1: face up, near to fence -> s1a, s1b
    ///
    /// With a helper or an outfeed table, put `allow(heavy_sheets)` in the design.
    HEAVY_SHEET = "heavy-sheet";

    /// A piece of a pile is larger than the one under it, and would tip during the cut.
    ///
    ///     cut large on small: face up, near to fence -> a, b; c, d
    ///
    /// A pile is named from the top down, so write `small on large`.
    TIPPING_PILE = "tipping-pile";

    /// Equal parts are cut to size at separate marks or settings, though one setting would do.
    ///
    ///     cut b1: face up, far to fence, mark 30in from start, blade beyond -> @leg#1, b1a
    ///     cut b1a: face up, far to fence, mark 30in from start, blade beyond -> @leg#2, b1b
    ///
    /// No two marks are quite alike, so set a stop. Where that does not matter, put
    /// `allow(unmatched_cuts)` in the design.
    UNMATCHED_CUTS = "unmatched-cuts";
}
