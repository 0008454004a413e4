//! Edge banding, from a column for each edge or from one for them all.

use itertools::Itertools;

use super::band::{Band, Said, band, with_edges};
use super::cell::{self, is_blank};
use super::columns::{Columns, SAMPLE, Source};
use super::entry::Reader;
use super::heading::{Meaning, Stage};
use super::row::{Cell, Row};
use super::sizes::Sizes;
use crate::base::diagnostic::Diagnostic;
use crate::base::units::{Length, Unit};
use crate::import::codes;
use crate::import::number;
use crate::import::options::Field;

/// The bands of the near and the far edge, and of the start and the end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bands(Option<Box<[Option<Band>; 4]>>);

impl Bands {
    /// Each with the name of its side in the language.
    pub fn sides(&self) -> impl Iterator<Item = (&'static str, &Band)> {
        let bands = self.0.iter().flat_map(|bands| bands.iter());
        ["near", "far", "start", "end"]
            .into_iter()
            .zip(bands)
            .filter_map(|(side, band)| Some((side, band.as_ref()?)))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether the list gives the thickness of each.
    pub fn are_sized(&self) -> bool {
        self.sides().all(|(_, band)| band.thickness.is_some())
    }

    /// For a part whose length and width change places.
    pub fn turned(mut self) -> Self {
        self.0.iter_mut().for_each(|bands| bands.rotate_left(2));
        self
    }

    /// What the bands add to the length and to the width.
    fn depths(&self) -> [Length; 2] {
        [["start", "end"], ["near", "far"]].map(|pair| {
            let bands = self.sides().filter(|(side, _)| pair.contains(side));
            bands
                .filter_map(|(_, band)| band.thickness)
                .fold(Length::ZERO, |sum, size| sum + size.length)
        })
    }

    pub fn check_room(&self, sizes: &Sizes, row: &Row) -> Result<(), Diagnostic> {
        let [along, across] = self.depths();
        if along < sizes.length.length && sizes.width.is_none_or(|width| across < width.length) {
            return Ok(());
        }
        Err(Diagnostic::error(&codes::BAD_CELL, "the bands leave nothing of this part")
            .label(row.span, "this row")
            .help("check the unit of its sizes, and the thickness of its bands"))
    }

    /// Makes finished sizes of sawn ones.
    pub fn add_to(&self, sizes: &mut Sizes) {
        let [along, across] = self.depths();
        sizes.length.length += along;
        sizes.width.iter_mut().for_each(|width| width.length += across);
    }
}

/// How a table writes its bands.
#[derive(Clone, Copy, Default)]
pub struct Banding {
    /// Whether a bare `1` is a thickness, as other bare numbers show, and no mere mark.
    has_thicknesses: bool,
}

impl Banding {
    pub fn new(columns: &Columns, rows: &[Row]) -> Self {
        let rows = rows.iter().take(SAMPLE).cartesian_product(Field::EDGES);
        let mut cells = rows.flat_map(|(row, edge)| columns.cells(edge, row));
        let is_thickness = |cell: &Cell| {
            number::bare(&cell.text).is_some_and(|value| !matches!(value.to_whole(), Some(0 | 1)))
        };
        Self { has_thicknesses: cells.any(|(cell, _)| is_thickness(cell)) }
    }
}

impl Reader<'_> {
    /// Whether the row's sizes are those to saw, from which the bands are already off.
    pub(super) fn lists_sawn_sizes(&self, row: &Row) -> bool {
        let mut cells = self.columns.cells(Field::Banding, row);
        let said = cells.find(|(_, source)| source.meaning == Meaning::HoldsBands);
        let length = self.columns.whole_size().or(self.columns.of(Field::Length).first().copied());
        let is_raw = length.is_some_and(|source| source.heading.stage == Stage::Raw);
        said.and_then(|(cell, _)| cell::truth(&cell.text)).map_or(is_raw, |holds| !holds)
    }

    /// The bands of the part as it is listed. What can be put on no edge goes to `notes`.
    pub(super) fn bands(
        &self,
        row: &Row,
        sizes: &Sizes,
        notes: &mut Vec<String>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Bands, Diagnostic> {
        let is_said = |(cell, source): &(&Cell, Source)| {
            let is_zero = number::bare(&cell.text).is_some_and(|value| value.to_whole() == Some(0));
            let is_bare = is_blank(&cell.text) || is_zero || cell::truth(&cell.text) == Some(false);
            !is_bare && source.meaning != Meaning::HoldsBands
        };
        let mut all = Vec::new();
        for field in Field::EDGES.into_iter().chain([Field::Banding]) {
            for (cell, source) in self.columns.cells(field, row).filter(is_said) {
                all.push((cell, self.said(field, cell, source, sizes.length.unit)?));
            }
        }

        // A cell that names no edge says what the bands of the others are.
        let (general, particular): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|(_, said)| said.edges == [false; 4]);
        let thickness = general.iter().find_map(|(_, said)| said.band.thickness);
        let kind =
            general.iter().map(|(_, said)| said.band.kind.as_str()).find(|kind| !kind.is_empty());
        let Some((first, _)) = particular.first() else {
            let has_edges = Field::EDGES.iter().any(|&edge| !self.columns.of(edge).is_empty())
                || self.columns.of(Field::Banding).len() > 1;
            if let (Some((cell, _)), false) = (general.first(), has_edges) {
                warnings.push(edgeless(cell, thickness.is_some())?);
                notes.push(format!("banding: {}", cell.text));
            }
            return Ok(Bands::default());
        };

        let mut bands: [Option<Band>; 4] = Default::default();
        for (_, said) in &particular {
            // Where no side is called the length, the long edges are the longer ones.
            let shift =
                if sizes.is_free && sizes.is_wider_than_long() && !said.is_placed { 2 } else { 0 };
            for edge in said.edges.iter().positions(|&is_banded| is_banded) {
                let band = bands[(edge + shift) % 4].get_or_insert_with(|| Band {
                    thickness,
                    kind: kind.unwrap_or_default().into(),
                });
                band.thickness = said.band.thickness.or(band.thickness);
                if !said.band.kind.is_empty() {
                    band.kind.clone_from(&said.band.kind);
                }
            }
        }

        let depths = bands.iter().map(|band| band.as_ref().and_then(|band| band.thickness));
        if particular.iter().any(|(_, said)| said.is_placed) && !depths.into_iter().all_equal() {
            let message = "top and bottom bands are taken to run along the width, and front and back ones along the length";
            let help = "if they do not, name the edges along the length with `--column l1=HEADER` and `l2`, and the others with `w1` and `w2`";
            warnings.push(
                Diagnostic::warning(&codes::CHECK_READING, message)
                    .label(first.span, "a band")
                    .help(help),
            );
        }
        Ok(Bands(Some(Box::new(bands))))
    }

    fn said(
        &self,
        field: Field,
        cell: &Cell,
        source: Source,
        unit: Unit,
    ) -> Result<Said, Diagnostic> {
        let bare = number::bare(&cell.text);
        let whole = bare.and_then(|value| value.to_whole());
        let is_mark = cell::truth(&cell.text) == Some(true);
        let of_column = source.heading.unit;

        if let Some(edge) = Field::EDGES.iter().position(|&edge| edge == field) {
            let is_size = bare.is_some() && (of_column.is_some() || self.banding.has_thicknesses);
            let band = if !is_size && (is_mark || whole == Some(1)) {
                Band::default()
            } else {
                band(&cell.text, of_column, unit)
            };
            let edges = std::array::from_fn(|index| index == edge);
            if bare.is_some() && is_size && band.thickness.is_none() {
                return Err(unreadable(cell, "expected a band, such as `2mm` or `ABS 0.8 mm`"));
            }
            return Ok(Said {
                band,
                edges,
                is_placed: matches!(source.meaning, Meaning::Place(_)),
            });
        }

        let pair =
            [Meaning::LongEdges, Meaning::ShortEdges].iter().position(|&one| one == source.meaning);
        Ok(match (pair, whole) {
            (Some(pair), Some(count @ (1 | 2))) => {
                let edges =
                    std::array::from_fn(|edge| edge / 2 == pair && edge % 2 < count as usize);
                Said { edges, ..Said::default() }
            }
            // It is how much banding the part takes.
            (Some(_), _) if bare.is_some() => Said::default(),
            (Some(_), _) => {
                return Err(unreadable(cell, "expected how many of these edges: 0, 1 or 2"));
            }
            (None, _) if is_mark && of_column.is_none() && self.columns.of(field).len() == 1 => {
                Said::default()
            }
            (None, Some(4)) if of_column.is_none() => Said { edges: [true; 4], ..Said::default() },
            (None, _) => with_edges(&cell.text, of_column, unit),
        })
    }
}

fn unreadable(cell: &Cell, label: &str) -> Diagnostic {
    Diagnostic::error(&codes::BAD_CELL, format!("cannot read `{}` as banding", cell.text))
        .label(cell.span, label)
        .help(format!(
            "mend the cell, or cut the parts at their listed sizes with `--ignore {}`",
            cell.column + 1
        ))
}

/// A band on edges that the list does not name. It is an error if it would change the size to saw.
fn edgeless(cell: &Cell, has_thickness: bool) -> Result<Diagnostic, Diagnostic> {
    if has_thickness {
        return Err(unreadable(
            cell,
            "which edges? expected them too, as in `2mm all` or `2mm L1 W2`",
        ));
    }
    let warning = Diagnostic::warning(
        &codes::CHECK_READING,
        "banding that names no edge is only a comment in the design",
    );
    Ok(warning
        .label(cell.span, "such as this")
        .help("write its thickness and its edges, as in `2mm all` or `1mm L1 W2`"))
}
