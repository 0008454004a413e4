//! One step of the assembly: what is there already, and what is added, drawn apart and named.

use itertools::Itertools;

use super::camera::Camera;
use super::{Lens, Painted, Sight, joined, paint};
use crate::base::geometry::{Point, step};
use crate::design::placement::Frame;
use crate::output::drawing::{Figure, Font, Ink, Rect, Room, Spot, around};
use crate::output::model::{Facet, Standing, bounds, mean};

/// Around the pieces, for their names.
const MARGIN: Spot = [26.0, 16.0];

#[derive(Default)]
pub struct Exploded {
    pub pieces: Vec<Shown>,
    /// The way that each added thing is drawn out.
    pub directions: Vec<Point>,
    /// From where a joint is drawn to where it closes.
    pub guides: Vec<[Point; 2]>,
    /// Each with the indices of the pieces that it may point at.
    pub names: Vec<(String, Vec<usize>)>,
}

pub struct Shown {
    pub place: Standing,
    /// From where it ends up.
    pub offset: Point,
    pub is_new: bool,
}

impl Exploded {
    /// It is as wide as a phone, and so serves paper and both kinds of screen.
    pub const SIZE: Spot = [340.0, 270.0];

    pub fn figure(&self) -> Figure {
        let [low, high] = bounds(self.pieces.iter().flat_map(|piece| piece.place.corners()));
        let camera = Camera::facing(step(high, low, -1.0), &self.directions);
        let view = camera.frame();
        let sight = Sight::new(self.pieces.iter().map(|Shown { place, offset, .. }| {
            let frame = Frame { origin: step(place.frame.origin, *offset, 1.0), ..place.frame };
            (&*place.carving, frame.within(&view))
        }));

        // One or two things that are added to a whole need less room than a heap of parts.
        let is_simple = self.directions.len() < 3 && self.pieces.iter().any(|piece| !piece.is_new);
        let size = [Self::SIZE[0], Self::SIZE[1] * if is_simple { 0.78 } else { 1.0 }];
        let room = Rect { low: MARGIN, high: [0, 1].map(|axis| size[axis] - MARGIN[axis]) };
        let lens = Lens::fitting(sight.bounds(), room);
        let mut figure = Figure::new(Self::SIZE[0]);
        figure.height = lens.spot(sight.bounds()[0])[1] + MARGIN[1];
        let painted = paint(&mut figure, &sight, lens, &|piece| !self.pieces[piece].is_new);

        let guides = self.guides.iter().flat_map(|line| sight.trace(line.map(|at| view.point(at))));
        figure.lines(joined(guides.map(|line| line.map(|at| lens.spot(at))), &[]), Ink::Guide);
        self.name(&mut figure, &painted, lens);
        figure.centred(
            [figure.width / 2.0, figure.height + 6.0],
            camera.caption(),
            Font::Note,
            false,
        );
        figure.height += 14.0;
        figure
    }

    /// Puts each name as near its piece as it can be, clear of the others and if it can of all lines.
    fn name(&self, figure: &mut Figure, painted: &Painted, lens: Lens) {
        let page = Rect { low: [0.0; 2], high: [figure.width, figure.height] }.corners();
        let mut words = Room::default();
        let mut lines = Room::default();
        for (&from, &to) in painted.lines.iter().flat_map(|path| path.iter().tuple_windows()) {
            lines.rule([from, to], None);
        }

        let anchors = self.names.iter().filter_map(|(name, pieces)| {
            let faces = pieces.iter().filter_map(|&piece| painted.largest[piece].as_ref());
            let seen = |face: &Facet| face.area() * face.normal[2];
            let face = faces.max_by(|a, b| seen(a).total_cmp(&seen(b)))?;
            Some((name, lens.spot(mean(face.corners.iter().copied()))))
        });
        let anchors = anchors.collect_vec();
        anchors.iter().for_each(|&(_, anchor)| words.take(Rect::around(anchor, [2.0; 2])));

        let mut tags = Figure::new(figure.width);
        for (name, anchor) in anchors {
            let name = Font::Size.shortened(name, 130.0);
            let size = [Font::Size.width(&name) + 6.0, 14.0];
            // A wide name goes farther out to the side than up or down.
            let stretch = |[x, y]: Spot| {
                let aside = (x - anchor[0]) / libm::hypot(x - anchor[0], y - anchor[1]);
                Rect::around([x + aside * (size[0] - size[1]) / 2.0, y], size)
            };
            let is_open =
                |rect: &Rect| rect.is_within(&page) && words.is_free(&rect.grown(1.5), None);
            let mut open = around(anchor).map(stretch).filter(is_open);
            let clear = open.clone().take(48).find(|rect| lines.is_free(rect, None));
            let Some(rect) = clear.or_else(|| open.next()) else { continue };

            figure.line([rect.centre(), anchor], Ink::Leader);
            figure.disc(anchor, 1.6, Ink::Dot);
            tags.polygon(rect.corners(), Ink::Paper);
            tags.centred(rect.centre(), name, Font::Size, false);
            words.take(rect);
            words.rule([rect.centre(), anchor], None);
        }
        figure.place(tags, [0.0; 2]);
    }
}
