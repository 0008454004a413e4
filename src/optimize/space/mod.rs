//! The design space as bags: what each choice makes, what cannot be made, and how many there are.

mod assembly;
pub mod codes;
mod estimate;
mod faults;
mod forms;
mod freedom;
mod hindrances;
mod milled;
mod names;
mod offers;
mod proof;
mod stock;
mod survey;
mod vet;

pub use assembly::AssemblyTimes;
pub use estimate::{Estimator, Guess};
pub use forms::Space;
pub use offers::Easing;
pub use proof::Among;
pub use stock::StockCatalogue;
pub use survey::Survey;
