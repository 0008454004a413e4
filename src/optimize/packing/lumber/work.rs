//! What each step of the lumber packer is charged, in ticks.
//!
//! The figures stand for running time, but they also decide where a search stops: to change one
//! is to change plans.

use crate::optimize::packing::meter::Ticks;

// In `anneal`.

pub fn change_decision(parts: usize) -> Ticks {
    20 * parts as Ticks
}

// In `chain`.

pub fn look_up_nest(families: usize) -> Ticks {
    60 + 20 * families as Ticks
}

pub fn meet_ends(pairs: usize) -> Ticks {
    500 + 50 * pairs as Ticks
}

pub fn order_exactly(states: usize, links: usize) -> Ticks {
    (states * links * (10 + links)) as Ticks
}

pub fn order_greedily(links: usize, pieces: usize) -> Ticks {
    (5 * links * pieces) as Ticks
}

// In `cover`.

pub fn cheapest_cover(visits: usize) -> Ticks {
    200 + 25 * visits as Ticks
}

// In `dive`.

pub fn trim_patterns(patterns: usize) -> Ticks {
    80 * patterns as Ticks
}

// In `elimination`.

pub fn plan_elimination(cells: usize) -> Ticks {
    800 + 8 * cells as Ticks
}

pub fn value_forms(forms: usize) -> Ticks {
    40 + 5 * forms as Ticks
}

pub fn eliminate(cells: usize) -> Ticks {
    100 + 2 * cells as Ticks
}

// In `exact`.

pub fn start_exact(kinds: usize) -> Ticks {
    50 + 5 * kinds as Ticks
}

pub fn open_board(kinds: usize) -> Ticks {
    200 + 8 * kinds as Ticks
}

pub fn fill_board(kinds: usize) -> Ticks {
    15 + 2 * kinds as Ticks
}

pub fn seek_better_filling(kinds: usize) -> Ticks {
    3 * kinds as Ticks
}

// In `fitting`.

pub fn verdict(kinds: usize) -> Ticks {
    10 + 3 * kinds as Ticks
}

pub const START_SHARING: Ticks = 200;

pub const FILL_STRETCH: Ticks = 40;

// In `greedy`.

pub fn correct_values(patterns: usize, kinds: usize) -> Ticks {
    (500 + 300 * patterns + 40 * kinds) as Ticks
}

// In `job`.

pub fn new_job(kinds: usize, ends: usize) -> Ticks {
    (1_000 + 200 * kinds + 1_500 * ends) as Ticks
}

// In `knapsack`.

pub fn new_knapsack(candidates: usize) -> Ticks {
    150 + 50 * candidates as Ticks
}

pub fn fill_table(cells: usize) -> Ticks {
    (cells / 2) as Ticks
}

pub const SEE_CANDIDATE: Ticks = 3;

pub const TAKE_CANDIDATE: Ticks = 12;

// In `layout`.

pub fn lay_out(pieces: usize) -> Ticks {
    500 + 100 * pieces as Ticks
}

// In `loading`.

pub fn new_loading(slots: usize, bins: usize) -> Ticks {
    (1_000 + 150 * slots + 100 * bins) as Ticks
}

pub fn seek_roomiest(bins: usize) -> Ticks {
    bins as Ticks
}

pub fn weigh_move(slots: usize) -> Ticks {
    (35 + (15 + slots / 2) * slots) as Ticks
}

pub fn make_move(slots: usize) -> Ticks {
    20 * slots as Ticks
}

pub fn list_bin(slots: usize) -> Ticks {
    20 * slots as Ticks
}

pub fn read_loading(bins: usize) -> Ticks {
    200 * bins as Ticks
}

// In `purchases`.

pub fn exchange_boards(tries: usize, boards: usize) -> Ticks {
    (tries * (100 + 10 * boards)) as Ticks
}

// In `regroup`.

pub const CHOOSE_BOARDS: Ticks = 1_000;

// In `relaxation`.

pub fn recall_columns(patterns: usize, designs: usize) -> Ticks {
    (200 + 8 * patterns + 30 * designs) as Ticks
}

pub fn new_program(rows: usize) -> Ticks {
    (1_000 + 60 * rows + rows * rows / 4) as Ticks
}

pub const ADD_COLUMN: Ticks = 100;

// In `solver`.

pub const ROUND: Ticks = 2_000;

pub fn compare_covers(covers: usize) -> Ticks {
    20 * covers as Ticks
}

pub fn next_design(parts: usize, fixed_kinds: usize) -> Ticks {
    (200 + 40 * (parts + fixed_kinds)) as Ticks
}

// In `space`.

pub fn read_forms(forms: usize) -> Ticks {
    100 * forms as Ticks
}
