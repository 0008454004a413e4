//! The DXF format of AutoCAD 2000, which is the first that can say what its unit is.
//!
//! A file is a list of numbered groups. Every object in it has a handle and names its owner, and a
//! reader expects some tables and objects even where a drawing has no use for them.

use std::fmt::{self, Display, Formatter};

use crate::base::units::Unit;
use crate::output::words::decimal;

/// Older readers take no longer text. Each letter beyond ASCII is spelt with seven characters.
const LONGEST_TEXT: usize = 255;
const ELLIPSIS: &str = "...";
const SPACES: [&str; 2] = ["*Model_Space", "*Paper_Space"];

/// A place in the drawing, in nanometres.
pub type Spot = [f64; 2];
type Groups<'a> = &'a [(u16, &'a dyn Display)];

pub struct Layer {
    pub name: String,
    /// Its number in AutoCAD's palette.
    pub colour: u8,
}

#[derive(Clone, Copy)]
struct Handle(u32);

impl Handle {
    const NOBODY: Self = Self(0);
    const ROOT: Self = Self(1);
    const GROUPS: Self = Self(2);
    const PLOT_STYLES: Self = Self(3);
    const PLOT_STYLE: Self = Self(4);
    /// The records of the [`SPACES`].
    const MODEL: Self = Self(5);
    const PAPER: Self = Self(6);
    const FIRST_FREE: Self = Self(7);
}

impl Display for Handle {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

pub struct File {
    text: String,
    unit: Unit,
    next: Handle,
}

impl File {
    /// A whole file, whose entities `draw` adds. It opens on the box between the corners of `view`.
    pub fn write(
        unit: Unit,
        layers: &[Layer],
        view: [Spot; 2],
        draw: impl FnOnce(&mut Self),
    ) -> String {
        let mut file = Self { text: String::new(), unit, next: Handle::FIRST_FREE };
        file.section("CLASSES", |_| {});
        file.section("TABLES", |file| file.tables(layers, view));
        file.section("BLOCKS", Self::blocks);
        file.section("ENTITIES", draw);
        file.section("OBJECTS", Self::objects);
        file.groups(&[(0, &"EOF")]);

        // The header counts the handles, so it is made last.
        let body = std::mem::take(&mut file.text);
        file.section("HEADER", Self::header);
        file.text + &body
    }

    pub fn line(&mut self, layer: &str, [from, to]: [Spot; 2]) {
        self.entity("LINE", Handle::MODEL, layer, &["AcDbLine"]);
        self.point(10, from);
        self.point(11, to);
    }

    pub fn circle(&mut self, layer: &str, centre: Spot, radius: f64) {
        self.entity("CIRCLE", Handle::MODEL, layer, &["AcDbCircle"]);
        self.point(10, centre);
        self.groups(&[(40, &self.length(radius))]);
    }

    pub fn polygon(&mut self, layer: &str, corners: impl IntoIterator<Item = Spot>) {
        let mut corners = corners.into_iter().peekable();
        if corners.peek().is_none() {
            return;
        }

        let polyline = self.entity("POLYLINE", Handle::MODEL, layer, &["AcDb2dPolyline"]);
        self.groups(&[(66, &1), (10, &0), (20, &0), (30, &0), (70, &1)]);
        for corner in corners {
            self.entity("VERTEX", polyline, layer, &["AcDbVertex", "AcDb2dVertex"]);
            self.point(10, corner);
        }

        self.entity("SEQEND", polyline, layer, &[]);
    }

    /// `text` must be [`fitted`].
    pub fn text(&mut self, layer: &str, text: &str, centre: Spot, height: f64, is_upright: bool) {
        self.entity("TEXT", Handle::MODEL, layer, &["AcDbText"]);
        self.point(10, centre);
        self.groups(&[(40, &self.length(height)), (1, &escaped(text))]);
        self.groups(&[(50, &if is_upright { 90 } else { 0 }), (72, &1)]);
        self.point(11, centre);
        self.groups(&[(100, &"AcDbText"), (73, &2)]);
    }

    fn header(&mut self) {
        let (unit, is_metric) = match self.unit {
            Unit::Inch => (1, 0),
            Unit::Millimetre => (4, 1),
            Unit::Centimetre => (5, 1),
        };
        let seed = self.next;
        self.groups(&[(9, &"$ACADVER"), (1, &"AC1015"), (9, &"$DWGCODEPAGE"), (3, &"ANSI_1252")]);
        self.groups(&[(9, &"$HANDSEED"), (5, &seed)]);
        self.groups(&[(9, &"$INSUNITS"), (70, &unit), (9, &"$MEASUREMENT"), (70, &is_metric)]);
    }

    fn tables(&mut self, layers: &[Layer], [low, high]: [Spot; 2]) {
        const MARGIN: f64 = 1.1;
        let [x, y] = [0, 1].map(|axis| self.length(low[axis].midpoint(high[axis])));
        let [width, height] = [0, 1].map(|axis| self.length(MARGIN * (high[axis] - low[axis])));
        let aspect = decimal(width / height, 6);
        self.table("VPORT", "AcDbViewportTableRecord", &["*Active"], |file, _| {
            file.groups(&[(10, &0), (20, &0), (11, &1), (21, &1)]);
            file.groups(&[(12, &x), (22, &y), (40, &height), (41, &aspect)]);
        });

        let line_types = ["ByBlock", "ByLayer", "Continuous"];
        self.table("LTYPE", "AcDbLinetypeTableRecord", &line_types, |file, _| {
            file.groups(&[(3, &""), (72, &65), (73, &0), (40, &0)]);
        });

        let base = Layer { name: "0".into(), colour: 7 };
        let layers: Vec<_> = [&base].into_iter().chain(layers).collect();
        let names: Vec<_> = layers.iter().map(|layer| layer.name.as_str()).collect();
        self.table("LAYER", "AcDbLayerTableRecord", &names, |file, index| {
            file.groups(&[(62, &layers[index].colour), (6, &"Continuous")]);
            file.groups(&[(390, &Handle::PLOT_STYLE)]);
        });

        self.table("STYLE", "AcDbTextStyleTableRecord", &["Standard"], |file, _| {
            file.groups(&[(40, &0), (41, &1), (50, &0), (71, &0), (42, &1), (3, &"txt"), (4, &"")]);
        });
        self.table("VIEW", "AcDbViewTableRecord", &[], |_, _| {});
        self.table("UCS", "AcDbUCSTableRecord", &[], |_, _| {});
        self.table("APPID", "AcDbRegAppTableRecord", &["ACAD"], |_, _| {});
        self.table("DIMSTYLE", "AcDbDimStyleTableRecord", &["Standard"], |_, _| {});

        let table = self.table_head("BLOCK_RECORD", SPACES.len());
        for (name, handle) in SPACES.into_iter().zip([Handle::MODEL, Handle::PAPER]) {
            self.groups(&[(0, &"BLOCK_RECORD"), (5, &handle), (330, &table)]);
            self.groups(&[(100, &"AcDbSymbolTableRecord"), (100, &"AcDbBlockTableRecord")]);
            self.groups(&[(2, &name)]);
        }
        self.groups(&[(0, &"ENDTAB")]);
    }

    /// A record for each name. `rest` is given its index, and writes what follows its flags.
    fn table(&mut self, kind: &str, class: &str, names: &[&str], rest: impl Fn(&mut Self, usize)) {
        let table = self.table_head(kind, names.len());
        // A dimension style has another use for group 5.
        let is_dimension_style = kind == "DIMSTYLE";
        if is_dimension_style {
            self.groups(&[(100, &"AcDbDimStyleTable")]);
        }

        for (index, name) in names.iter().enumerate() {
            let handle = self.handle();
            self.groups(&[(0, &kind), (if is_dimension_style { 105 } else { 5 }, &handle)]);
            self.groups(&[(330, &table), (100, &"AcDbSymbolTableRecord"), (100, &class)]);
            self.groups(&[(2, name), (70, &0)]);
            rest(self, index);
        }

        self.groups(&[(0, &"ENDTAB")]);
    }

    fn table_head(&mut self, kind: &str, count: usize) -> Handle {
        let table = self.handle();
        self.groups(&[(0, &"TABLE"), (2, &kind), (5, &table), (330, &Handle::NOBODY)]);
        self.groups(&[(100, &"AcDbSymbolTable"), (70, &count)]);
        table
    }

    fn blocks(&mut self) {
        for (name, record) in SPACES.into_iter().zip([Handle::MODEL, Handle::PAPER]) {
            self.entity("BLOCK", record, "0", &["AcDbBlockBegin"]);
            self.groups(&[(2, &name), (70, &0)]);
            self.point(10, [0.0; 2]);
            self.groups(&[(3, &name), (1, &"")]);
            self.entity("ENDBLK", record, "0", &["AcDbBlockEnd"]);
        }
    }

    fn objects(&mut self) {
        self.dictionary("DICTIONARY", Handle::ROOT, Handle::NOBODY);
        self.groups(&[(3, &"ACAD_GROUP"), (350, &Handle::GROUPS)]);
        self.groups(&[(3, &"ACAD_PLOTSTYLENAME"), (350, &Handle::PLOT_STYLES)]);

        self.dictionary("DICTIONARY", Handle::GROUPS, Handle::ROOT);

        self.dictionary("ACDBDICTIONARYWDFLT", Handle::PLOT_STYLES, Handle::ROOT);
        self.groups(&[(3, &"Normal"), (350, &Handle::PLOT_STYLE)]);
        self.groups(&[(100, &"AcDbDictionaryWithDefault"), (340, &Handle::PLOT_STYLE)]);
        self.groups(&[(0, &"ACDBPLACEHOLDER"), (5, &Handle::PLOT_STYLE)]);
        self.groups(&[(330, &Handle::PLOT_STYLES)]);
    }

    fn dictionary(&mut self, kind: &str, handle: Handle, owner: Handle) {
        self.groups(&[
            (0, &kind),
            (5, &handle),
            (330, &owner),
            (100, &"AcDbDictionary"),
            (281, &1),
        ]);
    }

    fn entity(&mut self, kind: &str, owner: Handle, layer: &str, classes: &[&str]) -> Handle {
        let handle = self.handle();
        self.groups(&[(0, &kind), (5, &handle), (330, &owner), (100, &"AcDbEntity"), (8, &layer)]);
        classes.iter().for_each(|class| self.groups(&[(100, class)]));
        handle
    }

    fn section(&mut self, name: &str, contents: impl FnOnce(&mut Self)) {
        self.groups(&[(0, &"SECTION"), (2, &name)]);
        contents(self);
        self.groups(&[(0, &"ENDSEC")]);
    }

    fn point(&mut self, code: u16, spot: Spot) {
        let [x, y] = spot.map(|along| self.length(along));
        self.groups(&[(code, &x), (code + 10, &y), (code + 20, &0)]);
    }

    fn length(&self, nanometres: f64) -> f64 {
        decimal(nanometres / self.unit.size().to_nm(), 6)
    }

    fn handle(&mut self) -> Handle {
        let handle = self.next;
        self.next = Handle(handle.0 + 1);
        handle
    }

    fn groups(&mut self, groups: Groups) {
        self.text.extend(groups.iter().map(|(code, value)| format!("{code:>3}\r\n{value}\r\n")));
    }
}

/// Text with nothing in it that a reader would take for a command or a line break.
fn escaped(text: &str) -> String {
    let unit = |unit: u16| match u8::try_from(unit).map(char::from) {
        Ok(plain @ ' '..='~') if !"\\%^".contains(plain) => plain.to_string(),
        _ => format!("\\U+{unit:04X}"),
    };
    text.encode_utf16().map(unit).collect()
}

/// `name` and then `tail`, with as much left out of the name's middle as the format needs. Its end
/// stays, since that tells `drawer.left` from `drawer.right`.
pub fn fitted(name: &str, tail: &str) -> String {
    let room = LONGEST_TEXT.saturating_sub(escaped(tail).len());
    if escaped(name).len() <= room {
        return format!("{name}{tail}");
    }

    let half = room.saturating_sub(ELLIPSIS.len()) / 2;
    let within_half = || {
        let mut used = 0;
        move |letter: &char| {
            used += escaped(&letter.to_string()).len();
            used <= half
        }
    };
    let start: String = name.chars().take_while(within_half()).collect();
    let end: Vec<char> = name.chars().rev().take_while(within_half()).collect();
    format!("{start}{ELLIPSIS}{}{tail}", end.iter().rev().collect::<String>())
}
