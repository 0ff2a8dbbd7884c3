//! How far a `(* *)` comment reaches, which each notation decides in its own way.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comments {
    /// A `*)` within a string does not close the comment, as in OCaml.
    Ocaml,
    /// As `Ocaml`, but the quote in `5"` may stand for inches.
    Term,
    Plain,
    /// `(*` opens one only before a blank or `*`, so that `(*c)` reads a cell.
    Spaced,
}

impl Comments {
    pub fn open(self, text: &[u8]) -> bool {
        let Some(rest) = text.strip_prefix(b"(*") else { return false };
        let next = || rest[..rest.len().min(4)].utf8_chunks().next()?.valid().chars().next();
        self != Comments::Spaced || next().is_none_or(|c| c == '*' || c.is_whitespace())
    }

    /// The length of the comment that `text` begins with, if it is closed.
    pub fn length(self, text: &[u8]) -> Option<usize> {
        let (mut at, mut depth) = (0, 0usize);
        loop {
            at += match &text[at..] {
                [] => return None,
                rest if self.open(rest) => {
                    depth += 1;
                    2
                }
                [b'*', b')', ..] if depth == 1 => return Some(at + 2),
                [b'*', b')', ..] => {
                    depth -= 1;
                    2
                }
                rest if self == Comments::Ocaml => piece_length(rest, false)?,
                rest if self == Comments::Term => {
                    piece_length(rest, text[at - 1].is_ascii_digit())?
                }
                _ => 1,
            };
        }
    }
}

/// The length of the string, character or word that `text` begins with, within a comment.
fn piece_length(text: &[u8], may_be_inches: bool) -> Option<usize> {
    match text {
        [b'"', ..] => {
            let string = &text[..string_length(text)?];
            // In `5"` the quote stands for inches, unless another closes it within the comment.
            let is_inches = may_be_inches && string.windows(2).any(|pair| pair == b"*)");
            Some(if is_inches { 1 } else { string.len() })
        }
        [b'{', ..] if let Some(tag) = quoted_string_tag(text) => quoted_string_length(text, tag),
        [b'\'', b'\'', ..] => Some(2),
        [b'\'', ..] => character_length(text).or(Some(1)),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => {
            let in_word = |byte: &&u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte);
            Some(text.iter().take_while(in_word).count())
        }
        _ => Some(1),
    }
}

pub fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of the OCaml character that `text` begins with, such as `'a'` or `'\x41'`.
pub fn character_length(text: &[u8]) -> Option<usize> {
    match text {
        [b'\'', b'\\', b'\\' | b'"' | b'\'' | b'n' | b't' | b'b' | b'r' | b' ', b'\'', ..] => {
            Some(4)
        }
        [b'\'', b'\\', b'0'..=b'9' | b'x', a, b, b'\'', ..] => {
            (a.is_ascii_hexdigit() && b.is_ascii_hexdigit()).then_some(6)
        }
        [b'\'', b'\\', b'o', b'0'..=b'3', b'0'..=b'7', b'0'..=b'7', b'\'', ..] => Some(7),
        [b'\'', only, b'\'', ..] if !b"\\'".contains(only) => Some(3),
        _ => None,
    }
}

/// The `tag` of OCaml's `{tag|…|tag}`, if `text` begins with such a string. It may be empty.
pub fn quoted_string_tag(text: &[u8]) -> Option<&[u8]> {
    let rest = text.strip_prefix(b"{")?;
    let length = rest.iter().position(|&byte| !byte.is_ascii_lowercase() && byte != b'_')?;
    (rest[length] == b'|').then(|| &rest[..length])
}

pub fn quoted_string_length(text: &[u8], tag: &[u8]) -> Option<usize> {
    let bracket = tag.len() + 2;
    let closes = |window: &[u8]| matches!(window, [b'|', inside @ .., b'}'] if inside == tag);
    Some(text[bracket..].windows(bracket).position(closes)? + 2 * bracket)
}
