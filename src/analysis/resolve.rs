//! Finds the binder of each name, and gives each binder a slot in an activation record.
//!
//! Each function has one record, and so has the top level. Slot 0 is the static link. Parameters
//! and then declarations take slots from 1, in the order in which they are written, and no slot is
//! reused. The name of a `Rec` is a declaration of the record around it.

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::syntax::{BinderId, Node, NodeId, Tree, Visit};

/// The one account of names that the type checker, the vm and the compilers use.
pub struct Resolution {
    /// By node: a `Den`'s binder, or a `Fun`'s record.
    links: Vec<u32>,
    first_node: u32,
    homes: Vec<Home>,
    first_binder: u32,
    records: Vec<Record>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RecordId(pub u32);

pub const TOP_LEVEL: RecordId = RecordId(0);

#[derive(Clone, Copy, Debug)]
pub struct Record {
    /// `None` for the top level, as is `parent`.
    pub fun: Option<NodeId>,
    pub parent: Option<RecordId>,
    /// How many functions enclose the record's code, its own included.
    pub level: u32,
    /// The slots in use, not counting the static link.
    pub slots: u32,
}

/// Where a binder's value lives.
#[derive(Clone, Copy, Debug, Default)]
pub struct Home {
    pub record: RecordId,
    pub offset: u32,
    /// It is declared inside a `while` of its own record, so one activation may bind it many times.
    pub is_in_loop: bool,
}

/// How the code of one function reaches a name. It prints as `(jumps, offset)`.
///
/// Each function has one activation record, and so has the top level. Slot 0 is the static link.
/// Parameters and then declarations take slots from 1, and no slot is reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Address {
    /// The static links to follow.
    pub jumps: u32,
    /// The slot in the record that they lead to.
    pub offset: u32,
}

const NO_LINK: u32 = u32::MAX;

impl Resolution {
    /// Takes time linear in the term, and does not recurse.
    pub fn new(tree: &Tree, root: NodeId) -> Self {
        Resolution::with_records_for(tree, root, |node| matches!(node, Node::Fun { .. }))
    }

    /// The same, where the constructs that pass `has_record` are taken to be the functions.
    pub fn with_records_for(tree: &Tree, root: NodeId, has_record: fn(Node) -> bool) -> Self {
        let (nodes, binders) = extent(tree, root);
        let mut resolution = Resolution {
            links: vec![NO_LINK; nodes.len()],
            first_node: nodes.start,
            homes: vec![Home::default(); binders.len()],
            first_binder: binders.start,
            records: vec![Record { fun: None, parent: None, level: 0, slots: 0 }],
        };
        let mut visible = FxHashMap::default();
        let mut hidden = Vec::new();
        // Each open record, with the number of its loops that are open.
        let (mut enclosing, mut record, mut loops) = (Vec::new(), TOP_LEVEL, 0u32);
        for visit in tree.walk(root) {
            match visit {
                Visit::Enter(id) => {
                    match tree[id] {
                        Node::Den(name, _) => {
                            resolution.link(id, visible.get(&name).copied().unwrap_or(NO_LINK))
                        }
                        Node::While { .. } => loops += 1,
                        node if has_record(node) => {
                            enclosing.push((record, loops));
                            (record, loops) = (resolution.add_record(id, record), 0);
                        }
                        _ => {}
                    }
                    tree.binders(id).iter().for_each(|b| resolution.place(b, record, loops > 0));
                }
                Visit::Bind(id) => {
                    for binder in tree.binders(id).iter() {
                        hidden.push(visible.insert(tree[binder].name, binder.0));
                    }
                }
                Visit::Leave(id) => {
                    for binder in tree.binders(id).iter().rev() {
                        match hidden.pop().flatten() {
                            Some(outer) => visible.insert(tree[binder].name, outer),
                            None => visible.remove(&tree[binder].name),
                        };
                    }
                    match tree[id] {
                        Node::While { .. } => loops -= 1,
                        node if has_record(node) => {
                            (record, loops) = enclosing.pop().unwrap_or_default()
                        }
                        _ => {}
                    }
                }
            }
        }
        resolution
    }

    /// The binder of a `Den`, or `None` if the name is free.
    pub fn binder(&self, den: NodeId) -> Option<BinderId> {
        Some(self.links[(den.0 - self.first_node) as usize])
            .filter(|&link| link != NO_LINK)
            .map(BinderId)
    }

    /// How many nodes it has room for, which is at least as many as the term has.
    pub fn node_count(&self) -> usize {
        self.links.len()
    }

    /// The term's binders are among these.
    pub fn binders(&self) -> Range<u32> {
        self.first_binder..self.first_binder + self.homes.len() as u32
    }

    pub fn home(&self, binder: BinderId) -> Home {
        self.homes[(binder.0 - self.first_binder) as usize]
    }

    /// The record of a `Fun`.
    pub fn record_of(&self, fun: NodeId) -> RecordId {
        RecordId(self.links[(fun.0 - self.first_node) as usize])
    }

    pub fn record(&self, record: RecordId) -> Record {
        self.records[record.0 as usize]
    }

    /// Every record, each before those inside it.
    pub fn records(&self) -> impl DoubleEndedIterator<Item = RecordId> + ExactSizeIterator + use<> {
        (0..self.records.len() as u32).map(RecordId)
    }

    /// How the code of the record `user` reaches `binder`.
    pub fn address(&self, binder: BinderId, user: RecordId) -> Address {
        let Home { record, offset, .. } = self.home(binder);
        Address { jumps: self.record(user).level - self.record(record).level, offset }
    }

    fn link(&mut self, id: NodeId, link: u32) {
        self.links[(id.0 - self.first_node) as usize] = link;
    }

    fn add_record(&mut self, fun: NodeId, parent: RecordId) -> RecordId {
        let level = self.record(parent).level + 1;
        self.link(fun, self.records.len() as u32);
        self.records.push(Record { fun: Some(fun), parent: Some(parent), level, slots: 0 });
        self.record_of(fun)
    }

    fn place(&mut self, binder: BinderId, record: RecordId, is_in_loop: bool) {
        let slots = &mut self.records[record.0 as usize].slots;
        *slots += 1;
        self.homes[(binder.0 - self.first_binder) as usize] =
            Home { record, offset: *slots, is_in_loop };
    }
}

/// The nodes and the binders among which the term's are. An item of OCaml is a small part of its tree.
fn extent(tree: &Tree, root: NodeId) -> (Range<u32>, Range<u32>) {
    if !tree.is_ocaml() {
        return (0..tree.node_count() as u32, 0..tree.binder_count() as u32);
    }
    let (mut first_node, mut first_binder, mut binders_end) = (root.0, u32::MAX, 0);
    for id in tree.subterms(root) {
        first_node = first_node.min(id.0);
        for binder in tree.binders(id).iter() {
            (first_binder, binders_end) =
                (first_binder.min(binder.0), binders_end.max(binder.0 + 1));
        }
    }
    (first_node..root.0 + 1, first_binder.min(binders_end)..binders_end)
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", self.jumps, self.offset)
    }
}
