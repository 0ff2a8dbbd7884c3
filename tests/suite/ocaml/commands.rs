//! The commands, on OCaml.

use std::fs;

use tempfile::TempDir;

use crate::support::{Ran, command, tristack};

/// A folder with these files.
fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

fn within(folder: &TempDir, args: &[&str]) -> Ran {
    Ran::of(command().current_dir(folder).args(args))
}

fn run(text: &str) -> Ran {
    tristack(&["run", "-e", text])
}

fn replies(text: &str) -> Ran {
    tristack(&["run", "--replies", "-e", text])
}

fn session(text: &str) -> Ran {
    Ran::of(command().args(["repl", "--notation", "ocaml"]).write_stdin(text))
}

#[track_caller]
fn assert_ran(ran: &Ran, stdout: &str, errors: &[&str], code: i32) {
    assert_eq!((&*ran.stdout, &*ran.error_kinds(), ran.code), (stdout, errors, code), "{ran:?}");
}

#[test]
fn run_prints_the_output_and_each_bare_value_but_unit() {
    let ran = run("let f x = x + 1;; f 1;; ();; print_string \"a\\n\";; \"b\", [Some 1.]");
    assert_ran(&ran, "2\na\n(\"b\", [Some 1.])\n", &[], 0);
    assert_eq!(ran.stderr, "");
    assert_ran(&run("let () = print_string \"no line end\""), "no line end", &[], 0);
}

#[test]
fn an_error_in_the_text_means_that_nothing_runs() {
    assert_ran(&run("print_int 1;; let f x = (x"), "", &["syntax"], 2);
    assert_ran(&run("print_int 1;; let f x = x + true"), "", &["type"], 1);
    assert_ran(&run("print_int 1;; let f x = y"), "", &["unbound"], 1);
    assert_ran(&run("print_int 1;; let f ~x = x"), "", &["unsupported"], 2);
}

#[test]
fn an_exception_ends_its_phrase_or_in_a_definition_the_run() {
    let ran = run("let f x = 1 + failwith x;; 1 + f \"a\";; 2;; let y = raise Exit;; 3");
    assert_ran(&ran, "2\n", &["exception", "exception"], 1);
    assert!(ran.stderr.contains("Failure \"a\"") && ran.stderr.contains("backtrace"), "{ran:?}");
}

#[test]
fn a_file_of_definitions_alone_is_told_of_replies() {
    assert!(run("let f x = x type t = A").stderr.contains("--replies"));
    assert_eq!(run("let f x = x let () = f ()").stderr, "");
    assert_eq!(run("let x = print_int 1").stderr, "");
}

#[test]
fn with_replies_a_failure_costs_only_its_item() {
    let text = "let x = 1 let y = x + true let z = raise Not_found let o = object end \
        type t = A;; let rec f x = f x;; f 0;; x, A";
    let ran = tristack(&["run", "--replies", "--max-steps", "1000", "-e", text]);
    let lines = "val x : int = 1\nException: Not_found.\ntype t = A\nval f : 'a -> 'b = <fun>\n\
        - : int * t = (1, A)\n";
    assert_ran(&ran, lines, &["type", "unsupported", "limit"], 3);
    assert_ran(
        &replies("let x = 1 let x = 1 / 0;; x"),
        "val x : int = 1\nException: Division_by_zero.\n- : int = 1\n",
        &[],
        1,
    );
    assert_ran(&replies("let x = 1;; let y = )"), "", &["syntax"], 2);
}

#[test]
fn a_syntax_error_in_a_notebook_costs_its_cell() {
    let cell = |text| format!(r#"{{"cell_type": "code", "source": ["{text}"]}}"#);
    let cells = ["let x = 1", "x + (", "(* open", "x + 1"].map(cell).join(",");
    let folder = folder(&[("a.ipynb", &format!(r#"{{"cells": [{cells}]}}"#))]);
    let ran = within(&folder, &["run", "--replies", "a.ipynb"]);
    assert_ran(&ran, "val x : int = 1\n- : int = 2\n", &["syntax", "syntax"], 2);
    assert!(ran.stderr.contains("a.ipynb, code cell 2:1:6"), "{ran:?}");
}

#[test]
fn several_files_run_as_one_text_with_arguments() {
    let folder = folder(&[
        ("a.ml", "type exp = Eint of int let eval (Eint n) _ = n + 100"),
        ("b.ml", "eval (Eint 1) [];;"),
        ("args.ml", "Array.to_list Sys.argv"),
        ("one.decl", "decl x = 1 in x end"),
    ]);
    assert_ran(&within(&folder, &["a.ml", "b.ml"]), "101\n", &[], 0);
    let ran = within(&folder, &["run", "a.ml", "args.ml", "--", "-x", "y z"]);
    assert_ran(&ran, "[\"a.ml\"; \"-x\"; \"y z\"]\n", &[], 0);
    assert_ran(&within(&folder, &["run", "--", "args.ml"]), "[\"args.ml\"]\n", &[], 0);
    assert_ran(&within(&folder, &["run", "--", "one.decl"]), "1\n", &[], 0);
    assert_ran(&within(&folder, &["one.decl", "one.decl"]), "1\n1\n", &[], 0);
    assert_ran(&within(&folder, &["one.decl", "--", "x"]), "", &["unsupported"], 2);
}

#[test]
fn used_files_and_modules_are_found_beside_the_file_that_names_them() {
    let folder = folder(&[
        ("src/main.ml", "#use \"lib/a.ml\";;\nlet c = a + Env.b;; c"),
        ("src/lib/a.ml", "#use \"one.ml\";; let a = one"),
        ("src/lib/one.ml", "let one = 1"),
        ("src/env.ml", "let b = 2"),
        ("lost.ml", "#use \"nowhere.ml\";; let f x = x;; f 1"),
    ]);
    assert_ran(&within(&folder, &["src/main.ml"]), "3\n", &[], 0);
    let ran = within(&folder, &["run", "--replies", "src/main.ml"]);
    assert_ran(&ran, "val c : int = 3\n- : int = 3\n", &[], 0);
    let mut repl = command();
    repl.current_dir(&folder).args(["repl", "--notation", "ocaml"]);
    let ran = Ran::of(repl.write_stdin("#use \"src/env.ml\";;"));
    assert_ran(&ran, "val b : int = 2\n", &[], 0);
    assert_ran(&within(&folder, &["lost.ml"]), "", &["io"], 2);
}

#[test]
fn a_program_reads_its_input_and_exits() {
    let text =
        "let rec sum n = match read_int () with k -> sum (n + k) | exception End_of_file -> n
        let () = prerr_string \"e\"; print_int (sum 0); exit 7 let () = print_int 0";
    let ran = Ran::of(command().args(["-e", text]).write_stdin("1\n2\n39"));
    assert_eq!((&*ran.stdout, &*ran.stderr, ran.code), ("42", "e", 7));
}

#[test]
fn a_program_writes_and_reads_files_and_those_left_open_are_written_out() {
    let text = r#"let o = open_out "a";; output_string o "one\n"; close_out o;;
        input_line (open_in "a");;
        try ignore (open_in "b"); "" with Sys_error why -> why;;
        output_string (open_out "c") "left open"; exit 0"#;
    let folder = folder(&[]);
    let ran = within(&folder, &["-e", text]);
    assert_ran(&ran, "\"one\"\n\"b: No such file or directory\"\n", &[], 0);
    assert_eq!(fs::read_to_string(folder.path().join("c")).unwrap(), "left open");
}

#[test]
fn warnings_and_statistics_go_to_standard_error() {
    let ran = tristack(&["run", "--stats", "-e", "let f (Some x) = x;; f (Some 1)"]);
    assert_ran(&ran, "1\n", &[], 0);
    assert!(ran.stderr.contains("warning") && ran.stderr.contains("None"), "{ran:?}");
    assert_eq!(ran.stderr.matches("steps: ").count(), 2, "{ran:?}");
}

#[test]
fn a_text_that_a_course_s_notation_reads_stays_in_it() {
    assert_ran(&run("4611686018427387904 * 2"), "9223372036854775808\n", &[], 0);
    assert_ran(&run("let x = 1 in x + true"), "", &["type"], 1);
    assert_ran(&run("let x = 1 in y"), "", &["unbound"], 1);
    assert_ran(&run("let f = fun x -> max in let max = 2 in max"), "2\n", &[], 0);
    let ran = run("type exp = Eint of int | A;; let eval e _ = 0;; eval (Eint 1) [];; eval A []");
    assert_ran(&ran, "1\n", &["unsupported"], 2);
    assert!(ran.stderr.contains("--replies"), "{ran:?}");
}

#[test]
fn a_name_that_only_ocaml_binds_makes_a_text_ocaml() {
    assert_ran(&run("let x = 5;; x + 1"), "6\n", &[], 0);
    assert_ran(&run("let x = 5;;;; x + 1"), "6\n", &[], 0);
    assert_ran(&run("print_int (1 + 2)"), "3", &[], 0);
    assert_ran(&run("String.length(\"ab\")"), "2\n", &[], 0);
    assert_ran(&run("Some (1)"), "Some 1\n", &[], 0);
    assert_ran(&run("type exp = Eint of int | A;; let eval e _ = 0;; eval A []"), "0\n", &[], 0);
    assert_eq!(tristack(&["names", "--free", "-e", "succ (1)"]).stdout, "succ\n");
    assert_eq!(tristack(&["alpha", "succ (1)", "succ (1)"]).stdout, "true\n");
}

#[test]
fn a_text_that_is_right_in_no_notation_gets_the_error_of_the_one_that_reads_furthest() {
    for (text, words) in [
        ("let f x y = if x then y + 1", "error[type]"),
        ("let f x y = x\nlet g = if f 1 2 3 else 4", "needs `then`"),
        ("let f = fn(x) { x }; f(1", "expected `)`"),
        ("decl x 1 in x end", "expected `=`"),
        ("decl x = 1", "error[syntax]"),
        ("Let(\"x\", Eint 1)", "error[syntax]"),
        ("class c = object end", "objects"),
        ("(* nothing *)", "nothing to evaluate"),
    ] {
        assert!(run(text).stderr.contains(words), "{text}: {:?}", run(text));
    }
}

#[test]
fn type_and_names_run_nothing() {
    let text = "let x = 1 / 0 let f y = y, x;; f";
    let types = "val x : int\nval f : 'a -> 'a * int\n- : 'a -> 'a * int\n";
    assert_ran(&tristack(&["type", "-e", text]), types, &[], 0);
    let names = tristack(&["names", "-e", text]).stdout;
    let row = |name| {
        names
            .lines()
            .map(|it| it.split_whitespace().collect::<Vec<_>>().join(" "))
            .find(|it| it.contains(name))
    };
    assert!(row(" x ").unwrap().starts_with("1:28 x bound at 1:5"), "{names}");
    let free = tristack(&["names", "--free", "-e", "let f x = List.map succ x @ rest"]);
    assert_ran(&free, "rest\n", &[], 0);
    assert!(row(" y ").unwrap().starts_with("1:25 y bound at 1:21"), "{names}");
}

#[test]
fn the_commands_that_rewrite_a_term_refuse_ocaml_by_name() {
    let (text, folder) = ("let f x = x in f 1", folder(&[]));
    let compile = ["compile", "--target", "jvm", "-o", "out", "-e", text];
    for args in [&compile[..], &["alpha", text, text], &["subst", "x", text, "1"]] {
        let ran = within(&folder, args);
        assert_ran(&ran, "", &["unsupported"], 2);
        assert!(ran.stderr.contains("OCaml"), "{ran:?}");
    }
}

#[test]
fn the_toplevel_answers_each_input_and_outlives_its_errors() {
    let ran =
        session("let x = 20;;\nlet f y =\n  x\n  + y;;\nf true;;\nlet x = );;\nraise Exit;;\nf 22");
    let lines =
        "val x : int = 20\nval f : int -> int = <fun>\nException: Stdlib.Exit.\n- : int = 42\n";
    assert_ran(&ran, lines, &["type", "syntax"], 2);
    assert_ran(&session("1;;\nexit 5;;\n2;;"), "- : int = 1\n", &[], 5);
    assert_ran(
        &session("read_line ();;\nhello\n\";;\n\";;"),
        "- : string = \"hello\"\n- : string = \";;\\n\"\n",
        &[],
        0,
    );
}

#[test]
fn the_toplevel_has_the_session_s_commands() {
    let ran = session("let x = 1;;\n:type fun y -> x, y\n:env\n:reset\nx;;\n#quit;;\n1;;");
    assert_ran(&ran, "val x : int = 1\n- : 'a -> int * 'a\nval x : int\n", &["unbound"], 1);
}

#[test]
fn a_traced_expression_really_runs() {
    let ran = session("let r = ref 1;;\n:trace r := List.length [1; 2]\n!r;;");
    assert!(ran.stdout.contains("── step 1: Expr1"), "{ran:?}");
    assert!(ran.stdout.ends_with("result: ()\n- : int = 2\n"), "{ran:?}");
}

#[test]
fn check_and_compare_run_the_kept_definitions_again() {
    let ran =
        session("let x = 1 let f () = x;;\n:check f () + 41\n:compare let x = 2 in f ()\nx;;");
    let outcome = |start: &str| ran.stdout.lines().find(|line| line.starts_with(start)).unwrap();
    assert_eq!(ran.code, 0, "{ran:?}");
    assert!(outcome("machine").contains("42") && outcome("subst").contains("42"), "{ran:?}");
    assert!(outcome("static").ends_with('1') && outcome("dynamic").ends_with('2'), "{ran:?}");
    assert!(ran.stdout.ends_with("- : int = 1\n"), "{ran:?}");
}

#[test]
fn meeting_the_memory_limit_brings_one_note_of_the_vm() {
    let notes = |flags: &[&str]| {
        let text = "let rec f n = 1 + f n;; f 0;; f 1";
        let ran = tristack(&[&["run", "--max-memory", "4M", "-e", text], flags].concat());
        assert_eq!(ran.error_kinds(), ["limit", "limit"]);
        ran.stderr.matches("--engine vm").count()
    };
    assert_eq!((notes(&[]), notes(&["--scope", "dynamic"])), (1, 0));
}

#[test]
fn a_bare_session_suggests_ocaml_and_starts_anew_in_it() {
    let text = "decl a = 1;;\nlet f x = x;;\n:set notation ocaml\nlet f x = x;;\na;;";
    let ran = Ran::of(command().arg("repl").write_stdin(text));
    assert_ran(&ran, "val f : 'a -> 'a = <fun>\n", &["syntax", "unbound"], 2);
    assert!(ran.stderr.contains(":set notation ocaml"), "{ran:?}");
}

#[test]
fn a_file_that_is_named_for_a_courses_notation_is_not_taken_for_ocaml() {
    let folder = tempfile::tempdir().unwrap();
    for (name, code, output) in [("a.decl", 2, ""), ("a.brace", 2, ""), ("a.ml", 0, "4.\n")] {
        let path = folder.path().join(name);
        std::fs::write(&path, "1.5 +. 2.5").unwrap();
        let ran = crate::support::tristack(&["run", path.to_str().unwrap()]);
        assert_eq!((ran.code, ran.stdout.as_str()), (code, output), "{name}");
    }
}
