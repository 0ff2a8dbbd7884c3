//! Compares the evaluators on many programs, on every core.
//!
//! Threads take programs in any order, but their results are counted in the programs' order. So a
//! summary does not depend on the number of threads.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::{panic, thread};

use quickcheck::Arbitrary;

use super::shrink::Case;
use super::{Checker, Comparison, Disagreement, Generator, Sample, Summary, Verdict, ocaml};
use crate::runtime::{Options, Until};

/// The programs that each thread compares between two reports of progress.
const ROUND: u64 = 512;

/// One program of a search.
pub enum Trial {
    Course(Sample),
    Ocaml(ocaml::Sample),
}

type Samples<'s> = &'s (dyn Fn(u64) -> Trial + Sync);

impl Checker<'_> {
    /// Compares the evaluators on the first `count` programs of `generator`, each under its own
    /// options. It stops at the first disagreement, and shrinks it.
    pub fn search(&self, generator: &Generator, count: u64) -> Summary {
        self.search_watched(
            &|index| Trial::Course(generator.sample(index)),
            count,
            &AtomicBool::new(false),
            |_| (),
        )
    }

    /// Ends early once `stop` is set. `progress` is told how many programs are done.
    pub(crate) fn search_watched(
        &self,
        samples: Samples,
        count: u64,
        stop: &AtomicBool,
        mut progress: impl FnMut(u64),
    ) -> Summary {
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let threads = self.threads.unwrap_or_else(cores).max(1) as u64;
        let mut summary = Summary::new(self.evaluators.iter().map(|evaluator| evaluator.name()));
        while summary.programs() < count {
            let first = summary.programs();
            let round = first..count.min(first.saturating_add(ROUND.saturating_mul(threads)));
            let results = self.compare_all(samples, round, threads, stop);
            if stop.load(Relaxed) {
                break;
            }
            for (index, comparison) in results {
                summary.count(&comparison);
                if comparison.verdict() == Verdict::Disagree {
                    return match samples(index) {
                        Trial::Course(sample) => {
                            summary.ending_in(self.shrunk(index, sample, comparison, stop))
                        }
                        Trial::Ocaml(sample) => {
                            summary.ending_in_ocaml(sample.report(index, comparison, self, stop))
                        }
                    };
                }
            }
            progress(summary.programs());
        }
        summary
    }

    /// The comparisons in order, up to the first disagreement at least.
    fn compare_all(
        &self,
        samples: Samples,
        round: Range<u64>,
        threads: u64,
        stop: &AtomicBool,
    ) -> Vec<(u64, Comparison)> {
        let (next, end) = (AtomicU64::new(round.start), AtomicU64::new(round.end));
        let compare_next = || {
            let index = next.fetch_add(1, Relaxed);
            let sample =
                (index < end.load(Relaxed) && !stop.load(Relaxed)).then(|| samples(index))?;
            let comparison = match sample {
                Trial::Course(Sample { term, options, .. }) => {
                    self.compare_watched(&term, &options, &mut Until(stop))
                }
                Trial::Ocaml(sample) => sample.compare(self, stop),
            };
            if comparison.verdict() == Verdict::Disagree {
                end.fetch_min(index, Relaxed);
            }
            Some((index, comparison))
        };
        let work = || std::iter::from_fn(compare_next).collect::<Vec<_>>();
        let mut results = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let spawn =
                |_| thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, work).ok();
            let helpers: Vec<_> =
                (1..threads.min(round.end - round.start)).map_while(spawn).collect();
            let mut results = work();
            for helper in helpers {
                results.extend(helper.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            results
        });
        results.sort_unstable_by_key(|&(index, _)| index);
        results
    }

    /// Takes the first simpler case on which the evaluators still disagree, until there is none.
    fn shrunk(
        &self,
        index: u64,
        sample: Sample,
        first: Comparison,
        stop: &AtomicBool,
    ) -> Disagreement {
        let simpler = |case: &Case, max_steps: Option<u64>| {
            let mut candidates = case.shrink().take_while(|_| !stop.load(Relaxed));
            candidates.find_map(|case| {
                let fails_within = |max_steps| {
                    let options = Options { max_steps, ..case.options.clone() };
                    let comparison = self.compare_watched(&case.term, &options, &mut Until(stop));
                    (comparison.verdict() == Verdict::Disagree).then_some(comparison)
                };
                let comparison =
                    fails_within(max_steps).and_then(|_| fails_within(case.options.max_steps))?;
                Some((case, comparison))
            })
        };
        let (mut case, mut comparison) = (Case::from(sample), first);
        // Many edits make a program endless, so those that end soon get the first try.
        while let Some(next) = simpler(&case, Some(steps_for_the_like_of(&comparison)))
            .or_else(|| simpler(&case, case.options.max_steps))
        {
            (case, comparison) = next;
        }
        Disagreement { index, term: case.term, options: case.options, comparison }
    }
}

fn steps_for_the_like_of(comparison: &Comparison) -> u64 {
    let finished = comparison.runs().iter().filter(|run| run.is_finished());
    finished.map(|run| run.stats().steps).max().unwrap_or(0).saturating_mul(2).max(100)
}
