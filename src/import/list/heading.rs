//! What the title of a column means, in the languages that cut lists come in.

use std::sync::LazyLock;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::import::options::{Field, ListUnit};
use crate::import::text::{self, is_among};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Field(Field),
    /// One name for each piece, with commas between.
    Names,
    /// A name, where there is no better.
    Description,
    /// A row's number or letter, unless it is a quantity.
    Number,
    /// A size that takes the place of a missing one.
    Height,
    Depth,
    /// Whether a part may be turned: the opposite of grain.
    Rotation,
    Banding,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Heading {
    pub meaning: Option<Meaning>,
    pub unit: Option<ListUnit>,
    /// Whether the size has an allowance in it.
    pub is_raw: bool,
}

const SIZES: [(Meaning, &str); 5] = [
    (
        Meaning::Field(Field::Length),
        "length, lengths, lenght, len, lgth, long, l, longueur, lange, laenge, longitud, largo, \
         lunghezza, lengte, dlugosc, comprimento, langd, lengde, delka, длина",
    ),
    (
        Meaning::Field(Field::Width),
        "width, wide, wid, w, b, breadth, largeur, breite, anchura, ancho, larghezza, breedte, \
         szerokosc, largura, bredd, bredde, sirka, ширина",
    ),
    (
        Meaning::Field(Field::Thickness),
        "thickness, thick, thk, th, t, epaisseur, ep, dicke, starke, staerke, grosor, espesor, \
         spessore, dikte, grubosc, espessura, tjocklek, tykkelse, tloustka, толщина",
    ),
    (Meaning::Height, "height, h, hauteur, hohe, hoehe, altura, alto, altezza, hoogte, wysokosc"),
    (Meaning::Depth, "depth, d, profondeur, tiefe, profundidad, profondita, diepte, glebokosc"),
];

const OTHERS: [(Meaning, &str); 13] = [
    (
        Meaning::Field(Field::Name),
        "name, part, parts, part name, partname, label, piece name, component, component name, \
         body, designation, nom, bezeichnung, benennung, teil, bauteil, designacion, nombre, \
         pieza, piece, designazione, nome, pezzo, beschrijving, naam, onderdeel, oznaczenie, nazwa, \
         element, designacao, namn, navn, nazev, наименование, название, деталь",
    ),
    (Meaning::Names, "names"),
    (
        Meaning::Description,
        "description, part description, item, item name, instance, beschreibung, descripcion, \
         descrizione, omschrijving, opis",
    ),
    (Meaning::Number, "no, nr, n, num, number, id, ref, pos, position, part no, part number, lp"),
    (
        Meaning::Field(Field::Quantity),
        "quantity, qty, qnty, quant, q ty, count, copies, pcs, pieces, amount, no off, \
         no of pieces, number of pieces, how many, quantite, qte, nb, anzahl, menge, stuck, \
         stueck, stuckzahl, stk, cantidad, cant, quantita, qta, hoeveelheid, aantal, ilosc, szt, \
         quantidade, qtd, antal, antall, pocet, количество, кол во",
    ),
    (
        Meaning::Field(Field::Material),
        "material, materials, mat, stock, stock size, stock type, wood, wood type, species, lumber, \
         lumber size, timber, board, board size, size, nominal size, section, matiere, materiau, \
         essence, materialname, werkstoff, holzart, materiale, materiaal, materiaalnaam, houtsoort, \
         материал",
    ),
    (
        Meaning::Field(Field::Type),
        "type, kind, typ, tipo, rodzaj, materialtyp, materialart, materiaaltype, materiaalsoort",
    ),
    (Meaning::Field(Field::Enabled), "enabled, enable, active, include, included, aktiv, actif"),
    (
        Meaning::Field(Field::Grain),
        "grain, grained, grain direction, fil, sens du fil, maserung, faserrichtung, veta, \
         venatura, nerf, sloje",
    ),
    (Meaning::Rotation, "rotate, can rotate, allow rotation, rotatable, drehbar"),
    (Meaning::Field(Field::Unit), "unit, units, unite, einheit, unidad, unita, eenheid, jednostka"),
    (
        Meaning::Field(Field::Price),
        "price, cost, unit price, unit cost, price each, cost each, prix, prix unitaire, preis, \
         einzelpreis, precio, prezzo, prijs, cena, preco, pris, цена",
    ),
    (Meaning::Banding, "banding, edge banding, edging, edges, edge"),
];

const RAW: &str = "raw, rough, cut, cutting, debit, brut, brute, roh, zuschnitt, cruda, crudo, \
                   bruto, grezzo, grezza, onbewerkt, ruw, wstepna";
/// Words beside a size that change nothing.
const IDLE: &str = "finished, finish, final, net, actual, overall, part, piece, panel, sheet, board, \
                    stock, capable, fini, finie, fertig, netto, finita, finito, bbox, en, w";
const MATERIAL: &str = "material, materials, matiere, materiau, materiale, materiaal, materialu";
const TYPE: &str = "type, kind, typ, art, tipo, soort, rodzaj";
const NAME: &str = "name, nom, nombre, nome, naam, nazwa";
const BANDING: &str = "edge, band, banding, chant, kante, kantenband, canto, bordo, rand, obrzeze";

static PHRASES: LazyLock<FxHashMap<&str, Meaning>> = LazyLock::new(|| {
    let rows = OTHERS.iter().chain(&SIZES);
    rows.flat_map(|&(meaning, all)| all.split(", ").map(move |one| (one, meaning))).collect()
});

impl Heading {
    pub fn read(title: &str) -> Self {
        let folded = text::folded(title);
        let words = folded.split(' ').collect_vec();
        let unit = unit(title, &words);
        let (size, is_raw) = size(&words);
        let before_brackets = text::folded(title.split(['(', '[', '（']).next().unwrap_or(title));
        let has = |vocabulary| words.iter().any(|word| is_among(word, vocabulary));
        let is_rate = words.contains(&"per") || title.contains('/');

        let meaning = match PHRASES.get(before_brackets.as_str()) {
            _ if size.is_some() => size,
            _ if title == "#" => Some(Meaning::Number),
            Some(Meaning::Field(Field::Price)) if is_rate => None,
            Some(&meaning) => Some(meaning),
            None if has(BANDING) => Some(Meaning::Banding),
            None if has(MATERIAL) && has(TYPE) => Some(Meaning::Field(Field::Type)),
            None if has(MATERIAL) && has(NAME) => Some(Meaning::Field(Field::Material)),
            None => None,
        };
        Self { meaning, unit, is_raw: is_raw && size.is_some() }
    }
}

fn unit(title: &str, words: &[&str]) -> Option<ListUnit> {
    let marks = text::plain(title).matches(['"', '\'']).filter_map(ListUnit::read).collect_vec();
    let named = words.iter().filter_map(|word| ListUnit::read(word)).chain(marks);
    match named.dedup().collect_vec()[..] {
        // The first is the `in` of `Length in mm`.
        [unit] | [ListUnit::Inch, unit] => Some(unit),
        _ => None,
    }
}

/// The size that the words name, and whether it is raw.
fn size(words: &[&str]) -> (Option<Meaning>, bool) {
    // German runs the words together: `Rohlänge`.
    let split = words.iter().flat_map(|word| {
        let prefix = ["roh", "zuschnitt", "fertig"].into_iter().find(|one| word.starts_with(one));
        <[_; 2]>::from(word.split_at(prefix.map_or(0, str::len)))
    });

    let (raw, rest): (Vec<_>, Vec<_>) = split
        .filter(|word| !word.is_empty() && ListUnit::read(word).is_none())
        .partition(|word| is_among(word, RAW));
    let core = match rest[..] {
        [.., "w"] if rest.len() <= 2 && rest.iter().all(|word| is_among(word, IDLE)) => Some(&"w"),
        _ => rest.iter().filter(|word| !is_among(word, IDLE)).exactly_one().ok(),
    };
    let meaning = core.and_then(|core| PHRASES.get(core)).copied();
    (meaning.filter(|meaning| SIZES.iter().any(|(size, _)| size == meaning)), !raw.is_empty())
}
