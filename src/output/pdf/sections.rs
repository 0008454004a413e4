//! What the pages say: the lists, the drawings and the steps.

use rustc_hash::FxHashSet;

use super::building;
use super::pages::Column::{Number, Text};
use super::pages::{Pages, WIDTH, paragraph, row, ruled};
use crate::output::assembly::Assembly;
use crate::output::booklet::{self, Booklet, CuttingDiagram, KEEP_NOTE, Pile, Row, Stage};
use crate::output::drawing::{self, Figure, Font, Frame, Hue, Ink, Rect, badge};
use crate::output::model::{self, Carvings};
use crate::output::report::{self, Supplies, counted};
use crate::output::{Subject, words};

pub fn write(pages: &mut Pages, subject: Subject, booklet: &Booklet) {
    pages.put(paragraph(subject.title, Font::Title));
    let mut carvings = Carvings::default();
    let pieces = model::pieces(booklet.design, &booklet.replay.choice, &mut carvings);
    building::portrait(pages, booklet, &pieces);

    let number = subject.picked + 1;
    let front = subject.compiled.front.len();
    let cost = report::cost_line(booklet.design.unit, &booklet.replay.cost);
    let parts = counted(booklet.piece_count(), "part");
    let cuts = booklet.replay.cut_count();
    let summary = format!("Plan {number} of {front}: {parts} in {}; {cost}.", counted(cuts, "cut"));
    pages.put(paragraph(&summary, Font::Body));
    for (name, value) in &booklet.plan.overrides {
        pages.put(paragraph(&format!("With {name} = {value}"), Font::Body));
    }

    shopping(pages, booklet);
    supplies(pages, booklet);
    let assembly = Assembly::new(booklet, &pieces);
    joints(pages, booklet, assembly.as_ref().is_some_and(|it| !it.builds.is_empty()));
    parts_list(pages, booklet);
    spares(pages, booklet);
    pages.heading("Drawings");
    pages.lead(paragraph(words::LEGEND, Font::Note));
    if let Some(advice) = report::good_side(booklet.design, &booklet.replay.choice) {
        pages.lead(paragraph(advice, Font::Strong));
    }
    booklet.layouts.iter().for_each(|layout| layout_drawing(pages, booklet, layout));
    pages.heading("Steps");

    let mut legend = paragraph(words::STEPS_LEGEND, Font::Note);
    legend.height += 5.0;
    pages.lead(legend);
    booklet.stages().iter().for_each(|stage| steps(pages, booklet, stage));

    building::details(pages, booklet, &mut carvings);
    assembly.inspect(|assembly| building::assembly(pages, assembly));
}

fn shopping(pages: &mut Pages, booklet: &Booklet) {
    pages.heading("Shopping list");
    let columns = [
        Number("Buy", 46.0),
        Text("Material", 280.0),
        Text("Size", 168.0),
        Number("Each", 80.0),
        Number("Price", 90.0),
    ];

    let orders = booklet::shopping_list(booklet.design, booklet.replay).into_iter().map(|order| {
        let each = order.price();
        let sum = order.sum().to_string();
        vec![order.count.to_string(), order.material, order.size, each, sum]
    });

    pages.table(&columns, orders);
    let total = ["", "Total", "", "", &booklet.replay.cost.material.to_string()].map(String::from);
    pages.put(row(&columns, &total, Font::Strong));

    for note in booklet::yard_notes(booklet.design, booklet.replay) {
        pages.skip(4.0);
        pages.put(paragraph(&note, Font::Body));
    }
}

fn supplies(pages: &mut Pages, booklet: &Booklet) {
    let supplies = Supplies::new(booklet.design, &booklet.replay.choice);
    let price = if supplies.lines().any(|line| line.price.is_some()) { "Price" } else { "" };
    let columns = [Number("Buy", 46.0), Text("Hardware and banding", 556.0), Number(price, 90.0)];
    let rows = supplies.lines().map(|line| {
        vec![
            line.amount.clone(),
            line.what.clone(),
            line.price.map(|it| it.to_string()).unwrap_or_default(),
        ]
    });

    pages.skip(if supplies.is_empty() { 0.0 } else { 8.0 });
    pages.table(&columns, rows);
    if let Some(sum) = supplies.in_all(booklet.replay.cost.material) {
        pages.put(paragraph(&sum, Font::Strong));
    }
}

/// Where there is an assembly, that tells the joints that are as drawn.
fn joints(pages: &mut Pages, booklet: &Booklet, has_assembly: bool) {
    let Booklet { design, replay, .. } = booklet;
    let fastenings = report::fastenings(design, &replay.choice).into_iter();
    let told: FxHashSet<&str> =
        fastenings.filter_map(|it| it.connector).filter(|_| has_assembly).collect();
    let mut joints = booklet::joints(design, &replay.choice);
    joints.retain(|joint| joint.drawn.is_some() || !told.contains(joint.name.as_str()));
    if joints.is_empty() {
        return;
    }

    pages.heading("Joints and choices");
    let rows = joints.into_iter().map(|joint| {
        let chosen = match joint.drawn {
            Some(drawn) => format!("► {}, not {drawn}", joint.chosen),
            None => joint.chosen,
        };
        vec![joint.name, chosen, joint.effect]
    });

    pages.table(
        &[
            Text("Name", 190.0),
            Text("Chosen; ► if not as drawn", 180.0),
            Text("What it does", 322.0),
        ],
        rows,
    );
}

fn parts_list(pages: &mut Pages, booklet: &Booklet) {
    pages.heading("Parts");
    let items = booklet.items();
    let piles = booklet.tally(items.iter().map(|item| item.made));
    let rows = piles.into_iter().map(|Pile { name, first: made, pieces }| {
        let first = &items[pieces[0]];
        vec![
            pieces.len().to_string(),
            name.into(),
            words::readings(booklet.design.unit, booklet.part_sides(first.bought, made)),
            booklet.material(first.bought).name.clone(),
            booklet.shape(made),
            booklet::drawings(booklet, &items, &pieces),
        ]
    });

    let is_planed = |item: &booklet::Item| booklet.part_sides(item.bought, item.made).len() == 3;
    let (size, wider) = match items.iter().any(is_planed) {
        true => ("Length × width × thickness", 30.0),
        false => ("Length × width", 0.0),
    };
    let columns = [
        Number("Count", 46.0),
        Text("Part", 140.0),
        Text(size, 140.0 + wider),
        Text("Material", 104.0 - wider / 2.0),
        Text("Shape", 168.0 - wider / 2.0),
        Text("Drawing", 52.0),
    ];
    pages.table(&columns, rows);
}

fn spares(pages: &mut Pages, booklet: &Booklet) {
    let spares = booklet.spares();
    if spares.is_empty() {
        return;
    }

    pages.heading("Offcuts worth keeping");
    pages.lead(paragraph(KEEP_NOTE, Font::Note));
    let columns =
        [Number("Count", 46.0), Text("Material", 160.0), Text("Size", 140.0), Text("From", 332.0)];
    let rows =
        spares.into_iter().map(|it| vec![it.count.to_string(), it.material, it.size, it.from]);
    pages.table(&columns, rows);
}

fn layout_drawing(pages: &mut Pages, booklet: &Booklet, layout: &CuttingDiagram) {
    /// With more labels than this moved aside, a sheet is worth a page of its own.
    const CROWDED: usize = 24;
    let mut drawing = drawing::draw(booklet, layout, Frame::WIDE);
    if drawing.crowding > CROWDED {
        let frame = Frame { height: pages.depth() - 150.0, is_upright: true, ..Frame::WIDE };
        let larger = drawing::draw(booklet, layout, frame);
        drawing = if larger.crowding < drawing.crowding { larger } else { drawing };
    }

    pages.skip(6.0);
    let mut figure = drawing::caption(booklet, layout, WIDTH);
    figure.stack(drawing.figure, 0.0);

    // A key stays with its drawing, as far as a page holds both.
    let mut notes = drawing.notes.into_iter().peekable();
    while let Some(line) = notes.next_if(|line| figure.height + line.height < pages.depth() - 80.0)
    {
        figure.stack(line, 0.0);
    }

    pages.put(figure);
    notes.for_each(|line| pages.put(line));
}

fn steps(pages: &mut Pages, booklet: &Booklet, stage: &Stage) {
    pages.skip(7.0);
    pages.lead(banner(stage, &stage.title));
    for row in &stage.rows {
        let mut figure = step(booklet, stage, row, row.is_as_before);
        if !pages.is_leading() && !pages.has_room(figure.height) {
            pages.turn();
            pages.lead(banner(stage, &format!("{}, continued", stage.title)));
            figure = step(booklet, stage, row, false);
        }
        pages.put(figure);
    }
}

/// Where the columns of the steps begin.
const CUTS: f64 = 58.0;
const WHAT: f64 = 122.0;
const HOW: f64 = 300.0;
const GUTTER: f64 = 10.0;

/// Paragraphs, one below another, for the column from `left` to `right`. Empty ones are left out.
fn cell(figure: &mut Figure, [left, right]: [f64; 2], top: f64, paragraphs: &[(String, Font)]) {
    let mut cell = Figure::new(right - left);
    for (text, font) in paragraphs.iter().filter(|(text, _)| !text.is_empty()) {
        cell.paragraph(0.0, right - left - GUTTER, text, *font);
    }
    figure.place(cell, [left, top]);
}

/// A caution must stand out in black and white.
fn caution(text: &str) -> (String, Font) {
    (if text.is_empty() { String::new() } else { format!("⚠ {text}") }, Font::Strong)
}

fn banner(stage: &Stage, title: &str) -> Figure {
    let mut words = Figure::new(WIDTH);
    let settings = [(stage.settings.clone(), Font::Strong), caution(&stage.caution)];
    cell(&mut words, [26.0, HOW], 3.0, &[(title.into(), Font::Strong)]);
    cell(&mut words, [HOW, WIDTH], 3.0, &settings);

    let mut banner = Figure::new(WIDTH);
    banner.height = words.height + 3.0;
    banner.polygon(Rect { low: [0.0; 2], high: [WIDTH, banner.height] }.corners(), Ink::Band);
    if let Some(tool) = stage.tool {
        badge::draw(&mut banner, [11.0, 12.0], "", Hue::of(tool));
    }
    banner.place(words, [0.0; 2]);
    banner
}

fn step(booklet: &Booklet, stage: &Stage, row: &Row, is_brief: bool) -> Figure {
    let mut figure = Figure::new(WIDTH);
    let middle = 2.0 + Font::Body.leading() / 2.0;
    figure.polygon(Rect::around([11.0, middle], [12.0; 2]).corners(), Ink::Paper);
    figure.text([23.0, middle], row.number.to_string(), Font::Size);

    let cuts = booklet.cut_names(row);
    let width = badge::size(&cuts)[0];
    let is_badge = !cuts.is_empty() && booklet.worked_details(&row.steps).is_empty();
    match stage.tool.filter(|_| is_badge && width < WHAT - CUTS - 6.0) {
        Some(tool) => badge::draw(&mut figure, [CUTS + width / 2.0, middle], &cuts, Hue::of(tool)),
        None => cell(&mut figure, [CUTS, WHAT], 2.0, &[(cuts, Font::Name)]),
    }

    let count = row.count.clone().unwrap_or_default();
    cell(&mut figure, [WHAT, HOW], 2.0, &[(row.what.clone(), Font::Strong), (count, Font::Body)]);

    let lie = if is_brief { "Lay it and cut as before." } else { &row.lie };
    let results = row.results.iter().map(|line| (line.clone(), Font::Body));
    let how = [(lie.into(), Font::Body), caution(&row.caution)].into_iter().chain(results);
    cell(&mut figure, [HOW, WIDTH + GUTTER], 2.0, &how.collect::<Vec<_>>());
    ruled(figure)
}
