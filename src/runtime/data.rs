//! The primitive operations on data: building it, taking it apart, joining and printing.

use std::fmt::{self, Write};
use std::rc::Rc;

use super::{
    Answer, Array, Budget, Cell, Cells, Fault, Host, Kind, Label, Parts, Text, Value, Wanted,
};
use crate::syntax::{ConstructorId, FieldId, NodeId, Symbol, Tree};

/// A line longer than this is offered to the host as a stream, and is slow enough to poll after.
const LONG_LINE: u64 = 1 << 16;

#[inline(always)]
pub fn cons<E: Clone>(head: Value<E>, tail: Value<E>) -> Value<E> {
    Value::compound(Label::Cons, [head, tail])
}

#[inline]
pub fn variant<E: Clone>(label: Symbol, content: Value<E>) -> Value<E> {
    Value::compound(Label::Variant(label), [content])
}

/// The values are those of the fields of `construct`, in the order in which they are written.
#[inline]
pub fn record<E: Clone>(
    construct: NodeId,
    values: impl ExactSizeIterator<Item = Value<E>>,
) -> Value<E> {
    Value::compound(Label::Record(construct), values)
}

#[inline(always)]
pub fn field<'v, E: Clone>(
    tree: &Tree,
    record: &'v Value<E>,
    label: Symbol,
) -> Result<&'v Value<E>, Fault> {
    match record {
        Value::Compound(compound) if let Parts::Record(construct, values) = compound.parts() => {
            tree.position_of_label(construct, label)
                .map(|at| &values[at])
                .ok_or(Fault::NoField(construct))
        }
        other => Err(other.mismatch(0, Wanted::Just(Kind::Record))),
    }
}

/// One of OCaml's tuples, arrays, records, variants or exceptions.
pub fn construct<E: Clone>(
    tree: &Tree,
    constructor: ConstructorId,
    parts: impl ExactSizeIterator<Item = Value<E>>,
) -> Value<E> {
    let fields = tree.fields(constructor);
    let held = |(at, part): (usize, Value<E>)| match (fields.get(at), part) {
        (_, slot @ Value::Slot(_)) => slot,
        (Some(field), part) if field.is_mutable => Value::Slot(Cell::new(part)),
        (_, part) => part,
    };
    match constructor {
        ConstructorId::ARRAY => Value::Array(Array::new(parts.collect())),
        ConstructorId::MATCHED_TUPLE => {
            Value::compound(Label::Constructed(ConstructorId::TUPLE), parts)
        }
        _ if parts.len() == 0 => Value::Constant(constructor),
        _ => Value::compound(Label::Constructed(constructor), parts.enumerate().map(held)),
    }
}

/// A field of one of OCaml's records, which is a `Slot` if it is mutable.
#[inline(always)]
pub fn part<'v, E: Clone>(
    tree: &Tree,
    record: &'v Value<E>,
    field: FieldId,
) -> Result<&'v Value<E>, Fault> {
    if let Value::Compound(data) = record
        && let Parts::Constructed(constructor, parts) = data.parts()
        && tree.is_same_constructor(constructor, tree[field].constructor)
        && let Some(part) = parts.get(tree[field].index as usize)
    {
        return Ok(part);
    }
    Err(Fault::Misfit(record.kind_in(tree)))
}

/// `record.field <- value`.
pub fn set_part<E: Clone>(
    tree: &Tree,
    record: &Value<E>,
    field: FieldId,
    value: Value<E>,
    cells: &mut Cells<E>,
) -> Result<Value<E>, Fault> {
    let Value::Slot(slot) = part(tree, record, field)? else {
        return Err(Fault::Misfit(Kind::Record));
    };
    cells.set(slot, value);
    Ok(Value::Unit)
}

/// What `println` writes.
pub fn print(answer: &Answer, budget: &mut Budget, host: &mut dyn Host) -> Result<(), Fault> {
    let is_long = answer.least_printed_bytes() > LONG_LINE;
    if is_long || matches!(answer, Answer::Int(n) if n.bits() >= 64) {
        budget.check_soon();
    }
    match answer {
        Answer::String(text) => host.print(text),
        Answer::Data(_) if is_long && host.stream(answer) => {}
        Answer::Data(_) if is_long => host.print(&printed(&[answer], budget)?),
        _ => host.print(&answer.to_string()),
    }
    Ok(())
}

/// The string of both, as they print.
pub fn join<E: Clone>(a: &Answer, b: &Answer, budget: &mut Budget) -> Result<Value<E>, Fault> {
    let text = printed(&[a, b], budget)?;
    if text.len() as u64 > LONG_LINE {
        budget.check_soon();
    }
    Ok(Value::from_text(text.into()))
}

/// A value as `+` joins it to a string.
pub fn to_text(answer: &Answer, budget: &mut Budget) -> Result<Rc<Text>, Fault> {
    let text = printed(&[answer], budget)?;
    if text.len() as u64 > LONG_LINE {
        budget.check_soon();
    }
    Ok(Text::new(text.into()))
}

/// The printed forms in a row, if there is memory for that text and for one copy of it.
fn printed(answers: &[&Answer], budget: &Budget) -> Result<String, Fault> {
    let max_bytes = budget.spare_memory() / 2;
    let least =
        answers.iter().map(|answer| answer.least_printed_bytes()).fold(0, u64::saturating_add);
    let mut line = Line { text: String::new(), max_bytes };
    line.reserve(usize::try_from(least).unwrap_or(usize::MAX))
        .and_then(|()| answers.iter().try_for_each(|answer| write!(line, "{answer}")))
        .map_err(|fmt::Error| Fault::Memory)?;
    Ok(line.text)
}

/// A text that fails rather than outgrow its limit.
struct Line {
    text: String,
    max_bytes: usize,
}

impl Line {
    fn reserve(&mut self, more: usize) -> fmt::Result {
        let room = self.max_bytes - self.text.len();
        if more > room {
            return Err(fmt::Error);
        }
        if more > self.text.capacity() - self.text.len() {
            let ahead = more.max(self.text.len() / 2).min(room);
            self.text.try_reserve_exact(ahead).map_err(|_| fmt::Error)?;
        }
        Ok(())
    }
}

impl Write for Line {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.reserve(text.len()).map(|()| self.text.push_str(text))
    }
}
