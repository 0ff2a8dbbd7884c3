//! What each of OCaml's primitives does, written once for all engines.
//!
//! A primitive is a row of the table in `syntax/tree/operator`, and an arm of [`apply`]. None calls
//! back into an engine.

mod call;
mod channels;
mod compare;
mod floats;
mod hash;
pub mod integers;
mod on_values;
mod sequences;

use std::cmp::Ordering;

use super::{Fault, Heap, Layout};
use crate::syntax::print::ocaml_literal;
use crate::syntax::{ConstructorId, Primitive, Tree};
pub use call::{Call, Given, Stop};
pub use channels::Channels;
pub use compare::is_same;
use compare::{Comparison, compare};
pub use hash::hash;
use integers::wrap;
pub use on_values::{Thrown, Values, on_values};

type Gives<C> = Result<Given<<C as Heap>::Value>, Stop>;

pub fn apply<C: Call>(primitive: Primitive, call: &mut C, tree: &Tree) -> Gives<C> {
    use Primitive as P;
    let float = |work: fn(f64) -> f64| Ok(Given::Float(work(call.float(0)?)));
    let floats = |work: fn(f64, f64) -> f64| Ok(Given::Float(work(call.float(0)?, call.float(1)?)));
    match primitive {
        P::Add
        | P::Sub
        | P::Mul
        | P::Div
        | P::Rem
        | P::Logand
        | P::Logor
        | P::Logxor
        | P::ShiftLeft
        | P::ShiftRight
        | P::ShiftRightLogical => {
            let result = integers::arithmetic(primitive, call.int(0)?, call.int(1)?);
            result.map(Given::Int).ok_or(Stop::Exception(ConstructorId::DIVISION_BY_ZERO, None))
        }
        P::Neg => Ok(Given::Int(wrap(call.int(0)?.wrapping_neg()))),

        P::Equal | P::EqualInt | P::EqualFloat => {
            test(call, tree, |it| it == Some(Ordering::Equal))
        }
        P::NotEqual | P::NotEqualInt | P::NotEqualFloat => {
            test(call, tree, |it| it != Some(Ordering::Equal))
        }
        P::Less | P::LessInt | P::LessFloat => {
            test(call, tree, |it| it.is_some_and(Ordering::is_lt))
        }
        P::Greater | P::GreaterInt | P::GreaterFloat => {
            test(call, tree, |it| it.is_some_and(Ordering::is_gt))
        }
        P::LessEqual | P::LessEqualInt | P::LessEqualFloat => {
            test(call, tree, |it| it.is_some_and(Ordering::is_le))
        }
        P::GreaterEqual | P::GreaterEqualInt | P::GreaterEqualFloat => {
            test(call, tree, |it| it.is_some_and(Ordering::is_ge))
        }
        P::Compare | P::CompareInt | P::CompareFloat => Ok(Given::Int(
            compare(call, tree, Comparison::Total)?.map_or(0, |ordering| ordering as i64),
        )),
        P::Same => Ok(Given::Bool(is_same(call, &call.operand(0), &call.operand(1)))),
        P::NotSame => Ok(Given::Bool(!is_same(call, &call.operand(0), &call.operand(1)))),
        P::Hash => Ok(Given::Int(hash(call, &call.operand(0)))),

        P::Not => Ok(Given::Bool(!call.boolean(0)?)),
        P::Ref => Ok(Given::Value(call.new_cell()?)),
        P::Deref => Ok(Given::Value(call.content(0)?)),
        P::Assign => Ok(call.assign().map(|()| Given::Unit)?),
        P::Raise => Err(Stop::Raise),
        P::ExceptionText => Ok(Given::Bytes(exception_text(call, &call.operand(0), tree))),

        P::Fadd => floats(|a, b| a + b),
        P::Fsub => floats(|a, b| a - b),
        P::Fmul => floats(|a, b| a * b),
        P::Fdiv => floats(|a, b| a / b),
        P::Fpow => floats(f64::powf),
        P::Frem => floats(|a, b| a % b),
        P::Atan2 => floats(f64::atan2),
        P::Hypot => floats(f64::hypot),
        P::Copysign => floats(f64::copysign),
        P::Fneg => float(|a| -a),
        P::Fabs => float(f64::abs),
        P::Sqrt => float(f64::sqrt),
        P::Cbrt => float(f64::cbrt),
        P::Exp => float(f64::exp),
        P::Expm1 => float(f64::exp_m1),
        P::Log => float(f64::ln),
        P::Log10 => float(f64::log10),
        P::Log2 => float(f64::log2),
        P::Log1p => float(f64::ln_1p),
        P::Sin => float(f64::sin),
        P::Cos => float(f64::cos),
        P::Tan => float(f64::tan),
        P::Asin => float(f64::asin),
        P::Acos => float(f64::acos),
        P::Atan => float(f64::atan),
        P::Sinh => float(f64::sinh),
        P::Cosh => float(f64::cosh),
        P::Tanh => float(f64::tanh),
        P::Ceil => float(f64::ceil),
        P::Floor => float(f64::floor),
        P::Round => float(f64::round),
        P::Trunc => float(f64::trunc),
        P::Ldexp => Ok(Given::Float(floats::ldexp(call.float(0)?, call.int(1)?))),
        P::FloatExponent => Ok(Given::Int(floats::exponent(call.float(0)?))),
        P::FloatOfInt => Ok(Given::Float(call.int(0)? as f64)),
        P::IntOfFloat => Ok(Given::Int(integers::of_float(call.float(0)?))),
        P::FormatFloat => floats::format(call),
        P::FloatOfString => floats::parse(call),

        P::StringOfInt => Ok(Given::Bytes(call.int(0)?.to_string().into())),
        P::CharCode => Ok(Given::Int(call.character(0)?.into())),
        P::CharOfCode => Ok(Given::Char(call.int(0)? as u8)),
        P::StringMake => sequences::string_make(call),
        P::StringLength => Ok(Given::Int(call.string_length(0)? as i64)),
        P::StringGet => sequences::string_get(call),
        P::StringSet => sequences::string_set(call),
        P::StringSub => sequences::string_sub(call),
        P::StringAppend => sequences::string_append(call),
        P::StringBlit => sequences::string_blit(call),
        P::ArrayMake => sequences::array_make(call),
        P::ArrayLength => Ok(Given::Int(call.array_length(0)? as i64)),
        P::ArrayGet => sequences::array_get(call),
        P::ArraySet => sequences::array_set(call),
        P::ArraySub => sequences::array_sub(call),
        P::ArrayAppend => sequences::array_append(call),
        P::ArrayBlit => sequences::array_blit(call),

        P::Write => channels::write(call),
        P::Flush => channels::flush(call),
        P::Read => channels::read(call),
        P::Close => channels::close(call),
        P::OpenFile => channels::open(call),
        P::Arguments => Ok(Given::Strings(call.world().0.arguments())),
        P::Clock => Ok(Given::Float(call.world().0.clock())),
        P::Seed => Ok(Given::Int(wrap(call.world().0.seed() as i64))),
        P::Exit => Err(Fault::Exit(call.int(0)? as i32).into()),
    }
}

/// `None` stands for two values that a NaN leaves unordered.
fn test<C: Call>(call: &mut C, tree: &Tree, holds: impl Fn(Option<Ordering>) -> bool) -> Gives<C> {
    Ok(Given::Bool(holds(compare(call, tree, Comparison::Partial)?)))
}

fn invalid_argument(text: &str) -> Stop {
    Stop::Exception(ConstructorId::INVALID_ARGUMENT, Some(text.into()))
}

/// `Name(1, "x", _)`, as `Printexc.to_string` writes an exception of which it knows nothing.
pub fn exception_text<H: Heap>(heap: &H, exception: &H::Value, tree: &Tree) -> Vec<u8> {
    let Layout::Exception { constructor, size } = heap.layout(exception) else {
        return b"_".into();
    };
    let size = size - usize::from(tree[constructor].is_stamped);
    let mut text = tree[constructor].name.as_bytes().to_vec();
    for index in 0..size {
        text.extend(if index == 0 { "(" } else { ", " }.bytes());
        let part = heap.field(exception, index);
        let shown = match heap.layout(&part) {
            Layout::Immediate(n) => n.to_string(),
            Layout::Float(x) => floats::to_text(x),
            Layout::Bytes => heap.with_bytes(&part, |bytes| {
                let mut quoted = String::from('"');
                bytes.iter().for_each(|&byte| ocaml_literal::escape(byte, b'"', &mut quoted));
                quoted + "\""
            }),
            Layout::Block { .. } | Layout::Exception { .. } | Layout::Function => "_".to_owned(),
        };
        text.extend(shown.bytes());
    }
    text.extend((size > 0).then_some(b')'));
    text
}
