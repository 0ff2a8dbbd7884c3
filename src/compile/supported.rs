//! Refuses the constructs that neither target takes.

use crate::syntax::{BinaryOp, Error, ErrorKind, FlatPattern, Node, Term, Tree};

/// Blames the first list, variant or `match` of the phrase.
pub fn check_supported(term: &Term) -> Result<(), Error> {
    let tree = &*term.tree;
    let first = tree.subterms(term.root).find_map(|id| Some((id, lacking(tree, tree[id])?)));
    let Some((id, construct)) = first else { return Ok(()) };
    let help = "`tristack run` takes the whole language";
    Err(Error::new(ErrorKind::Unsupported, format!("the compilers do not take {construct}"))
        .with_help(help.to_owned())
        .at(tree.place_of(id)))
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
