//! A command's output as lines and tokens.

use crate::against::command::runner::Marker;

/// Each string in a program starts with this, so that it can be told from the command's own words.
pub const STRING_START: &str = "xy";

const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Parts of words that tell of an error, in the languages that students write in.
const COMPLAINTS: [&str; 16] = [
    "erro",
    "exception",
    "encountered",
    "unexpected",
    "fail",
    "invalid",
    "illegal",
    "cannot",
    "undeclared",
    "unbound",
    "undefined",
    "mismatch",
    "not ",
    "não ",
    "by zero",
    "panicked",
];

/// A byte-order mark does not count, and nor do blanks at the end of a line or of the text.
pub fn lines(text: &str) -> Vec<String> {
    let text = text.trim_start_matches(BYTE_ORDER_MARK).trim_end_matches(is_blank);
    text.lines().map(|line| line.trim_end_matches(is_blank).to_owned()).collect()
}

fn is_blank(c: char) -> bool {
    c.is_ascii_whitespace()
}

/// The lines that say something, without colours and without Java's remark on its options.
pub fn said(text: &str) -> Vec<String> {
    let mut lines = lines(&without_colours(text));
    lines.retain(|line| !line.trim().is_empty() && !line.contains("Picked up "));
    lines
}

fn without_colours(text: &str) -> String {
    let mut parts = text.split("\x1B[");
    let first = parts.next().unwrap_or_default();
    let after_code =
        |part| str::split_once(part, |c: char| c.is_ascii_alphabetic()).map_or("", |it| it.1);
    [first].into_iter().chain(parts.map(after_code)).collect()
}

pub fn is_complaint(line: &str) -> bool {
    let line = line.to_lowercase();
    COMPLAINTS.iter().any(|word| line.contains(word))
}

/// Words, numbers with their signs, and single other characters. Blanks and quotes do not count.
pub fn tokens(line: &str) -> Vec<&str> {
    let (mut tokens, mut rest) = (Vec::new(), line);
    while let Some(first) = rest.chars().next() {
        let after = &rest[first.len_utf8()..];
        let is_sign = first == '-' && after.starts_with(|c: char| c.is_ascii_digit());
        let others = if first.is_ascii_digit() || is_sign {
            after.trim_start_matches(|c: char| c.is_ascii_digit())
        } else if first.is_alphabetic() {
            after.trim_start_matches(char::is_alphanumeric)
        } else {
            after
        };
        if !first.is_whitespace() && !matches!(first, '"' | '\'') {
            tokens.push(&rest[..rest.len() - others.len()]);
        }
        rest = others;
    }
    tokens
}

/// Whether it is a number, a boolean or a string that a program may show.
pub fn is_value(token: &str) -> bool {
    let is_boolean = ["true", "false"].iter().any(|word| token.eq_ignore_ascii_case(word));
    let is_string = token.starts_with(STRING_START) && token.chars().all(char::is_alphanumeric);
    is_boolean || is_string || (is_number(token) && !Marker::is_number(token))
}

fn is_number(token: &str) -> bool {
    let digits = token.strip_prefix('-').unwrap_or(token);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// The tokens with all numbers made alike, since a prompt may count and a result may be timed.
pub fn masked(tokens: &[&str]) -> Vec<String> {
    let mask = |token: &&str| match token.trim_end_matches(|c: char| c.is_ascii_digit()) {
        _ if is_number(token) => "0".to_owned(),
        word => word.to_owned(),
    };
    tokens.iter().map(mask).collect()
}
