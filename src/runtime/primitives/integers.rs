//! OCaml's integers, which wrap at 63 bits.

use crate::syntax::Primitive;

#[inline(always)]
pub fn wrap(n: i64) -> i64 {
    (n << 1) >> 1
}

/// `None` for a divisor of zero, or a primitive that is not arithmetic on two integers.
#[inline(always)]
pub fn arithmetic(primitive: Primitive, a: i64, b: i64) -> Option<i64> {
    // OCaml leaves wider shifts unspecified. Its processors take the count's low six bits.
    let count = b as u32;
    Some(wrap(match primitive {
        Primitive::Add => a.wrapping_add(b),
        Primitive::Sub => a.wrapping_sub(b),
        Primitive::Mul => a.wrapping_mul(b),
        Primitive::Div => a.checked_div(b)?,
        Primitive::Rem => a.checked_rem(b)?,
        Primitive::Logand => a & b,
        Primitive::Logor => a | b,
        Primitive::Logxor => a ^ b,
        Primitive::ShiftLeft => a.wrapping_shl(count),
        Primitive::ShiftRight => a.wrapping_shr(count),
        Primitive::ShiftRightLogical => (a & i64::MAX).wrapping_shr(count),
        _ => return None,
    }))
}

/// What does not fit a word gives 0, as it does in OCaml on x86-64.
#[inline]
pub fn of_float(x: f64) -> i64 {
    if x.abs() < -(i64::MIN as f64) { wrap(x as i64) } else { 0 }
}
