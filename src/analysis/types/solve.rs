//! Runs an inference, and finds the first thing wrong if it fails.
//!
//! A failed unification leaves its two types half merged, and one that ties a cycle does not fail
//! at all. So the error comes from running the inference again, up to just before the guilty check.

use super::blame;
use super::problem::{Pass, Problem};
use super::rules::{Inference, may_gain_by_thoroughness};
use super::stop::Stop;
use crate::syntax::{Error, ErrorKind};

pub fn solve(problem: Problem) -> Result<Inference, Error> {
    match solve_in(problem, Pass::Plain) {
        Err(plain) if plain.kind() == ErrorKind::Type && may_gain_by_thoroughness(problem) => {
            let or_plain =
                |error: Error| if error.kind() == ErrorKind::Limit { plain } else { error };
            solve_in(problem, Pass::Thorough).map_err(or_plain)
        }
        outcome => outcome,
    }
}

fn solve_in(problem: Problem, pass: Pass) -> Result<Inference, Error> {
    let (mut inference, mut stop) = run(problem, pass, u64::MAX);
    let checks = inference.checks;
    if let Some(Stop::Check(_)) = stop {
        drop(inference);
        (inference, stop) = run(problem, pass, checks);
    }
    if !inference.graph.has_forbidden_cycle() {
        return match stop {
            None => Ok(inference),
            Some(stop) => Err(blame::describe(inference, stop)),
        };
    }
    drop(inference);
    let (inference, stop) = run(problem, pass, checks_before_a_cycle(problem, pass, checks));
    Err(blame::describe_cycle(inference, stop))
}

fn run(problem: Problem, pass: Pass, max_checks: u64) -> (Inference, Option<Stop>) {
    let mut inference = Inference::new(problem, pass, max_checks);
    let stop = inference.run().err();
    (inference, stop)
}

/// A cycle never goes away, so a binary search finds the check that tied the first.
fn checks_before_a_cycle(problem: Problem, pass: Pass, checks: u64) -> u64 {
    let (mut finite, mut cyclic) = (0, checks + 1);
    while cyclic - finite > 1 {
        let middle = finite.midpoint(cyclic);
        if run(problem, pass, middle).0.graph.has_forbidden_cycle() {
            cyclic = middle;
        } else {
            finite = middle;
        }
    }
    finite
}
