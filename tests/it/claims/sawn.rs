//! Saws up stock at random, and writes the pieces down as a design. Sizes are in millimetres.

use std::fmt::Write;

use carpc::base::geometry::{Plane, Side, Solid};
use carpc::plan::Pose;
use itertools::Itertools;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const MM: f64 = 1e6;
const THICKNESS: f64 = 18.0;
const KERF: f64 = 3.0;
const TRIM: f64 = 8.0;

/// A design, and a plan that makes it from all of its stock.
pub struct Sawn {
    pub design: String,
    pub plan: String,
    spare_stock: String,
}

/// The cuts that a design is sawn with.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Square,
    Miters,
    Bevels,
    /// Crosscuts alone, with a miter, a bevel or both.
    Compound,
}

#[derive(Clone)]
struct Piece {
    name: String,
    solid: Solid,
    /// The outward normal of the last cut on its start, end, near and far sides.
    sides: [[f64; 3]; 4],
}

struct Sawyer {
    random: Xoshiro256PlusPlus,
    style: Style,
    /// The chance that a cut is a rip.
    rips: f64,
    design: String,
    plan: String,
    names: u32,
}

impl Sawn {
    pub fn new(seed: u64) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
        let style =
            [Style::Square, Style::Miters, Style::Bevels, Style::Compound][seed as usize % 4];
        let is_sheet = style != Style::Compound && random.random_bool(0.4);
        let width = if is_sheet { 600.0 } else { *[89.0, 140.0].choose(&mut random).unwrap() };
        let rips = match style {
            Style::Compound => 0.0,
            _ if is_sheet => 0.5,
            _ => *[0.0, 0.4].choose(&mut random).unwrap(),
        };

        let mut design = format!("tool saw {{ kind = track_saw, kerf = {KERF}mm }}\n");
        if random.random_bool(0.1) {
            design += "tool table { kind = table_saw, kerf = 4mm }\n";
        }
        let (kind, stock_width) = match is_sheet {
            true => (
                format!("sheet, grain = {}", random.random_bool(0.5)),
                format!("width = {width}mm, "),
            ),
            false => (format!("lumber, width = {width}mm"), String::new()),
        };
        writeln!(design, "material m {{ kind = {kind}, thickness = {THICKNESS}mm }}").unwrap();

        let mut sawyer =
            Sawyer { random, style, rips, design, plan: "format 1\n".into(), names: 0 };
        for price in 1..=sawyer.random.random_range(1..=2) {
            sawyer.use_up(price, width, is_sheet);
        }

        let spare_stock = format!("stock m {{ length = 3000mm, {stock_width}price = 20 }}\n");
        Self { design: sawyer.design, plan: sawyer.plan, spare_stock }
    }

    /// The design, with any amount of dearer stock on offer too.
    pub fn with_spare_stock(&self) -> String {
        format!("{}{}", self.design, self.spare_stock)
    }
}

impl Piece {
    fn low(&self, axis: usize) -> f64 {
        self.solid.bounds().0[axis] / MM
    }

    fn high(&self, axis: usize) -> f64 {
        self.solid.bounds().1[axis] / MM
    }

    fn extent(&self, axis: usize) -> f64 {
        self.high(axis) - self.low(axis)
    }

    /// Whether no edge is so short that the piece is hard to write down, or no use.
    fn is_stout(&self) -> bool {
        let is_apart =
            |(a, b): ([f64; 3], [f64; 3])| (0..3).any(|i| (a[i] - b[i]).abs() > 10.0 * MM);
        self.extent(0) > 60.0
            && self.extent(1) > 20.0
            && self.solid.corners().tuple_combinations().all(is_apart)
    }

    fn touches(&self, [x, y]: [[f64; 2]; 2]) -> bool {
        let walls = Side::ALL.into_iter().zip(x.into_iter().chain(y));
        let mut walls = walls.map(|(side, at)| Plane::square(side, at * MM));
        walls.try_fold(self.solid.clone(), |solid, wall| solid.clipped(&wall)).is_some()
    }

    fn is_followed_by(&self, next: &Self) -> bool {
        (self.low(1) - next.low(1)).abs() < 1e-6
            && self.low(0) < next.low(0)
            && self.high(0) < next.high(0)
            && next.low(0) - self.high(0) < KERF + 1e-6
    }

    /// Its fields as a box with leaning sides.
    fn as_box(&self) -> String {
        let lean = |side: usize, towards: usize| {
            let normal = self.sides[side];
            (normal[towards] / normal[side / 2].abs()).atan().to_degrees()
        };
        let pair = |side, towards| {
            format!("({:.7}deg, {:.7}deg)", lean(side, towards), lean(side + 1, towards))
        };
        let [length, width] = [0, 1].map(|axis| rounded_down(self.extent(axis)));
        let [miter, bevel, edges] = [pair(0, 1), pair(0, 2), pair(2, 2)];
        format!(
            "length = {length}, width = {width}, miter = {miter}, bevel = {bevel}, edge_bevel = {edges}"
        )
    }

    fn as_outline(&self) -> String {
        let faces = self.solid.polygons();
        let top = faces.iter().find(|face| face.iter().all(|at| at[2] > 0.0)).unwrap();
        let corner = |at: &[f64; 3]| {
            let [x, y] = [0, 1].map(|axis| rounded_down(at[axis] / MM - self.low(axis)));
            format!("({x}, {y})")
        };
        format!("outline = ({})", top.iter().map(corner).join(", "))
    }
}

/// To a ten-thousandth, which is well within what the verifier allows.
fn rounded_down(length: f64) -> String {
    format!("{:.4}mm", (length * 1e4 + 1e-3).floor() / 1e4)
}

impl Sawyer {
    fn name(&mut self) -> String {
        self.names += 1;
        format!("p{}", self.names)
    }

    /// Buys one piece of stock, saws it up, and declares it and its parts.
    fn use_up(&mut self, price: u32, width: f64, is_sheet: bool) {
        let length = f64::from(self.random.random_range(700..1500));
        let name = self.name();
        let (bought, mut fields) = match is_sheet {
            true => (format!(" x {width}mm"), format!(", width = {width}mm")),
            false => (String::new(), String::new()),
        };
        writeln!(self.plan, "buy {name}: m {length}mm{bought} at {price}").unwrap();

        let mut whole = Piece {
            name,
            solid: Solid::between([0.0; 3], [length, width, THICKNESS].map(|side| side * MM)),
            sides: [0, 1, 2, 3].map(|side| Plane::square(Side::ALL[side], 0.0).normal),
        };
        if self.random.random_bool(0.3) {
            write!(fields, ", trim = {TRIM}mm").unwrap();
            whole = (0..=usize::from(is_sheet)).fold(whole, |piece, axis| self.trim(&piece, axis));
        }

        let mut parts = vec![whole];
        for _ in 0..self.random.random_range(1..=5) {
            let piece = parts.swap_remove(self.random.random_range(0..parts.len()));
            parts.extend(self.saw_in_two(piece));
        }
        if parts.len() > 1 && self.random.random_bool(0.6) {
            let waste = parts.swap_remove(self.random.random_range(0..parts.len()));
            fields += &self.defects(&waste, &parts, [length, width]);
        }

        writeln!(
            self.design,
            "stock m {{ length = {length}mm, price = {price}, count = 1{fields} }}"
        )
        .unwrap();
        self.declare(&parts);
    }

    fn trim(&mut self, piece: &Piece, axis: usize) -> Piece {
        let [_, rest] = self.cut(piece, axis, TRIM - KERF, [0.0; 2], |_| true).unwrap();
        let [kept, _] =
            self.cut(&rest, axis, rest.extent(axis) - TRIM, [0.0; 2], |_| true).unwrap();
        kept
    }

    /// The two sides of a random cut, or the piece itself if no cut leaves two stout ones.
    fn saw_in_two(&mut self, piece: Piece) -> Vec<Piece> {
        for _ in 0..20 {
            let axis = usize::from(self.random.random_bool(self.rips));
            let mark = (piece.extent(axis) * self.random.random_range(0.1..0.9)).round();
            let [miter, bevel] = [0; 2].map(|_| {
                *[0.0, 3.0, -8.0, 22.5, -30.0, 45.0, -45.0].choose(&mut self.random).unwrap()
            });
            let angles = match self.style {
                Style::Square => [0.0, 0.0],
                Style::Miters => [miter, 0.0],
                Style::Bevels => [0.0, bevel],
                Style::Compound => [miter, bevel],
            };

            let is_box = self.style != Style::Miters;
            let is_fit = |it: &Piece| {
                let has_six_sides = it.solid.corners().len() == 8 && it.solid.faces().len() == 6;
                let is_whole = axis == 1 || (it.extent(1) - piece.extent(1)).abs() < 1e-6;
                it.is_stout()
                    && (!is_box || (has_six_sides && is_whole && it.extent(2) > THICKNESS - 1e-6))
            };
            if let Some(sides) = self.cut(&piece, axis, mark, angles, is_fit) {
                return sides.into();
            }
        }
        vec![piece]
    }

    /// Makes a cut across `axis`, if both sides of it are fit to keep.
    fn cut(
        &mut self,
        piece: &Piece,
        axis: usize,
        mark: f64,
        [miter, bevel]: [f64; 2],
        is_fit: impl Fn(&Piece) -> bool,
    ) -> Option<[Piece; 2]> {
        let from = Side::new(axis, false);
        let back = Pose { up: Side::Face, from }.fence();
        let mut point = [0.0, 0.0, THICKNESS];
        point[axis] = piece.low(axis) + mark;
        point[1 - axis] = if back.is_high() { piece.high(1 - axis) } else { piece.low(1 - axis) };

        let [swing, tilt] = [miter, bevel].map(f64::to_radians);
        let mut normal = [0.0, 0.0, -tilt.sin()];
        normal[axis] = swing.cos() * tilt.cos();
        normal[1 - axis] = back.sign() * swing.sin() * tilt.cos();

        let face = Plane::through(point.map(|at| at * MM), normal);
        let mut side = |face: Plane, side: Side| {
            let mut sides = piece.sides;
            sides[side as usize] = face.normal;
            let solid = piece.solid.clipped(&face)?;
            Some(Piece { name: self.name(), solid, sides }).filter(&is_fit)
        };
        let measured = side(face, from.opposite())?;
        let rest = side(face.raised(KERF * MM).flipped(), from)?;

        let setup = format!("setup saw {{ miter = {miter}deg, bevel = {bevel}deg }}");
        let line = format!("face up, mark {mark}mm from {}, blade beyond", from.name());
        let results = format!("{}, {}", measured.name, rest.name);
        writeln!(self.plan, "{setup}\ncut {}: {line} -> {results}", piece.name).unwrap();
        Some([measured, rest])
    }

    /// Some defects that start in the waste, often at a corner of it, and touch no part.
    fn defects(&mut self, waste: &Piece, parts: &[Piece], size: [f64; 2]) -> String {
        let corners = waste.solid.corners().collect_vec();
        let mut fields = Vec::new();
        for _ in 0..30 {
            let corner = *corners.choose(&mut self.random).unwrap();
            let spans = [0, 1].map(|axis| {
                let reach = *[4.0, 20.0, 150.0].choose(&mut self.random).unwrap();
                let middle = (corner[axis] / MM + self.random.random_range(-reach..reach)).round();
                [(middle - reach / 2.0).max(0.0), (middle + reach / 2.0).min(size[axis])]
            });

            let is_on_stock = spans.iter().all(|[low, high]| low < high);
            if is_on_stock && !parts.iter().any(|part| part.touches(spans)) {
                let [x, y] = spans.map(|[low, high]| format!("{low}mm..{high}mm"));
                fields.push(format!(", defect({x}, {y})"));
            }
        }
        fields.into_iter().take(self.random.random_range(1..=3)).collect()
    }

    /// Declares the parts of one piece of stock, some of them as a grain run.
    fn declare(&mut self, parts: &[Piece]) {
        for part in parts {
            let fields =
                if self.style == Style::Miters { part.as_outline() } else { part.as_box() };
            writeln!(self.design, "part {}: m {{ {fields} }}", part.name).unwrap();
            writeln!(self.plan, "label {0} -> @{0}", part.name).unwrap();
        }

        let first = parts.choose(&mut self.random);
        let run =
            std::iter::successors(first, |it| parts.iter().find(|next| it.is_followed_by(next)));
        let names = run.map(|part| &part.name).collect_vec();
        if names.len() > 1 && self.random.random_bool(0.4) {
            writeln!(self.design, "grain_run({})", names.iter().join(", ")).unwrap();
        }
    }
}
