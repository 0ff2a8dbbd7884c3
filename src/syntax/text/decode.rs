//! Turns a file as it was saved into the text that its author sees.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// How much of a file is looked at to tell text from anything else.
const SAMPLE: usize = 4096;

/// Decodes UTF-8, UTF-16 or Windows-1252. The error completes "cannot read the file: …".
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, &'static str> {
    const BINARY: &str = "it is a binary file, not text";
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is in UTF-32; save it as UTF-8");
    }
    let (encoding, mark) = encoding_and_mark(bytes);
    let body = &bytes[mark..];
    let text = match encoding.decode_without_bom_handling_and_without_replacement(body) {
        Some(text) => text,
        None if encoding == UTF_8 => Cow::Owned(decode_mixed(body)),
        None => return Err("it starts as UTF-16 but is cut short or damaged"),
    };
    if looks_binary(&text) { Err(BINARY) } else { Ok(text) }
}

pub fn is_utf16(bytes: &[u8]) -> bool {
    encoding_and_mark(bytes).0 != UTF_8
}

/// The encoding, and the length of the mark that names it.
fn encoding_and_mark(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0))
}

/// Whether a text that begins so cannot be cut into lines at the byte `\n`.
pub fn may_be_utf16(start: &[u8]) -> bool {
    matches!(start, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, ..] | [_, 0, ..])
}

/// A program is mostly ASCII, so in UTF-16 most of its high bytes are zero.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let units = || bytes[..bytes.len().min(SAMPLE)].chunks_exact(2);
    let mostly_ascii = |high: usize| {
        2 * units().filter(|unit| unit[high] == 0 && unit[1 - high] != 0).count() > units().len()
    };
    match () {
        () if !bytes.len().is_multiple_of(2) => UTF_8,
        () if mostly_ascii(1) => UTF_16LE,
        () if mostly_ascii(0) => UTF_16BE,
        () => UTF_8,
    }
}

/// Takes what is not UTF-8 as Windows-1252, line by line, since people paste one into the other.
fn decode_mixed(bytes: &[u8]) -> String {
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r');
    lines
        .map(|line| match str::from_utf8(line) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(line).0,
        })
        .collect()
}

fn looks_binary(text: &str) -> bool {
    let sample = || text.chars().take(SAMPLE);
    let controls = sample().filter(|c| c.is_control() && !c.is_whitespace()).count();
    sample().any(|c| c == '\0') || (controls > 16 && controls * 16 > sample().count())
}

/// Makes every line end `\n`, removes what has no width, and composes accents.
///
/// What is visible stays, so lines and columns are those that an editor shows.
pub fn clean(text: &str) -> String {
    // DOS editors end a file with Ctrl-Z.
    let text = text.trim_end_matches('\u{1A}').replace("\r\n", "\n").replace('\r', "\n");
    if text.is_ascii() {
        return text;
    }
    let visible = text.chars().filter_map(|c| match c {
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => None,
        other => Some(other),
    });
    visible.nfc().collect()
}
