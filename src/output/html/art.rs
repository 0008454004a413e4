//! Figures in the report. Plans have many in common, and each is written once.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::design::Assignment;
use crate::output::booklet::Appearance;
use crate::output::drawing::Figure;
use crate::output::markup::Markup;
use crate::output::svg;
use crate::output::words::decimal;

#[derive(Default)]
pub struct Art {
    written: IndexSet<Markup>,
    /// How many of them are in earlier plans.
    earlier: usize,
    known: FxHashMap<Motif, Option<usize>>,
}

/// What a figure shows, for those that are known to be the same without drawing them.
#[derive(PartialEq, Eq, Hash)]
pub enum Motif {
    Portrait(Assignment),
    /// A step of the assembly, by its number.
    Step(Assignment, usize),
    /// With what is said of its pieces' marks.
    Detail(Appearance, Vec<String>),
}

impl Art {
    pub fn begin_plan(&mut self) {
        self.earlier = self.written.len();
    }

    /// One thing, as drawn for each kind of screen, with the classes that say which. It gives its id.
    pub fn write(
        &mut self,
        page: &mut Markup,
        versions: impl IntoIterator<Item = (String, Figure)>,
    ) -> usize {
        let mut all = Markup::default();
        for (classes, figure) in versions {
            let area = format!("0 0 {} {}", figure.width, decimal(figure.height, 1));
            let element = format!("svg.figure {classes}");
            all.with(&element, &[("viewBox", &area)], |all| svg::marks(all, &figure));
        }

        let (id, _) = self.written.insert_full(all);
        self.put(page, id);
        id
    }

    /// Only a script can copy a figure, so a plan never leaves that to one within itself.
    fn put(&self, page: &mut Markup, id: usize) {
        match id < self.earlier {
            true => page.with("div.art", &[("data-same", &id)], |_| {}),
            false => {
                page.with("div.art", &[("data-art", &id)], |page| page.append(&self.written[id]))
            }
        }
    }

    /// The same for `motif`, which is drawn only the first time. `draw` may find that it cannot be.
    pub fn write_once(
        &mut self,
        page: &mut Markup,
        motif: Motif,
        draw: impl FnOnce() -> Option<Vec<(String, Figure)>>,
    ) {
        match self.known.get(&motif) {
            Some(id) => id.iter().for_each(|&id| self.put(page, id)),
            None => {
                let id = draw().map(|versions| self.write(page, versions));
                self.known.insert(motif, id);
            }
        }
    }
}
