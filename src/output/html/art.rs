//! Figures in the report. Plans have many in common, and each is written once.

use indexmap::IndexSet;

use crate::output::drawing::Figure;
use crate::output::markup::Markup;
use crate::output::svg;
use crate::output::words::decimal;

#[derive(Default)]
pub struct Art(IndexSet<Markup>);

impl Art {
    /// One thing, as drawn for each kind of screen, with the classes that say which.
    pub fn write(
        &mut self,
        page: &mut Markup,
        versions: impl IntoIterator<Item = (String, Figure)>,
    ) {
        let mut all = Markup::default();
        for (classes, figure) in versions {
            let area = format!("0 0 {} {}", figure.width, decimal(figure.height, 1));
            let element = format!("svg.figure {classes}");
            all.with(&element, &[("viewBox", &area)], |all| svg::marks(all, &figure));
        }

        let (id, is_new) = self.0.insert_full(all);
        match is_new {
            true => page.with("div.art", &[("data-art", &id)], |page| page.append(&self.0[id])),
            false => page.with("div.art", &[("data-same", &id)], |_| {}),
        }
    }
}
