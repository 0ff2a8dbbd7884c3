//! What both back ends need to know of one phrase.

use rustc_hash::{FxHashMap, FxHashSet};

use super::text;
use crate::analysis::resolve::{RecordId, Resolution};
use crate::runtime::Order;
use crate::syntax::spelling::{clip, harmless, quoted};
use crate::syntax::{BinderId, Binders, Node, NodeId, Place, Position, Term, Tree, Visit, print};

pub struct Phrase<'t> {
    pub term: &'t Term,
    pub tree: &'t Tree,
    pub names: Resolution,
    pub order: Order,
    /// Without a literal, no value is a string.
    pub has_strings: bool,
    /// Counted from 1.
    pub number: usize,
    /// The functions of earlier phrases. Functions are numbered through the whole program.
    functions_before: usize,
    /// The name that each `Fun` is declared with, and whether its body can see that name.
    declared: FxHashMap<NodeId, (BinderId, bool)>,
    late: FxHashSet<BinderId>,
    capturing_loops: FxHashSet<NodeId>,
}

/// The width of an expression in a comment.
const EXCERPT: usize = 44;

impl<'t> Phrase<'t> {
    pub fn new(term: &'t Term, order: Order, previous: Option<&Phrase>) -> Self {
        let names = Resolution::new(&term.tree, term.root);
        let mut phrase = Phrase {
            term,
            tree: &term.tree,
            order,
            has_strings: term.tree.node_ids().any(|id| matches!(term.tree[id], Node::Estring(_))),
            number: previous.map_or(1, |it| it.number + 1),
            functions_before: previous
                .map_or(0, |it| it.functions_before + it.names.records().len() - 1),
            declared: FxHashMap::default(),
            late: FxHashSet::default(),
            capturing_loops: capturing_loops(term, &names),
            names,
        };
        for id in term.tree.subterms(term.root) {
            phrase.note_declarations(id);
        }
        phrase
    }

    fn note_declarations(&mut self, id: NodeId) {
        let tree = self.tree;
        let values = tree.right_sides(id);
        let is_recursive = matches!(tree[id], Node::Rec { .. } | Node::Declrec { .. });
        if is_recursive && !values.iter().all(|&value| tree.is_fun(value)) {
            self.late.extend(tree.binders(id).iter());
        }
        let bindings = tree.binders(id).iter().zip(values);
        let functions = bindings.filter(|&(_, &value)| tree.is_fun(value));
        self.declared.extend(functions.map(|(binder, &fun)| (fun, (binder, is_recursive))));
    }

    /// Whether the name can be used before it has a value: its `declrec` is not all functions.
    pub fn is_late(&self, binder: BinderId) -> bool {
        self.late.contains(&binder)
    }

    /// Whether a closure may use a name that this `While` binds anew in each turn.
    pub fn is_capturing_loop(&self, x: NodeId) -> bool {
        self.capturing_loops.contains(&x)
    }

    /// Whether evaluating the node can neither fail, nor have an effect, nor see one.
    pub fn is_inert(&self, x: NodeId) -> bool {
        match self.tree[x] {
            Node::Eint(_) | Node::Ebool(_) | Node::Unit { .. } | Node::Estring(_) => true,
            Node::Fun { .. } => true,
            Node::Den(..) => self.names.binder(x).is_some_and(|binder| !self.is_late(binder)),
            _ => false,
        }
    }

    /// Whether `callee`, in the code of `record`, is always the closure that is running.
    pub fn names_itself(&self, callee: NodeId, record: RecordId) -> bool {
        let own_name = self.names.record(record).fun.and_then(|fun| self.declared.get(&fun));
        matches!(self.tree[callee], Node::Den(..))
            && own_name.is_some_and(|&(name, is_recursive)| {
                is_recursive && self.names.binder(callee) == Some(name)
            })
    }

    /// The `Fun` of a record, or the whole phrase.
    pub fn owner(&self, record: RecordId) -> NodeId {
        self.names.record(record).fun.unwrap_or(self.term.root)
    }

    pub fn body(&self, record: RecordId) -> NodeId {
        self.names.record(record).fun.map_or(self.term.root, |fun| self.tree.children(fun)[0])
    }

    pub fn params(&self, record: RecordId) -> Binders {
        self.names.record(record).fun.map(|fun| self.tree.binders(fun)).unwrap_or_default()
    }

    /// The bindings of the `decl` block that starts at a `Let`, and its body.
    pub fn block(&self, start: NodeId) -> (Vec<(BinderId, NodeId)>, NodeId) {
        let (mut bindings, mut rest) = (Vec::new(), start);
        while let Node::Let { binder, value, body } = self.tree[rest]
            && (rest == start || self.tree[binder].continues_block)
        {
            bindings.push((binder, value));
            rest = body;
        }
        (bindings, rest)
    }

    /// What tells a `Fun` from all the program's others, in an identifier: `3_fact`, or just `3`.
    pub fn function_tag(&self, fun: NodeId) -> String {
        let number = self.functions_before + self.names.record_of(fun).0 as usize;
        let name = self.declared.get(&fun).map_or("", |&(name, _)| self.tree.binder_name(name));
        text::tag(number, name)
    }

    /// A name as an identifier that is no keyword, and is unique in its record: `v2_total`.
    pub fn variable(&self, binder: BinderId) -> String {
        let offset = self.names.home(binder).offset as usize;
        format!("v{}", text::tag(offset, self.tree.binder_name(binder)))
    }

    /// A name for a comment.
    pub fn name(&self, binder: BinderId) -> String {
        text::for_comment(self.tree.binder_name(binder), EXCERPT)
    }

    /// The name that a `Den` uses, for a message.
    pub fn quoted_name(&self, den: NodeId) -> String {
        let Node::Den(name, _) = self.tree[den] else { return String::new() };
        harmless(&quoted(&self.tree[name]))
    }

    /// An expression for a comment. Eliding the deep parts of a long one would take most of the
    /// compiler's time, so that is shown by the start of its text.
    pub fn excerpt(&self, x: NodeId) -> String {
        let written = self.tree.source().slice(self.tree.span(x));
        if written.len() > 3 * EXCERPT {
            let start = clip(written, 2 * EXCERPT);
            let words: Vec<&str> = start.split_whitespace().collect();
            return text::for_comment(&words.join(" "), EXCERPT);
        }
        text::for_comment(&print::clipped(self.tree, x, self.term.notation, EXCERPT), EXCERPT)
    }

    /// What errors call the program's text.
    pub fn source_name(&self) -> String {
        text::for_comment(self.tree.source().name(), 1000)
    }

    pub fn position(&self, x: NodeId) -> Position {
        self.tree.source().position(self.tree.span(x).start)
    }

    pub fn place(&self, x: NodeId) -> Option<Place> {
        self.tree.place_of(x)
    }
}

/// The innermost loop around the binder of each name that is declared in a loop and used by a
/// function inside it.
fn capturing_loops(term: &Term, names: &Resolution) -> FxHashSet<NodeId> {
    let tree = &*term.tree;
    let (mut open_loops, mut level) = (Vec::new(), 0);
    let (mut loop_of, mut capturing) = (FxHashMap::default(), FxHashSet::default());
    for visit in tree.walk(term.root) {
        match visit {
            Visit::Enter(id) => match tree[id] {
                node if node.is_loop() => open_loops.push(id),
                Node::Fun { .. } => level += 1,
                Node::Den(..) => {
                    let is_outer = |&b: &BinderId| names.record(names.home(b).record).level < level;
                    let captured = names.binder(id).filter(is_outer);
                    capturing.extend(captured.and_then(|binder| loop_of.get(&binder).copied()));
                }
                _ => {}
            },
            Visit::Bind(id) => {
                let repeated = tree.binders(id).iter().filter(|&b| names.home(b).is_in_loop);
                loop_of.extend(repeated.filter_map(|binder| Some((binder, *open_loops.last()?))));
            }
            Visit::Leave(id) => match tree[id] {
                node if node.is_loop() => drop(open_loops.pop()),
                Node::Fun { .. } => level -= 1,
                _ => {}
            },
        }
    }
    capturing
}
