//! From bytes to trees and back.
//!
//! | folder | goes from | to |
//! |---|---|---|
//! | `text` | bytes | characters, and places among them |
//! | `read` | characters, in any notation | a tree |
//! | `tree` | | the one tree that every notation shares |
//! | `print` | a tree | text, in any notation |
//!
//! `term`, `build` and `view` are the tree as the library's users see it. Nothing here recurses, so
//! a text may nest as deeply as memory allows.

pub mod build;
mod error;
pub mod lacks;
mod note;
pub mod print;
mod read;
mod scopes;
mod term;
pub mod text;
mod tree;
pub mod view;

pub use error::{Error, ErrorKind, Place};
pub use note::Note;
pub use read::{
    BRACE_RESERVED, Document, Input, Origin, Progress, RESERVED, Reader, SessionReader,
    is_constructor, max_text_bytes, only_phrase, read,
};
pub use term::Term;
pub use text::scan::continues_word;
pub use text::source::{Position, Source, Span};
pub use text::{decode, spelling};
pub(crate) use tree::ocaml_only;
#[allow(unused_imports)]
pub use tree::{
    Annotation, AnnotationId, Arm, BinaryOp, Binder, BinderId, Binders, BytesId, Constructor,
    ConstructorId, ConstructorKind, DEFAULT_MAX_INT_BITS, Field, FieldId, FlatArm, FlatPattern,
    Float, Integer, List, Mark, Node, NodeId, Notation, Pattern, PatternId, Patterns, Primitive,
    Row, ShortCircuit, Symbol, Tree, UnaryOp, Visibility, Visit, Walk, Written,
};
