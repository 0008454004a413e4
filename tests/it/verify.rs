//! The verifier takes right plans at the right price, and refuses each kind of broken one.

mod features;
mod milling;
mod parts;
mod prices;
mod stock;
mod text;
mod tools;

use carpc::base::diagnostic::{Diagnostic, Sources, render};
use carpc::compile;
use carpc::plan::Replay;

const MATERIALS: &str = "\
material pine { kind = lumber, thickness = 40mm, width = 100mm }
material ply { kind = sheet, thickness = 20mm, grain = true }
stock pine { length = 2000mm, price = 6 }
stock ply { length = 2000mm, width = 1000mm, price = 30 }";

/// The change that makes a design use both materials.
const USING_BOTH: (&str, &str) = (
    "stock ply",
    "part spare: pine { length = 1m }\npart lid: ply { length = 1m, width = 1m }\nstock ply",
);

/// A plan that makes its design. Each refusal is of one change to it, so it has only one cause.
struct Case {
    design: String,
    plan: String,
    refusals: String,
}

fn unindented(text: &str) -> String {
    text.trim().lines().map(|line| format!("{}\n", line.trim())).collect()
}

fn replay(design: &str, plan: &str) -> Result<Replay, (Vec<Diagnostic>, Sources)> {
    let mut sources = Sources::default();
    let (root, plan) = (sources.add("design.carp", design), sources.add("plan.cut", plan));
    let (replayed, diagnostics) = compile::replay(&mut sources, root, plan, &());
    replayed.map(|(_, replay)| replay).ok_or((diagnostics, sources))
}

#[track_caller]
fn accepted(design: &str, plan: &str) -> Replay {
    match replay(design, plan) {
        Ok(replay) => replay,
        Err((errors, sources)) => panic!("{}", render(&errors[0], &sources, false)),
    }
}

impl Case {
    #[track_caller]
    fn new(design: &str, plan: &str) -> Self {
        let design = format!("{MATERIALS}\n{}", unindented(design));
        let plan = format!("format 1\n{}", unindented(plan));
        accepted(&design, &plan);
        Self { design, plan, refusals: String::new() }
    }

    fn replay(&self) -> Replay {
        accepted(&self.design, &self.plan)
    }

    /// The design and the plan with each `from` replaced, in whichever has it.
    #[track_caller]
    fn changed(&self, changes: &[(&str, &str)]) -> (String, String) {
        let mut design = self.design.clone();
        let mut plan = self.plan.clone();
        for (from, to) in changes {
            let text = if plan.contains(from) { &mut plan } else { &mut design };
            assert!(text.contains(from), "`{from}` is in neither file");
            *text = text.replacen(from, to, 1);
        }
        (design, plan)
    }

    #[track_caller]
    fn takes(self, changes: &[(&str, &str)]) -> Self {
        let (design, plan) = self.changed(changes);
        accepted(&design, &plan);
        self
    }

    #[track_caller]
    fn refuses(mut self, code: &str, changes: &[(&str, &str)]) -> Self {
        let (design, plan) = self.changed(changes);
        let Err((errors, sources)) = replay(&design, &plan) else { panic!("the plan was taken") };
        let error = errors.iter().find(|one| one.is_error()).unwrap();
        let rendered = render(error, &sources, false);
        assert_eq!(error.code.name, code, "{rendered}");
        assert!(sources.get(error.labels[0].span.file).path.ends_with("plan.cut"), "{rendered}");
        self.refusals += &format!("{rendered}\n");
        self
    }
}
