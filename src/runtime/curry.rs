//! How OCaml's calls share out their arguments, when there are fewer or more than parameters.

use smallvec::SmallVec;

use super::{Fault, Kind, Label, Parts, Value, Wanted};
use crate::syntax::{Binders, Node, NodeId, Tree};

pub type Values<E> = SmallVec<[Value<E>; 4]>;

/// A closure, with all the arguments that it has been given so far.
pub struct Curried<E: 'static> {
    pub fun: NodeId,
    pub params: Binders,
    pub body: NodeId,
    pub env: E,
    pub args: Values<E>,
}

impl<E: Clone> Curried<E> {
    /// The arguments of a partial application come before `args`.
    pub fn new(tree: &Tree, function: Value<E>, mut args: Values<E>) -> Result<Self, Fault> {
        match function {
            Value::Fun(fun, env) if let Node::Fun { params, body } = tree[fun] => {
                Ok(Curried { fun, params, body, env, args })
            }
            Value::Compound(ref data)
                if let Parts::Partial([closure, earlier @ ..]) = data.parts() =>
            {
                args.insert_many(0, earlier.iter().cloned());
                Curried::new(tree, closure.content(), args)
            }
            other => {
                let (wanted, found) = (Wanted::Just(Kind::Function), other.kind_in(tree));
                Err(Fault::Type { operand: 0, wanted, found })
            }
        }
    }

    pub fn is_partial(&self) -> bool {
        self.args.len() < self.params.len()
    }

    /// The function that waits for the other arguments.
    pub fn into_partial(self) -> Value<E> {
        partial(Value::Fun(self.fun, self.env), self.args)
    }

    /// Takes away the arguments that are for the function's result.
    pub fn split_off_rest(&mut self) -> Values<E> {
        self.args.drain(self.params.len()..).collect()
    }

    /// The library takes values. This is the argument that must be evaluated next to give it them.
    pub fn next_suspension(&self) -> Option<usize> {
        let own = &self.args[..self.args.len().min(self.params.len())];
        let is_suspended = |arg: &Value<E>| matches!(arg, Value::Delayed(..) | Value::Slot(_));
        own.iter().rposition(is_suspended)
    }
}

pub fn partial<E: Clone>(function: Value<E>, mut args: Values<E>) -> Value<E> {
    args.insert(0, function);
    Value::compound(Label::Partial, args)
}
