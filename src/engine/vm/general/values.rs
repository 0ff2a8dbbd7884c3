//! Between the vm's words and the values and answers that all engines share.

use std::sync::Arc;

use crate::engine::vm::Vm;
use crate::engine::vm::ir::Operand;
use crate::engine::vm::word::{CONTENT, Tag, Word};
use crate::runtime::answer::{Datum, Shape, gather};
use crate::runtime::{Answer, Cell, Fault, Kind, Value, data, operators};
use crate::syntax::{Node, NodeId, Symbol};

impl Vm<'_> {
    /// The operand as the shared operators see it.
    pub(super) fn value(&self, operand: Operand) -> Value<()> {
        match operand {
            Operand::Reg(register) => self.value_of(self.read(register)),
            Operand::Literal(id) if let Node::BigEint(n) = self.tree[id] => {
                Value::from_integer(self.tree[n].clone())
            }
            Operand::Literal(id) if let Node::Eint(n) = self.tree[id] => Value::Int(n),
            _ => self.value_of(operand.constant().unwrap_or(Word::UNSET)),
        }
    }

    /// The operators that get an object only tell its kind, so an empty one stands in for it.
    pub(super) fn value_of(&self, word: Word) -> Value<()> {
        match word {
            _ if let Some(n) = word.as_int() => Value::Int(n),
            _ if let Some(index) = word.as_boxed() => self.heap.boxed(index).clone(),
            _ if let Some(b) = word.as_bool() => Value::Bool(b),
            _ if let Some(text) = word.as_text() => {
                Value::from_literal(self.tree.shared_text(text))
            }
            _ if let Some(den) = word.as_unbound() => Value::Unbound(den),
            _ if let Some(f) = self.heap.function(word) => {
                Value::Fun(self.program.functions[f].fun, ())
            }
            _ if let Some(label) = word.as_label() => data::variant(label, Value::Unit),
            _ if let Some((record, _)) = self.record(word) => {
                data::record(record, std::iter::empty())
            }
            _ if word.is(Tag::Cons) => data::cons(Value::Unit, Value::Unit),
            _ if word.is(Tag::Lazy) => Value::Lazy(Cell::new(Value::Unset)),
            Word::UNIT => Value::Unit,
            Word::NIL => Value::Nil,
            _ => Value::Cell(Cell::new(Value::Unset)),
        }
    }

    /// A `Record` with the same labels, and the fields.
    pub(super) fn record(&self, word: Word) -> Option<(NodeId, &[Word])> {
        let (layout, fields) = self.heap.block(word)?;
        Some((self.program.layouts.records[layout as usize], &self.heap.words[fields]))
    }

    pub(in crate::engine::vm) fn word(&mut self, operand: Operand) -> Result<Word, Fault> {
        match operand {
            Operand::Reg(register) => Ok(self.read(register)),
            _ => operand.constant().map_or_else(|| self.scalar(self.value(operand)), Ok),
        }
    }

    /// The word for an integer, a boolean or a string.
    pub(super) fn scalar(&mut self, value: Value<()>) -> Result<Word, Fault> {
        debug_assert!(matches!(value.kind(), Kind::Int | Kind::Bool | Kind::String));
        match value {
            Value::Bool(b) => Ok(Word::bool(b)),
            Value::Int(n) if let Some(word) = Word::int(n) => Ok(word),
            other => self.heap.add_boxed(other),
        }
    }

    /// The operand as a phrase's result, or as what is printed.
    pub(in crate::engine::vm) fn answer(&mut self, operand: Operand) -> Result<Answer, Fault> {
        match operand {
            Operand::Reg(register) if self.is_data(self.read(register)) => {
                self.budget.check_soon();
                gather(InHeap(self.read(register), self), self.budget.spare_memory())
            }
            _ => operators::result(&self.value(operand), self.tree, self.budget),
        }
    }

    fn is_data(&self, word: Word) -> bool {
        word.is(Tag::Cons) || self.heap.block(word).is_some() || word.is_variant()
    }
}

/// A word, and the run that it belongs to.
struct InHeap<'v, 'p>(Word, &'v Vm<'p>);

impl Datum for InHeap<'_, '_> {
    fn shape(&self) -> Shape<Self> {
        let InHeap(word, vm) = *self;
        let part = |word: Word| InHeap(word, vm);
        let text = |label: Symbol| Arc::clone(vm.tree.shared_text(label));
        if let Some([head, tail]) = vm.heap.uncons(word) {
            Shape::Cons(part(head), part(tail))
        } else if let Some(label) = word.as_label()
            && let Some(content) = vm.heap.unwrap(word, Word::label(label))
        {
            Shape::Variant(text(label), part(content))
        } else if let Some((record, fields)) = vm.record(word) {
            let pairs = vm.tree.labels(record).iter().zip(fields);
            Shape::Record(pairs.map(|(&label, &field)| (text(label), part(field))).collect())
        } else if let Some(n) = word.as_int() {
            Shape::Plain(Answer::Int(n.into()))
        } else {
            Shape::Plain(vm.value_of(word).answer(vm.tree))
        }
    }

    fn identity(&self) -> Option<usize> {
        let object = if self.0.is_variant() { self.0.held() } else { self.0 };
        let is_own = if self.0.is_variant() { object.is(CONTENT) } else { self.1.is_data(object) };
        is_own.then(|| object.index())
    }
}
