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
    /// A narrower part is ripped, but boards are not glued up. Use wider lumber or a sheet, or
    /// write the panel as several parts.
    WIDER_THAN_LUMBER = "wider-than-lumber";

    /// A dado, rabbet, lap, hole or split does not lie on its part, or a channel cuts right through.
    ///
    ///     use std.lumber.us
    ///     part side: pine_1x10 { length = 30in }
    ///     dado(side.face, at = 32in, width = 3/4in, depth = 1/4in)
    ///
    /// Positions are measured on the part as it is declared, before any joint shortens it.
    OFF_THE_PART = "off-the-part";

    /// Stability is asked for, but the design has no deflection to measure.
    ///
    ///     carpc shelf.carp --objectives material,stability
    ///
    /// It needs placed parts, a `load`, and a `modulus` for each of their materials. Each loaded part
    /// must touch others that lead to a `support` or, if there is none, to the lowest parts.
    NO_STABILITY = "no-stability";
}
