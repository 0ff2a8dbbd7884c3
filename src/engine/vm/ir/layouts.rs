//! Where each field of a record is, so that reading one needs no search.

use rustc_hash::FxHashMap;

use crate::syntax::{NodeId, Symbol, Tree};

/// The table may have this many entries, plus one for each node of the program.
const TABLE_ALLOWANCE: usize = 1 << 16;

const SEARCHED_FIELDS: usize = 32;

/// Records that are written with the same labels in the same order share a layout.
#[derive(Clone, Default)]
pub struct Layouts {
    /// For each layout, a `Record` that has it. No record has layout 0, which closures seem to have.
    pub records: Vec<NodeId>,
    /// A column for each label, with an entry for each layout: the word of the record that holds
    /// that field. With 0, the field is missing or far away, and must be searched for.
    pub table: Vec<u8>,
    columns: FxHashMap<Symbol, u32>,
    /// The fields of the long records, by layout and label, for when the table lacks them.
    far_fields: FxHashMap<(usize, Symbol), u32>,
}

impl Layouts {
    /// Makes the columns of these labels, as far as they fit.
    pub fn tabulate(&mut self, labels: impl Iterator<Item = Symbol>, tree: &Tree) {
        let (height, most) = (self.records.len(), TABLE_ALLOWANCE + tree.node_count());
        for label in labels {
            if !self.columns.contains_key(&label) && self.table.len() + height <= most {
                self.columns.insert(label, self.table.len() as u32);
                self.table.resize(self.table.len() + height, 0);
            }
        }
        for (layout, &record) in self.records.iter().enumerate().skip(1) {
            for (label, offset) in tree.labels(record).iter().zip(1..=u8::MAX) {
                if let Some(&column) = self.columns.get(label) {
                    self.table[column as usize + layout] = offset;
                }
            }
            if tree.labels(record).len() > SEARCHED_FIELDS {
                self.far_fields
                    .extend(tree.labels(record).iter().map(|&label| (layout, label)).zip(0..));
            }
        }
    }

    /// Which of a layout's fields has this label.
    pub fn position(&self, layout: usize, label: Symbol, tree: &Tree) -> Option<usize> {
        match tree.labels(self.records[layout]) {
            labels if labels.len() <= SEARCHED_FIELDS => {
                labels.iter().position(|&own| own == label)
            }
            _ => self.far_fields.get(&(layout, label)).map(|&at| at as usize),
        }
    }

    /// Where the label's column starts in the table.
    pub fn column(&self, label: Symbol) -> Option<u32> {
        self.columns.get(&label).copied()
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.records[..])
            + self.table.capacity()
            + 16 * self.columns.capacity()
            + 24 * self.far_fields.capacity()
    }
}
