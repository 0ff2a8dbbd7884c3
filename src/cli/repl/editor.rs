//! The line editor, with its completion and its hints.

use std::borrow::Cow;
use std::collections::BTreeSet;

use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::{Hint, Hinter};
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{Behavior, CompletionType, Config, Context, Editor, Helper};

use super::commands::{self, COMMANDS, Operand};
use super::inputs::Inputs;
use super::ocaml::OcamlSession;
use super::session::Session;
use super::settings::Settings;
use crate::syntax::{BRACE_RESERVED, RESERVED, continues_word};

const HISTORY_LENGTH: usize = 1000;

pub type LineEditor = Editor<Inputs, FileHistory>;

pub fn new(inputs: Inputs) -> rustyline::Result<LineEditor> {
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .behavior(Behavior::PreferTerm)
        .build();
    let mut editor = Editor::with_config(config)?;
    editor.set_helper(Some(inputs));
    Ok(editor)
}

impl Session {
    /// Where the word at the end of `text` starts, and what it might become.
    pub fn completions(&self, text: &str) -> (usize, BTreeSet<String>) {
        let is_ocaml = self.settings.is_ocaml();
        let in_word = |c: char| continues_word(c) || c == '-' && is_setting(text);
        let (before, word) = text.split_at(text.trim_end_matches(in_word).len());
        let owned = |word: &str| word.to_owned();
        let known: Vec<String> = match commands::split(before) {
            Some(("", "")) => COMMANDS.iter().map(|command| owned(command.name)).collect(),
            Some((_, "")) if is_setting(before) => {
                self.settings.all().map(|pair| owned(pair.0)).into()
            }
            Some((_, name)) if is_setting(before) => Settings::choices(name.trim()),
            _ if is_ocaml => self.ocaml_completions(before, word),
            _ => {
                let reserved =
                    RESERVED.into_iter().chain(BRACE_RESERVED).filter(|_| !word.is_empty());
                self.kept.names().chain(reserved).map(owned).chain(self.reader.names()).collect()
            }
        };
        (before.len(), known.into_iter().filter(|known| known.starts_with(word)).collect())
    }

    /// The names that begin as `word`, within the modules that the text `before` it ends in.
    fn ocaml_completions(&self, before: &str, word: &str) -> Vec<String> {
        let modules = &before[before.trim_end_matches(|c| continues_word(c) || c == '.').len()..];
        let mut ocaml = self.ocaml.borrow_mut();
        if ocaml.is_none() {
            *ocaml = OcamlSession::new(&self.settings).ok();
        }
        let paths =
            ocaml.as_mut().map(|it| it.toplevel.compiler.completions(&[modules, word].concat()));
        paths
            .iter()
            .flatten()
            .filter_map(|path| path.strip_prefix(modules))
            .map(str::to_owned)
            .collect()
    }
}

fn operand_of(text: &str) -> Option<Operand> {
    commands::split(text).and_then(|(name, _)| commands::operand_of(name))
}

fn is_setting(text: &str) -> bool {
    operand_of(text) == Some(Operand::Setting)
}

impl Helper for Inputs {}

impl Validator for Inputs {}

impl Completer for Inputs {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let typed = &line[..at];
        if operand_of(typed) == Some(Operand::File) && typed.trim_start().contains(' ') {
            return FilenameCompleter::new().complete_path(line, at);
        }
        let (start, words) = self.session.completions(typed);
        let pair = |word: String| Pair { display: word.clone(), replacement: word };
        Ok((start, words.into_iter().map(pair).collect()))
    }
}

/// Words on an empty line that say why the input has not ended. They cannot be accepted as text.
pub struct Reminder(&'static str);

impl Hint for Reminder {
    fn display(&self) -> &str {
        self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Inputs {
    type Hint = Reminder;

    fn hint(&self, line: &str, _: usize, _: &Context) -> Option<Reminder> {
        line.is_empty().then(|| self.reminder().map(Reminder))?
    }
}

impl Highlighter for Inputs {
    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("\x1b[2m{hint}\x1b[0m").into()
    }
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::{Inputs, Session, Settings};

    fn after(lines: &str) -> Inputs {
        let mut inputs = Inputs::new(Session::new(Settings::parse_from([""]), false));
        for line in lines.lines() {
            assert!(inputs.add(&format!("{line}\n")).unwrap().is_continue());
        }
        inputs
    }

    #[test]
    fn names_commands_and_settings_are_completed() {
        let Inputs { session, .. } =
            after("decl price = 1, prime = 2, été = 3;;\nlet program = Eint 1");
        let completed = |text| {
            let (start, words) = session.completions(text);
            (start, words.into_iter().collect::<Vec<_>>().join(" "))
        };
        assert_eq!(completed("1-pr"), (2, "price prime print println program".to_owned()));
        assert_eq!(completed(":type f(é"), (8, "été".to_owned()));
        assert_eq!(completed(":t"), (1, "trace type".to_owned()));
        assert_eq!(completed(":set max-s"), (5, "max-steps".to_owned()));
        assert_eq!(completed(":set passing n"), (13, "name need".to_owned()));
    }

    #[test]
    fn an_input_that_goes_on_says_what_would_end_it() {
        let reminder = |lines| after(lines).reminder().unwrap_or_default();
        for whole in ["", "decl x = 1;;", "let x = 1;", "let f = fn(x) {\nx\n}"] {
            assert_eq!(reminder(whole), "", "{whole}");
        }
        assert!(reminder("let x = 3").contains(";; to keep it, or go on with `in`"));
        for open in ["decl x = 1 in\nx\n\n", "if true {\n1\n}"] {
            assert!(reminder(open).contains("run it with ;;"), "{open}");
        }
        for unfinished in ["1 +", "Let(\"x\",", "(* a\n", ":type fun x ->", "{ let x = 1;", "[1,"] {
            assert!(reminder(unfinished).contains("Ctrl-C"), "{unfinished}");
        }
    }
}
