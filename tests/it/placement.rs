//! Placed designs, from their text to their plans.

mod asked;
mod errors;
mod furniture;
mod joinery;
mod joints;
mod pieces;
mod volume;

use carpc::compile::{self, Compiled};
use carpc::design::Design;
use carpc::language::elaborate::Narrowing;
use carpc::optimize::search::Options;

use crate::random::load;

/// Lumber 40 mm square, a 20 by 80 mm board, and an 18 mm sheet.
pub const YARD: &str = "use std.joints
material bar { kind = lumber, thickness = 40mm, width = 40mm, modulus = 10 }
material board { kind = lumber, thickness = 20mm, width = 80mm, modulus = 10 }
material ply { kind = sheet, thickness = 18mm, modulus = 8 }
stock bar { length = 2400mm, price = 10 }
stock bar { length = 1200mm, price = 5.50 }
stock bar { length = 600mm, price = 3 }
stock board { length = 2400mm, price = 8 }
stock ply { length = 2440mm, width = 1220mm, price = 50 }
";

#[track_caller]
pub fn design(parts: &str) -> Design {
    match load(&format!("{YARD}{parts}"), &Narrowing::default()) {
        Ok((design, _)) => design,
        Err(error) => panic!("{error}\n{parts}"),
    }
}

/// The front, of which no plan has failed its check.
#[track_caller]
pub fn compiled(design: &Design, options: &Options) -> Compiled {
    let compiled = compile::run(design, options, &()).unwrap();
    assert_eq!(compiled.dropped, []);
    compiled
}

pub fn quickly() -> Options {
    Options { effort: 0.02, ..Options::default() }
}
