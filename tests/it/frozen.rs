//! The designs, plans and JSON in `tests/frozen`, which every later version must open.
//!
//! Nothing here asks the search for a certain plan, so a better search cannot fail it.

use std::fs;
use std::path::{Path, PathBuf};

use carpc::base::diagnostic::{Loader, Sources, render};
use carpc::base::units::Cost;
use carpc::compile::{self, Compiled, Verified};
use carpc::design::Design;
use carpc::optimize::search::Options;
use carpc::output::report;
use carpc::plan::{self, Replay};
use itertools::Itertools;
use serde_json::Value;

struct Disk;

impl Loader for Disk {
    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        fs::read(path)
    }
}

fn files(extension: &str) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/format-1");
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().unwrap() == extension).sorted().collect_vec();
    assert!(!paths.is_empty());
    paths
}

/// The plan at `path`, replayed for the design of the same name.
fn replayed(path: &Path) -> (Design, Verified) {
    let mut sources = Sources::default();
    let [root, file] = ["carp", "cut"].map(|extension| {
        let path = path.with_extension(extension);
        sources.add(&path, fs::read_to_string(&path).unwrap())
    });
    let (replayed, diagnostics) = compile::replay(&mut sources, root, file, &Disk);
    let said = || diagnostics.iter().map(|one| render(one, &sources, false)).join("");
    let (design, replay) = replayed.unwrap_or_else(|| panic!("{}", said()));
    let (plan, _) = plan::parse(&sources.get(file).text, file).unwrap();
    (design, Verified { plan, replay })
}

/// The time to put a piece together is always the library's estimate, so only the rest is held.
fn of_cutting(design: &Design, replay: &Replay) -> Cost {
    Cost { time: replay.cost.time - design.assembly_time(&replay.choice), ..replay.cost }
}

/// The library's times and errors are estimates, and are free to get better.
fn has_library_tools(path: &Path) -> bool {
    path.file_name().unwrap().to_str().unwrap().starts_with("library")
}

#[test]
fn every_plan_still_makes_its_design_at_its_price() {
    for path in files("cut") {
        let (design, Verified { replay, .. }) = replayed(&path);
        let cost = report::cost_line(design.unit, &of_cutting(&design, &replay));
        let cost = if has_library_tools(&path) { cost.split(',').next().unwrap() } else { &cost };
        let text = fs::read_to_string(&path).unwrap();
        assert!(text.starts_with(&format!("// {cost}")), "{} now has {cost}", path.display());
    }
}

#[test]
fn every_design_still_compiles_and_its_json_keeps_its_meaning() {
    for path in files("json") {
        let (design, mut verified) = replayed(&path);
        verified.replay.cost = of_cutting(&design, &verified.replay);
        let options = Options { effort: 0.01, ..Options::default() };
        let compiled = compile::run(&design, &options, &()).unwrap();
        assert_eq!(compiled.dropped, []);
        assert!(compiled.material_bound <= verified.replay.cost.material, "{}", path.display());

        let compiled = Compiled { front: vec![verified], ..compiled };
        let mut new = Vec::new();
        report::write_json(&mut new, &design, &compiled, 0).unwrap();
        let [old, new]: [Value; 2] =
            [fs::read(&path).unwrap(), new].map(|bytes| serde_json::from_slice(&bytes).unwrap());
        let mut free = vec![
            // These are the search's, or grow with the library.
            "objectives",
            "material_bound",
            "as_drawn",
            "designs",
            "designs_exact",
            "bags",
            "stability",
        ];
        free.extend(["time", "error", "precision"].iter().filter(|_| has_library_tools(&path)));
        assert_kept(&old, &new, &free, &path.display().to_string());
    }
}

/// `new` may have more fields than `old`, and other values in those that are `free`.
fn assert_kept(old: &Value, new: &Value, free: &[&str], place: &str) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (name, old) in old {
                let place = format!("{place}.{name}");
                let new = new.get(name).unwrap_or_else(|| panic!("{place} is gone"));
                if !free.contains(&name.as_str()) {
                    assert_kept(old, new, free, &place);
                }
            }
        }
        (Value::Array(old), Value::Array(new)) => {
            assert_eq!(old.len(), new.len(), "{place}");
            let [old, new] = [old, new].map(|items| {
                let is_a_set = place.ends_with(".corners");
                items.iter().sorted_by_key(|item| is_a_set.then(|| in_micrometres(item)))
            });
            for (index, (old, new)) in old.zip(new).enumerate() {
                assert_kept(old, new, free, &format!("{place}[{index}]"));
            }
        }
        (Value::Number(a), Value::Number(b)) => {
            assert!((a.as_f64().unwrap() - b.as_f64().unwrap()).abs() < 1e-4, "{place}: {a}, {b}");
        }
        _ => assert_eq!(old, new, "{place}"),
    }
}

fn in_micrometres(point: &Value) -> Vec<i64> {
    let coordinates = point.as_array().unwrap().iter();
    coordinates.map(|at| (at.as_f64().unwrap() * 1000.0).round() as i64).collect()
}
