//! Random designs, with every feature of the language in the mix.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

pub struct Drafter {
    random: Xoshiro256PlusPlus,
    is_metric: bool,
    lines: Vec<String>,
    /// Goes on the end of each name of the group in hand.
    group: usize,
}

/// A design of a few groups of parts.
pub fn any(seed: u64) -> String {
    let mut drafter = Drafter::new(seed);
    drafter.shop();
    drafter.yard();
    for group in 0..drafter.between(1, 4) {
        drafter.group = group as usize;
        let draft = drafter.pick(&[
            Drafter::boards,
            Drafter::slanted_boards,
            Drafter::ripped_boards,
            Drafter::panels,
            Drafter::shaped_panels,
            Drafter::fronts,
            Drafter::frame,
            Drafter::polygon,
            Drafter::carcass,
            Drafter::tees,
            Drafter::worked_board,
            Drafter::joinery,
            Drafter::fitted_pair,
            Drafter::open_values,
            Drafter::assemblies,
            Drafter::library_parts,
        ]);
        draft(&mut drafter);
    }
    if drafter.one_in(4) {
        drafter.group = 9;
        drafter.placed();
    } else if drafter.one_in(5) {
        drafter.group = 9;
        drafter.joined();
    }
    drafter.lines.join("\n")
}

/// A design of parts that are milled or glued up.
pub fn milled(seed: u64) -> String {
    let mut drafter = Drafter::new(seed);
    drafter.milling_shop(drafter.is_metric);
    for group in 0..drafter.between(1, 3) {
        drafter.group = group as usize;
        drafter.milled_parts();
    }
    drafter.lines.join("\n")
}

/// A design with few enough pieces for the exhaustive search.
pub fn small(seed: u64) -> String {
    let mut drafter = Drafter::new(seed);
    let stack = drafter.between(1, 3);
    drafter.line(format!("tool chop {{ kind = miter_saw, kerf = 3mm, stack = {stack} }}"));
    drafter.line("tool panel { kind = panel_saw, kerf = 3mm }");
    drafter.line("material wood { kind = lumber, thickness = 20mm, width = 40mm }");
    for (length, price) in [(900, 3), (1500, 5), (2100, 6)] {
        let cents = drafter.between(10, 99);
        drafter.line(format!("stock wood {{ length = {length}mm, price = {price}.{cents} }}"));
    }
    let [a, b, c] = [(); 3].map(|()| drafter.length(200, 850));
    match drafter.between(0, 3) {
        0 => {
            let count = drafter.between(1, 3);
            drafter.line(format!("part a: wood {{ length = {a}, count = {count} }}"));
            drafter.line(format!("part b: wood {{ length = {b}, count = 2 }}"));
            drafter.line(format!("part c: wood {{ length = {c} }}"));
        }
        1 => {
            drafter.line(format!("part a, c: wood {{ length = {a} }}"));
            drafter.line(format!("part b: wood {{ length = {b} }}"));
            drafter.line("connector ab = corner(a.end, b.start)");
            drafter.line("connector bc = corner(b.end, c.start)");
        }
        2 => {
            drafter.line(format!("part a: wood {{ length = {a}, miter = (30deg, 0deg) }}"));
            drafter.line(format!("part b: wood {{ length = {b} }}"));
            drafter.line(format!("part c: wood {{ length = {c} }}"));
            drafter.line("connector joined = tee(b, c.start)");
        }
        _ => {
            let width = drafter.length(200, 500);
            let other = drafter.length(200, 500);
            drafter.line("material ply { kind = sheet, thickness = 18mm, grain = true }");
            drafter.line("stock ply { length = 1200mm, width = 600mm, price = 20 }");
            drafter.line("stock ply { length = 1200mm, width = 1200mm, price = 36 }");
            drafter.line(format!("part a: ply {{ length = {a}, width = {width}, count = 2 }}"));
            drafter.line(format!("part b: ply {{ length = {b}, width = {other} }}"));
        }
    }
    drafter.lines.join("\n")
}

impl Drafter {
    fn new(seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        Self { is_metric: random.random(), random, lines: vec!["use std.joints".into()], group: 0 }
    }

    /// Adds a line, in which `$` stands for the group.
    pub fn line(&mut self, line: impl AsRef<str>) {
        self.lines.push(line.as_ref().replace('$', &self.group.to_string()));
    }

    pub fn between(&mut self, least: i64, most: i64) -> i64 {
        self.random.random_range(least..=most)
    }

    pub fn one_in(&mut self, odds: u32) -> bool {
        self.random.random_ratio(1, odds)
    }

    pub fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        *options.choose(&mut self.random).expect("there are options")
    }

    /// `text`, once in so many times.
    pub fn perhaps(&mut self, odds: u32, text: impl Into<String>) -> String {
        if self.one_in(odds) { text.into() } else { String::new() }
    }

    /// Between so many millimetres, in the design's unit, and now and then off the tape.
    pub fn length(&mut self, least: i64, most: i64) -> String {
        let millimetres = self.between(least, most);
        let sixteenths = millimetres * 160 / 254;
        match (self.is_metric, self.between(0, 9)) {
            (true, 0) => format!("{millimetres}.{}mm", self.between(1, 9)),
            (true, 1..5) => format!("{}mm", (millimetres / 50 * 50).max(least)),
            (true, _) => format!("{millimetres}mm"),
            (false, 0) => format!("{:.3}in", millimetres as f64 / 25.4),
            (false, _) if sixteenths % 16 == 0 => format!("{}in", sixteenths / 16),
            (false, _) if sixteenths < 16 => format!("{sixteenths}/16in"),
            (false, _) => format!("{} {}/16in", sixteenths / 16, sixteenths % 16),
        }
    }

    pub fn angle(&mut self) -> String {
        let size = self.pick(&["0", "0", "10", "22.5", "30", "45", "45", "17.3"]);
        format!("{}{size}deg", self.perhaps(2, "-"))
    }

    fn shop(&mut self) {
        match self.between(0, 5) {
            0..3 => {}
            3 => self.line("use std.shops.stacking"),
            _ => {
                let (stack, kerf) = (self.between(1, 4), self.pick(&["0mm", "3mm", "1/8in"]));
                self.line(format!(
                    "tool chop {{ kind = miter_saw, kerf = {kerf}, stack = {stack} }}"
                ));
                self.line(format!(
                    "tool panel {{ kind = panel_saw, kerf = 4mm, stack = {stack} }}"
                ));
                self.line("tool table { kind = table_saw, kerf = 3mm, min_rip = 10mm }");
                self.line("tool jig { kind = jigsaw, kerf = 1.5mm }");
                self.line("tool press { kind = drill }");
                self.line("tool trimmer { kind = router, kerf = 3mm, max_depth = 30mm }");
                self.line("tool bands { kind = band_saw, kerf = 1mm }");
                for jig in ["pocket_jig", "dovetail_jig", "box_joint_jig"] {
                    self.line(format!("tool {jig} {{ kind = {jig} }}"));
                }
            }
        }
    }

    fn yard(&mut self) {
        self.line("use std.lumber.us\nuse std.sheets.metric\nuse std.metals");
        let (thickness, width) = self.pick(&[(19, 64), (38, 38), (38, 89), (20, 45)]);
        self.line(format!(
            "material wood {{ kind = lumber, thickness = {thickness}mm, width = {width}mm, modulus = 9 }}"
        ));
        self.line("material plank { kind = lumber, thickness = 3/4in, width = 7 1/4in }");
        let grain = self.one_in(2);
        self.line(format!("material ply {{ kind = sheet, thickness = 18mm, grain = {grain} }}"));
        for lumber in ["wood", "plank"] {
            for length in [2400, 1800, 1200].into_iter().take(self.between(1, 3) as usize) {
                let (price, trim) =
                    (length / 300 + self.between(0, 2), self.perhaps(4, ", trim = 12mm"));
                self.line(format!(
                    "stock {lumber} {{ length = {length}mm, price = {price}.50{trim} }}"
                ));
            }
            if self.one_in(3) {
                let length = self.length(700, 2000);
                let count = self.between(1, 2);
                let knot = self.between(50, 600);
                let knot = self.perhaps(2, format!(", defect({knot}mm..{}mm)", knot + 40));
                self.line(format!(
                    "stock {lumber} {{ length = {length}, price = 0, count = {count}{knot} }}"
                ));
            }
        }
        let trim = self.perhaps(2, ", trim = 10mm");
        self.line(format!("stock ply {{ length = 2440mm, width = 1220mm, price = 60{trim} }}"));
        if self.one_in(2) {
            let corner = self.perhaps(2, ", defect(0mm..90mm, 0mm..70mm)");
            self.line(format!(
                "stock ply {{ length = 1200mm, width = 800mm, price = 9, count = 1{corner} }}"
            ));
        }
    }
}
