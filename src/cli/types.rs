//! `tristack type`.

use clap::Args;

use super::console;
use super::flags::Reading;
use super::program::{self, Program, Text};
use super::report::{self, Status};
use crate::ocaml::guess::{FreeNames, Guessed};
use crate::runtime::Scope;
use crate::syntax::{Error, Term};

/// Infer each phrase's type, without running it
#[derive(Args)]
#[command(after_help = "\
In a type, 'a stands for any type, and ''a for one that = compares. {a: int, ..} is any record
with an integer field a, and T as 'a lets 'a stand for T. For OCaml it prints the toplevel's val lines.

Examples:
  tristack type examples/factorial.ml
  tristack type -e 'fun f, x -> f(f(x)) end'")]
pub struct Types {
    #[command(flatten)]
    program: Program,

    #[command(flatten)]
    reading: Reading,
}

impl Types {
    pub fn execute(self) -> anyhow::Result<Status> {
        let text = self.program.text(&self.reading)?;
        match text.guess(&self.reading, FreeNames::Suspect, || self.signature(&text))? {
            Guessed::Course(document) => self.infer(program::accepted_phrases(document)?),
            Guessed::Ocaml(lines) => console::print_all(lines).map(|()| Status::SUCCESS),
        }
    }

    /// Each item's lines are written as soon as it is typed, since a later one may settle a weak type.
    fn signature(&self, text: &Text) -> Result<Vec<String>, Error> {
        let (mut compiler, mut lines) =
            (program::compiler(&self.reading, Scope::Static)?, Vec::new());
        let items: Result<Vec<_>, _> = compiler.read(&text.name, &text.bytes).into_iter().collect();
        for item in items? {
            let phrase = compiler.compile(&item)?;
            phrase.warnings.iter().for_each(report::remark);
            lines.extend(compiler.signature(&phrase));
        }
        Ok(lines)
    }

    fn infer(&self, terms: Vec<Term>) -> anyhow::Result<Status> {
        let max_memory = self.reading.max_memory();
        let mut results = terms.into_iter().map(|term| term.infer_type_within(max_memory));
        let mut status = Status::SUCCESS;
        loop {
            // The types so far are written out before each error, to keep the two streams in order.
            let mut failure = None;
            let types = results.by_ref().map_while(|ty| ty.map_err(|e| failure = Some(e)).ok());
            console::print_all(types)?;
            let Some(error) = failure else { return Ok(status) };
            status = status.max(report::error(&error));
        }
    }
}
