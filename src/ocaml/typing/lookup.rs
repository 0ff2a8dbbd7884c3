//! Finding what a name means. Where the type is known, it chooses among constructors and fields.

use std::rc::Rc;

use super::scope::{Module, Scope, Signature, Structure, Value};
use super::{Typed, Typer};
use crate::ocaml::ast::{Name, Path};
use crate::ocaml::types::declaration::{Body, Constructor};
use crate::ocaml::types::predefined::EXN;
use crate::ocaml::types::{DeclarationId, Shape, Ty};
use crate::syntax::spelling::nearest;
use crate::syntax::{Error, ErrorKind};

impl Typer {
    pub(super) fn value(&mut self, path: &Path) -> Typed<Value> {
        let found = self.find(path, "name", |scope| &scope.values);
        found.map_err(|error| self.advise_on_unbound_name(error, path))
    }

    pub(super) fn type_named(&mut self, path: &Path) -> Typed<DeclarationId> {
        self.find(path, "type", |scope| &scope.types)
            .map_err(|error| self.advise_on_unbound_type(error, path))
    }

    pub(super) fn signature_named(&mut self, path: &Path) -> Typed<Rc<Signature>> {
        self.find(path, "module type", |scope| &scope.signatures)
    }

    pub(super) fn module_named(&mut self, path: &Path) -> Typed<Module> {
        self.module_at(path.modules.iter().chain([&path.last]))
    }

    fn module_at<'n>(&mut self, mut names: impl Iterator<Item = &'n Name>) -> Typed<Module> {
        let first = names.next().expect("a path has a name");
        let mut module = match self.context.scope.modules.get(&first.text) {
            Some(module) => module.clone(),
            None => self.load(first)?,
        };
        let mut outer = first;
        for name in names {
            module = match self.structure_of(&module, outer)?.scope.modules.get(&name.text) {
                Some(inner) => inner.clone(),
                None if self.is_stdlib(&module) => self.load(name)?,
                None => {
                    let path = Path { modules: vec![outer.clone()], last: name.clone() };
                    return Err(self.unbound(&path, "module", None));
                }
            };
            outer = name;
        }
        Ok(module)
    }

    pub(super) fn structure_of(&self, module: &Module, name: &Name) -> Typed<Rc<Structure>> {
        let refusal = || {
            self.type_error(
                name.span,
                format!("`{}` is a functor, and must be applied first", name.text),
            )
        };
        module.structure().cloned().ok_or_else(refusal)
    }

    /// The structure that holds the last name of `path`, unless that stands alone.
    fn holder(&mut self, path: &Path) -> Typed<Option<Rc<Structure>>> {
        let Some(last) = path.modules.last() else { return Ok(None) };
        let module = self.module_at(path.modules.iter())?;
        self.structure_of(&module, last).map(Some)
    }

    fn find<T: Clone>(
        &mut self,
        path: &Path,
        kind: &str,
        names: impl Fn(&Scope) -> &super::scope::Names<T>,
    ) -> Typed<T> {
        let holder = self.holder(path)?;
        let names = names(holder.as_ref().map_or(&self.context.scope, |holder| &holder.scope));
        names.get(&path.last.text).cloned().ok_or_else(|| {
            let mut candidates: Vec<&str> = names.keys().map(|name| &**name).collect();
            candidates.sort_unstable();
            self.unbound(path, kind, nearest(&path.last.text, candidates))
        })
    }

    pub(super) fn unbound(&self, path: &Path, kind: &str, nearest: Option<&str>) -> Error {
        if self.is_left_out_of_library(path) {
            return self.unsupported(path.span(), &format!("`{path}`"));
        }
        let error = Error::new(ErrorKind::Unbound, format!("the {kind} `{path}` is not bound"));
        error
            .at(self.texts.place(path.span()))
            .with_help(nearest.map(|name| format!("did you mean `{name}`?")))
    }

    pub(super) fn constructor_named(&mut self, path: &Path, expected: Ty) -> Typed<Constructor> {
        let latest = self.find(path, "constructor", |scope| &scope.constructors);
        if !path.modules.is_empty() && latest.is_err() {
            return latest;
        }
        let Shape::Named(id, _) = self.types.head(expected) else {
            return latest.map_err(|error| self.advise_on_unbound_constructor(error, path));
        };
        let chosen = match self.types[id].case_named(&path.last.text) {
            Some(_) if !self.may_belong_to(path, id) => None,
            Some(index) => Some(Constructor::Case(id, index)),
            None if id == EXN => self
                .find(path, "exception", |scope| &scope.exceptions)
                .ok()
                .map(Constructor::Exception),
            None => None,
        };
        chosen.map_or(latest, Ok).map_err(|error| self.advise_on_unbound_constructor(error, path))
    }

    /// A bare constructor or field may be of any type, but `M.A` only of one that `M` has.
    fn may_belong_to(&mut self, path: &Path, id: DeclarationId) -> bool {
        let Ok(Some(holder)) = self.holder(path) else { return path.modules.is_empty() };
        holder.scope.types.values().any(|&own| {
            let (ty, _) = self.types.any_instance(own);
            self.types.is(ty, id)
        })
    }

    pub(super) fn known_record(&mut self, ty: Ty) -> Option<DeclarationId> {
        match self.types.head(ty) {
            Shape::Named(id, _) if matches!(self.types[id].body, Body::Record(_)) => Some(id),
            _ => None,
        }
    }

    /// The record type that has these labels, and the place of each. If the labels `are_all` of
    /// them, a record with no other field is preferred.
    pub(super) fn record_with(
        &mut self,
        labels: &[&Path],
        known: Ty,
        are_all: bool,
    ) -> Typed<(DeclarationId, Vec<u32>)> {
        let first = labels.iter().find(|label| !label.modules.is_empty()).unwrap_or(&labels[0]);
        let has = |typer: &Self, id: DeclarationId, label: &Path| {
            typer.types[id].field_named(&label.last.text)
        };
        let known = self.known_record(known);
        let id = match (known, self.find(first, "field", |scope| &scope.fields)) {
            (Some(id), _) if has(self, id, first).is_some() && self.may_belong_to(first, id) => id,
            (Some(id), Err(_)) if first.modules.is_empty() => id,
            (_, candidates) => {
                let candidates = candidates?;
                let has_all = |id: &&DeclarationId| {
                    labels.iter().all(|label| has(self, **id, label).is_some())
                };
                let is_exact = |id: &&DeclarationId| {
                    are_all && self.types[**id].fields().len() == labels.len()
                };
                let fitting = || candidates.iter().rev().filter(has_all);
                let best =
                    fitting().find(is_exact).or_else(|| fitting().next()).or(candidates.last());
                *best.expect("a field that is in scope has a record")
            }
        };
        let (mut places, mut is_taken) = (Vec::new(), rustc_hash::FxHashSet::default());
        for label in labels {
            let Some(at) = has(self, id, label) else {
                let record = &self.types[id];
                let fields = record.fields().iter().map(|field| &*field.name);
                let help =
                    nearest(&label.last.text, fields).map(|name| format!("did you mean `{name}`?"));
                let message =
                    format!("the type `{}{}` has no field `{label}`", record.home, record.name);
                return Err(self.type_error(label.span(), message).with_help(help));
            };
            if !is_taken.insert(at) {
                return Err(
                    self.type_error(label.span(), format!("the field `{label}` is given twice"))
                );
            }
            places.push(at);
        }
        Ok((id, places))
    }
}
