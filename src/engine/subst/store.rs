//! What the `subst` engine has made: its terms, its constants and its cells.
//!
//! Terms are made in an arena, so they are freed by going back to an earlier [`Moment`].

use rustc_hash::FxHashSet;

use crate::analysis::subst::{ConstantId, Substituter};
use crate::memory::meter;
use crate::runtime::{Array, Cell, Cells, Value};
use crate::syntax::{Mark, Node, NodeId, Notation, Span, Symbol, Tree};

/// The characters of a constant that a trace shows.
const SHOWN_WIDTH: usize = 24;

pub struct Store {
    pub terms: Substituter,
    notation: Notation,
    pub is_watched: bool,
    /// What each constant holds, the oldest first.
    constants: Vec<(ConstantId, Value<()>)>,
    latest_constant: ConstantId,
    /// Every cell that may be in use, the oldest first. Only these hold terms: see [`Store::part`].
    cells: Vec<Cell<()>>,
    /// The same for arrays.
    arrays: Vec<Array<()>>,
}

/// How much a [`Store`] held at some point of the run.
#[derive(Clone, Copy)]
pub struct Moment {
    tree: Mark,
    constants: usize,
    cells: usize,
    arrays: usize,
}

impl Store {
    pub fn new(tree: Tree, notation: Notation, is_watched: bool) -> Self {
        Store {
            terms: Substituter::new(tree),
            notation,
            is_watched,
            constants: Vec::new(),
            latest_constant: ConstantId(0),
            cells: Vec::new(),
            arrays: Vec::new(),
        }
    }

    /// A term that evaluates to `value`.
    pub fn term_of(&mut self, value: Value<()>) -> NodeId {
        let (tree, nowhere) = (&mut self.terms.tree, Span::default());
        match value {
            Value::Int(n) => tree.add(Node::Eint(n), nowhere),
            Value::Big(big) => tree.add_integer(big.integer.clone(), nowhere),
            Value::Bool(b) => tree.add(Node::Ebool(b), nowhere),
            Value::Unit => tree.add(Node::Unit { is_implied: false }, nowhere),
            Value::Nil => tree.add(Node::Nil, nowhere),
            Value::Fun(term, ()) | Value::Delayed(term, ()) | Value::Unbound(term) => term,
            other => {
                // A constant's name is read only in a trace.
                let shown = self.is_watched.then(|| other.glimpse(tree, SHOWN_WIDTH));
                let name = tree.intern(shown.as_deref().unwrap_or("<value>"));
                self.hold(name, other)
            }
        }
    }

    /// A constant that is written `name` and holds `value`.
    pub fn hold(&mut self, name: Symbol, value: Value<()>) -> NodeId {
        let den = self.terms.tree.add(Node::Den(name, self.notation), Span::default());
        self.latest_constant.0 += 1;
        self.terms.close_as_constant(den, self.latest_constant);
        self.constants.push((self.latest_constant, value));
        den
    }

    /// What a `Den` holds, if it is a constant.
    pub fn constant(&self, den: NodeId) -> Option<&Value<()>> {
        let constant = self.terms.constant_at(den)?;
        let at = self.constants.binary_search_by_key(&constant, |&(id, _)| id).ok()?;
        Some(&self.constants[at].1)
    }

    /// Takes note of a cell, a slot, a lazy list or an array that has just been made.
    pub fn add_cell(&mut self, value: Value<()>) -> Value<()> {
        match &value {
            Value::Cell(cell) | Value::Slot(cell) | Value::Lazy(cell) => {
                self.cells.push(cell.clone())
            }
            Value::Array(array) => self.arrays.push(array.clone()),
            _ => {}
        }
        value
    }

    /// `value` as data holds it. Data cannot change, so a function goes in a slot, where its term
    /// can be moved.
    pub fn part(&mut self, value: Value<()>) -> Value<()> {
        match value {
            Value::Fun(..) | Value::Delayed(..) => self.add_cell(Value::Slot(Cell::new(value))),
            other => other,
        }
    }

    pub fn now(&self) -> Moment {
        Moment {
            tree: self.terms.tree.mark(),
            constants: self.constants.len(),
            cells: self.cells.len(),
            arrays: self.arrays.len(),
        }
    }

    /// Frees all that was made since `moment`. Nothing may refer to it.
    pub fn forget_since(&mut self, moment: Moment, stores: &mut Cells<()>) {
        self.terms.truncate(moment.tree);
        self.constants.truncate(moment.constants);
        self.cells.drain(moment.cells..).for_each(|cell| stores.set(&cell, Value::Unset));
        self.arrays.drain(moment.arrays..).for_each(|array| array.empty());
    }

    /// Frees what was made since `moment`, except for what an older cell leads to. Nothing else may
    /// refer to it, as between the turns of a loop.
    pub fn compact_since(&mut self, moment: Moment, stores: &mut Cells<()>) {
        let used = self.used_by_older_cells(moment);
        let mut nodes: Vec<_> = used.nodes.into_iter().collect();
        nodes.sort_unstable();
        let moved = self.terms.keep_only(moment.tree, &nodes);
        for cell in &self.cells {
            match cell.get() {
                _ if !used.objects.contains(&cell.identity()) => stores.set(cell, Value::Unset),
                Value::Fun(term, ()) => stores.set(cell, Value::Fun(moved(term), ())),
                Value::Delayed(term, ()) => stores.set(cell, Value::Delayed(moved(term), ())),
                _ => {}
            }
        }
        self.cells.retain(|cell| used.objects.contains(&cell.identity()));
        for array in &self.arrays {
            if !used.objects.contains(&array.identity()) {
                array.empty();
            }
            let length = array.items().len();
            for at in 0..length {
                let Value::Fun(term, ()) = array.items()[at] else { continue };
                stores.set_item(array, at, Value::Fun(moved(term), ()));
            }
        }
        self.arrays.retain(|array| used.objects.contains(&array.identity()));
        let young = self.constants.split_off(moment.constants).into_iter();
        self.constants.extend(young.filter(|(id, _)| used.constants.contains(id)));
    }

    fn used_by_older_cells(&self, moment: Moment) -> Used {
        let (mut used, mut terms) = (Used::default(), Vec::new());
        let mut values: Vec<_> =
            self.cells[..moment.cells].iter().cloned().map(Value::Cell).collect();
        values.extend(self.arrays[..moment.arrays].iter().cloned().map(Value::Array));
        loop {
            if let Some(term) = terms.pop() {
                if moment.tree.comes_before(term) && used.nodes.insert(term) {
                    terms.extend(self.terms.tree.children(term));
                    used.constants.extend(self.terms.constant_at(term));
                    values.extend(self.constant(term).cloned());
                }
                continue;
            }
            match values.pop() {
                None => return used,
                Some(Value::Fun(term, ()) | Value::Delayed(term, ())) => terms.push(term),
                Some(Value::Cell(cell) | Value::Slot(cell) | Value::Lazy(cell)) => {
                    values.extend(used.objects.insert(cell.identity()).then(|| cell.get()));
                }
                Some(Value::Compound(data)) if used.objects.insert(data.identity()) => {
                    values.extend(data.values().iter().filter(|part| part.is_link()).cloned());
                }
                Some(Value::Array(array)) if used.objects.insert(array.identity()) => {
                    values.extend(array.items().iter().filter(|item| item.is_link()).cloned());
                }
                Some(_) => {}
            }
        }
    }

    /// The memory that it holds off the meter.
    pub fn bytes(&self) -> usize {
        let constants = self.constants.len() * size_of::<(ConstantId, Value<()>)>();
        self.terms.bytes() + 2 * (constants + size_of_val(&self.cells[..]))
    }

    /// The same with the values.
    pub fn footprint(&self) -> usize {
        self.bytes() + meter::live()
    }
}

#[derive(Default)]
struct Used {
    nodes: FxHashSet<NodeId>,
    constants: FxHashSet<ConstantId>,
    /// The identities of cells and of data.
    objects: FxHashSet<usize>,
}
