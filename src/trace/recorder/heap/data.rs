//! The data of a run. Each piece is recorded once, and points to its parts by number, so that the
//! diagram shows what is shared.

use serde_json::{Value as Json, json};

use super::{Heap, PARTS_SHOWN, Reach};
use crate::engine::machine::Value;
use crate::runtime::{Array, Cell, Compound, Env, Parts};
use crate::syntax::ConstructorKind;

impl Heap<'_, '_> {
    /// Notes that `data` has just been made, in this scope.
    pub fn add_data(&mut self, data: &Value, scope: usize) {
        match data {
            Value::Compound(compound) => {
                for part in compound.values() {
                    match (part, compound.parts()) {
                        (Value::Slot(slot), Parts::Partial(_)) => self.add_argument(slot),
                        (Value::Slot(field), _) => self.add_cell(field),
                        _ => {}
                    }
                }
                let id = self.data_numbers.add_new(compound.identity());
                self.record_compound(id, compound, self.step, Reach::FULL);
            }
            Value::Array(array) => {
                let id = self.data_numbers.add_new(array.identity());
                self.record_array(id, array, self.step, Reach::FULL);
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

    /// Notes that some items of `array` have just been assigned.
    pub(super) fn add_update(&mut self, array: &Array<Env>) {
        let (id, items) =
            (self.data_numbers.of(array.identity()), self.items_of(array, Reach::FULL));
        self.updates.push(&json!([id, self.step, items]));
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

    /// Like a cell, an array that has not been read is as it was when the record began.
    pub(super) fn array_within(&mut self, array: &Array<Env>, reach: Reach) -> usize {
        let id = self.data_numbers.of(array.identity());
        if self.data_numbers.begin_reading(id, reach) {
            self.record_array(id, array, 0, reach);
        }
        id
    }

    /// So is a lazy list.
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
        let mut data = json!({ "id": id, "born": born, "parts": self.parts_of(compound, reach) });
        data["kind"] = match compound.parts() {
            Parts::Cons(..) => "cons",
            Parts::Record(..) => "record",
            Parts::Variant(..) => "variant",
            Parts::Partial(_) => "partial-application",
            Parts::Constructed(constructor, _) => match self.tree[constructor].kind {
                ConstructorKind::Tuple | ConstructorKind::Array => "tuple",
                ConstructorKind::Record => "record",
                ConstructorKind::Variant | ConstructorKind::Exception => {
                    let name = &self.tree[constructor].name;
                    data["name"] = (**name).into();
                    "constructed"
                }
            },
        }
        .into();
        if compound.values().len() > PARTS_SHOWN {
            data["more"] = true.into();
        }
        self.data.push(&data);
    }

    fn record_array(&mut self, id: usize, array: &Array<Env>, born: u64, reach: Reach) {
        let (parts, more) = (self.items_of(array, reach), array.items().len() > PARTS_SHOWN);
        self.data.push(
            &json!({ "id": id, "born": born, "kind": "array", "parts": parts, "more": more }),
        );
    }

    fn record_forcing(&mut self, id: usize, list: &Cell<Env>, step: u64, reach: Reach) {
        if let Value::Compound(pair) = list.get() {
            let parts = self.parts_of(&pair, reach);
            self.forcings.push(&json!([id, step, parts[0][1], parts[1][1]]));
        }
    }

    fn items_of(&mut self, array: &Array<Env>, reach: Reach) -> Json {
        let item = |(at, value): (usize, &Value)| {
            json!([at.to_string(), self.value_within(value, reach.past_link())])
        };
        array.items().iter().take(PARTS_SHOWN).enumerate().map(item).collect()
    }

    fn parts_of(&mut self, compound: &Compound<Env>, reach: Reach) -> Json {
        let (tree, values) = (self.tree, compound.values());
        let fields = match compound.parts() {
            Parts::Cons(..) => {
                let head = self.value_within(&values[0], reach.past_link());
                return json!([["", head], ["", self.value_within(&values[1], reach.past_tail())]]);
            }
            Parts::Record(record, _) => {
                return self
                    .parts(tree.labels(record).iter().copied().zip(values), reach.past_link());
            }
            Parts::Variant(label, content) => {
                return self.parts([(label, content)].into_iter(), reach.past_tail());
            }
            Parts::Constructed(constructor, _) => tree.fields(constructor),
            Parts::Partial(_) => &[],
        };
        // The old data of earlier phrases is what a student most wants to see, so it is read further.
        let reach = if values.len() <= 4 { reach.past_branch() } else { reach.past_link() };
        let part = |(at, value): (usize, &Value)| {
            json!([fields.get(at).map_or("", |field| &field.name), self.value_within(value, reach)])
        };
        values.iter().take(PARTS_SHOWN).enumerate().map(part).collect()
    }
}
