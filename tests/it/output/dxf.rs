//! The DXF keeps to the release that it declares. `.ci/checks/readers.sh` reads it with ezdxf too.

use carpc::output;
use itertools::Itertools;

use super::{Job, PINE, SAMPLER};

fn groups(file: &str) -> Vec<(u16, &str)> {
    file.lines().tuples().map(|(code, value)| (code.trim().parse().unwrap(), value)).collect()
}

/// The value that follows each group with this code and value.
fn after<'a>(groups: &[(u16, &'a str)], group: (u16, &str)) -> Vec<&'a str> {
    groups.windows(2).filter(|pair| pair[0] == group).map(|pair| pair[1].1).collect()
}

#[test]
fn it_is_of_a_release_that_has_units_and_has_all_which_that_requires() {
    let file = output::dxf(Job::new(SAMPLER).subject());
    let groups = groups(&file);
    assert_eq!(after(&groups, (9, "$ACADVER")), ["AC1015"]);
    assert_eq!(after(&groups, (9, "$INSUNITS")), ["4"]);
    assert_eq!(
        after(&groups, (0, "SECTION")).join(" "),
        "HEADER CLASSES TABLES BLOCKS ENTITIES OBJECTS"
    );
    assert_eq!(
        after(&groups, (0, "TABLE")).join(" "),
        "VPORT LTYPE LAYER STYLE VIEW UCS APPID DIMSTYLE BLOCK_RECORD"
    );

    let numbers = |codes: &[u16]| {
        let chosen = groups.iter().filter(|(code, _)| codes.contains(code));
        chosen.map(|(_, value)| u32::from_str_radix(value, 16).unwrap()).collect_vec()
    };
    let [seed, ref handles @ ..] = numbers(&[5, 105])[..] else { panic!("no $HANDSEED") };
    assert!(handles.iter().all_unique() && handles.iter().all(|&handle| handle < seed));
    for pointer in numbers(&[330, 340, 350, 390]) {
        assert!(pointer == 0 || handles.contains(&pointer), "nothing has the handle {pointer:X}");
    }
}

#[test]
fn a_long_name_is_shortened_and_keeps_its_size() {
    let name = format!("{}_слева", "перекладина_".repeat(8));
    let file =
        output::dxf(Job::new(&format!("{PINE}part {name}: pine {{ length = 1m }}")).subject());
    assert!(file.lines().all(|line| line.len() <= 255));

    let label = file.lines().find(|line| line.contains("...")).unwrap();
    assert!(label.starts_with("\\U+043F") && label.ends_with("\\U+0430 1000 mm"), "{label}");
}
