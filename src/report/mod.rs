//! The front as text and as JSON.

mod json;
mod messages;
mod summary;
mod table;

pub use json::write_json;
pub use messages::diagnostic_json;
pub use summary::{
    Change, Purchase, changes, cost_line, counted, cut_file, design_space, fine, purchases,
};
pub use table::table;
