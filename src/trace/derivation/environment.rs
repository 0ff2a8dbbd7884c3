//! The environment and the value in a line of a derivation.

use crate::engine::recursive;
use crate::runtime::Value;
use crate::syntax::{Notation, Symbol, Tree};
use crate::trace::show;

const BINDINGS_SHOWN: usize = 12;

/// The newest bindings, in two fifths of the line's room. If the term is a name whose binding is not
/// among those, that one is added, and they take all the room that the name leaves.
pub fn bindings(
    tree: &Tree,
    notation: Notation,
    env: &recursive::Env,
    sought: Option<Symbol>,
    room: usize,
) -> String {
    // The parameter of a `function` has no name, but it is what the next line looks up.
    let all =
        || env.0.newest_first().filter(|&(name, _)| !tree.is_hidden(name) || (&tree[name] == "_"));
    let (visible, has_more) = show::visible(all(), BINDINGS_SHOWN);
    let (text, count) = newest(tree, notation, &visible, has_more, room * 2 / 5);
    let is_missing = |name: &Symbol| visible[..count].iter().all(|(shown, _)| shown != name);
    let Some(binding) =
        sought.filter(is_missing).and_then(|it| all().find(|(name, _)| *name == it))
    else {
        return text;
    };
    let width = room.saturating_sub(show::name(tree, binding.0).len() + ", []".len());
    let is_oldest = !has_more && visible.last().is_some_and(|(name, _)| *name == binding.0);
    let room = (width / 2).max(16).min(width.saturating_sub(show::columns("…, ")));
    let (last, _) = newest(tree, notation, &[binding], !is_oldest, room);
    let room = width.saturating_sub(show::columns(&last) + ", ".len());
    let newer = visible.iter().take_while(|(name, _)| *name != binding.0).count();
    let mut first = (1..=newer).rev().map(|n| newest(tree, notation, &visible[..n], true, room));
    let first = first.find(|(text, _)| text.ends_with(", …"));
    match first.unwrap_or_else(|| ("…".to_owned(), 0)) {
        (text, count) if visible.get(count).is_some_and(|(name, _)| *name == binding.0) => {
            format!("{}{last}", text.trim_end_matches('…'))
        }
        (text, _) => format!("{text}, {last}"),
    }
}

/// As many of these bindings as fit in `width` columns, and how many those are.
fn newest(
    tree: &Tree,
    notation: Notation,
    visible: &[(Symbol, &Value<recursive::Env>)],
    has_more: bool,
    width: usize,
) -> (String, usize) {
    let mut text = String::new();
    for (at, &(name, value)) in visible.iter().enumerate() {
        let start =
            format!("{text}{}{} = ", if at > 0 { ", " } else { "" }, show::name(tree, name));
        let is_last = at + 1 == visible.len() && !has_more;
        let rest = if is_last { 0 } else { show::columns(", …") };
        let room = width.saturating_sub(show::columns(&start) + rest);
        // A long value leaves room for the next bindings.
        let room = if is_last { room } else { room.min((width / 2).max(12)) };
        let value = show::fitted(&with_code(tree, notation, value, room.max(1)), room.max(1));
        if at > 0 && (room == 0 || value == "…") {
            return (show::fitted(&(text + ", …"), width), at);
        }
        text = start + &value;
    }
    (show::fitted(&(text + if has_more { ", …" } else { "" }), width), visible.len())
}

/// A value in about `width` columns. The course writes a function as its code.
pub fn with_code<E: Clone>(
    tree: &Tree,
    notation: Notation,
    value: &Value<E>,
    width: usize,
) -> String {
    match value {
        Value::Fun(code, _) if !tree.is_library(*code) => show::term(tree, *code, notation, width),
        // A slot never holds a slot.
        Value::Slot(slot) => with_code(tree, notation, &slot.get(), width),
        other => show::value(tree, notation, other, width),
    }
}
