//! Grows the stock in rounds, and collects for each constructor the terms that the laws will try.

use std::collections::BTreeSet;

use quickcheck::Gen;

use super::build::TermBuilder;
use super::stock::Stock;
use crate::against::exp::{Exp, Head};
use crate::against::interpreter::Interpreter;
use crate::against::reply::{Gist, Mishap, Reply};
use crate::against::role::Role;
use crate::check::Dice;

const ROUNDS: usize = 7;
/// From this round on, a constructor that has never evaluated gets unusual operands too.
const FIRST_DARING_ROUND: usize = 3;
const TRIES: usize = 36;
/// In these rounds, a constructor gets every combination of some operands, and about so many.
const ORDERLY_ROUNDS: [usize; 2] = [1, 4];
const COMBINATIONS: f64 = 130.0;
const MAX_ALIKE: usize = 2;
const MAX_FAILURES: usize = 100;
/// Each costs time, and one is enough to report.
const MAX_MISHAPS: usize = 3;

/// Terms with one constructor outermost, or called at once.
#[derive(Default)]
pub struct Specimens {
    pub constructor: usize,
    pub working: Vec<Exp>,
    /// Those that work, and were the first to run some code. The laws always try them.
    pub pioneers: Vec<Exp>,
    /// These might work if an operand had a name.
    pub failing: Vec<Exp>,
    /// These never end, or end the process.
    pub mishaps: Vec<Exp>,
    /// One that calls `exit` or reads input, which may be the file's way to fail.
    pub quitting: Option<Exp>,
    /// The result of each that works, and the shelves of its operands.
    outcomes: Vec<(Reply, Vec<Option<usize>>)>,
}

pub struct Grower<'g, 't> {
    pub interpreter: &'g mut Interpreter<'t>,
    pub stock: &'g mut Stock,
    pub tags: &'g [String],
    pub random: &'g mut Gen,
    /// Whether a term that gives a function may be called, to see which function it is.
    pub can_call: bool,
}

/// The term inside a specimen that calls it.
pub fn uncalled(specimen: &Exp) -> &Exp {
    if specimen.role() == Some(Role::Appl) { &specimen.parts[0] } else { specimen }
}

impl Grower<'_, '_> {
    pub fn grow(&mut self, constructors: &[usize]) -> Vec<Specimens> {
        let none_yet = |&constructor| Specimens { constructor, ..Specimens::default() };
        let mut all: Vec<Specimens> = constructors.iter().map(none_yet).collect();
        for round in 0..ROUNDS {
            for at in 0..all.len() {
                let borrowed = self.borrowed(at, &all);
                let specimens = &mut all[at];
                borrowed.into_iter().for_each(|term| self.try_term(term, false, specimens));
                if ORDERLY_ROUNDS.contains(&round) {
                    self.try_in_order(specimens);
                }
                let is_daring = round >= FIRST_DARING_ROUND && !self.works_on_operands(specimens);
                for _ in 0..self.interpreter.affordable(if is_daring { 4 * TRIES } else { TRIES }) {
                    self.try_one(specimens, is_daring);
                }
                if round > 1 && !self.works_on_operands(specimens) {
                    self.try_names(specimens);
                }
            }
        }
        for specimens in &mut all {
            self.steer(specimens);
        }
        all
    }

    fn try_in_order(&mut self, specimens: &mut Specimens) {
        let dialect = &self.interpreter.dialect;
        let mut builder = TermBuilder::new(dialect, self.stock, self.tags, self.random);
        let known = specimens.working.last().map(|own| uncalled(own).clone());
        let Some(base) = known.or_else(|| builder.fresh(specimens.constructor)) else { return };
        let places =
            Vec::from_iter(dialect.operands(&base).into_iter().filter(|own| own.len() == 1));
        let each = COMBINATIONS.powf(1.0 / places.len().max(2) as f64) as usize;
        let operands = self.stock.representatives(each);
        let terms = places.iter().fold(vec![base], |terms, place| {
            terms
                .iter()
                .flat_map(|term| operands.iter().map(|own| term.with(place, own.clone())))
                .collect()
        });
        terms.into_iter().for_each(|term| self.try_term(term, false, specimens));
    }

    /// Gives a constructor more tries for as long as they run arms of its own that had not run.
    fn steer(&mut self, specimens: &mut Specimens) {
        let name = self.interpreter.dialect.name_of(specimens.constructor).to_owned();
        let mut before = usize::MAX;
        while let patterns = self.interpreter.missed_patterns()
            && let missed =
                patterns.iter().filter(|own| own.iter().any(|word| word.text == name)).count()
            && (1..before).contains(&missed)
        {
            before = missed;
            (0..2 * TRIES).for_each(|at| self.try_one(specimens, at % 4 == 0));
        }
    }

    /// The operands that suit `Exists` probably suit `ForAll`, which has the same types.
    fn borrowed(&mut self, at: usize, all: &[Specimens]) -> Vec<Exp> {
        let types =
            |own: &Specimens| &self.interpreter.dialect.schema.constructors[own.constructor].parts;
        let is_alike = |other: &&Specimens| {
            other.constructor != all[at].constructor && types(other) == types(&all[at])
        };
        let terms =
            all.iter().filter(is_alike).filter_map(|other| self.random.choose(&other.working));
        terms
            .map(|term| {
                Exp::new(Head::Constructor(all[at].constructor), uncalled(term).parts.clone())
            })
            .collect()
    }

    /// Whether more than an empty collection has worked, if the constructor takes more.
    fn works_on_operands(&self, specimens: &Specimens) -> bool {
        let has_operands = |term| !self.interpreter.dialect.operands(uncalled(term)).is_empty();
        specimens.working.iter().any(has_operands)
            || !specimens.working.is_empty() && !specimens.failing.iter().any(has_operands)
    }

    fn try_one(&mut self, specimens: &mut Specimens, is_daring: bool) {
        let parents = if self.random.one_in(4) { &specimens.pioneers } else { &specimens.working };
        let parent = (!parents.is_empty() && !self.random.one_in(3))
            .then(|| uncalled(&parents[self.random.below(parents.len())]));
        let is_daring = is_daring && self.random.one_in(2);
        let mut builder =
            TermBuilder::new(&self.interpreter.dialect, self.stock, self.tags, self.random);
        builder.is_daring = is_daring;
        let term = match parent {
            Some(parent) => builder.varied(parent),
            None => builder.fresh(specimens.constructor),
        };
        if let Some(term) = term {
            self.try_term(term, parent.is_some(), specimens);
        }
    }

    fn try_term(&mut self, term: Exp, is_near_one_that_works: bool, specimens: &mut Specimens) {
        if specimens.mishaps.len() >= MAX_MISHAPS {
            return;
        }
        let is_pioneer = self.interpreter.reaches_new_code(&term);
        let reply = self.interpreter.run(&term);
        self.stock.offer(&term, &reply);
        self.keep(&term, &reply, specimens);
        if is_pioneer && !reply.is_failure() {
            specimens.pioneers.push(term.clone());
        }
        // `ManyTimes(2, f)` is a function, and some interpreters know it only inside a call.
        let is_only_called = || specimens.working.iter().all(|own| own.role() == Some(Role::Appl));
        let may_be_a_function = reply.holds_function()
            || reply.is_failure() && reply.mishap().is_none() && is_only_called();
        if self.can_call && may_be_a_function {
            let call = Exp::call(term.clone(), Exp::int(2));
            let result = self.interpreter.run(&call);
            self.keep(&call, &result, specimens);
        }
        if reply.is_failure()
            && reply.mishap().is_none()
            && (is_near_one_that_works
                || specimens.failing.len() < MAX_FAILURES
                || specimens.working.is_empty())
        {
            if specimens.failing.len() == MAX_FAILURES {
                specimens.failing.swap_remove(self.random.below(MAX_FAILURES));
            }
            specimens.failing.push(term);
        }
    }

    /// Keeps a term unless it is like others in its result and in the kinds of its operands.
    fn keep(&mut self, specimen: &Exp, reply: &Reply, specimens: &mut Specimens) {
        match reply.mishap() {
            Some(Mishap::Exit | Mishap::Input) => specimens.quitting = Some(specimen.clone()),
            Some(_) => specimens.mishaps.push(specimen.clone()),
            None => {}
        }
        if reply.gist() == Gist::Failure || specimens.working.contains(specimen) {
            return;
        }
        let term = uncalled(specimen);
        let places = self.interpreter.dialect.operands(term);
        let outcome =
            (reply.clone(), places.iter().map(|path| self.stock.shelf_of(term.at(path))).collect());
        if specimens.outcomes.iter().filter(|own| **own == outcome).count() < MAX_ALIKE {
            specimens.outcomes.push(outcome);
            specimens.working.push(specimen.clone());
        }
    }

    /// Finds out whether a constructor that never works takes some operands only as names.
    fn try_names(&mut self, specimens: &mut Specimens) {
        let (id, dialect) = (specimens.constructor, &self.interpreter.dialect);
        if !dialect.has(Role::Let) || !dialect.has(Role::Den) {
            return;
        }
        let mut terms = specimens.failing.clone();
        terms.retain(|term| term.is_closed(&[]) && !dialect.operands(term).is_empty());
        let places = terms.iter().flat_map(|term| dialect.operands(term)).map(|path| path[0]);
        let places = Vec::from_iter(BTreeSet::from_iter(places));
        let choices = places.iter().map(std::slice::from_ref).chain([&places[..]]);
        for chosen in choices.filter(|chosen| !chosen.is_empty()) {
            self.interpreter.dialect.only_names.extend(chosen.iter().map(|&at| (id, at)));
            for term in &terms {
                let reply = self.interpreter.run(term);
                if !reply.is_failure() {
                    self.stock.offer(term, &reply);
                    return self.keep(term, &reply, specimens);
                }
            }
            self.interpreter.dialect.only_names.retain(|&(own, _)| own != id);
        }
    }
}
