//! What other languages write where OCaml writes something else.

use super::parser::Parser;
use crate::syntax::text::ocaml::Kind;

const COMMENT: &str = "a comment is written `(* like this *)`";
const FUNCTION: &str = "a function is written `fun x -> …`, or `let f x = …`";
const FOR: &str = "a loop is written `for i = 1 to n do … done`; `List.iter` goes through a list";

impl Parser<'_> {
    /// `begun` is the first token of the construct that is still open, if any.
    pub fn habit_of_another_language(&self, wanted: &str, begun: &str) -> Option<&'static str> {
        let (text, previous) = (self.text(), &*self.behind(1).text);
        let first = &*self.tokens[self.item_start].text;
        Some(match text {
            "#" if self.touches_next() => COMMENT,
            "#" => "`#` is the toplevel's prompt: leave it and the toplevel's replies out",
            "val" if self.is_ahead(2, "=") => "a name is defined with `let`",
            "val" if self.is_ahead(2, ":") => "`val` is for signatures and the toplevel's replies",
            "mutable" if previous == "let" => "a name that changes is a cell: `let x = ref 0`",
            ":=" | "<-" if wanted == "`=`" => "`let` defines with `=`; `x := 1` alone sets a cell",
            "==" if wanted == "`=`" => "`let` defines with one `=`",
            ":" if wanted == "`->`" && self.is_ahead(2, "->") => {
                "a pattern with its type has parentheses, as in `(x : int)`"
            }
            "=>" | ":" if wanted == "`->`" => "the arrow is written `->`",
            "\\" | "λ" => FUNCTION,
            "'" if self.earlier().all(|it| !matches!(&*it.text, "type" | "exception")) => {
                "a string has double quotes, and single ones hold one character"
            }
            "of" if self.latest_of(&["case", "match", "type"]) != "type"
                && self.has_word(&["case", "match"]) =>
            {
                "write `match e with | pattern -> result`"
            }
            "then" if self.has_word(&["elif", "elsif", "elseif"]) => "write `else if`",
            "\x1B" => "it begins a terminal's colour code; copy the text without colours",
            "?" => "a choice is written `if a then b else c`",
            "." if self.ahead(1).kind == Kind::Literal => {
                "a float begins with a digit, as in `0.5`"
            }
            ".." => "there are no ranges of numbers: `List.init n (fun i -> i)` makes a list",
            "end" if wanted == "`done`" => "a loop ends with `done`, and `end` closes `begin`",
            "end" if self.latest_of(&["begin", "struct", "sig"]).is_empty() => {
                "`end` closes only `begin`: `if`, `let`, `match` and `fun` need none"
            }
            _ if begun == "for" && matches!(wanted, "`=`" | "`to`") => FOR,
            _ if previous == "for" => FOR,
            _ if previous == "++" && wanted == "an expression" => "`incr i` adds one to a cell",
            _ if text.starts_with("//") || text.starts_with("/*") => COMMENT,
            _ if text.starts_with("--") && wanted == "an expression" => COMMENT,
            _ if self.has_word(&["//", "/*"]) => COMMENT,
            _ if matches!(first, "def" | "func" | "fn") => FUNCTION,
            _ if matches!(first, "datatype" | "data" | "enum") => {
                "a type is written `type t = Leaf | Node of t * t`"
            }
            _ => return None,
        })
    }

    /// Whether the line of the latest token has one of the `words` before the next token.
    fn has_word(&self, words: &[&str]) -> bool {
        let line_start =
            self.source.line(self.source.position(self.behind(1).span.start).line).start;
        let mut in_line = self.earlier().take_while(|token| token.span.start >= line_start);
        in_line.any(|token| words.contains(&&*token.text))
    }
}
