//! Finds out by small programs how the interpreter is meant to be used, before it is judged.

use super::{Comparer, function_rules, probes, rules};
use crate::against::dialect::Spelling;
use crate::against::exp::Exp;
use crate::against::finding::Exhibit;
use crate::against::role::Role;
use crate::runtime::Scope;

impl Comparer<'_, '_> {
    /// Names may mislead: `Sub` may be for subsets, and `Diff` beside it for integers. Or both
    /// subtract, and then both are checked.
    pub(super) fn learn_which_rivals_are_operators(&mut self) {
        for (role, rival) in self.take_rivals(Role::is_operator) {
            let works_now = self.works_on_literals(role);
            let first = self.interpreter.dialect.adopt(role, rival);
            if !self.works_on_literals(role) {
                self.interpreter.dialect.adopt(role, first);
            } else if works_now {
                probes::of_operator(role).iter().for_each(|probe| self.probe(probe));
                self.core.sound.insert(role);
                let second = self.interpreter.dialect.adopt(role, first);
                self.interpreter.dialect.add_synonym(role, second);
            }
        }
    }

    fn works_on_literals(&mut self, role: Role) -> bool {
        let mut programs = probes::uses(role);
        programs.retain(|program| self.interpreter.dialect.can_spell(program));
        programs.iter().any(|program| !self.interpreter.run(program).is_failure())
    }

    /// A `Letrec` may want a `RecFun` where others take a `Fun`, or the `RecFun` may stand alone.
    pub(super) fn learn_how_it_recurses(&mut self) {
        for (role, rival) in self.take_rivals(|role| role == Role::Letrec) {
            let works_now = self.recursive_programs_that_work();
            let first = self.interpreter.dialect.spellings.get(&role).cloned();
            self.interpreter.dialect.spellings.insert(role, rival);
            self.core.sound.insert(role);
            if self.recursive_programs_that_work() > works_now {
                self.interpreter.dialect.trim_extension();
            } else if let Some(first) = first {
                self.interpreter.dialect.spellings.insert(role, first);
            } else {
                self.interpreter.dialect.spellings.remove(&role);
                self.core.sound.remove(&role);
            }
        }
    }

    fn recursive_programs_that_work(&mut self) -> usize {
        let programs = probes::read(&function_rules::RECURSES, &self.core.sound).programs;
        programs.iter().filter(|own| self.agrees(own, self.core.scope) == Some(true)).count()
    }

    fn take_rivals(&mut self, wanted: impl Fn(Role) -> bool) -> Vec<(Role, Spelling)> {
        self.interpreter.dialect.rivals.extract_if(.., |(role, _)| wanted(*role)).collect()
    }

    pub(super) fn learn_whether_it_checks_types(&mut self) {
        let unused = |body| Exp::bind("f", Exp::fun("x", body), Exp::int(1));
        let [sound, ill_typed] =
            [Exp::int(1), Exp::bool(true)].map(|b| unused(Exp::of(Role::Sum, [Exp::int(1), b])));
        let mut agrees = |program| self.agrees(program, self.core.scope);
        self.checks_types = agrees(&sound) == Some(true) && agrees(&ill_typed) == Some(false);
    }

    /// One of the course's interpreters takes only `Den "f"` as the function of a call.
    pub(super) fn learn_how_it_calls(&mut self) {
        let calls = probes::read(&function_rules::CALLS, &self.core.sound).programs;
        let (by_name, direct) = (&calls[0], &calls[1]);
        if self.agrees(by_name, self.core.scope) == Some(true)
            && self.interpreter.run(direct).is_failure()
        {
            self.record(false, Role::Appl, rules::ONLY_NAMED_CALLS, direct);
            let dialect = &mut self.interpreter.dialect;
            dialect.only_names.insert((dialect.spellings[&Role::Appl].constructor, 0));
        }
    }

    /// The other scope is a fault, unless `either_will_do`.
    pub(super) fn learn_its_scope(&mut self, either_will_do: bool) {
        let (other, rule) = match self.core.scope {
            Scope::Dynamic => (Scope::Static, rules::IS_STATIC),
            _ => (Scope::Dynamic, rules::IS_DYNAMIC),
        };
        let mut programs = probes::read(&function_rules::SCOPE, &self.core.sound).programs;
        programs.retain(|program| self.can_run(program));
        let Some(first) = programs.first() else { return };
        if programs.iter().all(|program| self.agrees(program, other) == Some(true)) {
            if !either_will_do {
                self.record(true, Role::Appl, rule, first);
            }
            self.core.scope = other;
        }
        self.core.has_seen_scope =
            programs.iter().any(|own| !self.interpreter.run(own).is_failure());
    }

    /// If a parameter fails just as a `Let` does, the fault is in what both use to bind a name.
    pub(super) fn learn_whether_bindings_fail(&mut self) {
        let is_about_names = |id| matches!(id, "binding" | "hiding" | "outer-names");
        let Some(own) = self.interpreter.dialect.spellings.get(&Role::Let) else { return };
        let constructor = own.constructor;
        let findings = &self.core.findings;
        let found = findings
            .iter()
            .position(|own| own.constructor == constructor && is_about_names(own.rule.id));
        let Some(at) = found else { return };
        let programs = probes::read(&function_rules::BINDS_WITHOUT_LET, &self.core.sound).programs;
        if let Some(program) = programs.iter().find(|program| self.disagrees(program)) {
            let exhibit = Exhibit::new(self.interpreter, program);
            let finding = &mut self.core.findings[at];
            finding.exhibits.push(exhibit);
            finding.rule = rules::ENVIRONMENT;
            self.core.sound.retain(|role| !matches!(role, Role::Appl | Role::Appl2 | Role::Letrec));
        }
    }
}
