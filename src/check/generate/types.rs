//! The types that programs are written for.

use super::{Dice, Typing, Writer};
use crate::syntax::{Annotation, AnnotationId, Notation};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Bool,
    Cell(Box<Type>),
    Function(Vec<Type>, Box<Type>),
    /// A type variable of a polymorphic function. One of that function's parameters has this type,
    /// so there is always an expression of it.
    Variable(usize),
    /// The type of term notation's `Unbound`, which may be passed around but not used.
    Unbound,
}

impl Type {
    pub fn function(params: Vec<Type>, result: Type) -> Type {
        Type::Function(params, Box::new(result))
    }

    /// What a call gives, or a cell holds.
    pub fn inner(&self) -> Option<&Type> {
        match self {
            Type::Cell(inner) | Type::Function(_, inner) => Some(inner),
            _ => None,
        }
    }

    /// This type, then what it leads to by each further call or `!`.
    pub fn chain(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(Some(self), |outer| outer.inner())
    }

    pub fn with_variable(&self, variable: usize, actual: &Type) -> Type {
        let replace = |part: &Type| part.with_variable(variable, actual);
        match self {
            Type::Variable(this) if *this == variable => actual.clone(),
            Type::Cell(content) => Type::Cell(Box::new(replace(content))),
            Type::Function(params, result) => {
                Type::function(params.iter().map(replace).collect(), replace(result))
            }
            other => other.clone(),
        }
    }
}

impl Writer<'_> {
    /// A type with at most `depth` levels of functions and cells.
    pub(super) fn any_type(&mut self, depth: usize) -> Type {
        let is_decl = self.notation == Notation::Decl;
        match self.random.below(if depth == 0 { 11 } else { 20 }) {
            0 if !is_decl && self.typing == Typing::Untyped => Type::Unbound,
            1..=3 if !self.variables.is_empty() => {
                Type::Variable(self.random.pick(&self.variables))
            }
            0..=8 => Type::Int,
            9..=10 => Type::Bool,
            11..=13 if is_decl => Type::Cell(Box::new(self.any_type(depth - 1))),
            _ => Type::function(self.parameter_types(depth - 1), self.any_type(depth - 1)),
        }
    }

    pub(super) fn parameter_types(&mut self, depth: usize) -> Vec<Type> {
        let count = self.random.weighted(&[(4, 0), (10, 1), (6, 2), (2, 3), (1, 4), (1, 5)]);
        (0..count).map(|_| self.any_type(depth)).collect()
    }

    /// The type as it is written, if it can be.
    pub(super) fn annotation(&mut self, ty: &Type) -> Option<AnnotationId> {
        let annotation = match ty {
            Type::Int => Annotation::Int,
            Type::Bool => Annotation::Bool,
            Type::Cell(content) => Annotation::Ref(self.annotation(content)?),
            Type::Function(params, result) => Annotation::Function(
                params.iter().map(|param| self.annotation(param)).collect::<Option<_>>()?,
                self.annotation(result)?,
            ),
            Type::Variable(_) | Type::Unbound => return None,
        };
        Some(self.tree.add_annotation(annotation))
    }
}
