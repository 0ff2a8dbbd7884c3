//! The lists, records, variants and lazy lists of a run. Each is recorded once, and points to its
//! parts by number, so that the diagram shows what is shared.

use serde_json::{Value as Json, json};

use super::{Heap, PARTS_SHOWN, Reach};
use crate::engine::machine::Value;
use crate::runtime::{Cell, Compound, Env, Parts};

impl Heap<'_, '_> {
    /// Notes that `data` has just been made, in this scope.
    pub fn add_data(&mut self, data: &Value, scope: usize) {
        match data {
            Value::Compound(compound) => {
                let id = self.data_numbers.add_new(compound.identity());
                self.record_compound(id, compound, self.step, Reach::FULL);
            }
            Value::Lazy(list) if let Value::Delayed(code, env) = list.get() => {
                self.add_alias(&env, scope);
                let (id, code) =
                    (self.data_numbers.add_new(list.identity()), self.code.number(code));
                let born = self.step;
                self.data.push(
                    &json!({ "id": id, "born": born, "kind": "lazy", "code": code, "env": scope }),
                );
            }
            _ => {}
        }
    }

    /// Notes that `list` has just been given its head and its tail.
    pub(super) fn add_forcing(&mut self, list: &Cell<Env>) {
        let id = self.data_numbers.of(list.identity());
        self.record_forcing(id, list, self.step, Reach::FULL);
    }

    pub(super) fn compound_within(&mut self, compound: &Compound<Env>, reach: Reach) -> usize {
        let id = self.data_numbers.of(compound.identity());
        if self.data_numbers.begin_reading(id, reach) {
            self.record_compound(id, compound, 0, reach);
        } else if self.data_numbers.reaches_further(id, reach) {
            // As a run walks down an old list, the record keeps some cells ahead of it.
            self.parts_of(compound, reach);
        }
        id
    }

    /// Like a cell, a lazy list that has not been read is as it was when the record began.
    pub(super) fn lazy_within(&mut self, list: &Cell<Env>, reach: Reach) -> usize {
        let id = self.data_numbers.of(list.identity());
        if self.data_numbers.begin_reading(id, reach) {
            let mut data = json!({ "id": id, "born": 0, "kind": "lazy" });
            if let Value::Delayed(code, env) = list.get() {
                data["code"] = self.code.number(code).into();
                data["env"] = self.scope_within(&env, reach).into();
            }
            self.data.push(&data);
            self.record_forcing(id, list, 0, reach);
        }
        id
    }

    fn record_compound(&mut self, id: usize, compound: &Compound<Env>, born: u64, reach: Reach) {
        let kind = match compound.parts() {
            Parts::Cons(_) => "cons",
            Parts::Record(..) => "record",
            Parts::Variant(..) => "variant",
            Parts::Constructed(..) => "constructed",
            Parts::Partial(_) => "partial",
        };
        let parts = self.parts_of(compound, reach);
        let mut data = json!({ "id": id, "born": born, "kind": kind, "parts": parts });
        if compound.values().len() > PARTS_SHOWN {
            data["more"] = true.into();
        }
        self.data.push(&data);
    }

    fn record_forcing(&mut self, id: usize, list: &Cell<Env>, step: u64, reach: Reach) {
        if let Value::Compound(pair) = list.get() {
            let parts = self.parts_of(&pair, reach);
            self.forcings.push(&json!([id, step, parts[0][1], parts[1][1]]));
        }
    }

    fn parts_of(&mut self, compound: &Compound<Env>, reach: Reach) -> Json {
        match compound.parts() {
            Parts::Cons([head, tail]) => {
                let head = self.value_within(head, reach.past_link());
                json!([["", head], ["", self.value_within(tail, reach.past_tail())]])
            }
            Parts::Record(record, values) => {
                let labels = self.tree.labels(record).iter().copied();
                self.parts(labels.zip(values), reach.past_link())
            }
            Parts::Constructed(_, values) | Parts::Partial(values) => {
                let part = |value| json!(["", self.value_within(value, reach.past_link())]);
                values.iter().take(PARTS_SHOWN).map(part).collect()
            }
            Parts::Variant(label, content) => {
                self.parts([(label, content)].into_iter(), reach.past_tail())
            }
        }
    }
}
