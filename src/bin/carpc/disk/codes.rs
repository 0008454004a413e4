//! What can go wrong with the files named on the command line.

carpc::codes! {
    /// A file could not be read. The message gives the system's reason.
    ///
    ///     carpc no-such-design.carp
    ///
    /// Check the spelling, the folder and the permissions.
    CANNOT_READ = "cannot-read";

    /// A file, or standard output, could not be written. Any old file is left whole.
    ///
    ///     carpc design.carp -o no-such-folder/plan.cut
    ///
    /// Check that the folder exists and has room. No output may replace a file that the design is
    /// read from, and `carpc new` replaces nothing.
    CANNOT_WRITE = "cannot-write";

    /// A name has a letter that the PDF's font lacks, so it prints as a box. The font covers the
    /// Latin, Greek and Cyrillic scripts, but not Chinese, Japanese or Korean.
    ///
    ///     carpc 本棚.carp -o plan.pdf
    ///
    /// Write an `.html` report instead and print it from a browser, which has the system's fonts.
    MISSING_LETTERS = "missing-letters";
}
