use carpc::geometry::{Shape, Side, Turn};
use carpc::placement::*;
use carpc::units::{Angle, Length};
fn m(
    size: [f64; 3],
    at: [f64; 3],
    along: Side,
    across: Side,
    turn: [i64; 3],
    sheet: bool,
) -> Member {
    let l = |v: f64| Length::nearest(v * 1e6);
    let size = size.map(l);
    let place = Frame::new(at.map(l), turn.map(Angle::degrees));
    Member::new(
        Shape::block(size),
        Frame::laid(Turn::new(along, across), size).within(&place),
        sheet,
    )
}
fn show(name: &str, members: Vec<Member>) {
    println!("== {name}");
    match find(Request {
        members,
        written: vec![],
        named: vec![],
        tape: Length::MM,
        most_meetings: 10000,
    }) {
        Ok(j) => {
            println!("fitted {:?}", j.fitted.iter().map(|f| f.len()).collect::<Vec<_>>());
            for m in &j.meetings {
                println!(
                    "{:?} {:?}",
                    m.parts,
                    m.variants
                        .iter()
                        .map(|v| format!(
                            "{}{}",
                            v.joint.name(),
                            if v.on_request { "?" } else { "" }
                        ))
                        .collect::<Vec<_>>()
                );
            }
            println!("{} clashes", j.clashes.len());
        }
        Err(f) => println!("{f:?}"),
    }
}
#[test]
fn smoke() {
    use Side::{End as X, Face as Z, Far as Y};
    let z = [0; 3];
    let s = [600., 40., 40.];
    show(
        "frame",
        vec![
            m(s, [0.; 3], X, Y, z, false),
            m(s, [560., 0., 0.], Y, X, z, false),
            m(s, [0., 560., 0.], X, Y, z, false),
            m(s, [0.; 3], Y, X, z, false),
            m(s, [280., 0., 0.], Y, X, z, false),
            m(s, [0., 280., 0.], X, Y, z, false),
        ],
    );
    show(
        "three",
        vec![
            m(s, [0.; 3], X, Y, z, false),
            m(s, [0.; 3], Y, X, z, false),
            m(s, [0.; 3], Z, X, z, false),
        ],
    );
    show(
        "aprons",
        vec![
            m(s, [0.; 3], Z, Y, z, false),
            m([600., 90., 20.], [0., 0., 510.], X, Z, z, false),
            m([600., 90., 20.], [0., 0., 510.], Y, Z, z, false),
        ],
    );
    for n in [3, 5, 6, 8] {
        show(
            "polygon",
            (0..n)
                .map(|i| {
                    let a = (i as f64 * 360. / n as f64).to_radians();
                    let r = 300. / (std::f64::consts::PI / n as f64).sin();
                    m(
                        [600., 90., 20.],
                        [r * a.cos(), r * a.sin(), 0.],
                        X,
                        Y,
                        [0, 0, 360 / n * i + 90 + 180 / n],
                        false,
                    )
                })
                .collect(),
        );
    }
    let p = [600., 300., 18.];
    show(
        "box",
        vec![
            m(p, [0.; 3], Z, Y, z, true),
            m(p, [582., 0., 0.], Z, Y, z, true),
            m(p, [0.; 3], X, Y, z, true),
            m(p, [0., 0., 582.], X, Y, z, true),
            m(p, [0., 0., 300.], X, Y, z, true),
            m([600., 600., 6.], [0., 294., 0.], X, Z, z, true),
        ],
    );
    show(
        "brace",
        vec![
            m(s, [0.; 3], X, Y, z, false),
            m(s, [0.; 3], Y, X, z, false),
            m([424., 40., 40.], [20., 320., 0.], X, Y, [0, 0, -45], false),
        ],
    );
    show(
        "x",
        vec![
            m(s, [0.; 3], X, Y, [0, 0, 30], false),
            m(s, [0., 300., 0.], X, Y, [0, 0, -30], false),
        ],
    );
    show("bad", vec![m(s, [0.; 3], X, Y, z, false), m(s, [300., 0., 0.], X, Y, z, false)]);
}
