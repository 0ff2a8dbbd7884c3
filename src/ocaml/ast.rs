//! OCaml as it is written. `read` makes this tree, and `typing` takes it.
//!
//! What may be long without being nested is a vector: a list, a sequence, a chain of `let`.

use std::mem;
use std::rc::Rc;

use crate::memory::reclaim;
use crate::syntax::{Error, Span};

/// One definition of a file or a `struct`, or one expression among them.
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

pub enum ItemKind {
    Expression(Expr),
    Let(Bindings),
    Types(TypeGroup),
    Exception(ExceptionDefinition),
    /// The parameters of `module F (X : S) : R = …` are in the `ModuleExpr`, as is `R`.
    Module(Name, ModuleExpr),
    ModuleType(Name, ModuleType),
    Open(ModuleExpr),
    Include(ModuleExpr),
    /// `#use "file"`, or another word to the toplevel, with its string if it has one.
    Directive(Name, Option<String>),
    /// An item that is refused, though the others can run: it is outside the subset, or has a fault
    /// that OCaml finds only when it gives types, such as a number that is too large.
    Unsupported(Error),
}

/// An identifier or an operator, without parentheses.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Rc<str>,
    pub span: Span,
}

/// `M.N.x`.
#[derive(Clone, Debug)]
pub struct Path {
    pub modules: Vec<Name>,
    pub last: Name,
}

/// `let [rec] … and …`.
pub struct Bindings {
    pub is_recursive: bool,
    pub bindings: Vec<Binding>,
}

/// `let f x : t = e` has the pattern `f` and the value `fun x -> (e : t)`, which begins at `x`.
/// `let x : t = e` has the pattern `(x : t)`.
pub struct Binding {
    pub pattern: Pattern,
    pub value: Expr,
}

/// The span of an expression in parentheses, or in `begin … end`, includes them.
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    Name(Path),
    /// Any constructor but `()`, `true`, `false`, `[]` and `::`. Several arguments are one tuple.
    Constructor(Path, Option<Box<Expr>>),
    Tuple(Vec<Expr>),
    /// `[]`, `[a; b]`, or with a tail `a :: b :: tail`.
    List(Vec<Expr>, Option<Box<Expr>>),
    Array(Vec<Expr>),
    /// The fields, and the record before `with`. A punned field has its name as its value.
    Record(Vec<(Path, Expr)>, Option<Box<Expr>>),
    Field(Box<Expr>, Path),
    SetField(Box<Expr>, Path, Box<Expr>),
    /// Also an operator, `&&` and `||` among them, whose callee is its name: `-x` calls `~-`, and
    /// `!r` calls `!`. `a.(i) <- v` calls `Array.set`, and `s.[i]` calls `String.get`.
    Apply(Box<Expr>, Vec<Argument>),
    Fun(Vec<Parameter>, Box<Expr>),
    Function(Vec<Arm>),
    Match(Box<Expr>, Vec<Arm>),
    Try(Box<Expr>, Vec<Arm>),
    If(Box<Expr>, Box<Expr>, Option<Box<Expr>>),
    /// A chain of `let … in` and `…;`, and the expression that ends it.
    Block(Vec<Statement>, Box<Expr>),
    While(Box<Expr>, Box<Expr>),
    For(Box<ForLoop>),
    /// `(e : t)`, and `(e :> t)`.
    Annotated(Box<Expr>, TypeExpr),
    Assert(Box<Expr>),
    Lazy(Box<Expr>),
}

/// A sign that stands right before a number is part of its literal.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i64),
    Float(f64),
    Char(u8),
    String(Rc<[u8]>),
    Bool(bool),
    Unit,
}

pub struct Statement {
    pub kind: StatementKind,
    /// From its first word to just before its `in` or `;`.
    pub span: Span,
}

pub enum StatementKind {
    Expression(Expr),
    Let(Bindings),
    Exception(ExceptionDefinition),
    Module(Name, ModuleExpr),
    /// `let open M in`, and `M.(…)`.
    Open(ModuleExpr),
}

pub struct Argument {
    pub label: Option<Name>,
    pub value: Expr,
}

/// Only the library may give a parameter a label.
pub struct Parameter {
    pub label: Option<Name>,
    pub pattern: Pattern,
}

pub struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub struct ForLoop {
    /// It may be `_`.
    pub counter: Name,
    pub from: Expr,
    pub to: Expr,
    pub counts_down: bool,
    pub body: Expr,
}

pub struct Pattern {
    pub kind: PatternKind,
    pub span: Span,
}

pub enum PatternKind {
    Any,
    Name(Name),
    Alias(Box<Pattern>, Name),
    Literal(Literal),
    Range(u8, u8),
    Constructor(Path, Option<Box<Pattern>>),
    Tuple(Vec<Pattern>),
    /// As [`ExprKind::List`].
    List(Vec<Pattern>, Option<Box<Pattern>>),
    Array(Vec<Pattern>),
    /// A punned field has its name as its pattern.
    Record(Vec<(Path, Pattern)>),
    /// Two alternatives or more.
    Or(Vec<Pattern>),
    Annotated(Box<Pattern>, TypeExpr),
    Lazy(Box<Pattern>),
    Exception(Box<Pattern>),
    /// `M.(p)`.
    Open(Path, Box<Pattern>),
}

pub struct TypeExpr {
    pub kind: TypeExprKind,
    pub span: Span,
}

pub enum TypeExprKind {
    Any,
    /// Without its quote.
    Variable(Name),
    /// `int`, `'a list`, `(k, v) Hashtbl.t`.
    Named(Path, Vec<TypeExpr>),
    /// `Set.Make(String).t`: a module, the path within it, and the arguments.
    InModule(Box<ModuleExpr>, Path, Vec<TypeExpr>),
    Tuple(Vec<TypeExpr>),
    /// Only the library may have a label.
    Arrow(Option<Name>, Box<TypeExpr>, Box<TypeExpr>),
    /// `t as 'a`.
    Alias(Box<TypeExpr>, Name),
}

/// `type [nonrec] … and …`.
pub struct TypeGroup {
    pub is_recursive: bool,
    pub definitions: Vec<TypeDefinition>,
}

/// `type 'a name = equals = body`, of which either part may be absent.
pub struct TypeDefinition {
    pub name: Name,
    pub parameters: Vec<TypeParameter>,
    pub equals: Option<TypeExpr>,
    pub body: TypeBody,
    pub is_private: bool,
}

pub struct TypeParameter {
    /// Without its quote. It may be `_`.
    pub name: Name,
    /// It is written `+'a`.
    pub is_covariant: bool,
}

pub enum TypeBody {
    Absent,
    Variant(Vec<ConstructorDefinition>),
    Record(Vec<FieldDefinition>),
}

pub struct ConstructorDefinition {
    pub name: Name,
    pub arguments: ConstructorArguments,
}

pub enum ConstructorArguments {
    /// `A` has none, `A of a * b` has two, and `A of (a * b)` has one.
    Positional(Vec<TypeExpr>),
    Record(Vec<FieldDefinition>),
}

pub struct FieldDefinition {
    pub name: Name,
    pub is_mutable: bool,
    pub written: TypeExpr,
}

pub enum ExceptionDefinition {
    New(ConstructorDefinition),
    /// `exception A = M.B`.
    Alias(Name, Path),
}

pub struct ModuleExpr {
    pub kind: ModuleExprKind,
    pub span: Span,
}

pub enum ModuleExprKind {
    Path(Path),
    Struct(Vec<Item>),
    /// It is shared, since each application goes through the body again.
    Functor(Rc<Functor<ModuleExpr>>),
    /// `F ()` has an empty `Struct` as its argument.
    Apply(Box<ModuleExpr>, Box<ModuleExpr>),
    Constrained(Box<ModuleExpr>, ModuleType),
}

/// `functor (X : S) -> body`. `functor ()` has no parameter.
pub struct Functor<Body> {
    pub parameter: Option<(Name, ModuleType)>,
    pub body: Body,
}

/// It is shared, since each use of a named signature goes through it again.
#[derive(Clone)]
pub struct ModuleType {
    pub kind: Rc<ModuleTypeKind>,
    pub span: Span,
}

pub enum ModuleTypeKind {
    Path(Path),
    Sig(Vec<Specification>),
    Functor(Rc<Functor<ModuleType>>),
    With(ModuleType, Vec<Constraint>),
    /// `module type of M`.
    Of(ModuleExpr),
}

pub enum Specification {
    Value(Name, TypeExpr),
    Types(TypeGroup),
    Exception(ConstructorDefinition),
    Module(Name, ModuleType),
    /// `module A = B`.
    ModuleAlias(Name, Path),
    ModuleType(Name, ModuleType),
    Open(Path),
    Include(ModuleType),
}

/// What follows `with`. One that is written with `:=` `removes` the name from the signature.
pub enum Constraint {
    Type { path: Path, parameters: Vec<TypeParameter>, equals: TypeExpr, removes: bool },
    Module { path: Path, equals: Path, removes: bool },
}

impl Path {
    pub fn span(&self) -> Span {
        self.modules.first().unwrap_or(&self.last).span.to(self.last.span)
    }
}

impl std::fmt::Display for Path {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.modules.iter().try_for_each(|module| write!(f, "{}.", module.text))?;
        f.write_str(&self.last.text)
    }
}

// A tree that nests deeply must not be dropped by recursion.

impl Drop for Expr {
    fn drop(&mut self) {
        reclaim::release(mem::replace(&mut self.kind, ExprKind::Tuple(Vec::new())));
    }
}

impl Drop for Pattern {
    fn drop(&mut self) {
        reclaim::release(mem::replace(&mut self.kind, PatternKind::Any));
    }
}

impl Drop for TypeExpr {
    fn drop(&mut self) {
        reclaim::release(mem::replace(&mut self.kind, TypeExprKind::Any));
    }
}

impl Drop for ModuleExpr {
    fn drop(&mut self) {
        reclaim::release(mem::replace(&mut self.kind, ModuleExprKind::Struct(Vec::new())));
    }
}

impl Drop for ModuleType {
    fn drop(&mut self) {
        if let Some(kind) = Rc::get_mut(&mut self.kind) {
            reclaim::release(mem::replace(kind, ModuleTypeKind::Sig(Vec::new())));
        }
    }
}
