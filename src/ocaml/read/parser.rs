//! The parser's place among the tokens, and the names and paths that every part of the grammar has.

use std::sync::Arc;

use super::Author;
use super::operators::is_operator;
use super::token::Token;
use crate::memory::call_stack::with_room;
use crate::ocaml::ast::{Name, Path};
use crate::syntax::spelling::grouped;
use crate::syntax::text::ocaml::Kind;
use crate::syntax::{Error, ErrorKind, Source, Span};

pub struct Parser<'t> {
    pub source: &'t Arc<Source>,
    /// The last of them is the end of the text.
    pub tokens: &'t [Token<'t>],
    /// The index of the next token.
    pub at: usize,
    pub author: Author,
    /// The index of the first token of the top-level item that is being read.
    pub item_start: usize,
    depths: [usize; 3],
}

pub type Parsed<T> = Result<T, Error>;

/// Each way to nest is counted apart, so that `(fun x -> 1 + (fun x -> …` is one level at each turn.
#[derive(Clone, Copy)]
pub enum Nesting {
    Bracket,
    Construct,
    Operator,
}

const MAX_NESTING: usize = 10_000;

/// For the few levels that stand around a deep expression, as in `print_int (…)`.
const SPARE_LEVELS: usize = 100;

impl<'t> Parser<'t> {
    pub fn new(source: &'t Arc<Source>, tokens: &'t [Token<'t>], author: Author) -> Self {
        Parser { source, tokens, at: 0, author, item_start: 0, depths: [0; 3] }
    }

    pub fn ahead(&self, distance: usize) -> &'t Token<'t> {
        &self.tokens[(self.at + distance).min(self.tokens.len() - 1)]
    }

    /// The end of the text stands for what is before its start, too.
    pub fn behind(&self, distance: usize) -> &'t Token<'t> {
        &self.tokens[self.at.checked_sub(distance).unwrap_or(self.tokens.len() - 1)]
    }

    pub fn text(&self) -> &'t str {
        &self.ahead(0).text
    }

    pub fn kind(&self) -> Kind {
        self.ahead(0).kind
    }

    pub fn span(&self) -> Span {
        self.ahead(0).span
    }

    /// From `start` to the last token that was taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.behind(1).span)
    }

    pub fn is(&self, text: &str) -> bool {
        self.text() == text
    }

    pub fn is_ahead(&self, distance: usize, text: &str) -> bool {
        self.ahead(distance).text == text
    }

    pub fn at_end(&self) -> bool {
        self.is("")
    }

    /// Whether no blank stands between the next token and the one after it.
    pub fn touches_next(&self) -> bool {
        self.span().end == self.ahead(1).span.start
    }

    pub fn starts_line(&self) -> bool {
        let gap = || Span { start: self.behind(1).span.end, end: self.span().start };
        self.at == 0 || self.source.slice(gap()).contains('\n')
    }

    pub fn bump(&mut self) -> Span {
        let span = self.span();
        self.at = (self.at + 1).min(self.tokens.len() - 1);
        span
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Takes the token with which the construct begun at `opening` goes on or ends.
    pub fn close(&mut self, text: &str, opening: Span) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.still_open(text, opening)) }
    }

    /// One or more of what `read` reads.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.eat(separator) {
            all.push(read(self)?);
        }
        Ok(all)
    }

    /// The rest of a list, an array or a record, with its closing bracket. A `;` may end it.
    pub fn elements<T>(
        &mut self,
        opening: Span,
        closing: &str,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut all = Vec::new();
        while !self.is(closing) {
            all.push(read(self)?);
            if !self.eat(";") {
                break;
            }
        }
        self.close(closing, opening)?;
        Ok(all)
    }

    /// Reads one level deeper. Every cycle of the grammar goes through here.
    pub fn nested<T>(
        &mut self,
        nesting: Nesting,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        self.check_depth(self.depths[nesting as usize] + 1)?;
        self.depths[nesting as usize] += 1;
        let read = with_room(|| read(self));
        self.depths[nesting as usize] -= 1;
        read.unwrap_or_else(|| {
            let message = "the program nests too deeply for the stack that there is";
            Err(self.error(ErrorKind::Limit, self.span(), message))
        })
    }

    /// A chain such as `a + b + c` is read in a loop, but makes a tree as deep as it is long.
    pub fn check_depth(&self, depth: usize) -> Parsed<()> {
        if depth <= MAX_NESTING + SPARE_LEVELS {
            return Ok(());
        }
        let message = format!("the program nests more than {} deep", grouped(MAX_NESTING as u64));
        let help = "name its parts with `let`: a chain of those may have any length";
        Err(self.error(ErrorKind::Limit, self.span(), message).with_help(help.to_owned()))
    }

    /// The next token as a name, whatever it is.
    pub fn take_name(&mut self) -> Name {
        Name { text: self.text().into(), span: self.bump() }
    }

    pub fn lower(&mut self, wanted: &str) -> Parsed<Name> {
        if self.kind() == Kind::Lower { Ok(self.take_name()) } else { Err(self.expected(wanted)) }
    }

    pub fn upper(&mut self, wanted: &str) -> Parsed<Name> {
        if self.kind() == Kind::Upper { Ok(self.take_name()) } else { Err(self.expected(wanted)) }
    }

    /// Whether `( + )` or the like is next.
    pub fn at_operator_name(&self) -> bool {
        self.is("(") && self.is_ahead(2, ")") && is_operator(self.ahead(1))
    }

    pub fn value_name(&mut self) -> Parsed<Name> {
        if !self.at_operator_name() {
            return self.lower("a name");
        }
        self.bump();
        let name = self.take_name();
        self.bump();
        Ok(name)
    }

    /// The `M.N.` before a name.
    pub fn qualifiers(&mut self) -> Vec<Name> {
        let mut modules = Vec::new();
        while self.kind() == Kind::Upper && self.is_ahead(1, ".") {
            modules.push(self.take_name());
            self.bump();
        }
        modules
    }

    pub fn lower_path(&mut self, wanted: &str) -> Parsed<Path> {
        Ok(Path { modules: self.qualifiers(), last: self.lower(wanted)? })
    }

    pub fn upper_path(&mut self, wanted: &str) -> Parsed<Path> {
        Ok(Path { modules: self.qualifiers(), last: self.upper(wanted)? })
    }
}

pub fn unqualified(last: Name) -> Path {
    Path { modules: Vec::new(), last }
}
