//! Where two runs of one phrase part.

use rustc_hash::FxHashMap;

use crate::engine::machine::{Labelled, Machine, Value};
use crate::runtime::{Compound, Env, Host, Parts};
use crate::syntax::{Error, Node, Tree};
use crate::trace::names::address;

/// The first step after which the stacks hold another construct or another value.
///
/// Environments are not compared. They differ from the first closure on, and the point of the
/// comparison is the step at which that comes to matter.
pub fn first_difference(
    a: &mut Machine,
    b: &mut Machine,
    hosts: [&mut dyn Host; 2],
) -> Option<u64> {
    let mut pairs = Pairs::default();
    loop {
        let step = a.stats().steps + 1;
        let reads_a_name = matches!(a.cstack.top(), Some(&Labelled::Expr2(x)) if matches!(a.tree[x], Node::Den(..)));
        match (a.step(hosts[0]), b.step(hosts[1])) {
            (None, None) => return (failure(a) != failure(b)).then_some(step),
            (Some(_), Some(_)) if shape(a) == shape(b) => {}
            _ => return Some(step),
        }
        if let (Some(x), Some(y)) = (a.tempvalstack.top(), b.tempvalstack.top()) {
            // While all else has agreed, only a name can bring in an object that differs.
            if !reads_a_name {
                pairs.join(x, y);
            }
            if !pairs.are_alike(x, y, a.tree) {
                return Some(step);
            }
        }
    }
}

fn shape(machine: &Machine) -> (Option<Labelled>, [usize; 3]) {
    let (constructs, temps) = (machine.cstack.items().len(), machine.tempvalstack.items().len());
    (machine.cstack.top().copied(), [constructs, temps, machine.envstack.len()])
}

fn failure<'m>(machine: &'m Machine) -> Option<&'m str> {
    machine.result()?.as_ref().err().map(Error::message)
}

/// Which object of one run is which of the other: those two have the same number. An address may be
/// used again, but its new object comes on top of the stack before a name can give it.
#[derive(Default)]
struct Pairs {
    numbers: [FxHashMap<usize, u64>; 2],
    count: u64,
}

impl Pairs {
    fn join(&mut self, a: &Value, b: &Value) {
        if let (Some(a), Some(b)) = (address(a), address(b)) {
            self.count += 1;
            self.numbers[0].insert(a, self.count);
            self.numbers[1].insert(b, self.count);
        }
    }

    fn are_joined(&self, a: &Value, b: &Value) -> bool {
        let number = |run: usize, value| self.numbers[run].get(&address(value)?);
        number(0, a).is_some_and(|own| Some(own) == number(1, b))
    }

    /// What can change is alike only if it is the same object. Other data is compared in full.
    fn are_alike(&mut self, a: &Value, b: &Value, tree: &Tree) -> bool {
        let mut pending = Vec::new();
        let mut next = Some((a, b));
        while let Some((a, b)) = next.take().or_else(|| pending.pop()) {
            let is_alike = match (a, b) {
                _ if self.are_joined(a, b) => true,
                (Value::Compound(x), Value::Compound(y)) => {
                    // If they are not alike after all, nothing more is compared.
                    self.join(a, b);
                    pending.extend(x.values().iter().zip(y.values()));
                    have_one_form(x, y, tree)
                }
                _ => are_equal_leaves(a, b, tree),
            };
            if !is_alike {
                return false;
            }
        }
        true
    }
}

fn have_one_form(a: &Compound<Env>, b: &Compound<Env>, tree: &Tree) -> bool {
    let is_mutable = a.values().iter().any(|part| matches!(part, Value::Slot(_)));
    let is_same = match (a.parts(), b.parts()) {
        (Parts::Cons(_), Parts::Cons(_)) | (Parts::Partial(_), Parts::Partial(_)) => true,
        (Parts::Record(a, _), Parts::Record(b, _)) => tree.labels(a) == tree.labels(b),
        (Parts::Variant(a, _), Parts::Variant(b, _)) => a == b,
        (Parts::Constructed(a, _), Parts::Constructed(b, _)) => a == b && !is_mutable,
        _ => false,
    };
    is_same && a.values().len() == b.values().len()
}

fn are_equal_leaves(a: &Value, b: &Value, tree: &Tree) -> bool {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => a == b,
        (Value::Bool(a), Value::Bool(b)) => a == b,
        (Value::Big(a), Value::Big(b)) => a.integer == b.integer,
        (Value::Str(a), Value::Str(b)) => a.text() == b.text(),
        (Value::Bytes(a), Value::Bytes(b)) => *a.get() == *b.get(),
        (Value::Fun(a, _), Value::Fun(b, _)) | (Value::Delayed(a, _), Value::Delayed(b, _)) => {
            a == b
        }
        // A slot never holds a slot. It is on the stack while its argument is evaluated.
        (Value::Slot(a), Value::Slot(b)) => are_equal_leaves(&a.get(), &b.get(), tree),
        _ if a.is_link() || b.is_link() => false,
        _ => a.answer(tree) == b.answer(tree),
    }
}

#[cfg(test)]
mod tests;
