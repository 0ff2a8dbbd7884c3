//! The primitive operators, and the checks that constructs make on their operands.

use std::borrow::Cow;
use std::rc::Rc;

use dashu_int::IBig;

use super::{Answer, Budget, Cell, Cells, Fault, Host, Kind, Text, Value, Wanted, data};
use crate::syntax::{BinaryOp, Binders, Integer, Node, NodeId, Notation, Tree, UnaryOp};

pub fn unary<E: Clone>(
    op: UnaryOp,
    a: Value<E>,
    tree: &Tree,
    budget: &mut Budget,
    host: &mut dyn Host,
) -> Result<Value<E>, Fault> {
    a.check_bound()?;
    match (op, a) {
        (UnaryOp::Minus, a) => {
            let negated = Integer(-&integer(&a, 0)?.0);
            checked_integer(negated, budget)
        }
        (UnaryOp::Iszero, a) => Ok(Value::Bool(integer(&a, 0)?.0.is_zero())),
        (UnaryOp::Not, a) => Ok(Value::Bool(!boolean(&a, 0)?)),
        (UnaryOp::New, a) => Ok(Value::Cell(Cell::new(a))),
        (UnaryOp::Deref, Value::Cell(cell)) => Ok(cell.get()),
        (UnaryOp::Deref, a) => Err(not_a_cell(&a)),
        (UnaryOp::Print, a) => {
            data::print(&result(&a, tree, budget)?, budget, host)?;
            Ok(a)
        }
    }
}

#[inline]
pub fn binary<E: Clone>(
    op: BinaryOp,
    a: Value<E>,
    b: Value<E>,
    tree: &Tree,
    budget: &mut Budget,
    cells: &mut Cells<E>,
) -> Result<Value<E>, Fault> {
    if let (Value::Int(a), Value::Int(b)) = (&a, &b)
        && budget.max_int_bits >= 64
        && let Some(value) = on_words(op, *a, *b)
    {
        return Ok(value);
    }
    any_binary(op, a, b, tree, budget, cells)
}

/// The common case: `None` unless the operator takes these integers and the result is a word.
#[inline(always)]
pub fn on_words<E>(op: BinaryOp, a: i64, b: i64) -> Option<Value<E>> {
    match word_arithmetic(op, a, b) {
        Some(n) => Some(Value::Int(n)),
        None => word_comparison(op, a, b).map(Value::Bool),
    }
}

#[inline(always)]
pub fn word_arithmetic(op: BinaryOp, a: i64, b: i64) -> Option<i64> {
    match op {
        BinaryOp::Sum | BinaryOp::Plus => a.checked_add(b),
        BinaryOp::Diff => a.checked_sub(b),
        BinaryOp::Prod => a.checked_mul(b),
        BinaryOp::Div => a.checked_div(b),
        BinaryOp::Mod => a.checked_rem(b),
        _ => None,
    }
}

#[inline(always)]
pub fn word_comparison(op: BinaryOp, a: i64, b: i64) -> Option<bool> {
    match op {
        BinaryOp::Eq | BinaryOp::Equal => Some(a == b),
        BinaryOp::Ne => Some(a != b),
        BinaryOp::LessThan => Some(a < b),
        BinaryOp::GreaterThan => Some(a > b),
        BinaryOp::Leq => Some(a <= b),
        BinaryOp::Geq => Some(a >= b),
        _ => None,
    }
}

fn any_binary<E: Clone>(
    op: BinaryOp,
    a: Value<E>,
    b: Value<E>,
    tree: &Tree,
    budget: &mut Budget,
    cells: &mut Cells<E>,
) -> Result<Value<E>, Fault> {
    a.check_bound()?;
    b.check_bound()?;
    match (op, &a) {
        (BinaryOp::And, _) => Ok(Value::Bool(boolean(&a, 0)? & boolean(&b, 1)?)),
        (BinaryOp::Or, _) => Ok(Value::Bool(boolean(&a, 0)? | boolean(&b, 1)?)),
        (BinaryOp::Assign, Value::Cell(cell)) => {
            cells.set(cell, b.clone());
            Ok(b)
        }
        (BinaryOp::Assign, _) => Err(not_a_cell(&a)),
        (BinaryOp::Cons, _) => Ok(data::cons(a, b)),
        (BinaryOp::Plus, _) if a.kind() == Kind::String || b.kind() == Kind::String => {
            join(Text::join, &a, &b, tree, budget)
        }
        (BinaryOp::Concat, Value::Str(_)) if b.kind() == Kind::String => {
            join(Text::join_bytes, &a, &b, tree, budget)
        }
        (BinaryOp::Concat, Value::Str(_)) => Err(b.mismatch(1, Wanted::Just(Kind::String))),
        (BinaryOp::Concat, _) => Err(a.mismatch(0, Wanted::Just(Kind::String))),
        (BinaryOp::Eq, Value::Str(_)) => are_equal(&a, &b, budget).map(Value::Bool),
        (BinaryOp::Equal | BinaryOp::Ne, _) if a.kind() != Kind::Int => {
            Ok(Value::Bool(are_equal(&a, &b, budget)? == (op == BinaryOp::Equal)))
        }
        _ => on_integers(op, &*integer(&a, 0)?, &*integer(&b, 1)?, budget),
    }
}

fn on_integers<E: Clone>(
    op: BinaryOp,
    a: &Integer,
    b: &Integer,
    budget: &mut Budget,
) -> Result<Value<E>, Fault> {
    let bits = a.bits() + b.bits();
    if bits > 1 << 14 {
        // The result, and the scratch space of a fast multiplication or division.
        budget.afford(bits as usize / 2)?;
        budget.check_soon();
    }
    let (a, b): (&IBig, &IBig) = (&a.0, &b.0);
    let result = match op {
        BinaryOp::Sum | BinaryOp::Plus => a + b,
        BinaryOp::Diff => a - b,
        // A huge product cannot be interrupted, so it is refused before it is started.
        BinaryOp::Prod if bits.saturating_sub(1) > budget.max_int_bits => {
            return Err(Fault::IntBits);
        }
        BinaryOp::Prod => a * b,
        BinaryOp::Div | BinaryOp::Mod if b.is_zero() => return Err(Fault::Division),
        BinaryOp::Div => a / b,
        BinaryOp::Mod => a % b,
        BinaryOp::LessThan => return Ok(Value::Bool(a < b)),
        BinaryOp::GreaterThan => return Ok(Value::Bool(a > b)),
        BinaryOp::Leq => return Ok(Value::Bool(a <= b)),
        BinaryOp::Geq => return Ok(Value::Bool(a >= b)),
        BinaryOp::Ne => return Ok(Value::Bool(a != b)),
        BinaryOp::Eq | BinaryOp::Equal => return Ok(Value::Bool(a == b)),
        BinaryOp::And | BinaryOp::Or | BinaryOp::Assign | BinaryOp::Cons | BinaryOp::Concat => {
            unreachable!("these do no arithmetic")
        }
    };
    let result = Integer(result);
    if result.bits() > 64 {
        budget.widest_integer_bits = budget.widest_integer_bits.max(result.bits());
    }
    checked_integer(result, budget)
}

/// The value of an integer literal or result, unless it is wider than the limit.
pub fn checked_integer<E: Clone>(n: Integer, budget: &Budget) -> Result<Value<E>, Fault> {
    if n.bits() > budget.max_int_bits { Err(Fault::IntBits) } else { Ok(Value::from_integer(n)) }
}

#[inline]
pub fn checked_word<E: Clone>(n: i64, budget: &Budget) -> Result<Value<E>, Fault> {
    if budget.max_int_bits >= 64 { Ok(Value::Int(n)) } else { checked_integer(n.into(), budget) }
}

/// What a `Den` gives when its name has no binding.
pub fn unbound<E>(den: NodeId, notation: Notation) -> Result<Value<E>, Fault> {
    match notation {
        Notation::Term => Ok(Value::Unbound(den)),
        Notation::Decl | Notation::Brace | Notation::Ocaml => Err(Fault::Unbound(den)),
    }
}

/// Whether an `if` or `while` with this guard takes its first branch.
#[inline]
pub fn guard<E: Clone>(value: &Value<E>, notation: Notation) -> Result<bool, Fault> {
    match (value, notation) {
        (Value::Bool(b), _) => Ok(*b),
        (Value::Int(n), Notation::Decl | Notation::Brace) => Ok(*n != 0),
        (Value::Big(_), Notation::Decl | Notation::Brace) => Ok(true),
        (_, Notation::Decl | Notation::Brace) => Err(value.mismatch(0, Wanted::IntOrBool)),
        (_, Notation::Term | Notation::Ocaml) => Err(value.mismatch(0, Wanted::Just(Kind::Bool))),
    }
}

/// Whether a `While` takes another turn.
pub fn loop_guard<E: Clone>(tree: &Tree, value: &Value<E>) -> Result<bool, Fault> {
    guard(value, if tree.is_ocaml() { Notation::Ocaml } else { Notation::Decl })
}

/// What a `While` gives.
pub fn after_loop<E>(tree: &Tree) -> Value<E> {
    if tree.is_ocaml() { Value::Unit } else { Value::Bool(false) }
}

/// The first and the last value of a `For`.
pub fn bounds<E: Clone>(operands: &[Value<E>]) -> Result<(i64, i64), Fault> {
    let bound = |at: u8| match &operands[usize::from(at)] {
        Value::Int(n) => Ok(*n),
        other => Err(other.mismatch(at, Wanted::Just(Kind::Int))),
    };
    Ok((bound(0)?, bound(1)?))
}

pub fn boolean<E: Clone>(value: &Value<E>, operand: u8) -> Result<bool, Fault> {
    match value {
        Value::Bool(b) => Ok(*b),
        _ => Err(value.mismatch(operand, Wanted::Just(Kind::Bool))),
    }
}

/// The parameters, body and environment of a function that takes this many arguments.
#[inline]
pub fn callee<E: Clone>(
    tree: &Tree,
    value: Value<E>,
    args: usize,
) -> Result<(Binders, NodeId, E), Fault> {
    match value {
        Value::Fun(fun, env) if let Node::Fun { params, body } = tree[fun] => {
            if params.len() != args {
                let (params, args) = (params.len() as u32, args as u32);
                return Err(Fault::Arity { params, args, gives_function: tree.is_fun(body) });
            }
            Ok((params, body, env))
        }
        _ => Err(value.mismatch(0, Wanted::Just(Kind::Function))),
    }
}

pub fn not_a_cell<E: Clone>(value: &Value<E>) -> Fault {
    value.mismatch(0, Wanted::Just(Kind::Cell))
}

/// A value as a phrase's result, or as what is printed.
pub fn result<E: Clone>(
    value: &Value<E>,
    tree: &Tree,
    budget: &mut Budget,
) -> Result<Answer, Fault> {
    value.check_bound()?;
    match value {
        Value::Compound(_) => budget.check_soon(),
        Value::Str(text) if text.unread_bytes() > 0 => budget.afford(2 * text.unread_bytes())?,
        _ => {}
    }
    let (answer, bytes) = value.answer_within(tree, budget.spare_memory())?;
    budget.note_passing(bytes);
    Ok(answer)
}

fn integer<E: Clone>(value: &Value<E>, operand: u8) -> Result<Cow<'_, Integer>, Fault> {
    match value {
        Value::Int(n) => Ok(Cow::Owned((*n).into())),
        Value::Big(big) => Ok(Cow::Borrowed(&big.integer)),
        _ => Err(value.mismatch(operand, Wanted::Just(Kind::Int))),
    }
}

/// Both operands as they print, joined.
fn join<E: Clone>(
    how: fn(&Rc<Text>, &Rc<Text>) -> Rc<Text>,
    a: &Value<E>,
    b: &Value<E>,
    tree: &Tree,
    budget: &mut Budget,
) -> Result<Value<E>, Fault> {
    let mut text = |value: &Value<E>| match value {
        Value::Str(text) => Ok(Rc::clone(text)),
        other => data::to_text(&result(other, tree, budget)?, budget),
    };
    let (a, b) = (text(a)?, text(b)?);
    // Reading it will take its length, and for a moment twice that.
    budget.afford((a.len() + b.len()).saturating_mul(2))?;
    Ok(Value::Str(how(&a, &b)))
}

/// Whether two booleans, strings or units are the same.
fn are_equal<E: Clone>(a: &Value<E>, b: &Value<E>, budget: &mut Budget) -> Result<bool, Fault> {
    match (a, b) {
        (Value::Bool(a), Value::Bool(b)) => Ok(a == b),
        (Value::Unit, Value::Unit) => Ok(true),
        (Value::Str(a), Value::Str(b)) => {
            if a.len() == b.len() && a.len() > 1 << 16 {
                budget.check_soon();
                budget.afford(a.unread_bytes() * 2 + b.unread_bytes() * 2)?;
            }
            Ok(a.len() == b.len() && a.text() == b.text())
        }
        (Value::Bool(_) | Value::Unit | Value::Str(_), _) => {
            Err(b.mismatch(1, Wanted::Just(a.kind())))
        }
        _ => Err(a.mismatch(0, Wanted::Comparable)),
    }
}
