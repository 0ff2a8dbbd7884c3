//! Several steps at once, for a run that nobody watches.
//!
//! Most steps only push what the next few will pop. A shortcut skips that traffic, and leaves the
//! machine in exactly the state that those steps would, with the same count. It never fails: where
//! a step might, it stops short, and the rules take over. Nothing here adds to the semantics.

use super::Labelled::{Expr1, Expr2};
use super::{Machine, Value};
use crate::runtime::{Env, Found, Order, Passing, Scope, operators};
use crate::syntax::{Binders, List, Node, NodeId, UnaryOp};

/// Calls with more arguments are left to the rules, which check the memory after each.
const MAX_ARGS: usize = 8;

/// The steps of a leaf, and of an operator on one leaf and on two.
const LEAF: u64 = 2;
const UNARY: u64 = 2 + LEAF;
const BINARY: u64 = 2 + 2 * LEAF;

/// No shortcut is longer than this.
const LONGEST: u64 = 2 + LEAF + MAX_ARGS as u64 * BINARY;

impl Machine<'_> {
    /// Takes shortcuts for as long as there is one, without passing `last_step` or a limit.
    #[inline(never)]
    pub(super) fn take_shortcuts(&mut self, last_step: u64) {
        let last_step = last_step.min(self.options.max_steps.unwrap_or(u64::MAX));
        let horizon = self.budget.next_checkpoint().min(last_step.saturating_sub(LONGEST));
        // Under a lower limit than this, even arithmetic on words may fail.
        let horizon = if self.budget.max_int_bits >= 64 { horizon } else { 0 };
        while self.budget.steps < horizon {
            let mut next = match self.cstack.pop_in_frame() {
                Some(Expr1(x)) => Some(x),
                Some(Expr2(x)) if self.finish_arithmetic(x).is_some() => None,
                Some(Expr2(x)) if let Some(body) = self.finish_call(x) => Some(body),
                Some(other) => return self.cstack.push(other),
                None if self.envstack.len() == 1 => return,
                None => {
                    self.return_value();
                    self.budget.steps += 1;
                    None
                }
            };
            while let Some(x) = next {
                if self.budget.steps >= horizon {
                    return self.cstack.push(Expr1(x));
                }
                next = self.start(x);
            }
        }
    }

    /// Goes on from `Expr1(x)`, which has been popped. If that would leave an `Expr1` on top, this
    /// gives its construct instead of pushing it.
    #[inline(always)]
    fn start(&mut self, x: NodeId) -> Option<NodeId> {
        match self.tree[x] {
            Node::Ifthenelse { guard, then, otherwise, .. }
                if let Some((holds, steps)) = self.simple_test(guard) =>
            {
                self.budget.steps += 2 + steps;
                Some(if holds { then } else { otherwise })
            }
            Node::Appl { callee, args } if let Some(body) = self.simple_call(x, callee, args) => {
                Some(body)
            }
            Node::Eint(_) | Node::Den(..) | Node::Binary(..)
                if let Some((n, steps)) = self.simple_word(x) =>
            {
                self.budget.steps += steps;
                self.give(Value::Int(n));
                None
            }
            Node::Den(name, _) if let Some((fun, env)) = function(self.env().find(name)) => {
                self.give(Value::Fun(fun, env.clone()));
                self.budget.steps += LEAF;
                None
            }
            Node::Binary(_, a, b) => {
                let (first, second) = self.as_written(a, b);
                self.budget.steps += 1;
                self.cstack.extend([Expr2(x), Expr1(second)]);
                Some(first)
            }
            _ => {
                self.budget.steps += 1;
                self.expr1(x);
                None
            }
        }
    }

    /// The `Expr2` step of an operator on two words.
    #[inline(always)]
    fn finish_arithmetic(&mut self, x: NodeId) -> Option<()> {
        let Node::Binary(op, ..) = self.tree[x] else { return None };
        let [.., Value::Int(earlier), Value::Int(later)] = *self.tempvalstack.items() else {
            return None;
        };
        let (a, b) = self.as_written(earlier, later);
        let value = operators::on_words(op, a, b)?;
        // Words own nothing, so there is nothing to drop.
        std::mem::forget((self.take(), self.take()));
        self.give(value);
        self.budget.steps += 1;
        Some(())
    }

    /// The `Expr2` step of a call by value. Gives the body.
    #[inline(always)]
    fn finish_call(&mut self, x: NodeId) -> Option<NodeId> {
        let Node::Appl { args, .. } = self.tree[x] else { return None };
        let temps = self.tempvalstack.items();
        let parts = &temps[temps.len().checked_sub(args.len() + 1)?..];
        let part = |n: usize| &parts[if self.order == Order::Left { n } else { args.len() - n }];
        let (fun, closure_env) = function(Some(Found::Value(part(0))))?;
        let (params, body, mut env) = self.prepare_call(fun, closure_env, args)?;
        for (param, n) in params.iter().zip(1..) {
            env = match *part(n) {
                Value::Int(word) => self.pool.bind_word(env, self.tree[param].name, word),
                ref value => env.bind(self.tree[param].name, value.clone()),
            };
        }
        self.tempvalstack.discard_top(args.len() + 1);
        self.open_frame(x, env);
        self.budget.steps += 1;
        Some(body)
    }

    /// All the steps of a call of a name on simple words. Gives the body.
    #[inline(always)]
    fn simple_call(&mut self, x: NodeId, callee: NodeId, args: List) -> Option<NodeId> {
        let tree = self.tree;
        let Node::Den(name, _) = tree[callee] else { return None };
        let (mut words, mut steps) = ([0; MAX_ARGS], 2 + LEAF);
        // From the last, which is the likeliest not to be simple.
        for (word, &arg) in words.iter_mut().zip(&tree[args]).rev() {
            let (n, arg_steps) = self.simple_word(arg)?;
            (*word, steps) = (n, steps + arg_steps);
        }
        let (fun, closure_env) = function(self.env().find(name))?;
        let (params, body, mut env) = self.prepare_call(fun, closure_env, args)?;
        for (param, &word) in params.iter().zip(&words) {
            env = self.pool.bind_word(env, tree[param].name, word);
        }
        self.open_frame(x, env);
        self.budget.steps += steps;
        Some(body)
    }

    /// The parameters, the body, and the environment to extend, if the call is in order.
    #[inline(always)]
    fn prepare_call(
        &self,
        fun: NodeId,
        closure_env: &Env,
        args: List,
    ) -> Option<(Binders, NodeId, Env)> {
        let Node::Fun { params, body } = self.tree[fun] else { return None };
        let is_in_order = params.len() == args.len() && args.len() <= MAX_ARGS;
        let outer = if self.options.scope == Scope::Static { closure_env } else { self.env() };
        (is_in_order && self.options.passing == Passing::Value)
            .then(|| (params, body, outer.clone()))
    }

    /// The value and the steps of a word, or of arithmetic on two.
    #[inline(always)]
    fn simple_word(&self, x: NodeId) -> Option<(i64, u64)> {
        match self.tree[x] {
            Node::Binary(op, a, b) => {
                Some((operators::word_arithmetic(op, self.word(a)?, self.word(b)?)?, BINARY))
            }
            _ => Some((self.word(x)?, LEAF)),
        }
    }

    #[inline(always)]
    fn simple_test(&self, guard: NodeId) -> Option<(bool, u64)> {
        match self.tree[guard] {
            Node::Binary(op, a, b) => {
                Some((operators::word_comparison(op, self.word(a)?, self.word(b)?)?, BINARY))
            }
            Node::Unary(UnaryOp::Iszero, a) => Some((self.word(a)? == 0, UNARY)),
            _ => None,
        }
    }

    /// A small literal, or a name that is bound to a small integer.
    #[inline(always)]
    fn word(&self, x: NodeId) -> Option<i64> {
        match self.tree[x] {
            Node::Eint(n) => Some(n),
            Node::Den(name, _) => self.env().find_word(name),
            _ => None,
        }
    }
}

#[inline(always)]
fn function(found: Option<Found<'_>>) -> Option<(NodeId, &Env)> {
    match found? {
        Found::Closure(fun, env) => Some((fun, env)),
        Found::Value(Value::Fun(fun, env)) => Some((*fun, env)),
        Found::Value(_) => None,
    }
}
