//! Types as they are written in annotations and definitions.

use super::Author;
use super::faults::Lacking;
use super::parser::{Nesting, Parsed, Parser};
use crate::ocaml::ast::{Name, TypeExpr, TypeExprKind};
use crate::syntax::Span;
use crate::syntax::text::ocaml::Kind;

impl Parser<'_> {
    pub fn type_expression(&mut self) -> Parsed<TypeExpr> {
        let (mut whole, mut aliases) = (self.arrow_type()?, 0);
        while self.eat("as") {
            aliases += 1;
            self.check_depth(aliases)?;
            let (start, name) = (whole.span, self.type_variable()?);
            let kind = TypeExprKind::Alias(Box::new(whole), name);
            whole = TypeExpr { kind, span: self.since(start) };
        }
        Ok(whole)
    }

    fn arrow_type(&mut self) -> Parsed<TypeExpr> {
        let mut parameters = Vec::new();
        let result = loop {
            let (start, label, part) = (self.span(), self.type_label()?, self.tuple_type()?);
            if label.is_none() && !self.is("->") {
                break part;
            }
            self.expect("->")?;
            parameters.push((start, label, part));
            self.check_depth(parameters.len())?;
        };
        Ok(parameters.into_iter().rfold(result, |result, (start, label, parameter)| TypeExpr {
            span: start.to(result.span),
            kind: TypeExprKind::Arrow(label, Box::new(parameter), Box::new(result)),
        }))
    }

    fn type_label(&mut self) -> Parsed<Option<Name>> {
        if self.is("?") && self.is_ahead(2, ":") {
            return Err(self.unsupported(Lacking::OptionalArguments));
        }
        if self.kind() != Kind::Lower || !self.is_ahead(1, ":") {
            return Ok(None);
        }
        if self.author == Author::User {
            return Err(self.unsupported(Lacking::Labels));
        }
        let label = self.take_name();
        self.bump();
        Ok(Some(label))
    }

    fn tuple_type(&mut self) -> Parsed<TypeExpr> {
        let start = self.span();
        Ok(match <[TypeExpr; 1]>::try_from(self.separated("*", Self::applied_type)?) {
            Ok([only]) => only,
            Err(parts) => TypeExpr { kind: TypeExprKind::Tuple(parts), span: self.since(start) },
        })
    }

    /// A type with no `*` or `->` outside parentheses, such as `(int, 'a) result list`.
    pub fn applied_type(&mut self) -> Parsed<TypeExpr> {
        let (start, mut length) = (self.span(), 0);
        let mut whole = self.atomic_type()?;
        while matches!(self.kind(), Kind::Lower | Kind::Upper) {
            length += 1;
            self.check_depth(length)?;
            whole = self.named_type(vec![whole], start)?;
        }
        Ok(whole)
    }

    fn atomic_type(&mut self) -> Parsed<TypeExpr> {
        let (start, next) = (self.span(), self.ahead(1));
        let lacking = match self.text() {
            "'" if self.at_quantifier() => Lacking::ExplicitPolymorphism,
            "type" if next.kind == Kind::Lower && self.behind(1).text == ":" => {
                Lacking::ExplicitPolymorphism
            }
            "(" if next.text == "module" => Lacking::FirstClassModules,
            "[" if matches!(&*next.text, "`" | "<" | ">" | "|") || self.is_ahead(2, "|") => {
                Lacking::PolymorphicVariants
            }
            "[|" if next.text == "`" => Lacking::PolymorphicVariants,
            "<" if self.is_ahead(2, ":") || matches!(&*next.text, ".." | ">") => Lacking::Objects,
            "#" if next.kind == Kind::Lower && self.touches_next() => Lacking::Objects,
            "'" => {
                let kind = TypeExprKind::Variable(self.type_variable()?);
                return Ok(TypeExpr { kind, span: self.since(start) });
            }
            "_" => return Ok(TypeExpr { kind: TypeExprKind::Any, span: self.bump() }),
            "(" => return self.nested(Nesting::Bracket, Self::parenthesised_type),
            _ => return self.named_type(Vec::new(), start),
        };
        Err(self.unsupported(lacking))
    }

    /// Whether `'a 'b.` is next.
    fn at_quantifier(&self) -> bool {
        let after = (0..).step_by(2).find(|&distance| !self.is_ahead(distance, "'"));
        after.is_some_and(|distance| self.is_ahead(distance, "."))
    }

    fn parenthesised_type(&mut self) -> Parsed<TypeExpr> {
        let opening = self.bump();
        let parts = self.separated(",", Self::type_expression)?;
        self.close(")", opening)?;
        match <[TypeExpr; 1]>::try_from(parts) {
            Ok([mut only]) => {
                only.span = self.since(opening);
                Ok(only)
            }
            Err(arguments) => self.named_type(arguments, opening),
        }
    }

    fn named_type(&mut self, arguments: Vec<TypeExpr>, start: Span) -> Parsed<TypeExpr> {
        let first = self.at;
        self.qualifiers();
        let applies_functor = self.kind() == Kind::Upper && self.is_ahead(1, "(");
        self.at = first;
        let kind = if applies_functor {
            let module = Box::new(self.module_expression()?);
            self.expect(".")?;
            TypeExprKind::InModule(module, self.lower_path("a type")?, arguments)
        } else {
            TypeExprKind::Named(self.lower_path("a type")?, arguments)
        };
        Ok(TypeExpr { kind, span: self.since(start) })
    }

    pub fn type_variable(&mut self) -> Parsed<Name> {
        let quote = self.span();
        if !self.eat("'") || !matches!(self.kind(), Kind::Lower | Kind::Upper) {
            return Err(self.expected("a type variable such as `'a`"));
        }
        let name = self.take_name();
        Ok(Name { span: quote.to(name.span), ..name })
    }
}
