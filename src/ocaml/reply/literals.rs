//! Floats and strings, as the toplevel writes them.

use crate::syntax::print::ocaml_literal;

/// With 12, 15 or 18 digits: the first of these that reads back to the same float.
pub fn float(value: f64) -> String {
    if !value.is_finite() {
        return ocaml_literal::float(value);
    }
    let exact = [12, 15]
        .map(|digits| general(value, digits))
        .into_iter()
        .find(|text| text.parse() == Ok(value));
    let text = exact.unwrap_or_else(|| general(value, 18));
    if text.contains(['.', 'e']) { text } else { text + "." }
}

/// C's `%.*g`.
fn general(value: f64, digits: usize) -> String {
    let trimmed = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
            .to_owned()
    };
    let scientific = format!("{value:.*e}", digits - 1);
    let (mantissa, exponent) = scientific.split_once('e').expect("it has an exponent");
    let exponent: i32 = exponent.parse().expect("it is a number");
    if (-4..digits as i32).contains(&exponent) {
        trimmed(&format!("{value:.*}", (digits as i32 - 1 - exponent) as usize))
    } else {
        format!("{}e{exponent:+03}", trimmed(mantissa))
    }
}

/// At most `most` of its bytes. Those above ASCII stay as they are if `keeps_high_bytes`.
pub fn string(bytes: &[u8], most: usize, keeps_high_bytes: bool) -> Vec<u8> {
    let (mut text, mut escaped) = (vec![b'"'], String::new());
    for &byte in &bytes[..bytes.len().min(most)] {
        if byte >= 0x80 && keeps_high_bytes {
            text.push(byte);
        } else {
            escaped.clear();
            ocaml_literal::escape(byte, b'"', &mut escaped);
            text.extend(escaped.bytes());
        }
    }
    text.push(b'"');
    if bytes.len() > most {
        text.extend(format!("... (* string length {}; truncated *)", bytes.len()).bytes());
    }
    text
}
