//! One search for garbage, by trial deletion.
//!
//! An object with more references than the graph accounts for is held from outside, by a stack or
//! by an object that was not looked at. It is in use, and so is all that it leads to. The rest holds
//! itself up. The search needs no list of roots, and is still safe if it stops early.
//!
//! An object with a single reference is in use just when its holder is. So it is no vertex: its links
//! count as its holder's, and a long list costs the search no memory.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Environment, Links};
use crate::runtime::map::Entry;
use crate::runtime::{Array, Cell, Compound, Map, Value};

/// What the search itself takes for each link that it follows, at most.
const BYTES_PER_LINK: usize = 96;

/// It may follow this many however little memory is left.
const MIN_LINKS: usize = 1 << 15;

pub struct Graph<E: 'static> {
    /// In the order in which they were found.
    vertices: Vec<Vertex<E>>,
    /// The links of one vertex after another.
    targets: Vec<u32>,
    /// The vertex of each object that has several references.
    shared: FxHashMap<usize, u32>,
    /// The maps whose entries are all in the graph.
    maps: FxHashSet<usize>,
    /// What the current vertex alone leads to, and whose links are yet to be followed.
    owned: Vec<Object<E>>,
    max_links: usize,
}

struct Vertex<E: 'static> {
    object: Object<E>,
    /// Its references from other vertices.
    inner_references: u32,
    /// Where its links end in `targets`. They begin where those of the vertex before it end.
    links_end: u32,
}

#[derive(Clone)]
pub enum Object<E: 'static> {
    Array(Array<E>),
    Cell(Cell<E>),
    Compound(Compound<E>),
    Env(E),
    Entry(Rc<Entry<Value<E>>>),
}

impl<E: Environment> Graph<E> {
    pub fn new(live_bytes: usize, spare_bytes: usize) -> Self {
        // Maps that share most of their entries can have far more links than bytes.
        let max_links =
            (spare_bytes / BYTES_PER_LINK).min(live_bytes / 8).clamp(MIN_LINKS, 1 << 30);
        let (vertices, targets, shared, maps, owned) = Default::default();
        Graph { vertices, targets, shared, maps, owned, max_links }
    }

    /// Adds what these cells lead to, the nearest first, until the graph is full.
    pub fn explore(&mut self, cells: impl Iterator<Item = Object<E>>) {
        let mut next = self.vertices.len();
        for cell in cells.take(self.max_links.div_ceil(4)) {
            let new = self.vertices.len() as u32;
            if *self.shared.entry(cell.identity()).or_insert(new) == new {
                self.add(cell);
            }
        }
        while next < self.vertices.len() {
            self.owned.push(self.vertices[next].object.clone());
            while let Some(object) = self.owned.pop() {
                if !self.is_full() {
                    self.follow_links(&object);
                }
            }
            self.vertices[next].links_end = self.targets.len() as u32;
            next += 1;
        }
    }

    pub fn is_full(&self) -> bool {
        self.targets.len().max(self.vertices.len()) + self.owned.len() / 4 >= self.max_links
    }

    /// Emptying the cells breaks every cycle, and the reference counts do the rest.
    pub fn empty_unreachable_cells(self) {
        let mut is_used = vec![false; self.vertices.len()];
        let held = (0..).zip(&self.vertices).filter(|(_, vertex)| vertex.is_held_from_outside());
        self.mark(held.map(|(at, _)| at), &mut is_used);
        self.mark(self.entries_of_other_maps(&is_used).into_iter(), &mut is_used);
        for (vertex, is_used) in self.vertices.iter().zip(is_used) {
            if !is_used {
                vertex.object.empty();
            }
        }
    }

    fn follow_links(&mut self, object: &Object<E>) {
        match object {
            Object::Cell(cell) => cell.inspect(|content| self.link_value(content)),
            Object::Compound(compound) => self.link_values(compound.values()),
            Object::Array(array) => self.link_values(&array.items()),
            Object::Entry(entry) => {
                entry.value().into_iter().for_each(|value| self.link_value(value))
            }
            Object::Env(env) => {
                let Links { outer, bindings, map } = env.links();
                outer.into_iter().for_each(|outer| self.link_env(outer));
                bindings.iter().for_each(|(_, value)| self.link_value(value));
                if let Some(map) = map {
                    self.maps.insert(map.identity());
                    for entry in
                        map.entries().filter(|entry| entry.value().is_some_and(Value::is_link))
                    {
                        self.link(Object::Entry(Rc::clone(entry)));
                    }
                    // Entries that lead nowhere took time too.
                    self.max_links = self.max_links.saturating_sub(map.len() / 4);
                }
            }
        }
    }

    /// The first is followed first, so that a list's tail does not leave all its heads waiting.
    fn link_values(&mut self, values: &[Value<E>]) {
        for value in values.iter().rev() {
            if !self.is_full() {
                self.link_value(value);
            }
        }
    }

    fn link_value(&mut self, value: &Value<E>) {
        match value {
            Value::Fun(_, env) | Value::Delayed(_, env) => self.link_env(env),
            Value::Cell(cell) | Value::Slot(cell) | Value::Lazy(cell) => {
                self.link(Object::Cell(cell.clone()))
            }
            Value::Compound(compound) => self.link(Object::Compound(compound.clone())),
            Value::Array(array) => self.link(Object::Array(array.clone())),
            _ => debug_assert!(!value.is_link()),
        }
    }

    fn link_env(&mut self, env: &E) {
        if env.identity() != 0 {
            self.link(Object::Env(env.clone()));
        }
    }

    fn link(&mut self, object: Object<E>) {
        let new = self.vertices.len() as u32;
        // With no references but this link and `object` itself, it cannot be met again, unless the
        // search starts from it too.
        if object.references() == Some(2) && !object.is_suspect() {
            return self.owned.push(object);
        }
        let target = *self.shared.entry(object.identity()).or_insert(new);
        if target == new {
            self.add(object);
        }
        self.vertices[target as usize].inner_references += 1;
        self.targets.push(target);
    }

    fn add(&mut self, object: Object<E>) {
        self.vertices.push(Vertex { object, inner_references: 0, links_end: 0 });
    }

    fn mark(&self, roots: impl Iterator<Item = u32>, is_used: &mut [bool]) {
        let mut pending = Vec::new();
        for root in roots {
            pending.push(root);
            while let Some(at) = pending.pop().map(|at| at as usize) {
                if !std::mem::replace(&mut is_used[at], true) {
                    let start =
                        at.checked_sub(1).map_or(0, |before| self.vertices[before].links_end);
                    pending.extend(
                        &self.targets[start as usize..self.vertices[at].links_end as usize],
                    );
                }
            }
        }
    }

    /// The unmarked entries that a map outside the graph has too. An entry's count cannot tell,
    /// because maps share the nodes that hold it. If those maps are too many, all are taken to be.
    fn entries_of_other_maps(&self, is_used: &[bool]) -> Vec<u32> {
        let doubtful = || {
            (0..).zip(&self.vertices).filter_map(|(at, vertex)| match &vertex.object {
                Object::Entry(entry) if !is_used[at as usize] => Some((at, entry.serial())),
                _ => None,
            })
        };
        let Some(oldest) = doubtful().map(|(_, serial)| serial).min() else { return Vec::new() };
        let mut others = Map::<Value<E>>::all_since(oldest);
        others.retain(|map| !self.maps.contains(&map.identity()));
        if others.iter().map(Map::len).sum::<usize>() > 8 * self.max_links.max(MIN_LINKS) {
            return doubtful().map(|(at, _)| at).collect();
        }
        let entries = others.iter().flat_map(Map::entries);
        let vertices = entries.filter_map(|entry| self.shared.get(&Rc::as_ptr(entry).addr()));
        vertices
            .copied()
            .filter(|&at| !is_used[at as usize])
            .collect::<FxHashSet<_>>()
            .into_iter()
            .collect()
    }
}

impl<E: Environment> Vertex<E> {
    fn is_held_from_outside(&self) -> bool {
        // One reference is the vertex's own.
        self.object.references().is_some_and(|all| all > self.inner_references as usize + 1)
    }
}

impl<E: Environment> Object<E> {
    fn identity(&self) -> usize {
        match self {
            Object::Cell(cell) => cell.identity(),
            Object::Array(array) => array.identity(),
            Object::Compound(compound) => compound.identity(),
            Object::Env(env) => env.identity(),
            Object::Entry(entry) => Rc::as_ptr(entry).addr(),
        }
    }

    fn references(&self) -> Option<usize> {
        match self {
            Object::Cell(cell) => Some(cell.references()),
            Object::Compound(compound) => Some(compound.references()),
            Object::Env(env) => Some(env.references()),
            Object::Array(array) => Some(array.references()),
            Object::Entry(_) => None,
        }
    }
}

impl<E> Object<E> {
    /// Takes away the links of an object that can change.
    pub fn empty(&self) {
        match self {
            Object::Cell(cell) => cell.replace(Value::Unset),
            Object::Array(array) => array.empty(),
            Object::Compound(_) | Object::Env(_) | Object::Entry(_) => {}
        }
    }

    fn is_suspect(&self) -> bool {
        match self {
            Object::Cell(cell) => cell.is_suspect(),
            Object::Array(array) => array.is_suspect(),
            Object::Compound(_) | Object::Env(_) | Object::Entry(_) => false,
        }
    }
}
