//! The shortcuts that open frames: calls, `Let` and `Match`.

use super::arms::Entered;
use super::simple::Simple;
use super::table::{Code, Form, Kind};
use super::{Fuel, Next};
use crate::engine::machine::{Machine, Value};
use crate::runtime::{Env, Found, Label, Scope, TailCalls};
use crate::syntax::NodeId;

impl Machine<'_> {
    /// All the steps of a construct up to its body, if it opens a frame and its operands are simple.
    #[inline(always)]
    pub(super) fn open(&self, code: &Code, env: &Env, simple: &Simple) -> Option<Entered> {
        match (&code.kind, &*code.operands) {
            (Kind::Call { .. }, [callee, args @ ..]) => {
                let Form::Name(name, position) = &callee.form else { return None };
                let function = simple.find(*name, position, env)?;
                self.enter_function(
                    function,
                    args.len(),
                    env,
                    simple,
                    #[inline(always)]
                    |at, out| simple.value(&args[at], env, out),
                )
            }
            (Kind::Match(arms), [subject]) => simple.with(
                subject,
                env,
                #[inline(always)]
                |subject| arms.enter(simple, subject, env),
            ),
            (Kind::Let { name, body }, [value]) => {
                let env = env.try_bindlist(
                    &[*name],
                    #[inline(always)]
                    |_, out| simple.value(value, env, out),
                )?;
                Some(Entered { body: *body, env, steps: 0 })
            }
            _ => None,
        }
    }

    /// A call that gives a function just the arguments that it lacks.
    #[inline(always)]
    pub(super) fn enter_function(
        &self,
        function: Found,
        count: usize,
        caller_env: &Env,
        simple: &Simple,
        arg: impl Fn(usize, &mut Value) -> Option<()>,
    ) -> Option<Entered> {
        let (fun, closure_env, earlier) = match function {
            Found::Closure(fun, env) => (fun, env, &[][..]),
            Found::Value(Value::Fun(fun, env)) => (*fun, env, &[][..]),
            Found::Value(Value::Compound(partial)) if partial.label() == Label::Partial => {
                let [Value::Fun(fun, env), earlier @ ..] = partial.values() else { return None };
                (*fun, env, earlier)
            }
            Found::Value(_) => return None,
        };
        let Kind::Closure { params, body, .. } = &simple.table.code(fun).kind else { return None };
        if params.len() != earlier.len() + count {
            return None;
        }
        let outer = if self.rules.chosen.scope == Scope::Static { closure_env } else { caller_env };
        let env = outer.try_bindlist(
            params,
            #[inline(always)]
            |at, out| {
                let Some(given) = earlier.get(at) else { return arg(at - earlier.len(), out) };
                out.fill_from(given);
                Some(())
            },
        )?;
        Some(Entered { body: *body, env, steps: 0 })
    }

    /// The frame of `origin` is about to be pushed. First this follows the body for as long as it
    /// would leave that frame empty: through guards, arms and tail calls. A body that ends there
    /// never needs the frame.
    #[inline(always)]
    pub(super) fn descend(
        &mut self,
        mut origin: NodeId,
        entered: Entered,
        simple: &Simple,
        fuel: &mut Fuel,
    ) -> Next {
        let Entered { mut body, mut env, steps } = entered;
        let reuses = self.can_reuse_frame(origin);
        let depth = self.envstack.len() + usize::from(!reuses);
        // Guards had frames of their own.
        self.run.note_depth(if steps > 0 { self.envstack.len() + 1 } else { depth });
        loop {
            let code = simple.table.code(body);
            if code.steps == 0 || fuel.0 <= code.steps.into() {
                break;
            } else if let (Kind::Choice { then, otherwise }, [guard]) =
                (&code.kind, &*code.operands)
            {
                let Some(holds) = simple.truth(guard, &env) else { break };
                fuel.0 -= u64::from(code.steps);
                body = if holds { *then } else { *otherwise };
            } else if code.is_simple {
                // Only the rules end a run.
                if depth == 1 || simple.give(&mut self.tempvalstack, body, &env).is_none() {
                    break;
                }
                fuel.0 -= u64::from(code.steps) + 1;
                env.discard();
                if reuses {
                    self.return_value();
                }
                return Next::Whatever;
            } else if self.rules.chosen.tail_calls == TailCalls::Reuse
                && let Some(inner) = self.open(code, &env, simple)
                && fuel.spend(u64::from(code.steps) + inner.steps).is_some()
            {
                if let Kind::Call { is_own: true } = code.kind {
                    origin = body;
                } else if inner.steps > 0 {
                    self.run.note_depth(depth + 1);
                }
                body = inner.body;
                std::mem::replace(&mut env, inner.env).discard();
            } else {
                break;
            }
        }
        self.new_empty_frames(origin, env);
        Next::Begin(body)
    }
}
