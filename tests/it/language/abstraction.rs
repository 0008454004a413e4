//! Loops, assemblies, files, params and overrides.

use carpc::base::units::{Length, Money};
use carpc::design::ToolKind;
use carpc::language::elaborate::Narrowing;
use carpc::language::elaborate::library::LIBRARIES;
use itertools::Itertools;

use super::{Loaded, METRIC, US, counts, cut_list, design, load, plan};

#[test]
fn a_loop_names_what_it_declares() {
    let text = "
        for i in 0..1 { for size in (10in, 20in) { part slat: pine_1x2 { length = size + i * 1in } } }
        for i in 3..2 { part never: pine_1x2 { length = 1in } }
        for at in 6in..4in by -2in { part peg: pine_1x2 { length = at } }
        if len(peg) == 2 { part cap: pine_1x2 { length = slat[1][2].length + sum(peg.length) } }
        shorten(peg.end, 1in)
    ";
    let expected = [
        "1 slat[0][1] 10in",
        "1 slat[0][2] 20in",
        "1 slat[1][1] 11in",
        "1 slat[1][2] 21in",
        "1 peg[1] 5in",
        "1 peg[2] 3in",
        "1 cap 31in",
    ];
    assert_eq!(cut_list(&design(US, text)), expected.map(|row| format!("{row} x 1 1/2in")));
}

#[test]
fn assemblies_nest_and_their_counts_multiply() {
    let text = "
        assembly drawer(width, board = plywood_12) {
          part side: board { length = 400mm, width = 100mm, count = 2 }
          part front: board { length = width - 2 * board.thickness, width = 100mm }
        }
        assembly chest(width, drawers = 3) {
          part box: drawer { width = width - 40mm, count = drawers }
        }
        part wide: chest { width = 800mm, count = 2 }
        part narrow: chest { width = 400mm, drawers = 1 }
        shorten(narrow.box.front.end, 1mm)
    ";
    let expected = [
        "12 wide.box.side 400mm x 100mm",
        "6 wide.box.front 736mm x 100mm",
        "2 narrow.box.side 400mm x 100mm",
        "1 narrow.box.front 335mm x 100mm",
    ];
    let design = design(METRIC, text);
    assert_eq!(cut_list(&design), expected);
    assert!(plan(&design).contains("narrow.box.front"));
}

#[test]
fn each_use_of_an_assembly_has_its_own_connectors() {
    let ell = "assembly ell { part a, b: pine_2x2 { length = 20in }, connector c = corner(a.end, b.start) }\n";
    let designs = |uses: &str| counts(&design(US, &format!("{ell}{uses}"))).0;
    assert_eq!(designs("part x, y: ell"), 9);
    assert_eq!(designs("part x: ell { count = 2 }"), 3);
    assert_eq!(designs("for i in 1..3 { part x: ell }\ntie(x.c)"), 3);
}

#[test]
fn a_file_is_read_once_and_passes_on_what_it_uses() {
    let files = [
        ("lib/shop.carp", "use \"./yard.carp\"\ntool saw { kind = miter_saw, kerf = 2mm }"),
        (
            "lib/yard.carp",
            "use std.lumber.us\npine_2x4[8ft].price = 1\npart jig: pine_2x4 { length = 9in }",
        ),
    ];
    let text =
        "use \"lib/shop.carp\"\nuse \"lib/../lib/yard.carp\"\npart rail: pine_2x4 { length = 5ft }";
    let design = Loaded::new(text, &files, &Narrowing::default()).sound();
    assert_eq!(design.parts.iter().map(|part| &part.name).collect_vec(), ["jig", "rail"]);
    assert_eq!(design.tools.iter().map(|tool| &tool.name).collect_vec(), ["saw"]);
    assert!(plan(&design).contains("pine_2x4 96in at 1.00"), "{}", plan(&design));
}

#[test]
fn one_line_overrides_the_library() {
    let text = "
        pine_2x2[8ft].price = pine_2x2[8ft].price * 1.1
        pine_2x2[2ft].count = 0
        pine_2x2.stock.trim = 1in
        pine_2x2.width = 40mm
        stock pine_2x2 { length = 30in, price = 0, count = 1 }
        chop.kerf = 2mm
        chop.max_width = none
        drill.available = false
        part p: pine_2x2 { length = 20in }
    ";
    let design = design(US, text);
    let stock = design.stock.iter().map(|one| (one.size[0], one.price, one.trim)).collect_vec();
    let expected = [(48, 275, 1), (96, 550, 1), (30, 0, 0)].map(|(length, cents, trim)| {
        (Length::inches(length), Money::cents(cents), Length::inches(trim))
    });
    assert_eq!(stock, expected);
    assert!(design.stock.iter().all(|one| one.size[1] == Length::mm(40)));
    assert_eq!((design.tools[0].kerf, design.tools[0].max_width), (Length::mm(2), None));
    assert!(design.tools.iter().all(|tool| tool.kind != ToolKind::Drill));
}

#[test]
fn the_garage_stays_beside_other_tools_only_by_name() {
    let text = "tool chop { kind = miter_saw, kerf = 1mm }\npart p: pine_2x2 { length = 20in }";
    assert_eq!(design(US, text).tools.len(), 1);
    let both = design(US, &format!("use std.shops.garage\n{text}"));
    let chops = both.tools.iter().filter(|tool| tool.name == "chop").map(|tool| tool.kerf);
    assert_eq!((both.tools.len(), chops.collect_vec()), (14, vec![Length::MM]));
}

#[test]
fn a_param_is_set_from_outside() {
    let text = format!(
        "{US}param side = 2ft\nparam wood = pine_2x2\npart p: wood {{ length = side / 2 }}"
    );
    let set = [("side", "3' 6\""), ("wood", "oak_1x4")].map(|(name, to)| (name.into(), to.into()));
    let design = Loaded::new(text, &[], &Narrowing { set: set.into(), ..Narrowing::default() });
    assert_eq!(cut_list(&design.sound()), ["1 p 21in x 3 1/2in"]);
}

#[test]
fn a_material_says_which_tools_cut_it_and_how_fast() {
    let text = "
        material brass { kind = lumber, thickness = 3mm, width = 20mm, tools = (track_saw, long_track, drill), pace = (2, 3, 1.5) }
        stock brass { length = 1m, price = 9 }
        part p: brass { length = 300mm }
    ";
    let paces = [None, None, Some(200), Some(300), None, None, Some(150)];
    let design = design("", text);
    let (named, others) = design.materials[0].pace.split_at(paces.len());
    assert_eq!(named, paces);
    assert_eq!(others, [None; 7]);
}

#[test]
fn every_material_of_the_library_can_be_cut_in_both_shops() {
    // Rough lumber needs a width, and its two libraries share their names.
    let plain =
        LIBRARIES.iter().filter(|(name, _)| !name.contains("shops") && !name.contains("hardwood"));
    let mut text = plain.clone().map(|(name, _)| format!("use {name}\n")).join("");
    let lines = plain.flat_map(|(_, text)| text.lines());
    for head in lines.filter_map(|line| line.strip_prefix("material ")) {
        let name = head.split(' ').next().unwrap();
        let width = if head.contains("sheet") { ", width = 10in" } else { "" };
        text += &format!("part of_{name}: {name} {{ length = 15in{width} }}\n");
    }
    for shop in ["garage", "stacking"] {
        let design = load(format!("use std.shops.{shop}\n{text}")).sound();
        assert!(design.materials.len() > 70);
        assert_eq!(counts(&design), (1, 1));
    }
}

#[test]
fn all_the_rough_lumber_of_the_library_can_be_milled_in_both_shops() {
    for (library, source) in LIBRARIES.iter().filter(|(name, _)| name.contains("hardwood")) {
        let heads = source.lines().filter_map(|line| line.strip_prefix("material "));
        let names = heads.map(|head| head.split(' ').next().unwrap());
        let parts =
            names.map(|name| format!("part of_{name}: {name} {{ length = 15in, width = 3in }}\n"));
        let parts = parts.collect_vec();
        assert!(parts.len() > 40);

        for shop in ["garage", "stacking"] {
            let text = format!("use std.shops.{shop}\nuse {library}\n{}", parts.concat());
            assert_eq!(counts(&load(text).sound()), (1, 1));
        }
    }
}

#[test]
fn us_lumber_has_its_actual_size() {
    let quarters = [
        ("1", 3),
        ("5_4", 4),
        ("2", 6),
        ("3", 10),
        ("4", 14),
        ("6", 22),
        ("8", 29),
        ("10", 37),
        ("12", 45),
    ];
    let actual =
        |nominal| Length::INCH * quarters.iter().find(|row| row.0 == nominal).unwrap().1 / 4;
    let (_, library) = LIBRARIES.iter().find(|(name, _)| *name == "std.lumber.us").unwrap();
    let names =
        library.lines().filter_map(|line| line.strip_prefix("material ")?.split(' ').next());
    let design = design(
        US,
        &names.map(|name| format!("part of_{name}: {name} {{ length = 9in }}\n")).join(""),
    );
    assert!(design.materials.len() > 20);
    for material in &design.materials {
        let (thickness, width) = material.name.split_once('_').unwrap().1.split_once('x').unwrap();
        assert_eq!((material.thickness, material.width), (actual(thickness), Some(actual(width))));
    }
}
