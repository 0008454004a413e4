//! LibreOffice's format: OpenDocument 1.3, part 3, section 9.

use itertools::Itertools;
use roxmltree::Node;
use rustc_hash::{FxHashMap, FxHashSet};

use super::grid::Book;
use super::{attribute, children};
use crate::import::archive::{self, Fault};

const ROW_GROUPS: [&str; 3] = ["table-header-rows", "table-rows", "table-row-group"];

pub fn read(content: &[u8], book: &mut Book) -> Result<(), Fault> {
    let document = archive::xml(content)?;
    let root = document.root_element();
    let styles = children(root, "automatic-styles").flat_map(|all| children(all, "style"));
    let is_hidden = |style: &Node| {
        children(*style, "table-properties").any(|one| attribute(one, "display") == Some("false"))
    };
    let hidden: FxHashSet<_> =
        styles.filter(is_hidden).filter_map(|style| attribute(style, "name")).collect();

    let body = children(root, "body").flat_map(|body| children(body, "spreadsheet")).next();
    let body = body.ok_or_else(|| Fault::Damaged("it has no sheets".into()))?;
    for table in children(body, "table") {
        if attribute(table, "style-name").is_none_or(|style| !hidden.contains(style)) {
            book.start(attribute(table, "name").unwrap_or_default())?;
            cells(table, book)?;
        }
    }
    Ok(())
}

/// A count that is 1 unless it is given.
fn times(node: Node, name: &str) -> usize {
    attribute(node, name).and_then(|count| count.parse::<u32>().ok()).unwrap_or(1).max(1) as usize
}

fn cells(table: Node, book: &mut Book) -> Result<(), Fault> {
    let is_own = |row: &Node| {
        row.parent().is_some_and(|one| one == table || ROW_GROUPS.contains(&one.tag_name().name()))
    };
    let rows =
        table.descendants().filter(|node| node.tag_name().name() == "table-row").filter(is_own);
    // The cells that are merged with those below them, by their columns, each with the row after its last.
    let mut running: FxHashMap<usize, (String, usize)> = FxHashMap::default();

    let mut row = 0usize;
    for node in rows {
        let mut filled = Vec::new();
        let mut column = 0usize;
        let mut has_own = false;
        for cell in node.children().filter(|cell| cell.tag_name().name().ends_with("table-cell")) {
            let is_covered = cell.tag_name().name().starts_with("covered");
            let columns = column..column.saturating_add(times(cell, "number-columns-repeated"));
            let text = if is_covered { String::new() } else { value(cell, book) };
            column = columns.end;
            if !is_covered && text.is_empty() {
                continue;
            }

            has_own |= !is_covered;
            let height = times(cell, "number-rows-spanned");
            if height > 1 {
                running.insert(columns.start, (text.clone(), row.saturating_add(height)));
            }
            for column in columns {
                let above = running.get(&column).filter(|(_, end)| is_covered && row < *end);
                let text = above.map_or(&text, |(text, _)| text);
                book.spend(4 + text.len() / 2)?;
                filled.extend((!text.is_empty()).then(|| (column, text.clone())));
            }
        }

        let end = row.saturating_add(times(node, "number-rows-repeated"));
        let is_hidden = attribute(node, "visibility").is_some_and(|one| one != "visible");
        for row in (row..end).take_while(|_| has_own) {
            filled
                .iter()
                .try_for_each(|(column, text)| book.put([row, *column], text, is_hidden))?;
        }
        row = end;
    }
    Ok(())
}

fn value(cell: Node, book: &Book) -> String {
    let piece = |node: Node<'_, '_>| match node.tag_name().name() {
        "s" | "tab" | "line-break" => " ".to_owned(),
        _ => node.text().filter(|_| node.is_text()).unwrap_or_default().to_owned(),
    };
    let shown =
        children(cell, "p").map(|paragraph| paragraph.descendants().map(piece).join("")).join(" ");

    match (attribute(cell, "value-type"), attribute(cell, "value")) {
        (Some("float" | "currency"), Some(value)) => {
            book.number(value, shown.rsplit(char::is_numeric).next().unwrap_or_default())
        }
        (Some("date" | "time"), _) => "(a date)".into(),
        (Some("boolean"), _) => attribute(cell, "boolean-value").map_or(shown, String::from),
        // A formula that no program has worked out is no blank.
        (None, _) if shown.is_empty() && children(cell, "p").next().is_none() => {
            attribute(cell, "formula").unwrap_or_default().trim_start_matches("of:").into()
        }
        _ => shown.trim().into(),
    }
}
