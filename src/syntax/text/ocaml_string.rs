//! The strings of term notation, in both directions. They follow OCaml's lexer.
//!
//! An OCaml string is bytes. Those that are UTF-8 become their characters, so `"\195\169"` is
//! `"é"`. Any other byte becomes a private-use character, so different strings stay different.

use super::comment::{quoted_string_length, quoted_string_tag};
use super::decode::clean;
use super::scan::{self, Scanner, Unclosed, plain_name};
use super::spelling::{harmless, quoted};
use super::string::Fault;

/// The character that stands for the byte 0.
const STAND_INS: u32 = 0xF700;

/// What becomes of the look-alikes that slides put in place of ASCII.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LookAlikes {
    Kept,
    /// As in any other name.
    Replaced,
}

pub fn opens(text: &str) -> bool {
    text.starts_with(scan::opens_string) || quoted_string_tag(text.as_bytes()).is_some()
}

/// Reads a string from its opening, and gives its content. After a bad escape it reads to the end.
pub fn read(scanner: &mut Scanner, look_alikes: LookAlikes) -> Result<String, Fault> {
    let (start, whole) = (scanner.offset(), scanner.rest());
    let unclosed = || Fault::Unclosed(Unclosed(start));
    if let Some(tag) = quoted_string_tag(whole.as_bytes()) {
        let length = quoted_string_length(whole.as_bytes(), tag).ok_or_else(unclosed)?;
        scanner.go_to(start + length);
        return Ok(whole[tag.len() + 2..length - tag.len() - 2].to_owned());
    }
    let opening = scanner.bump();
    let (mut bytes, mut is_word, mut bad_escape) = (Vec::new(), true, None);
    loop {
        let (at, rest) = (scanner.offset(), scanner.rest());
        let c = scanner.bump().ok_or_else(unclosed)?;
        let closes = match opening {
            Some('‘') => c == '\'' && scanner.peek() != Some('\''),
            // Editors often curl one quote of a pair and not the other.
            Some('"') => c == '"' || (c == '”' && is_word),
            _ => matches!(c, '"' | '”' | '“' | '»'),
        };
        if closes {
            return bad_escape.map_or_else(|| Ok(text_of(&bytes)), Err);
        }
        is_word &= scan::continues_word(c);
        let written = &rest[..scanner.offset() - at];
        match c {
            '\\' if scanner.eat('”') => bytes.extend("”".bytes()),
            '\\' => {
                let read = escape(scanner.rest().as_bytes(), &mut bytes);
                scanner.go_to(scanner.offset() + read.unwrap_or_else(|length| length));
                if read.is_err() {
                    bad_escape.get_or_insert(Fault::Escape(at..scanner.offset()));
                }
            }
            _ if look_alikes == LookAlikes::Kept => bytes.extend(written.bytes()),
            _ => bytes.extend(plain_name(written).bytes()),
        }
    }
}

/// Adds the bytes of the escape that follows a backslash, and gives its length.
///
/// An escape for a number that is no byte or no character is an error, of that length. One that
/// OCaml does not know has no length: it only warns of that, and keeps the backslash.
pub fn escape(rest: &[u8], bytes: &mut Vec<u8>) -> Result<usize, usize> {
    let number = |digits: &[u8], radix: u32| {
        let add = |sum: u32, &digit: &u8| {
            Some(sum.saturating_mul(radix).saturating_add(char::from(digit).to_digit(radix)?))
        };
        digits.iter().try_fold(0, add)
    };
    for (mark, count, radix) in [("", 3, 10), ("x", 2, 16), ("o", 3, 8)] {
        let digits = rest.strip_prefix(mark.as_bytes()).and_then(|after| after.get(..count));
        if let Some(byte) = digits.and_then(|digits| number(digits, radix)) {
            bytes.push(u8::try_from(byte).map_err(|_| mark.len() + count)?);
            return Ok(mark.len() + count);
        }
    }
    let run = |from: usize, wanted: fn(&u8) -> bool| {
        from + rest[from..].iter().take_while(|&byte| wanted(byte)).count()
    };
    let (byte, length) = match rest {
        [b'u', b'{', ..]
            if let end @ 3.. = run(2, u8::is_ascii_hexdigit)
                && rest.get(end) == Some(&b'}') =>
        {
            let c = number(&rest[2..end], 16).filter(|_| end <= 8).and_then(char::from_u32);
            bytes.extend(c.ok_or(end + 1)?.encode_utf8(&mut [0; 4]).bytes());
            return Ok(end + 1);
        }
        _ if let end = run(0, |&byte| byte == b'\r')
            && rest.get(end) == Some(&b'\n') =>
        {
            return Ok(run(end + 1, |byte| b" \t".contains(byte)));
        }
        [b'n', ..] => (b'\n', 1),
        [b't', ..] => (b'\t', 1),
        [b'b', ..] => (8, 1),
        [b'r', ..] => (b'\r', 1),
        &[byte @ (b'\\' | b'"' | b'\'' | b' '), ..] => (byte, 1),
        _ => (b'\\', 0),
    };
    bytes.push(byte);
    Ok(length)
}

/// What to say of a faulty `escape`, backslash and all: the message and the help.
pub fn escape_fault(escape: &str) -> (String, &'static str) {
    match escape.starts_with("\\u{") && escape.ends_with('}') {
        true => (format!("{} is no character", quoted(escape)), NO_CHARACTER),
        false => (format!("{} is no escape", quoted(escape)), "a byte is a number up to 255"),
    }
}

const NO_CHARACTER: &str = "a character's number is at most 10ffff, and not from d800 to dfff, which \
    are the halves of UTF-16's pairs; write the whole number, as in `\\u{1f600}`";

fn text_of(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        let stand_in = |&byte: &u8| char::from_u32(STAND_INS + u32::from(byte));
        text.extend(chunk.invalid().iter().filter_map(stand_in));
    }
    text
}

/// Mends the `text` in which two strings have been joined at the offset `seam`. The last bytes of one
/// and the first of the other may together be a character.
pub fn mend_seam(text: &mut String, seam: usize) {
    const LONGEST_PART: usize = 3;
    let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
        chars.take(LONGEST_PART).take_while(|&c| byte_of(c).is_some()).map(char::len_utf8).sum()
    };
    let (before, after) = text.split_at(seam);
    let (before, after) = (length(&mut before.chars().rev()), length(&mut after.chars()));
    if before > 0 && after > 0 {
        let around = seam - before..seam + after;
        let bytes: Vec<u8> = text[around.clone()].chars().filter_map(byte_of).collect();
        text.replace_range(around, &text_of(&bytes));
    }
}

/// The byte that `c` stands in for, if any.
pub fn byte_of(c: char) -> Option<u8> {
    u8::try_from((c as u32).checked_sub(STAND_INS)?).ok().filter(|byte| !byte.is_ascii())
}

/// A string in quotes, which [`read`] gives back.
pub fn quote(content: &str) -> String {
    // The reader tidies look-alikes and what is invisible, but leaves their escapes as they are.
    let is_safe = content.is_ascii()
        || [&*plain_name(content), &clean(content), &harmless(content)] == [content; 3];
    let (mut text, mut chars) = (String::from('"'), content.chars().peekable());
    while let Some(c) = chars.next() {
        // Two such bytes in a row might be read back as one character.
        let lone_byte = byte_of(c).filter(|_| chars.peek().copied().and_then(byte_of).is_none());
        match c {
            '"' | '\\' | '”' => text.extend(['\\', c]),
            _ if c.is_ascii_control() => text += &format!("\\{:03}", c as u32),
            _ if let Some(byte) = lone_byte => text += &format!("\\{byte}"),
            _ if is_safe || c.is_ascii() => text.push(c),
            _ => text.extend(c.escape_unicode()),
        }
    }
    text + "\""
}
