//! What can be wrong with the names, types and choices of a design.

crate::codes! {
    /// A name is used that has not been declared, or not yet.
    ///
    ///     material walnut { kind = lumber, thickness = 20mm, width = 90mm }
    ///     part rail: wallnut { length = 600mm }
    ///
    /// Check the spelling. A file is read from top to bottom, so declare a name above its first use.
    /// The library's names need a `use`, such as `use std.lumber.us` or `use std.joints`.
    UNKNOWN_NAME = "unknown-name";

    /// Two things have one name, or a field is given twice.
    ///
    ///     use std.lumber.us
    ///     part leg: oak_2x2 { length = 18in }
    ///     part leg: oak_2x2 { length = 20in }
    ///
    /// Rename one of them. For several equal parts, write `count = 4`.
    DUPLICATE = "duplicate";

    /// A block, a call or a value has no field of this name.
    ///
    ///     use std.lumber.us
    ///     part rail: oak_1x4 { lenght = 24in }
    ///
    /// The message lists the fields that there are.
    UNKNOWN_FIELD = "unknown-field";

    /// A field or an argument that has no default is left out.
    ///
    ///     use std.sheets.metric
    ///     part shelf: plywood_18 { length = 600mm }
    ///
    /// Add it. A part cut from a sheet needs a `width` too.
    MISSING_FIELD = "missing-field";

    /// A bare number stands where a length, an angle, a time or a weight belongs.
    ///
    ///     use std.lumber.metric
    ///     part rail: pine_38x89 { length = 600 }
    ///
    /// A unit is never guessed. Write `600mm`, `24in`, `45deg`, `30s` or `20kg`.
    MISSING_UNIT = "missing-unit";

    /// A value is of the wrong type, such as an angle where a length belongs.
    ///
    ///     use std.lumber.us
    ///     use std.joints
    ///     part top, left: pine_2x2 { length = 24in }
    ///     connector top_left = corner(top, left)
    ///
    /// The message gives what was expected and what was found. Here the joint needs to know which
    /// ends meet: `corner(top.start, left.end)`.
    WRONG_TYPE = "wrong-type";

    /// A value has the right type but makes no sense here.
    ///
    ///     use std.lumber.us
    ///     part rail: pine_2x4 { length = 24in, miter = (90deg, 0deg) }
    ///
    /// The message says what is allowed. Angles are measured from square, so a square end is `0deg`.
    BAD_VALUE = "bad-value";

    /// An item stands where it has no meaning.
    ///
    ///     use std.lumber.us
    ///     part rail: pine_2x4 { length = 24in }
    ///     variant butt { shorten(rail.end, 2in) }
    ///
    /// A variant belongs in a connector or a joint, a field in the braces of what it describes, and
    /// `use`, `param`, `material`, `stock`, `tool`, `joint` and `assembly` at the top of a file.
    MISPLACED = "misplaced";

    /// A `use` names a file that cannot be read, or a library that does not exist.
    ///
    ///     use "./my-shop.carp"
    ///
    /// The path starts from the folder of the file that has the `use`.
    MISSING_FILE = "missing-file";

    /// A file uses itself, or an assembly or a joint contains itself, directly or by way of others.
    ///
    ///     assembly box { part inner: box }
    ///     part outer: box
    ///
    /// Move what two files share into a third, and use `for` to repeat something.
    CYCLE = "cycle";

    /// A part is made of a material that has no stock.
    ///
    ///     material oak { kind = lumber, thickness = 20mm, width = 90mm }
    ///     part rail: oak { length = 600mm }
    ///
    /// Say what can be bought or is on hand: `stock oak { length = 2.4m, price = 30 }`.
    NO_STOCK = "no-stock";

    /// A material, a stock or a tool is overridden after its old value has been used.
    ///
    ///     use std.lumber.us
    ///     part rail: pine_2x4 { length = 30in }
    ///     pine_2x4.width = 89mm
    ///
    /// Move the override up, to just below the `use` lines.
    LATE_OVERRIDE = "late-override";

    /// Pins, rule-outs, ties and `--fix` leave a connector or a choice with no option.
    ///
    ///     choice depth = (11in, 12in)
    ///     pin(depth, 11in)
    ///     rule_out(depth, 11in)
    ///
    /// Remove one of them. Tied connectors take the same variant, so they must share one.
    NO_OPTION = "no-option";

    /// A `require` is not met. Joints and assemblies use it to refuse what they cannot make.
    ///
    ///     param width = 40in
    ///     require(width <= 36in, "a wider shelf would sag")
    ///
    /// The message is the one that its author wrote. It must hold for every option of a `choice`.
    /// One in a variant need not hold if that variant is ruled out.
    REQUIREMENT = "requirement";

    /// The parts of a grain run cannot be cut one after another from the same stock.
    ///
    ///     use std.lumber.us
    ///     part upper: oak_1x6 { length = 18in, count = 2 }
    ///     part lower: oak_1x6 { length = 18in }
    ///     grain_run(upper, lower)
    ///
    /// Each must be a single piece that no joint splits, in one run only, and all of one material.
    GRAIN_RUN = "grain-run";

    /// Two parts look meant as a left and a right, but no way of turning one makes it the other hand.
    ///
    ///     use std.sheets.metric
    ///     part left, right: plywood_18 { length = 720mm, width = 560mm }
    ///     groove((left, right).face, at = 12mm, width = 6mm, depth = 8mm, from = far)
    ///     notch((left, right).start, at = 0mm, width = 75mm, depth = 100mm)
    ///
    /// With its groove to the inside, one of these has its notch at the back. Add `mirror(right)`. If
    /// the two are meant to be alike, add `allow(same_hands)`.
    SAME_HAND = "same-hand";

    /// Two placed parts take up the same space, and no joint resolves it.
    ///
    ///     use std.lumber.us
    ///     part a: pine_2x2 { length = 24in, at = (0in, 0in, 0in) }
    ///     part b: pine_2x2 { length = 24in, at = (20in, 0in, 0in) }
    ///
    /// The message gives the corners of the overlap. Move one part until the two only touch, or until
    /// it runs right through the other. A written connector must clear the overlap in every variant.
    OVERLAP = "overlap";

    /// A variant, or several together, take wood from placed parts that no other part replaces.
    ///
    ///     use std.lumber.us
    ///     part rail: pine_2x2 { length = 24in, along = x }
    ///     part leg: pine_2x2 { length = 24in, along = y }
    ///     connector c { variant butt { shorten(rail.start, 2in) } } // the leg is 1 1/2in wide
    ///
    /// Every design must fill the solid that is drawn. Mend the variant, rule it out, or remove the
    /// connector and let it be found.
    GAP = "gap";

    /// A connector between placed parts drills one of them only where no other part lies against it.
    ///
    ///     use std.lumber.us
    ///     part rail: pine_2x2 { length = 24in, along = x }
    ///     part leg: pine_2x2 { length = 24in, along = y, at = (4in, 1 1/2in, 0in) }
    ///     connector c { variant pegged { hole(rail.far, (9in, 3/4in), 1/2in, 1in) } } // the leg is at 4in
    ///
    /// Check the hole's side and its `at`. A minus on a part's `across` swaps its edges and its
    /// faces. The library's dowels and screws need no such care: they follow the drawing.
    STRAY_HOLE = "stray-hole";

    /// A `load`, a `support` or a `meeting` names a part that has no place.
    ///
    ///     use std.lumber.us
    ///     part shelf: pine_1x10 { length = 30in }
    ///     load(shelf, 20kg)
    ///
    /// A part is placed when it has `at`, `along`, `across` or `turn`.
    NOT_PLACED = "not-placed";

    /// A `meeting` names placed parts that do not overlap, or whose overlap has a connector already.
    ///
    ///     use std.lumber.us
    ///     part top: pine_2x2 { length = 24in, at = (0in, 0in, 9in) }
    ///     part bottom: pine_2x2 { length = 24in, at = (0in, 0in, 0in) }
    ///     connector c = meeting(top, bottom)
    ///
    /// Parts that only touch need no connector. Where three meet at one place, name all three.
    NO_MEETING = "no-meeting";

    /// Two placed parts cannot take the joint that a `join` or a `pin` asks for.
    ///
    ///     use std.lumber.us
    ///     part stile: pine_1x3 { length = 24in, along = y }
    ///     part rail: pine_1x3 { length = 12in, at = (2 1/2in, 0in, 0in) }
    ///     join(stile, rail, stub_tenon) // with no panel, there is no groove to fill
    ///
    /// The message says what is in the way. Every variant that is named must suit every pair that meets.
    NO_JOINT = "no-joint";

    /// As drawn, a placed part is sawn in two so that another can pass, and no notch or lap would do.
    ///
    ///     use std.sheets.us
    ///     part divider: mdf_3_4 { length = 30in, width = 12in, along = z, at = (15in, 0in, 0in) }
    ///     part shelf: mdf_3_4 { length = 30in, width = 12in, at = (0in, 0in, 15in) }
    ///
    /// If that is meant, say so with `join(divider, shelf, a_through)`, or draw the pieces as parts.
    SPLIT = "split";

    /// A placed part reaches below the floor, which is at z = 0.
    ///
    ///     use std.lumber.us
    ///     part leg: pine_2x4 { length = 30in, along = z, turn = (-20deg, 0deg, 0deg) }
    ///
    /// `cut_to_floor(leg)` makes its foot stand flat. A piece that is drawn about its middle, or
    /// down from its top, is taken to have no floor.
    BELOW_FLOOR = "below-floor";

    /// So many joints depend on each other that some are kept at one variant, and not searched.
    ///
    ///     use std.sheets.us
    ///     part back: mdf_1_2 { length = 8ft, width = 2ft, along = z, across = x }
    ///     part side: mdf_1_2 { length = 8ft, width = 1ft, along = z, across = y }
    ///     for i in 1..12 {
    ///       part shelf: mdf_1_2 { length = 2ft, width = 1ft, at = (0in, 0in, i * 6in) }
    ///     }
    ///
    /// The plans are still right. To choose for yourself, write `connector c = meeting(back, shelf)`,
    /// which gives all those joints one variant, or draw the back so that it only touches.
    HELD = "held";
}
