//! `tristack compare`.

use std::time::Duration;

use clap::Args;

use super::check::{note_the_steps_of_a_trace, print_heading};
use super::console::Console;
use super::flags::{PASSING_RULES, Reading, SCOPES, Semantics};
use super::patience::Patience;
use super::program::{Loaded, Program, Text};
use super::report::Status;
use super::world::{Running, World};
use crate::check::ocaml::SameInput;
use crate::check::table::{self, Table};
use crate::check::{Ending, Run};
use crate::engine::{Engine, Evaluator};
use crate::runtime::{Host, Options, Passing, Scope};
use crate::syntax::spelling::grouped;
use crate::syntax::{Error, Term};

/// Show a program's outcome under each scope and passing rule
#[derive(Args)]
#[command(mut_arg("scope", |flag| flag.help("Show this scope alone")))]
#[command(mut_arg("passing", |flag| flag.help("Show this passing rule alone")))]
#[command(after_help = "\
Each row is a run of the machine, whose steps are those of --tail-calls reuse; trace keeps every \
frame, so it may count more. Without --max-steps a run may take 100,000,000 steps.

Examples:
  tristack compare examples/scope.decl
  tristack compare --scope static examples/name_and_need.decl")]
pub struct Compare {
    #[command(flatten)]
    program: Program,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    semantics: Semantics,

    #[command(flatten)]
    patience: Patience,
}

impl Compare {
    /// Errors and limits are entries of the table, so they are no failure.
    pub fn execute(self) -> anyhow::Result<Status> {
        let options = self.semantics.options(&self.reading);
        let text = self.program.text(&self.reading)?;
        // A name that is unbound under static scope must not keep the other rows from running.
        let loaded = text.load(&self.reading, self.semantics.scope.unwrap_or(Scope::Dynamic))?;
        let rules = every_rule().filter(|&(scope, passing)| {
            self.semantics.scope.is_none_or(|only| only == scope)
                && self.semantics.passing.is_none_or(|only| only == passing)
        });
        let mut console = Console::new().within(&options);
        let Loaded::Course(terms) = loaded else {
            compare_ocaml(&text, &self.reading, rules, &options, self.patience, &mut console)?;
            return Ok(Status::SUCCESS);
        };
        for (at, term) in terms.iter().enumerate() {
            if terms.len() > 1 {
                print_heading(term, at == 0, &mut console);
            }
            compare(term, rules.clone(), &options, self.patience, &mut console)?;
        }
        note_the_steps_of_a_trace(&terms, &self.semantics, &options);
        Ok(Status::SUCCESS)
    }
}

pub fn every_rule() -> impl Iterator<Item = (Scope, Passing)> + Clone {
    SCOPES.into_iter().flat_map(|scope| PASSING_RULES.map(|passing| (scope, passing)))
}

/// Prints the table of one phrase. Ctrl-C is an error.
pub fn compare(
    term: &Term,
    rules: impl Iterator<Item = (Scope, Passing)>,
    options: &Options,
    patience: Patience,
    console: &mut Console,
) -> anyhow::Result<()> {
    let run =
        |options: &Options, max_time| Run::new(&Engine::Machine, term, options, max_time, console);
    show(table_of(rules, options, patience, run), console)
}

/// Prints the table of a whole OCaml program, which is typed anew for each row.
pub fn compare_ocaml(
    text: &Text,
    reading: &Reading,
    rules: impl Iterator<Item = (Scope, Passing)>,
    options: &Options,
    patience: Patience,
    console: &mut Console,
) -> anyhow::Result<()> {
    let host = &mut Running { world: &mut World::of_program(Vec::new()), console };
    let (machine, mut input) = (Engine::Machine, SameInput::new(host));
    let table = table_of(rules, options, patience, |options, max_time| {
        match text.as_ocaml(reading, options.scope) {
            Ok(mut program) => {
                Run::of_ocaml(machine.name(), machine, &mut program, options, max_time, &mut input)
            }
            Err(error) => Run::refused(machine.name(), error),
        }
    });
    show(table, console)
}

fn show(table: Result<String, Error>, console: &mut Console) -> anyhow::Result<()> {
    console.settle()?;
    console.print(&table?);
    console.settle()
}

fn table_of(
    rules: impl Iterator<Item = (Scope, Passing)>,
    options: &Options,
    patience: Patience,
    mut run: impl FnMut(&Options, Option<Duration>) -> Run,
) -> Result<String, Error> {
    let ((mut left, time_limit), mut runs) = (patience.limits(options), Vec::new());
    let mut table = Table::new(["scope", "passing", table::STEPS, "output", "outcome"]);
    for (scope, passing) in rules {
        let options = Options { scope, passing, ..left.clone() };
        let max_time = time_limit.map(|limit| limit.after(&runs));
        let mut run = run(&options, max_time);
        if let Some(interruption) = run.interruption() {
            return Err(interruption.clone());
        }
        let outcome = match run.ending() {
            Ending::Inconclusive(limit) => format!("no end: {}", limit.message()),
            ending => ending.to_string(),
        };
        let steps = grouped(run.stats().steps);
        table.push([scope.to_string(), passing.to_string(), steps, run.brief_output(), outcome]);
        run.share_memory_with(&runs, &mut left);
        runs.push(run);
    }
    Ok(table.to_string())
}
