//! The parser's errors.

use super::parser::Parser;
use crate::syntax::spelling::quoted;
use crate::syntax::text::comment::Comments;
use crate::syntax::text::ocaml::Kind;
use crate::syntax::{Error, ErrorKind, Place, Span};

/// What OCaml has and tristack lacks.
#[derive(Clone, Copy)]
pub enum Lacking {
    Objects,
    Labels,
    OptionalArguments,
    PolymorphicVariants,
    Gadts,
    FirstClassModules,
    RecursiveModules,
    ExplicitPolymorphism,
    ExtensibleTypes,
    BindingOperators,
    IndexingOperators,
    Effects,
    Externals,
    SizedIntegers,
    Bigarrays,
    Extensions,
    TypeConstraints,
    OwnBuiltInConstructors,
    AbstractSignatures,
    Substitutions,
    RefutationCases,
}

impl Lacking {
    /// Its name, and what may do in its place.
    fn words(self) -> (&'static str, Option<&'static str>) {
        use Lacking::*;
        match self {
            Objects => ("objects and classes", Some("a record of functions can do their work")),
            Labels => ("labelled parameters", Some("pass the arguments by their position")),
            OptionalArguments => ("optional parameters", Some("pass an `option`")),
            PolymorphicVariants => {
                ("polymorphic variants", Some("declare the constructors: `type t = A | B of int`"))
            }
            Gadts => ("GADTs", Some("an ordinary constructor is declared as `A of int * int`")),
            FirstClassModules => ("first-class modules", Some("use a functor, or a record")),
            RecursiveModules => ("recursive modules", None),
            ExplicitPolymorphism => (
                "explicit polymorphism and locally abstract types",
                Some("a plain annotation such as `'a list -> int` is understood"),
            ),
            ExtensibleTypes => ("extensible types other than `exn`", None),
            BindingOperators => {
                ("binding operators such as `let*`", Some("write `bind e (fun x -> …)`"))
            }
            IndexingOperators => ("indexing operators of one's own", None),
            Effects => ("effects", None),
            Externals => ("`external` functions", None),
            SizedIntegers => ("`Int32`, `Int64` and `Nativeint`", Some("an `int` has 63 bits")),
            Bigarrays => ("big arrays", Some("an item of an array is `a.(i)`")),
            Extensions => ("extensions such as `let%test`", Some("they need a preprocessor")),
            TypeConstraints => ("`constraint` clauses", None),
            OwnBuiltInConstructors => (
                "new definitions of `[]`, `::`, `()`, `true` and `false`",
                Some("give the constructors names, such as `Nil` and `Cons`"),
            ),
            AbstractSignatures => ("module types without a definition", None),
            Substitutions => ("substitutions of this kind in a signature", None),
            RefutationCases => ("refutation cases", Some("write `assert false` for the `.`")),
        }
    }
}

impl Parser<'_> {
    pub fn error(&self, kind: ErrorKind, span: Span, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(Place::new(self.source, span))
    }

    /// The next token begins what is outside the subset.
    pub fn unsupported(&self, lacking: Lacking) -> Error {
        let (name, help) = lacking.words();
        let message = format!("tristack's OCaml lacks {name}");
        self.error(ErrorKind::Unsupported, self.span(), message).with_help(help.map(str::to_owned))
    }

    pub fn expected(&self, wanted: &str) -> Error {
        self.mismatch(wanted, None)
    }

    /// The token `wanted` does not come, so the construct begun at `opening` cannot go on.
    pub fn still_open(&self, wanted: &str, opening: Span) -> Error {
        self.mismatch(&format!("`{wanted}`"), Some(opening))
    }

    fn mismatch(&self, wanted: &str, opening: Option<Span>) -> Error {
        if let Some(lacking) = self.lacking_here() {
            return self.unsupported(lacking);
        }
        let found = match self.text() {
            _ if self.kind() == Kind::Unclosed => return self.never_closed(),
            "" if self.source.is_notebook() => "the end of the cell".to_owned(),
            "" => "the end of the text".to_owned(),
            text => match text.parse::<char>() {
                Ok(c) if c.is_control() => format!("the control character U+{:04X}", c as u32),
                Ok(c) if !c.is_ascii() => format!("`{c}` (U+{:04X})", c as u32),
                _ => quoted(self.source.slice(self.span())),
            },
        };
        self.error(ErrorKind::Syntax, self.span(), format!("expected {wanted}, found {found}"))
            .with_help(self.remedy(wanted, opening))
            .ending_too_soon(self.at_end())
    }

    /// What is outside the subset, and is known by its first tokens wherever it stands.
    pub fn lacking_here(&self) -> Option<Lacking> {
        let (previous, next) = (self.behind(1), self.ahead(1));
        let follows_keyword =
            previous.kind == Kind::Keyword && previous.span.end == self.span().start;
        Some(match self.text() {
            "`" if matches!(next.kind, Kind::Upper | Kind::Lower) && !self.is_ahead(2, "`") => {
                Lacking::PolymorphicVariants
            }
            "%" if follows_keyword && next.kind == Kind::Lower => Lacking::Extensions,
            "%" | "%%" if previous.text == "[" && next.kind == Kind::Lower => Lacking::Extensions,
            operator
                if follows_keyword
                    && matches!(&*previous.text, "let" | "and")
                    && operator
                        .starts_with(['$', '&', '*', '+', '-', '/', '<', '>', '@', '^', '|']) =>
            {
                Lacking::BindingOperators
            }
            "let" | "and"
                if previous.text == "(" && self.is_ahead(2, ")") && self.touches_next() =>
            {
                Lacking::BindingOperators
            }
            operator if operator.len() > 1 && operator.starts_with('.') && operator != ".." => {
                matches!(&*next.text, "(" | "[" | "{").then_some(Lacking::IndexingOperators)?
            }
            _ => return None,
        })
    }

    fn never_closed(&self) -> Error {
        let text = self.text();
        let (message, help) = match text.as_bytes() {
            [b'(', b'*', b')', ..] => {
                ("this comment is never closed", Some("multiplication as a function is `( * )`"))
            }
            comment @ [b'(', ..] => (
                "this comment is never closed",
                (Comments::Plain.length(comment))
                    .map(|_| "a `\"` within it opens a string, which hides its `*)`"),
            ),
            _ => ("this string is never closed", None),
        };
        let start = self.span().start;
        self.error(ErrorKind::Syntax, Span { start, end: start }, message)
            .with_help(help.map(str::to_owned))
            .ending_too_soon(true)
    }
}
