//! Questions about a program's names.

use super::Compiler;
use super::library;
use super::texts::NoFiles;
use super::typing::scope::{Entry, Scope};
use crate::runtime::Options;
use crate::syntax::Span;

/// A value's name in the user's text.
pub struct Mention {
    pub name: String,
    pub span: Span,
    /// Where it is bound, which may be here. The library's names have no such place.
    pub binder: Option<Span>,
}

impl Compiler {
    /// Every mention so far, in the order of the text.
    pub fn mentions(&self) -> Vec<Mention> {
        let mentions = self.typer.occurrences.iter().filter(|(name, _)| &*name.text != "_").map(
            |(name, variable)| Mention {
                name: name.text.to_string(),
                span: name.span,
                binder: variable.map(|variable| self.typer.variables[variable.0 as usize].span),
            },
        );
        let mut mentions: Vec<_> = mentions.collect();
        mentions.sort_by_key(|mention| mention.span.start);
        mentions
    }

    /// The values, constructors and modules that begin so, sorted. It may begin with modules: `List.ma`.
    pub fn completions(&mut self, beginning: &str) -> Vec<String> {
        let Some((scope, last)) = self.scope_of(beginning) else { return Vec::new() };
        let modules = &beginning[..beginning.len() - last.len()];
        let own = scope.values.keys().chain(scope.constructors.keys()).chain(scope.modules.keys());
        let of_library =
            library::FILES.iter().map(|file| file.module).filter(|_| modules.is_empty());
        let names = own.map(|name| &**name).chain(of_library).filter(|name| name.starts_with(last));
        let mut names: Vec<String> = names.map(|name| format!("{modules}{name}")).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// What a signature would say of this value, type, constructor or module.
    pub fn describe(&mut self, path: &str) -> Option<String> {
        use super::types::declaration::Constructor;
        let (scope, name) = self.scope_of(path)?;
        let entry =
            match (scope.values.get(name), scope.types.get(name), scope.constructors.get(name)) {
                (Some(value), ..) => Entry::Value(name.into(), *value),
                (_, Some(&id), _) | (.., Some(&Constructor::Case(id, _))) => Entry::Types(vec![id]),
                (.., Some(&Constructor::Exception(id))) => Entry::Exception(name.into(), id),
                (None, None, None) => Entry::Module(
                    name.into(),
                    self.typer.module_called(&path.split('.').collect::<Vec<_>>())?,
                ),
            };
        Some(self.with_printer(|printer| printer.entry(&entry)))
    }

    /// The scope that the last name of `path` is in, and that name.
    fn scope_of<'p>(&mut self, path: &'p str) -> Option<(Scope, &'p str)> {
        self.typer.types.allow_steps(u64::MAX);
        match path.rsplit_once('.').filter(|_| path.starts_with(char::is_uppercase)) {
            None => Some((self.typer.scope().clone(), path)),
            Some((modules, last)) => {
                let module = self.typer.module_called(&modules.split('.').collect::<Vec<_>>())?;
                Some((module.structure()?.scope.clone(), last))
            }
        }
    }
}

/// Whether any program may use this value, constructor or module without defining it.
pub fn is_supplied(name: &str) -> bool {
    thread_local! {
        static EMPTY: Option<Compiler> = Compiler::new(&Options::default(), Box::new(NoFiles)).ok();
    }
    EMPTY.with(|compiler| compiler.as_ref().is_some_and(|compiler| compiler.typer.supplies(name)))
}
