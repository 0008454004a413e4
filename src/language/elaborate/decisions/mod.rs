//! From connectors and choices, with their pins, ties and clashes, to the decisions of the design.

pub mod clash;
pub mod decision;
pub mod joint_edit;
