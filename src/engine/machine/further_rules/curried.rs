//! The rules for OCaml's calls, whose arguments may be fewer or more than the parameters.

use crate::engine::machine::Labelled::Expr2Again;
use crate::engine::machine::{Machine, Stage, Value, Values};
use crate::runtime::curry::{self, Curried};
use crate::runtime::{Env, Fault, Scope};
use crate::syntax::{NodeId, Symbol};

impl Machine<'_> {
    /// With as many arguments as parameters, this is the lecture's `applyfun` and `newframes`.
    pub(in crate::engine::machine) fn apply_curried(
        &mut self,
        x: NodeId,
        function: Value,
        args: Values,
    ) -> Result<(), Fault> {
        let mut call = Curried::new(self.tree, function, args)?;
        if let Some(at) = call.next_suspension().filter(|_| self.tree.is_library(call.fun)) {
            let suspension = std::mem::replace(&mut call.args[at], Value::Unset);
            self.give(call.into_partial());
            self.cstack.push(Expr2Again(Stage::Argument, x));
            return self.force(x, suspension);
        }
        if call.is_partial() {
            self.give(call.into_partial());
            return Ok(());
        }
        let rest = call.split_off_rest();
        if !rest.is_empty() {
            self.give(curry::partial(Value::Unset, rest));
            self.cstack.push(Expr2Again(Stage::Rest, x));
        }
        let outer = self.scope_of_call(x, call.fun, call.env);
        self.newframes(x, call.body, self.bindlist(outer, call.params, call.args));
        Ok(())
    }

    /// The call on top of `tempvalstack` lacks its function or one argument, and `value` is that.
    pub(super) fn complete_call(&mut self, x: NodeId, value: Value) -> Result<(), Fault> {
        let Value::Compound(call) = self.take() else {
            unreachable!("`apply_curried` has left it")
        };
        let fill =
            |part: &Value| if let Value::Unset = part { value.clone() } else { part.clone() };
        let mut parts: Values = call.values().iter().map(fill).collect();
        self.apply_curried(x, parts.remove(0), parts)
    }

    /// What the parameters extend. Under dynamic scope that is the environment of the program's
    /// latest call, which passes through the library's calls under a hidden name.
    fn scope_of_call(&self, x: NodeId, fun: NodeId, closure_env: Env) -> Env {
        if self.rules.chosen.scope == Scope::Static {
            return closure_env;
        }
        let passed_on = other_scope(self.env()).filter(|_| self.tree.is_library(x));
        let dynamic = passed_on.unwrap_or_else(|| self.env().clone());
        let (own, other) =
            if self.tree.is_library(fun) { (closure_env, dynamic) } else { (dynamic, closure_env) };
        own.bind(Symbol::OTHER_SCOPE, Value::Delayed(x, other))
    }

    /// Even under dynamic scope, a module's member is found where the function was made.
    pub(in crate::engine::machine) fn lookup_statically(&self, name: Symbol) -> Option<Value> {
        self.tree.visibility(name)?;
        std::iter::successors(other_scope(self.env()), other_scope).find_map(|env| env.lookup(name))
    }
}

fn other_scope(env: &Env) -> Option<Env> {
    if let Value::Delayed(_, other) = env.lookup(Symbol::OTHER_SCOPE)? { Some(other) } else { None }
}
