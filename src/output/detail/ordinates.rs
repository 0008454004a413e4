//! Running dimensions: a scale beside a view, with each size given from one side, as a tape reads.

use itertools::Itertools;

use crate::base::units::{Length, Unit};
use crate::output::drawing::{Figure, Font, Ink, Rect, Spot, spread};
use crate::output::words;

/// From the view to the scale, and from the scale to its figures.
const OFF: f64 = 11.0;
const JOG: f64 = 11.0;
/// The room that a figure takes, square to its line of text.
const PITCH: f64 = 12.5;
/// The most that a scale beside a view takes across the page.
pub const BESIDE: f64 = 102.0;

/// The most sizes beside a view that a page has room for.
pub const MOST_BESIDE: usize = 40;

/// A size, and where it falls along its side of the view.
pub struct Ordinate {
    place: f64,
    text: String,
    font: Font,
}

impl Ordinate {
    /// The overall size is in bold, and has the unit.
    pub fn new(unit: Unit, length: Length, place: f64, is_overall: bool) -> Self {
        let text = words::taped(unit, &[length]);
        match is_overall {
            true => Self { place, text, font: Font::Name },
            false => Self {
                place,
                text: text.trim_end_matches(unit.suffix()).trim().into(),
                font: Font::Size,
            },
        }
    }

    fn width(&self) -> f64 {
        self.font.width(&self.text)
    }
}

/// How far a scale of `count` sizes reaches past the top of a view that is so high, and its bottom.
pub fn overhang(count: usize, height: f64) -> f64 {
    ((count as f64 * PITCH - height) / 2.0).max(PITCH / 2.0)
}

/// The scale's line, and from each size's place on it a leader to where its figure is.
fn scale(figure: &mut Figure, places: &[[f64; 2]], spot: impl Fn(f64, f64) -> Spot) {
    let ends = places.first().into_iter().chain(places.last());
    let line = ends.map(|&[place, _]| spot(place, OFF)).collect_vec();
    let leaders = places.iter().map(|&[place, text]| {
        vec![
            spot(place, 3.0),
            spot(place, OFF + 2.0),
            spot(text, OFF + JOG - 3.5),
            spot(text, OFF + JOG - 1.5),
        ]
    });
    figure.lines(leaders.chain([line]).collect(), Ink::Leader);
    places.iter().for_each(|&[place, _]| figure.disc(spot(place, OFF), 1.3, Ink::Dot));
}

/// A scale to the right of `view`, with `ordinates` from the top down.
pub fn beside(figure: &mut Figure, view: Rect, ordinates: &[Ordinate]) {
    let past = overhang(ordinates.len(), view.size()[1]);
    let top = view.low[1] - past;
    let wanted = ordinates.iter().map(|it| (it.place - top, PITCH)).collect_vec();
    let levels = spread(&wanted, view.size()[1] + 2.0 * past + 0.01);
    let places =
        ordinates.iter().zip(levels).map(|(it, level)| [it.place, top + level]).collect_vec();

    scale(figure, &places, |level, out| [view.high[0] + out, level]);
    for (ordinate, [_, level]) in ordinates.iter().zip(places) {
        figure.text([view.high[0] + OFF + JOG, level], &ordinate.text, ordinate.font);
    }
    figure.height = figure.height.max(view.high[1] + past);
}

/// A scale under `view`, with `ordinates` from left to right. Figures that crowd stand on end, and
/// if even then there is no room they are listed.
pub fn below(figure: &mut Figure, view: Rect, ordinates: &[Ordinate]) {
    const MOST_JOG: f64 = 26.0;
    let room = view.high[0] + OFF + JOG - 2.0;
    let laid = |width: &dyn Fn(&Ordinate) -> f64| {
        let wanted = ordinates.iter().map(|it| (it.place, width(it))).collect_vec();
        let fits = wanted.iter().map(|&(_, width)| width).sum::<f64>() <= room;
        let middles = fits.then(|| spread(&wanted, room))?;
        Some(ordinates.iter().zip(middles).map(|(it, middle)| [it.place, middle]).collect_vec())
    };

    let is_near =
        |places: &Vec<[f64; 2]>| places.iter().all(|[place, text]| (place - text).abs() < MOST_JOG);
    let level = laid(&|it| it.width() + 9.0).filter(is_near).map(|places| (places, false));
    let Some((places, is_upright)) = level.or_else(|| Some((laid(&|_| PITCH)?, true))) else {
        figure.height = figure.height.max(view.high[1] + OFF);
        return list(figure, "Along it", ordinates);
    };

    scale(figure, &places, |across, out| [across, view.high[1] + out]);
    let top = view.high[1] + OFF + JOG;
    for (ordinate, [_, middle]) in ordinates.iter().zip(places) {
        let height = if is_upright { ordinate.width() } else { PITCH - 2.0 };
        figure.centred([middle, top + height / 2.0], &ordinate.text, ordinate.font, is_upright);
        figure.height = figure.height.max(top + height + 2.0);
    }
}

/// Sizes that are too many for a scale.
pub fn list(figure: &mut Figure, lead: &str, ordinates: &[Ordinate]) {
    const MOST_LISTED: usize = 120;
    let all = words::some_of(ordinates.iter().map(|it| it.text.clone()), MOST_LISTED);
    figure.paragraph(0.0, figure.width, &format!("{lead}: {all}."), Font::Size);
}
