//! What it takes to hand a compiled program some data, without writing that as text.

use super::Compiler;
use super::typed::Maker;
use super::types::DeclarationId;
use super::types::declaration::{Body, Constructor};
use crate::syntax::{NodeId, Tree};

impl Compiler {
    pub fn tree_mut(&mut self) -> &mut Tree {
        &mut self.lowered.tree
    }

    /// Adds the node that makes a record of this type, or its constructor number `case`.
    pub fn add_data(&mut self, of: DeclarationId, case: u32, parts: Vec<NodeId>) -> NodeId {
        let maker = match self.typer.types[of].body {
            Body::Record(_) => Maker::Record(of),
            Body::Variant(_) | Body::Abstract => Maker::Constructor(Constructor::Case(of, case)),
        };
        self.lowered.data(&mut self.typer, maker, parts)
    }
}
