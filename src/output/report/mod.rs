//! The front as text and as JSON.

mod cautions;
mod cut_file;
mod edging;
mod effects;
mod json;
mod kinds;
mod messages;
mod milling;
mod rough;
mod slanted;
mod summary;
mod supplies;
mod table;
mod trade_offs;

pub use cautions::Cautions;
pub use cut_file::cut_file;
pub use edging::{banding, bands, edging, good_side, piece_index, showing};
pub use effects::effects;
pub use json::write_json;
pub use kinds::Kinds;
pub use messages::diagnostic_json;
pub use milling::glued_parts;
pub use rough::{RoughOrder, rough_orders};
pub use slanted::{SlantedChannel, side_noun, walls};
pub use summary::{Change, Purchase, changes, cost_line, counted, design_space, fine, purchases};
pub use supplies::{Fastened, Supplies, Supply, fastenings};
pub use table::table;
pub use trade_offs::{Loss, TradeOffs};
