//! The layouts at full size, as DXF of release 12, which every CAD and CAM program reads.

use std::fmt::Display;

use itertools::Itertools;

use super::Subject;
use super::booklet::{Action, Booklet, Layout};
use super::words::decimal;
use crate::design::{Design, ToolId};
use crate::plan::Mouth;
use crate::units::{Length, Unit};

/// Each with its number in AutoCAD's palette.
const LAYERS: [(&str, u8); 8] = [
    ("STOCK", 8),
    ("PARTS", 7),
    ("OFFCUTS", 3),
    ("DEFECTS", 1),
    ("CHANNELS", 4),
    ("HOLES", 4),
    ("LABELS", 7),
    ("NUMBERS", 8),
];
const TOOL_COLOURS: [u8; 5] = [5, 30, 6, 94, 12];
/// In nanometres, as are all lengths until they are written.
const GAP: f64 = 120e6;
const TEXT_HEIGHT: f64 = 24e6;

struct Writer {
    text: String,
    unit: Unit,
    /// Where the near edge of the layout being written lies.
    level: f64,
}

/// Drawing A has its corner at the origin, and the others lie below it.
pub fn dxf(subject: Subject) -> String {
    let (booklet, unit) = (subject.booklet(), subject.design.unit);
    let mut out = Writer { text: String::new(), unit, level: 0.0 };
    let (code, is_metric) = match unit {
        Unit::Inch => (1, 0),
        Unit::Millimetre => (4, 1),
        Unit::Centimetre => (5, 1),
    };
    out.section("HEADER", |out| {
        out.pairs(&[(9, &"$ACADVER"), (1, &"AC1009"), (9, &"$DWGCODEPAGE"), (3, &"ANSI_1252")]);
        out.pairs(&[(9, &"$INSUNITS"), (70, &code), (9, &"$MEASUREMENT"), (70, &is_metric)]);
    });
    out.section("TABLES", |out| out.tables(&booklet));
    out.section("ENTITIES", |out| {
        for (index, layout) in booklet.layouts.iter().enumerate() {
            if index > 0 {
                out.level -= layout.bought.size[1].to_nm() + GAP;
            }
            out.layout(&booklet, layout);
        }
    });
    out.pairs(&[(0, &"EOF")]);
    out.text
}

/// A layer's name has at most 31 capitals, digits and underscores.
fn cut_layer(design: &Design, tool: ToolId) -> String {
    let tool = &design.tools[tool];
    let is_plain = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let is_fit = tool.name.len() <= 26 && tool.name.chars().all(is_plain);
    format!("CUTS_{}", if is_fit { &tool.name } else { tool.kind.name() }).to_ascii_uppercase()
}

/// Text with nothing in it that a reader would take for a command or a line break.
fn escaped(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit).map(char::from) {
        Ok(plain @ ' '..='~') if !"\\%^".contains(plain) => plain.to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.encode_utf16().map(unit).collect()
}

impl Writer {
    fn pairs(&mut self, pairs: &[(u16, &dyn Display)]) {
        self.text.extend(pairs.iter().map(|(code, value)| format!("{code:>3}\r\n{value}\r\n")));
    }

    fn section(&mut self, name: &str, contents: impl FnOnce(&mut Self)) {
        self.pairs(&[(0, &"SECTION"), (2, &name)]);
        contents(self);
        self.pairs(&[(0, &"ENDSEC")]);
    }

    fn tables(&mut self, booklet: &Booklet) {
        self.pairs(&[(0, &"TABLE"), (2, &"LTYPE"), (70, &1), (0, &"LTYPE"), (2, &"CONTINUOUS")]);
        self.pairs(&[(70, &0), (3, &"Solid"), (72, &65), (73, &0), (40, &0), (0, &"ENDTAB")]);
        let strokes = booklet.layouts.iter().flat_map(|layout| &layout.strokes);
        let cuts = strokes.filter(|stroke| matches!(stroke.action, Action::Through(_)));
        let tools = cuts.map(|stroke| stroke.tool).unique();
        let tools = tools.map(|tool| cut_layer(booklet.design, tool)).unique();
        let layers = LAYERS.into_iter().map(|(name, colour)| (name.to_owned(), colour));
        let layers = layers.chain(tools.zip(TOOL_COLOURS.into_iter().cycle())).collect_vec();
        self.pairs(&[(0, &"TABLE"), (2, &"LAYER"), (70, &layers.len())]);
        for (name, colour) in &layers {
            self.pairs(&[(0, &"LAYER"), (2, name), (70, &0), (62, colour), (6, &"CONTINUOUS")]);
        }
        self.pairs(&[(0, &"ENDTAB")]);
    }

    fn layout(&mut self, booklet: &Booklet, layout: &Layout) {
        let bought = layout.bought;
        let [length, width, _] = bought.size.map(Length::to_nm);
        self.rectangle("STOCK", [[0.0, length], [0.0, width]]);
        let names = booklet.names(layout.stock.iter().copied());
        let heading = format!("{}: {} ({names})", layout.letter, booklet.heading(layout));
        let at = [length / 2.0, width + 1.5 * TEXT_HEIGHT];
        self.label("LABELS", &heading, at, [length, f64::MAX]);
        for defect in &booklet.design.stock[bought.offer].defects {
            self.rectangle("DEFECTS", [defect.x, defect.y].map(|span| span.map(Length::to_nm)));
        }
        layout.keeps.iter().for_each(|keep| self.rectangle("OFFCUTS", keep.spans));
        for made in &bought.parts {
            self.polygon("PARTS", &made.body.outline([0, 1]));
            let ([x, y, _], [across, up, _]) = (made.body.centre(), made.body.extent());
            let label = format!("{} {}", booklet.call(made), booklet.size(bought, made.size));
            self.label("LABELS", &label, [x, y], [across, up]);
        }
        for (index, stroke) in layout.strokes.iter().enumerate() {
            let [from, to] = stroke.line;
            match stroke.action {
                Action::Through(_) => {
                    self.pairs(&[(0, &"LINE"), (8, &cut_layer(booklet.design, stroke.tool))]);
                    self.point(10, from);
                    self.point(11, to);
                }
                Action::Hollow(_, recess) => match recess.mouth {
                    Mouth::Hole { diameter, .. } if recess.into.axis() == 2 => {
                        self.pairs(&[(0, &"CIRCLE"), (8, &"HOLES")]);
                        self.point(10, from);
                        self.pairs(&[(40, &self.length(diameter.to_nm() / 2.0))]);
                    }
                    ref mouth => {
                        let is_hole = matches!(mouth, Mouth::Hole { .. });
                        let layer = if is_hole { "HOLES" } else { "CHANNELS" };
                        self.polygon(layer, &stroke.hollow([0, 1]).unwrap_or_default());
                    }
                },
            }
            let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
            self.label("NUMBERS", &(index + 1).to_string(), middle, [f64::MAX, TEXT_HEIGHT]);
        }
    }

    fn length(&self, nanometres: f64) -> f64 {
        decimal(nanometres / self.unit.size().to_nm(), 6)
    }

    fn point(&mut self, code: u16, [x, y]: [f64; 2]) {
        let [x, y] = [x, y + self.level].map(|along| self.length(along));
        self.pairs(&[(code, &x), (code + 10, &y), (code + 20, &0)]);
    }

    fn rectangle(&mut self, layer: &str, [[left, right], [near, far]]: [[f64; 2]; 2]) {
        self.polygon(layer, &[[left, near], [right, near], [right, far], [left, far]]);
    }

    fn polygon(&mut self, layer: &str, corners: &[[f64; 2]]) {
        if corners.is_empty() {
            return;
        }
        self.pairs(&[(0, &"POLYLINE"), (8, &layer), (66, &1), (10, &0), (20, &0), (30, &0)]);
        self.pairs(&[(70, &1)]);
        for &corner in corners {
            self.pairs(&[(0, &"VERTEX"), (8, &layer)]);
            self.point(10, corner);
        }
        self.pairs(&[(0, &"SEQEND"), (8, &layer)]);
    }

    /// Text around `centre`, along the longer side of `room` and small enough to fit it.
    fn label(&mut self, layer: &str, text: &str, centre: [f64; 2], room: [f64; 2]) {
        const LONGEST: usize = 120;
        let is_upright = room[1] > room[0] && room[1] < f64::MAX;
        let [along, across] = if is_upright { [room[1], room[0]] } else { room };
        let text: String = text.chars().take(LONGEST).collect();
        let height = TEXT_HEIGHT.min(across / 2.0).min(along / text.chars().count() as f64);
        self.pairs(&[(0, &"TEXT"), (8, &layer)]);
        self.point(10, centre);
        self.pairs(&[(40, &self.length(height)), (1, &escaped(&text))]);
        self.pairs(&[(50, &if is_upright { 90 } else { 0 }), (72, &1)]);
        self.point(11, centre);
        self.pairs(&[(73, &2)]);
    }
}
