//! Refuses the constructs that neither target takes.

use crate::syntax::text::ocaml_string::byte_of;
use crate::syntax::{BinaryOp, Error, ErrorKind, FlatPattern, Node, NodeId, Term, Tree};

/// Blames the first list, variant or `match` of the phrase.
pub fn check_supported(term: &Term) -> Result<(), Error> {
    let tree = &*term.tree;
    let first = tree.subterms(term.root).find_map(|id| Some((id, lacking(tree, tree[id])?)));
    let first = first.or_else(|| {
        Some((join_of_split_character(term)?, "a character that is split between strings"))
    });
    let Some((id, construct)) = first else { return Ok(()) };
    let help = "`tristack run` takes the whole language";
    Err(Error::new(ErrorKind::Unsupported, format!("the compilers do not take {construct}"))
        .with_help(help.to_owned())
        .at(tree.place_of(id)))
}

/// The targets' strings are characters, so they could not put its bytes together again.
fn join_of_split_character(term: &Term) -> Option<NodeId> {
    let tree = &*term.tree;
    let strings = || {
        tree.subterms(term.root).filter_map(|id| {
            if let Node::Estring(text) = tree[id] { Some(&tree[text]) } else { None }
        })
    };
    let has_start = strings().any(|text| text.chars().next_back().and_then(byte_of).is_some());
    let has_rest =
        strings().any(|text| text.chars().next().and_then(byte_of).is_some_and(|byte| byte < 0xC0));
    let is_join = |&id: &NodeId| matches!(tree[id], Node::Binary(BinaryOp::Concat, ..));
    tree.subterms(term.root).find(is_join).filter(|_| has_start && has_rest)
}

fn lacking(tree: &Tree, node: Node) -> Option<&'static str> {
    Some(match node {
        Node::Nil | Node::Binary(BinaryOp::Cons, ..) => "lists",
        Node::Lazy(..) => "lazy lists",
        Node::Variant(..) => "variants",
        Node::Match { arms, .. } => match tree.flat_arm(tree[arms][0]).pattern {
            FlatPattern::Nil | FlatPattern::Cons => "`match` on lists",
            FlatPattern::Variant(_) => "`match` on variants",
            FlatPattern::Any => "`match`",
        },
        crate::syntax::ocaml_only!() => "OCaml notation",
        Node::Eint(_)
        | Node::BigEint(_)
        | Node::Ebool(_)
        | Node::Den(..)
        | Node::Unary(..)
        | Node::Binary(..)
        | Node::ShortCircuit(..)
        | Node::Ifthenelse { .. }
        | Node::Let { .. }
        | Node::Fun { .. }
        | Node::Appl { .. }
        | Node::Rec { .. }
        | Node::Declrec { .. }
        | Node::Seq(..)
        | Node::While { .. }
        | Node::Unit { .. }
        | Node::Estring(_)
        | Node::Record { .. }
        | Node::Field(..)
        | Node::Arm { .. }
        | Node::Typedef { .. } => return None,
    })
}
