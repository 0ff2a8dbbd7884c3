//! A recursive evaluator of the whole language, which can be given one flaw.

mod data;

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use tristack::view::{BinaryOp, Construct, ShortCircuit, Subterm, UnaryOp};
use tristack::{
    ErrorKind, Evaluator, Host, Notation, Options, Order, Outcome, Passing, Scope, Term,
};

use super::operators::{self, Ended, Fuel, Scalar};

pub struct WithEnvironments(pub Option<Flaw>);

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    DynamicScope,
    SwappedOrder,
    ForgetfulNeed,
    RecHidesParameter,
    WrappingIntegers,
    /// A `Let` in a loop overwrites what it bound in the turn before.
    SharedSlot,
    /// Each `match` of a lazy list evaluates its parts again.
    ForgetfulLazyList,
}

#[derive(Clone)]
enum Value<'t> {
    Scalar(Scalar),
    Closure(Rc<Closure<'t>>),
    Cell(Rc<RefCell<Value<'t>>>),
    Data(Rc<data::Data<'t>>),
}

struct Closure<'t> {
    own_name: Option<&'t str>,
    params: Vec<&'t str>,
    body: Subterm<'t>,
    env: Env<'t>,
}

#[derive(Clone)]
enum Binding<'t> {
    Ready(Value<'t>),
    Suspended(Subterm<'t>, Env<'t>),
    Unset,
}

type Slot<'t> = Rc<RefCell<Binding<'t>>>;
type Env<'t> = HashMap<&'t str, Slot<'t>>;

struct Run<'t, 'r> {
    flaw: Option<Flaw>,
    options: &'r Options,
    notation: Notation,
    host: &'r mut dyn Host,
    fuel: Fuel,
    /// Inside a loop, the slot of each name that it has declared.
    loop_slots: Option<Env<'t>>,
}

impl Evaluator for WithEnvironments {
    fn name(&self) -> &str {
        "environments"
    }

    fn evaluate(&self, term: &Term, options: &Options, host: &mut dyn Host) -> Outcome {
        let (notation, fuel) = (term.notation(), Fuel::new(options));
        let mut run = Run { flaw: self.0, options, notation, host, fuel, loop_slots: None };
        operators::outcome(run.eval(term.root(), &Env::new()).and_then(|value| value.answer()))
    }
}

impl<'t> Run<'t, '_> {
    fn eval(&mut self, term: Subterm<'t>, env: &Env<'t>) -> Ended<Value<'t>> {
        self.fuel.enter()?;
        let value = match term.construct() {
            Construct::Eint(n) => Scalar::literal(&n).map(Value::Scalar),
            Construct::Ebool(b) => Ok(Value::Scalar(Scalar::Bool(b))),
            Construct::Den(name) => self.look_up(name, env),
            Construct::Unary(op, a) => self.unary(op, a, env),
            Construct::Binary(op, a, b) => self.binary(op, a, b, env),
            Construct::ShortCircuit(op, a, b) => self.short_circuit(op, a, b, env),
            Construct::Ifthenelse(guard, then, otherwise) => {
                let holds = self.guard(guard, env)?;
                self.eval(if holds { then } else { otherwise }, env)
            }
            Construct::Let(name, value, body) => self.declare(name, value, body, env),
            Construct::Fun(..) => closure(None, term, env),
            Construct::Rec(name, fun) => closure(Some(name), fun, env),
            Construct::Appl(callee, args) => self.call(callee, &args, env),
            Construct::Declrec(bindings, body) => self.declrec(&bindings, body, env),
            Construct::Seq(a, b) => self.eval(a, env).and_then(|_| self.eval(b, env)),
            Construct::While(guard, body) => self.repeat(guard, body, env),
            _ => self.eval_data(term, env),
        };
        self.fuel.leave();
        value
    }

    fn has(&self, flaw: Flaw) -> bool {
        self.flaw == Some(flaw)
    }

    fn look_up(&mut self, name: &str, env: &Env<'t>) -> Ended<Value<'t>> {
        match env.get(name).map(|slot| slot.borrow().clone()) {
            Some(Binding::Ready(value)) => Ok(value),
            Some(Binding::Suspended(argument, callers)) => {
                let value = self.eval(argument, &callers)?;
                if self.options.passing == Passing::Need && !self.has(Flaw::ForgetfulNeed) {
                    if let Binding::Ready(first) = &*env[name].borrow() {
                        return Ok(first.clone());
                    }
                    env[name].replace(Binding::Ready(value.clone()));
                }
                Ok(value)
            }
            None if self.notation == Notation::Term => Ok(Value::Scalar(Scalar::Unbound)),
            None | Some(Binding::Unset) => Err(ErrorKind::Unbound),
        }
    }

    /// The values as they are written, whatever the order of evaluation.
    fn operands(&mut self, terms: &[Subterm<'t>], env: &Env<'t>) -> Ended<Vec<Value<'t>>> {
        let is_left = self.options.order_for(self.notation) == Order::Left;
        if is_left != self.has(Flaw::SwappedOrder) {
            return terms.iter().map(|&term| self.eval(term, env)).collect();
        }
        let reversed: Ended<Vec<_>> =
            terms.iter().rev().map(|&term| self.eval(term, env)).collect();
        Ok(reversed?.into_iter().rev().collect())
    }

    fn unary(&mut self, op: UnaryOp, a: Subterm<'t>, env: &Env<'t>) -> Ended<Value<'t>> {
        match (op, self.eval(a, env)?) {
            (UnaryOp::New, a) => Ok(Value::Cell(Rc::new(RefCell::new(a)))),
            (UnaryOp::Deref, Value::Cell(cell)) => Ok(cell.borrow().clone()),
            (UnaryOp::Print, a) => {
                self.host.print(&a.answer()?.to_string());
                Ok(a)
            }
            (_, a) => operators::unary(op, a.scalar()).map(Value::Scalar),
        }
    }

    fn binary(
        &mut self,
        op: BinaryOp,
        a: Subterm<'t>,
        b: Subterm<'t>,
        env: &Env<'t>,
    ) -> Ended<Value<'t>> {
        let values = self.operands(&[a, b], env)?;
        if let (BinaryOp::Assign, Value::Cell(cell)) = (op, &values[0]) {
            cell.replace(values[1].clone());
            return Ok(values[1].clone());
        }
        if let Some(value) = data::binary(op, &values, self.notation != Notation::Term)? {
            return Ok(value);
        }
        Ok(Value::Scalar(match operators::binary(op, values[0].scalar(), values[1].scalar())? {
            Scalar::Int(n) if self.has(Flaw::WrappingIntegers) => Scalar::Int((n as i64).into()),
            exact => exact,
        }))
    }

    fn short_circuit(
        &mut self,
        op: ShortCircuit,
        a: Subterm<'t>,
        b: Subterm<'t>,
        env: &Env<'t>,
    ) -> Ended<Value<'t>> {
        let mut boolean = |term| match self.eval(term, env)?.scalar() {
            Scalar::Bool(b) => Ok(b),
            other => Err(other.misfit()),
        };
        let result = match op {
            ShortCircuit::AndAlso => boolean(a)? && boolean(b)?,
            _ => boolean(a)? || boolean(b)?,
        };
        Ok(Value::Scalar(Scalar::Bool(result)))
    }

    fn guard(&mut self, term: Subterm<'t>, env: &Env<'t>) -> Ended<bool> {
        match self.eval(term, env)?.scalar() {
            Scalar::Bool(b) => Ok(b),
            Scalar::Int(n) if self.notation != Notation::Term => Ok(n != 0),
            other => Err(other.misfit()),
        }
    }

    fn repeat(&mut self, guard: Subterm<'t>, body: Subterm<'t>, env: &Env<'t>) -> Ended<Value<'t>> {
        let outer = self.loop_slots.replace(Env::new());
        while self.guard(guard, env)? {
            self.eval(body, env)?;
        }
        self.loop_slots = outer;
        Ok(Value::Scalar(Scalar::Bool(false)))
    }

    fn declare(
        &mut self,
        name: &'t str,
        value: Subterm<'t>,
        body: Subterm<'t>,
        env: &Env<'t>,
    ) -> Ended<Value<'t>> {
        let binding = Binding::Ready(self.eval(value, env)?);
        let mut own = slot(binding.clone());
        if self.has(Flaw::SharedSlot)
            && let Some(slots) = &mut self.loop_slots
        {
            own = Rc::clone(slots.entry(name).or_insert(own));
            own.replace(binding);
        }
        let mut inner = env.clone();
        inner.insert(name, own);
        self.eval(body, &inner)
    }

    fn declrec(
        &mut self,
        bindings: &[(&'t str, Subterm<'t>)],
        body: Subterm<'t>,
        env: &Env<'t>,
    ) -> Ended<Value<'t>> {
        let mut inner = env.clone();
        inner.extend(bindings.iter().map(|&(name, _)| (name, slot(Binding::Unset))));
        for &(name, right_side) in bindings {
            inner[name].replace(Binding::Ready(self.eval(right_side, &inner)?));
        }
        self.eval(body, &inner)
    }

    fn call(
        &mut self,
        callee: Subterm<'t>,
        args: &[Subterm<'t>],
        env: &Env<'t>,
    ) -> Ended<Value<'t>> {
        let (function, args): (Value, Vec<Binding>) = if self.options.passing == Passing::Value {
            let mut values = self.operands(&[&[callee], args].concat(), env)?;
            (values.remove(0), values.into_iter().map(Binding::Ready).collect())
        } else {
            let suspended = args.iter().map(|&arg| Binding::Suspended(arg, env.clone()));
            (self.eval(callee, env)?, suspended.collect())
        };
        let Value::Closure(closure) = &function else { return Err(function.scalar().misfit()) };
        if closure.params.len() != args.len() {
            return Err(ErrorKind::Arity);
        }
        let is_static = self.options.scope == Scope::Static && !self.has(Flaw::DynamicScope);
        let own = (closure.own_name.filter(|_| is_static))
            .map(|name| (name, slot(Binding::Ready(function.clone()))));
        let mut inner = if is_static { closure.env.clone() } else { env.clone() };
        inner.extend(own.clone());
        inner.extend(closure.params.iter().copied().zip(args.into_iter().map(slot)));
        inner.extend(own.filter(|_| self.has(Flaw::RecHidesParameter)));
        self.eval(closure.body, &inner)
    }
}

fn closure<'t>(own_name: Option<&'t str>, fun: Subterm<'t>, env: &Env<'t>) -> Ended<Value<'t>> {
    let Construct::Fun(params, body) = fun.construct() else { return Err(ErrorKind::Type) };
    Ok(Value::Closure(Rc::new(Closure { own_name, params, body, env: env.clone() })))
}

fn slot(binding: Binding<'_>) -> Slot<'_> {
    Rc::new(RefCell::new(binding))
}

impl Value<'_> {
    fn scalar(&self) -> Scalar {
        match self {
            Value::Scalar(scalar) => *scalar,
            Value::Closure(_) => Scalar::Function,
            Value::Cell(_) => Scalar::Cell,
            Value::Data(_) => Scalar::Data,
        }
    }
}
