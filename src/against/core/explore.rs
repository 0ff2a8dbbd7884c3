//! Looks for faults that no probe names: in a fixed order, by chance, and toward arms that have not run.

use std::collections::BTreeSet;

use quickcheck::Gen;

use super::generate::{CoreWriter, Leaning};
use super::{Comparer, probes, rules};
use crate::against::core_type::{CoreType, signature};
use crate::against::exp::Exp;
use crate::against::role::Role;
use crate::against::shrink::shrunk;
use crate::against::tally::Tally;
use crate::runtime::Scope;
use crate::syntax::text::ocaml::Kind;

/// Each costs time, and the first already shows the fault.
const MAX_MISHAPS: usize = 8;
const PROGRAMS_FOR_AN_ARM: u64 = 60;
const MAX_ARMS: usize = 20;

/// What the programs so far have shown.
struct Evidence {
    tally: Tally<Role>,
    failures: Vec<Exp>,
    mishaps: usize,
}

impl Comparer<'_, '_> {
    /// Each of the `seeds` adds `count` programs.
    pub(super) fn explore(&mut self, count: u64, seeds: &[u64]) {
        let mut evidence = Evidence { tally: Tally::new(), failures: Vec::new(), mishaps: 0 };
        probes::nested().into_iter().for_each(|program| self.weigh(program, &mut evidence));
        for pattern in self.interpreter.missed_patterns() {
            let mut words = pattern
                .iter()
                .filter(|word| word.kind != Kind::Symbol || word.text == "_")
                .map(|word| word.text);
            if let Some(program) = self.fitting(&mut words, CoreType::Int) {
                self.weigh(program, &mut evidence);
            }
        }
        for (at, &seed) in seeds.iter().enumerate() {
            let mut random = Gen::from_size_and_seed(1, seed);
            self.try_random(count, &Leaning::default(), &mut random, &mut evidence);
            for leaning in self.leanings().iter().filter(|_| at == 0) {
                self.try_random(PROGRAMS_FOR_AN_ARM, leaning, &mut random, &mut evidence);
            }
            self.name_faults(&mut evidence);
        }
    }

    /// A program that fits a pattern of operators and integers, such as `Sum (Eint 0, _)`.
    fn fitting(&self, words: &mut dyn Iterator<Item = &str>, of: CoreType) -> Option<Exp> {
        let (word, mut spellings) = (words.next()?, self.interpreter.dialect.spellings.iter());
        match spellings.find(|(_, own)| own.name == word).map(|(role, _)| *role) {
            Some(Role::Eint) => Some(Exp::int(words.next()?.parse().unwrap_or(3))),
            Some(role) if role.is_operator() => {
                let parts = role.shape().chars().map(|_| self.fitting(words, signature(role).0));
                Some(Exp::of(role, parts.collect::<Option<Vec<_>>>()?))
            }
            Some(_) => None,
            None => Some(if of == CoreType::Bool { Exp::bool(true) } else { Exp::int(3) }),
        }
    }

    /// The roles and the integers in the pattern of each special case that has not run.
    fn leanings(&self) -> Vec<Leaning> {
        let spellings = &self.interpreter.dialect.spellings;
        let leanings = self.interpreter.missed_patterns().into_iter().map(|pattern| {
            let named =
                |word: &str| spellings.iter().find(|(_, own)| own.name == word).map(|own| *own.0);
            let roles: Vec<Role> = pattern.iter().filter_map(|token| named(token.text)).collect();
            let integers = pattern.iter().filter_map(|token| token.text.parse().ok()).collect();
            Leaning { roles, integers }
        });
        let is_special = |own: &Leaning| own.roles.len() + own.integers.len() > 1;
        BTreeSet::from_iter(leanings.filter(is_special)).into_iter().take(MAX_ARMS).collect()
    }

    fn try_random(
        &mut self,
        count: u64,
        leaning: &Leaning,
        random: &mut Gen,
        evidence: &mut Evidence,
    ) {
        let is_first_order = self.interpreter.dialect.is_first_order();
        let is_dynamic = self.core.scope == Scope::Dynamic;
        for index in 0..count {
            if evidence.mishaps >= MAX_MISHAPS || self.interpreter.health().is_err() {
                break;
            }
            let roles = &self.core.sound;
            let mut writer = CoreWriter { random, roles, leaning, is_first_order, is_dynamic };
            if let Some(program) = writer.program(2 + index as usize % 4) {
                self.weigh(program, evidence);
            }
        }
    }

    fn weigh(&mut self, program: Exp, evidence: &mut Evidence) {
        if evidence.mishaps < MAX_MISHAPS
            && let Some(agrees) = self.agrees(&program, self.core.scope)
        {
            evidence.tally.count(program.roles(), agrees);
            evidence.mishaps += usize::from(self.interpreter.run(&program).mishap().is_some());
            if agrees { &mut self.core.passed } else { &mut evidence.failures }.push(program);
        }
    }

    fn name_faults(&mut self, evidence: &mut Evidence) {
        evidence.failures.sort_by_key(Exp::size);
        let spares = [Exp::int(1), Exp::bool(true), Exp::bool(false), Exp::fun("x", Exp::den("x"))];
        for program in evidence.failures.drain(..) {
            if self.can_run(&program) {
                let still_fails = |smaller: &Exp| smaller.is_closed(&[]) && self.disagrees(smaller);
                let program = shrunk(program, &spares, CoreType::of, still_fails);
                if let Some(role) =
                    evidence.tally.suspect(program.roles(), |role| role <= Role::Den)
                {
                    self.blame(role, rules::AGREEMENT, &program);
                }
            }
        }
    }
}
