//! The text of the design.

pub mod connectors;
mod edits;
mod loops;
pub mod shop;

use indexmap::IndexMap;
use itertools::Itertools;

use self::connectors::Connector;
use self::edits::list;
use self::loops::{AXES, Loop};
use super::block::difference;
use super::part::{Part, PartId, Pose, Remark, UPRIGHT};
use super::repeats::Scope;
use super::tape::Tape;
use super::woods::{Source, Wood};
use crate::base::geometry::{Feature, Side, Size, Turn};
use crate::base::sort::Sorted;
use crate::import::library::KNOWN;
use crate::import::names::{MARK, Names};
use crate::language::elaborate::{ACTIONS, FUNCTIONS};

/// Words that the design's own lines use, so that no part may hide them.
const TAKEN: [&str; 11] =
    ["x", "y", "z", "place", "start", "end", "near", "far", "face", "underside", "none"];

/// A declaration that is longer than this is broken into lines.
const WIDEST: usize = 96;

/// All that a design is written from.
#[derive(Clone, Copy)]
pub struct Draft<'a> {
    pub parts: &'a [Part<'a>],
    pub woods: &'a [Wood],
    pub scopes: &'a [Scope],
    pub connectors: &'a [Connector],
    /// The tools that it needs beyond the garage shop's.
    pub tools: &'a [&'a str],
    pub tape: Tape,
}

/// What a stretch of the text declares.
#[derive(Clone, Debug)]
pub enum Subject {
    Parts(Vec<PartId>),
    Edit(Vec<PartId>, Vec<Feature>),
    Connector(usize),
}

#[derive(Default)]
pub struct Script {
    pub text: String,
    /// What the design calls each part, and each connector in the first copy of its scope.
    pub part_names: Vec<String>,
    pub connector_names: Vec<String>,
    /// The materials whose stock is made up.
    pub placeholders: Vec<String>,
    /// In order.
    subjects: Vec<(std::ops::Range<usize>, Subject)>,
}

impl Script {
    pub fn subject_at(&self, offset: usize) -> Option<&Subject> {
        let (range, subject) =
            self.subjects.get(self.subjects.partition_point(|(range, _)| range.end <= offset))?;
        range.contains(&offset).then_some(subject)
    }

    fn line(&mut self, text: &str, subject: Subject) {
        let start = self.text.len();
        self.text += text;
        self.text.push('\n');
        self.subjects.push((start..self.text.len(), subject));
    }

    fn paragraph(&mut self) {
        if !self.text.ends_with("\n\n") && !self.text.ends_with("{\n") {
            self.text.push('\n');
        }
    }
}

struct Writer<'a> {
    draft: Draft<'a>,
    wood_names: Vec<String>,
    script: Script,
    /// For each part, the name of its family and how many are in it.
    families: Vec<(String, usize)>,
}

fn fresh_names(also: &[String]) -> Names {
    let mut names = Names::default();
    let built_in =
        ACTIONS.iter().map(|it| it.0).chain(FUNCTIONS.iter().map(|it| it.0)).chain(TAKEN);
    let woods = KNOWN.iter().map(|known| &known.material.name).chain(also).map(String::as_str);
    built_in.chain(woods).unique().for_each(|name| drop(names.fresh(name, "")));
    names
}

pub fn script(draft: Draft) -> Script {
    let shop = shop::shop(draft.woods, draft.parts, draft.tools, draft.tape, &mut fresh_names(&[]));
    let script = Script {
        text: shop.text,
        part_names: vec![String::new(); draft.parts.len()],
        connector_names: vec![String::new(); draft.connectors.len()],
        placeholders: shop.placeholders,
        subjects: Vec::new(),
    };
    let mut writer = Writer {
        draft,
        wood_names: shop.names,
        script,
        families: vec![Default::default(); draft.parts.len()],
    };

    let homes = homes(draft.scopes, draft.parts.len());
    let connectors = (0..draft.connectors.len())
        .into_group_map_by(|&it| homes[draft.connectors[it].joints[0].parts[0]]);
    let mut names = fresh_names(&writer.wood_names);
    for (number, scope) in draft.scopes.iter().enumerate() {
        let own = connectors.get(&number).map_or(&[][..], Vec::as_slice);
        writer.script.paragraph();
        match &scope.stem {
            Some(stem) => writer.assembly(stem, scope, own, &mut names),
            None => writer.body(scope, own, &mut names),
        }
    }
    writer.script
}

/// The scope of each part.
pub fn homes(scopes: &[Scope], parts: usize) -> Vec<usize> {
    let mut homes = vec![0; parts];
    for (number, scope) in scopes.iter().enumerate() {
        scope.copies.iter().flat_map(|copy| &copy.parts).for_each(|&id| homes[id] = number);
    }
    homes
}

/// The fields that lay a part, less those that are the default.
fn laid(turn: Turn) -> impl Iterator<Item = String> {
    let [along, across] = [Side::End, Side::Far].map(|side| turn.side(side));
    let usual = if along.axis() == 1 { Side::End } else { Side::Far };
    let field = |name: &str, side: Side| {
        format!("{name} = {}{}", if side.is_high() { "" } else { "-" }, AXES[side.axis()])
    };
    let says_along = along != Side::End || across.axis() == 0;
    [says_along.then(|| field("along", along)), (across != usual).then(|| field("across", across))]
        .into_iter()
        .flatten()
}

fn comment(remark: Remark) -> String {
    let text = match remark {
        Remark::Unrecognised => "the model gives this more shape than is written here".to_owned(),
        Remark::Lacks(noun) => format!("the model has a {noun} here that cannot be made"),
        Remark::Cut(_) => "cut to clear a part that it runs into in the model".to_owned(),
        Remark::Moved(..) => "moved to clear a part that it runs into".to_owned(),
        Remark::SetAside(_) => "set beside the piece, since it runs into another part".to_owned(),
    };
    format!("{MARK}: {text}\n")
}

impl Writer<'_> {
    fn assembly(&mut self, stem: &str, scope: &Scope, connectors: &[usize], names: &mut Names) {
        let [name, kind] =
            [stem.to_owned(), format!("{stem}_parts")].map(|label| names.fresh(&label, "unit"));
        self.script.text += &format!("assembly {kind} {{\n");
        self.body(scope, connectors, &mut fresh_names(&self.wood_names));

        let Loop { head, at, tail, members } = Loop::through(
            &scope.copies.iter().map(|copy| copy.origin).collect_vec(),
            self.draft.tape,
        );
        self.script.text += &format!("}}\n\n{head}part {name}: {kind} {{ at = {at} }}\n{tail}");

        let inside = scope.copies[0]
            .parts
            .iter()
            .map(|&id| self.script.part_names[id].clone())
            .collect_vec();
        for (copy, member) in scope.copies.iter().zip(&members) {
            for (&id, own) in copy.parts.iter().zip(&inside) {
                self.script.part_names[id] = format!("{name}{member}.{own}");
            }
        }
        for &number in connectors {
            self.script.connector_names[number].insert_str(0, &format!("{name}{}.", members[0]));
        }
    }

    fn body(&mut self, scope: &Scope, connectors: &[usize], names: &mut Names) {
        let (parts, first) = (self.draft.parts, &scope.copies[0]);
        let comments =
            |id: PartId| parts[id].remarks.iter().map(|&it| comment(it)).unique().join("");
        let mut families = IndexMap::<_, Vec<PartId>>::new();
        for id in first.parts.iter().copied().sorted_unstable() {
            let Part { stem, wood, board, pose, .. } = &parts[id];
            families
                .entry((stem, wood, board, Pose { at: Size::default(), ..*pose }, comments(id)))
                .or_default()
                .push(id);
        }

        for ((stem, .., comments), ids) in families {
            let ids = ids.into_iter().stable_sorted_by_key(|&id| parts[id].pose.at).collect_vec();
            let is_apart = !comments.is_empty() || !parts[ids[0]].board.features.is_empty();
            if is_apart {
                self.script.paragraph();
            }
            self.script.text += &comments;
            self.family(&names.fresh(stem, "part"), &ids, first.origin);
            if is_apart {
                self.script.paragraph();
            }
        }

        if !connectors.is_empty() {
            self.script.paragraph();
            self.script.text += "// These parts are drawn right through their joints. The first variant is the model's.\n";
        }
        connectors.iter().for_each(|&number| self.connector(number, names));
    }

    fn family(&mut self, name: &str, ids: &[PartId], origin: Size) {
        let Draft { parts, woods, tape, .. } = self.draft;
        let Part { wood, board, pose, .. } = &parts[ids[0]];
        let Loop { head, at, tail, members } = Loop::through(
            &ids.iter().map(|&id| difference(parts[id].pose.at, origin)).collect_vec(),
            tape,
        );

        let mut shape = edits::fields(board, woods[*wood].width, tape);
        if matches!(woods[*wood].source, Source::Rough(_)) {
            shape.push(format!("thickness = {}", tape.text(board.size[2])));
        }
        let tilt =
            (pose.tilt != UPRIGHT).then(|| format!("turn = ({})", pose.tilt.iter().join(", ")));
        let place = laid(pose.turn).chain([format!("at = {at}")]).chain(tilt).join(", ");
        let start = format!("part {name}: {}", self.wood_names[*wood]);
        let mut declaration = format!("{start} {{ {}, {place} }}", shape.join(", "));
        if declaration.len() > WIDEST {
            declaration = format!("{start} {{\n{}\n{place}\n}}", shape.join(", "));
        }

        self.script.text += &head;
        self.script.line(&declaration, Subject::Parts(ids.into()));
        for edit in edits::edits(name, board, tape) {
            self.script.line(&edit.text, Subject::Edit(ids.into(), edit.features));
        }
        self.script.text += &tail;

        for (&id, member) in ids.iter().zip(members) {
            self.script.part_names[id] = format!("{name}{member}");
            self.families[id] = (name.to_owned(), ids.len());
        }
    }

    /// Some parts, with each whole family under its one name.
    fn role(&self, ids: &[PartId]) -> String {
        let counts = ids.iter().map(|&id| &self.families[id]).counts();
        let ids = ids
            .iter()
            .copied()
            .stable_sorted_by_key(|&id| (&self.families[id].0, self.draft.parts[id].pose.at));
        let names = ids.map(|id| match &self.families[id] {
            family @ (name, count) if counts[family] == *count => name.clone(),
            _ => self.script.part_names[id].clone(),
        });
        match names.unique().collect_vec() {
            only if only.len() == 1 => only.concat(),
            several => list(several),
        }
    }

    fn connector(&mut self, number: usize, names: &mut Names) {
        let connector = &self.draft.connectors[number];
        let roles = connector.roles();
        let label = roles.iter().take(2).map(|role| self.shared_stem(role)).join(" to ");
        let name = names.fresh(&label, "joint");

        let drawn = connector.names_drawn.then(|| format!("drawn = {}", connector.joints[0].drawn));
        let arguments = roles.iter().map(|role| self.role(role)).chain(drawn).join(", ");
        self.script
            .line(&format!("connector {name} = meeting({arguments})"), Subject::Connector(number));
        self.script.connector_names[number] = name;
    }

    /// The words that the names of all these parts have, such as `side` for a left and a right one.
    fn shared_stem(&self, ids: &[PartId]) -> String {
        let words = |id: PartId| self.draft.parts[id].stem.split('_');
        let shared =
            words(ids[0]).filter(|word| ids.iter().all(|&id| words(id).contains(word))).join("_");
        if shared.is_empty() { self.draft.parts[ids[0]].stem.clone() } else { shared }
    }
}
