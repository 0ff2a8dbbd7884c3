//! Telling the notations apart: by a text's words first, and then by trying to read it.

use std::sync::Arc;

use super::expression::Context;
use super::lexer::Lexer;
use super::term::{self, Named};
use super::{Input, Origin, Reader, brace, decl};
use crate::syntax::text::scan::Scanner;
use crate::syntax::{Error, ErrorKind, Node, Notation, Source};

/// Nearly every term has one of these leaves.
const TERM_LEAVES: [&str; 8] =
    ["Eint", "EInt", "CstInt", "Ebool", "EBool", "CstTrue", "CstFalse", "Den"];

/// These were names before terms had strings, so they count only if no other notation reads.
const STRING_LEAVES: [&str; 3] = ["Estring", "EString", "CstString"];

impl Notation {
    /// The notation to try first.
    pub(crate) fn guess(text: &str) -> Notation {
        if has_word(text, &TERM_LEAVES) { Notation::Term } else { Notation::Decl }
    }
}

impl Reader {
    /// Reads in `notation`. If that is only guessed to be decl notation and does not read, the text
    /// may be in brace notation, OCaml without a leaf, a miswritten term such as `Let("x", 1, 2)`
    /// or, in a session, a phrase such as `open M`.
    pub(super) fn inputs(
        &self,
        source: &Arc<Source>,
        notation: Notation,
        named: &mut Named,
        origin: Origin,
    ) -> Result<Vec<Input>, Error> {
        let lexer = |notation| Lexer::new(source, notation, self.max_int_bits);
        let as_term = |named: &mut Named| {
            term::read(lexer(Notation::Term), self.max_memory, named, origin != Origin::Typed)
        };
        let in_session = origin != Origin::Program;
        let context = Context {
            max_memory: self.max_memory,
            println_takes_whole: self.println_takes_whole,
            session: in_session.then(|| named.declared()),
        };
        let (read, has_statement) = match notation {
            Notation::Term => return as_term(named),
            Notation::Ocaml => {
                let message = "OCaml notation is read as a whole program, and not as terms";
                return Err(Error::new(crate::syntax::ErrorKind::Unsupported, message));
            }
            Notation::Brace => return brace::read(lexer(notation), context).inputs,
            Notation::Decl if self.notation.is_some() => {
                return decl::read(&lexer(notation), context).inputs;
            }
            Notation::Decl => as_decl_or_brace(lexer, context, origin),
        };
        let text = source.text();
        let opening_word = term::opening_word(text);
        // `Let("x", 1, 2)` reads as a call too, but nothing can have bound its callee.
        let calls_constructor = opening_word.is_some_and(|word| !named.declared().contains(word));
        let error = match read {
            Ok(inputs) if calls_constructor && inputs.iter().any(has_string) => {
                return as_term(named);
            }
            Err(error) if error.kind() == ErrorKind::Syntax => error,
            settled => return settled,
        };
        let is_ocaml = || origin != Origin::Typed && !has_statement && term::is_surely_ocaml(text);
        if has_word(text, &STRING_LEAVES) || is_ocaml() {
            return as_term(named);
        }
        if in_session && error.ends_too_soon() {
            return Err(error);
        }
        let skips_nothing = |inputs: &[Input]| !matches!(inputs, [Input::Note(_), ..]);
        match as_term(named) {
            Ok(inputs) if in_session && skips_nothing(&inputs) => Ok(inputs),
            Err(as_term) if opening_word.is_some() => Err(as_term),
            _ => Err(error),
        }
    }
}

fn has_string(input: &Input) -> bool {
    let (Input::Evaluate(term) | Input::Declare(term) | Input::Statements { term, .. }) = input
    else {
        return false;
    };
    term.tree.subterms(term.root).any(|id| matches!(term.tree[id], Node::Estring(_)))
}

fn has_word(text: &str, words: &[&str]) -> bool {
    Scanner::new(text).words().any(|word| words.contains(&&*word))
}

/// If neither reads, the error is that of the reading that got further. It also tells whether the
/// text has a statement of brace notation.
fn as_decl_or_brace<'s>(
    lexer: impl Fn(Notation) -> Lexer<'s>,
    context: Context,
    origin: Origin,
) -> (Result<Vec<Input>, Error>, bool) {
    let as_decl = decl::read(&lexer(Notation::Decl), context);
    let is_settled = match &as_decl.inputs {
        // To a session, `let x = 1; x;;` would be a declaration that can only fail.
        Ok(_) => !as_decl.declares_in_vain,
        Err(error) => error.kind() != ErrorKind::Syntax,
    };
    if is_settled {
        return (as_decl.inputs, false);
    }
    let as_brace = brace::read(lexer(Notation::Brace), context);
    let has_statement = as_brace.blocks.has_statement;
    let is_brace = match (&as_decl.inputs, &as_brace.inputs) {
        // After a typed `let x = 1`, the next line may bring its `in`.
        (Err(error), Ok(_)) if origin == Origin::Typed && error.ends_too_soon() => has_statement,
        (_, Ok(_)) => true,
        (Ok(_), Err(_)) => false,
        (Err(_), Err(_)) => (as_brace.reach, has_statement) > (as_decl.reach, false),
    };
    (if is_brace { as_brace.inputs } else { as_decl.inputs }, has_statement)
}
