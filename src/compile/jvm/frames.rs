//! The frame classes: one for each scope, linked as the scopes nest.

use rustc_hash::FxHashMap;

use super::Unit;
use super::class::Class;
use super::code::{BOOLEAN, OBJECT};
use crate::syntax::{BinderId, Error, Node, NodeId};

/// Frames are numbered through the whole program. A phrase's entries in the two maps replace those
/// of earlier phrases before they are read.
#[derive(Default)]
pub struct Frames {
    parents: Vec<Option<FrameId>>,
    of_binder: FxHashMap<BinderId, FrameId>,
    /// The frame in which each `Fun`'s closure is made.
    around: FxHashMap<NodeId, Option<FrameId>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct FrameId(usize);

impl FrameId {
    pub fn class(self) -> String {
        format!("Frame_{}", self.0 + 1)
    }
}

impl Frames {
    pub fn parent(&self, frame: FrameId) -> Option<FrameId> {
        self.parents[frame.0]
    }

    pub fn of_binder(&self, binder: BinderId) -> FrameId {
        self.of_binder[&binder]
    }

    pub fn around(&self, fun: NodeId) -> Option<FrameId> {
        self.around[&fun]
    }

    pub fn set_around(&mut self, fun: NodeId, frame: Option<FrameId>) {
        self.around.insert(fun, frame);
    }

    /// The type of a link. Outside every scope there is no frame, and the link stays null.
    pub fn descriptor(&self, frame: Option<FrameId>) -> String {
        frame.map_or(OBJECT.to_owned(), |frame| format!("L{};", frame.class()))
    }
}

impl Unit<'_> {
    /// Writes the frame class of the scope that a node opens.
    pub fn frame_class(&mut self, x: NodeId, parent: Option<FrameId>) -> Result<FrameId, Error> {
        let (phrase, frame) = (self.phrase, FrameId(self.frames.parents.len()));
        self.frames.parents.push(parent);
        let binders: Vec<BinderId> = match phrase.tree[x] {
            Node::Let { .. } => phrase.block(x).0.into_iter().map(|(binder, _)| binder).collect(),
            _ => phrase.tree.binders(x).iter().collect(),
        };
        let about = format!("The scope at {}: {}", phrase.position(x), phrase.excerpt(x));
        let mut class = Class::new(&frame.class(), &about);
        class.field("link", &self.frames.descriptor(parent), "the enclosing frame");
        for binder in binders {
            self.frames.of_binder.insert(binder, frame);
            let (field, name) = (phrase.variable(binder), phrase.name(binder));
            class.field(&field, &self.types.of_binder(binder).descriptor, &name);
            if phrase.is_late(binder) {
                class.field(&ready_flag(&field), BOOLEAN, &format!("whether {name} has its value"));
            }
        }
        class.constructor(false);
        self.output.add(class.finish().map_err(|error| error.at(phrase.place(x)))?)?;
        Ok(frame)
    }
}

/// The field that says whether a late name's own field has been set.
pub fn ready_flag(field: &str) -> String {
    format!("has_{field}")
}
