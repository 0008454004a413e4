//! A design, a form feed and a `.cut` plan. A plan that verifies must do so again once printed.

#![no_main]

use carpc::base::diagnostic::{FileId, Sources};
use carpc::compile;
use carpc::design::Design;
use carpc::plan::{self, Replay};
use carpc_fuzz::{check, text};

fn replay(design: &str, plan: &str) -> Option<(Design, Replay)> {
    let mut sources = Sources::default();
    let (root, plan) = (sources.add("design.carp", design), sources.add("plan.cut", plan));
    let (replayed, diagnostics) = compile::replay(&mut sources, root, plan, &());
    check(replayed.is_some(), &diagnostics, &sources);
    replayed
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = text(bytes) else { return };
    let (source, written) = text.split_once('\u{c}').unwrap_or(("", &text));
    let Some((design, first)) = replay(source, written) else { return };
    let parse = |text| plan::parse(text, FileId::default()).map(|(plan, _)| plan);
    let read = parse(written).expect("a plan that verifies parses");
    let printed = plan::print(&design, &read);
    assert_eq!(parse(&printed), Ok(read), "{printed}");
    let second = replay(source, &printed).map(|(_, second)| second.cost);
    assert_eq!(second, Some(first.cost), "{printed}");
});
