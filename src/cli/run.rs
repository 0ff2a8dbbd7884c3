//! `tristack run`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{ArgGroup, Args};

use super::console::Console;
use super::flags::{self, Reading, Semantics};
use super::program::{self, Text};
use super::report::{self, Status};
use super::tally::Tally;
use super::toplevel::{Toplevel, Turn, UsedFiles};
use super::world::World;
use crate::engine::{Engine, Evaluator};
use crate::ocaml::guess::{FreeNames, Guessed};
use crate::ocaml::{self, Compiler};
use crate::runtime::{Options, Scope};
use crate::syntax::{Document, Error, ErrorKind, Notation};

/// Run a program, and print each phrase's result
#[derive(Args)]
#[command(group(ArgGroup::new("program").args(["files", "text", "arguments"]).required(true).multiple(true)))]
#[command(override_usage = "tristack run [OPTIONS] <PROGRAM...|--eval <TEXT>> [-- <ARGUMENTS>...]")]
#[command(after_help = "Examples:
  tristack run examples/deep_sum.ml
  tristack run --replies -e 'let double n = 2 * n;; double 21'
  tristack run --scope dynamic examples/scope.decl
  tristack run --engine vm --stats -e 'decl x = 20 in x + x + 2 end'")]
pub struct Run {
    /// The program's file, or - for standard input. Several OCaml files run as one text
    #[arg(value_name = "PROGRAM")]
    files: Vec<PathBuf>,

    /// The program's text, in place of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    #[arg(conflicts_with = "files")]
    text: Option<String>,

    /// What an OCaml program finds in Sys.argv
    #[arg(last = true)]
    arguments: Vec<OsString>,

    /// Read the program as OCaml, and answer each of its items as OCaml's toplevel does
    #[arg(long)]
    replies: bool,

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

enum Work {
    Course(Vec<Document>),
    Ocaml(Box<ocaml::Program>),
    Replies(Vec<Text>),
}

impl Run {
    pub fn execute(mut self) -> anyhow::Result<Status> {
        let options = self.semantics.options(&self.reading);
        self.engine.check_support(&options)?;
        let texts = self.texts()?;
        let name = texts[0].name.clone();
        let work = self.work(texts, options.scope)?;
        let vm_could_help = self.engine != Engine::Vm && Engine::Vm.supports(&options);
        let console = &mut Console::new().within(&options).mentioning_vm(vm_could_help);
        let turn = &mut Turn { options: &options, console, tally: &mut Tally::new(self.stats) };
        match work {
            Work::Course(documents) => self.run_terms(documents, turn)?,
            Work::Ocaml(program) => self.run_ocaml(*program, name, turn)?,
            Work::Replies(texts) => self.answer(&texts, name, turn)?,
        }
        turn.console.settle()?;
        if vm_could_help {
            turn.tally.mention_the_vm();
        }
        Ok(turn.tally.status)
    }

    /// There is at least one.
    fn texts(&mut self) -> anyhow::Result<Vec<Text>> {
        if let Some(text) = &self.text {
            return Ok(vec![Text::inline(text)]);
        }
        if self.files.is_empty() {
            self.files.push(Path::new(&self.arguments.remove(0)).to_owned());
        }
        self.files.iter().map(|path| Text::of_file(path, &self.reading)).collect()
    }

    fn work(&self, texts: Vec<Text>, scope: Scope) -> Result<Work, Error> {
        if self.replies {
            if let Some(other) = self.reading.notation.filter(|&it| it != Notation::Ocaml) {
                let message = format!("--replies is for OCaml, and not for {other} notation");
                return Err(Error::new(ErrorKind::Unsupported, message));
            }
            let reader = self.reading.reader("");
            texts.iter().try_for_each(|text| reader.check_length(text.bytes.len()))?;
            return Ok(Work::Replies(texts));
        }
        let as_ocaml = || program::as_one_ocaml_text(&texts, &self.reading, scope).map(Box::new);
        let mut documents = Vec::new();
        for text in &texts {
            match text.guess(&self.reading, FreeNames::Suspect, as_ocaml)? {
                Guessed::Ocaml(program) => return Ok(Work::Ocaml(program)),
                Guessed::Course(document) => documents.push(document),
            }
        }
        // Only a file that defines an interpreter has a note that is no warning.
        let has_interpreter = documents.iter().flat_map(|it| &it.notes).any(|it| !it.is_warning());
        let wants_ocaml = !self.arguments.is_empty() || texts.len() > 1 && has_interpreter;
        match (wants_ocaml && self.reading.notation.is_none()).then(as_ocaml) {
            Some(Ok(program)) => Ok(Work::Ocaml(program)),
            Some(Err(error)) if has_interpreter => Err(error),
            _ if self.arguments.is_empty() => Ok(Work::Course(documents)),
            _ => Err(Error::new(ErrorKind::Unsupported, "only an OCaml program takes arguments")),
        }
    }

    fn run_terms(&self, documents: Vec<Document>, turn: &mut Turn) -> anyhow::Result<()> {
        documents.iter().flat_map(|document| &document.notes).for_each(report::remark);
        for phrase in documents.into_iter().flat_map(|document| document.phrases) {
            match phrase {
                Err(refusal) => turn.tally.report(&refusal, turn.console)?,
                Ok(term) => {
                    let started = Instant::now();
                    let outcome = self.engine.run(&term, turn.options, turn.console);
                    let time = started.elapsed();
                    let printed =
                        outcome.result.and_then(|answer| turn.console.print_result(&answer));
                    turn.tally.count(
                        printed.err().as_ref(),
                        (&outcome.stats, time),
                        turn.console,
                    )?;
                }
            }
            if turn.tally.is_interrupted() {
                break;
            }
        }
        Ok(())
    }

    fn run_ocaml(
        &self,
        program: ocaml::Program,
        name: String,
        turn: &mut Turn,
    ) -> anyhow::Result<()> {
        program::show_warnings(&program);
        let ocaml::Program { compiler, phrases } = program;
        let mut toplevel = self.toplevel(compiler, name, turn.options)?;
        for phrase in &phrases {
            if toplevel.run(phrase, turn)?.is_break() {
                return end(toplevel);
            }
        }
        let only_defines =
            phrases.iter().all(|phrase| !phrase.entries.is_empty() || phrase.items.is_empty());
        if only_defines && !toplevel.world.has_written() {
            report::note("note: the program only makes definitions; --replies shows them");
        }
        end(toplevel)
    }

    fn answer(&self, texts: &[Text], name: String, turn: &mut Turn) -> anyhow::Result<()> {
        let compiler = program::compiler(&self.reading, turn.options.scope)?;
        let mut toplevel = self.toplevel(compiler, name, turn.options)?;
        for text in texts {
            if toplevel.answer(text, UsedFiles::Silent, turn, |_, _| ())?.is_break() {
                break;
            }
        }
        end(toplevel)
    }

    fn toplevel(
        &self,
        compiler: Compiler,
        name: String,
        options: &Options,
    ) -> Result<Toplevel, Error> {
        let arguments = [name.into()].into_iter().chain(self.arguments.iter().cloned());
        let world = World::of_program(arguments.collect());
        Ok(Toplevel { compiler, session: self.engine.session(options)?, world })
    }
}

/// The session is not dropped: the vm's compiler may still be at work, and the process is ending.
fn end(mut toplevel: Toplevel) -> anyhow::Result<()> {
    std::mem::forget(toplevel.session);
    toplevel.world.flush_files()
}
