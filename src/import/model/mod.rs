//! 3D models from drawing programs, as designs.

pub mod read;
