//! Values and bindings in few columns, at a cost that does not depend on their size.

use unicode_width::UnicodeWidthChar;

use crate::runtime::{Answer, Value};
use crate::syntax::spelling::{clip, harmless};
use crate::syntax::{Node, NodeId, Notation, Symbol, Tree, print};

const NAME_WIDTH: usize = 24;
const LONGEST_NAME: usize = 200;
const SUSPENSION_WIDTH: usize = 24;

/// Data or a string that prints longer than this is given by its beginning, even as a result.
const LONGEST_IN_FULL: u64 = 1 << 16;
const WIDTH_OF_BEGINNING: usize = 1000;

/// As a result prints, but with what a cell, a suspension or a lazy list holds. Data gets about
/// `width` characters.
pub fn value<E: Clone>(tree: &Tree, notation: Notation, value: &Value<E>, width: usize) -> String {
    let suspended = |code: NodeId| term(tree, code, notation, SUSPENSION_WIDTH);
    match value {
        Value::Cell(cell) if !tree.is_ocaml() => {
            format!("<ref {}>", cell.get().glimpse(tree, width))
        }
        Value::Delayed(arm, _) if let Node::Arm { .. } = tree[*arm] => "<this arm>".to_owned(),
        Value::Delayed(code, _) => format!("<delayed {}>", suspended(*code)),
        Value::Lazy(list) => match list.get() {
            Value::Delayed(code, _) => format!("<lazy {}>", suspended(code)),
            parts => format!("<forced {}>", parts.glimpse(tree, width)),
        },
        // A slot never holds a slot.
        Value::Slot(slot) => self::value(tree, notation, &slot.get(), width),
        Value::Unset => "<unset>".to_owned(),
        other => other.glimpse(tree, width),
    }
}

/// As `run` prints it, unless that is very long.
pub fn answer(answer: &Answer) -> String {
    match answer {
        Answer::Data(_) | Answer::String(_) if answer.least_printed_bytes() > LONGEST_IN_FULL => {
            answer.clipped(WIDTH_OF_BEGINNING)
        }
        _ => answer.to_string(),
    }
}

/// A term in at most `width` columns.
pub fn term(tree: &Tree, id: NodeId, notation: Notation, width: usize) -> String {
    let text = print::clipped(tree, id, notation, width);
    // The printer's last resort is to stop in the middle of a word.
    match text.strip_suffix('…').filter(|_| text.chars().count() == width) {
        Some(beginning) => cut(&harmless(beginning), width),
        None => fitted(&text, width),
    }
}

/// Text that a program made, for a terminal: each further line is indented by `indent`.
pub fn printed(text: &str, indent: &str) -> String {
    text.split('\n').map(harmless).collect::<Vec<_>>().join(&format!("\n{indent}"))
}

pub fn name(tree: &Tree, name: Symbol) -> String {
    clip(&tree[name], NAME_WIDTH)
}

/// For a page, which tells names apart by their text, and shortens them as its room demands.
pub fn whole_name(tree: &Tree, name: Symbol) -> String {
    clip(&tree[name], LONGEST_NAME)
}

/// Up to `most` of the bindings that no newer one hides, and whether there may be others.
pub fn visible<V>(
    newest_first: impl Iterator<Item = (Symbol, V)>,
    most: usize,
) -> (Vec<(Symbol, V)>, bool) {
    /// Recursion under dynamic scope hides a binding at each call.
    const MOST_HIDDEN: usize = 64;
    let mut shown: Vec<(Symbol, V)> = Vec::new();
    for (seen, (name, value)) in newest_first.enumerate() {
        let is_hidden = shown.iter().any(|&(newer, _)| newer == name);
        if seen == most + MOST_HIDDEN || (!is_hidden && shown.len() == most) {
            return (shown, true);
        } else if !is_hidden {
            shown.push((name, value));
        }
    }
    (shown, false)
}

/// `text` made safe for a terminal, in at most `width` of its columns.
pub fn fitted(text: &str, width: usize) -> String {
    let text = harmless(text);
    if columns(&text) <= width { text } else { cut(&text, width) }
}

/// The beginning of `text`, then `…`, and then whatever closes the brackets and quotes that are open
/// there. It ends between two words, unless that would leave little.
fn cut(text: &str, width: usize) -> String {
    let (mut closers, mut used, mut is_escaped) = (String::new(), 0, false);
    let (mut between_words, mut anywhere) = (String::from("…"), String::from("…"));
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        let was_escaped = std::mem::take(&mut is_escaped);
        match c {
            '\\' if !was_escaped => is_escaped = true,
            '"' if was_escaped => {}
            '>' if before.ends_with([' ', '-', '=']) => {}
            _ if closers.starts_with(c) => drop(closers.remove(0)),
            _ if closers.starts_with('"') => {}
            '"' => closers.insert(0, '"'),
            '(' => closers.insert(0, ')'),
            '[' => closers.insert(0, ']'),
            '{' => closers.insert(0, '}'),
            '<' if after.starts_with(char::is_alphabetic) => closers.insert(0, '>'),
            _ => {}
        }
        used += c.width().unwrap_or(0);
        if used >= width {
            break;
        } else if used + 1 + closers.len() <= width && !is_escaped && c != '…' {
            anywhere = format!("{before}{c}…{closers}");
            if " ([{".contains(c) {
                between_words.clone_from(&anywhere);
            }
        }
    }
    let shorter_by = columns(&anywhere) - columns(&between_words);
    let best = if shorter_by <= 12 && between_words != "…" { between_words } else { anywhere };
    best.replace("…, …", "…").replace("… …", "…")
}

pub fn columns(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.chars().filter_map(char::width).sum() }
}

#[cfg(test)]
mod tests {
    use super::fitted;

    #[test]
    fn a_cut_closes_what_is_open() {
        for (text, width, expected) in [
            ("Ifthenelse(Den \"n\", Eint 1, Eint 2)", 26, "Ifthenelse(Den \"n\", …)"),
            ("[{a = [1, 2, 3, 4]}]", 15, "[{a = [1, …]}]"),
            ("<ref #some(123456)>", 15, "<ref #some(…)>"),
            ("<delayed a > b + c + d>", 20, "<delayed a > b + …>"),
            (r#""a(\"bcdefgh""#, 8, r#""a(…""#),
            ("1234567890", 5, "1234…"),
            ("(1)", 3, "(1)"),
        ] {
            assert_eq!(fitted(text, width), expected);
        }
    }
}
