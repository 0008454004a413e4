//! What can be wrong with a file before a word of it is read.

crate::codes! {
    /// The file is not text. It may be a spreadsheet, a PDF or a word processor's document.
    ///
    ///     carpc shelf.docx
    ///
    /// Save it as plain text. UTF-8, UTF-16 and Windows-1252 are all read, so `part étagère: oak`
    /// means the same from any editor.
    NOT_TEXT = "not-text";

    /// The input is past one of the compiler's limits, such as 16 MB of source, 1,000,000 pieces,
    /// 10,000 connectors, nesting 256 deep or a length of 1 km.
    ///
    ///     use std.lumber.us
    ///     part slat: pine_1x2 { length = 24in, count = 2000000 }
    ///
    /// Look for a slipped digit or unit. A job that really is so large can be split into several.
    LIMIT = "limit";
}
