//! Types as a graph under union-find.
//!
//! Unification makes no occurs check, since one for each variable would take quadratic time. It may
//! tie any cycle, and [`Graph::has_forbidden_cycle`] looks for the wrong ones once, at the end.

mod export;
mod listing;
mod rows;
mod scheme;
mod subtype;
mod unify;

use rustc_hash::FxHashMap;

use crate::syntax::Symbol;
pub use export::Scheme;
pub use listing::Reach;
use rows::Row;
pub use scheme::Quantified;

/// Every type of one inference. Types share their parts.
pub struct Graph {
    entries: Vec<Entry>,
    parts: Vec<Ty>,
    rows: Vec<Row>,
    /// The type that each row gives to each of its labels.
    labelled: FxHashMap<(u32, Symbol), Ty>,
    /// What [`Graph::list`] last found.
    listed: Vec<Ty>,
    /// The pairs that a unification has yet to make equal.
    pairs: Vec<(Ty, Ty)>,
    /// The work that may still go into following and copying types.
    steps_left: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ty(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Variable(Choice),
    Int,
    Bool,
    Unit,
    String,
    /// Its one part is the content.
    Ref,
    /// Its one part is the type of the items.
    List,
    /// Its parts are the parameters, and then the result.
    Function,
    /// Its parts are those of a row, as are a `Variant`'s.
    Record,
    Variant,
}

/// The types that a variable may stand for. Each choice is narrower than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Choice {
    Any,
    /// `int`, `bool`, `string` or `unit`.
    Comparable,
    /// `int` or `bool`.
    Guard,
}

/// The number of generalisable right sides that are open. A variable has the lowest level at which
/// it is known, and any type has at least the level of each of its parts.
pub type Level = u32;

/// Why an operation on types could not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Snag {
    Clash,
    /// A closed record or variant lacks a label that the other type has.
    Lacks(Head, Symbol),
    OutOfSteps,
}

#[derive(Clone, Copy)]
struct Entry {
    /// The type that this one was made equal to, or itself.
    link: Ty,
    head: Head,
    level: Level,
    /// Where its parts start in `parts`, or which of `rows` has them.
    start: u32,
    part_count: u32,
    /// Where it is in `listed`, if it is there.
    position: u32,
}

pub const INT: Ty = Ty(0);
pub const BOOL: Ty = Ty(1);
pub const UNIT: Ty = Ty(2);
pub const STRING: Ty = Ty(3);

impl Graph {
    pub fn new(steps_left: u64) -> Self {
        let (entries, parts, rows, labelled, listed, pairs) = Default::default();
        let mut graph = Graph { entries, parts, rows, labelled, listed, pairs, steps_left };
        for head in [Head::Int, Head::Bool, Head::Unit, Head::String] {
            graph.add(head, 0);
        }
        graph
    }

    pub fn variable(&mut self, choice: Choice, level: Level) -> Ty {
        self.add(Head::Variable(choice), level)
    }

    /// A cell, list or function type.
    pub fn compound(&mut self, head: Head, parts: impl IntoIterator<Item = Ty>) -> Ty {
        let ty = self.add(head, 0);
        self.set_parts(ty, parts);
        self.found(ty).level = self.highest_level_of_parts(ty);
        ty
    }

    /// The one type that stands for all those made equal to `ty`.
    pub fn find(&mut self, mut ty: Ty) -> Ty {
        while self.entry(ty).link != ty {
            let further = self.entry(self.entry(ty).link).link;
            self.entries[ty.0 as usize].link = further;
            ty = further;
        }
        ty
    }

    pub fn head(&mut self, ty: Ty) -> Head {
        self.found(ty).head
    }

    pub fn part_count(&mut self, ty: Ty) -> usize {
        self.found(ty).part_count as usize
    }

    pub fn part(&mut self, ty: Ty, index: usize) -> Ty {
        let Entry { head, start, .. } = *self.found(ty);
        let part = if head.has_row() {
            self.rows[start as usize].fields[index].1
        } else {
            self.parts[start as usize + index]
        };
        self.find(part)
    }

    /// A function's result, a cell's content or a list's item.
    pub fn last_part(&mut self, ty: Ty) -> Ty {
        let count = self.part_count(ty);
        self.part(ty, count - 1)
    }

    /// Records that `ty` is known at `level`, so that no deeper declaration generalises it.
    pub fn lower(&mut self, ty: Ty, level: Level) -> Result<(), Snag> {
        let (mut next, mut pending) = (Some(ty), Vec::new());
        while let Some(ty) = next {
            if self.level(ty) > level {
                self.found(ty).level = level;
                self.spend_on(ty)?;
                pending.extend((0..self.part_count(ty)).map(|index| self.part(ty, index)));
            }
            next = pending.pop();
        }
        Ok(())
    }

    /// A type that has no parts yet.
    fn add(&mut self, head: Head, level: Level) -> Ty {
        let link = Ty(self.entries.len() as u32);
        if self.entries.len() == self.entries.capacity() {
            // This is the largest table, and doubling it could overshoot the memory limit.
            self.entries.reserve_exact(self.entries.len() / 8 + 32);
        }
        self.entries.push(Entry { link, head, level, start: 0, part_count: 0, position: 0 });
        link
    }

    fn set_parts(&mut self, ty: Ty, parts: impl IntoIterator<Item = Ty>) {
        let start = self.parts.len();
        self.parts.extend(parts);
        let entry = &mut self.entries[ty.0 as usize];
        (entry.start, entry.part_count) = (start as u32, (self.parts.len() - start) as u32);
    }

    pub fn level(&mut self, ty: Ty) -> Level {
        self.found(ty).level
    }

    fn highest_level_of_parts(&mut self, ty: Ty) -> Level {
        let levels = (0..self.part_count(ty)).map(|index| {
            let part = self.part(ty, index);
            self.level(part)
        });
        levels.max().unwrap_or(0)
    }

    /// Pays a step for a type, and one for each of its parts. A row pays double, for its tables.
    pub fn spend_on(&mut self, ty: Ty) -> Result<(), Snag> {
        let price = if self.head(ty).has_row() { 2 } else { 1 };
        let steps = price * (1 + self.part_count(ty) as u64);
        self.steps_left = self.steps_left.checked_sub(steps).ok_or(Snag::OutOfSteps)?;
        Ok(())
    }

    fn entry(&self, ty: Ty) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    fn found(&mut self, ty: Ty) -> &mut Entry {
        let ty = self.find(ty);
        &mut self.entries[ty.0 as usize]
    }
}

impl Head {
    pub fn has_row(self) -> bool {
        matches!(self, Head::Record | Head::Variant)
    }
}

impl Choice {
    /// Whether a variable of this choice may become a type with that head.
    pub fn allows(self, head: Head) -> bool {
        match head {
            Head::Variable(other) => self <= other,
            Head::Int | Head::Bool => true,
            Head::Unit | Head::String => self != Choice::Guard,
            _ => self == Choice::Any,
        }
    }
}
