//! The scopes and cells of a run, as the diagram draws them.
//!
//! The machine's environments do not keep the shape of their scopes, so each scope is noted here at
//! the step that makes it, and is known from then on by its environment's identity. So are cells
//! and data.

mod data;

use rustc_hash::FxHashSet;
use serde_json::{Value as Json, json};

use super::code::Code;
use super::numbering::{Numbering, Reach};
use super::table::Table;
use crate::engine::machine::Value;
use crate::runtime::{Cell, Env};
use crate::syntax::{Binders, NodeId, Symbol, Tree};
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
}

/// How a scope comes to be.
pub struct Extension {
    pub parent: usize,
    pub by: NodeId,
    pub names: Binders,
    /// The `Fun`, if `by` is a call.
    pub callee: Option<NodeId>,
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
        }
    }

    /// Notes that `env` has just been made. If it binds nothing, it is its parent's scope.
    pub fn add_scope(&mut self, env: &Env, extension: Extension) -> usize {
        let Extension { parent, by, names, callee } = extension;
        if names.len() == 0 {
            self.add_alias(env, parent);
            return parent;
        }
        let id = self.scope_numbers.add_new(env.identity());
        let mut seen = FxHashSet::default();
        let names = names.iter().map(|binder| self.tree[binder].name);
        let bound: Vec<_> = names
            .filter(|&name| seen.insert(name))
            .filter_map(|n| Some((n, env.lookup(n)?)))
            .collect();
        for (_, value) in &bound {
            if let Value::Slot(slot) = value {
                self.add_cell(slot);
            }
        }
        let bindings = self.parts(bound.iter().map(|(name, value)| (*name, value)), Reach::FULL);
        let mut scope =
            json!({ "id": id, "born": self.step, "parent": parent, "bindings": bindings });
        scope["by"] = self.code.number(by).into();
        if let Some(fun) = callee {
            scope["callee"] = self.code.name_of_callee(Some(fun), by).into();
        }
        if bound.len() > PARTS_SHOWN {
            scope["more"] = true.into();
        }
        self.scopes.push(&scope);
        id
    }

    /// Notes that `env` is the same scope in another shape.
    pub fn add_alias(&mut self, env: &Env, scope: usize) {
        self.scope_numbers.add_alias(env.identity(), scope);
    }

    /// Notes that `cell` has just been made.
    pub fn add_cell(&mut self, cell: &Cell<Env>) {
        let id = self.cell_numbers.add_new(cell.identity());
        self.write(id, cell, self.step, Reach::FULL);
    }

    /// Notes what a cell, a slot or a lazy list has just been given.
    pub fn add_write(&mut self, target: &Value) {
        match target {
            Value::Cell(cell) | Value::Slot(cell) => {
                let id = self.cell_numbers.of(cell.identity());
                self.write(id, cell, self.step, Reach::FULL);
            }
            Value::Lazy(list) => self.add_forcing(list),
            _ => {}
        }
    }

    pub fn scope(&mut self, env: &Env) -> usize {
        self.scope_within(env, Reach::FULL)
    }

    pub fn value(&mut self, value: &Value) -> Json {
        self.value_within(value, Reach::FULL)
    }

    pub fn bytes(&self) -> usize {
        let tables = [&self.code.table, &self.scopes, &self.writes, &self.data, &self.forcings];
        tables.into_iter().map(Table::bytes).sum()
    }

    fn value_within(&mut self, value: &Value, reach: Reach) -> Json {
        match value {
            Value::Fun(fun, env) => {
                json!({ "fun": self.code.number(*fun), "env": self.scope_within(env, reach) })
            }
            Value::Delayed(code, env) => {
                json!({ "delayed": self.code.number(*code), "env": self.scope_within(env, reach) })
            }
            Value::Cell(cell) => json!({ "cell": self.cell_within(cell, reach) }),
            Value::Slot(slot) => json!({ "slot": self.cell_within(slot, reach) }),
            Value::Compound(compound) => json!({ "data": self.compound_within(compound, reach) }),
            Value::Lazy(list) => json!({ "data": self.lazy_within(list, reach) }),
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

    /// Of an environment that is older than the record only the layers are known, so each of them
    /// becomes a scope.
    fn scope_within(&mut self, env: &Env, reach: Reach) -> usize {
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
