//! OCaml files that define an interpreter, and then test it.

use crate::support::{Ran, command};

const INTERPRETER: &str = r#"
type exp = Eint of int | Den of string | Sum of exp * exp | Dict of (string * exp) list
exception Stuck of string
module Env = struct let empty = [] let find x e = List.assoc x e;; end
let quote = '"' and ends = "(* ;;"
let rec eval e env = match e with
  | Eint n -> n (* "*)" *)
  | Den x -> Env.find x env
  | Sum (a, b) -> let a = eval a env in a + eval b env
  | Dict _ -> raise (Stuck {|;;|});;
"#;

fn with_interpreter(subcommand: &str, tests: &str) -> Ran {
    Ran::of(command().args([subcommand, "-"]).write_stdin(format!("{INTERPRETER}{tests}")))
}

#[track_caller]
fn assert_gives(tests: &str, stdout: &str, error_kinds: &[&str]) -> Ran {
    let ran = with_interpreter("run", tests);
    assert_eq!((&*ran.stdout, &*ran.error_kinds()), (stdout, error_kinds), "{tests}: {ran:?}");
    ran
}

#[test]
fn one_note_counts_what_is_skipped() {
    let ran = assert_gives("eval (Eint 1) [];; print_int 5;; eval (Eint 2) []", "1\n2\n", &[]);
    assert_eq!((ran.stderr.matches("note:").count(), ran.code), (1, 0));
    for words in ["skipped 6 phrases", "tristack's rules", "check --against"] {
        assert!(ran.stderr.contains(words), "{ran:?}");
    }
}

#[test]
fn a_constructor_that_tristack_lacks_refuses_its_phrase_alone() {
    let tests = "let d = Dict [];; eval (Eint 1) [];; eval (Sum(d, d)) [];; Dict [];; Eint 2";
    let ran = assert_gives(tests, "1\n2\n", &["unsupported", "unsupported"]);
    assert!(ran.code == 2 && ran.stderr.contains("it is part of `d`"), "{ran:?}");
    for subcommand in ["check", "trace", "type", "names", "disasm", "compare"] {
        let ran = with_interpreter(subcommand, r#"Dict [];; Let("x", Eint 1, Den "x")"#);
        assert_eq!((ran.error_kinds(), ran.code), (vec!["unsupported"], 2), "{subcommand}");
        assert!(!ran.stdout.is_empty(), "{subcommand}: {ran:?}");
    }
}

#[test]
fn terms_are_found_inside_other_ocaml() {
    assert_gives(r#"print_string "a"; print_int (eval (Eint 1) [])"#, "1\n", &[]);
    assert_gives("let e = Eint 2 in assert (eval e [] = 2)", "2\n", &[]);
    assert_gives("let e = Eint 1;; let e = Eint 2 in eval e [];; eval e []", "2\n1\n", &[]);
    assert_gives("try eval (Eint 3) Env.empty with Stuck _ -> 0", "3\n", &[]);
    assert_gives("let unused = Eint 4", "4\n", &[]);
}

#[test]
fn nothing_is_run_that_depends_on_other_ocaml() {
    for tests in [
        r#"let env = [("x", 1)];; eval (Den "x") env"#,
        "if false then eval (Eint 1) [] else 0",
        "List.map (fun e -> eval e []) [Eint 1]",
        "let run e = eval e [];; run (Eint 1)",
        "let e = Eint 1;; let e = List.hd [Eint 2];; eval e []",
        "let e = Eint 1;; let e, _ = Eint 2, 0;; eval e []",
        "let n = 1;; let n = n + 1;; eval (Eint n) []",
    ] {
        // With no test that term notation supports, the file would be run as OCaml.
        assert_gives(&format!("eval (Eint 7) [];; {tests}"), "7\n", &["unsupported"]);
    }
}

#[test]
fn what_is_never_closed_stops_the_file() {
    for (tests, what) in [("Eint 1;; (* ", "comment"), ("Eint 1;; \"", "string")] {
        assert!(assert_gives(tests, "", &["syntax"]).stderr.contains(what));
    }
}
