//! From the typed tree to the tree that the engines run.
//!
//! Each construct keeps its place in the text, and each of the user's names keeps its spelling. What
//! the engines lack is written with what they have: `assert` is an `if`, and a pattern in a `let`
//! is a `match`.

mod calls;
mod constructors;
mod expression;
mod patterns;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::read::Author;
use super::typed::{Definition, DefinitionKind, Maker, PatternKind, Reach, VariableId};
use super::types::ExceptionId;
use super::typing::Typer;
use crate::engine::session::Item;
use crate::memory::call_stack::with_room;
use crate::syntax::{
    Binder, ConstructorId, Error, Node, NodeId, Notation, Source, Span, Symbol, Tree, Visibility,
};
use constructors::Constructors;

/// The tree so far, and what its names and constructors stand for.
pub struct Lowered {
    pub tree: Tree,
    symbols: FxHashMap<VariableId, Symbol>,
    stamps: FxHashMap<ExceptionId, Symbol>,
    constructors: Constructors,
    /// The library's definitions, each with its turn among all definitions.
    library: FxHashMap<Turn, Definition>,
    /// The library's variables that no item defines yet, and the turns of their definitions.
    waiting: FxHashMap<VariableId, Turn>,
    turns: u32,
    max_nodes: usize,
}

/// Definitions run in the order of their turns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Turn(u32);

/// One top-level definition in the tree.
pub struct LoweredItem {
    pub item: Item,
    /// Its turn, if it is the library's.
    pub of_library: Option<Turn>,
}

struct Lowering<'l> {
    typer: &'l mut Typer,
    done: &'l mut Lowered,
    /// The library's definitions that the tree now names.
    needed: Vec<Turn>,
    author: Author,
}

type Made<T = NodeId> = Result<T, Error>;

impl Lowered {
    pub fn new(source: Arc<Source>, max_nodes: usize) -> Self {
        let (symbols, stamps, library, waiting) = Default::default();
        let (tree, constructors) = (Tree::for_ocaml(source), Constructors::new());
        Lowered { tree, symbols, stamps, constructors, library, waiting, turns: 0, max_nodes }
    }

    /// Lowers what the typer has finished of the user's, with all of the library that it or `shown`
    /// needs.
    pub fn phrase(&mut self, typer: &mut Typer, shown: &[VariableId]) -> Made<Vec<LoweredItem>> {
        self.tree.set_source(typer.texts.latest());
        let own = self.take_definitions(typer);
        let (mut parts, mut taken) = (Vec::new(), Vec::new());
        let mut lowering = Lowering { typer, done: self, needed: Vec::new(), author: Author::User };
        for &variable in shown {
            lowering.symbol(variable);
        }
        let mut result = own.iter().try_for_each(|(turn, definition)| {
            lowering
                .item(definition)
                .map(|item| parts.push((*turn, LoweredItem { item, of_library: None })))
        });
        while let Some(turn) = lowering.needed.pop() {
            let Some(definition) = lowering.done.library.remove(&turn) else { continue };
            let lowered = lowering
                .item(&definition)
                .map(|item| parts.push((turn, LoweredItem { item, of_library: Some(turn) })));
            result = result.and(lowered);
            taken.push((turn, definition));
        }
        let turns: Vec<Turn> = taken.iter().map(|&(turn, _)| turn).collect();
        self.library.extend(taken);
        if result.is_err() {
            turns.into_iter().for_each(|turn| self.let_wait(turn));
        }
        parts.sort_by_key(|&(turn, _)| turn);
        result.map(|()| parts.into_iter().map(|(_, part)| part).collect())
    }

    /// Keeps the library's definitions until they are needed, and gives the user's.
    pub fn take_definitions(&mut self, typer: &mut Typer) -> Vec<(Turn, Definition)> {
        let mut own = Vec::new();
        for definition in typer.finished.drain(..) {
            self.turns += 1;
            let turn = Turn(self.turns);
            if definition.author == Author::User {
                own.push((turn, definition));
            } else {
                self.library.insert(turn, definition);
                self.let_wait(turn);
            }
        }
        own
    }

    /// Takes note that this definition of the library has not run.
    pub fn let_wait(&mut self, turn: Turn) {
        self.waiting
            .extend(self.library[&turn].variables().into_iter().map(|variable| (variable, turn)));
    }

    /// Adds the node that puts these parts together, for data that has no text.
    pub fn data(&mut self, typer: &mut Typer, maker: Maker, parts: Vec<NodeId>) -> NodeId {
        let mut lowering = Lowering { typer, done: self, needed: Vec::new(), author: Author::User };
        lowering.make(maker, parts, Span::default())
    }

    pub fn symbol_of(&self, variable: VariableId) -> Option<Symbol> {
        self.symbols.get(&variable).copied()
    }

    pub fn exception_of(&self, constructor: ConstructorId) -> Option<ExceptionId> {
        self.constructors.exceptions.get(&constructor).copied()
    }
}

impl Lowering<'_> {
    fn item(&mut self, definition: &Definition) -> Made<Item> {
        self.as_author(definition.author, |lowering| {
            let (variables, span) = (definition.variables(), definition.span);
            let defines: Vec<Symbol> =
                variables.iter().map(|&variable| lowering.own_symbol(variable)).collect();
            let root = match &definition.kind {
                DefinitionKind::Expression(value) => lowering.expression(value)?,
                DefinitionKind::Let { bindings, .. }
                    if let [only] = &bindings[..]
                        && let PatternKind::Variable(_) = only.pattern.kind =>
                {
                    lowering.expression(&only.value)?
                }
                DefinitionKind::Let { .. }
                | DefinitionKind::LetRec(_)
                | DefinitionKind::Stamp(_) => {
                    let place =
                        |variable: &VariableId| lowering.typer.variables[variable.0 as usize].span;
                    let places: Vec<Span> = variables.iter().map(place).collect();
                    let names: Vec<NodeId> = defines
                        .iter()
                        .zip(places)
                        .map(|(&name, place)| lowering.den(name, place))
                        .collect();
                    let result = match names[..] {
                        [] => lowering.add(Node::Unit { is_implied: true }, span),
                        [only] => only,
                        _ => lowering.construct(ConstructorId::TUPLE, &names, span),
                    };
                    lowering.define(definition, result, span)?
                }
            };
            Ok(Item { root, defines })
        })
    }

    fn as_author<T>(&mut self, author: Author, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.author, author);
        self.done.tree.set_adding_library(author == Author::Library);
        let result = work(self);
        self.done.tree.set_adding_library(outer == Author::Library);
        self.author = outer;
        result
    }

    /// The symbol of a variable that is used. If it is the library's, its definition will run first.
    fn symbol(&mut self, variable: VariableId) -> Symbol {
        self.needed.extend(self.done.waiting.get(&variable));
        self.symbol_alone(variable)
    }

    /// The symbol of a variable that is defined.
    fn own_symbol(&mut self, variable: VariableId) -> Symbol {
        self.done.waiting.remove(&variable);
        self.symbol_alone(variable)
    }

    fn symbol_alone(&mut self, id: VariableId) -> Symbol {
        let (variable, tree) = (&self.typer.variables[id.0 as usize], &mut self.done.tree);
        *self.done.symbols.entry(id).or_insert_with(|| match variable.reach {
            Reach::Name if &*variable.name != "_" => tree.intern(&variable.name),
            Reach::Member => tree.fresh_symbol(&variable.name, Visibility::Shown),
            Reach::Name | Reach::Hidden => tree.fresh_symbol(&variable.name, Visibility::Hidden),
        })
    }

    fn binder(&mut self, variable: VariableId) -> Binder {
        Binder::plain(self.own_symbol(variable), self.typer.variables[variable.0 as usize].span)
    }

    /// A name for a value that has none in the text.
    fn temporary(&mut self, text: &str, span: Span) -> Binder {
        Binder::plain(self.done.tree.fresh_symbol(text, Visibility::Hidden), span)
    }

    fn den(&mut self, name: Symbol, span: Span) -> NodeId {
        self.add(Node::Den(name, Notation::Ocaml), span)
    }

    fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.done.tree.add(node, span)
    }

    /// Goes one level further into the text.
    fn deeper<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> Made<T>) -> Made<T> {
        let has_room = self.done.tree.node_count() < self.done.max_nodes;
        has_room
            .then(|| with_room(|| work(self)))
            .flatten()
            .unwrap_or_else(|| Err(self.typer.too_large(span)))
    }
}
