//! Calls on small integers, of a function that begins like `if n < 2 then n else …`.
//!
//! Half of such a recursion's calls are base cases, and those need not even an environment.

use super::arms::Entered;
use super::operation::{Operation, holds};
use super::simple::Simple;
use super::table::{Code, Form, Kind, Operand, Table};
use super::{Fuel, Next};
use crate::engine::machine::{Machine, Value};
use crate::runtime::{Found, Scope};
use crate::syntax::{NodeId, Symbol};

const MAX_PARAMS: usize = 4;

/// How a function begins: it compares two numbers, and one branch is just a number.
pub struct BaseCase {
    compared: [Number; 2],
    true_when: u8,
    is_first_branch: bool,
    result: Number,
    other_branch: NodeId,
    /// Those of the `Ifthenelse` and its guard.
    steps: u8,
}

#[derive(Clone, Copy)]
enum Number {
    Param(u8),
    Word(i32),
}

impl BaseCase {
    pub fn of(table: &Table, params: &[Symbol], body: NodeId) -> Option<BaseCase> {
        let code =
            Some(table.code(body)).filter(|code| code.steps > 0 && params.len() <= MAX_PARAMS)?;
        let (&Kind::Choice { then, otherwise }, [guard]) = (&code.kind, &*code.operands) else {
            return None;
        };
        let guard = table.code(guard.node);
        let (&Kind::Operation(Operation::Comparison { true_when, .. }), [a, b]) =
            (&guard.kind, &*guard.operands)
        else {
            return None;
        };
        let number = |operand: &Operand| match operand.form {
            Form::Word(n) => Some(Number::Word(n)),
            Form::Name(name, _) => {
                Some(Number::Param(params.iter().rposition(|&it| it == name)? as u8))
            }
            Form::Other => None,
        };
        let branch = |x: NodeId| match table.code(x) {
            Code { kind: Kind::Leaf, operands, .. } => number(&operands[0]),
            _ => None,
        };
        let is_first_branch = branch(then).is_some();
        let (result, other_branch) =
            if is_first_branch { (branch(then)?, otherwise) } else { (branch(otherwise)?, then) };
        Some(BaseCase {
            compared: [number(a)?, number(b)?],
            true_when,
            is_first_branch,
            result,
            other_branch,
            steps: code.steps,
        })
    }
}

impl Number {
    #[inline(always)]
    fn among(self, args: &[i64; MAX_PARAMS]) -> i64 {
        match self {
            Number::Param(at) => args[usize::from(at) % MAX_PARAMS],
            Number::Word(n) => n.into(),
        }
    }
}

impl Machine<'_> {
    /// All the steps of the call `x` up to its function's first branch, or to its end in a base case.
    #[inline(always)]
    pub(super) fn call_on_words(
        &mut self,
        x: NodeId,
        code: &Code,
        simple: &Simple,
        fuel: &mut Fuel,
    ) -> Option<Next> {
        let [Operand { form: Form::Name(name, position), .. }, args @ ..] = &*code.operands else {
            return None;
        };
        let env = self.envstack.last()?;
        let (fun, closure_env) = match simple.find(*name, position, env)? {
            Found::Closure(fun, env) => (fun, env),
            Found::Value(Value::Fun(fun, env)) => (*fun, env),
            Found::Value(_) => return None,
        };
        let Kind::Closure { params, base_case: Some(base), .. } = &simple.table.code(fun).kind
        else {
            return None;
        };
        // Only the rules end a run.
        if params.len() != args.len() || self.envstack.len() == 1 {
            return None;
        }
        let mut words = [0; MAX_PARAMS];
        for (word, arg) in words.iter_mut().zip(args) {
            *word = simple.quick_word(arg, env)?;
        }
        let steps = u64::from(code.steps) + u64::from(base.steps);
        let [a, b] = base.compared;
        if holds(base.true_when, a.among(&words).cmp(&b.among(&words))) != base.is_first_branch {
            let outer = if self.rules.chosen.scope == Scope::Static { closure_env } else { env };
            let env = outer.try_bindlist(
                params,
                #[inline(always)]
                |at, out| {
                    out.fill(Value::Int(words[at % MAX_PARAMS]));
                    Some(())
                },
            )?;
            fuel.spend(steps)?;
            return Some(Next::Enter(x, Entered { body: base.other_branch, env, steps: 0 }));
        }
        // The result takes two steps, and returning it one.
        fuel.spend(steps + 3)?;
        let result = base.result.among(&words);
        self.tempvalstack.push_with(|| Value::Int(result));
        match self.can_reuse_frame(x) {
            true => self.return_value(),
            false => self.run.note_depth(self.envstack.len() + 1),
        }
        Some(Next::Whatever)
    }
}
