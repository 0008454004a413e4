//! Excel's format: ECMA-376, part 1, section 18.

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::FxHashMap;

use super::grid::Book;
use super::{attribute, children};
use crate::import::archive::{self, Archive, Fault};

/// What all sheets refer to.
#[derive(Default)]
struct Shared {
    strings: Vec<String>,
    /// For each style of cell.
    formats: Vec<Format>,
}

#[derive(Clone, Default)]
struct Format {
    /// A spreadsheet turns `3/4` into a date, which it keeps as a number of days.
    is_date: bool,
    /// The words that it shows beside a number.
    literal: String,
}

fn damaged(why: &str) -> Fault {
    Fault::Damaged(why.into())
}

pub fn read(archive: &Archive, book: &mut Book) -> Result<(), Fault> {
    let workbook = archive.read("xl/workbook.xml")?.ok_or_else(|| damaged("it has no sheets"))?;
    let links =
        archive.read("xl/_rels/workbook.xml.rels")?.ok_or_else(|| damaged("it has no sheets"))?;
    let (workbook, links) = (archive::xml(&workbook)?, archive::xml(&links)?);
    let targets =
        links.descendants().filter_map(|link| attribute(link, "Id").zip(attribute(link, "Target")));
    let targets: FxHashMap<_, _> = targets.collect();

    let mut shared = Shared::default();
    if let Some(strings) = archive.read("xl/sharedStrings.xml")? {
        shared.strings =
            children(archive::xml(&strings)?.root_element(), "si").map(string).collect();
    }
    if let Some(styles) = archive.read("xl/styles.xml")? {
        shared.formats = formats(archive::xml(&styles)?.root_element());
    }

    let sheets = children(workbook.root_element(), "sheets").flat_map(|all| children(all, "sheet"));
    for sheet in
        sheets.filter(|&sheet| attribute(sheet, "state").is_none_or(|state| state == "visible"))
    {
        let target = attribute(sheet, "id").and_then(|id| targets.get(id));
        let path = target
            .map(|path| if path.starts_with('/') { (*path).into() } else { format!("xl/{path}") });
        let bytes = archive
            .read(&path.unwrap_or_default())?
            .ok_or_else(|| damaged("a sheet is missing"))?;
        book.start(attribute(sheet, "name").unwrap_or_default())?;
        cells(archive::xml(&bytes)?.root_element(), &shared, book)?;
    }
    Ok(())
}

/// Its runs of text, without the guides to their sound.
fn string(item: Node) -> String {
    let runs = std::iter::once(item).chain(children(item, "r")).flat_map(|run| children(run, "t"));
    runs.filter_map(|run| run.text()).join("").replace("_x000D_", "")
}

fn formats(styles: Node) -> Vec<Format> {
    let own = children(styles, "numFmts").flat_map(|all| children(all, "numFmt"));
    let own = own.filter_map(|one| {
        Some((attribute(one, "numFmtId")?, Format::new(attribute(one, "formatCode")?)))
    });
    let own: FxHashMap<_, _> = own.collect();

    let format = |style| {
        let id = attribute(style, "numFmtId").unwrap_or_default();
        let is_date = matches!(id.parse(), Ok(14..=22 | 27..=36 | 45..=47 | 50..=58));
        own.get(id).cloned().unwrap_or(Format { is_date, literal: String::new() })
    };
    children(styles, "cellXfs").flat_map(|all| children(all, "xf")).map(format).collect()
}

impl Format {
    fn new(code: &str) -> Self {
        let mut format = Self::default();
        let mut letters = code.chars().take(100);
        while let Some(letter) = letters.next() {
            match letter.to_ascii_lowercase() {
                ';' => break,
                '"' => format.literal.extend(letters.by_ref().take_while(|&one| one != '"')),
                '\\' => format.literal.extend(letters.next()),
                '[' => drop(letters.find(|&one| one == ']')),
                '_' | '*' => drop(letters.next()),
                'd' | 'm' | 'y' | 'h' => format.is_date = true,
                _ => {}
            }
        }
        format
    }
}

/// The row and the column of `B3`, counted from 0.
fn place(name: &str) -> Option<[usize; 2]> {
    let (letters, digits) = name.split_at(
        name.find(|one: char| !one.is_ascii_uppercase()).filter(|at| (1..=3).contains(at))?,
    );
    let column = letters.bytes().fold(0, |sum, letter| sum * 26 + usize::from(letter - b'A') + 1);
    Some([digits.parse::<u32>().ok()?.checked_sub(1)? as usize, column - 1])
}

fn cells(sheet: Node, shared: &Shared, book: &mut Book) -> Result<(), Fault> {
    let merges = children(sheet, "mergeCells").flat_map(|all| children(all, "mergeCell"));
    let merges = merges.filter_map(|merge| attribute(merge, "ref")?.split_once(':'));
    let last_rows: FxHashMap<_, _> =
        merges.filter_map(|(first, last)| Some((place(first)?, place(last)?[0]))).collect();
    // The cells that are merged with those below them: each with its column and its last row.
    let mut running: Vec<(usize, String, usize)> = Vec::new();

    let mut next_row = 0;
    for node in children(sheet, "sheetData").flat_map(|all| children(all, "row")) {
        let stated = attribute(node, "r").and_then(|row| row.parse::<u32>().ok()?.checked_sub(1));
        let row = stated.map_or(next_row, |row| row as usize);
        next_row = row.saturating_add(1);

        let mut own = Vec::new();
        let mut next_column = 0;
        for cell in children(node, "c") {
            let column = attribute(cell, "r").and_then(place).map_or(next_column, |place| place[1]);
            next_column = column + 1;
            let text = value(cell, shared, book);
            book.spend(text.len() / 2)?;
            own.extend((!text.is_empty()).then_some((column, text)));
        }
        if own.is_empty() {
            continue;
        }

        running.retain(|(_, _, last)| row <= *last);
        let above = running.iter().map(|(column, text, _)| (column, text));
        let all =
            own.iter().map(|(column, text)| (column, text)).merge_by(above, |a, b| a.0 <= b.0);
        for (&column, text) in all.dedup_by(|a, b| a.0 == b.0) {
            book.put([row, column], text, matches!(attribute(node, "hidden"), Some("1" | "true")))?;
        }

        let starting = own
            .into_iter()
            .filter_map(|(column, text)| Some((column, text, *last_rows.get(&[row, column])?)));
        running = running
            .into_iter()
            .merge_by(starting, |a, b| a.0 <= b.0)
            .dedup_by(|a, b| a.0 == b.0)
            .collect();
    }
    Ok(())
}

fn value(cell: Node, shared: &Shared, book: &Book) -> String {
    let child = |name| children(cell, name).next();
    let kind = attribute(cell, "t").unwrap_or("n");
    let Some(value) = child("v").and_then(|value| value.text()) else {
        // A formula that no program has worked out is no blank.
        let formula = child("f")
            .filter(|_| kind != "str")
            .map(|formula| format!("={}", formula.text().unwrap_or("?")));
        return child("is").map(string).or(formula).unwrap_or_default();
    };

    let format =
        attribute(cell, "s").and_then(|style| shared.formats.get(style.parse::<usize>().ok()?));
    match kind {
        "s" => value
            .parse()
            .ok()
            .and_then(|at: usize| shared.strings.get(at))
            .map_or("#REF!", String::as_str)
            .into(),
        "b" => (value == "1").to_string(),
        "n" if format.is_some_and(|format| format.is_date) => "(a date)".into(),
        "n" => book.number(value, format.map_or("", |format| &format.literal)),
        _ => value.into(),
    }
}
