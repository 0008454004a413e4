//! `carpc import`: a cut list as a design.

use std::path::PathBuf;

use carpc::base::diagnostic::Sources;
use carpc::import::{self, Column, File, ListUnit, Mapping, Mark, Options, Size};
use clap::ValueHint;
use encoding_rs::Encoding;

use super::import_model::ModelFlags;
use super::{Console, Failure, Outcome, usage};
use crate::disk::files::{self, Disk};

#[derive(clap::Args)]
pub struct Args {
    /// The 3D model, or the cut list in CSV, .xlsx, .ods or Markdown
    #[arg(value_hint = ValueHint::FilePath)]
    list: PathBuf,

    /// The unit of sizes that have none: mm, cm, m, in or ft
    #[arg(long)]
    unit: Option<ListUnit>,

    /// The decimal mark: point or comma
    #[arg(long, value_name = "MARK")]
    decimal: Option<Mark>,

    /// Which column holds a field, by title or position; may be repeated
    ///
    /// The fields are name, quantity, length, width, thickness, size, material, colour, type, enabled,
    /// grain, banding, l1, l2, w1, w2, show, note, unit and price. `FIELD=` says that no column holds it.
    #[arg(long, value_name = "FIELD=HEADER")]
    column: Vec<Mapping>,

    /// A column to pass over, by title or position; may be repeated
    #[arg(long, value_name = "HEADER")]
    ignore: Vec<Column>,

    /// A sheet of the workbook to read; may be repeated
    #[arg(long, value_name = "NAME")]
    sheet: Vec<String>,

    /// The thickness of rows that give none, such as 18mm
    #[arg(long, value_name = "LENGTH")]
    thickness: Option<Size>,

    /// A second list, of the stock to cut from
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    stock: Option<PathBuf>,

    /// The encoding of a list that is not in Unicode, such as windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,

    /// Write the design to a new file instead of printing it
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,

    #[command(flatten)]
    model: ModelFlags,
}

fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(name.as_bytes())
        .ok_or("try windows-1250, windows-1251, windows-1252, macintosh, gbk, shift_jis or euc-kr")
}

pub fn run(args: &Args, console: &Console) -> Outcome {
    let design = match args.model.format(&args.list, console)? {
        Some(_) if args.stock.is_some() || args.thickness.is_some() || !args.column.is_empty() => {
            return Err(usage("--stock, --thickness and --column are for a cut list, not a model"));
        }
        Some(_) if !args.ignore.is_empty() || !args.sheet.is_empty() => {
            return Err(usage("--ignore and --sheet are for a cut list, not a model"));
        }
        Some(format) => args.model.design(&args.list, format, args.unit, console)?,
        None => of_list(args, console)?,
    };

    match &args.output {
        // A design that is there may have been edited since it was imported.
        Some(path) => files::create(path, design.as_bytes()).map_err(|error| console.refuse(error)),
        None => console.print(design),
    }
}

fn of_list(args: &Args, console: &Console) -> Result<String, Failure> {
    let &Args { unit, decimal, thickness, encoding, .. } = args;
    let (columns, ignored, sheets) = (args.column.clone(), args.ignore.clone(), args.sheet.clone());
    let options = Options { unit, decimal, columns, ignored, sheets, thickness, encoding };
    let read = |path: &PathBuf| Disk::default().bytes(path).map_err(|error| console.refuse(error));
    let list = read(&args.list)?;
    let stock = args.stock.as_ref().map(read).transpose()?;
    let list = File { path: &args.list, bytes: &list };
    let stock = args.stock.as_ref().zip(stock.as_ref()).map(|(path, bytes)| File { path, bytes });
    let mut sources = Sources::default();
    let (design, diagnostics) = import::run(list, stock, &options, &mut sources);
    console.report(&diagnostics, &sources);
    design.ok_or(Failure::Reported)
}
