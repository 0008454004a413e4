//! The parts as a table for a spreadsheet, one piece a row.

use std::io;

use itertools::Itertools;

use super::booklet::Booklet;
use super::words::decimal;
use super::{Subject, report};
use crate::base::geometry::Side;
use crate::base::sort::Sorted;
use crate::base::units::Length;

/// Without it, Excel reads accents in the system's old encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";
/// Enough for 1/64 in.
const PLACES: i32 = 6;

pub fn csv(subject: Subject) -> io::Result<Vec<u8>> {
    let booklet = subject.booklet();
    let unit = subject.design.unit;
    let mut number_of = vec![0; booklet.plan.steps.len()];
    for row in booklet.stages().iter().flat_map(|stage| &stage.rows) {
        row.steps.iter().for_each(|&step| number_of[step] = row.number);
    }
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .from_writer(BYTE_ORDER_MARK.as_bytes().to_vec());
    let header = "Name,Piece,Material,Length (),Width (),Thickness (),Shape,\
        Stock,Stock length (),Stock width (),Drawing,X (),Y (),Steps,\
        Grain,Finished length (),Finished width (),Band L1,Band L2,Band W1,Band W2,Show face";
    writer.write_record(header.replace("()", &format!("({})", unit.suffix())).split(','))?;
    let number = |length: Length| decimal(length.to_nm() / unit.size().to_nm(), PLACES).to_string();
    for item in booklet.items() {
        let made = item.made;
        let bought = item.bought;
        let corner = made.body.bounds().0.map(Length::nearest);
        let steps = item.steps.iter().map(|&step| number_of[step]).stable_sorted().dedup();

        let Booklet { design, replay, .. } = booklet;
        let drawing = design.shaping(made.part, &replay.choice).drawing;
        let piece = report::piece_index(made);
        let finished = design.finished_size(made.part, &replay.choice, piece).unwrap_or(made.size);
        let [start, end, near, far] = design
            .edging(made.part, &replay.choice, piece)
            .map(|band| band.map(|band| text(&report::edging(unit, &band))).unwrap_or_default());

        writer.write_record([
            text(&made.name),
            made.number.unwrap_or(1).to_string(),
            text(&booklet.material(bought).name),
            number(made.size[0]),
            number(made.size[1]),
            number(made.size[2]),
            booklet.shape(made),
            text(&bought.name),
            number(bought.size[0]),
            number(bought.size[1]),
            item.drawing.into(),
            number(corner[0]),
            number(corner[1]),
            // With no other mark between them, a spreadsheet takes them for no date or decimal.
            steps.format(" ").to_string(),
            if drawing.follows_grain { "length" } else { "none" }.into(),
            number(finished[0]),
            number(finished[1]),
            near,
            far,
            start,
            end,
            drawing.show.map_or("", Side::name).into(),
        ])?;
    }
    writer.into_inner().map_err(|error| error.into_error())
}

/// A cell that a spreadsheet cannot take for a formula.
fn text(cell: &str) -> String {
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
        || cell.starts_with(char::is_control);
    if is_formula { format!("'{cell}") } else { cell.into() }
}
