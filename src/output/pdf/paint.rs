//! Figures as the pages of a PDF.

use std::io;

use itertools::Itertools;
use krilla::Document;
use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point, Transform};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, FillRule, LineJoin, Paint, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{self, GlyphId, KrillaGlyph, TextDirection};

use super::SCALE;
use crate::output::drawing::{Colour, Figure, Font, HATCH_PITCH, Ink, Mark, Rect, Spot, font_file};

pub fn document(title: &str, pages: &[Figure]) -> io::Result<Vec<u8>> {
    let failed = |why: &str| io::Error::other(format!("the PDF could not be made: {why}"));
    let font = |is_bold| text::Font::new(font_file(is_bold).into(), 0).ok_or(failed("no font"));
    let fonts = [font(false)?, font(true)?];
    let mut document = Document::new();
    let metadata = Metadata::new().title(title.into()).creator("carpc".into());
    document.set_metadata(metadata.language("en".into()));

    for figure in pages {
        let [width, height] = [figure.width, figure.height].map(|side| (side * SCALE) as f32);
        let settings = PageSettings::from_wh(width, height).ok_or(failed("an empty page"))?;
        let mut page = document.start_page_with(settings);
        let mut painter = Painter { surface: page.surface(), fonts: &fonts };
        painter.surface.push_transform(&Transform::from_scale(SCALE as f32, SCALE as f32));
        figure.marks.iter().for_each(|(_, mark)| painter.mark(mark));
        painter.surface.pop();
    }

    document.finish().map_err(|error| failed(&error.to_string()))
}

struct Painter<'a> {
    surface: Surface<'a>,
    fonts: &'a [text::Font; 2],
}

fn paint(Colour(colour): Colour) -> Paint {
    let [_, red, green, blue] = colour.to_be_bytes();
    rgb::Color::new(red, green, blue).into()
}

fn fill(colour: Colour) -> Fill {
    Fill { paint: paint(colour), ..Fill::default() }
}

fn trace(builder: &mut PathBuilder, points: &[Spot]) {
    for (index, point) in points.iter().enumerate() {
        let [x, y] = point.map(|along| along as f32);
        if index == 0 { builder.move_to(x, y) } else { builder.line_to(x, y) }
    }
}

/// Whether a character is of a script whose letters join or run from the right.
fn needs_shaping(character: char) -> bool {
    matches!(character, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefe}')
}

impl Painter<'_> {
    fn mark(&mut self, mark: &Mark) {
        let mut builder = PathBuilder::new();
        match mark {
            Mark::Path { points, is_closed, ink } => {
                trace(&mut builder, points);
                if *is_closed {
                    builder.close();
                }
                let Some(path) = builder.finish() else { return };
                self.draw(&path, *ink);
                if *ink == Ink::Waste {
                    self.hatch(&path, Rect::holding(points));
                }
            }
            Mark::Paths { paths, is_closed, ink } => {
                for points in paths {
                    trace(&mut builder, points);
                    if *is_closed {
                        builder.close();
                    }
                }
                builder.finish().inspect(|path| self.draw(path, *ink));
            }
            Mark::Disc { centre, radius, ink } => {
                // The arm of the cubic curve that is nearest to a quarter of a circle.
                const ARM: f32 = 0.5523;
                let ([x, y], radius) = (centre.map(|along| along as f32), *radius as f32);
                let quarters = [[radius, 0.0], [0.0, radius], [-radius, 0.0], [0.0, -radius]];
                builder.move_to(x + radius, y);
                for ([a, b], [c, d]) in quarters.into_iter().circular_tuple_windows() {
                    let first = [a + ARM * c, b + ARM * d];
                    let second = [c + ARM * a, d + ARM * b];
                    let [x1, y1, x2, y2] =
                        [x + first[0], y + first[1], x + second[0], y + second[1]];
                    builder.cubic_to(x1, y1, x2, y2, x + c, y + d);
                }
                builder.close();
                builder.finish().inspect(|path| self.draw(path, *ink));
            }
            Mark::Text { at, text, font, is_centred, is_upright } => {
                let [x, y] = at.map(|along| along as f32);
                let left = if *is_centred { at[0] - font.width(text) / 2.0 } else { at[0] };
                if *is_upright {
                    self.surface.push_transform(&Transform::from_row(
                        0.0,
                        -1.0,
                        1.0,
                        0.0,
                        x - y,
                        x + y,
                    ));
                }
                self.text([left, at[1]], text, *font);
                if *is_upright {
                    self.surface.pop();
                }
            }
        }
    }

    fn draw(&mut self, path: &Path, ink: Ink) {
        let pen = ink.pen();
        // Bare paper takes no toner, and gives the most contrast.
        let is_bare = matches!(ink, Ink::Part | Ink::Waste);
        self.surface.set_fill(if is_bare { Some(Colour(0xffffff)) } else { pen.fill }.map(fill));

        self.surface.set_stroke(pen.stroke.map(|colour| {
            Stroke {
                paint: paint(colour),
                width: pen.width as f32,
                line_join: LineJoin::Round,
                dash: pen
                    .dash
                    .map(|dash| StrokeDash { array: dash.map(|at| at as f32).into(), offset: 0.0 }),
                ..Stroke::default()
            }
        }));
        self.surface.draw_path(path);
    }

    fn hatch(&mut self, area: &Path, bounds: Rect) {
        let ([width, height], pitch) = (bounds.size(), HATCH_PITCH * std::f64::consts::SQRT_2);
        let mut builder = PathBuilder::new();
        for index in 0..((width + height) / pitch).ceil() as u32 {
            let x = bounds.low[0] + f64::from(index) * pitch;
            trace(&mut builder, &[[x, bounds.low[1]], [x - height, bounds.high[1]]]);
        }
        let Some(lines) = builder.finish() else { return };
        self.surface.push_clip_path(area, &FillRule::NonZero);
        self.draw(&lines, Ink::Hatch);
        self.surface.pop();
    }

    /// Most text is set glyph by glyph, at just the widths that its place was worked out from.
    fn text(&mut self, [mut left, level]: Spot, text: &str, font: Font) {
        self.surface.set_stroke(None);
        self.surface.set_fill(Some(fill(font.colour())));
        let face = &self.fonts[usize::from(font.is_bold())];
        let size = font.size() as f32;

        for (is_shaped, run) in &text.chars().chunk_by(|&character| needs_shaping(character)) {
            let run = String::from_iter(run);
            let start = Point::from_xy(left as f32, level as f32);
            if is_shaped {
                self.surface.draw_text(start, face.clone(), size, &run, false, TextDirection::Auto);
            } else {
                let glyphs = run.char_indices().map(|(at, character)| {
                    let glyph = GlyphId::new(font.glyph(character).map_or(0, |(id, _)| id.into()));
                    let ems = (font.advance(character) / font.size()) as f32;
                    KrillaGlyph::new(glyph, ems, 0.0, 0.0, 0.0, at..at + character.len_utf8(), None)
                });
                let glyphs = glyphs.collect_vec();
                self.surface.draw_glyphs(start, &glyphs, face.clone(), &run, size, false);
            }

            left += font.width(&run);
        }
    }
}
