//! What can be wrong with how a design is spelt.

crate::codes! {
    /// The text does not follow the language's grammar.
    ///
    ///     part rail pine_2x4 { length = 30in }
    ///
    /// The message says what was expected. Here it is the colon in `part rail: pine_2x4`. Fields are
    /// separated by commas or line breaks, and a comment begins with `//`.
    SYNTAX = "syntax";

    /// A bracket has no partner.
    ///
    ///     let angles = (30deg, 0deg
    ///
    /// Close each `(`, `[` and `{` with its own kind: `(30deg, 0deg)`.
    UNBALANCED = "unbalanced-bracket";

    /// A number is written in a way that has no meaning, or more than one.
    ///
    ///     let height = 2,4m
    ///
    /// The decimal mark is a point, and thousands have no separator: `2.4m`, `1200mm`. Mixed numbers
    /// and feet with inches are written with a space: `3 1/2in`, `3' 6"`.
    BAD_NUMBER = "bad-number";

    /// What follows a number is not a unit.
    ///
    ///     let height = 24inches
    ///
    /// Lengths are in `mm`, `cm`, `m`, `in` or `"`, and `ft` or `'`. Angles are in `deg`, times in
    /// `s`, `min` or `h`, and weights in `kg` or `lb`.
    UNKNOWN_UNIT = "unknown-unit";
}
