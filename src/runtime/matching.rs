//! Whether a value fits a pattern, and what the pattern's names then stand for.

use smallvec::{SmallVec, smallvec};

use super::{Fault, Label, Value};
use crate::memory::call_stack::with_room;
use crate::syntax::{Arm, ConstructorId, NodeId, Pattern, PatternId, Tree};

/// Patterns that nest more deeply than this go on the stack segments.
const SHALLOW: u32 = 16;

/// An arm, and the value of each of its binders.
pub struct Chosen<E: 'static> {
    pub id: NodeId,
    pub arm: Arm,
    pub values: SmallVec<[Value<E>; 4]>,
}

/// The first of `arms` whose pattern fits `subject`, which is not a lazy list. Guards are left to
/// the engine. Handlers fit only what `was_raised`, and other arms only what was not.
pub fn first_fit<E: Clone>(
    tree: &Tree,
    arms: &[NodeId],
    subject: &Value<E>,
    was_raised: bool,
) -> Result<Option<Chosen<E>>, Fault> {
    subject.check_bound()?;
    for &id in arms {
        let arm = tree.arm(id);
        if matches!(tree[arm.pattern], Pattern::Exception(_)) == was_raised {
            let mut matcher = Matcher { tree, values: smallvec![Value::Unit; arm.binders.len()] };
            if matcher.fits(arm.pattern, subject, 0)? {
                return Ok(Some(Chosen { id, arm, values: matcher.values }));
            }
        }
    }
    Ok(None)
}

/// The arms that are left when the guard of `failed` is false.
pub fn arms_after(arms: &[NodeId], failed: NodeId) -> &[NodeId] {
    &arms[arms.iter().position(|&arm| arm == failed).map_or(arms.len(), |at| at + 1)..]
}

/// The fault of a `Match` none of whose arms fits.
#[cold]
pub fn no_arm<E: Clone>(tree: &Tree, subject: &Value<E>) -> Fault {
    match subject {
        // Lowering leaves no `match` without an arm for each value of its type.
        _ if tree.is_ocaml() => Fault::Misfit(subject.kind_in(tree)),
        Value::Compound(data) if let Label::Variant(label) = data.label() => {
            Fault::NoArmForLabel(label)
        }
        _ => Fault::NoArm(subject.kind()),
    }
}

struct Matcher<'t, E: 'static> {
    tree: &'t Tree,
    values: SmallVec<[Value<E>; 4]>,
}

impl<E: Clone> Matcher<'_, E> {
    fn fits(&mut self, pattern: PatternId, value: &Value<E>, depth: u32) -> Result<bool, Fault> {
        match value {
            // A mutable field. A slot never holds a slot.
            Value::Slot(slot) => self.fits(pattern, &slot.get(), depth),
            _ if depth < SHALLOW => self.fits_here(pattern, value, depth + 1),
            _ => with_room(|| self.fits_here(pattern, value, depth)).ok_or(Fault::Memory)?,
        }
    }

    fn fits_here(
        &mut self,
        pattern: PatternId,
        value: &Value<E>,
        depth: u32,
    ) -> Result<bool, Fault> {
        let tree = self.tree;
        let data = if let Value::Compound(data) = value {
            Some((data.label(), data.values()))
        } else {
            None
        };
        Ok(match (tree[pattern], value, data) {
            (Pattern::Any, ..) => true,
            (Pattern::Name(at), ..) => {
                self.values[at as usize] = value.clone();
                true
            }
            (Pattern::As(inner, at), ..) => {
                self.values[at as usize] = value.clone();
                self.fits(inner, value, depth)?
            }
            (Pattern::Or(a, b), ..) => self.fits(a, value, depth)? || self.fits(b, value, depth)?,
            (Pattern::Exception(inner), ..) => self.fits(inner, value, depth)?,
            (Pattern::Int(wanted), Value::Int(n), _) => wanted == *n,
            (Pattern::Chars(first, last), Value::Char(c), _) => (first..=last).contains(c),
            (Pattern::Float(wanted), Value::Float(x), _) => wanted.get() == *x,
            (Pattern::Bytes(wanted), Value::Bytes(bytes), _) => tree[wanted] == *bytes.get(),
            (Pattern::Bool(wanted), Value::Bool(b), _) => wanted == *b,
            (Pattern::Unit, Value::Unit, _) | (Pattern::Nil, Value::Nil, _) => true,
            (Pattern::Cons(head, tail), _, Some((Label::Cons, parts))) => {
                self.all_fit(&[head, tail], parts, depth)?
            }
            (Pattern::Nil, _, Some((Label::Cons, _))) | (Pattern::Cons(..), Value::Nil, _) => false,
            (Pattern::Variant(wanted, content), _, Some((Label::Variant(label), parts))) => {
                wanted == label && self.fits(content, &parts[0], depth)?
            }
            (Pattern::Cell(content), Value::Cell(cell), _) => {
                self.fits(content, &cell.get(), depth)?
            }
            (Pattern::Construct(ConstructorId::ARRAY, parts), Value::Array(array), _) => {
                self.all_fit(&tree[parts], &array.items(), depth)?
            }
            (Pattern::Construct(wanted, _), Value::Constant(own), _) => {
                tree.is_same_constructor(wanted, *own)
            }
            (
                Pattern::Construct(wanted, wanted_parts),
                _,
                Some((Label::Constructed(own), parts)),
            ) => {
                tree.is_same_constructor(wanted, own)
                    && self.all_fit(&tree[wanted_parts], parts, depth)?
            }
            // What is left pairs a pattern with a value of another kind. OCaml's types forbid that.
            _ if tree.is_ocaml() => return Err(Fault::Misfit(value.kind_in(tree))),
            _ => false,
        })
    }

    fn all_fit(
        &mut self,
        patterns: &[PatternId],
        values: &[Value<E>],
        depth: u32,
    ) -> Result<bool, Fault> {
        for (&pattern, value) in patterns.iter().zip(values) {
            if !self.fits(pattern, value, depth)? {
                return Ok(false);
            }
        }
        Ok(patterns.len() == values.len())
    }
}
