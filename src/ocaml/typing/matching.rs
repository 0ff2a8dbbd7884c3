//! The rules for the expressions that have patterns: `fun`, `function`, `match` and `try`.

use super::{Typed, Typer};
use crate::ocaml::ast::{self, ExprKind as Written};
use crate::ocaml::typed::{Arm, Arms, ExprKind, FunctionBody, Parameter, Pattern, PatternKind};
use crate::ocaml::types::predefined::{BOOL, EXN};
use crate::ocaml::types::{Shape, Ty};
use crate::syntax::Span;

impl Typer {
    pub(super) fn fun(
        &mut self,
        parameters: &[ast::Parameter],
        body: &ast::Expr,
        span: Span,
        mut expected: Ty,
    ) -> Typed<ExprKind> {
        self.in_own_scope(|typer| {
            let mut typed = Vec::new();
            for ast::Parameter { label, pattern } in parameters {
                let [parameter, result] = typer.expect_function(label.as_ref(), span, expected)?;
                let (pattern, bound) = typer.whole_pattern(pattern, parameter)?;
                typer.bind(&bound);
                typed.push(Parameter { is_total: typer.is_total(&pattern), pattern });
                expected = result;
            }
            let body = match &body.kind {
                Written::Function(arms) => typer.function(arms, body.span, expected)?,
                _ => FunctionBody::Expr(typer.check(body, expected)?.into()),
            };
            Ok(ExprKind::Fun(typed, body))
        })
    }

    pub(super) fn function(
        &mut self,
        arms: &[ast::Arm],
        span: Span,
        expected: Ty,
    ) -> Typed<FunctionBody> {
        let [parameter, result] = self.expect_function(None, span, expected)?;
        let arms = self.arms(arms, parameter, false, result)?;
        Ok(FunctionBody::Arms(self.covered(arms, span)))
    }

    /// Makes `expected` a function's type, and gives its parameter and its result.
    fn expect_function(
        &mut self,
        label: Option<&ast::Name>,
        span: Span,
        expected: Ty,
    ) -> Typed<[Ty; 2]> {
        let parts = [self.types.variable(), self.types.variable()];
        let found = self.types.add(Shape::Arrow(label.map(|label| label.text.clone()), parts));
        self.expect(span, found, expected).map(|()| parts)
    }

    pub(super) fn match_with(
        &mut self,
        subject: &ast::Expr,
        arms: &[ast::Arm],
        span: Span,
        expected: Ty,
    ) -> Typed<ExprKind> {
        let (subject, scheme) = self.generalised(subject)?;
        let arms = self.arms(arms, scheme, true, expected)?;
        if arms.iter().all(|arm| matches!(arm.pattern.kind, PatternKind::Exception(_))) {
            return Err(self.type_error(span, "this `match` has no arm for a value".to_owned()));
        }
        Ok(ExprKind::Match(subject.into(), self.covered(arms, span)))
    }

    pub(super) fn try_with(
        &mut self,
        body: &ast::Expr,
        arms: &[ast::Arm],
        expected: Ty,
    ) -> Typed<ExprKind> {
        let (body, exn) = (self.check(body, expected)?, self.types.named(EXN, &[]));
        let arms = self.arms(arms, exn, false, expected)?;
        let handler = |Arm { pattern, guard, body }| {
            let Pattern { ty, span, .. } = pattern;
            let kind = PatternKind::Exception(pattern.into());
            Arm { pattern: Pattern { kind, ty, is_annotated: false, span }, guard, body }
        };
        let arms: Vec<Arm> = arms.into_iter().map(handler).collect();
        self.warn_of_unreachable(&arms, true);
        Ok(ExprKind::Try(body.into(), arms))
    }

    /// All the patterns are typed before any body, as in OCaml.
    fn arms(
        &mut self,
        arms: &[ast::Arm],
        scheme: Ty,
        may_handle: bool,
        expected: Ty,
    ) -> Typed<Vec<Arm>> {
        let (subject, patterns) = self.one_level_in(|typer| {
            let subject = typer.instance(scheme, arms[0].pattern.span)?;
            let patterns = arms.iter().map(|arm| {
                let typed = typer.arm_pattern(&arm.pattern, subject, may_handle);
                typed.map_err(|error| typer.advise_on_arm(error, arm, arms))
            });
            Ok((subject, patterns.collect::<Typed<Vec<_>>>()?))
        })?;
        for (pattern, bound) in &patterns {
            self.generalise_names(bound, pattern.span)?;
        }
        let typed_arm = |(arm, (pattern, bound)): (&ast::Arm, (Pattern, _))| {
            self.in_own_scope(|typer| {
                typer.bind(&bound);
                let guard =
                    arm.guard.as_ref().map(|guard| typer.check_as(guard, BOOL)).transpose()?;
                typer.context.open_matches.push((subject, arm.body.span.end));
                let body = typer.check(&arm.body, expected);
                typer.context.open_matches.pop();
                Ok(Arm { pattern, guard, body: body? })
            })
        };
        arms.iter().zip(patterns).map(typed_arm).collect()
    }

    fn covered(&mut self, all: Vec<Arm>, span: Span) -> Arms {
        Arms { are_total: self.check_coverage(&all, span), all, span }
    }
}
