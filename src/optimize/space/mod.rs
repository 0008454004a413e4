//! The design space as bags: what each choice makes, what cannot be made, and how many there are.

pub mod codes;
mod estimate;
mod faults;
mod forms;
mod freedom;
mod names;
mod offers;
mod proof;
mod survey;
mod vet;
mod yard;

pub use estimate::{Estimator, Guess};
pub use forms::Space;
pub use offers::Easing;
pub use proof::Among;
pub use survey::Survey;
pub use yard::{Packer, Yard};
