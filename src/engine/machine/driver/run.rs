//! What is noted about a run beside its three stacks, for backtraces, statistics and speed.

use super::stacks;
use crate::engine::machine::shortcuts::Table;
use crate::runtime::{Answer, Fault, Options, Scope};
use crate::syntax::{Error, Node, NodeId, Notation, Tree};

pub struct Run {
    pub root: NodeId,
    pub notation: Notation,
    pub options: Options,
    /// The scope that functions are made for. A session may call them under another one later.
    pub closure_scope: Scope,
    pub result: Option<Result<Answer, Error>>,
    pub exit_code: Option<i32>,
    /// The construct that made each frame.
    pub origins: Vec<NodeId>,
    pub max_depth: usize,
    /// For each handler on `cstack`, how many temporaries there were before its body began.
    pub handlers: Vec<usize>,
    /// The construct that raised the latest exception.
    pub raised_at: NodeId,
    /// The origins of the frames that it has popped, the innermost first.
    abandoned: Vec<NodeId>,
    pub shortcuts: Option<Box<Table>>,
    /// Whether a name's binding lies at the same position each time that its `Den` is reached.
    pub has_fixed_positions: bool,
}

impl Run {
    pub fn new(root: NodeId, notation: Notation, options: &Options) -> Self {
        Run {
            root,
            notation,
            options: options.clone(),
            // Even under dynamic scope, OCaml's modules and its library are found statically.
            closure_scope: if notation == Notation::Ocaml { Scope::Static } else { options.scope },
            result: None,
            exit_code: None,
            origins: vec![root],
            max_depth: 1,
            handlers: Vec::new(),
            raised_at: root,
            abandoned: Vec::new(),
            shortcuts: None,
            has_fixed_positions: options.scope == Scope::Static,
        }
    }

    #[inline(always)]
    pub fn note_frame(&mut self, origin: NodeId) {
        self.origins.push(origin);
        self.note_depth(self.origins.len());
    }

    #[inline(always)]
    pub fn note_depth(&mut self, depth: usize) {
        self.max_depth = self.max_depth.max(depth);
    }

    /// A backtrace shows the program's latest call in each frame.
    #[inline(always)]
    pub fn note_reuse(&mut self, tree: &Tree, origin: NodeId) {
        if is_own_call(tree, origin)
            && let Some(top) = self.origins.last_mut()
        {
            *top = origin;
        }
    }

    #[inline(always)]
    pub fn note_return(&mut self) {
        self.origins.pop();
    }

    pub fn note_raise(&mut self, x: NodeId) {
        self.raised_at = x;
        self.abandoned.clear();
    }

    pub fn note_abandoned_frame(&mut self) {
        self.abandoned.extend(self.origins.last());
    }

    /// The calls that were pending when this fault happened, the innermost first.
    pub fn calls(&self, tree: &Tree, fault: Fault) -> impl Iterator<Item = NodeId> {
        let abandoned = if fault == Fault::Uncaught { &self.abandoned[..] } else { &[] };
        // The first frame's origin is the phrase itself, until a tail call replaces it.
        let phrase = usize::from(self.origins.first() == Some(&self.root));
        let origins = abandoned.iter().chain(self.origins[phrase..].iter().rev());
        origins.copied().filter(|&origin| is_own_call(tree, origin))
    }

    pub fn make_room(&mut self) -> Result<(), Fault> {
        stacks::make_room(&mut self.origins)?;
        stacks::make_room(&mut self.handlers)?;
        stacks::make_room(&mut self.abandoned)
    }

    pub fn bytes(&self) -> usize {
        let origins = stacks::bytes(&self.origins) + stacks::bytes(&self.abandoned);
        origins + stacks::bytes(&self.handlers) + self.shortcuts.as_deref().map_or(0, Table::bytes)
    }
}

#[inline(always)]
pub fn is_own_call(tree: &Tree, x: NodeId) -> bool {
    matches!(tree[x], Node::Appl { .. }) && !tree.is_library(x)
}
