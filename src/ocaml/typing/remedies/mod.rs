//! What to do about the type errors that beginners make.
//!
//! An error passes through the constructs around it. One that knows of a better remedy than the
//! error has, puts that in its place.

mod calls;
mod names;

use crate::ocaml::ast::{self, ExprKind, PatternKind};
use crate::ocaml::types::predefined::{
    ARRAY, BOOL, CHAR, FLOAT, FORMAT, INT, LIST, OPTION, REF, STRING, UNIT,
};
use crate::ocaml::types::{DeclarationId, Shape, Ty};
use crate::ocaml::typing::Typer;
use crate::ocaml::typing::errors::Clash;
use crate::syntax::spelling::{clip, counted};
use crate::syntax::{Error, ErrorKind, Span};

impl Typer {
    /// The remedy that the two types alone suggest.
    pub fn advice_on(&mut self, Clash { span, found, expected }: Clash) -> Option<String> {
        let text = clip(self.texts.slice(span), 30);
        let missing = self.types.arity(found).saturating_sub(self.types.arity(expected));
        Some(match (self.declared(found), self.declared(expected)) {
            (Some(REF), _) if self.holds(found, expected) => {
                format!("a `ref` is read with `!`, as in `!{text}`")
            }
            (_, Some(REF)) if self.holds(expected, found) => {
                "only a `ref` can be read with `!` or set with `:=`: make one with `ref`".to_owned()
            }
            (Some(INT), Some(FLOAT)) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                format!("write the float `{text}.`")
            }
            (Some(INT), Some(FLOAT)) => "`float_of_int` converts an integer".to_owned(),
            (Some(FLOAT), Some(INT)) => "`int_of_float` converts a float".to_owned(),
            (Some(INT), Some(STRING)) => "`string_of_int` converts an integer".to_owned(),
            (Some(INT), Some(BOOL)) => {
                "an integer is not a condition: compare it, as in `n <> 0`".to_owned()
            }
            (Some(CHAR), Some(STRING)) => {
                "a string has double quotes, and `String.make 1 c` makes one of a character"
                    .to_owned()
            }
            (Some(STRING), Some(CHAR)) => "a character has single quotes, as in `'a'`".to_owned(),
            (Some(STRING), Some(FORMAT)) => {
                "a format must be a literal: use `\"%s\"` to print another string".to_owned()
            }
            (Some(LIST), Some(ARRAY)) => {
                "an array is written `[| 1; 2 |]`, and `Array.of_list` makes one".to_owned()
            }
            (Some(OPTION), _) if self.holds(found, expected) => {
                "take the option apart with `match … with Some x -> … | None -> …`".to_owned()
            }
            (_, Some(OPTION)) if self.holds(expected, found) => "put `Some` around it".to_owned(),
            (Some(LIST), Some(LIST))
                if self.has_commas_for_semicolons(found)
                    && !self.has_commas_for_semicolons(expected) =>
            {
                COMMAS.to_owned()
            }
            (None, Some(_)) if missing > 0 => {
                format!("this function still waits for {}", counted(missing as u64, "argument"))
            }
            _ => return None,
        })
    }

    pub fn advise_on_items(
        &mut self,
        error: Error,
        items: &[ast::Expr],
        tail: Option<&ast::Expr>,
    ) -> Error {
        let advice = self.clash_behind(&error).and_then(|clash| match (items, tail) {
            ([only], None) if only.span == clash.span && matches!(only.kind, ExprKind::Tuple(_)) => Some(COMMAS.to_owned()),
            (_, Some(tail)) if tail.span == clash.span || items.iter().any(|item| item.span == clash.span) && self.holds(clash.found, clash.expected) => {
                let is_item = self.declared(clash.found) != Some(LIST) || self.holds(clash.found, clash.expected) || self.holds(clash.expected, clash.found);
                (is_item && self.declared(clash.found) != Some(REF)).then(|| "`::` takes an item and then a list: join two lists with `@`, and add at the end with `list @ [x]`".to_owned())
            }
            _ => None,
        });
        advised(error, advice)
    }

    pub fn advise_on_item_patterns(
        &mut self,
        error: Error,
        items: &[ast::Pattern],
        has_tail: bool,
    ) -> Error {
        let advice = self.clash_behind(&error).and_then(|clash| match items {
            [only] if only.span == clash.span && !has_tail => match &only.kind {
                PatternKind::Tuple(_) => Some(COMMAS),
                PatternKind::List(_, Some(_)) => {
                    Some("`[x :: rest]` is a list of one list: write `x :: rest`")
                }
                _ => None,
            },
            _ => None,
        });
        advised(error, advice.map(str::to_owned))
    }

    pub fn advise_on_missing_else(&mut self, error: Error, then: Span, whole: Span) -> Error {
        let is_own = |clash: &Clash| clash.span == whole || clash.span.end + 8 >= then.end;
        let lacks_else = self.clash_behind(&error).filter(is_own).is_some_and(|clash| {
            let is_comparison = self.declared(clash.found) == Some(BOOL) && error.help().is_some();
            clash.span == whole || self.declared(clash.expected) == Some(UNIT) && !is_comparison
        });
        advised(
            error,
            lacks_else.then(|| {
                "an `if` without `else` gives `()`: add an `else` for the other case".to_owned()
            }),
        )
    }

    pub fn advise_on_arm(&mut self, error: Error, arm: &ast::Arm, arms: &[ast::Arm]) -> Error {
        let is_later = arm.pattern.span != arms[0].pattern.span;
        let outer = self.match_that_ends_with(arms[arms.len() - 1].body.span).filter(|_| is_later);
        let clash = self.clash_behind(&error);
        let is_swallowed = outer.zip(clash).is_some_and(|(outer, clash)| {
            clash.span != arm.pattern.span || self.have_one_head(outer, clash.found)
        });
        advised(error, is_swallowed.then(|| SWALLOWED.to_owned()))
    }

    /// The type that the `match` around this place takes apart, if its arm ends just where `inner` does.
    pub fn match_that_ends_with(&self, inner: Span) -> Option<Ty> {
        self.context
            .open_matches
            .last()
            .filter(|&&(_, end)| end == inner.end)
            .map(|&(subject, _)| subject)
    }

    /// `[1, 2]` is a list of one pair, which may only go wrong further on.
    fn has_commas_for_semicolons(&mut self, found: Ty) -> bool {
        let item = self.types.arguments_of(found, LIST).map(|arguments| arguments[0]);
        item.is_some_and(|item| matches!(self.types.head(item), Shape::Tuple(_)))
    }

    fn clash_behind(&self, error: &Error) -> Option<Clash> {
        self.clash.filter(|clash| {
            error.kind() == ErrorKind::Type
                && error.place().is_some_and(|place| place.span == clash.span)
        })
    }

    fn declared(&mut self, ty: Ty) -> Option<DeclarationId> {
        if let Shape::Named(id, _) = self.types.head(ty) { Some(id) } else { None }
    }

    /// Whether `holder` is a list, a `ref` or the like of something like `content`.
    fn holds(&mut self, holder: Ty, content: Ty) -> bool {
        let Shape::Named(_, arguments) = self.types.head(holder) else { return false };
        matches!(arguments[..], [held] if self.have_one_head(held, content))
    }

    fn have_one_head(&mut self, a: Ty, b: Ty) -> bool {
        match (self.types.head(a), self.types.head(b)) {
            (Shape::Named(a, _), Shape::Named(b, _)) => a == b,
            (a, b) => {
                a.is_variable()
                    || b.is_variable()
                    || std::mem::discriminant(&a) == std::mem::discriminant(&b)
            }
        }
    }
}

const COMMAS: &str = "a list's items are separated by `;`, as in `[1; 2]`: commas make one tuple";

pub const SWALLOWED: &str = "an inner `match` takes all the arms that follow it: put it in parentheses, or between `begin` and `end`";

fn advised(error: Error, advice: Option<String>) -> Error {
    if advice.is_some() { error.with_help(advice) } else { error }
}
