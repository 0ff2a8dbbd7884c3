//! The command line. This is the only layer that touches files, terminals and exit codes.
//!
//! It is public only so that the binary can reach it, and is no part of the library's interface.

mod against;
mod allocator;
mod alpha;
mod check;
mod compare;
mod compile;
mod completions;
mod console;
mod disasm;
mod flags;
mod kernel;
mod names;
mod output;
mod patience;
mod playground;
mod program;
mod progress;
mod repl;
mod report;
mod run;
mod streams;
mod subst;
mod system;
mod tally;
mod toplevel;
mod trace;
mod types;
mod world;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

pub use allocator::Allocator;
use report::Status;

/// Runs, cross-checks and traces programs of the Pisa and Lisbon courses' functional language
#[derive(Parser)]
#[command(name = "tristack", version, max_term_width = 100, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXAMPLES: &str = "\
Examples:
  tristack program.ml                  the same as `tristack run program.ml`
  tristack run -e '6 * 7'
  tristack check --random 1000
  tristack compare examples/scope.decl
  tristack trace -o steps.html examples/factorial.ml
  tristack playground examples/scope.decl
  tristack repl                        or just `tristack`, on a terminal
  tristack type -e 'fun f, x -> f(f(x)) end'
  tristack names examples/counter.decl
  tristack alpha 'fun x -> x' 'fun y -> y'
  tristack subst x 'fun y -> x + y' 'y * 2'
  tristack compile --target jvm -o out examples/adder.decl
  tristack disasm examples/ackermann.decl
  tristack completions bash";

#[derive(Subcommand)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Compare(compare::Compare),
    Trace(trace::Trace),
    Playground(playground::Playground),
    Repl(repl::Repl),
    Type(types::Types),
    Names(names::Names),
    Alpha(alpha::Alpha),
    Subst(subst::Subst),
    Compile(compile::Compile),
    Disasm(disasm::Disasm),
    Completions(completions::Completions),
    #[command(hide = true)]
    Kernel(kernel::Kernel),
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    allocator::merge_freed_blocks();
    crate::memory::allocator::trim_with(allocator::trim_after);
    system::survive_file_size_limit();
    let cli = match Cli::try_parse_from(with_default_command(std::env::args_os().collect())) {
        Ok(cli) => cli,
        Err(error) => return report::usage(&error).into(),
    };
    let outcome = match cli.command {
        Command::Run(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Compare(command) => command.execute(),
        Command::Repl(command) => command.execute(),
        Command::Type(command) => command.execute(),
        Command::Trace(command) => command.execute(),
        Command::Playground(command) => command.execute(),
        Command::Names(command) => command.execute(),
        Command::Alpha(command) => command.execute(),
        Command::Subst(command) => command.execute(),
        Command::Compile(command) => command.execute(),
        Command::Disasm(command) => command.execute(),
        Command::Completions(command) => command.execute(Cli::command()),
        Command::Kernel(command) => command.execute(),
    };
    let status = outcome.unwrap_or_else(|failure: anyhow::Error| report::failure(&failure));
    let status = status.max(program::status());
    if status == Status::INTERRUPTED {
        console::pass_on_the_interruption();
    }
    status.into()
}

/// `tristack FILE` means `tristack run FILE`, and on a terminal `tristack` means `tristack repl`. A
/// bare word that is no file is left for `clap`, which suggests the nearest command.
fn with_default_command(mut args: Vec<OsString>) -> Vec<OsString> {
    let Some(first) = args.get(1) else {
        args.extend(io::stdin().is_terminal().then(|| "repl".into()));
        return args;
    };
    let is_command = first.to_str().is_some_and(|word| {
        Cli::command().find_subcommand(word).is_some()
            || matches!(word, "help" | "-h" | "--help" | "-V" | "--version")
    });
    let is_word = first.to_str().is_some_and(|word| word.chars().all(char::is_alphabetic));
    if !is_command && (!is_word || Path::new(first).exists()) {
        args.insert(1, "run".into());
    }
    args
}
