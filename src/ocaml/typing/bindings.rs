//! `let` and `let rec`: what they bind, and how general its type is.

use super::pattern::Bound;
use super::scope::{Entry, Meaning, Value};
use super::{Enclosure, Typed, Typer};
use crate::ocaml::ast::{self, ExprKind as Written, TypeExprKind};
use crate::ocaml::read::Author;
use crate::ocaml::typed::{
    Binding, Definition, DefinitionKind, Expr, ExprKind, Intrinsic, Pattern, PatternKind, Reach,
};
use crate::ocaml::types::Ty;
use crate::syntax::Span;

impl Typer {
    /// A `let` of a file or a `struct`. For `let _ = …` it sets `shown`.
    pub(super) fn let_item(
        &mut self,
        written: &ast::Bindings,
        span: Span,
        shown: &mut Option<Ty>,
        local: &mut Vec<Definition>,
    ) -> Typed<Vec<Entry>> {
        let (mut kind, bound) = self.bindings(written)?;
        let mut entries: Vec<_> = bound.entries().collect();
        if let DefinitionKind::Let { bindings, .. } = &mut kind
            && let [Binding { pattern, value, .. }] = &bindings[..]
        {
            if let (Author::Library, Some(intrinsic), [Entry::Value(_, own)]) =
                (self.context.author, intrinsic_named_by(value), &mut entries[..])
            {
                own.meaning = Meaning::Intrinsic(intrinsic);
                return Ok(entries);
            }
            if let PatternKind::Any = pattern.kind {
                *shown = Some(pattern.ty);
                kind = DefinitionKind::Expression(bindings.remove(0).value);
            }
        }
        for name in bound.names.iter().filter(|_| self.context.enclosure != Enclosure::TopLevel) {
            let variable = &mut self.variables[name.variable.0 as usize];
            variable.name = format!("{}{}", self.context.home, variable.name).into();
            if variable.reach == Reach::Name {
                variable.reach = Reach::Member;
            }
        }
        self.emit(kind, span, local);
        Ok(entries)
    }

    /// The names are not yet in scope afterwards.
    pub(super) fn bindings(&mut self, written: &ast::Bindings) -> Typed<(DefinitionKind, Bound)> {
        let mut bound = Bound::default();
        let (patterns, values) = self.one_level_in(|typer| {
            let mut patterns = Vec::new();
            for binding in &written.bindings {
                let ty = typer.types.variable();
                patterns.push(typer.pattern(&binding.pattern, ty, &mut bound)?);
            }
            let values = typer.right_sides(written, &patterns, &bound)?;
            Ok((patterns, values))
        })?;
        for (pattern, value) in patterns.iter().zip(&values) {
            self.restrict(value, pattern.ty)?;
        }
        for pattern in &patterns {
            self.types.generalise(pattern.ty).map_err(|_| self.too_large(pattern.span))?;
        }
        self.generalise_names(&bound, patterns[0].span)?;
        let is_used =
            |name: &super::pattern::BoundName| self.variables[name.variable.0 as usize].is_used;
        let is_delayed =
            |value: &Expr| matches!(value.kind, ExprKind::Fun(..) | ExprKind::Lazy(..));
        if written.is_recursive
            && (values.iter().all(is_delayed) || bound.names.iter().any(is_used))
        {
            if let Some(other) = values.iter().find(|value| !is_delayed(value)) {
                return Err(self
                    .unsupported(other.span, "a `let rec` of anything but functions and `lazy`"));
            }
            let variables = bound.names.iter().map(|name| name.variable);
            return Ok((DefinitionKind::LetRec(variables.zip(values).collect()), bound));
        }
        let is_in_scope =
            |name: &super::pattern::BoundName| self.context.scope.values.contains_key(&name.text);
        let hides_names = self.is_lenient() || bound.names.iter().any(is_in_scope);
        let binding =
            |(pattern, value)| Binding { is_total: self.is_total(&pattern), pattern, value };
        let bindings = patterns.into_iter().zip(values).map(binding).collect();
        Ok((DefinitionKind::Let { bindings, hides_names }, bound))
    }

    fn right_sides(
        &mut self,
        written: &ast::Bindings,
        patterns: &[Pattern],
        bound: &Bound,
    ) -> Typed<Vec<Expr>> {
        let pairs = || written.bindings.iter().map(|binding| &binding.value).zip(patterns);
        let check_all = |typer: &mut Self| {
            pairs().map(|(value, pattern)| typer.check(value, pattern.ty)).collect()
        };
        if !written.is_recursive {
            let outer = self.context.unfinished.len();
            self.context.unfinished.extend(bound.names.iter().map(|name| name.text.clone()));
            let values: Typed<_> = check_all(self);
            let values = values.map_err(|error| self.advise_on_right_side(error, written));
            self.context.unfinished.truncate(outer);
            return values;
        }
        for (value, pattern) in pairs() {
            if !matches!(pattern.kind, PatternKind::Variable(_)) {
                return Err(
                    self.type_error(pattern.span, "`let rec` can only define names".to_owned())
                );
            }
            let outline = self.outline(value)?;
            self.expect(value.span, outline, pattern.ty)?;
        }
        self.in_own_scope(|typer| {
            typer.bind(bound);
            check_all(typer)
        })
    }

    /// What the form of a recursive value tells of its type, before any of the group is typed.
    fn outline(&mut self, mut value: &ast::Expr) -> Typed<Ty> {
        let mut parameters = Vec::new();
        let result = loop {
            value = match &value.kind {
                Written::Fun(written, body) => {
                    parameters.extend(written.iter().map(|own| own.label.as_ref()));
                    body
                }
                Written::Function(arms) => {
                    parameters.push(None);
                    &arms[0].body
                }
                Written::Match(_, arms) => &arms[0].body,
                Written::Block(_, inner) | Written::Try(inner, _) | Written::If(_, inner, _) => {
                    inner
                }
                // A local module may declare the type, and is not in scope yet.
                Written::Annotated(_, written)
                    if let TypeExprKind::Named(path, _) = &written.kind =>
                {
                    break match self.type_named(path) {
                        Ok(id) if path.modules.is_empty() => self.types.any_instance(id).0,
                        _ => self.types.variable(),
                    };
                }
                _ => break self.types.variable(),
            };
        };
        Ok(parameters.into_iter().rev().fold(result, |result, label| {
            let parts = [self.types.variable(), result];
            self.types
                .add(crate::ocaml::types::Shape::Arrow(label.map(|name| name.text.clone()), parts))
        }))
    }

    /// Types `e`, and makes its type as general as a `let` would.
    pub(super) fn generalised(&mut self, e: &ast::Expr) -> Typed<(Expr, Ty)> {
        let (typed, ty) = self.one_level_in(|typer| typer.infer(e))?;
        self.restrict(&typed, ty)?;
        self.types.generalise(ty).map_err(|_| self.too_large(e.span))?;
        Ok((typed, ty))
    }

    pub(super) fn generalise_names(&mut self, bound: &Bound, span: Span) -> Typed<()> {
        let generalised = bound.names.iter().try_for_each(|name| self.types.generalise(name.ty));
        generalised.map_err(|_| self.too_large(span))
    }

    pub(super) fn bind(&mut self, bound: &Bound) {
        for name in &bound.names {
            let value = Value { scheme: name.ty, meaning: Meaning::Variable(name.variable) };
            self.context.scope.values.insert(name.text.clone(), value);
        }
    }
}

/// In the library, `let ( + ) = Primitive.add` makes `+` that primitive.
fn intrinsic_named_by(value: &Expr) -> Option<Intrinsic> {
    match &value.kind {
        ExprKind::Intrinsic(intrinsic, _) => Some(*intrinsic),
        ExprKind::Apply(callee, arguments) => match (&callee.kind, &arguments[..]) {
            (ExprKind::Intrinsic(Intrinsic::Cast, _), [only]) => intrinsic_named_by(only),
            _ => None,
        },
        _ => None,
    }
}
