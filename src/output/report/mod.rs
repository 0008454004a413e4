//! The front as text and as JSON.

mod cautions;
mod cut_file;
mod effects;
mod json;
mod kinds;
mod messages;
mod slanted;
mod summary;
mod table;
mod trade_offs;

pub use cautions::Cautions;
pub use cut_file::{banding, cut_file};
pub use effects::effects;
pub use json::write_json;
pub use kinds::Kinds;
pub use messages::diagnostic_json;
pub use slanted::{SlantedChannel, side_noun, walls};
pub use summary::{Change, Purchase, changes, cost_line, counted, design_space, fine, purchases};
pub use table::table;
pub use trade_offs::{Loss, TradeOffs};
