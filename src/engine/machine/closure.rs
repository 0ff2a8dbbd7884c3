//! Making functions and applying them. This is all that scope and passing change.

use super::{Machine, Value, Values};
use crate::runtime::{Cell, Env, Fault, Passing, Scope, operators};
use crate::syntax::{BinderId, Binders, List, NodeId};

impl Machine<'_> {
    /// The closure of `fun` over `env`. Under dynamic scope a function is its code alone.
    #[inline]
    pub(super) fn makefun(&self, fun: NodeId, env: &Env) -> Value {
        match self.run.closure_scope {
            Scope::Static => Value::Fun(fun, env.captured()),
            Scope::Dynamic => Value::Fun(fun, Env::default()),
        }
    }

    /// The closure of `fun` over the fixpoint of "`env`, with `name` bound to this closure".
    pub(super) fn makefunrec(
        &self,
        name: BinderId,
        fun: NodeId,
        env: &Env,
    ) -> Result<Value, Fault> {
        if !self.tree.is_fun(fun) {
            return Err(Fault::RecWithoutFun);
        }
        Ok(match self.run.closure_scope {
            Scope::Static => Value::Fun(fun, self.bind_functions(Binders::one(name), &[fun], env)),
            // The caller's environment has the name already, so recursion comes free.
            Scope::Dynamic => self.makefun(fun, env),
        })
    }

    /// The body of `function`, and the environment in which it runs on these arguments.
    pub(super) fn applyfun(&self, function: Value, args: Values) -> Result<(NodeId, Env), Fault> {
        let (params, body, closure_env) = operators::callee(self.tree, function, args.len())?;
        let outer = match self.rules.chosen.scope {
            Scope::Static => closure_env,
            Scope::Dynamic => self.env().clone(),
        };
        Ok((body, self.bindlist(outer, params, args)))
    }

    /// `env` with each name bound to its value.
    pub(super) fn bindlist(&self, env: Env, names: Binders, values: Values) -> Env {
        env.bindlist(names.iter().map(|binder| self.tree[binder].name).zip(values))
    }

    /// `env` with each name bound to its function, and every function able to see them all.
    pub(super) fn bind_functions(&self, names: Binders, funs: &[NodeId], env: &Env) -> Env {
        match self.run.closure_scope {
            Scope::Static => {
                let names = names.iter().map(|binder| self.tree[binder].name);
                env.clone().bind_fixpoint(names.zip(funs.iter().copied()))
            }
            Scope::Dynamic => {
                let functions = funs.iter().map(|&fun| self.makefun(fun, env));
                self.bindlist(env.clone(), names, functions.collect())
            }
        }
    }

    /// Takes the function of the call `x`, and its arguments. By name or by need, those have not
    /// been evaluated, and are suspended with the caller's environment.
    pub(super) fn take_call(&mut self, x: NodeId, args: List) -> (Value, Values) {
        let suspend = |&arg: &NodeId| Value::Delayed(arg, self.env().clone());
        let suspensions = self.tree[args].iter().map(suspend);
        let args = match self.rules_at(x).passing {
            Passing::Value => {
                let mut values = self.getargs(x, 1 + args.len());
                return (values.remove(0), values);
            }
            Passing::Name => suspensions.collect(),
            Passing::Need => suspensions.map(Cell::new).map(Value::Slot).collect(),
        };
        (self.take(), args)
    }
}
