//! `tristack disasm`.

use std::ops::ControlFlow;

use clap::Args;

use super::flags::{Reading, Semantics};
use super::output::Output;
use super::program::{Loaded, Program};
use super::report::Status;
use crate::engine::Engine;
use crate::engine::vm::{self, Form};

/// List the vm's code for a program, beside its source lines
#[derive(Args)]
#[command(after_help = "Examples:
  tristack disasm examples/ackermann.decl
  tristack disasm --machine-code examples/ackermann.decl")]
pub struct Disasm {
    #[command(flatten)]
    program: Program,

    /// Show the machine code that the vm compiles it to, in the processor's assembly language
    #[arg(long)]
    machine_code: bool,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    semantics: Semantics,
}

impl Disasm {
    pub fn execute(self) -> anyhow::Result<Status> {
        let options = self.semantics.options(&self.reading);
        Engine::Vm.check_support(&options)?;
        let loaded = self.program.load(&self.reading, options.scope)?;
        let (mut output, mut written) = (Output::open(None)?, Ok(()));
        let mut line = |line: String| {
            if written.is_ok() {
                written = output.write(|out| writeln!(out, "{line}"));
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        let form = if self.machine_code { Form::MachineCode } else { Form::Operations };
        match loaded {
            Loaded::Course(terms) => {
                for (term, number) in terms.iter().zip(1..) {
                    let gap = if number > 1 { "\n" } else { "" };
                    if terms.len() == 1 || line(format!("{gap}phrase {number}")).is_continue() {
                        vm::disassemble(term, &options, form, &mut line)?;
                    }
                }
            }
            Loaded::Ocaml(program) => {
                let items: Vec<_> =
                    program.phrases.iter().flat_map(|phrase| &phrase.items).collect();
                vm::disassemble_items(program.compiler.tree(), &items, &options, form, &mut line)?;
            }
        }
        written?;
        output.finish()?;
        Ok(Status::SUCCESS)
    }
}
