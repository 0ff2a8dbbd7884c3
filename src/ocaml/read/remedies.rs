//! What the author of a syntax error most likely meant.

use super::items::NEXT_ITEM;
use super::operators::is_infix;
use super::parser::Parser;
use super::token::Token;
use crate::syntax::Span;
use crate::syntax::spelling::{clip, quoted};
use crate::syntax::text::ocaml::Kind;

impl<'t> Parser<'t> {
    /// The next token is not what is `wanted`, perhaps by the construct begun at `opening`.
    pub fn remedy(&self, wanted: &str, opening: Option<Span>) -> Option<String> {
        let begun = opening.map_or("", |opening| self.source.slice(opening));
        let still_open = |opening| {
            let (word, place) = (quoted(begun), self.source.locate(opening));
            format!("what begins with {word} at {place} is still open")
        };
        (self.wrong_name(wanted))
            .or_else(|| self.habit_of_another_language(wanted, begun).map(str::to_owned))
            .or_else(|| self.joined_signs(wanted))
            .or_else(|| self.slip_in_pattern_or_type(wanted).map(str::to_owned))
            .or_else(|| self.stray_word(wanted))
            .or_else(|| self.missing_word(wanted, opening?))
            .or_else(|| self.missing_separator(wanted))
            .or_else(|| opening.map(still_open))
    }

    /// The tokens of this item so far, the latest first.
    pub fn earlier(&self) -> impl Iterator<Item = &'t Token<'t>> + Clone {
        self.tokens[self.item_start..self.at].iter().rev()
    }

    /// The latest token of this item that is one of the `words`.
    pub fn latest_of(&self, words: &[&str]) -> &'t str {
        self.earlier().map(|token| &*token.text).find(|text| words.contains(text)).unwrap_or("")
    }

    /// A keyword as a name, or a name with the wrong first letter.
    fn wrong_name(&self, wanted: &str) -> Option<String> {
        let (text, next) = (self.text(), &*self.ahead(1).text);
        let wants_lower = matches!(wanted, "a name" | "a field" | "a type" | "the name of a type");
        let wants_upper = matches!(wanted, "a constructor" | "a module" | "the name of a module");
        let recased = |name: &str| {
            let first = name.chars().next().unwrap_or_default();
            let rest = &name[first.len_utf8()..];
            quoted(&match first.is_uppercase() {
                true => format!("{}{rest}", first.to_lowercase()),
                false => format!("{}{rest}", first.to_uppercase()),
            })
        };
        match self.kind() {
            Kind::Upper if wants_lower => Some(format!(
                "only constructors and modules have capitals: write {}",
                recased(text)
            )),
            Kind::Lower if wants_upper => {
                Some(format!("{wanted} begins with a capital: write {}", recased(text)))
            }
            Kind::Keyword if text != "_" => {
                let wants_binder = wants_lower || matches!(wanted, "a pattern" | "a parameter");
                let is_bound =
                    wants_binder && !self.starts_line() && !matches!(text, "let" | "mutable")
                        || matches!(wanted, "`=`" | "`->`") && (next == "=" || next == "->");
                let is_plain_word = matches!(text, "val" | "method" | "new" | "object" | "class")
                    && matches!(wanted, "`=`" | "`->`" | "an expression")
                    && !self.is_ahead(2, ":");
                (is_bound || is_plain_word).then(|| {
                    format!("`{text}` is a reserved word, and cannot be a name: try `{text}_`")
                })
            }
            _ if wanted == "`=`" && self.at_simple_pattern() => {
                let mut after_let = self.earlier().take_while(|it| it.kind != Kind::Keyword);
                let name = after_let.by_ref().last().filter(|name| name.kind == Kind::Upper)?;
                Some(format!("a function's name has no capital: write {}", recased(&name.text)))
            }
            _ => None,
        }
    }

    /// `x=-1` has the one operator `=-`.
    fn joined_signs(&self, wanted: &str) -> Option<String> {
        let sign = wanted.trim_matches('`');
        let rest = self.text().strip_prefix(sign).filter(|_| matches!(sign, "=" | "->"))?;
        let rest = clip(rest, 20);
        Some(format!("signs that touch are one operator: put a blank in `{sign} {rest}`"))
    }

    fn slip_in_pattern_or_type(&self, wanted: &str) -> Option<&'static str> {
        let (text, previous) = (self.text(), self.behind(1));
        let defines_type =
            matches!(self.latest_of(&["let", "type", "exception"]), "type" | "exception")
                && self.latest_of(&["match", "try", "function"]).is_empty();
        let in_arm = wanted == "`->`" && self.latest_of(&["fun", "|", "with", "function"]) != "fun";
        Some(match text {
            "|" if defines_type && previous.kind == Kind::Lower => {
                "constructors begin with capitals, as in `type t = Leaf | Node of t * t`"
            }
            "of" if defines_type => "a constructor begins with a capital, as in `Node of t * t`",
            "," if defines_type && wanted == "`}`" => "`;` separates the fields of a record",
            "," if defines_type => "`*` joins the parts of a type, as in `Node of int * string`",
            "->" if defines_type => "a function needs parentheses here: `F of (int -> int)`",
            "=" if defines_type && wanted == "`:`" => "a field has its type after `:`",
            "<" if previous.kind == Kind::Lower && (defines_type || wanted == "`=`") => {
                "a type comes after its argument, as in `int list`"
            }
            "'" if defines_type && previous.kind == Kind::Lower => {
                "a type comes after its parameter, as in `'a tree`"
            }
            _ if defines_type && (previous.kind == Kind::Upper || wanted == "a module") => {
                let has_arguments = matches!(text, "(" | "'") || self.kind() == Kind::Lower;
                has_arguments.then_some("`of` comes before the arguments: `Node of int * int`")?
            }
            "[" if wanted == "a type" => "the type of a list is written `int list`",
            "(" | ")" if wanted == "a type" => "the type of `()` is written `unit`",
            "," if wanted == "`}`" => "`;` separates the fields of a record",
            "=" if in_arm => "an arm is written `| pattern -> result`; a condition follows `when`",
            "||" if in_arm => "one `|` joins the alternatives of a pattern",
            "@" | "^" if in_arm => "a pattern takes a list apart only with `::`, at its front",
            "if" if in_arm => "the condition of an arm follows `when`",
            _ if in_arm && is_infix(self.ahead(0)) => {
                "a pattern cannot compute or compare: name the value, as in `| n when n > 0 ->`"
            }
            _ if in_arm && self.at_simple_pattern() => {
                "a constructor has a capital, and its arguments are one tuple: `| Node (l, r) ->`"
            }
            "|" if in_arm || wanted == "a pattern" => "each arm is written `| pattern -> result`",
            "," | "::" if wanted == "`->`" || wanted == "`=`" => {
                "blanks separate parameters, and one that is a pattern has parentheses: `f x (a, b)`"
            }
            "=" if wanted == "`->`" => "write `fun x -> …`, or `let f x = …` to give it a name",
            "->" if wanted == "`=`" => "write `let f x = …`, or `let f = fun x -> …`",
            _ => return None,
        })
    }

    /// A word that belongs to a construct which is not open.
    fn stray_word(&self, wanted: &str) -> Option<String> {
        let previous = &*self.behind(1).text;
        let text = match self.text() {
            _ if wanted == "an expression" && previous == "in" => {
                "an expression follows `in`; a definition for the rest of the file has no `in`"
            }
            ";" if previous == ";;" => "two semicolons end a phrase, and this is a third",
            "then" if self.latest_of(&["if", "then", "else"]) == "then" => {
                "the second branch of `if` follows `else`"
            }
            "else" if previous == ";" => "remove the `;` before `else`",
            "else" if self.latest_of(&["then", "else"]) == "then" && wanted != "an expression" => {
                "a `;` ends a branch of `if`: put several steps between `begin` and `end`"
            }
            "|" if previous == "=" => "arms follow `function`, or `match … with`",
            "|" if wanted == "`with`" || wanted == "an expression" => return None,
            "|" if wanted == "`]`" => {
                "a list is built as `head :: tail`, and an array ends in `|]`"
            }
            "|" if self.latest_of(&["fun", "function", "with"]) == "fun" => {
                "`fun` has one arm, and `function` may have several"
            }
            "|" if !self.starts_line() => "the operator is written `||`",
            "->" if previous != "=" && wanted != "an expression" => {
                "an arm begins with `|`, and a function with `fun`"
            }
            "and" if matches!(wanted, "`then`" | "`do`" | "`)`" | "`->`") => {
                "conjunction is written `&&`"
            }
            "in" if wanted == NEXT_ITEM => return Some(self.stray_in()),
            "<-" => "`<-` sets `r.field` or `a.(i)`, and `:=` sets a cell",
            ")" | "]" | "}" | "end" | "done" if wanted == NEXT_ITEM => {
                return Some(format!("this {} has nothing to close", quoted(self.text())));
            }
            "then" | "else" | "with" | "in" | "do" | "|" | "and" if previous == ";;" => {
                "the `;;` before it has ended the phrase"
            }
            _ => return None,
        };
        Some(text.to_owned())
    }

    fn stray_in(&self) -> String {
        let first = &self.tokens[self.item_start];
        let follows_item = self.item_start > 0 && self.tokens[self.item_start - 1].text != ";;";
        if first.text != "let" || !follows_item {
            return "this `in` has no `let`: each local name has one of its own".to_owned();
        }
        let place = self.source.locate(first.span);
        format!(
            "the `let` at {place} follows a whole definition, so it is read as one too: put `;;` \
             before it, or the `;` or `in` that the line before it lacks"
        )
    }

    fn missing_word(&self, wanted: &str, opening: Span) -> Option<String> {
        let place = self.source.locate(opening);
        Some(match wanted {
            "`in`" => self.joined_definitions().unwrap_or_else(|| {
                format!(
                    "the `let` at {place} is inside an expression, so it needs `in` after its value"
                )
            }),
            "`then`" => format!("the `if` at {place} needs `then` after its condition"),
            "`do`" => format!("the body of the loop at {place} goes between `do` and `done`"),
            "`done`" => format!("the loop at {place} must end with `done`"),
            "`with`" if self.source.slice(opening) == "{" => {
                "braces hold a record, as in `{ x = 1; y = 2 }`; a block is `begin … end`"
                    .to_owned()
            }
            "`with`" => format!("what begins at {place} needs `with` before its arms"),
            _ => return None,
        })
    }

    /// A `let` at the margin is meant as a definition, but a `;` or `in` before it makes it local.
    fn joined_definitions(&self) -> Option<String> {
        let at_margin = |token: &Token| self.source.position(token.span.start).column == 1;
        let pair = self.tokens[self.item_start..self.at].windows(2).rfind(|pair| {
            matches!(&*pair[0].text, ";" | "in") && pair[1].text == "let" && at_margin(&pair[1])
        })?;
        let (joint, place) = (&pair[0].text, self.source.locate(pair[0].span));
        Some(format!(
            "the `{joint}` at {place} joins the next `let` to what is before it; a definition ends \
             with `;;`, or with nothing"
        ))
    }

    /// An expression follows another.
    fn missing_separator(&self, wanted: &str) -> Option<String> {
        let ends_expression = wanted == NEXT_ITEM || matches!(wanted, "`)`" | "`]`" | "`end`");
        if !(ends_expression && self.at_expression()) {
            return None;
        }
        Some(if self.starts_line() {
            let line = self.source.position_in_cell(self.behind(1).span.end).map(|cell| cell.1);
            let line = line.unwrap_or_else(|| self.source.position(self.behind(1).span.end)).line;
            format!("line {line} may lack a `;` or an `in`, or a `;;` if it ends a definition")
        } else if self.at_simple_expression() {
            "a constructor's arguments are one tuple, as in `Node (l, r)` and `Some (f x)`"
                .to_owned()
        } else {
            format!("an argument that begins with {} needs parentheses", quoted(self.text()))
        })
    }
}
