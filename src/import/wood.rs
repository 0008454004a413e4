//! What a material's name and type say: `Birke Multiplex`, `3/4" plywood`, `cedar 2x4`.

use itertools::Itertools;

use super::number::{self, Size};
use super::options::ListUnit;
use super::text::{self, is_among};
use crate::base::sort::Sort;
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind;
use crate::language::syntax::Ratio;

/// What a row is, by the type of its material.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Sheet,
    /// Boards that parts are ripped from.
    Solid,
    /// Lumber that is bought at the section of its parts.
    Dimensional,
    Banding,
    Veneer,
    Hardware,
}

/// How the words for each class start.
const CLASSES: [(Class, &str); 6] = [
    (Class::Sheet, "sheet, panel, panne, platte, plaat, tablero, plyt, arkusz, лист"),
    (Class::Veneer, "veneer, placage, furnier, chapa, impiallac, fineer, fornir"),
    (
        Class::Banding,
        "edge, edging, band, chant, kante, anleim, umleim, canto, tapacanto, bord, rand, obrzez, oklein, krawedz, cubrecanto",
    ),
    (
        Class::Hardware,
        "hardware, accessor, accessoire, fastener, quincaill, zubehor, beschlag, herraje, accesorio, ferreteria, ferramenta, beslag, ijzerwaren, okuci, akcesori",
    ),
    (Class::Solid, "solid, massi, massel, maciz, lite, hardwood, softwood, timber, board"),
    (
        Class::Dimensional,
        "dimension, lumber, bar, stange, kantholz, liston, listell, balk, kantowk, wymiarow",
    ),
];

impl Class {
    pub fn read(cell: &str) -> Option<Self> {
        let folded = text::folded(cell);
        let has = |stem: &str| folded.split(' ').any(|word| word.starts_with(stem));
        CLASSES.iter().find(|(_, stems)| stems.split(", ").any(has)).map(|(class, _)| *class)
    }

    /// `None` for what is not sawn.
    pub fn kind(self) -> Option<MaterialKind> {
        match self {
            Self::Sheet => Some(MaterialKind::Sheet),
            Self::Solid | Self::Dimensional => Some(MaterialKind::Lumber),
            Self::Banding | Self::Veneer | Self::Hardware => None,
        }
    }
}

/// Each timber by the name that the library's materials start with, or `other`.
const TIMBERS: [(&str, &str); 5] = [
    (
        "pine",
        "pine, spruce, fir, spf, softwood, whitewood, pin, sapin, epicea, kiefer, fichte, tanne, pino, abeto, abete, grenen, vuren, sosna, swierk",
    ),
    ("oak", "oak, chene, eiche, roble, rovere, quercia, eik, eiken, dab"),
    ("cedar", "cedar, cedre, zeder, cedro, ceder, cedr"),
    ("birch", "birch, bouleau, birke, birken, abedul, betulla, berk, berken, brzoza, brzozowa"),
    (
        "other",
        "walnut, maple, cherry, ash, beech, poplar, mahogany, teak, larch, elm, alder, hickory, redwood, sapele, hardwood, noyer, erable, hetre, frene, nussbaum, ahorn, buche, esche, larche, kirsche, nogal, haya, fresno, noce, faggio, frassino, noten, beuken, essen, orzech, buk, jesion",
    ),
];

/// Likewise for sheets.
const SHEETS: [(&str, &str); 5] = [
    (
        "plywood",
        "plywood, ply, multiplex, contreplaque, cp, sperrholz, contrachapado, compensato, multistrato, triplex, sklejka, фанера",
    ),
    ("mdf", "mdf, мдф"),
    ("melamine", "melamine, melamina, melaminico, melamin, mfc"),
    ("hardboard", "hardboard, masonite, hartfaser, isorel"),
    (
        "other",
        "osb, hdf, chipboard, particleboard, particle, blockboard, fiberboard, fibreboard, acrylic, spanplatte, spaanplaat, agglomere, aglomerado, truciolare, лдсп, дсп",
    ),
];

const SHEET_WORDS: &str = "sheet, sheets, panel, panneau, platte, tablero, pannello, plaat, plyta";
/// Words that do not make one material differ from another.
const IDLE: &str = "board, boards, lumber, timber, wood, stud, studs, solid, baltic, thick, de, di, bois, holz, madera, legno, hout, drewno";

/// US lumber's nominal sizes and actual ones, both in quarters of an inch.
const NOMINAL: [(i64, i64); 9] =
    [(4, 3), (5, 4), (8, 6), (12, 10), (16, 14), (24, 22), (32, 29), (40, 37), (48, 45)];

/// A material as a row names it.
#[derive(Clone, Debug, Default)]
pub struct Wood {
    /// As written.
    pub name: String,
    /// The name's words less its sizes. Rows that differ in this are of different materials.
    pub key: String,
    timber: Option<&'static str>,
    sheet: Option<&'static str>,
    /// Whether the name says no more than a library material's does.
    is_plain: bool,
    pub kind: Option<MaterialKind>,
    pub thickness: Option<Size>,
    pub width: Option<Size>,
    /// Whether those two are from a name such as `2x4`.
    pub is_nominal: bool,
}

/// A number in a name, with any unit.
type Term = (Ratio, Option<ListUnit>, bool);

impl Wood {
    /// `unit` is that of the row's length, and `thickness` what its own column says.
    pub fn read(name: &str, unit: Unit, thickness: Option<Size>) -> Self {
        let plain = text::plain(name).replace('_', " ");
        let mut wood = Self { name: name.into(), ..Self::default() };
        wood.read_words(&plain.replace(|one: char| one.is_ascii_digit(), " "));

        let mut found = Vec::new();
        let mut at = 0;
        while let Some(start) =
            plain[at..].find(|one: char| one.is_ascii_digit()).map(|found| at + found)
        {
            let start =
                start - usize::from(plain[..start].ends_with(" .") || &plain[..start] == ".");
            let (terms, length) = terms(&plain[start..]);
            at = start + length;
            let stem = plain[..start].rsplit(|one: char| !one.is_alphabetic() && one != '#').next();
            let is_apart = stem.is_none_or(|stem| {
                stem.is_empty() || family(&text::folded(stem), &SHEETS).is_some()
            });
            if is_apart && !plain[at..].starts_with(char::is_alphanumeric) {
                found.extend(wood.sizes(&terms, unit, thickness).map(|sizes| (start..at, sizes)));
            }
        }

        let mut rest = plain.clone();
        // A name with two different sizes gives none.
        if let Ok((range, (thickness, width, is_nominal))) = found.into_iter().exactly_one() {
            (wood.thickness, wood.width, wood.is_nominal) = (Some(thickness), width, is_nominal);
            wood.kind = wood.kind.or(width.map(|_| MaterialKind::Lumber));
            rest.replace_range(range, " ");
        }

        wood.read_words(&rest);
        wood.key = text::words(&rest).join("_");
        wood
    }

    fn read_words(&mut self, name: &str) {
        let folded = text::folded(name);
        let words = || folded.split_whitespace();
        self.timber = words().find_map(|word| family(word, &TIMBERS));
        self.sheet = words().find_map(|word| family(word, &SHEETS));

        let is_sheet = |word: &str| {
            is_among(word, SHEET_WORDS)
                || ["platte", "plaat", "sperrholz", "multiplex"]
                    .iter()
                    .any(|end| word.ends_with(end))
        };

        if self.sheet.is_some() || words().any(is_sheet) {
            self.kind = Some(MaterialKind::Sheet);
        }

        self.is_plain = words().all(|word| {
            let is_first = |table, first| family(word, table).is_some_and(|one| Some(one) == first);
            is_first(&TIMBERS, self.timber)
                || is_first(&SHEETS, self.sheet)
                || is_among(word, SHEET_WORDS)
                || is_among(word, IDLE)
        });
    }

    /// The thickness that numbers joined by `x` give, any width, and whether they are nominal.
    fn sizes(
        &self,
        terms: &[Term],
        unit: Unit,
        listed: Option<Size>,
    ) -> Option<(Size, Option<Size>, bool)> {
        let shared = terms.iter().rev().find_map(|term| term.1);
        let size = |&(value, own, is_fraction): &Term| {
            let is_inches =
                is_fraction || (unit == Unit::Inch && terms.iter().any(|term| term.0.floor() < 6));
            let unit = own.or(shared).unwrap_or(if is_inches {
                ListUnit::Inch
            } else {
                ListUnit::Millimetre
            });
            let length = value.rounded(unit.size().0).map(Length)?;
            (Length::MM / 2..=Length::mm(20_000))
                .contains(&length)
                .then_some(Size { length, unit: unit.printed() })
        };

        let is_sheet = self.kind == Some(MaterialKind::Sheet);
        if let ([first, second, ..], false) = (terms, is_sheet)
            && let (Some(a), Some(b)) = (actual(first), actual(second))
            && shared.is_none_or(|unit| unit.printed() == Unit::Inch)
        {
            let [thickness, width] =
                [a.min(b), a.max(b)].map(|length| Size { length, unit: Unit::Inch });
            return Some((thickness, Some(width), true));
        }

        let mut sizes = terms.iter().map(size).collect::<Option<Vec<_>>>()?;
        sizes.stable_sort_by_key(|size| size.length);
        let (thickness, width) = match (&sizes[..], terms) {
            (&[only], &[(value, None, false)]) => {
                // A bare number may be a grade or a colour.
                let is_likely = value.floor() >= 3 || value.to_whole().is_none();
                let agrees = listed.is_none_or(|listed| listed.length == only.length);
                (is_likely && agrees && only.length <= Length::mm(60)).then_some((only, None))?
            }
            (&[only], _) => (only, None),
            (&[least, _, _], _) if is_sheet => (least, None),
            (&[least, next, ..], _) if !is_sheet => {
                (least, Some(next).filter(|next| next.length <= Length::mm(400)))
            }
            _ => return None,
        };
        (thickness.length <= Length::mm(400)).then_some((thickness, width, false))
    }

    /// Whether it is a kind of tree, and so has a grain.
    pub fn is_timber(&self) -> bool {
        self.timber.is_some()
    }

    /// Whether it names a timber that is mostly sold as boards.
    pub fn is_solid(&self) -> bool {
        self.timber.is_some_and(|timber| timber != "birch")
    }

    /// Whether anything in the name shows it to be sawn.
    pub fn is_known(&self) -> bool {
        self.is_timber() || self.kind.is_some()
    }

    /// How the names start of the library's materials that are this one.
    pub fn family(&self, kind: MaterialKind) -> Option<&'static str> {
        let family = match (kind, self.timber, self.sheet) {
            (MaterialKind::Lumber, timber, None) => timber.unwrap_or("pine"),
            (MaterialKind::Sheet, None, sheet) => sheet.unwrap_or("plywood"),
            (MaterialKind::Sheet, Some("birch"), None | Some("plywood")) => "birch",
            _ => return None,
        };
        self.is_plain.then_some(family)
    }
}

fn family(word: &str, families: &[(&'static str, &str)]) -> Option<&'static str> {
    families.iter().find(|(_, words)| is_among(word, words)).map(|(family, _)| *family)
}

fn actual((nominal, ..): &Term) -> Option<Length> {
    let quarters = nominal.times(Ratio::whole(4))?.to_whole()?;
    let &(_, actual) = NOMINAL.iter().find(|&&(nominal, _)| nominal == quarters)?;
    Some(Length::INCH / 4 * actual)
}

/// The name that a US yard gives to a thickness or a width.
pub fn nominal(actual: Length) -> Option<String> {
    let (quarters, _) = NOMINAL.iter().find(|row| Length::INCH / 4 * row.1 == actual)?;
    Some(if quarters % 4 == 0 { (quarters / 4).to_string() } else { format!("{quarters}_4") })
}

/// The numbers joined by `x` that start `text`, and how many bytes they take, which is not 0.
fn terms(text: &str) -> (Vec<Term>, usize) {
    let run = |from: usize, wanted: fn(char) -> bool| {
        text[from..].find(|one| !wanted(one)).map_or(text.len(), |found| from + found)
    };
    let digits = |from| {
        let end = run(from, |one| one.is_ascii_digit() || ".,/".contains(one));
        from + text[from..end].trim_end_matches(['.', ',', '/']).len()
    };

    let mut terms = Vec::new();
    let mut start = 0;
    loop {
        let mut end = digits(start);
        if text[end..].starts_with([' ', '-'])
            && number::bare(&text[start..digits(end + 1)]).is_some()
            && text[end..digits(end + 1)].contains('/')
        {
            end = digits(end + 1);
        }

        let number = &text[start..end];
        let Some(value) = number::bare(number) else { return (Vec::new(), end) };
        let word = run(end, |one| one == ' ' || one == '-');
        let word_end = run(word, |one| (one.is_alphabetic() && one != 'x') || "\"'".contains(one));
        let unit = ListUnit::read(&text[word..word_end]);
        end = if unit.is_some() { word_end } else { end };
        terms.push((value, unit, number.contains('/')));
        let next = text[end..].trim_start().strip_prefix('x').map(str::trim_start);
        match next.filter(|next| next.starts_with(|one: char| one.is_ascii_digit())) {
            Some(next) => start = text.len() - next.len(),
            None => return (terms, end),
        }
    }
}
