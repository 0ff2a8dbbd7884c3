//! Works out simple expressions in one go. `None` always means that the rules must do it instead.

use std::cell::Cell;

use super::operation::{Operation, holds, on_floats};
use super::table::{Code, Form, Kind, Operand, Table};
use crate::engine::machine::Value;
use crate::runtime::{Compound, Env, Found, Position, Scope};
use crate::syntax::{NodeId, Symbol, Tree};

/// All that a simple expression depends on, beside its environment.
#[derive(Clone, Copy)]
pub struct Simple<'t> {
    pub table: &'t Table,
    pub tree: &'t Tree,
    pub closure_scope: Scope,
}

impl Simple<'_> {
    #[inline(always)]
    pub fn value(&self, operand: &Operand, env: &Env) -> Option<Value> {
        match &operand.form {
            Form::Word(n) => Some(Value::Int((*n).into())),
            Form::Name(name, position) => match self.find(*name, position, env)? {
                Found::Value(Value::Int(n)) => Some(Value::Int(*n)),
                Found::Value(Value::Compound(data)) => Some(Value::Compound(data.clone())),
                Found::Closure(fun, env) => Some(Value::Fun(fun, env.clone())),
                Found::Value(other) => rarer_value(other),
            },
            Form::Other => self.value_of(operand.node, env),
        }
    }

    /// As `value`, but a name's value is only borrowed.
    #[inline(always)]
    pub fn with<R>(
        &self,
        operand: &Operand,
        env: &Env,
        look: impl FnOnce(&Value) -> Option<R>,
    ) -> Option<R> {
        let mut made = None;
        let result = look(match &operand.form {
            Form::Name(name, position)
                if let Found::Value(value) = self.find(*name, position, env)?
                    && !matches!(
                        value,
                        Value::Slot(_) | Value::Delayed(..) | Value::Unbound(_)
                    ) =>
            {
                value
            }
            Form::Word(n) => made.insert(Value::Int((*n).into())),
            _ => made.insert(self.value_of(operand.node, env)?),
        });
        made.map(Value::discard);
        result
    }

    #[inline(always)]
    pub fn truth(&self, operand: &Operand, env: &Env) -> Option<bool> {
        if let Code {
            kind: Kind::Operation(Operation::Comparison { true_when, .. }), operands, ..
        } = self.table.code(operand.node)
            && let [a, b] = &**operands
            && let Some(a) = self.word_if_leaf(a, env)
            && let Some(b) = self.word_if_leaf(b, env)
        {
            return Some(holds(*true_when, a.cmp(&b)));
        }
        match self.value_of(operand.node, env)? {
            Value::Bool(holds) => Some(holds),
            _ => None,
        }
    }

    #[inline(never)]
    pub fn value_of(&self, x: NodeId, env: &Env) -> Option<Value> {
        let code = self.table.code(x);
        match (&code.kind, &*code.operands) {
            (
                Kind::Operation(operation @ (Operation::Exact(_) | Operation::Wrapping(_))),
                [a, b],
            ) => operation.on_words(self.word(a, env)?, self.word(b, env)?).map(Value::Int),
            (Kind::Leaf, [only]) => self.value(only, env),
            (Kind::Constant(value), _) => Some(value.clone()),
            _ => self.rarer_value_of(x, code, env),
        }
    }

    #[inline(never)]
    fn rarer_value_of(&self, x: NodeId, code: &Code, env: &Env) -> Option<Value> {
        match (&code.kind, &*code.operands) {
            (Kind::Build(label), parts) => {
                let part =
                    |at| self.value(&parts[at], env).filter(|part| part.check_bound().is_ok());
                Compound::try_new(*label, parts.len(), part).map(Value::Compound)
            }
            (Kind::Operation(Operation::Floats(primitive)), [a, b]) => {
                on_floats(*primitive, self.float(a, env)?, self.float(b, env)?).map(Value::Float)
            }
            (Kind::Operation(operation), [a]) => {
                self.with(a, env, |a| operation.unary(self.tree, a))
            }
            (Kind::Operation(operation), [a, b]) => {
                self.with(a, env, |a| self.with(b, env, |b| operation.binary(self.tree, a, b)))
            }
            (Kind::Closure { .. }, _) if self.closure_scope == Scope::Static => {
                Some(Value::Fun(x, env.captured()))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn word(&self, operand: &Operand, env: &Env) -> Option<i64> {
        self.word_if_leaf(operand, env).or_else(|| match self.value_of(operand.node, env)? {
            Value::Int(n) => Some(n),
            _ => None,
        })
    }

    #[inline(always)]
    fn word_if_leaf(&self, operand: &Operand, env: &Env) -> Option<i64> {
        match &operand.form {
            Form::Word(n) => Some((*n).into()),
            Form::Name(name, position)
                if let Found::Value(Value::Int(n)) = self.find(*name, position, env)? =>
            {
                Some(*n)
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn float(&self, operand: &Operand, env: &Env) -> Option<f64> {
        self.with(operand, env, |value| if let Value::Float(x) = value { Some(*x) } else { None })
    }

    /// Under static scope, the environments in which one `Den` is reached all have the same shape.
    #[inline(always)]
    pub fn find<'e>(
        &self,
        name: Symbol,
        position: &Cell<Position>,
        env: &'e Env,
    ) -> Option<Found<'e>> {
        env.find_at(name, position.get()).or_else(|| self.search(name, position, env))
    }

    #[inline(never)]
    fn search<'e>(
        &self,
        name: Symbol,
        position: &Cell<Position>,
        env: &'e Env,
    ) -> Option<Found<'e>> {
        let (found, at) = env.find(name)?;
        if let Some(at) = at.filter(|_| self.table.has_fixed_positions) {
            position.set(at);
        }
        Some(found)
    }
}

/// What a `Den` gives for this binding, if it gives it at once.
#[inline(never)]
fn rarer_value(bound: &Value) -> Option<Value> {
    Some(bound.content()).filter(|value| !matches!(value, Value::Delayed(..) | Value::Unset))
}
