//! What other languages, and some students' own, write where this one writes something else.

use crate::syntax::lacks;
use crate::syntax::text::scan::continues_word;

/// A word that reads as a name here, so that the text goes wrong only a few tokens later.
pub struct ForeignWord {
    words: &'static [&'static str],
    pub complaint: &'static str,
    pub help: &'static str,
}

const WORDS: [ForeignWord; 7] = [
    ForeignWord {
        words: &["for", "foreach"],
        complaint: "loops are not in the language",
        help: "write a `while` loop, with a cell as its counter. OCaml notation has `for i = 1 to n do … done`",
    },
    ForeignWord {
        words: &["function", "lambda", "func", "fun"],
        complaint: "begins no function here",
        help: "write `fun x, y -> … end` in decl notation, or `fn(x, y) { … }` in brace notation",
    },
    ForeignWord {
        words: &["return"],
        complaint: "is not in the language",
        help: "a function gives the value of its body's last expression",
    },
    ForeignWord {
        words: &["elif", "elsif", "elseif"],
        complaint: "is not in the language",
        help: "write `else if`",
    },
    ForeignWord {
        words: &["try", "catch", "throw", "raise"],
        complaint: "is not in the language",
        help: lacks::EXCEPTIONS,
    },
    ForeignWord { words: &["import"], complaint: "is not in the language", help: lacks::MODULES },
    ForeignWord {
        words: &["break", "continue"],
        complaint: "is not in the language",
        help: lacks::BREAK,
    },
];

impl ForeignWord {
    pub fn find(word: &str) -> Option<&'static ForeignWord> {
        WORDS.iter().find(|foreign| foreign.words.contains(&word))
    }
}

/// The remedy for a word that stands where an operator should.
pub fn operator_word(word: &str) -> Option<&'static str> {
    match word {
        "and" => Some("conjunction is written `&&`, and blanks or commas separate bindings"),
        "or" => Some("disjunction is written `||`"),
        "mod" => Some("the remainder is written `%`"),
        "div" => Some("division is written `/`"),
        "with" => Some("the arms of a `match` are in braces: `match l { nil -> 0 | h :: t -> h }`"),
        _ => None,
    }
}

/// The remedy for the token that `after` begins with, given the text `before` it.
pub fn sign(before: &str, after: &str) -> Option<&'static str> {
    let ends_in_operator = before.ends_with(['+', '-', '*', '/']);
    let updates_record = |text: &str| {
        let words = text.strip_prefix('{').map(|inside| inside.split_whitespace().take(2));
        words.is_some_and(|mut words| words.nth(1) == Some("with"))
    };
    let from_brace = before.rfind('{').map(|at| [&before[at..], "with"].concat());
    Some(match after.as_bytes() {
        _ if updates_record(after) => lacks::RECORD_UPDATE,
        _ if after.starts_with("with") && from_brace.is_some_and(|it| updates_record(&it)) => {
            lacks::RECORD_UPDATE
        }
        [b'[', ..] if before.ends_with(|c| continues_word(c) || c == ')' || c == ']') => {
            lacks::INDEXING
        }
        [b'(', ..] if after.split(')').next().is_some_and(|inside| inside.contains(',')) => {
            lacks::TUPLES
        }
        [b'+', b'+', ..] => NO_INCREMENT,
        [b'+', ..] if before.ends_with('+') => NO_INCREMENT,
        [b'=', ..] if ends_in_operator => NO_INCREMENT,
        [b'.', ..] if ends_in_operator => "floats and their operators are not in the language",
        [b'.', b'0'..=b'9', ..] => "floats are not in the language: numbers are integers",
        [b'\'', ..] => "a string has double quotes, as in `\"text\"`",
        [b'-', b'>', ..] => "an arrow follows only parameters and patterns; `:=` assigns to a cell",
        _ => return None,
    })
}

const NO_INCREMENT: &str = "`++` and `+=` are not in the language; write `i := !i + 1`";
