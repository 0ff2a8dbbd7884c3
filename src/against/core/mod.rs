//! Compares the interpreter with the course's machine, on the constructs that both have.
//!
//! Once a construct is found to be broken no later program uses it, so each fault is told once.

mod explore;
mod function_rules;
mod generate;
mod learn;
mod machine;
pub mod probes;
pub mod rules;

use std::collections::BTreeSet;

use super::core_type;
use super::exp::Exp;
use super::finding::{Expectation, Finding, Requirement};
use super::interpreter::Interpreter;
use super::reply::Reply;
use super::role::Role;
use crate::runtime::Scope;
use machine::Expected;
use probes::Probe;

#[derive(Default)]
pub struct Core {
    pub findings: Vec<Finding>,
    /// The roles in which no fault was found.
    pub sound: BTreeSet<Role>,
    /// The roles of the programs whose results were compared.
    pub exercised: BTreeSet<Role>,
    /// The operators that fail on all operands of their type. They may be meant for other values.
    pub never_work: Vec<Role>,
    /// The scope that the interpreter has, if it `has_seen_scope`.
    pub scope: Scope,
    pub has_seen_scope: bool,
    /// The programs that gave the machine's value, with the probes first.
    pub passed: Vec<Exp>,
}

struct Comparer<'c, 't> {
    interpreter: &'c mut Interpreter<'t>,
    core: Core,
    /// Whether it rejects an ill-typed part of a program that is never evaluated.
    checks_types: bool,
    /// The roles that have a note for missing an error.
    lenient: BTreeSet<Role>,
}

/// With no `scope`, either will do. Each of the `seeds` adds so many random `programs`.
pub fn check(
    interpreter: &mut Interpreter,
    scope: Option<Scope>,
    programs: u64,
    seeds: &[u64],
) -> Core {
    let sound = interpreter.dialect.spellings.keys().copied().collect();
    let integers = interpreter.sources.integers(interpreter.call.passage);
    let core = Core { sound, scope: scope.unwrap_or_default(), ..Core::default() };
    let mut comparer =
        Comparer { interpreter, core, checks_types: false, lenient: BTreeSet::new() };
    comparer.learn_which_rivals_are_operators();
    comparer.learn_whether_it_checks_types();
    probes::of_data(&comparer.core.sound, &integers).iter().for_each(|probe| comparer.probe(probe));
    comparer.learn_whether_bindings_fail();
    comparer.learn_how_it_calls();
    comparer.learn_how_it_recurses();
    comparer.learn_its_scope(scope.is_none());
    probes::of_functions(&comparer.core.sound).iter().for_each(|probe| comparer.probe(probe));
    comparer.explore(programs, seeds);
    probes::of_errors(&comparer.core.sound).iter().for_each(|probe| comparer.probe_error(probe));
    comparer.core
}

impl Comparer<'_, '_> {
    fn can_run(&self, program: &Exp) -> bool {
        program.roles().all(|role| self.core.sound.contains(&role))
            && (!self.interpreter.dialect.is_first_order() || core_type::is_first_order(program))
    }

    /// Whether it gives the machine's value. `None` if there is none, or the program cannot be run.
    fn agrees(&mut self, program: &Exp, scope: Scope) -> Option<bool> {
        let expected = self.can_run(program).then(|| Expected::of(program, scope))??;
        if matches!(expected, Expected::Error(_)) {
            return None;
        }
        self.core.exercised.extend(program.roles());
        let reply = self.interpreter.run(program);
        let has_no_booleans = !self.interpreter.dialect.has(Role::CstTrue);
        let is_met = |reply: &Reply| {
            expected.is_met_by(reply.gist())
                || has_no_booleans && expected.is_met_in_c_by(reply.gist())
        };
        if is_met(&reply) {
            return Some(true);
        }
        let bound = with_every_name_bound(program);
        // The machine lets `Unbound` be passed around, where an interpreter may stop at once.
        let may_meet_unbound =
            scope == Scope::Dynamic && reply.is_failure() && self.can_run(&bound);
        Some(may_meet_unbound && is_met(&self.interpreter.run(&bound)))
    }

    fn disagrees(&mut self, program: &Exp) -> bool {
        self.agrees(program, self.core.scope) == Some(false)
    }

    fn probe(&mut self, probe: &Probe) {
        // Under dynamic scope, interpreters differ on whether a function keeps its own name.
        let is_open = self.core.scope == Scope::Dynamic && probe.rule.id == "own-name";
        if is_open || self.checks_types && probe.rule.id == "one-branch" {
            return;
        }
        let mut failing = Vec::new();
        for program in &probe.programs {
            match self.agrees(program, self.core.scope) {
                Some(true) => self.core.passed.push(program.clone()),
                Some(false) => failing.push(program),
                None => {}
            }
            // Each program that does not end costs time.
            if failing.first().is_some_and(|first| self.interpreter.run(first).mishap().is_some()) {
                break;
            }
        }
        let Some(&program) = failing.first() else { return };
        if probe.rule == rules::of_operator(probe.role) {
            let mut replies = probe.programs.iter().map(|program| self.interpreter.run(program));
            let never_works = replies.all(|reply| reply.is_failure() && reply.mishap().is_none());
            self.core.never_work.extend(never_works.then_some(probe.role));
        }
        let is_about_scope = probe.rule.id == "static-scope" && self.core.scope == Scope::Dynamic;
        // Then the operand brings its own binding along, and the environment is not to blame.
        let refuses_names = failing.iter().any(|own| own.role() == Some(probe.role));
        let rule = match probe.rule {
            _ if is_about_scope => rules::DYNAMIC_SCOPE,
            rule if rule == rules::OPERANDS && refuses_names => rules::REFUSES_NAMES,
            rule => rule,
        };
        self.blame(probe.role, rule, program);
    }

    fn probe_error(&mut self, probe: &Probe) {
        for program in &probe.programs {
            let is_error =
                matches!(Expected::of(program, self.core.scope), Some(Expected::Error(_)));
            let is_lenient = |role| self.lenient.contains(&role);
            if !is_error
                || program.roles().any(|role| !self.core.sound.contains(&role) || is_lenient(role))
            {
                continue;
            }
            let reply = self.interpreter.run(program);
            let rule = if reply.mishap().is_some() { rules::NO_EXCEPTION } else { probe.rule };
            if reply.mishap().is_some() || !reply.is_failure() {
                self.lenient.insert(probe.role);
                return self.record(false, probe.role, rule, program);
            }
        }
    }

    /// The roles that one constructor spells, as `Op(a, Plus, b)` does, share their operands' fate.
    fn blame(&mut self, role: Role, rule: Requirement, program: &Exp) {
        self.record(true, role, rule, program);
        let spellings = &self.interpreter.dialect.spellings;
        let is_shared = |other: &Role| {
            rule.id != "operator"
                && role < Role::Ifthenelse
                && spellings[other].constructor == spellings[&role].constructor
        };
        self.core.sound.retain(|other| *other != role && !is_shared(other));
    }

    fn record(&mut self, is_fault: bool, role: Role, rule: Requirement, program: &Exp) {
        let spelling = self.interpreter.dialect.spellings[&role].clone();
        let finding = Finding::new(self.interpreter, spelling.constructor, rule, &[program]);
        let expected = Expected::of(program, self.core.scope)
            .map(|own| Expectation { authority: "the course's machine", outcome: own.described() });
        self.core.findings.push(Finding { is_fault, name: spelling.name, expected, ..finding });
    }
}

fn with_every_name_bound(program: &Exp) -> Exp {
    let uses = program.nodes().into_iter().filter(|node| node.role() == Some(Role::Den));
    let names: BTreeSet<&str> = uses.filter_map(|node| node.parts[0].as_string()).collect();
    names.into_iter().fold(program.clone(), |body, name| Exp::bind(name, Exp::int(0), body))
}
