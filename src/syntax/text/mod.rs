//! From bytes to characters: decoding, places in a text, and words for messages.

pub mod comment;
pub mod decode;
pub mod notebook;
pub mod ocaml;
pub mod ocaml_string;
mod saved;
pub mod scan;
pub mod source;
pub mod spelling;
pub mod string;
