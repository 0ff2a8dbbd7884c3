//! Remedies for a call or an operator that does not fit its arguments.

use super::advised;
use crate::ocaml::ast::ExprKind;
use crate::ocaml::types::Shape;
use crate::ocaml::types::predefined::{ARRAY, FLOAT, INT, LIST, REF, STRING, UNIT};
use crate::ocaml::typing::Typer;
use crate::ocaml::typing::application::Call;
use crate::ocaml::typing::errors::Clash;
use crate::syntax::spelling::clip;
use crate::syntax::{Error, Span};

impl Typer {
    pub fn advise_on_call(&mut self, error: Error, call: &Call) -> Error {
        let is_own = |clash: &Clash| {
            clash.span == call.span || call.arguments.iter().any(|own| own.span == clash.span)
        };
        let advice = self.clash_behind(&error).filter(is_own).and_then(|clash| {
            self.advice_on_operator(call, clash).or_else(|| self.advice_on_tuple(call, clash))
        });
        advised(error, advice)
    }

    fn advice_on_operator(&mut self, call: &Call, clash: Clash) -> Option<String> {
        let (ExprKind::Name(path), [left, right]) = (&call.callee.kind, call.arguments) else {
            return None;
        };
        let (sign, is_result) = (&*path.last.text, clash.span == call.span);
        let (found, expected) = (self.declared(clash.found), self.declared(clash.expected));
        let (a, b) =
            (clip(self.texts.slice(left.span), 30), clip(self.texts.slice(right.span), 30));
        let other = if is_result { expected } else { found };
        Some(match (sign, other) {
            ("-", None)
                if clash.span == left.span
                    && self.types.arity(clash.found) > 0
                    && call.callee.span.end == right.span.start =>
            {
                format!(
                    "this subtracts from `{a}`: a negative argument needs parentheses, as in `{a} (-{b})`"
                )
            }
            ("+" | "-" | "*" | "/", Some(FLOAT)) => {
                format!("`{sign}` is for integers: floats have `{sign}.`")
            }
            ("+." | "-." | "*." | "/.", Some(INT))
                if is_result
                    || !matches!(left.kind, ExprKind::Literal(_))
                        && !matches!(right.kind, ExprKind::Literal(_)) =>
            {
                format!(
                    "`{sign}` is for floats: integers have `{}`, and `float_of_int` converts one",
                    &sign[..1]
                )
            }
            ("mod", Some(FLOAT)) => "`mod` is for integers: floats have `Float.rem`".to_owned(),
            ("**", Some(INT)) => "`**` is for floats, as in `2. ** 10.`".to_owned(),
            ("+", Some(STRING)) => "strings are joined with `^`".to_owned(),
            ("+" | "^", Some(LIST)) => "lists are joined with `@`".to_owned(),
            ("@", Some(_)) if !is_result && found != Some(LIST) && found != Some(REF) => {
                "`@` joins two lists, and `x :: list` puts an item in front of one".to_owned()
            }
            ("=" | "==", _) if (expected == Some(REF) && clash.span == right.span) => {
                format!(
                    "`=` compares: write `{a} := {b}` to set the `ref`, or `!{a} = {b}` to compare its content"
                )
            }
            ("=", Some(UNIT)) if is_result => {
                "`=` compares: a `ref` is set with `:=`, and a field or an array's item with `<-`"
                    .to_owned()
            }
            (":=", _) if clash.span == left.span && !matches!(left.kind, ExprKind::Name(_)) => {
                match a.strip_prefix('!') {
                    Some(cell) => format!("the `ref` itself is set, as in `{cell} := {b}`"),
                    None => "a mutable field or an array's item is set with `<-`".to_owned(),
                }
            }
            ("get", Some(STRING)) => "a string's character is `s.[i]`".to_owned(),
            ("get", Some(ARRAY)) => "an array's item is `a.(i)`".to_owned(),
            ("get", Some(LIST)) if !is_result => "a list's item is `List.nth list i`".to_owned(),
            _ => return None,
        })
    }

    /// `f(a, b)` for `f a b`, and the other way round.
    fn advice_on_tuple(&mut self, call: &Call, clash: Clash) -> Option<String> {
        let name = clip(self.texts.slice(call.callee.span), 30);
        let last = call.arguments.last()?;
        let ExprKind::Tuple(parts) = &last.kind else { return None };
        let is_wanted =
            clash.span == last.span && matches!(self.types.head(clash.expected), Shape::Tuple(_));
        let is_curried =
            self.types.arity(call.callee_type) >= call.arguments.len() - 1 + parts.len();
        (is_curried && !is_wanted).then(|| {
            format!("`{name}` takes its arguments one after another, with no commas: `{name} a b`")
        })
    }

    pub fn advice_on_extra_argument(&mut self, call: &Call, taken: usize) -> Option<String> {
        let extra = call.arguments[taken];
        let name = clip(self.texts.slice(call.callee.span), 30);
        let before =
            taken.checked_sub(1).map_or(call.callee.span, |last| call.arguments[last].span);
        let between = self
            .texts
            .slice(Span { start: before.end.min(extra.span.start), end: extra.span.start });
        let (is_on_next_line, is_adjacent) = (between.contains('\n'), between.is_empty());
        let takes_tuple = match self.types.head(call.callee_type) {
            Shape::Arrow(_, [parameter, _]) => {
                matches!(self.types.head(parameter), Shape::Tuple(_))
            }
            _ => false,
        };
        Some(match &extra.kind {
            _ if is_on_next_line => "the next line is read as further arguments: is a `;` or a `;;` missing?".to_owned(),
            ExprKind::List(..) if is_adjacent => "an array's item is `a.(i)`, a string's is `s.[i]`, and a list's is `List.nth list i`".to_owned(),
            _ if takes_tuple => format!("`{name}` takes one tuple, as in `{name} (a, b)`"),
            _ if taken > 0 => "an argument that is itself a call needs parentheses, as in `f (g x)`".to_owned(),
            _ => return None,
        })
    }
}
