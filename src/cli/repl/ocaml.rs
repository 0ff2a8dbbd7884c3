//! A session in OCaml notation: the toplevel.

use std::collections::BTreeMap;

use super::commands::{Command, misuse};
use super::settings::Settings;
use crate::cli::console::Console;
use crate::cli::program::{self, Text};
use crate::cli::toplevel::{Flow, Toplevel, Turn, UsedFiles};
use crate::cli::world::World;
use crate::cli::{names, report};
use crate::engine::machine::MachineSession;
use crate::ocaml::ast::ItemKind;
use crate::ocaml::read::{self, Author};
use crate::ocaml::{Compiler, Phrase};
use crate::runtime::Host;
use crate::syntax::spelling::harmless;
use crate::syntax::text::ocaml::exact_tokens;
use crate::syntax::{Error, Progress};

pub struct OcamlSession {
    pub toplevel: Toplevel<MachineSession>,
    /// The line of each definition that is in force, by its first words: `val x`, `type 'a t`.
    lines: BTreeMap<String, String>,
    /// The text of every definition that has run, for the commands that start afresh.
    definitions: String,
}

impl OcamlSession {
    pub fn new(settings: &Settings) -> Result<Self, Error> {
        let options = settings.ocaml_options();
        let compiler = program::compiler(&settings.reading, options.scope)?;
        let (session, world) = (MachineSession::default(), World::of_session());
        Ok(OcamlSession {
            toplevel: Toplevel { compiler, session, world },
            lines: BTreeMap::new(),
            definitions: String::new(),
        })
    }

    pub fn answer(&mut self, text: &Text, turn: &mut Turn) -> Flow {
        let flow = self.toplevel.answer(text, UsedFiles::Reply, turn, |compiler, phrase| {
            if let Some(place) =
                compiler.tree().place(phrase.span).filter(|_| !phrase.is_expression)
            {
                self.definitions += place.source.slice(place.span);
                self.definitions += "\n;;\n";
            }
            for line in compiler.signature(phrase).into_iter().filter(|it| !it.starts_with('-')) {
                let heading = line.split(" :").flat_map(|it| it.split(" =")).next();
                self.lines.insert(heading.unwrap_or_default().to_owned(), line);
            }
        })?;
        // A session may last long, and may not end in good order.
        if let Err(failure) = self.toplevel.world.flush_files() {
            turn.tally.report(&report::as_error(&failure), turn.console)?;
        }
        Ok(flow)
    }

    pub fn binds(&self, name: &str) -> bool {
        self.lines.contains_key(&format!("val {name}"))
    }

    pub fn list_kept(&mut self, console: &mut Console) {
        for (heading, line) in &self.lines {
            // A weak type may have been settled since.
            let now =
                heading.strip_prefix("val ").and_then(|it| self.toplevel.compiler.describe(it));
            now.as_ref().unwrap_or(line).lines().for_each(|line| console.print(&harmless(line)));
        }
    }

    pub fn infer_type(&mut self, phrase: &Phrase, console: &mut Console) {
        self.toplevel.compiler.signature(phrase).iter().for_each(|line| console.print(line));
        self.toplevel.compiler.forget(phrase);
    }

    pub fn list_names(&mut self, phrase: &Phrase, console: &mut Console) {
        let lines = names::ocaml_table(&self.toplevel.compiler, phrase.span.start);
        lines.for_each(|line| console.print(&line));
        self.toplevel.compiler.forget(phrase);
    }

    /// A program of all the definitions and then `expression`, whose `phrase` is not to run here.
    pub fn around(&mut self, phrase: &Phrase, expression: &str) -> Text {
        self.toplevel.compiler.forget(phrase);
        Text::named("<session>", &[&self.definitions, expression].concat())
    }

    /// The one expression that a `command` is given, typed but not yet run.
    pub fn expression(&mut self, command: &Command, text: &Text) -> Result<Phrase, Error> {
        let compiler: &mut Compiler = &mut self.toplevel.compiler;
        let items: Result<Vec<_>, _> = compiler.read(&text.name, &text.bytes).into_iter().collect();
        match &items?[..] {
            [item] if matches!(item.kind, ItemKind::Expression(_) | ItemKind::Unsupported(_)) => {
                compiler.compile(item)
            }
            [] => Err(command.misused()),
            _ => Err(misuse(format!(":{} takes one expression, and no definition", command.name))),
        }
    }
}

/// As in OCaml's own toplevel, an input ends with `;;`.
pub fn progress_of_input(text: &str) -> Progress {
    let is_whole = exact_tokens(text).last().is_none_or(|last| last.text == ";;");
    if is_whole { Progress::Whole } else { Progress::Unfinished }
}

/// A command's operand ends as soon as it can.
pub fn progress_of_operand(text: &str) -> Progress {
    let Ok(source) = read::source("", text.as_bytes(), None) else { return Progress::Wrong };
    let is_cut = |cell: &Result<_, Error>| cell.as_ref().is_err_and(Error::ends_too_soon);
    match read::items(&source, Author::User).iter().any(is_cut) {
        true => Progress::Unfinished,
        false => Progress::Whole,
    }
}
