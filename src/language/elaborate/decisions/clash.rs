//! Merges the decisions whose options clash, so that no design has a gap.

use itertools::Itertools;

use super::decision::{Group, Groups};
use crate::base::diagnostic::{Diagnostic, listed};
use crate::design::placement::{Clash, Tangle, untangle};
use crate::language::elaborate::codes;
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::fault::Outcome;
use crate::language::elaborate::finish::Finisher;

impl Finisher<'_> {
    pub fn avoid_clashes(&mut self, groups: &mut Groups) -> Outcome<()> {
        let clashes = std::mem::take(&mut self.draft.constraints.clashes);
        if clashes.is_empty() || self.log.faults() > 0 {
            return Ok(());
        }

        let by_rows = clashes.iter().flat_map(|clash| rows_of(clash, groups)).collect_vec();
        let counts = groups.all.iter().map(|group| group.rows.len()).collect_vec();
        let tangles =
            untangle(&counts, &by_rows).map_err(|clash| self.draft.unavoidable(&clash, groups))?;
        let held = tangles.iter().filter(|tangle| tangle.is_held && !self.narrowing.as_drawn);
        let held =
            held.map(|tangle| &self.draft.questions[groups.all[tangle.decisions[0]].questions[0]]);
        if let held @ [first, ..] = &held.collect_vec()[..] {
            let names = listed(held.iter().map(|asked| asked.name.as_str()), "and");
            let warning = Diagnostic::warning(&codes::HELD, format!("only one variant is tried for {names}"))
                .label(first.span, "too many other joints depend on this part's")
                .help("name these meetings and `pin` or `tie` them, or draw the parts so that they only touch");
            self.report(warning);
        }

        tangles.into_iter().for_each(|tangle| merge(tangle, groups));
        Ok(())
    }
}

impl Draft {
    fn unavoidable(&self, clash: &Clash, groups: &Groups) -> Diagnostic {
        let taken = clash.iter().map(|&(group, row)| {
            let Group { questions, rows } = &groups.all[group];
            let asked = &self.questions[questions[0]];
            (
                format!("{} = {}", asked.name, asked.options[usize::from(rows[row][0])].name),
                asked.span,
            )
        });

        let (names, spans): (Vec<_>, Vec<_>) = taken.unzip();
        let names = listed(names.iter().map(String::as_str), "and");
        let error = Diagnostic::error(&codes::GAP, format!("there is a gap with {names}")).help(
            "one part must run through where they all meet: change a `pin`, a `tie` or a `--fix`",
        );
        spans.into_iter().unique().fold(error, |error, span| error.label(span, "one of the joints"))
    }
}

/// A clash between options, as clashes between the rows that take them.
fn rows_of(clash: &Clash, groups: &Groups) -> Vec<Clash> {
    let homes = clash.iter().map(|one| groups.homes[one.0].0).sorted_unstable().dedup();
    let rows = homes.map(|group| {
        let takes = |row: &Vec<u16>| {
            let own = clash.iter().map(|&(question, option)| (groups.homes[question], option));
            own.filter(|(home, _)| home.0 == group).all(|(home, it)| usize::from(row[home.1]) == it)
        };
        groups.all[group].rows.iter().positions(takes).map(|row| (group, row)).collect_vec()
    });
    rows.multi_cartesian_product().collect()
}

fn merge(Tangle { decisions, rows, .. }: Tangle, groups: &mut Groups) {
    let merged =
        decisions.iter().map(|&group| std::mem::take(&mut groups.all[group])).collect_vec();
    let joined = |row: Vec<usize>| {
        merged.iter().zip(row).flat_map(|(group, row)| group.rows[row].iter().copied()).collect()
    };
    let questions = merged.iter().flat_map(|group| group.questions.iter().copied()).collect_vec();
    for (column, &question) in questions.iter().enumerate() {
        groups.homes[question] = (decisions[0], column);
    }
    groups.all[decisions[0]] = Group { questions, rows: rows.into_iter().map(joined).collect() };
}
