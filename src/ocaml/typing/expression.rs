//! The rule for each kind of expression.

use super::scope::{Meaning, Value};
use super::{Typed, Typer};
use crate::ocaml::ast::{self, ExprKind as Written, Literal, Path, StatementKind};
use crate::ocaml::typed::{Definition, DefinitionKind, Expr, ExprKind, Maker, Reach};
use crate::ocaml::types::predefined::{
    ARRAY, BOOL, CHAR, FLOAT, FORMAT, INT, LAZY, LIST, STRING, UNIT,
};
use crate::ocaml::types::{DeclarationId, Shape, Ty};
use crate::syntax::{ErrorKind, Span};

impl Typer {
    /// Types `e` in a place that expects this type.
    pub(super) fn check(&mut self, e: &ast::Expr, expected: Ty) -> Typed<Expr> {
        let kind = self.deeper(e.span, |typer| typer.rule(e, expected))?;
        Ok(Expr { kind, span: e.span })
    }

    pub(super) fn infer(&mut self, e: &ast::Expr) -> Typed<(Expr, Ty)> {
        let ty = self.types.variable();
        Ok((self.check(e, ty)?, ty))
    }

    pub(super) fn check_as(&mut self, e: &ast::Expr, plain: DeclarationId) -> Typed<Expr> {
        let expected = self.types.named(plain, &[]);
        self.check(e, expected)
    }

    /// Types what is evaluated for its effect. OCaml only warns if that is not `()`.
    fn statement(&mut self, e: &ast::Expr) -> Typed<Expr> {
        Ok(self.infer(e)?.0)
    }

    fn rule(&mut self, e: &ast::Expr, expected: Ty) -> Typed<ExprKind> {
        let span = e.span;
        match &e.kind {
            Written::Literal(literal) => self.literal(literal, span, expected),
            Written::Name(path) => {
                let (name, ty) = self.name(path)?;
                self.forbid_inline_record(ty, span)?;
                self.expect(span, ty, expected).map(|()| name)
            }
            Written::Constructor(path, argument) => {
                self.constructor(path, argument.as_deref(), span, expected)
            }
            Written::Tuple(parts) => self.tuple(parts, span, expected),
            Written::List(items, tail) => self.list(items, tail.as_deref(), span, expected),
            Written::Array(items) => {
                let item = self.expect_holder(ARRAY, span, expected)?;
                Ok(ExprKind::Make(Maker::Array, self.check_all(items, item)?))
            }
            Written::Record(fields, base) => self.record(fields, base.as_deref(), span, expected),
            Written::Field(record, label) => self.field(record, label, span, expected),
            Written::SetField(record, label, value) => {
                self.set_field(record, label, value, span, expected)
            }
            Written::Apply(callee, arguments) => {
                self.application(callee, arguments, span, expected)
            }
            Written::Fun(parameters, body) => self.fun(parameters, body, span, expected),
            Written::Function(arms) => {
                Ok(ExprKind::Fun(Vec::new(), self.function(arms, span, expected)?))
            }
            Written::Match(subject, arms) => self.match_with(subject, arms, span, expected),
            Written::Try(body, arms) => self.try_with(body, arms, expected),
            Written::If(guard, then, otherwise) => {
                self.conditional(guard, then, otherwise.as_deref(), span, expected)
            }
            Written::Block(statements, last) => {
                self.in_own_scope(|typer| typer.block(statements, last, expected))
            }
            Written::While(guard, body) => {
                let (guard, body) = (self.check_as(guard, BOOL)?, self.statement(body)?);
                self.expect_plain(UNIT, span, expected)?;
                Ok(ExprKind::While(guard.into(), body.into()))
            }
            Written::For(written) => self.for_loop(written, span, expected),
            Written::Annotated(inner, written) => {
                let scheme = self.annotation(written)?;
                let (inside, outside) =
                    (self.instance(scheme, span)?, self.instance(scheme, span)?);
                let inner = self.check(inner, inside)?;
                self.expect(span, outside, expected).map(|()| inner.into_kind())
            }
            Written::Assert(claim) => {
                let claim = self.check_as(claim, BOOL)?;
                if !matches!(claim.kind, ExprKind::Literal(Literal::Bool(false))) {
                    self.expect_plain(UNIT, span, expected)?;
                }
                Ok(ExprKind::Assert(claim.into()))
            }
            Written::Lazy(inner) => {
                let content = self.expect_holder(LAZY, span, expected)?;
                let inner = self.check(inner, content)?;
                let maker = if inner.is_ready() { "from_val" } else { "from_fun" };
                Ok(ExprKind::Lazy(self.library_variable("Lazy", maker, span)?, inner.into()))
            }
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span, expected: Ty) -> Typed<ExprKind> {
        let found = match literal {
            Literal::String(text) if self.types.is(expected, FORMAT) => self.format(text, span)?,
            _ => self.types.named(type_of(literal), &[]),
        };
        self.expect(span, found, expected).map(|()| ExprKind::Literal(literal.clone()))
    }

    pub(super) fn name(&mut self, path: &Path) -> Typed<(ExprKind, Ty)> {
        let Value { scheme, meaning } = match self.value(path) {
            Err(error)
                if self.is_lenient()
                    && path.modules.is_empty()
                    && error.kind() == ErrorKind::Unbound =>
            {
                self.note_occurrence(&path.last, None);
                return Ok((ExprKind::Free(path.last.text.clone()), self.types.variable()));
            }
            value => value?,
        };
        let ty = self.instance(scheme, path.span())?;
        let (kind, own) = match meaning {
            Meaning::Variable(id) => {
                let variable = &mut self.variables[id.0 as usize];
                variable.is_used = true;
                if let Some((first, captured)) = &mut self.context.captures {
                    captured.extend((id < *first && variable.reach == Reach::Name).then_some(id));
                }
                (ExprKind::Variable(id), (variable.reach != Reach::Hidden).then_some(id))
            }
            Meaning::Intrinsic(intrinsic) => (ExprKind::Intrinsic(intrinsic, ty), None),
            Meaning::Promised => (ExprKind::Literal(Literal::Unit), None),
        };
        self.note_occurrence(&ast::Name { text: path.to_string().into(), span: path.span() }, own);
        Ok((kind, ty))
    }

    fn tuple(&mut self, parts: &[ast::Expr], span: Span, expected: Ty) -> Typed<ExprKind> {
        let (tuple, types) = self.any_tuple(parts.len());
        self.expect(span, tuple, expected)?;
        let parts = parts.iter().zip(types).map(|(part, ty)| self.check(part, ty));
        Ok(ExprKind::Make(Maker::Tuple, parts.collect::<Typed<_>>()?))
    }

    pub(super) fn any_tuple(&mut self, size: usize) -> (Ty, Vec<Ty>) {
        let parts: Vec<Ty> = (0..size).map(|_| self.types.variable()).collect();
        (self.types.add(Shape::Tuple(parts[..].into())), parts)
    }

    fn list(
        &mut self,
        items: &[ast::Expr],
        tail: Option<&ast::Expr>,
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let item = self.expect_holder(LIST, span, expected)?;
        let typed = self
            .check_all(items, item)
            .map_err(|error| self.advise_on_items(error, items, tail))?;
        let list = self.types.named(LIST, &[item]);
        let typed_tail = tail.map(|tail| self.check(tail, list).map(Box::new)).transpose();
        Ok(ExprKind::List(
            typed,
            typed_tail.map_err(|error| self.advise_on_items(error, items, tail))?,
        ))
    }

    fn check_all(&mut self, items: &[ast::Expr], expected: Ty) -> Typed<Vec<Expr>> {
        items.iter().map(|item| self.check(item, expected)).collect()
    }

    /// Makes `expected` a list, an array or a lazy value, and gives the type of what it holds.
    fn expect_holder(&mut self, holder: DeclarationId, span: Span, expected: Ty) -> Typed<Ty> {
        let (found, content) = self.types.any_instance(holder);
        self.expect(span, found, expected).map(|()| content[0])
    }

    pub(super) fn expect_plain(
        &mut self,
        id: DeclarationId,
        span: Span,
        expected: Ty,
    ) -> Typed<()> {
        let found = self.types.named(id, &[]);
        self.expect(span, found, expected)
    }

    fn conditional(
        &mut self,
        guard: &ast::Expr,
        then: &ast::Expr,
        otherwise: Option<&ast::Expr>,
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let guard = self.check_as(guard, BOOL)?.into();
        let Some(otherwise) = otherwise else {
            let typed = self.check_as(then, UNIT);
            let typed =
                typed.and_then(|then| self.expect_plain(UNIT, span, expected).map(|()| then));
            let then =
                typed.map_err(|error| self.advise_on_missing_else(error, then.span, span))?;
            return Ok(ExprKind::If(guard, then.into(), None));
        };
        let then = self.check(then, expected)?.into();
        Ok(ExprKind::If(guard, then, Some(self.check(otherwise, expected)?.into())))
    }

    fn block(
        &mut self,
        statements: &[ast::Statement],
        last: &ast::Expr,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let was_local = std::mem::replace(&mut self.context.is_local, true);
        let mut definitions: Vec<Definition> = Vec::new();
        for ast::Statement { kind, span } in statements {
            let entry = match kind {
                StatementKind::Expression(e) => {
                    let kind = DefinitionKind::Expression(self.statement(e)?);
                    self.emit(kind, *span, &mut definitions);
                    None
                }
                StatementKind::Let(bindings) => {
                    let (kind, bound) = self.bindings(bindings)?;
                    self.bind(&bound);
                    self.emit(kind, *span, &mut definitions);
                    None
                }
                StatementKind::Exception(own) => {
                    Some(self.exception(own, *span, &mut definitions)?)
                }
                StatementKind::Module(name, module) => {
                    Some(self.module_definition(name, module, &mut definitions)?)
                }
                StatementKind::Open(module) => {
                    self.open(module, &mut definitions).map(|()| None)?
                }
            };
            entry.iter().for_each(|entry| self.context.scope.add(entry, &self.types));
        }
        self.context.is_local = was_local;
        Ok(ExprKind::Block(definitions, self.check(last, expected)?.into()))
    }

    fn for_loop(&mut self, written: &ast::ForLoop, span: Span, expected: Ty) -> Typed<ExprKind> {
        let (from, to) = (self.check_as(&written.from, INT)?, self.check_as(&written.to, INT)?);
        let counter = self.new_variable(&written.counter);
        let body = self.in_own_scope(|typer| {
            let scheme = typer.types.generic_named(INT, &[]);
            let value = Value { scheme, meaning: Meaning::Variable(counter) };
            typer.context.scope.values.insert(written.counter.text.clone(), value);
            typer.statement(&written.body)
        })?;
        self.expect_plain(UNIT, span, expected)?;
        let from_to_body = Box::new([from, to, body]);
        Ok(ExprKind::For { counter, counts_down: written.counts_down, from_to_body })
    }
}

pub fn type_of(literal: &Literal) -> DeclarationId {
    match literal {
        Literal::Int(_) => INT,
        Literal::Float(_) => FLOAT,
        Literal::Char(_) => CHAR,
        Literal::String(_) => STRING,
        Literal::Bool(_) => BOOL,
        Literal::Unit => UNIT,
    }
}
