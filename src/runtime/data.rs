//! The primitive operations on data: building it, taking it apart, joining and printing.

use std::fmt::{self, Write};

use super::{Answer, Budget, Fault, Host, Kind, Parts, Value, Wanted};
use crate::syntax::{BinderId, FlatArm, FlatPattern, List, NodeId, Symbol, Tree};

/// A line longer than this is offered to the host as a stream, and is slow enough to poll after.
const LONG_LINE: u64 = 1 << 16;

#[inline]
pub fn cons<E: Clone>(head: Value<E>, tail: Value<E>) -> Value<E> {
    Value::from_parts(Parts::Cons([head, tail]))
}

#[inline]
pub fn variant<E: Clone>(label: Symbol, content: Value<E>) -> Value<E> {
    Value::from_parts(Parts::Variant(label, content))
}

/// The values are those of the fields of `construct`, in the order in which they are written.
#[inline]
pub fn record<E: Clone>(construct: NodeId, values: Box<[Value<E>]>) -> Value<E> {
    Value::from_parts(Parts::Record(construct, values))
}

#[inline]
pub fn field<E: Clone>(tree: &Tree, record: &Value<E>, label: Symbol) -> Result<Value<E>, Fault> {
    match record {
        Value::Compound(compound) if let Parts::Record(construct, values) = compound.parts() => {
            let at = tree.labels(*construct).iter().position(|&own| own == label);
            at.map(|at| values[at].clone()).ok_or(Fault::NoField(*construct))
        }
        other => Err(other.mismatch(0, Wanted::Just(Kind::Record))),
    }
}

/// The first arm that fits `subject`, which is not a lazy list, and the parts that its pattern has.
#[inline]
pub fn choose_arm<'v, E: Clone>(
    tree: &Tree,
    arms: List,
    subject: &'v Value<E>,
) -> Result<Chosen<'v, E>, Fault> {
    let parts = if let Value::Compound(compound) = subject { Some(compound.parts()) } else { None };
    let fitting = match (subject, parts) {
        (Value::Unbound(den), _) => return Err(Fault::Unbound(*den)),
        (Value::Nil, _) => FlatPattern::Nil,
        (_, Some(Parts::Cons(_))) => FlatPattern::Cons,
        (_, Some(Parts::Variant(label, _))) => FlatPattern::Variant(*label),
        _ => FlatPattern::Any,
    };
    let mut arms = tree[arms].iter().map(|&arm| tree.flat_arm(arm));
    match (arms.find(|arm| arm.pattern == fitting || arm.pattern == FlatPattern::Any), fitting) {
        (Some(arm), _) => Ok(Chosen { arm, parts: parts.map_or(&[], Parts::values) }),
        (None, FlatPattern::Variant(label)) => Err(Fault::NoArmForLabel(label)),
        (None, _) => Err(Fault::NoArm(subject.kind())),
    }
}

/// An arm, and the parts of the value that it fits.
pub struct Chosen<'v, E: 'static> {
    pub arm: FlatArm,
    parts: &'v [Value<E>],
}

impl<E: Clone> Chosen<'_, E> {
    /// Each name of the pattern, with its part.
    #[inline]
    pub fn bindings(&self) -> impl Iterator<Item = (BinderId, Value<E>)> {
        let pairs = self.arm.binders.into_iter().zip(self.parts);
        pairs.filter_map(|(binder, part)| Some((binder?, part.clone())))
    }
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
