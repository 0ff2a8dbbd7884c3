//! Which rules hold at each construct.

use super::{Options, Order, Passing, Scope, TailCalls};
use crate::syntax::{ConstructorId, Node, NodeId, Notation, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules {
    pub scope: Scope,
    pub passing: Passing,
    pub order: Order,
    pub tail_calls: TailCalls,
}

/// The rules of one run.
#[derive(Clone, Copy)]
pub struct Rulebook {
    /// Those of the options.
    pub chosen: Rules,
    has_own_order: bool,
}

impl Rules {
    pub const OCAML: Rules = Rules {
        scope: Scope::Static,
        passing: Passing::Value,
        order: Order::Right,
        tail_calls: TailCalls::Reuse,
    };
}

impl Rulebook {
    pub fn new(options: &Options, notation: Notation) -> Self {
        let Options { scope, passing, tail_calls, .. } = *options;
        let chosen = Rules { scope, passing, order: options.order_for(notation), tail_calls };
        Rulebook { chosen, has_own_order: options.order.is_some() }
    }

    /// The same as `at`, for one rule that every call asks for.
    #[inline(always)]
    pub fn tail_calls_at(self, tree: &Tree, x: NodeId) -> TailCalls {
        match self.chosen.tail_calls {
            TailCalls::Keep if !tree.is_library(x) => TailCalls::Keep,
            _ => TailCalls::Reuse,
        }
    }

    /// OCaml's library keeps OCaml's rules. And unless an order is chosen, the bounds of `for` and
    /// a tuple after `match` run from left to right.
    #[inline]
    pub fn at(self, tree: &Tree, x: NodeId) -> Rules {
        let is_library = tree.is_library(x);
        let rules = if is_library { Rules::OCAML } else { self.chosen };
        match tree[x] {
            Node::For { .. } | Node::Construct(ConstructorId::MATCHED_TUPLE, _)
                if is_library || !self.has_own_order =>
            {
                Rules { order: Order::Left, ..rules }
            }
            _ => rules,
        }
    }
}
