//! Unifying at a place in the text, and saying what went wrong there.

use super::{Typed, Typer};
use crate::ocaml::ast::Name;
use crate::ocaml::types::print::TypePrinter;
use crate::ocaml::types::{Snag, Ty};
use crate::syntax::spelling::clip;
use crate::syntax::{Error, ErrorKind, Note, Span};

/// Two types that do not fit.
#[derive(Clone, Copy)]
pub struct Clash {
    pub span: Span,
    pub found: Ty,
    pub expected: Ty,
}

impl Typer {
    /// The expression at `span` has the type `found`.
    pub(super) fn expect(&mut self, span: Span, found: Ty, expected: Ty) -> Typed<()> {
        self.fit(Clash { span, found, expected }, ["", ""])
    }

    pub(super) fn expect_pattern(&mut self, span: Span, found: Ty, expected: Ty) -> Typed<()> {
        self.fit(Clash { span, found, expected }, ["a pattern for ", "one for "])
    }

    fn fit(&mut self, clash: Clash, [wanted, given]: [&str; 2]) -> Typed<()> {
        let Clash { span, found, expected } = clash;
        let (parts, reason) = match self.types.unify(found, expected) {
            Ok(()) => return Ok(()),
            Err(Snag::TooLarge) => return Err(self.too_large(span)),
            Err(_) if self.is_lenient() => return Ok(()),
            Err(Snag::Clash(a, b)) => ([a, b], None),
            Err(Snag::Cycle) => {
                ([found, expected], Some("a type cannot contain itself".to_owned()))
            }
            Err(Snag::Escape(id)) => {
                let name = format!("{}{}", self.types[id].home, self.types[id].name);
                (
                    [found, expected],
                    Some(format!(
                        "the type `{name}` would be used before or outside its declaration"
                    )),
                )
            }
        };
        let [expected, found, a, b] = self.shown([expected, found, parts[0], parts[1]]);
        let help = self.advice_on(clash).or(reason).or_else(|| match () {
            () if a.contains('/') || b.contains('/') => Some(
                "a type has been declared twice, and `/2` marks the older one: declare it once"
                    .to_owned(),
            ),
            () => (a != found).then(|| format!("they differ where one has {b} and the other {a}")),
        });
        self.clash = Some(clash);
        Err(self
            .type_error(span, format!("expected {wanted}{expected}, found {given}{found}"))
            .with_help(help))
    }

    /// The types in backquotes, with one name for each variable.
    pub(super) fn shown<const N: usize>(&mut self, types: [Ty; N]) -> [String; N] {
        let visible = |name: &str| self.context.scope.types.get(name).copied();
        let mut printer = TypePrinter::new(&mut self.types, &visible, None);
        types.iter().for_each(|&ty| printer.survey(ty));
        types.map(|ty| format!("`{}`", clip(&printer.whole(ty), 200)))
    }

    pub(super) fn type_error(&self, span: Span, message: String) -> Error {
        Error::new(ErrorKind::Type, message).at(self.texts.place(span))
    }

    pub(super) fn warn(&mut self, message: &str, help: &str, span: Span) {
        if self.is_first_reading() {
            self.warnings.push(Note::warning(message, help, self.texts.place(span)));
        }
    }

    pub(super) fn defined_twice(&self, name: &Name, kind: &str) -> Error {
        self.type_error(name.span, format!("the {kind} `{}` is defined twice here", name.text))
    }

    pub fn unsupported(&self, span: Span, what: &str) -> Error {
        Error::new(ErrorKind::Unsupported, format!("tristack's OCaml does not have {what}"))
            .at(self.texts.place(span))
    }

    pub fn too_large(&self, span: Span) -> Error {
        Error::new(ErrorKind::Limit, "this phrase or its types are too large")
            .at(self.texts.place(span))
    }
}
