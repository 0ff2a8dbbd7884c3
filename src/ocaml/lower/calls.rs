//! Functions, calls, and the library functions that are constructs of their own.

use super::{Lowering, Made};
use crate::ocaml::ast::Literal;
use crate::ocaml::read::Author;
use crate::ocaml::typed::{
    Expr, ExprKind, FunctionBody, Intrinsic, Maker, Parameter, Pattern, PatternKind,
};
use crate::ocaml::types::predefined::{BOOL, CHAR, FLOAT, INT};
use crate::ocaml::types::{Shape, Ty};
use crate::syntax::spelling::clip;
use crate::syntax::{Binder, Node, NodeId, Primitive, Span};

impl Lowering<'_> {
    pub(super) fn function(
        &mut self,
        parameters: &[Parameter],
        body: &FunctionBody,
        span: Span,
    ) -> Made {
        let (mut binders, mut rest) = match body {
            FunctionBody::Expr(body) => (Vec::new(), self.expression(body)?),
            FunctionBody::Arms(arms) => {
                let last = self.temporary("_", arms.span);
                let (subject, all) = (self.den(last.name, arms.span), self.arms(&arms.all)?);
                (vec![last], self.match_node(subject, all, arms.are_total, arms.span, arms.span))
            }
        };
        // From the last parameter to the first.
        let mut later_names = rustc_hash::FxHashSet::default();
        for Parameter { pattern, is_total } in parameters.iter().rev() {
            let variables =
                pattern.variables().into_iter().map(|variable| self.own_symbol(variable));
            let is_hidden_later =
                variables.fold(false, |is_hidden, name| !later_names.insert(name) | is_hidden);
            // In OCaml such a pattern is tried as soon as its argument is given, so it ends a function.
            if !binders.is_empty()
                && (!is_total || is_hidden_later || self.reads_what_may_change(pattern))
            {
                binders.reverse();
                rest = self.fun(std::mem::take(&mut binders), rest, span);
            }
            binders.push(match pattern.kind {
                PatternKind::Variable(variable) => self.binder(variable),
                _ => self.temporary(&clip(self.typer.texts.slice(pattern.span), 40), pattern.span),
            });
            if !matches!(
                pattern.kind,
                PatternKind::Variable(_) | PatternKind::Any | PatternKind::Literal(Literal::Unit)
            ) {
                let argument = self.den(binders[binders.len() - 1].name, pattern.span);
                rest = self.bind(pattern, *is_total, argument, rest, pattern.span.to(span))?;
            }
        }
        binders.reverse();
        Ok(self.fun(binders, rest, span))
    }

    fn reads_what_may_change(&self, pattern: &Pattern) -> bool {
        pattern.all().any(|part| match &part.kind {
            PatternKind::Lazy(..) | PatternKind::Made(Maker::Array, _) => true,
            PatternKind::Made(maker, parts) => {
                let mut fields = self.typer.types.field_names(*maker).into_iter().zip(parts);
                fields.any(|(field, part)| {
                    matches!(field, Some((_, true))) && !matches!(part.kind, PatternKind::Any)
                })
            }
            _ => false,
        })
    }

    pub(super) fn fun(&mut self, parameters: Vec<Binder>, body: NodeId, span: Span) -> NodeId {
        let params = self.done.tree.add_binders(parameters);
        self.add(Node::Fun { params, body }, span)
    }

    pub(super) fn call(&mut self, mut callee: &Expr, arguments: &[Expr], span: Span) -> Made {
        let mut arguments: Vec<&Expr> = arguments.iter().collect();
        // `x |> f a` is the one call `f a x`, but `(f a) x` stays two.
        while let ExprKind::Apply(inner, earlier) = &callee.kind
            && inner.span.start == callee.span.start
        {
            (callee, arguments) = (inner, earlier.iter().chain(arguments).collect());
        }
        let (function, rest) = match callee.kind {
            ExprKind::Intrinsic(intrinsic, ty) if arguments.len() >= intrinsic.arity() => {
                let (own, rest) = arguments.split_at(intrinsic.arity());
                let operands = self.expressions(own.iter().copied())?;
                (self.intrinsic(intrinsic, ty, &operands, span), rest)
            }
            _ => (self.expression(callee)?, &arguments[..]),
        };
        let rest = self.expressions(rest.iter().copied())?;
        Ok(if rest.is_empty() { function } else { self.appl(function, &rest, span) })
    }

    pub(super) fn appl(&mut self, callee: NodeId, arguments: &[NodeId], span: Span) -> NodeId {
        let args = self.done.tree.add_list(arguments);
        self.add(Node::Appl { callee, args }, span)
    }

    /// `( + )` is `fun a b -> a + b`.
    pub(super) fn intrinsic_as_function(
        &mut self,
        intrinsic: Intrinsic,
        ty: Ty,
        span: Span,
    ) -> NodeId {
        let ty =
            if self.typer.trusts_types_of(self.author) { ty } else { self.typer.types.variable() };
        self.as_author(Author::Library, |lowering| {
            let names = ["a", "b", "c", "d", "e"].into_iter().take(intrinsic.arity());
            let parameters: Vec<Binder> =
                names.map(|name| lowering.temporary(name, span)).collect();
            let operands: Vec<NodeId> =
                parameters.iter().map(|own| lowering.den(own.name, span)).collect();
            let body = lowering.intrinsic(intrinsic, ty, &operands, span);
            lowering.fun(parameters, body, span)
        })
    }

    fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        ty: Ty,
        operands: &[NodeId],
        span: Span,
    ) -> NodeId {
        match intrinsic {
            Intrinsic::Primitive(general) => {
                let primitive = self.for_its_type(general, ty).unwrap_or(general);
                self.primitive(primitive, operands, span)
            }
            Intrinsic::ShortCircuit(op) => {
                self.add(Node::ShortCircuit(op, operands[0], operands[1]), span)
            }
            Intrinsic::Cast => operands[0],
            Intrinsic::Pipe => self.appl(operands[1], &operands[..1], span),
            Intrinsic::Apply => self.appl(operands[0], &operands[1..], span),
        }
    }

    /// A comparison of integers or of floats has a row of its own, such as `less_int`.
    fn for_its_type(&mut self, general: Primitive, ty: Ty) -> Option<Primitive> {
        if !general.row().ty.starts_with("'a -> 'a ->") || !self.typer.trusts_types_of(self.author)
        {
            return None;
        }
        let types = &mut self.typer.types;
        let Shape::Arrow(_, [operand, _]) = types.head(ty) else { return None };
        let Shape::Named(id, _) = types.head(operand) else { return None };
        let cases = types[id].cases();
        let kind = match id {
            FLOAT => "float",
            INT | CHAR | BOOL => "int",
            _ if !cases.is_empty() && cases.iter().all(|case| case.arguments.is_empty()) => "int",
            _ => return None,
        };
        Primitive::named(&format!("{}_{kind}", general.row().name))
    }

    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        operands: &[NodeId],
        span: Span,
    ) -> NodeId {
        let operands = self.done.tree.add_list(operands);
        self.add(Node::Primitive(primitive, operands), span)
    }
}
