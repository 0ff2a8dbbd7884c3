//! The `{}` in a command's line, which stands for the file that holds a program.

use std::path::Path;

use crate::syntax::spelling::shell_quoted;

pub fn has_a_file(line: &str) -> bool {
    places(line).next().is_some()
}

pub fn with_file(line: &str, file: &Path) -> String {
    let path = file.to_string_lossy();
    let (mut text, mut done) = (String::new(), 0);
    for at in places(line) {
        text += &line[done..at];
        text += &match open_quote(&line[..at]) {
            None if cfg!(windows) => format!("\"{path}\""),
            Some(_) if cfg!(windows) => path.to_string(),
            None => shell_quoted(&path),
            Some(quote) => format!("{quote}{}{quote}", shell_quoted(&path)),
        };
        done = at + "{}".len();
    }
    text + &line[done..]
}

/// A `{}` counts only as a word of its own, so that `sed 's/{}/[]/'` keeps its meaning.
fn places(line: &str) -> impl Iterator<Item = usize> {
    let is_edge = |next: Option<char>, signs: &str| {
        next.is_none_or(|c| c.is_whitespace() || matches!(c, '\'' | '"') || signs.contains(c))
    };
    line.match_indices("{}").map(|(at, _)| at).filter(move |&at| {
        is_edge(line[..at].chars().next_back(), "=<")
            && is_edge(line[at + 2..].chars().next(), ";|&)")
    })
}

/// The quote that is open at the end of this text.
fn open_quote(text: &str) -> Option<char> {
    let (mut open, mut chars) = (None, text.chars());
    while let Some(c) = chars.next() {
        match (open, c) {
            (None | Some('"'), '\\') => _ = chars.next(),
            (None, '\'' | '"') => open = Some(c),
            _ if open == Some(c) => open = None,
            _ => {}
        }
    }
    open
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn a_path_stays_one_word_inside_any_quotes() {
        let line = super::with_file(r#"run {} "{}" '{}' s/{}/x/"#, "/a $b".as_ref());
        assert_eq!(line, r#"run '/a $b' ""'/a $b'"" '''/a $b''' s/{}/x/"#);
    }
}
