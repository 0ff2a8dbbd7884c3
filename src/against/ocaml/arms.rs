//! Finds the `match` arm that evaluates a constructor, by the text alone.

use super::sources::{FileLine, Sources};
use crate::syntax::text::ocaml::{Kind, Token, tokens};

/// The place of the likeliest arm. `passage` defines the evaluator, which is called `name`.
pub fn find(sources: &Sources, constructor: &str, passage: usize, name: &str) -> Option<FileLine> {
    let mut arms = Vec::new();
    for (at, part) in sources.passages.iter().enumerate() {
        let tokens: Vec<Token> = tokens(sources.text(part)).collect();
        let defines =
            |pair: &[Token]| matches!(pair[0].text, "let" | "rec" | "and") && pair[1].text == name;
        let start = tokens.windows(2).position(defines).unwrap_or(0);
        let (mut depth, mut matches) = (0isize, 0);
        for (index, token) in tokens.iter().enumerate() {
            match token.text {
                "(" | "begin" => depth += 1,
                ")" | "end" => depth -= 1,
                "with" | "function" if index > start => matches += 1,
                _ => {}
            }
            if token.text == constructor && starts_an_arm(&tokens, index) {
                // An arm that opens a later `match` looks at an operand, inside another's arm.
                let is_inner = matches > 1 && opens_a_match(&tokens[..index]);
                let rank =
                    (at > passage, at.abs_diff(passage), index < start, is_inner, depth, index);
                arms.push((rank, part.file, part.span.start + token.start));
            }
        }
    }
    arms.into_iter().min().map(|(_, file, offset)| sources.place(file, offset))
}

fn opens_a_match(before: &[Token]) -> bool {
    let last = before.iter().rfind(|token| !matches!(token.text, "|" | "("));
    last.is_some_and(|token| matches!(token.text, "with" | "function"))
}

/// Whether a pattern starts here and reaches an arrow.
pub fn starts_an_arm(tokens: &[Token], at: usize) -> bool {
    let before = tokens[..at].iter().rfind(|token| token.text != "(");
    let is_in_pattern = |token: &&Token| match token.kind {
        Kind::Symbol => "()[]{},;::|-".contains(token.text),
        _ => !matches!(token.text, "when" | "of" | "let" | "type" | "and" | "in" | "with"),
    };
    let after = tokens[at..].iter().find(|token| !is_in_pattern(token));
    before.is_some_and(|token| matches!(token.text, "|" | "with" | "function"))
        && after.is_some_and(|token| token.text.starts_with("->") || token.text == "when")
}

#[cfg(test)]
mod tests {
    use super::super::sources::SourceFile;
    use super::{Sources, find};

    #[test]
    fn the_arm_is_the_evaluator_s_own() {
        let text = "type exp = A | Dict of exp | Get of exp
            let show = function Dict _ -> 1 | _ -> 0
            let rec eval e = match e with
              Get d -> (match d with A -> 1
                | Dict x -> 2)
            | Dict (x) -> 3";
        let sources =
            Sources::gather(SourceFile::new("a.ml".as_ref(), text.as_bytes()).unwrap(), &|_| None);
        let line = |constructor| find(&sources, constructor, 2, "eval").map(|place| place.line);
        assert_eq!([line("Get"), line("Dict"), line("Put")], [Some(4), Some(6), None]);
    }
}
