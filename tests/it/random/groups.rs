//! The groups of parts that a random design is made of.

use super::designs::Drafter;

impl Drafter {
    pub fn boards(&mut self) {
        for part in 0..self.between(1, 5) {
            let length = self.length(40, 1700);
            let count = self.pick(&[1, 1, 2, 4, 9]);
            self.line(format!("part board{part}_$: wood {{ length = {length}, count = {count} }}"));
        }
    }

    pub fn slanted_boards(&mut self) {
        for part in 0..self.between(1, 3) {
            let length = self.length(300, 1200);
            let count = self.between(1, 4);
            let [a, b, c, d] = [(); 4].map(|()| self.angle());
            let bevel = self.perhaps(3, format!(", bevel = ({c}, {d})"));
            self.line(format!(
                "part brace{part}_$: wood {{ length = {length}, miter = ({a}, {b}), count = {count}{bevel} }}"
            ));
        }
    }

    pub fn ripped_boards(&mut self) {
        for part in 0..self.between(1, 3) {
            let length = self.length(250, 1100);
            let width = self.length(25, 170);
            let count = self.between(1, 4);
            let angle = self.angle();
            let miter = self.perhaps(5, format!(", miter = ({angle}, 0deg)"));
            self.line(format!(
                "part strip{part}_$: plank {{ length = {length}, width = {width}, count = {count}{miter} }}"
            ));
        }
    }

    pub fn panels(&mut self) {
        for part in 0..self.between(1, 5) {
            let length = self.length(80, 1900);
            let width = self.length(50, 800);
            let count = self.between(1, 4);
            let grain = self.perhaps(4, ", grain = false");
            let banding = self.perhaps(4, ", banding = 2mm, banded = (near, end)");
            self.line(format!(
                "part panel{part}_$: ply {{ length = {length}, width = {width}, count = {count}{grain}{banding} }}"
            ));
        }
    }

    pub fn shaped_panels(&mut self) {
        let length = self.length(400, 900);
        let width = self.length(200, 380);
        self.line(format!("let long$ = {length}\nlet wide$ = {width}"));
        let [a, b] = [(); 2].map(|()| self.angle());
        let shape = match self.between(0, 4) {
            0 => "outline = ((0mm, 0mm), (long$, 0mm), (long$ / 2, wide$))".into(),
            1 => "outline = ((0mm, 0mm), (long$, 0mm), (long$, wide$ / 2), (long$ / 2, wide$), (0mm, wide$ / 2))".into(),
            2 => format!("length = long$, width = wide$, bevel = ({a}, {b})"),
            3 => format!("length = long$, width = wide$, edge_bevel = ({a}, {b})"),
            _ => format!("length = long$, width = wide$, miter = ({a}, 0deg)"),
        };
        let count = self.between(1, 4);
        self.line(format!("part shaped$: ply {{ {shape}, count = {count} }}"));
    }

    pub fn fronts(&mut self) {
        let width = self.length(150, 500);
        for front in ["upper", "middle", "lower"] {
            let length = self.length(120, 500);
            self.line(format!("part {front}$: ply {{ length = {length}, width = {width} }}"));
        }
        self.line("grain_run(upper$, middle$, lower$)");
    }

    pub fn frame(&mut self) {
        let long = self.length(400, 1100);
        let short = self.length(300, 600);
        self.line(format!("param span$ = {long}"));
        self.line("part top$, bottom$: wood { length = span$ }");
        self.line(format!("part left$, right$: wood {{ length = {short} }}"));
        let joint = self.pick(&["corner", "corner", "box_corner", "half_lap", "rabbet_corner"]);
        let fixing = self.pick(&["", "", "", ", fixing = dowels", ", fixing = screws"]);
        let fixing = if joint == "corner" { fixing } else { "" };
        let sides = ["top", "right", "bottom", "left", "top"];
        for pair in sides.windows(2) {
            let a = pair[0];
            let b = pair[1];
            self.line(format!("connector {a}_{b}$ = {joint}({a}$.end, {b}$.start{fixing})"));
        }
        match self.between(0, 6) {
            0 => self.line("tie(top_right$, bottom_left$)"),
            1 if joint != "half_lap" => self.line("pin(top_right$, b_through)"),
            2 if joint != "half_lap" => self.line("rule_out(left_top$, a_through)"),
            _ => {}
        }
    }

    pub fn polygon(&mut self) {
        let sides = self.pick(&[5, 6, 8]);
        let length = self.length(300, 500);
        let joint = self.pick(&["corner", "box_corner"]);
        self.line(format!("for i in 1..{sides} {{ part rim$: wood {{ length = {length} }} }}"));
        self.line(format!(
            "for i in 1..{sides} {{\n  connector knee$ = {joint}(rim$[i].end, rim$[i % {sides} + 1].start, 180deg - 360deg / {sides})\n}}"
        ));
    }

    pub fn carcass(&mut self) {
        let height = self.length(500, 1800);
        let width = self.length(300, 900);
        let depth = self.length(200, 500);
        self.line(format!("part near$, far$: ply {{ length = {height}, width = {depth} }}"));
        self.line(format!("part lid$, shelf$: ply {{ length = {width}, width = {depth} }}"));
        let corner = self.pick(&["box_corner", "rabbet_corner"]);
        let shelf = self.pick(&["housed", "box_tee"]);
        for (side, end) in [("near", "start"), ("far", "end")] {
            self.line(format!("connector {side}_lid$ = {corner}({side}$.end, lid$.{end})"));
            self.line(format!("connector {side}_shelf$ = {shelf}({side}$, shelf$.{end})"));
        }
    }

    pub fn tees(&mut self) {
        let long = self.length(600, 1500);
        let short = self.length(400, 900);
        self.line(format!("part beam$: wood {{ length = {long} }}"));
        self.line(format!("part post$, bar$: wood {{ length = {short} }}"));
        self.line("connector foot$ = tee(beam$, post$.start)");
        self.line("connector crossing$ = cross(post$, bar$)");
    }

    pub fn worked_board(&mut self) {
        let length = self.length(500, 1100);
        let at = self.length(50, 300);
        let count = self.between(1, 3);
        self.line(format!("part worked$: plank {{ length = {length}, count = {count} }}"));
        let skew = self.perhaps(3, ", angle = 15deg");
        let edits = [
            format!("dado(worked$.face, {at}, 18mm, 6mm{skew})"),
            "rabbet(worked$.underside, far, 12mm, 6mm)".into(),
            "lap(worked$.face, 0mm, 60mm, from = end)".into(),
            format!("hole(worked$.face, ({at} + 70mm, 40mm), 8mm)"),
        ];
        for edit in edits {
            let edit = self.perhaps(2, edit);
            self.line(edit);
        }
    }

    /// Each working has a stretch of the plank to itself, so any of them may be there together.
    pub fn joinery(&mut self) {
        let length = self.length(900, 1150);
        let count = self.between(1, 3);
        self.line(format!(
            "part joined$: plank {{ length = {length}, width = 140mm, count = {count} }}"
        ));

        let side = self.pick(&["face", "underside"]);
        let edge = self.pick(&["near", "far"]);
        let start = self.pick(&[
            "tenon(joined$.start, 25mm, (100mm, 6mm))",
            "dovetail_tails(joined$.start, 18mm, 3)",
            "dovetail_pins(joined$.start, 18mm, 4)",
            "box_fingers(joined$.start, 18mm, 5, first = false)",
            "pocket_hole(joined$.face, start, 40mm)",
            "round_corner(joined$.start, far, 30mm)",
        ]);
        let end = self
            .pick(&["taper(joined$.near, 800mm, 110mm)", "notch(joined$.end, 0mm, 30mm, 40mm)"]);
        let edits = [
            start.to_string(),
            format!("mortise(joined$.{edge}, 100mm, (50mm, 6mm), 20mm)"),
            format!("groove(joined$.{side}, 60mm, 6mm, 5mm, between = 170mm..240mm)"),
            format!("hole_row(joined$.{side}, (260mm, 37mm), 4, depth = 10mm)"),
            format!("hinge_cup(joined$.{side}, (420mm, 22.5mm))"),
            format!(
                "hole(joined$.{side}, (480mm, 70mm), 8mm, 10mm, angle = 20deg, toward = {edge})"
            ),
            "cutout(joined$.face, 520mm, (70mm, 30mm), 10mm)".into(),
            format!("arc(joined$.{edge}, 15mm, 620mm..780mm)"),
            end.to_string(),
        ];
        for edit in edits {
            let edit = self.perhaps(2, edit);
            self.line(edit);
        }
    }

    /// A left and a right with bands, a show face, and a joint whose variants differ in hardware.
    pub fn fitted_pair(&mut self) {
        let length = self.length(400, 900);
        let width = self.length(200, 400);
        let show = self.pick(&["", ", show = face", ", show = underside"]);
        let bevel = self.perhaps(3, ", bevel = (0deg, 20deg)");
        let banding = self.perhaps(2, ", banding = 0.8mm, near_banding = (2mm, \"ABS\")");
        self.line(format!(
            "part cheek$: ply {{ length = {length}, width = {width}{show}{bevel}{banding} }}"
        ));
        self.line(
            "dado(cheek$.face, 100mm, 18mm, 5mm)\nhole(cheek$.face, (200mm, 40mm), 5mm, 8mm)",
        );
        self.line("part other$: mirror(cheek$)\nhardware(\"hook\", 2, on = cheek$)");

        let [screws, bolts] = [(); 2].map(|()| self.between(1, 8));
        self.line(format!(
            "part tie_$: wood {{ length = {length} }}
             connector held$ {{
               variant screwed {{ shorten(tie_$.end, 18mm), hardware(\"screw\", {screws}) }}
               variant bolted {{ shorten(tie_$.end, 18mm), hardware(\"bolt\", {bolts}), glued = false }}
               variant let_in {{ shorten(tie_$.end, 12mm), time = 1min }}
             }}"
        ));
    }

    pub fn open_values(&mut self) {
        let length = self.length(400, 1150);
        let count = self.between(2, 6);
        self.line("choice stuff$ = (ply, plank)\nchoice depth$ = 150mm..180mm by 10mm");
        self.line(format!(
            "part ledge$: stuff$ {{ length = {length}, width = depth$, count = {count} }}"
        ));
    }

    pub fn assemblies(&mut self) {
        self.line(
            "joint notch$(a, b) {
               variant plain { shorten(b, a.width) }
               variant sloped { miter(a, 45deg), miter(b, 45deg) }
             }
             assembly ell$(long, short = 300mm) {
               part arm: wood { length = long }
               part leg: wood { length = if long > 600mm { short } else { max(short, long / 2) } }
               connector knee = notch$(arm.end, leg.start)
             }",
        );
        let first = self.length(300, 900);
        let second = self.length(300, 900);
        let count = self.between(1, 3);
        self.line(format!("part first$: ell$ {{ long = {first}, count = {count} }}"));
        self.line(format!("part second$: ell$ {{ long = {second}, short = 250mm }}"));
    }

    pub fn library_parts(&mut self) {
        let material = self.pick(&["pine_2x4", "oak_1x3", "aluminium_square_1in"]);
        let length = self.length(150, 1100);
        let count = self.between(1, 5);
        self.line(format!("{material}[8ft].price = {}.25", 5 + count));
        self.line(format!("part bar_$: {material} {{ length = {length}, count = {count} }}"));
    }

    /// A frame that stands upright, whose joints are found from its overlaps.
    pub fn placed(&mut self) {
        let long = self.length(500, 1100);
        let high = self.length(400, 900);
        self.line(format!("let long$ = {long}\nlet high$ = {high}\nlet w$ = wood.width"));
        self.line(
            "part sill$: wood { length = long$, at = (0mm, 0mm, 0mm), along = x, across = z }
             part head$: wood { length = long$, at = (0mm, 0mm, high$ - w$), along = x, across = z }
             part jamb$: wood { length = high$, at = (0mm, 0mm, 0mm), along = z, across = x }",
        );
        let inset = self.pick(&["w$", "w$ * 3"]);
        self.line(format!(
            "part post$: wood {{ length = high$, at = (long$ - {inset}, 0mm, 0mm), along = z, across = x }}"
        ));
        self.line("load(head$, 20kg)\nsupport(sill$)");
    }

    /// A door, whose corners are butted in a shop that can make no other joint.
    pub fn joined(&mut self) {
        let (long, high) = (self.length(200, 500), self.length(400, 900));
        let joints = self.pick(&["tenoned, doweled", "loose_tenon", "pocket_screwed, screwed"]);
        self.line(format!(
            "material ash {{ kind = lumber, thickness = 22mm, width = 60mm }}
             stock ash {{ length = 2100mm, price = 9 }}
             for x in (0mm, {long} + 60mm) {{
               part stile$: ash {{ length = {high}, along = z, across = x, at = (x, 0mm, 0mm) }}
             }}
             for z in (0mm, {high} - 60mm) {{
               part rail$: ash {{ length = {long}, across = z, at = (60mm, 0mm, z) }}
             }}
             join(stile$, rail$, {joints}, butted)"
        ));
        if self.one_in(2) {
            self.line(format!(
                "material skin {{ kind = sheet, thickness = 6mm }}
                 stock skin {{ length = 1200mm, width = 600mm, price = 7 }}
                 part infill$: skin {{
                   length = {high} - 120mm, width = {long}, along = z, across = x, at = (60mm, 8mm, 60mm)
                 }}
                 join((stile$, rail$), infill$, grooved, through_grooved, butted)"
            ));
        }
    }
}
