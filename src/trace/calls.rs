//! Which of the machine's frames are calls.

use crate::engine::machine::Machine;
use crate::syntax::Node;

/// Whether a call has pushed this frame, or has taken it over.
pub fn is_call(machine: &Machine, frame: usize) -> bool {
    let origin = machine.origins()[frame];
    // The first frame's origin is the phrase itself, until a tail call replaces it.
    let is_phrase = frame == 0 && origin == machine.phrase().id;
    matches!(machine.tree[origin], Node::Appl { .. }) && !is_phrase
}
