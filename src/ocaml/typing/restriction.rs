//! The value restriction: which right sides may have a type that is generic throughout.

use super::{Typed, Typer};
use crate::ocaml::typed::{DefinitionKind, Expr, ExprKind, Intrinsic, Maker, PatternKind};
use crate::ocaml::types::declaration::Constructor;
use crate::ocaml::types::{DeclarationId, Ty};
use crate::syntax::Primitive;

impl Typer {
    pub(super) fn restrict(&mut self, value: &Expr, ty: Ty) -> Typed<()> {
        if self.may_make_a_cell(value) {
            self.types.keep_consumed_variables(ty).map_err(|_| self.too_large(value.span))?;
        }
        Ok(())
    }

    /// Whether the value of `root` might hold something mutable that its evaluation has made.
    fn may_make_a_cell(&self, root: &Expr) -> bool {
        let is_mutable = |id: DeclarationId, at: usize| self.types[id].fields()[at].is_mutable;
        let mut pending = vec![root];
        while let Some(e) = pending.pop() {
            match &e.kind {
                ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Free(_) => {}
                ExprKind::Intrinsic(..) | ExprKind::Fun(..) => {}
                ExprKind::Make(maker, parts) => {
                    let record = match *maker {
                        Maker::Array if !parts.is_empty() => return true,
                        Maker::Array
                        | Maker::Tuple
                        | Maker::Constructor(Constructor::Exception(_)) => None,
                        Maker::Record(id) => Some(id),
                        Maker::Constructor(own) => self.types.inline_record(self.types.case(own)),
                    };
                    if record.is_some_and(|id| (0..parts.len()).any(|at| is_mutable(id, at))) {
                        return true;
                    }
                    pending.extend(parts);
                }
                ExprKind::Copy(id, base, fields) => {
                    if fields
                        .iter()
                        .enumerate()
                        .any(|(at, own)| own.is_some() && is_mutable(*id, at))
                    {
                        return true;
                    }
                    pending.extend(fields.iter().flatten().chain([&**base]));
                }
                ExprKind::List(items, tail) => pending.extend(items.iter().chain(tail.as_deref())),
                ExprKind::Field(inner, ..) | ExprKind::Assert(inner) | ExprKind::Lazy(_, inner) => {
                    pending.push(inner);
                }
                ExprKind::If(_, then, otherwise) => {
                    pending.extend(otherwise.as_deref().into_iter().chain([&**then]))
                }
                ExprKind::Match(subject, arms) => {
                    for arm in &arms.all {
                        if arm
                            .pattern
                            .all()
                            .any(|part| matches!(part.kind, PatternKind::Exception(_)))
                        {
                            return true;
                        }
                        pending.extend(arm.guard.iter().chain([&arm.body]));
                    }
                    pending.push(subject);
                }
                ExprKind::Block(definitions, last) => {
                    for definition in definitions {
                        match &definition.kind {
                            DefinitionKind::Expression(_) => {}
                            DefinitionKind::Stamp(_) => return true,
                            DefinitionKind::Let { bindings, .. } => {
                                pending.extend(bindings.iter().map(|own| &own.value))
                            }
                            DefinitionKind::LetRec(bindings) => {
                                pending.extend(bindings.iter().map(|own| &own.1))
                            }
                        }
                    }
                    pending.push(last);
                }
                ExprKind::Apply(callee, arguments) => match (&callee.kind, &arguments[..]) {
                    (
                        ExprKind::Intrinsic(
                            Intrinsic::Primitive(Primitive::Raise) | Intrinsic::Cast,
                            _,
                        ),
                        [only],
                    ) => pending.push(only),
                    _ => return true,
                },
                ExprKind::SetField(..)
                | ExprKind::Try(..)
                | ExprKind::While(..)
                | ExprKind::For { .. } => return true,
            }
        }
        false
    }
}
