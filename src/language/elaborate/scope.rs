//! Names, and what they stand for where.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::declare::site::Placing;
use super::eval::value::Value;
use super::fault::{Outcome, duplicate, fail};
use crate::base::diagnostic::{FileId, Span, plain_path};
use crate::language::syntax::tree::Name;

/// What declared a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Also a loop's variable.
    Let,
    Param,
    Choice,
    /// Of a joint or an assembly.
    Parameter,
    Material,
    Tool,
    Part,
    Connector,
    Variant,
    Joint,
    Assembly,
}

impl Kind {
    /// Whether the name could hold a value of any type.
    pub(super) fn is_variable(self) -> bool {
        matches!(self, Self::Let | Self::Param | Self::Choice | Self::Parameter)
    }

    /// Whether what a loop declares of this kind can be named outside it, with an index.
    pub(super) fn has_family(self) -> bool {
        matches!(self, Self::Part | Self::Connector | Self::Choice)
    }

    /// Things of different kinds can share a name if its place always tells which is meant.
    fn clashes(self, other: Self) -> bool {
        let is_apart = |kind| matches!(kind, Self::Joint | Self::Tool);
        let either_is_variable = self.is_variable() || other.is_variable();
        self == other || (either_is_variable && !is_apart(self) && !is_apart(other))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Binding {
    pub kind: Kind,
    pub span: Span,
    /// `None` if its declaration had an error.
    pub value: Option<Value>,
}

pub type Names = FxHashMap<String, SmallVec<[Binding; 1]>>;

/// The names of one file.
struct Module {
    file: FileId,
    names: Names,
    /// The modules whose names it sees, directly or not. Later ones hide earlier ones.
    imports: Vec<usize>,
}

/// The names of one call, or of one turn of a loop.
struct Frame {
    names: Names,
    /// In a loop, the index that the parts and connectors of this turn get.
    turn: Option<i64>,
}

/// What each turn of a loop declared under one name.
pub type Family = BTreeMap<i64, Binding>;

/// Where in the design the item at hand is.
#[derive(Clone)]
pub struct Position {
    pub module: usize,
    /// The frames before this one belong to callers, and are out of sight.
    pub first_frame: usize,
    /// The names of the assemblies around it, such as `kitchen.sink.`.
    pub prefix: Rc<str>,
    /// The product of their counts.
    pub copies: u64,
    pub placings: Rc<[Placing]>,
    pub is_joint: bool,
}

impl Position {
    fn top(module: usize, first_frame: usize) -> Self {
        Self {
            module,
            first_frame,
            prefix: "".into(),
            copies: 1,
            placings: Rc::default(),
            is_joint: false,
        }
    }
}

/// Every file's names, the blocks that are open, and where among them the item at hand is.
pub struct Scopes {
    modules: Vec<Module>,
    module_paths: FxHashMap<PathBuf, usize>,
    /// The files that are being read, outermost first.
    open_modules: Vec<usize>,
    frames: Vec<Frame>,
    families: Vec<Family>,
    position: Position,
}

impl Scopes {
    pub fn new() -> Self {
        Self {
            modules: Vec::new(),
            module_paths: FxHashMap::default(),
            open_modules: Vec::new(),
            frames: Vec::new(),
            families: Vec::new(),
            position: Position::top(0, 0),
        }
    }

    pub fn position(&self) -> &Position {
        &self.position
    }

    pub fn family(&self, family: usize) -> &Family {
        &self.families[family]
    }

    /// Adds the module of a file, which sees the names of `prelude` from the start.
    pub fn add_module(&mut self, file: FileId, path: &Path, prelude: Option<usize>) -> usize {
        let module = self.modules.len();
        self.module_paths.insert(plain_path(path), module);
        self.modules.push(Module {
            file,
            names: Names::default(),
            imports: prelude.into_iter().collect(),
        });
        module
    }

    pub fn module_at(&self, path: &Path) -> Option<usize> {
        self.module_paths.get(&plain_path(path)).copied()
    }

    pub fn module_count(&self) -> usize {
        self.modules.len()
    }

    pub fn imported_files(&self, module: usize) -> Vec<FileId> {
        self.modules[module].imports.iter().map(|&one| self.modules[one].file).collect()
    }

    pub fn is_open(&self, module: usize) -> bool {
        self.open_modules.contains(&module)
    }

    /// Goes to the top of a file, and gives the position to come back to.
    pub fn open_module(&mut self, module: usize) -> Position {
        self.open_modules.push(module);
        self.enter(module, Position::top(module, self.frames.len()))
    }

    pub fn close_module(&mut self, outer: Position) {
        self.open_modules.pop();
        self.leave(outer);
    }

    /// Goes to where only the names of `module` are in sight, and gives the position to come back to.
    pub fn enter(&mut self, module: usize, position: Position) -> Position {
        let position = Position { module, first_frame: self.frames.len(), ..position };
        std::mem::replace(&mut self.position, position)
    }

    pub fn leave(&mut self, outer: Position) {
        self.position = outer;
    }

    /// Opens a block, which may be one `turn` of a loop.
    pub fn open(&mut self, turn: Option<i64>) {
        self.frames.push(Frame { names: Names::default(), turn });
    }

    /// Closes the innermost block, and gives what it declared.
    pub fn close(&mut self) -> Option<Names> {
        self.frames.pop().map(|frame| frame.names)
    }

    /// Whether the item at hand is at the top level of its own file.
    pub fn is_at_top(&self) -> bool {
        self.frames.len() == self.position.first_frame
    }

    pub fn is_in_a_block(&self) -> bool {
        !self.frames.is_empty()
    }

    /// Binds a name in the innermost block.
    pub fn declare(&mut self, name: &str, binding: Binding) -> Outcome<()> {
        self.bind(self.frames.len(), name, binding)
    }

    pub fn import(&mut self, module: usize) {
        let own = &self.modules[self.position.module].imports;
        let all = own.iter().chain(&self.modules[module].imports).chain([&module]);
        self.modules[self.position.module].imports = all.copied().unique().collect();
    }

    /// The scopes in sight, innermost first.
    pub fn in_sight(&self) -> impl Iterator<Item = &Names> + Clone {
        let module = &self.modules[self.position.module];
        let frames = self.frames[self.position.first_frame..].iter().rev();
        let imports = module.imports.iter().rev().map(|&import| &self.modules[import].names);
        frames.map(|frame| &frame.names).chain([&module.names]).chain(imports)
    }

    pub fn bindings(&self, name: &str) -> impl Iterator<Item = &Binding> + Clone {
        self.in_sight().filter_map(move |names| names.get(name)).flatten()
    }

    /// The names that `depth` frames end in.
    fn names_at(&mut self, depth: usize) -> &mut Names {
        match depth > self.position.first_frame {
            true => &mut self.frames[depth - 1].names,
            false => &mut self.modules[self.position.module].names,
        }
    }

    /// Binds a name. A part or a connector in a loop also joins its family outside the loop.
    fn bind(&mut self, depth: usize, name: &str, binding: Binding) -> Outcome<()> {
        let namesakes = self.names_at(depth).entry(name.to_owned()).or_default();
        if let Some(first) = namesakes.iter().find(|first| first.kind.clashes(binding.kind)) {
            return fail(duplicate(name, binding.span, first.span));
        }

        namesakes.push(binding.clone());
        let frame = self.frames[self.position.first_frame..depth].last();
        let Some(turn) = frame.and_then(|frame| frame.turn).filter(|_| binding.kind.has_family())
        else {
            return Ok(());
        };
        let family = self.family_for(depth - 1, name, &binding)?;
        match self.families[family].insert(turn, binding.clone()) {
            Some(first) => fail(duplicate(&format!("{name}[{turn}]"), binding.span, first.span)),
            None => Ok(()),
        }
    }

    fn family_for(&mut self, depth: usize, name: &str, member: &Binding) -> Outcome<usize> {
        let namesakes = self.names_at(depth).get(name).into_iter().flatten();
        let known =
            namesakes.filter(|one| one.kind == member.kind).find_map(|one| match one.value {
                Some(Value::Family(family)) => Some(family),
                _ => None,
            });

        if let Some(family) = known {
            return Ok(family);
        }

        let family = self.families.len();
        self.families.push(Family::new());
        let binding = Binding { value: Some(Value::Family(family)), ..*member };
        self.bind(depth, name, binding).map(|()| family)
    }

    /// The name that something declared here has in the whole design, such as `sink.shelf[2]`.
    pub fn full_name(&self, name: &Name) -> String {
        let turns = self.frames[self.position.first_frame..].iter().filter_map(|frame| frame.turn);
        let indices = turns.format_with("", |turn, write| write(&format_args!("[{turn}]")));
        format!("{}{}{indices}", self.position.prefix, name.text)
    }
}
