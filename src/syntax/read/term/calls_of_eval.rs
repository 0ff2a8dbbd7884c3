//! The terms that a phrase of other OCaml evaluates, as in `print_string "a"; eval e env`.
//!
//! The phrase is followed from left to right, through its `let`s and its calls of `eval`. That is
//! right only until a function, a branch or a loop begins, so an `eval` after one is refused.

use std::ops::Range;
use std::rc::Rc;

use super::data::{Data, Item, Ocaml};
use super::{Parser, is_constructor, is_evaluator};
use crate::syntax::scopes::Scopes;
use crate::syntax::spelling::quoted;
use crate::syntax::text::ocaml::{Kind, Token};
use crate::syntax::{Error, ErrorKind, Input, Node, NodeId, Span, Visit};

/// A name, and what it stands for.
type Binding<'t> = (&'t str, Data);

impl Parser<'_, '_> {
    pub(super) fn embedded_evaluations(&mut self, tokens: &[Token]) -> Result<Vec<Input>, Error> {
        let count = |word| tokens.iter().filter(|token| token.text == word).count();
        let is_definition = tokens[0].text == "let" && count("let") > count("in");
        let (mut found, mut at, mut is_straight) = (Vec::new(), 0, true);
        // What each open bracket has to undo, since a local name ends with its brackets.
        let mut scopes = vec![self.named.definitions()];
        let mut defined = None;
        // Nested calls would otherwise search the same arguments again and again.
        let mut no_term_until = 0;
        while let Some(token) = tokens.get(at) {
            let rest = &tokens[at + 1..];
            at += 1;
            match token.text {
                "(" | "begin" => scopes.push(self.named.definitions()),
                ")" | "end" if scopes.len() > 1 => self.named.undo_to(scopes.pop().unwrap_or(0)),
                "fun" | "function" | "with" | "then" | "for" | "while" => is_straight = false,
                "let" | "and" => {
                    let (length, binding) = self.binding(rest)?;
                    is_straight &= binding.is_some();
                    match binding {
                        Some(binding) if at == 1 && is_definition => defined = Some(binding),
                        Some((name, data)) => self.define(name, data),
                        None => {}
                    }
                    at += length;
                }
                word if is_evaluator(word) && argument_length(rest) > 0 => {
                    let (length, input) = self.call_of_eval(token, rest, is_straight)?;
                    found.push(input);
                    at += length;
                }
                word if at > no_term_until && self.calls_evaluator(word) => {
                    let arguments = &rest[..arguments_length(rest)];
                    no_term_until = at + arguments.len();
                    if self.holds_term(arguments) {
                        let name = quoted(word);
                        let message = format!("tristack does not run the file's function {name}");
                        found.push(self.refuse(token, &message));
                        at += arguments.len();
                    }
                }
                _ => {}
            }
        }
        self.named.undo_to(scopes[0]);
        if is_definition {
            self.forget_names_of_pattern(tokens);
        }
        match defined {
            Some((name, data)) => {
                if let Data::Ocaml(value) = &data
                    && value.is_term
                {
                    self.last_named = Some(Err(value.error.clone()));
                }
                self.define(name, data);
            }
            None if found.is_empty() && self.is_foreign_term(tokens) => {
                let term = self.term_within(tokens);
                found.push(self.evaluate_or_refuse(term, tokens)?);
            }
            None => {}
        }
        Ok(found)
    }

    /// Reads from after `let`. It gives how many tokens come before the value and, unless they are
    /// a pattern or a function's head, the name with what it stands for.
    fn binding<'t>(&mut self, tokens: &[Token<'t>]) -> Result<(usize, Option<Binding<'t>>), Error> {
        let length = tokens.iter().take_while(|it| !matches!(it.text, "=" | "let" | "and")).count();
        let name = match &tokens[..length] {
            [open, close] if open.text == "(" && close.text == ")" => "_",
            [name] => name.text,
            [open, name, colon, ..] if open.text == "(" && colon.text.starts_with(':') => name.text,
            [name, colon, ..] if colon.text.starts_with(':') => name.text,
            _ => return Ok((length, None)),
        };
        let Some(value @ [first, ..]) = tokens.get(length + 1..) else { return Ok((length, None)) };
        let read = (self.lexer.restart_within(bytes_of(value))).and_then(|()| self.expression());
        let is_whole = self.lexer.at_text_end() || matches!(self.lexer.text(), "in" | "and");
        let is_constructed = self.is_foreign_term(&value[..value.len().min(8)]);
        let data = match read {
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
            Ok(item) if is_whole && !matches!(item.data, Data::Evaluation(_)) => item.data,
            Err(error) if is_constructed || first.kind == Kind::Upper || first.text == "[" => {
                let error = unsupported(&error);
                Data::Ocaml(Rc::new(Ocaml { error, is_term: is_constructed, evaluates: false }))
            }
            _ => Data::ocaml(name, false),
        };
        Ok((length, Some((name, data))))
    }

    /// What `let (a, b) = …` and `let a = … and b = …` define is not known.
    fn forget_names_of_pattern(&mut self, tokens: &[Token]) {
        let (mut open_lets, mut is_pattern) = (0, false);
        for token in tokens {
            open_lets += i64::from(token.text == "let") - i64::from(token.text == "in");
            match token.text {
                "let" | "and" => is_pattern = open_lets == 1,
                "=" | ":" => is_pattern = false,
                name if is_pattern && token.kind == Kind::Lower => {
                    self.define_as_ocaml(name, false)
                }
                _ => {}
            }
        }
    }

    /// Reads from after `eval`, and gives how many tokens the call takes.
    fn call_of_eval(
        &mut self,
        eval: &Token,
        tokens: &[Token],
        is_straight: bool,
    ) -> Result<(usize, Input), Error> {
        let (length, first) = (arguments_length(tokens), argument_length(tokens));
        if !is_straight {
            let message = "tristack does not run the OCaml that decides on this evaluation";
            return Ok((length, self.refuse(eval, message)));
        }
        let (term, environment) = match first_comma(&tokens[..first]) {
            Some(comma) if comma > 1 => {
                (&tokens[1..comma], &tokens[comma + 1..(first - 1).max(comma + 1)])
            }
            _ => (&tokens[..first], &tokens[first..length]),
        };
        if !is_balanced(&tokens[..length]) {
            self.item_within(&tokens[..length])?;
        }
        let is_empty = self.item_within(environment).and_then(|it| self.check_environment(&it));
        let read = self.term_within(term).and_then(|id| match is_empty {
            Ok(()) => Ok(id),
            Err(_) => self.check_closed(id, self.lexer.span_of(bytes_of(term))),
        });
        Ok((length, self.evaluate_or_refuse(read, term)?))
    }

    /// An environment that the file's own code makes does not matter to a term with no free name.
    fn check_closed(&mut self, term: NodeId, span: Span) -> Result<NodeId, Error> {
        self.quota.check(self.named.size(term))?;
        let (tree, mut scopes) = (&self.named.scratch, Scopes::default());
        for visit in tree.walk(term) {
            scopes.follow(tree, visit);
            if let Visit::Enter(id) = visit
                && let Node::Den(name, _) = tree[id]
                && scopes.binder(name).is_none()
            {
                let name = quoted(&tree[name]);
                let message = format!("this term takes {name} from an environment made in OCaml");
                let help = "tristack's environments are empty, so bind the name with `Let`";
                self.quota.spend(self.named.size(term))?;
                return Err(self.lexer.error(span, message).with_help(help.to_owned()));
            }
        }
        Ok(term)
    }

    fn term_within(&mut self, tokens: &[Token]) -> Result<NodeId, Error> {
        self.item_within(tokens).and_then(|item| self.as_term(&item))
    }

    fn item_within(&mut self, tokens: &[Token]) -> Result<Item, Error> {
        self.lexer.restart_within(bytes_of(tokens))?;
        let item = self.expression()?;
        if self.lexer.at_text_end() { Ok(item) } else { Err(self.after_item("`;;`", &item)) }
    }

    fn evaluate_or_refuse(
        &mut self,
        term: Result<NodeId, Error>,
        tokens: &[Token],
    ) -> Result<Input, Error> {
        match term {
            Ok(term) => self.evaluate(term, self.lexer.span_of(bytes_of(tokens))),
            Err(error) if error.kind() == ErrorKind::Limit => Err(error),
            Err(error) => Ok(Input::Refused(unsupported(&error))),
        }
    }

    fn refuse(&self, at: &Token, message: &str) -> Input {
        let error = self.lexer.error(self.lexer.span_of(at.start..at.end()), message);
        let help = "a phrase of its own, `eval TERM ENV;;`, evaluates a term";
        Input::Refused(unsupported(&error.with_help(help.to_owned())))
    }

    /// Whether these tokens begin as a term, though they do not read as one.
    fn is_foreign_term(&self, tokens: &[Token]) -> bool {
        let mut inside = tokens.iter().skip_while(|token| token.text == "(");
        let (first, second) = (inside.next(), inside.next());
        first.is_some_and(|first| match first.kind {
            Kind::Upper => second.is_none_or(|it| it.text != ".") && self.holds_term(tokens),
            _ => second.is_none() && self.holds_term(tokens),
        })
    }

    fn holds_term(&self, tokens: &[Token]) -> bool {
        tokens.iter().any(|token| match self.named.get(token.text) {
            Some(Data::Ocaml(value)) => value.is_term,
            Some(data) => matches!(data, Data::Term(_)),
            None => is_constructor(token.text) || self.own_constructors.contains(token.text),
        })
    }
}

/// What would be a syntax error in a file of terms alone.
fn unsupported(error: &Error) -> Error {
    const REPLIES: &str = "`tristack run --replies` runs the file's own code";
    let help = match error.help() {
        Some(help) if help.ends_with(REPLIES) => help.to_owned(),
        Some(help) => format!("{help}. Or {REPLIES}"),
        None => REPLIES.to_owned(),
    };
    Error::new(ErrorKind::Unsupported, error.message()).at(error.place().cloned()).with_help(help)
}

fn bytes_of(tokens: &[Token]) -> Range<usize> {
    tokens.first().map_or(0, |first| first.start)..tokens.last().map_or(0, Token::end)
}

/// The brackets that are open after each token.
fn depths(tokens: &[Token]) -> impl Iterator<Item = i64> {
    tokens.iter().scan(0, |depth, token| {
        *depth += match token.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        };
        Some(*depth)
    })
}

fn is_balanced(tokens: &[Token]) -> bool {
    depths(tokens).last() == Some(0)
}

/// The tokens of the one argument that `tokens` begins with, if any.
fn argument_length(tokens: &[Token]) -> usize {
    match tokens.first() {
        Some(word) if is_evaluator(word.text) => 0,
        Some(Token { kind: Kind::Lower | Kind::Upper | Kind::Literal, .. }) => 1,
        Some(Token { text: "(" | "[" | "{", .. }) => {
            depths(tokens).position(|depth| depth == 0).map_or(tokens.len(), |last| last + 1)
        }
        _ => 0,
    }
}

fn arguments_length(tokens: &[Token]) -> usize {
    let mut length = 0;
    loop {
        match argument_length(&tokens[length..]) {
            0 => return length,
            more => length += more,
        }
    }
}

/// Where `(term, environment)` has its comma.
fn first_comma(argument: &[Token]) -> Option<usize> {
    argument.iter().zip(depths(argument)).position(|(token, depth)| token.text == "," && depth == 1)
}
