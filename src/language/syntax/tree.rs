//! The syntax tree. Every node has a span, so comments can be found between nodes.

use super::literal::Literal;
use crate::base::diagnostic::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// With its accents composed, so that a name is the same however it was typed.
    pub text: String,
    pub span: Span,
}

/// Items between braces, which the span includes.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub items: Vec<Item>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    /// `use std.joints`
    UseLibrary(Vec<Name>),
    /// `use "./shop.carp"`, with the path as an [`ExprKind::Text`].
    UseFile(Expr),
    /// `let depth = 12in`, and likewise `param`, `choice` and `connector`.
    Bind { binder: Binder, name: Name, value: Expr },
    /// `material oak { … }`, and likewise `tool`, `connector` and `variant`.
    Declare { declarer: Declarer, name: Name, body: Block },
    /// `joint corner(a, b) { … }`, and likewise `assembly`, which may leave out the brackets.
    Define { definer: Definer, name: Name, parameters: Vec<Parameter>, body: Block },
    /// `stock oak { … }`
    Stock { material: Expr, body: Block },
    /// `part top, bottom: oak { … }`, where what follows the colon is a material or an assembly.
    Part { names: Vec<Name>, made_of: Expr, body: Option<Block> },
    /// `for i in 1..4 { … }`
    For { variable: Name, values: Expr, body: Block },
    /// `if a { … } else if b { … } else { … }`
    If { branches: Vec<(Expr, Block)>, otherwise: Option<Block> },
    /// A field, `length = 24in`, or an override, `chop.kerf = 3mm`.
    Assign { target: Expr, value: Expr },
    /// A call such as `shorten(top.end, 2in)`. Anything else alone on a line is an error.
    Do(Expr),
    /// Stands for text that did not parse.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    Let,
    Param,
    Choice,
    Connector,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declarer {
    Material,
    Tool,
    Connector,
    Variant,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definer {
    Joint,
    Assembly,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: Name,
    pub default: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// How many levels of expression this is, at most [`super::MAX_DEPTH`].
    pub depth: u16,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Literal(Literal),
    Truth(bool),
    /// Without its quotes.
    Text(String),
    Name(Name),
    /// `(a + b)`
    Group(Box<Expr>),
    /// `(a, b)`, `(a,)` or `()`
    List(Vec<Expr>),
    /// `top.end`
    Member(Box<Expr>, Name),
    /// `shelf[2]` or `birch[8ft, 4ft]`
    Index(Box<Expr>, Vec<Expr>),
    Call(Name, Vec<Argument>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    Binary(Box<Expr>, Operator, Box<Expr>),
    /// `from..to by step`
    Range {
        from: Box<Expr>,
        to: Box<Expr>,
        step: Option<Box<Expr>>,
    },
    /// `if condition { a } else { b }`, where `otherwise` may be another `if` without braces.
    If {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Stands for text that did not parse.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Plus,
    Minus,
    Times,
    Over,
    Remainder,
}

impl Operator {
    pub fn symbol(self) -> &'static str {
        ["or", "and", "==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "%"][self as usize]
    }
}

impl ExprKind {
    /// The expressions directly inside this one, in the order written.
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        let (mut boxed, mut list, mut arguments) = ([None; 3], &[][..], &[][..]);
        match self {
            Self::Literal(_) | Self::Truth(_) | Self::Text(_) | Self::Name(_) | Self::Error => {}
            Self::Group(one) | Self::Member(one, _) | Self::Negate(one) | Self::Not(one) => {
                boxed[0] = Some(one);
            }
            Self::List(all) => list = all,
            Self::Index(base, keys) => (boxed[0], list) = (Some(base), keys),
            Self::Call(_, all) => arguments = all,
            Self::Binary(left, _, right) => boxed = [Some(left), Some(right), None],
            Self::Range { from, to, step } => boxed = [Some(from), Some(to), step.as_ref()],
            Self::If { condition, then, otherwise } => {
                boxed = [condition, then, otherwise].map(Some)
            }
        }

        let boxed = boxed.into_iter().flatten().map(Box::as_ref);
        boxed.chain(list).chain(arguments.iter().map(|argument| &argument.value))
    }
}

impl Expr {
    /// The name that this is, if it is nothing more.
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }
}
