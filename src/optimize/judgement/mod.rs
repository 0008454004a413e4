//! What a woodworker weighs besides money and time: the compromises of a design, the worth of
//! wood on hand, and from those which plan to recommend.

mod advice;
mod compromise;
mod joint;
mod matching;
mod mirrors;
mod on_hand;

pub use advice::Adviser;
pub use compromise::{Compromise, Judge};
pub use on_hand::OnHand;
