//! The course's `sem`: the definition that the machine is checked against.
//!
//! It shares the primitive operators with the machine, and nothing else. Its environment is a plain
//! persistent map, and it really recurses.

use smallvec::smallvec;

use super::bookkeeping::{At, Bookkeeping, Evaluated, Failure, Operands, Watcher, lists_of};
use crate::memory::call_stack::with_room;
use crate::runtime::{
    Cell, Environment, Fault, Links, Map, Options, Outcome, Passing, Scope, Value, data, operators,
};
use crate::syntax::{BinderId, List, Node, NodeId, Notation, Term, Tree};

/// The most evaluations inside one another. A call of `n + sum(n - 1)` takes three.
pub const MAX_DEPTH: u32 = 500_000;

#[derive(Clone, Default)]
pub struct Env(pub Map<Value<Env>>);

pub fn run(term: &Term, options: &Options, watcher: &mut dyn Watcher<Env>) -> Outcome {
    let bookkeeping = Bookkeeping::new(term, options, MAX_DEPTH, watcher);
    let mut evaluator = Recursive { tree: &term.tree, options, bookkeeping };
    let evaluated = evaluator.eval(term.root, &Env::default());
    evaluator.bookkeeping.finish(evaluated, term, options)
}

struct Recursive<'t, 'w> {
    tree: &'t Tree,
    options: &'t Options,
    bookkeeping: Bookkeeping<'w, Env>,
}

impl Recursive<'_, '_> {
    fn sem(&mut self, e: NodeId, env: &Env) -> Evaluated<Env> {
        let (tree, budget) = (self.tree, &self.bookkeeping.budget);
        match tree[e] {
            Node::Eint(n) => operators::checked_word(n, budget).at(e),
            Node::BigEint(n) => operators::checked_integer(tree[n].clone(), budget).at(e),
            Node::Ebool(b) => Ok(Value::Bool(b)),
            Node::Den(name, notation) => match env.0.get(name) {
                Some(value) => self.force(e, value.clone()),
                None => operators::unbound(e, notation).at(e),
            },
            Node::Unary(op, a) => {
                self.eval(a, env).and_then(|a| self.bookkeeping.unary(tree, op, a).at(e))
            }
            Node::Binary(op, a, b) => self
                .eval_all(&[a, b], env)
                .and_then(|both| self.bookkeeping.binary(tree, op, both).at(e)),
            Node::ShortCircuit(op, a, b) => {
                match operators::boolean(&self.eval(a, env)?, 0).at(e)? {
                    left if left == op.deciding_value() => Ok(Value::Bool(left)),
                    _ => operators::boolean(&self.eval(b, env)?, 1).map(Value::Bool).at(e),
                }
            }
            Node::Ifthenelse { guard, then, otherwise, notation } => {
                let holds = operators::guard(&self.eval(guard, env)?, notation).at(e)?;
                self.eval(if holds { then } else { otherwise }, env)
            }
            Node::Let { binder, value, body } => {
                let value = self.eval(value, env)?;
                self.eval(body, &self.bind(env, [(binder, value)]))
            }
            Node::Rec { fun, .. } if !tree.is_fun(fun) => Err(Failure(Fault::RecWithoutFun, e)),
            Node::Rec { fun, .. } if self.options.scope == Scope::Dynamic => self.sem(fun, env),
            Node::Fun { .. } | Node::Rec { .. } => Ok(match self.options.scope {
                Scope::Static => Value::Fun(e, env.clone()),
                Scope::Dynamic => Value::Fun(e, Env::default()),
            }),
            Node::Appl { callee, args } => self.call(e, callee, &tree[args], env),
            Node::Declrec { parts, .. } => self.declrec(e, tree.declrec_parts(parts), env),
            Node::Seq(a, b) => self.eval(a, env).and_then(|_| self.eval(b, env)),
            Node::While { guard, body } => {
                while operators::guard(&self.eval(guard, env)?, Notation::Decl).at(e)? {
                    self.eval(body, env)?;
                }
                Ok(Value::Bool(false))
            }
            Node::Typedef { body, .. } => self.eval(body, env),
            Node::Unit { .. } => Ok(Value::Unit),
            Node::Estring(text) => Ok(Value::from_literal(tree.shared_text(text))),
            Node::Nil => Ok(Value::Nil),
            Node::Lazy(..) => Ok(Value::lazy(e, env.clone())),
            Node::Record { values, .. } => self.record(e, &tree[values], env),
            Node::Field(a, label) => {
                self.eval(a, env).and_then(|a| data::field(tree, &a, label).at(e))
            }
            Node::Variant(label, a) => self.eval(a, env).map(|a| data::variant(label, a)),
            Node::Match { subject, arms } => self.match_arms(e, subject, arms, env),
            crate::syntax::ocaml_only!() => unreachable!("no `Term` is in OCaml notation"),
            Node::Arm { .. } => unreachable!("a `Match` goes straight to its arm's body"),
        }
    }

    fn call(&mut self, e: NodeId, callee: NodeId, args: &[NodeId], env: &Env) -> Evaluated<Env> {
        let _lists = lists_of(args.len());
        let suspensions = args.iter().map(|&arg| Value::Delayed(arg, env.clone()));
        let (function, values): (_, Operands<Env>) = match self.options.passing {
            Passing::Value => {
                let mut values = self.eval_all(&self.tree.children(e), env)?;
                (values.remove(0), values)
            }
            Passing::Name => (self.eval(callee, env)?, suspensions.collect()),
            Passing::Need => {
                (self.eval(callee, env)?, suspensions.map(Cell::new).map(Value::Slot).collect())
            }
        };
        let (params, body, own_env) =
            operators::callee(self.tree, self.unroll(function), values.len()).at(e)?;
        let outer = if self.options.scope == Scope::Static { &own_env } else { env };
        let inner = self.bind(outer, params.iter().zip(values));
        self.bookkeeping.calls.push(e);
        let value = self.eval(body, &inner)?;
        self.bookkeeping.calls.pop();
        Ok(value)
    }

    /// One turn of the fixpoint: the closure of `Rec(f, fun)` is that of `fun`, with `f` bound to it.
    fn unroll(&self, function: Value<Env>) -> Value<Env> {
        match &function {
            Value::Fun(code, env) if let Node::Rec { binder, fun } = self.tree[*code] => {
                Value::Fun(fun, self.bind(env, [(binder, function.clone())]))
            }
            _ => function,
        }
    }

    /// The value of the name `den`, given what it is bound to.
    fn force(&mut self, den: NodeId, bound: Value<Env>) -> Evaluated<Env> {
        match bound {
            Value::Delayed(argument, env) => self.eval(argument, &env),
            Value::Slot(slot) => {
                let value = self.force(den, slot.get())?;
                self.bookkeeping.cells.set(&slot, value.clone());
                Ok(value)
            }
            Value::Unset => Err(Failure(Fault::TooEarly, den)),
            value => Ok(value),
        }
    }

    fn declrec(&mut self, e: NodeId, parts: (&[NodeId], NodeId), env: &Env) -> Evaluated<Env> {
        let (right_sides, body) = parts;
        let slots: Vec<_> = right_sides.iter().map(|_| Cell::new(Value::Unset)).collect();
        let values = slots.iter().cloned().map(Value::Slot);
        let env = self.bind(env, self.tree.binders(e).iter().zip(values));
        for (slot, &right_side) in slots.iter().zip(right_sides) {
            let value = self.eval(right_side, &env)?;
            self.bookkeeping.cells.set(slot, value);
        }
        self.eval(body, &env)
    }

    fn record(&mut self, e: NodeId, fields: &[NodeId], env: &Env) -> Evaluated<Env> {
        let _lists = lists_of(fields.len());
        Ok(data::record(e, self.eval_all(fields, env)?.into_boxed_slice()))
    }

    fn match_arms(&mut self, e: NodeId, subject: NodeId, arms: List, env: &Env) -> Evaluated<Env> {
        let subject = match self.eval(subject, env)? {
            Value::Lazy(list) => self.force_list(&list)?,
            value => value,
        };
        let chosen = data::choose_arm(self.tree, arms, &subject).at(e)?;
        self.eval(chosen.arm.body, &self.bind(env, chosen.bindings()))
    }

    fn force_list(&mut self, list: &Cell<Env>) -> Evaluated<Env> {
        if let Value::Delayed(lazy, env) = list.get() {
            let mut parts = self.eval_all(&self.tree.children(lazy), &env)?;
            self.bookkeeping.cells.set(list, data::cons(parts.remove(0), parts.remove(0)));
        }
        Ok(list.get())
    }

    fn eval_all(&mut self, operands: &[NodeId], env: &Env) -> Result<Operands<Env>, Failure> {
        let mut values = smallvec![Value::Unset; operands.len()];
        for at in self.bookkeeping.in_order(operands.len()) {
            values[at] = self.eval(operands[at], env)?;
        }
        Ok(values)
    }

    fn bind(&self, env: &Env, bindings: impl IntoIterator<Item = (BinderId, Value<Env>)>) -> Env {
        Env(env
            .0
            .clone()
            .with(bindings.into_iter().map(|(binder, value)| (self.tree[binder].name, value))))
    }

    /// `sem`, within the limits and on a stack that is large enough.
    fn eval(&mut self, e: NodeId, env: &Env) -> Evaluated<Env> {
        if self.bookkeeping.budget.is_due() {
            self.bookkeeping.cells.collect_if_due(&self.bookkeeping.budget);
        }
        self.bookkeeping.enter(self.tree, e, env, self.tree.bytes())?;
        let value = with_room(|| self.sem(e, env)).ok_or(Failure(Fault::Memory, e))??;
        Ok(self.bookkeeping.leave(self.tree, value))
    }
}

impl Environment for Env {
    fn identity(&self) -> usize {
        self.0.identity()
    }

    fn references(&self) -> usize {
        self.0.references()
    }

    fn links(&self) -> Links<'_, Env> {
        Links { outer: None, value: None, map: Some(&self.0) }
    }
}
