//! The course's `sem`: the definition that the machine is checked against.
//!
//! It shares the primitive operators with the machine, and nothing else. Its environment is a plain
//! persistent map, and it really recurses.

mod ocaml;

use smallvec::smallvec;

use super::bookkeeping::{At, Bookkeeping, Evaluated, Failure, Operands, Watcher, lists_of};
use crate::memory::call_stack::with_room;
use crate::runtime::{
    Bytes, Cell, Context, Environment, Fault, Links, Map, Options, Outcome, Passing, Scope, Value,
    World, data, matching, operators,
};
use crate::syntax::{BinderId, Node, NodeId, Term, Tree};
pub use ocaml::RecursiveSession;

/// The most evaluations inside one another. A call of `n + sum(n - 1)` takes three.
pub const MAX_DEPTH: u32 = 500_000;

#[derive(Clone, Default)]
pub struct Env(pub Map<Value<Env>>);

pub fn run(term: &Term, options: &Options, watcher: &mut dyn Watcher<Env>) -> Outcome {
    let bookkeeping =
        Bookkeeping::new(World::new(options), term.notation, options, MAX_DEPTH, watcher);
    let mut evaluator = Recursive { tree: &term.tree, options, bookkeeping };
    let evaluated = evaluator.eval(term.root, &Env::default());
    evaluator.bookkeeping.finish(evaluated, Context::new(term, options))
}

struct Recursive<'t, 'w> {
    tree: &'t Tree,
    options: &'t Options,
    bookkeeping: Bookkeeping<'w, Env>,
}

impl Recursive<'_, '_> {
    fn sem(&mut self, e: NodeId, env: &Env) -> Evaluated<Env> {
        let (tree, budget) = (self.tree, &self.bookkeeping.world.budget);
        match tree[e] {
            Node::Eint(n) => operators::checked_word(n, budget).at(e),
            Node::BigEint(n) => operators::checked_integer(tree[n].clone(), budget).at(e),
            Node::Ebool(b) => Ok(Value::Bool(b)),
            Node::Den(name, notation) => {
                match env.0.get(name).cloned().or_else(|| self.lookup_statically(name, env)) {
                    Some(value) => self.force(e, value),
                    None => operators::unbound(e, notation).at(e),
                }
            }
            Node::Unary(op, a) => {
                self.eval(a, env).and_then(|a| self.bookkeeping.unary(tree, op, a).at(e))
            }
            Node::Binary(op, a, b) => self
                .eval_all(e, &[a, b], env)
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
                Scope::Dynamic if tree.is_ocaml() => Value::Fun(e, env.clone()),
                Scope::Dynamic => Value::Fun(e, Env::default()),
            }),
            Node::Appl { callee, args } => self.call(e, callee, &tree[args], env),
            Node::Declrec { parts, .. } => self.declrec(e, tree.declrec_parts(parts), env),
            Node::Seq(a, b) => self.eval(a, env).and_then(|_| self.eval(b, env)),
            Node::While { guard, body } => {
                while operators::loop_guard(tree, &self.eval(guard, env)?).at(e)? {
                    self.eval(body, env)?;
                }
                Ok(operators::after_loop(tree))
            }
            Node::Typedef { body, .. } => self.eval(body, env),
            Node::Unit { .. } => Ok(Value::Unit),
            Node::Estring(text) => Ok(Value::from_literal(tree.shared_text(text))),
            Node::Nil => Ok(Value::Nil),
            Node::Lazy(..) => Ok(Value::lazy(e, env.clone())),
            Node::Record { values, .. } => self.record(e, &tree[values], env),
            Node::Field(a, label) => {
                self.eval(a, env).and_then(|a| data::field(tree, &a, label).cloned().at(e))
            }
            Node::Variant(label, a) => self.eval(a, env).map(|a| data::variant(label, a)),
            Node::Match { subject, .. } => self.match_arms(e, subject, env),
            Node::Efloat(number) => Ok(Value::Float(number.get())),
            Node::Echar(c) => Ok(Value::Char(c)),
            Node::Ebytes(bytes) => Ok(Value::Bytes(Bytes::literal(tree.shared_bytes(bytes)))),
            Node::Primitive(primitive, operands) => {
                self.primitive(e, primitive, &tree[operands], env)
            }
            Node::Construct(constructor, parts) => {
                self.construct(e, constructor, &tree[parts], env)
            }
            Node::GetField(a, field) => self
                .eval(a, env)
                .and_then(|a| data::part(tree, &a, field).map(Value::content).at(e)),
            Node::SetField(a, field, b) => self.set_field(e, field, [a, b], env),
            Node::For { binder, parts, is_downward } => {
                self.count(e, binder, tree.for_parts(parts), is_downward, env)
            }
            Node::Try { body, .. } => self.handle(e, body, env),
            Node::Arm { .. } | Node::When { .. } => unreachable!("these are parts of a `Match`"),
        }
    }

    fn call(&mut self, e: NodeId, callee: NodeId, args: &[NodeId], env: &Env) -> Evaluated<Env> {
        let _lists = lists_of(args.len());
        let suspensions = args.iter().map(|&arg| Value::Delayed(arg, env.clone()));
        let (function, values): (_, Operands<Env>) =
            match self.bookkeeping.rules.at(self.tree, e).passing {
                Passing::Value => {
                    let mut values = self.eval_all(e, &self.tree.children(e), env)?;
                    (values.remove(0), values)
                }
                Passing::Name => (self.eval(callee, env)?, suspensions.collect()),
                Passing::Need => {
                    (self.eval(callee, env)?, suspensions.map(Cell::new).map(Value::Slot).collect())
                }
            };
        if self.tree.is_ocaml() {
            return self.apply_curried(e, function, values, env);
        }
        let (params, body, own_env) =
            operators::callee(self.tree, self.unroll(function), values.len()).at(e)?;
        let outer = if self.options.scope == Scope::Static { &own_env } else { env };
        self.eval_body(e, body, &self.bind(outer, params.iter().zip(values)))
    }

    fn eval_body(&mut self, call: NodeId, body: NodeId, env: &Env) -> Evaluated<Env> {
        self.bookkeeping.calls.push(call);
        let value = self.eval(body, env)?;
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
                Ok(self.bookkeeping.world.cells.keep_first(&slot, value))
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
            self.bookkeeping.world.cells.set(slot, value);
        }
        self.eval(body, &env)
    }

    fn record(&mut self, e: NodeId, fields: &[NodeId], env: &Env) -> Evaluated<Env> {
        let _lists = lists_of(fields.len());
        Ok(data::record(e, self.eval_all(e, fields, env)?.into_iter()))
    }

    fn match_arms(&mut self, e: NodeId, subject: NodeId, env: &Env) -> Evaluated<Env> {
        let subject = match self.eval(subject, env)? {
            Value::Lazy(list) => self.force_list(&list)?,
            value => value,
        };
        match self.choose_arm(e, &subject, false, env)? {
            Some((body, env)) => self.eval(body, &env),
            None => Err(Failure(matching::no_arm(self.tree, &subject), e)),
        }
    }

    /// The body of the first arm whose pattern fits and whose guard holds, and its environment.
    fn choose_arm(
        &mut self,
        e: NodeId,
        subject: &Value<Env>,
        was_raised: bool,
        env: &Env,
    ) -> Result<Option<(NodeId, Env)>, Failure> {
        let mut arms = self.tree.arms(e);
        while let Some(chosen) = matching::first_fit(self.tree, arms, subject, was_raised).at(e)? {
            let inner = self.bind(env, chosen.arm.binders.iter().zip(chosen.values));
            match chosen.arm.guard {
                Some(guard) if !operators::boolean(&self.eval(guard, &inner)?, 0).at(e)? => {
                    arms = matching::arms_after(arms, chosen.id);
                }
                _ => return Ok(Some((chosen.arm.body, inner))),
            }
        }
        Ok(None)
    }

    fn force_list(&mut self, list: &Cell<Env>) -> Evaluated<Env> {
        if let Value::Delayed(lazy, env) = list.get() {
            let mut parts = self.eval_all(lazy, &self.tree.children(lazy), &env)?;
            self.bookkeeping
                .world
                .cells
                .keep_first(list, data::cons(parts.remove(0), parts.remove(0)));
        }
        Ok(list.get())
    }

    fn eval_all(
        &mut self,
        e: NodeId,
        operands: &[NodeId],
        env: &Env,
    ) -> Result<Operands<Env>, Failure> {
        let mut values = smallvec![Value::Unset; operands.len()];
        for at in self.bookkeeping.in_order(self.tree, e, operands.len()) {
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
        self.bookkeeping.enter(self.tree, e, env, self.tree.bytes())?;
        let evaluated = with_room(|| self.sem(e, env)).ok_or(Failure(Fault::Memory, e))?;
        self.bookkeeping.leave(self.tree, evaluated)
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
        Links { outer: None, bindings: &[], map: Some(&self.0) }
    }
}
