//! The words in a name. `Prefix` does not mention `fix`, and `Point` does not mention `int`.

/// What people run together with a word, as in `Recfunval` and `teval`.
const BEFORE: [&str; 12] =
    ["t", "e", "v", "my", "rt", "rec", "dyn", "bin", "cst", "type", "eval", "empty"];
const AFTER: [&str; 10] =
    ["s", "val", "value", "valore", "type", "tipo", "env", "exp", "expr", "rec"];

/// In small letters. A word ends at a capital, and at anything that is no letter.
pub fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let mut words: Vec<String> = Vec::new();
    for (at, &letter) in letters.iter().enumerate().filter(|(_, letter)| letter.is_alphabetic()) {
        let before = at.checked_sub(1).map(|at| letters[at]).filter(|c| c.is_alphabetic());
        let opens_a_word = letters.get(at + 1).is_some_and(|next| next.is_lowercase());
        let goes_on = before
            .is_some_and(|before| !letter.is_uppercase() || before.is_uppercase() && !opens_a_word);
        match words.last_mut().filter(|_| goes_on) {
            Some(word) => word.extend(letter.to_lowercase()),
            None => words.push(letter.to_lowercase().collect()),
        }
    }
    words
}

/// Whether `name` has one of the `wanted` words, which are separated by blanks. Up to three of its
/// own words may spell one, as `UnBound` does.
pub fn mentions(name: &str, wanted: &str) -> bool {
    let words = words(name);
    let runs = (1..=3).flat_map(|length| words.windows(length)).map(<[String]>::concat);
    let is_in = |run: String| {
        let starts = BEFORE.iter().filter_map(|before| run.strip_prefix(before)).chain([&*run]);
        starts.into_iter().any(|start| {
            let stems = AFTER.iter().filter_map(|after| start.strip_suffix(after)).chain([start]);
            stems.into_iter().any(|stem| wanted.split(' ').any(|word| word == stem))
        })
    };
    runs.into_iter().any(is_in)
}

pub const INTEGER: &str = "int integer intero interi";
pub const BOOLEAN: &str = "bool boolean booleano booleani";
pub const STRING: &str = "str string stringa stringhe";
pub const FUNCTION: &str = "fun func funct funz function funzione arrow closure clos chiusura \
    lambda lam abs proc procedure";

#[cfg(test)]
mod tests {
    use super::{FUNCTION, INTEGER, mentions, words};

    #[test]
    fn a_name_is_cut_at_capitals_and_signs() {
        assert_eq!(words("Has_Key2"), ["has", "key"]);
        assert_eq!(words("ETreeLTE"), ["e", "tree", "lte"]);
    }

    #[test]
    fn a_word_is_not_found_inside_another() {
        for (name, wanted) in [("Recfunval", FUNCTION), ("TInt", INTEGER), ("UnBound", "unbound")] {
            assert!(mentions(name, wanted), "{name}");
        }
        for (name, wanted) in [
            ("Prefix", "fix"),
            ("Point", INTEGER),
            ("Record", "rec"),
            ("Refund", FUNCTION),
            ("Terror", "fail"),
            ("eval_binding", "din"),
        ] {
            assert!(!mentions(name, wanted), "{name}");
        }
    }
}
