//! Rough lumber, species of it, and the thickness and gluing of a part.

use itertools::{Itertools, iproduct};

use crate::base::diagnostic::{Span, listed};
use crate::base::units::{Length, Money};
use crate::design::{Gluing, Material, MaterialId, MaterialKind, Rough, Stock, Volume};
use crate::language::elaborate::draft::Draft;
use crate::language::elaborate::eval::fields::{Fields, Given};
use crate::language::elaborate::eval::value::Value;
use crate::language::elaborate::fault::{Outcome, bad_value, fail};

/// The fields that say how rough lumber is sold.
const SALE_FIELDS: [&str; 4] = ["board_foot", "cubic_metre", "widths", "lengths"];
/// The least that milling both faces takes off.
const LEAST_LOSS: Length = Length(1_500_000);
/// By how much a sheet may miss the thickness that it is known by.
const SHEET_TOLERANCE: Length = Length(Length::INCH.0 / 16);
/// Each size of board is an offer to the packer, so their number is kept small.
const MOST_SIZES: usize = 12;
const MOST_STRIPS: i64 = 200;

/// What a part is made of, once a species is settled.
pub struct Section {
    pub material: MaterialId,
    pub thickness: Length,
    pub gluing: Gluing,
}

/// Whether a material's boards have no one width: it is rough lumber, or a species of it.
pub fn has_random_widths(fields: &Fields) -> bool {
    fields.get("rough").or(fields.get("from")).is_some()
}

/// `material`, which has the thickness that parts get, as rough lumber if its fields say so.
pub fn roughened(material: Material, fields: &Fields) -> Outcome<Material> {
    if material.kind == MaterialKind::Sheet {
        fields.refuse(&["rough", "from"], "a sheet material", "only lumber is milled")?;
    } else if has_random_widths(fields) {
        fields.refuse(&["width"], "rough lumber", "give each board's width on its `stock`")?;
    }

    let Some(given) = fields.get("rough") else {
        let help = match fields.get("from") {
            Some(_) => "a species has a price for each of its thicknesses, so set it on those",
            None => "that goes on rough lumber, which has its thickness as sawn: `rough = 1in`",
        };
        return fields.refuse(&SALE_FIELDS, "this material", help).map(|()| material);
    };
    fields.refuse(&["from"], "rough lumber", "`from` is for a species, which has no `rough`")?;

    let sawn = given.size()?;
    let allowed = "1/16in or 1.5mm more than `thickness`, which is the most that it finishes at";
    given.check(sawn >= material.thickness + LEAST_LOSS, format_args!("at least {allowed}"))?;

    let sold_by = sale(fields)?.map(|sale| sale.volume);
    let rough = Rough { finished: material.thickness, sold_by };
    Ok(Material { thickness: sawn, rough: Some(rough), ..material })
}

/// The price of rough lumber, and the boards that a yard is taken to have.
struct Sale {
    volume: Volume,
    price: Money,
    widths: Vec<Length>,
    lengths: Vec<Length>,
    /// The ends of rough boards are split.
    trim: Length,
}

fn sale(fields: &Fields) -> Outcome<Option<Sale>> {
    let (given, volume, widths, lengths, trim) = match fields.get("board_foot") {
        Some(given) => {
            fields.refuse(&["cubic_metre"], "lumber with a `board_foot`", "give one price")?;
            let widths = [4, 5, 6, 7, 8].map(Length::inches);
            let lengths = [72, 96, 120, 144].map(Length::inches);
            (given, Volume::BoardFoot, widths, lengths, Length::INCH)
        }
        None => {
            let Some(given) = fields.get("cubic_metre") else { return Ok(None) };
            let widths = [100, 125, 150, 175, 200].map(Length::mm);
            let lengths = [2000, 2500, 3000, 3600].map(Length::mm);
            (given, Volume::CubicMetre, widths, lengths, Length::mm(25))
        }
    };

    let sizes = |name, least: Length, allowed: &str| {
        fields.maybe(name, |given| {
            let sizes: Vec<Length> = given.items().iter().map(Given::size).try_collect()?;
            given.check((1..=MOST_SIZES).contains(&sizes.len()), "from 1 to 12 sizes")?;
            given.check(sizes.iter().all(|&size| size >= least), allowed)?;
            Ok(sizes.into_iter().unique().collect_vec())
        })
    };

    Ok(Some(Sale {
        volume,
        price: given.money()?,
        widths: sizes("widths", Length::mm(25), "1in or 25mm and up")?.unwrap_or(widths.into()),
        lengths: sizes("lengths", Length::mm(300), "1ft or 300mm and up")?
            .unwrap_or(lengths.into()),
        trim,
    }))
}

/// The boards that can be bought of a material that is sold by volume.
pub fn yard_boards(id: MaterialId, material: &Material, fields: &Fields) -> Outcome<Vec<Stock>> {
    let Some(Sale { volume, price, widths, lengths, trim }) = sale(fields)? else {
        return Ok(Vec::new());
    };

    let board = |(length, width)| {
        let size = [length, width, material.thickness];
        let cents = (price.to_f64() * volume.of(size) * 100.0).round().min(1e10);
        Stock {
            material: id,
            span: material.span,
            size,
            price: Money::cents(cents as i64),
            count: None,
            trim,
            defects: Vec::new(),
            is_exact: false,
        }
    };
    Ok(iproduct!(lengths, widths).map(board).collect())
}

/// What a part's `glued` and `strips` say, if they say anything.
fn gluing(fields: &Fields) -> Outcome<Option<Gluing>> {
    let glued = fields.maybe("glued", Given::truth)?;
    let Some(given) = fields.get("strips") else {
        return Ok(glued.map(|may| if may { Gluing::AsNeeded } else { Gluing::Never }));
    };

    let strips = given.whole(1..=MOST_STRIPS)? as u32;
    given.check(strips == 1 || glued != Some(false), "1, since the part says `glued = false`")?;
    Ok(Some(if strips == 1 { Gluing::Never } else { Gluing::Strips(strips) }))
}

impl Draft {
    /// Notes which rough lumber the material `id` stands for, if it is a species.
    pub fn note_species(&mut self, id: MaterialId, fields: &Fields) -> Outcome<()> {
        self.species.remove(&id);
        let Some(given) = fields.get("from") else { return Ok(()) };

        let board = |one: Given| match one.value {
            Value::Material(board) if self.materials[board].rough.is_some() => Ok(board),
            _ => fail(one.wrong("rough lumber").help("list materials that have a `rough`")),
        };
        let boards: Vec<MaterialId> = given.items().into_iter().map(board).try_collect()?;
        given.check(!boards.is_empty(), "one or more thicknesses of rough lumber")?;
        self.species.insert(id, boards);
        Ok(())
    }

    /// Fails if `id` is a species, which has no boards of its own.
    pub fn check_has_stock(&self, id: MaterialId, fields: &Fields) -> Outcome<()> {
        let Some(boards) = self.species.get(&id) else { return Ok(()) };
        let names = boards.iter().map(|&board| self.materials[board].name.as_str());
        let message = format!("`{}` comes in several thicknesses", self.materials[id].name);
        fail(bad_value(fields.span, message, format!("say which this is: {}", listed(names, "or"))))
    }

    /// Fails for lumber that is sold by volume, whose yard has no `stock` to read or override.
    pub fn refuse_if_rough(&self, id: MaterialId, span: Span) -> Outcome<()> {
        let board = &self.materials[self.species.get(&id).map_or(id, |boards| boards[0])];
        let price = match board.rough.and_then(|rough| rough.sold_by) {
            Some(Volume::BoardFoot) => "board_foot",
            Some(Volume::CubicMetre) => "cubic_metre",
            None => return Ok(()),
        };

        let message = format!("`{}` is sold by volume, in no set sizes", self.materials[id].name);
        let help = format!(
            "set `{0}.{price}`, which is `none` to buy no more, or `{0}.widths` and `{0}.lengths`",
            board.name
        );
        fail(bad_value(span, message, help))
    }

    /// The section of a part that is declared of `named`. If that `is_chosen` among others, the
    /// part's fields may be meant for those.
    pub fn section(&self, named: MaterialId, fields: &Fields, is_chosen: bool) -> Outcome<Section> {
        let material = &self.materials[named];
        let asked = gluing(fields)?;
        let thickness = fields.maybe("thickness", Given::size)?.unwrap_or(material.thickest());

        if material.kind == MaterialKind::Sheet {
            check_sheet(material, fields, thickness, is_chosen)?;
            let thickness = material.thickness;
            return Ok(Section { material: named, thickness, gluing: Gluing::Never });
        }

        let species = self.species.get(&named);
        let id = species.and_then(|boards| self.best_board(boards, thickness)).unwrap_or(named);
        let board = &self.materials[id];
        let usual = if board.rough.is_some() { Gluing::AsNeeded } else { Gluing::Never };
        let gluing = asked.unwrap_or(usual);

        // Whoever asks 4/4 for a part of 1in has forgotten the milling, and wants no lamination.
        let may_laminate = gluing != Gluing::Never && (asked.is_some() || species.is_some());
        match fields.get("thickness") {
            Some(given) if thickness > board.thickest() && !may_laminate => {
                let most = given.value.unit().unwrap_or_default().on_tape(board.thickest());
                let message = format!("`{}` finishes at {most} at the most", board.name);
                let help = "use thicker lumber, or laminate the part with `glued = true`";
                fail(bad_value(given.span, message, help))
            }
            _ => Ok(Section { material: id, thickness, gluing }),
        }
    }

    /// The thinnest of the boards that give `thickness` in the fewest layers.
    fn best_board(&self, boards: &[MaterialId], thickness: Length) -> Option<MaterialId> {
        boards.iter().copied().min_by_key(|&board| {
            let most = self.materials[board].thickest();
            ((thickness.0 + most.0 - 1) / most.0, most)
        })
    }
}

fn check_sheet(sheet: &Material, fields: &Fields, asked: Length, is_chosen: bool) -> Outcome<()> {
    if !is_chosen {
        fields.refuse(&["glued", "strips"], "a part of a sheet", "only lumber is glued up")?;
    }

    let tolerance = if is_chosen { SHEET_TOLERANCE } else { Length::ZERO };
    match fields.get("thickness") {
        Some(given) if (asked - sheet.thickness).abs() > tolerance => {
            let actual = given.value.unit().unwrap_or_default().on_tape(sheet.thickness);
            let message = format!("`{}` is {actual} thick, and a sheet is not planed", sheet.name);
            fail(bad_value(given.span, message, "leave `thickness` out, or use another material"))
        }
        _ => Ok(()),
    }
}
