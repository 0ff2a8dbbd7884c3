//! The constructors of OCaml's data: all that an engine knows of its types.

use std::sync::Arc;

use super::{ConstructorId, FieldId, Tree};

#[derive(Clone, Debug)]
pub struct Constructor {
    pub name: Arc<str>,
    pub kind: ConstructorKind,
    /// As in OCaml, a variant's constructors with parts and those without are each numbered from 0.
    /// An exception's tag is its [`ConstructorId`], and any other is 0.
    pub tag: u32,
    /// How many constructors of its variant have no parts, itself included.
    pub constant_siblings: u32,
    /// How many have parts.
    pub block_siblings: u32,
    /// 0 for tuples and arrays, which have any number of parts.
    pub arity: u32,
    /// It is a local exception. Its last part is a cell that tells one declaring of it from another.
    pub is_stamped: bool,
    /// Where its fields begin, if its parts have names.
    first_field: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructorKind {
    Tuple,
    Array,
    Record,
    Variant,
    Exception,
}

/// One part of a record, or of a constructor that holds an inline record.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: Arc<str>,
    pub constructor: ConstructorId,
    pub index: u32,
    pub is_mutable: bool,
}

/// The constructors that every tree of OCaml notation begins with.
impl ConstructorId {
    pub const TUPLE: Self = Self(0);
    /// The tuple after `match`, whose parts run from left to right. Its value is a `TUPLE`.
    pub const MATCHED_TUPLE: Self = Self(1);
    pub const ARRAY: Self = Self(2);
    pub const DIVISION_BY_ZERO: Self = Self(3);
    pub const INVALID_ARGUMENT: Self = Self(4);
    pub const FAILURE: Self = Self(5);
    pub const SYS_ERROR: Self = Self(6);
}

impl Constructor {
    /// The only constructor of its type, or an exception.
    pub fn new(name: &str, kind: ConstructorKind, arity: usize) -> Self {
        Constructor {
            name: name.into(),
            kind,
            tag: 0,
            constant_siblings: u32::from(arity == 0),
            block_siblings: u32::from(arity > 0),
            arity: arity as u32,
            is_stamped: false,
            first_field: None,
        }
    }

    /// `siblings` counts the variant's constructors without parts, and then those with.
    pub fn of_variant(name: &str, arity: usize, tag: u32, siblings: [u32; 2]) -> Self {
        let [constant_siblings, block_siblings] = siblings;
        let alone = Constructor::new(name, ConstructorKind::Variant, arity);
        Constructor { tag, constant_siblings, block_siblings, ..alone }
    }
}

impl Tree {
    /// `fields` is empty, or has each part's name and whether it is mutable.
    pub fn add_constructor(
        &mut self,
        mut new: Constructor,
        fields: &[(&str, bool)],
    ) -> ConstructorId {
        let constructor = ConstructorId(self.constructors.len() as u32);
        if new.kind == ConstructorKind::Exception {
            new.tag = constructor.0;
        }
        new.first_field = (!fields.is_empty()).then_some(self.fields.len() as u32);
        self.fields.extend(fields.iter().zip(0..).map(|(&(name, is_mutable), index)| Field {
            name: name.into(),
            constructor,
            index,
            is_mutable,
        }));
        self.constructors.push(new);
        constructor
    }

    /// A type may be declared again as equal to another, so two constructors can make the same values.
    #[inline]
    pub fn is_same_constructor(&self, a: ConstructorId, b: ConstructorId) -> bool {
        a == b || self.key_of(a) == self.key_of(b)
    }

    /// What a constructor shares with just those that make the same values.
    #[inline]
    pub fn key_of(&self, constructor: ConstructorId) -> u64 {
        let Constructor { tag, arity, kind, .. } = self[constructor];
        u64::from(tag) << 32 | u64::from(arity) << 3 | kind as u64
    }

    pub fn constructor_count(&self) -> usize {
        self.constructors.len()
    }

    /// One for each part, or none if its parts have no names.
    #[inline]
    pub fn fields(&self, constructor: ConstructorId) -> &[Field] {
        let Constructor { first_field, arity, .. } = self[constructor];
        first_field.map_or(&[], |first| &self.fields[first as usize..][..arity as usize])
    }

    /// The constructor's parts have names.
    pub fn field(&self, constructor: ConstructorId, index: usize) -> FieldId {
        let first = self[constructor].first_field.expect("only a record has fields");
        FieldId(first + index as u32)
    }

    pub(super) fn add_first_constructors(&mut self) {
        use ConstructorKind::{Array, Exception, Tuple};
        for (name, kind, arity) in [
            ("", Tuple, 0),
            ("", Tuple, 0),
            ("", Array, 0),
            ("Division_by_zero", Exception, 0),
            ("Invalid_argument", Exception, 1),
            ("Failure", Exception, 1),
            ("Sys_error", Exception, 1),
        ] {
            self.add_constructor(Constructor::new(name, kind, arity), &[]);
        }
    }
}
