//! A persistent map from names. This is the only module that uses `im`.

use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use crate::memory::meter::Charge;
use crate::memory::reclaim;
use crate::syntax::Symbol;

/// One of `im`'s nodes, which has 32 slots however few are used.
const NODE_BYTES: usize = 816;

/// An entry, with its share of the sparsely filled nodes that hold it.
const ENTRY_BYTES: usize = 256;

/// Extending it leaves the original as it was, and shares nearly all of it.
pub struct Map<V: 'static>(Option<Rc<Version<V>>>);

struct Version<V: 'static> {
    entries: Entries<V>,
    _copied_nodes: Charge,
}

type Entries<V> = im::HashMap<Symbol, Rc<Entry<V>>, FxBuildHasher>;

struct Entry<V: 'static> {
    /// Empty only while the entry is dropped.
    value: Option<V>,
    _charge: Charge,
}

impl<V> Map<V> {
    #[inline]
    pub fn get(&self, name: Symbol) -> Option<&V> {
        self.0.as_ref()?.entries.get(&name)?.value.as_ref()
    }

    /// This map with more bindings. Of two with one name, the later wins. If nothing else
    /// shares this map, nothing is copied.
    pub fn with(self, bindings: impl IntoIterator<Item = (Symbol, V)>) -> Self {
        let mut entries = match self.0.map(Rc::try_unwrap) {
            None => Entries::default(),
            Some(Ok(only)) => only.entries,
            Some(Err(shared)) => shared.entries.clone(),
        };
        let mut inserted = 0;
        for (name, value) in bindings {
            let entry = Entry { value: Some(value), _charge: Charge::new(ENTRY_BYTES) };
            entries.insert(name, Rc::new(entry));
            inserted += 1;
        }
        let levels = entries.len().max(1).ilog2() as usize / 4;
        let copied = 1 + (inserted * levels).min(entries.len() / 4);
        Map(Some(Rc::new(Version { entries, _copied_nodes: Charge::new(copied * NODE_BYTES) })))
    }

    /// The bindings, in no particular order.
    pub fn iter(&self) -> impl Iterator<Item = (Symbol, &V)> {
        let entries = self.0.iter().flat_map(|version| version.entries.iter());
        entries.filter_map(|(name, entry)| Some((*name, entry.value.as_ref()?)))
    }
}

impl<V> Clone for Map<V> {
    fn clone(&self) -> Self {
        Map(self.0.clone())
    }
}

impl<V> Default for Map<V> {
    fn default() -> Self {
        Map(None)
    }
}

impl<V> Drop for Entry<V> {
    fn drop(&mut self) {
        reclaim::release(self.value.take());
    }
}
