//! Getting a program's text, from a file, standard input or the command line, and reading it.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::Context;
use clap::Args;

use super::flags::Reading;
use super::report::{self, Status};
use crate::ocaml::guess::{self, FreeNames, Guessed};
use crate::ocaml::{self, Compiler, Files};
use crate::runtime::{Options, Scope};
use crate::syntax::{Document, Error, ErrorKind, Note, Term, max_text_bytes, only_phrase};

/// What errors call a text given with `-e`.
pub const INLINE_NAME: &str = "<command line>";

static HAS_REFUSED: AtomicBool = AtomicBool::new(false);

#[derive(Args)]
#[group(required = true, multiple = false)]
pub struct Program {
    /// The program's file, or - for standard input
    #[arg(value_name = "PROGRAM")]
    file: Option<PathBuf>,

    /// The program's text, in place of a file
    #[arg(short = 'e', long = "eval", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

/// A program as it was saved, and what errors call it.
pub struct Text {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub enum Loaded {
    /// The phrases that are not refused.
    Course(Vec<Term>),
    Ocaml(Box<ocaml::Program>),
}

impl Program {
    /// Whether `path` leads to the program's own file.
    pub fn is_at(&self, path: &Path) -> bool {
        let own = self.file.as_ref().and_then(|file| file.canonicalize().ok());
        own.is_some_and(|own| own.is_file() && path.canonicalize().is_ok_and(|path| path == own))
    }

    pub fn text(&self, reading: &Reading) -> anyhow::Result<Text> {
        match &self.file {
            Some(path) => Text::of_file(path, reading),
            None => Ok(Text::inline(self.text.as_deref().unwrap_or_default())),
        }
    }

    /// As [`Text::load`].
    pub fn load(&self, reading: &Reading, scope: Scope) -> anyhow::Result<Loaded> {
        self.text(reading)?.load(reading, scope)
    }

    /// For a command that takes only the courses' notations.
    pub fn read(&self, reading: &Reading) -> anyhow::Result<Vec<Term>> {
        self.text(reading)?.terms(reading)
    }
}

impl Text {
    /// Standard input for `-`.
    pub fn of_file(path: &Path, reading: &Reading) -> anyhow::Result<Text> {
        let (name, read) = match path == "-" {
            true => ("<stdin>".to_owned(), read_at_most(io::stdin(), reading.max_memory())),
            false => (path.display().to_string(), read_path(path, reading.max_memory())),
        };
        Ok(Text { bytes: read.with_context(|| format!("cannot read {name}"))?, name })
    }

    pub fn inline(text: &str) -> Text {
        Text::named(INLINE_NAME, text)
    }

    pub fn named(name: &str, text: &str) -> Text {
        Text { name: name.to_owned(), bytes: text.into() }
    }

    /// Reads it in whichever notation it is in. Warnings and refused phrases are reported now.
    pub fn load(&self, reading: &Reading, scope: Scope) -> anyhow::Result<Loaded> {
        Ok(match self.guess(reading, FreeNames::Suspect, || self.as_ocaml(reading, scope))? {
            Guessed::Course(document) => Loaded::Course(accepted_phrases(document)?),
            Guessed::Ocaml(program) => {
                show_warnings(&program);
                Loaded::Ocaml(Box::new(program))
            }
        })
    }

    pub fn guess<P>(
        &self,
        reading: &Reading,
        free_names: FreeNames,
        as_ocaml: impl FnOnce() -> Result<P, Error>,
    ) -> Result<Guessed<P>, Error> {
        let reader = reading.reader(&self.name);
        // A slip in such a file, as `1.5 + 2`, must get its own notation's error.
        let is_of_a_course = [".decl", ".brace"].iter().any(|ending| self.name.ends_with(ending));
        if is_of_a_course && reader.chosen_notation().is_none() {
            return reader.read_document(&reader.decode(&self.bytes)?).map(Guessed::Course);
        }
        guess::read(&reader, &self.bytes, free_names, as_ocaml)
    }

    /// It shows no warnings.
    pub fn as_ocaml(&self, reading: &Reading, scope: Scope) -> Result<ocaml::Program, Error> {
        as_one_ocaml_text(std::slice::from_ref(self), reading, scope)
    }

    /// The phrases that are not refused, for a command that takes only the courses' notations.
    pub fn terms(&self, reading: &Reading) -> anyhow::Result<Vec<Term>> {
        accepted_phrases(self.course_document(reading, FreeNames::Suspect)?)
    }

    /// Its one phrase, which may have free names. Each warning goes to `warn`.
    pub fn only_term(&self, reading: &Reading, warn: fn(&Note)) -> anyhow::Result<Term> {
        let document = self.course_document(reading, FreeNames::Expected)?;
        document.notes.iter().for_each(warn);
        Ok(only_phrase(document.phrases.into_iter().collect::<Result<_, _>>()?)?)
    }

    fn course_document(&self, reading: &Reading, free_names: FreeNames) -> Result<Document, Error> {
        let checked = || match self.as_ocaml(reading, Scope::Static) {
            // An unbound name is no fault here, but may show that the text is no OCaml after all.
            Err(error)
                if !guess::stops_at_course_word(&error) && error.kind() != ErrorKind::Syntax =>
            {
                Ok(())
            }
            read => read.map(drop),
        };
        let Guessed::Course(document) = self.guess(reading, free_names, checked)? else {
            let message =
                format!("{} is in OCaml notation, which this command does not take", self.name);
            let help =
                "it takes term, decl and brace notation, and --notation names the one to try";
            return Err(Error::new(ErrorKind::Unsupported, message).with_help(help.to_owned()));
        };
        Ok(document)
    }
}

pub fn as_one_ocaml_text(
    texts: &[Text],
    reading: &Reading,
    scope: Scope,
) -> Result<ocaml::Program, Error> {
    let texts: Vec<_> = texts.iter().map(|text| (text.name.clone(), text.bytes.clone())).collect();
    ocaml::Program::new(compiler(reading, scope)?, &texts)
}

/// A compiler that finds other files on the disk.
pub fn compiler(reading: &Reading, scope: Scope) -> Result<Compiler, Error> {
    let max_memory = reading.max_memory();
    Compiler::new(
        &Options { scope, max_memory, ..Options::default() },
        Box::new(Disk { max_memory }),
    )
}

pub fn show_warnings(program: &ocaml::Program) {
    program.phrases.iter().flat_map(|phrase| &phrase.warnings).for_each(report::remark);
}

/// The exit code that the refused phrases call for, however well the others went.
pub fn status() -> Status {
    if HAS_REFUSED.load(Ordering::Relaxed) { Status::BAD_INPUT } else { Status::SUCCESS }
}

/// Reports the notes and the refusals. If every phrase is refused, the last refusal ends the command.
pub fn accepted_phrases(Document { mut phrases, notes }: Document) -> anyhow::Result<Vec<Term>> {
    notes.iter().for_each(report::remark);
    let last_refusal = phrases.iter().all(Result::is_err).then(|| phrases.pop()).flatten();
    for refusal in phrases.iter().filter_map(|phrase| phrase.as_ref().err()) {
        let _ = report::error(refusal);
        HAS_REFUSED.store(true, Ordering::Relaxed);
    }
    last_refusal.transpose()?;
    Ok(phrases.into_iter().flatten().collect())
}

struct Disk {
    max_memory: u64,
}

impl Files for Disk {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        let words = |error: Error| error.message().to_owned();
        let read = read_path(path, self.max_memory);
        let bytes = read.map_err(|cause| words(report::as_error(&cause.into())))?;
        crate::Reader::new()
            .max_memory(self.max_memory)
            .check_length(bytes.len())
            .map_err(words)?;
        Ok(bytes)
    }
}

fn read_path(path: &Path, max_memory: u64) -> io::Result<Vec<u8>> {
    if path.is_dir() {
        return Err(io::Error::other("it is a folder"));
    }
    read_at_most(File::open(path)?, max_memory)
}

/// One byte more than is allowed shows that an input is too long, even an endless one.
fn read_at_most(input: impl Read, max_memory: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input.take(max_text_bytes(max_memory) + 1).read_to_end(&mut bytes).map(|_| bytes)
}
