//! What a person most likely meant, for the errors that people make most.

use itertools::Itertools;

use super::Evaluator;
use super::expression::Sought;
use super::value::Value;
use crate::base::diagnostic::{Diagnostic, Sources, Span, closest, listed};
use crate::design::ToolKind;
use crate::language::elaborate::FUNCTIONS;
use crate::language::elaborate::MATERIAL_FIELDS;
use crate::language::elaborate::PART_FIELDS;
use crate::language::elaborate::codes;
use crate::language::elaborate::declare::action;
use crate::language::elaborate::fault::Fault;
use crate::language::elaborate::library;
use crate::language::elaborate::scope::Scopes;
use crate::language::elaborate::scope::{Binding, Kind};
use crate::language::elaborate::words;
use crate::language::syntax::tree::{Declarer, ItemKind, Name};
use crate::language::syntax::{self, Token, lex, literal};

/// Fields, with what other programs and other trades call them.
const SYNONYMS: [(&str, &[&str]); 19] = [
    ("count", &["qty", "quantity", "number", "num", "pieces", "copies"]),
    ("price", &["cost"]),
    ("kind", &["type"]),
    ("length", &["len", "long", "height"]),
    ("width", &["wide", "depth"]),
    ("thickness", &["thick", "depth", "height"]),
    ("glued", &["glue", "glue_up", "glueup", "laminated", "laminate"]),
    ("strips", &["boards", "staves", "layers"]),
    ("board_foot", &["bf", "bd_ft", "board_feet"]),
    ("cubic_metre", &["cubic_meter", "m3"]),
    ("miter", &["angle"]),
    ("kerf", &["blade"]),
    ("banding", &["edging", "edge_banding"]),
    ("near_banding", &["band_near", "front_banding"]),
    ("far_banding", &["band_far", "back_banding"]),
    ("start_banding", &["band_start"]),
    ("end_banding", &["band_end"]),
    ("show", &["show_face", "good_face", "good_side", "face_side"]),
    ("at", &["position", "offset"]),
];

/// Edits, with what woodworkers also call them.
const EDIT_SYNONYMS: [(&str, &[&str]); 21] = [
    ("miter", &["mitre"]),
    ("bevel", &["chamfer"]),
    ("dado", &["housing", "trench", "stopped_dado"]),
    ("rabbet", &["rebate"]),
    ("lap", &["halving"]),
    ("groove", &["plough", "plow", "channel", "slot", "stopped_groove"]),
    ("hole", &["drill", "bore", "angled_hole", "counterbore", "dowel_hole"]),
    ("mortise", &["mortice", "recess", "domino"]),
    ("tenon", &["tongue", "stub_tenon"]),
    ("notch", &["toe_kick", "toekick"]),
    ("cutout", &["cut_out", "opening", "handhold", "window"]),
    ("arc", &["arch", "curve", "crown"]),
    ("round_corner", &["radius", "fillet", "rounded_corner"]),
    ("pocket_hole", &["pocket", "pockethole", "pocket_holes"]),
    ("hole_row", &["holes", "row", "shelf_pins", "shelf_pin_holes", "line_bore"]),
    ("hinge_cup", &["cup", "cup_hole", "hinge_hole"]),
    ("dovetail_tails", &["dovetail", "dovetails", "tails"]),
    ("mirror", &["mirrored", "flip", "reflect", "opposite_hand"]),
    ("hardware", &["fitting", "fittings", "ironmongery", "hinge", "knob", "handle", "slide"]),
    ("fasten", &["screw", "nail", "bolt", "fix"]),
    ("box_fingers", &["fingers", "finger_joint", "comb_joint"]),
];

/// Among so many names a near miss means little, and takes long to find.
const MOST_CANDIDATES: usize = 10_000;

pub fn unknown_field<'a>(
    owner: &str,
    name: &Name,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Diagnostic {
    let error = Diagnostic::error(&codes::UNKNOWN_FIELD, format!("{owner} has no `{}`", name.text))
        .label(name.span, "unknown field");
    let has = |field: &str| known.clone().any(|one| one == field);
    let is_meant = |(field, others): &&(&str, &[&str])| {
        others.contains(&name.text.to_lowercase().as_str()) && has(field)
    };
    if let Some((field, _)) = SYNONYMS.iter().find(is_meant) {
        return error.help(format!("did you mean `{field}`?")).fix(name.span, *field);
    }

    let help = match (owner, name.text.as_str()) {
        ("stock", "thickness") => {
            "the thickness is the material's; for another, declare another `material`".to_owned()
        }
        (_, "mirror" | "mirrored" | "hand") => {
            "write `part right: mirror(left)`, or `mirror(right)` on a line of its own".to_owned()
        }
        ("a part", "material") => "it follows the colon, as in `part leg: oak`".to_owned(),
        ("a material", "length" | "price" | "count" | "trim") => {
            "that goes on its stock, as in `stock oak { length = 8ft, price = 30 }`".to_owned()
        }
        _ if known.clone().next().is_none() => "it has no fields".to_owned(),
        _ => format!("it has {}", listed(known.clone(), "and")),
    };
    error.help(help).suggest(name.span, &name.text, known.take(MOST_CANDIDATES))
}

/// Says which words a field takes, if it was given an unknown name that is like no other.
pub fn with_words(fault: Fault, field: &str) -> Fault {
    let help = match field {
        "kind" | "tools" => format!(
            "a material's kind is `lumber` or `sheet`, and a tool's is {}",
            listed(ToolKind::ALL.map(ToolKind::name), "or")
        ),
        "grain" | "available" | "fixed" => "write `true` or `false`".to_owned(),
        "fixing" => "write `glue`, `dowels`, `screws` or `pocket_screws`".to_owned(),
        "name" | "with" => "put text in quotes, as in `\"hinge\"`".to_owned(),
        "show" => "write `face` or `underside`".to_owned(),
        "banded" => "list some of `start`, `end`, `near` and `far`".to_owned(),
        _ => return fault,
    };

    match fault {
        Fault::New(error)
            if *error.code == codes::UNKNOWN_NAME
                && error.fix.is_none()
                && error.labels.len() == 1 =>
        {
            error.help(help).into()
        }
        other => other,
    }
}

/// Whether a joint can follow `connector name =`.
fn has_variants(binding: &Binding) -> bool {
    let Some(Value::Joint(joint)) = &binding.value else { return false };
    let mut kinds = joint.body.items.iter().map(|item| &item.kind);
    kinds.any(|kind| matches!(kind, ItemKind::Declare { declarer: Declarer::Variant, .. }))
}

impl Evaluator<'_> {
    /// The error for a name that stands for nothing.
    pub fn unknown_name(&self, name: &Name, sought: Sought) -> Fault {
        let suits = |binding: &Binding| sought.suits(binding.kind);
        match sought {
            Sought::Substance => self.unknown(name, "material", suits, &[]),
            Sought::Connector => self.unknown(name, "connector or choice", suits, &[]),
            Sought::Setting => self.unknown(name, "tool or material", suits, &[]),
            Sought::Value => self.unknown(name, "name", |_| true, &["true", "false", "none"]),
            Sought::Word => self.unknown(name, "name", suits, &words().collect_vec()),
        }
    }

    /// The error for a call of something that cannot be called, in an expression or alone.
    pub fn unknown_call(&self, name: &Name, is_alone: bool) -> Fault {
        let text = &name.text;
        let (what, help) = match self.scopes.bindings(text).next().map(|one| (one.kind, &one.value))
        {
            Some((_, None)) => return Fault::Known,
            Some((_, Some(Value::Assembly(assembly)))) => {
                let fields = assembly.parameters.iter().filter(|one| one.default.is_none());
                let fields = fields.map(|one| format!(" {} = …", one.name.text)).join(",");
                ("an assembly".to_owned(), format!("write `part name: {text} {{{fields} }}`"))
            }
            Some((Kind::Material, _)) => (
                "a material".to_owned(),
                format!("fields go in braces, as in `part leg: {text} {{ length = … }}`"),
            ),
            Some((_, Some(value))) => (value.describe(), "to multiply, write `*`".to_owned()),
            None if is_alone => {
                let is_meant = |(_, others): &&(&str, &[&str])| others.contains(&text.as_str());
                if let Some((edit, _)) = EDIT_SYNONYMS.iter().find(is_meant)
                    && library::declaring(text).is_none()
                {
                    let message = format!("unknown joint or edit `{text}`");
                    let error = Diagnostic::error(&codes::UNKNOWN_NAME, message)
                        .label(name.span, "not declared")
                        .help(format!("did you mean `{edit}`?"));
                    return error.fix(name.span, *edit).into();
                }
                let others = action::names().collect_vec();
                return self.unknown(name, "joint or edit", has_variants, &others);
            }
            None => return self.unknown(name, "function", |_| false, &FUNCTIONS.map(|row| row.0)),
        };

        Diagnostic::error(&codes::WRONG_TYPE, format!("`{text}` is {what}, and cannot be called"))
            .label(name.span, "followed by `(`")
            .help(help)
            .into()
    }

    /// Offers the names in sight that are `wanted`, and `others`.
    fn unknown(
        &self,
        name: &Name,
        what: &str,
        wanted: impl Fn(&Binding) -> bool,
        others: &[&str],
    ) -> Fault {
        let is_reported = |one: &Diagnostic| one.labels.iter().any(|at| at.span == name.span);
        if self.log.may_have_lost(&name.text)
            || self.work.is_dry_run()
            || self.log.diagnostics().iter().any(is_reported)
        {
            return Fault::Known;
        }

        let error =
            Diagnostic::error(&codes::UNKNOWN_NAME, format!("unknown {what} `{}`", name.text))
                .label(name.span, "not declared");
        let text = &self.sources.get(name.span.file).text;
        if let Some(later) = library::declaration(text, name.span.end as usize, &name.text) {
            let later = Span { start: later.start as u32, end: later.end as u32, ..name.span };
            let help = "a file is read from top to bottom, so move the declaration up";
            return error.label(later, "declared later, here").help(help).into();
        }

        if let Some(library) = library::declaring(&name.text) {
            let top = Span { start: 0, end: 0, ..name.span };
            let error = error.help(format!("add `use {library}`"));
            return error.fix(top, format!("use {library}\n")).into();
        }

        let in_sight = self.scopes.in_sight().flatten().take(MOST_CANDIDATES);
        let in_sight = in_sight
            .filter(|(_, namesakes)| namesakes.iter().any(&wanted))
            .map(|(name, namesakes)| (name.as_str(), namesakes[0].kind))
            .sorted_unstable_by_key(|(name, _)| *name)
            .dedup()
            .collect_vec();

        let candidates = in_sight.iter().map(|(name, _)| *name).chain(others.iter().copied());
        let error = error.help(advice(&name.text, what, &in_sight));
        error.suggest(name.span, &name.text, candidates).into()
    }
}

/// Rewords an error about a number that is spelt in a way that the language reads otherwise.
pub fn with_spelling(scopes: &Scopes, sources: &Sources, error: Diagnostic) -> Diagnostic {
    if ![codes::MISSING_UNIT, codes::WRONG_TYPE].contains(error.code) {
        return error;
    }
    let span = error.labels[0].span;
    let own = sources.text(span);
    let rest = &sources.get(span.file).text[span.start as usize..];
    let tokens = lex(rest).take_while(|(_, at)| at.start <= own.len() + 1).take(100).collect_vec();
    for ((first, a), (between, b), (last, c)) in tokens.iter().tuple_windows() {
        let is_whole = rest[a.clone()].bytes().all(|byte| byte.is_ascii_digit());
        let has_unit = || rest[c.clone()].ends_with(|one: char| !one.is_numeric());
        let is_joined =
            [*first, *last] == [Token::Literal; 2] && (a.end, b.end) == (b.start, c.start);
        if !(is_joined && is_whole && has_unit()) {
            continue;
        }

        let at =
            Span { start: span.start + a.start as u32, end: span.start + c.end as u32, ..span };
        let whole = &rest[a.clone()];
        let part = &rest[c.clone()];

        match between {
            Token::Comma => return syntax::decimal_comma(sources.text(at), at),
            Token::Minus if literal::is_fraction(part) => return hyphenated(at, whole, part),
            _ => {}
        }
    }
    if *error.code != codes::MISSING_UNIT {
        return error;
    }
    match tokens.iter().take_while(|(_, at)| at.end <= own.len()).map(|one| one.0).collect_vec()[..]
    {
        [Token::Literal, Token::Times, Token::Literal] => error.help(
            "`*` multiplies; give each size a field and a unit, as in \
                 `length = 600mm, width = 400mm`",
        ),
        [Token::Literal, Token::Over, Token::Literal] => {
            error.help(format!("add the unit, as in `{own}in`"))
        }
        [Token::Name] => match scopes.bindings(own).find(|one| one.kind.is_variable()) {
            Some(binding) if !library::holds(sources, binding.span) => {
                error.label(binding.span, "this has no unit")
            }
            _ => error,
        },
        _ => error,
    }
}

fn hyphenated(span: Span, whole: &str, fraction: &str) -> Diagnostic {
    let meant = format!("{whole} {fraction}");
    Diagnostic::error(&syntax::codes::BAD_NUMBER, "a hyphen in a mixed number reads as a minus")
        .label(span, format!("{whole}, with no unit, less {fraction}"))
        .help(format!("write `{meant}`"))
        .fix(span, meant)
}

/// What to do about a name that is like none of those `in_sight`.
fn advice(name: &str, what: &str, in_sight: &[(&str, Kind)]) -> String {
    let of_kind = |kind| in_sight.iter().filter(move |one| one.1 == kind).map(|one| one.0);
    let unused = || library::names().map(|(name, _)| name);
    let stem = name.split('_').next().unwrap_or(name).to_lowercase();
    let is_kin = |other: &&str| other.split('_').any(|word| word == stem);
    let any = |names: Vec<&str>| (!names.is_empty()).then(|| listed(names, "and"));

    let advice = match what {
        "material" => {
            let near = closest(name, unused()).and_then(|near| {
                Some(format!("did you mean `{near}`, from `use {}`?", library::declaring(near)?))
            });
            let kin = any(of_kind(Kind::Material).filter(is_kin).collect());
            kin.map(|kin| format!("there are {kin}")).or(near).or_else(|| {
                let (example, library) = library::names().find(|(other, _)| is_kin(other))?;
                Some(format!("`use {library}` has the likes of `{example}`"))
            })
        }
        "joint or edit" => {
            any(of_kind(Kind::Joint).collect()).map(|all| format!("the joints are {all}"))
        }
        "tool or material" => {
            any(of_kind(Kind::Tool).collect()).map(|all| format!("the tools are {all}"))
        }
        "function" => {
            Some(format!("the functions are {}", listed(FUNCTIONS.map(|row| row.0), "and")))
        }
        _ if PART_FIELDS[..2].contains(&name) || MATERIAL_FIELDS[1] == name => Some(format!(
            "name it with `let {name} = …`, or read it from a part, as in `leg.{name}`"
        )),
        _ => None,
    };

    advice.unwrap_or_else(|| match what {
        "material" => {
            format!("declare it: `material {name} {{ kind = lumber, thickness = …, width = … }}`")
        }
        _ => "declare it above this line, or `use` the file that does".to_owned(),
    })
}
