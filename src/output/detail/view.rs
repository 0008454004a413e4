//! A part as seen square on to one of its sides.

use itertools::Itertools;

use super::callout::Sighting;
use super::ordinates::{self, Ordinate};
use super::ruler::Ruler;
use crate::base::geometry::{Axis, Point, Side, Size, Turn};
use crate::base::units::{Length, Unit};
use crate::design::placement::{Frame, TOUCH};
use crate::output::drawing::{Figure, Font, Ink, Rect, Room, Shade, Spot, around};
use crate::output::model::Carving;
use crate::output::picture::{Sight, joined};
use crate::output::report::side_noun;
use crate::output::words;

/// For the name of the side on the left.
const LEFT: f64 = 32.0;
/// All that a view needs across the page, besides the part.
pub const MARGINS: f64 = LEFT + ordinates::BESIDE;
/// The size of the ring around a letter.
pub const TAG: f64 = 14.0;
/// Of more equal features than this in one view, only the first and the last have a letter.
const MOST_TAGS: usize = 6;

pub struct View {
    pub side: Side,
    /// Across the page, and up or down it.
    pub axes: [Axis; 2],
    size: Size,
    /// The sizes to give along each of the two axes, in ascending order.
    stations: [Vec<Length>; 2],
    tags: Vec<(String, Point)>,
    bands: Vec<[Point; 2]>,
    /// The side of the part that shows, if one does.
    pub show: Option<Side>,
}

/// Where a view is on the page.
struct Projection<'a> {
    ruler: &'a Ruler,
    bounds: Rect,
    /// From the blank to the viewer.
    frame: Frame,
}

impl Projection<'_> {
    /// Of a point in the viewer's frame.
    fn spot(&self, at: Point) -> Spot {
        [
            self.bounds.low[0] + self.ruler.place(at[0]),
            self.bounds.high[1] - at[1] * self.ruler.scale,
        ]
    }

    /// Of a point of the blank.
    fn of(&self, at: Point) -> Spot {
        self.spot(self.frame.point(at))
    }
}

impl View {
    pub fn new(side: Side, size: Size) -> Self {
        let mut axes = [(side.axis() + 1) % 3, (side.axis() + 2) % 3];
        axes.sort_unstable_by_key(|&axis| (axis == 2, -size[axis], axis));
        let stations = axes.map(|axis| vec![Length::ZERO, size[axis]]);
        Self { side, axes, size, stations, tags: Vec::new(), bands: Vec::new(), show: None }
    }

    pub fn add(&mut self, sighting: &Sighting, letter: &str) {
        for (stations, axis) in self.stations.iter_mut().zip(self.axes) {
            for at in sighting.points.iter().map(|at| Length::nearest(at[axis])) {
                let is_new = stations.iter().all(|&known| (known - at).abs().to_nm() > TOUCH);
                if is_new && (Length::ZERO..self.size[axis]).contains(&at) {
                    stations.insert(stations.partition_point(|&known| known < at), at);
                }
            }
        }
        self.bands.extend(sighting.band);
        self.tags.extend(sighting.anchor.map(|at| (letter.to_owned(), at)));
    }

    /// The side of the blank that is at the top of the view.
    fn top(&self) -> Side {
        self.side.cross(Side::new(self.axes[0], true))
    }

    /// A scale that one of the views `above` has already is not given again.
    pub fn draw(&self, carving: &Carving, ruler: &Ruler, unit: Unit, above: &[Self]) -> Figure {
        let shows = match self.show {
            Some(show) if show == self.side => ", which shows",
            Some(show) if show == self.side.opposite() => ", behind the show face",
            _ => "",
        };
        let name = words::sentence(side_noun(self.side)) + shows;
        let remark = format!("{} at the top", side_noun(self.top()));
        let title = Font::Strong.width(&name) + 8.0;
        let mut figure =
            Figure::new((ruler.width() + MARGINS).max(title + Font::Note.width(&remark)));
        figure.text([0.0, 11.0], name, Font::Strong);
        figure.text([title, 11.5], remark, Font::Note);

        let height = self.size[self.axes[1]].to_nm() * ruler.scale;
        let is_crowded = self.stations[1].len() > ordinates::MOST_BESIDE;
        let past = ordinates::overhang(if is_crowded { 2 } else { self.stations[1].len() }, height);
        let top = 20.0 + past.max(if self.tags.is_empty() { 0.0 } else { TAG + 7.0 });
        let bounds = Rect { low: [LEFT, top], high: [LEFT + ruler.width(), top + height] };
        let turn = Turn::new(Side::new(self.axes[0], true), self.top()).inverse();
        let projection = Projection { ruler, bounds, frame: Frame::laid(turn, self.size) };

        let lines = wood(&mut figure, carving, &projection);
        let bands = self.bands.iter().map(|ends| ends.map(|at| projection.of(at)).to_vec());
        figure.lines(bands.collect(), Ink::Edging(0));
        ruler
            .breaks()
            .for_each(|at| zigzag(&mut figure, projection.spot([at, 0.0, 0.0])[0], bounds));
        let left = Side::new(self.axes[0], false).name();
        figure.centred([LEFT / 2.0 - 2.0, bounds.centre()[1]], left, Font::Note, false);
        self.letter(&mut figure, &projection, &lines);

        let scale = |which: usize| {
            let axis = self.axes[which];
            let stations = self.stations[which].iter().map(|&length| {
                let place = projection.of([length.to_nm(); 3])[which];
                Ordinate::new(unit, length, place, length == self.size[axis])
            });
            stations.collect_vec()
        };
        let mut down = scale(1);
        if is_crowded {
            down.drain(1..down.len() - 1);
        }
        if self.top().is_high() {
            down.reverse();
        }
        ordinates::beside(&mut figure, bounds, &down);

        let has_it = |other: &Self| {
            other.axes[0] == self.axes[0]
                && self.stations[0].iter().all(|at| other.stations[0].contains(at))
        };
        if !above.iter().any(has_it) || self.stations[0].len() > 2 && !self.tags.is_empty() {
            ordinates::below(&mut figure, bounds, &scale(0));
        }
        if is_crowded {
            ordinates::list(&mut figure, "Across it", &scale(1));
        }
        figure.height += 4.0;
        figure
    }

    /// Rings each feature's letter near it, on the part or just above it.
    fn letter(&self, figure: &mut Figure, projection: &Projection, paths: &[Vec<Spot>]) {
        let Rect { low, high } = projection.bounds;
        let page = Rect { low: [low[0] - 1.0, low[1] - TAG - 7.0], high: [high[0] + 1.0, high[1]] }
            .corners();
        let mut words = Room::default();
        let mut lines = Room::default();
        for (&from, &to) in paths.iter().flat_map(|path| path.iter().tuple_windows()) {
            lines.rule([from, to], None);
        }

        let runs = self.tags.chunk_by(|one, next| one.0 == next.0);
        let tags = runs.flat_map(|run| {
            let stride = if run.len() > MOST_TAGS { run.len() - 1 } else { 1 };
            run.iter().step_by(stride)
        });
        let mut rings = Figure::new(figure.width);
        for (letter, at) in tags {
            let anchor = projection.of(*at);
            let rect = |centre: &Spot| Rect::around(*centre, [TAG + 1.0; 2]);
            let overhead = [0.0, 17.0, -17.0, 34.0, -34.0]
                .map(|by| [anchor[0] + by, low[1] - TAG / 2.0 - 5.0]);
            let is_open =
                |centre: &Spot| rect(centre).is_within(&page) && words.is_free(&rect(centre), None);
            let mut open = around(anchor).take(60).chain(overhead).filter(is_open);
            let clear = open.clone().find(|centre| lines.is_free(&rect(centre), None));
            let Some(centre) = clear.or_else(|| open.next()) else { continue };

            figure.line([centre, anchor], Ink::Leader);
            figure.disc(anchor, 1.2, Ink::Dot);
            rings.disc(centre, TAG / 2.0, Ink::Paper);
            rings.centred(centre, letter, Font::Name, false);
            words.take(rect(&centre));
        }
        figure.place(rings, [0.0; 2]);
    }
}

/// Draws the part, darker where it is cut back, and gives the lines that are in sight.
fn wood(figure: &mut Figure, carving: &Carving, projection: &Projection) -> Vec<Vec<Spot>> {
    let sight = Sight::new([(carving, projection.frame)]);
    let ring = |corners: &[Point]| corners.iter().map(|&at| projection.spot(at)).collect_vec();
    let nearest = sight.bounds()[1][2] - TOUCH;
    let faces = sight.faces(0);
    let (level, sunk): (Vec<_>, Vec<_>) =
        faces.iter().partition(|face| face.corners.iter().all(|at| at[2] > nearest));
    figure.area(level.iter().map(|face| ring(&face.corners)).collect(), Ink::Wood(Shade::Light));
    figure.area(sunk.iter().map(|face| ring(&face.corners)).collect(), Ink::Wood(Shade::Middle));

    let mut lines = sight.lines(0, 0.0);
    let mut mouths = Vec::new();
    for bore in &carving.bores {
        let open = bore.mouths.iter().map(|mouth| mouth.moved(&projection.frame));
        let open = open.filter(|mouth| mouth.normal[2] > 0.1).collect_vec();
        mouths.extend(open.iter().map(|mouth| ring(&mouth.corners)));
        if open.is_empty() {
            let is_facing = |normal: Point| projection.frame.direction(normal)[2] > 1e-6;
            let edges = bore.surface().edges.iter();
            let outline =
                edges.filter(|edge| is_facing(edge.normals[0]) != is_facing(edge.normals[1]));
            lines.hidden.extend(outline.map(|edge| edge.ends.map(|at| projection.frame.point(at))));
        }
    }
    figure.area(mouths, Ink::Wood(Shade::Dark));

    let flat =
        |lines: Vec<[Point; 2]>| lines.into_iter().map(|line| line.map(|at| projection.spot(at)));
    let seen = joined(flat(lines.seen), &[]);
    figure.lines(joined(flat(lines.hidden), &seen), Ink::Hidden);
    figure.lines(seen.clone(), Ink::Outline);
    seen
}

/// A gap right across the view, where some of the part is left out.
fn zigzag(figure: &mut Figure, middle: f64, view: Rect) {
    let [top, bottom] = [view.low[1] - 3.0, view.high[1] + 3.0];
    let level = view.centre()[1];
    let bends = [
        [0.0, top],
        [0.0, level - 5.0],
        [3.0, level - 2.0],
        [-3.0, level + 2.0],
        [0.0, level + 5.0],
        [0.0, bottom],
    ];
    let [left, right] = [-2.5, 2.5].map(|by| bends.map(|[x, y]| [middle + by + x, y]).to_vec());
    let gap = left.iter().chain(right.iter().rev()).copied().collect();
    figure.area(vec![gap], Ink::Faint(Shade::Light));
    figure.lines(vec![left, right], Ink::Leader);
}
