//! What to do about the type errors that beginners make.
//!
//! An error passes through the constructs around it. One that knows of a better remedy than the
//! error has, puts that in its place.

use super::Typer;
use super::application::Call;
use super::errors::Clash;
use crate::ocaml::ast::{self, ExprKind, Path, PatternKind};
use crate::ocaml::types::predefined::{
    ARRAY, BOOL, CHAR, FLOAT, FORMAT, INT, LIST, OPTION, REF, STRING, UNIT,
};
use crate::ocaml::types::{DeclarationId, Shape, Ty};
use crate::syntax::spelling::{clip, counted};
use crate::syntax::{Error, ErrorKind, Span};

/// Words of other languages, and OCaml's way.
const FOREIGN_NAMES: [(&[&str], &str); 12] = [
    (&["len", "length", "size"], "the length is `List.length`, `String.length` or `Array.length`"),
    (&["print", "println", "puts"], "print with `print_int`, `print_string` or `print_endline`"),
    (&["printf", "sprintf"], "it is in the module `Printf`, as in `Printf.printf`"),
    (&["return"], "OCaml has no `return`: a function gives the value of its last expression"),
    (
        &["break", "continue"],
        "OCaml's loops cannot be left early, except by `raise Exit` inside a `try`",
    ),
    (&["elif", "elsif", "elseif"], "write `else if`"),
    (&["import"], "write `open` and a module's name, or `#use \"file.ml\"`"),
    (&["null", "nil"], "the empty list is `[]`, and a missing value is `None`"),
    (&["%"], "the remainder is `a mod b`"),
    (&["//"], "a comment is written `(* … *)`"),
    (
        &["++", "+=", "-=", "--"],
        "a `ref` is changed with `incr r` or `r := !r + 1`, and lists are joined with `@`",
    ),
    (&["=>"], "write `>=` to compare, or `->` after a pattern"),
];

impl Typer {
    /// The remedy that the two types alone suggest.
    pub(super) fn advice_on(&mut self, Clash { span, found, expected }: Clash) -> Option<String> {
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

    pub(super) fn advise_on_call(&mut self, error: Error, call: &Call) -> Error {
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

    pub(super) fn advice_on_extra_argument(&mut self, call: &Call, taken: usize) -> Option<String> {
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

    pub(super) fn advise_on_items(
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

    pub(super) fn advise_on_item_patterns(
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

    pub(super) fn advise_on_missing_else(
        &mut self,
        error: Error,
        then: Span,
        whole: Span,
    ) -> Error {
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

    pub(super) fn advise_on_arm(
        &mut self,
        error: Error,
        arm: &ast::Arm,
        arms: &[ast::Arm],
    ) -> Error {
        let is_later = arm.pattern.span != arms[0].pattern.span;
        let outer = self.match_that_ends_with(arms[arms.len() - 1].body.span).filter(|_| is_later);
        let clash = self.clash_behind(&error);
        let is_swallowed = outer.zip(clash).is_some_and(|(outer, clash)| {
            clash.span != arm.pattern.span || self.have_one_head(outer, clash.found)
        });
        advised(error, is_swallowed.then(|| SWALLOWED.to_owned()))
    }

    /// The type that the `match` around this place takes apart, if its arm ends just where `inner` does.
    pub(super) fn match_that_ends_with(&self, inner: Span) -> Option<Ty> {
        self.context
            .open_matches
            .last()
            .filter(|&&(_, end)| end == inner.end)
            .map(|&(subject, _)| subject)
    }

    pub(super) fn advise_on_unbound_name(&self, error: Error, path: &Path) -> Error {
        let name = &path.last.text;
        let advice = match FOREIGN_NAMES.iter().find(|(words, _)| words.contains(&&**name)) {
            _ if error.kind() != ErrorKind::Unbound || !path.modules.is_empty() => None,
            _ if self.context.unfinished.contains(name) => {
                Some(format!("a function that calls itself needs `let rec {name}`"))
            }
            Some((_, advice)) => Some((*advice).to_owned()),
            None => {
                let module = ["List", "String", "Array"]
                    .into_iter()
                    .find(|module| crate::ocaml::library::defines(module, name));
                module
                    .map(|module| format!("did you mean `{module}.{name}`?"))
                    .filter(|_| name.len() > 2 || error.help().is_none())
            }
        };
        advised(error, advice)
    }

    /// In `let x = 5; print_int x`, the second `x` is still inside the definition.
    pub(super) fn advise_on_right_side(&self, error: Error, written: &ast::Bindings) -> Error {
        let [ast::Binding { pattern, value }] = &written.bindings[..] else { return error };
        let (PatternKind::Name(name), ExprKind::Block(statements, _), Some(place)) =
            (&pattern.kind, &value.kind, error.place())
        else {
            return error;
        };
        let is_after_semicolon = statements.first().is_some_and(|first| {
            matches!(first.kind, ast::StatementKind::Expression(_))
                && first.span.end <= place.span.start
        });
        let is_own_name =
            error.kind() == ErrorKind::Unbound && self.texts.slice(place.span) == &*name.text;
        let advice = "one `;` does not end a definition: write `in` or `;;`";
        advised(error, (is_after_semicolon && is_own_name).then(|| advice.to_owned()))
    }

    pub(super) fn advise_on_unbound_constructor(&self, error: Error, path: &Path) -> Error {
        let lower = path.last.text.to_lowercase();
        let is_value =
            matches!(&*lower, "true" | "false") || self.context.scope.values.contains_key(&*lower);
        advised(
            error,
            is_value.then(|| format!("a capital makes it a constructor: did you mean `{lower}`?")),
        )
    }

    pub(super) fn advise_on_unbound_type(&self, error: Error, path: &Path) -> Error {
        let advice = match &*path.last.text {
            _ if error.kind() != ErrorKind::Unbound || !path.modules.is_empty() => None,
            name @ ("a" | "b" | "c") => {
                Some(format!("a type variable has a quote, as in `'{name}`"))
            }
            _ if error.help().is_some() => None,
            _ => Some(
                "declare a type before its first use, or join the two declarations with `and`"
                    .to_owned(),
            ),
        };
        advised(error, advice)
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
