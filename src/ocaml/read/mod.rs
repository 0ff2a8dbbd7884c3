//! From the bytes of a file to its [`ast`](super::ast), as OCaml 4.13 parses it.
//!
//! The parser is a recursive descent, with a file for each part of the grammar. The tokens come from
//! `syntax::text::ocaml`.

mod binding;
mod expression;
mod faults;
mod items;
mod literal;
mod modules;
mod operand;
mod operators;
mod other_languages;
mod parser;
mod pattern;
mod remedies;
mod signatures;
mod token;
mod type_definitions;
mod types;

use std::sync::Arc;

use super::ast::{Item, Specification};
use crate::syntax::text::decode;
use crate::syntax::{Error, Reader, Source, Span};
use parser::Parser;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Author {
    User,
    /// It may declare labels.
    Library,
}

/// The items of a file, or of each code cell of a notebook.
pub fn items(source: &Arc<Source>, author: Author) -> Vec<Result<Vec<Item>, Error>> {
    let read = |cell| Parser::new(source, &token::tokens(source, cell), author).file();
    source.cells().into_iter().map(read).collect()
}

/// What an `.mli` file specifies.
pub fn signature(source: &Arc<Source>) -> Result<Vec<Specification>, Error> {
    let whole = Span { start: source.base(), end: source.base() + source.text().len() as u32 };
    Parser::new(source, &token::tokens(source, whole), Author::Library).interface()
}

/// The text of a file or a notebook, which remembers its bytes for the sake of its literals.
pub fn source(
    name: &str,
    bytes: &[u8],
    earlier: Option<Arc<Source>>,
) -> Result<Arc<Source>, Error> {
    let reader = Reader::new().name(name).max_memory(u64::MAX);
    let before = earlier.as_ref().map_or(0, |last| last.base() as usize + last.text().len());
    reader.check_length(before + bytes.len())?;
    let text = reader.decode(bytes)?;
    let source = Source::new(name, &text, earlier);
    // OCaml itself reads neither of these, and is given their text in UTF-8.
    let is_recoded = decode::is_utf16(bytes) || source.is_notebook();
    Ok(Arc::new(source.saved_as(if is_recoded { text.as_bytes() } else { bytes })))
}
