//! Whether a module keeps the promises of a signature, and what is seen of it through that.

use std::rc::Rc;

use super::scope::{Abstraction, Content, Entry, Functor, FunctorText, Module, Structure, Value};
use super::{Typed, Typer};
use crate::ocaml::types::declaration::{Body, Case};
use crate::ocaml::types::{DeclarationId, Snag, Ty};
use crate::syntax::{Error, Span};

impl Typer {
    /// `actual : signature`. The signature's abstract types stay abstract.
    pub(super) fn seal(&mut self, actual: &Module, promised: &Module, span: Span) -> Typed<Module> {
        let joined = self.join_types(actual, promised, span)?;
        let sealed = self.fulfil(actual, promised, Abstraction::Kept, span)?;
        joined.into_iter().for_each(|id| self.types[id].equals = None);
        Ok(sealed)
    }

    /// A functor's argument, as its parameter. Its types stay what they are.
    pub(super) fn narrow(
        &mut self,
        actual: &Module,
        promised: &Module,
        span: Span,
    ) -> Typed<Module> {
        self.join_types(actual, promised, span)?;
        promised.all_types().into_iter().for_each(|(_, id)| self.types[id].is_nameless = true);
        Ok(Module {
            identity: actual.identity,
            ..self.fulfil(actual, promised, Abstraction::SeenThrough, span)?
        })
    }

    /// Makes each promised type that abbreviates nothing an abbreviation of the actual one, and
    /// gives those.
    fn join_types(
        &mut self,
        actual: &Module,
        promised: &Module,
        span: Span,
    ) -> Typed<Vec<DeclarationId>> {
        let mut joined = Vec::new();
        for (path, id) in promised.all_types() {
            let (name, variables) = (Rc::clone(&self.types[id].name), self.types[id].variables());
            let own =
                actual.type_at(&path, &name).ok_or_else(|| self.lacks("type", &name, span))?;
            if self.types[own].parameters.len() != variables.len() {
                return Err(self.differs("type", &name, span));
            }
            if self.types[id].equals.is_none() {
                self.types[id].equals = Some(self.types.generic_named(own, &variables));
                self.types[id].same_values_as = Some(own);
                joined.push(id);
            }
        }
        Ok(joined)
    }

    /// The promised module, with the values of the actual one.
    fn fulfil(
        &mut self,
        actual: &Module,
        promised: &Module,
        abstraction: Abstraction,
        span: Span,
    ) -> Typed<Module> {
        self.deeper(span, |typer| match (&actual.content, &promised.content) {
            (Content::Structure(actual), Content::Structure(promised)) => {
                let entries = promised
                    .entries
                    .iter()
                    .map(|entry| typer.fulfil_entry(actual, entry, abstraction, span));
                let entries = entries.collect::<Typed<_>>()?;
                Ok(typer.new_structure(entries))
            }
            (Content::Functor(actual), Content::Functor(promised)) => {
                typer.fulfil_functor(actual, promised, abstraction, span)
            }
            (Content::Structure(_), Content::Functor(_)) => {
                Err(typer.type_error(span, "expected a functor, found a structure".to_owned()))
            }
            (Content::Functor(_), Content::Structure(_)) => {
                Err(typer.type_error(span, "expected a structure, found a functor".to_owned()))
            }
        })
    }

    fn fulfil_functor(
        &mut self,
        actual: &Rc<Functor>,
        promised: &Functor,
        abstraction: Abstraction,
        span: Span,
    ) -> Typed<Module> {
        let FunctorText::Type(written, _) = &promised.text else {
            return Err(self.unsupported(span, "`module type of` a functor"));
        };
        let text = FunctorText::Type(Rc::clone(written), Some((Rc::clone(actual), abstraction)));
        let mut functor =
            Functor { text, scope: promised.scope.clone(), author: promised.author, outline: None };
        if promised.outline.is_some() {
            functor.outline = Some(self.outline_of(&functor, span)?);
        }
        Ok(self.new_module(Content::Functor(Rc::new(functor))))
    }

    fn fulfil_entry(
        &mut self,
        actual: &Structure,
        promised: &Entry,
        abstraction: Abstraction,
        span: Span,
    ) -> Typed<Entry> {
        let scope = &actual.scope;
        Ok(match promised {
            Entry::Value(name, wanted) => {
                let own = *scope.values.get(name).ok_or_else(|| self.lacks("value", name, span))?;
                let fits = self
                    .types
                    .is_as_general(own.scheme, wanted.scheme)
                    .map_err(|_| self.too_large(span))?;
                if !fits && !self.is_lenient() {
                    let ([expected], [found]) =
                        (self.shown([wanted.scheme]), self.shown([own.scheme]));
                    let message =
                        format!("the signature expects `{name}` to be {expected}, found {found}");
                    return Err(self.type_error(span, message));
                }
                Entry::Value(Rc::clone(name), Value { scheme: wanted.scheme, meaning: own.meaning })
            }
            Entry::Types(group) => {
                for &id in group {
                    let name = Rc::clone(&self.types[id].name);
                    let own =
                        *scope.types.get(&name).ok_or_else(|| self.lacks("type", &name, span))?;
                    if !self.keeps_promise(own, id).map_err(|_| self.too_large(span))? {
                        return Err(self.differs("type", &name, span));
                    }
                }
                promised.clone()
            }
            Entry::Exception(name, wanted) => {
                let own = *scope
                    .exceptions
                    .get(name)
                    .ok_or_else(|| self.lacks("exception", name, span))?;
                let (found, expected) =
                    (self.types[own].case.clone(), self.types[*wanted].case.clone());
                if !self.are_one_case(&expected, &found, None).map_err(|_| self.too_large(span))? {
                    return Err(self.differs("exception", name, span));
                }
                Entry::Exception(Rc::clone(name), self.types.exception_seen_as(*wanted, own))
            }
            Entry::Module(name, wanted) => {
                let own =
                    scope.modules.get(name).ok_or_else(|| self.lacks("module", name, span))?;
                Entry::Module(Rc::clone(name), self.fulfil(own, wanted, abstraction, span)?)
            }
            Entry::Signature(name, _) if scope.signatures.contains_key(name) => promised.clone(),
            Entry::Signature(name, _) => return Err(self.lacks("module type", name, span)),
        })
    }

    fn keeps_promise(
        &mut self,
        actual: DeclarationId,
        promised: DeclarationId,
    ) -> Result<bool, Snag> {
        let variables = self.types[promised].variables();
        let (own, wanted) = (
            self.types.generic_named(actual, &variables),
            self.types.generic_named(promised, &variables),
        );
        let is_abstract = matches!(self.types[promised].body, Body::Abstract);
        let mut pairs = self.types[actual].parameters.iter().zip(&self.types[promised].parameters);
        let was_joined = self.types[promised].same_values_as == Some(actual);
        let keeps_signs = !(is_abstract && was_joined)
            || pairs.all(|(own, wanted)| wanted.is_consumed || !own.is_consumed);
        Ok(keeps_signs
            && self.types.are_equal(own, wanted)?
            && (is_abstract || self.have_one_body(promised, actual)?))
    }

    /// Whether `repeat` has the constructors or the fields of `original`.
    pub(super) fn have_one_body(
        &mut self,
        repeat: DeclarationId,
        original: DeclarationId,
    ) -> Result<bool, Snag> {
        let (own, other) = (self.types[repeat].clone(), self.types[original].clone());
        let variables = own.variables();
        let shape = |own: &crate::ocaml::types::Declaration| {
            (own.parameters.len(), own.cases().len(), own.fields().len())
        };
        let mut is_same = shape(&own) == shape(&other) && (own.is_private || !other.is_private);
        for (a, b) in own.cases().iter().zip(other.cases()) {
            is_same = is_same
                && a.name == b.name
                && self.are_one_case(a, b, Some((original, &variables)))?;
        }
        for (a, b) in own.fields().iter().zip(other.fields()) {
            is_same = is_same
                && (&a.name, a.is_mutable) == (&b.name, b.is_mutable)
                && self.are_one_part(a.ty, b.ty, Some((original, &variables)))?;
        }
        Ok(is_same)
    }

    fn are_one_case(
        &mut self,
        repeat: &Case,
        original: &Case,
        within: Within,
    ) -> Result<bool, Snag> {
        if let (Some(a), Some(b)) =
            (self.types.inline_record(repeat), self.types.inline_record(original))
        {
            return self.have_one_body(a, b);
        }
        let mut is_same = repeat.arguments.len() == original.arguments.len();
        for (&a, &b) in repeat.arguments.iter().zip(&original.arguments) {
            is_same = is_same && self.are_one_part(a, b, within)?;
        }
        Ok(is_same)
    }

    fn are_one_part(&mut self, repeat: Ty, original: Ty, within: Within) -> Result<bool, Snag> {
        let original = within.map_or(Ok(original), |(id, variables)| {
            self.types.specialise(original, id, variables)
        })?;
        self.types.are_equal(repeat, original)
    }

    fn lacks(&self, kind: &str, name: &str, span: Span) -> Error {
        self.type_error(
            span,
            format!("this module lacks the {kind} `{name}`, which the signature asks for"),
        )
    }

    fn differs(&self, kind: &str, name: &str, span: Span) -> Error {
        self.type_error(
            span,
            format!(
                "this module defines the {kind} `{name}` in another way than the signature does"
            ),
        )
    }
}

/// The declaration that an original type is in, and the repetition's parameters.
type Within<'v> = Option<(DeclarationId, &'v [Ty])>;
