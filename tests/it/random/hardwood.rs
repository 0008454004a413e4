//! Random parts that are milled and glued up.

use super::designs::Drafter;

impl Drafter {
    pub fn milling_shop(&mut self, is_metric: bool) {
        self.line(if is_metric { "use std.hardwood.metric" } else { "use std.hardwood.us" });
        self.line("material deal { kind = lumber, thickness = 19mm, width = 140mm }");
        self.line("stock deal { length = 2400mm, price = 9, exact = false }");

        match self.between(0, 5) {
            0 => self.line("use std.shops.stacking"),
            1 => self.line("band.available = false"),
            2 => self.line("jointer.max_width = 6in"),
            _ => {}
        }

        let boards = if is_metric { "ash_27" } else { "ash_4_4" };
        for _ in 0..self.between(-3, 3) {
            let (length, width) = (self.length(900, 2600), self.length(90, 260));
            let defect = self.perhaps(2, ", defect(500mm..560mm, 0mm..50mm)");
            self.line(format!("stock {boards} {{ length = {length}, width = {width}{defect} }}"));
        }
    }

    pub fn milled_parts(&mut self) {
        let length = self.length(250, 1000);
        let count = self.between(1, 4);
        let wood = self.pick(&["ash", "ash", "deal"]);
        let thickness = self.pick(&["12mm", "1/2in", "19mm"]);

        let fields = match self.between(0, 7) {
            0 => format!("length = {}, width = {}", self.length(30, 200), self.length(20, 120)),
            1 => format!("length = {length}, width = {}, glued = true", self.length(150, 600)),
            2 => {
                let (miter, bevel, width) = (self.angle(), self.angle(), self.length(40, 110));
                format!("length = {length}, width = {width}, miter = ({miter}, {bevel})")
            }
            3 => format!("length = {length}, width = 90mm, edge_bevel = (0deg, {})", self.angle()),
            4 => {
                let width = self.length(60, 300);
                format!("outline = ((0mm, 0mm), ({length}, 0mm), (100mm, {width})), glued = true")
            }
            5 => return self.thick_parts(wood, &length),
            6 => return self.milled_run(wood),
            _ => format!("length = {length}, width = {}", self.length(30, 130)),
        };
        self.line(format!(
            "part p$: {wood} {{ {fields}, thickness = {thickness}, count = {count} }}"
        ));
    }

    fn thick_parts(&mut self, wood: &str, length: &str) {
        let thickness = self.length(30, 76);
        let width = if self.one_in(2) { thickness.clone() } else { self.length(50, 400) };
        self.line(format!(
            "part p$: {wood} {{ length = {length}, width = {width}, thickness = {thickness}, glued = true }}"
        ));
        self.line("hole(p$.face, (100mm, 15mm), 8mm, 10mm)");
    }

    fn milled_run(&mut self, wood: &str) {
        let (length, width) = (self.length(150, 500), self.length(60, 250));
        self.line(format!(
            "part a$, b$: {wood} {{ length = {length}, width = {width}, thickness = 15mm, glued = true }}"
        ));
        self.line("grain_run(a$, b$)");
    }
}
