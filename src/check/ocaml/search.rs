//! Checking one generated OCaml program, and shrinking it.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::generate::Text;
use crate::check::shrink::plainer_options;
use crate::check::summary::{flags_for, report};
use crate::check::{Checker, Comparison, Verdict};
use crate::ocaml::{Compiler, NoFiles, Program};
use crate::runtime::{Options, Until};
use crate::syntax::Error;
use crate::syntax::spelling::shell_quoted;

/// A generated program, and the options to run it under.
#[derive(Clone, Debug)]
pub struct Sample {
    pub text: Text,
    pub options: Options,
}

impl Sample {
    fn program(&self) -> Result<Program, Error> {
        let text = ("<generated>".to_owned(), self.text.to_string().into_bytes());
        Program::new(Compiler::new(&self.options, Box::new(NoFiles))?, &[text])
    }

    /// A program that is refused, for want of memory, is run by no engine.
    pub fn compare(&self, checker: &Checker, stop: &AtomicBool) -> Comparison {
        match self.program() {
            Ok(mut program) => checker.compare_ocaml(&mut program, &self.options, &mut Until(stop)),
            Err(_) => Comparison { runs: Vec::new() },
        }
    }

    /// The report on the smallest form of this program on which the engines still disagree.
    pub fn report(
        self,
        index: u64,
        first: Comparison,
        checker: &Checker,
        stop: &AtomicBool,
    ) -> String {
        let (Sample { text, options }, comparison) =
            self.shrunk(first, |sample| sample.compare(checker, stop), stop);
        let (text, flags) = (text.to_string(), flags_for(&options));
        let command = format!("tristack check --notation ocaml{flags} -e {}", shell_quoted(&text));
        report(index, &text.replace('\n', "\n  "), &comparison, &command)
    }

    fn shrunk(
        self,
        first: Comparison,
        compare: impl Fn(&Sample) -> Comparison,
        stop: &AtomicBool,
    ) -> (Sample, Comparison) {
        let simpler = |Sample { text, options }: &Sample| {
            let smaller =
                text.simpler().into_iter().map(|text| Sample { text, options: options.clone() });
            let plainer =
                plainer_options(options).map(|options| Sample { text: text.clone(), options });
            let candidates = smaller.chain(plainer).take_while(|_| !stop.load(Relaxed));
            let mut compared = candidates.map(|sample| (compare(&sample), sample));
            compared.find(|(comparison, _)| comparison.verdict() == Verdict::Disagree)
        };
        let (mut sample, mut comparison) = (self, first);
        while let Some(next) = simpler(&sample) {
            (comparison, sample) = next;
        }
        (sample, comparison)
    }
}

#[cfg(test)]
mod tests {
    use super::{AtomicBool, Comparison, Options, Sample, Verdict};
    use crate::check::ocaml::SameInput;
    use crate::check::{Generator, Run};
    use crate::engine::Engine;
    use crate::runtime::Order;

    /// The machine under another order stands for an engine with that fault.
    #[test]
    fn a_wrong_order_is_caught_and_shrunk() {
        let compare = |sample: &Sample| {
            let Ok(mut program) = sample.program() else { return Comparison { runs: Vec::new() } };
            let runs = [None, Some(Order::Left)].map(|order| {
                let options = Options { order, ..sample.options.clone() };
                let (machine, host) = (Engine::Machine, &mut ());
                Run::of_ocaml(
                    "machine",
                    machine,
                    &mut program,
                    &options,
                    None,
                    &mut SameInput::new(host),
                )
            });
            Comparison { runs: runs.into() }
        };
        let samples = (0..500).map(|index| Generator::new(1).ocaml_sample(index));
        let mut compared = samples.map(|sample| (compare(&sample), sample));
        let (first, sample) =
            compared.find(|(runs, _)| runs.verdict() == Verdict::Disagree).unwrap();
        let (shrunk, last) = sample.shrunk(first, compare, &AtomicBool::new(false));
        let text = shrunk.text.to_string();
        assert!(last.verdict() == Verdict::Disagree && text.len() < 200, "{text}");
    }
}
