//! The syntax tree that every notation reads into.
//!
//! It is an arena: nodes refer to each other by index, so a node is a small `Copy` value and
//! dropping or cloning a tree never recurses. A node's children always come before it.

mod annotation;
mod constructor;
mod flat_pattern;
mod graft;
mod index;
mod integer;
mod mark;
mod node;
mod notation;
mod ocaml;
mod operator;
mod pattern;
pub mod precedence;
mod walk;

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{Place, Source, Span};
pub use annotation::Annotation;
pub use constructor::{Constructor, ConstructorKind, Field};
pub use flat_pattern::{FlatArm, FlatPattern};
pub use index::{
    AnnotationId, BigId, BinderId, Binders, BytesId, ConstructorId, FieldId, LabelsId, List,
    NodeId, PatternId, Patterns, Symbol,
};
pub use integer::{DEFAULT_MAX_INT_BITS, Integer};
pub use mark::Mark;
pub(crate) use node::ocaml_only;
pub use node::{Binder, Node};
pub use notation::Notation;
pub use ocaml::{Float, Visibility};
pub use operator::{BinaryOp, Primitive, Row, ShortCircuit, UnaryOp, Written};
pub use pattern::{Arm, Pattern};
pub use walk::{Visit, Walk};

const MAX_UNINDEXED_LABELS: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Tree {
    source: Arc<Source>,
    nodes: Vec<Node>,
    spans: Vec<Span>,
    lists: Vec<NodeId>,
    binders: Vec<Binder>,
    annotations: Vec<Annotation>,
    labels: Vec<Symbol>,
    /// For each large record, by its first label's index and a label.
    label_positions: FxHashMap<(u32, Symbol), u32>,
    patterns: Vec<Pattern>,
    /// By pattern: how many names it binds.
    pattern_names: Vec<u32>,
    pattern_lists: Vec<PatternId>,
    bigs: Vec<Integer>,
    weight_of_literals: usize,
    names: Vec<Arc<str>>,
    symbols: FxHashMap<Arc<str>, Symbol>,
    // Only a tree of OCaml notation has the rest.
    constructors: Vec<Constructor>,
    fields: Vec<Field>,
    byte_strings: Vec<Arc<[u8]>>,
    /// By symbol, up to the last one that is fresh.
    fresh: Vec<Option<Visibility>>,
    /// By node, up to the last one that is the library's.
    library: Vec<bool>,
    adds_to_library: bool,
}

impl Tree {
    pub fn new(source: Arc<Source>) -> Self {
        Tree { source, ..Tree::default() }
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// Lets the tree take nodes from a later text of the same session.
    pub fn set_source(&mut self, source: Arc<Source>) {
        self.source = source;
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Every node, each after its children.
    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn binder_count(&self) -> usize {
        self.binders.len()
    }

    pub fn symbol_count(&self) -> usize {
        self.names.len()
    }

    /// Nodes and everything else that costs about as much memory as one.
    pub fn weight(&self) -> usize {
        let others = self.binders.len() + self.annotations.len() + 2 * self.names.len();
        let indices = self.lists.len()
            + self.labels.len()
            + 4 * self.label_positions.len()
            + 4 * self.patterns.len();
        self.nodes.len() + indices / 4 + others + self.weight_of_literals
    }

    /// What one node adds to the weight, without its children.
    pub fn node_weight(&self, id: NodeId) -> usize {
        match self[id] {
            Node::BigEint(big) => 1 + weight_of_digits(&self[big]),
            _ => 1 + self.binders(id).len(),
        }
    }

    /// Roughly the memory that the tree holds.
    pub fn bytes(&self) -> usize {
        self.weight() * (size_of::<Node>() + size_of::<Span>())
    }

    pub fn span(&self, id: NodeId) -> Span {
        self.spans[id.0 as usize]
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        Place::new(&self.source, span)
    }

    pub fn place_of(&self, id: NodeId) -> Option<Place> {
        self.place(self.span(id))
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    /// A symbol's text, for what outlives the tree.
    pub fn shared_text(&self, symbol: Symbol) -> &Arc<str> {
        &self.names[symbol.0 as usize]
    }

    pub fn binder_name(&self, binder: BinderId) -> &str {
        &self[self[binder].name]
    }

    /// A node's subterms, in the order in which they are written.
    pub fn children(&self, id: NodeId) -> SmallVec<[NodeId; 4]> {
        match self[id] {
            Node::Eint(_) | Node::BigEint(_) | Node::Ebool(_) | Node::Den(..) => smallvec![],
            Node::Unit { .. } | Node::Estring(_) | Node::Nil => smallvec![],
            Node::Efloat(_) | Node::Echar(_) | Node::Ebytes(_) => smallvec![],
            Node::Unary(_, a)
            | Node::GetField(a, _)
            | Node::Fun { body: a, .. }
            | Node::Rec { fun: a, .. }
            | Node::Field(a, _)
            | Node::Variant(_, a)
            | Node::Arm { body: a, .. }
            | Node::Typedef { body: a, .. } => smallvec![a],
            Node::Binary(_, a, b)
            | Node::ShortCircuit(_, a, b)
            | Node::Seq(a, b)
            | Node::Lazy(a, b)
            | Node::SetField(a, _, b)
            | Node::When { guard: a, body: b }
            | Node::While { guard: a, body: b }
            | Node::Let { value: a, body: b, .. } => smallvec![a, b],
            Node::Ifthenelse { guard, then, otherwise, .. } => smallvec![guard, then, otherwise],
            Node::Appl { callee: first, args: rest }
            | Node::Try { body: first, arms: rest }
            | Node::Match { subject: first, arms: rest } => {
                [first].iter().chain(&self[rest]).copied().collect()
            }
            Node::Declrec { parts, .. }
            | Node::Primitive(_, parts)
            | Node::Construct(_, parts)
            | Node::For { parts, .. }
            | Node::Record { values: parts, .. } => SmallVec::from_slice(&self[parts]),
        }
    }

    /// The names that a node binds.
    pub fn binders(&self, id: NodeId) -> Binders {
        match self[id] {
            Node::Let { binder, .. } | Node::Rec { binder, .. } | Node::For { binder, .. } => {
                Binders::one(binder)
            }
            Node::Fun { params, .. } => params,
            Node::Declrec { first_binder, parts } => {
                Binders { start: first_binder.0, len: parts.len - 1 }
            }
            Node::Arm { pattern, first_binder, .. } => {
                Binders { start: first_binder.0, len: self.pattern_names[pattern.0 as usize] }
            }
            Node::Eint(_)
            | Node::BigEint(_)
            | Node::Ebool(_)
            | Node::Den(..)
            | Node::Unary(..)
            | Node::Binary(..)
            | Node::ShortCircuit(..)
            | Node::Ifthenelse { .. }
            | Node::Appl { .. }
            | Node::Seq(..)
            | Node::While { .. }
            | Node::Unit { .. }
            | Node::Estring(_)
            | Node::Nil
            | Node::Lazy(..)
            | Node::Record { .. }
            | Node::Field(..)
            | Node::Variant(..)
            | Node::Match { .. }
            | Node::Typedef { .. }
            | Node::Efloat(_)
            | Node::Echar(_)
            | Node::Ebytes(_)
            | Node::Primitive(..)
            | Node::Construct(..)
            | Node::GetField(..)
            | Node::SetField(..)
            | Node::Try { .. }
            | Node::When { .. } => Binders::default(),
        }
    }

    /// What a `Let`, `Rec` or `Declrec` binds each of its names to.
    pub fn right_sides(&self, id: NodeId) -> &[NodeId] {
        match &self[id] {
            Node::Let { value: only, .. } | Node::Rec { fun: only, .. } => {
                std::slice::from_ref(only)
            }
            Node::Declrec { parts, .. } => self.declrec_parts(*parts).0,
            _ => &[],
        }
    }

    /// A `Declrec`'s right sides, and its body.
    pub fn declrec_parts(&self, parts: List) -> (&[NodeId], NodeId) {
        let (body, values) = self[parts].split_last().expect("a declrec has a body");
        (values, *body)
    }

    /// A `Record`'s labels, as they are written. Other nodes have none.
    #[inline]
    pub fn labels(&self, id: NodeId) -> &[Symbol] {
        match self[id] {
            Node::Record { labels, values } => &self.labels[labels.0 as usize..][..values.len()],
            _ => &[],
        }
    }

    /// Where a `Record` has this label.
    #[inline]
    pub fn position_of_label(&self, record: NodeId, label: Symbol) -> Option<usize> {
        match (self[record], self.labels(record)) {
            (Node::Record { labels, .. }, all) if all.len() > MAX_UNINDEXED_LABELS => {
                self.label_positions.get(&(labels.0, label)).map(|&at| at as usize)
            }
            (_, all) => all.iter().position(|&own| own == label),
        }
    }

    pub fn is_fun(&self, id: NodeId) -> bool {
        matches!(self[id], Node::Fun { .. })
    }

    pub fn add(&mut self, node: Node, span: Span) -> NodeId {
        if self.adds_to_library {
            self.library.resize(self.nodes.len(), false);
            self.library.push(true);
        }
        self.nodes.push(node);
        self.spans.push(span);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Turns a `Let` into a `Declrec` of one binding, whose right side sees its own name.
    pub fn make_recursive(&mut self, id: NodeId) {
        if let Node::Let { binder, value, body } = self[id] {
            self.binders[binder.0 as usize].continues_block = false;
            let parts = self.add_list(&[value, body]);
            self.nodes[id.0 as usize] = Node::Declrec { first_binder: binder, parts };
        }
    }

    pub fn add_integer(&mut self, integer: Integer, span: Span) -> NodeId {
        let node = integer.to_i64().map(Node::Eint).unwrap_or_else(|| {
            self.weight_of_literals += weight_of_digits(&integer);
            self.bigs.push(integer);
            Node::BigEint(BigId(self.bigs.len() as u32 - 1))
        });
        self.add(node, span)
    }

    pub fn add_list(&mut self, items: &[NodeId]) -> List {
        let start = self.lists.len() as u32;
        self.lists.extend(items);
        List { start, len: items.len() as u32 }
    }

    /// The labels are distinct, and as many as the values.
    pub fn add_record(&mut self, labels: &[Symbol], values: &[NodeId], span: Span) -> NodeId {
        let node = Node::Record { labels: self.add_labels(labels), values: self.add_list(values) };
        self.add(node, span)
    }

    fn add_labels(&mut self, labels: &[Symbol]) -> LabelsId {
        if labels.len() > MAX_UNINDEXED_LABELS {
            let first = self.labels.len() as u32;
            self.label_positions
                .extend(labels.iter().zip(0..).map(|(&label, at)| ((first, label), at)));
        }
        self.labels.extend(labels);
        LabelsId((self.labels.len() - labels.len()) as u32)
    }

    pub fn add_binder(&mut self, binder: Binder) -> BinderId {
        self.add_binders([binder]).first()
    }

    pub fn add_binders(&mut self, binders: impl IntoIterator<Item = Binder>) -> Binders {
        let start = self.binders.len() as u32;
        self.binders.extend(binders);
        Binders { start, len: self.binders.len() as u32 - start }
    }

    pub fn add_annotation(&mut self, annotation: Annotation) -> AnnotationId {
        self.annotations.push(annotation);
        AnnotationId(self.annotations.len() as u32 - 1)
    }

    pub fn annotations(&self) -> &[Annotation] {
        &self.annotations
    }

    pub fn intern(&mut self, name: &str) -> Symbol {
        self.symbol(name).unwrap_or_else(|| self.add_name(name.into()))
    }

    fn add_name(&mut self, name: Arc<str>) -> Symbol {
        let symbol = Symbol(self.names.len() as u32);
        self.names.push(Arc::clone(&name));
        self.symbols.insert(name, symbol);
        symbol
    }

    pub fn shrink_to_fit(&mut self) {
        self.nodes.shrink_to_fit();
        self.spans.shrink_to_fit();
        self.lists.shrink_to_fit();
        self.binders.shrink_to_fit();
    }
}

fn weight_of_digits(integer: &Integer) -> usize {
    1 + integer.bits() as usize / (8 * size_of::<Node>())
}
