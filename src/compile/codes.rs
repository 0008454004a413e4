//! What can go wrong around the search.

crate::codes! {
    /// The search found a plan that the verifier refused, so it was left out. This is a fault in
    /// carpc and not in the design. Any plan that is printed has passed.
    ///
    ///     carpc design.carp --seed 2
    ///
    /// Another seed may get round it. Please report it, with the design.
    UNVERIFIED = "unverified-plan";
}
