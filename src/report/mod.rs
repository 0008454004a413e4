//! The front as text and as JSON.

mod cautions;
mod cut_file;
mod effects;
mod json;
mod messages;
mod summary;
mod table;

pub use cautions::cautions;
pub use cut_file::{banding, cut_file};
pub use effects::effects;
pub use json::write_json;
pub use messages::diagnostic_json;
pub use summary::{Change, Purchase, changes, cost_line, counted, design_space, fine, purchases};
pub use table::table;
