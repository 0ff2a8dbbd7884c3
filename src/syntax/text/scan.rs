//! The characters of a text: blanks, comments and words.
//!
//! Slides and word processors swap ASCII for look-alikes. They are swapped back here, one
//! character at a time, so that spans still point into the text as it was written.

use std::borrow::Cow;

use unicode_ident::{is_xid_continue, is_xid_start};
use unicode_normalization::UnicodeNormalization;

use super::comment::Comments;

#[derive(Clone)]
pub struct Scanner<'s> {
    text: &'s str,
    offset: usize,
    comments: Comments,
}

/// A comment or string that is never closed, and where it opens.
pub struct Unclosed(pub usize);

impl<'s> Scanner<'s> {
    /// A scanner of term notation.
    pub fn new(text: &'s str) -> Self {
        let mut scanner = Scanner { text, offset: 0, comments: Comments::Term };
        if text.starts_with("#!") {
            scanner.skip_line();
        }
        scanner
    }

    /// A scanner of decl notation, whose comments hold no strings.
    pub fn without_strings(text: &'s str) -> Self {
        Scanner { comments: Comments::Plain, ..Scanner::new(text) }
    }

    /// A scanner of brace notation.
    pub fn with_spaced_comments(text: &'s str) -> Self {
        Scanner { comments: Comments::Spaced, ..Scanner::new(text) }
    }

    /// A scanner of OCaml notation, in which `//` and `/*` are operators.
    pub fn of_ocaml(text: &'s str) -> Self {
        Scanner { comments: Comments::Ocaml, ..Scanner::new(text) }
    }

    pub fn go_to(&mut self, offset: usize) {
        self.offset = offset;
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn rest(&self) -> &'s str {
        &self.text[self.offset..]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next().map(plain)
    }

    pub fn bump(&mut self) -> Option<char> {
        let c = self.rest().chars().next()?;
        self.offset += c.len_utf8();
        Some(plain(c))
    }

    pub fn eat(&mut self, expected: char) -> bool {
        let found = self.peek() == Some(expected);
        if found {
            self.bump();
        }
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'s str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(plain(c))).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    pub fn skip_line(&mut self) {
        self.take_while(|c| c != '\n');
        self.bump();
    }

    pub fn skip_blanks_and_comments(&mut self) -> Result<(), Unclosed> {
        loop {
            self.take_while(char::is_whitespace);
            let rest = self.rest();
            let length = match rest.as_bytes() {
                bytes if self.comments.open(bytes) => self.nested_comment_length(),
                _ if self.comments == Comments::Ocaml => return Ok(()),
                [b'/', b'*', ..] => rest[2..].find("*/").map(|inside| inside + 4),
                [b'/', b'/', ..] => rest.find('\n').or(Some(rest.len())),
                _ => return Ok(()),
            };
            self.offset += length.ok_or(Unclosed(self.offset))?;
        }
    }

    fn nested_comment_length(&mut self) -> Option<usize> {
        let length = self.comments.length(self.rest().as_bytes());
        if length.is_some() || self.comments != Comments::Term {
            return length;
        }
        // OCaml would refuse this text. One stray quote shows that its comments hold no strings.
        self.comments = Comments::Plain;
        self.comments.length(self.rest().as_bytes())
    }

    pub fn word(&mut self) -> Cow<'s, str> {
        plain_name(self.take_while(continues_word))
    }

    /// Every word outside comments and strings that is no `#label`, whatever lies between.
    pub fn words(mut self) -> impl Iterator<Item = Cow<'s, str>> {
        let mut in_string = false;
        std::iter::from_fn(move || {
            loop {
                if !in_string {
                    self.skip_blanks_and_comments().ok()?;
                }
                if starts_word(self.peek()?) && !in_string {
                    return Some(self.word());
                }
                match self.bump()? {
                    '"' | '“' | '”' => in_string = !in_string,
                    '\'' if !in_string && self.rest().starts_with("\"'") => self.offset += 2,
                    '\\' => drop(self.bump()),
                    '#' if !in_string => drop(self.word()),
                    _ => {}
                }
            }
        })
    }
}

pub fn starts_word(c: char) -> bool {
    is_xid_start(c) || c == '_'
}

pub fn continues_word(c: char) -> bool {
    is_xid_continue(c) || c == '\''
}

pub fn opens_string(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„' | '«' | '‘')
}

/// The ASCII character that `c` stands for, or `c`.
fn plain(c: char) -> char {
    match c {
        '\0'..='\x7F' => c,
        '−' | '‐' | '‑' | '‒' | '–' | '—' => '-',
        '×' | '∗' | '⋅' => '*',
        '÷' => '/',
        '’' | '′' => '\'',
        '∼' | '˜' => '~',
        other => other,
    }
}

/// OCaml's `u{1F600}`, which follows a backslash: the character, and the length of the escape.
pub fn unicode_escape(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix("u{")?;
    let digits = &rest[..rest.bytes().take(7).position(|byte| byte == b'}')?];
    let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    Some((c, digits.len() + "u{}".len()))
}

pub fn plain_name(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return Cow::Borrowed(name);
    }
    let mut text = String::new();
    for c in name.chars().map(plain) {
        match c {
            // Ligatures alone: folding every compatibility form would make `nº` and `no` one name.
            'ﬀ'..='ﬆ' => text.extend([c].into_iter().nfkc()),
            other => text.push(other),
        }
    }
    // An accent after a ligature can now join its last letter.
    Cow::Owned(text.nfc().collect())
}
