//! What follows `let`, and the parameters of a function.

use super::Author;
use super::faults::Lacking;
use super::parser::{Parsed, Parser};
use crate::ocaml::ast::{
    Binding, Bindings, Expr, ExprKind, Parameter, Pattern, PatternKind, TypeExpr,
};
use crate::syntax::text::ocaml::Kind;

impl Parser<'_> {
    pub fn bindings(&mut self) -> Parsed<Bindings> {
        let is_recursive = self.eat("rec");
        Ok(Bindings { is_recursive, bindings: self.separated("and", Self::binding)? })
    }

    fn binding(&mut self) -> Parsed<Binding> {
        if !self.at_simple_pattern() && !self.is("lazy") {
            return Err(self.expected("a name"));
        }
        let is_name = self.kind() == Kind::Lower || self.at_operator_name();
        let mut pattern = self.pattern()?;
        let start = self.span();
        let is_name = is_name && matches!(pattern.kind, PatternKind::Name(_));
        let parameters = if is_name { self.parameters()? } else { Vec::new() };
        let written = self.annotation()?;
        self.expect("=")?;
        let value = self.sequence()?;
        if !parameters.is_empty() {
            let span = start.to(value.span);
            let kind = ExprKind::Fun(parameters, Box::new(annotated(value, written)));
            return Ok(Binding { pattern, value: Expr { kind, span } });
        }
        if let Some(written) = written {
            let span = pattern.span.to(written.span);
            pattern = Pattern { kind: PatternKind::Annotated(Box::new(pattern), written), span };
        }
        Ok(Binding { pattern, value })
    }

    /// `: t`, `:> t` or `: u :> t`, if one is next.
    pub fn annotation(&mut self) -> Parsed<Option<TypeExpr>> {
        let written = if self.eat(":") { Some(self.type_expression()?) } else { None };
        if self.eat(":>") { self.type_expression().map(Some) } else { Ok(written) }
    }

    pub fn parameters(&mut self) -> Parsed<Vec<Parameter>> {
        let mut parameters = Vec::new();
        loop {
            let is_label = self.ahead(1).kind == Kind::Lower || self.is_ahead(1, "(");
            parameters.push(match self.text() {
                "~" if self.author == Author::Library => self.labelled_parameter()?,
                "~" if is_label => return Err(self.unsupported(Lacking::Labels)),
                "?" if is_label => return Err(self.unsupported(Lacking::OptionalArguments)),
                "(" if self.is_ahead(1, "type") && self.ahead(2).kind == Kind::Lower => {
                    return Err(self.unsupported(Lacking::ExplicitPolymorphism));
                }
                _ if !self.at_simple_pattern() => return Ok(parameters),
                _ => Parameter { label: None, pattern: self.simple_pattern()? },
            });
        }
    }

    /// `~name`, `~(name : t)` or `~name:pattern`.
    fn labelled_parameter(&mut self) -> Parsed<Parameter> {
        self.bump();
        let (start, has_pattern) = (self.at, self.is_ahead(1, ":") && self.touches_next());
        self.eat("(");
        let label = Some(self.lower("a label")?);
        self.at = if has_pattern { start + 2 } else { start };
        Ok(Parameter { label, pattern: self.simple_pattern()? })
    }
}

pub fn annotated(value: Expr, written: Option<TypeExpr>) -> Expr {
    let Some(written) = written else { return value };
    Expr { span: value.span, kind: ExprKind::Annotated(Box::new(value), written) }
}
