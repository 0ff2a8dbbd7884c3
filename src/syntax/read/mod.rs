//! From a text to its phrases.

mod brace;
mod decl;
mod expression;
mod guess;
mod lexer;
mod quota;
mod session;
mod term;

use std::sync::Arc;

use crate::memory::DEFAULT_MAX_MEMORY;
use crate::syntax::text::{decode, notebook};
use crate::syntax::{
    DEFAULT_MAX_INT_BITS, Error, ErrorKind, Notation, Note, Place, Source, Span, Term,
};
pub use brace::RESERVED as BRACE_RESERVED;
pub use decl::RESERVED;
pub use quota::max_text_bytes;
pub use session::{Progress, SessionReader};
use term::Named;
pub use term::is_constructor;

/// Reads the phrases of a text in any notation, with the default settings of a [`Reader`].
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
    println_takes_whole: bool,
}

/// All that a [`Reader`] finds in a text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The phrases to evaluate, of which there is at least one. In a file that defines an
    /// interpreter, one that goes beyond term notation is an `unsupported` error.
    pub phrases: Vec<Result<Term, Error>>,
    /// The warnings and remarks about the text.
    pub notes: Vec<Note>,
}

/// One phrase of an interactive session.
pub enum Input {
    Evaluate(Term),
    /// A declaration without `in`: nested `Let`s and `Declrec`s around a body that means nothing.
    Declare(Term),
    /// A phrase of brace notation that is a chain of `Seq`s, `Let`s, `Declrec`s and `Typedef`s. The
    /// first `declarations` that are no `Seq` stand outside all brackets.
    Statements {
        term: Term,
        declarations: usize,
    },
    /// `let name = TERM`, which the session keeps for later inputs to splice in.
    Name(String),
    /// A warning about the next phrase, or a remark about the whole text.
    Note(Note),
    /// A phrase that cannot be evaluated, though the others can.
    Refused(Error),
}

/// Where a text comes from. A session takes declarations without `in`, and a file that evaluates
/// nothing else evaluates its last named term.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Program,
    /// Into a session.
    Typed,
    /// From a file into a session.
    Loaded,
}

impl Reader {
    /// A reader that guesses the notation, under the default limits.
    pub fn new() -> Self {
        Reader {
            name: "<text>".to_owned(),
            notation: None,
            max_memory: DEFAULT_MAX_MEMORY,
            max_int_bits: DEFAULT_MAX_INT_BITS,
            println_takes_whole: false,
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

    /// Whether `println a + b` prints the sum in decl notation, as it does in brace notation. By
    /// default it prints `a`.
    pub fn println_takes_whole(self, println_takes_whole: bool) -> Self {
        Reader { println_takes_whole, ..self }
    }

    /// The phrases to evaluate, of which there is at least one.
    ///
    /// # Errors
    ///
    /// The first syntax error, a limit on the program's size, or the first phrase that
    /// [`read_document`](Self::read_document) refuses.
    pub fn read(&self, text: &str) -> Result<Vec<Term>, Error> {
        self.read_document(text)?.phrases.into_iter().collect()
    }

    /// As [`read`](Self::read), but with the warnings, and with an error of its own for each phrase
    /// that an OCaml file's other phrases can do without.
    ///
    /// ```
    /// let document = tristack::Reader::new().read_document("println 6 * 7")?;
    /// assert!(document.phrases[0].is_ok() && document.notes[0].is_warning());
    /// # Ok::<(), tristack::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first syntax error, or a limit on the program's size.
    pub fn read_document(&self, text: &str) -> Result<Document, Error> {
        let source = self.source(text, None)?;
        let notation = self.notation.unwrap_or_else(|| Notation::guess(source.text()));
        let (mut phrases, mut notes) = (Vec::new(), Vec::new());
        for input in self.inputs(&source, notation, &mut Named::default(), Origin::Program)? {
            match input {
                Input::Evaluate(term) => phrases.push(Ok(term)),
                Input::Refused(error) => phrases.push(Err(error)),
                Input::Note(note) => notes.push(note),
                Input::Declare(_) | Input::Statements { .. } | Input::Name(_) => {}
            }
        }
        if phrases.is_empty() {
            let error = Error::new(ErrorKind::Syntax, "the text has nothing to evaluate");
            return Err(error.at(Place::new(&source, Span::default())));
        }
        Ok(Document { phrases, notes })
    }

    /// As [`read`](Self::read), for a file's bytes in UTF-8, UTF-16 or Windows-1252. A Jupyter
    /// notebook is read as its code cells.
    ///
    /// # Errors
    ///
    /// Also an `io` error if the bytes are not text.
    pub fn read_bytes(&self, bytes: &[u8]) -> Result<Vec<Term>, Error> {
        self.read(&self.decode(bytes)?)
    }

    pub(crate) fn text_name(&self) -> &str {
        &self.name
    }

    pub(crate) fn chosen_notation(&self) -> Option<Notation> {
        self.notation
    }

    pub(crate) fn check_length(&self, bytes: usize) -> Result<(), Error> {
        quota::check_text(bytes, self.max_memory)
    }

    /// A file's text, or a notebook's code cells.
    pub(crate) fn decode(&self, bytes: &[u8]) -> Result<String, Error> {
        self.check_length(bytes.len())?;
        let refusal = |reason: &str| {
            Error::new(ErrorKind::Io, format!("cannot read {}: {reason}", self.name))
        };
        let text = decode::decode(bytes).map_err(refusal)?;
        let cells = notebook::code_cells(&text).map_err(|reason| refusal(&reason))?;
        Ok(cells.unwrap_or_else(|| text.into_owned()))
    }

    pub(crate) fn read_one(&self, text: &str) -> Result<Term, Error> {
        only_phrase(self.read(text)?)
    }

    fn source(&self, text: &str, earlier: Option<Arc<Source>>) -> Result<Arc<Source>, Error> {
        let before = earlier.as_ref().map_or(0, |last| last.base() as usize + last.text().len());
        quota::check_text(before + text.len(), self.max_memory)?;
        Ok(Arc::new(Source::new(&self.name, text, earlier)))
    }
}

/// The phrase of a text that must have no second one.
pub fn only_phrase(mut terms: Vec<Term>) -> Result<Term, Error> {
    if let Some(second) = terms.get(1) {
        let error = Error::new(ErrorKind::Syntax, "expected one phrase, found a second");
        return Err(error.at(second.tree.place_of(second.root)));
    }
    Ok(terms.remove(0))
}

impl Default for Reader {
    fn default() -> Self {
        Reader::new()
    }
}
