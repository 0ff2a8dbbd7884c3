//! Runs programs, and finds one small program for each cause of disagreement.
//!
//! Each finding blames one thing that its program uses, and later programs do without that. So one
//! fault is reported once, and does not hide the next.

use quickcheck::Arbitrary;
use rustc_hash::{FxHashMap, FxHashSet};

use super::MAX_TIMEOUTS;
use super::runner::End;
use super::talk::{Heard, Link};
use super::trial::{Expected, Kind, Language, Tag, Trial};
use crate::against::Obstacle;
use crate::check::Case;
use crate::runtime::Options;

/// So many programs are run at a time.
const BATCH: usize = 8;
/// So many are run before any is blamed, since those that agree clear what they use.
const ROUND: usize = 40;
/// With more, the report would not be read.
const MAX_FINDINGS: usize = 24;
/// What shrinking one program may cost, where a run costs 1 and a timeout `TIMEOUT_COST`.
const SHRINKING_BUDGET: usize = 250;
const TIMEOUT_COST: usize = 100;
/// A session that an error ends must be started again.
const RESTART_COST: usize = 5;

pub struct Search<'l, 'r> {
    pub link: &'l mut Link<'r>,
    pub findings: Vec<Finding>,
    pub programs: usize,
    /// What no further program may use.
    pub banned: Vec<Tag>,
    /// How many programs that use each tag have agreed.
    agreed: FxHashMap<Tag, usize>,
}

pub struct Finding {
    pub kind: Kind,
    /// How many programs disagree for this cause.
    pub count: usize,
    pub program: String,
    pub expected: Expected,
    pub heard: Heard,
    /// The rule that the program was written to try.
    pub rule: Option<&'static str>,
    /// What the programs after it did without.
    pub blamed: Option<Tag>,
}

/// A program on which the command disagrees.
struct Failure {
    trial: Trial,
    kind: Kind,
    heard: Heard,
}

impl Finding {
    /// A failure that speaks of types before anything is printed is the type checker's.
    pub fn blame_the_checker_for_a_refusal(&mut self) {
        if self.kind == Kind::Fails && self.heard.values.is_empty() && self.heard.speaks_of_types()
        {
            self.kind = Kind::RefusesWellTyped;
        }
    }
}

impl<'l, 'r> Search<'l, 'r> {
    pub fn new(link: &'l mut Link<'r>, banned: Vec<Tag>) -> Self {
        Search { link, findings: Vec::new(), programs: 0, banned, agreed: FxHashMap::default() }
    }

    pub fn must_stop(&self) -> bool {
        self.link.timeouts >= MAX_TIMEOUTS || self.findings.len() >= MAX_FINDINGS
    }

    /// Tries programs that are small already, and are all about one rule.
    pub fn try_rule(
        &mut self,
        rule: Option<&'static str>,
        blamed: Option<Tag>,
        mut trials: Vec<Trial>,
    ) -> Result<(), Obstacle> {
        trials.retain(|trial| self.allows(trial) && !self.must_stop());
        let mut failures = self.run(&trials)?.into_iter();
        while let Some(failure) = failures.next() {
            if let Some(failure) = self.confirm(failure)? {
                self.record(failure, 1 + failures.len(), rule, blamed);
                break;
            }
        }
        Ok(())
    }

    /// Tries `count` of these programs, if there are so many without what is banned.
    pub fn try_random(
        &mut self,
        language: &dyn Language,
        mut trials: impl Iterator<Item = Trial>,
        count: usize,
    ) -> Result<(), Obstacle> {
        let (start, goal) = (self.programs, self.programs.saturating_add(count));
        while self.programs < goal && !self.must_stop() {
            let allowed = trials.by_ref().filter(|trial| self.allows(trial));
            let mut round: Vec<Trial> = allowed.take(ROUND.min(goal - self.programs)).collect();
            if round.is_empty() {
                break;
            }
            // The shortest comes first, since it leaves the least to shrink.
            round.sort_by_key(|trial| trial.text.len());
            for failure in self.run(&round)? {
                self.explain(failure, language)?;
            }
            self.link.runner.show_progress(self.programs - start, count);
        }
        Ok(())
    }

    fn allows(&self, trial: &Trial) -> bool {
        let can_be_heard = match &trial.expected {
            Expected::Lines(lines) => self.link.can_hear(lines),
            Expected::Error(_) | Expected::Refusal => true,
        };
        can_be_heard && !self.banned.iter().any(|tag| trial.uses(tag))
    }

    /// It stops at a program that does not end, since the next may well loop for the same reason.
    fn run(&mut self, trials: &[Trial]) -> Result<Vec<Failure>, Obstacle> {
        let mut failures: Vec<Failure> = Vec::new();
        for batch in trials.chunks(if self.link.talk.is_session { 1 } else { BATCH }) {
            let texts: Vec<&str> = batch.iter().map(|trial| &*trial.text).collect();
            for (trial, heard) in batch.iter().zip(self.link.ask(&texts)?) {
                self.programs += 1;
                match trial.judge(&heard, &self.link.talk) {
                    Some(kind) => failures.push(Failure { trial: trial.clone(), kind, heard }),
                    None => self.clear(trial),
                }
            }
            if failures.iter().any(|failure| failure.kind == Kind::Timeout) {
                break;
            }
        }
        Ok(failures)
    }

    fn clear(&mut self, trial: &Trial) {
        for tag in FxHashSet::from_iter(&trial.tags) {
            *self.agreed.entry(tag).or_default() += 1;
        }
    }

    /// What a fresh process makes of the program, if that is wrong too.
    fn confirm(&mut self, failure: Failure) -> Result<Option<Failure>, Obstacle> {
        let heard = self.link.ask_afresh(&failure.trial.text)?;
        if let Some(kind) = failure.trial.judge(&heard, &self.link.talk) {
            return Ok(Some(Failure { kind, heard, ..failure }));
        }
        let is_known = self.findings.iter().any(|known| known.kind == Kind::DependsOnSession);
        if failure.kind != Kind::Timeout && !is_known {
            self.record(Failure { kind: Kind::DependsOnSession, ..failure }, 1, None, None);
        }
        Ok(None)
    }

    /// Counts the failure for a known cause, or else finds its own.
    fn explain(&mut self, failure: Failure, language: &dyn Language) -> Result<(), Obstacle> {
        if self.count_as_known(&failure.trial) {
            return Ok(());
        }
        let Some(whole) = self.confirm(failure)? else { return Ok(()) };
        let small = match self.shrink(&whole, language)? {
            Some(small) => self.confirm(small)?.unwrap_or(whole),
            None => whole,
        };
        if !self.count_as_known(&small.trial) {
            let agreed = |tag: &Tag| self.agreed.get(tag).copied().unwrap_or(0);
            let suspect = small.trial.tags.iter().copied().min_by_key(agreed);
            self.record(small, 1, None, suspect);
        }
        Ok(())
    }

    fn count_as_known(&mut self, trial: &Trial) -> bool {
        let is_cause = |known: &&mut Finding| {
            known.program == trial.text || known.blamed.is_some_and(|tag| trial.uses(tag))
        };
        self.findings.iter_mut().find(is_cause).map(|known| known.count += 1).is_some()
    }

    fn record(
        &mut self,
        Failure { trial, kind, heard }: Failure,
        count: usize,
        rule: Option<&'static str>,
        blamed: Option<Tag>,
    ) {
        let Trial { text: program, expected, .. } = trial;
        self.banned.extend(blamed);
        self.findings.push(Finding { kind, count, program, expected, heard, rule, blamed });
    }

    /// A smaller program of the language that goes wrong in the same way, and uses nothing banned.
    fn shrink(
        &mut self,
        whole: &Failure,
        language: &dyn Language,
    ) -> Result<Option<Failure>, Obstacle> {
        let (mut smallest, mut spent, mut tried) = (None::<Failure>, 0, FxHashSet::default());
        'smaller: while spent < SHRINKING_BUDGET {
            let term = smallest.as_ref().unwrap_or(whole).trial.term.clone();
            let cases = Case { term, options: Options::default() }.shrink();
            for trial in cases.filter_map(|case| language.trial(case.term)) {
                let is_alike = match (&trial.expected, &whole.trial.expected) {
                    (Expected::Lines(_), Expected::Lines(_)) => true,
                    (new, old) => new == old,
                };
                if !is_alike || !self.allows(&trial) || !tried.insert(trial.text.clone()) {
                    continue;
                }
                let timeouts = self.link.timeouts;
                let heard = self.link.ask(&[&trial.text])?.remove(0);
                self.link.timeouts = timeouts;
                spent += match heard.end {
                    End::Timeout => TIMEOUT_COST,
                    End::Exit(_) if self.link.talk.frame.is_some() => RESTART_COST,
                    _ => 1,
                };
                if trial.judge(&heard, &self.link.talk) == Some(whole.kind) {
                    smallest = Some(Failure { trial, kind: whole.kind, heard });
                    continue 'smaller;
                }
                if spent >= SHRINKING_BUDGET {
                    break;
                }
            }
            break;
        }
        Ok(smallest)
    }
}
