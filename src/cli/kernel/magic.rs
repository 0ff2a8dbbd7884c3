//! The lines at the top of a cell that begin with `%`, which Jupyter calls magics.

use clap::{Args, Command};

use crate::cli::console;
use crate::syntax::spelling::{nearest, quoted};
use crate::syntax::{Error, ErrorKind};

pub const NAMES: [&str; 4] = ["%%step", "%%check", "%notation", "%help"];

pub const HELP: &str = "\
A cell may begin with one of these lines:

  %%step [FLAGS]    show the stepper for this cell; %%step --help lists the flags
  %%check [FLAGS]   look for faults in the interpreter that the notebook has defined
  %notation NAME    read cells in ocaml, term, decl or brace notation from here on
  %help             show this";

pub struct Magic {
    pub kind: MagicKind,
    /// As a command line has them: the magic's name comes first.
    pub words: Vec<String>,
}

#[derive(Clone, Copy)]
pub enum MagicKind {
    Step,
    Check,
    Notation,
    Help,
}

/// The flags in a magic's `words`. There are none after `--help`, which has been answered.
pub fn flags<F: Args>(words: impl IntoIterator<Item = String>) -> anyhow::Result<Option<F>> {
    let command =
        F::augment_args(Command::new("")).after_help(None).term_width(console::DEFAULT_WIDTH);
    match command.try_get_matches_from(words).and_then(|matches| F::from_arg_matches(&matches)) {
        Ok(flags) => Ok(Some(flags)),
        Err(help) if !help.use_stderr() => console::print_all([help.render()]).map(|()| None),
        Err(refusal) => {
            let text = refusal.render().to_string();
            let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
            let message = cause.split_whitespace().collect::<Vec<_>>().join(" ");
            let help = "--help lists the flags".to_owned();
            Err(Error::new(ErrorKind::Syntax, message).with_help(help).into())
        }
    }
}

/// The magic that `code` begins with, and the code with an empty line in its place.
pub fn split(code: &str) -> Result<Option<(Magic, String)>, Error> {
    let (line, rest) = around_first_line(code);
    if !line.starts_with('%') {
        return Ok(None);
    }
    let words = words_of(line)?;
    // Nobody need remember how many signs each has.
    let kind = match words[0].trim_start_matches('%') {
        "step" => MagicKind::Step,
        "check" => MagicKind::Check,
        "notation" => MagicKind::Notation,
        "help" => MagicKind::Help,
        _ => {
            let help = nearest(&words[0], NAMES)
                .map_or("%help lists them".to_owned(), |near| format!("did you mean `{near}`?"));
            let message = format!("{} is not one of tristack's magics", quoted(&words[0]));
            return Err(Error::new(ErrorKind::Syntax, message).with_help(help));
        }
    };
    Ok(Some((Magic { kind, words }, rest)))
}

/// The first line that is not blank, and all but that line's text.
fn around_first_line(code: &str) -> (&str, String) {
    let (blank, rest) = code.split_at(code.len() - code.trim_start().len());
    let (line, after) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
    (line, [blank, after].concat())
}

/// A word in quotes may hold blanks.
fn words_of(line: &str) -> Result<Vec<String>, Error> {
    let (mut words, mut rest) = (Vec::new(), line.trim());
    while let Some(first) = rest.chars().next() {
        let (word, after) = match first {
            '\'' | '"' => rest[1..].split_once(first).ok_or_else(|| {
                Error::new(ErrorKind::Syntax, format!("a {first} in the first line is not closed"))
            })?,
            _ => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        words.push(word.to_owned());
        rest = after.trim_start();
    }
    Ok(words)
}
