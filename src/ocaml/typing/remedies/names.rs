//! Remedies for a name that is not bound.

use super::advised;
use crate::ocaml::ast::{self, ExprKind, Path, PatternKind};
use crate::ocaml::typing::Typer;
use crate::syntax::{Error, ErrorKind};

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
    pub fn advise_on_unbound_name(&self, error: Error, path: &Path) -> Error {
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
    pub fn advise_on_right_side(&self, error: Error, written: &ast::Bindings) -> Error {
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

    pub fn advise_on_unbound_constructor(&self, error: Error, path: &Path) -> Error {
        let lower = path.last.text.to_lowercase();
        let is_value =
            matches!(&*lower, "true" | "false") || self.context.scope.values.contains_key(&*lower);
        advised(
            error,
            is_value.then(|| format!("a capital makes it a constructor: did you mean `{lower}`?")),
        )
    }

    pub fn advise_on_unbound_type(&self, error: Error, path: &Path) -> Error {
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
}
