//! OCaml notation on the vm, interpreted and compiled.

use std::fs;

use crate::support::{Ran, command, files_in, tristack};

fn on_the_vm(args: &[&str]) -> Ran {
    let [interpreted, compiled] = ["never", "always"]
        .map(|jit| tristack(&[&["run", "--engine", "vm", "--jit", jit], args].concat()));
    // Machine code takes memory too, so that limit may be met at another place.
    if interpreted.error_kinds() == ["limit"] {
        assert_eq!(
            (&interpreted.stdout, compiled.error_kinds()),
            (&compiled.stdout, vec!["limit"])
        );
    } else {
        assert_eq!(interpreted, compiled, "{args:?}");
    }
    compiled
}

/// Each `.out` file is what `ocaml` 4.13 prints.
#[test]
fn programs_print_what_ocaml_prints() {
    for program in
        files_in("tests/suite/vm/programs").iter().filter(|it| it.extension().unwrap() == "ml")
    {
        let ran = on_the_vm(&[program.to_str().unwrap()]);
        assert_eq!(
            (ran.stdout, ran.code),
            (fs::read_to_string(program.with_extension("out")).unwrap(), 0),
            "{program:?}"
        );
    }
}

#[test]
fn an_uncaught_exception_has_the_machine_s_place_and_backtrace() {
    for failure in [
        "raise Exit",
        "failwith \"no\"",
        "1 / n",
        "List.hd []",
        "half n",
        "List.fold_left (fun a b -> 1 + a / b) 1 [n]",
    ] {
        let text = format!(
            "let half n = 1 + 2 / n\nlet rec down n = if n = 0 then 1 + {failure} else 1 + down (n - 1)\nlet () = print_int (down 50)"
        );
        let (ours, theirs) = (on_the_vm(&["-e", &text]), tristack(&["run", "-e", &text]));
        assert_eq!(ours.error_kinds(), ["exception"]);
        let places = |ran: &Ran| ran.stderr.lines().skip(1).collect::<Vec<_>>().join("\n");
        assert_eq!(places(&ours), places(&theirs), "{failure}");
    }
}

#[test]
fn a_session_goes_on_after_a_limit_and_frees_hidden_values() {
    let again = "let big = Array.make 200000 0;; let size () = Array.length big;;".repeat(30);
    let text = format!(
        "let old = [1; 2];; let get () = old;; let old = 0;; let rec grow l = grow (0 :: l);; grow [];; {again} size (), get ();;"
    );
    let ran = on_the_vm(&["--replies", "--max-memory", "24M", "-e", &text]);
    assert_eq!(ran.error_kinds(), ["limit"]);
    assert!(ran.stdout.ends_with("= (200000, [1; 2])\n"), "{}", ran.stdout);
}

#[test]
fn a_pending_call_takes_two_words() {
    let text = "let rec sum n = if n = 0 then 0 else n + sum (n - 1);; sum 1_000_000";
    assert_eq!(on_the_vm(&["--max-memory", "17M", "-e", text]).stdout, "500000500000\n");
}

#[test]
fn limits_are_not_exceptions() {
    for (flag, limit, endless) in [
        ("--max-steps", "5000", "let rec f n = f (n + 1) in f 0"),
        ("--max-steps", "5000", "let a = ref (Obj 0) in a := Link a; Bool.to_int (a = a)"),
        ("--max-memory", "8M", "let rec f n = 1 + f n in f 0"),
        ("--max-memory", "8M", "Array.length (Array.make 1_000_000_000 0)"),
        ("--max-memory", "8M", "let rec f s = f (s ^ s) in f \"a\""),
    ] {
        let text = format!("type t = Obj of int | Link of t ref;; try {endless} with _ -> 0");
        assert_eq!(on_the_vm(&[flag, limit, "-e", &text]).error_kinds(), ["limit"], "{endless}");
    }
}

#[test]
fn long_patterns_literals_and_calls_take_linear_code() {
    let row = |item: fn(usize) -> String, separator: &str| {
        (0..3000).map(item).collect::<Vec<_>>().join(separator)
    };
    let (names, numbers) = (row(|n| format!("a{n}"), " "), row(|n| n.to_string(), " "));
    let (list, arms) = (numbers.replace(' ', ";"), row(|n| format!("{} -> {n}", 3 * n), " | "));
    let text = format!(
        "let f {names} = a1 + a2999;; let g = [f];; (List.hd g 0) {};; (match [{list}] with [{}] -> a7 | _ -> 0);; [|{list}|].(9);; match 30 with {arms} | _ -> 0",
        &numbers[2..],
        names.replace(' ', ";"),
    );
    let ran = Ran::of(
        command().args(["run", "--engine", "vm", "--max-memory", "64M", "-"]).write_stdin(text),
    );
    assert_eq!(ran.stdout, "3000\n7\n9\n10\n", "{}", ran.stderr);
}

#[test]
fn disasm_lists_ocaml_and_does_not_run_it() {
    let text = "let double x = 2 * x\nlet n = print_string \"ran\"; read_int ()\n\
        let rec f = function [] -> n | x :: l -> (try double x / n with Division_by_zero -> 0) + f l";
    let listing = tristack(&["disasm", "-e", text]).stdout;
    assert!(!listing.starts_with("ran") && listing.contains("function f@"), "{listing}");
    let own = &listing[listing.find("function f@").unwrap()..];
    for part in ["PushHandler", " * 2", "= Division_by_zero", "= f@"] {
        assert!(own.contains(part), "{part} in {own}");
    }
    assert!(!own.contains("double@"), "{own}");
}
