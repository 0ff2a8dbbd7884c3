//! Finds the ways into a loaded file: the calls that evaluate a program, or give its type.

use super::call::{self, Candidate, PROGRAM};
use super::exp::Exp;
use super::guess::{self, Corrections};
use super::interpreter::Interpreter;
use super::load::Loaded;
use super::reply::Gist;
use super::role::Role;
use super::toplevel::Obstacle;
use super::words::{INTEGER, mentions};
use crate::runtime::Scope;
use crate::syntax::text::ocaml::tokens;

/// Each candidate takes some compiling, and the evaluator is among the first few.
const MAX_CANDIDATES: usize = 8;
const EVAL_HELP: &str =
    "give the call with --eval, such as --eval 'fun e -> eval e (emptyenv Unbound)'";

pub struct Finder<'f, 's> {
    pub loaded: &'f mut Loaded<'s>,
    pub corrections: &'f Corrections,
}

impl<'s> Finder<'_, 's> {
    /// The first candidate that gives an integer for an integer. A type checker gives a type.
    pub fn evaluator(&mut self, scope: Scope) -> Result<Interpreter<'s>, Obstacle> {
        for candidate in self.candidates(scope).into_iter().take(MAX_CANDIDATES) {
            let must_add = !candidate.call.is_named_like_an_evaluator();
            if let Some(mut interpreter) = self.enter(candidate)?
                && gives_seven(&mut interpreter, must_add)
            {
                return Ok(interpreter);
            }
        }
        let usual = self.candidates(scope).into_iter().find(|own| own.call.has_usual_name());
        let usual = usual.filter(|usual| !usual.gives_types());
        let entered = usual.map(|candidate| self.enter(candidate)).transpose()?.flatten();
        entered.ok_or_else(|| self.why_none())
    }

    /// The call of `--eval`.
    pub fn given(&mut self, function: &str) -> Result<Interpreter<'s>, Obstacle> {
        let is_called = |name: &str| tokens(function).any(|token| token.text == name);
        let called = self.candidates(Scope::Static).into_iter().find(|c| is_called(&c.call.name));
        let passage = called.map_or(self.loaded.sources.passages.len(), |own| own.call.passage);
        let code = format!("let tristack_call =\n{function}\n");
        if let Some(objection) = self.loaded.attempt(&code, passage)? {
            return Err(match self.loaded.compile_error() {
                Some(obstacle) if self.loaded.lost_evaluator().is_some() => obstacle,
                _ => Obstacle::new("OCaml rejects the function of --eval").with_detail(&objection),
            });
        }
        let inventory = &mut self.loaded.inventory;
        let candidate = inventory.values.pop().and_then(|value| Candidate::of(&value, inventory));
        let entered = match candidate.filter(|candidate| candidate.call.environments.is_empty()) {
            Some(mut candidate) => {
                candidate.call.name = format!("({function})");
                self.enter(candidate)?
            }
            None => None,
        };
        let cause = "--eval needs a function that takes a program, and nothing else";
        entered.ok_or_else(|| Obstacle::new(cause).with_help(EVAL_HELP))
    }

    /// The evaluators that have code of their own, and do not just call the `main` one.
    pub fn other_evaluators(&mut self, main: &mut Interpreter<'s>) -> Vec<Interpreter<'s>> {
        let mut others: Vec<Interpreter> = Vec::new();
        for candidate in self.candidates(Scope::Static).into_iter().take(MAX_CANDIDATES) {
            if candidate.call.is_named_like_an_evaluator()
                && candidate.call.name != main.call.name
                && let Ok(Some(mut other)) = self.enter(candidate)
                && gives_seven(&mut other, true)
                && others.iter_mut().chain([&mut *main]).all(|known| is_apart(known, &mut other))
            {
                others.push(other);
            }
        }
        others
    }

    /// A function that gives the type of integers for an integer, and for a sum of them.
    pub fn type_checker(&mut self) -> Option<Interpreter<'s>> {
        let candidates = self.candidates(Scope::Static).into_iter().filter(Candidate::gives_types);
        candidates.take(MAX_CANDIDATES).find_map(|candidate| {
            let mut checker = self.enter(candidate).ok()??;
            let has_type_int = |program: &Exp| {
                checker.dialect.can_spell(program)
                    && checker.run(program).outermost().is_some_and(|name| mentions(name, INTEGER))
            };
            let bound = Exp::bind("x", Exp::int(3), Exp::int(4));
            let compounds = [Exp::of(Role::Sum, [3, 4].map(Exp::int)), bound];
            compounds.iter().any(has_type_int).then_some(checker)
        })
    }

    /// A helper or an older version must not be checked in place of an evaluator that was refused.
    fn candidates(&self, scope: Scope) -> Vec<Candidate> {
        let (mut all, lost) =
            (call::candidates(&self.loaded.inventory, scope), self.loaded.lost_evaluator());
        all.retain(|candidate| lost.is_none_or(|lost| lost <= candidate.call.passage));
        all
    }

    /// Installs the call, if OCaml's type checker accepts it with some empty environment.
    fn enter(&mut self, mut candidate: Candidate) -> Result<Option<Interpreter<'s>>, Obstacle> {
        for at in 0..candidate.call.environments.len() {
            if !self.choose_environment(&mut candidate, at)? {
                return Ok(None);
            }
        }
        let Some(installed) = self.loaded.runner.borrow_mut().install(&candidate)? else {
            return Ok(None);
        };
        let Candidate { call, schema, exp, result } = candidate;
        let strings = self.loaded.sources.strings(call.passage);
        let dialect = guess::dialect(schema, exp, &result, &strings, self.corrections)?;
        Ok(Some(Interpreter::new(call, dialect, self.loaded, installed)))
    }

    fn choose_environment(&mut self, own: &mut Candidate, at: usize) -> Result<bool, Obstacle> {
        let call = &mut own.call;
        let later = call.environments[at + 1..].join(" ");
        for environment in call::environments(&self.loaded.inventory) {
            let needs_parentheses = environment.starts_with("fun ") && call.takes_a_tuple();
            call.environments[at] =
                if needs_parentheses { format!("({environment})") } else { environment };
            // A function that always raises has every type, so the environment is evaluated too.
            let (environment, whole) = (&call.environments[at], call.written(PROGRAM));
            let code = format!("let _ = ({environment}), fun {PROGRAM} {later} -> {whole}");
            if self.loaded.attempt(&code, call.passage)?.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn why_none(&self) -> Obstacle {
        let sources = self.loaded.sources;
        let mut words = sources.files.iter().flat_map(|file| tokens(&file.text));
        let declares_types = words.any(|token| token.text == "type") || !sources.missing.is_empty();
        match self.loaded.compile_error() {
            Some(obstacle) if declares_types => obstacle,
            _ if call::has_type_exp(&self.loaded.inventory) => {
                Obstacle::new("no call fits: none of its functions gives the value of an `exp`")
                    .with_help(format!(
                        "{EVAL_HELP}; to check a type checker, name the folder that has its interpreter too"
                    ))
            }
            _ => Obstacle::new("it has no `type exp`").with_help(format!(
                "name the file that defines the interpreter; if its type has another name, {EVAL_HELP}"
            )),
        }
    }
}

/// A helper such as `as_int` also gives 7 for a 7, so one with such a name must add.
fn gives_seven(interpreter: &mut Interpreter, must_add: bool) -> bool {
    let program = if must_add { Exp::of(Role::Sum, [3, 4].map(Exp::int)) } else { Exp::int(7) };
    interpreter.dialect.can_spell(&program) && interpreter.run(&program).gist() == Gist::Int(7)
}

/// Whether each runs an arm that the other does not.
fn is_apart(one: &mut Interpreter, other: &mut Interpreter) -> bool {
    let call = Exp::bind("f", Exp::fun("x", Exp::den("x")), Exp::call(Exp::den("f"), Exp::int(1)));
    let is_shared = one.dialect.can_spell(&call) && other.dialect.can_spell(&call);
    let program = if is_shared { call } else { Exp::int(7) };
    if !one.dialect.can_spell(&program) || one.trail(&program).is_empty() {
        let passage = other.sources.passages.get(other.call.passage);
        let has_arms = passage.is_some_and(|own| other.has_arms_in(other.sources.text(own)));
        return one.call.passage != other.call.passage && has_arms;
    }
    let (first, second) = (one.trail(&program), other.trail(&program));
    let runner = one.runner.borrow();
    let has_own_arm = |own: &[u32], rest: &[u32]| {
        own.iter().any(|at| !rest.contains(at) && runner.branches()[*at as usize].pattern.is_some())
    };
    has_own_arm(&first, &second) && has_own_arm(&second, &first)
}
