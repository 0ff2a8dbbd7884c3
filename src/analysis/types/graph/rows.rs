//! Rows: the labelled parts of a record or variant type.
//!
//! An open row may gain labels. The language cannot add a field to a record or take a case from a
//! variant, so "the other labels" never appear apart from their row, and need no variable of their
//! own: the open type itself is what gets generalised and copied.

use std::collections::hash_map::Entry;

use super::{Graph, Head, Level, Ty};
use crate::syntax::Symbol;

pub(super) struct Row {
    pub fields: Vec<(Symbol, Ty)>,
    pub is_open: bool,
    /// It is closed, and a written type says so. Only such a row has subtypes.
    pub is_written: bool,
    /// What a `type` statement calls it.
    pub name: Option<Symbol>,
}

impl Graph {
    /// A record or variant with just these labels. Of a repeated label, the first counts.
    pub fn closed(&mut self, head: Head, fields: impl IntoIterator<Item = (Symbol, Ty)>) -> Ty {
        self.filled(head, fields, None)
    }

    /// A closed row that the program spells out as a type.
    pub fn written(&mut self, head: Head, fields: impl IntoIterator<Item = (Symbol, Ty)>) -> Ty {
        let ty = self.closed(head, fields);
        self.row(ty).is_written = true;
        ty
    }

    /// A record or variant with at least these labels.
    pub fn open(
        &mut self,
        head: Head,
        fields: impl IntoIterator<Item = (Symbol, Ty)>,
        level: Level,
    ) -> Ty {
        self.filled(head, fields, Some(level))
    }

    pub fn is_open(&mut self, ty: Ty) -> bool {
        self.head(ty).has_row() && self.row(ty).is_open
    }

    pub fn is_written(&mut self, ty: Ty) -> bool {
        self.head(ty).has_row() && self.row(ty).is_written
    }

    /// The labels and their types, in no set order.
    pub fn fields(&mut self, ty: Ty) -> &[(Symbol, Ty)] {
        &self.row(ty).fields
    }

    pub fn field(&mut self, ty: Ty, label: Symbol) -> Option<Ty> {
        let row = self.found(ty).start;
        self.labelled.get(&(row, label)).copied()
    }

    pub fn name(&mut self, ty: Ty) -> Option<Symbol> {
        self.row(ty).name
    }

    /// Only a record or a variant takes a name, and it keeps its first.
    pub fn set_name(&mut self, ty: Ty, name: Symbol) {
        if self.head(ty).has_row() {
            self.row(ty).name.get_or_insert(name);
        }
    }

    fn filled(
        &mut self,
        head: Head,
        fields: impl IntoIterator<Item = (Symbol, Ty)>,
        open_at: Option<Level>,
    ) -> Ty {
        let ty = self.add(head, 0);
        self.start_row(ty, open_at.is_some());
        fields.into_iter().for_each(|(label, part)| self.add_field(ty, label, part));
        self.found(ty).level = self.highest_level_of_parts(ty).max(open_at.unwrap_or(0));
        ty
    }

    pub(super) fn start_row(&mut self, ty: Ty, is_open: bool) {
        self.found(ty).start = self.rows.len() as u32;
        self.rows.push(Row { fields: Vec::new(), is_open, is_written: false, name: None });
    }

    pub(super) fn add_field(&mut self, ty: Ty, label: Symbol, part: Ty) {
        let row = self.found(ty).start;
        if let Entry::Vacant(vacant) = self.labelled.entry((row, label)) {
            vacant.insert(part);
            self.rows[row as usize].fields.push((label, part));
            self.found(ty).part_count += 1;
        }
    }

    pub(super) fn row(&mut self, ty: Ty) -> &mut Row {
        let row = self.found(ty).start;
        &mut self.rows[row as usize]
    }
}
