//! Tries the laws on one constructor after another, and makes a finding of each that is broken.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::grow::{Specimens, uncalled};
use super::laws::{Judge, Law, LawOutcome, Usage};
use crate::against::core::Core;
use crate::against::exp::Exp;
use crate::against::finding::{Finding, Requirement};
use crate::against::reply::{Gist, Mishap, Reply};
use crate::against::role::Role;
use crate::against::shrink::shrunk;
use crate::against::words::mentions;
use crate::runtime::Scope;

/// A law is tried on this many terms to which it applies.
const MAX_TRIALS: usize = 60;
/// So many of the model's examples come before the terms that were grown.
const MAX_EXAMPLES: usize = 24;
/// Each step of shrinking a program that does not end costs the whole time limit.
const MAX_SLOW_STEPS: usize = 4;

/// A constructor so named says how or when its operand is evaluated, so it may break a law on purpose.
const SPECIAL_FORMS: &str =
    "eval rteval dyn din dynamic dinamico quote lazy delay freeze thunk try catch trywith";

const MUST_END: Requirement = Requirement::new(
    "must-end",
    "It must end with a value or an exception, since its operands do.",
);
const NO_EXCEPTION: Requirement =
    Requirement::new("no-exception", "It ends with neither a value nor an exception.");
const ONLY_NAMES: Requirement = Requirement::new(
    "only-names",
    "It takes an operand only as a name, and fails when the operand is written in its place.",
);

pub struct Examiner<'e, 't> {
    pub judge: Judge<'e, 't>,
    /// Small terms for shrinking.
    pub spares: Vec<Exp>,
    pub findings: Vec<Finding>,
}

impl Examiner<'_, '_> {
    /// Each rewriting is first tried with a plain call, so that a fault of the core is not blamed
    /// on every constructor.
    pub fn core_obeys(&mut self, law: Law, core: &Core) -> bool {
        let interpreter = &mut *self.judge.interpreter;
        let call = || Exp::call(Exp::den("f"), Exp::int(0));
        let with_k = |body| Exp::bind("k", Exp::int(1), body);
        let with_f = |body| with_k(Exp::bind("f", Exp::fun("x", Exp::den("k")), body));
        let control = match law {
            Law::Operands => {
                return interpreter.dialect.has(Role::Let) && interpreter.dialect.has(Role::Den);
            }
            Law::OuterNames => with_f(call()),
            Law::StaticScope if core.scope == Scope::Dynamic => return false,
            Law::StaticScope => with_f(Exp::bind("k", Exp::int(2), call())),
            Law::Recursive | Law::SelfCall if !core.sound.contains(&Role::Letrec) => return false,
            Law::SelfCall if core.scope == Scope::Dynamic => return false,
            // These end its recursion, so a fault in them would be blamed on the extension.
            Law::SelfCall
                if [Role::Ifthenelse, Role::Eq].iter().any(|it| !core.sound.contains(it)) =>
            {
                return false;
            }
            Law::Recursive | Law::SelfCall => {
                Exp::of(Role::Letrec, [Exp::string("f"), Exp::string("x"), Exp::int(1), call()])
            }
        };
        interpreter.dialect.can_spell(&control) && interpreter.run(&control).gist() == Gist::Int(1)
    }

    /// Whether the constructor was exercised. The `examples` of its job are tried first.
    pub fn examine(&mut self, specimens: &Specimens, examples: &[Exp], laws: &[Law]) -> bool {
        let id = specimens.constructor;
        let smallest = specimens.mishaps.iter().min_by_key(|specimen| specimen.size());
        if let Some(specimen) = smallest.or(specimens.quitting.as_ref()) {
            self.report_mishap(id, specimen);
        }
        self.report_only_names(specimens);
        let spread = examples.iter().step_by(1 + examples.len() / MAX_EXAMPLES);
        let first = examples.iter().take(MAX_EXAMPLES / 2).chain(spread).chain(&specimens.pioneers);
        let working = Vec::from_iter(first.chain(self.most_telling_first(&specimens.working)));
        let mut was_tried = false;
        for &law in laws {
            let verdict = self.try_law(law, id, &working);
            if law == Law::Operands && matches!(verdict, LawOutcome::Holds) {
                self.try_naming_what_fails(specimens);
            }
            was_tried |= !matches!(verdict, LawOutcome::Silent);
        }
        let dialect = &self.judge.interpreter.dialect;
        let has_operands = |specimen: &&Exp| !dialect.operands(uncalled(specimen)).is_empty();
        let needs_no_law = self.judge.makers.contains(&id) || !working.iter().any(has_operands);
        was_tried || needs_no_law && !working.is_empty()
    }

    /// The usage that gives the most different results is the one that the constructor is for.
    /// Within it, a specimen whose result few others share is one where the operands matter.
    fn most_telling_first<'s>(&mut self, specimens: &'s [Exp]) -> Vec<&'s Exp> {
        let mut results: BTreeMap<Usage, Vec<Reply>> = BTreeMap::new();
        let mut ranked = Vec::new();
        for specimen in specimens {
            let (usage, reply) = (self.judge.usage(specimen), self.judge.interpreter.run(specimen));
            let known = results.entry(usage.clone()).or_default();
            let is_new = !known.contains(&reply);
            known.extend(is_new.then_some(reply));
            ranked.push((usage, is_new, specimen));
        }
        ranked.sort_by_key(|(usage, is_new, _)| Reverse((*is_new, results[usage].len())));
        ranked.into_iter().map(|(_, _, specimen)| specimen).collect()
    }

    fn try_law(&mut self, law: Law, id: usize, specimens: &[&Exp]) -> LawOutcome {
        let (mut trials, most) =
            (0, self.judge.interpreter.affordable(MAX_TRIALS).max(MAX_EXAMPLES));
        for specimen in specimens {
            match self.judge.verdict(law, specimen) {
                LawOutcome::Silent => continue,
                LawOutcome::Broken(..)
                    if let Some((rule, pair)) = self.smallest_breach(law, id, specimen) =>
                {
                    let is_special =
                        mentions(self.judge.interpreter.dialect.name_of(id), SPECIAL_FORMS);
                    self.record(law != Law::Recursive && !is_special, id, rule, &pair);
                    return LawOutcome::Broken(rule, pair);
                }
                _ => trials += 1,
            }
            if trials == most {
                break;
            }
        }
        if trials == 0 { LawOutcome::Silent } else { LawOutcome::Holds }
    }

    /// A term that fails may work once an operand is named. That is a fault if such operands work
    /// elsewhere without a name, unless the constructor wants names for its functions.
    fn try_naming_what_fails(&mut self, specimens: &Specimens) {
        let id = specimens.constructor;
        if !specimens.working.iter().any(|own| self.has_a_written_function(own)) {
            for term in specimens
                .failing
                .iter()
                .filter(|term| self.has_a_written_function(term))
                .collect::<Vec<_>>()
            {
                if matches!(self.judge.verdict(Law::Operands, term), LawOutcome::Broken(..))
                    && let Some((_, pair)) = self.smallest_breach(Law::Operands, id, term)
                {
                    return self.record(false, id, ONLY_NAMES, &pair);
                }
            }
        }
        let usages: Vec<Usage> =
            specimens.working.iter().map(|own| self.judge.usage(own)).collect();
        let mut usual: Vec<&Exp> = specimens.failing.iter().collect();
        usual.retain(|term| usages.contains(&self.judge.usage(term)));
        self.try_law(Law::Operands, id, &usual);
    }

    fn has_a_written_function(&self, specimen: &Exp) -> bool {
        let term = uncalled(specimen);
        let operands = self.judge.interpreter.dialect.operands(term);
        operands.iter().any(|path| term.at(path).role() == Some(Role::Fun))
    }

    /// `None` if it does not show again.
    fn smallest_breach(
        &mut self,
        law: Law,
        id: usize,
        specimen: &Exp,
    ) -> Option<(Requirement, [Exp; 2])> {
        let smallest = self.shrunk(id, specimen, |judge, smaller| {
            matches!(judge.verdict(law, smaller), LawOutcome::Broken(..))
        });
        let LawOutcome::Broken(rule, pair) = self.judge.verdict(law, &smallest) else {
            return None;
        };
        pair.iter()
            .all(|program| self.judge.interpreter.is_repeatable(program))
            .then_some((rule, pair))
    }

    fn report_mishap(&mut self, id: usize, specimen: &Exp) {
        let is_endless = |reply: Reply| reply.mishap().map(Mishap::is_endless);
        let (mut steps, kind) = (0, is_endless(self.judge.interpreter.run(specimen)));
        let smallest = self.shrunk(id, specimen, |judge, smaller| {
            let still =
                steps < MAX_SLOW_STEPS && is_endless(judge.interpreter.run(smaller)) == kind;
            steps += usize::from(still && kind == Some(true));
            still
        });
        let words =
            "while loop repeat until rec recursive letrec recfun funrec fix fixpoint dowhile";
        let may_loop = mentions(self.judge.interpreter.dialect.name_of(id), words);
        let is_fault = kind == Some(true) && !may_loop;
        self.record(is_fault, id, if is_fault { MUST_END } else { NO_EXCEPTION }, &[smallest]);
    }

    fn report_only_names(&mut self, specimens: &Specimens) {
        let id = specimens.constructor;
        let takes_names =
            self.judge.interpreter.dialect.only_names.iter().any(|&(own, _)| own == id);
        if let Some(smallest) =
            specimens.working.iter().min_by_key(|term| term.size()).filter(|_| takes_names)
        {
            self.record(false, id, ONLY_NAMES, std::slice::from_ref(smallest));
        }
    }

    /// The constructor stays outermost, and its operands keep their families, so it still makes sense.
    fn shrunk(
        &mut self,
        id: usize,
        specimen: &Exp,
        mut still: impl FnMut(&mut Judge, &Exp) -> bool,
    ) -> Exp {
        let dialect = &self.judge.interpreter.dialect;
        let (exp, sorts) =
            (dialect.exp, Vec::from_iter(dialect.schema.constructors.iter().map(|c| c.sort)));
        let sort = |node: &Exp| node.constructor().map(|id| sorts[id]).or(node.role().map(|_| exp));
        let was_closed = specimen.is_closed(self.judge.makers);
        let usage = self.judge.usage(specimen);
        shrunk(specimen.clone(), &self.spares, sort, |smaller| {
            uncalled(smaller).constructor() == Some(id)
                && (!was_closed || smaller.is_closed(self.judge.makers))
                && self.judge.interpreter.dialect.can_spell(smaller)
                && self.judge.usage(smaller).is_subset(&usage)
                && still(&mut self.judge, smaller)
        })
    }

    fn record(&mut self, is_fault: bool, constructor: usize, rule: Requirement, programs: &[Exp]) {
        let is_told = |own: &Finding| own.constructor == constructor && own.rule.id == rule.id;
        if !self.findings.iter().any(is_told) {
            let finding =
                Finding::new(self.judge.interpreter, constructor, rule, &Vec::from_iter(programs));
            self.findings.push(Finding { is_fault, ..finding });
        }
    }
}
