//! What can go wrong around the search.

crate::codes! {
    /// There is nothing to cut. A file with no parts is a library, for a design to `use`.
    ///
    ///     use std.lumber.us
    ///
    /// Add a part, such as `part rail: pine_2x4 { length = 24in }`.
    NO_PARTS = "no-parts";

    /// The search found a plan that the verifier refused, so it was left out. This is a fault in
    /// carpc and not in the design. Any plan that is printed has passed.
    ///
    ///     carpc design.carp --seed 2
    ///
    /// Another seed may get round it. Please report it, with the design.
    UNVERIFIED = "unverified-plan";
}
