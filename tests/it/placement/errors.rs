//! What is said of a design that is misplaced.

use carpc::base::diagnostic::{Sources, render};
use carpc::language::elaborate::{self, Narrowing};

use super::YARD;

const TEE: &str = "part rail: bar { length = 600mm, along = x }
part stem: bar { length = 300mm, along = y, at = (200mm, 0mm, 0mm) }\n";

/// Every diagnostic of the design, or else why it has no stability.
pub fn said(parts: &str) -> String {
    let mut sources = Sources::default();
    let root = sources.add("design.carp", format!("{YARD}{parts}"));
    let (design, mut all) = elaborate::load(&mut sources, root, &(), &Narrowing::default());
    if all.is_empty() {
        all.push(design.unwrap().has_stability().unwrap_err());
    }
    all.iter().map(|one| render(one, &sources, false)).collect()
}

pub fn all_said(designs: &[&str]) -> String {
    designs.iter().map(|parts| said(parts) + "\n").collect()
}

#[test]
fn an_overlap_that_no_joint_resolves_names_both_parts() {
    let said = all_said(&[
        "part a: bar { length = 600mm, along = x }\npart b: bar { length = 600mm, at = (500mm, 0mm, 0mm) }",
        &format!("{TEE}connector c {{ variant short {{ shorten(stem.start, 30mm) }} }}"),
        &format!(
            "{TEE}connector c {{ variant long {{ shorten(stem.start, 40mm), shorten(rail.end, -50mm) }} }}\npart wall: bar {{ length = 99mm, along = y, at = (600mm, 0mm, 0mm) }}"
        ),
        "choice apart = (600mm, 590mm)\npart a: bar { length = 600mm, along = x }\npart b: bar { length = 600mm, at = (apart, 0mm, 0mm) }",
        "for i in 1..2000 { part heap: bar { length = 600mm, turn = (0deg, 0deg, i * 1deg) } }",
    ]);
    insta::assert_snapshot!(said);
}

#[test]
fn a_gap_names_both_parts() {
    let said = all_said(&[
        &format!("{TEE}connector c {{ variant short {{ shorten(stem.start, 50mm) }} }}"),
        "part side: ply { length = 700mm, width = 300mm, along = z }
part rail: board { length = 500mm, at = (12mm, 0mm, 250mm) }",
        "part floor: ply { length = 400mm, width = 300mm, along = x }
part side: ply { length = 500mm, width = 300mm, along = z }
part back: ply { length = 500mm, width = 400mm, along = z, across = x }
connector a = meeting(floor, side)
connector b = meeting(side, back)
connector c = meeting(back, floor)
pin((a, b, c), a_through)",
    ]);
    insta::assert_snapshot!(said);
}

#[test]
fn joints_that_all_depend_on_each_other_are_held_with_a_warning() {
    let said = said(
        "part back: ply { length = 1800mm, width = 600mm, along = z, across = x }
for x in (0mm, 582mm) { part side: ply { length = 1800mm, width = 300mm, along = z, at = (x, 0mm, 0mm) } }
for z in 0mm..1782mm by 297mm { part shelf: ply { length = 600mm, width = 300mm, at = (0mm, 0mm, z) } }"
    );
    insta::assert_snapshot!(said);
}

#[test]
fn placement_fields_and_names_are_checked() {
    let said = all_said(&[
        "part a: bar { length = 600mm, along = z, across = -z }",
        "part a: bar { length = 600mm, along = z, count = 2 }",
        "part a: bar { length = 600mm, at = (0mm, 0mm) }",
        "part a: bar { length = 600mm, along = x }\nsplit(a, 100mm, 10mm)",
        "part a: bar { length = 600mm }\nload(a, 10kg)",
        &format!("{}connector c = meeting(rail, stem)", TEE.replace("200mm, 0mm", "200mm, 40mm")),
        &format!("{TEE}connector c = meeting(rail, stem)\nconnector d = meeting(stem, rail)"),
        &format!("{TEE}connector c = meeting(rail, stem)\npin(c, mitered)"),
        &format!("{TEE}connector c {{ meeting(rail, stem), variant none {{}} }}"),
        "choice n = 1mm..5000mm by 1mm\nfor i in 1..5 { part a: bar { length = n, at = (0mm, i * 50mm, 0mm) } }",
    ]);
    insta::assert_snapshot!(said);
}

#[test]
fn stability_says_what_it_lacks() {
    let said = all_said(&[
        "part a: bar { length = 600mm }",
        TEE,
        &format!("{TEE}part cloud: bar {{ length = 99mm, at = (0mm, 0mm, 1m) }}\nload(cloud, 1kg)"),
        "material ash { kind = lumber, thickness = 20mm, width = 50mm }
stock ash { length = 1m, price = 9 }
part a: ash { length = 600mm, along = x }
load(a, 1kg)",
    ]);
    insta::assert_snapshot!(said);
}

#[test]
fn a_hole_that_leads_to_no_part_is_a_warning() {
    let drilled = |side: &str| {
        let hole = format!("hole(rail.{side}, (220mm, 20mm), 8mm, 20mm)");
        said(&format!(
            "{TEE}connector c {{ variant pegged {{ shorten(stem.start, 40mm), {hole} }} }}"
        ))
    };
    assert!(drilled("near").starts_with("warning[stray-hole]: `c = pegged` drills `rail`"));
    assert!(drilled("far").starts_with("error[no-stability]"));
}

#[test]
fn dowels_in_an_end_that_touches_nothing_are_refused() {
    let edits = "shorten(stem.start, 40mm), dowels(rail.far, rail, 200mm, stem.end)";
    let said = said(&format!("{TEE}connector c {{ variant pegged {{ {edits} }} }}"));
    assert!(said.contains("error[holes-miss]: the holes in `rail` do not meet `stem`"), "{said}");
}
