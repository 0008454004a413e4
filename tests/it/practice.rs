//! Plans keep to good practice, bend it only where they must, and `verify` warns of the same rules.

mod plans;
mod properties;
mod warnings;

use carpc::compile::Verified;
use carpc::design::Design;
use carpc::language::elaborate::Narrowing;

use crate::placement::{compiled, quickly};
use crate::random::load;

fn front(text: &str) -> (Design, Vec<Verified>) {
    let (design, _) = load(text, &Narrowing::default()).unwrap_or_else(|error| panic!("{error}"));
    let front = compiled(&design, &quickly()).front;
    (design, front)
}

/// The codes of the warnings that the compiler gives with a plan of its own.
fn bent(design: &Design, plan: &Verified) -> Vec<&'static str> {
    plan.bent(design).iter().map(|warning| warning.code.name).collect()
}
