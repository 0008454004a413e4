//! The number of a cut, in its tool's colour and shape.

use super::{Figure, Font, Hue, Ink, Rect, Spot};

pub const HEIGHT: f64 = 15.0;

pub fn size(text: &str) -> Spot {
    [HEIGHT.max(Font::Digits.width(text) + 6.0), HEIGHT]
}

pub fn draw(figure: &mut Figure, centre: Spot, text: &str, hue: Hue) {
    let rect = Rect::around(centre, size(text));
    let ([left, top], [right, bottom], [x, y]) = (rect.low, rect.high, centre);
    let ink = Ink::Badge(hue);
    match hue.0 {
        0 if right - left <= HEIGHT => figure.disc(centre, HEIGHT / 2.0, ink),
        0 => {
            let corner = |index: i32| {
                let bearing = f64::from(index - index / 7) * std::f64::consts::PI / 6.0;
                let (sin, cos) = libm::sincos(bearing);
                let centre = if index < 7 { right - HEIGHT / 2.0 } else { left + HEIGHT / 2.0 };
                [centre + sin * HEIGHT / 2.0, y - cos * HEIGHT / 2.0]
            };
            figure.polygon((0..14).map(corner).collect::<Vec<_>>(), ink);
        }
        1 => figure.polygon(rect.grown(-0.5).corners(), ink),
        shape => {
            // How far in the top and the bottom corners are, on the left and on the right.
            let [a, b, c, d] = match shape {
                2 => [3.5, 3.5, 3.5, 3.5],
                3 => [5.0, 5.0, 0.0, 0.0],
                4 => [0.0, 0.0, 5.0, 5.0],
                5 => [5.0, 0.0, 5.0, 0.0],
                6 => [0.0, 5.0, 0.0, 5.0],
                7 => [5.0, 0.0, 0.0, 5.0],
                8 => [0.0, 5.0, 5.0, 0.0],
                9 => [5.0, 0.0, 0.0, 0.0],
                10 => [0.0, 5.0, 0.0, 0.0],
                11 => [0.0, 0.0, 5.0, 0.0],
                12 => [0.0, 0.0, 0.0, 5.0],
                _ => [5.5, 5.5, 5.5, 5.5],
            };
            let half = (right - left) / 2.0;
            let corners = [(-1.0, a, top), (1.0, b, top), (1.0, 0.0, y)].into_iter();
            let corners = corners.chain([(1.0, c, bottom), (-1.0, d, bottom), (-1.0, 0.0, y)]);
            let corners = corners.map(|(side, inset, y)| [x + side * (half - inset), y]);
            figure.polygon(corners.collect::<Vec<_>>(), ink);
        }
    }

    if !text.is_empty() {
        figure.centred(centre, text, Font::Digits, false);
    }
}
