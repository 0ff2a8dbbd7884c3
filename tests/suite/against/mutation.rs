//! How many small changes to a sound interpreter the check catches.
//!
//! Each word of an interpreter's code is changed in turn. A change counts if it is well typed, and if
//! the programs in `tests/interpreters/mutation` then give another result.

use super::{Desk, ITERATIVE, TYPED_SETS, text_of};
use crate::support::{Ran, command};

/// With `TRISTACK_ALL_MUTANTS` set, every change is tried. That takes some minutes.
const USUAL_STRIDE: usize = 9;

const SWAPS: [(&str, &str); 21] = [
    ("+", "-"),
    ("-", "+"),
    ("*", "+"),
    ("<", "<="),
    ("<", ">"),
    (">", ">="),
    (">", "<"),
    ("=", "<>"),
    ("=", "<="),
    ("<>", "="),
    ("<>", "<"),
    ("&&", "||"),
    ("||", "&&"),
    ("true", "false"),
    ("false", "true"),
    ("not", ""),
    ("List.for_all", "List.exists"),
    ("List.exists", "List.for_all"),
    ("TInt", "TBool"),
    ("TBool", "TInt"),
    ("env", "[]"),
];
const KEYWORDS: &str =
    "let rec and in if then else match with fun function while do done not failwith";

/// Names, operators, and single other signs.
fn pieces(line: &str) -> Vec<&str> {
    let class = |byte: &u8| match byte {
        b'_' | b'.' | b'"' => 1,
        _ if byte.is_ascii_alphanumeric() => 1,
        _ if b"+-*<>=&|:".contains(byte) => 2,
        _ => 0,
    };
    let chunks = line.as_bytes().chunk_by(|a, b| class(a) == class(b) && class(a) != 0);
    chunks.map(|chunk| str::from_utf8(chunk).unwrap()).collect()
}

/// The line with one piece changed: an operator to another, or a name to another of the same line.
fn changed_lines(line: &str) -> Vec<String> {
    let pieces = pieces(line);
    let is_name = |piece: &&&str| {
        piece.starts_with(char::is_lowercase)
            && !piece.ends_with('"')
            && !KEYWORDS.split(' ').any(|own| own == **piece)
    };
    let mut names = Vec::from_iter(pieces.iter().filter(is_name).copied());
    names.sort_unstable();
    names.dedup();
    let mut lines = Vec::new();
    for (at, piece) in pieces.iter().enumerate() {
        let swaps = SWAPS.iter().filter(|(old, _)| old == piece).map(|(_, new)| *new);
        let is_a_use = is_name(&piece) && pieces[..at].contains(piece) || *piece == "env";
        let others = names.iter().copied().filter(|name| is_a_use && name != piece);
        let with = |new| [&pieces[..at], &[new], &pieces[at + 1..]].concat().concat();
        lines.extend(swaps.chain(others).map(with));
    }
    lines
}

/// Each changed line, and the whole text with it.
fn mutants(text: &str) -> Vec<(String, String)> {
    let lines: Vec<&str> = text.lines().collect();
    let first = lines.iter().position(|line| line.starts_with("let ")).unwrap();
    let of_line = |at: usize| {
        let lines = &lines;
        let whole = move |line: &str| [&lines[..at], &[line], &lines[at + 1..]].concat().join("\n");
        changed_lines(lines[at]).into_iter().map(move |line| (line.trim().to_owned(), whole(&line)))
    };
    (first..lines.len()).flat_map(of_line).collect()
}

/// What the independent programs print. `None` if the text is not well typed.
fn results(file: &str, text: &str) -> Option<String> {
    let part = |name: &str| text_of(&format!("tests/interpreters/mutation/{name}"));
    let own = part(file.rsplit('/').next().unwrap());
    let desk = Desk::of(&[text, &part("kinds.ml"), &own, &part("programs.ml")].join("\n"));
    let flags = ["--notation", "ocaml", "--max-steps", "60000000", "--max-memory", "200M"];
    let ran = Ran::of(command().arg("run").args(flags).arg(desk.path("a.ml")));
    (ran.code == 0 || ran.stderr.contains("error[limit]")).then_some(ran.stdout)
}

#[test]
#[ignore = "takes a minute or two"]
fn nine_in_ten_changes_of_a_result_are_caught() {
    let stride = if std::env::var_os("TRISTACK_ALL_MUTANTS").is_some() { 1 } else { USUAL_STRIDE };
    let (mut changed, mut caught) = (0, 0);
    for file in [TYPED_SETS, ITERATIVE] {
        let sound = results(file, &text_of(file)).unwrap();
        assert_eq!(sound.lines().count(), 1200);
        assert_eq!(Desk::of(&text_of(file)).report(&[])["status"], "no-fault");
        for (line, text) in mutants(&text_of(file)).into_iter().step_by(stride) {
            if results(file, &text).is_some_and(|own| own != sound) {
                let is_caught = Desk::of(&text).report(&[])["status"] == "faults";
                (changed, caught) = (changed + 1, caught + usize::from(is_caught));
                if !is_caught {
                    println!("missed: {line}");
                }
            }
        }
        println!("after {file}: {caught} of {changed}");
    }
    assert!(changed >= 30 && 10 * caught >= 9 * changed, "{caught} of {changed}");
}
