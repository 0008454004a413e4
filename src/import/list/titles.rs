//! The titles of columns, in the languages that cut lists come in: in lower case, without accents.

use super::heading::Meaning;
use crate::import::options::Field;

pub const SIZES: [(Meaning, &str); 7] = [
    (
        Meaning::Field(Field::Length),
        "length, lengths, lenght, len, lgth, lg, long, l, longueur, lange, laenge, longitud, largo, \
         lunghezza, lungh, lengte, dlugosc, dl, comprimento, comp, compr, langd, lengde, længde, \
         pituus, delka, dlzka, duzina, duljina, hossz, lungime, uzunluk, длина, довжина, дължина, \
         长, 长度, 長さ, 길이",
    ),
    (
        Meaning::Field(Field::Width),
        "width, widht, wide, wid, w, b, breadth, base, largeur, larg, breite, anchura, ancho, \
         larghezza, largh, breedte, szerokosc, szer, largura, bredd, bredde, leveys, sirka, sirina, \
         szelesseg, latime, ширина, 宽, 宽度, 幅, 너비",
    ),
    (
        Meaning::Field(Field::Thickness),
        "thickness, thick, thk, th, t, epaisseur, ep, dicke, starke, staerke, materialstarke, \
         grosor, grueso, espesor, esp, spessore, sp, dikte, grubosc, espessura, tjocklek, tykkelse, \
         paksuus, tloustka, hrubka, debljina, vastagsag, grosime, толщина, товщина, 厚, 厚度, 厚さ",
    ),
    (
        Meaning::Height,
        "height, hight, heigth, ht, h, hauteur, hohe, hoehe, altura, alto, alt, altezza, hoogte, \
         wysokosc, hojd, vyska, visina, magassag, высота, висота, 高, 高度",
    ),
    (
        Meaning::Depth,
        "depth, d, profondeur, tiefe, profundidad, profundidade, fondo, profondita, diepte, \
         glebokosc, глубина",
    ),
    (
        Meaning::Field(Field::Size),
        "size, sizes, dimension, dimensions, dim, dims, measurements, abmessung, abmessungen, \
         medida, medidas, dimensiones, dimensoes, dimensioni, misure, afmeting, afmetingen, maat, \
         wymiar, wymiary, rozmer, rozmery, размер, размеры, 尺寸",
    ),
    (Meaning::Section, "section, profile, querschnitt, seccion, sezione, przekroj, сечение"),
];

pub const OTHERS: [(Meaning, &str); 19] = [
    (
        Meaning::Field(Field::Name),
        "name, part, parts, part name, partname, label, piece name, component, component name, \
         body, panel, panel name, designation, nom, bez, bezeichnung, benennung, teil, bauteil, \
         designacion, nombre, pieza, piece, designazione, nome, peca, pezzo, beschrijving, naam, \
         onderdeel, oznaczenie, nazwa, element, designacao, namn, navn, nazev, naziv, наименование, \
         название, деталь",
    ),
    (Meaning::Names, "names"),
    (
        Meaning::Description,
        "description, desc, part description, item, item name, instance, beschreibung, descripcion, \
         descrizione, omschrijving, opis, detalle, member, purpose, use, used for",
    ),
    (
        Meaning::Number,
        "no, nr, n, num, number, id, ref, key, letter, mark, code, pos, position, part no, \
         part number, part id, item no, lp",
    ),
    (
        Meaning::Field(Field::Quantity),
        "quantity, qty, qnty, qt, q, quant, q ty, count, copies, pcs, pieces, amount, no off, \
         no of pieces, number of pieces, no of parts, number of parts, no req, no required, \
         how many, quantite, qte, nb, anzahl, anz, menge, stuck, stueck, stuckzahl, stk, cantidad, \
         cant, quantita, qta, hoeveelheid, aantal, ilosc, szt, sztuk, quantidade, qtd, qtde, antal, \
         antall, kpl, pocet, ks, kom, db, adet, количество, кол во, шт",
    ),
    (
        Meaning::Field(Field::Material),
        "material, materials, mat, matl, mat l, stock, stock size, stock type, wood, wood type, \
         wood species, species, lumber, lumber size, lumber type, timber, board, board size, \
         board type, nominal, nominal size, matiere, materiau, essence, materialname, werkstoff, \
         holzart, materiale, materiaal, materiaalnaam, houtsoort, madera, madeira, материал, \
         матеріал, 材料, 材质",
    ),
    (
        Meaning::Field(Field::Colour),
        "colour, color, decor, dekor, couleur, coloris, farbe, colore, cor, kleur, kolor, barva, \
         boja, szin, farg, цвет, декор, колір, 颜色",
    ),
    (
        Meaning::Field(Field::Type),
        "type, kind, typ, tipo, rodzaj, materialtyp, materialart, materiaaltype, materiaalsoort",
    ),
    (
        Meaning::Field(Field::Enabled),
        "enabled, enable, active, include, included, include in optimization, aktiv, actif, ativo",
    ),
    (
        Meaning::Field(Field::Grain),
        "grain, grained, grain direction, grain dir, grain orientation, has grain, follow grain, \
         orientation, fil, sens du fil, maserung, faserrichtung, veta, veio, venatura, nerf, \
         nerfrichting, sloje, uslojenie, текстура",
    ),
    (
        Meaning::Rotation,
        "rotate, rotation, can rotate, canrotate, can turn, allow rotation, allow rotate, \
         rotation allowed, rotatable, drehbar, drehen, girar, rotar, rotacion",
    ),
    (Meaning::Field(Field::Unit), "unit, units, unite, einheit, unidad, unita, eenheid, jednostka"),
    (
        Meaning::Field(Field::Price),
        "price, cost, unit price, unit cost, price each, cost each, prix, prix unitaire, preis, \
         einzelpreis, precio, prezzo, prijs, cena, preco, pris, цена",
    ),
    (
        Meaning::Field(Field::Note),
        "note, notes, note 1, note 2, note 3, note 4, comment, comments, remark, remarks, shape, \
         instructions, remarque, remarques, commentaire, bemerkung, bemerkungen, notiz, kommentar, \
         nota, notas, observaciones, observacao, observacoes, obs, opmerking, opmerkingen, uwagi, \
         poznamka, примечание",
    ),
    (Meaning::Field(Field::Show), "show face"),
    (Meaning::HoldsBands, "include edging thickness"),
    (Meaning::Section, "cross section"),
    (Meaning::Axis, "x, y, z, size x, size y, size z, dim x, dim y, dim z, dx, dy, dz"),
    (
        Meaning::Idle,
        "group, groupe, gruppe, grupo, gruppo, cabinet, assembly, subassembly, module, room, project, \
         job, order, ordem, customer, layer, priority, step, page, row, line, index, sheet no, \
         sheet number, board no, date, status, done, supplier, sku, link, m2, m3, bf, bdft, bd ft, \
         board feet, board ft, sq ft, sqft",
    ),
];

/// A title with one of these words is of something that is worked out from the parts.
pub const DERIVED: &str = "area, surface, flache, superficie, volume, volumen, weight, mass, kg, lb, \
                           lbs, poids, gewicht, peso, density, price, cost, charge, perimeter, tag, \
                           tags, url, id, bdft, time";

pub const RAW: &str = "raw, rough, cut, cutting, sawn, blank, debit, brut, brute, roh, zuschnitt, \
                       cruda, crudo, corte, bruto, bruta, grezzo, grezza, onbewerkt, ruw, wstepna";
pub const FINISHED: &str =
    "finished, finish, final, net, fini, finie, fertig, netto, finita, finito, acabado";
pub const STOCK: &str = "stock, sheet, board";
/// Words beside a size that change nothing.
pub const BESIDE_SIZE: &str =
    "actual, overall, part, piece, panel, material, each, capable, bbox, decimal, en, w";
/// Likewise beside a quantity.
pub const BESIDE_QUANTITY: &str =
    "needed, required, req, reqd, total, of, to, cut, part, parts, piece";

pub const MATERIAL: &str =
    "material, materials, matiere, materiau, materiale, materiaal, materialu";
pub const TYPE: &str = "type, kind, typ, art, tipo, soort, rodzaj";
pub const NAME: &str = "name, code, nom, nombre, nome, naam, nazwa";

pub const BANDING: &str = "edge, edges, edging, edgeband, edgebanding, eb, band, bands, banded, \
                           banding, lipping, chant, chants, kante, kanten, kantenband, umleimer, \
                           canto, cantos, tapacanto, bordo, borda, fita, rand, obrzeze, okleina, \
                           hrana, кромка";
pub const LONG_EDGE: &str = "l, length, long, longueur, lange, lang, langs, largo, comprimento, c";
pub const SHORT_EDGE: &str =
    "w, s, b, width, short, end, ends, largeur, breite, kurz, quer, ancho, largura";

/// The edges that go by their place, in pairs.
pub const FRONT_AND_BACK: [&str; 2] = ["front, vorne, vorn, avant", "back, rear, hinten, arriere"];
pub const LEFT_AND_RIGHT: [&str; 2] = [
    "left, links, gauche, izquierdo, izquierda, esquerda",
    "right, rechts, droite, droit, derecho, derecha, direita",
];
pub const TOP_AND_BOTTOM: [&str; 2] =
    ["top, oben, haut, superior, arriba", "bottom, unten, bas, inferior, abajo"];
