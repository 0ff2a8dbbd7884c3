//! Completing and describing the name at the cursor.

use serde_json::{Value, json};

use super::magic;
use super::notebook::Notebook;
use super::protocol::Spot;

/// Finding the types of more would keep the list waiting.
const MOST_TYPED: usize = 300;

pub fn complete(notebook: &mut Notebook, spot: &Spot) -> Value {
    let before = &spot.code[..spot.cursor];
    let (begun, names) = match before.trim_start() {
        magic if magic.starts_with('%') && !magic.contains(char::is_whitespace) => {
            let names = magic::NAMES.into_iter().filter(|name| name.starts_with(magic));
            (magic, names.map(str::to_owned).collect())
        }
        _ => (path_ending(before), notebook.completions(path_ending(before))),
    };
    let mut matches = Vec::new();
    for name in names {
        let is_capital =
            name.rsplit('.').next().is_some_and(|it| it.starts_with(char::is_uppercase));
        let is_typed = !is_capital && matches.len() < MOST_TYPED;
        let description = is_typed.then(|| notebook.describe(&name)).flatten();
        let ty = description.as_deref().and_then(|line| Some(line.split_once(" : ")?.1));
        let kind = match ty {
            _ if name.starts_with('%') => "magic",
            _ if is_capital => "module",
            Some(ty) if ty.contains("->") => "function",
            _ => "instance",
        };
        matches.push(json!({ "name": name, "kind": kind, "type": ty }));
    }
    json!({ "start": before.chars().count() - begun.chars().count(), "matches": matches })
}

/// After a blank or a bracket it is the name before those, as in `List.map (`.
pub fn inspect(notebook: &mut Notebook, spot: &Spot) -> Value {
    let after = &spot.code[spot.cursor..];
    let end = spot.code.len() - after.trim_start_matches(is_in_name).len();
    let path = path_ending(spot.code[..end].trim_end_matches([' ', '(']));
    json!({ "text": notebook.describe(path) })
}

/// The name that `text` ends with, and its modules. In `point.x` it is only `x`.
fn path_ending(text: &str) -> &str {
    let before = text.trim_end_matches(|c| is_in_name(c) || c == '.');
    let mut path = &text[before.len()..];
    while let Some((_, rest)) =
        path.split_once('.').filter(|_| !path.starts_with(char::is_uppercase))
    {
        path = rest;
    }
    path
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}
