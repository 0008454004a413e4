//! What can be wrong with a cut list, and what `carpc import` says about one that it has read.

crate::codes! {
    /// No row of a cut list names a length column, or `--column` names a column that is not there.
    ///
    ///     Piece,Long side,Short side
    ///     Shelf,764mm,280mm
    ///
    /// Rename the columns, or say what they hold:
    /// `--column length="Long side" --column width="Short side"`. A list with no header takes
    /// positions, as in `--column length=2`.
    LIST_HEADER = "list-header";

    /// A cut list's header can be read in more than one way.
    ///
    ///     Part,Length (mm),Length (in)
    ///
    /// Say which column is meant: `--column length="Length (mm)"`. `--column quantity=` says that
    /// no column holds a quantity.
    AMBIGUOUS_COLUMN = "ambiguous-column";

    /// A cut list has a column that carpc does not know, and that could change the parts: it holds
    /// sizes, quantities, materials or angles.
    ///
    ///     Part,Length (mm),Across,Qty
    ///     Door,700,450,2
    ///
    /// Say what it holds, as in `--column width=Across`, or pass it over with `--ignore Across`.
    UNKNOWN_COLUMN = "unknown-column";

    /// A workbook has parts on several sheets, which may be several jobs or one job twice; or
    /// `--sheet` names a sheet that it does not have.
    ///
    ///     carpc import kitchen.xlsx
    ///
    /// Name each sheet to read: `--sheet Base --sheet Wall`.
    WHICH_SHEET = "which-sheet";

    /// A workbook is damaged, has a password, or is in a format other than `.xlsx` and `.ods`.
    ///
    ///     carpc import kitchen.xls
    ///
    /// Save it again from the spreadsheet program, as `.xlsx`, `.ods` or CSV.
    BAD_WORKBOOK = "bad-workbook";

    /// A size in a cut list has no unit, in its cell or in its column's header.
    ///
    ///     Length,Width
    ///     764,280
    ///
    /// Give the unit with `--unit mm`, or `cm`, `m`, `in` or `ft`.
    LIST_UNIT = "list-unit";

    /// A number in a cut list has a mark that may be a decimal mark or may group thousands.
    ///
    ///     Name;Length (mm)
    ///     Top;1,200
    ///
    /// `--decimal point` reads this as 1200, and `--decimal comma` as 1.2.
    AMBIGUOUS_NUMBER = "ambiguous-number";

    /// A cell of a cut list does not hold what its column calls for.
    ///
    ///     Part,Length,Qty
    ///     Leg,about 28in,4
    ///
    /// Mend the cell. If the column is not what it was taken for, name the right one with
    /// `--column`.
    BAD_CELL = "bad-cell";

    /// A row of a cut list has more cells than the header, or a quote that runs into the next row.
    ///
    ///     Part,Length,Width
    ///     Door,716 mm,412,5 mm
    ///
    /// Put quotes around a cell that holds the separator, and double each quote inside them.
    BAD_ROW = "bad-row";

    /// A cut list has a header, but no row that can be cut.
    ///
    ///     Part,Length,Width
    ///
    /// Export the list again with its parts.
    EMPTY_LIST = "empty-list";

    /// A part could be cut from several materials of the stock list, or one row of stock could be
    /// several of the parts' materials.
    ///
    ///     carpc import parts.csv --stock stock.csv
    ///
    /// Give the material's name and size in both lists.
    AMBIGUOUS_STOCK = "ambiguous-stock";

    /// A warning that rows of a cut list are not in the design: hardware, banding, totals, or rows
    /// that are turned off.
    ///
    ///     Designation;Quantity;Length;Material type
    ///     Hinge;4;;Hardware
    ///
    /// If one is a part to cut, mend the row and import again.
    SKIPPED_ROW = "skipped-row";

    /// A warning that columns of a cut list were not read.
    ///
    ///     Designation;Length - raw;Length
    ///
    /// Raw sizes are passed over for finished ones, since carpc allows for the kerf itself. To read
    /// another column, name it: `--column length="Length - raw"`.
    UNREAD_COLUMN = "unread-column";

    /// A warning that says how something unusual in a cut list was read, such as a file that is not
    /// in Unicode, or a size that differs from the one in the material's name.
    ///
    ///     Part,Material,Length,Width,Thickness
    ///     Stud,2x4,8ft,4in,2in
    ///
    /// Check that the design says what you meant.
    CHECK_READING = "check-reading";

    /// A warning that an imported design needs something that the list does not give, such as a
    /// price or a thickness. It has a placeholder, on a line marked `// EDIT`.
    ///
    ///     Part,Material,Length,Width
    ///     Top,Walnut ply,900mm,600mm
    ///
    /// Edit those lines before you buy, or import again with `--stock` or `--thickness`.
    PLACEHOLDER = "placeholder";
}
