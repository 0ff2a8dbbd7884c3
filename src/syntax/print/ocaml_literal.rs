//! OCaml's literals, as traces and messages show them.

/// The shortest digits that read back to the same float.
pub fn float(value: f64) -> String {
    match value {
        f64::INFINITY => "infinity".to_owned(),
        f64::NEG_INFINITY => "neg_infinity".to_owned(),
        _ if value.is_nan() => "nan".to_owned(),
        _ => {
            let digits = format!("{value:?}");
            digits.strip_suffix(".0").map_or_else(|| digits.clone(), |whole| format!("{whole}."))
        }
    }
}

pub fn character(byte: u8) -> String {
    let mut text = String::from('\'');
    escape(byte, b'\'', &mut text);
    text + "'"
}

/// The first `most` bytes. Those that are UTF-8 and no control characters show as themselves.
pub fn string(bytes: &[u8], most: usize) -> String {
    let mut text = String::from('"');
    for chunk in bytes[..bytes.len().min(most)].utf8_chunks() {
        for c in chunk.valid().chars() {
            match c.is_ascii() || c.is_control() {
                true => c.to_string().bytes().for_each(|byte| escape(byte, b'"', &mut text)),
                false => text.push(c),
            }
        }
        chunk.invalid().iter().for_each(|&byte| escape(byte, b'"', &mut text));
    }
    text + if bytes.len() > most { "…\"" } else { "\"" }
}

/// One byte as it stands between two of `quote`.
pub fn escape(byte: u8, quote: u8, text: &mut String) {
    match byte {
        b'\n' => *text += "\\n",
        b'\t' => *text += "\\t",
        b'\r' => *text += "\\r",
        8 => *text += "\\b",
        _ if byte == quote || byte == b'\\' => text.extend(['\\', byte.into()]),
        b' '..=b'~' => text.push(byte.into()),
        _ => *text += &format!("\\{byte:03}"),
    }
}
