//! The machine's persistent environments.
//!
//! An environment is a short chain of layers, the newest first. Binding a name adds one small layer
//! and shares the rest. A chain that has grown long is folded into a single layer that holds a
//! persistent [`Map`], so a look-up passes a bounded number of layers at any depth.

mod pool;

use std::mem;

use rclite::Rc;
use smallvec::SmallVec;

use super::{Environment, Links, Map, Value};
use crate::memory::{meter, reclaim};
use crate::syntax::{NodeId, Symbol};
pub use pool::Pool;

const MAX_LAYERS: u32 = 32;

/// A closure's chain is extended at each call, so it is folded early, to leave the calls room. A
/// recursive one leaves more, for the closures that its calls make.
const MAX_LAYERS_IN_CLOSURE: u32 = 20;
const MAX_LAYERS_IN_FIXPOINT: u32 = 12;

/// The default is the empty environment.
// `rclite`'s count is half a word, which keeps a layer within 48 bytes of the allocator's.
#[derive(Clone, Default)]
pub struct Env(Option<Rc<Layer>>);

struct Layer {
    below: Env,
    /// The length of the chain from here down.
    height: u32,
    /// The name that a `Value` or a `Fixpoint` binds.
    name: Symbol,
    binding: Binding,
}

enum Binding {
    Value(Value<Env>),
    /// The closure of this `Fun` over this very layer. It is made anew at each look-up, so the layer
    /// never points to itself.
    Fixpoint(NodeId),
    /// The same for several names at once, sorted.
    Fixpoints(Box<Group>),
    Folded(Map<Value<Env>>),
}

struct Group {
    funs: Box<[(Symbol, NodeId)]>,
    _charge: meter::Charge,
}

pub enum Found<'e> {
    Value(&'e Value<Env>),
    Closure(NodeId, &'e Env),
}

/// Stands in the layers that bind several names. No tree has this many symbols.
const NO_NAME: Symbol = Symbol(u32::MAX);

impl Env {
    #[inline]
    pub fn bind(self, name: Symbol, value: Value<Env>) -> Env {
        self.folded_beyond(MAX_LAYERS - 1).push(name, Binding::Value(value))
    }

    /// The environment `e` that equals this one with each name bound to its `Fun` closed over `e`.
    /// The names are distinct.
    pub fn bind_fixpoint(self, funs: &[(Symbol, NodeId)]) -> Env {
        let below = self.folded_beyond(MAX_LAYERS_IN_FIXPOINT);
        if let [(name, fun)] = *funs {
            return below.push(name, Binding::Fixpoint(fun));
        }
        let _charge = meter::Charge::new(meter::allocation::<Group>(0) + size_of_val(funs));
        let mut funs = Box::<[_]>::from(funs);
        funs.sort_unstable();
        below.push(NO_NAME, Binding::Fixpoints(Box::new(Group { funs, _charge })))
    }

    /// An equal environment, in the shape that suits a closure.
    #[inline]
    pub fn captured(&self) -> Env {
        self.clone().folded_beyond(MAX_LAYERS_IN_CLOSURE)
    }

    #[inline]
    pub fn lookup(&self, name: Symbol) -> Option<Value<Env>> {
        Some(match self.find(name)? {
            Found::Value(value) => value.clone(),
            Found::Closure(fun, env) => Value::Fun(fun, env.clone()),
        })
    }

    /// As `lookup`, but it copies nothing.
    #[inline(always)]
    pub fn find(&self, name: Symbol) -> Option<Found<'_>> {
        let mut env = self;
        loop {
            let layer = env.0.as_deref()?;
            if layer.name == name {
                match &layer.binding {
                    Binding::Value(value) => return Some(Found::Value(value)),
                    Binding::Fixpoint(fun) => return Some(Found::Closure(*fun, env)),
                    _ => {}
                }
            } else if layer.name == NO_NAME {
                match &layer.binding {
                    Binding::Folded(map) => return find_in_map(map, name).map(Found::Value),
                    Binding::Fixpoints(group) if let Some(fun) = group.find(name) => {
                        return Some(Found::Closure(fun, env));
                    }
                    _ => {}
                }
            }
            env = &layer.below;
        }
    }

    /// As `find`, for a name that is bound to a small integer.
    #[inline(always)]
    pub fn find_word(&self, name: Symbol) -> Option<i64> {
        let (mut env, mut layer) = (self, self.0.as_deref()?);
        while layer.name != name {
            if layer.name == NO_NAME {
                return env.find_word_among_many(name);
            }
            (env, layer) = (&layer.below, layer.below.0.as_deref()?);
        }
        if let Binding::Value(Value::Int(n)) = layer.binding { Some(n) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn find_word_among_many(&self, name: Symbol) -> Option<i64> {
        if let Found::Value(Value::Int(n)) = self.find(name)? { Some(*n) } else { None }
    }

    /// Each visible binding, sorted by symbol.
    pub fn bindings(&self) -> Vec<(Symbol, Value<Env>)> {
        let map = self.clone().into_map();
        let mut bindings: Vec<_> = map.iter().map(|(name, value)| (name, value.clone())).collect();
        bindings.sort_unstable_by_key(|&(name, _)| name);
        bindings
    }

    /// Every binding, hidden ones too, and the newest first as far as that is still known. Taking a
    /// few is cheap, however many there are.
    pub fn newest_first(&self) -> impl Iterator<Item = (Symbol, Value<Env>)> {
        std::iter::successors(Some(self), |env| env.outer()).flat_map(Env::own_bindings)
    }

    /// The bindings of the top layer.
    pub fn own_bindings(&self) -> Box<dyn Iterator<Item = (Symbol, Value<Env>)> + '_> {
        let Some(layer) = self.0.as_deref() else { return Box::new(std::iter::empty()) };
        let closure = |&(name, fun): &(Symbol, NodeId)| (name, Value::Fun(fun, self.clone()));
        match &layer.binding {
            Binding::Value(value) => Box::new([(layer.name, value.clone())].into_iter()),
            Binding::Fixpoint(fun) => Box::new([closure(&(layer.name, *fun))].into_iter()),
            Binding::Fixpoints(group) => Box::new(group.funs.iter().map(closure)),
            Binding::Folded(map) => Box::new(map.iter().map(|(name, v)| (name, v.clone()))),
        }
    }

    /// What the top layer extends, unless it has been folded.
    pub fn outer(&self) -> Option<&Env> {
        let layer = self.0.as_deref()?;
        (!matches!(layer.binding, Binding::Folded(_))).then_some(&layer.below)
    }

    /// Tells it from every other environment that is alive. The empty one has 0.
    pub fn identity(&self) -> usize {
        self.0.as_deref().map_or(0, |layer| std::ptr::from_ref(layer).addr())
    }

    #[inline]
    fn push(self, name: Symbol, binding: Binding) -> Env {
        meter::charge(Layer::BYTES);
        Env(Some(Rc::new(Layer { height: self.height() + 1, below: self, name, binding })))
    }

    #[inline]
    fn height(&self) -> u32 {
        self.0.as_ref().map_or(0, |layer| layer.height)
    }

    #[inline]
    fn folded_beyond(self, most: u32) -> Env {
        if self.height() <= most { self } else { self.folded() }
    }

    #[cold]
    fn folded(self) -> Env {
        Env::default().push(NO_NAME, Binding::Folded(self.into_map()))
    }

    fn into_map(self) -> Map<Value<Env>> {
        let mut newest_first = SmallVec::<[_; MAX_LAYERS as usize]>::new();
        let (mut env, mut base) = (&self, Map::default());
        while let Some(layer) = env.0.as_deref() {
            let closure = |&(name, fun): &(Symbol, NodeId)| (name, Value::Fun(fun, env.clone()));
            let is_hidden = newest_first.iter().take(4).any(|&(name, _)| name == layer.name);
            match &layer.binding {
                // A recursion under dynamic scope binds the same few names again and again.
                Binding::Value(_) if is_hidden => {}
                Binding::Value(value) => newest_first.push((layer.name, value.clone())),
                Binding::Fixpoint(fun) => newest_first.push(closure(&(layer.name, *fun))),
                Binding::Fixpoints(group) => newest_first.extend(group.funs.iter().map(closure)),
                Binding::Folded(map) => base = map.clone(),
            }
            env = &layer.below;
        }
        // The layers go first, so that a map which only they held is extended in place.
        drop(self);
        base.with(newest_first.into_iter().rev())
    }
}

impl Environment for Env {
    fn identity(&self) -> usize {
        self.identity()
    }

    fn references(&self) -> usize {
        self.0.as_ref().map_or(0, Rc::strong_count)
    }

    fn links(&self) -> Links<'_, Env> {
        let layer = self.0.as_deref();
        let (value, map) = match layer.map(|layer| &layer.binding) {
            Some(Binding::Value(value)) => (Some(value), None),
            Some(Binding::Folded(map)) => (None, Some(map)),
            _ => (None, None),
        };
        Links { outer: layer.map(|layer| &layer.below), value, map }
    }
}

#[inline(never)]
fn find_in_map(map: &Map<Value<Env>>, name: Symbol) -> Option<&Value<Env>> {
    map.get(name)
}

impl Group {
    #[inline(never)]
    fn find(&self, name: Symbol) -> Option<NodeId> {
        self.funs.binary_search_by_key(&name, |&(name, _)| name).ok().map(|at| self.funs[at].1)
    }
}

impl Layer {
    const BYTES: usize = meter::allocation::<Layer>(size_of::<u32>());
}

impl Drop for Layer {
    #[inline]
    fn drop(&mut self) {
        meter::refund(Layer::BYTES);
        if let Binding::Value(value) = &mut self.binding
            && value.is_link()
        {
            reclaim::release(mem::replace(value, Value::Unset));
        }
    }
}

#[cfg(test)]
mod tests;
