//! Cut lists from other programs, as designs.
