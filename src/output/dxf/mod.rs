//! The layouts at full size, for CAD and CAM programs.

mod file;
mod workings;

use itertools::Itertools;

use self::file::{File, Layer, Spot, fitted};
use super::Subject;
use super::booklet::{Action, Booklet, CuttingDiagram};
use crate::base::units::Length;
use crate::design::{Design, ToolId};
use crate::plan::Mouth;

/// Each with its number in AutoCAD's palette.
const LAYERS: [(&str, u8); 9] = [
    ("STOCK", 8),
    ("PARTS", 7),
    ("OFFCUTS", 3),
    ("DEFECTS", 1),
    ("CHANNELS", 4),
    ("HOLES", 4),
    (workings::LAYER, 4),
    ("LABELS", 7),
    ("NUMBERS", 8),
];
const TOOL_COLOURS: [u8; 5] = [5, 30, 6, 94, 12];
/// In nanometres, as are all lengths until they are written.
const GAP: f64 = 120e6;
const TEXT_HEIGHT: f64 = 24e6;

/// One layout, in its place below the others.
struct Placed<'a> {
    file: &'a mut File,
    booklet: &'a Booklet<'a>,
    /// Where its near edge lies.
    level: f64,
}

/// Drawing A has its corner at the origin, and the others lie below it.
pub fn dxf(subject: Subject) -> String {
    let booklet = &subject.booklet();
    let sizes = booklet.layouts.iter().map(|layout| layout.bought.size.map(Length::to_nm));
    let drops = sizes.clone().skip(1).scan(0.0, |level, [_, width, _]| {
        *level -= width + GAP;
        Some(*level)
    });
    let levels = [0.0].into_iter().chain(drops).collect_vec();

    let right = sizes.clone().map(|[length, ..]| length).fold(GAP, f64::max);
    let top = sizes.map(|[_, width, _]| width).next().unwrap_or_default() + GAP;
    let view = [[0.0, levels[levels.len() - 1]], [right, top]];

    File::write(subject.design.unit, &layers(booklet), view, |file| {
        for (layout, &level) in booklet.layouts.iter().zip(&levels) {
            let mut sheet = Placed { file, booklet, level };
            sheet.wood(layout);
            sheet.strokes(layout);
        }
    })
}

fn layers(booklet: &Booklet) -> Vec<Layer> {
    let strokes = booklet.layouts.iter().flat_map(|layout| &layout.strokes);
    let cuts = strokes.filter(|stroke| matches!(stroke.action, Action::Through(_)));
    let tools = cuts.map(|stroke| stroke.tool).unique();
    let tools = tools.map(|tool| cut_layer(booklet.design, tool)).unique();

    let layers = LAYERS.into_iter().map(|(name, colour)| (name.to_owned(), colour));
    let layers = layers.chain(tools.zip(TOOL_COLOURS.into_iter().cycle()));
    layers.map(|(name, colour)| Layer { name, colour }).collect()
}

/// A layer's name has at most 31 capitals, digits and underscores.
fn cut_layer(design: &Design, tool: ToolId) -> String {
    let tool = &design.tools[tool];
    let is_plain = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let is_fit = tool.name.len() <= 26 && tool.name.chars().all(is_plain);
    format!("CUTS_{}", if is_fit { &tool.name } else { tool.kind.name() }).to_ascii_uppercase()
}

impl Placed<'_> {
    fn wood(&mut self, layout: &CuttingDiagram) {
        let booklet = self.booklet;
        let bought = layout.bought;
        let [length, width, _] = bought.size.map(Length::to_nm);
        self.rectangle("STOCK", [[0.0, length], [0.0, width]]);

        let names = booklet.names(layout.stock.iter().copied());
        let heading = format!("{}: {} ({names})", layout.letter, booklet.heading(layout));
        let above = [length / 2.0, width + 1.5 * TEXT_HEIGHT];
        self.label("LABELS", &fitted(&heading, ""), above, [length, 2.0 * TEXT_HEIGHT]);

        for defect in bought.defects(booklet.design) {
            self.rectangle("DEFECTS", [defect.x, defect.y].map(|span| span.map(Length::to_nm)));
        }
        layout.keeps.iter().for_each(|keep| self.rectangle("OFFCUTS", keep.spans));

        for billet in &bought.billets {
            self.polygon("PARTS", &billet.body.outline([0, 1]));
            let ([x, y, _], [across, up, _]) = (billet.body.centre(), billet.body.extent());
            let size = format!(" {}", booklet.size(bought, billet.body.size()));
            let name = format!("{}: {}", billet.name, booklet.made_from(bought, billet));
            let label = fitted(&name, &size);
            self.label("LABELS", &label, [x, y], [across, up]);
        }

        for made in bought.sawn_parts() {
            self.polygon("PARTS", &made.body.outline([0, 1]));
            self.workings(made);
            let [x, y, _] = made.body.centre();
            let [across, up, _] = made.body.extent();
            let size = format!(" {}", booklet.size(bought, made.size));
            self.label("LABELS", &fitted(booklet.call(made), &size), [x, y], [across, up]);
        }
    }

    fn strokes(&mut self, layout: &CuttingDiagram) {
        for (index, stroke) in layout.strokes.iter().enumerate() {
            let [from, to] = stroke.line;
            match stroke.action {
                Action::Through(_) => {
                    let line = stroke.line.map(|spot| lowered(spot, self.level));
                    self.file.line(&cut_layer(self.booklet.design, stroke.tool), line);
                    let middle = [0, 1].map(|axis| from[axis].midpoint(to[axis]));
                    self.label("NUMBERS", &(index + 1).to_string(), middle, [GAP, TEXT_HEIGHT]);
                }
                Action::Hollow(_, recess) => match recess.mouth {
                    Mouth::Hole { diameter, .. } if recess.into.axis() == 2 => {
                        let centre = lowered(from, self.level);
                        self.file.circle("HOLES", centre, diameter.to_nm() / 2.0);
                    }
                    ref mouth => {
                        let is_hole = matches!(mouth, Mouth::Hole { .. });
                        let layer = if is_hole { "HOLES" } else { "CHANNELS" };
                        self.polygon(layer, &stroke.hollow([0, 1]).unwrap_or_default());
                    }
                },
            }
        }
    }

    fn rectangle(&mut self, layer: &str, [[left, right], [near, far]]: [[f64; 2]; 2]) {
        self.polygon(layer, &[[left, near], [right, near], [right, far], [left, far]]);
    }

    fn polygon(&mut self, layer: &str, corners: &[Spot]) {
        self.file.polygon(layer, corners.iter().map(|&corner| lowered(corner, self.level)));
    }

    /// Text around `centre`, along the longer side of `room` and small enough to fit it.
    fn label(&mut self, layer: &str, text: &str, centre: Spot, room: [f64; 2]) {
        let is_upright = room[1] > room[0];
        let [along, across] = if is_upright { [room[1], room[0]] } else { room };
        let height = TEXT_HEIGHT.min(across / 2.0).min(along / text.chars().count() as f64);
        self.file.text(layer, text, lowered(centre, self.level), height, is_upright);
    }
}

fn lowered([x, y]: Spot, level: f64) -> Spot {
    [x, y + level]
}
