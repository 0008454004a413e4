//! Drawings, reports and data files.
