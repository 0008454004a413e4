//! The search against its oracle, its own promises, and its switches.

use std::sync::atomic::{AtomicU64, Ordering};

use carpc::base::units::{Cost, Length, Money, Objective};
use carpc::language::elaborate::Narrowing;
use carpc::optimize::search::{self, Found, Method, Options, Watcher};
use carpc::plan::Plan;
use rayon::ThreadPoolBuilder;

use crate::random::{designs, load};

const FRAME: &str = "
    use std.joints
    tool chop { kind = miter_saw, kerf = 3mm, stack = 2 }
    material pine { kind = lumber, thickness = 40mm, width = 40mm }
    stock pine { length = 2400mm, price = 10 }
    stock pine { length = 1200mm, price = 5.50 }
    stock pine { length = 700mm, price = 3.50 }
    part top, bottom: pine { length = 700mm }
    part left, right: pine { length = 560mm }
    connector a = corner(top.end, right.start)
    connector b = corner(right.end, bottom.start)
    connector c = corner(bottom.end, left.start)
    connector d = corner(left.end, top.start)";

fn narrowed(text: &str, narrowing: &Narrowing, options: &Options) -> Found {
    let (design, _) = load(text, narrowing).unwrap_or_else(|error| panic!("{error}"));
    search::run(&design, options, &()).unwrap_or_else(|errors| panic!("{errors:?}\n{text}"))
}

fn searched(text: &str, options: &Options) -> Found {
    narrowed(text, &Narrowing::default(), options)
}

fn costs(found: &Found) -> Vec<Cost> {
    found.front.iter().map(|candidate| candidate.cost).collect()
}

fn plans(found: &Found) -> Vec<Plan> {
    found.front.iter().map(|candidate| candidate.plan.clone()).collect()
}

fn with_effort(effort: f64) -> Options {
    Options { effort, ..Options::default() }
}

fn agree_with_the_oracle(seeds: std::ops::Range<u64>) {
    let fault = |seed| {
        let text = designs::small(seed);
        let found = searched(&text, &Options::default());
        let oracle = searched(&text, &Options { method: Method::Exhaustive, ..Options::default() });
        assert!(found.material_bound <= oracle.front[0].cost.material, "seed {seed}:\n{text}");
        let found = costs(&found);
        let oracle = costs(&oracle);
        (found != oracle).then(|| format!("seed {seed}:\n{text}\n{found:?}\n{oracle:?}"))
    };
    let faults: Vec<String> = seeds.filter_map(fault).collect();
    assert!(faults.is_empty(), "{} differ:\n{}", faults.len(), faults.join("\n"));
}

#[test]
fn small_designs_have_the_exhaustive_front_and_a_sound_bound() {
    agree_with_the_oracle(0..60);
}

#[test]
#[ignore = "takes minutes"]
fn many_more_small_designs_do() {
    agree_with_the_oracle(60..600);
}

#[test]
fn contraction_shrinks_the_graph_and_keeps_the_front() {
    let contracted = searched(FRAME, &Options::default());
    let whole = searched(FRAME, &Options { contraction: false, ..Options::default() });
    assert_eq!(costs(&contracted), costs(&whole));
    assert!(contracted.stats.nodes_after_contraction < contracted.stats.nodes_before_contraction);
    assert!(contracted.stats.nodes_after_contraction < whole.stats.nodes_after_contraction);
}

#[test]
fn the_nested_search_finds_the_same_front_with_more_work() {
    let shared = searched(FRAME, &Options::default());
    let nested = searched(FRAME, &Options { method: Method::Nested, ..Options::default() });
    assert_eq!(costs(&shared), costs(&nested));
    assert!(shared.stats.terms_scheduled < nested.stats.terms_scheduled);
}

#[test]
fn the_bound_is_met_where_the_parts_fill_one_board() {
    let found = searched(FRAME, &Options::default());
    // As drawn the parts take 2360mm and three kerfs, and miters that nest take no less.
    assert_eq!(found.front[0].cost.material, Money::cents(1000));
    assert_eq!(found.material_bound, Money::cents(1000));
}

#[test]
fn the_full_front_matches_or_beats_every_plan_as_drawn() {
    let options = with_effort(0.02);
    let mut compared = 0;
    for text in (0..40).map(designs::any).filter(|text| text.contains("connector")) {
        let as_drawn = Narrowing { as_drawn: true, ..Narrowing::default() };
        let (design, _) = load(&text, &as_drawn).unwrap();
        let Ok(drawn) = search::run(&design, &options, &()) else { continue };
        let full = costs(&searched(&text, &options));
        for rival in costs(&drawn) {
            let is_met = full.iter().any(|cost| cost.matches_or_beats(&rival, &Objective::DEFAULT));
            assert!(is_met, "{rival:?} is not met:\n{text}");
        }
        compared += 1;
    }
    assert!(compared >= 10);
}

#[test]
fn threads_change_nothing() {
    let mut compared = 0;
    for text in (100..108).map(designs::any) {
        let (design, _) = load(&text, &Narrowing::default()).unwrap();
        let [one, four] = [1, 4].map(|threads| {
            let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| search::run(&design, &with_effort(0.05), &()))
                .map(|found| (plans(&found), costs(&found), found.stats))
                .map_err(|errors| format!("{errors:?}"))
        });

        assert_eq!(one, four, "{text}");
        compared += usize::from(one.is_ok_and(|(plans, ..)| !plans.is_empty()));
    }

    // A random design may be one that cannot be made, but two errors alike show little.
    assert!(compared >= 6, "only {compared} designs had plans to compare");
}

#[test]
fn a_search_halted_at_once_still_gives_a_plan() {
    struct Impatient;
    impl Watcher for Impatient {
        fn halted(&self) -> bool {
            true
        }
    }
    let (design, _) = load(FRAME, &Narrowing::default()).unwrap();
    for method in [Method::Icee, Method::Nested, Method::Exhaustive] {
        let options = Options { method, until_halted: true, ..Options::default() };
        let found = search::run(&design, &options, &Impatient).unwrap();
        assert!(carpc::plan::verify(&design, &found.front[0].plan).is_ok());
    }
}

#[test]
fn a_search_stops_soon_wherever_it_is_halted() {
    struct After {
        questions: u64,
        asked: AtomicU64,
    }
    impl Watcher for After {
        fn halted(&self) -> bool {
            let asked = self.asked.fetch_add(1, Ordering::Relaxed);
            assert!(
                asked < self.questions + 10_000,
                "it goes on after a halt at question {}",
                self.questions
            );
            asked >= self.questions
        }
    }
    let bookcase = include_str!("../../examples/bookcase.carp");
    let (design, _) =
        load(bookcase, &Narrowing { as_drawn: true, ..Narrowing::default() }).unwrap();
    let options =
        Options { until_halted: true, objectives: vec![Objective::Material], ..Options::default() };

    let mut halts = 0;
    for questions in 0..120 {
        let watcher = After { questions, asked: AtomicU64::new(0) };
        let found = search::run(&design, &options, &watcher).unwrap();
        assert!(carpc::plan::verify(&design, &found.front[0].plan).is_ok());

        let was_halted = watcher.asked.into_inner() > questions;
        if !was_halted {
            break;
        }
        halts += 1;
    }
    assert!(halts >= 10, "the search was halted at only {halts} places");
}

#[test]
fn a_board_that_parts_use_up_exactly_saves_a_cut() {
    let lengths = [311, 407, 523, 619, 733, 829, 947, 1051, 1163, 271, 389, 457];
    let parts = lengths.map(|length| format!("part p{length}: pine {{ length = {length}mm }}"));
    let text = format!(
        "tool chop {{ kind = miter_saw, kerf = 3mm, error = 1mm }}
        material pine {{ kind = lumber, thickness = 40mm, width = 40mm }}
        stock pine {{ length = 1695mm, price = 10 }}
        {}",
        parts.join("\n")
    );
    // Only 271 + 389 + 407 + 619 and three kerfs come to 1695.
    let least = costs(&searched(&text, &with_effort(0.01))).iter().map(|it| it.precision).min();
    assert!(least.is_some_and(|least| least < Length::mm(12)), "{least:?}");
}

#[test]
fn of_equal_plans_the_one_with_the_larger_offcut_wins() {
    let text = "
        tool chop { kind = miter_saw, kerf = 0mm }
        material pine { kind = lumber, thickness = 40mm, width = 40mm }
        stock pine { length = 2000mm, price = 10 }
        part long: pine { length = 900mm, count = 2 }
        part short: pine { length = 400mm, count = 2 }";
    let (design, _) = load(text, &Narrowing::default()).unwrap();
    let found = searched(text, &Options::default());
    let replay = carpc::plan::verify(&design, &found.front[0].plan).unwrap();
    let mut held: Vec<usize> = replay.stock.iter().map(|board| board.parts.len()).collect();
    held.sort_unstable();
    // Two long parts together leave 200mm and 1200mm; no other split leaves a piece as long.
    assert_eq!(held, [2, 2]);
    let is_alike = |board: &carpc::plan::Bought| board.parts[0].part == board.parts[1].part;
    assert!(replay.stock.iter().all(is_alike));
}
