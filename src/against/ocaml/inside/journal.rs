//! The items that have run, and which of them an evaluator needs.
//!
//! A program must start from the state that the definitions leave. So the file's own tests are left
//! out, and the rest is run again if a program may have changed a cell.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::watch::{Watched, changes_a_cell};
use crate::analysis::free_symbols;
use crate::engine::session::Item;
use crate::syntax::{Symbol, Tree};

#[derive(Default)]
pub struct Journal {
    entries: Vec<JournalEntry>,
    /// The latest entry that defines each name.
    definers: FxHashMap<Symbol, usize>,
}

struct JournalEntry {
    item: Item,
    /// `None` for our own code.
    passage: Option<usize>,
    /// The earlier entries whose names it uses.
    uses: BTreeSet<usize>,
    branches: Vec<u32>,
    makes_cells: bool,
    changes_cells: bool,
}

/// What must run before a call.
pub struct Prelude {
    pub items: Vec<Item>,
    pub passages: Vec<usize>,
    /// Whether the call may change what they have made.
    pub has_state: bool,
}

impl Journal {
    /// Notes an item that has ended with a value.
    pub fn add(&mut self, item: &Item, passage: Option<usize>, watched: Watched, tree: &Tree) {
        let free = free_symbols(tree, item.root).into_iter();
        let uses = free.filter_map(|name| self.definers.get(&name).copied()).collect();
        let changes_cells = tree.subterms(item.root).any(|id| changes_a_cell(tree[id]));
        self.definers.extend(item.defines.iter().map(|&name| (name, self.entries.len())));
        let Watched { branches, makes_cells, .. } = watched;
        self.entries.push(JournalEntry {
            item: item.clone(),
            passage,
            uses,
            branches,
            makes_cells,
            changes_cells,
        });
    }

    /// For the latest item, which is the last of the prelude. An item is a test if it has run a
    /// branch that `takes_programs_apart`.
    pub fn prelude(&self, takes_programs_apart: impl Fn(u32) -> bool) -> Prelude {
        let count = self.entries.len();
        let mut is_kept = Vec::from_iter((0..count).map(|at| at + 1 == count));
        self.keep_what_is_used(&mut is_kept);
        let needed = || self.entries.iter().zip(&is_kept).filter(|own| *own.1).map(|own| own.0);
        let has_state =
            needed().any(|own| own.makes_cells) && needed().any(|own| own.changes_cells);
        // An item such as `Hashtbl.add operators …` defines nothing that the call names, but sets it up.
        let (mut is_test, mut reaches_cells) = (vec![false; count], vec![false; count]);
        for (at, entry) in self.entries.iter().enumerate() {
            let uses = |marks: &[bool]| entry.uses.iter().any(|&used| marks[used]);
            let is_function =
                entry.branches.is_empty() && !entry.changes_cells && !entry.item.defines.is_empty();
            reaches_cells[at] = is_kept[at] && entry.makes_cells || uses(&reaches_cells);
            is_test[at] = !is_kept[at]
                && (entry.branches.iter().any(|&own| takes_programs_apart(own)) || uses(&is_test));
            is_kept[at] |=
                reaches_cells[at] && !is_test[at] && !is_function && entry.passage.is_some();
        }
        self.keep_what_is_used(&mut is_kept);
        let kept = || self.entries.iter().zip(&is_kept).filter(|own| *own.1).map(|own| own.0);
        let (items, passages) =
            (kept().map(|own| own.item.clone()), kept().filter_map(|own| own.passage));
        Prelude { items: items.collect(), passages: passages.collect(), has_state }
    }

    fn keep_what_is_used(&self, is_kept: &mut [bool]) {
        for (at, entry) in self.entries.iter().enumerate().rev() {
            if is_kept[at] {
                entry.uses.iter().for_each(|&used| is_kept[used] = true);
            }
        }
    }
}
