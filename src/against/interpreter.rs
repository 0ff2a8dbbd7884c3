//! An evaluator or a type checker under test, as a function from programs to replies.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::call::EvaluatorCall;
use super::dialect::Dialect;
use super::exp::Exp;
use super::load::{Loaded, SharedRunner};
use super::ocaml::arms;
use super::ocaml::coverage::{Trail, outward};
use super::ocaml::sources::Sources;
use super::reply::Reply;
use super::toplevel::Obstacle;
use crate::syntax::text::ocaml::{Token, tokens};

/// For one program, in a plain recursive interpreter.
const USUAL_STEPS: u64 = 1000;

pub struct Interpreter<'s> {
    pub call: EvaluatorCall,
    pub dialect: Dialect,
    pub sources: &'s Sources,
    pub runner: SharedRunner<'s>,
    pub installed: usize,
    /// Each program that has been run, in that order.
    pub history: Vec<Evaluation>,
    positions: FxHashMap<Rc<Exp>, usize>,
    /// The branches that some program has run.
    pub covered: FxHashSet<u32>,
    /// Once there is one, every program fails at once, and what the check finds is void.
    obstacle: Option<Obstacle>,
}

pub struct Evaluation {
    /// In the file's own constructors.
    pub program: Rc<Exp>,
    pub reply: Reply,
    pub trail: Trail,
}

impl<'s> Interpreter<'s> {
    pub fn new(
        call: EvaluatorCall,
        dialect: Dialect,
        loaded: &Loaded<'s>,
        installed: usize,
    ) -> Self {
        let (sources, runner) = (loaded.sources, Rc::clone(&loaded.runner));
        let (history, positions, covered, obstacle) = Default::default();
        Interpreter {
            call,
            dialect,
            sources,
            runner,
            installed,
            history,
            positions,
            covered,
            obstacle,
        }
    }

    /// The dialect must be able to spell the program.
    pub fn run(&mut self, program: &Exp) -> Reply {
        self.evaluation(program).reply.clone()
    }

    pub fn trail(&mut self, program: &Exp) -> Trail {
        self.evaluation(program).trail.clone()
    }

    /// Runs the program, and says whether it is the first to run some branch.
    pub fn reaches_new_code(&mut self, program: &Exp) -> bool {
        let before = self.covered.len();
        self.evaluation(program);
        self.covered.len() > before
    }

    fn evaluation(&mut self, program: &Exp) -> &Evaluation {
        let program = self.dialect.spell(program);
        let at = self.positions.get(&program).copied().unwrap_or_else(|| {
            let ((reply, trail), program) = (self.send(&program), Rc::new(program));
            self.covered.extend(trail.iter());
            self.positions.insert(Rc::clone(&program), self.history.len());
            self.history.push(Evaluation { program, reply, trail });
            self.history.len() - 1
        });
        &self.history[at]
    }

    /// Whether a second run ends as the first did. With a counter or a random number it may not.
    pub fn is_repeatable(&mut self, program: &Exp) -> bool {
        let first = self.run(program);
        let is_steady = self.runner.borrow().is_steady();
        is_steady || first.mishap().is_some() || first == self.send(&self.dialect.spell(program)).0
    }

    fn send(&mut self, spelled: &Exp) -> (Reply, Trail) {
        if self.obstacle.is_none() {
            match self.runner.borrow_mut().run(self.installed, spelled) {
                Ok(answer) => return answer,
                Err(obstacle) => self.obstacle = Some(obstacle),
            }
        }
        (Reply::Exception(String::new()), Trail::default())
    }

    /// So many tries, or fewer of an interpreter that takes many steps for each.
    pub fn affordable(&self, tries: usize) -> usize {
        let steps = self.runner.borrow().steps_taken() / self.history.len().max(1) as u64;
        (tries as u64 * USUAL_STEPS / steps.max(USUAL_STEPS)).max(tries as u64 / 6) as usize
    }

    /// An error if the runner was lost on the way.
    pub fn health(&self) -> Result<(), Obstacle> {
        self.obstacle.clone().map_or(Ok(()), Err)
    }

    /// For each arm that was passed over and never run: its pattern, and those of the arms around it.
    pub fn missed_patterns(&self) -> Vec<Vec<Token<'s>>> {
        let runner = self.runner.borrow();
        let branches = runner.branches();
        let has_run = |at: usize| self.covered.contains(&(at as u32));
        let pattern = |at: usize| {
            let text = &self.sources.files[branches[at].file].text;
            tokens(branches[at].pattern.clone().map_or("", |pattern| &text[pattern]))
        };
        (0..branches.len())
            .filter(|&at| !has_run(at) && branches[at].outer.is_some_and(has_run))
            .map(|at| outward(branches, at).flat_map(pattern).collect())
            .collect()
    }

    /// Whether this code takes programs apart.
    pub fn has_arms_in(&self, code: &str) -> bool {
        let tokens: Vec<Token> = tokens(code).collect();
        let is_own = |at: usize| self.dialect.constructor_named(tokens[at].text).is_some();
        (0..tokens.len()).any(|at| is_own(at) && arms::starts_an_arm(&tokens, at))
    }
}
