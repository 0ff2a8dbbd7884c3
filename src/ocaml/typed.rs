//! A program once it is typed. `typing` makes this tree, and `lower` takes it.
//!
//! Every name here is resolved, and modules are gone: what they define is a row of definitions.

use std::mem;
use std::rc::Rc;

use super::ast::Literal;
use super::read::Author;
pub use super::types::declaration::Maker;
use super::types::{DeclarationId, ExceptionId, Ty};
use crate::memory::reclaim;
use crate::syntax::{Primitive, ShortCircuit, Span};

pub struct Definition {
    pub kind: DefinitionKind,
    pub author: Author,
    pub span: Span,
}

pub enum DefinitionKind {
    Expression(Expr),
    /// If it `hides_names`, a later value might see an earlier name by mistake.
    Let {
        bindings: Vec<Binding>,
        hides_names: bool,
    },
    /// Each value is a function or is `lazy`.
    LetRec(Vec<(VariableId, Expr)>),
    /// Makes the stamp that tells this local exception from others of the same declaration.
    Stamp(ExceptionId),
}

pub struct Binding {
    pub pattern: Pattern,
    pub value: Expr,
    pub is_total: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VariableId(pub u32);

pub struct Variable {
    /// With its modules, as `List.map`.
    pub name: Rc<str>,
    pub span: Span,
    pub reach: Reach,
    pub is_used: bool,
}

/// How a run finds a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// By its name, as in the lecture.
    Name,
    /// By a symbol of its own: it is in a module, and a later name must not hide it.
    Member,
    /// The same, and the user does not see it.
    Hidden,
}

/// A library function whose full call is a construct of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    Primitive(Primitive),
    ShortCircuit(ShortCircuit),
    /// It changes a type, and no value.
    Cast,
    /// `x |> f`.
    Pipe,
    /// `f @@ x`.
    Apply,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    Variable(VariableId),
    /// Under dynamic scope, a name that is not bound where it is written.
    Free(Rc<str>),
    /// With the type of this use.
    Intrinsic(Intrinsic, Ty),
    Make(Maker, Vec<Expr>),
    List(Vec<Expr>, Option<Box<Expr>>),
    /// `{ base with … }`, with a place for each field.
    Copy(DeclarationId, Box<Expr>, Vec<Option<Expr>>),
    Field(Box<Expr>, DeclarationId, u32),
    SetField(Box<Expr>, DeclarationId, u32, Box<Expr>),
    Apply(Box<Expr>, Vec<Expr>),
    /// A `function` at the end is one more parameter, which its arms take apart.
    Fun(Vec<Parameter>, FunctionBody),
    Match(Box<Expr>, Arms),
    /// Every pattern of its arms is an `Exception`.
    Try(Box<Expr>, Vec<Arm>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    Block(Vec<Definition>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    For {
        counter: VariableId,
        counts_down: bool,
        from_to_body: Box<[Expr; 3]>,
    },
    Assert(Box<Expr>),
    /// The library's `Lazy.from_fun`, or `Lazy.from_val` for what is ready, and the expression.
    Lazy(VariableId, Box<Expr>),
}

pub struct Parameter {
    pub pattern: Pattern,
    pub is_total: bool,
}

pub enum FunctionBody {
    Expr(Box<Expr>),
    Arms(Arms),
}

pub struct Arms {
    pub all: Vec<Arm>,
    /// Whether every value is sure to fit one.
    pub are_total: bool,
    /// What a `Match_failure` points to.
    pub span: Span,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub ty: Ty,
    pub is_annotated: bool,
    pub span: Span,
}

pub enum PatternKind {
    Any,
    Variable(VariableId),
    Alias(Box<Pattern>, VariableId),
    Literal(Literal),
    Range(u8, u8),
    Made(Maker, Vec<Pattern>),
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Or(Vec<Pattern>),
    /// The library's `Lazy.force`, and the pattern for what it gives.
    Lazy(VariableId, Box<Pattern>),
    Exception(Box<Pattern>),
}

impl Intrinsic {
    pub fn arity(self) -> usize {
        match self {
            Intrinsic::Primitive(primitive) => primitive.row().arity,
            Intrinsic::Cast => 1,
            Intrinsic::ShortCircuit(_) | Intrinsic::Pipe | Intrinsic::Apply => 2,
        }
    }
}

impl Expr {
    /// Whether it is a constant or a function, of which `lazy` has nothing to delay.
    pub fn is_ready(&self) -> bool {
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Fun(..) => true,
            ExprKind::Make(Maker::Constructor(_), parts) | ExprKind::List(parts, None) => {
                parts.is_empty()
            }
            _ => false,
        }
    }

    pub fn into_kind(mut self) -> ExprKind {
        mem::replace(&mut self.kind, ExprKind::Literal(Literal::Unit))
    }
}

impl Pattern {
    pub fn parts(&self) -> impl DoubleEndedIterator<Item = &Pattern> {
        let (many, one): (&[Pattern], Option<&Pattern>) = match &self.kind {
            PatternKind::Any | PatternKind::Variable(_) => (&[], None),
            PatternKind::Literal(_) | PatternKind::Range(..) => (&[], None),
            PatternKind::Made(_, parts) | PatternKind::Or(parts) => (parts, None),
            PatternKind::List(items, tail) => (items, tail.as_deref()),
            PatternKind::Alias(inner, _)
            | PatternKind::Lazy(_, inner)
            | PatternKind::Exception(inner) => (&[], Some(inner)),
        };
        many.iter().chain(one)
    }

    /// It and all that is inside it, as they are written.
    pub fn all(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().rev());
            Some(next)
        })
    }

    /// The sides of its outermost `|`s, or the pattern itself.
    pub fn alternatives(&self) -> impl Iterator<Item = &Pattern> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Pattern { kind: PatternKind::Or(sides), .. } => {
                        pending.extend(sides.iter().rev())
                    }
                    side => return Some(side),
                }
            }
        })
    }

    /// Each variable once, in the order in which they were made.
    pub fn variables(&self) -> Vec<VariableId> {
        let own = |part: &Pattern| match part.kind {
            PatternKind::Variable(variable) | PatternKind::Alias(_, variable) => Some(variable),
            _ => None,
        };
        let mut variables: Vec<_> = self.all().filter_map(own).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}

impl Definition {
    pub fn variables(&self) -> Vec<VariableId> {
        match &self.kind {
            DefinitionKind::Expression(_) | DefinitionKind::Stamp(_) => Vec::new(),
            DefinitionKind::Let { bindings, .. } => {
                bindings.iter().flat_map(|binding| binding.pattern.variables()).collect()
            }
            DefinitionKind::LetRec(bindings) => bindings.iter().map(|binding| binding.0).collect(),
        }
    }
}

// A tree that nests deeply must not be dropped by recursion.

impl Drop for Expr {
    fn drop(&mut self) {
        reclaim::release(mem::replace(&mut self.kind, ExprKind::Literal(Literal::Unit)));
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        reclaim::release(mem::replace(&mut self.kind, PatternKind::Any));
    }
}
