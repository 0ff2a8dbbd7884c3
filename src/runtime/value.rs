//! The values that engines compute with.

use std::rc::Rc;
use std::sync::Arc;

use super::answer::{self, Datum, Shape};
use super::{
    Answer, Array, Bytes, Cell, Compound, Fault, Kind, Label, Parts, Text, Wanted, glimpse,
};
use crate::memory::meter::{self, Charge};
use crate::syntax::{ConstructorId, ConstructorKind, Integer, NodeId, Tree};

/// The characters of an [`Answer::Ocaml`].
const ANSWER_WIDTH: usize = 1000;

/// A value, for an engine whose environments are `E`.
#[derive(Clone)]
pub enum Value<E: 'static> {
    Int(i64),
    Bool(bool),
    Unit,
    /// The empty list.
    Nil,
    /// What term notation gives for this `Den`, whose name has no binding.
    Unbound(NodeId),
    /// A `declrec` name whose right side has not finished. It is only ever inside a `Slot`.
    Unset,
    Float(f64),
    Char(u8),
    /// One of OCaml's constructors or exceptions that has no parts.
    Constant(ConstructorId),
    /// An integer that does not fit `Int`.
    Big(Rc<Big>),
    Str(Rc<Text>),
    /// A `Fun` and its environment, which is empty under dynamic scope.
    Fun(NodeId, E),
    Cell(Cell<E>),
    /// An argument, suspended with the caller's environment.
    Delayed(NodeId, E),
    /// A binding that is filled in later: an argument passed by need, or a `declrec` name. Inside
    /// data, a mutable field.
    Slot(Cell<E>),
    Compound(Compound<E>),
    /// A lazy list. The cell holds its `Lazy` construct as a `Delayed`, until a `match` replaces that
    /// with the head and tail.
    Lazy(Cell<E>),
    Bytes(Bytes),
    Array(Array<E>),
}

pub struct Big {
    pub integer: Integer,
    _charge: Charge,
}

impl<E: Clone> Value<E> {
    /// A string that the run has made.
    pub fn from_text(text: Arc<str>) -> Self {
        Value::Str(Text::new(text))
    }

    /// A string whose characters are the tree's, and so are paid for.
    pub fn from_literal(text: &Arc<str>) -> Self {
        Value::Str(Text::literal(text))
    }

    #[inline(always)]
    pub fn compound(
        label: Label,
        values: impl IntoIterator<Item = Self, IntoIter: ExactSizeIterator>,
    ) -> Self {
        Value::Compound(Compound::new(label, values))
    }

    /// `clone`, with the commonest cases inlined.
    #[inline(always)]
    pub fn copy(&self) -> Self {
        match self {
            Value::Int(n) => Value::Int(*n),
            Value::Compound(data) => Value::Compound(data.clone()),
            other => other.clone(),
        }
    }

    /// Makes a value that owns nothing a copy of `from`: see [`fill`](Self::fill).
    #[inline(always)]
    pub fn fill_from(&mut self, from: &Self) {
        match from {
            Value::Int(n) => self.fill(Value::Int(*n)),
            Value::Compound(data) => self.fill(Value::Compound(data.clone())),
            _ => self.fill_from_rarer(from),
        }
    }

    #[inline(never)]
    fn fill_from_rarer(&mut self, from: &Self) {
        match from {
            Value::Float(x) => self.fill(Value::Float(*x)),
            Value::Fun(fun, env) => self.fill(Value::Fun(*fun, env.clone())),
            Value::Constant(constructor) => self.fill(Value::Constant(*constructor)),
            Value::Bool(b) => self.fill(Value::Bool(*b)),
            Value::Nil => self.fill(Value::Nil),
            Value::Unit => self.fill(Value::Unit),
            Value::Bytes(bytes) => self.fill(Value::Bytes(bytes.clone())),
            other => self.fill(other.clone()),
        }
    }

    /// The same as `content`, in the manner of `fill_from`.
    #[inline(always)]
    pub fn fill_from_content(&mut self, part: &Self) {
        match part {
            Value::Slot(slot) => slot.inspect(|content| self.fill_from(content)),
            other => self.fill_from(other),
        }
    }

    /// A part of data, or what it holds if it is a mutable field.
    #[inline(always)]
    pub fn content(&self) -> Self {
        if let Value::Slot(slot) = self { slot.get() } else { self.copy() }
    }

    /// The heads of a list, for as long as its tails are lists.
    pub fn list_items(&self) -> impl Iterator<Item = &Self> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Value::Compound(data) = rest else { return None };
            let Parts::Cons([head, tail]) = data.parts() else { return None };
            rest = tail;
            Some(head)
        })
    }

    /// A lazy list that has not been forced.
    pub fn lazy(construct: NodeId, env: E) -> Self {
        Value::Lazy(Cell::new(Value::Delayed(construct, env)))
    }

    pub fn from_integer(integer: Integer) -> Self {
        integer.to_i64().map(Value::Int).unwrap_or_else(|| {
            let digits = integer.bits() as usize / 8;
            let _charge = Charge::new(meter::allocation::<Big>(16) + digits + digits / 8);
            Value::Big(Rc::new(Big { integer, _charge }))
        })
    }

    /// A copy that outlives the run and the memory that making it took, unless that is more than
    /// `max_bytes`.
    pub fn answer_within(&self, tree: &Tree, max_bytes: usize) -> Result<(Answer, usize), Fault> {
        match self {
            Value::Int(_) | Value::Bool(_) | Value::Unit | Value::Nil | Value::Fun(..) => {}
            _ if tree.is_ocaml() => {
                return Ok((Answer::Ocaml(self.glimpse(tree, ANSWER_WIDTH).into()), 0));
            }
            _ => {}
        }
        answer::gather_and_measure(InTree(self.clone(), tree), max_bytes)
    }

    /// The copy, with no limit. It takes time in proportion to all the data that the value holds.
    pub fn answer(&self, tree: &Tree) -> Answer {
        self.answer_within(tree, usize::MAX).expect("no copy is larger than all memory").0
    }

    /// About `width` characters of it, at a cost that does not depend on its size.
    pub fn glimpse(&self, tree: &Tree, width: usize) -> String {
        match tree.is_ocaml() {
            true => glimpse::of_ocaml(tree, self, width),
            false => answer::glimpse(InTree(self.clone(), tree), width),
        }
    }

    /// The size of an integer's digits, if they are not in the value itself.
    pub fn digit_bytes(&self) -> usize {
        if let Value::Big(big) = self { big.integer.bits() as usize / 8 } else { 0 }
    }

    /// Term notation's `Unbound` may be passed around, but not used.
    pub fn check_bound(&self) -> Result<(), Fault> {
        if let Value::Unbound(den) = self { Err(Fault::Unbound(*den)) } else { Ok(()) }
    }

    /// The fault of finding this value as that operand.
    #[cold]
    pub fn mismatch(&self, operand: u8, wanted: Wanted) -> Fault {
        self.check_bound().err().unwrap_or(Fault::Type { operand, wanted, found: self.kind() })
    }

    pub fn kind(&self) -> Kind {
        match self {
            Value::Int(_) | Value::Big(_) => Kind::Int,
            Value::Bool(_) => Kind::Bool,
            Value::Fun(..) => Kind::Function,
            Value::Cell(_) => Kind::Cell,
            Value::Unit => Kind::Unit,
            Value::Str(_) | Value::Bytes(_) => Kind::String,
            Value::Nil => Kind::Nil,
            Value::Lazy(_) => Kind::List,
            Value::Float(_) => Kind::Float,
            Value::Char(_) => Kind::Char,
            Value::Array(_) => Kind::Array,
            Value::Constant(_) => Kind::Variant,
            Value::Compound(compound) => match compound.label() {
                Label::Cons => Kind::List,
                Label::Record(_) => Kind::Record,
                Label::Variant(_) | Label::Constructed(_) => Kind::Variant,
                Label::Partial => Kind::Function,
            },
            Value::Unbound(_) | Value::Unset | Value::Delayed(..) | Value::Slot(_) => Kind::Other,
        }
    }

    /// The same, with OCaml's constructors told apart.
    pub fn kind_in(&self, tree: &Tree) -> Kind {
        let constructor = match self {
            Value::Constant(constructor) => *constructor,
            Value::Compound(data) if let Label::Constructed(constructor) = data.label() => {
                constructor
            }
            _ => return self.kind(),
        };
        match tree[constructor].kind {
            ConstructorKind::Tuple => Kind::Tuple,
            ConstructorKind::Array => Kind::Array,
            ConstructorKind::Record => Kind::Record,
            ConstructorKind::Variant => Kind::Variant,
            ConstructorKind::Exception => Kind::Exception,
        }
    }
}

impl<E> Value<E> {
    /// Replaces a value that owns nothing.
    ///
    /// A value is made by two narrow writes, and moved by one wide read. A processor stalls if that
    /// comes too soon, so the hottest code makes each value in the place where it is to stay.
    #[inline(always)]
    pub fn fill(&mut self, value: Self) {
        debug_assert!(self.owns_nothing());
        std::mem::forget(std::mem::replace(self, value));
    }

    #[inline(always)]
    pub fn owns_nothing(&self) -> bool {
        use Value::{Bool, Char, Constant, Float, Int, Nil, Unbound, Unit, Unset};
        matches!(
            self,
            Int(_) | Bool(_) | Unit | Nil | Unbound(_) | Unset | Float(_) | Char(_) | Constant(_)
        )
    }

    /// `drop`, with the commonest cases inlined.
    #[inline(always)]
    pub fn discard(self) {
        if self.owns_nothing() {
            std::mem::forget(self);
        }
    }

    /// Whether other values may be reached through it.
    #[inline]
    pub fn is_link(&self) -> bool {
        matches!(
            self,
            Value::Fun(..)
                | Value::Cell(_)
                | Value::Delayed(..)
                | Value::Slot(_)
                | Value::Compound(_)
                | Value::Lazy(_)
                | Value::Array(_)
        )
    }
}

/// A value, and the tree that has its labels.
struct InTree<'t, E: 'static>(Value<E>, &'t Tree);

impl<E: Clone> Datum for InTree<'_, E> {
    const KNOWS_SHARING: bool = true;

    fn shape(&self) -> Shape<Self> {
        let InTree(value, tree) = self;
        let part = |value: &Value<E>| InTree(value.clone(), tree);
        let label = |&label| Arc::clone(tree.shared_text(label));
        Shape::Plain(match value {
            Value::Int(n) => Answer::Int((*n).into()),
            Value::Big(big) => Answer::Int(big.integer.clone()),
            Value::Bool(b) => Answer::Bool(*b),
            Value::Unit => Answer::Unit,
            Value::Nil => Answer::Nil,
            Value::Str(string) => Answer::String(string.text()),
            Value::Fun(..) => Answer::Function,
            Value::Cell(_) => Answer::Cell,
            Value::Lazy(_) => Answer::Lazy,
            Value::Unbound(_) | Value::Unset => Answer::Unbound,
            Value::Delayed(..) => Answer::Suspension,
            Value::Float(_)
            | Value::Char(_)
            | Value::Constant(_)
            | Value::Bytes(_)
            | Value::Array(_) => value.answer(tree),
            Value::Slot(slot) => return InTree(slot.get(), tree).shape(),
            Value::Compound(compound) => {
                return match compound.parts() {
                    Parts::Cons([head, tail]) => Shape::Cons(part(head), part(tail)),
                    Parts::Variant(own, content) => Shape::Variant(label(&own), part(content)),
                    Parts::Constructed(..) | Parts::Partial(_) => Shape::Plain(value.answer(tree)),
                    Parts::Record(record, values) => {
                        let labels = tree.labels(record).iter().map(label);
                        Shape::Record(labels.zip(values.iter().map(part)).collect())
                    }
                };
            }
        })
    }

    fn identity(&self) -> Option<usize> {
        // One reference is this handle's own, and one is that of the data around it.
        match &self.0 {
            Value::Compound(compound) if compound.references() > 2 => Some(compound.identity()),
            _ => None,
        }
    }
}
