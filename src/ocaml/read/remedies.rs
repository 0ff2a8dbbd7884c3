//! What the author of a syntax error most likely meant.

use super::parser::Parser;
use crate::syntax::Span;
use crate::syntax::spelling::quoted;

impl Parser<'_> {
    pub fn remedy(&self, _wanted: &str, opening: Option<Span>) -> Option<String> {
        let opening = opening?;
        let (word, place) = (quoted(self.source.slice(opening)), self.source.locate(opening));
        Some(format!("what begins with {word} at {place} is still open"))
    }
}
