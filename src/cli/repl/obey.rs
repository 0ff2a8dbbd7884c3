//! What each command does.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use super::commands::{self, Action, COMMANDS, Command, Operand, misuse};
use super::ocaml_trace;
use super::session::Session;
use super::settings::Settings;
use crate::check::Checker;
use crate::cli::console::{self, Console};
use crate::cli::output::Output;
use crate::cli::program::Text;
use crate::cli::{check, compare, names, report};
use crate::runtime::{Host, Options, Scope, TailCalls};
use crate::syntax::spelling::harmless;
use crate::syntax::{Error, Input, Origin, Term};
use crate::trace::{self, Window};

const INTRODUCTION: &str = "\
Type an expression in any notation to evaluate it. These keep something for later ones:

  decl x = 20;;           a name, also with let, declrec or def
  let x = 20;             the same in brace notation, as is type T = int;
  let two = Eint 2;;      a term, to splice in by its name

An unfinished input goes on in the next line. Tab completes a name, and Ctrl-C stops a run.
For OCaml, start with :set notation ocaml.
";

const INTRODUCTION_TO_OCAML: &str = "\
Type OCaml's definitions and expressions, and end each input with ;; as in

  let double n = 2 * n;;

Tab completes a name, and Ctrl-C stops a run.
";

type OnTerm = fn(&mut Session, &Term, &mut Console) -> anyhow::Result<()>;

impl Session {
    pub(super) fn obey(
        &mut self,
        name: &str,
        operand: &str,
        console: &mut Console,
    ) -> anyhow::Result<ControlFlow<()>> {
        let (command, words) = (commands::find(name)?, commands::without_terminator(operand));
        if let (Operand::Nothing, false) | (Operand::Expression | Operand::File, true) =
            (command.operand, words.is_empty())
        {
            return Err(command.misused().into());
        }
        if self.settings.is_ocaml() && command.operand == Operand::Expression {
            return self.obey_in_ocaml(command, operand, console).map(ControlFlow::Continue);
        }
        let mut on_each_term = |action: OnTerm| {
            let terms = self.expressions(command, operand)?;
            terms.iter().try_for_each(|term| action(self, term, console))
        };
        match command.action {
            Action::Type => on_each_term(Session::infer_type)?,
            Action::Names => on_each_term(Session::list_names)?,
            Action::Trace => on_each_term(Session::trace)?,
            Action::Check => on_each_term(Session::check)?,
            Action::Compare => on_each_term(Session::compare)?,
            Action::Load => return self.load(&path_of(words), console),
            Action::Set => self.set(words, console)?,
            Action::Env if self.settings.is_ocaml() => self.ocaml_session()?.list_kept(console),
            Action::Env => self.list_kept(console),
            Action::Reset => self.forget_all(),
            Action::Help if self.settings.is_ocaml() => help(INTRODUCTION_TO_OCAML, console),
            Action::Help => help(INTRODUCTION, console),
            Action::Quit => return Ok(ControlFlow::Break(())),
        }
        Ok(ControlFlow::Continue(()))
    }

    fn obey_in_ocaml(
        &mut self,
        command: &Command,
        operand: &str,
        console: &mut Console,
    ) -> anyhow::Result<()> {
        let text = Text::named(&self.input_name(), operand);
        let options = self.settings.ocaml_options();
        let for_a_trace = self.for_a_trace(options.clone());
        let ocaml = self.ocaml_session()?;
        let phrase = ocaml.expression(command, &text)?;
        match command.action {
            Action::Type => ocaml.infer_type(&phrase, console),
            Action::Names => ocaml.list_names(&phrase, console),
            Action::Trace => {
                ocaml_trace::trace(&mut ocaml.toplevel, &phrase, &for_a_trace, console)?
            }
            Action::Check => {
                let whole = ocaml.around(&phrase, operand);
                let Settings { reading, patience, .. } = &self.settings;
                let mut program = whole.as_ocaml(reading, options.scope)?;
                let checker = Checker::new().with_machine_code();
                let verdict =
                    check::check_ocaml_with(checker, &mut program, &options, *patience, console)?;
                self.status = self.status.max(check::status_of(verdict));
            }
            Action::Compare => {
                let (whole, rules) = (ocaml.around(&phrase, operand), compare::every_rule());
                let Settings { reading, patience, .. } = &self.settings;
                compare::compare_ocaml(&whole, reading, rules, &options, *patience, console)?;
            }
            Action::Load
            | Action::Set
            | Action::Env
            | Action::Reset
            | Action::Help
            | Action::Quit => {
                unreachable!("these take no expression")
            }
        }
        Ok(())
    }

    fn expressions(&mut self, command: &Command, text: &str) -> Result<Vec<Term>, Error> {
        let mut terms = Vec::new();
        for input in self.reader.read_without_naming(&self.input_reader(), text)? {
            match input {
                Input::Evaluate(term) | Input::Statements { term, .. } => terms.push(term),
                Input::Note(note) => report::remark(&note),
                Input::Refused(error) => return Err(error),
                Input::Declare(_) | Input::Name(_) => {
                    let name = command.name;
                    return Err(misuse(format!(":{name} takes an expression, not a declaration")));
                }
            }
        }
        if terms.is_empty() { Err(command.misused()) } else { Ok(terms) }
    }

    fn infer_type(&mut self, term: &Term, console: &mut Console) -> anyhow::Result<()> {
        console.print(&self.kept.type_of(term, self.settings.options().max_memory)?.to_string());
        Ok(())
    }

    fn list_names(&mut self, term: &Term, console: &mut Console) -> anyhow::Result<()> {
        let kept_at = |name: &str| Some(harmless(&self.kept.place_of(name)?.to_string()));
        names::table(std::slice::from_ref(term), kept_at).for_each(|line| console.print(&line));
        Ok(())
    }

    fn for_a_trace(&self, options: Options) -> Options {
        let flags = &self.settings.semantics;
        Options {
            tail_calls: flags.tail_calls.unwrap_or(TailCalls::Keep),
            max_steps: flags.max_steps.or(Some(trace::DEFAULT_MAX_STEPS)),
            ..options
        }
    }

    /// The run is a real one, in the kept environment, so its assignments last.
    fn trace(&mut self, term: &Term, console: &mut Console) -> anyhow::Result<()> {
        let options = self.for_a_trace(self.settings.options());
        console.settle()?;
        let mut output = Output::open(None)?;
        let result = self.kept.toplevel.with_machine(term, &options, |machine| {
            let (width, host) = (console::width(), &mut console::quiet());
            let written = output.write(|out| trace::text(machine, Window::ALL, width, out, host));
            written.map(|()| machine.result().cloned())
        })?;
        output.finish()?;
        if let Some(answer) = result.transpose()? {
            console.print_labelled_result("result: ", &answer)?;
        }
        Ok(())
    }

    fn check(&mut self, term: &Term, console: &mut Console) -> anyhow::Result<()> {
        let options = self.settings.options();
        let whole = self.kept.around(term, options.scope);
        let verdict = check::check(&whole, &options, self.settings.patience, console)?;
        self.status = self.status.max(check::status_of(verdict));
        Ok(())
    }

    fn compare(&mut self, term: &Term, console: &mut Console) -> anyhow::Result<()> {
        let (whole, options) = (self.kept.around(term, Scope::Dynamic), self.settings.options());
        compare::compare(&whole, compare::every_rule(), &options, self.settings.patience, console)
    }

    fn load(&mut self, path: &Path, console: &mut Console) -> anyhow::Result<ControlFlow<()>> {
        // A file that cannot be read must not end the session, as a failure to write does.
        let text = Text::of_file(path, &self.settings.reading)
            .map_err(|failure| report::as_error(&failure))?;
        self.run(&text, Origin::Loaded, console)
    }

    /// OCaml's `#use`. A test file names its interpreter so, and its terms run without that file.
    pub(super) fn use_file(
        &mut self,
        file: &str,
        console: &mut Console,
    ) -> anyhow::Result<ControlFlow<()>> {
        let path = path_of(file);
        if path.is_file() {
            return self.load(&path, console);
        }
        self.mention(format!(
            "note: #use loaded nothing, since there is no file {}",
            harmless(file)
        ));
        Ok(ControlFlow::Continue(()))
    }

    fn set(&mut self, words: &str, console: &mut Console) -> anyhow::Result<()> {
        let mut words = words.split([' ', '\t', '=']).filter(|word| !word.is_empty());
        let name = words.next().map(|name| name.trim_start_matches("--"));
        match (name, words.collect::<Vec<_>>().join(" ")) {
            (None, _) => {
                for (name, value) in self.settings.listed() {
                    console.print(&format!("{name:14}{value}"));
                }
            }
            (Some(name), value) if value.is_empty() => console.print(&self.settings.get(name)?),
            (Some(name), value) => self.change(name, &value)?,
        }
        Ok(())
    }

    /// OCaml shares no names with the other notations, and is typed for one scope.
    fn change(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let ocaml_scope =
            |settings: &Settings| settings.is_ocaml().then(|| settings.options().scope);
        let before = ocaml_scope(&self.settings);
        self.settings.set(name, value)?;
        if ocaml_scope(&self.settings) != before {
            self.forget_all();
            self.mention("note: this is a new session, in which nothing is kept".to_owned());
        }
        Ok(())
    }

    fn list_kept(&self, console: &mut Console) {
        let mut terms: Vec<String> =
            self.reader.names().iter().map(|name| format!("{name} is kept")).collect();
        terms.sort();
        let bindings = self.kept.names().map(|name| self.kept.describe(name));
        let types = self.kept.type_names().map(|name| format!("type {name} is kept"));
        bindings.chain(types).chain(terms).for_each(|line| console.print(&harmless(&line)));
    }
}

fn help(introduction: &str, console: &mut Console) {
    console.print(introduction);
    for command in &COMMANDS {
        console.print(&format!("  {:24}{}", command.usage(), command.summary));
    }
}

/// Reads a file's name as a shell would, as far as completion and habit call for it.
fn path_of(written: &str) -> PathBuf {
    let name = match written.strip_prefix(['"', '\'']) {
        Some(rest) => rest.trim_end_matches(['"', '\'']).into(),
        None => rustyline::completion::unescape(written, cfg!(unix).then_some('\\')),
    };
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        // Standard input is the session's own.
        _ if name == "-" => Path::new(".").join("-"),
        _ => PathBuf::from(&*name),
    }
}
