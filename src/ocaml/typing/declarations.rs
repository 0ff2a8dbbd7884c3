//! `type` and `exception`.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::Entry;
use super::written::Variables;
use super::{Enclosure, Typed, Typer};
use crate::ocaml::ast::{
    ConstructorArguments, ConstructorDefinition, ExceptionDefinition, FieldDefinition, Name,
    TypeBody, TypeDefinition, TypeGroup, TypeParameter,
};
use crate::ocaml::read::Author;
use crate::ocaml::typed::{Definition, DefinitionKind};
use crate::ocaml::types::declaration::{Body, Case, Constructor, Field, Parameter};
use crate::ocaml::types::predefined::EXN;
use crate::ocaml::types::{Declaration, DeclarationId, Exception, ExceptionId, Shape, Snag, Ty};
use crate::syntax::Span;

/// A declaration's parameters, and each of them by its name.
pub struct Parameters(pub Vec<Parameter>, pub FxHashMap<Rc<str>, Ty>);

impl Typer {
    pub(super) fn type_group(&mut self, group: &TypeGroup) -> Typed<Vec<DeclarationId>> {
        let (definitions, span) = (&group.definitions, group.definitions[0].name.span);
        self.forbid_repeats(definitions.iter().map(|own| &own.name), "type")?;
        let (first, mut declared) = (self.types.next_declaration(), Vec::new());
        for TypeDefinition { name, parameters, is_private, .. } in definitions {
            let parameters = self.type_parameters(parameters)?;
            let declaration = self.declaration(name, &parameters);
            declared.push((
                self.types.declare(Declaration { is_private: *is_private, ..declaration }),
                parameters,
            ));
        }
        let ids: Vec<_> = declared.iter().map(|&(id, _)| id).collect();
        self.in_own_scope(|typer| {
            if group.is_recursive {
                typer.context.scope.add(&Entry::Types(ids.clone()), &typer.types);
            }
            let mut pairs = definitions.iter().zip(&declared);
            pairs.try_for_each(|(definition, (id, parameters))| {
                typer.define_type(definition, *id, parameters)
            })
        })?;
        self.forbid_cyclic_abbreviations(definitions, first)?;
        self.find_consumed_parameters(&ids).map_err(|_| self.too_large(span))?;
        for (definition, &id) in definitions.iter().zip(&ids) {
            self.check_repetition(id, definition.name.span)?;
            let mut pairs = definition.parameters.iter().zip(&self.types[id].parameters);
            if let Some((written, _)) =
                pairs.find(|(written, own)| written.is_covariant && own.is_consumed)
            {
                let message = format!(
                    "`'{}` is marked with `+`, but the type takes such values in",
                    written.name.text
                );
                return Err(self.type_error(written.name.span, message));
            }
        }
        Ok(ids)
    }

    pub(super) fn type_parameters(&mut self, written: &[TypeParameter]) -> Typed<Parameters> {
        let named = written.iter().map(|own| &own.name).filter(|name| &*name.text != "_");
        self.forbid_repeats(named, "parameter")?;
        let Parameters(mut all, mut by_name) = Parameters(Vec::new(), FxHashMap::default());
        for TypeParameter { name, is_covariant } in written {
            let variable =
                self.types.parameter(Some(Rc::clone(&name.text)).filter(|text| &**text != "_"));
            all.push(Parameter { variable, is_consumed: !is_covariant });
            by_name.insert(Rc::clone(&name.text), variable);
        }
        Ok(Parameters(all, by_name))
    }

    fn declaration(&self, name: &Name, parameters: &Parameters) -> Declaration {
        let home = Rc::clone(&self.context.home);
        Declaration {
            span: name.span,
            is_nameless: self.context.enclosure == Enclosure::NamelessModule,
            is_everywhere: self.context.author == Author::Library && !self.context.is_repeat,
            ..Declaration::abstract_type(Rc::clone(&name.text), home, parameters.0.clone())
        }
    }

    fn define_type(
        &mut self,
        definition: &TypeDefinition,
        id: DeclarationId,
        parameters: &Parameters,
    ) -> Typed<()> {
        if let Some(equals) = &definition.equals {
            if definition.is_private && matches!(definition.body, TypeBody::Absent) {
                return Err(self.unsupported(definition.name.span, "a private abbreviation"));
            }
            self.types[id].equals =
                Some(self.generic(equals, Variables::Parameters(&parameters.1))?);
        }
        self.types[id].body = match &definition.body {
            TypeBody::Absent => Body::Abstract,
            TypeBody::Record(fields) => self.record_body(fields, parameters)?,
            TypeBody::Variant(cases) => {
                self.forbid_repeats(cases.iter().map(|case| &case.name), "constructor")?;
                let cases = cases
                    .iter()
                    .zip(0..)
                    .map(|(case, at)| self.case(case, Constructor::Case(id, at), parameters));
                Body::variant(cases.collect::<Typed<_>>()?)
            }
        };
        Ok(())
    }

    fn case(
        &mut self,
        written: &ConstructorDefinition,
        own: Constructor,
        parameters: &Parameters,
    ) -> Typed<Case> {
        let arguments = match &written.arguments {
            ConstructorArguments::Positional(types) => {
                let types =
                    types.iter().map(|ty| self.generic(ty, Variables::Parameters(&parameters.1)));
                types.collect::<Typed<_>>()?
            }
            ConstructorArguments::Record(fields) => {
                let record = Declaration {
                    body: self.record_body(fields, parameters)?,
                    inline_in: Some(own),
                    is_private: self.is_private(own),
                    is_everywhere: true,
                    ..self.declaration(&written.name, parameters)
                };
                let (variables, id) = (record.variables(), self.types.declare(record));
                vec![self.types.generic_named(id, &variables)]
            }
        };
        Ok(Case { name: Rc::clone(&written.name.text), arguments })
    }

    fn record_body(&mut self, fields: &[FieldDefinition], parameters: &Parameters) -> Typed<Body> {
        self.forbid_repeats(fields.iter().map(|field| &field.name), "field")?;
        let fields = fields.iter().map(|FieldDefinition { name, is_mutable, written }| {
            let ty = self.generic(written, Variables::Parameters(&parameters.1))?;
            Ok(Field { name: Rc::clone(&name.text), is_mutable: *is_mutable, ty })
        });
        Ok(Body::record(fields.collect::<Typed<_>>()?))
    }

    fn forbid_repeats<'n>(
        &self,
        mut names: impl Iterator<Item = &'n Name>,
        kind: &str,
    ) -> Typed<()> {
        let mut seen = FxHashSet::default();
        match names.find(|name| !seen.insert(&name.text)) {
            Some(name) => Err(self.defined_twice(name, kind)),
            None => Ok(()),
        }
    }

    /// An abbreviation is sound once all those of its group that it names are.
    fn forbid_cyclic_abbreviations(
        &mut self,
        definitions: &[TypeDefinition],
        first: DeclarationId,
    ) -> Typed<()> {
        let count = definitions.len();
        let (mut awaited, mut waiting) = (vec![0; count], vec![Vec::new(); count]);
        for (at, definition) in definitions.iter().enumerate() {
            let Some(equals) = self.types[DeclarationId(first.0 + at as u32)].equals else {
                continue;
            };
            let walked = self.types.walk(equals, |types, part| {
                if let Shape::Named(id, _) = types.shape(part)
                    && let Some(others) =
                        id.0.checked_sub(first.0).and_then(|other| waiting.get_mut(other as usize))
                {
                    others.push(at);
                    awaited[at] += 1;
                }
                Ok(true)
            });
            walked.map_err(|_| self.too_large(definition.name.span))?;
        }
        let mut sound: Vec<usize> = (0..count).filter(|&at| awaited[at] == 0).collect();
        while let Some(next) = sound.pop() {
            for &other in &waiting[next] {
                awaited[other] -= 1;
                sound.extend((awaited[other] == 0).then_some(other));
            }
        }
        let Some(at) = awaited.iter().position(|&count| count > 0) else { return Ok(()) };
        let name = &definitions[at].name;
        let help = "only a variant or a record may be recursive, so put a constructor in between";
        Err(self
            .type_error(name.span, format!("the abbreviation `{}` stands for itself", name.text))
            .with_help(help.to_owned()))
    }

    /// Assumes that no parameter is consumed, and corrects that until it holds.
    fn find_consumed_parameters(&mut self, group: &[DeclarationId]) -> Result<(), Snag> {
        let is_known =
            |own: &Declaration| own.equals.is_some() || !matches!(own.body, Body::Abstract);
        let mut all: Vec<_> =
            group.iter().copied().filter(|&id| is_known(&self.types[id])).collect();
        let cases = group.iter().flat_map(|&id| self.types[id].cases());
        all.extend(cases.filter_map(|case| self.types.inline_record(case)));
        all.retain(|&id| !self.types[id].parameters.is_empty());
        for &id in &all {
            self.types[id].parameters.iter_mut().for_each(|own| own.is_consumed = false);
        }
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &id in &all {
                let consumed = self.consumed_variables(id)?;
                for own in self.types[id]
                    .parameters
                    .iter_mut()
                    .filter(|own| consumed.contains(&own.variable))
                {
                    has_changed |= !std::mem::replace(&mut own.is_consumed, true);
                }
            }
        }
        Ok(())
    }

    fn consumed_variables(&mut self, id: DeclarationId) -> Result<FxHashSet<Ty>, Snag> {
        let (own, mut variables) = (self.types[id].clone(), FxHashSet::default());
        let arguments = own.cases().iter().flat_map(|case| &case.arguments).chain(&own.equals);
        let fields = own.fields().iter().map(|field| (field.ty, field.is_mutable));
        for (ty, is_mutable) in arguments.map(|&ty| (ty, false)).chain(fields) {
            for part in if is_mutable { vec![ty] } else { self.types.consumed_parts(ty, 0)? } {
                variables.extend(self.types.variables(part)?);
            }
        }
        Ok(variables)
    }

    /// `type t = M.t = A | B` must say again just what `M.t` says.
    fn check_repetition(&mut self, id: DeclarationId, span: Span) -> Typed<()> {
        let (Some(equals), false) =
            (self.types[id].equals, matches!(self.types[id].body, Body::Abstract))
        else {
            return Ok(());
        };
        if let Shape::Named(other, arguments) = self.types.shape(equals).clone()
            && arguments[..] == self.types[id].variables()[..]
            && self.have_one_body(id, other).map_err(|_| self.too_large(span))?
        {
            self.types[id].same_values_as = Some(other);
            return Ok(());
        }
        Err(self.type_error(
            span,
            "this definition differs from that of the type which it equals".to_owned(),
        ))
    }

    pub(super) fn exception(
        &mut self,
        definition: &ExceptionDefinition,
        span: Span,
        local: &mut Vec<Definition>,
    ) -> Typed<Entry> {
        match definition {
            ExceptionDefinition::New(written) => {
                let id = self.new_exception(written)?;
                if self.types[id].is_local {
                    self.emit(DefinitionKind::Stamp(id), span, local);
                }
                Ok(Entry::Exception(Rc::clone(&written.name.text), id))
            }
            ExceptionDefinition::Alias(name, path) => {
                let exn = self.types.named(EXN, &[]);
                match self.constructor_named(path, exn)? {
                    Constructor::Exception(id) => Ok(Entry::Exception(Rc::clone(&name.text), id)),
                    Constructor::Case(..) => {
                        Err(self.type_error(path.span(), format!("`{path}` is not an exception")))
                    }
                }
            }
        }
    }

    pub(super) fn new_exception(&mut self, written: &ConstructorDefinition) -> Typed<ExceptionId> {
        // An inline record learns of its exception below, once that has a number.
        let own = Constructor::Exception(ExceptionId(0));
        let case = self.case(written, own, &Parameters(Vec::new(), FxHashMap::default()))?;
        let is_local = self.context.is_local;
        let home = match self.context.author {
            Author::Library => format!("Stdlib.{}", self.context.home).into(),
            Author::User => Rc::clone(&self.context.home),
        };
        let id = self.types.declare_exception(Exception { case, home, is_local, same_as: None });
        if let Some(record) = self.types.inline_record(&self.types[id].case) {
            self.types[record].inline_in = Some(Constructor::Exception(id));
        }
        Ok(id)
    }
}
