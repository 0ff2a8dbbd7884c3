//! Runs the primitives on [`Value`]s, for every engine but the vm.

use std::marker::PhantomData;

use super::{Call, Channels, Given, Stop, apply};
use crate::runtime::{
    Array, Bytes, Cell, Environment, Fault, Heap, Host, Kind, Label, Layout, Value, Wanted, World,
    data,
};
use crate::syntax::{ConstructorId, ConstructorKind, Primitive, Tree};

/// Why a construct gives no value.
pub enum Thrown<E: 'static> {
    Exception(Value<E>),
    Fault(Fault),
}

/// The operands are in the order in which they are written.
pub fn on_values<E: Environment>(
    primitive: Primitive,
    operands: &[Value<E>],
    tree: &Tree,
    world: &mut World<E>,
    host: &mut dyn Host,
) -> Result<Value<E>, Thrown<E>> {
    let mut call = OnValues { operands, values: Values::new(tree), world, host };
    let string = |bytes| Value::Bytes(Bytes::new(bytes));
    match apply(primitive, &mut call, tree) {
        Ok(Given::Int(n)) => Ok(Value::Int(n)),
        Ok(Given::Bool(b)) => Ok(Value::Bool(b)),
        Ok(Given::Char(c)) => Ok(Value::Char(c)),
        Ok(Given::Unit) => Ok(Value::Unit),
        Ok(Given::Float(x)) => Ok(Value::Float(x)),
        Ok(Given::Bytes(bytes)) => Ok(string(bytes)),
        Ok(Given::Strings(all)) => {
            Ok(Value::Array(Array::new(all.into_iter().map(string).collect())))
        }
        Ok(Given::Value(value)) => Ok(value),
        Err(Stop::Raise) if operands[0].kind_in(tree) != Kind::Exception => {
            Err(Thrown::Fault(call.misfit(0, Kind::Exception)))
        }
        Err(Stop::Raise) => Err(Thrown::Exception(operands[0].clone())),
        Err(Stop::Exception(constructor, text)) => {
            Err(Thrown::Exception(data::construct(tree, constructor, text.map(string).into_iter())))
        }
        Err(Stop::Fault(fault)) => Err(Thrown::Fault(fault)),
    }
}

/// Reads [`Value`]s as OCaml lays them out.
#[derive(Clone)]
pub struct Values<'t, E>(&'t Tree, PhantomData<E>);

impl<'t, E> Values<'t, E> {
    pub fn new(tree: &'t Tree) -> Self {
        Values(tree, PhantomData)
    }

    fn of_constructor(&self, constructor: ConstructorId, size: usize) -> Layout {
        match (&self.0[constructor], size) {
            (own, _) if own.kind == ConstructorKind::Exception => {
                Layout::Exception { constructor, size }
            }
            (own, 0) => Layout::Immediate(own.tag.into()),
            (own, _) => Layout::Block { tag: own.tag, size },
        }
    }
}

impl<E: Environment> Heap for Values<'_, E> {
    type Value = Value<E>;

    #[inline]
    fn layout(&self, value: &Value<E>) -> Layout {
        match value {
            Value::Int(n) => Layout::Immediate(*n),
            Value::Bool(b) => Layout::Immediate((*b).into()),
            Value::Char(c) => Layout::Immediate((*c).into()),
            Value::Unit | Value::Nil | Value::Unset => Layout::Immediate(0),
            Value::Float(x) => Layout::Float(*x),
            Value::Bytes(_) => Layout::Bytes,
            Value::Constant(constructor) => self.of_constructor(*constructor, 0),
            Value::Cell(_) => Layout::Block { tag: 0, size: 1 },
            Value::Array(array) => Layout::Block { tag: 0, size: array.items().len() },
            Value::Compound(data) => match data.label() {
                Label::Constructed(constructor) => {
                    self.of_constructor(constructor, data.values().len())
                }
                Label::Partial => Layout::Function,
                Label::Cons | Label::Record(_) | Label::Variant(_) => {
                    Layout::Block { tag: 0, size: data.values().len() }
                }
            },
            Value::Fun(..) | Value::Delayed(..) | Value::Slot(_) => Layout::Function,
            Value::Big(_) | Value::Str(_) | Value::Lazy(_) | Value::Unbound(_) => {
                unreachable!("OCaml notation makes no such value")
            }
        }
    }

    #[inline]
    fn field(&self, value: &Value<E>, index: usize) -> Value<E> {
        match value {
            Value::Compound(data) => data.values()[index].content(),
            Value::Array(array) => array.items()[index].content(),
            Value::Cell(cell) => cell.get(),
            _ => unreachable!("only blocks have parts"),
        }
    }

    #[inline]
    fn with_bytes<R>(&self, value: &Value<E>, read: impl FnOnce(&[u8]) -> R) -> R {
        let Value::Bytes(bytes) = value else { unreachable!("its layout has been seen") };
        read(&bytes.get())
    }

    fn identity(&self, value: &Value<E>) -> usize {
        match value {
            Value::Compound(data) => data.identity(),
            Value::Array(array) => array.identity(),
            Value::Cell(cell) => cell.identity(),
            Value::Bytes(bytes) => bytes.identity(),
            _ => 0,
        }
    }

    fn own_text(&self, value: &Value<E>, width: usize) -> Option<String> {
        Some(value.glimpse(self.0, width))
    }

    fn is_same(&self, a: &Value<E>, b: &Value<E>) -> bool {
        match (a, b) {
            (Value::Fun(f, a), Value::Fun(g, b)) => f == g && a.identity() == b.identity(),
            _ => self.identity(a) == self.identity(b),
        }
    }
}

struct OnValues<'a, E: 'static> {
    operands: &'a [Value<E>],
    values: Values<'a, E>,
    world: &'a mut World<E>,
    host: &'a mut dyn Host,
}

impl<E: Environment> OnValues<'_, E> {
    #[cold]
    fn misfit(&self, at: usize, wanted: Kind) -> Fault {
        let found = self.operands[at].kind_in(self.values.0);
        Fault::Type { operand: at as u8, wanted: Wanted::Just(wanted), found }
    }

    fn cell(&self, at: usize) -> Result<&Cell<E>, Fault> {
        if let Value::Cell(cell) = &self.operands[at] {
            Ok(cell)
        } else {
            Err(self.misfit(at, Kind::Cell))
        }
    }
}

impl<E: Environment> Heap for OnValues<'_, E> {
    type Value = Value<E>;

    fn layout(&self, value: &Value<E>) -> Layout {
        self.values.layout(value)
    }

    fn field(&self, value: &Value<E>, index: usize) -> Value<E> {
        self.values.field(value, index)
    }

    fn with_bytes<R>(&self, value: &Value<E>, read: impl FnOnce(&[u8]) -> R) -> R {
        self.values.with_bytes(value, read)
    }

    fn identity(&self, value: &Value<E>) -> usize {
        self.values.identity(value)
    }

    fn is_same(&self, a: &Value<E>, b: &Value<E>) -> bool {
        self.values.is_same(a, b)
    }
}

impl<E: Environment> Call for OnValues<'_, E> {
    fn operand(&self, at: usize) -> Value<E> {
        self.operands[at].copy()
    }

    fn int(&self, at: usize) -> Result<i64, Fault> {
        if let Value::Int(n) = self.operands[at] { Ok(n) } else { Err(self.misfit(at, Kind::Int)) }
    }

    fn boolean(&self, at: usize) -> Result<bool, Fault> {
        if let Value::Bool(b) = self.operands[at] {
            Ok(b)
        } else {
            Err(self.misfit(at, Kind::Bool))
        }
    }

    fn character(&self, at: usize) -> Result<u8, Fault> {
        if let Value::Char(c) = self.operands[at] {
            Ok(c)
        } else {
            Err(self.misfit(at, Kind::Char))
        }
    }

    fn float(&self, at: usize) -> Result<f64, Fault> {
        if let Value::Float(x) = self.operands[at] {
            Ok(x)
        } else {
            Err(self.misfit(at, Kind::Float))
        }
    }

    fn string_length(&self, at: usize) -> Result<usize, Fault> {
        let Value::Bytes(bytes) = &self.operands[at] else {
            return Err(self.misfit(at, Kind::String));
        };
        Ok(bytes.get().len())
    }

    fn array_length(&self, at: usize) -> Result<usize, Fault> {
        let Value::Array(array) = &self.operands[at] else {
            return Err(self.misfit(at, Kind::Array));
        };
        Ok(array.items().len())
    }

    fn content(&self, at: usize) -> Result<Value<E>, Fault> {
        self.cell(at).map(Cell::get)
    }

    fn assign(&mut self) -> Result<(), Fault> {
        let cell = self.cell(0)?.clone();
        self.world.cells.set(&cell, self.operand(1));
        Ok(())
    }

    fn set_item(&mut self, at: usize, index: usize, item: Value<E>) {
        if let Value::Array(array) = &self.operands[at] {
            self.world.cells.set_item(array, index, item);
        }
    }

    fn change_bytes(&mut self, at: usize, change: impl FnOnce(&mut [u8])) {
        if let Value::Bytes(bytes) = &self.operands[at] {
            bytes.change(change);
        }
    }

    fn new_cell(&mut self) -> Result<Value<E>, Fault> {
        Ok(Value::Cell(Cell::new(self.operand(0))))
    }

    fn new_array(
        &mut self,
        length: usize,
        item: impl Fn(&Self, usize) -> Value<E>,
    ) -> Result<Value<E>, Fault> {
        self.afford(length.saturating_mul(size_of::<Value<E>>()))?;
        let mut items = Vec::new();
        items.try_reserve_exact(length).map_err(|_| Fault::Memory)?;
        items.extend((0..length).map(|index| item(self, index)));
        Ok(Value::Array(Array::new(items.into())))
    }

    fn afford(&mut self, bytes: usize) -> Result<(), Fault> {
        self.world.afford(bytes)
    }

    fn spend(&mut self, steps: u64) -> Result<(), Fault> {
        self.world.budget.spend(steps, self.host)
    }

    fn world(&mut self) -> (&mut dyn Host, &mut Channels) {
        (self.host, &mut self.world.channels)
    }
}
