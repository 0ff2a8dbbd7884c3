//! Checks a static type checker against the evaluator that it is for.
//!
//! It must accept each well-typed program of the core. And what it accepts must not fail for a
//! wrong type, nor give a value of another type than it said.

mod ill_typed;
mod stated;

use super::annotation::Annotating;
use super::core_type::CoreType;
use super::examination::Examination;
use super::exp::Exp;
use super::finding::{Exhibit, Expectation, Finding, Requirement};
use super::interpreter::Interpreter;
use super::meaning::{Family, Job};
use super::role::Role;
use super::shrink::shrunk;
use super::tally::Tally;
use super::translate::translated;
use stated::StatedType;

const MAX_CORE_PROGRAMS: usize = 1500;
/// So many working programs of each constructor get operands of wrong types.
const MAX_SPOILED: usize = 6;

const MUST_ACCEPT: Requirement =
    Requirement::new("rejects", "The type checker must accept a program that is well typed.");
const WRONG_TYPE: Requirement = Requirement::new(
    "stated-type",
    "A program's value must have the type that the checker gives it.",
);
const UNSOUND: Requirement = Requirement::new(
    "unsound",
    "A program that the type checker accepts must not fail for a wrong type when it runs.",
);

struct TypeJudge<'j, 'c, 's> {
    checker: &'j mut Interpreter<'c>,
    evaluator: &'j mut Interpreter<'s>,
    /// The roles that may be used only for functions from integers to integers.
    limited: Vec<Role>,
    sets_are_plain: bool,
    /// Their constructors are the checker's.
    findings: Vec<Finding>,
}

pub fn check(checker: &mut Interpreter, examination: &mut Examination) -> Vec<Finding> {
    let Examination { interpreter: evaluator, core, meanings, .. } = examination;
    let sets_are_plain = meanings.forms.iter().any(|form| form.family == Family::Sets);
    let (limited, findings) = Default::default();
    let mut judge = TypeJudge { checker, evaluator, limited, sets_are_plain, findings };
    judge.learn_how_types_are_written();
    judge.try_well_typed(&core.passed);
    let is_sound = |program: &Exp| program.roles().all(|role| core.sound.contains(&role));
    for (role, program) in ill_typed::of_the_core().iter().filter(|(_, program)| is_sound(program))
    {
        if let Some(spelling) = judge.checker.dialect.spellings.get(role) {
            judge.try_soundness(spelling.constructor, program, true);
        }
    }
    let mut forms = Vec::from_iter(&meanings.forms);
    forms.sort_by_key(|form| form.job);
    let collections = ill_typed::collections(meanings);
    for form in forms {
        let name = judge.evaluator.dialect.name_of(form.constructor);
        let Some(own) = judge.checker.dialect.constructor_named(name) else { continue };
        let passed = &meanings.passed[&form.constructor];
        passed.iter().for_each(|program| judge.try_soundness(own, program, false));
        // A removal may fail since the item is not there, whatever its type.
        let may_miss = matches!(form.job, Job::Remove | Job::Lookup | Job::Update);
        for program in passed.iter().take(MAX_SPOILED) {
            let spoiled = ill_typed::variants(program, judge.evaluator, &collections, may_miss);
            for program in spoiled.iter().filter(|program| is_sound(program)) {
                judge.try_soundness(own, program, true);
            }
        }
    }
    judge.findings
}

impl TypeJudge<'_, '_, '_> {
    /// The program for the checker, unless it needs a constructor that is at fault.
    fn for_checker(&self, program: &Exp) -> Option<Exp> {
        let dialect = &self.checker.dialect;
        let own = translated(program, &self.evaluator.dialect, dialect)?;
        let is_simple = |node: &Exp| match node.role() {
            Some(Role::Letrec) => node.parts[0].as_string().map(CoreType::of_name),
            _ => CoreType::of(node),
        } == Some(CoreType::Simple);
        let is_writable = |node: &&Exp| match node.role() {
            Some(role) if self.limited.contains(&role) && !is_simple(node) => false,
            Some(Role::Fun | Role::Letrec) => dialect.written_types(node).is_some(),
            _ => true,
        };
        let is_at_fault = |id| self.findings.iter().any(|finding| finding.constructor == id);
        let is_usable = own.nodes().iter().all(is_writable)
            && !dialect.spell(&own).constructors().any(is_at_fault);
        is_usable.then_some(own)
    }

    /// Tries each way on a predicate. If none suits, only integers are safe to write.
    fn learn_how_types_are_written(&mut self) {
        for (role, predicate) in ill_typed::calibrations() {
            let is_accepted = |&style: &Annotating| {
                self.checker.dialect.annotating.insert(role, style);
                let program = self.for_checker(&predicate);
                program.is_some_and(|program| !self.checker.run(&program).is_failure())
            };
            if !Annotating::ALL.iter().any(is_accepted) {
                self.checker.dialect.annotating.remove(&role);
                self.limited.push(role);
            }
        }
    }

    /// What the checker gets wrong of a program, if that is well typed and can be given to it.
    fn fault_on(&mut self, program: &Exp) -> Option<Option<Requirement>> {
        let of = CoreType::checked(program).filter(|_| program.is_closed(&[]))?;
        let own = self.for_checker(program)?;
        // With no written types, a checker cannot be expected to know a parameter's.
        let must_guess = self.checker.dialect.annotation_sorts(Role::Fun).is_empty()
            && program.roles().any(|role| matches!(role, Role::Fun | Role::Fun2 | Role::Letrec));
        match StatedType::of(&self.checker.run(&own)) {
            _ if must_guess => None,
            None => Some(Some(MUST_ACCEPT)),
            Some(StatedType::Unknown) => Some(None),
            Some(stated) => Some((stated != StatedType::of_core(of)).then_some(WRONG_TYPE)),
        }
    }

    fn try_well_typed(&mut self, programs: &[Exp]) {
        let (mut tally, mut failures) = (Tally::new(), Vec::new());
        for program in programs.iter().take(MAX_CORE_PROGRAMS) {
            let Some(fault) = self.fault_on(program) else { continue };
            tally.count(program.roles(), fault.is_none());
            failures.extend(fault.map(|_| program));
        }
        failures.sort_by_key(|program| program.size());
        let spares = [Exp::int(1), Exp::bool(true), Exp::fun("x", Exp::den("x"))];
        for program in failures {
            let Some(Some(rule)) = self.fault_on(program) else { continue };
            let still = |smaller: &Exp| self.fault_on(smaller) == Some(Some(rule));
            let program = shrunk(program.clone(), &spares, CoreType::of, still);
            let role = tally.suspect(program.roles(), |role| role <= Role::Den);
            let (Some(role), Some(own)) = (role, self.for_checker(&program)) else { continue };
            let constructor = self.checker.dialect.spellings[&role].constructor;
            let mut finding = Finding::new(self.checker, constructor, rule, &[&own]);
            let outcome = CoreType::checked(&program).map(|of| format!("is {of}"));
            finding.expected =
                outcome.map(|outcome| Expectation { authority: "its type", outcome });
            self.findings.push(finding);
        }
    }

    /// If the program `is_ill_typed` and the evaluator fails, that is taken to be the reason.
    fn try_soundness(&mut self, constructor: usize, program: &Exp, is_ill_typed: bool) {
        let Some(own) = self.for_checker(program) else { return };
        let Some(stated) = StatedType::of(&self.checker.run(&own)) else { return };
        if !self.evaluator.dialect.can_spell(program) {
            return;
        }
        let value = self.evaluator.run(program);
        let rule = match value.is_failure() {
            true if is_ill_typed && value.mishap().is_none() => UNSOUND,
            false if stated.is_belied_by(&value, self.sets_are_plain) => WRONG_TYPE,
            true | false => return,
        };
        let mut finding = Finding::new(self.checker, constructor, rule, &[&own]);
        finding.exhibits.push(Exhibit::new(self.evaluator, program));
        self.findings.push(finding);
    }
}
