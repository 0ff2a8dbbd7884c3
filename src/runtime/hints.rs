//! The remedies that run-time errors suggest.

use super::{Kind, Wanted};
use crate::syntax::spelling::{clip, nearest, quoted};
use crate::syntax::{BinaryOp, Node, NodeId, Notation, Symbol, Tree, UnaryOp, lacks, print};

const CODE_WIDTH: usize = 24;

/// For the operand `culprit` of the construct `user`, which is of the wrong kind.
pub fn for_mismatch(
    tree: &Tree,
    notation: Notation,
    [user, culprit]: [NodeId; 2],
    wanted: Wanted,
    found: Kind,
) -> Option<String> {
    let is_read = matches!(tree[culprit], Node::Unary(UnaryOp::Deref, _));
    let is_data = matches!(found, Kind::Nil | Kind::List | Kind::Record | Kind::Variant);
    Some(match (tree[user], wanted, found) {
        (Node::Binary(BinaryOp::Equal | BinaryOp::Ne, ..), ..) if is_data => {
            "take lists and variants apart with `match`, and compare records field by field"
                .to_owned()
        }
        (Node::Binary(BinaryOp::Equal, left, _), _, Kind::Cell) if left == culprit => {
            format!("{}, and `:=` changes it", for_cell(tree, culprit))
        }
        (.., Kind::Cell) if notation != Notation::Term => for_cell(tree, culprit),
        (Node::Binary(BinaryOp::Assign, ..), ..) if is_read => {
            "`:=` takes the cell itself, so leave out the `!` on its left".to_owned()
        }
        (Node::Binary(BinaryOp::Assign, ..), ..) if let Node::Field(_, label) = tree[culprit] => {
            let label = clip(&tree[label], CODE_WIDTH);
            format!("a field can change only if it holds a cell, as in `{{{label} = var(…)}}`")
        }
        (Node::Binary(BinaryOp::Assign, ..), ..) => {
            let name = name_at(tree, culprit).unwrap_or_else(|| "x".to_owned());
            let making = match notation {
                Notation::Brace => format!("let mut {name} = …"),
                _ => format!("{name} = var(…)"),
            };
            format!("only a cell can change: declare it as `{making}`, and read it as `!{name}`")
        }
        (Node::Unary(UnaryOp::Deref, _), ..) if lacks::is_power(tree, user) => {
            lacks::POWER.to_owned()
        }
        (Node::Unary(UnaryOp::Deref, _), _, Kind::Bool) => {
            "`!` reads a cell; the opposite of a boolean is written `not b` or `~b`".to_owned()
        }
        (Node::Unary(UnaryOp::Deref, _), ..) => {
            "`!` is only for cells, which `var(…)` makes; use any other value without it".to_owned()
        }
        (Node::Binary(BinaryOp::Sum, ..), _, Kind::String) => {
            "`Concat` joins two strings".to_owned()
        }
        (Node::Field(..), _, Kind::Variant) => {
            "take the variant apart with `match` first".to_owned()
        }
        _ => return None,
    })
}

/// For a cell that stands where its content was meant.
pub fn for_cell(tree: &Tree, cell: NodeId) -> String {
    match name_at(tree, cell) {
        Some(name) => format!("`!{name}` is what the cell `{name}` holds"),
        None => "`!` before a cell gives what it holds".to_owned(),
    }
}

fn name_at(tree: &Tree, id: NodeId) -> Option<String> {
    if let Node::Den(name, _) = tree[id] { Some(clip(&tree[name], CODE_WIDTH)) } else { None }
}

/// For calls that give a function its arguments one at a time, though it takes them at once.
pub fn for_partial_call(notation: Notation) -> String {
    let [at_once, curried] = match notation {
        Notation::Term => ["Appl(f, [a; b])", "Fun(\"x\", Fun(\"y\", …))"],
        Notation::Brace => ["f(a, b)", "fn x, y => { … }"],
        _ => ["f(a, b)", "fun x -> fun y -> …"],
    };
    format!("give them all at once, as in `{at_once}`; `{curried}` would take them one at a time")
}

/// For a call that gives several arguments at once to a function that takes them one at a time.
pub fn for_curried_call(
    tree: &Tree,
    notation: Notation,
    call: NodeId,
    params: u32,
) -> Option<String> {
    let Node::Appl { callee, args } = tree[call] else { return None };
    let code = |&id: &NodeId| print::clipped(tree, id, notation, CODE_WIDTH);
    let (first, rest) = tree[args].split_at_checked(params as usize).filter(|_| args.len() <= 8)?;
    let calls = [first].into_iter().chain(rest.chunks(1));
    let written = calls.fold(code(&callee), |callee, args| {
        let args: Vec<_> = args.iter().map(code).collect();
        match notation {
            Notation::Term => format!("Appl({callee}, [{}])", args.join("; ")),
            _ => format!("{callee}({})", args.join(", ")),
        }
    });
    Some(format!("this function gives another function, so call them in turn: `{written}`"))
}

/// For a record that has only the `labels`.
pub fn for_missing_field(tree: &Tree, wanted: &str, labels: &[Symbol]) -> String {
    const MOST_LISTED: usize = 8;
    let labels = labels.iter().map(|&label| &tree[label]);
    if let Some(near) = nearest(wanted, labels.clone()) {
        return format!("did you mean {}?", quoted(near));
    }
    let listed: Vec<_> = labels.clone().take(MOST_LISTED).map(quoted).collect();
    match labels.len() {
        0 => "the record is empty".to_owned(),
        1..=MOST_LISTED => format!("it has {}", listed.join(", ")),
        _ => format!("it has {}, …", listed.join(", ")),
    }
}
