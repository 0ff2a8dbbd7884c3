//! What a notebook keeps, and what each cell does.

use clap::Parser;
use serde_json::json;

use super::frontend::Frontend;
use super::magic::{self, Magic, MagicKind};
use super::ocaml::OcamlCells;
use super::step::{Recording, StepFlags};
use crate::cli::check::Check;
use crate::cli::console::{self, Console};
use crate::cli::program::Text;
use crate::cli::repl::{self, Session, Settings};
use crate::cli::report;
use crate::runtime::Options;
use crate::syntax::{Error, ErrorKind, Input, Notation, Origin, Progress};
use crate::trace::{self, Window};

pub struct Notebook {
    frontend: &'static Frontend,
    notation: Notation,
    ocaml: OcamlCells,
    /// The courses' notations share their names with one another, and none with OCaml.
    courses: Session,
}

impl Notebook {
    pub fn new(frontend: &'static Frontend) -> anyhow::Result<Self> {
        let settings = Settings::try_parse_from([""])?;
        let ocaml = OcamlCells::new(frontend, &settings.reading, &settings.ocaml_options())?;
        let courses = Session::new(settings, true);
        Ok(Notebook { frontend, notation: Notation::Ocaml, ocaml, courses })
    }

    pub fn run(&mut self, name: &str, code: &str) -> anyhow::Result<()> {
        self.courses.settings.reading.reader(name).check_length(code.len())?;
        let mut code = code.to_owned();
        while let Some((Magic { kind, words }, rest)) = magic::split(&code)? {
            match kind {
                MagicKind::Step => return self.step(words, &Text::named(name, &rest)),
                MagicKind::Check => return self.check(words, &Text::named(name, &rest)),
                MagicKind::Notation => self.set_notation(&words[1..])?,
                MagicKind::Help => console::print_all([magic::HELP])?,
            }
            code = rest;
        }
        self.run_code(&Text::named(name, &code))
    }

    fn run_code(&mut self, cell: &Text) -> anyhow::Result<()> {
        if cell.bytes.trim_ascii().is_empty() {
            return Ok(());
        }
        let (options, console) = (&self.courses.settings.ocaml_options(), &mut Console::new());
        let outcome = match self.notation {
            Notation::Ocaml => self.ocaml.run(cell, options, console),
            _ => self.courses.run(cell, Origin::Loaded, console).map(drop),
        };
        console.settle().and(outcome)
    }

    fn step(&mut self, words: Vec<String>, cell: &Text) -> anyhow::Result<()> {
        let Some(flags) = magic::flags::<StepFlags>(words)? else { return Ok(()) };
        let (reading, console) = (&self.courses.settings.reading, &mut Console::new());
        let (options, window) = (&flags.options(reading), flags.window());
        if window.from > window.to {
            let message = format!("--from {} is after --to {}", window.from, window.to);
            return Err(Error::new(ErrorKind::Syntax, message).into());
        }
        let recording = match self.notation {
            Notation::Ocaml if flags.changes_the_rules() => {
                self.ocaml.under(reading, options)?.step(cell, (options, window), console)
            }
            Notation::Ocaml => self.ocaml.step(cell, (options, window), console),
            _ => self.step_terms(cell, (options, window), console).map(Some),
        };
        console.settle()?;
        match recording?.map(Recording::finish).transpose()?.flatten() {
            _ if self.frontend.is_interrupted() => {}
            Some(page) => self.frontend.send(&json!({ "event": "page", "text": page })),
            None => report::note("note: nothing in this cell has taken a step"),
        }
        Ok(())
    }

    /// As the REPL's `:trace`, it runs among the kept names, and takes no declaration.
    fn step_terms(
        &mut self,
        cell: &Text,
        (options, window): (&Options, Window),
        console: &mut Console,
    ) -> anyhow::Result<Recording> {
        let Session { settings, reader, kept, .. } = &mut self.courses;
        let (text, mut terms) = (String::from_utf8_lossy(&cell.bytes), Vec::new());
        for input in reader.read_without_naming(&settings.reading.reader(&cell.name), &text)? {
            match input {
                Input::Evaluate(term) | Input::Statements { term, .. } => terms.push(term),
                Input::Note(note) => report::remark(&note),
                Input::Refused(error) => return Err(error.into()),
                Input::Declare(_) | Input::Name(_) => {
                    let message = "in this notation %%step takes expressions, and no declaration";
                    let help = "put the declaration in an earlier cell".to_owned();
                    return Err(Error::new(ErrorKind::Syntax, message).with_help(help).into());
                }
            }
        }
        let declarations = kept.names().filter_map(|name| Some(kept.place_of(name)?.span));
        let places = declarations.chain(terms.iter().map(|term| term.tree.span(term.root)));
        let mut recording = Recording::new(window, self.notation, places.collect());
        for term in terms.iter().take_while(|_| !self.frontend.is_interrupted()) {
            trace::recorder::admit(&term.tree)?;
            let result = kept.toplevel.with_machine(term, options, |machine| {
                recording.add(machine, console);
                machine.result().cloned()
            });
            if let Some(Err(error)) = result.map(|it| console.print_result(&it?)) {
                console.settle()?;
                let _ = report::error(&error);
            }
        }
        Ok(recording)
    }

    /// The cell's own code runs first.
    fn check(&mut self, mut words: Vec<String>, cell: &Text) -> anyhow::Result<()> {
        if self.notation != Notation::Ocaml {
            let message =
                "%%check takes an interpreter in OCaml; `%notation ocaml` goes back to it";
            return Err(Error::new(ErrorKind::Unsupported, message).into());
        }
        // Beside the notebook, `#use` finds the same files.
        let mut builder = tempfile::Builder::new();
        let builder = builder.prefix("notebook-").suffix(".ipynb");
        let copy = builder.tempfile_in(".").or_else(|_| builder.tempfile())?;
        words.extend(["--against".to_owned(), copy.path().display().to_string()]);
        let Some(flags) = magic::flags::<Check>(words)? else { return Ok(()) };
        self.run_code(cell)?;
        if self.frontend.is_interrupted() {
            return Ok(());
        }
        let as_cell = |(_, code)| json!({ "cell_type": "code", "source": [code] });
        let cells: Vec<_> = self.ocaml.defining_cells().into_iter().map(as_cell).collect();
        std::fs::write(&copy, json!({ "cells": cells, "nbformat": 4 }).to_string())?;
        flags.execute().map(drop)
    }

    fn set_notation(&mut self, words: &[String]) -> anyhow::Result<()> {
        let all = [Notation::Ocaml, Notation::Term, Notation::Decl, Notation::Brace];
        let named =
            |word: &String| all.into_iter().find(|it| word.eq_ignore_ascii_case(&it.to_string()));
        match words {
            [] => {}
            [word] if let Some(notation) = named(word) => self.notation = notation,
            _ => {
                let message = "%notation takes one of ocaml, term, decl and brace";
                return Err(Error::new(ErrorKind::Syntax, message).into());
            }
        }
        if self.notation != Notation::Ocaml {
            self.courses.settings.reading.notation = Some(self.notation);
        }
        console::print_all([format!("Cells are in {} notation.", self.notation)])
    }

    pub fn completions(&mut self, begun: &str) -> Vec<String> {
        match self.notation {
            Notation::Ocaml => self.ocaml.compiler().completions(begun),
            _ => self.courses.completions(begun).1.into_iter().collect(),
        }
    }

    /// The name with its type in OCaml, and with its value in the courses' notations.
    pub fn describe(&mut self, name: &str) -> Option<String> {
        let kept = &self.courses.kept;
        match self.notation {
            Notation::Ocaml => self.ocaml.compiler().describe(name),
            _ => kept.binds(name).then(|| kept.describe(name)),
        }
    }

    /// Whether a console should wait for more lines.
    pub fn is_unfinished(&self, code: &str) -> bool {
        let progress = match self.notation {
            _ if code.trim_start().starts_with('%') => Progress::Whole,
            Notation::Ocaml => repl::progress_of_operand(code),
            _ => self.courses.reader.progress(&self.courses.input_reader(), code),
        };
        progress == Progress::Unfinished
    }
}
