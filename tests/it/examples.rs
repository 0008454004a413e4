//! Every example compiles, verifies, keeps its plan, and is no worse for leaving its joints open.

use std::fs;
use std::path::Path;

use carpc::Compiler;
use carpc::base::diagnostic::Sources;
use carpc::base::units::{Cost, Objective};
use carpc::design::Design;
use carpc::language::elaborate::{self, Narrowing};
use carpc::optimize::search::{self, Options};
use carpc::output::report;
use itertools::Itertools;

use crate::placement::compiled;
use crate::random::load;

/// A share of the usual work, to keep these tests quick.
const EFFORT: f64 = 0.2;

/// The name and the text of each example.
pub fn all() -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let designs = paths.filter(|path| path.extension().is_some_and(|end| end == "carp"));
    let named = designs.map(|path| {
        (path.file_stem().unwrap().to_str().unwrap().into(), fs::read_to_string(&path).unwrap())
    });
    named.sorted().collect()
}

fn text(name: &str) -> String {
    all().into_iter().find(|example| example.0 == name).unwrap().1
}

fn design(name: &str, as_drawn: bool) -> Design {
    let narrowing = Narrowing { as_drawn, ..Narrowing::default() };
    load(&text(name), &narrowing).unwrap_or_else(|error| panic!("{error}")).0
}

fn options() -> Options {
    Options { effort: EFFORT, ..Options::default() }
}

fn costs(name: &str, as_drawn: bool) -> Vec<Cost> {
    let front = compiled(&design(name, as_drawn), &options()).front;
    front.iter().map(|plan| plan.replay.cost).collect()
}

fn check(name: &str) {
    let design = design(name, false);
    let full = compiled(&design, &options());
    assert_eq!(full.survey.warnings, []);
    let front = full.front.iter().map(|plan| plan.replay.cost);
    if design.has_milling() {
        // The two searches rough out different billets, so neither is sure to match the other.
        let total = |cost: Cost| cost.total(full.rate).to_f64();
        let least = front.map(total).fold(f64::MAX, f64::min);
        assert!(costs(name, true).into_iter().all(|drawn| least <= total(drawn) * 1.01), "{least}");
    } else {
        for drawn in costs(name, true) {
            let is_matched = |cost: Cost| cost.matches_or_beats(&drawn, &Objective::DEFAULT);
            assert!(front.clone().any(is_matched), "{drawn:?}");
        }
    }
    if text(name).contains("\nload(") {
        design.has_stability().unwrap();
    }
    let recommended = &full.front[full.recommended()];
    let plan = report::cut_file(&design, recommended);
    let verified = Compiler::new(text(name)).verify(&plan).unwrap();
    assert_eq!(verified.time, recommended.replay.cost.time.to_seconds());
    insta::assert_snapshot!(name, plan);
}

macro_rules! examples {
    ($($name:ident)+) => {
        const NAMES: &[&str] = &[$(stringify!($name)),+];
        $(#[test]
        fn $name() {
            check(stringify!($name));
        })+
    };
}

examples! {
    adirondack art_bookcase base_cabinet bench bookcase chair cube dining_chair dresser flower_pot
    frame gym kitchen long_frame loom picnic_table picture_frame side_table table window workbench
    z_table
}

#[test]
fn each_is_tested_and_listed_with_its_true_size() {
    assert_eq!(all().iter().map(|example| &example.0).collect_vec(), NAMES);
    let mut wrong = Vec::new();
    for name in NAMES {
        let design = design(name, false);
        let drawn = design.as_drawn();
        let parts: u32 =
            (0..design.parts.len()).map(|it| design.shaping(it, &drawn).drawing.count).sum();
        let survey = search::survey(&design).unwrap();
        let bags = survey.bags.map_or("many".into(), |bags| bags.to_string());
        let placed = if design.scene.poses.is_empty() { "" } else { "yes" };
        let row = format!(
            "[{name}]({name}.carp)|{parts}|{}|{}|{bags}|{placed}|",
            design.questions.len(),
            survey.designs
        );
        if !include_str!("../../examples/README.md").replace([' ', ','], "").contains(&row) {
            wrong.push(row);
        }
    }
    assert!(wrong.is_empty(), "examples/README.md should have:\n{}", wrong.join("\n"));
}

#[test]
fn a_choice_of_joints_saves_money() {
    for name in ["long_frame", "art_bookcase"] {
        assert!(costs(name, false)[0].material < costs(name, true)[0].material, "{name}");
    }
}

#[test]
fn the_chair_trades_money_for_time() {
    let mut front = costs("chair", false);
    front.retain(|cost| cost.compromises == 0);

    let cheapest = front[0];
    let quickest = front.iter().min_by_key(|cost| cost.time).unwrap();
    assert!(quickest.material > cheapest.material && quickest.time < cheapest.time, "{front:?}");
}

#[test]
fn the_six_projects_are_placed_short_and_without_a_warning() {
    for name in
        ["side_table", "base_cabinet", "workbench", "picnic_table", "picture_frame", "kitchen"]
    {
        let mut sources = Sources::default();
        let root = sources.add("design.carp", text(name));
        let (design, warnings) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
        let design = design.unwrap();

        assert_eq!(warnings, [], "{name}");
        assert_eq!(design.scene.poses.len(), design.parts.len(), "{name}");
        assert!(text(name).lines().count() <= 60, "{name}");
    }
}

#[test]
fn the_library_s_assemblies_can_be_made_with_each_of_their_joints_in_either_unit() {
    let metric = "use std.hardwood.metric
        part a: door { width = 400mm, height = 700mm, wood = oak, infill = birch_6 }
        part b: drawer { width = 400mm, height = 120mm, depth = 450mm, wood = oak, sheet = birch_6, thickness = 12mm, at = (1m, 0m, 0m) }
        part c: face_frame { width = 600mm, height = 720mm, wood = oak, opening = 120mm, at = (2m, 0m, 0m) }
        part d: cabinet { doors = 2, fronts = birch_18, at = (3m, 0m, 0m) }";
    let inches = "use std.hardwood.us\nuse std.sheets.us
        part a: door { width = 15in, height = 28in, wood = maple, infill = birch_1_4 }
        part b: drawer { width = 15in, height = 5in, depth = 18in, wood = maple, sheet = birch_1_4, thickness = 1/2in, at = (3ft, 0in, 0in) }
        part c: face_frame { width = 24in, height = 30in, wood = maple, opening = 5in, at = (6ft, 0in, 0in) }
        part d: cabinet { width = 18in, height = 30in, depth = 23in, drawers = 3, board = melamine_3_4, sheet = mdf_1_4, at = (9ft, 0in, 0in) }";

    for parts in [metric, inches] {
        let text = format!("use std.cabinets\n{parts}");
        let (design, _) = load(&text, &Narrowing::default()).unwrap_or_else(|it| panic!("{it}"));
        let survey = search::survey(&design).unwrap();
        assert_eq!(survey.warnings, []);

        for (index, decision) in design.decisions.iter().enumerate() {
            for option in 0..decision.options.len() {
                let mut choice = design.as_drawn();
                choice[index] = option as u16;
                design.inspect(&choice).unwrap();
            }
        }
    }
}
