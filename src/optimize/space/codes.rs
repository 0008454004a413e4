//! What can be wrong with a design that reads well but cannot be made.

crate::codes! {
    /// A part is bigger than every piece of its material's stock, once trim and defects are left
    /// out and the grain is followed.
    ///
    /// ```carp error
    /// material pine { kind = lumber, thickness = 38mm, width = 89mm }
    /// stock pine { length = 2400mm, price = 6 }
    /// part ridge: pine { length = 2500mm }
    /// ```
    ///
    /// Add bigger stock or make the part smaller. A sheet part that says `grain = false` may lie
    /// across the sheet. Where only one variant of a connector is too big, this is a warning and
    /// that variant is left out.
    PART_TOO_BIG = "part-too-big";

    /// No place in the stock was found for a grain run or a part, though it is not proven that there
    /// is none. It may fit with a thinner blade, turned over, or with a defect between two parts.
    ///
    /// ```carp error
    /// tool chop { kind = miter_saw, kerf = 3mm }
    /// material oak { kind = lumber, thickness = 19mm, width = 89mm }
    /// stock oak { length = 1010mm, price = 0, count = 1, defect(500mm..505mm) }
    /// part left, right: oak { length = 500mm }
    /// grain_run(left, right)
    /// ```
    ///
    /// Add bigger or clearer stock. If you can see a way, write the plan and check it with
    /// `carpc verify`.
    NO_LAYOUT = "no-layout";

    /// A part needs a cut, a channel or a hole that is past the limits of every tool.
    ///
    /// ```carp error
    /// tool chop { kind = miter_saw, kerf = 3mm }
    /// material pine { kind = lumber, thickness = 38mm, width = 89mm }
    /// stock pine { length = 2400mm, price = 6 }
    /// part slat: pine { length = 600mm, width = 30mm }
    /// ```
    ///
    /// Change the part, or add a tool that can do the work. A design that names any tool has only
    /// the tools that it names.
    NO_TOOL = "no-tool";

    /// Every part fits, but the stock that has a `count` runs out.
    ///
    /// ```carp error
    /// material pine { kind = lumber, thickness = 38mm, width = 89mm }
    /// stock pine { length = 2400mm, price = 6, count = 2 }
    /// part rail: pine { length = 1300mm, count = 3 }
    /// ```
    ///
    /// Raise the count, or add stock with no count, which can be bought in any number.
    NOT_ENOUGH_STOCK = "not-enough-stock";

    /// The design has nothing to cut.
    ///
    /// ```carp error
    /// use std.lumber.us
    /// ```
    ///
    /// Add a part: `part shelf: pine_1x10 { length = 30in }`.
    NO_PARTS = "no-parts";

    /// `--search exhaustive` tries every design and every arrangement, and this design has too many.
    ///
    /// ```text
    /// carpc kitchen.carp --search exhaustive
    /// ```
    ///
    /// Leave the flag out. The exhaustive search is for checking designs of a few parts.
    TOO_BIG_TO_EXHAUST = "too-big-to-exhaust";
}
