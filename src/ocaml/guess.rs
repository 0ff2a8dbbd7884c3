//! Which notation a text is in: one of the courses', or OCaml. The text alone decides.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::ast::{Item, ItemKind, Pattern, PatternKind};
use super::read::{self, Author};
use crate::syntax::text::ocaml::exact_tokens;
use crate::syntax::{Document, Error, ErrorKind, Node, Notation, Reader, Source, Term};
use crate::syntax::{Span, is_constructor};

pub enum Guessed<Program> {
    Course(Document),
    Ocaml(Program),
}

/// What a free name in decl or brace notation is a sign of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FreeNames {
    /// One that OCaml would bind shows that the text is OCaml.
    Suspect,
    /// Nothing, since the command is about free names.
    Expected,
}

/// The words that open a construct in decl or brace notation, and are mere names in OCaml.
const COURSE_WORDS: [&str; 8] = ["decl", "declrec", "def", "fn", "println", "var", "box", "nil"];

/// Reads a text in the `reader`'s notation, or guesses one. If that is OCaml, it calls `as_ocaml`.
pub fn read<Program>(
    reader: &Reader,
    bytes: &[u8],
    free_names: FreeNames,
    as_ocaml: impl FnOnce() -> Result<Program, Error>,
) -> Result<Guessed<Program>, Error> {
    if reader.chosen_notation() == Some(Notation::Ocaml) {
        reader.check_length(bytes.len())?;
        return as_ocaml().map(Guessed::Ocaml);
    }
    let as_course = reader.read_document(&reader.decode(bytes)?);
    let parse = || Parse::of(reader.text_name(), bytes);
    let is_ocaml = match &as_course {
        _ if reader.chosen_notation().is_some() => false,
        Ok(document) if document.phrases.iter().all(Result::is_err) => !parse()?.is_pasted_log(),
        Ok(document) => free_names == FreeNames::Suspect && is_misread(document, parse)?,
        Err(error) => error.kind() != ErrorKind::Limit && parse()?.is_better_than(error),
    };
    if !is_ocaml {
        return as_course.map(Guessed::Course);
    }
    match (as_ocaml(), as_course) {
        (Err(error), as_course) if stops_at_course_word(&error) => as_course.map(Guessed::Course),
        (Err(error), Err(as_brace)) if is_like_brace_statements(&as_brace) => {
            Err(with_second_opinion(error, &as_brace))
        }
        (settled, _) => settled.map(Guessed::Ocaml),
    }
}

/// Whether the text of this error is like `let p = (1, 2); p`, which OCaml takes for one definition.
fn is_like_brace_statements(error: &Error) -> bool {
    error.place().is_some_and(|place| {
        let words = || exact_tokens(place.source.text()).map(|token| token.text);
        let mut depth = 0;
        let mut ends_statement = |word| {
            depth += i64::from(matches!(word, "[" | "[|" | "{" | "("));
            depth -= i64::from(matches!(word, "]" | "|]" | "}" | ")"));
            word == ";" && depth == 0
        };
        let after_first_let = words().skip_while(|&word| word != "let").nth(2);
        after_first_let == Some("=")
            && words().any(&mut ends_statement)
            && !words().any(|word| matches!(word, "in" | ";;" | "then" | "do" | "fun" | "function"))
    })
}

fn with_second_opinion(error: Error, as_brace: &Error) -> Error {
    let Some(advice) = as_brace.help() else { return error };
    let first = error.help().map_or(String::new(), |help| format!("{help}. "));
    error.with_help(format!("{first}This was read as OCaml. If it is brace notation: {advice}"))
}

/// Whether a text that a session has refused with `error` is better taken as OCaml.
pub fn is_rather_ocaml(text: &str, error: &Error) -> bool {
    let Ok(parse) = Parse::of("", text.as_bytes()) else { return false };
    let is_course_text = exact_tokens(text).any(|token| is_course_word(token.text));
    match error.kind() {
        _ if parse.first_error().is_some() || parse.items().next().is_none() => false,
        ErrorKind::Syntax | ErrorKind::Unsupported => !is_course_text || parse.defines_a_type(),
        ErrorKind::Unbound => !is_course_text && text_at(error).is_some_and(super::is_supplied),
        _ => false,
    }
}

/// `Let("x", Eint 1)` has OCaml's form, but OCaml gets no further than `Let`. The course's reader
/// knows better what is wrong with it.
pub fn stops_at_course_word(error: &Error) -> bool {
    let Some(place) = error.place().filter(|_| error.kind() == ErrorKind::Unbound) else {
        return false;
    };
    let is_term_word = |word| matches!(word, "eval" | "sem" | "emptyenv" | "emptyEnv");
    let first_word = exact_tokens(place.source.slice(place.span)).find(|it| it.text != "(");
    let is_unbound = first_word.is_some_and(|it| is_course_word(it.text) || is_term_word(it.text));
    // These show the notation even where another name is the first to be unbound.
    let mut previous = "";
    let has_telltale = exact_tokens(place.source.text()).any(|token| {
        (std::mem::replace(&mut previous, token.text), token.text) == ("let", "mut")
            || is_constructor(token.text)
    });
    (is_unbound || has_telltale) && !has_ocaml_definitions(&place.source)
}

/// A text with these is an OCaml program, in which a course's word is a name like any other.
fn has_ocaml_definitions(source: &Source) -> bool {
    exact_tokens(source.text()).any(|token| matches!(token.text, "of" | "with" | "function"))
}

fn is_course_word(word: &str) -> bool {
    COURSE_WORDS.contains(&word) || is_constructor(word)
}

fn text_at(error: &Error) -> Option<&str> {
    error.place().map(|place| place.source.slice(place.span))
}

/// Whether a phrase of decl or brace notation uses a name that only OCaml would give a meaning.
fn is_misread(
    document: &Document,
    parse: impl FnOnce() -> Result<Parse, Error>,
) -> Result<bool, Error> {
    let terms = document.phrases.iter().flatten().filter(|term| term.notation != Notation::Term);
    let uses: Vec<_> = terms.map(|term| (term, never_bound(term))).collect();
    if uses.iter().all(|(_, names)| names.is_empty()) {
        return Ok(false);
    }
    let parse = parse()?;
    if parse.first_error().is_some() {
        return Ok(false);
    }
    let (mut items, mut defined) = (parse.items().peekable(), FxHashSet::default());
    Ok(uses.iter().any(|(term, names)| {
        let start = term.tree.span(term.root).start;
        while let Some(item) = items.next_if(|item| item.span.end <= start) {
            if let ItemKind::Let(group) = &item.kind {
                defined.extend(group.bindings.iter().filter_map(|it| name_of(&it.pattern)));
            }
        }
        names.iter().any(|name| defined.contains(name) || super::is_supplied(name))
    }))
}

/// A name that is bound elsewhere in its phrase may be meant for dynamic scope.
fn never_bound(term: &Term) -> Vec<&str> {
    let tree = &*term.tree;
    let binders = tree.subterms(term.root).flat_map(|id| tree.binders(id).iter());
    let mut seen: FxHashSet<_> = binders.map(|binder| tree[binder].name).collect();
    let new_name = |id| match tree[id] {
        Node::Den(name, _) if seen.insert(name) => Some(&tree[name]),
        _ => None,
    };
    tree.subterms(term.root).filter_map(new_name).collect()
}

/// Decl and brace notation's `let` has no other patterns.
fn name_of(mut pattern: &Pattern) -> Option<&str> {
    while let PatternKind::Annotated(inside, _) = &pattern.kind {
        pattern = inside;
    }
    if let PatternKind::Name(name) = &pattern.kind { Some(&name.text) } else { None }
}

/// A text as OCaml's parser sees it.
struct Parse {
    source: Arc<Source>,
    cells: Vec<Result<Vec<Item>, Error>>,
}

impl Parse {
    fn of(name: &str, bytes: &[u8]) -> Result<Parse, Error> {
        let source = read::source(name, bytes, None)?;
        Ok(Parse { cells: read::items(&source, Author::User), source })
    }

    fn items(&self) -> impl Iterator<Item = &Item> {
        self.cells.iter().flatten().flatten()
    }

    fn defines_a_type(&self) -> bool {
        self.items().any(|item| matches!(item.kind, ItemKind::Types(_)))
    }

    /// Where the parser has stopped, or has skipped the rest of an item.
    fn first_error(&self) -> Option<&Error> {
        fn refusal(item: &Item) -> Option<&Error> {
            if let ItemKind::Unsupported(error) = &item.kind { Some(error) } else { None }
        }
        let in_cell = |cell| {
            Result::as_ref(cell).map_or_else(Some, |all: &Vec<Item>| all.iter().find_map(refusal))
        };
        self.cells.iter().find_map(in_cell)
    }

    /// Only term notation skips the toplevel's prompts and replies.
    fn is_pasted_log(&self) -> bool {
        self.first_error().and_then(text_at).is_some_and(|text| matches!(text, "#" | "val"))
    }

    /// Whether OCaml reads the text, or gets further than the course's notation that has failed.
    fn is_better_than(&self, course_error: &Error) -> bool {
        let Some(error) = self.first_error() else { return self.items().next().is_some() };
        let means_otherwise_in_a_course = text_at(error).is_some_and(|text| {
            matches!(text, "new" | "#") || text.bytes().all(|byte| byte.is_ascii_digit())
        });
        let reach = |error: &Error| error.place().map_or(0, |place| place.span.start);
        match error.kind() {
            _ if self.has_course_word_before(reach(course_error)) => false,
            ErrorKind::Unsupported | ErrorKind::Type if !means_otherwise_in_a_course => true,
            // OCaml takes any words in a row for a call, even the misspelt `whle true`.
            _ if error.help().is_none()
                && course_error.help().is_some()
                && !self.has_definitions() =>
            {
                false
            }
            _ => reach(error) > reach(course_error),
        }
    }

    fn has_definitions(&self) -> bool {
        exact_tokens(self.source.text()).any(|token| token.text == "let")
            || has_ocaml_definitions(&self.source)
    }

    /// OCaml takes `decl x 1` for a call and reads on, but that is no understanding.
    fn has_course_word_before(&self, end: u32) -> bool {
        let mut previous = "";
        exact_tokens(self.source.slice(Span { start: 0, end })).any(|token| {
            let is_defined = matches!(std::mem::replace(&mut previous, token.text), "let" | "rec");
            is_course_word(token.text) && !is_defined
        }) && !has_ocaml_definitions(&self.source)
    }
}
