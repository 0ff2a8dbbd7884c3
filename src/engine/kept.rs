//! What a session keeps between its items, on every engine that computes with [`Value`]s.

use super::session::{Ending, Item};
use crate::analysis::free_symbols;
use crate::runtime::primitives::Values;
use crate::runtime::{Environment, Host, Map, Options, Seen, Value, World};
use crate::syntax::{NodeId, Symbol, Tree};

pub struct Kept<E: 'static> {
    pub names: Map<Value<E>>,
    result: Option<Value<E>>,
    /// A run borrows it.
    world: Option<World<E>>,
}

impl<E: Environment> Kept<E> {
    /// From here to `end`, what the thread allocates counts as the session's.
    pub fn begin(&mut self, options: &Options) -> World<E> {
        let mut world = self.world.take().unwrap_or_else(|| World::new(options));
        world.budget.begin_again(options);
        self.result = None;
        world
    }

    /// The bindings that a term refers to. If it runs in just these, its closures keep no other
    /// value alive once a later item has hidden that.
    pub fn used_by(&self, tree: &Tree, root: NodeId) -> Vec<(Symbol, Value<E>)> {
        let binding = |name| Some((name, self.names.get(name)?.clone()));
        free_symbols(tree, root).into_iter().filter_map(binding).collect()
    }

    /// `last` is the item's value or its exception, if it has ended with one.
    pub fn end(
        &mut self,
        mut world: World<E>,
        item: &Item,
        ending: Option<&Ending>,
        last: Option<Value<E>>,
    ) {
        self.result = last.filter(|_| matches!(ending, Some(Ending::Value | Ending::Exception(_))));
        if let (Some(Ending::Value), Some(value), names @ [_, ..]) =
            (ending, &self.result, &item.defines[..])
        {
            let values = match value {
                Value::Compound(tuple) if names.len() > 1 => tuple.values(),
                only => std::slice::from_ref(only),
            };
            let bindings = names.iter().copied().zip(values.iter().map(Value::content));
            self.names = std::mem::take(&mut self.names).with(bindings);
        }
        world.budget.pause();
        self.world = Some(world);
    }

    pub fn result<'s>(&self, tree: &'s Tree) -> Option<Seen<'s>> {
        Some(Seen::new(Values::new(tree), self.result.clone()?))
    }

    pub fn value_of<'s>(&self, tree: &'s Tree, name: Symbol) -> Option<Seen<'s>> {
        Some(Seen::new(Values::new(tree), self.names.get(name)?.clone()))
    }

    pub fn finish_line(&mut self, host: &mut dyn Host) {
        if let Some(world) = &mut self.world {
            world.channels.finish_line(host);
        }
    }
}

impl<E> Default for Kept<E> {
    fn default() -> Self {
        Kept { names: Map::default(), result: None, world: None }
    }
}
