//! What a notebook keeps, and what each cell does.

use clap::Parser;

use super::frontend::Frontend;
use super::magic::{self, Magic, MagicKind};
use super::ocaml::OcamlCells;
use crate::cli::console::{self, Console};
use crate::cli::program::Text;
use crate::cli::repl::{self, Session, Settings};
use crate::syntax::{Error, ErrorKind, Notation, Origin, Progress};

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
        let ocaml = OcamlCells::new(&settings)?;
        Ok(Notebook {
            frontend,
            notation: Notation::Ocaml,
            ocaml,
            courses: Session::new(settings, true),
        })
    }

    pub fn run(&mut self, name: &str, code: &str) -> anyhow::Result<()> {
        self.courses.settings.reading.reader(name).check_length(code.len())?;
        let Some((Magic { kind, words }, rest)) = magic::split(code)? else {
            return self.run_code(&Text::named(name, code));
        };
        match kind {
            MagicKind::Step | MagicKind::Check => anyhow::bail!("{} is not written yet", words[0]),
            MagicKind::Notation => self.set_notation(&words[1..])?,
            MagicKind::Help => console::print_all([magic::HELP])?,
        }
        if rest.trim().is_empty() { Ok(()) } else { self.run(name, &rest) }
    }

    fn run_code(&mut self, cell: &Text) -> anyhow::Result<()> {
        let console = &mut Console::new();
        let outcome = match self.notation {
            Notation::Ocaml => self.ocaml.run(cell, self.frontend, console),
            _ => self.courses.run(cell, Origin::Loaded, console).map(drop),
        };
        console.settle().and(outcome)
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
