//! How often the programs that use each construct go wrong, which points to the one at fault.

use std::collections::{BTreeMap, BTreeSet};

pub struct Tally<K> {
    /// For each construct, the programs that go wrong, and all programs.
    counts: BTreeMap<K, (u64, u64)>,
}

impl<K: Ord + Copy> Tally<K> {
    pub fn new() -> Self {
        Tally { counts: BTreeMap::new() }
    }

    pub fn count(&mut self, constructs: impl Iterator<Item = K>, is_right: bool) {
        for construct in BTreeSet::from_iter(constructs) {
            let (wrong, all) = self.counts.entry(construct).or_default();
            (*wrong, *all) = (*wrong + u64::from(!is_right), *all + 1);
        }
    }

    /// The construct that goes wrong most often. Those that `are_innocent` come last.
    pub fn suspect(
        &self,
        constructs: impl Iterator<Item = K>,
        are_innocent: impl Fn(K) -> bool,
    ) -> Option<K> {
        let per_million =
            |own| self.counts.get(&own).map_or(0, |(wrong, all)| wrong * 1_000_000 / all);
        constructs.max_by_key(|&own| (!are_innocent(own), per_million(own)))
    }
}
