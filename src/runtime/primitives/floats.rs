//! The primitives that take floats apart, write them and read them.

use super::{Call, Given, Gives, Stop};
use crate::syntax::ConstructorId;

/// No float has more digits than this that are not zeros.
const MAX_DIGITS: usize = 1100;
const FRACTION_BITS: u32 = 52;

/// `x` times 2 to the power `n`, rounded once.
pub fn ldexp(mut x: f64, n: i64) -> f64 {
    let power = |n: i64| f64::from_bits(((n + 1023) as u64) << FRACTION_BITS);
    let mut n = n.clamp(-2200, 2200);
    while !(-1022..=1023).contains(&n) {
        // Going down, this stops short of the floats that have fewer digits.
        let part = if n > 0 { 1023 } else { -969 };
        (x, n) = (x * power(part), n - part);
    }
    x * power(n)
}

/// The `n` for which `x` is 2 to the power `n` times a number from 0.5 up to 1.
pub fn exponent(x: f64) -> i64 {
    match (x.to_bits() >> FRACTION_BITS & 0x7FF) as i64 {
        _ if x == 0.0 || !x.is_finite() => 0,
        0 => exponent(ldexp(x, 64)) - 64,
        biased => biased - 1022,
    }
}

/// A negative precision is the default: 6, or for `%h` as many digits as there are.
pub fn format<C: Call>(call: &mut C) -> Gives<C> {
    let (letter, precision, x) = (call.character(0)?, call.int(1)?, call.float(2)?);
    let precision = (precision >= 0).then(|| usize::try_from(precision).unwrap_or(usize::MAX));
    call.afford(precision.unwrap_or(0).saturating_mul(3))?;
    let (size, digits) = (x.abs(), precision.unwrap_or(6));
    let mut text = match letter.to_ascii_lowercase() {
        _ if x.is_nan() => "nan".to_owned(),
        b'h' if x.is_infinite() => "infinity".to_owned(),
        _ if x.is_infinite() => "inf".to_owned(),
        b'e' => scientific(size, digits),
        b'g' => general(size, digits),
        b'h' => hexadecimal(size, precision),
        _ => format!("{size:.*}", digits.min(MAX_DIGITS)) + &zeros(digits, MAX_DIGITS),
    };
    if letter.is_ascii_uppercase() {
        text.make_ascii_uppercase();
    }
    Ok(Given::Bytes(format!("{}{text}", if x.is_sign_negative() { "-" } else { "" }).into()))
}

/// As `string_of_float`.
pub fn to_text(x: f64) -> String {
    let sign = if x.is_sign_negative() { "-" } else { "" };
    let digits =
        if x.is_finite() { general(x.abs(), 12) } else { x.abs().to_string().to_lowercase() };
    let point = if digits.bytes().all(|byte| byte.is_ascii_digit()) { "." } else { "" };
    format!("{sign}{digits}{point}")
}

fn zeros(wanted: usize, written: usize) -> String {
    "0".repeat(wanted.saturating_sub(written))
}

fn scientific(size: f64, digits: usize) -> String {
    let (mantissa, power) = mantissa_and_power(size, digits);
    format!("{mantissa}{}e{power:+03}", zeros(digits, MAX_DIGITS))
}

fn mantissa_and_power(size: f64, digits: usize) -> (String, i64) {
    let text = format!("{size:.*e}", digits.min(MAX_DIGITS));
    let (mantissa, power) = text.split_once('e').unwrap_or((&text, "0"));
    (mantissa.to_owned(), power.parse().unwrap_or(0))
}

fn general(size: f64, digits: usize) -> String {
    let trimmed = |text: &str| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => text.to_owned(),
    };
    let digits = digits.clamp(1, MAX_DIGITS);
    match mantissa_and_power(size, digits - 1) {
        (_, power) if (-4..digits as i64).contains(&power) => {
            trimmed(&format!("{size:.*}", (digits as i64 - 1 - power) as usize))
        }
        (mantissa, power) => format!("{}e{power:+03}", trimmed(&mantissa)),
    }
}

fn hexadecimal(size: f64, precision: Option<usize>) -> String {
    const ALL: usize = FRACTION_BITS as usize / 4;
    let fraction = size.to_bits() & ((1 << FRACTION_BITS) - 1);
    let (mut mantissa, power) = match (size.to_bits() >> FRACTION_BITS) as i64 {
        0 => (fraction, if fraction == 0 { 0 } else { -1022 }),
        biased => (fraction | 1 << FRACTION_BITS, biased - 1023),
    };
    if let Some(kept @ ..ALL) = precision {
        // To the nearest, and to even in a tie.
        let unit = 1u64 << (4 * (ALL - kept));
        mantissa = (mantissa + unit / 2 - 1 + (mantissa / unit) % 2) / unit * unit;
    }
    let all = format!("{mantissa:014x}");
    let digits = match precision {
        Some(kept) => all[1..=kept.min(ALL)].to_owned() + &zeros(kept, ALL),
        None => all[1..].trim_end_matches('0').to_owned(),
    };
    format!("0x{}{}{digits}p{power:+}", &all[..1], if digits.is_empty() { "" } else { "." })
}

pub fn parse<C: Call>(call: &mut C) -> Gives<C> {
    call.afford(2 * call.string_length(0)?)?;
    let parsed = call.with_bytes(&call.operand(0), |bytes| {
        let text = str::from_utf8(bytes).ok()?.replace('_', "").to_ascii_lowercase();
        let text = text.trim_ascii_start();
        match text.strip_prefix(['-', '+']).unwrap_or(text).strip_prefix("0x") {
            Some(digits) if text.starts_with('-') => parse_hexadecimal(digits).map(|x| -x),
            Some(digits) => parse_hexadecimal(digits),
            None => text.parse().ok(),
        }
    });
    let failure = || Stop::Exception(ConstructorId::FAILURE, Some(b"float_of_string".into()));
    parsed.map(Given::Float).ok_or_else(failure)
}

fn parse_hexadecimal(text: &str) -> Option<f64> {
    let (digits, power) = text.split_once('p').unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let mut power = i64::from(power.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut mantissa = (whole.len() + fraction.len() > 0).then_some(0u64)?;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits that do not fit can only break a tie.
            (mantissa, power) = (mantissa | u64::from(digit != 0), power + 4);
        }
    }
    Some(ldexp(mantissa as f64, power))
}
