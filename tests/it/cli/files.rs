//! Files and streams that are missing, odd, full or closed.

use std::fs::{self, File};

use super::{Folder, RAILS, Run};

#[test]
fn outputs_are_written_by_extension() {
    let folder = Folder::new();
    folder.write("plan.cut", "old");
    assert_eq!(folder.run("rails.carp -o plan.cut -o plan.JSON", 0).out, "");
    assert_eq!(folder.read("plan.cut"), folder.run("rails.carp", 0).out);
    assert_eq!(folder.read("plan.JSON"), folder.run("rails.carp --emit json", 0).out);
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_failure_leaves_the_old_file() {
    let folder = Folder::new();
    folder.write("plan.cut", "old");
    folder.run("rails.carp --set span=9m -o plan.cut", 1);
    assert!(folder.run("rails.carp -o plan.cut -o none/plan.cut", 1).err.contains("cannot-write"));
    assert_eq!(folder.read("plan.cut"), "old");
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::new();
    folder.write("rails.cut", RAILS);
    folder.write("uses.carp", "use \"./rails.cut\"");
    for design in ["rails.cut", "uses.carp"] {
        assert!(folder.run(&format!("{design} -o ./rails.cut"), 1).err.contains("is an input"));
    }
    assert_eq!(folder.read("rails.cut"), RAILS);
}

#[test]
fn a_file_that_cannot_be_read_is_named() {
    let folder = Folder::new();
    folder.write("folder.carp/inside", "");
    folder.write("binary.carp", b"PK\x03\x04\0\0\0\0\0");
    File::create(folder.path("huge.carp")).unwrap().set_len(300 << 20).unwrap();
    let files = [
        ("missing.carp", "cannot-read"),
        ("folder.carp", "cannot-read"),
        ("binary.carp", "not-text"),
        ("huge.carp", "limit"),
    ];
    for (file, code) in files {
        for command in ["", "check", "verify rails.carp"] {
            let run = folder.run(&format!("{command} {file}"), 1);
            assert!(run.out.is_empty() && run.err.contains(file), "{}", run.err);
            assert!(run.err.starts_with(&format!("error[{code}]")), "{}", run.err);
        }
    }
}

#[test]
fn a_slip_on_the_command_line_is_put_right() {
    let folder = Folder::new();
    folder.run("rails.carp -o rails.cut", 0);
    folder.write("list.csv", "name,length\nrail,600\n");
    let slips = [
        ("chek rails.carp", 2, "did you mean `check`"),
        ("rails", 1, "did you mean `rails.carp`"),
        ("rails.cut", 1, "carpc verify DESIGN rails.cut"),
        ("verify rails.cut rails.carp", 1, "carpc verify DESIGN rails.cut"),
        ("check list.csv", 1, "carpc import list.csv"),
    ];
    for (arguments, status, hint) in slips {
        let err = folder.run(arguments, status).err;
        assert!(err.contains(hint) && err.matches("error").count() == 1, "{err}");
    }
}

#[test]
fn a_plan_is_read_however_it_was_saved() {
    let folder = Folder::new();
    folder.write("rails.carp", RAILS.replace("part rail", "part côté"));
    let plan = folder.run("rails.carp", 0).out;
    folder.write("plan.cut", &plan);
    let clean = folder.run("verify rails.carp plan.cut", 0).out;
    let windows = format!("\u{feff}{}", plan.replace('\n', "\r\n"));
    let forms = [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into_bytes(),
        plan.chars().map(|latin| latin as u8).collect(),
        plan.replace(' ', "\u{a0}").into_bytes(),
    ];
    for bytes in forms {
        folder.write("plan.cut", bytes);
        assert_eq!(folder.run("verify rails.carp plan.cut", 0).out, clean);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    for arguments in ["rails.carp", "rails.carp --emit json", "explain", "man", "completions zsh"] {
        let (_, closed) = std::io::pipe().unwrap();
        let run = Run::from(folder.command(arguments).stdout(closed).output().unwrap());
        assert_eq!(run.status, 0, "{}", run.err);
        assert!(!run.err.contains("error"), "{}", run.err);
    }
    let (_, closed) = std::io::pipe().unwrap();
    let run = Run::from(folder.command("rails.carp").stderr(closed).output().unwrap());
    assert!(run.status == 0 && run.out.contains("@rail#3"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let run = Run::from(Folder::new().command("rails.carp").stdout(full).output().unwrap());
    assert!(run.status == 1 && run.err.contains("no space left"), "{}", run.err);
}

#[cfg(unix)]
#[test]
fn a_write_that_is_cut_short_leaves_the_old_file_and_no_other() {
    let folder = Folder::new();
    folder.write("plan.json", "old");
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" rails.carp -o plan.json";
    let mut shell = std::process::Command::new("sh");
    shell.current_dir(folder.path("")).args(["-c", script, env!("CARGO_BIN_EXE_carpc")]);
    let run = Run::from(shell.output().unwrap());
    assert!(run.status == 1 && run.err.contains("cannot write `plan.json`"), "{}", run.err);
    assert_eq!(folder.read("plan.json"), "old");
    assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn a_link_stays_a_link_and_a_file_keeps_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    folder.write("real.cut", "old");
    fs::set_permissions(folder.path("real.cut"), fs::Permissions::from_mode(0o640)).unwrap();
    symlink("real.cut", folder.path("link.cut")).unwrap();
    symlink("rails.carp", folder.path("design.cut")).unwrap();
    folder.run("rails.carp -o link.cut", 0);
    assert!(folder.path("link.cut").is_symlink() && folder.read("real.cut").contains("format 1"));
    assert_eq!(fs::metadata(folder.path("real.cut")).unwrap().permissions().mode() & 0o777, 0o640);
    folder.run("rails.carp -o design.cut", 1);
    assert_eq!(folder.read("rails.carp"), RAILS);
}

#[test]
fn a_folder_gives_its_designs_whatever_the_case_of_their_ending() {
    let folder = Folder::new();
    for name in ["shop/A.CARP", "shop/target/b.carp", "shop/.old/c.carp", "shop/d.carp.txt"] {
        folder.write(name, "let a=1\n");
    }
    let formatted = folder.run("fmt shop", 0).err.replace('\\', "/");
    assert_eq!(formatted, "formatted shop/A.CARP\nformatted shop/target/b.carp\n");
}

#[test]
fn a_pattern_that_the_shell_left_alone_is_expanded() {
    let folder = Folder::new();
    for name in ["a1.carp", "a22.carp", "B.CARP", ".c.carp", "one/d.carp", "two/d.carp"] {
        folder.write(name, "let a=1\n");
    }
    let formatted = |pattern: &str| {
        let notes = folder.run(&format!("fmt {pattern}"), 0).err.replace('\\', "/");
        notes.replace("formatted ", "").replace('\n', " ")
    };
    assert_eq!(formatted("a?.carp"), "a1.carp ");
    assert_eq!(formatted("*.carp"), "B.CARP a22.carp ");
    assert_eq!(formatted("*/d.carp"), "one/d.carp two/d.carp ");

    assert!(folder.run("check r*.carp --set span=2*300mm", 0).out.starts_with("ok: 1 part"));
    assert!(folder.run("fmt z*.carp", 1).err.contains("cannot read `z*.carp`"));
}
