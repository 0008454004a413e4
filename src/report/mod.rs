//! The front as JSON and as a table.
