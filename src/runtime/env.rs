//! The machine's persistent environments.
//!
//! An environment is a short chain of layers, the newest first. A call, a `Let` or an arm adds one
//! layer for all its names, and shares the rest. A chain that has grown long is folded into a single
//! layer that holds a persistent [`Map`], so a look-up passes a bounded number of layers at any depth.

use smallvec::SmallVec;

use super::{Environment, Links, Map, Value};
use crate::memory::Block;
use crate::syntax::{NodeId, Symbol};

const MAX_LAYERS: u32 = 32;

/// A closure's chain is extended at each call, so it is folded early, to leave the calls room. A
/// recursive one leaves more, for the closures that its calls make.
const MAX_LAYERS_IN_CLOSURE: u32 = 20;
const MAX_LAYERS_IN_FIXPOINT: u32 = 12;

const MAX_HEIGHT_OF_KEPT: u32 = MAX_LAYERS_IN_FIXPOINT + 1;

/// A layer with more names than this keeps them sorted.
pub const MAX_UNSORTED: usize = 16;

/// The default is the empty environment.
#[derive(Clone, Default)]
pub struct Env(Option<Block<Layer, Binding>>);

pub type Binding = (Symbol, Value<Env>);

enum Layer {
    Names {
        below: Env,
        /// The length of the chain from here down.
        height: u32,
        /// Each name is bound to a `Fun` with no environment, and stands for its closure over this
        /// very layer. That is made anew at each look-up, so the layer never points to itself.
        is_fixpoint: bool,
    },
    Folded(Box<Folded>),
}

struct Folded {
    map: Map<Value<Env>>,
    /// Empty, or a large layer that was not worth copying.
    below: Env,
    height: u32,
}

#[derive(Clone, Copy)]
pub enum Found<'e> {
    Value(&'e Value<Env>),
    Closure(NodeId, &'e Env),
}

/// Where a name was found: how many layers down, and as which of that layer's names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    layers: u8,
    index: u16,
}

impl Env {
    #[inline]
    pub fn bind(self, name: Symbol, value: Value<Env>) -> Env {
        self.bindlist([(name, value)])
    }

    /// Binds several names in one layer. Of two bindings of one name, the later wins.
    #[inline]
    pub fn bindlist(
        self,
        bindings: impl IntoIterator<Item = Binding, IntoIter: ExactSizeIterator>,
    ) -> Env {
        self.folded_beyond(MAX_LAYERS - 1).push(bindings.into_iter(), false)
    }

    /// The same for at most [`MAX_UNSORTED`] names, whose values are filled in where they lie: see
    /// [`Value::fill`]. `None` if that fails.
    #[inline(always)]
    pub fn try_bindlist(
        &self,
        names: &[Symbol],
        mut fill: impl FnMut(usize, &mut Value<Env>) -> Option<()>,
    ) -> Option<Env> {
        debug_assert!(names.len() <= MAX_UNSORTED);
        let below = self.clone().folded_beyond(MAX_LAYERS - 1);
        if names.is_empty() {
            return Some(below);
        }
        let layer = Layer::Names { height: below.height() + 1, below, is_fixpoint: false };
        let blank = |at: usize| (names[at], Value::Unit);
        let layer = Block::try_fill(
            layer,
            names.len(),
            blank,
            #[inline(always)]
            |at, binding| fill(at, &mut binding.1),
        )?;
        Some(Env(Some(layer)))
    }

    /// The same as dropping it, but quicker.
    #[inline(always)]
    pub fn discard(self) {
        if let Some(layer) = self.0 {
            layer.discard(|binding| binding.1.owns_nothing());
        }
    }

    /// The environment `e` that equals this one with each name bound to its `Fun` closed over `e`.
    pub fn bind_fixpoint(self, funs: impl ExactSizeIterator<Item = (Symbol, NodeId)>) -> Env {
        let funs = funs.map(|(name, fun)| (name, Value::Fun(fun, Env::default())));
        self.folded_beyond(MAX_LAYERS_IN_FIXPOINT).push(funs, true)
    }

    /// The environment that has these bindings.
    pub fn from_map(map: Map<Value<Env>>) -> Env {
        Env::default().under_map(map)
    }

    /// An equal environment, in the shape that suits a closure.
    #[inline]
    pub fn captured(&self) -> Env {
        self.clone().folded_beyond(MAX_LAYERS_IN_CLOSURE)
    }

    #[inline]
    pub fn lookup(&self, name: Symbol) -> Option<Value<Env>> {
        Some(self.find(name)?.0.value())
    }

    /// As `lookup`, but it copies nothing. A name in a folded layer has no position.
    pub fn find(&self, name: Symbol) -> Option<(Found<'_>, Option<Position>)> {
        let (mut env, mut layers) = (self, 0);
        loop {
            let layer = env.0.as_ref()?;
            let (below, bindings) = match layer.head() {
                Layer::Names { below, .. } => (below, layer.items()),
                Layer::Folded(folded) => match folded.map.get(name) {
                    Some(value) => return Some((Found::Value(value), None)),
                    None => (&folded.below, &[][..]),
                },
            };
            let index = match bindings.len() {
                ..=MAX_UNSORTED => bindings.iter().rposition(|binding| binding.0 == name),
                _ => bindings.binary_search_by_key(&name, |binding| binding.0).ok(),
            };
            if let Some(index) = index {
                let position =
                    (index < u16::MAX.into()).then_some(Position { layers, index: index as u16 });
                return Some((env.found(layer.head(), &bindings[index].1), position));
            }
            (env, layers) = (below, layers + 1);
        }
    }

    /// The binding of `name` at this position, if there is one. It does not look for a newer one.
    #[inline(always)]
    pub fn find_at(&self, name: Symbol, position: Position) -> Option<Found<'_>> {
        let mut env = self;
        for _ in 0..position.layers {
            env = env.outer()?;
        }
        let layer = env.0.as_ref()?;
        let (own, value) = layer.items().get(usize::from(position.index))?;
        (*own == name).then(|| env.found(layer.head(), value))
    }

    /// Each visible binding, sorted by symbol.
    pub fn bindings(&self) -> Vec<Binding> {
        let mut bindings: Vec<_> = self.newest_first().collect();
        bindings.sort_by_key(|binding| binding.0);
        bindings.dedup_by_key(|binding| binding.0);
        bindings
    }

    /// Every binding, hidden ones too, and the newest first as far as that is still known. Taking a
    /// few is cheap, however many there are.
    pub fn newest_first(&self) -> impl Iterator<Item = Binding> {
        std::iter::successors(Some(self), |env| env.outer()).flat_map(Env::own_bindings)
    }

    /// The bindings of the top layer, the newest first.
    pub fn own_bindings(&self) -> Box<dyn Iterator<Item = Binding> + '_> {
        match self.0.as_ref().map(Block::head) {
            Some(Layer::Folded(folded)) => {
                Box::new(folded.map.iter().map(|(name, v)| (name, v.clone())))
            }
            Some(Layer::Names { is_fixpoint: true, .. }) => Box::new(self.names_of_layer()),
            _ => Box::new(self.names_of_layer().rev()),
        }
    }

    /// What the top layer extends, if anything.
    #[inline(always)]
    pub fn outer(&self) -> Option<&Env> {
        match self.0.as_ref()?.head() {
            Layer::Names { below, .. } => Some(below),
            Layer::Folded(folded) => folded.below.0.is_some().then_some(&folded.below),
        }
    }

    /// Tells it from every other environment that is alive. The empty one has 0.
    pub fn identity(&self) -> usize {
        self.0.as_ref().map_or(0, Block::identity)
    }

    fn names_of_layer(&self) -> impl DoubleEndedIterator<Item = Binding> {
        self.0.iter().flat_map(move |layer| {
            let binding =
                move |(name, value): &Binding| (*name, self.found(layer.head(), value).value());
            layer.items().iter().map(binding)
        })
    }

    /// What a value of the top layer stands for.
    #[inline(always)]
    fn found<'e>(&'e self, top: &Layer, value: &'e Value<Env>) -> Found<'e> {
        match (value, top) {
            (Value::Fun(fun, _), Layer::Names { is_fixpoint: true, .. }) => {
                Found::Closure(*fun, self)
            }
            _ => Found::Value(value),
        }
    }

    #[inline]
    fn push(self, mut bindings: impl ExactSizeIterator<Item = Binding>, is_fixpoint: bool) -> Env {
        if bindings.len() == 0 {
            return self;
        }
        let layer = Layer::Names { height: self.height() + 1, below: self, is_fixpoint };
        if bindings.len() > MAX_UNSORTED {
            return Env::sorted(layer, bindings.collect());
        }
        Env(Some(Block::new(layer, bindings.len(), |_| {
            bindings.next().expect("it knows its length")
        })))
    }

    #[cold]
    fn sorted(layer: Layer, mut bindings: Vec<Binding>) -> Env {
        bindings.reverse();
        bindings.sort_by_key(|binding| binding.0);
        bindings.dedup_by_key(|binding| binding.0);
        Env(Some(Block::new(layer, bindings.len(), |at| bindings[at].clone())))
    }

    #[inline(always)]
    fn height(&self) -> u32 {
        match self.0.as_ref().map(Block::head) {
            Some(Layer::Names { height, .. }) => *height,
            Some(Layer::Folded(folded)) => folded.height,
            None => 0,
        }
    }

    #[inline(always)]
    fn folded_beyond(self, most: u32) -> Env {
        if self.height() <= most { self } else { self.folded() }
    }

    /// A large layer near the bottom stays as it is. Otherwise each call in the scope of a thousand
    /// functions might copy them all.
    #[cold]
    fn folded(self) -> Env {
        let mut newest_first = SmallVec::<[Binding; MAX_LAYERS as usize]>::new();
        let mut env = &self;
        let (map, below) = loop {
            let Some(layer) = &env.0 else { break Default::default() };
            let below = match layer.head() {
                Layer::Folded(folded) => break (folded.map.clone(), folded.below.clone()),
                Layer::Names { height: ..=MAX_HEIGHT_OF_KEPT, .. }
                    if layer.items().len() > MAX_UNSORTED =>
                {
                    break (Map::default(), env.clone());
                }
                Layer::Names { below, .. } => below,
            };
            for binding in env.names_of_layer().rev() {
                // A recursion under dynamic scope binds the same few names again and again.
                if !newest_first.iter().take(4).any(|newer| newer.0 == binding.0) {
                    newest_first.push(binding);
                }
            }
            env = below;
        };
        // The layers go first, so that a map which only they held is extended in place.
        drop(self);
        below.under_map(map.with(newest_first.into_iter().rev()))
    }

    fn under_map(self, map: Map<Value<Env>>) -> Env {
        let folded = Folded { map, height: self.height() + 1, below: self };
        Env(Some(Block::new(Layer::Folded(Box::new(folded)), 0, |_| {
            unreachable!("it has no items")
        })))
    }
}

impl Position {
    /// No binding is ever there.
    pub const UNKNOWN: Position = Position { layers: 0, index: u16::MAX };
}

impl Found<'_> {
    #[inline(always)]
    pub fn value(self) -> Value<Env> {
        match self {
            Found::Value(value) => value.copy(),
            Found::Closure(fun, env) => Value::Fun(fun, env.clone()),
        }
    }
}

impl Environment for Env {
    fn identity(&self) -> usize {
        self.identity()
    }

    fn references(&self) -> usize {
        self.0.as_ref().map_or(0, Block::references)
    }

    fn links(&self) -> Links<'_, Env> {
        let bindings = self.0.as_ref().map_or(&[][..], Block::items);
        let map = if let Some(Layer::Folded(folded)) = self.0.as_ref().map(Block::head) {
            Some(&folded.map)
        } else {
            None
        };
        Links { outer: self.outer(), bindings, map }
    }
}

#[cfg(test)]
mod tests;
