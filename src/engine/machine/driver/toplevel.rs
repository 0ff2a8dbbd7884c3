//! An environment that outlives the runs made in it, for an interactive session.

use std::mem;
use std::sync::Arc;

use super::Run;
use crate::analysis::free_symbols;
use crate::engine::machine::{Machine, Value};
use crate::runtime::{Answer, Binding, Cells, Env, Host, Map, Options, Scope, Stats, World};
use crate::syntax::{Error, ErrorKind, Node, NodeId, Notation, Symbol, Term, Tree};

/// No text can bind this in decl notation. A declaration is given it as its body, so its run stops
/// just there, with the new environment on top of `envstack`.
const STOP: &str = "";

/// The bindings that declarations have made, as live values.
#[derive(Default)]
pub struct Toplevel {
    /// Every phrase so far, since a closure or a cell may still lead to any of them.
    tree: Tree,
    names: Map<Value>,
    /// Whether any closure may have been made in an environment that its caller chose.
    has_been_dynamic: bool,
    /// A machine empties its cells when it is dropped, so each one only borrows these.
    cells: Cells<Env>,
    /// Each `Let`, `Declrec` and `Typedef` that is kept, the oldest first. Their bodies mean nothing.
    declarations: Vec<NodeId>,
}

impl Toplevel {
    /// Gives `drive` a machine that is about to run `term` in the kept environment.
    pub fn with_machine<R>(
        &mut self,
        term: &Term,
        options: &Options,
        drive: impl FnOnce(&mut Machine) -> R,
    ) -> R {
        self.tree.set_source(Arc::clone(term.tree.source()));
        let root = self.tree.graft(&term.tree, term.root);
        self.drive(root, term.notation, options, Env::from_map(self.names.clone()), drive)
    }

    /// Runs `term` in the kept environment. What that takes is added to `stats`.
    pub fn evaluate(
        &mut self,
        term: &Term,
        options: &Options,
        host: &mut dyn Host,
        stats: &mut Stats,
    ) -> Result<Answer, Error> {
        let outcome = self.with_machine(term, options, |machine| machine.run(host));
        add(outcome.stats, stats);
        outcome.result
    }

    /// Evaluates the right sides of a declaration without `in`, and keeps all of its bindings or,
    /// after an error, none. What that takes is added to `stats`.
    pub fn declare(
        &mut self,
        term: &Term,
        options: &Options,
        host: &mut dyn Host,
        stats: &mut Stats,
    ) -> Result<(), Error> {
        let (declarations, mut new) = (self.take_apart(term), Map::default());
        for &declaration in &declarations {
            let env = self.environment_for(declaration, &new, options);
            let (extended, own) = self.extend(env, declaration, options, host);
            add(own, stats);
            let (extended, tree) = (extended?, &self.tree);
            let names = tree.binders(declaration).iter().map(|binder| tree[binder].name);
            new = new.with(names.filter_map(|name| Some((name, extended.lookup(name)?))));
        }
        self.names = mem::take(&mut self.names).with(new.iter().map(|(name, v)| (name, v.clone())));
        self.declarations.extend(declarations);
        Ok(())
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    pub fn declarations(&self) -> &[NodeId] {
        &self.declarations
    }

    /// About `width` characters of the value of `name`.
    pub fn glimpse_of(&self, name: &str, width: usize) -> Option<String> {
        Some(self.value_of(name)?.glimpse(&self.tree, width))
    }

    /// The value of `name`, if it is an integer of one word.
    pub fn word_of(&self, name: &str) -> Option<i64> {
        match self.value_of(name)? {
            Value::Int(word) => Some(word),
            Value::Slot(slot) => slot.word(),
            _ => None,
        }
    }

    fn value_of(&self, name: &str) -> Option<Value> {
        self.names.get(self.tree.symbol(name)?).cloned()
    }

    /// Where it can, a declaration runs in just the names that it refers to. Its closures then keep
    /// no other value alive once a later declaration has hidden that.
    fn environment_for(&self, declaration: NodeId, new: &Map<Value>, options: &Options) -> Env {
        let tree = &self.tree;
        let calls_nothing = tree.right_sides(declaration).iter().all(|&side| tree.is_fun(side));
        if options.scope == Scope::Dynamic && !calls_nothing {
            return Env::from_map(
                self.names.clone().with(new.iter().map(|(name, v)| (name, v.clone()))),
            );
        }
        let binding = |name: Symbol| Some((name, new.get(name).or(self.names.get(name))?.clone()));
        let used: Vec<Binding> =
            free_symbols(tree, declaration).into_iter().filter_map(binding).collect();
        Env::default().bindlist(used)
    }

    /// Copies each part of a declaration into the tree, around a body of its own.
    fn take_apart(&mut self, term: &Term) -> Vec<NodeId> {
        let tree = &mut self.tree;
        tree.set_source(Arc::clone(term.tree.source()));
        let (mut id, mut declarations) = (tree.graft(&term.tree, term.root), Vec::new());
        while let Node::Let { .. } | Node::Declrec { .. } | Node::Typedef { .. } = tree[id] {
            let (mut parts, stop) =
                (tree.children(id), Node::Den(tree.intern(STOP), Notation::Decl));
            let Some(body) = parts.last_mut() else { break };
            let inner = mem::replace(body, tree.add(stop, tree.span(id)));
            declarations.push(tree.add_like(tree[id], tree.binders(id), &parts, tree.span(id)));
            id = inner;
        }
        declarations
    }

    fn extend(
        &mut self,
        env: Env,
        declaration: NodeId,
        options: &Options,
        host: &mut dyn Host,
    ) -> (Result<Env, Error>, Stats) {
        let span = self.tree.span(declaration);
        self.drive(declaration, Notation::Decl, options, env, |machine| {
            let outcome = machine.run(host);
            let is_at_stop = |error: &Error| {
                error.kind() == ErrorKind::Unbound
                    && error.place().is_some_and(|at| at.span == span)
            };
            match outcome.result {
                Err(error) if !is_at_stop(&error) => (Err(error), outcome.stats),
                _ => (Ok(machine.env().clone()), outcome.stats),
            }
        })
    }

    fn drive<R>(
        &mut self,
        root: NodeId,
        notation: Notation,
        options: &Options,
        env: Env,
        drive: impl FnOnce(&mut Machine) -> R,
    ) -> R {
        self.has_been_dynamic |= options.scope == Scope::Dynamic;
        let mut run = Run::new(root, notation, options);
        // Dynamic scope ignores a closure's environment, but the session may yet return to static.
        (run.closure_scope, run.has_fixed_positions) = (Scope::Static, !self.has_been_dynamic);
        let world = World { cells: mem::take(&mut self.cells), ..World::new(options) };
        let mut machine = Machine::within(&self.tree, run, env, world);
        let result = drive(&mut machine);
        self.cells = mem::take(&mut machine.world.cells);
        result
    }
}

fn add(run: Stats, total: &mut Stats) {
    total.steps += run.steps;
    total.max_depth = total.max_depth.max(run.max_depth);
    total.peak_memory = total.peak_memory.max(run.peak_memory);
}
