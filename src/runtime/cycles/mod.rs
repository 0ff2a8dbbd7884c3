//! Frees the cycles that reference counts cannot.
//!
//! Only a cell or an array can close a cycle, since nothing else that holds values can change. So a
//! run remembers those in which it has stored a link, and now and then looks for garbage among what they lead to.

mod graph;

use super::array::WeakArray;
use super::cell::WeakCell;
use super::{Array, Budget, Cell, Fault, Map, Value};
use crate::memory::meter;
use crate::syntax::Symbol;
use graph::{Graph, Object};

/// Memory grows by at least this much between two searches.
const MIN_GROWTH: usize = 1 << 20;

/// After a search that finds nothing, memory must grow this many times over before the next.
const PATIENCE: usize = 8;

/// The cells of a run that may be on a cycle. Dropping this empties them, which frees the cycles.
pub struct Cells<E: 'static> {
    suspects: Vec<Suspect<E>>,
    /// The reading of the meter at which the next search is due, once there is one.
    next_search: Option<usize>,
}

enum Suspect<E: 'static> {
    Cell(WeakCell<E>),
    Array(WeakArray<E>),
}

/// An engine's environment, as the search sees it: one counted object.
pub trait Environment: Clone + 'static {
    /// Tells it from every other environment that is alive. An empty one has 0.
    fn identity(&self) -> usize;

    /// How many references to it there are.
    fn references(&self) -> usize;

    fn links(&self) -> Links<'_, Self>;
}

/// What an [`Environment`] refers to.
pub struct Links<'e, E: 'static> {
    pub outer: Option<&'e E>,
    pub bindings: &'e [(Symbol, Value<E>)],
    /// Nothing else refers to this map, though other maps may share its entries.
    pub map: Option<&'e Map<Value<E>>>,
}

impl<E> Cells<E> {
    #[inline]
    pub fn set(&mut self, cell: &Cell<E>, value: Value<E>) {
        if value.is_link() && cell.become_suspect() {
            self.remember(Suspect::Cell(cell.downgrade()));
        }
        cell.replace(value);
    }

    /// The array has this index.
    #[inline]
    pub fn set_item(&mut self, array: &Array<E>, index: usize, item: Value<E>) {
        if item.is_link() && array.become_suspect() {
            self.remember(Suspect::Array(array.downgrade()));
        }
        array.replace(index, item);
    }

    /// Gives a suspension its value, unless forcing it has forced it already: the first one stays.
    pub fn keep_first(&mut self, suspension: &Cell<E>, value: Value<E>) -> Value<E>
    where
        E: Clone,
    {
        if suspension.is_delayed() {
            self.set(suspension, value);
        }
        suspension.get()
    }

    fn remember(&mut self, suspect: Suspect<E>) {
        if self.suspects.len() == self.suspects.capacity() {
            self.suspects.retain(Suspect::is_alive);
            self.suspects.reserve(self.suspects.len());
        }
        self.suspects.push(suspect);
    }

    pub fn bytes(&self) -> usize {
        self.suspects.capacity() * size_of::<Suspect<E>>()
    }
}

impl<E: Environment> Cells<E> {
    /// The work is in proportion to the memory taken since the last search.
    pub fn collect_if_due(&mut self, budget: &Budget) {
        if self.suspects.is_empty() {
            return;
        }
        let due = *self.next_search.get_or_insert_with(|| next_search(1, budget));
        if meter::live() < due {
            return;
        }
        self.collect(budget.spare_memory(), budget);
    }

    /// The last resort, when `bytes` do not fit. It fails unless it leaves some room besides, or else
    /// a run near its limit would do little but search.
    #[cold]
    pub fn make_room(&mut self, bytes: usize, budget: &Budget) -> Result<(), Fault> {
        if !self.suspects.is_empty() && bytes < budget.max_memory() {
            self.collect(budget.spare_memory().max(budget.max_memory() / 4), budget);
        }
        budget.afford(bytes.saturating_add(budget.max_memory() / 32))
    }

    /// The search may take `room` bytes.
    fn collect(&mut self, room: usize, budget: &Budget) {
        let before = meter::live();
        let has_paid_off = || before - meter::live() >= before / PATIENCE;
        self.suspects.retain(Suspect::is_alive);
        let mut graph = Graph::new(before, room);
        graph.explore(self.suspects.iter().rev().filter_map(Suspect::upgrade));
        let was_cut_short = graph.is_full();
        graph.empty_unreachable_cells();
        if was_cut_short && !has_paid_off() {
            self.search_one_by_one(Graph::new(before, room));
        }
        self.next_search = Some(next_search(if has_paid_off() { 1 } else { PATIENCE - 1 }, budget));
    }

    /// A search from all cells at once finds small cycles, but may go round none of the long ones.
    /// This one finishes with each cell before the next, and goes on from there the next time.
    fn search_one_by_one(&mut self, mut graph: Graph<E>) {
        let mut searched = 0;
        while searched < self.suspects.len() && !graph.is_full() {
            graph.explore(self.suspects[searched].upgrade().into_iter());
            searched += 1;
        }
        graph.empty_unreachable_cells();
        self.suspects.rotate_left(searched);
    }
}

/// When memory has grown by `times` its size, or sooner if that would leave the search no room.
fn next_search(times: usize, budget: &Budget) -> usize {
    let live = meter::live();
    let growth = live.saturating_mul(times).max(MIN_GROWTH);
    live.saturating_add(growth.min((budget.spare_memory() / 4).max(live / 16)))
}

impl<E> Default for Cells<E> {
    fn default() -> Self {
        Cells { suspects: Vec::new(), next_search: None }
    }
}

impl<E> Drop for Cells<E> {
    fn drop(&mut self) {
        self.suspects.iter().filter_map(Suspect::upgrade).for_each(|object| object.empty());
    }
}

impl<E> Suspect<E> {
    fn upgrade(&self) -> Option<Object<E>> {
        match self {
            Suspect::Cell(cell) => cell.upgrade().map(Object::Cell),
            Suspect::Array(array) => array.upgrade().map(Object::Array),
        }
    }

    fn is_alive(&self) -> bool {
        self.upgrade().is_some()
    }
}

/// `subst` has no environments.
impl Environment for () {
    fn identity(&self) -> usize {
        0
    }

    fn references(&self) -> usize {
        0
    }

    fn links(&self) -> Links<'_, ()> {
        Links { outer: None, bindings: &[], map: None }
    }
}
