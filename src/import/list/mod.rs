//! Cut lists from other programs, as designs.
//!
//! A file gives rows (`page`), which divide into tables (`table`). Each table's columns are told by
//! their titles (`columns`), and its rows are read (`entry`); a column that is left over may be an
//! error (`unread`). The rows are then given materials (`section`, `material`) and stock (`stock`),
//! and written out (`write`). Last, the compiler's own front end checks the text.

mod band;
mod banding;
mod body;
mod cell;
mod class;
mod columns;
mod entry;
mod file;
mod grain;
mod header;
mod heading;
mod listed;
mod markdown;
mod material;
mod mend;
mod naming;
mod open_cut_list;
mod page;
mod report;
mod row;
mod section;
mod sizes;
mod skip;
mod stock;
mod table;
mod title;
mod titles;
mod unread;
mod workbook;
mod write;

use itertools::Itertools;

use self::body::Purpose;
use self::file::{List, Request};
use self::report::Report;
use self::write::Declared;
use super::names::MARK;
use super::options::{Column, Options};
use super::{File, codes};
use crate::base::diagnostic::{self, Diagnostic, FileId, Sources, listed};
use crate::base::units::Objective;
use crate::language::elaborate::{self, MAX_PIECES, Narrowing};
use crate::language::format;
use crate::optimize::search;
use crate::optimize::space;

/// The text of the design with its warnings, or else the errors. Adds the lists to `sources`.
pub fn run(
    parts: File,
    stock: Option<File>,
    options: &Options,
    sources: &mut Sources,
) -> (Option<String>, Vec<Diagnostic>) {
    let mut report = Report::default();
    let design = import(parts, stock, options, sources, &mut report);
    (design.map_err(|error| report.add(error)).ok().flatten(), report.finish())
}

/// Gives no design if `report` has errors.
fn import(
    file: File,
    stock: Option<File>,
    options: &Options,
    sources: &mut Sources,
    report: &mut Report,
) -> Result<Option<String>, Diagnostic> {
    let mut read = |file: File, purpose: Purpose| {
        let has_other_stock = purpose == Purpose::Parts && stock.is_some();
        let list = Request { file, purpose, has_other_stock, options }.read(sources, report)?;
        let entries = if purpose == Purpose::Parts { &list.parts } else { &list.stock };
        if entries.is_empty() && !report.has_errors() {
            return Err(empty(file, &list));
        }
        Ok(list)
    };

    let parts = read(file, Purpose::Parts)?;
    let stock = stock.map(|file| read(file, Purpose::Stock)).transpose()?;
    // A slip in a flag is the cause of whatever else went wrong.
    check_titles(options, &parts, stock.as_ref()).inspect_err(|_| *report = Report::default())?;
    check_pieces(&parts)?;
    blank_quantity(&parts)
        .into_iter()
        .chain(blank_material(&parts))
        .for_each(|warning| report.add(warning));
    if report.has_errors() {
        return Ok(None);
    }

    let materials = material::assign(&parts.parts, &stock.as_ref().unwrap_or(&parts).stock, report);
    if report.has_errors() {
        return Ok(None);
    }

    let mut declared = write::declare(&materials);
    for one in declared.iter_mut().filter(|one| runs_out(one)) {
        one.offers = one.material.offers(true);
    }

    let needs_saw = trial(&write::design(&declared, &[], false), None).is_err();
    let design = write::design(&declared, &parts.remarks, needs_saw);
    let unplaced = |error| Diagnostic { labels: Vec::new(), fix: None, ..error };
    let design = format::format(&design, FileId::default()).unwrap_or(design);
    trial(&design, None).map_err(unplaced)?;
    placeholders(&declared, needs_saw).into_iter().for_each(|warning| report.add(warning));
    Ok(Some(design))
}

fn empty(file: File, list: &List) -> Diagnostic {
    let help = match list.stock.is_empty() {
        true => "each row below the header needs a length",
        false => {
            "its rows are stock by their title: give them with `--stock`, or title them `Parts`"
        }
    };
    Diagnostic::error(&codes::EMPTY_LIST, format!("`{}` has no row to import", file.name()))
        .help(help)
}

/// Refuses a flag that names a column that neither list has.
fn check_titles(options: &Options, parts: &List, stock: Option<&List>) -> Result<(), Diagnostic> {
    let headers = || [parts].into_iter().chain(stock).flat_map(|list| &list.headers);
    let titles = || headers().flat_map(|row| &row.cells);
    for column in options.columns.iter().map(|mapping| &mapping.column).chain(&options.ignored) {
        let Column::Titled(title) = column else { continue };
        if !titles().any(|cell| column.is(cell)) {
            let known = listed(titles().map(|cell| cell.text.as_str()).unique(), "and");
            let error =
                Diagnostic::error(&codes::LIST_HEADER, format!("no column is titled `{title}`"));
            return Err(error.help(if known.is_empty() {
                "give its position, from 1".into()
            } else {
                format!("the columns are {known}")
            }));
        }
    }
    Ok(())
}

/// Where other rows have a quantity, a blank one may be a slip.
fn blank_quantity(list: &List) -> Option<Diagnostic> {
    list.parts.iter().find(|entry| entry.count.is_some())?;
    let blanks = list.parts.iter().filter(|entry| entry.count.is_none());
    let warning = Diagnostic::warning(&codes::CHECK_READING, "a blank quantity is read as 1");
    let warning = blanks.fold(warning, |warning, entry| warning.label(entry.span, "one of this"));
    (!warning.labels.is_empty()).then_some(warning)
}

/// Some people name a material once, for all the rows below it.
fn blank_material(list: &List) -> Option<Diagnostic> {
    let mut pairs = list.parts.iter().tuple_windows();
    let (_, blank) =
        pairs.find(|(above, entry)| !above.wood.name.is_empty() && entry.wood.name.is_empty())?;
    let warning = Diagnostic::warning(
        &codes::CHECK_READING,
        "a blank material is not taken to be the one above",
    );
    Some(warning.label(blank.span, "this row names none").help("if it is the same, fill it in"))
}

fn check_pieces(list: &List) -> Result<(), Diagnostic> {
    let mut pieces = 0;
    let past = list.parts.iter().find(|entry| {
        pieces += u64::from(entry.count.unwrap_or(1));
        pieces > MAX_PIECES
    });

    past.map_or(Ok(()), |entry| {
        Err(Diagnostic::error(
            &diagnostic::codes::LIMIT,
            "the list is past the limit of 1,000,000 pieces",
        )
        .label(entry.span, "with this row")
        .help("check the quantities, or split the job"))
    })
}

/// Compiles a design, as far as `carpc check` does or with a search, and gives its first error.
fn trial(text: &str, options: Option<&search::Options>) -> Result<(), Diagnostic> {
    let mut sources = Sources::default();
    let root = sources.add("<import>", text);
    let (design, diagnostics) = elaborate::load(&mut sources, root, &(), &Narrowing::default());

    let errors = match (design, options) {
        (None, _) => diagnostics,
        (Some(design), None) => search::survey(&design).err().unwrap_or_default(),
        (Some(design), Some(options)) => {
            search::run(&design, options, &()).err().unwrap_or_default()
        }
    };
    errors.into_iter().find(Diagnostic::is_error).map_or(Ok(()), Err)
}

/// Whether the listed stock is too little for the parts.
fn runs_out(declared: &Declared) -> bool {
    let fails_at = |effort| {
        let objectives = vec![Objective::Material];
        let options = search::Options { objectives, effort, ..search::Options::default() };
        let design = write::design(std::slice::from_ref(declared), &[], true);
        trial(&design, Some(&options))
            .is_err_and(|error| *error.code == space::codes::NOT_ENOUGH_STOCK)
    };
    declared.offers.iter().any(|offer| offer.count.is_some()) && fails_at(0.01) && fails_at(1.0)
}

/// What may be missing, another way to give it, and whether a material lacks it.
type Gap<'a> = (&'a str, &'a str, &'a dyn Fn(&Declared) -> bool);

fn placeholders(declared: &[Declared], needs_saw: bool) -> Vec<Diagnostic> {
    let lacks_size = |one: &Declared| one.offers.iter().any(|offer| !offer.has_real_size);
    let lacks_price = |one: &Declared| {
        one.offers.iter().any(|offer| offer.has_real_size && !offer.has_real_price)
    };
    let is_new = |one: &Declared| {
        one.material.known.is_none()
            && one.material.rough.is_none()
            && one.material.stock.is_empty()
    };

    let gaps: [Gap; 6] = [
        ("nothing gives the thickness of the banding on", "", &|one| {
            !one.material.parts.iter().all(|part| part.entry.bands.are_sized())
        }),
        ("nothing gives the thickness of", ", or add `--thickness`", &|one| {
            one.material.thickness.is_none()
        }),
        ("nothing gives the width of", ", or add `--column width=HEADER`", &|one| {
            one.material.width.is_none() && one.material.some_width().is_some()
        }),
        ("the library has no stock of", ", or list your stock with `--stock`", &is_new),
        ("the parts need more or larger stock of", "", &|one| !is_new(one) && lacks_size(one)),
        ("the stock list has no price for", "", &lacks_price),
    ];

    let warning = |message: String, remedy: &str| {
        let help =
            format!("the design has a placeholder: edit each line marked `{}`{remedy}", MARK);
        Diagnostic::warning(&codes::PLACEHOLDER, message).help(help)
    };

    let of_materials = gaps.into_iter().filter_map(|(what, remedy, has_gap)| {
        let names =
            listed(declared.iter().filter(|one| has_gap(one)).map(|one| one.name.as_str()), "and");
        (!names.is_empty()).then(|| warning(format!("{what} {names}"), remedy))
    });

    of_materials
        .chain(needs_saw.then(|| warning("the garage shop cannot make every cut".into(), "")))
        .collect()
}
