//! What a search of random programs found.

use std::collections::BTreeMap;
use std::fmt;

use super::table::{self, Table};
use super::{Comparison, Ending, Verdict};
use crate::memory::Size;
use crate::runtime::Options;
use crate::syntax::spelling::{counted, grouped, shell_quoted};
use crate::syntax::{ErrorKind, Notation, Term};

/// The errors that a program can end in, which are listed even if none did.
const PROGRAM_ERRORS: [ErrorKind; 4] =
    [ErrorKind::Unbound, ErrorKind::Type, ErrorKind::Arity, ErrorKind::Division];

/// The result of [`Checker::search`](super::Checker::search). It prints as a report.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Summary {
    programs: u64,
    values: u64,
    errors: BTreeMap<ErrorKind, u64>,
    inconclusive: u64,
    evaluators: Vec<Tally>,
    disagreement: Option<Disagreement>,
    /// The report on a disagreement in OCaml, which has no term.
    ocaml_disagreement: Option<String>,
}

/// One evaluator's runs.
#[derive(Clone, Debug)]
struct Tally {
    name: String,
    finished: u64,
    inconclusive: u64,
}

/// A program on which evaluators disagree, shrunk as far as it would go.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Disagreement {
    /// The number of the generated program that it came from.
    pub index: u64,
    /// The shrunk program.
    pub term: Term,
    /// The options to run it under, as near to the defaults as they would go.
    pub options: Options,
    /// Its runs.
    pub comparison: Comparison,
}

impl Summary {
    pub(super) fn new<'n>(evaluators: impl Iterator<Item = &'n str>) -> Self {
        let tally = |name: &str| Tally { name: name.to_owned(), finished: 0, inconclusive: 0 };
        Summary {
            errors: PROGRAM_ERRORS.into_iter().map(|kind| (kind, 0)).collect(),
            evaluators: evaluators.map(tally).collect(),
            ..Summary::default()
        }
    }

    pub(super) fn count(&mut self, comparison: &Comparison) {
        self.programs += 1;
        let finished = comparison.runs().iter().find(|run| run.is_finished());
        match (comparison.verdict(), finished.map(|run| run.ending())) {
            (Verdict::Disagree, _) => {}
            (Verdict::Agree, Some(Ending::Error(error))) => {
                *self.errors.entry(error.kind()).or_default() += 1;
            }
            (Verdict::Agree, _) => self.values += 1,
            (Verdict::Inconclusive, _) => self.inconclusive += 1,
        }
        // The runs come in the evaluators' order, which tells apart two that have one name.
        let mut tallies = self.evaluators.iter_mut();
        for run in comparison.runs() {
            if let Some(tally) = tallies.find(|tally| tally.name == run.name()) {
                tally.finished += u64::from(run.is_finished());
                tally.inconclusive += u64::from(matches!(run.ending(), Ending::Inconclusive(_)));
            }
        }
    }

    pub(super) fn ending_in(self, disagreement: Disagreement) -> Self {
        Summary { disagreement: Some(disagreement), ..self }
    }

    pub(super) fn ending_in_ocaml(self, report: String) -> Self {
        Summary { ocaml_disagreement: Some(report), ..self }
    }

    /// In any notation.
    pub(crate) fn has_disagreement(&self) -> bool {
        self.disagreement.is_some() || self.ocaml_disagreement.is_some()
    }

    /// The programs that were compared.
    pub fn programs(&self) -> u64 {
        self.programs
    }

    /// Those on whose value the evaluators agreed.
    pub fn values(&self) -> u64 {
        self.values
    }

    /// Those on whose error, of this kind, they agreed.
    pub fn errors(&self, kind: ErrorKind) -> u64 {
        self.errors.get(&kind).copied().unwrap_or(0)
    }

    /// Those that fewer than two evaluators finished.
    pub fn inconclusive(&self) -> u64 {
        self.inconclusive
    }

    /// The programs that the evaluator of this name finished. One that finishes none has not been
    /// tested, however well the others agree.
    pub fn finished_by(&self, evaluator: &str) -> u64 {
        self.evaluators.iter().find(|tally| tally.name == evaluator).map_or(0, |t| t.finished)
    }

    /// The first program on which they did not agree, if there was one.
    pub fn disagreement(&self) -> Option<&Disagreement> {
        self.disagreement.as_ref()
    }
}

impl Disagreement {
    /// The shell command that compares the built-in engines on this program.
    pub fn command(&self) -> String {
        let notation = if self.term.notation == Notation::Brace { " --notation brace" } else { "" };
        let (flags, text) = (flags_for(&self.options), shell_quoted(&self.term.to_string()));
        format!("tristack check{notation}{flags} -e {text}")
    }
}

/// The flags that ask for these options, each after a blank.
pub(super) fn flags_for(options: &Options) -> String {
    let default = Options::default();
    let Options { scope, passing, tail_calls, max_memory, max_int_bits, .. } = *options;
    let flags = [
        (scope != default.scope).then(|| format!(" --scope {scope}")),
        (passing != default.passing).then(|| format!(" --passing {passing}")),
        options.order.map(|order| format!(" --order {order}")),
        (tail_calls != default.tail_calls).then(|| format!(" --tail-calls {tail_calls}")),
        options.max_steps.map(|steps| format!(" --max-steps {steps}")),
        (max_memory != default.max_memory).then(|| format!(" --max-memory {}", Size(max_memory))),
        (max_int_bits != default.max_int_bits).then(|| format!(" --max-int-bits {max_int_bits}")),
    ];
    flags.into_iter().flatten().collect()
}

pub(super) fn report(index: u64, program: &str, runs: &Comparison, command: &str) -> String {
    let heading = format!("program {index} shows a disagreement, and shrinks to:");
    format!("{heading}\n\n  {program}\n\n{runs}\n\nto reproduce it:\n\n  {command}")
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut outcomes = Table::new(["outcome", table::PROGRAMS]);
        outcomes.push(["value".to_owned(), grouped(self.values)]);
        for (kind, &count) in &self.errors {
            outcomes.push([format!("{kind} error"), grouped(count)]);
        }
        outcomes.push(["inconclusive".to_owned(), grouped(self.inconclusive)]);
        let mut runs = Table::new(["engine", table::FINISHED, table::INCONCLUSIVE]);
        for tally in &self.evaluators {
            runs.push([tally.name.clone(), grouped(tally.finished), grouped(tally.inconclusive)]);
        }
        write!(f, "{outcomes}\n\n{runs}\n\n")?;
        if let Some(report) = &self.ocaml_disagreement {
            return f.write_str(report);
        }
        let (agreed, programs) =
            (self.programs - self.inconclusive, counted(self.programs, "program"));
        match &self.disagreement {
            Some(disagreement) => disagreement.fmt(f),
            None if agreed == 0 => write!(f, "inconclusive: nothing to compare in {programs}"),
            None if self.inconclusive == 0 => write!(f, "agree: {programs}"),
            None => {
                write!(f, "agree: {} of {programs}; the rest are inconclusive", grouped(agreed))
            }
        }
    }
}

impl fmt::Display for Disagreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Disagreement { index, term, comparison, .. } = self;
        f.write_str(&report(*index, &term.to_string(), comparison, &self.command()))
    }
}
