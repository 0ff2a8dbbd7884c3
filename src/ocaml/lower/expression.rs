//! Each kind of expression and definition.

use super::{Lowering, Made};
use crate::ocaml::ast::Literal;
use crate::ocaml::typed::{
    Binding, Definition, DefinitionKind, Expr, ExprKind, Maker, Pattern, PatternKind,
};
use crate::ocaml::types::predefined::ASSERT_FAILURE;
use crate::syntax::{
    BinaryOp, Binder, ConstructorId, Float, Node, NodeId, Notation, Primitive, Span,
};

impl Lowering<'_> {
    pub(super) fn expression(&mut self, e: &Expr) -> Made {
        self.deeper(e.span, |lowering| lowering.by_kind(&e.kind, e.span))
    }

    pub(super) fn expressions<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e Expr>,
    ) -> Made<Vec<NodeId>> {
        all.into_iter().map(|e| self.expression(e)).collect()
    }

    fn by_kind(&mut self, kind: &ExprKind, span: Span) -> Made {
        let node = match kind {
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Variable(variable) => Node::Den(self.symbol(*variable), Notation::Ocaml),
            ExprKind::Free(name) => Node::Den(self.done.tree.intern(name), Notation::Ocaml),
            ExprKind::Intrinsic(intrinsic, ty) => {
                return Ok(self.intrinsic_as_function(*intrinsic, *ty, span));
            }
            ExprKind::Make(maker, parts) => {
                return self.expressions(parts).map(|parts| self.make(*maker, parts, span));
            }
            ExprKind::List(items, tail) => return self.list(items, tail.as_deref(), span),
            ExprKind::Copy(id, base, fields) => {
                return self.copy(self.typer.types.record_maker(*id), base, fields, span);
            }
            ExprKind::Field(record, id, at) => {
                let record = self.expression(record)?;
                return Ok(self.field(record, self.typer.types.record_maker(*id), *at, None, span));
            }
            ExprKind::SetField(record, id, at, value) => {
                let (record, value) = (self.expression(record)?, self.expression(value)?);
                return Ok(self.field(
                    record,
                    self.typer.types.record_maker(*id),
                    *at,
                    Some(value),
                    span,
                ));
            }
            ExprKind::Apply(callee, arguments) => return self.call(callee, arguments, span),
            ExprKind::Fun(parameters, body) => return self.function(parameters, body, span),
            ExprKind::Match(subject, arms) => return self.match_with(subject, arms, span),
            ExprKind::Try(body, arms) => {
                let (body, arms) = (self.expression(body)?, self.arms(arms)?);
                Node::Try { body, arms: self.done.tree.add_list(&arms) }
            }
            ExprKind::If(guard, then, otherwise) => {
                let (guard, then) = (self.expression(guard)?, self.expression(then)?);
                let otherwise = match otherwise {
                    Some(otherwise) => self.expression(otherwise)?,
                    None => self.add(Node::Unit { is_implied: true }, span),
                };
                Node::Ifthenelse { guard, then, otherwise, notation: Notation::Ocaml }
            }
            ExprKind::Block(definitions, last) => {
                // From the inside out, so that a long chain needs no recursion.
                let last = self.expression(last)?;
                return definitions.iter().enumerate().rev().try_fold(
                    last,
                    |rest, (at, definition)| {
                        let is_within =
                            at > 0 && (span.start..span.end).contains(&definition.span.start);
                        let span = if is_within { definition.span.to(span) } else { span };
                        self.as_author(definition.author, |lowering| {
                            lowering.define(definition, rest, span)
                        })
                    },
                );
            }
            ExprKind::While(guard, body) => {
                Node::While { guard: self.expression(guard)?, body: self.expression(body)? }
            }
            ExprKind::For { counter, counts_down, from_to_body } => {
                let (parts, counter) = (self.expressions(&**from_to_body)?, self.binder(*counter));
                let (binder, parts) =
                    (self.done.tree.add_binder(counter), self.done.tree.add_list(&parts));
                Node::For { binder, parts, is_downward: *counts_down }
            }
            ExprKind::Assert(claim) => {
                let (guard, then) =
                    (self.expression(claim)?, self.add(Node::Unit { is_implied: true }, span));
                let otherwise = self.raise_with_place(ASSERT_FAILURE, span);
                Node::Ifthenelse { guard, then, otherwise, notation: Notation::Ocaml }
            }
            ExprKind::Lazy(maker, inner) => {
                let (maker, mut content) = (self.symbol(*maker), self.expression(inner)?);
                if !inner.is_ready() {
                    let nothing = self.temporary("()", span);
                    content = self.fun(vec![nothing], content, inner.span);
                }
                Node::Appl {
                    callee: self.den(maker, span),
                    args: self.done.tree.add_list(&[content]),
                }
            }
        };
        Ok(self.add(node, span))
    }

    pub(super) fn literal(&mut self, literal: &Literal) -> Node {
        match literal {
            Literal::Int(n) => Node::Eint(*n),
            Literal::Float(x) => Node::Efloat(Float::new(*x)),
            Literal::Char(c) => Node::Echar(*c),
            Literal::String(text) => Node::Ebytes(self.done.tree.add_bytes(text)),
            Literal::Bool(b) => Node::Ebool(*b),
            Literal::Unit => Node::Unit { is_implied: false },
        }
    }

    fn list(&mut self, items: &[Expr], tail: Option<&Expr>, span: Span) -> Made {
        let heads = self.expressions(items)?;
        let mut list = match tail {
            Some(tail) => self.expression(tail)?,
            None if items.is_empty() => self.add(Node::Nil, span),
            None => self.add(Node::Nil, Span { start: span.end - 1, ..span }),
        };
        let end = tail.map_or(span, |tail| tail.span);
        for (at, head) in heads.into_iter().enumerate().rev() {
            let span = if at == 0 { span } else { items[at].span.to(end) };
            list = self.add(Node::Binary(BinaryOp::Cons, head, list), span);
        }
        Ok(list)
    }

    /// `{ base with … }` names its base, and reads from it the fields that are not given.
    fn copy(&mut self, maker: Maker, base: &Expr, fields: &[Option<Expr>], span: Span) -> Made {
        let (value, original) = (self.expression(base)?, self.temporary("original", base.span));
        let mut parts = Vec::new();
        for (at, field) in (0..).zip(fields) {
            parts.push(match field {
                Some(given) => self.expression(given)?,
                None => {
                    let record = self.den(original.name, base.span);
                    self.field(record, maker, at, None, base.span)
                }
            });
        }
        let body = self.make(maker, parts, span);
        Ok(self.let_in(original, value, body, span))
    }

    /// The definition, followed by `rest`.
    pub(super) fn define(&mut self, definition: &Definition, rest: NodeId, span: Span) -> Made {
        Ok(match &definition.kind {
            DefinitionKind::Expression(first) => {
                let first = self.expression(first)?;
                self.add(Node::Seq(first, rest), span)
            }
            DefinitionKind::Let { bindings, hides_names } if *hides_names && bindings.len() > 1 => {
                self.bind_together(bindings, rest, span)?
            }
            DefinitionKind::Let { bindings, .. } => bindings.iter().rev().try_fold(
                rest,
                |rest, Binding { pattern, value, is_total }| {
                    let value = self.expression(value)?;
                    self.bind(pattern, *is_total, value, rest, span)
                },
            )?,
            DefinitionKind::LetRec(bindings) => {
                let binders: Vec<Binder> =
                    bindings.iter().map(|(variable, _)| self.binder(*variable)).collect();
                let mut parts = self.expressions(bindings.iter().map(|(_, value)| value))?;
                parts.push(rest);
                let (binders, parts) =
                    (self.done.tree.add_binders(binders), self.done.tree.add_list(&parts));
                self.add(Node::Declrec { first_binder: binders.first(), parts }, span)
            }
            DefinitionKind::Stamp(exception) => {
                let (stamp, nothing) = (
                    self.stamp(*exception),
                    self.add(Node::Unit { is_implied: true }, definition.span),
                );
                let value = self.primitive(Primitive::Ref, &[nothing], definition.span);
                self.let_in(Binder::plain(stamp, definition.span), value, rest, span)
            }
        })
    }

    /// `let a = … and b = …` evaluates all the values before it binds any name.
    fn bind_together(&mut self, bindings: &[Binding], rest: NodeId, span: Span) -> Made {
        let values = self.expressions(bindings.iter().map(|binding| &binding.value))?;
        let subject = self.construct(ConstructorId::MATCHED_TUPLE, &values, span);
        let patterns: Vec<&Pattern> = bindings.iter().map(|binding| &binding.pattern).collect();
        let arm = self.arm(&patterns, false, None, rest, span)?;
        Ok(self.match_node(
            subject,
            vec![arm],
            bindings.iter().all(|binding| binding.is_total),
            span,
            span,
        ))
    }

    pub(super) fn bind(
        &mut self,
        pattern: &Pattern,
        is_total: bool,
        value: NodeId,
        rest: NodeId,
        span: Span,
    ) -> Made {
        Ok(match pattern.kind {
            PatternKind::Variable(variable) => {
                let binder = self.binder(variable);
                self.let_in(binder, value, rest, span)
            }
            PatternKind::Any | PatternKind::Literal(Literal::Unit) => {
                self.add(Node::Seq(value, rest), span)
            }
            _ => {
                let arm = self.arm(&[pattern], false, None, rest, span)?;
                self.match_node(value, vec![arm], is_total, pattern.span, span)
            }
        })
    }

    fn let_in(&mut self, binder: Binder, value: NodeId, body: NodeId, span: Span) -> NodeId {
        let binder = self.done.tree.add_binder(binder);
        self.add(Node::Let { binder, value, body }, span)
    }
}
