//! Figures as SVG: alone in a file, or within the report.

use itertools::Itertools;

use super::Subject;
use super::drawing::{self, Colour, Figure, Font, Frame, Ink, Mark, Spot};
use super::markup::Markup;
use super::words::decimal;

const MARGIN: f64 = 20.0;
/// Labels are placed by the widths of the first, and the others are about as wide or narrower.
const FAMILIES: &str = "'DejaVu Sans Condensed',Arial,Helvetica,Roboto,sans-serif";

/// The picked plan's layouts, one below another.
pub fn svg(subject: Subject) -> String {
    let booklet = subject.booklet();
    let mut page = Figure::new(Frame::WIDE.width + 2.0 * MARGIN);
    page.height = MARGIN / 2.0;
    for layout in &booklet.layouts {
        page.stack(drawing::captioned(&booklet, layout, Frame::WIDE), MARGIN);
        page.height += MARGIN / 2.0;
    }

    let [width, height] = [page.width, page.height].map(|side| decimal(side, 1));
    let mut markup = Markup::default();
    let attributes: [(_, &dyn std::fmt::Display); 4] = [
        ("xmlns", &"http://www.w3.org/2000/svg"),
        ("width", &width),
        ("height", &height),
        ("viewBox", &format!("0 0 {width} {height}")),
    ];

    markup.with("svg.figure", &attributes, |markup| {
        markup.leaf("title", subject.title);
        markup.nest("style", |markup| markup.trusted(&styles()));
        definitions(markup);
        markup.void("rect", &[("width", &width), ("height", &height), ("fill", &"#fff")]);
        marks(markup, &page);
    });
    markup.finish()
}

/// The rules for every ink and font.
pub fn styles() -> String {
    let inks = Ink::all().map(|ink| {
        let pen = ink.pen();
        let paint = |colour: Option<Colour>| colour.map_or("none".into(), |c| c.to_string());
        let fill = if ink == Ink::Waste { "url(#waste)".into() } else { paint(pen.fill) };
        let dash = pen.dash.map(|[on, off]| format!(";stroke-dasharray:{on} {off}"));
        let stroke = paint(pen.stroke);
        let dash = dash.unwrap_or_default();
        format!(".figure .{ink}{{fill:{fill};stroke:{stroke};stroke-width:{}{dash}}}\n", pen.width)
    });
    let fonts = Font::ALL.map(|font| {
        let size = font.size();
        let colour = font.colour();
        let weight = if font.is_bold() { 700 } else { 400 };
        format!(".figure .{font}{{font-size:{size}px;font-weight:{weight};fill:{colour}}}\n")
    });
    let all = format!(
        ".figure{{font-family:{FAMILIES};stroke-linejoin:round}}\n\
        .figure .centred{{text-anchor:middle}}\n"
    );
    [all].into_iter().chain(inks).chain(fonts).collect()
}

/// The hatching of waste, which a document needs once.
pub fn definitions(markup: &mut Markup) {
    let pitch = drawing::HATCH_PITCH;
    let [ground, line] = [Ink::Waste.pen().fill, Ink::Hatch.pen().stroke]
        .map(|colour| colour.map(|colour| colour.to_string()).unwrap_or_default());
    markup.trusted(&format!(
        "<defs><pattern id=\"waste\" width=\"{pitch}\" height=\"{pitch}\" \
        patternUnits=\"userSpaceOnUse\" patternTransform=\"rotate(45)\">\
        <rect width=\"{pitch}\" height=\"{pitch}\" fill=\"{ground}\"/>\
        <rect width=\"{}\" height=\"{pitch}\" fill=\"{line}\"/></pattern></defs>",
        Ink::Hatch.pen().width
    ));
}

/// A figure's marks, with those of each stroke in a group that gives its index.
pub fn marks(markup: &mut Markup, figure: &Figure) {
    for run in figure.marks.chunk_by(|(stroke, _), (next, _)| stroke == next) {
        let all = |markup: &mut Markup| run.iter().for_each(|(_, one)| mark(markup, one));
        match run[0].0 {
            Some(stroke) => markup.with("g", &[("data-stroke", &stroke)], all),
            None => all(markup),
        }
    }
}

fn mark(markup: &mut Markup, mark: &Mark) {
    let rounded = |at: &Spot| at.map(|along| decimal(along, 1));
    let path = |points: &[Spot], is_closed: bool| {
        let points = points.iter().map(rounded).map(|[x, y]| format!("{x} {y}")).join(" ");
        format!("M{points}{}", if is_closed { "z" } else { "" })
    };

    match mark {
        Mark::Path { points, is_closed, ink } => {
            markup.void("path", &[("class", ink), ("d", &path(points, *is_closed))]);
        }
        Mark::Paths { paths, is_closed, ink } => {
            let all: String = paths.iter().map(|points| path(points, *is_closed)).collect();
            markup.void("path", &[("class", ink), ("d", &all)]);
        }
        Mark::Disc { centre, radius, ink } => {
            let [x, y] = rounded(centre);
            markup.void("circle", &[("class", ink), ("cx", &x), ("cy", &y), ("r", radius)]);
        }
        Mark::Text { at, text, font, is_centred, is_upright } => {
            let [x, y] = rounded(at);
            let element = format!("text.{font}{}", if *is_centred { " centred" } else { "" });
            let turn = format!("rotate(-90 {x} {y})");
            let attributes: [(_, &dyn std::fmt::Display); 3] =
                [("x", &x), ("y", &y), ("transform", &turn)];
            let attributes = &attributes[..if *is_upright { 3 } else { 2 }];
            markup.with(&element, attributes, |markup| markup.text(text));
        }
    }
}
