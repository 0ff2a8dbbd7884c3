//! Makes the program's own text safe to put in assembly.

use unicode_normalization::UnicodeNormalization;

use crate::syntax::spelling::{clip, harmless};

const LONGEST_NAME: usize = 20;

/// `number`, and then as much of `name` as an assembler and a file system are sure to take.
/// The number alone keeps it apart from others, so the name may lose accents and other scripts.
pub fn tag(number: usize, name: &str) -> String {
    let letters = name.chars().take(LONGEST_NAME).nfd();
    let plain: String = letters.filter(|&c| c.is_ascii_alphanumeric() || c == '_').collect();
    if plain.is_empty() { number.to_string() } else { format!("{number}_{plain}") }
}

/// `text`, clipped, and without anything that an assembler or an editor takes for a line's end.
pub fn for_comment(text: &str, width: usize) -> String {
    harmless(&clip(text, width)).replace(['\u{2028}', '\u{2029}', '\u{FFFF}'], "\u{FFFD}")
}
