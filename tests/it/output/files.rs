//! What holds for the files themselves.

use std::fs;

use carpc::base::geometry::{Point, cross, dot};
use carpc::output;
use itertools::Itertools;

use super::{Job, PINE, SAMPLER};
use crate::cli::Folder;

/// Two members, 600 by 89 by 38, that cross in a half lap.
const CROSS: &str = "\
tool table { kind = table_saw, kerf = 3mm }
part a: pine { length = 600mm, at = (0mm, 200mm, 0mm) }
part b: pine { length = 600mm, along = y, at = (200mm, 0mm, 0mm) }
";

#[test]
fn every_format_has_the_same_bytes_each_time() {
    let folder = Folder::new();
    folder.write("sampler.carp", SAMPLER);
    folder.write("cross.carp", format!("{PINE}{CROSS}"));
    let formats = ["html", "pdf", "svg", "dxf", "csv", "obj"];
    for (design, formats) in [("sampler", &formats[..5]), ("cross", &formats[..])] {
        let [first, second] = [1, 2].map(|jobs| {
            let outputs = formats.iter().map(|format| format!("-o {jobs}.{format}")).join(" ");
            folder.run(&format!("{design}.carp --effort 0.02 -j {jobs} {outputs}"), 0);
            let read = |format| fs::read(folder.path(&format!("{jobs}.{format}"))).unwrap();
            formats.iter().map(read).collect_vec()
        });
        assert!(first.iter().all(|bytes| bytes.len() > 100) && first == second, "{design}");
    }
}

#[test]
fn a_name_stays_text_in_every_format() {
    let mut design = Job::new(&format!("{PINE}{CROSS}")).design;
    design.parts[0].name = "=1+1</script><b>&\"\n%%d".into();
    design.materials[0].name = "@pine".into();
    let job = Job::of(design);
    for markup in [output::html(job.subject()), output::svg(job.subject())] {
        assert!(markup.contains("&lt;/script&gt;&lt;b&gt;&amp;&quot;"));
        assert!(!markup.contains("1</script"));
    }
    let table = output::csv(job.subject()).unwrap();
    let row = csv::Reader::from_reader(&table[..]).records().next().unwrap().unwrap();
    assert_eq!([&row[0], &row[2]], ["'=1+1</script><b>&\"\n%%d", "'@pine"]);
    assert!(output::dxf(job.subject()).contains("<b>&\"\\U+000A\\U+0025\\U+0025d"));
    assert!(output::obj(job.subject()).unwrap().contains("<b>&\"_%%d\n"));
}

#[test]
fn a_model_encloses_the_wood_of_the_design() {
    let model = output::obj(Job::new(&format!("{PINE}{CROSS}")).subject()).unwrap();
    let lines = |kind| model.lines().filter_map(move |line| line.strip_prefix(kind));
    let corner =
        |line: &str| line.split(' ').map(|it| it.parse().unwrap()).collect_array().unwrap();
    let corners: Vec<Point> = lines("v ").map(corner).collect();
    let volume = lines("f ").map(|line| {
        let face =
            line.split(' ').map(|it| corners[it.parse::<usize>().unwrap() - 1]).collect_vec();
        face.windows(2).map(|edge| dot(face[0], cross(edge[0], edge[1])) / 6.0).sum::<f64>()
    });
    assert!((volume.sum::<f64>() - (1.2 - 0.089) * 0.089 * 0.038).abs() < 1e-9);
    assert_eq!(corners.iter().map(|at| at[1]).fold(0.0, f64::max), 0.038, "y is up");
}

#[test]
fn a_design_that_is_not_placed_has_no_model_and_changes_no_file() {
    let folder = Folder::new();
    let run = folder.run("rails.carp -o plan.svg -o plan.obj", 1);
    assert!(run.err.contains("no part is placed"), "{}", run.err);
    assert!(!folder.path("plan.svg").exists());
}

#[test]
fn the_paper_follows_the_unit_unless_it_is_given() {
    let folder = Folder::new();
    folder.write("inches.carp", format!("{PINE}part rail: pine {{ length = 20in }}"));
    let cases = [("rails.carp", 595), ("inches.carp", 612), ("inches.carp --paper A4", 595)];
    for (arguments, width) in cases {
        folder.run(&format!("{arguments} -o plan.pdf"), 0);
        let bytes = fs::read(folder.path("plan.pdf")).unwrap();
        let text = String::from_utf8_lossy(&bytes);
        let size = text.split("/MediaBox").nth(1).unwrap().split_whitespace().nth(2).unwrap();
        assert_eq!(size.parse::<f64>().unwrap().round(), f64::from(width), "{arguments}");
    }
}

#[test]
fn a_letter_that_the_pdf_cannot_print_gets_a_warning() {
    let folder = Folder::new();
    for (name, is_missing) in [("étagère", false), ("ράφι", false), ("棚板", true)] {
        folder.write("named.carp", format!("{PINE}part {name}: pine {{ length = 1m }}"));
        assert_eq!(folder.run("named.carp -o plan.pdf", 0).err.contains("lacks `棚`"), is_missing);
    }
}
