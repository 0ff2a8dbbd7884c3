//! Where commands write. It is the standard streams, unless the Jupyter kernel has diverted them.

use std::io::{self, Write};
use std::sync::OnceLock;

use crate::syntax::Error;

/// Stands in for the standard streams, for the rest of the process.
pub trait Diversion: Sync {
    fn write(&self, stream: Stream, bytes: &[u8]);

    /// The answer to a phrase, as against what the phrase printed.
    fn reply(&self, text: &[u8]);

    /// `shown` is the error as a terminal would show it.
    fn error(&self, error: &Error, shown: &str);

    /// A line of input, or nothing at its end.
    fn read_line(&self) -> io::Result<Vec<u8>>;
}

static DIVERSION: OnceLock<&dyn Diversion> = OnceLock::new();

pub fn divert(to: &'static dyn Diversion) {
    DIVERSION.get_or_init(|| to);
}

pub fn diversion() -> Option<&'static dyn Diversion> {
    DIVERSION.get().copied()
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stream {
    Out,
    Err,
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match (diversion(), *self) {
            (Some(diversion), stream) => {
                diversion.write(stream, bytes);
                Ok(bytes.len())
            }
            (None, Stream::Out) => io::stdout().write(bytes),
            (None, Stream::Err) => io::stderr().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match (diversion(), self) {
            (None, Stream::Out) => io::stdout().flush(),
            (None, Stream::Err) | (Some(_), _) => Ok(()),
        }
    }
}
