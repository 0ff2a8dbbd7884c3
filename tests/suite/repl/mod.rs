//! Sessions on piped input.

mod commands;
mod data;

use crate::support::{Ran, command, files_in, tristack};

fn session(lines: &[&str]) -> Ran {
    Ran::of(command().arg("repl").write_stdin(lines.join("\n")))
}

/// The lines that a session without errors prints.
fn printed(lines: &[&str]) -> Vec<String> {
    let ran = session(lines);
    assert_eq!((ran.stderr.as_str(), ran.code), ("", 0), "{ran:?}");
    ran.stdout.lines().map(str::to_owned).collect()
}

#[test]
fn each_kind_of_declaration_is_kept_and_prints_nothing() {
    let lines = [
        "decl a = 1 b = a + 1;;",
        "let c = b + 1;;",
        "declrec even = fun n -> n = 0 || odd(n - 1) end, odd = fun n -> n > 0 && even(n - 1) end;;",
        "def sum = fun n -> if n then n + sum(n - 1) else 0 end end d = sum(c);;",
        "declrec later = fun -> e end, e = d + 1;;",
        "a;; c;; odd(c);; later()",
    ];
    assert_eq!(printed(&lines), ["1", "3", "true", "7"]);
}

#[test]
fn a_declaration_is_evaluated_once_and_its_cells_live_on() {
    let lines =
        ["decl r = var(println fun -> 1 end);;", "r := fun -> 2 end; 0", "(!r)()", "(!r)()"];
    assert_eq!(printed(&lines), ["<fun>", "0", "2", "2"]);
}

#[test]
fn a_function_keeps_the_binding_that_it_was_declared_under() {
    let lines =
        ["decl x = 1, f = fun -> x end;;", "decl x = 2;;", "f()", ":set scope dynamic", "f()"];
    assert_eq!(printed(&lines), ["1", "2"]);
}

#[test]
fn a_function_declared_under_dynamic_scope_works_under_static() {
    let function = "declrec f = fun n -> if n then f(n - 1) else x end end;;";
    let lines = [":set scope dynamic", "decl x = 7;;", function, ":set scope default", "f(2)"];
    assert_eq!(printed(&lines), ["7"]);
}

#[test]
fn the_notation_is_guessed_for_each_input() {
    let lines = [
        "decl x = 40;;",
        "let two = Eint 2;;",
        "two",
        "Sum(two, Den \"x\")",
        "eval two []",
        "decl two = 3;;",
        "two + x",
    ];
    assert_eq!(printed(&lines), ["2", "42", "2", "43"]);
}

#[test]
fn an_error_loses_no_binding_and_a_failed_declaration_makes_none() {
    let lines = ["decl x = 1;;", "decl x = 2, y = 1 / 0;;", "x +/ 1", "decl z = z;;", "y;; x"];
    let ran = session(&lines);
    assert_eq!(ran.error_kinds(), ["division", "syntax", "unbound", "unbound"]);
    assert_eq!((ran.stdout.as_str(), ran.code), ("1\n", 2));
}

#[test]
fn an_error_points_into_the_input_that_holds_its_cause() {
    let ran = session(&["decl half = fun n -> n / 0 end;;", "1 + half(4)", "hlaf"]);
    insta::assert_snapshot!(ran.stderr, @r"
    error[division]: division by zero
     --> <input 1>:1:22
      |
    1 | decl half = fun n -> n / 0 end;;
      |                      ^^^^^
      |
      = backtrace: in half(4) at <input 2>:1:5
    error[unbound]: the name `hlaf` is not bound
     --> <input 3>:1:1
      |
    1 | hlaf
      | ^^^^
      |
      = help: did you mean `half`?
    ");
}

#[test]
fn an_input_may_take_several_lines() {
    assert_eq!(printed(&["1 +", "", "2", "(* a", ";; *) 4"]), ["3", "4"]);
    assert_eq!(printed(&["Let(\"x\",", "Eint 1,", "Den \"x\")"]), ["1"]);
    assert_eq!(printed(&["decl x = 1 in", "x", "+ 1", "end", "5"]), ["2", "5"]);
    assert_eq!(printed(&["decl x = 1 in", "x", "5"]), ["1", "5"]);
    assert_eq!(printed(&[":type fun x ->", "x end"]), ["'a -> 'a"]);
}

#[test]
fn a_command_or_the_end_of_the_input_closes_a_declaration() {
    assert_eq!(printed(&["decl x = 1", ":type x", "decl y = println 2"]), ["int", "2"]);
    assert_eq!(session(&["1 +"]).error_kinds(), ["syntax"]);
}

#[test]
fn a_declaration_ends_before_a_line_that_cannot_continue_it() {
    assert_eq!(printed(&["let x = 3", "let y = 4", "x + y"]), ["7"]);
    assert_eq!(printed(&["decl x = 3", "y = 4", "in x + y end"]), ["7"]);
    assert_eq!(printed(&["let x = 3", "+ 4", "x * 2", "let z = 1", "exit", "5"]), ["14"]);
    // A slip in the rest of a declaration is reported there, and keeps nothing.
    assert_eq!(session(&["decl x = 3", "in x +/ 1", "x"]).error_kinds(), ["syntax", "unbound"]);
}

#[test]
fn a_very_long_input_runs_at_its_terminator() {
    let lines = [vec!["1 +"; 50_000], vec!["0;;", "7"]].concat();
    assert_eq!(printed(&lines), ["50000", "7"]);
}

#[test]
fn an_example_prints_the_same_when_it_is_run_piped_or_loaded() {
    let is_quick = |name: &&str| {
        ![".rs", "deep", "merge_sort", "interpreter"].iter().any(|it| name.contains(it))
    };
    for file in files_in("examples").iter().filter_map(|file| file.to_str()).filter(is_quick) {
        // A bare session does not read OCaml.
        if tristack::read(&std::fs::read_to_string(file).unwrap()).is_err() {
            continue;
        }
        let expected = tristack(&["run", file]);
        for input in [std::fs::read_to_string(file).unwrap(), format!(":load {file}")] {
            let ran = session(&[&input]);
            assert_eq!((&ran.stdout, ran.code), (&expected.stdout, expected.code), "{input}");
        }
    }
}

#[test]
fn kept_values_count_against_the_memory_limit() {
    let grow = "declrec grow = fun n, f -> if n then grow(n - 1, fun -> f end) else f end end;;";
    let keep = |n| format!("decl chain{n} = grow(15000, 0);;\n");
    let more: String = (1..=16).map(keep).collect();
    let ran = session(&[":set max-memory 4M", grow, &keep(0), "0", &more, "1 + 1"]);
    assert_eq!((ran.stdout.as_str(), ran.error_kinds().first()), ("0\n2\n", Some(&"limit")));
}

#[test]
fn an_input_that_is_refused_or_only_examined_names_nothing() {
    let ran = session(&[
        "let t = Eint 1;;",
        "let t = Eint 2 let t = Eint 18446744073709551616 let u = t;; Sum(t);;",
        ":type let t = Eint 3;;",
        "let t = Sum(t,",
        "  Eint 10);;",
        "t",
        ":env",
    ]);
    assert_eq!((ran.stdout.as_str(), ran.error_kinds()), ("11\nt is kept\n", vec!["syntax"; 2]));
}

#[test]
fn a_test_file_may_be_pasted_line_by_line() {
    let lines = [
        "open Interpreter;;",
        r#"#use "interpreter.ml";;"#,
        "let env = [];;",
        r#"let x = "x";;"#,
        "let n = 20;;",
        r#"print_endline "sum";;"#,
        "eval (Let(x, Eint n, Sum(Den x, Eint 1))) env;;",
        "n + 2",
    ];
    assert_eq!(printed(&lines), ["21", "22"]);
    assert_eq!(session(&["let n = 1;;", "let n = true;;", "Eint n"]).error_kinds(), ["syntax"]);
    assert!(session(&[r#"Let("x", 1, 2)"#]).stderr.contains("`Eint 1`"));
}

#[test]
fn piped_input_is_decoded_as_a_file_is() {
    let text = "decl ação = 1;;\r\nação + 1\r\n:type ação\r\n";
    let marked = format!("\u{FEFF}{text}");
    for bytes in [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|c| c as u8).collect(),
        text.replace('\n', "").into_bytes(),
        format!("\u{FEFF}:env\n{text}").into_bytes(),
    ] {
        let ran = Ran::of(command().arg("repl").write_stdin(bytes));
        assert_eq!((ran.stdout.as_str(), ran.code), ("2\nint\n", 0), "{ran:?}");
    }
}

/// Copying what is kept at each input would take minutes.
#[test]
fn a_session_may_keep_many_terms() {
    let names: String = (0..30_000).map(|n| format!("let t{n} = Minus(Eint {n});;\n")).collect();
    assert_eq!(printed(&[&names, "Sum(t1, t29999)"]), ["-30000"]);
}

#[cfg(unix)]
#[test]
fn an_interrupted_run_loses_no_binding() {
    use std::io::{BufRead, BufReader, Write};
    use std::process::{Command, Stdio};

    let mut repl = Command::new(crate::support::BINARY);
    repl.arg("repl").stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = repl.spawn().unwrap();
    let input = "decl x = 42;;\nprintln 0; while true do 0 end;; 1\nx\n";
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "0");
    let signal = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
    assert!(signal.unwrap().success());
    assert_eq!(lines.collect::<Vec<_>>(), ["42"]);
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn without_a_terminal_a_bare_command_prints_its_help() {
    let ran = Ran::of(command().write_stdin("1 + 1"));
    assert_eq!((ran.code, ran.stdout.as_str()), (2, ""));
    assert!(ran.stderr.contains("Usage:"));
}
