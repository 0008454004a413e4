//! The style, and `carpc fmt`.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use carpc::base::diagnostic::FileId;

use super::designs;

fn format(text: &str) -> String {
    carpc::language::format::format(text, FileId(0)).unwrap()
}

fn fmt(folder: &Path, arguments: &[&str], input: &[u8]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_carpc"));
    command.current_dir(folder).arg("fmt").args(arguments);
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn the_style() {
    let formatted = format(
        r#"

use   std . joints
use “./shop.carp”
param side=24 in , param deep = 3’ 6 1/2”


part top,right,bottom , left:pine_2x2{length=side,}
connector top_right=corner( top.end,right.start, ) // outside
connector bottom_right=corner(right.end,bottom.start)   // inside

stock oak{length=8ft,price=31.50}
stock birch{length=2440mm,width=1220mm,price=64,trim=10mm}
connector seat_to_leg { variant leg_through{shorten(seat.start,leg.width)},variant mitered{miter(seat.start,− 45deg),miter(leg.end,45deg)} }
tool chop { kind = miter_saw, kerf = 1/8in, max_width = 12in, max_depth = 4in, max_bevel = 45deg, min_hold = 5in }
assembly cabinet ( width,shelves=2 )
{ // one of eight

        // The sides run through.
    part side : birch { length = 720mm,
      width = 560mm,count=2

    }
    for i in 1 .. shelves{part shelf:birch{length=width*3/4}}
    if width>1m{ require(shelves>1,"a wide cabinet needs more than one shelf, or else its sides will bow outward with time") }
    else { rigidity = (1,)[ 1 ] }
    let inside = width -
       2*side.thickness
    let longest = the_first_of_several_lengths * 2 + the_second_of_several_lengths * 2 + the_third_of_several_lengths * 2
}"#,
    );
    insta::assert_snapshot!(formatted);
}

#[test]
fn nothing_stays_nothing() {
    assert_eq!(format(" \n\n"), "");
}

#[test]
fn the_examples_and_the_library_are_formatted() {
    for path in ["stdlib"].into_iter().flat_map(designs) {
        let text = fs::read_to_string(&path).unwrap();
        assert!(format(&text) == text, "run `carpc fmt {}`", path.display());
    }
}

#[test]
fn a_folder_is_formatted_and_a_file_with_a_syntax_error_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let read = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    fs::write(folder.path().join("a.carp"), "let a=(1").unwrap();
    fs::write(folder.path().join("b.carp"), "let b=1").unwrap();
    fs::write(folder.path().join("notes.txt"), "let c=1").unwrap();

    let checked = fmt(folder.path(), &["--check", "b.carp"], b"");
    assert_eq!((checked.status.code(), read("b.carp").as_str()), (Some(1), "let b=1"));
    assert!(String::from_utf8(checked.stdout).unwrap().contains("+let b = 1\n"));

    let formatted = fmt(folder.path(), &[], b"");
    assert_eq!(formatted.status.code(), Some(1));
    assert!(String::from_utf8(formatted.stderr).unwrap().contains("never closed"));
    assert_eq!(["a.carp", "b.carp", "notes.txt"].map(read), ["let a=(1", "let b = 1\n", "let c=1"]);
    assert!(fmt(folder.path(), &["--check", "b.carp"], b"").status.success());
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let wide = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let forms = [
        (b"let \xe9=1\xbdin\r\n".to_vec(), b"let \xe9 = 1\xbdin\r\n".to_vec()),
        ("\u{feff}let é=1".into(), "\u{feff}let é = 1\n".into()),
        (wide("\u{feff}let é=1\r\n"), wide("\u{feff}let é = 1\r\n")),
    ];
    for (before, after) in forms {
        assert_eq!(fmt(super::root(), &["-"], &before).stdout, after);
        assert!(fmt(super::root(), &["--check", "-"], &after).status.success());
    }
}
