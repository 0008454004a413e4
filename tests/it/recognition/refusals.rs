//! Models that are no drawing of boards, and the command line.

use super::*;
use crate::cli::Folder;

fn refusal(bodies: &[Body]) -> Diagnostic {
    import_text(&obj(bodies), &in_millimetres()).err().unwrap()
}

fn fused_bench() -> Body {
    let outline =
        [[0, 0], [18, 0], [18, 400], [782, 400], [782, 0], [800, 0], [800, 418], [0, 418]];
    Body::prism("Bench", &outline.map(|corner| corner.map(f64::from)), [0.0, 300.0])
}

#[test]
fn a_fused_body_is_refused_with_what_to_do() {
    let error = refusal(&[fused_bench()]);
    assert_eq!(error.code.name, "fused-body");
    assert!(error.help.unwrap().contains("split the body"));
}

#[test]
fn one_fused_body_among_boards_is_left_out() {
    let mut bodies = bookcase();
    bodies.push(fused_bench().mapped(|[x, y, z]| [x + 700.0, y, z]));
    import(&bodies).warns("fused-body", "`Bench`");
}

#[test]
fn a_model_that_is_not_to_scale_is_refused() {
    for scale in [0.01, 0.1, 1.0 / 25.4, 25.4, 100.0] {
        let bodies = bookcase().into_iter().map(|it| it.mapped(|at| at.map(|it| it * scale)));
        let error = refusal(&bodies.collect_vec());
        assert_eq!(error.code.name, "not-to-scale", "{scale}");
        assert!(error.help.unwrap().contains("--unit"));
    }
}

#[test]
fn a_model_of_hardware_has_nothing_to_import() {
    assert_eq!(refusal(&[Body::rod("Body1", [0.0; 2], 4.0, [0.0, 60.0])]).code.name, "no-wood");
}

#[test]
fn the_command_writes_a_design_that_compiles() {
    let folder = Folder::new();
    folder.write("case.OBJ", obj(&bookcase()));
    assert!(folder.run("import case.OBJ", 1).err.contains("--unit"));
    assert!(folder.run("case.OBJ", 1).err.contains("carpc import case.OBJ"));
    assert!(folder.run("import case.OBJ --unit mm --thickness 18mm", 2).err.contains("cut list"));
    assert!(folder.run("import list.csv --up -y", 2).err.contains("3D model"));

    folder.run("import case.OBJ --unit mm --up z -o case.carp", 0);
    assert!(folder.run("case.carp --as-drawn --effort 0.02", 0).out.contains("@shelf[4]"));
    folder.run("import case.OBJ --unit mm -o case.carp", 1);
}
