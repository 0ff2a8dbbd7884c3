//! Modules. Their definitions join those around them, and only their names remain.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scope::{Content, Entry, Module, Structure, Value};
use super::{Enclosure, Typed, Typer};
use crate::ocaml::ast::{
    ExceptionDefinition, Item, ItemKind, ModuleExpr, ModuleExprKind, Name, Path,
};
use crate::ocaml::typed::Definition;
use crate::ocaml::types::declaration::{Body, Case, Field};
use crate::ocaml::types::{Declaration, DeclarationId, Snag};
use crate::syntax::Span;

type Renamed = FxHashMap<DeclarationId, DeclarationId>;

impl Typer {
    pub(super) fn module_definition(
        &mut self,
        name: &Name,
        written: &ModuleExpr,
        local: &mut Vec<Definition>,
    ) -> Typed<Entry> {
        let module =
            self.inside(&name.text, Enclosure::Module, |typer| typer.module_here(written, local))?;
        Ok(Entry::Module(Rc::clone(&name.text), module))
    }

    /// Runs `work` inside the module of that name.
    pub(super) fn inside<T>(
        &mut self,
        name: &str,
        place: Enclosure,
        work: impl FnOnce(&mut Self) -> Typed<T>,
    ) -> Typed<T> {
        let home = if name.is_empty() {
            Rc::clone(&self.context.home)
        } else {
            format!("{}{name}.", self.context.home).into()
        };
        self.types.spend(home.len() as u64).map_err(|_| self.too_large(Span::default()))?;
        let place = if self.context.enclosure == Enclosure::NamelessModule {
            Enclosure::NamelessModule
        } else {
            place
        };
        let outer = (
            std::mem::replace(&mut self.context.home, home),
            std::mem::replace(&mut self.context.enclosure, place),
        );
        let result = work(self);
        (self.context.home, self.context.enclosure) = outer;
        result
    }

    /// As `module`. If that only names another module, its types get names here too.
    pub(super) fn module_here(
        &mut self,
        written: &ModuleExpr,
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        let module = self.module(written, local)?;
        if let ModuleExprKind::Path(_) = written.kind {
            self.named_here(&module, written.span)
        } else {
            Ok(module)
        }
    }

    pub(super) fn module(
        &mut self,
        written: &ModuleExpr,
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        self.deeper(written.span, |typer| match &written.kind {
            ModuleExprKind::Path(path) => typer.module_named(path),
            ModuleExprKind::Struct(items) => typer.structure(items, local),
            ModuleExprKind::Functor(functor) => typer.functor(functor, written.span, local),
            ModuleExprKind::Apply(functor, argument) => {
                typer.functor_application(functor, argument, local)
            }
            ModuleExprKind::Constrained(inner, signature) => {
                let (actual, promised) = (typer.module(inner, local)?, typer.signature(signature)?);
                typer.seal(&actual, &promised, written.span)
            }
        })
    }

    pub(super) fn structure(
        &mut self,
        items: &[Item],
        local: &mut Vec<Definition>,
    ) -> Typed<Module> {
        let (mut entries, mut defined) = (Vec::new(), FxHashSet::default());
        self.in_own_scope(|typer| {
            items.iter().try_for_each(|item| {
                for (name, kind) in unique_names(item) {
                    if !defined.insert((&name.text, kind)) {
                        return Err(typer.defined_twice(name, kind));
                    }
                }
                typer.item(item, &mut entries, local).map(drop)
            })
        })?;
        Ok(self.new_structure(entries))
    }

    /// It costs about as many steps as it takes bytes. If that is too many, the next step fails.
    pub(super) fn new_structure(&mut self, entries: Vec<Entry>) -> Module {
        let structure = Structure::new(entries, &self.types);
        let _ = self.types.spend(structure.size.saturating_add(64).saturating_mul(256));
        self.new_module(Content::Structure(structure))
    }

    pub(super) fn new_module(&mut self, content: Content) -> Module {
        self.module_count += 1;
        Module { identity: self.module_count, content }
    }

    pub(super) fn open(&mut self, written: &ModuleExpr, local: &mut Vec<Definition>) -> Typed<()> {
        if let ModuleExprKind::Path(path) = &written.kind {
            return self.open_path(path);
        }
        let module = self.inside("", Enclosure::Module, |typer| typer.module(written, local))?;
        self.entries_of(&module, written.span).map(|entries| self.put_in_scope(&entries))
    }

    pub(super) fn open_path(&mut self, path: &Path) -> Typed<()> {
        let module = self.module_named(path)?;
        self.context.scope.opened.insert(Rc::clone(&path.last.text), ());
        self.entries_of(&module, path.span()).map(|entries| self.put_in_scope(&entries))
    }

    pub(super) fn put_in_scope(&mut self, entries: &[Entry]) {
        entries.iter().for_each(|entry| self.context.scope.add(entry, &self.types));
    }

    pub(super) fn include(
        &mut self,
        written: &ModuleExpr,
        local: &mut Vec<Definition>,
    ) -> Typed<Vec<Entry>> {
        let module =
            self.inside("", Enclosure::Module, |typer| typer.module_here(written, local))?;
        self.entries_of(&module, written.span)
    }

    pub(super) fn entries_of(&mut self, module: &Module, span: Span) -> Typed<Vec<Entry>> {
        let Some(structure) = module.structure() else {
            return Err(self.type_error(span, "expected a structure, found a functor".to_owned()));
        };
        self.types.spend(256 * structure.entries.len() as u64).map_err(|_| self.too_large(span))?;
        Ok(structure.entries.clone())
    }

    /// The type in `F(M).t`. Nothing of the module is run for it.
    pub(super) fn type_in_module(
        &mut self,
        written: &ModuleExpr,
        path: &Path,
    ) -> Typed<DeclarationId> {
        let level = std::mem::replace(&mut self.types.level, self.context.type_variable_level);
        let name = self.texts.slice(written.span).to_owned();
        let module = self.without_running(|typer, local| {
            typer.inside(&name, Enclosure::Module, |typer| typer.module(written, local))
        });
        self.types.level = level;
        let names: Vec<_> = path.modules.iter().map(|name| Rc::clone(&name.text)).collect();
        module?.type_at(&names, &path.last.text).ok_or_else(|| self.unbound(path, "type", None))
    }

    /// Runs `work` for its types alone, and drops its definitions.
    pub(super) fn without_running<T>(
        &mut self,
        work: impl FnOnce(&mut Self, &mut Vec<Definition>) -> Typed<T>,
    ) -> Typed<T> {
        let was_dry = std::mem::replace(&mut self.context.is_dry, true);
        let result = work(self, &mut Vec::new());
        self.context.is_dry = was_dry;
        result
    }

    /// The same module, in which each type is an abbreviation that is declared here.
    pub(super) fn named_here(&mut self, module: &Module, span: Span) -> Typed<Module> {
        let mut renamed = Renamed::default();
        for (path, id) in module.all_types() {
            let home = path
                .iter()
                .fold(self.context.home.to_string(), |home, name| format!("{home}{name}."));
            let equals = Some(self.types.generic_named(id, &self.types[id].variables()));
            let is_nameless = self.context.enclosure == Enclosure::NamelessModule;
            let own = Declaration {
                home: home.into(),
                equals,
                same_values_as: Some(id),
                is_nameless,
                is_everywhere: false,
                ..self.types[id].clone()
            };
            renamed.insert(id, self.types.declare(own));
        }
        if renamed.is_empty() {
            return Ok(module.clone());
        }
        for &id in renamed.values() {
            self.rename_in_body(id, &renamed).map_err(|_| self.too_large(span))?;
        }
        self.renamed_module(module, &renamed, span)
    }

    fn rename_in_body(&mut self, id: DeclarationId, renamed: &Renamed) -> Result<(), Snag> {
        let own = self.types[id].clone();
        let mut rename = |ty| self.types.with_declarations(ty, renamed);
        let body = match &own.body {
            Body::Abstract => return Ok(()),
            Body::Variant(cases) => Body::variant(
                cases
                    .all
                    .iter()
                    .map(|case| {
                        let arguments = case
                            .arguments
                            .iter()
                            .map(|&ty| rename(ty))
                            .collect::<Result<_, _>>()?;
                        Ok(Case { arguments, name: Rc::clone(&case.name) })
                    })
                    .collect::<Result<_, Snag>>()?,
            ),
            Body::Record(fields) => Body::record(
                fields
                    .all
                    .iter()
                    .map(|field| Ok(Field { ty: rename(field.ty)?, ..field.clone() }))
                    .collect::<Result<_, Snag>>()?,
            ),
        };
        self.types[id].body = body;
        Ok(())
    }

    fn renamed_module(&mut self, module: &Module, renamed: &Renamed, span: Span) -> Typed<Module> {
        let Content::Structure(_) = module.content else { return Ok(module.clone()) };
        let mut entries = self.entries_of(module, span)?;
        for entry in &mut entries {
            match entry {
                Entry::Value(_, Value { scheme, .. }) => {
                    *scheme = self
                        .types
                        .with_declarations(*scheme, renamed)
                        .map_err(|_| self.too_large(span))?;
                }
                Entry::Types(group) => group.iter_mut().for_each(|id| *id = renamed[id]),
                Entry::Module(_, inner) => {
                    *inner =
                        self.deeper(span, |typer| typer.renamed_module(inner, renamed, span))?
                }
                Entry::Exception(..) | Entry::Signature(..) => {}
            }
        }
        Ok(Module { identity: module.identity, ..self.new_structure(entries) })
    }
}

/// What an item defines that a `struct` may define only once.
fn unique_names(item: &Item) -> Vec<(&Name, &'static str)> {
    match &item.kind {
        ItemKind::Types(group) => group.definitions.iter().map(|own| (&own.name, "type")).collect(),
        ItemKind::Exception(ExceptionDefinition::New(own)) => vec![(&own.name, "exception")],
        ItemKind::Exception(ExceptionDefinition::Alias(name, _)) => vec![(name, "exception")],
        ItemKind::Module(name, _) if &*name.text != "_" => vec![(name, "module")],
        ItemKind::ModuleType(name, _) => vec![(name, "module type")],
        _ => Vec::new(),
    }
}
