//! Calls: which argument goes to which parameter, and their types.

use super::{Typed, Typer};
use crate::ocaml::ast::{self, Argument};
use crate::ocaml::typed::{Expr, ExprKind, Intrinsic};
use crate::ocaml::types::{Shape, Ty};
use crate::syntax::Span;
use crate::syntax::spelling::counted;

/// A call, as its remedies see it.
pub struct Call<'a> {
    pub callee: &'a ast::Expr,
    pub callee_type: Ty,
    pub arguments: &'a [&'a ast::Expr],
    pub span: Span,
}

impl Typer {
    pub(super) fn application(
        &mut self,
        callee: &ast::Expr,
        arguments: &[Argument],
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let (function, ty) = self.infer(callee)?;
        let arguments: Vec<_> =
            arguments.iter().map(|own| (own.label.as_ref(), &own.value)).collect();
        // OCaml types `x |> f` and `f @@ x` as `f x`, so that `f` can tell what `x` means.
        let (inner, argument) = match (&function.kind, &arguments[..]) {
            (ExprKind::Intrinsic(Intrinsic::Pipe, _), &[(None, x), (None, f)])
                if is_inferred(f) =>
            {
                (f, x)
            }
            (ExprKind::Intrinsic(Intrinsic::Apply, _), &[(None, f), (None, x)]) => (f, x),
            _ => return self.call(callee, (function, ty), &arguments, span, expected),
        };
        match &inner.kind {
            // With a label left over, only the whole call has a meaning.
            ast::ExprKind::Apply(first, given) if given.iter().any(|own| own.label.is_some()) => {
                let given = given.iter().map(|own| (own.label.as_ref(), &own.value));
                let (function, all) = (self.infer(first)?, given.chain([(None, argument)]));
                self.call(first, function, &all.collect::<Vec<_>>(), span, expected)
            }
            _ => {
                let function = self.infer(inner)?;
                self.call(inner, function, &[(None, argument)], span, expected)
            }
        }
    }

    fn call(
        &mut self,
        callee: &ast::Expr,
        (function, callee_type): (Expr, Ty),
        arguments: &[Labelled],
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let arguments = &self.in_order_of_parameters(callee_type, arguments, span)?;
        let call = Call { callee, callee_type, arguments, span };
        let (mut result, mut parameters) = (callee_type, Vec::new());
        for given in 0..arguments.len() {
            let parts =
                self.as_function(result).ok_or_else(|| self.too_many_arguments(&call, given))?;
            parameters.push(parts[0]);
            result = parts[1];
        }
        let typed = arguments.iter().zip(parameters).map(|(argument, ty)| self.check(argument, ty));
        let typed = typed.collect::<Typed<Vec<_>>>();
        let typed = typed.and_then(|typed| self.expect(span, result, expected).map(|()| typed));
        Ok(ExprKind::Apply(
            function.into(),
            typed.map_err(|error| self.advise_on_call(error, &call))?,
        ))
    }

    /// The parameter and the result, if a value of this type can be called.
    fn as_function(&mut self, ty: Ty) -> Option<[Ty; 2]> {
        if let Shape::Arrow(_, parts) = self.types.head(ty) {
            return Some(parts);
        }
        let parts = [self.types.variable(), self.types.variable()];
        let arrow = self.types.add(Shape::Arrow(None, parts));
        (self.types.unify(ty, arrow).is_ok() || self.is_lenient()).then_some(parts)
    }

    fn too_many_arguments(&mut self, call: &Call, taken: usize) -> crate::syntax::Error {
        let [ty] = self.shown([call.callee_type]);
        let message = match taken as u64 {
            0 => format!("expected a function, found {ty}"),
            taken => {
                let (taken, given) = (counted(taken, "argument"), call.arguments.len());
                format!("this function takes {taken}, but is given {given}: its type is {ty}")
            }
        };
        let help = self.advice_on_extra_argument(call, taken);
        self.type_error(call.callee.span, message).with_help(help)
    }

    /// Puts each labelled argument in the place of its parameter.
    fn in_order_of_parameters<'a>(
        &mut self,
        mut ty: Ty,
        arguments: &[Labelled<'a>],
        span: Span,
    ) -> Typed<Vec<&'a ast::Expr>> {
        let (mut labelled, plain): (Vec<Labelled>, Vec<_>) =
            arguments.iter().partition(|own| own.0.is_some());
        let (whole, has_labels) = (ty, !labelled.is_empty());
        let (mut plain, mut ordered) = (plain.into_iter().map(|(_, value)| value), Vec::new());
        while ordered.len() < arguments.len()
            && let Shape::Arrow(label, [_, result]) = self.types.head(ty)
        {
            let is_wanted = |own: &Labelled| own.0.map(|name| &name.text) == label.as_ref();
            let argument = match labelled.iter().position(is_wanted) {
                Some(at) => Some(labelled.remove(at).1),
                // A call that gives every argument may leave all the labels out.
                None if label.is_none()
                    || !has_labels && self.types.arity(whole) == arguments.len() =>
                {
                    plain.next()
                }
                None => None,
            };
            let refusal = || self.unsupported(span, "a labelled argument outside a full call");
            ordered.push(argument.ok_or_else(refusal)?);
            ty = result;
        }
        if let Some((Some(label), _)) = labelled.first() {
            return Err(self.unsupported(label.span, &format!("the label `~{}`", label.text)));
        }
        ordered.extend(plain);
        Ok(ordered)
    }
}

type Labelled<'a> = (Option<&'a ast::Name>, &'a ast::Expr);

/// Whether the type of `e` comes from `e` alone.
fn is_inferred(e: &ast::Expr) -> bool {
    use ast::ExprKind::{Annotated, Apply, Field, Name};
    matches!(e.kind, Name(_) | Apply(..) | Field(..) | Annotated(..))
}
