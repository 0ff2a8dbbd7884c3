//! What the tokens of a file tell, even if it does not parse.

use std::collections::BTreeSet;

use crate::syntax::text::ocaml::{Kind, Token};

/// The modules that are opened or reached into, and that the file does not define.
pub fn modules_used<'t>(tokens: &[Token<'t>]) -> Vec<&'t str> {
    let (mut used, mut defined) = (Vec::new(), Vec::new());
    for pair in tokens.windows(2) {
        match (pair[0].text, pair[1].text) {
            ("module", name) => defined.push(name),
            ("open" | "include", name) if pair[1].kind == Kind::Upper => used.push(name),
            (name, ".") if pair[0].kind == Kind::Upper => used.push(name),
            _ => {}
        }
    }
    let mut seen = BTreeSet::from_iter(defined);
    used.retain(|name| name.is_ascii() && seen.insert(name));
    used
}

/// Cuts at each `;;`, and before each definition that has none in front of it.
pub fn split<'a, 't>(tokens: &'a [Token<'t>]) -> Vec<&'a [Token<'t>]> {
    let (mut phrases, mut start) = (Vec::new(), 0);
    let mut open: Vec<&str> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let follows_a_whole = open.is_empty() && at > start && tokens[at - 1].may_end_phrase();
        let is_directive = || tokens.get(at + 1).is_some_and(|next| next.text == "use");
        match token.text {
            "(" | "[" | "{" | "begin" | "struct" | "sig" | "object" => open.push(token.text),
            ")" | "]" | "}" | "end" => drop(open.pop()),
            ";;" if !matches!(open.last(), Some(&("struct" | "sig"))) => {
                phrases.extend((at > start).then(|| &tokens[start..=at]));
                (start, open) = (at + 1, Vec::new());
            }
            "let" | "type" | "exception" | "module" | "open" | "#"
                if follows_a_whole && (token.text != "#" || is_directive()) =>
            {
                phrases.push(&tokens[start..at]);
                start = at;
            }
            _ => {}
        }
    }
    phrases.extend((tokens.len() > start).then(|| &tokens[start..]));
    phrases
}
