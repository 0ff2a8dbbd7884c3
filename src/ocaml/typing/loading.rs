//! The modules that a program names without defining them: the library's, and files beside it.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::scope::{Entry, Meaning, Module, Scope, Value};
use super::{Enclosure, Surroundings, Typed, Typer};
use crate::ocaml::ast::{Item, Name, Path};
use crate::ocaml::library::{self, File};
use crate::ocaml::read::{self, Author};
use crate::ocaml::typed::{Intrinsic, VariableId};
use crate::syntax::spelling::nearest;
use crate::syntax::{Error, ErrorKind, Primitive, ShortCircuit, Span};

#[derive(Default)]
pub struct LoadedModules {
    library: FxHashMap<&'static str, Module>,
    pub files: FxHashMap<Rc<str>, Module>,
    /// The files that are being typed, which may not name each other.
    unfinished: Vec<Rc<str>>,
    /// What the user's files start with. The library's also have `Primitive`.
    first_scope: Scope,
    library_scope: Scope,
}

/// What `Primitive` has beside the table's rows.
const OTHER_INTRINSICS: [(&str, &str, Intrinsic); 5] = [
    ("cast", "'a -> 'b", Intrinsic::Cast),
    ("and_also", "bool -> bool -> bool", Intrinsic::ShortCircuit(ShortCircuit::AndAlso)),
    ("or_else", "bool -> bool -> bool", Intrinsic::ShortCircuit(ShortCircuit::OrElse)),
    ("pipe", "'a -> ('a -> 'b) -> 'b", Intrinsic::Pipe),
    ("apply", "('a -> 'b) -> 'a -> 'b", Intrinsic::Apply),
];

impl Typer {
    pub(super) fn open_stdlib(&mut self) -> Typed<()> {
        let primitives = Entry::Module("Primitive".into(), self.primitives()?);
        self.loaded.library_scope = self.context.scope.clone();
        self.loaded.library_scope.add(&primitives, &self.types);
        let stdlib = self.load(&Name { text: "Stdlib".into(), span: Span::default() })?;
        let entries = self.entries_of(&stdlib, Span::default())?;
        self.put_in_scope(&entries);
        self.loaded.first_scope = self.context.scope.clone();
        self.loaded.library_scope = self.context.scope.clone();
        self.loaded.library_scope.add(&primitives, &self.types);
        Ok(())
    }

    /// The module whose signature is the table of primitives.
    fn primitives(&mut self) -> Typed<Module> {
        let rows = Primitive::ALL
            .iter()
            .map(|&own| (own.row().name, own.row().ty, Intrinsic::Primitive(own)));
        let rows: Vec<_> = rows.chain(OTHER_INTRINSICS).collect();
        let text: String =
            rows.iter().map(|(name, ty, _)| format!("val {name} : {ty}\n")).collect();
        let promised = self.library_signature("primitive.mli", &text)?;
        let mut entries = self.entries_of(&promised, Span::default())?;
        for (entry, (.., intrinsic)) in entries.iter_mut().zip(rows) {
            if let Entry::Value(_, value) = entry {
                value.meaning = Meaning::Intrinsic(intrinsic);
            }
        }
        Ok(self.new_structure(entries))
    }

    pub(super) fn load(&mut self, name: &Name) -> Typed<Module> {
        match library::file(if &*name.text == "Pervasives" { "Stdlib" } else { &name.text }) {
            Some(file) => self.library_module(file),
            None => self.file_beside(name),
        }
    }

    fn library_module(&mut self, file: &'static File) -> Typed<Module> {
        if let Some(module) = self.loaded.library.get(file.module) {
            return Ok(module.clone());
        }
        let (name, scope) = (file.module.to_lowercase(), self.loaded.library_scope.clone());
        let home = if file.module == "Stdlib" { "" } else { file.module };
        let module = self.as_a_file(home, Surroundings::new(scope, Author::Library), |typer| {
            let source = typer.texts.add(&format!("{name}.ml"), file.code.as_bytes())?;
            let items: Vec<Vec<Item>> =
                read::items(&source, Author::Library).into_iter().collect::<Typed<_>>()?;
            let actual = typer.structure(&items[0], &mut Vec::new())?;
            let Some(signature) = file.signature else { return Ok(actual) };
            let promised = typer.library_signature(&format!("{name}.mli"), signature)?;
            typer.seal(&actual, &promised, items[0][0].span)
        })?;
        self.loaded.library.insert(file.module, module.clone());
        Ok(module)
    }

    fn library_signature(&mut self, name: &str, text: &str) -> Typed<Module> {
        let specifications = read::signature(&self.texts.add(name, text.as_bytes())?)?;
        self.specifications(&specifications)
    }

    fn file_beside(&mut self, name: &Name) -> Typed<Module> {
        if let Some(module) = self.loaded.files.get(&name.text) {
            return Ok(module.clone());
        }
        if self.loaded.unfinished.contains(&name.text) {
            let message =
                format!("the module `{}` is needed by a file that it needs itself", name.text);
            return Err(Error::new(ErrorKind::Unbound, message).at(self.texts.place(name.span)));
        }
        let Some(items) = self.texts.module_beside(&name.text, name.span) else {
            let known = self.context.scope.modules.keys().map(|known| &**known);
            let nearest =
                nearest(&name.text, known.chain(library::FILES.iter().map(|file| file.module)));
            return Err(self.unbound(
                &Path { modules: Vec::new(), last: name.clone() },
                "module",
                nearest,
            ));
        };
        self.loaded.unfinished.push(Rc::clone(&name.text));
        let context = Surroundings::new(self.loaded.first_scope.clone(), Author::User);
        let first = self.types.next_declaration();
        let module =
            self.as_a_file(&name.text, context, |typer| typer.structure(&items?, &mut Vec::new()));
        self.loaded.unfinished.pop();
        // It counts as having been there from the start.
        for id in first.0..self.types.next_declaration().0 {
            self.types[crate::ocaml::types::DeclarationId(id)].is_everywhere = true;
        }
        self.loaded.files.insert(Rc::clone(&name.text), module.clone()?);
        module
    }

    /// Runs `work` at the top of another file, from wherever the typer is.
    fn as_a_file(
        &mut self,
        name: &str,
        context: Surroundings,
        work: impl FnOnce(&mut Self) -> Typed<Module>,
    ) -> Typed<Module> {
        let outer =
            (std::mem::replace(&mut self.context, context), std::mem::take(&mut self.types.level));
        let module = self.inside(name, Enclosure::Module, work);
        (self.context, self.types.level) = outer;
        module
    }

    pub(super) fn is_stdlib(&self, module: &Module) -> bool {
        self.loaded.library.get("Stdlib").is_some_and(|stdlib| stdlib.identity == module.identity)
    }

    /// A function of the library that a construct needs, whatever the program calls by that name.
    pub(super) fn library_variable(
        &mut self,
        module: &str,
        name: &str,
        span: Span,
    ) -> Typed<VariableId> {
        let module = self.load(&Name { text: module.into(), span })?;
        match module.structure().and_then(|structure| structure.scope.values.get(name)) {
            Some(&Value { meaning: Meaning::Variable(variable), .. }) => Ok(variable),
            _ => unreachable!("the library defines `{name}`"),
        }
    }

    /// Whether this name, which is not bound, is one that OCaml's own library has.
    pub(super) fn is_left_out_of_library(&self, path: &Path) -> bool {
        let modules = path.modules.iter().map(|name| &*name.text);
        let modules: Vec<&str> =
            modules.filter(|name| !["Stdlib", "Pervasives"].contains(name)).collect();
        let lacks = |module: &str| library::lacks(module, &path.last.text);
        match modules[..] {
            [] => lacks("Stdlib") || self.context.scope.opened.keys().any(|opened| lacks(opened)),
            [only] if let Some(module) = self.context.scope.modules.get(only) => self
                .loaded
                .library
                .iter()
                .any(|(name, own)| own.identity == module.identity && lacks(name)),
            _ => lacks(&modules.join(".")),
        }
    }

    /// Whether a program may use this value, constructor or module without defining it.
    pub fn supplies(&self, name: &str) -> bool {
        let scope = &self.loaded.first_scope;
        let is_in_stdlib = scope.values.contains_key(name) || scope.constructors.contains_key(name);
        is_in_stdlib || library::file(name).is_some() || library::lacks("Stdlib", name)
    }

    /// The module at this path of names, if it is defined or is the library's.
    pub fn module_called(&mut self, names: &[&str]) -> Option<Module> {
        // A mere question must not load a file, since that would then run.
        let is_known = |name: &&&str| {
            self.context.scope.modules.contains_key(**name)
                || self.loaded.files.contains_key(**name)
                || library::file(name).is_some()
        };
        names.first().filter(is_known)?;
        let mut names: Vec<_> =
            names.iter().map(|&name| Name { text: name.into(), span: Span::default() }).collect();
        let last = names.pop()?;
        self.module_named(&Path { modules: names, last }).ok()
    }
}
