//! Generated OCaml programs, on the engines and against the real `ocaml`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::{env, fs};

use tristack::check::Generator;

use super::oracle::{first_difference, replies_of_ocaml, replies_of_tristack};
use crate::support::{BINARY, tristack};

/// The programs that go to one `ocaml` process, and to one of tristack.
const BATCH: u64 = 100;

fn programs(seed: u64, numbers: impl Iterator<Item = u64>) -> String {
    let generator = Generator::new(seed);
    let texts =
        numbers.map(|index| format!("\"program {index}\";;\n{}\n", generator.ocaml_text(index)));
    let texts: String = texts.collect();
    // OCaml's toplevel is slow to take the same declarations again and again.
    let mut declared = BTreeSet::new();
    let is_shared = |line: &str| {
        ["type ", "exception ", "let say ", "let twice "].iter().any(|word| line.starts_with(word))
    };
    texts.split_inclusive('\n').filter(|line| !is_shared(line) || declared.insert(*line)).collect()
}

#[test]
fn generated_programs_are_well_typed() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("generated.ml");
    fs::write(&file, programs(1, 0..200)).unwrap();
    let ran = tristack(&["type", "--notation", "ocaml", file.to_str().unwrap()]);
    assert_eq!((ran.error_kinds(), ran.code), (vec![], 0), "{}", ran.stderr);
}

#[test]
fn generated_programs_use_the_whole_core_language() {
    let text = programs(1, 0..300);
    let constructs = [
        "let rec ",
        " and ",
        "function",
        " when ",
        " as ",
        " .. ",
        "try ",
        "| exception ",
        "raise ",
        "assert ",
        " := ",
        ".item <- ",
        ".(0) <- ",
        "b.hits <- ",
        " with tag",
        "[|",
        " *. ",
        "for ",
        " downto ",
        "while ",
        "lazy ",
        "List.fold_left",
        " |> ",
        "Node (",
        "print_int",
    ];
    for construct in constructs {
        assert!(text.contains(construct), "no program has {construct}");
    }
}

#[test]
fn a_seed_always_gives_the_same_programs() {
    assert_eq!(programs(5, 0..20), programs(5, 0..20));
    assert_ne!(programs(5, 0..20), programs(6, 0..20));
}

/// `TRISTACK_PROGRAMS` and `TRISTACK_SEED` choose the programs. `TRISTACK_BINARY` names another
/// build, such as a release, and `TRISTACK_FLAGS` gives it flags such as `--engine vm`.
#[test]
#[ignore = "needs OCaml 4.13"]
fn generated_programs_get_the_replies_of_the_real_ocaml() {
    let number = |name, usual| env::var(name).map_or(usual, |text| text.parse::<u64>().unwrap());
    let (count, seed) = (number("TRISTACK_PROGRAMS", 1000), number("TRISTACK_SEED", 1));
    let binary = env::var_os("TRISTACK_BINARY").map_or(BINARY.into(), PathBuf::from);
    let flags = env::var("TRISTACK_FLAGS").unwrap_or_default();
    let flags: Vec<&str> = flags.split_whitespace().collect();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("generated.ml");
    let (mut compared, mut complaints) = (0, Vec::new());
    for first in (0..count).step_by(BATCH as usize) {
        let mut numbers: Vec<u64> = (first..count.min(first + BATCH)).collect();
        // OCaml 4.13 cannot compile some matches that have both or-patterns and guards.
        let (text, expected) = loop {
            let text = programs(seed, numbers.iter().copied());
            fs::write(&file, &text).unwrap();
            let replies = replies_of_ocaml(&file);
            let Some(at) = replies.iter().position(|reply| reply == "crashed") else {
                break (text, replies);
            };
            let crashing = program_of_the_last(&replies[..at]).unwrap();
            numbers.retain(|&number| number != crashing);
        };
        compared += numbers.len() as u64;
        assert_every_phrase_is_answered(&text, &expected);
        let found = replies_of_tristack(&binary, &flags, &file);
        if let Some(at) = first_difference(&expected, &found) {
            let index = program_of_the_last(&expected[..at]).unwrap_or(first);
            let (program, ocaml, ours) =
                (programs(seed, index..index + 1), expected.get(at), found.get(at));
            println!("{program}OCaml:    {ocaml:?}\ntristack: {ours:?}\n");
            complaints.push(index);
        }
    }
    assert_eq!(complaints, [0; 0], "these programs differ, each the first of its batch to do so");
    assert!(compared >= count - count.div_ceil(100), "OCaml compiled only {compared}");
    println!("{compared} programs agree, and OCaml itself crashed on {}", count - compared);
}

/// A phrase that both refuse would otherwise count as agreement.
fn assert_every_phrase_is_answered(text: &str, replies: &[String]) {
    let is_phrase = |line: &&str| !line.starts_with("type ") && !line.starts_with("exception ");
    let is_reply =
        |line: &&String| ["- :", "val ", "Exception:"].iter().any(|word| line.contains(word));
    let (phrases, replies) = (text.lines().filter(is_phrase), replies.iter().filter(is_reply));
    assert_eq!(phrases.count(), replies.count(), "OCaml refused a phrase of\n{text}");
}

fn program_of_the_last(replies: &[String]) -> Option<u64> {
    let (_, number) = replies.iter().rev().find_map(|reply| reply.split_once("\"program "))?;
    number.trim_end_matches('"').parse().ok()
}
