//! What can be wrong with the shape that a design gives a part.

crate::codes! {
    /// Nothing is left of a part: a size is zero or less once its joints and banding are taken off,
    /// or its slanted ends cross.
    ///
    ///     use std.lumber.us
    ///     part block: pine_2x4 { length = 3in, miter = (45deg, 45deg) }
    ///
    /// `length` is the overall length, to the long points, before any joint shortens it. Make the
    /// part larger or take less off it. If only some variants do this, they are left out.
    NOTHING_LEFT = "nothing-left";

    /// Two edits set different angles on the same end of a part, or two joints of `std.joints` both
    /// cut it.
    ///
    ///     use std.lumber.us
    ///     part rail: pine_2x4 { length = 30in }
    ///     connector a { variant mitered { miter(rail.end, 45deg) } }
    ///     connector b { variant mitered { miter(rail.end, 30deg) } }
    ///
    /// An end has one miter and one bevel. Check that each connector names the end that you meant,
    /// `start` or `end`. If only some designs have the clash, those are left out.
    CONTRADICTION = "contradiction";

    /// A part is wider than the lumber that it is made of.
    ///
    ///     use std.lumber.us
    ///     part shelf: pine_1x6 { length = 30in, width = 6in } // a 1x6 is 5 1/2in wide
    ///
    /// A narrower part is ripped. For a wider one, use wider lumber or a sheet, or glue it up from
    /// strips with `glued = true`.
    WIDER_THAN_LUMBER = "wider-than-lumber";

    /// A feature or a split does not lie on its part, a mortise or a hole breaks out of it, or a
    /// channel cuts right through.
    ///
    ///     use std.lumber.us
    ///     part side: pine_1x10 { length = 30in }
    ///     dado(side.face, at = 32in, width = 3/4in, depth = 1/4in)
    ///
    /// Positions are measured on the part as it is declared, before any joint shortens it.
    OFF_THE_PART = "off-the-part";

    /// Two mortises run into each other, or a mortise, a row of holes, a hinge cup, a pocket hole or
    /// a set of dovetails runs into other work on the same part.
    ///
    ///     use std.lumber.us
    ///     part leg: pine_2x2 { length = 28in }
    ///     mortise((leg.face, leg.far), at = 1in, size = (3in, 1/4in), depth = 1in)
    ///
    /// Make them less deep, or move them towards the outside of the leg. If only some variants do
    /// this, those designs are left out.
    COLLISION = "collision";

    /// Dados, rabbets, laps or holes meet inside a part, and cut it in two or take its end off.
    ///
    ///     use std.lumber.us
    ///     part upright: pine_1x10 { length = 30in }
    ///     dado(upright.face, at = 12in, width = 3/4in, depth = 3/8in)
    ///     dado(upright.underside, at = 12in, width = 3/4in, depth = 3/8in)
    ///
    /// Housings in both faces at one height should each be no more than a third deep. If only some
    /// variants do this, or only some pairs of them, those designs are left out.
    SEVERED = "severed";

    /// The holes for dowels or screws would not meet the part that they are to hold.
    ///
    ///     use std.lumber.us
    ///     use std.joints
    ///     part side: pine_1x12 { length = 30in, count = 2 }
    ///     part shelf: pine_1x8 { length = 24in }
    ///     connector l = box_tee(side, shelf.start, at = 8in, fixing = dowels)
    ///     connector r = box_tee(side, shelf.end, at = 8in, fixing = dowels)
    ///
    /// The two sides of a narrow shelf are a left and a right, so each needs a name of its own. In a
    /// placed design, the end that is fixed must sit square against the other part.
    HOLES_MISS = "holes-miss";

    /// A tenon does not fit its mortise: it is too large or too long, out of line, or loose.
    ///
    ///     use std.lumber.us
    ///     part leg: pine_2x2 { length = 27in }
    ///     part rail: pine_1x4 { length = 16in }
    ///     connector c {
    ///       variant tenoned {
    ///         mortise(leg.face, at = 1in, size = (3in, 1/4in), depth = 1in)
    ///         tenon(rail.start, length = 15/16in, size = (3in, 3/8in))
    ///       }
    ///     }
    ///
    /// Give the two one thickness, and make the mortise at least as long and as deep. This is checked
    /// within a variant, and between placed parts. The joints of `std.joints` and `join` size both.
    MISFIT = "misfit";

    /// A screw that is long enough to hold would come out of the part that it goes into.
    ///
    ///     use std.lumber.us
    ///     use std.sheets.us
    ///     part rail: pine_1x4 { length = 16in, along = z }
    ///     part top: plywood_1_4 { length = 12in, width = 12in, at = (0in, 0in, 16in) }
    ///     pocket_hole(rail.face, toward = end, at = 1in)
    ///
    /// Screw into a thicker part, use a shorter screw, or drive it the other way.
    SCREW_THROUGH = "screw-through";

    /// A finished part is not of its declared size, or placed parts do not fill their drawing. Each
    /// plan is checked for this, and one that fails is left out.
    ///
    ///     carpc design.carp --as-drawn
    ///
    /// Other joints may get round it. It is a fault in carpc: please report it, with the design.
    WRONG_PART = "wrong-part";

    /// Stability is asked for, but the design has no deflection to measure.
    ///
    ///     carpc shelf.carp --objectives material,stability
    ///
    /// It needs placed parts, a `load`, and a `modulus` for each of their materials. Each loaded part
    /// must touch others that lead to a `support` or, if there is none, to the lowest parts.
    NO_STABILITY = "no-stability";
}
