//! `tristack check`.

mod random;

use std::collections::BTreeMap;
use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::{ArgGroup, Args};

use super::against::{self, Against, Job};
use super::console::{self, Console};
use super::flags::{self, Reading, Semantics};
use super::patience::Patience;
use super::program::{Loaded, Text};
use super::report::{self, Status};
use super::world::{Running, World};
use crate::check::{Checker, Comparison, CompiledVm, Verdict};
use crate::engine::Engine;
use crate::ocaml;
use crate::runtime::{Host, Options, TailCalls};
use crate::syntax::spelling::{counted, grouped, harmless};
use crate::syntax::{Error, ErrorKind, Term};

/// Say whether the engines agree on programs, or check an interpreter of your own
#[derive(Args)]
#[command(group(ArgGroup::new("programs").required(true).multiple(true)))]
#[command(group(ArgGroup::new("interpreter")))]
#[command(after_help = "\
The exit code is 0 if the engines agree, even on an error, 1 if they do not, and 3 if limits left \
fewer than two to compare. Without --max-steps a run may take 100,000,000 steps, and a run of a \
random program 100,000. The machine's steps are those of --tail-calls reuse; trace keeps every \
frame, so it may count more.

With --against or --against-command the exit code is 0 with no fault, 1 with one, and 2 if the \
interpreter cannot be run.

Examples:
  tristack check examples/factorial.ml examples/counter.decl
  tristack check --passing name examples/name_and_need.decl
  tristack check --random 5000 --seed 1
  tristack check --random 500 --notation ocaml
  tristack check --against examples/sets_interpreter.ml
  tristack check --against-command 'java -cp out Main'")]
pub struct Check {
    /// The programs' files, or - for standard input
    #[arg(value_name = "PROGRAM", group = "programs", conflicts_with_all = ["text", "random"])]
    files: Vec<PathBuf>,

    /// A program's text, in place of files. With --against, the call: 'fun e -> eval e []'
    #[arg(short = 'e', long = "eval", value_name = "TEXT", group = "programs")]
    #[arg(allow_hyphen_values = true)]
    text: Option<String>,

    /// Check N generated programs, under random semantics except where a flag fixes them
    #[arg(long, value_name = "N", group = "programs", value_parser = at_least_one)]
    random: Option<u64>,

    /// The seed of the generated programs [default: a new one; for your own interpreter, 1]
    #[arg(long, value_name = "S", value_parser = flags::count, conflicts_with = "files")]
    seed: Option<u64>,

    /// Leave these parts of the language out of the generated programs, such as loops,lists. With
    /// --against, these constructors
    #[arg(long, value_name = "NAMES", value_delimiter = ',', conflicts_with = "files")]
    without: Vec<String>,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    semantics: Semantics,

    #[command(flatten)]
    patience: Patience,

    #[command(flatten)]
    interpreter: Against,
}

impl Check {
    pub fn execute(self) -> anyhow::Result<Status> {
        if !self.interpreter.against.is_empty() {
            return self.job().check_files();
        }
        if let Some(line) = &self.interpreter.against_command {
            return self.job().check_command(line, random::features_named(&self.without)?);
        }
        let generates = self.random.is_some() || self.seed.is_some() || !self.without.is_empty();
        if self.text.is_some() && generates {
            let message = "-e cannot be used with --random, --seed or --without";
            return Err(Error::new(ErrorKind::Syntax, message).into());
        }
        match self.random {
            Some(count) => self.check_random(count),
            None => self.check_programs(),
        }
    }

    fn job(&self) -> Job<'_> {
        Job {
            flags: &self.interpreter,
            eval: self.text.as_deref(),
            programs: self.random,
            seed: self.seed.unwrap_or(against::DEFAULT_SEED),
            without: &self.without,
            reading: &self.reading,
            semantics: &self.semantics,
            max_time: self.patience.max_time,
        }
    }

    /// A program that cannot be read is reported, and the others are still checked.
    fn check_programs(&self) -> anyhow::Result<Status> {
        let options = self.semantics.options(&self.reading);
        let inline = self.text.iter().map(|text| Ok(Text::inline(text)));
        let files = self.files.iter().map(|path| Text::of_file(path, &self.reading));
        let (mut status, mut verdicts) = (Status::SUCCESS, BTreeMap::<Verdict, u64>::new());
        let mut console = None;
        for text in inline.chain(files) {
            let load = |text: Text| Ok((text.load(&self.reading, options.scope)?, text.name));
            let (loaded, name) = match text.and_then(load) {
                Ok(loaded) => loaded,
                Err(failure) => {
                    status = status.max(report::failure(&failure));
                    continue;
                }
            };
            // Until there is a console, Ctrl-C ends the process, as it should while reading.
            let console = console.get_or_insert_with(|| Console::new().within(&options));
            let terms = match loaded {
                Loaded::Course(terms) => terms,
                Loaded::Ocaml(mut program) => {
                    if self.files.len() > 1 {
                        print_place(&name, verdicts.is_empty(), console);
                    }
                    let checker = checker_for(verdicts.values().sum(), &options);
                    let verdict =
                        check_ocaml_with(checker, &mut program, &options, self.patience, console)?;
                    *verdicts.entry(verdict).or_default() += 1;
                    continue;
                }
            };
            for term in &terms {
                if self.files.len() > 1 || terms.len() > 1 {
                    print_heading(term, verdicts.is_empty(), console);
                }
                let checker = checker_for(verdicts.values().sum(), &options);
                let verdict = check_with(checker, term, &options, self.patience, console)?;
                *verdicts.entry(verdict).or_default() += 1;
            }
            if self.files.len() <= 1 {
                note_the_steps_of_a_trace(&terms, &self.semantics, &options);
            }
        }
        if verdicts.values().sum::<u64>() > 1 {
            console::print_all(["", &totals(&verdicts)])?;
        }
        Ok(verdicts.into_keys().map(status_of).fold(status, Status::max))
    }
}

/// The checker of the phrase with this number.
fn checker_for(number: u64, options: &Options) -> Checker<'static> {
    /// Up to here the time that machine code takes is not noticed.
    const FEW: u64 = 50;
    if number < FEW || CompiledVm::takes_its_turn(number, options) {
        return Checker::new().with_machine_code();
    }
    Checker::new()
}

/// Prints each engine's outcome and the verdict. Ctrl-C is an error.
pub fn check(
    term: &Term,
    options: &Options,
    patience: Patience,
    console: &mut Console,
) -> anyhow::Result<Verdict> {
    check_with(Checker::new().with_machine_code(), term, options, patience, console)
}

fn check_with(
    checker: Checker,
    term: &Term,
    options: &Options,
    patience: Patience,
    console: &mut Console,
) -> anyhow::Result<Verdict> {
    let (options, time_limit) = patience.limits(options);
    show(&checker.time_limit(time_limit).compare_watched(term, &options, console), console)
}

pub fn check_ocaml_with(
    checker: Checker,
    program: &mut ocaml::Program,
    options: &Options,
    patience: Patience,
    console: &mut Console,
) -> anyhow::Result<Verdict> {
    let (options, time_limit) = patience.limits(options);
    let host = &mut Running { world: &mut World::of_program(Vec::new()), console };
    show(&checker.time_limit(time_limit).compare_ocaml(program, &options, host), console)
}

fn show(comparison: &Comparison, console: &mut Console) -> anyhow::Result<Verdict> {
    console.settle()?;
    if let Some(interruption) = comparison.runs().iter().find_map(|run| run.interruption()) {
        return Err(interruption.clone().into());
    }
    console.print(&comparison.to_string());
    console.settle()?;
    Ok(comparison.verdict())
}

/// A person who traces a short program may wonder why the two commands count differently.
pub fn note_the_steps_of_a_trace(terms: &[Term], flags: &Semantics, options: &Options) {
    const SHORT: u64 = 1000;
    if flags.tail_calls.is_some() || !io::stderr().is_terminal() {
        return;
    }
    // Small limits keep these extra runs from being noticed.
    let options = Options {
        max_steps: Some(SHORT),
        max_int_bits: 4096,
        max_memory: 1 << 20,
        ..options.clone()
    };
    let steps = |term, tail_calls| {
        let outcome =
            Engine::Machine.run(term, &Options { tail_calls, ..options.clone() }, &mut ());
        let is_cut = outcome.result.is_err_and(|error| error.kind() == ErrorKind::Limit);
        (!is_cut).then_some(outcome.stats.steps)
    };
    let both = |term| steps(term, TailCalls::Reuse).zip(steps(term, TailCalls::Keep));
    if let Some((here, traced)) = terms.iter().filter_map(both).find(|(here, kept)| here < kept) {
        report::note(&format!(
            "note: trace counts {traced} steps in place of {here}, since it uses --tail-calls keep"
        ));
    }
}

/// Says which of several phrases the next table is about.
pub fn print_heading(term: &Term, is_first: bool, console: &mut Console) {
    if let Some(place) = term.tree.place_of(term.root) {
        print_place(&place.to_string(), is_first, console);
    }
}

fn print_place(place: &str, is_first: bool, console: &mut Console) {
    if !is_first {
        console.print("");
    }
    console.print(&harmless(place));
}

pub fn status_of(verdict: Verdict) -> Status {
    match verdict {
        Verdict::Agree => Status::SUCCESS,
        Verdict::Disagree => Status::FAILURE,
        Verdict::Inconclusive => Status::LIMIT,
    }
}

fn totals(verdicts: &BTreeMap<Verdict, u64>) -> String {
    let share = |(verdict, &count): (&Verdict, &u64)| match verdict {
        Verdict::Agree => format!("agree on {}", grouped(count)),
        Verdict::Disagree => format!("disagree on {}", grouped(count)),
        Verdict::Inconclusive => format!("are inconclusive on {}", grouped(count)),
    };
    let shares: Vec<String> = verdicts.iter().map(share).collect();
    format!(
        "of {}, the engines {}",
        counted(verdicts.values().sum(), "phrase"),
        shares.join(" and ")
    )
}

fn at_least_one(text: &str) -> Result<u64, &'static str> {
    flags::count(text).ok().filter(|&count| count > 0).ok_or("expected a whole number above zero")
}
