//! What a material's name says: `Birke Multiplex`, `3/4" plywood`, `cedar 2x4`.

mod terms;
mod words;

use itertools::Itertools;

use self::terms::actual;
pub use self::terms::{Term, nominal, runs};
use self::words::{COLOURS, DECORS, GRADES, IDLE, SHEET_WORDS, SHEETS, SOLID, TIMBERS, USUAL};
use super::number::Size;
use super::options::ListUnit;
use super::text::{self, is_among};
use crate::base::sort::Sort;
use crate::base::units::{Length, Unit};
use crate::design::MaterialKind;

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
    /// Whether it is a facing, which may be named for a tree and is no solid wood for that.
    pub is_decor: bool,
    /// Whether the name says in so many words that it is solid wood.
    is_sawn: bool,
    /// Whether it has a colour or a grade, either of which tells it from others of its kind.
    is_particular: bool,
    pub kind: Option<MaterialKind>,
    pub thickness: Option<Size>,
    pub width: Option<Size>,
    /// Whether those two are from a name such as `2x4`.
    pub is_nominal: bool,
}

impl Wood {
    /// `unit` is that of the row's length, and `thickness` what its own column says.
    pub fn read(name: &str, unit: Unit, thickness: Option<Size>) -> Self {
        let plain = text::plain(name).replace('_', " ");
        let mut wood = Self { name: name.into(), ..Self::default() };
        wood.read_words(&plain.replace(|one: char| one.is_ascii_digit(), " "));

        let mut found = Vec::new();
        for (std::ops::Range { start, end: at }, terms) in runs(&plain) {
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

        let has = |vocabulary| words().any(|word| is_among(word, vocabulary));
        self.is_decor = has(DECORS) || words().any(is_decor_code);
        self.is_sawn = has(SOLID) && self.kind != Some(MaterialKind::Sheet) && !self.is_decor;
        self.is_particular = has(COLOURS) || has(GRADES);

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
        self.is_sawn || (self.timber.is_some_and(|timber| timber != "birch") && !self.is_decor)
    }

    /// Whether it says that it is solid wood, as `solid oak` and `walnut S4S` do.
    pub fn is_sawn(&self) -> bool {
        self.is_sawn
    }

    /// Whether it names a kind of sheet, such as plywood.
    pub fn is_sheet_goods(&self) -> bool {
        self.sheet.is_some()
    }

    /// Whether the name has only a wood, a kind of sheet and a size, or less than that.
    pub fn is_plain(&self) -> bool {
        self.is_plain
    }

    /// Whether it has a word that would tell one material from another.
    pub fn is_telling(&self) -> bool {
        self.is_timber() || self.is_sheet_goods() || self.is_decor || self.is_particular
    }

    /// Whether anything in the name shows it to be sawn.
    pub fn is_known(&self) -> bool {
        self.is_timber() || self.kind.is_some()
    }

    /// What the library would call it as rough lumber.
    pub fn species(&self) -> Option<&'static str> {
        let folded = text::folded(&self.key);
        let is_idle = |word: &&str| [IDLE, SOLID, USUAL].iter().any(|all| is_among(word, all));
        match folded.split(' ').filter(|word| !is_idle(word)).collect_vec()[..] {
            _ if !self.is_solid() => None,
            [_] => self.timber,
            ["white", "oak"] => Some("white_oak"),
            _ => None,
        }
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

/// As the makers of faced boards number them: `H1334`, `W980`.
fn is_decor_code(word: &str) -> bool {
    let digits = word.strip_prefix(['f', 'h', 'k', 'u', 'w']).unwrap_or_default();
    (3..=4).contains(&digits.len()) && digits.bytes().all(|byte| byte.is_ascii_digit())
}
