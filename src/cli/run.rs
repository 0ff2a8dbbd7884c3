//! `tristack run`.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use clap::Args;

use super::allocator;
use super::console::{Console, LONG_RUN};
use super::flags::{self, Reading, Semantics};
use super::program::Program;
use super::report::{self, Status};
use crate::engine::{Engine, Evaluator};
use crate::memory::Size;
use crate::runtime::Stats;
use crate::syntax::spelling::grouped;

/// Run a program, and print each phrase's result
#[derive(Args)]
#[command(after_help = "Examples:
  tristack run examples/deep_sum.ml
  tristack run --scope dynamic examples/scope.decl
  tristack run --engine vm --stats -e 'decl x = 20 in x + x + 2 end'")]
pub struct Run {
    #[command(flatten)]
    program: Program,

    /// The evaluator to use
    #[arg(long, value_parser = flags::engine(), default_value_t)]
    engine: Engine,

    /// Show each phrase's steps, greatest depth, peak memory and time on standard error, and how much
    /// the vm compiled
    #[arg(long)]
    stats: bool,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    semantics: Semantics,
}

impl Run {
    pub fn execute(self) -> anyhow::Result<Status> {
        let options = self.semantics.options(&self.reading);
        self.engine.check_support(&options)?;
        let phrases = self.program.phrases(&self.reading)?;
        let vm_could_help = self.engine != Engine::Vm && Engine::Vm.supports(&options);
        let mut console = Console::new().within(&options).mentioning_vm(vm_could_help);
        let (mut status, mut longest) = (Status::SUCCESS, Duration::ZERO);
        for phrase in phrases {
            let term = match phrase {
                Ok(term) => term,
                Err(refusal) => {
                    console.settle()?;
                    status = status.max(report::error(&refusal));
                    continue;
                }
            };
            let started = Instant::now();
            let outcome = self.engine.run(&term, &options, &mut console);
            let time = started.elapsed();
            longest = longest.max(time);
            if let Err(error) = outcome.result.and_then(|answer| console.print_result(&answer)) {
                console.settle()?;
                status = status.max(report::error(&error));
            }
            allocator::trim_after(outcome.stats.peak_memory);
            if self.stats {
                console.settle()?;
                report::note(&describe(&outcome.stats, time));
            }
            if status == Status::INTERRUPTED {
                return Ok(status);
            }
        }
        console.settle()?;
        if longest >= LONG_RUN && vm_could_help && io::stderr().is_terminal() {
            report::note("note: --engine vm can run this program, and is several times faster");
        }
        Ok(status)
    }
}

pub fn describe(stats: &Stats, time: Duration) -> String {
    let compiled = match stats.compiled_operations {
        _ if stats.operations == 0 => String::new(),
        0 => "  compiled: nothing".to_owned(),
        count => {
            let (all, size) = (grouped(stats.operations), Size(stats.machine_code_bytes));
            format!("  compiled: {} of {all} operations, {size}", grouped(count))
        }
    };
    format!(
        "steps: {}  greatest depth: {}  peak memory: {}  time: {:.3} s{compiled}",
        grouped(stats.steps),
        grouped(stats.max_depth),
        Size(stats.peak_memory),
        time.as_secs_f64()
    )
}
