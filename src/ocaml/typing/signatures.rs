//! Module types. Each use of one gives a module that is only promised, with new abstract types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::{Content, Entry, FunctorText, Meaning, Module, Signature, Value};
use super::written::Variables;
use super::{Enclosure, Typed, Typer};
use crate::ocaml::ast::{
    Constraint, ModuleType, ModuleTypeKind, Name, Path, Specification, TypeExpr, TypeParameter,
};
use crate::ocaml::read::Author;
use crate::ocaml::types::declaration::Body;
use crate::ocaml::types::{DeclarationId, Ty};
use crate::syntax::Span;

impl Typer {
    pub(super) fn signature_definition(
        &mut self,
        name: &Name,
        written: &ModuleType,
    ) -> Typed<Entry> {
        let outline =
            self.inside(&name.text, Enclosure::Module, |typer| typer.signature(written))?;
        let signature =
            Signature { written: written.clone(), scope: self.context.scope.clone(), outline };
        Ok(Entry::Signature(Rc::clone(&name.text), Rc::new(signature)))
    }

    pub(super) fn signature(&mut self, written: &ModuleType) -> Typed<Module> {
        self.deeper(written.span, |typer| match &*written.kind {
            ModuleTypeKind::Path(path) => {
                let named = typer.signature_named(path)?;
                typer.in_own_scope(|typer| {
                    typer.context.scope = named.scope.clone();
                    typer.signature(&named.written)
                })
            }
            ModuleTypeKind::Sig(specifications) => typer.specifications(specifications),
            ModuleTypeKind::Functor(text) => {
                let mut functor = typer.functor_here(FunctorText::Type(Rc::clone(text), None));
                if typer.context.author == Author::User {
                    functor.outline = Some(typer.outline_of(&functor, written.span)?);
                }
                Ok(typer.new_module(Content::Functor(Rc::new(functor))))
            }
            ModuleTypeKind::With(inner, constraints) => {
                let promised = typer.signature(inner)?;
                constraints
                    .iter()
                    .try_fold(promised, |promised, own| typer.constrain(promised, own))
            }
            ModuleTypeKind::Of(module) => {
                let first = typer.types.next_declaration();
                let own = typer.without_running(|typer, local| typer.module(module, local))?;
                let own = typer.named_here(&own, written.span)?;
                for (_, id) in own.all_types().into_iter().filter(|&(_, id)| id >= first) {
                    typer.detach(id);
                }
                Ok(own)
            }
        })
    }

    /// In `module type of M`, a type that `M` has made is not known to be `M`'s.
    fn detach(&mut self, id: DeclarationId) {
        if self.types[id]
            .same_values_as
            .is_some_and(|original| self.types[original].equals.is_none())
        {
            (self.types[id].equals, self.types[id].same_values_as) = (None, None);
        }
    }

    pub(super) fn specifications(&mut self, specifications: &[Specification]) -> Typed<Module> {
        let mut entries = Vec::new();
        self.in_own_scope(|typer| {
            specifications.iter().try_for_each(|specification| {
                let own = typer.specification(specification)?;
                typer.put_in_scope(&own);
                entries.extend(own);
                Ok(())
            })
        })?;
        Ok(self.new_structure(entries))
    }

    fn specification(&mut self, specification: &Specification) -> Typed<Vec<Entry>> {
        let text = |name: &Name| Rc::clone(&name.text);
        Ok(vec![match specification {
            Specification::Value(name, written) => {
                let scheme = self.generic(written, Variables::Generic(FxHashMap::default()))?;
                Entry::Value(text(name), Value { scheme, meaning: Meaning::Promised })
            }
            Specification::Types(group) => Entry::Types(self.type_group(group)?),
            Specification::Exception(own) => {
                Entry::Exception(text(&own.name), self.new_exception(own)?)
            }
            Specification::Module(name, written) => Entry::Module(
                text(name),
                self.inside(&name.text, Enclosure::Module, |typer| typer.signature(written))?,
            ),
            Specification::ModuleAlias(name, path) => {
                let module = self.module_named(path)?;
                Entry::Module(
                    text(name),
                    self.inside(&name.text, Enclosure::Module, |typer| {
                        typer.named_here(&module, path.span())
                    })?,
                )
            }
            Specification::ModuleType(name, written) => self.signature_definition(name, written)?,
            Specification::Open(path) => return self.open_path(path).map(|()| Vec::new()),
            Specification::Include(written) => {
                let included = self.signature(written)?;
                return self.entries_of(&included, written.span);
            }
        }])
    }

    fn constrain(&mut self, promised: Module, constraint: &Constraint) -> Typed<Module> {
        let (Constraint::Type { path, removes, .. } | Constraint::Module { path, removes, .. }) =
            constraint;
        let outer: Vec<_> = path.modules.iter().map(|name| Rc::clone(&name.text)).collect();
        let mut known = Vec::new();
        match constraint {
            Constraint::Type { parameters, equals, .. } => {
                let id = promised
                    .type_at(&outer, &path.last.text)
                    .ok_or_else(|| self.unbound(path, "type", None))?;
                known.push((id, self.constraint_type(id, parameters, equals, path)?));
            }
            Constraint::Module { equals, .. } => {
                let (other, prefix) = (
                    self.module_named(equals)?,
                    [&outer[..], &[Rc::clone(&path.last.text)]].concat(),
                );
                for (own_path, id) in promised.all_types() {
                    let Some(inner) = own_path.strip_prefix(&prefix[..]) else { continue };
                    let variables = self.types[id].variables();
                    let same = other
                        .type_at(inner, &self.types[id].name)
                        .filter(|&same| self.types[same].parameters.len() == variables.len());
                    let same = same.ok_or_else(|| {
                        self.type_error(
                            equals.span(),
                            format!("`{equals}` lacks the type `{}`", self.types[id].name),
                        )
                    })?;
                    known.push((id, self.types.generic_named(same, &variables)));
                }
            }
        }
        for (id, equals) in known {
            self.make_known(id, equals, *removes, path.span())?;
        }
        if *removes && outer.is_empty() {
            self.without(&promised, constraint, path.span())
        } else {
            Ok(promised)
        }
    }

    /// The right side of `with type`, in terms of the parameters of `id`.
    fn constraint_type(
        &mut self,
        id: DeclarationId,
        written: &[TypeParameter],
        equals: &TypeExpr,
        path: &Path,
    ) -> Typed<Ty> {
        let variables = self.types[id].variables();
        if variables.len() != written.len() {
            return Err(self.type_error(
                path.span(),
                format!("the signature gives `{path}` another number of parameters"),
            ));
        }
        let parameters =
            written.iter().map(|own| Rc::clone(&own.name.text)).zip(variables).collect();
        self.generic(equals, Variables::Parameters(&parameters))
    }

    fn make_known(
        &mut self,
        id: DeclarationId,
        equals: Ty,
        is_nameless: bool,
        span: Span,
    ) -> Typed<()> {
        let earlier = self.types[id].equals;
        let mut agrees = earlier.map_or(Ok(true), |earlier| self.types.are_equal(earlier, equals));
        if earlier.is_none() {
            self.types[id].equals = Some(equals);
        }
        if !matches!(self.types[id].body, Body::Abstract)
            && let Ok(true) = agrees
        {
            agrees = match self.types.head(equals) {
                crate::ocaml::types::Shape::Named(other, _) => {
                    self.types[id].same_values_as = Some(other);
                    self.have_one_body(id, other)
                }
                _ => Ok(false),
            };
        }
        self.types[id].is_nameless |= is_nameless;
        if agrees.map_err(|_| self.too_large(span))? {
            return Ok(());
        }
        Err(self.type_error(
            span,
            format!("the signature defines `{}` in another way", self.types[id].name),
        ))
    }

    /// `promised` without what a constraint with `:=` names.
    fn without(&mut self, promised: &Module, constraint: &Constraint, span: Span) -> Typed<Module> {
        let mut entries = self.entries_of(promised, span)?;
        entries.retain_mut(|entry| match (entry, constraint) {
            (Entry::Types(group), Constraint::Type { path, .. }) => {
                group.retain(|&id| self.types[id].name != path.last.text);
                !group.is_empty()
            }
            (Entry::Module(name, _), Constraint::Module { path, .. }) => *name != path.last.text,
            _ => true,
        });
        Ok(self.new_structure(entries))
    }
}
