//! The few types of generated programs.
//!
//! A name always has the same type. So a program stays well typed under either scope and while it
//! is shrunk, and an interpreter that checks types first will still run it.

use std::fmt;

use super::exp::Exp;
use super::role::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoreType {
    Int,
    Bool,
    String,
    /// `int -> int`
    Simple,
    /// `int -> bool`
    Predicate,
    /// `int -> int -> int`
    Curried,
    /// `(int -> int) -> int`
    Higher,
    /// `(int, int) -> int`
    Binary,
}

pub const FUNCTIONS: [CoreType; 4] =
    [CoreType::Simple, CoreType::Predicate, CoreType::Curried, CoreType::Higher];

/// A recursive function and its counter. Nothing else binds these names.
pub const RECURSIVE: &str = "r";
pub const COUNTER: &str = "n";

impl CoreType {
    pub fn names(self) -> &'static [&'static str] {
        match self {
            CoreType::Int => &["x", "y", "z"],
            CoreType::Bool => &["p", "q"],
            CoreType::String => &["s"],
            CoreType::Simple => &["f", "g"],
            CoreType::Predicate => &["t"],
            CoreType::Curried => &["c"],
            CoreType::Higher => &["h"],
            CoreType::Binary => &["b"],
        }
    }

    pub fn of_name(name: &str) -> CoreType {
        let mut types =
            [CoreType::Bool, CoreType::String, CoreType::Binary].into_iter().chain(FUNCTIONS);
        let other = if name == RECURSIVE { CoreType::Simple } else { CoreType::Int };
        types.find(|of| of.names().contains(&name)).unwrap_or(other)
    }

    /// The parameter and the result of a function of one parameter.
    pub fn arrow(self) -> Option<(CoreType, CoreType)> {
        match self {
            CoreType::Simple => Some((CoreType::Int, CoreType::Int)),
            CoreType::Predicate => Some((CoreType::Int, CoreType::Bool)),
            CoreType::Curried => Some((CoreType::Int, CoreType::Simple)),
            CoreType::Higher => Some((CoreType::Simple, CoreType::Int)),
            _ => None,
        }
    }

    pub fn function(parameter: CoreType, result: CoreType) -> Option<CoreType> {
        FUNCTIONS.into_iter().find(|function| function.arrow() == Some((parameter, result)))
    }

    /// Its type, if every part has the type that its place wants.
    pub fn checked(program: &Exp) -> Option<CoreType> {
        let part = |own: &Exp| match &own.role() {
            Some(_) => CoreType::checked(own),
            None => Some(own.as_string().map_or(CoreType::Int, CoreType::of_name)),
        };
        let parts: Vec<CoreType> = program.parts.iter().map(part).collect::<Option<_>>()?;
        let fits = match (program.role()?, &parts[..]) {
            (Role::Ifthenelse, [guard, a, b]) => *guard == CoreType::Bool && a == b,
            (Role::Let, [name, value, _]) => name == value,
            (Role::Letrec, [name, parameter, body, _]) => name.arrow() == Some((*parameter, *body)),
            (Role::Appl, [callee, argument]) => callee.arrow()?.0 == *argument,
            (Role::Fun2, _) => parts == [CoreType::Int; 3],
            (Role::Appl2, _) => parts == [CoreType::Binary, CoreType::Int, CoreType::Int],
            (role, _) => !role.is_operator() || parts.iter().all(|own| *own == signature(role).0),
        };
        CoreType::of(program).filter(|_| fits)
    }

    /// Its type, if it has one.
    pub fn of(program: &Exp) -> Option<CoreType> {
        let name = || program.parts[0].as_string().map(CoreType::of_name);
        match program.role()? {
            Role::Eint | Role::Appl2 => Some(CoreType::Int),
            Role::CstTrue | Role::CstFalse => Some(CoreType::Bool),
            Role::Estring => Some(CoreType::String),
            Role::Den => name(),
            Role::Ifthenelse | Role::Let | Role::Letrec => CoreType::of(program.parts.last()?),
            Role::Fun => CoreType::function(name()?, CoreType::of(&program.parts[1])?),
            Role::Fun2 => Some(CoreType::Binary),
            Role::Appl => Some(CoreType::of(&program.parts[0])?.arrow()?.1),
            operator => Some(signature(operator).1),
        }
    }
}

impl fmt::Display for CoreType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            CoreType::Int => "int",
            CoreType::Bool => "bool",
            CoreType::String => "string",
            CoreType::Simple => "int -> int",
            CoreType::Predicate => "int -> bool",
            CoreType::Curried => "int -> int -> int",
            CoreType::Higher => "(int -> int) -> int",
            CoreType::Binary => "(int, int) -> int",
        })
    }
}

/// The type of an operator's operands, and of its result.
pub fn signature(operator: Role) -> (CoreType, CoreType) {
    match operator {
        Role::Sum | Role::Diff | Role::Prod | Role::Div | Role::Mod | Role::Minus => {
            (CoreType::Int, CoreType::Int)
        }
        Role::And | Role::Or | Role::Not => (CoreType::Bool, CoreType::Bool),
        Role::Concat => (CoreType::String, CoreType::String),
        _ => (CoreType::Int, CoreType::Bool),
    }
}

/// Whether each function is from integers to integers, and is only named or called.
pub fn is_first_order(program: &Exp) -> bool {
    program.nodes().iter().all(|node| {
        node.parts.iter().enumerate().all(|(at, part)| {
            match (CoreType::of(part), node.role(), at) {
                (None, ..) => part.role().is_none(),
                (Some(CoreType::Int | CoreType::Bool | CoreType::String), ..) => true,
                (Some(CoreType::Simple), Some(Role::Appl), 0) => {
                    matches!(part.role(), Some(Role::Den | Role::Fun))
                }
                (Some(CoreType::Simple), Some(Role::Let), 1) => part.role() == Some(Role::Fun),
                _ => false,
            }
        })
    })
}
