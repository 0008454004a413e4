//! What OpenCutList calls its columns and its types of material, in each of its languages.
//!
//! Its translations cannot be read word by word: in Russian "sawn length" is the finished size, and
//! `Chapa` is a sheet in Portuguese but starts the Spanish for veneer.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::class::Class;
use super::heading::{Meaning, Stage};
use crate::import::options::Field;
use crate::import::text;

/// What the titles of a language mean, in order. Those that follow change no part.
const COLUMNS: [(Meaning, Stage); 18] = [
    (Meaning::Field(Field::Name), Stage::Plain),
    (Meaning::Field(Field::Quantity), Stage::Plain),
    (Meaning::Field(Field::Length), Stage::Plain),
    (Meaning::Field(Field::Width), Stage::Plain),
    (Meaning::Field(Field::Thickness), Stage::Plain),
    (Meaning::Field(Field::Length), Stage::Raw),
    (Meaning::Field(Field::Width), Stage::Raw),
    (Meaning::Field(Field::Thickness), Stage::Raw),
    (Meaning::Field(Field::Type), Stage::Plain),
    (Meaning::Field(Field::Material), Stage::Plain),
    (Meaning::Field(Field::L1), Stage::Plain),
    (Meaning::Field(Field::L2), Stage::Plain),
    (Meaning::Field(Field::W1), Stage::Plain),
    (Meaning::Field(Field::W2), Stage::Plain),
    (Meaning::Number, Stage::Plain),
    (Meaning::Description, Stage::Plain),
    (Meaning::Field(Field::Note), Stage::Plain),
    (Meaning::Field(Field::Note), Stage::Plain),
];

const TYPES: [Class; 6] = [
    Class::Sheet,
    Class::Solid,
    Class::Dimensional,
    Class::Hardware,
    Class::Banding,
    Class::Veneer,
];

/// The titles and the types.
const LANGUAGES: [[&str; 2]; 17] = [
    // ar
    [
        "التسمية; العدد; الطول; العرض; السمك; الطول - أولي; العرض - أولي; السُمك - أولي; \
         نوع الخامة; اسم الخامة; طول الحاشية 1; طول الحاشية 2; عرض الحاشية 1; عرض الحاشية 2; \
         الرقم; تعليق وصفيّ; أمامي; ظهر قشرة الخشب; المساحة - نهائية; وصف الخامة; رابط الخامة; \
         أسماء المثيلات; رابط; الوسوم; وسوم",
        "لوح; خشب الجذوع الصلب; قضيب خشبي; عتاد; شريط حاشية; قشرة الخشب",
    ],
    // cs
    [
        "Označení; Počet; Délka; Šířka; Tloušťka; Hrubá délka; Hrubá šířka; Hrubá tloušťka; \
         Druh materiálu; Název materiálu; Hrana podél 1; Hrana podél 2; Hrana napříč 1; \
         Hrana napříč 2; Číslo; Popis; Přední strana z dýhy; Zadní; Čistá plocha; \
         Popis materiálu; URL materiálu; Názvy instancí; URL; Znaky; Štítky",
        "Tabule; Masiv; Délkový; Kování; Hrana; Dýha",
    ],
    // de
    [
        "Bezeichnung; Anzahl; Länge; Breite; Dicke; Länge - roh; Breite - roh; Dicke - roh; \
         Materialtyp; Materialname; Kantenband Länge 1; Kantenband Länge 2; \
         Kantenband Breite 1; Kantenband Breite 2; Nr.; Beschreibung; Vorderseite; Rückseite; \
         Fläche - fertig; Materialbeschreibung; URL des Materials; Instanzbezeichnungen; URL; \
         Badges; Tags",
        "Platte; Massivholz; Stangenware; Zubehör; Kantenband; Furnier",
    ],
    // en
    [
        "Designation; Quantity; Length; Width; Thickness; Length - raw; Width - raw; \
         Thickness - raw; Material type; Material name; Edge Length 1; Edge Length 2; \
         Edge Width 1; Edge Width 2; No.; Description; Frontside; Backside; Area - final; \
         Material description; URL of the material; Instance names; URL; Badges; Tags",
        "Sheet Goods; Solid Wood; Dimensional; Hardware; Edge Banding; Veneer",
    ],
    // es
    [
        "Designación; Cantidad; Longitud; Anchura; Grosor; Longitud - cruda; Ancho - crudo; \
         Espesor - crudo; Tipo de material; Nombre del material; Longitud del borde 1; \
         Longitud del borde 2; Ancho del borde 1; Ancho de borde 2; No.; Descripción; Frente; \
         Dorso; Area - final; Descripción del material; URL del material; \
         Nombres de instancias; URL; Etiquetas; Etiquetas",
        "Tablero; Madera maciza; Liston; Accesorio; Canto; Chapa de madera",
    ],
    // fr
    [
        "Désignation; Quantité; Longueur capable; Largeur capable; Épaisseur capable; \
         Longueur débit; Largeur débit; Épaisseur débit; Type de matière; Nom de la matière; \
         Chant Longueur 1; Chant Longueur 2; Chant Largeur 1; Chant Largeur 2; N°; \
         Description; Face; Contre-face; Surface finie; Description de la matière; \
         URL de la matière; Noms d'instance; URL; Badges; Balises",
        "Panneau; Bois massif; Barre; Accessoire; Bande de chant; Feuille de placage",
    ],
    // he
    [
        "תיאור; כמות; אורך חיתוך; רוחב חיתוך; עובי חיתוך; אורך חיתוך; רוחב חיתוך; עובי חיתוך; \
         סוג חומר; שם החומר; קאנט לאורך 1; קאנט לאורך 2; קאנט לרוחב 1; קאנט לרוחב 2; מס'; \
         תיאור; חזית הפורניר; גב; שטח נטו; תיאור החומר; קישור החומר; שמות עותקים; קישור; תגים; \
         תגים",
        "מטר מרובע; מטר קוב; מטר רץ; אבזר; קאנט; לוח פורניר",
    ],
    // hu
    [
        "Megnevezés; Mennyiség; Hosszúság; Szélesség; Vastagság; Hosszúság - nyers; \
         Szélesség - nyers; Vastagság - nyers; Típus; Anyag; 1. hosszanti él; 2. hosszanti él; \
         1. keresztirányú él; 2. keresztirányú él; Sorszám; Leírás; Előlap; Hátoldal; \
         Terület - kész; Anyag leírása; Anyag URL-je; Alkatrész nevek; URL; Címkék; Címkék",
        "Táblásanyag; Tömör fa; Fűrészáru; Vasalat; Élzáró; Furnér",
    ],
    // it
    [
        "Designazione; Quantità; Lunghezza; Larghezza; Spessore; Lunghezza - grezzo; \
         Larghezza - grezzo; Spessore - grezzo; Tipo di materiale; Nome del materiale; \
         Lunghezza bordo 1; Lunghezza bordo 2; Larghezza bordo 1; Larghezza bordo 2; N.; \
         Descrizione; Piallaccio esterno; Piallaccio interno; Area - finale; \
         Descrizione del materiale; URL del materiale; Nomi delle occorrenze; URL; Cartellini; \
         Tag",
        "Pannello; Tavole; Barre; Accessori; Bordatura; Impiallacciatura",
    ],
    // nl
    [
        "Beschrijving; Hoeveelheid; Lengte; Breedte; Dikte; Lengte - onbewerkt; \
         Breedte - onbewerkt; Dikte - onbewerkt; Type materiaal; Naam van materiaal; \
         Kantenband lengte 1; Kantenband lengte 2; Kantenband breedte 1; Kantenband breedte 2; \
         N°; Beschrijving; Voorzijde; Achterkant; Oppervlakte - afgewerkt; \
         Beschrijving van het materiaal; Materiaal-URL; Naam instance; URL; Badges; Tags",
        "Paneel; Massief hout; Plank; Accessoire; Kantenband; Fineer",
    ],
    // pl
    [
        "Oznaczenie; Ilość; Długość; Szerokość; Grubość; Długość - wstępna; \
         Szerokość - wstępna; Grubość - wstępna; Typ materiału; Nazwa materiału; \
         Długość krawędzi 1; Długość krawędzi 2; Szerokość krawędzi 1; Szerokość krawędzi 2; \
         Ob.; Opis; Przód; Tył; Powierzchnia - finalna; Opis materiału; URL materiału; \
         Nazwy instancji; URL; Plakietki; Etykiety",
        "Arkusz; Lite drewno; Wymiarowy; Dopasowywanie; Okleina; Fornir",
    ],
    // pt
    [
        "Designação; Quantidade; Comprimento; Largura; Espessura; Comprimento - Bruto; \
         Largura - Bruta; Espessura - Bruta; Tipo de Material; Nome do Material; \
         Comprimento da Borda 1; Comprimento da Borda 2; Largura da Borda 1; \
         Largura da Borda 2; Nº; Descrição; Frente; Verso; Área - final; \
         Descrição do material; URL do material; Nomes de instância; URL; Identificação; \
         Etiquetas",
        "Chapa; Madeira maciça; Barra; Acessório; Fita de borda; Laminado",
    ],
    // ru
    [
        "Определение; Количество; Пильная длина; Ширина; Толщина; Длина - пильная; \
         Ширина - пильная; Толщина - пильная; Тип материала; Имя материала; Кромка по длине 1; \
         Кромка по длине 2; Кромка по ширине 1; Кромка по ширине 2; N°; Описание; Лицевая; \
         Тыльная; Площадь - фактическая; Описание предмета; URL материала; Название; URL; \
         Маркеры; Маяки",
        "Панель; Массив дерева; Погонаж; Фурнитура; Кромочный; Лист шпона",
    ],
    // sr
    [
        "Opis; Količina; Dostupna dužina; Dostupna širina; Dostupna debljina; Dužina komada; \
         Širina komada; Debljina komada; Vrsta materijala; Naziv materijala; Ivice Dužina 1; \
         Ivice Dužina 2; Ivice Širina 1; Ivice Širina 2; Broj; Opis; Lice; Naličje; \
         Obrađena površina; Opis materijala; URL materijala; Nazivi instanci; URL; Oznake; \
         Oznake",
        "Pločasti materijali; Masivno drvo; Ploča; Dodaci; Kantovanje; Furnirski list",
    ],
    // uk
    [
        "Позначення; Кількість; Довжина - фактична; Ширина - фактична; Товщина - фактична; \
         Довжина - пильна; Ширина - пильна; Товщина - пильна; Тип матеріалу; Назва матеріалу; \
         Крайка по довжині 1; Крайка по довжині 2; Крайка по ширині 1; Крайка по ширині 2; N°; \
         Опис; Лице; Тил; Площа - фактична; Опис матеріалу; URL матеріалу; Назва; URL; Мітки; \
         Теги",
        "Листовий; Масив дерева; Погонаж; Фурнітура; Крайооблицювальний; Лист шпону",
    ],
    // vi
    [
        "Tên gọi; Số lượng; Chiều dài; Chiều rộng; Độ dày; Chiều dài - thô; Chiều rộng - thô; \
         Độ dày - thô; Loại vật liệu; Tên vật liệu; Chiều dài cạnh 1; Chiều dài cạnh 2; \
         Chiều rộng cạnh 1; Chiều rộng cạnh 2; No.; Mô tả; Mặt trước; Mặt sau; \
         Diện tích - hoàn thiện; Ghi chú vật liệu; URL của vật liệu; Tên đối tượng; URL; \
         Nhãn hiệu; Thẻ",
        "Hàng dạng tấm; Gỗ đặc; Kích thước; Phụ kiện; Dải cạnh; Veneer",
    ],
    // zh
    [
        "名称; 数量; 长度; 宽度; 厚度; 长度 - 原始; 宽度 - 原始; 厚度 - 原始; 材质种类; 材质名称; 边缘长度 1; 边缘长度 2; 边缘宽度 1; \
         边缘宽度 2; 编号; 描述; 正面; 背面; 面积 - 最终; 材质说明; 材质 URL; 实例名称; URL; 标签; 标签",
        "板材; 实木; 棒材; 五金; 封边; 木皮",
    ],
];

/// Where a phrase comes twice, the first meaning holds.
fn index<T>(which: usize, meaning: impl Fn(usize) -> T) -> FxHashMap<String, T> {
    let phrases = LANGUAGES.iter().flat_map(|language| language[which].split("; ").enumerate());
    let mut index = FxHashMap::default();
    for (position, phrase) in phrases {
        index.entry(text::folded(phrase)).or_insert_with(|| meaning(position));
    }
    index
}

static TITLES: LazyLock<FxHashMap<String, (Meaning, Stage)>> = LazyLock::new(|| {
    index(0, |position| COLUMNS.get(position).copied().unwrap_or((Meaning::Idle, Stage::Plain)))
});

static CLASSES: LazyLock<FxHashMap<String, Class>> =
    LazyLock::new(|| index(1, |position| TYPES[position]));

pub fn title(folded: &str) -> Option<(Meaning, Stage)> {
    TITLES.get(folded).copied()
}

pub fn class(folded: &str) -> Option<Class> {
    CLASSES.get(folded).copied()
}

/// Whether a language has this title for a raw size and then again for the finished one.
pub fn is_repeated(title: &str) -> bool {
    LANGUAGES.iter().any(|[titles, _]| {
        titles.split("; ").skip(2).take(6).filter(|one| *one == title).count() == 2
    })
}
