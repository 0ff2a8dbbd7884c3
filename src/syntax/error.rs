//! The one error type, which every layer reports through.

use std::fmt;
use std::sync::Arc;

use super::{Position, Source, Span};

/// Why reading, analysing or running a program failed.
///
/// It prints on one line, as `error[KIND]: message`.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    message: String,
    place: Option<Place>,
    help: Option<String>,
    backtrace: Vec<String>,
    ends_too_soon: bool,
}

/// A span with the text that it lies in.
#[derive(Clone, Debug)]
pub struct Place {
    pub source: Arc<Source>,
    pub span: Span,
}

/// The classes of [`Error`]. Each prints as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A name has no binding, or none yet.
    Unbound,
    /// A value or an expression has the wrong type.
    Type,
    /// A call has the wrong number of arguments.
    Arity,
    /// A divisor is zero.
    Division,
    /// The text is not a program.
    Syntax,
    /// The input is not text, or could not be read or written.
    Io,
    /// An engine or a compiler cannot do what was asked.
    Unsupported,
    /// A limit on steps, memory, size or nesting was reached.
    Limit,
    /// The host asked the run to stop.
    Interrupted,
    /// No arm of a `match` fits the value.
    Match,
    /// An OCaml exception was raised, and no `try` caught it.
    Exception,
}

impl Error {
    /// An error with no place, as an evaluator of your own would return.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Error(Box::new(Details {
            kind,
            message: message.into(),
            place: None,
            help: None,
            backtrace: Vec::new(),
            ends_too_soon: false,
        }))
    }

    /// The class of the error. Unlike its wording, this stays the same between releases.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What went wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where it went wrong, if the program was read from a text.
    pub fn position(&self) -> Option<Position> {
        self.place().map(Place::position)
    }

    /// What might mend it.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The pending calls as lines of text, innermost first, with repetitions folded.
    pub fn backtrace(&self) -> &[String] {
        &self.0.backtrace
    }

    pub(crate) fn place(&self) -> Option<&Place> {
        self.0.place.as_ref()
    }

    /// Whether more text could have made this a program.
    pub(crate) fn ends_too_soon(&self) -> bool {
        self.0.ends_too_soon
    }

    pub(crate) fn at(mut self, place: Option<Place>) -> Self {
        self.0.place = place;
        self
    }

    pub(crate) fn with_help(mut self, help: impl Into<Option<String>>) -> Self {
        self.0.help = help.into();
        self
    }

    pub(crate) fn with_backtrace(mut self, backtrace: Vec<String>) -> Self {
        self.0.backtrace = backtrace;
        self
    }

    pub(crate) fn ending_too_soon(mut self, ends_too_soon: bool) -> Self {
        self.0.ends_too_soon = ends_too_soon;
        self
    }
}

impl Place {
    /// `None` if there is no text to point into.
    pub fn new(source: &Arc<Source>, span: Span) -> Option<Place> {
        let source = source.containing(span);
        (!source.text().is_empty()).then(|| Place { source: Arc::clone(source), span })
    }

    pub fn position(&self) -> Position {
        self.source.position(self.span.start)
    }

    /// The text's name and the position, as a person looks for them: in a notebook, by cell.
    pub fn shown(&self) -> (String, Position) {
        let name = self.source.name();
        match self.source.position_in_cell(self.span.start) {
            Some((cell, position)) => (format!("{name}, code cell {cell}"), position),
            None => (name.to_owned(), self.position()),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, position) = self.shown();
        write!(f, "{name}:{position}")
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "error[{}]: {}", self.kind(), self.message())
    }
}

impl std::error::Error for Error {}

impl fmt::Display for ErrorKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            ErrorKind::Unbound => "unbound",
            ErrorKind::Type => "type",
            ErrorKind::Arity => "arity",
            ErrorKind::Division => "division",
            ErrorKind::Syntax => "syntax",
            ErrorKind::Io => "io",
            ErrorKind::Unsupported => "unsupported",
            ErrorKind::Limit => "limit",
            ErrorKind::Interrupted => "interrupted",
            ErrorKind::Match => "match",
            ErrorKind::Exception => "exception",
        })
    }
}
