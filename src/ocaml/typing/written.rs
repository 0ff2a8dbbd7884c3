//! From a type as it is written to a type of the graph.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Typed, Typer};
use crate::ocaml::ast::{Name, Path, TypeExpr, TypeExprKind};
use crate::ocaml::types::{DeclarationId, GENERIC, Parts, Shape, Ty};
use crate::syntax::Span;
use crate::syntax::spelling::counted;

/// What a written `'a` means.
pub enum Variables<'v> {
    /// In an expression: one unknown type for the whole top-level definition.
    Shared,
    /// In a declaration: one of its parameters.
    Parameters(&'v FxHashMap<Rc<str>, Ty>),
    /// In a `val`: any type.
    Generic(FxHashMap<Rc<str>, Ty>),
}

impl Typer {
    /// The type in `(e : t)`. It is generic but for its variables, so each use copies it.
    pub(super) fn annotation(&mut self, written: &TypeExpr) -> Typed<Ty> {
        let ty = self.one_level_in(|typer| typer.written(written, &mut Variables::Shared))?;
        self.types.generalise_but_for_variables(ty).map_err(|_| self.too_large(written.span))?;
        Ok(ty)
    }

    /// A type in a declaration or a signature.
    pub(super) fn generic(&mut self, written: &TypeExpr, mut variables: Variables) -> Typed<Ty> {
        let outer = std::mem::replace(&mut self.types.level, GENERIC);
        let ty = self.written(written, &mut variables);
        self.types.level = outer;
        ty
    }

    pub(super) fn instance(&mut self, scheme: Ty, span: Span) -> Typed<Ty> {
        self.types.instance(scheme).map_err(|_| self.too_large(span))
    }

    fn written(&mut self, written: &TypeExpr, variables: &mut Variables) -> Typed<Ty> {
        self.deeper(written.span, |typer| {
            let mut all = |typer: &mut Self, parts: &[TypeExpr]| -> Typed<Parts> {
                parts.iter().map(|part| typer.written(part, variables)).collect()
            };
            let shape = match &written.kind {
                TypeExprKind::Any => return typer.type_variable(None, written.span, variables),
                TypeExprKind::Variable(name) => {
                    return typer.type_variable(Some(name), name.span, variables);
                }
                TypeExprKind::Named(path, arguments) => {
                    let id = typer.type_named(path)?;
                    typer.check_type_arguments(id, path, arguments.len(), written.span)?;
                    Shape::Named(id, all(typer, arguments)?)
                }
                TypeExprKind::InModule(module, path, arguments) => {
                    let id = typer.type_in_module(module, path)?;
                    typer.check_type_arguments(id, path, arguments.len(), written.span)?;
                    Shape::Named(id, all(typer, arguments)?)
                }
                TypeExprKind::Tuple(parts) => Shape::Tuple(all(typer, parts)?),
                TypeExprKind::Arrow(label, parameter, result) => {
                    let parts =
                        [typer.written(parameter, variables)?, typer.written(result, variables)?];
                    Shape::Arrow(label.as_ref().map(|label| Rc::clone(&label.text)), parts)
                }
                TypeExprKind::Alias(inner, name) => {
                    let Variables::Shared = variables else {
                        return Err(typer.unsupported(written.span, "`as` in a declared type"));
                    };
                    let (ty, own) = (
                        typer.written(inner, variables)?,
                        typer.type_variable(Some(name), name.span, variables)?,
                    );
                    return typer.expect(written.span, ty, own).map(|()| ty);
                }
            };
            Ok(typer.types.add(shape))
        })
    }

    fn type_variable(
        &mut self,
        name: Option<&Name>,
        span: Span,
        variables: &mut Variables,
    ) -> Typed<Ty> {
        let text = name.map(|name| Rc::clone(&name.text));
        let (known, level) = match variables {
            Variables::Shared => {
                (&mut self.context.type_variables, self.context.type_variable_level)
            }
            Variables::Generic(known) => (known, GENERIC),
            Variables::Parameters(parameters) => {
                return text.as_ref().and_then(|text| parameters.get(text)).copied().ok_or_else(
                    || {
                        let name = text.map_or("_".to_owned(), |text| format!("'{text}"));
                        let help = format!(
                            "a type's parameters stand before its name, as in `type {name} t = …`"
                        );
                        self.type_error(
                            span,
                            format!("`{name}` is not a parameter of this declaration"),
                        )
                        .with_help(help)
                    },
                );
            }
        };
        let Some(text) = text else { return Ok(self.types.variable()) };
        Ok(*known
            .entry(Rc::clone(&text))
            .or_insert_with(|| self.types.named_variable(Some(text), level)))
    }

    fn check_type_arguments(
        &self,
        id: DeclarationId,
        path: &Path,
        given: usize,
        span: Span,
    ) -> Typed<()> {
        let taken = self.types[id].parameters.len();
        if taken == given {
            return Ok(());
        }
        let message = format!(
            "the type `{path}` takes {}, but is given {given}",
            counted(taken as u64, "argument")
        );
        let help = (taken == 1 && given == 0)
            .then(|| format!("the argument comes first, as in `int {path}` or `'a {path}`"));
        Err(self.type_error(span, message).with_help(help))
    }
}
