//! `carpc design.carp` and its flags.

use insta::assert_snapshot;
use serde_json::{Value, json};

use super::{Folder, Run};

fn front(folder: &Folder, arguments: &str) -> Value {
    serde_json::from_str(&folder.run(&format!("{arguments} --emit json"), 0).out).unwrap()
}

#[test]
fn the_plan_is_on_standard_output_and_verifies() {
    let folder = Folder::new();
    let run = folder.run("rails.carp --set span=650mm", 0);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
    folder.write("rails.cut", &run.out);
    let verified = folder.run("verify rails.carp rails.cut", 0).out;
    assert!(run.out.starts_with(&format!("// {}\n", verified.lines().last().unwrap())));
    assert_snapshot!(format!("{}---{}---\n{verified}", run.out, run.err));
}

#[test]
fn the_table_compares_with_the_design_as_drawn() {
    let folder = Folder::new();
    folder.write(
        "frame.carp",
        "use std.joints
         tool chop { kind = miter_saw, kerf = 1/8in }
         material pine { kind = lumber, thickness = 1 1/2in, width = 1 1/2in }
         stock pine { length = 23in, price = 2 }
         stock pine { length = 30in, price = 5 }
         part top, side: pine { length = 24in }
         connector knee = corner(top.end, side.start)
         connector foot { variant long {}, variant short { shorten(top.start, 1in) } }",
    );
    assert_snapshot!(folder.run("frame.carp", 0).err);
    assert_eq!(front(&folder, "frame.carp --as-drawn")["plans"][0]["cost"]["material"], 7.0);
    let fixed = front(&folder, "frame.carp --fix knee=mitered --fix foot=long");
    assert_eq!(fixed["plans"][0]["choices"], json!({ "knee": "mitered", "foot": "long" }));
}

#[test]
fn long_lists_go_under_the_table() {
    let folder = Folder::new();
    let sizes = (1..=3).map(|n| {
        format!("stock pine {{ length = {n}01cm, price = {n} }}\npart p{n}: pine {{ length = {n}01cm, count = {n} }}\n")
    });
    let pine = "material pine { kind = lumber, thickness = 38mm, width = 89mm }";
    let joints = "for i in 1..3 {
          part post: pine { length = 102cm }
          connector foot { variant long {}, variant short { shorten(post.end, 1cm) } }
        }";
    folder.write("many.carp", format!("{pine}\n{joints}\n{}", sizes.collect::<String>()));
    assert_snapshot!(folder.run("many.carp --objectives material,time", 0).err);
}

#[test]
fn a_plan_is_picked_by_cost_row_or_rate() {
    let folder = Folder::new();
    let material = |flags: &str| {
        let front = front(&folder, &format!("rails.carp {flags}"));
        let cost = &front["plans"][front["picked"].as_u64().unwrap() as usize]["cost"];
        let plan = folder.run(&format!("rails.carp {flags}"), 0).out;
        assert!(
            plan.starts_with(&format!("// material {:.2}", cost["material"].as_f64().unwrap()))
        );
        cost["material"].as_f64().unwrap()
    };
    for flags in ["--pick material", "--pick 1", "--rate 0", "--objectives material"] {
        assert_eq!(material(flags), 6.0, "{flags}");
    }
    for flags in ["--pick time", "--pick precision", "--rate 9000"] {
        assert_eq!(material(flags), 12.0, "{flags}");
    }
}

/// Butting the rail saves its dado, which is some 2% of the total if it takes no time to line up.
const HOUSED: &str = "use std.joints
    joint_times(align = 0s)
    tool saw { kind = table_saw, kerf = 3mm, dado_width = 20mm }
    material oak { kind = lumber, thickness = 20mm, width = 90mm }
    stock oak { length = 2400mm, price = 40 }
    part post, rail: oak { length = 600mm }
    connector seat = housed(post, rail.start)";

#[test]
fn a_compromise_is_put_in_words_and_taken_only_on_request() {
    let folder = Folder::new();
    folder.write("housed.carp", HOUSED);
    let run = folder.run("housed.carp -o housed.html --emit cut", 0);
    assert!(run.out.contains("choose seat = housed"), "{}", run.out);
    assert!(
        run.err.contains("It gives up:\n  strength: seat is butted, not housed"),
        "{}",
        run.err
    );
    let report = folder.read("housed.html");
    assert!(report.contains("It gives up strength (seat is butted, not housed)."));

    for flags in ["--pick total", "--objectives material,time,precision"] {
        let plan = folder.run(&format!("housed.carp {flags}"), 0).out;
        assert!(plan.contains("choose seat = butted"), "{flags}");
    }
    let front = front(&folder, "housed.carp --pick total");
    let picked = &front["plans"][front["picked"].as_u64().unwrap() as usize];
    assert_eq!(picked["cost"]["compromises"], 1);
    assert_eq!(picked["gives_up"][0]["quality"], "strength");
    assert_ne!(front["picked"], front["recommended"]);
}

#[test]
fn a_plan_that_nobody_would_choose_is_only_in_the_json() {
    let folder = Folder::new();
    let numbers = |flags: &str| {
        let table = folder.run(&format!("rails.carp {flags}"), 0).err;
        let rows = table.lines().filter(|line| line.contains(" x pine"));
        rows.map(|row| row[1..].split_whitespace().next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(front(&folder, "rails.carp")["plans"].as_array().unwrap().len(), 3);
    // The second costs 4.00 more, to save one cut.
    assert_eq!(numbers(""), ["1", "3"]);
    assert_eq!(numbers("--pick 2"), ["1", "2", "3"]);
}

#[test]
fn the_json_has_its_fields() {
    let front = front(&Folder::new(), "rails.carp --set span=2300mm --objectives material");
    let mut plan = front["plans"][0].clone();
    plan["stock"].as_array_mut().unwrap().truncate(1);
    plan["steps"].as_array_mut().unwrap().truncate(3);
    let fields = front.as_object().unwrap().iter().filter(|(name, _)| *name != "plans");
    let fields = fields.chain(plan.as_object().unwrap());
    assert_snapshot!(fields.map(|(name, value)| format!("{name}: {value}\n")).collect::<String>());
}

#[test]
fn threads_do_not_change_a_byte() {
    let folder = Folder::new();
    folder.run("new frame.carp", 0);
    let [one, many] =
        [1, 3].map(|jobs| folder.run(&format!("frame.carp --emit json --effort 0.2 -j {jobs}"), 0));
    assert_eq!((one.out, one.err), (many.out, many.err));
}

#[test]
fn threads_that_share_one_large_arrangement_do_not_change_a_byte() {
    let folder = Folder::new();
    let parts = (0..80)
        .map(|n| format!("part p{n}: ply {{ length = {}mm, width = 1100mm }}\n", 1000 + n))
        .collect::<String>();
    let shop = "material ply { kind = sheet, thickness = 18mm }
                stock ply { length = 2440mm, width = 1220mm, price = 60 }";
    folder.write("panels.carp", format!("{shop}\n{parts}"));
    let [one, many] =
        [1, 3].map(|jobs| folder.run(&format!("panels.carp --effort 0.05 -j {jobs}"), 0).out);
    assert!(one.contains("buy s1 to s40:"), "{one}");
    assert_eq!(one, many);
}

#[test]
fn a_limit_of_no_time_still_gives_a_plan() {
    assert!(Folder::new().run("rails.carp --time-limit 0", 0).out.contains("@rail#3"));
}

#[test]
fn statistics_come_before_the_table() {
    let err = Folder::new().run("rails.carp --stats", 0).err;
    let lines = ["rounds", "nodes after contraction", "seconds in verifying", "on the front"];
    assert!(lines.map(|line| err.find(line).unwrap()).is_sorted(), "{err}");
}

#[test]
fn wrong_usage_exits_with_2() {
    let folder = Folder::new();
    let flags = [
        "--pick 0",
        "--pick 99",
        "--pick cheap",
        "--rate=-1",
        "--rate nan",
        "--alpha 2",
        "--effort 0",
        "--jobs 0",
        "--time-limit inf",
        "--objectives beauty",
        "--set span",
        "-o plan.docx",
        "check rails.carp",
    ];
    for arguments in flags.map(|flag| format!("rails.carp {flag}")) {
        assert_eq!(folder.run(&arguments, 2).out, "");
    }
    folder.run("", 2);
    folder.run("--as-drawn check rails.carp", 2);
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let folder = Folder::new();
    folder.write("bad.carp", "part");
    for design in ["rails.carp", "bad.carp"] {
        let has_colour = |variables: &[&str]| {
            let variables = variables.iter().map(|name| (name, "1"));
            let run = Run::from(folder.command(design).envs(variables).output().unwrap());
            assert!(!run.out.contains('\x1b'));
            run.err.contains('\x1b')
        };
        assert!(!has_colour(&[]));
        assert!(has_colour(&["CLICOLOR_FORCE"]));
        assert!(!has_colour(&["CLICOLOR_FORCE", "NO_COLOR"]));
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_gives_the_best_so_far() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let mut command = folder.command("/dev/stdin --time-limit 9999");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // More than a pipe holds, so carpc is reading, and ready for the signal, once this is written.
    let design = format!("{}//{}", super::RAILS, " ".repeat(2 << 20));
    child.stdin.as_mut().unwrap().write_all(design.as_bytes()).unwrap();
    let kill = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(kill.unwrap().success());
    let run = Run::from(child.wait_with_output().unwrap());
    assert!(run.status == 0 && run.out.contains("@rail#3"), "{}", run.err);
    assert!(run.err.contains("Stopped early"));
}
