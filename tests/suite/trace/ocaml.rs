//! OCaml notation, in every format.

use serde_json::{Value, json};

use super::{objects, trace};
use crate::support::{Ran, command};

const MAP: &str = "let double x = 2 * x;; List.map double [1; 2]";

fn headings(ran: &Ran) -> Vec<&str> {
    let headings = ran.stdout.lines().filter_map(|line| line.strip_prefix("── step "));
    headings.map(|line| line.split_once(": ").unwrap().1.trim_end_matches(['─', ' '])).collect()
}

#[test]
fn a_library_call_is_one_step_and_the_programs_function_within_it_is_stepped() {
    let shown = objects(&trace("--format json --phrase 2", MAP));
    let all = objects(&trace("--format json --phrase 2 --enter-library", MAP));
    let calls: Vec<&Value> = shown.iter().filter(|step| step["library"] == "List.map").collect();
    assert_eq!(calls.len(), 3, "up to each call of `double`, and then to the result");
    assert_eq!(calls[2]["temps"], json!(["[2; 4]"]));
    let doubled =
        shown.iter().filter(|step| step["construct"] == "Prod" && step["rule"] == "Expr2");
    assert_eq!(Vec::from_iter(doubled.map(|step| &step["temps"][0])), ["2", "4"]);
    // The steps that are shown are the machine's own, and together stand for all of them.
    for step in &shown {
        let same = &all[step["step"].as_u64().unwrap() as usize - 1];
        assert_eq!((&step["frames"], &step["temps"]), (&same["frames"], &same["temps"]));
    }
    let counts = shown.iter().map(|step| step["steps"].as_u64().unwrap_or(1));
    assert_eq!(counts.sum::<u64>(), all.len() as u64);
    assert!(all.iter().all(|step| step.get("library").is_none()));
}

#[test]
fn the_text_has_the_names_in_use_and_none_of_the_librarys() {
    let ran = trace("--phrase 3 --width 200", &format!("let unused = 1;; {MAP}"));
    assert!(ran.stdout.starts_with("phrase 3 of 3: List.map double [1; 2]\n"), "{ran:?}");
    assert!(ran.stdout.contains("x = 2, double = <fun>") && ran.stdout.contains("of the library"));
    assert!(!ran.stdout.contains("unused") && !ran.stdout.contains("map = "), "{}", ran.stdout);
}

#[test]
fn later_phrases_see_what_earlier_ones_did_even_beyond_the_window() {
    let program = "let total = ref 0;; for i = 1 to 9 do total := !total + i done;; !total";
    for flags in ["", "--to 7", "--phrase 3", "--engine recursive --to 2", "--engine subst"] {
        let ran = trace(flags, program);
        assert!(ran.stdout.ends_with("result: 45\n") && ran.code == 0, "{flags}: {ran:?}");
    }
}

#[test]
fn an_exception_ends_its_phrase_or_in_a_definition_the_run() {
    let ran = trace("--notation ocaml", "failwith \"a\";; 1;; let x = 1 / 0;; x");
    assert_eq!((ran.error_kinds(), ran.code), (vec!["exception", "exception"], 1));
    assert!(ran.stdout.contains("result: 1\n") && !ran.stdout.contains("phrase 4"), "{ran:?}");
    let ran = trace("--notation ocaml", "exit 7;; 1");
    assert!(ran.code == 7 && ran.stdout.contains("no result: exit 7"), "{ran:?}");
}

#[test]
fn a_program_reads_its_input_and_its_output_is_in_the_trace() {
    let mut trace = command();
    trace.args(["trace", "--format", "json", "-e", "print_int (2 * read_int ()); print_char '!'"]);
    let steps = objects(&Ran::of(trace.write_stdin("21\n")));
    assert_eq!(
        Vec::from_iter(steps.iter().filter_map(|step| step["output"].as_str())),
        ["42", "!"]
    );
}

#[test]
fn calls_are_records_with_their_links_and_a_tail_call_needs_one() {
    let program = "let rec down n = if n = 0 then 0 else down (n - 1);; 1 + down 2";
    let kept = trace("--format calls --phrase 2", program);
    let [called, returns] = ["down is called", "down returns 0"];
    assert_eq!(headings(&kept), [called, called, called, returns, returns, returns]);
    assert!(
        kept.stdout
            .contains("  3 │ down (n = 0)\n    │   dynamic link: 2; static link: the program")
    );
    let reused = trace("--format calls --phrase 2 --tail-calls reuse", program);
    assert!(reused.stdout.contains("  1 │ down (n = 0)\n") && !reused.stdout.contains("  2 │"));

    let nested = "let outer a = let inner b = a + b in let middle c = 0 + inner c in 0 + middle 2 in outer 1";
    let ran = trace("--format calls --notation ocaml", nested);
    assert!(
        ran.stdout.contains("  3 │ inner (b = 2)\n    │   dynamic link: 2; static link: 1\n"),
        "{ran:?}"
    );
    assert!(ran.stdout.contains("locals: inner = <fun>, middle = <fun>"));
}

#[test]
fn an_exception_pops_the_records_down_to_its_handler() {
    let program = "let rec f n = if n = 0 then raise Exit else 1 + f (n - 1);; \
                   let g () = try f 1 with Exit -> 7;; g ()";
    let ran = trace("--format calls --phrase 3", program);
    assert_eq!(
        headings(&ran)[3..],
        ["Stdlib.Exit is raised", "the exception is caught", "g returns 7"]
    );
}

#[test]
fn a_derivation_leaves_out_the_library_and_shows_what_raises() {
    let ran = trace("--engine recursive --phrase 2", MAP);
    let bodies = ran.stdout.lines().filter(|line| line.starts_with("│ eval(2 * x, [x = "));
    assert_eq!((bodies.count(), ran.stdout.contains("match")), (2, false), "{ran:?}");
    let ran = trace("--engine recursive --notation ocaml", "try 1 / 0 with _ -> 2");
    assert!(ran.stdout.contains("│ raises Division_by_zero\n"), "{ran:?}");
}

#[test]
fn a_phrase_that_is_not_there_or_has_no_steps_is_refused() {
    for (flags, words) in [("--phrase 3", "has 2 phrases"), ("--phrase 1", "has no steps")] {
        let ran = trace(flags, "type t = A | B;; A");
        assert!(ran.code != 0 && ran.stderr.contains(words), "{ran:?}");
    }
}

#[test]
fn the_function_that_a_call_gives_is_not_named_after_that_call() {
    let ran = trace("--format calls --phrase 2", "let f a = let b = a in fun c -> b + c;; f 1 2");
    assert_eq!(
        headings(&ran),
        ["f is called", "f returns <fun>", "fun c is called", "fun c returns 3"]
    );
}
