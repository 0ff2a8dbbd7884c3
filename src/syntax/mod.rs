//! From bytes to trees and back: source text, the tree, the two readers and the printer.
//!
//! Nothing here recurses, so a text may nest as deeply as memory allows.

pub mod build;
mod decl;
pub mod decode;
mod dialogue;
mod error;
mod integer;
mod level;
mod lexer;
mod notation;
mod ocaml;
mod operator;
pub mod print;
mod quota;
mod reader;
mod scan;
mod source;
pub mod spelling;
mod term;
mod tree;
pub mod view;
mod walk;

pub use decl::RESERVED;
pub use dialogue::{Dialogue, Progress};
pub use error::{Error, ErrorKind, Place};
pub use integer::{DEFAULT_MAX_INT_BITS, Integer};
pub use notation::Notation;
pub use ocaml::is_constructor;
pub use operator::{BinaryOp, ShortCircuit, UnaryOp};
pub use quota::max_text_bytes;
pub use reader::{Input, Origin, Reader, read};
pub use scan::continues_word;
pub use source::{Position, Source, Span};
pub use term::Term;
pub use tree::{
    Annotation, AnnotationId, Binder, BinderId, Binders, List, Mark, Node, NodeId, Symbol, Tree,
};
pub use walk::{Visit, Walk};
