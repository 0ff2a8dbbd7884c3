//! Whether several runs of one term agree.

use std::fmt;

use super::compiled::CompiledVm;
use super::mismatch::mismatch;
use super::table::{self, Table};
use super::{Ending, Run};
use crate::engine::{Engine, Evaluator};
use crate::runtime::Answer;
use crate::syntax::spelling::{grouped, harmless};

/// The runs of one term. It prints as a table, and a line with the verdict.
///
/// Two runs agree if they print the same lines and end in the same value, or in errors of the same
/// kind. Errors that both have a position must have the same one.
#[derive(Clone, Debug)]
#[must_use]
pub struct Comparison {
    pub(super) runs: Vec<Run>,
}

/// What a [`Comparison`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Verdict {
    /// At least two runs finished, and all that did agree.
    Agree,
    /// Two runs differ, or one panicked.
    Disagree,
    /// Fewer than two runs finished.
    Inconclusive,
}

/// The first way in which two runs differ.
#[derive(Clone, Copy)]
enum Difference {
    Output,
    Replies,
    Outcome,
    Position,
}

impl Comparison {
    /// One run for each evaluator that supports the options, in the checker's order.
    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    /// Whether they agree.
    pub fn verdict(&self) -> Verdict {
        if self.panicked().is_some() || self.first_difference().is_some() {
            Verdict::Disagree
        } else if self.engines(true).len() < 2 {
            Verdict::Inconclusive
        } else {
            Verdict::Agree
        }
    }

    /// The engines whose runs finished, or did not. The vm counts once, compiled or not.
    fn engines(&self, is_finished: bool) -> Vec<&str> {
        let runs = self.runs.iter().filter(|run| run.is_finished() == is_finished);
        let mut names: Vec<_> = runs.map(Run::name).collect();
        if names.contains(&Engine::Vm.name()) {
            names.retain(|&name| name != CompiledVm::NAME);
        }
        names
    }

    fn panicked(&self) -> Option<&Run> {
        self.runs.iter().find(|run| matches!(run.ending(), Ending::Panic(_)))
    }

    /// Every pair is tried, since a run with no position agrees with two that have different ones.
    fn first_difference(&self) -> Option<(&Run, &Run, Difference)> {
        let runs = &self.runs;
        let mut pairs = (0..runs.len()).flat_map(|b| (0..b).map(move |a| (&runs[a], &runs[b])));
        pairs.find_map(|(a, b)| Some((a, b, difference(a, b)?)))
    }

    fn conclusion(&self) -> String {
        if let Some(run) = self.panicked() {
            return format!("disagree: {} panicked", run.name());
        }
        if let Some((a, b, difference)) = self.first_difference() {
            return format!("disagree: {} and {} {}", a.name(), b.name(), difference.words(a, b));
        }
        let names = |is_finished| self.engines(is_finished).join(", ");
        match (self.verdict(), names(true), names(false)) {
            (Verdict::Agree, finished, rest) if rest.is_empty() => format!("agree: {finished}"),
            (Verdict::Agree, finished, rest) => format!("agree: {finished} (inconclusive: {rest})"),
            _ => "inconclusive: limits left fewer than two engines to compare".to_owned(),
        }
    }
}

fn difference(a: &Run, b: &Run) -> Option<Difference> {
    // A run that was cut short can still be wrong in what it had printed by then.
    let output_fits = match (a.is_finished(), b.is_finished()) {
        (true, true) => a.output == b.output,
        (true, false) => b.output.may_begin(&a.output),
        (false, true) => a.output.may_begin(&b.output),
        (false, false) => true,
    };
    match (a.ending(), b.ending()) {
        _ if !output_fits => Some(Difference::Output),
        _ if !a.is_finished() || !b.is_finished() => None,
        _ if a.replies != b.replies => Some(Difference::Replies),
        (Ending::Value(a), Ending::Value(b)) if a == b => None,
        (Ending::Shown(a), Ending::Shown(b)) if a == b => None,
        (Ending::Error(a), Ending::Error(b)) if a.kind() == b.kind() => {
            (a.position()? != b.position()?).then_some(Difference::Position)
        }
        _ => Some(Difference::Outcome),
    }
}

impl Difference {
    fn words(self, a: &Run, b: &Run) -> String {
        match (self, a.output.first_difference(&b.output)) {
            (Difference::Output, Some((line, [a, b]))) => {
                format!("differ at line {line} of the output: {a} against {b}")
            }
            (Difference::Output, None) => "differ in their output, past the part kept".to_owned(),
            (Difference::Replies, _) => match a.replies.first_difference(&b.replies) {
                Some((_, [a, b])) => format!("differ in a reply: {a} against {b}"),
                None => "differ in their replies, past the part kept".to_owned(),
            },
            (Difference::Outcome, _) => {
                format!("differ in their outcome{}", unseen_mismatch(a, b).unwrap_or_default())
            }
            (Difference::Position, _) => "differ in the position of the error".to_owned(),
        }
    }
}

/// Two values may differ only past the part that the table shows.
fn unseen_mismatch(a: &Run, b: &Run) -> Option<String> {
    let look_alike = a.ending().to_string() == b.ending().to_string();
    match (a.ending(), b.ending()) {
        (Ending::Value(a), Ending::Value(b)) if look_alike => mismatch(a, b),
        (Ending::Shown(a), Ending::Shown(b)) if look_alike => {
            mismatch(&Answer::String(a.as_str().into()), &Answer::String(b.as_str().into()))
        }
        _ => None,
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut table = Table::new(["engine", table::STEPS, "output", "outcome"]);
        for run in &self.runs {
            let (name, steps) = (run.name().to_owned(), grouped(run.stats().steps));
            table.push([name, steps, run.brief_output(), run.ending().to_string()]);
        }
        write!(f, "{table}\n{}", harmless(&self.conclusion()))
    }
}
