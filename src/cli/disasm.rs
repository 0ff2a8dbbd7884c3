//! `tristack disasm`.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;

use anyhow::Context;
use clap::Args;

use super::console::WRITE_FAILED;
use super::flags::{Reading, Semantics};
use super::program::Program;
use super::report::Status;
use crate::engine::{Engine, vm};

/// List the vm's code for a program, beside its source lines
#[derive(Args)]
#[command(after_help = "Example:\n  tristack disasm examples/ackermann.decl")]
pub struct Disasm {
    #[command(flatten)]
    program: Program,

    #[command(flatten)]
    reading: Reading,

    #[command(flatten)]
    semantics: Semantics,
}

impl Disasm {
    pub fn execute(self) -> anyhow::Result<Status> {
        let options = self.semantics.options(&self.reading);
        Engine::Vm.check_support(&options)?;
        let terms = self.program.read(&self.reading)?;
        let (mut stdout, mut written) = (BufWriter::new(io::stdout().lock()), Ok(()));
        for (term, number) in terms.iter().zip(1..) {
            if terms.len() > 1 {
                let gap = if number > 1 { "\n" } else { "" };
                written = written.and_then(|()| writeln!(stdout, "{gap}phrase {number}"));
            }
            written.context(WRITE_FAILED)?;
            written = Ok(());
            vm::disassemble(term, &options, |line| {
                written = writeln!(stdout, "{line}");
                if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            })?;
        }
        written.and_then(|()| stdout.flush()).context(WRITE_FAILED)?;
        Ok(Status::SUCCESS)
    }
}
