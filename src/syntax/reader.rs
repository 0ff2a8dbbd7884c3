//! From a text to its phrases.

use std::sync::Arc;

use super::lexer::Lexer;
use super::quota::{self, Quota};
use super::scan::Scanner;
use super::{DEFAULT_MAX_INT_BITS, Error, ErrorKind, Notation, Place, Source, Span, Term};
use super::{decl, decode, ocaml};
use crate::memory::DEFAULT_MAX_MEMORY;

/// Reads the phrases of a text in either notation, with the default settings of a [`Reader`].
///
/// # Errors
///
/// The first syntax error, or a limit on the program's size.
pub fn read(text: &str) -> Result<Vec<Term>, Error> {
    Reader::new().read(text)
}

/// Reads programs, with a choice of notation and limits.
#[derive(Clone, Debug)]
#[must_use]
pub struct Reader {
    name: String,
    notation: Option<Notation>,
    max_memory: u64,
    max_int_bits: u64,
}

/// One phrase of an interactive session.
pub enum Input {
    Evaluate(Term),
    /// A declaration without `in`: nested `Let`s and `Declrec`s around a body that means nothing.
    Declare(Term),
    /// `let name = TERM`, which the dialogue keeps for later inputs to splice in.
    Name(String),
}

/// How near a text is to being one input of an interactive session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Whole,
    /// It reads as it is, but leaves out an `end`, so its author may mean to go on.
    Open,
    Unfinished,
    /// It has an error that no further text can mend.
    Wrong,
}

impl Reader {
    /// A reader that guesses the notation, under the default limits.
    pub fn new() -> Self {
        Reader {
            name: "<text>".to_owned(),
            notation: None,
            max_memory: DEFAULT_MAX_MEMORY,
            max_int_bits: DEFAULT_MAX_INT_BITS,
        }
    }

    /// What errors and backtraces call the text.
    pub fn name(self, name: &str) -> Self {
        Reader { name: name.to_owned(), ..self }
    }

    /// Reads in this notation. `None` guesses it.
    pub fn notation(self, notation: impl Into<Option<Notation>>) -> Self {
        Reader { notation: notation.into(), ..self }
    }

    /// Refuses programs too large to run in this many bytes.
    pub fn max_memory(self, bytes: u64) -> Self {
        Reader { max_memory: bytes, ..self }
    }

    /// Accepts literals this wide, where that is more than the default of 2²⁴ bits.
    pub fn max_int_bits(self, bits: u64) -> Self {
        Reader { max_int_bits: bits.max(DEFAULT_MAX_INT_BITS), ..self }
    }

    /// The phrases to evaluate, of which there is at least one.
    ///
    /// # Errors
    ///
    /// The first syntax error, or a limit on the program's size.
    pub fn read(&self, text: &str) -> Result<Vec<Term>, Error> {
        let source = self.source(text, None)?;
        let notation = self.notation.unwrap_or_else(|| Notation::guess(source.text()));
        let lexer = Lexer::new(&source, notation, self.max_int_bits)?;
        let quota = Quota::new(self.max_memory);
        let inputs = match notation {
            Notation::Term => ocaml::read(lexer, quota, &mut ocaml::Named::default(), true)?,
            Notation::Decl => decl::read(lexer, quota, false)?,
        };
        let terms: Vec<Term> = (inputs.into_iter())
            .filter_map(|input| if let Input::Evaluate(term) = input { Some(term) } else { None })
            .collect();
        if terms.is_empty() {
            let error = Error::new(ErrorKind::Syntax, "the text has nothing to evaluate");
            return Err(error.at(Place::new(&source, Span::default())));
        }
        Ok(terms)
    }

    /// As [`read`](Self::read), for a file's bytes in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    ///
    /// Also an `io` error if the bytes are not text.
    pub fn read_bytes(&self, bytes: &[u8]) -> Result<Vec<Term>, Error> {
        self.read(&self.decode(bytes)?)
    }

    pub(crate) fn check_length(&self, bytes: usize) -> Result<(), Error> {
        quota::check_text(bytes, self.max_memory)
    }

    pub(crate) fn decode(&self, bytes: &[u8]) -> Result<String, Error> {
        self.check_length(bytes.len())?;
        let text = decode::decode(bytes).map_err(|reason| {
            Error::new(ErrorKind::Io, format!("cannot read {}: {reason}", self.name))
        })?;
        Ok(text.into_owned())
    }

    pub(crate) fn read_one(&self, text: &str) -> Result<Term, Error> {
        let mut terms = self.read(text)?;
        if let Some(second) = terms.get(1) {
            let error = Error::new(ErrorKind::Syntax, "expected one phrase, found a second");
            return Err(error.at(second.tree.place(second.tree.span(second.root))));
        }
        Ok(terms.remove(0))
    }

    fn source(&self, text: &str, earlier: Option<Arc<Source>>) -> Result<Arc<Source>, Error> {
        let before = earlier.as_ref().map_or(0, |last| last.base() as usize + last.text().len());
        quota::check_text(before + text.len(), self.max_memory)?;
        Ok(Arc::new(Source::new(&self.name, text, earlier)))
    }
}

impl Default for Reader {
    fn default() -> Self {
        Reader::new()
    }
}

/// Reads the texts of an interactive session, where each may use the terms named before it.
#[derive(Default)]
pub struct Dialogue {
    latest: Option<Arc<Source>>,
    named: ocaml::Named,
}

impl Dialogue {
    /// A text with an error names no term. `is_file` evaluates the last named term of a text that
    /// evaluates nothing else.
    pub fn read(
        &mut self,
        reader: &Reader,
        text: &str,
        is_file: bool,
    ) -> Result<Vec<Input>, Error> {
        let source = reader.source(text, self.latest.clone())?;
        let notation = self.notation(reader, source.text());
        let lexer = Lexer::new(&source, notation, reader.max_int_bits)?;
        let quota = Quota::new(reader.max_memory);
        let inputs = match notation {
            Notation::Term => ocaml::read(lexer, quota, &mut self.named, is_file)?,
            Notation::Decl => decl::read(lexer, quota, true)?,
        };
        self.latest = Some(source);
        Ok(inputs)
    }

    /// As [`read`](Self::read), but no term gets a name.
    pub fn read_without_naming(
        &mut self,
        reader: &Reader,
        text: &str,
    ) -> Result<Vec<Input>, Error> {
        let mut trial = self.trial(reader, text);
        let inputs = trial.read(reader, text, false)?;
        self.latest = trial.latest;
        Ok(inputs)
    }

    /// How near `text` is to being a whole input.
    pub fn progress(&self, reader: &Reader, text: &str) -> Progress {
        let read = |reader: &Reader| self.trial(reader, text).read(reader, text, false);
        // The first lines of a term may not have come to the leaf that gives its notation away.
        let may_be_term = reader.notation.is_none();
        let as_term = || read(&reader.clone().notation(Notation::Term));
        match read(reader) {
            Ok(_) if self.notation(reader, text) == Notation::Decl && lacks_end(text) => {
                Progress::Open
            }
            Ok(_) => Progress::Whole,
            Err(error) if error.ends_too_soon() => Progress::Unfinished,
            Err(_) if may_be_term && as_term().is_err_and(|e| e.ends_too_soon()) => {
                Progress::Unfinished
            }
            Err(_) => Progress::Wrong,
        }
    }

    /// `text`, with a `;;` added if that is all it lacks, as a last declaration may.
    pub fn closed(&self, reader: &Reader, text: String) -> String {
        let read = |text: &str| self.trial(reader, text).read(reader, text, false);
        if !read(&text).is_err_and(|error| error.ends_too_soon()) {
            return text;
        }
        Some(format!("{text}\n;;")).filter(|closed| read(closed).is_ok()).unwrap_or(text)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.named.names()
    }

    /// Lets a declaration take over the name of a kept term.
    pub fn forget(&mut self, name: &str) {
        self.named.forget(name);
    }

    /// A copy that can read `text` as this one would. Decl notation needs no kept term.
    fn trial(&self, reader: &Reader, text: &str) -> Dialogue {
        let is_term = self.notation(reader, text) == Notation::Term;
        let named = if is_term { self.named.clone() } else { ocaml::Named::default() };
        Dialogue { latest: self.latest.clone(), named }
    }

    fn notation(&self, reader: &Reader, text: &str) -> Notation {
        reader.notation.unwrap_or_else(|| {
            let mut words = Scanner::new(text).words().peekable();
            match words.peek().cloned().as_deref() {
                Some("eval" | "sem") => Notation::Term,
                // No term starts so, and a declaration may take over a kept term's name.
                Some("decl" | "declrec" | "def" | "fun") => Notation::guess(text),
                _ if words.any(|word| self.named.is_term_word(&word)) => Notation::Term,
                _ => Notation::guess(text),
            }
        })
    }
}

/// Whether the last phrase of a text in decl notation has more blocks than `end`s.
fn lacks_end(text: &str) -> bool {
    let last_phrase = text.rsplit(";;").next().unwrap_or(text);
    let opened = |word: &str| match word {
        "decl" | "declrec" | "def" | "let" | "fun" | "if" | "while" => 1,
        "end" => -1,
        _ => 0i64,
    };
    Scanner::without_strings(last_phrase).words().map(|word| opened(&word)).sum::<i64>() > 0
}
