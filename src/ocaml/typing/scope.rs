//! What the names of a program mean at one place, and what a module holds.

use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::memory::reclaim;
use crate::ocaml::ast::{self, ModuleExpr, ModuleType, Name};
use crate::ocaml::read::Author;
use crate::ocaml::typed::{Intrinsic, VariableId};
use crate::ocaml::types::declaration::Constructor;
use crate::ocaml::types::{DeclarationId, ExceptionId, Ty, Types, predefined};

pub type Names<T> = im::HashMap<Rc<str>, T, FxBuildHasher>;

/// It is persistent, so a copy is cheap.
#[derive(Clone, Default)]
pub struct Scope {
    pub values: Names<Value>,
    pub types: Names<DeclarationId>,
    pub constructors: Names<Constructor>,
    /// Where an exception is expected, these count even if a later constructor has the same name.
    pub exceptions: Names<ExceptionId>,
    /// Every record that has the field, the latest last.
    pub fields: Names<Rc<[DeclarationId]>>,
    pub modules: Names<Module>,
    pub signatures: Names<Rc<Signature>>,
    /// The modules that `open` has named.
    pub opened: Names<()>,
}

/// The part of a scope that says which constructors and fields can be written without a module.
pub struct Visible {
    pub constructors: Names<Constructor>,
    pub fields: Names<Rc<[DeclarationId]>>,
}

#[derive(Clone, Copy)]
pub struct Value {
    pub scheme: Ty,
    pub meaning: Meaning,
}

#[derive(Clone, Copy)]
pub enum Meaning {
    Variable(VariableId),
    Intrinsic(Intrinsic),
    /// A signature says that it exists. Code that uses it is checked, but never run.
    Promised,
}

/// One thing that a module or a phrase defines.
#[derive(Clone)]
pub enum Entry {
    Value(Rc<str>, Value),
    Types(Vec<DeclarationId>),
    Exception(Rc<str>, ExceptionId),
    Module(Rc<str>, Module),
    Signature(Rc<str>, Rc<Signature>),
}

#[derive(Clone)]
pub struct Module {
    /// Another name for a module has the same number.
    pub identity: u32,
    pub content: Content,
}

#[derive(Clone)]
pub enum Content {
    Structure(Rc<Structure>),
    Functor(Rc<Functor>),
}

pub struct Structure {
    pub entries: Vec<Entry>,
    pub scope: Scope,
    /// Its entries at every depth. A module that it holds twice counts twice.
    pub size: u64,
}

/// A functor is its text, with the scope that it was written in.
pub struct Functor {
    pub text: FunctorText,
    pub scope: Scope,
    pub author: Author,
    /// What its parameter and its result look like, if it has been checked.
    pub outline: Option<(Option<Module>, Module)>,
}

#[derive(Clone)]
pub enum FunctorText {
    Code(Rc<ast::Functor<ModuleExpr>>),
    /// A functor's type, and the functor behind it unless it is only promised.
    Type(Rc<ast::Functor<ModuleType>>, Option<(Rc<Functor>, Abstraction)>),
}

/// What becomes of a signature's abstract types when a module is seen through it.
#[derive(Clone, Copy)]
pub enum Abstraction {
    /// As in `M : S`.
    Kept,
    /// As for a functor's argument.
    SeenThrough,
}

/// A module type is its text too, since each use of it has abstract types of its own.
pub struct Signature {
    pub written: ModuleType,
    pub scope: Scope,
    /// One such use.
    pub outline: Module,
}

impl Scope {
    pub fn predefined(types: &Types) -> Self {
        let mut scope = Scope::default();
        scope.add(&Entry::Types(predefined::TYPES.map(|(id, ..)| id).into()), types);
        for ((name, _), id) in predefined::EXCEPTIONS.into_iter().zip(0..) {
            scope.add(&Entry::Exception(name.into(), ExceptionId(id)), types);
        }
        scope
    }

    pub fn visible(&self) -> Visible {
        Visible { constructors: self.constructors.clone(), fields: self.fields.clone() }
    }

    pub fn add(&mut self, entry: &Entry, types: &Types) {
        match entry {
            Entry::Value(name, value) => drop(self.values.insert(Rc::clone(name), *value)),
            // Within one group, the first type that has a name wins it.
            Entry::Types(group) => group.iter().rev().for_each(|&id| self.add_type(id, types)),
            Entry::Exception(name, id) => {
                self.exceptions.insert(Rc::clone(name), *id);
                self.constructors.insert(Rc::clone(name), Constructor::Exception(*id));
            }
            Entry::Module(name, module) => {
                drop(self.modules.insert(Rc::clone(name), module.clone()))
            }
            Entry::Signature(name, own) => {
                drop(self.signatures.insert(Rc::clone(name), Rc::clone(own)))
            }
        }
    }

    fn add_type(&mut self, id: DeclarationId, types: &Types) {
        self.types.insert(Rc::clone(&types[id].name), id);
        for (case, index) in types[id].cases().iter().zip(0..) {
            self.constructors.insert(Rc::clone(&case.name), Constructor::Case(id, index));
        }
        for field in types[id].fields() {
            let earlier =
                self.fields.get(&field.name).into_iter().flat_map(|all| all.iter().copied());
            // Opening a module again must not make the list longer.
            let all = earlier.filter(|&other| other != id).chain([id]).collect();
            self.fields.insert(Rc::clone(&field.name), all);
        }
    }
}

impl Structure {
    pub fn new(entries: Vec<Entry>, types: &Types) -> Rc<Self> {
        let mut scope = Scope::default();
        entries.iter().for_each(|entry| scope.add(entry, types));
        let inner = |entry: &Entry| match entry {
            Entry::Module(_, module) => module.structure().map_or(0, |inner| inner.size),
            Entry::Value(..) | Entry::Types(_) | Entry::Exception(..) | Entry::Signature(..) => 0,
        };
        let size = entries.iter().map(inner).fold(entries.len() as u64, u64::saturating_add);
        Rc::new(Structure { entries, scope, size })
    }
}

impl Module {
    pub fn structure(&self) -> Option<&Rc<Structure>> {
        match &self.content {
            Content::Structure(structure) => Some(structure),
            Content::Functor(_) => None,
        }
    }

    /// Each type that it holds, at any depth, with the modules that lead to it.
    pub fn all_types(&self) -> Vec<(Vec<Rc<str>>, DeclarationId)> {
        let (mut found, mut pending) = (Vec::new(), vec![(Vec::new(), self)]);
        while let Some((path, module)) = pending.pop() {
            for entry in module.structure().iter().flat_map(|structure| &structure.entries) {
                match entry {
                    Entry::Types(group) => found.extend(group.iter().map(|&id| (path.clone(), id))),
                    Entry::Module(name, inner) => {
                        pending.push(([&path[..], &[Rc::clone(name)]].concat(), inner));
                    }
                    Entry::Value(..) | Entry::Exception(..) | Entry::Signature(..) => {}
                }
            }
        }
        found
    }

    pub fn type_at(&self, path: &[Rc<str>], name: &str) -> Option<DeclarationId> {
        let inner =
            path.iter().try_fold(self, |module, name| module.structure()?.scope.modules.get(name));
        inner?.structure()?.scope.types.get(name).copied()
    }
}

impl FunctorText {
    pub fn parameter(&self) -> Option<&(Name, ModuleType)> {
        match self {
            FunctorText::Code(functor) => functor.parameter.as_ref(),
            FunctorText::Type(functor, _) => functor.parameter.as_ref(),
        }
    }
}

// Each of these may lead to the one before it, through a whole file.

impl Drop for Structure {
    fn drop(&mut self) {
        let modules = std::mem::take(&mut self.scope.modules);
        reclaim::release((std::mem::take(&mut self.entries), modules));
    }
}

impl Drop for Functor {
    fn drop(&mut self) {
        reclaim::release((std::mem::take(&mut self.scope), self.outline.take()));
    }
}

impl Drop for Signature {
    fn drop(&mut self) {
        reclaim::release(std::mem::take(&mut self.scope));
    }
}
