//! Works out simple expressions in one go. `None` always means that the rules must do it instead.

use std::cell::Cell;
use std::mem::ManuallyDrop;

use super::operation::{Operation, holds, on_floats};
use super::table::{Code, Form, Kind, Operand, Table};
use crate::engine::machine::Value;
use crate::engine::machine::driver::Stacks;
use crate::runtime::{Compound, Env, Found, Label, Position, Scope, data};
use crate::syntax::{NodeId, Symbol, Tree};

/// All that a simple expression depends on, beside its environment.
#[derive(Clone, Copy)]
pub struct Simple<'t> {
    pub table: &'t Table,
    pub tree: &'t Tree,
    pub closure_scope: Scope,
}

impl Simple<'_> {
    /// Pushes the value of `x`, or else changes nothing.
    #[inline(always)]
    pub fn give(&self, temps: &mut Stacks<Value>, x: NodeId, env: &Env) -> Option<()> {
        let given = self.value_of(x, env, temps.push_with(|| Value::Unit));
        if given.is_none() {
            temps.discard_top(1);
        }
        given
    }

    /// Fills `out` with the operand's value. If that fails, `out` is as it was.
    #[inline(always)]
    pub fn value(&self, operand: &Operand, env: &Env, out: &mut Value) -> Option<()> {
        match &operand.form {
            Form::Word(n) => out.fill(Value::Int((*n).into())),
            Form::Name(name, position) => match self.find(*name, position, env)? {
                Found::Value(Value::Slot(_) | Value::Delayed(..)) => {
                    return self.slot(*name, env, out);
                }
                Found::Value(value) => out.fill_from(value),
                Found::Closure(fun, env) => out.fill(Value::Fun(fun, env.clone())),
            },
            Form::Other => return self.value_of(operand.node, env, out),
        }
        Some(())
    }

    /// As `value`, but a name's value is only borrowed.
    #[inline(always)]
    pub fn with<R>(
        &self,
        operand: &Operand,
        env: &Env,
        look: impl FnOnce(&Value) -> Option<R>,
    ) -> Option<R> {
        let mut made = ManuallyDrop::new(Value::Unit);
        let result = look(match &operand.form {
            Form::Name(name, position)
                if let Found::Value(value) = self.find(*name, position, env)?
                    && !matches!(value, Value::Slot(_) | Value::Delayed(..)) =>
            {
                value
            }
            _ => {
                self.value_of(operand.node, env, &mut made)?;
                &made
            }
        });
        if !made.owns_nothing() {
            *made = Value::Unit;
        }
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
        self.part_of_value(operand.node, env, |value| {
            if let Value::Bool(holds) = value { Some(*holds) } else { None }
        })
    }

    #[inline(never)]
    pub fn value_of(&self, x: NodeId, env: &Env, out: &mut Value) -> Option<()> {
        let code = self.table.code(x);
        match (&code.kind, &*code.operands) {
            (
                Kind::Operation(operation @ (Operation::Exact(_) | Operation::Wrapping(_))),
                [a, b],
            ) => {
                out.fill(Value::Int(operation.on_words(self.word(a, env)?, self.word(b, env)?)?));
            }
            (Kind::Leaf, [only]) => self.value(only, env, out)?,
            (Kind::Constant(value), _) => out.fill_from(value),
            (Kind::Build(label), parts) => {
                out.fill(Value::Compound(self.build(*label, parts, env)?))
            }
            (Kind::Operation(Operation::Floats(_)), _) => {
                out.fill(Value::Float(self.float(x, env)?))
            }
            (
                Kind::Operation(Operation::Field(label)),
                [Operand { form: Form::Name(name, position), .. }],
            ) if let Found::Value(record @ Value::Compound(_)) =
                self.find(*name, position, env)? =>
            {
                out.fill_from(data::field(self.tree, record, *label).ok()?);
            }
            (Kind::Operation(operation), [a]) => self.unary(*operation, a, env, out)?,
            (Kind::Operation(operation), [a, b]) => self.binary(*operation, [a, b], env, out)?,
            (Kind::Closure { .. }, _) if self.closure_scope == Scope::Static => {
                out.fill(Value::Fun(x, env.captured()))
            }
            _ => return None,
        }
        Some(())
    }

    #[inline(never)]
    fn build(&self, label: Label, parts: &[Operand], env: &Env) -> Option<Compound<Env>> {
        Compound::try_fill(
            label,
            parts.len(),
            #[inline(always)]
            |at, out| {
                self.value(&parts[at], env, out)?;
                out.check_bound().ok()
            },
        )
    }

    #[inline(never)]
    fn unary(&self, operation: Operation, a: &Operand, env: &Env, out: &mut Value) -> Option<()> {
        self.with(
            a,
            env,
            #[inline(always)]
            |a| operation.unary(self.tree, a, out),
        )
    }

    #[inline(never)]
    fn binary(
        &self,
        operation: Operation,
        [a, b]: [&Operand; 2],
        env: &Env,
        out: &mut Value,
    ) -> Option<()> {
        self.with(
            a,
            env,
            #[inline(always)]
            |a| {
                self.with(
                    b,
                    env,
                    #[inline(always)]
                    |b| operation.binary(self.tree, a, b, out),
                )
            },
        )
    }

    #[inline(always)]
    fn word(&self, operand: &Operand, env: &Env) -> Option<i64> {
        match self.word_if_leaf(operand, env) {
            None => self.part_of_value(operand.node, env, |value| {
                if let Value::Int(n) = value { Some(*n) } else { None }
            }),
            word => word,
        }
    }

    /// A small integer that is as simple as `n` or `n - 1`.
    #[inline(always)]
    pub fn quick_word(&self, operand: &Operand, env: &Env) -> Option<i64> {
        let Form::Other = operand.form else { return self.word_if_leaf(operand, env) };
        let code = self.table.code(operand.node);
        let (Kind::Operation(operation), [a, b]) = (&code.kind, &*code.operands) else {
            return None;
        };
        operation.on_words(self.word_if_leaf(a, env)?, self.word_if_leaf(b, env)?)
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

    fn float(&self, x: NodeId, env: &Env) -> Option<f64> {
        let code = self.table.code(x);
        let number = |value: &Value| if let Value::Float(x) = value { Some(*x) } else { None };
        match (&code.kind, &*code.operands) {
            (Kind::Operation(Operation::Floats(primitive)), [a, b]) => {
                on_floats(*primitive, self.float(a.node, env)?, self.float(b.node, env)?)
            }
            (Kind::Constant(value), _) => number(value),
            (Kind::Leaf, [name]) => self.with(name, env, number),
            (Kind::Operation(Operation::Part(field)), [record]) => {
                self.with(record, env, |record| {
                    match data::part(self.tree, record, *field).ok()? {
                        Value::Slot(slot) => slot.inspect(number),
                        part => number(part),
                    }
                })
            }
            _ => self.part_of_value(x, env, number),
        }
    }

    #[inline(never)]
    fn part_of_value<R>(
        &self,
        x: NodeId,
        env: &Env,
        part: impl FnOnce(&Value) -> Option<R>,
    ) -> Option<R> {
        let mut value = Value::Unit;
        self.value_of(x, env, &mut value)?;
        let part = part(&value);
        value.discard();
        part
    }

    /// A name that is bound to a slot gives what that holds, once it holds a value.
    #[inline(never)]
    fn slot(&self, name: Symbol, env: &Env, out: &mut Value) -> Option<()> {
        let content = env.lookup(name)?.content();
        (!matches!(content, Value::Delayed(..) | Value::Unset)).then(|| out.fill(content))
    }

    /// Under static scope, the environments in which one `Den` is reached all have the same shape.
    #[inline(always)]
    pub fn find<'e>(
        &self,
        name: Symbol,
        position: &Cell<Position>,
        env: &'e Env,
    ) -> Option<Found<'e>> {
        match env.find_at(name, position.get()) {
            None => self.search(name, position, env),
            found => found,
        }
    }

    #[cold]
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
