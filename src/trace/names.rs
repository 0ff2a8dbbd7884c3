//! What a trace calls functions, and which names it shows.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::show;
use crate::engine::machine::{Machine, Value};
use crate::runtime::Env;
use crate::syntax::{Node, NodeId, Symbol, Tree};

/// Of an old environment, no more bindings than this are searched for those of its own.
const MOST_SEARCHED: usize = 64;

pub struct Names<'t> {
    tree: &'t Tree,
    /// In OCaml, what the earlier phrases have defined.
    definitions: Env,
    pub enters_library: bool,
    declared: OnceCell<FxHashMap<NodeId, Symbol>>,
    /// Those of the program's functions, which include the unnamed one of a `function`.
    parameters: OnceCell<FxHashSet<Symbol>>,
}

impl<'t> Names<'t> {
    /// `machine` has yet to take a step.
    pub fn new(machine: &Machine<'t>, enters_library: bool) -> Self {
        let (tree, definitions) = (machine.tree, machine.envstack.first().cloned());
        let (declared, parameters) = Default::default();
        let definitions = definitions.filter(|_| tree.is_ocaml()).unwrap_or_default();
        Names { tree, definitions, enters_library, declared, parameters }
    }

    pub fn is_shown(&self, name: Symbol) -> bool {
        let tree = self.tree;
        let parameters = || {
            let own = tree.node_ids().filter(|&id| tree.is_fun(id) && !tree.is_library(id));
            own.flat_map(|fun| tree.binders(fun).iter()).map(|it| tree[it].name).collect()
        };
        !tree.is_hidden(name)
            || (name != Symbol::OTHER_SCOPE
                && &tree[name] != "()"
                && (self.enters_library || self.parameters.get_or_init(parameters).contains(&name)))
    }

    /// Whether it is the library's code, and that is not shown.
    pub fn hides(&self, code: NodeId) -> bool {
        !self.enters_library && self.tree.is_library(code)
    }

    /// Whether an earlier phrase has given `name` this very value.
    pub fn is_defined_as(&self, name: Symbol, value: &Value) -> bool {
        self.definitions.lookup(name).is_some_and(|defined| is_same(&defined, value, self.tree))
    }

    /// The earlier definitions that `code` names.
    pub fn definitions_in(&self, code: NodeId) -> Vec<(Symbol, Value)> {
        let tree = self.tree;
        let binders = tree.subterms(code).flat_map(|id| tree.binders(id).iter());
        let bound: FxHashSet<Symbol> = binders.map(|binder| tree[binder].name).collect();
        let free = self.used_in(code).into_iter().filter(|name| !bound.contains(name));
        free.filter_map(|name| Some((name, self.definitions.lookup(name)?))).collect()
    }

    /// What a closure has of its own: the bindings that it uses, and that are no definitions.
    pub fn kept_by(&self, fun: NodeId, env: &Env) -> Vec<(Symbol, Value)> {
        let params = self.tree.binders(fun);
        let is_free = |name: &Symbol| params.iter().all(|param| self.tree[param].name != *name);
        let used = self.used_in(fun).into_iter().filter(is_free);
        let bound = used.filter_map(|name| Some((name, env.lookup(name)?)));
        bound.filter(|(name, value)| !self.is_defined_as(*name, value)).collect()
    }

    /// The bindings of `env` that are shown, the newest first. The definitions are left out, but for
    /// those that a closure has taken along.
    pub fn locals(&self, env: &Env) -> impl Iterator<Item = (Symbol, Value)> {
        let most = if self.tree.is_ocaml() { MOST_SEARCHED } else { usize::MAX };
        let layers = std::iter::successors(Some(env), |layer| layer.outer());
        let in_layers: usize = layers
            .filter(|it| it.outer().is_some())
            .map(|it| it.own_bindings().take(MOST_SEARCHED).count())
            .sum();
        let is_local = move |(at, (name, value)): &(usize, (Symbol, Value))| {
            self.is_shown(*name) && (*at < in_layers || !self.is_defined_as(*name, value))
        };
        env.newest_first().take(most).enumerate().filter(is_local).map(|(_, binding)| binding)
    }

    /// The name that declares `fun`.
    pub fn of_function(&self, fun: NodeId) -> Option<String> {
        let tree = self.tree;
        let declared = self.declared.get_or_init(|| {
            let defined = self.definitions.bindings().into_iter().rev();
            let defined = defined.filter_map(|(name, value)| match value {
                Value::Fun(fun, _) => Some((fun, name)),
                _ => None,
            });
            let local = tree
                .node_ids()
                .flat_map(|id| tree.right_sides(id).iter().copied().zip(tree.binders(id).iter()));
            let local = local.filter(|&(right_side, _)| tree.is_fun(right_side));
            defined.chain(local.map(|(fun, binder)| (fun, tree[binder].name))).collect()
        });
        declared.get(&fun).map(|&name| show::whole_name(tree, name))
    }

    /// What to call the function `fun`: the name that declares it, or else the one that `call` uses.
    pub fn of_callee(&self, fun: Option<NodeId>, call: NodeId) -> Option<String> {
        let tree = self.tree;
        let declared = || self.of_function(fun?);
        let Node::Appl { callee, .. } = tree[call] else { return declared() };
        match tree[callee] {
            _ if self.hides(call) => declared(),
            Node::Den(name, _) if tree.visibility(name).is_some() && !tree.is_library(call) => {
                Some(show::whole_name(tree, name))
            }
            Node::Den(name, _) | Node::Field(_, name) => {
                declared().or_else(|| Some(show::whole_name(tree, name)))
            }
            _ => declared(),
        }
    }

    /// The same, but a function that has no name is given by its beginning.
    pub fn of_call(&self, fun: Option<NodeId>, call: NodeId) -> String {
        self.of_callee(fun, call).unwrap_or_else(|| match fun {
            Some(fun) if self.tree.is_library(fun) => self.of_operator(fun),
            Some(fun) => {
                let params = self.tree.binders(fun).iter().take(3);
                let names = params.map(|param| show::name(self.tree, self.tree[param].name));
                ["fun".to_owned()].into_iter().chain(names).collect::<Vec<_>>().join(" ")
            }
            None => "a function".to_owned(),
        })
    }

    /// `( + )` is a function of the library that has no name of its own.
    pub fn of_operator(&self, fun: NodeId) -> String {
        match self.tree[fun] {
            Node::Fun { body, .. } if let Node::Primitive(primitive, _) = self.tree[body] => {
                primitive.symbol().to_owned()
            }
            _ => "a library function".to_owned(),
        }
    }

    /// Each name that `code` uses and that is shown.
    fn used_in(&self, code: NodeId) -> Vec<Symbol> {
        let mut seen = FxHashSet::default();
        let used = |id| match self.tree[id] {
            Node::Den(name, _) if seen.insert(name) && self.is_shown(name) => Some(name),
            _ => None,
        };
        self.tree.subterms(code).filter_map(used).collect()
    }
}

/// Whether two values are one object, or are equal and have no parts.
fn is_same(a: &Value, b: &Value, tree: &Tree) -> bool {
    match (a, b) {
        (Value::Fun(a, own), Value::Fun(b, other)) => a == b && own.identity() == other.identity(),
        _ => match (address(a), address(b)) {
            (None, None) => !a.is_link() && !b.is_link() && a.answer(tree) == b.answer(tree),
            (a, b) => a == b,
        },
    }
}

/// What tells an object from all others that are alive.
pub fn address(value: &Value) -> Option<usize> {
    match value {
        Value::Cell(cell) | Value::Lazy(cell) | Value::Slot(cell) => Some(cell.identity()),
        Value::Compound(compound) => Some(compound.identity()),
        Value::Array(array) => Some(array.identity()),
        Value::Bytes(bytes) => Some(bytes.identity()),
        _ => None,
    }
}
