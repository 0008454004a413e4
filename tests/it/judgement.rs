//! What counts as a compromise, what wood on hand is worth, and what is then recommended.

use carpc::base::units::{Length, Money, Objective};
use carpc::compile::Compiled;
use carpc::design::{Assignment, Design};
use carpc::language::elaborate::Narrowing;
use carpc::optimize::judgement::{Compromise, Judge};
use carpc::optimize::search::{Method, Options};
use carpc::plan::Replay;
use itertools::Itertools;

use crate::placement::compiled;
use crate::random::load;

const SHOP: &str = "
    use std.joints
    material pine { kind = lumber, thickness = 40mm, width = 40mm }
    material ply { kind = sheet, thickness = 18mm }
    stock pine { length = 2400mm, price = 12 }
    stock ply { length = 2440mm, width = 1220mm, price = 70 }
";

const GATE: &str = "
    assembly gate {
      part near_post, far_post: pine { length = 500mm }
      part lintel: pine { length = 800mm }
      connector near_knee = corner(near_post.end, lintel.start)
      connector far_knee = corner(far_post.start, lintel.end)
    }";

fn design(text: &str) -> Design {
    let text = format!("{SHOP}{text}");
    load(&text, &Narrowing::default()).unwrap_or_else(|error| panic!("{error}")).0
}

/// The design as drawn, but for the variants in `changes`, which is like `knee=mitered foot=long`.
fn choice(design: &Design, changes: &str) -> Assignment {
    let mut choice = design.as_drawn();
    for (name, variant) in changes.split_whitespace().map(|it| it.split_once('=').unwrap()) {
        let decision = design.decisions.iter().position(|it| it.names[0] == name).unwrap();
        let options = &design.decisions[decision].options;
        choice[decision] = options.iter().position(|it| it[0] == variant).unwrap() as u16;
    }
    choice
}

/// The kind of each compromise.
fn judged(text: &str, changes: &str) -> String {
    let design = design(text);
    let judge = Judge::new(&design);
    let choice = choice(&design, changes);
    let compromises = judge.compromises(&choice);
    assert_eq!(judge.count(&choice) as usize, compromises.len());

    let kind = |compromise: &Compromise| match compromise {
        Compromise::Weaker { .. } => "weaker",
        Compromise::Split { .. } => "split",
        Compromise::Lopsided { .. } => "lopsided",
    };
    compromises.iter().map(kind).join(" ")
}

fn frame(wide: u32, high: u32) -> String {
    format!(
        "part north, south: pine {{ length = {wide}mm }}
         part east, west: pine {{ length = {high}mm }}
         connector ne = corner(north.end, east.start)
         connector se = corner(east.end, south.start)
         connector sw = corner(south.end, west.start)
         connector nw = corner(west.end, north.start)"
    )
}

fn every_choice(design: &Design) -> impl Iterator<Item = Assignment> {
    design.decisions.iter().map(|it| 0..it.options.len() as u16).multi_cartesian_product()
}

fn uncompromised(design: &Design) -> usize {
    let judge = Judge::new(design);
    every_choice(design).filter(|choice| judge.count(choice) == 0).count()
}

fn front(text: &str) -> Compiled {
    compiled(&design(text), &Options { effort: 0.2, ..Options::default() })
}

fn recommended(front: &Compiled) -> &Replay {
    &front.front[front.recommended()].replay
}

/// The length and the price of each piece of stock in the recommended plan.
fn opened(text: &str) -> Vec<(i64, f64)> {
    let front = front(text);
    let stock = recommended(&front).stock.iter().sorted_by_key(|it| (it.size[0], it.price));
    stock.map(|it| (it.size[0].0 / Length::MM.0, it.price.to_f64())).collect()
}

#[test]
fn a_joint_is_weaker_only_than_what_is_drawn() {
    let shelf = "part side: ply { length = 900mm, width = 300mm }
                 part shelf: ply { length = 500mm, width = 300mm }
                 connector seat = housed(side, shelf.start)\n";
    assert_eq!(judged(shelf, ""), "");
    assert_eq!(judged(shelf, "seat=butted"), "weaker");
    assert_eq!(judged(&format!("{shelf}pin(seat, butted)"), ""), "");
}

#[test]
fn a_joint_with_no_rigidity_is_ranked_by_its_edits() {
    let own = "part post, rail: pine { length = 700mm }
        connector seat {
          variant notched { dado(post.face, 100mm, 40mm, 10mm), shorten(rail.end, 30mm) }
          variant plain { shorten(rail.end, 40mm) }
          variant halved { lap(post.face, 100mm, 40mm), lap(rail.underside, width = 40mm) }
          variant bracketed { shorten(rail.end, 42mm), rigidity = 0.9 }
        }";
    assert_eq!(judged(own, "seat=plain"), "weaker");
    assert_eq!(judged(own, "seat=halved"), "");
    assert_eq!(judged(own, "seat=bracketed"), "");
}

#[test]
fn a_split_counts_once_whether_it_is_written_or_found() {
    let written = "part beam: pine { length = 900mm }
                   part post: pine { length = 500mm }
                   connector head = tee(beam, post.end)";
    assert_eq!(judged(written, "head=b_through"), "split");
    let found = "part beam: pine { length = 900mm, at = (0mm, 0mm, 460mm) }
                 part post: pine { length = 500mm, along = z, at = (300mm, 0mm, 0mm) }";
    assert_eq!(judged(found, ""), "");
    assert_eq!(judged(found, "beam+post=b_through"), "split");
}

#[test]
fn mirrors_are_known_by_what_they_do_and_not_by_their_arguments() {
    let swapped = GATE.replace("far_post.start, lintel.end", "lintel.end, far_post.start");
    let swapped = format!("{swapped}\npart one: gate");
    assert_eq!(judged(&swapped, ""), "lopsided");
    assert_eq!(judged(&swapped, "one.far_knee=b_through"), "");
    assert_eq!(judged(&swapped, "one.near_knee=b_through"), "");
}

#[test]
fn uses_of_an_assembly_mirror_each_other() {
    let gates = format!("{GATE}\nfor i in 1..3 {{ part one: gate }}");
    assert_eq!(judged(&gates, "one[2].near_knee=b_through one[2].far_knee=b_through"), "lopsided");
    assert_eq!(uncompromised(&design(&gates)), 2);
}

#[test]
fn a_pinwheel_is_even_only_if_its_parts_are_equal() {
    assert_eq!(judged(&frame(600, 600), ""), "");
    assert_eq!(judged(&frame(600, 600), "ne=b_through"), "lopsided");
    // Two pinwheels, and two with opposite sides running through.
    assert_eq!(uncompromised(&design(&frame(600, 600))), 4);
    assert_eq!(judged(&frame(900, 600), ""), "lopsided");
    assert_eq!(uncompromised(&design(&frame(900, 600))), 2);
}

#[test]
fn a_difference_that_is_drawn_in_pairs_is_meant() {
    let case = "part left, right: ply { length = 700mm, width = 300mm }
                part lid, floor: ply { length = 500mm, width = 300mm }
                connector a = box_corner(lid.start, left.end)
                connector b = box_corner(lid.end, right.end)
                connector c = box_corner(left.start, floor.start)
                connector d = box_corner(right.start, floor.end)";
    assert_eq!(judged(case, ""), "");
    assert_eq!(judged(case, "a=b_through"), "lopsided");
    assert_eq!(judged(case, "a=b_through b=b_through"), "");
}

#[test]
fn the_top_of_a_placed_design_does_not_mirror_its_bottom() {
    let upright = "
        for x in (0mm, 760mm) { part stile: pine { length = 500mm, along = z, at = (x, 0mm, 0mm) } }
        for z in (0mm, 460mm) { part rail: pine { length = 800mm, at = (0mm, 0mm, z) } }";
    assert_eq!(judged(upright, "stile[1]+rail[2]=b_through"), "lopsided");
    assert_eq!(judged(upright, "stile[1]+rail[2]=b_through stile[2]+rail[2]=b_through"), "");
}

#[test]
fn to_match_a_pinned_joint_is_no_compromise() {
    let pinned = format!("{GATE}\npart one: gate\npin(one.near_knee, mitered)");
    assert_eq!(judged(&pinned, ""), "lopsided");
    assert_eq!(judged(&pinned, "one.far_knee=mitered"), "");
}

#[test]
fn every_design_can_be_matched_up_to_any_of_its_joints() {
    for text in [frame(600, 600), frame(900, 600), format!("{GATE}\npart one, two: gate")] {
        let design = design(&text);
        let judge = Judge::new(&design);
        for (start, lead) in every_choice(&design).cartesian_product(0..4) {
            let mut choice = start.clone();
            assert!(judge.match_up(&mut choice, lead, |_| vec![0, 1, 2]));
            assert_eq!(choice[lead], start[lead]);
            let is_weaker = |it: &Compromise| matches!(it, Compromise::Weaker { .. });
            assert!(judge.compromises(&choice).iter().all(is_weaker), "{start:?} {choice:?}");
        }
    }
}

#[test]
fn no_example_is_compromised_as_drawn() {
    let examples = crate::examples::all();
    assert!(!examples.is_empty());
    for (name, text) in examples {
        let (design, _) = load(&text, &Narrowing::default()).unwrap();
        assert_eq!(Judge::new(&design).compromises(&design.as_drawn()), [], "{name}");
    }
}

#[test]
fn housings_are_kept_and_the_quicker_butts_stay_on_the_front() {
    let front = front(
        "joint_times(align = 0s)
         part left, right: ply { length = 1000mm, width = 250mm }
         part shelf: ply { length = 600mm, width = 250mm }
         connector l = housed(left, shelf.start, at = 300mm)
         connector r = housed(right, shelf.end, at = 300mm)",
    );
    assert_eq!(recommended(&front).choice, [0, 0]);
    assert_eq!(front.front[front.adviser().least_total()].replay.choice, [1, 1]);
}

#[test]
fn a_compromise_that_saves_a_board_of_two_is_recommended() {
    let front = front(
        "part post: pine { length = 1400mm }
         part rail: pine { length = 1025mm }
         connector seat = housed(post, rail.start, depth = 20mm)",
    );
    assert_eq!(recommended(&front).cost.compromises, 1);
    assert_eq!(recommended(&front).cost.material, Money::cents(1200));
    assert!(front.front.iter().any(|plan| plan.replay.cost.compromises == 0));
}

#[test]
fn the_search_changes_many_mirror_joints_together() {
    // Of 3^24 designs two are uncompromised, and only the one not drawn fits the short stock.
    let front = front(&format!(
        "stock pine {{ length = 465mm, price = 1 }}\n{GATE}\nfor i in 1..12 {{ part one: gate }}"
    ));
    let soundest = &front.front[front.adviser().least_compromised()].replay;
    assert_eq!(soundest.cost.compromises, 0);
    assert_eq!(soundest.choice, [1; 24]);
}

#[test]
fn the_advice_is_that_of_the_exhaustive_search() {
    for text in [frame(640, 640), frame(700, 540)] {
        let design = design(&format!(
            "tool chop {{ kind = miter_saw, kerf = 3mm }}
             stock pine {{ length = 1250mm, price = 6.50 }}
             {text}
             rule_out((ne, se, sw, nw), mitered)"
        ));
        let [found, oracle] = [Method::Icee, Method::Exhaustive]
            .map(|method| compiled(&design, &Options { method, ..Options::default() }));
        assert_eq!(recommended(&found).cost, recommended(&oracle).cost, "{text}");
    }
}

const BLOCKS: &str = "part block: pine { length = 450mm, count = 4 }\n";

#[test]
fn one_board_on_hand_is_opened_though_a_stack_of_four_is_quicker() {
    let text = format!(
        "tool chop {{ kind = miter_saw, kerf = 3mm, stack = 4 }}
         stock pine {{ length = 2000mm, price = 0, count = 5 }}\n{BLOCKS}"
    );
    assert_eq!(opened(&text), [(2000, 0.0)]);
    let front = front(&text);
    assert!(front.front[front.least(Objective::Time)].replay.stock.len() > 1);
    assert_eq!(recommended(&front).cost.wood(), Money::cents(1000));
}

#[test]
fn the_least_of_several_offcuts_are_opened() {
    let offcuts = [3000, 1400, 950, 930, 300]
        .map(|length| format!("stock pine {{ length = {length}mm, price = 0, count = 1 }}\n"));
    assert_eq!(opened(&(offcuts.concat() + BLOCKS)), [(930, 0.0), (950, 0.0)]);
}

#[test]
fn a_long_board_on_hand_is_used_before_a_short_one_is_bought() {
    let text = format!("stock pine {{ length = 4800mm, price = 0, count = 2 }}\n{BLOCKS}");
    assert_eq!(opened(&text), [(4800, 0.0)]);
}

#[test]
fn what_must_be_bought_is_filled_before_more_is_opened() {
    let text = "stock pine { length = 1000mm, price = 0, count = 4 }
                part beam: pine { length = 1400mm }
                part block: pine { length = 450mm, count = 4 }";
    assert_eq!(opened(text), [(1000, 0.0), (2400, 12.0)]);
}

#[test]
fn sheets_on_hand_are_spared_too_even_with_no_price_to_go_by() {
    let text = "material cork { kind = sheet, thickness = 6mm }
                stock cork { length = 1200mm, width = 600mm, price = 0, count = 9 }
                part tile: cork { length = 380mm, width = 280mm, count = 12 }";
    assert_eq!(opened(text), [(1200, 0.0); 2]);
}
