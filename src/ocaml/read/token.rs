//! The tokens as the parser wants them: in plain spelling, with their places, without attributes.

use std::borrow::Cow;

use crate::syntax::text::ocaml::{self, Kind};
use crate::syntax::text::scan::plain_name;
use crate::syntax::{Source, Span};

pub struct Token<'s> {
    pub kind: Kind,
    /// It is empty only in the token that ends the text.
    pub text: Cow<'s, str>,
    pub span: Span,
}

/// The tokens within `part` of the source, and then an empty one where the last of them ends.
pub fn tokens(source: &Source, part: Span) -> Vec<Token<'_>> {
    let text = source.slice(part);
    let offset = |at: usize| part.start + at as u32;
    let (mut written, mut tokens) = (ocaml::exact_tokens(text), Vec::new());
    let mut attributes_end = true;
    while let Some(token) = written.next() {
        if token.text == "[" && text[token.end()..].starts_with('@') && attributes_end {
            let mut after = written.clone();
            attributes_end = skip_attribute(&mut after);
            if attributes_end {
                written = after;
                continue;
            }
        }
        if token.text == "#"
            && let Some(end) = line_directive_end(text, token.start)
        {
            while written.clone().next().is_some_and(|token| token.start < end) {
                written.next();
            }
            continue;
        }
        let span = Span { start: offset(token.start), end: offset(token.end()) };
        let (kind, text) = plain(token);
        tokens.push(Token { kind, text, span });
    }
    let end = tokens.last().map_or(part.start, |last| last.span.end);
    tokens.push(Token { kind: Kind::Symbol, text: "".into(), span: Span { start: end, end } });
    tokens
}

/// Where the line ends, if it is one like `# 12 "parser.mly"`, which a generator leaves.
fn line_directive_end(text: &str, start: usize) -> Option<usize> {
    let (before, after) = (&text[..start], &text[start + 1..]);
    let line = (before.is_empty() || before.ends_with('\n')).then(|| after.lines().next())??;
    let file = line.trim_start().strip_prefix(|c: char| c.is_ascii_digit())?;
    let file = file.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start();
    (file.starts_with('"') && file.matches('"').count() == 2).then_some(start + 1 + line.len())
}

/// Goes past the `]` that closes an attribute, if there is one.
fn skip_attribute<'s>(tokens: &mut impl Iterator<Item = ocaml::Token<'s>>) -> bool {
    let mut depth = 1;
    tokens.any(|token| {
        depth += i32::from(token.text == "[") - i32::from(token.text == "]");
        depth == 0
    })
}

/// Puts ASCII back where a slide has a look-alike, but not within a literal.
fn plain(token: ocaml::Token<'_>) -> (Kind, Cow<'_, str>) {
    let text = match token.text {
        "_" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" => {
            return (Kind::Keyword, token.text.into());
        }
        _ if matches!(token.kind, Kind::Literal | Kind::Unclosed) => token.text,
        "→" | "➞" | "⟶" | "➔" => "->",
        "←" => "<-",
        "≠" => "<>",
        "≤" | "⩽" => "<=",
        "≥" | "⩾" => ">=",
        "‘" => "'",
        other => return (token.kind, plain_name(other)),
    };
    (token.kind, text.into())
}

impl Token<'_> {
    /// Whether an expression or a type may end with it.
    pub fn may_end_phrase(&self) -> bool {
        ocaml::Token { kind: self.kind, text: &self.text, start: 0 }.may_end_phrase()
    }
}
