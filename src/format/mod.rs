//! The one style of `.carp` text.
