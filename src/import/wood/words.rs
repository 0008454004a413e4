//! The words in the names of materials, in lower case and without accents.

/// Each timber by the name that the library's materials start with, or `other`.
pub const TIMBERS: [(&str, &str); 11] = [
    (
        "pine",
        "pine, spruce, fir, spf, softwood, whitewood, pin, sapin, epicea, kiefer, fichte, tanne, \
         pino, abeto, abete, grenen, vuren, sosna, swierk, pinho, pinus, smrk, borovice, fenyo, \
         furu, сосна, ель, ялина",
    ),
    (
        "oak",
        "oak, chene, eiche, roble, rovere, quercia, eik, eiken, dab, carvalho, dub, tolgy, hrast, дуб",
    ),
    ("cedar", "cedar, cedre, zeder, cedro, ceder, cedr"),
    (
        "birch",
        "birch, bouleau, birke, birken, abedul, betulla, berk, berken, brzoza, brzozowa, betula, \
         briza, береза",
    ),
    ("walnut", "walnut, noyer, nussbaum, nogal, noce, noten, orzech, nogueira, орех"),
    ("maple", "maple, erable, ahorn, arce, esdoorn, klon"),
    ("cherry", "cherry, merisier, kirsche, kirschbaum, cerezo, ciliegio, kersen"),
    ("ash", "ash, frene, esche, fresno, frassino, essen, jesion, freixo, ясень"),
    ("beech", "beech, hetre, buche, haya, faggio, beuken, buk, faia, бук"),
    ("poplar", "poplar, tulipwood, peuplier, pappel, pioppo, populier"),
    (
        "other",
        "mahogany, teak, larch, elm, alder, hickory, redwood, sapele, hardwood, douglas, hemlock, \
         cypress, basswood, chestnut, acacia, iroko, meranti, padauk, purpleheart, wenge, sycamore, \
         meleze, chataignier, larche, douglasie",
    ),
];

/// Likewise for sheets.
pub const SHEETS: [(&str, &str); 5] = [
    (
        "plywood",
        "plywood, ply, multiplex, contreplaque, cp, sperrholz, contrachapado, compensato, \
         multistrato, triplex, sklejka, compensado, preklizka, фанера",
    ),
    ("mdf", "mdf, мдф"),
    ("melamine", "melamine, melamina, melaminico, melamin, mfc"),
    ("hardboard", "hardboard, masonite, hartfaser, isorel"),
    (
        "other",
        "osb, hdf, mdp, chipboard, particleboard, particle, blockboard, fiberboard, fibreboard, \
         acrylic, spanplatte, spaanplaat, agglomere, aglomerado, truciolare, dtd, iverica, лдсп, \
         дсп, двп, хдф",
    ),
];

pub const SHEET_WORDS: &str =
    "sheet, sheets, panel, panneau, platte, tablero, pannello, plaat, plyta";

/// Words that do not make one material differ from another.
pub const IDLE: &str = "board, boards, lumber, timber, wood, stud, studs, solid, baltic, thick, de, \
                        di, bois, holz, madera, legno, hout, drewno";

pub const SOLID: &str = "solid, lumber, timber, hardwood, softwood, s2s, s3s, s4s, massif, massiv, \
                         massivholz, vollholz, macizo, maciza, macica, massello, massief, lite, \
                         masiv, массив, масив";

pub const DECORS: &str = "decor, dekor, decoro, laminate, laminat, laminato, laminado, stratifie, \
                          veneer, veneered, furniert, plaque, faced, effect, egger, kronospan, \
                          pfleiderer, formica, hpl, sonoma, декор";

pub const COLOURS: &str = "white, black, grey, gray, red, green, blue, yellow, brown, beige, cream, \
                           ivory, anthracite, graphite, natural, blanc, noir, gris, rouge, weiss, \
                           schwarz, grau, anthrazit, blanco, negro, bianco, nero, grigio, branco, \
                           preto, cinza, wit, zwart, grijs, bialy, biala, czarny, szary, белыи, \
                           черныи, серыи";

pub const GRADES: &str = "treated, pt, marine, exterior, waterproof, mr, moisture, hydrofuge, primed, \
                          prefinished, painted, gloss, matt, matte, clear, select, premium, grade, \
                          quartersawn, rough, reclaimed";

/// Words beside a species that make it no other than the library's.
pub const USUAL: &str = "black, american, european, red, hard, rough";
