//! Type inference, as OCaml does it. It also resolves every name, and makes modules vanish.
//!
//! An expression is checked against the type that its place expects, which may be a mere variable.
//! The order in which types become known is OCaml's, since it decides which of two constructors of
//! one name is meant.

mod application;
mod bindings;
mod coverage;
mod data;
mod declarations;
mod errors;
mod expression;
mod format;
mod functors;
mod inclusion;
mod loading;
mod lookup;
mod matching;
mod modules;
mod pattern;
mod remedies;
mod restriction;
pub mod scope;
mod signatures;
mod written;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast::{self, ItemKind, Name};
use super::read::Author;
use super::texts::Texts;
use super::typed::{Definition, DefinitionKind, Reach, Variable, VariableId};
use super::types::{Level, Ty, Types};
use crate::memory::call_stack::with_room;
use crate::syntax::{Error, Note, Span};
use errors::Clash;
use loading::LoadedModules;
use scope::{Entry, Module, Scope};

pub struct Typer {
    pub types: Types,
    pub variables: Vec<Variable>,
    pub texts: Texts,
    /// The top-level definitions that are typed and not yet taken, in the order in which they run.
    pub finished: Vec<Definition>,
    pub warnings: Vec<Note>,
    /// Each name that the user has written, and its variable if the user has defined it.
    pub occurrences: Vec<(Name, Option<VariableId>)>,
    context: Surroundings,
    /// Under dynamic scope, the user's types and names are not checked.
    has_dynamic_scope: bool,
    loaded: LoadedModules,
    /// What each functor first gave for each named module.
    applications: FxHashMap<[u32; 2], Module>,
    module_count: u32,
    /// The latest type error, from which the constructs around it work out a remedy.
    clash: Option<Clash>,
}

/// All that depends on where in the text the typer is.
#[derive(Clone)]
struct Surroundings {
    scope: Scope,
    author: Author,
    /// The modules around this place, as `M.N.`.
    home: Rc<str>,
    enclosure: Enclosure,
    /// The `'a`s written in this top-level definition, and its level.
    type_variables: FxHashMap<Rc<str>, Ty>,
    type_variable_level: Level,
    /// Inside an expression, where definitions belong to a block.
    is_local: bool,
    /// Only the types are wanted, and the definitions are dropped.
    is_dry: bool,
    /// A functor's body is typed again, and has had its warnings.
    is_repeat: bool,
    /// While a functor is defined: the first variable of its own, and the older ones that it uses.
    captures: Option<(VariableId, Vec<VariableId>)>,
    /// The names whose `let` has no `rec`, while their values are typed.
    unfinished: Vec<Rc<str>>,
    /// For each `match` that is open, the type that it takes apart and where its current arm ends.
    open_matches: Vec<(Ty, u32)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    TopLevel,
    Module,
    /// A `struct` that is a functor's argument.
    NamelessModule,
}

/// What typing a top-level item has given, beside its definitions.
pub struct TypedItem {
    pub entries: Vec<Entry>,
    /// The type of a value that has no name.
    pub shown: Option<Ty>,
}

/// The state to go back to if a phrase fails.
pub struct Checkpoint {
    scope: Scope,
    files: FxHashMap<Rc<str>, Module>,
}

/// Those that only help OCaml to find code, or to be quiet. The REPL itself obeys `#quit`.
const HARMLESS_DIRECTIVES: [&str; 6] =
    ["directory", "load", "mod_use", "quit", "require", "warnings"];

type Typed<T> = Result<T, Error>;

impl Typer {
    pub fn new(texts: Texts, has_dynamic_scope: bool) -> Typed<Self> {
        let types = Types::new();
        let context = Surroundings::new(Scope::predefined(&types), Author::User);
        let (variables, finished, warnings, occurrences, applications, loaded) = Default::default();
        let mut typer = Typer {
            types,
            variables,
            texts,
            finished,
            warnings,
            occurrences,
            context,
            has_dynamic_scope,
            loaded,
            applications,
            module_count: 0,
            clash: None,
        };
        typer.open_stdlib()?;
        Ok(typer)
    }

    pub fn scope(&self) -> &Scope {
        &self.context.scope
    }

    /// Starts a phrase, whose types may take this many steps.
    pub fn begin_phrase(&mut self, steps: u64) -> Checkpoint {
        self.types.begin_phrase(steps);
        Checkpoint { scope: self.context.scope.clone(), files: self.loaded.files.clone() }
    }

    /// Forgets the names of a phrase.
    pub fn go_back(&mut self, checkpoint: Checkpoint) {
        self.context = Surroundings::new(checkpoint.scope, Author::User);
        self.loaded.files = checkpoint.files;
    }

    pub fn top_level_item(&mut self, item: &ast::Item) -> Typed<TypedItem> {
        let (mut entries, mut definitions) = (Vec::new(), Vec::new());
        let shown = self.item(item, &mut entries, &mut definitions)?;
        Ok(TypedItem { entries, shown })
    }

    /// Types one item of a file or a `struct`, and puts its names in scope and in `entries`.
    fn item(
        &mut self,
        item: &ast::Item,
        entries: &mut Vec<Entry>,
        local: &mut Vec<Definition>,
    ) -> Typed<Option<Ty>> {
        if !self.context.is_local {
            self.context.type_variables.clear();
            self.context.type_variable_level = self.types.level + 1;
        }
        let (mut shown, span) = (None, item.span);
        let own = match &item.kind {
            ItemKind::Expression(expression) => {
                let (expression, ty) = self.generalised(expression)?;
                self.emit(DefinitionKind::Expression(expression), span, local);
                shown = Some(ty);
                Vec::new()
            }
            ItemKind::Let(bindings) => self.let_item(bindings, span, &mut shown, local)?,
            ItemKind::Types(group) => vec![Entry::Types(self.type_group(group)?)],
            ItemKind::Exception(definition) => vec![self.exception(definition, span, local)?],
            ItemKind::Module(name, module) => vec![self.module_definition(name, module, local)?],
            ItemKind::ModuleType(name, written) => vec![self.signature_definition(name, written)?],
            ItemKind::Open(module) => self.open(module, local).map(|()| Vec::new())?,
            ItemKind::Include(module) => self.include(module, local)?,
            ItemKind::Directive(word, _) => {
                if !HARMLESS_DIRECTIVES.contains(&&*word.text) {
                    let message = format!("`#{}` is ignored", word.text);
                    self.warn(
                        &message,
                        "of the toplevel's directives, tristack has only `#use`",
                        span,
                    );
                }
                Vec::new()
            }
            ItemKind::Unsupported(error) => return Err(error.clone()),
        };
        self.types.spend(1).map_err(|_| self.too_large(span))?;
        self.put_in_scope(&own);
        entries.extend(own);
        Ok(shown)
    }

    fn emit(&mut self, kind: DefinitionKind, span: Span, local: &mut Vec<Definition>) {
        let definitions =
            if self.context.is_local || self.context.is_dry { local } else { &mut self.finished };
        definitions.push(Definition { kind, author: self.context.author, span });
    }

    fn new_variable(&mut self, name: &Name) -> VariableId {
        let reach = if self.context.author == Author::User { Reach::Name } else { Reach::Hidden };
        let (text, span) = (Rc::clone(&name.text), name.span);
        self.variables.push(Variable { name: text, span, reach, is_used: false });
        let variable = VariableId(self.variables.len() as u32 - 1);
        self.note_occurrence(name, Some(variable));
        variable
    }

    fn note_occurrence(&mut self, name: &Name, variable: Option<VariableId>) {
        if self.is_first_reading() {
            self.occurrences.push((name.clone(), variable));
        }
    }

    /// Whether this is the user's text, and it has not been typed before.
    fn is_first_reading(&self) -> bool {
        self.context.author == Author::User && !self.context.is_repeat
    }

    fn is_lenient(&self) -> bool {
        !self.trusts_types_of(self.context.author)
    }

    pub fn trusts_types_of(&self, author: Author) -> bool {
        !self.has_dynamic_scope || author == Author::Library
    }

    /// Goes one level further into the text.
    fn deeper<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        // A functor's body is typed many times, so the text alone does not bound the work.
        self.types.spend(64).map_err(|_| self.too_large(span))?;
        with_room(|| work(self)).unwrap_or_else(|| Err(self.too_large(span)))
    }

    /// Runs `work` as the right side of a `let`.
    fn one_level_in<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        self.types.level += 1;
        let result = work(self);
        self.types.level -= 1;
        result
    }

    /// Runs `work`, and then forgets the names that it has put in scope.
    fn in_own_scope<T>(&mut self, work: impl FnOnce(&mut Self) -> Typed<T>) -> Typed<T> {
        let outer = self.context.scope.clone();
        let result = work(self);
        self.context.scope = outer;
        result
    }
}

impl Surroundings {
    fn new(scope: Scope, author: Author) -> Self {
        Surroundings {
            scope,
            author,
            home: "".into(),
            enclosure: Enclosure::TopLevel,
            type_variables: FxHashMap::default(),
            type_variable_level: 1,
            is_local: false,
            is_dry: false,
            is_repeat: false,
            captures: None,
            unfinished: Vec::new(),
            open_matches: Vec::new(),
        }
    }
}
