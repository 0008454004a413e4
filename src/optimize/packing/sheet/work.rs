//! What each step of the sheet packer is charged, in ticks.
//!
//! The figures stand for running time, but they also decide where a search stops: to change one
//! is to change plans.

use crate::optimize::packing::meter::Ticks;

// In `attempt`.

pub fn copy_patterns(patterns: usize) -> Ticks {
    60 * patterns as Ticks
}

pub fn new_attempt(sheets: usize, kinds: usize) -> Ticks {
    (600 * sheets + 5 * kinds) as Ticks
}

// In `batch`.

pub fn start_pattern(pieces: usize) -> Ticks {
    2_000 + 20 * pieces as Ticks
}

// In `bound`.

pub fn new_measures(measures: usize, kinds: usize) -> Ticks {
    (measures * (300 + 30 * kinds)) as Ticks
}

// In `carving`.

pub fn choose_layouts(layouts: usize) -> Ticks {
    200 + 40 * layouts as Ticks
}

pub fn start_pass(pieces: usize) -> Ticks {
    300 + 60 * pieces as Ticks
}

pub fn new_lies(lies: usize) -> Ticks {
    2_000 * lies as Ticks
}

pub const SEE_ROOM: Ticks = 30;

pub fn cut_along(faces: usize) -> Ticks {
    120 * faces as Ticks
}

// In `descent`.

pub const OPEN_SHEET: Ticks = 300;

// In `exact`.

pub fn join_halves(sub_bags: usize, boxes: usize) -> Ticks {
    (8 * sub_bags + 7 * boxes) as Ticks
}

pub const KEEP_BOXES: Ticks = 80;

pub fn price_sub_bag(sub_bags: usize) -> Ticks {
    50 + 2 * sub_bags as Ticks
}

// In `goal`.

pub fn sift_goals(goals: usize, panels: usize, kinds: usize) -> Ticks {
    (goals * (100 * panels + 5 * kinds)) as Ticks
}

// In `joints`.

pub fn value_forms(forms: usize) -> Ticks {
    10 * forms as Ticks
}

pub fn even_out(forms: usize) -> Ticks {
    80 + 5 * forms as Ticks
}

// In `large`.

pub fn weigh_pattern(nodes: usize) -> Ticks {
    100 + 5 * nodes as Ticks
}

// In `laying`.

pub fn lay_past_defects(nodes: usize, tries: usize) -> Ticks {
    (40 * nodes + 150 * tries) as Ticks
}

// In `measures`.

pub fn multiply_scales(pairs: usize, scales: usize, poses: usize) -> Ticks {
    ((3 * pairs + 10 * scales) * poses) as Ticks
}

// In `partial`.

pub fn survey(nodes: usize) -> Ticks {
    90 + 11 * nodes as Ticks
}

pub fn see_sheets(sheets: usize) -> Ticks {
    30 + 2 * sheets as Ticks
}

pub fn see_openings(openings: usize) -> Ticks {
    10 + 4 * openings as Ticks
}

// In `reach`.

pub fn ask_the_shop(cuts: usize) -> Ticks {
    1_500 * cuts as Ticks
}

// In `room`.

pub fn places_in_room(limits: usize) -> Ticks {
    (100 + 30 * limits + 6 * limits * limits) as Ticks
}

// In `row`.

pub fn grow_row(faces: usize, lies: usize, members: usize) -> Ticks {
    ((150 + 60 * faces * lies) * members) as Ticks
}

// In `ruin`.

pub const ROUND: Ticks = 150;

pub const COMPARE_SHEETS: Ticks = 6;

pub fn sort_loose(pieces: usize) -> Ticks {
    25 * pieces as Ticks
}

// In `strips`.

pub fn new_strip(kinds: usize) -> Ticks {
    600 * kinds as Ticks
}

pub fn stack_strips(nodes: usize) -> Ticks {
    500 + 60 * nodes as Ticks
}

// In `variation`.

pub fn change_design(parts: usize) -> Ticks {
    300 + 100 * parts as Ticks
}

pub fn seek_piece(nodes: usize) -> Ticks {
    nodes as Ticks
}
