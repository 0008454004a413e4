//! Random tables, doors, drawers and cases, with every joint that `join` can ask for.
//!
//! Each is drawn with its parts up to each other, part way in or right through, and any way round.

use std::fmt::Write;

use carpc::base::geometry::{Feature, Form, Side};
use carpc::base::units::Length;
use carpc::design::Design;
use carpc::design::placement::Edit;
use carpc::language::elaborate::Narrowing;
use itertools::Itertools;
use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::furniture::assert_good_practice;
use super::pieces::assert_sound;
use super::volume::{depth, hulls, probes};
use super::{compiled, quickly};
use crate::random::load;

/// The text of a piece. Sizes are in millimetres.
struct Piece<'a> {
    random: &'a mut Random,
    shop: String,
    parts: String,
}

impl Piece<'_> {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        *options.choose(self.random).unwrap()
    }

    /// A part that fills a box, with its length and its width on these axes.
    fn part(
        &mut self,
        name: &str,
        kind: &str,
        [along, across]: [usize; 2],
        low: [i32; 3],
        high: [i32; 3],
    ) {
        let [length, width, thickness] =
            [along, across, 3 - along - across].map(|it| high[it] - low[it]);
        let (own, stock) = match kind {
            "sheet" => (String::new(), ", width = 1200mm"),
            _ => (format!(", width = {width}mm"), ""),
        };
        let [along, across] =
            [along, across].map(|it| self.pick(&["", "-"]).to_owned() + ["x", "y", "z"][it]);
        let [x, y, z] = low;

        writeln!(
            self.shop,
            "material of_{name} {{ kind = {kind}, thickness = {thickness}mm{own} }}"
        )
        .unwrap();
        writeln!(self.shop, "stock of_{name} {{ length = 2m{stock}, price = 9 }}").unwrap();
        writeln!(self.parts, "part {name}: of_{name} {{ length = {length}mm, width = {width}mm, along = {along}, across = {across}, at = ({x}mm, {y}mm, {z}mm) }}").unwrap();
    }

    fn table(&mut self) -> &'static str {
        let (leg, thick) = (self.pick(&[40, 45, 70]), self.pick(&[18, 19, 22]));
        let (setback, deep) = (self.pick(&[0, 3, 6]), self.pick(&[60, 90, 110]));
        let short = self.pick(&[0, leg / 2, leg]);

        for (name, x, y) in [("l1", 0, 0), ("l2", 600 - leg, 0), ("l3", 0, 400 - leg)] {
            self.part(name, "lumber", [2, 0], [x, y, 0], [x + leg, y + leg, 700]);
        }
        let (low, back) = (700 - deep, setback + thick);
        self.part("a1", "lumber", [0, 2], [short, setback, low], [600 - short, back, 700]);
        self.part("a2", "lumber", [1, 2], [setback, short, low], [back, 400 - short, 700]);
        self.part("top", "sheet", [0, 1], [-20, -20, 700], [620, 420, 718]);
        self.part("shelf", "sheet", [0, 1], [-10, 0, 200], [600, 400, 212]);
        "join((l1, l2, l3), (a1, a2), tenoned, loose_tenon, doweled, pocket_screwed, screwed, butted)
        join(top, (a1, a2), pocket_screwed, screwed)"
    }

    fn door(&mut self) -> &'static str {
        let (wide, thick, thin) = (self.pick(&[50, 64]), self.pick(&[19, 22]), self.pick(&[5, 6]));
        let (short, inset) = (self.pick(&[0, wide]), self.pick(&[0, wide - 9, wide]));
        let kind = self.pick(&["sheet", "lumber"]);

        self.part("s1", "lumber", [2, 0], [0, 0, 0], [wide, thick, 600]);
        self.part("s2", "lumber", [2, 0], [380 - wide, 0, 0], [380, thick, 600]);
        self.part("r1", "lumber", [0, 2], [short, 0, 0], [380 - short, thick, wide]);
        self.part("r2", "lumber", [0, 2], [short, 0, 600 - wide], [380 - short, thick, 600]);
        self.part("panel", kind, [2, 0], [inset, 7, inset], [380 - inset, 7 + thin, 600 - inset]);
        "join((s1, s2), (r1, r2), stub_tenon, tenoned, loose_tenon, doweled, pocket_screwed)
        join((s1, s2, r1, r2), panel, grooved, through_grooved)"
    }

    fn drawer(&mut self) -> &'static str {
        let (thick, high) = (self.pick(&[12, 15]), self.pick(&[70, 100, 141]));
        let (short, inset) = (self.pick(&[0, thick]), self.pick(&[0, thick - 6, thick]));
        let [kind, of_bottom] = [0; 2].map(|_| self.pick(&["sheet", "lumber"]));

        self.part("s1", kind, [1, 2], [0, 0, 0], [thick, 400, high]);
        self.part("s2", kind, [1, 2], [450 - thick, 0, 0], [450, 400, high]);
        self.part("front", kind, [0, 2], [short, 0, 0], [450 - short, thick, high]);
        self.part("back", kind, [0, 2], [short, 400 - thick, 0], [450 - short, 400, high]);
        self.part("bottom", of_bottom, [0, 1], [inset, inset, 8], [450 - inset, 400 - inset, 14]);
        "join((s1, s2), (front, back), dovetailed, box_jointed, locked_rabbet, rabbeted, doweled, screwed, butted)
        join((s1, s2, front, back), bottom, grooved, through_grooved)"
    }

    fn case(&mut self) -> &'static str {
        let (short, behind) = (self.pick(&[12, 18]), self.pick(&[0, 12]));
        let deep = 500 - behind - 6;

        self.part("s1", "sheet", [2, 1], [0, 0, 0], [18, 500, 720]);
        self.part("s2", "sheet", [2, 1], [582, 0, 0], [600, 500, 720]);
        self.part("deck", "sheet", [0, 1], [short, 0, 100], [600 - short, deep, 118]);
        self.part("shelf", "sheet", [0, 1], [short, 30, 400], [600 - short, deep, 418]);
        self.part("back", "sheet", [2, 0], [short, deep, 100], [600 - short, deep + 6, 720]);
        "join((s1, s2), (deck, shelf), housed, doweled, pocket_screwed, screwed)
        join((s1, s2), back, grooved, through_grooved)"
    }
}

fn piece(seed: u64) -> (String, Design) {
    let random = &mut Random::seed_from_u64(seed);
    let mut piece = Piece { random, shop: String::new(), parts: String::new() };
    let joins =
        [Piece::table, Piece::door, Piece::drawer, Piece::case][seed as usize % 4](&mut piece);
    let [x, y, z] = [0; 3].map(|_| piece.pick(&[0, 0, 0, 90, 25]));

    let Piece { shop, parts, .. } = piece;
    let text = format!(
        "{shop}assembly all {{\n{parts}{joins}\n}}\npart it: all {{ turn = ({x}deg, {y}deg, {z}deg) }}"
    );
    let design = load(&text, &Narrowing::default()).unwrap_or_else(|why| panic!("{why}\n{text}")).0;
    (text, design)
}

/// The design as drawn, and each that differs from it in one decision.
fn neighbours(design: &Design) -> Vec<Vec<u16>> {
    let changed = design.decisions.iter().enumerate().flat_map(|(index, decision)| {
        (1..decision.options.len() as u16).map(move |option| {
            let mut choice = design.as_drawn();
            choice[index] = option;
            choice
        })
    });
    [design.as_drawn()].into_iter().chain(changed).collect()
}

fn examine(seeds: std::ops::Range<u64>) {
    for seed in seeds {
        let (text, design) = piece(seed);
        for choice in neighbours(&design) {
            assert_sound(&design, &choice, &text);
            assert_good_practice(&design, &choice, &text);

            let solids = hulls(&design, &choice);
            for point in probes(&solids, &mut Random::seed_from_u64(seed)).into_iter().step_by(5) {
                assert!(depth(&solids, point).is_none_or(|parts| parts <= 1), "{point:?}\n{text}");
            }
        }
    }
}

#[test]
fn every_joint_that_is_asked_for_fills_the_drawing_with_no_overlap() {
    examine(0..48);
}

#[test]
#[ignore = "takes minutes"]
fn every_joint_of_many_more_pieces_does() {
    examine(48..400);
}

#[test]
fn each_kind_of_piece_comes_to_verified_plans() {
    for seed in 0..4 {
        compiled(&piece(seed).1, &quickly());
    }
}

/// What inspection says once each working that joints were found to need is changed, as if by a
/// fault in the compiler.
fn spoilt(seed: u64, change: impl Fn(Form, &mut [[Length; 3]; 2])) -> String {
    let (_, mut design) = piece(seed);
    let joins = design.recipes.iter_mut().flat_map(|recipe| &mut recipe.joins);
    for edit in joins.flat_map(|join| join.edits.entries_mut()).flatten() {
        if let Edit::Feature(Feature::Working(working)) = edit {
            let mut corners = [working.low, working.high];
            change(working.form, &mut corners);
            [working.low, working.high] = corners;
        }
    }
    design.inspect(&design.as_drawn()).map_or_else(|fault| fault.message, |()| "nothing".into())
}

#[test]
fn inspection_finds_joints_that_are_spoilt() {
    let deepened = |into: Side, corners: &mut [[Length; 3]; 2], by: i64| {
        corners[usize::from(!into.is_high())][into.axis()] -= Length::mm(by) * into.sign() as i64;
    };
    let mortises = |by: i64| {
        move |form, corners: &mut _| {
            if let Form::Mortise { into } = form {
                deepened(into, corners, by);
            }
        }
    };
    let wide_grooves = |form, corners: &mut [[Length; 3]; 2]| {
        if let Form::Groove { .. } = form {
            corners[1][1] += Length::mm(2);
        }
    };
    let short_tails = |form, corners: &mut _| {
        if let Form::Tails { end, .. } = form {
            deepened(end, corners, -2);
        }
    };

    let said = [
        spoilt(0, mortises(-3)),
        spoilt(0, mortises(3)),
        spoilt(2, wide_grooves),
        spoilt(2, short_tails),
    ];
    let kinds = ["does not fit", "leaves a gap", "leaves a gap", "overlaps"];
    assert!(
        said.iter().zip(kinds).all(|(said, kind)| said.contains(kind)),
        "{}",
        said.iter().join("\n")
    );
}
