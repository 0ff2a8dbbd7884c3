//! The indices into a tree's tables, each a type of its own, and `tree[index]`.

use std::ops::Index;

use super::{Annotation, Binder, Constructor, Field, Node, Pattern, Tree};
use crate::syntax::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BinderId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AnnotationId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BigId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PatternId(pub(super) u32);

/// Consecutive entries of a tree's table of pattern lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patterns {
    pub(super) start: u32,
    pub(super) len: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldId(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BytesId(pub u32);

/// The first of a record's labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelsId(pub(super) u32);

/// An interned name, label or string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u32);

/// Consecutive entries of a tree's table of node lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct List {
    pub(super) start: u32,
    pub(super) len: u32,
}

/// Consecutive binders.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Binders {
    pub(super) start: u32,
    pub(super) len: u32,
}

impl List {
    pub fn len(self) -> usize {
        self.len as usize
    }
}

impl Binders {
    pub fn one(binder: BinderId) -> Self {
        Binders { start: binder.0, len: 1 }
    }

    pub fn len(self) -> usize {
        self.len as usize
    }

    pub fn first(self) -> BinderId {
        BinderId(self.start)
    }

    pub fn get(self, index: usize) -> Option<BinderId> {
        (index < self.len()).then(|| BinderId(self.start + index as u32))
    }

    pub fn iter(self) -> impl DoubleEndedIterator<Item = BinderId> + ExactSizeIterator + Clone {
        (self.start..self.start + self.len).map(BinderId)
    }
}

macro_rules! index_tree_by {
    ($($id:ty => $output:ty, $table:ident;)*) => {$(
        impl Index<$id> for Tree {
            type Output = $output;

            #[inline]
            fn index(&self, id: $id) -> &$output {
                &self.$table[id.0 as usize]
            }
        }
    )*};
}

index_tree_by! {
    NodeId => Node, nodes;
    BinderId => Binder, binders;
    AnnotationId => Annotation, annotations;
    PatternId => Pattern, patterns;
    ConstructorId => Constructor, constructors;
    FieldId => Field, fields;
    BytesId => [u8], byte_strings;
    BigId => Integer, bigs;
    Symbol => str, names;
}

impl Index<List> for Tree {
    type Output = [NodeId];

    #[inline]
    fn index(&self, list: List) -> &[NodeId] {
        &self.lists[list.start as usize..][..list.len()]
    }
}

impl Index<Patterns> for Tree {
    type Output = [PatternId];

    #[inline]
    fn index(&self, list: Patterns) -> &[PatternId] {
        &self.pattern_lists[list.start as usize..][..list.len as usize]
    }
}
