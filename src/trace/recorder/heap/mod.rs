//! The scopes and cells of a run, as the diagram draws them.
//!
//! The machine's environments do not keep the shape of their scopes, so each scope is noted here at
//! the step that makes it, and is known from then on by its environment's identity. So are cells
//! and data.

mod data;
mod definitions;

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value as Json, json};

use super::code::Code;
use super::numbering::{Numbering, Reach};
use super::table::Table;
use crate::engine::machine::Value;
use crate::runtime::{Cell, Env};
use crate::syntax::{Binders, Node, NodeId, Symbol, Tree};
use crate::trace::show;

/// The bindings of a scope, or the fields of a record.
const PARTS_SHOWN: usize = 16;

const STRING_WIDTH: usize = 40;

pub struct Heap<'a, 't> {
    tree: &'t Tree,
    pub code: Code<'a, 't>,
    /// The step that is being recorded.
    pub step: u64,
    scope_numbers: Numbering,
    cell_numbers: Numbering,
    data_numbers: Numbering,
    pub scopes: Table,
    pub writes: Table,
    pub data: Table,
    pub forcings: Table,
    pub updates: Table,
    /// The new texts of OCaml's strings, by their addresses.
    pub edits: Table,
    pub definitions: Table,
    /// The earlier definitions that are shown now, each with the step of its last use.
    in_use: Vec<(Symbol, Value, u64)>,
    /// For each old scope of OCaml, the names that have been recorded.
    old_names: FxHashMap<usize, FxHashSet<Symbol>>,
    /// An argument by need may pass through a partial application before a call binds it, so which
    /// step has made its slot is not plain. They are kept alive, and no address is used again.
    argument_slots: FxHashMap<usize, Cell<Env>>,
}

/// How a scope comes to be.
pub struct Extension {
    pub parent: usize,
    pub by: NodeId,
    pub names: Binders,
    /// If `by` is a call: the `Fun`, and where to look for its name.
    pub callee: Option<(NodeId, NodeId)>,
}

impl<'a, 't> Heap<'a, 't> {
    pub fn new(tree: &'t Tree, code: Code<'a, 't>) -> Self {
        let mut scope_numbers = Numbering::default();
        scope_numbers.add_new(Env::default().identity());
        Heap {
            tree,
            code,
            step: 0,
            scope_numbers,
            cell_numbers: Numbering::default(),
            data_numbers: Numbering::default(),
            scopes: Table::default(),
            writes: Table::default(),
            data: Table::default(),
            forcings: Table::default(),
            updates: Table::default(),
            edits: Table::default(),
            definitions: Table::default(),
            in_use: Vec::new(),
            old_names: FxHashMap::default(),
            argument_slots: FxHashMap::default(),
        }
    }

    /// Notes that `env` has just been made. If it binds nothing, it is its parent's scope.
    pub fn add_scope(&mut self, env: &Env, extension: Extension) -> usize {
        let Extension { parent, by, names, callee } = extension;
        let mut seen = FxHashSet::default();
        let names = names.iter().map(|binder| self.tree[binder].name);
        let bound: Vec<_> = names
            .filter(|&name| seen.insert(name) && self.code.names.is_shown(name))
            .filter_map(|n| Some((n, env.lookup(n)?)))
            .collect();
        // Each call of OCaml's has an environment of its own, even if it is only for `()`.
        if bound.is_empty() && !(callee.is_some() && self.tree.is_ocaml()) {
            return self.add_alias(env, parent);
        }
        let id = self.scope_numbers.add_new(env.identity());
        for (_, value) in &bound {
            match value {
                Value::Slot(slot) if callee.is_some() => self.add_argument(slot),
                Value::Slot(slot) => self.add_cell(slot),
                _ => {}
            }
        }
        let bindings = self.parts(bound.iter().map(|(name, value)| (*name, value)), Reach::FULL);
        let mut scope =
            json!({ "id": id, "born": self.step, "parent": parent, "bindings": bindings });
        scope["by"] = self.code.number(by).into();
        if let Some((fun, named_by)) = callee {
            scope["callee"] =
                self.code.names.of_callee(Some(fun), named_by).unwrap_or("call".into()).into();
        }
        if bound.len() > PARTS_SHOWN {
            scope["more"] = true.into();
        }
        self.scopes.push(&scope);
        id
    }

    /// Notes that `env` is the same scope in another shape.
    pub fn add_alias(&mut self, env: &Env, scope: usize) -> usize {
        self.scope_numbers.add_alias(env.identity(), scope);
        scope
    }

    /// Notes that `cell` has just been made.
    pub fn add_cell(&mut self, cell: &Cell<Env>) {
        let id = self.cell_numbers.add_new(cell.identity());
        self.write(id, cell, self.step, Reach::FULL);
    }

    /// Notes the slot of an argument, unless that has been done.
    pub fn add_argument(&mut self, slot: &Cell<Env>) {
        let is_known = self.tree.is_ocaml()
            && self.argument_slots.insert(slot.identity(), slot.clone()).is_some();
        if !is_known {
            self.add_cell(slot);
        }
    }

    /// Notes what a cell, a slot, an array, a string or a lazy list has just been given.
    pub fn add_write(&mut self, target: &Value) {
        match target {
            Value::Cell(cell) | Value::Slot(cell) => {
                let id = self.cell_numbers.of(cell.identity());
                self.write(id, cell, self.step, Reach::FULL);
            }
            Value::Lazy(list) => self.add_forcing(list),
            Value::Array(array) => self.add_update(array),
            Value::Bytes(bytes) => {
                let text = target.glimpse(self.tree, STRING_WIDTH);
                self.edits.push(&json!([bytes.identity(), self.step, text]));
            }
            _ => {}
        }
    }

    pub fn scope(&mut self, env: &Env) -> usize {
        self.scope_within(env, Reach::FULL)
    }

    pub fn scope_of_closure(&mut self, fun: NodeId, env: &Env) -> usize {
        self.closure_scope_within(fun, env, Reach::FULL)
    }

    pub fn value(&mut self, value: &Value) -> Json {
        self.value_within(value, Reach::FULL)
    }

    pub fn bytes(&self) -> usize {
        let tables = [&self.code.table, &self.scopes, &self.writes, &self.data, &self.forcings];
        tables
            .into_iter()
            .chain([&self.updates, &self.edits, &self.definitions])
            .map(Table::bytes)
            .sum()
    }

    fn value_within(&mut self, value: &Value, reach: Reach) -> Json {
        match value {
            Value::Fun(fun, _) if self.code.names.hides(*fun) => {
                let names = &self.code.names;
                format!("⟨{}⟩", names.of_function(*fun).unwrap_or_else(|| names.of_operator(*fun)))
                    .into()
            }
            Value::Fun(fun, env) => {
                let is_old = self.is_old(env);
                let scope = self.closure_scope_within(*fun, env, reach);
                let mut closure = json!({ "fun": self.code.number(*fun), "env": scope });
                if is_old {
                    closure["isOld"] = true.into();
                }
                closure
            }
            // The arm whose guard is being evaluated waits among the temporaries.
            Value::Delayed(arm, _) if let Node::Arm { .. } = self.tree[*arm] => "⟨this arm⟩".into(),
            Value::Delayed(code, env) => {
                json!({ "delayed": self.code.number(*code), "env": self.scope_within(env, reach) })
            }
            Value::Cell(cell) => json!({ "cell": self.cell_within(cell, reach) }),
            Value::Slot(slot) => json!({ "slot": self.cell_within(slot, reach) }),
            Value::Compound(compound) => json!({ "data": self.compound_within(compound, reach) }),
            Value::Lazy(list) => json!({ "data": self.lazy_within(list, reach) }),
            Value::Array(array) => json!({ "data": self.array_within(array, reach) }),
            Value::Bytes(bytes) => {
                json!({ "bytes": bytes.identity(), "text": value.glimpse(self.tree, STRING_WIDTH) })
            }
            Value::Unset => Json::Null,
            plain => plain.glimpse(self.tree, STRING_WIDTH).into(),
        }
    }

    /// The first of some named values.
    fn parts<'v>(
        &mut self,
        parts: impl Iterator<Item = (Symbol, &'v Value)>,
        reach: Reach,
    ) -> Json {
        let part = |(name, value)| {
            json!([show::whole_name(self.tree, name), self.value_within(value, reach)])
        };
        parts.take(PARTS_SHOWN).map(part).collect()
    }

    /// Whether it is an environment of OCaml's that is older than the record.
    fn is_old(&self, env: &Env) -> bool {
        let number = self.scope_numbers.get(env.identity());
        self.tree.is_ocaml() && number.is_none_or(|number| self.old_names.contains_key(&number))
    }

    fn closure_scope_within(&mut self, fun: NodeId, env: &Env, reach: Reach) -> usize {
        match self.is_old(env) {
            true => self.scope_of_old_closure(fun, env, reach),
            false => self.scope_within(env, reach),
        }
    }

    /// Of an environment that is older than the record only the layers are known, so each of them
    /// becomes a scope.
    fn scope_within(&mut self, env: &Env, reach: Reach) -> usize {
        if self.tree.is_ocaml() {
            let known = self.scope_numbers.get(env.identity());
            return known.unwrap_or_else(|| self.scope_of_old_frame(env, reach));
        }
        let mut next = Some(env);
        while let Some(layer) = next {
            let id = self.scope_numbers.of(layer.identity());
            if !self.scope_numbers.begin_reading(id, reach) {
                break;
            }
            let own = layer.own_bindings();
            let (own, more) = show::visible(own, PARTS_SHOWN);
            let own = own.iter().map(|(name, value)| (*name, value));
            let bindings = self.parts(own, reach.past_link());
            let mut scope = json!({ "id": id, "born": 0, "bindings": bindings, "more": more });
            next = layer.outer();
            if let Some(outer) = next {
                scope["parent"] = self.scope_numbers.of(outer.identity()).into();
            }
            self.scopes.push(&scope);
        }
        self.scope_numbers.of(env.identity())
    }

    /// A cell passes through the temporaries before it is assigned, so one that has not been read
    /// still holds what it held when the record began.
    fn cell_within(&mut self, cell: &Cell<Env>, reach: Reach) -> usize {
        let id = self.cell_numbers.of(cell.identity());
        if self.cell_numbers.begin_reading(id, reach) {
            self.write(id, cell, 0, reach.past_link());
        }
        id
    }

    fn write(&mut self, id: usize, cell: &Cell<Env>, step: u64, reach: Reach) {
        self.cell_numbers.begin_reading(id, Reach::FULL);
        let content = self.value_within(&cell.get(), reach);
        self.writes.push(&json!([id, step, content]));
    }
}
